"""The plan as the drivers will live it: each circuit with its stops, then the carrier's list."""

from PySide6.QtCore import QModelIndex, QPoint, QRect, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QStackedWidget, QTreeWidget, QTreeWidgetItem

from dispatch_app.desk.day import targets
from dispatch_app.desk.day.selection import NOTHING, Selection
from dispatch_app.desk.views.entries import Entry, plan_entries
from dispatch_app.gui.adjusting.dragging import Answer
from dispatch_app.gui.day.entry_delegate import ENTRY, EntryDelegate
from dispatch_app.gui.document import Document
from dispatch_app.gui.widgets.basics import Label, scroll_at_edge, tooltip
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.model import Decision
from dispatch_app.wording import tr


class CircuitsPanel(QStackedWidget):
    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self._document = document
        self._following = False
        self._groups: list[tuple[Entry, QTreeWidgetItem]] = []
        self._hint = Label(tr("Click Plan today to group the orders into circuits."), "muted", wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(0)
        self.tree.setExpandsOnDoubleClick(False)
        self.tree.setAccessibleName(tr("Circuits"))
        self.tree.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.delegate = EntryDelegate(theme, self.tree)
        self.tree.setItemDelegate(self.delegate)
        self._aim = QFrame(self.tree.viewport())
        self._aim.setProperty("look", "aim")
        self._aim.hide()
        self.addWidget(self._hint)
        self.addWidget(self.tree)
        self.setFocusProxy(self.tree)
        self.tree.itemSelectionChanged.connect(self._announce_selection)
        document.opened.connect(self._empty)
        document.plan_changed.connect(self._fill)
        document.selection_changed.connect(self._follow_selection)

    def order_at(self, at: QPoint) -> str | None:
        item = self.tree.itemAt(at)
        return item.data(0, ENTRY).selection.order_id if item else None

    def point_at(self, at: QPoint, order_id: str, answer: Answer) -> None:
        """On a heading, the best place in that circuit; among its stops, the gap that is pointed at."""
        scroll_at_edge(self.tree, at)
        item, plan = self.tree.itemAt(at), self._document.plan
        if item is None or plan is None or item.data(0, ENTRY).kind is Decision.LATER:
            self.point_away()
            answer(None)
            return
        heading = item.parent() or item
        group: Entry = heading.data(0, ENTRY)
        box = self.tree.visualItemRect(heading if group.circuit is None else item)
        if group.circuit is None:
            place = targets.CARRIER if group.kind is Decision.CARRIER else targets.UNPLANNED
        elif item is heading:
            place = targets.on_circuit(plan.circuits[group.circuit])
        else:
            below = at.y() > box.center().y()
            gap = sum(bool(step.order_ids) for step in group.children[: heading.indexOfChild(item) + below])
            place = targets.in_gap(plan.circuits[group.circuit], gap, order_id)
            box = QRect(box.left() + 6, (box.bottom() if below else box.top() - 1) - 1, box.width() - 12, 4)
        self._aim.setGeometry(box)
        self._aim.show()
        answer(place)

    def point_away(self) -> None:
        self._aim.hide()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        # The advice panel opens below, and must not cover the stop that it speaks of.
        for item in self.tree.selectedItems():
            self.tree.scrollToItem(item)

    def _empty(self) -> None:
        self._following = True
        self._groups = []
        self.tree.clear()
        self._following = False

    def _fill(self) -> None:
        """A circuit that is as it was keeps its rows; the list stays folded and scrolled as it is."""
        document, scrolled = self._document, self.tree.verticalScrollBar().value()
        day, plan, known = document.day, document.plan, (entry for entry, _ in self._groups)
        headings = list(plan_entries(day, plan, document.locked_circuits, known)) if day and plan else []
        folded = {entry.title for entry, item in self._groups if not item.isExpanded()}
        self._following = True
        self.tree.setCurrentIndex(QModelIndex())
        for number, (entry, _) in reversed(list(enumerate(self._groups))):
            if entry not in headings:
                self.tree.takeTopLevelItem(number)
                del self._groups[number]
        for number, entry in enumerate(headings):
            if number == len(self._groups) or self._groups[number][0] != entry:
                self.tree.insertTopLevelItem(number, item := _item(entry))
                self._groups.insert(number, (entry, item))
                item.setExpanded(entry.title not in folded)
            self._groups[number] = entry, self._groups[number][1]
        self.tree.doItemsLayout()
        self.tree.verticalScrollBar().setValue(scrolled)
        self._following = False
        self.setCurrentWidget(self.tree if document.plan else self._hint)

    def _announce_selection(self) -> None:
        if not self._following:
            items = self.tree.selectedItems()
            self._document.select(items[0].data(0, ENTRY).selection if items else NOTHING)

    def _follow_selection(self) -> None:
        self._following = True
        if found := self._item_for(self._document.selection):
            self.tree.setCurrentItem(found)
            self.tree.scrollToItem(found)
        else:
            self.tree.clearSelection()
        self._following = False

    def _item_for(self, wanted: Selection) -> QTreeWidgetItem | None:
        for heading, item in self._groups:
            if wanted.circuit is not None and heading.circuit == wanted.circuit:
                return item
            for number, entry in enumerate(heading.children):
                if wanted.is_among(entry.order_ids):
                    return item.child(number)
        return None


def _item(entry: Entry) -> QTreeWidgetItem:
    words = entry.words
    item = QTreeWidgetItem([words])
    item.setData(0, ENTRY, entry)
    item.setToolTip(0, tooltip(words))
    item.addChildren([_item(child) for child in entry.children])
    if entry.selection == NOTHING:
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)
    return item
