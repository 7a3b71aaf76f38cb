"""From format 2 to format 3. It works on the stored JSON, so later changes to the model cannot alter it.

Orders, customers and pins get tables of their own, and each date one day in the order book. Format 1 stored
broken rules and doubts about pins as English clauses, and format 2 left them so; they become sentences.
Saved days state the rules that they were planned with, and master data takes the new defaults.
"""

import json
import sqlite3
from contextlib import suppress
from typing import Any

from dispatch_app.store import earlier_defaults, parts
from dispatch_app.store.errors import Damaged
from dispatch_app.store.format_3_book import Json, OldDay, first_unclosed, write_orders
from dispatch_app.store.parts import storable

_TABLES = """
CREATE TABLE books (name TEXT PRIMARY KEY, revision TEXT NOT NULL);
CREATE TABLE orders (
    id INTEGER PRIMARY KEY,
    book TEXT NOT NULL,
    key TEXT NOT NULL,
    number TEXT NOT NULL,
    numbered INTEGER NOT NULL,
    words TEXT NOT NULL,
    status TEXT NOT NULL,
    last_event TEXT NOT NULL,
    body BLOB NOT NULL
);
CREATE UNIQUE INDEX orders_by_key ON orders (book, key);
CREATE INDEX orders_by_number ON orders (book, number);
CREATE INDEX orders_by_status ON orders (book, status, last_event, numbered);
CREATE TABLE events (
    id INTEGER, position INTEGER, kind TEXT NOT NULL, date TEXT NOT NULL, note TEXT NOT NULL,
    PRIMARY KEY (id, position)
) WITHOUT ROWID;
CREATE TABLE planned (day INTEGER, key TEXT, PRIMARY KEY (day, key)) WITHOUT ROWID;
CREATE TABLE files (book TEXT, digest TEXT, date TEXT NOT NULL, PRIMARY KEY (book, digest)) WITHOUT ROWID;
CREATE TABLE customers (
    customer TEXT NOT NULL, place_label TEXT NOT NULL, body BLOB NOT NULL, UNIQUE (customer, place_label)
);
CREATE TABLE pins (kind TEXT, key TEXT, body BLOB NOT NULL, PRIMARY KEY (kind, key));
INSERT INTO pins SELECT 'corrected pin', substr(name, 15), body
    FROM records WHERE name GLOB 'corrected pin *';
INSERT INTO pins SELECT 'found pin', substr(name, 11), body FROM records WHERE name GLOB 'found pin *';
DELETE FROM records WHERE name GLOB 'corrected pin *' OR name GLOB 'found pin *' OR name = 'habits';
ALTER TABLE days RENAME TO old_days;
CREATE TABLE days (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    book TEXT,
    date TEXT NOT NULL,
    revision TEXT NOT NULL,
    saved_at TEXT NOT NULL,
    source TEXT,
    orders INTEGER NOT NULL,
    planned INTEGER NOT NULL,
    closed INTEGER NOT NULL,
    counted INTEGER NOT NULL,
    body BLOB NOT NULL,
    UNIQUE (book, date)
);
INSERT INTO days SELECT id, NULL, coalesce(booked_days.date, old_days.date), revision, saved_at, source,
    orders, planned, coalesce(closed, 0), 0, body FROM old_days LEFT JOIN booked_days ON day = id
"""
_BEST_FIRST = """
SELECT id, days.date, days.planned AND old_days.counted IS NOT 0, booked_days.book IS '', days.closed,
    old_days.counted IS 0
FROM days JOIN old_days USING (id) LEFT JOIN booked_days ON day = id
ORDER BY days.date, 3 DESC, days.closed DESC, old_days.counted IS 1 DESC, days.saved_at DESC, id DESC
"""
_OF_GOODS = (
    *("id", "load", "items", "cash_on_delivery", "not_before", "not_after", "chosen_day"),
    *("collect", "adr_points", "may_split_into", "piece"),
)
_ESTIMATE_NOTE = "Distances and times are estimates from straight lines, not from real roads."
# One damaged record must not lock the planner out of all the others. It is refused when it is read.
_DAMAGE = (Damaged, ValueError, LookupError, TypeError, AttributeError)


def migrate(db: sqlite3.Connection) -> None:
    for statement in _TABLES.split(";"):
        db.execute(statement)
    _migrate_days(db)
    for step in (_migrate_layouts, _migrate_customers, _migrate_open_day, _migrate_defaults):
        with suppress(*_DAMAGE):
            step(db)
    for table in ("old_days", "booked_days", "book"):
        db.execute(f"DROP TABLE {table}")


def _migrate_days(db: sqlite3.Connection) -> None:
    """Of a date's days, a closed one or else the last planned is its day. The others are only kept."""
    rows = db.execute(_BEST_FIRST).fetchall()
    days = [OldDay(day_id, date, bool(counts), bool(booked)) for day_id, date, counts, booked, *_ in rows]
    closed, unticked = ({row[0] for row in rows if row[column]} for column in (4, 5))
    best = {day.date: day for day in reversed(days) if day.is_in_firms_book or day.id not in unticked}
    since, last = first_unclosed(days), best[max(best)] if best else None
    splits: dict[str, Json | None] = {}
    for day in days:
        is_best = best.get(day.date) is day
        # Format 1 had no book. Its last day is the one that the planner is working on.
        is_adopted = day is last and not any(each.is_in_firms_book for each in days) and day.id not in closed
        is_open = day.date >= since and day.id not in closed
        is_in_book = is_best and (is_adopted or (day.is_in_firms_book and (is_open or day.id in closed)))
        values = ("" if is_in_book else None, is_best and day.is_counted, day.id)
        db.execute("UPDATE days SET book = ?, counted = ? WHERE id = ?", values)
        with suppress(*_DAMAGE):
            _migrate_day(db, day, is_in_book=is_in_book)
            is_unclosed = is_open if is_in_book else is_open and day.date > since
            if is_adopted or day.is_in_firms_book:
                write_orders(db, day, splits, is_adopted=is_adopted, is_unclosed=is_unclosed)
            if is_in_book and day.id not in closed:
                db.executemany("INSERT INTO planned VALUES (?, ?)", {(day.id, day.keys[n]) for n in day.sent})
        day.orders = day.listed = day.others = {}  # Years of days would not fit into memory.


def _migrate_day(db: sqlite3.Connection, old: OldDay, *, is_in_book: bool) -> None:
    (packed,) = db.execute("SELECT body FROM days WHERE id = ?", (old.id,)).fetchone()
    saved = json.loads(parts.unpack(packed))
    day = json.loads(parts.content(db, old_part := saved["day"]))
    old.take_in(saved, day)
    for name in ("added", "as_read", "date_as_read", "booking"):
        saved.pop(name, None)
    if is_in_book:
        saved |= {"book": "", "keys": {name: old.keys[name] for name in old.orders}}
        saved["own"] = _own_parts(db, day)
    day = earlier_defaults.as_planned(day)
    day["settings"]["date"] = old.date
    _mend_sentences(saved["plan"], day)
    owner, content = f"day {old.id}", _json(day)
    saved["day"] = parts.digest(content)
    used = db.execute("SELECT digest FROM uses WHERE owner = ? AND digest != ?", (owner, old_part))
    matrices = [parts.Part(name, lambda: b"") for (name,) in used]  # Stored already, so never asked for.
    parts.keep(db, owner, [parts.Part(saved["day"], lambda: content), *matrices])
    values = (parts.pack(body := _json(saved)), parts.digest(body), old.id)
    db.execute("UPDATE days SET body = ?, revision = ? WHERE id = ?", values)


def _own_parts(db: sqlite3.Connection, day: Json) -> list[str]:
    """Returns the parts of a day that its files must have brought, since master data has others."""
    names = ("matrices", "settings", "tariff", "traffic", "vehicles")
    stated = day | {"settings": day["settings"] | {"date": None}}
    return [name for name in names if (_record(db, f"firm {name}") or {}).get(name) != stated[name]]


def _mend_sentences(plan: Json | None, day: Json) -> None:
    """Makes sentences of clauses, and facts of the English warnings that would be shown twice."""
    if plan:
        for item in (*plan["circuits"], *plan["carrier"]):
            item["violations"] = [_sentence(violation) for violation in item.get("violations", ())]
        # These are made anew from the list of unplanned orders whenever they are shown.
        endings = tuple(f" stayed unplanned. {item['reason']}" for item in plan["unplanned"])
        kept = (each for each in plan["warnings"] if not (isinstance(each, str) and each.endswith(endings)))
        plan["warnings"] = [*map(_warning, kept)]
    day["warnings"] = [*map(_warning, day["warnings"])]
    if fetched := day["fetched"]:
        fetched["warnings"] = [*map(_warning, fetched["warnings"])]
        for pin in fetched["pins"]:
            if pin["doubt"] and isinstance(pin["doubt"], str):
                # A doubt that came by way of the address cache has its full stop already.
                pin["doubt"] = _sentence(pin["doubt"].removesuffix("."))


def _sentence(stored: Any) -> Any:
    """Turns a clause into a sentence. A fact, which is stored as an object, stays as it is."""
    return f"{stored[0].upper()}{stored[1:]}." if isinstance(stored, str) else stored


def _warning(stored: Any) -> Any:
    """Turns the note on estimates into its fact, which reports know and give a place of its own."""
    return {"kind": "day.estimated", "values": {}, "text": stored} if stored == _ESTIMATE_NOTE else stored


def _migrate_layouts(db: sqlite3.Connection) -> None:
    """Layouts lose all but the planner's answers."""
    layouts = {
        key: {name: value for name, value in layout.items() if name not in ("offered", "seen")}
        for key, layout in (_record(db, "layouts") or {}).items()
    }
    _keep(db, "layouts", layouts)


def _migrate_customers(db: sqlite3.Connection) -> None:
    for order in (_record(db, "firm customers") or {}).get("customers", ()):
        body = parts.pack(_json({name: value for name, value in order.items() if name not in _OF_GOODS}))
        place = (storable(order["customer"]), storable(order.get("place_label", "")))
        db.execute("INSERT OR REPLACE INTO customers VALUES (?, ?, ?)", (*place, body))
    db.execute("DELETE FROM records WHERE name = 'firm customers'")


def _migrate_defaults(db: sqlite3.Connection) -> None:
    """Master data takes the new defaults, and a firm that has used Dispatch is to be asked about them."""
    records = {name: record for name in ("firm vehicles", "firm settings") if (record := _record(db, name))}
    if records or db.execute("SELECT 1 FROM days").fetchone():
        db.execute("INSERT INTO records VALUES ('upgraded', ?)", (parts.pack(_json(True)),))
    for name, record in records.items():
        _keep(db, name, earlier_defaults.with_new_defaults(record))


def _migrate_open_day(db: sqlite3.Connection) -> None:
    row = db.execute(
        "SELECT book, date, id * (book IS NULL) FROM days WHERE id = ?", (_record(db, "open day"),)
    ).fetchone()
    _keep(db, "open day", row)


def _record(db: sqlite3.Connection, name: str) -> Any:
    row = db.execute("SELECT body FROM records WHERE name = ?", (name,)).fetchone()
    return json.loads(parts.unpack(row[0])) if row else None


def _keep(db: sqlite3.Connection, name: str, record: Any) -> None:
    db.execute("UPDATE records SET body = ? WHERE name = ?", (parts.pack(_json(record)), name))


def _json(data: Any) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode("ascii")
