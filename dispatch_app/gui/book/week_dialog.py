"""The week: what is due and expected on each day. Import it once `work.load_week` has run."""

import datetime as dt
from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QCursor, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QMenu, QWidget

from dispatch_app.desk.book.week import Card, week_of
from dispatch_app.gui.adjusting.editor import Editor
from dispatch_app.gui.book.day_column import ORDER_ID, CardList, DayColumn
from dispatch_app.gui.document import Document
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.widgets.basics import Label, Line, button, clear, column, filling, menu_text, row
from dispatch_app.wording import text, tr, trn

Choose = Callable[[Collection[str], dt.date | None], None]


class WeekDialog(QDialog):
    def __init__(self, document: Document, editor: Editor, choose: Choose, parent: QWidget) -> None:
        super().__init__(parent)
        dialogs.set_up(self, tr("Order book"), QSize(1300, 690))
        self._document, self._choose = document, choose
        self._selected = {document.selection.order_id or ""}
        self.columns: list[DayColumn] = []
        self._days, self.summary, self.status = row(spacing=6), Label("", "title"), Line("", "muted")
        self.move_button, self.undo_button = button(tr("Move to…")), button(tr("Undo"))
        close = button(tr("Close"), "primary")
        self.setLayout(
            column(
                self.summary,
                self._days,
                row(self.move_button, self.undo_button, filling(self.status), close),
                margins=(14, 12, 14, 12),
            )
        )
        close.clicked.connect(self.reject)
        self.undo_button.clicked.connect(editor.undo)
        self.move_button.clicked.connect(self._offer_days_at_button)
        keys: dict[str, Callable[[], None]] = {
            "Ctrl+Z": editor.undo,
            "Ctrl+Y": editor.redo,
            "Ctrl+M": self._offer_days_at_button,
            "Alt+Left": partial(self._shift, -1),
            "Alt+Right": partial(self._shift, 1),
            "Left": partial(self._step, -1),
            "Right": partial(self._step, 1),
        }
        for key, act in keys.items():
            QShortcut(QKeySequence(key), self).activated.connect(act)
        self.status.setText(tr("Drag an order to another day, or press Alt with the left or right arrow."))
        document.plan_changed.connect(self._fill)
        document.stepped.connect(self._tell)
        self._fill()

    def done(self, result: int) -> None:
        """The document outlives the dialog."""
        if self.isVisible():
            self._document.plan_changed.disconnect(self._fill)
            self._document.stepped.disconnect(self._tell)
        super().done(result)

    def _tell(self, step: str) -> None:
        self.status.setText(step)

    @property
    def _cards(self) -> list[Card]:
        return [card for card in self._week.cards if card.order.id in self._selected]

    def _fill(self) -> None:
        if (state := self._document.state) is None or self._document.is_closed:
            self.reject()
            return
        self._week = week = week_of(state)
        if [each.date for each in self.columns] != [*week.shown, None]:
            clear(self._days)
            self.columns = [self._add_column(date) for date in (*week.shown, None)]
        first, last = week.shown[0], week.shown[-1]
        for each in self.columns:
            cards = [
                card for card in week.cards if (card.date == each.date if each.date else card.date > last)
            ]
            # What is due on a day off must go before it.
            due = sum(
                each.date
                == (None if card.due > last else max(d for d in week.shown if d <= max(card.due, first)))
                for card in week.cards
            )
            with QSignalBlocker(each.cards):
                each.fill(cards, due, self._selected)
            if each.cards.selectedItems():
                each.cards.setFocus()
        overdue = sum(card.is_overdue for card in week.cards)
        self.summary.setText(
            text.dotted(
                trn("{count} order to deliver", "{count} orders to deliver", len(week.cards)),
                trn("{count} overdue", "{count} overdue", overdue) if overdue else "",
            )
        )
        self.undo_button.setEnabled(bool(self._document.done))
        self._light_up()

    def _add_column(self, date: dt.date | None) -> DayColumn:
        made = DayColumn(date)
        cards = made.cards
        cards.itemSelectionChanged.connect(partial(self._select_in, cards))
        cards.customContextMenuRequested.connect(lambda at: self._offer_days(cards.mapToGlobal(at)))
        # Queued, since no dialog or menu may open while the drag still has the mouse.
        cards.dropped.connect(partial(self._drop_on, date), Qt.ConnectionType.QueuedConnection)
        self._days.addWidget(made, 1)
        return made

    def _select_in(self, cards: CardList) -> None:
        self._selected = {item.data(ORDER_ID) for item in cards.selectedItems()}
        for other in (each.cards for each in self.columns if each.cards is not cards):
            with QSignalBlocker(other):
                other.clearSelection()
        self._light_up()

    def _light_up(self) -> None:
        self.move_button.setEnabled(bool(self._cards))
        for each in self.columns:
            each.light_up(suits=bool(self._cards) and all(each.date in card.suits for card in self._cards))

    def _step(self, by: int) -> None:
        """The selection goes to the next day that has orders."""
        filled = [each.cards for each in self.columns if each.cards.count()]
        here = next((number for number, cards in enumerate(filled) if cards.selectedItems()), -by)
        if 0 <= here + by < len(filled):
            filled[here + by].setFocus()
            filled[here + by].setCurrentRow(0, filled[0].selectionModel().SelectionFlag.ClearAndSelect)

    def _shift(self, by: int) -> None:
        if cards := self._cards:
            beyond = [date for date in self._week.dates if (date - cards[0].date).days * by > 0]
            if beyond:
                self._move(min(beyond) if by > 0 else max(beyond))

    def _drop_on(self, date: dt.date | None) -> None:
        if date:
            self._move(date)
        else:
            self._offer_days(QCursor.pos(), after=self._week.shown[-1])

    def _offer_days_at_button(self) -> None:
        self._offer_days(self.move_button.mapToGlobal(QPoint(0, 0)))

    def _offer_days(self, at: QPoint, after: dt.date = dt.date.min) -> None:
        if not (cards := self._cards):
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for date in (date for date in self._week.dates if date > after):
            action = menu.addAction(menu_text(text.long_date(date)))
            action.triggered.connect(lambda _=False, date=date: self._move(date))
            font = action.font()
            font.setBold(all(date in card.suits for card in cards))
            action.setFont(font)
        menu.addSeparator()
        free = menu.addAction(tr("Let Dispatch choose the day"))
        free.setEnabled(any(card.order.chosen_day for card in cards))
        free.triggered.connect(lambda: self._choose(set(self._selected), None))
        menu.popup(at)

    def _move(self, date: dt.date) -> None:
        cards = self._cards
        choose = partial(self._choose, {card.order.id for card in cards}, date)
        if unsuited := tuple(card.order.id for card in cards if date not in card.suits):
            words = trn(
                "That day is outside the dates, or the customer’s weekdays, of order {orders:some}.",
                "That day is outside the dates, or the customers’ weekdays, of orders {orders:some}.",
                len(unsuited),
                orders=unsuited,
            )
            title = tr("Deliver on {date:long_date}?", date=date)
            dialogs.confirm(self, title, words, tr("Move anyway"), choose)
        elif cards:
            choose()
