"""Connections and transactions.

Each piece of work has a connection of its own. So any thread may use the store, no file stays open, and
what another running copy has done, a migration included, is seen at once.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from dispatch_app.store import schema
from dispatch_app.store.errors import Damaged, Flaw, Foreign, Newer, StoreError
from dispatch_app.wording import Fact

FILE_NAME = "store.dispatch"
PATIENCE_SECONDS = 10.0
PRIVATE_FOLDER, PRIVATE_FILE = 0o700, 0o600
"""Only the user may read the firm's customers and prices."""

_SIGNS_OF_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
_FAILURES = {
    sqlite3.SQLITE_BUSY: "store.busy",
    sqlite3.SQLITE_FULL: "store.disk_full",
    sqlite3.SQLITE_READONLY: "store.read_only",
    sqlite3.SQLITE_CANTOPEN: "store.cannot_open",
}


@contextmanager
def connection(path: Path, *, create: bool = False) -> Iterator[sqlite3.Connection]:
    """Whatever is not committed is rolled back, and every failure becomes a StoreError."""
    try:
        if create:
            path.parent.mkdir(PRIVATE_FOLDER, parents=True, exist_ok=True)
            path.touch(PRIVATE_FILE)
        elif not path.is_file():
            raise StoreError(Fact("store.missing", file=str(path)))
        with closing(sqlite3.connect(path, timeout=PATIENCE_SECONDS, isolation_level=None)) as db:
            yield db
    except Flaw as flaw:
        raise flaw.in_file(path) from flaw
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in _SIGNS_OF_DAMAGE:
            raise Damaged(Fact("store.broken_structure")).in_file(path) from error
        raise StoreError(
            Fact(_FAILURES.get(code, "store.failed"), file=str(path), cause=str(error))
        ) from error
    except OSError as error:
        raise StoreError(Fact("store.failed", file=str(path), cause=error.strerror or str(error))) from error


@contextmanager
def transaction(path: Path, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
    with connection(path) as db:
        db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
        _refuse_newer(version := schema.version_of(db))
        if version < schema.current_version():
            raise StoreError(Fact("store.replaced", file=str(path)))
        yield db
        db.execute("COMMIT")


def inspect(db: sqlite3.Connection, *, whole: bool = True) -> int:
    """The format version of a sound store, or 0 for an empty file. It writes nothing."""
    version = schema.version_of(db)
    if not version and not db.execute("SELECT 1 FROM sqlite_master").fetchone():
        return 0
    if version < 1 or db.execute("PRAGMA application_id").fetchone()[0] != schema.APPLICATION_ID:
        raise Foreign
    _refuse_newer(version)
    if whole and db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise Damaged(Fact("store.broken_structure"))
    return version


def _refuse_newer(version: int) -> None:
    if version > schema.current_version():
        raise Newer(version)
