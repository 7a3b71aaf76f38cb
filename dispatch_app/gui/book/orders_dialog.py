"""Finds any order in the book, shows what has happened to it, and reopens it."""

from PySide6.QtCore import QSize, QTimer, Signal
from PySide6.QtWidgets import QDialog, QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget
from shiboken6 import isValid

from dispatch_app.desk.book.book import Change
from dispatch_app.gui.book.navigator import Navigator
from dispatch_app.gui.book.words import told
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.widgets.basics import Label, button, column, filling, frame, row
from dispatch_app.model.book import BookedOrder, OrderStatus
from dispatch_app.wording import say, text, tr
from dispatch_app.wording.folding import folded

MOST_SHOWN = 200
TYPING_PAUSE_MS = 200


class OrdersDialog(QDialog):
    reopen_wanted = Signal(object)

    def __init__(self, navigator: Navigator, parent: QWidget) -> None:
        super().__init__(parent)
        dialogs.set_up(self, tr("Look up an order"), QSize(980, 600))
        self._navigator = navigator
        self._found: list[BookedOrder] = []
        self.search = QLineEdit(placeholderText=tr("Order number or customer"), clearButtonEnabled=True)
        self.search.setAccessibleName(self.search.placeholderText())
        self.orders, self.story = QTreeWidget(), Label("", "muted", wrap=True)
        self.orders.setRootIsDecorated(False)
        self.orders.setAccessibleName(tr("Orders"))
        self.orders.setHeaderLabels([tr("Order"), tr("Customer"), tr("Load"), tr("What happened last")])
        self.orders.setStyleSheet("QTreeView::item { padding: 4px 8px 4px 2px }")
        self.orders.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.reopen, close = button(tr("Reopen the order")), button(tr("Close"), "primary")
        card = frame(column(self.orders, margins=(4, 4, 4, 4)), "card")
        foot = row(filling(self.story), self.reopen, close)
        self.setLayout(column(self.search, card, foot, margins=(16, 14, 16, 12)))
        pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)
        pause.timeout.connect(self.search_again)
        self.search.textChanged.connect(lambda: pause.start())
        self.orders.currentItemChanged.connect(self._show_story)
        self.reopen.clicked.connect(lambda: self.reopen_wanted.emit(self._chosen()))
        close.clicked.connect(self.reject)
        self._show_story()
        self.search_again()

    def search_again(self) -> None:
        if isValid(self):
            words = folded(self.search.text().strip())
            self._navigator.run(lambda book: book.search(words, MOST_SHOWN), self._list)

    def _chosen(self) -> BookedOrder | None:
        number = self.orders.currentIndex().row()
        return self._found[number] if 0 <= number < len(self._found) else None

    def _list(self, found: list[BookedOrder], _change: Change) -> None:
        if not isValid(self):
            return
        chosen = self._chosen()
        self.orders.clear()
        self._found = found[::-1]
        for booked in self._found:
            order = booked.order
            load = text.load(order.load) if any(order.load) else ""
            item = QTreeWidgetItem(self.orders, [order.id, say(order.heading), load, told(booked.events[-1])])
            if len(found) == 1 or (chosen and chosen.key == booked.key):
                self.orders.setCurrentItem(item)
        self._show_story()

    def _show_story(self) -> None:
        booked = self._chosen()
        self.story.setText("\n".join(map(told, booked.events[-6:])) if booked else "")
        self.reopen.setEnabled(booked is not None and booked.status is not OrderStatus.OPEN)
