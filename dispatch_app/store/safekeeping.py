"""Creating, migrating, copying and restoring the store's file."""

import datetime as dt
import itertools
import os
import sqlite3
import sys
import tempfile
import uuid
from contextlib import closing, suppress
from functools import partial
from pathlib import Path

from dispatch_app import files, folders
from dispatch_app.store import database, parts, schema
from dispatch_app.store.errors import Damaged, StoreError, Unusable
from dispatch_app.wording import Fact

DAILY_BACKUPS = 5
LARGE_BYTES = 16_000_000
_SUFFIX = Path(database.FILE_NAME).suffix


def store_path(folder: Path | None) -> Path:
    return (folder or folders.data_folder()) / database.FILE_NAME


def backup_folder(folder: Path | None = None) -> Path:
    """Where Dispatch puts the copies that it makes unasked."""
    return store_path(folder).parent / "backups"


def is_large(path: Path) -> bool:
    """Too large to be read whole while the planner waits. The daily backup checks it instead."""
    with suppress(OSError):
        return path.stat().st_size > LARGE_BYTES
    return False


def prepare(path: Path) -> None:
    """Create the store, or check it and bring it up to this release's format."""
    if not path.exists():
        _create(path)
    with database.connection(path) as db:
        db.execute("BEGIN")
        version = database.inspect(db, whole=not is_large(path))
        db.execute("COMMIT")
        if version == schema.current_version():
            return
        if not version:
            raise Damaged(Fact("store.empty"))
        db.execute("BEGIN IMMEDIATE")
        # Another copy may have done the work while this one waited for the lock.
        if database.inspect(db) < schema.current_version():
            # With a damaged record too, or that one would lock the planner out of all the others.
            back_up(path, _free_name(path, f"before format {schema.current_version()}"), check_records=False)
            _migrate(db, path)
        db.execute("COMMIT")


def _create(path: Path) -> None:
    """The store gets its name only once it is whole, so that an empty file is always a damaged one."""
    scratch = path.with_name(f".{uuid.uuid4().hex}{_SUFFIX}")
    try:
        with database.connection(scratch, create=True) as db:
            db.execute("BEGIN")
            _migrate(db, path)
            db.execute("COMMIT")
        # Neither way replaces a store that another copy has created meanwhile.
        with suppress(FileExistsError):
            (os.rename if sys.platform == "win32" else os.link)(scratch, path)
    except OSError as error:
        raise StoreError(Fact("store.failed", file=str(path), cause=error.strerror or str(error))) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def _migrate(db: sqlite3.Connection, path: Path) -> None:
    try:
        schema.migrate(db)
    except Exception as error:
        raise StoreError(Fact("store.not_migrated", file=str(path), cause=str(error))) from error


def back_up(path: Path, target: Path, *, check_records: bool = True) -> None:
    """Copy the store, which may be in use. `target` is replaced only by a copy that has passed the checks."""
    with suppress(OSError):
        if target.samefile(path):
            raise StoreError(Fact("store.own_backup", file=str(target)))
    with suppress(OSError):
        backup_folder(path.parent).mkdir(database.PRIVATE_FOLDER, exist_ok=True)
    try:
        with files.replacing(target) as scratch:
            scratch.touch(database.PRIVATE_FILE)
            _copy_checked(path, scratch, check_records=check_records)
    except files.WriteError as error:
        raise StoreError(*error.problems) from error


def back_up_daily(path: Path, today: dt.date) -> None:
    folder = backup_folder(path.parent)
    if not (target := folder / f"{today} daily{_SUFFIX}").exists():
        back_up(path, target)
        older = sorted(set(folder.glob(f"????-??-?? daily{_SUFFIX}")) - {target}, reverse=True)
        for stale in older[DAILY_BACKUPS - 1 :]:
            with suppress(OSError):
                stale.unlink()


def restore(backup: Path, folder: Path | None = None) -> Path | None:
    """Replace the store by a backup, which stays as it is. Returns where the replaced store is kept."""
    path = store_path(folder)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        ready = Path(scratch) / database.FILE_NAME
        _copy_checked(backup, ready)
        with database.connection(ready) as source:
            source.execute("BEGIN")
            _migrate(source, backup)
            source.execute("COMMIT")
            kept = _keep_present(path)
            # Through SQLite and not as a file, so that it is one transaction and respects others' locks.
            with database.connection(path, create=True) as db:
                source.backup(db, progress=partial(_give_up_when_busy, path))
    return kept


def set_aside(folder: Path | None = None) -> Path:
    """Move a store that cannot be used among the backups, unchanged. Returns where it is now."""
    path = store_path(folder)
    target = _free_name(path, "set aside")
    try:
        target.parent.mkdir(database.PRIVATE_FOLDER, exist_ok=True)
        path.rename(target)
        # A journal left behind would be played back into the next store.
        if (journal := Path(f"{path}-journal")).exists():
            journal.rename(f"{target}-journal")
    except OSError as error:
        cause = error.strerror or str(error)
        raise StoreError(Fact("store.not_moved", file=str(path), cause=cause)) from error
    return target


def _keep_present(path: Path) -> Path | None:
    if not path.exists():
        return None
    try:
        back_up(path, kept := _free_name(path, "before restoring"))
    except Unusable:
        return set_aside(path.parent)
    return kept


def _copy_checked(path: Path, copy: Path, *, check_records: bool = True) -> None:
    """Damage is reported against `path`, but looked for in the copy, which keeps nobody waiting."""
    with database.connection(path) as source, closing(sqlite3.connect(copy)) as db:
        source.backup(db, progress=partial(_give_up_when_busy, path))
        if not database.inspect(db):
            raise Damaged(Fact("store.empty"))
        if check_records:
            _check_records(db)


def _check_records(db: sqlite3.Connection) -> None:
    if db.execute("SELECT 1 FROM uses WHERE digest NOT IN (SELECT digest FROM parts)").fetchone():
        raise Damaged(Fact("store.missing_part"))
    for table in schema.tables_with_bodies(db):
        for (body,) in db.execute(f'SELECT body FROM "{table}"'):
            parts.unpack(body)


def _give_up_when_busy(path: Path, status: int, _remaining: int, _total: int) -> None:
    """Python would try again for ever."""
    if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        raise StoreError(Fact("store.busy", file=str(path)))


def _free_name(path: Path, reason: str) -> Path:
    stem = f"{dt.datetime.now():%Y-%m-%d %H.%M} {reason}"
    names = itertools.chain([stem], (f"{stem} ({number})" for number in itertools.count(2)))
    targets = (backup_folder(path.parent) / f"{name}{_SUFFIX}" for name in names)
    return next(target for target in targets if not target.exists())
