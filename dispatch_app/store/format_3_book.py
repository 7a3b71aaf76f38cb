"""The part of the step to format 3 that builds the order book's tables from the saved days.

Format 2 kept each order in the days that had it, and the table `book` said which day had the last word.
"""

import datetime as dt
import json
import re
import sqlite3
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from dispatch_app.store import parts
from dispatch_app.store.parts import storable
from dispatch_app.wording.folding import folded

Json = dict[str, Any]
_EVENTS = {"delivered": "delivered", "cancelled": "cancelled", "removed": "cancelled"}


@dataclass
class OldDay:
    """A saved day of format 1 or 2, as far as the order book needs it."""

    id: int
    date: str
    is_counted: bool
    is_in_firms_book: bool
    orders: dict[str, Json] = field(default_factory=dict)
    """By id, as they were to be delivered. This stays empty if the day cannot be read."""
    listed: dict[str, Json] = field(default_factory=dict)
    """By id, as its file had them."""
    sent: set[str] = field(default_factory=set)
    keys: dict[str, str] = field(default_factory=dict)
    """The book's key for each order, by id."""
    others: dict[str, Json] = field(default_factory=dict)
    """By key, the orders of other days that it cancelled or removed."""

    def take_in(self, saved: Json, day: Json) -> None:
        """Notes the orders of the stored record, without the positions that a route planner found."""
        booking = saved.get("booking")
        pins = {pin["label"]: pin for pin in (day["fetched"] or {}).get("pins", ())}
        for order in day["orders"]:
            pin = pins.get(order.get("place_label") or order["customer"])
            is_found = pin and pin["position"] == order["position"]
            self.orders[order["id"]] = order | {"position": pin["stated"]} if pin and is_found else order
        as_read = {order["id"]: order for order in saved.get("as_read", ()) if not isinstance(order, str)}
        typed = set(saved.get("added", ()))
        self.listed = {name: order for name, order in (self.orders | as_read).items() if name not in typed}
        token = booking["token"] if booking else f"day {self.id}"
        self.keys = {name: f"{token} {o['customer']} {name}" for name, o in (as_read | self.orders).items()}
        for taken in booking["taken"] if booking else ():
            entry, row = taken["entry"], _order(taken["row"], self.orders)
            if name := taken["order_id"]:
                self.keys[name] = entry["key"]
                self.listed.pop(name, None)
                if listed := row or _order(entry["listed"], self.orders):
                    self.listed[name] = listed
            elif order := _order(entry["order"], self.orders) or row or _order(entry["listed"], self.orders):
                self.others[entry["key"]] = order
        self.keys = {name: storable(key) for name, key in self.keys.items()}
        plan = saved["plan"] or {"circuits": (), "carrier": ()}
        going = (*(stop for circuit in plan["circuits"] for stop in circuit["stops"]), *plan["carrier"])
        orders = (order for each in going for order in each["consignment"]["orders"])
        self.sent = {order if isinstance(order, str) else order["id"] for order in orders}


def write_orders(
    db: sqlite3.Connection,
    day: OldDay,
    splits: dict[str, Json | None],
    *,
    is_adopted: bool,
    is_unclosed: bool,
) -> None:
    """Adds a row for each order on which this day has the last word.

    A day that was in no book `is_adopted` into it. Unless a day is still `is_unclosed`, what it sent out is
    delivered, as format 2 had it. `splits` gathers, by key, how the files listed the orders that were split.
    """
    lines = db.execute("SELECT entry, fate, since, number FROM book WHERE day = ? AND holds", (day.id,))
    held = {key: (fate, since, number) for key, fate, since, number in lines}
    if is_adopted:
        held = {day.keys[name]: ("open", day.date, name) for name in day.orders}
    ids = {key: name for name, key in day.keys.items()}
    for key, (fate, since, number) in held.items():
        name = ids.get(key, "")
        if not (order := day.orders.get(name) or day.listed.get(name) or day.others.get(key)):
            continue
        fate = ("open" if is_unclosed else "delivered") if fate == "out" else fate
        rows, listed = [(key, order, fate)], day.listed.get(name)
        if db.execute("SELECT 1 FROM book WHERE entry = ? AND day = ?", (f"{key}/1", day.id)).fetchone():
            rows, splits[key] = rows if is_unclosed else [*_pieces(key, order, held)], listed
        if (whole := key.rpartition("/")[0]) in held and fate == "removed":
            continue  # It was a piece of an order that has been planned whole again.
        for each, goods, state in rows:
            _write(db, each, goods, listed or splits.get(whole), number, since, _EVENTS.get(state), day.date)


def _pieces(key: str, order: Json, held: dict[str, tuple[str, str, str]]) -> Iterator[tuple[str, Json, str]]:
    """Returns a row for what was delivered of a split order and one for what is open, if there is any.

    A piece that a later day took up is an order of its own there.
    """
    count = order["may_split_into"]
    fates = {n: held[f"{key}/{n}"][0] for n in range(1, count + 1) if f"{key}/{n}" in held}
    for fate, numbers in (
        ("delivered", [n for n, fate in fates.items() if fate in ("delivered", "out")]),
        ("open", [n for n, fate in fates.items() if fate == "open"]),
    ):
        if numbers:
            yield f"{key}/{numbers[0]}", _share(order, len(numbers) / count, has_cash=1 in numbers), fate


def _share(order: Json, share: float, *, has_cash: bool) -> Json:
    items = [
        item | {"quantity": item["quantity"] and item["quantity"] * share, "kg": item["kg"] * share}
        for item in order["items"]
    ]
    return order | {
        **{name: [amount * share for amount in order[name]] for name in ("load", "collect")},
        "adr_points": order["adr_points"] * share,
        "cash_on_delivery": order["cash_on_delivery"] * has_cash,
        "items": items,
    }


def _write(
    db: sqlite3.Connection,
    key: str,
    order: Json,
    listed: Json | None,
    number: str,
    since: str,
    last_event: str | None,
    date: str,
) -> None:
    number = number or ("" if listed else order["id"])
    number = "".join(unicodedata.normalize("NFC", re.sub(r" \([\d-]{10}\)$", "", number)).casefold().split())
    number = re.sub(r"^(\D*)0+(?=\d)", r"\1", number)
    record = {"key": key, "number": number, "order": order, "listed": listed, "first_day": since}
    words = storable(folded(f"{order['id']} {order['customer']} {order['name']}"))
    values = (key, storable(number), bool(number and listed), words, last_event or "open", date)
    body = parts.pack(json.dumps(record).encode())
    row_id = db.execute(
        "INSERT INTO orders VALUES (NULL, '', ?, ?, ?, ?, ?, ?, ?)", (*values, body)
    ).lastrowid
    db.execute("INSERT INTO events VALUES (?, 0, 'added', ?, '')", (row_id, since))
    if last_event:
        db.execute("INSERT INTO events VALUES (?, 1, ?, ?, '')", (row_id, last_event, date))


def _order(stored: Any, orders: dict[str, Json]) -> Json | None:
    """An order that equalled the day's own was stored as its id."""
    return orders[stored] if isinstance(stored, str) else stored


def first_unclosed(days: list[OldDay]) -> str:
    """Returns the date from which plans still await their closing: the last before today that has one.

    Format 2 took a plan that was never closed as delivered, and firms that closed none have hundreds.
    """
    today = dt.date.today().isoformat()
    return max((day.date for day in days if day.is_counted and day.date < today), default=today)
