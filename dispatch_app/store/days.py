"""The table of saved days."""

import datetime as dt
import json
import sqlite3
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from dispatch_app.model import Day, Order
from dispatch_app.store import codec, parts
from dispatch_app.store.errors import StoreError
from dispatch_app.store.records import FIRM_BOOK, DayEntry, SavedDay
from dispatch_app.wording import Fact


@dataclass(frozen=True)
class Encoded:
    saved: SavedDay
    body: bytes
    parts: list[parts.Part]
    revision: str


def encode(saved: SavedDay, splitter: parts.Splitter) -> Encoded:
    orders = {order.id: order for order in saved.day.orders}

    def order_id(order: Order) -> str | None:
        """A plan names the day's orders by id; one that differs from the day's is written out."""
        known = orders.get(order.id)
        return order.id if known is order or known == order else None

    found: list[parts.Part] = []
    body = codec.encode(saved, {**splitter.stand_ins(found), Order: order_id})
    return Encoded(saved, body, found, parts.digest(body))


def read(db: sqlite3.Connection, day_id: int) -> tuple[SavedDay, str]:
    """The day and its revision."""
    row = db.execute("SELECT body, revision FROM days WHERE id = ?", (day_id,)).fetchone()
    if row is None:
        raise StoreError(Fact("store.day_gone"))
    (packed, stored_revision), stored = row, parts.stand_ins(db)
    body, day = parts.unpack(packed), cache(stored[Day])

    @cache
    def orders() -> dict[str, Order]:
        return {order.id: order for order in day(json.loads(body)["day"]).orders}

    saved = codec.decode(SavedDay, body, stored | {Day: day, Order: lambda name: orders()[name]})
    return saved, stored_revision


def id_of(db: sqlite3.Connection, book: str, date: dt.date) -> int | None:
    row = db.execute("SELECT id FROM days WHERE book = ? AND date = ?", (book, str(date))).fetchone()
    return row[0] if row else None


def write(db: sqlite3.Connection, book: str, date: dt.date, encoded: Encoded | None) -> None:
    """Makes this the book's day for the date. None leaves the date without one."""
    day_id = id_of(db, book, date)
    if encoded is None:
        if day_id:
            delete(db, day_id)
        return
    saved = encoded.saved
    values = (
        day_id,
        book,
        str(date),
        encoded.revision,
        dt.datetime.now(dt.UTC).isoformat(timespec="microseconds"),
        saved.source and parts.storable(saved.source.as_posix()),
        len(saved.due_orders),
        saved.is_planned,
        saved.closing is not None,
        saved.is_planned and book == FIRM_BOOK,
        parts.pack(encoded.body),
    )
    day_id = db.execute(
        "INSERT OR REPLACE INTO days VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", values
    ).lastrowid
    parts.keep(db, f"day {day_id}", encoded.parts)
    db.execute("DELETE FROM planned WHERE day = ?", (day_id,))
    db.executemany("INSERT INTO planned VALUES (?, ?)", ((day_id, key) for key in saved.planned_keys))


def delete(db: sqlite3.Connection, day_id: int) -> None:
    db.execute("DELETE FROM days WHERE id = ?", (day_id,))
    db.execute("DELETE FROM planned WHERE day = ?", (day_id,))
    parts.keep(db, f"day {day_id}", ())


def entries(db: sqlite3.Connection, book: str | None = None) -> list[DayEntry]:
    """Returns one book's days or else all, the latest first. Only one plan counts for each date."""
    rows = db.execute(
        "SELECT id, date, saved_at, source, orders, planned, counted, book, closed FROM days "
        "WHERE ? IN (book, '*') ORDER BY date DESC, counted DESC, book IS NULL, saved_at DESC",
        ("*" if book is None else book,),
    )
    found: list[DayEntry] = []
    for day_id, date, saved_at, source, orders, planned, counted, its_book, closed in rows:
        is_first = not found or str(found[-1].date) != date
        entry = DayEntry(
            id=day_id,
            date=dt.date.fromisoformat(date),
            saved_at=dt.datetime.fromisoformat(saved_at),
            source=Path(source) if source else None,
            orders=orders,
            planned=bool(planned),
            counted=bool(counted) and is_first,
            book=its_book,
            closed=bool(closed),
        )
        found.append(entry)
    return found
