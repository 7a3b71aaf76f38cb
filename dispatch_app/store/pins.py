"""Where customers are: the pins that the planner has corrected, and the addresses that were found."""

import datetime as dt
import json
import sqlite3
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from dispatch_app.model import Position
from dispatch_app.store import codec, database, parts, safekeeping, schema
from dispatch_app.store.errors import StoreError
from dispatch_app.wording import Fact

CORRECTED, FOUND = "corrected pin", "found pin"
_TAKEN_OVER = "corrections taken over"


@dataclass(frozen=True)
class KeptPin:
    position: Position
    until: dt.date | None = None
    """The last day on which it may be used, where the service's answers must not be kept for good."""


def kept(kind: str, keys: Iterable[str]) -> dict[str, Position]:
    """Those that are known. Asking creates no store."""
    path = safekeeping.store_path(None)
    if not path.exists() and not _released_file(path).exists():
        return {}
    _prepare(path)
    pins = {}
    with database.transaction(path) as db:
        for key in keys:
            for (body,) in db.execute("SELECT body FROM pins WHERE kind = ? AND key = ?", (kind, key)):
                pins[key] = codec.decode(KeptPin, parts.unpack(body))
    return {key: pin.position for key, pin in pins.items() if not pin.until or pin.until >= dt.date.today()}


def keep(kind: str, pins: Mapping[str, KeptPin]) -> None:
    _prepare(path := safekeeping.store_path(None))
    with database.transaction(path, writing=True) as db:
        db.executemany("INSERT OR REPLACE INTO pins VALUES (?, ?, ?)", _rows(kind, pins))


def forget_found() -> None:
    if (path := safekeeping.store_path(None)).exists():
        _prepare(path)
        with database.transaction(path, writing=True) as db:
            db.execute("DELETE FROM pins WHERE kind = ?", (FOUND,))


def take_over_released(path: Path) -> None:
    """The first release kept corrections in a file of their own.

    That file stays, so that restoring a backup of that release, which holds no pins, takes them over again.
    """
    if not (file := _released_file(path)).exists():
        return
    with database.transaction(path) as db:
        if _is_taken_over(db):
            return
    pins = _released_pins(file)
    with database.transaction(path, writing=True) as db:
        db.executemany("INSERT OR IGNORE INTO pins VALUES (?, ?, ?)", _rows(CORRECTED, pins))
        db.execute("INSERT OR IGNORE INTO records VALUES (?, ?)", (_TAKEN_OVER, parts.pack(b"true")))


def _prepare(path: Path) -> None:
    """Without the start-up's check of the whole file, unless there is something to create or migrate."""
    if is_current := path.exists():
        with database.connection(path) as db:
            is_current = schema.version_of(db) == schema.current_version()
    if not is_current:
        safekeeping.prepare(path)
    take_over_released(path)


def _rows(kind: str, pins: Mapping[str, KeptPin]) -> list[tuple[str, str, bytes]]:
    return [(kind, key, parts.pack(codec.encode(pin))) for key, pin in pins.items()]


def _is_taken_over(db: sqlite3.Connection) -> bool:
    return db.execute("SELECT 1 FROM records WHERE name = ?", (_TAKEN_OVER,)).fetchone() is not None


def _released_file(path: Path) -> Path:
    return path.parent / "roads" / "corrections.json"


def _released_pins(file: Path) -> dict[str, KeptPin]:
    try:
        stored = json.loads(file.read_text(encoding="utf-8"))
        return {key: KeptPin(Position(*map(float, position))) for key, position in stored.items()}
    except OSError as error:
        raise StoreError(Fact("pin.unreadable", file=str(file), cause=error.strerror)) from error
    except (ValueError, TypeError, AttributeError):
        with suppress(OSError):  # Where that release put it too, for whoever can mend it.
            file.replace(file.with_suffix(".damaged.json"))
        return {}
