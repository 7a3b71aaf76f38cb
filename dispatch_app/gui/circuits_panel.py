"""The plan as the drivers will live it: each circuit with its stops, then the carrier's list."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QTreeWidget, QTreeWidgetItem

from dispatch_app.gui.document import NOTHING, Document
from dispatch_app.gui.entries import Entry, plan_entries
from dispatch_app.gui.entry_delegate import ENTRY, EntryDelegate
from dispatch_app.gui.theme import Theme
from dispatch_app.gui.widgets import Label, tooltip


class CircuitsPanel(QStackedWidget):
    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self._document = document
        self._following = False
        self._items: list[tuple[QTreeWidgetItem, Entry]] = []
        self._hint = Label("Click Plan today to group the orders into circuits.", "muted", wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(0)
        self.tree.setExpandsOnDoubleClick(False)
        self.tree.setAccessibleName("Circuits")
        self.tree.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.tree.setItemDelegate(EntryDelegate(theme, self.tree))
        self.addWidget(self._hint)
        self.addWidget(self.tree)
        self.setFocusProxy(self.tree)
        self.tree.itemSelectionChanged.connect(self._announce_selection)
        document.plan_changed.connect(self._fill)
        document.selection_changed.connect(self._follow_selection)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        # The advice panel opens below, and must not cover the stop that it speaks of.
        for item in self.tree.selectedItems():
            self.tree.scrollToItem(item)

    def _fill(self) -> None:
        plan = self._document.plan
        self._following = True
        self._items = []
        self.tree.clear()
        for heading in plan_entries(plan, self._document.currency) if plan else ():
            self.tree.addTopLevelItem(self._item(heading))
        self.tree.expandAll()
        self._following = False
        self.setCurrentWidget(self.tree if plan else self._hint)

    def _item(self, entry: Entry) -> QTreeWidgetItem:
        item = QTreeWidgetItem([entry.words])
        item.setData(0, ENTRY, entry)
        item.setToolTip(0, tooltip(entry.words))
        item.addChildren([self._item(child) for child in entry.children])
        if entry.selection == NOTHING:
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        else:
            self._items.append((item, entry))
        return item

    def _announce_selection(self) -> None:
        if not self._following:
            items = self.tree.selectedItems()
            self._document.select(items[0].data(0, ENTRY).selection if items else NOTHING)

    def _follow_selection(self) -> None:
        wanted = self._document.selection
        found = [i for i, e in self._items if e.selection == wanted or wanted.order_id in e.order_ids]
        self._following = True
        if found:
            self.tree.setCurrentItem(found[0])
            self.tree.scrollToItem(found[0])
        else:
            self.tree.clearSelection()
        self._following = False
