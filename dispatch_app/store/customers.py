"""The table of customers, with a row for each place, so that changing one writes no other."""

import sqlite3
from collections.abc import Iterable, Sequence

from dispatch_app.model import Customer
from dispatch_app.store import codec, parts
from dispatch_app.store.parts import storable


class Customers:
    """Reads and writes the table. It remembers what it has read, since thousands of rows rarely change."""

    def __init__(self) -> None:
        self._known: dict[bytes, Customer] = {}

    def read(self, db: sqlite3.Connection) -> tuple[Customer, ...]:
        known = self._known
        self._known = fresh = {
            body: known.get(body) or codec.decode(Customer, parts.unpack(body))
            for (body,) in db.execute("SELECT body FROM customers ORDER BY rowid")
        }
        return tuple(fresh.values())

    def change(self, db: sqlite3.Connection, before: Sequence[Customer], after: Sequence[Customer]) -> None:
        """Writes only the differences, so that what another copy has added or changed meanwhile stays."""
        old, new = ({(each.customer, each.place_label): each for each in side} for side in (before, after))
        gone = (tuple(map(storable, key)) for key in old.keys() - new.keys())
        db.executemany("DELETE FROM customers WHERE customer = ? AND place_label = ?", gone)
        self._write(db, (each for key, each in new.items() if old.get(key) is not each != old.get(key)))

    def _write(self, db: sqlite3.Connection, customers: Iterable[Customer]) -> None:
        db.executemany(
            "INSERT INTO customers VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET body = excluded.body",
            ((storable(c.customer), storable(c.place_label), parts.pack(codec.encode(c))) for c in customers),
        )
