"""The way in to the store. Every method is one transaction, and raises StoreError if it fails."""

import datetime as dt
import sqlite3
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeVar

from dispatch_app.model import Firm
from dispatch_app.store import codec, database, days, parts, pins, safekeeping, schema
from dispatch_app.store.book import BookTables, renew_revision
from dispatch_app.store.customers import Customers
from dispatch_app.store.errors import ChangedElsewhere, Damaged, Newer, StoreError
from dispatch_app.store.records import FIRM_BOOK, DayEntry, FileAnswers, Layout, OpenDay, SavedDay
from dispatch_app.wording import Fact

T = TypeVar("T")
Layouts = Mapping[str, Layout]
Draft = Mapping[str, tuple[tuple[str | float, ...], ...]]
KEPT_FILE_ANSWERS = 30
_RECORDS_OF_FIRM = [field.name for field in fields(Firm) if field.name != "customers"]


class Store:
    def __init__(self, folder: Path | None = None) -> None:
        """Open the store in the user's data folder, creating or migrating it. Raises Unusable too."""
        self.path = safekeeping.store_path(folder)
        self._splitter = parts.Splitter()
        self._customers = Customers()
        safekeeping.prepare(self.path)
        with suppress(StoreError):  # It is said when the pins are needed.
            pins.take_over_released(self.path)

    def book(self, name: str = FIRM_BOOK) -> BookTables:
        return BookTables(self.path, name, self._splitter)

    def days(self) -> list[DayEntry]:
        """Returns the days that the history lists, the latest first."""
        with self._reading() as db:
            return [entry for entry in days.entries(db) if entry.orders or entry.planned]

    def read_day(self, day_id: int) -> SavedDay:
        with self._reading() as db:
            return days.read(db, day_id)[0]

    def delete_day(self, day_id: int) -> None:
        """Deletes a day's plan. Its orders stay in the book as they are."""
        with self._writing() as db:
            for (book,) in db.execute("SELECT book FROM days WHERE id = ? AND book NOT NULL", (day_id,)):
                renew_revision(db, book)
            days.delete(db, day_id)

    def last_open(self) -> OpenDay | None:
        with self._reading() as db:
            return _get(db, "open day", OpenDay | None, None)

    def note_open(self, day: OpenDay | None) -> None:
        with self._writing() as db:
            self._put(db, "open day", day)

    def figures(self, kind: type[T], work_out: Callable[[SavedDay], T]) -> dict[int, T]:
        """What `work_out` makes of each planned day that can be read; it is asked once for each revision."""
        with self._reading() as db:
            rows = db.execute(
                "SELECT id, figures.body FROM days LEFT JOIN figures USING (revision) WHERE planned"
            ).fetchall()
        found: dict[int, T] = {}
        for day_id, body in rows:
            with suppress(Damaged, Newer):
                found[day_id] = codec.decode(kind, parts.unpack(body))
        fresh = []
        # A transaction for each day, so that a long history keeps no save waiting.
        for day_id in [day_id for day_id, _ in rows if day_id not in found]:
            with suppress(StoreError):
                with self._reading() as db:
                    saved, revision = days.read(db, day_id)
                found[day_id] = work_out(saved)
                fresh.append((revision, parts.pack(codec.encode(found[day_id]))))
        if fresh:
            with suppress(StoreError), self._writing() as db:
                db.executemany("INSERT OR REPLACE INTO figures VALUES (?, ?)", fresh)
                db.execute("DELETE FROM figures WHERE revision NOT IN (SELECT revision FROM days)")
        return found

    def firm(self) -> Firm:
        with self._reading() as db:
            return replace(_firm(db, _RECORDS_OF_FIRM), customers=self._customers.read(db))

    def change_firm(self, before: Firm, after: Firm) -> None:
        """Stores the kinds of master data, and the single customers, that differ between the two.

        Raises ChangedElsewhere if one of those kinds is no longer stored as it is in `before`.
        """
        with self._writing() as db:
            if before.customers is not after.customers:
                self._customers.change(db, before.customers, after.customers)
            for name in _RECORDS_OF_FIRM:
                old, new = getattr(before, name), getattr(after, name)
                if old is new or old == new:
                    continue
                if getattr(_firm(db, [name]), name) not in (old, new):
                    raise ChangedElsewhere(Fact("store.changed_elsewhere", field=name))
                self._put(db, f"firm {name}", {name: new})

    def is_upgraded(self) -> bool:
        """Returns whether the firm comes from an earlier release, and has yet to see the new defaults."""
        with self._reading() as db:
            return _get(db, "upgraded", bool, False)

    def end_upgrade(self) -> None:
        with self._writing() as db:
            db.execute("DELETE FROM records WHERE name = 'upgraded'")

    def draft(self) -> Draft:
        """The master data tables as typed, by title, while they hold a mistake; otherwise empty."""
        with self._reading() as db:
            return _get(db, "draft", Draft, {})

    def keep_draft(self, draft: Draft) -> None:
        with self._writing() as db:
            self._put(db, "draft", draft)

    def mappings(self) -> str:
        """Returns the confirmed mappings as the text of a mapping file, which is empty if there are none."""
        with self._reading() as db:
            return _get(db, "mappings", str, "")

    def change_mappings(self, change: Callable[[str], str], replaced_layouts: Collection[str] = ()) -> None:
        """Stores what `change` makes of the mappings' text, and drops the layouts that these replace."""
        with self._writing() as db:
            self._put(db, "mappings", change(_get(db, "mappings", str, "")))
            if replaced_layouts:
                layouts = _get(db, "layouts", Layouts, {})
                self._put(
                    db, "layouts", {k: each for k, each in layouts.items() if k not in replaced_layouts}
                )

    def layouts(self) -> Layouts:
        """Returns the answers of older formats that are no mappings yet, by their headers' fingerprint."""
        with self._reading() as db:
            return _get(db, "layouts", Layouts, {})

    def file_answers(self, files: str) -> FileAnswers | None:
        """Returns what the planner answered for the files with this digest, if they were accepted lately."""
        with self._reading() as db:
            return next((each for each in _file_answers(db) if each.files == files), None)

    def keep_file_answers(self, answers: FileAnswers) -> None:
        with self._writing() as db:
            others = [each for each in _file_answers(db) if each.files != answers.files]
            self._put(db, "file answers", (answers, *others)[:KEPT_FILE_ANSWERS])

    def back_up(self, target: Path) -> None:
        safekeeping.back_up(self.path, target)

    @property
    def is_large(self) -> bool:
        return safekeeping.is_large(self.path)

    def back_up_daily(self) -> None:
        """Make today's automatic backup, unless it exists or there is nothing to lose yet."""
        with self._reading() as db:
            used = any(
                db.execute(f'SELECT 1 FROM "{table}"').fetchone() for table in schema.tables_with_bodies(db)
            )
        if used:
            safekeeping.back_up_daily(self.path, dt.date.today())

    def _reading(self) -> AbstractContextManager[sqlite3.Connection]:
        return database.transaction(self.path)

    def _writing(self) -> AbstractContextManager[sqlite3.Connection]:
        return database.transaction(self.path, writing=True)

    def _put(self, db: sqlite3.Connection, name: str, value: object) -> None:
        found: list[parts.Part] = []
        body = parts.pack(codec.encode(value, self._splitter.stand_ins(found)))
        if not db.execute("SELECT 1 FROM records WHERE name = ? AND body = ?", (name, body)).fetchone():
            db.execute("INSERT OR REPLACE INTO records VALUES (?, ?)", (name, body))
            parts.keep(db, name, found)


def _get(db: sqlite3.Connection, name: str, kind: Any, default: Any) -> Any:
    row = db.execute("SELECT body FROM records WHERE name = ?", (name,)).fetchone()
    return codec.decode(kind, parts.unpack(row[0]), parts.stand_ins(db)) if row else default


def _file_answers(db: sqlite3.Connection) -> tuple[FileAnswers, ...]:
    return _get(db, "file answers", tuple[FileAnswers, ...], ())


def _firm(db: sqlite3.Connection, names: Sequence[str]) -> Firm:
    """Each kind is a record of its own, so that changing one reads and writes no other."""
    firm = Firm()
    for name in names:
        firm = replace(firm, **{name: getattr(_get(db, f"firm {name}", Firm, firm), name)})
    return firm
