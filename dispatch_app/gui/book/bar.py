"""The order book above the day's lists: what a file did, what is to be placed, and closing."""

from functools import partial

from PySide6.QtWidgets import QWidget

from dispatch_app.desk.files import next_sample
from dispatch_app.gui.book.closing_dialog import outcome
from dispatch_app.gui.book.controller import OrderBook, unclosed_title
from dispatch_app.gui.book.intake import Intake
from dispatch_app.gui.day.notices import Banner
from dispatch_app.gui.document import Document
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.gui.shell.day_files import DayFiles
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, frame, link, row
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.wording import say, tr, trc, trn


class BookBar(QWidget):
    def __init__(
        self,
        document: Document,
        book: OrderBook,
        intake: Intake,
        files: DayFiles,
        theme: Theme,
        actions: Actions,
    ) -> None:
        super().__init__()
        self._document, self._book, self._intake = document, book, intake
        self._files, self._actions = files, actions
        self.earlier = Banner(theme, "warning", tr("All delivered"))
        self.earlier_not_all = self.earlier.add_button(tr("Not all…"))
        self.taken = Banner(theme, "info", trc("verb", "Read"))
        self.taken_with_doubt = Banner(theme, "warning", trc("verb", "Read"))
        self.to_place = Banner(theme, "warning", tr("Place them"))
        self.closed = Banner(theme, "info")
        self.week = link(actions.week)
        self.all_delivered = link(actions.all_delivered, tr("All delivered"))
        self.not_all = link(actions.close_day, tr("Not all…"))
        self.take_back, self.go_on = button(tr("Take back the closing"), "link"), button("", "link")
        closing = Label(tr("Close the day:"), "muted")
        self._to_close = frame(row(closing, self.all_delivered, self.not_all, spacing=2))
        self._after = frame(row(self.take_back, self.go_on, spacing=2))
        links = row(self.week, STRETCH, self._to_close, self._after)
        banners = self.earlier, self.taken, self.taken_with_doubt, self.to_place, self.closed
        self.setLayout(column(links, *banners, spacing=4))
        self.earlier.button.clicked.connect(partial(self._close_earlier, ask=False))
        self.earlier_not_all.clicked.connect(partial(self._close_earlier, ask=True))
        for banner in (self.taken, self.taken_with_doubt):
            banner.button.clicked.connect(intake.show_outcome)
        self.to_place.button.clicked.connect(actions.place_new.trigger)
        self.to_place.button.setToolTip(tr("Each goes the cheapest way, and nothing else moves."))
        self.take_back.clicked.connect(book.take_back_closing)
        self.go_on.clicked.connect(self._go_on)
        document.plan_changed.connect(self._show)
        intake.outcome_changed.connect(self._show_outcome)

    def _close_earlier(self, _checked: bool = False, *, ask: bool) -> None:
        self._book.close(self._document.book.name, self._document.unclosed, ask=ask)

    def _go_on(self) -> None:
        if export := next_sample(self._document.path):
            self._files.open(export)
        else:
            self._actions.next_day.trigger()

    def _show_outcome(self) -> None:
        told, path = self._intake.outcome, self._document.path
        needs_a_look = bool(told and (told.taken_before or told.taken_off or told.left_out or told.missing))
        for banner, is_shown in ((self.taken, not needs_a_look), (self.taken_with_doubt, needs_a_look)):
            banner.setVisible(bool(told and is_shown))
            if told:
                banner.say(told.summary, told.details[0] if needs_a_look else path.name if path else "")
                banner.button.setVisible(bool(told.details))

    def _show(self) -> None:
        if (state := self._document.state) is None:
            return
        self._to_close.setVisible(state.plan is not None and not self._document.is_closed)
        self._after.setVisible(state.closing is not None and state.book is not None)
        self.go_on.setText(tr("Open the next export") if next_sample(state.source) else tr("Next day"))
        self.earlier.setVisible(bool(unclosed := self._document.unclosed))
        if unclosed:
            self.earlier.say(unclosed_title(unclosed), "")
        self.to_place.setVisible(bool(state.to_place) and not self._document.is_closed)
        names = ", ".join(say(order.heading) for order in state.day.orders if order.id in state.to_place)
        self.to_place.say(
            trn("{count} order to place", "{count} orders to place", len(state.to_place)), names
        )
        self.closed.setVisible(self._document.is_closed)
        if state.book is None:
            self.closed.say(tr("Kept from an earlier version"), tr("This day can be read, but not changed."))
        elif state.closing and state.plan:
            self.closed.say(tr("Day closed"), outcome(state.plan, state.closing))
