"""Connections and transactions.

Each piece of work has a connection of its own. So any thread may use the store, no file stays open, and
what another running copy has done, a migration included, is seen at once.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from dispatch_app.store import errors, schema
from dispatch_app.store.errors import Damaged, Newer, StoreError

FILE_NAME = "store.dispatch"
PATIENCE_SECONDS = 10.0

_SIGNS_OF_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
_CAUSES = {
    sqlite3.SQLITE_BUSY: "another program, or another copy of Dispatch, is keeping it busy",
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_READONLY: "the file or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "it cannot be opened",
}


@contextmanager
def connection(path: Path, *, create: bool = False) -> Iterator[sqlite3.Connection]:
    """Whatever is not committed is rolled back, and every failure becomes a StoreError."""
    try:
        if create:
            path.parent.mkdir(parents=True, exist_ok=True)
        elif not path.is_file():
            raise StoreError(f"Cannot use {path}: the file is not there.")
        with closing(sqlite3.connect(path, timeout=PATIENCE_SECONDS, isolation_level=None)) as db:
            yield db
    except Damaged as error:
        raise errors.damaged(path, error) from error
    except Newer as error:
        raise errors.newer(path, error) from error
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in _SIGNS_OF_DAMAGE:
            raise errors.damaged(path, error) from error
        raise StoreError(f"Cannot use {path}: {_CAUSES.get(code, error)}.") from error
    except OSError as error:
        raise StoreError(f"Cannot use {path}: {error.strerror or error}.") from error


@contextmanager
def transaction(path: Path, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
    with connection(path) as db:
        db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
        _refuse_newer(version := schema.version_of(db))
        if version < schema.current_version():
            raise StoreError(f"{path} has been replaced since Dispatch started. Start Dispatch again.")
        yield db
        db.execute("COMMIT")


def inspect(db: sqlite3.Connection) -> int:
    """The format version of a sound store, or 0 for an empty file. It writes nothing."""
    version = schema.version_of(db)
    if not version and not db.execute("SELECT 1 FROM sqlite_master").fetchone():
        return 0
    if version < 1 or db.execute("PRAGMA application_id").fetchone()[0] != schema.APPLICATION_ID:
        raise Damaged("it belongs to another program")
    _refuse_newer(version)
    if db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise Damaged("its pages do not fit together")
    return version


def _refuse_newer(version: int) -> None:
    if version > schema.current_version():
        raise Newer(f"format {version}; this release reads up to {schema.current_version()}")
