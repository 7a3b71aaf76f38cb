"""The order book's tables: a row for each order, its events, the files taken, and a day for each date."""

import datetime as dt
import json
import secrets
import sqlite3
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from dispatch_app.model.book import BookedOrder, Event, EventKind
from dispatch_app.store import codec, database, days, parts
from dispatch_app.store.errors import ChangedElsewhere
from dispatch_app.store.parts import storable
from dispatch_app.store.records import DayEntry, SavedDay
from dispatch_app.wording import Fact


@dataclass(frozen=True)
class Rows:
    """Some of a book's rows, by their keys. None stands for a row that is not there."""

    orders: dict[str, BookedOrder | None] = field(default_factory=dict)
    days: dict[dt.date, SavedDay | None] = field(default_factory=dict)
    files: dict[str, dt.date | None] = field(default_factory=dict)
    """The date for which a file was taken, by the digest of its orders."""

    def __bool__(self) -> bool:
        return bool(self.orders or self.days or self.files)

    def __or__(self, later: "Rows") -> "Rows":
        return Rows(self.orders | later.orders, self.days | later.days, self.files | later.files)


class BookTables:
    """One book in the store. Every method is one transaction, and raises StoreError if it fails."""

    def __init__(self, path: Path, name: str, splitter: parts.Splitter) -> None:
        self._path, self.name, self._splitter = path, name, splitter

    def revision(self) -> str:
        """Returns a text that changes whenever the book does."""
        with database.transaction(self._path) as db:
            return _revision(db, self.name)

    def save(self, rows: Rows, revision: str) -> str:
        """Writes the rows, and returns the next revision. Raises ChangedElsewhere if this one is past."""
        encoded = {
            date: days.encode(saved, self._splitter) if saved else None for date, saved in rows.days.items()
        }
        with database.transaction(self._path, writing=True) as db:
            if _revision(db, self.name) != revision:
                raise ChangedElsewhere(Fact("store.book_changed_elsewhere"))
            for key, booked in rows.orders.items():
                _write_order(db, self.name, key, booked)
            for date, day in encoded.items():
                days.write(db, self.name, date, day)
            for digest, taken_for in rows.files.items():
                db.execute("DELETE FROM files WHERE book = ? AND digest = ?", (self.name, digest))
                if taken_for:
                    db.execute("INSERT INTO files VALUES (?, ?, ?)", (self.name, digest, str(taken_for)))
            return renew_revision(db, self.name)

    def clear(self) -> None:
        """Removes all its orders, days and files."""
        with database.transaction(self._path, writing=True) as db:
            for entry in days.entries(db, self.name):
                days.delete(db, entry.id)
            db.execute("DELETE FROM events WHERE id IN (SELECT id FROM orders WHERE book = ?)", (self.name,))
            db.execute("DELETE FROM orders WHERE book = ?", (self.name,))
            db.execute("DELETE FROM files WHERE book = ?", (self.name,))
            renew_revision(db, self.name)

    def all_orders(self) -> list[BookedOrder]:
        return self._orders("TRUE")

    def unsettled(self) -> list[BookedOrder]:
        """Returns the orders that are open or on hold."""
        return self._orders("status IN ('open', 'on hold')")

    def settled_since(self, date: dt.date, *, unnumbered_only: bool) -> list[BookedOrder]:
        """Returns the orders that were delivered or cancelled lately, or only those that no file numbered."""
        recent = "status IN ('delivered', 'cancelled') AND last_event >= ?"
        return self._orders(f"{recent} AND NOT (numbered AND ?)", str(date), unnumbered_only)

    def with_keys(self, keys: Iterable[str]) -> list[BookedOrder]:
        return self._among("key", keys)

    def with_numbers(self, numbers: Iterable[str]) -> list[BookedOrder]:
        return self._among("number", numbers)

    def search(self, words: str, most: int) -> list[BookedOrder]:
        """Returns the latest orders whose number or customer has these folded words in it."""
        found = "SELECT id FROM orders WHERE book = ? AND instr(words, ?) ORDER BY id DESC LIMIT ?"
        return self._orders(f"id IN ({found})", self.name, storable(words), most)

    def planned(self) -> dict[dt.date, set[str]]:
        """Returns the keys of the orders that go out on each date that is not closed."""
        found = defaultdict(set)
        query = "SELECT date, key FROM planned CROSS JOIN days ON id = day WHERE book = ?"
        with database.transaction(self._path) as db:
            for date, key in db.execute(query, (self.name,)):
                found[dt.date.fromisoformat(date)].add(key)
        return dict(found)

    def days(self) -> list[DayEntry]:
        """Returns its saved days, the latest first."""
        with database.transaction(self._path) as db:
            return days.entries(db, self.name)

    def day(self, date: dt.date) -> SavedDay | None:
        with database.transaction(self._path) as db:
            day_id = days.id_of(db, self.name, date)
            return days.read(db, day_id)[0] if day_id else None

    def taken_for(self, digest: str) -> dt.date | None:
        """Returns the date for which the file with this digest was taken, if it was."""
        with database.transaction(self._path) as db:
            query = "SELECT date FROM files WHERE book = ? AND digest = ?"
            row = db.execute(query, (self.name, digest)).fetchone()
        return dt.date.fromisoformat(row[0]) if row else None

    def _among(self, column: str, values: Iterable[str]) -> list[BookedOrder]:
        listed = json.dumps([*map(storable, values)])
        return self._orders(f"{column} IN (SELECT value FROM json_each(?))", listed)

    def _orders(self, condition: str, *values: object) -> list[BookedOrder]:
        """Returns those that meet the condition, in the order in which they came."""
        found, events = [], "SELECT kind, date, note FROM events WHERE id = ? ORDER BY position"
        query = f"SELECT id, body FROM orders WHERE book = ? AND {condition} ORDER BY +id"
        with database.transaction(self._path) as db:
            for row_id, body in db.execute(query, (self.name, *values)).fetchall():
                rows = db.execute(events, (row_id,))
                told = tuple(
                    Event(EventKind(kind), dt.date.fromisoformat(on), note) for kind, on, note in rows
                )
                found.append(replace(codec.decode(BookedOrder, parts.unpack(body)), events=told))
        return found


def renew_revision(db: sqlite3.Connection, book: str) -> str:
    # A count could come round again after a backup is restored.
    db.execute("INSERT OR REPLACE INTO books VALUES (?, ?)", (book, revision := secrets.token_hex(8)))
    return revision


def _revision(db: sqlite3.Connection, book: str) -> str:
    row = db.execute("SELECT revision FROM books WHERE name = ?", (book,)).fetchone()
    return row[0] if row else ""


def _write_order(db: sqlite3.Connection, book: str, key: str, booked: BookedOrder | None) -> None:
    old = db.execute("DELETE FROM orders WHERE book = ? AND key = ? RETURNING id", (book, key)).fetchone()
    if old:
        db.execute("DELETE FROM events WHERE id = ?", old)
    if booked is None:
        return
    values = (
        *(old or (None,)),
        book,
        key,
        storable(booked.number),
        bool(booked.number and booked.listed),
        storable(booked.search_words),
        booked.status.value,
        str(booked.events[-1].date),
        parts.pack(codec.encode(replace(booked, events=()))),
    )
    row_id = db.execute("INSERT INTO orders VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", values).lastrowid
    events = ((row_id, n, e.kind.value, str(e.date), storable(e.note)) for n, e in enumerate(booked.events))
    db.executemany("INSERT INTO events VALUES (?, ?, ?, ?, ?)", events)
