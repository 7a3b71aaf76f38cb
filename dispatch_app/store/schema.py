"""The tables, and the steps that bring an older store up to them."""

import sqlite3
from collections.abc import Callable

from dispatch_app.store import format_2, format_3

APPLICATION_ID = int.from_bytes(b"Dsp1")

_FIRST_TABLES = """
CREATE TABLE parts (digest TEXT PRIMARY KEY, body BLOB NOT NULL);
CREATE TABLE uses (owner TEXT, digest TEXT, PRIMARY KEY (owner, digest)) WITHOUT ROWID;
CREATE INDEX uses_by_digest ON uses (digest);
CREATE TABLE records (name TEXT PRIMARY KEY, body BLOB NOT NULL);
CREATE TABLE days (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    revision TEXT NOT NULL,
    date TEXT NOT NULL,
    saved_at TEXT NOT NULL,
    source TEXT,
    orders INTEGER NOT NULL,
    planned INTEGER NOT NULL,
    counted INTEGER,
    body BLOB NOT NULL
);
CREATE TABLE figures (revision TEXT PRIMARY KEY, body BLOB NOT NULL)
"""


def _create(db: sqlite3.Connection) -> None:
    # executescript would commit, and all steps must share one transaction.
    for statement in _FIRST_TABLES.split(";"):
        db.execute(statement)
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")


MIGRATIONS: tuple[Callable[[sqlite3.Connection], None], ...] = (_create, format_2.migrate, format_3.migrate)
"""Step n turns format n into format n + 1, and 0 is an empty file. A released step never changes."""


def current_version() -> int:
    return len(MIGRATIONS)


def version_of(db: sqlite3.Connection) -> int:
    return db.execute("PRAGMA user_version").fetchone()[0]


def tables_with_bodies(db: sqlite3.Connection) -> list[str]:
    """Those that hold the user's data, in whichever format; `figures` is only a cache."""
    rows = db.execute(
        "SELECT each.name FROM sqlite_master AS each, pragma_table_info(each.name) AS field "
        "WHERE each.type = 'table' AND field.name = 'body' AND each.name != 'figures'"
    )
    return [name for (name,) in rows]


def migrate(db: sqlite3.Connection) -> None:
    """Call it inside a transaction."""
    for step in MIGRATIONS[version_of(db) :]:
        step(db)
    db.execute("DELETE FROM figures")
    db.execute(f"PRAGMA user_version = {current_version()}")
