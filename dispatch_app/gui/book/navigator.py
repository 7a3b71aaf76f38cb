"""Brings a date of the order book into the window, and keeps it true to what others have written."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject

from dispatch_app.desk.book import days
from dispatch_app.desk.book.book import Book, Change
from dispatch_app.gui.adjusting.editor import Editor
from dispatch_app.gui.document import Document
from dispatch_app.gui.shell.autosave import Autosaver
from dispatch_app.gui.shell.errors import Errors
from dispatch_app.store import FIRM_BOOK, OpenDay, SavedDay, StoreError
from dispatch_app.wording import Fact, tr

T = TypeVar("T")
Then = Callable[[], object] | None


class Navigator(QObject):
    def __init__(
        self, document: Document, editor: Editor, autosaver: Autosaver, errors: Errors, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._document, self._editor, self._autosaver, self._errors = document, editor, autosaver, errors
        autosaver.overtaken.connect(self.refresh)

    def reopen_last(self) -> None:
        """Shows the date that was open when the program last ended, or today if that is past and closed."""

        def find(book: Book) -> SavedDay | None:
            assert last
            is_over = last.date < book.today and book.name == FIRM_BOOK and book.dates().get(last.date, True)
            return days.open_date(book, book.today if is_over else last.date)

        self._document.books.clear()
        try:
            last = self._document.store.last_open()
        except StoreError as error:
            self._errors.show(tr("The last day could not be reopened"), error.said)
            return
        if last and last.book is not None:
            self._show(last.book, find)
        elif last:
            self.open(last)
        elif self._document.state:
            self._document.open(None)

    def open(self, day: OpenDay, then: Then = None) -> None:
        if day.book is not None:
            self._show(day.book, partial(days.open_date, date=day.date), then)
        else:
            self._show(FIRM_BOOK, lambda book: book.store.read_day(day.id), then, day.id)

    def go_to_today(self, then: Then = None) -> None:
        self._show(FIRM_BOOK, lambda book: days.open_date(book, book.today), then)

    def go_to_unclosed(self, then: Then = None) -> None:
        """Shows the first date that is not closed, from the one that is shown or else from today."""
        state, book = self._document.state, self._document.book
        date = state.day.date if state and state.book is not None else book.today
        self._show(book.name, lambda draft: days.open_date(draft, days.first_unclosed(draft, date)), then)

    def step(self, by: int) -> None:
        """Shows the next date, or the previous one for -1."""

        def find(book: Book) -> SavedDay | None:
            state = self._document.state
            return state and days.open_date(book, days.neighbour(book, state.day.date, by))

        self._show(self._document.book.name, find)

    def follow_others(self) -> None:
        """Takes up what another window or a command has written meanwhile."""
        if self._autosaver.trouble:
            self._autosaver.save()
        elif self._is_stale():
            self.refresh()

    def refresh(self, then: Then = None) -> None:
        """Reads the shown date anew. Undo ends here, so that it cannot take back anybody else's work."""
        self._document.books.clear()
        if shown := self._document.open_day:
            self.open(shown, then)
        else:
            self._document.open(None)
            if then:
                then()

    def run(
        self, work: Callable[[Book], T], then: Callable[[T, Change], object], book: str | None = None
    ) -> None:
        """Runs a use case on a draft of the shown book, or of this one, once that is up to date."""
        if not self._autosaver.trouble and self._is_stale():
            self.refresh(partial(self.run, work, then, book))
        else:
            self._editor.on_book(self._document.book.name if book is None else book, work, then)

    def change(
        self, words: Fact, work: Callable[[Book], object], then: Then = None, book: str | None = None
    ) -> None:
        """Makes a change to the book as one step of undo. The shown date then follows it."""

        def worked(draft: Book) -> SavedDay | None:
            work(draft)
            state = self._document.state
            return days.open_date(draft, state.day.date) if state and state.book == draft.name else state

        def done(state: SavedDay | None, change: Change) -> None:
            self._document.change(words, state, change)
            if then:
                then()

        self.run(worked, done, book)

    def _is_stale(self) -> bool:
        with suppress(StoreError):  # The next save says what is wrong.
            return any(book.is_stale() for book in self._document.books.values())
        return False

    def _show(
        self, book: str, find: Callable[[Book], SavedDay | None], then: Then = None, day_id: int = 0
    ) -> None:
        def show(state: SavedDay | None, change: Change) -> None:
            self._document.apply(change.book, change.after)
            self._document.open(state, day_id=day_id)
            if then:
                then()

        self.run(find, show, book)
