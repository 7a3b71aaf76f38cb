"""An order book as a window or a command works on it: what is stored, with what is still to be saved."""

import copy
import datetime as dt
import secrets
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from dispatch_app.model import Order
from dispatch_app.model.book import BookedOrder, Event, EventKind
from dispatch_app.store import FIRM_BOOK, SavedDay, Store
from dispatch_app.store.book import Rows


class Change(NamedTuple):
    """The rows that a step has changed. Applying `before` undoes it."""

    book: str
    before: Rows
    after: Rows

    def followed_by(self, later: "Change") -> "Change":
        return Change(self.book, later.before | self.before, self.after | later.after)


class Book:
    """A use case works on a `draft`, whose `change` is then applied to the book and saved in one transaction.

    The save is refused if another window or a command has written since this book was opened.
    """

    def __init__(self, store: Store, name: str = FIRM_BOOK, today: dt.date | None = None) -> None:
        """`today` stands for the clock."""
        self.store, self.name, self._today = store, name, today
        self._tables = store.book(name)
        self._revision = self._tables.revision()
        self._unsaved = Rows()
        self._last_days: dict[dt.date, SavedDay | None] = {}
        """The days that were last read or saved, so that an edit need not read its day again."""
        self.change = Change(self.name, Rows(), Rows())

    @property
    def today(self) -> dt.date:
        return self._today or dt.date.today()

    def is_stale(self) -> bool:
        """Returns whether somebody else has written since this book was opened or saved."""
        return self._tables.revision() != self._revision

    def draft(self) -> "Book":
        """Returns a copy to try a change on, which any thread may use."""
        draft = copy.copy(self)
        draft._unsaved, draft.change = self._unsaved | Rows(), Change(self.name, Rows(), Rows())
        return draft

    def apply(self, rows: Rows) -> None:
        self._unsaved |= rows

    def save(self) -> None:
        """Raises ChangedElsewhere or another StoreError, and then keeps what is unsaved."""
        if rows := self._unsaved:
            self._revision = self._tables.save(rows, self._revision)
            self._unsaved, self._last_days = Rows(), rows.days

    def add(self, order: Order, first_day: dt.date, note: str = "") -> BookedOrder:
        """Returns the row for a new order, which is yet to be put in."""
        added = Event(EventKind.ADDED, self.today, note)
        return BookedOrder(key=secrets.token_hex(8), order=order, first_day=first_day, events=(added,))

    def put(self, booked: BookedOrder, instead_of: BookedOrder | None) -> None:
        if booked != instead_of:
            self.change.before.orders.setdefault(booked.key, instead_of)
            self.change.after.orders[booked.key] = self._unsaved.orders[booked.key] = booked

    def remove(self, booked: BookedOrder) -> None:
        self.change.before.orders.setdefault(booked.key, booked)
        self.change.after.orders[booked.key] = self._unsaved.orders[booked.key] = None

    def put_day(self, saved: SavedDay) -> None:
        """A day that holds nothing of the planner's, or of a file's, leaves its date empty."""
        has_content = saved.closing or saved.due_orders or saved.taken_out or saved.usual_vehicles
        kept, date = saved if has_content or (saved.own and saved.source) else None, saved.day.date
        if kept is not (before := self.day(date)) and kept != before:
            self.change.before.days.setdefault(date, before)
            self.change.after.days[date] = self._unsaved.days[date] = kept

    def put_file(self, digest: str, date: dt.date) -> None:
        self.change.before.files.setdefault(digest, self.taken_for(digest))
        self.change.after.files[digest] = self._unsaved.files[digest] = date

    def all_orders(self) -> list[BookedOrder]:
        return self._with_unsaved(self._tables.all_orders(), lambda _: True)

    def unsettled(self) -> list[BookedOrder]:
        """Returns the orders that are open or on hold, in the order in which they came."""
        return self._with_unsaved(self._tables.unsettled(), lambda booked: not booked.is_settled)

    def settled_since(self, date: dt.date, *, unnumbered_only: bool) -> list[BookedOrder]:
        stored = self._tables.settled_since(date, unnumbered_only=unnumbered_only)
        return self._with_unsaved(stored, lambda booked: booked.is_settled)

    def with_numbers(self, numbers: Collection[str]) -> list[BookedOrder]:
        return self._with_unsaved(self._tables.with_numbers(numbers), lambda each: each.number in numbers)

    def with_keys(self, keys: Iterable[str]) -> dict[str, BookedOrder]:
        wanted = set(keys)
        found = self._with_unsaved(self._tables.with_keys(wanted), lambda booked: booked.key in wanted)
        return {booked.key: booked for booked in found}

    def search(self, words: str, most: int) -> list[BookedOrder]:
        return self._with_unsaved(self._tables.search(words, most), lambda each: words in each.search_words)

    def day(self, date: dt.date) -> SavedDay | None:
        """Returns the date's day as it was saved. It may not yet follow the latest changes to its orders."""
        if date in self._unsaved.days:
            return self._unsaved.days[date]
        if date not in self._last_days:
            self._last_days = {date: self._tables.day(date)}
        return self._last_days[date]

    def dates(self) -> dict[dt.date, bool]:
        """Returns the dates that have a saved day, each with whether it is closed."""
        stored = {entry.date: entry.closed for entry in self._tables.days()}
        kept = {date: is_closed for date, is_closed in stored.items() if date not in self._unsaved.days}
        return kept | {date: bool(saved.closing) for date, saved in self._unsaved.days.items() if saved}

    def planned(self) -> dict[dt.date, set[str]]:
        """Returns the keys of the orders that go out on each date that is not closed."""
        unsaved = {date: saved.planned_keys if saved else set() for date, saved in self._unsaved.days.items()}
        return {date: keys for date, keys in sorted((self._tables.planned() | unsaved).items()) if keys}

    def planned_dates(self) -> dict[str, dt.date]:
        """Returns, by an order's key, the first date that is not closed and on which it goes out."""
        return {key: date for date, keys in reversed(self.planned().items()) for key in keys}

    def planned_before(self, date: dt.date) -> set[str]:
        """Returns the keys of the orders that go out on earlier dates that are not closed."""
        return {key for other, keys in self.planned().items() if other < date for key in keys}

    def taken_for(self, digest: str) -> dt.date | None:
        """Returns the date for which the file with this digest was taken, if it was."""
        files = self._unsaved.files
        return files[digest] if digest in files else self._tables.taken_for(digest)

    def _with_unsaved(
        self, stored: list[BookedOrder], fits: Callable[[BookedOrder], bool]
    ) -> list[BookedOrder]:
        rows = {booked.key: booked for booked in stored} | self._unsaved.orders
        return [booked for booked in rows.values() if booked and fits(booked)]
