"""Closes days, shows the week and single orders, and asks what must be settled before a plan is made."""

import datetime as dt
from collections.abc import Callable, Collection, Sequence
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from dispatch_app.desk import work
from dispatch_app.desk.book import closing, days, resources
from dispatch_app.desk.book.book import Book, Change
from dispatch_app.desk.day import changes
from dispatch_app.gui.adjusting.editor import Editor
from dispatch_app.gui.book.closing_dialog import ClosingDialog
from dispatch_app.gui.book.navigator import Navigator
from dispatch_app.gui.book.orders_dialog import OrdersDialog
from dispatch_app.gui.document import Document
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.roads import RoadsController
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.model.book import BookedOrder
from dispatch_app.model.closing import Closing
from dispatch_app.store import SavedDay
from dispatch_app.wording import Fact, say, tr, trn

Then = Callable[[], object]


class OrderBook(QObject):
    def __init__(
        self,
        document: Document,
        navigator: Navigator,
        editor: Editor,
        roads: RoadsController,
        actions: Actions,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._document, self._navigator, self._editor = document, navigator, editor
        self._roads, self._window = roads, window
        self._put_off: set[tuple[str, dt.date]] = set()
        """The dates that the planner does not want to close yet, each with its book."""
        acts: dict[QAction, Callable[[], None]] = {
            actions.week: self.show_week,
            actions.choose_day: self.show_week,
            actions.look_up: self._show_orders,
            actions.go_today: self._send_today,
            actions.place_new: partial(editor.apply, Fact("book.place"), changes.with_new_orders_placed),
            actions.all_delivered: partial(self._close_shown, ask=False),
            actions.close_day: partial(self._close_shown, ask=True),
            actions.today: navigator.go_to_today,
            actions.next_day: partial(navigator.step, 1),
            actions.previous_day: partial(navigator.step, -1),
        }
        for action, act in acts.items():
            action.triggered.connect(partial(self._in_turn, act))

    def show_week(self) -> None:
        """Shows the week from the first date that is not closed."""

        def show(_loaded: None, _change: Change) -> None:
            from dispatch_app.gui.book.week_dialog import WeekDialog

            WeekDialog(self._document, self._editor, self.choose_day, self._window).open()

        if self._document.state is None or self._document.is_closed:
            self._navigator.go_to_unclosed(self.show_week)
        else:
            self._navigator.run(lambda _: work.load_week(), show)

    def choose_day(self, order_ids: Collection[str], date: dt.date | None) -> None:
        def change(state: SavedDay) -> SavedDay:
            work.load_week()
            from dispatch_app.desk.book.week import with_chosen_day

            return with_chosen_day(state, order_ids, date)

        names = tuple(dict.fromkeys(order.label for order in self._document.orders if order.id in order_ids))
        words = Fact("book.choose_day" if date else "book.any_day", customers=names, date=date)
        self._editor.apply(words, change)

    def take_back_closing(self) -> None:
        if day := self._document.day:
            self._navigator.change(Fact("book.reopen"), partial(closing.take_back, date=day.date))

    def close(self, book: str, dates: Sequence[dt.date], then: Then | None = None, *, ask: bool) -> None:
        """Closes these dates: all as planned, or if the planner is to be asked, one after another."""

        def all_delivered(draft: Book) -> None:
            for date in dates:
                closing.close(draft, date, Closing())

        def keep(told: Closing) -> None:
            rest = partial(self.close, book, dates[1:], then, ask=True) if dates[1:] else then
            close = partial(closing.close, date=dates[0], closing=told)
            self._navigator.change(Fact("book.close"), close, rest, book)

        def show(state: SavedDay, _change: Change) -> None:
            if state.closing or not state.plan:
                keep(Closing())  # The use case says why that cannot be.
                return
            dialog = ClosingDialog(state, self._window)
            dialog.accepted.connect(lambda: keep(dialog.closing))
            dialog.open()

        if ask:
            self._navigator.run(partial(days.open_date, date=dates[0]), show, book)
        else:
            self._navigator.change(Fact("book.close"), all_delivered, then, book)

    def close_first(
        self, book: str, dates: Sequence[dt.date], then: Then, listed: Sequence[str] = ()
    ) -> None:
        """Offers to close these dates before `then`. A file may have `listed` some of their orders."""
        if not (dates := [date for date in dates if (book, date) not in self._put_off]):
            then()
            return

        def put_off() -> None:
            self._put_off.update((book, date) for date in dates)
            then()

        words = tr("Was everything delivered as planned? Until you say, its orders go on no other day.")
        if listed:
            words += " " + trn(
                "The file still lists {count} of them as open: {orders:some}.",
                "The file still lists {count} of them as open: {orders:some}.",
                len(listed),
                orders=tuple(listed),
            )
        dialog = dialogs.message(self._window, unclosed_title(dates), words, icon="warning")
        delivered, not_all = (partial(self.close, book, dates, then, ask=ask) for ask in (False, True))
        offers: dict[str, Then] = {
            tr("Not yet"): put_off,
            tr("Not all…"): not_all,
            tr("All delivered"): delivered,
        }
        # Enter must not call anything delivered that is still on the road, or still open in the file.
        is_past = dates[-1] < self._document.book.today
        leading = [*offers][0 if not is_past else 1 if listed else 2]
        for words, act in offers.items():
            if words != leading:
                dialog.offer(words, act)
        dialogs.lead_with(dialog, leading, offers[leading])
        dialog.open()

    def before_planning(self, plan: Then) -> None:
        """Has past days closed first, and asks about legs that no route planner will find."""

        def check_legs() -> None:
            state = self._document.state
            if not state or self._roads.has_route_planner or not (lacking := resources.lacking_legs(state)):
                plan()
                return
            words = say(Fact("book.no_legs", customers=tuple(order.label for order in lacking)))
            dialog = dialogs.message(self._window, tr("Some distances are missing"), words, icon="warning")
            dialog.offer(tr("Plan without those legs"), plan)
            dialogs.lead_with(dialog, tr("Choose a route planner…"), self._roads.open_settings)
            dialog.open()

        book = self._document.book
        self.close_first(
            book.name, [date for date in self._document.unclosed if date < book.today], check_legs
        )

    def _in_turn(self, act: Callable[[], None], _checked: bool = False) -> None:
        self._editor.in_turn(act)

    def _send_today(self) -> None:
        if (day := self._document.day) and (order := self._document.selected_order):
            self.choose_day({order.id}, day.date)

    def _close_shown(self, *, ask: bool) -> None:
        if day := self._document.day:
            self.close(self._document.book.name, [day.date], ask=ask)

    def _show_orders(self) -> None:
        def reopen(booked: BookedOrder) -> None:
            words = Fact("book.reopen_order", order=booked.order.id)
            self._navigator.change(words, partial(closing.reopen_order, key=booked.key), dialog.search_again)

        dialog = OrdersDialog(self._navigator, self._window)
        dialog.reopen_wanted.connect(reopen)
        dialog.open()


def unclosed_title(dates: Sequence[dt.date]) -> str:
    if len(dates) == 1:
        return tr("{date:long_date} is not closed", date=dates[0])
    return trn("{count} day is not closed", "{count} days are not closed", len(dates))
