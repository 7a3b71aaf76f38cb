"""Leads a file that has been read into the order book, asks what is in doubt, and tells what it did."""

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from dispatch_app.desk.book import days, taking
from dispatch_app.desk.book.book import Book, Change
from dispatch_app.desk.book.imported import Imported
from dispatch_app.desk.book.taking import Outcome
from dispatch_app.desk.day import changes
from dispatch_app.desk.files import book_for, starts_afresh
from dispatch_app.gui.adjusting.editor import Editor
from dispatch_app.gui.book.controller import OrderBook
from dispatch_app.gui.book.doubts_dialog import DoubtsDialog
from dispatch_app.gui.book.navigator import Navigator
from dispatch_app.gui.document import Document
from dispatch_app.gui.firm import dialogs
from dispatch_app.store import SavedDay
from dispatch_app.wording import Fact, tr


@dataclass(frozen=True)
class _Request:
    read: Imported
    then: Callable[[], object] | None = None
    again: bool = False
    as_new: bool = False
    answers: Mapping[str, bool] = field(default_factory=dict)

    @property
    def book(self) -> str:
        return book_for(self.read.source)


class Intake(QObject):
    outcome_changed = Signal()
    taken = Signal()

    def __init__(
        self, document: Document, navigator: Navigator, editor: Editor, book: OrderBook, window: QWidget
    ) -> None:
        super().__init__(window)
        self._document, self._navigator, self._editor = document, navigator, editor
        self._book, self._window = book, window
        self.outcome: Outcome | None = None
        """What the last file did, until the planner's next step."""
        self._last: _Request | None = None
        document.opened.connect(self._forget_outcome)
        document.stepped.connect(self._forget_outcome)

    def take(self, read: Imported, then: Callable[[], object] | None = None, *, again: bool = False) -> None:
        """Takes the orders, and calls `then` unless the planner gives up. `again` is as in `taking.take`."""
        request = _Request(read, then, again)
        if starts_afresh(read.source) and not (again or self._document.path == read.source):
            self._document.books.pop(request.book, None)
            self._document.store.book(request.book).clear()
            self._document.open(None)

        def look(book: Book) -> tuple[list[dt.date], list[str]]:
            unclosed = days.unclosed_before(book, self._date(book, read))
            return (
                ([], [])
                if book.taken_for(read.digest)
                else (unclosed, taking.listed_again(book, read, unclosed))
            )

        def close_first(found: tuple[list[dt.date], list[str]], _change: Change) -> None:
            self._book.close_first(request.book, found[0], partial(self._take, request), found[1])

        self._navigator.run(look, close_first, request.book)

    def show_outcome(self) -> None:
        if not (outcome := self.outcome) or not (last := self._last):
            return
        words = tr("A file adds and updates orders. What it lacks stays in the order book.")
        dialog = dialogs.message(self._window, outcome.summary, words, outcome.details, icon="info")
        if outcome.taken_before:
            dialog.offer(tr("Take them again"), partial(self._take, replace(last, again=True, then=None)))
        if outcome.left_out:
            anew = partial(self._take, replace(last, as_new=True, then=None))
            dialog.offer(tr("Deliver those left out as new orders"), anew)
        if outcome.missing:
            remove = partial(changes.without_orders, order_ids=outcome.missing)
            dialog.offer(
                tr("Remove the missing orders"),
                partial(self._editor.apply, Fact("book.remove_missing"), remove),
            )
        dialog.open()

    def _date(self, book: Book, read: Imported) -> dt.date:
        state = self._document.state
        return taking.date_for(book, read, state.day.date if state and state.book == book.name else None)

    def _take(self, request: _Request) -> None:
        read = request.read

        def take(book: Book) -> tuple[SavedDay, Outcome]:
            date = self._date(book, read)
            return taking.take(book, read, date, request.answers, again=request.again, as_new=request.as_new)

        def done(result: tuple[SavedDay, Outcome], change: Change) -> None:
            state, outcome = result
            if outcome.doubts:
                self._ask(request, outcome)
                return
            words = Fact("book.take", file=read.source.name) if read.source else Fact("book.take_typed")
            self._document.change(words, state, change)
            self._document.set_outdated(False)
            self.outcome, self._last = outcome, request
            self.outcome_changed.emit()
            self.taken.emit()
            if request.then:
                request.then()

        self._navigator.run(take, done, request.book)

    def _ask(self, request: _Request, outcome: Outcome) -> None:
        """An answer may raise another doubt, so the file is taken again until none is left."""
        dialog = DoubtsDialog(outcome.doubts, self._window)
        dialog.accepted.connect(
            lambda: self._take(replace(request, answers={**request.answers, **dialog.answers}))
        )
        dialog.open()

    def _forget_outcome(self) -> None:
        self.outcome = None
        self.outcome_changed.emit()
