"""Big values, kept once under the digest of their content for as long as a record uses them."""

import hashlib
import io
import sqlite3
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from dispatch_app.model.day import Day
from dispatch_app.model.fetched import Scenery
from dispatch_app.store import codec
from dispatch_app.store.errors import Damaged
from dispatch_app.wording import Fact

_REMEMBERED = 24


def digest(body: bytes) -> str:
    return hashlib.sha256(body).hexdigest()


def storable(text: str) -> str:
    """Returns a text for a column. A cell or a file's name can hold half a surrogate pair; SQLite cannot."""
    return text.encode(errors="backslashreplace").decode()


def pack(body: bytes) -> bytes:
    return zlib.compress(body, 1)


def unpack(packed: bytes) -> bytes:
    try:
        return zlib.decompress(packed)
    except (zlib.error, TypeError) as error:
        raise Damaged(Fact("store.bad_checksum")) from error


@dataclass(frozen=True)
class Part:
    digest: str
    content: Callable[[], bytes]
    inner: tuple["Part", ...] = ()


class Splitter:
    """Takes the parts out of records. An edit leaves most as they were, so it remembers the latest."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[object, Part]] = {}

    def stand_ins(self, found: list[Part]) -> codec.StandIns:
        """For `codec.encode`; the parts are added to `found`."""

        def take(value: Day | np.ndarray) -> str:
            part = self._part(value)
            found.extend((part, *part.inner))
            return part.digest

        return {Day: take, np.ndarray: take}

    def _part(self, value: Day | np.ndarray) -> Part:
        # The value is held beside its part, so that its id cannot pass to another object.
        known = self._known.pop(id(value), None) or (value, self._split(value))
        self._known[id(value)] = known
        for stale in list(self._known)[:-_REMEMBERED]:
            self._known.pop(stale, None)
        return known[1]

    def _split(self, value: Day | np.ndarray) -> Part:
        if isinstance(value, np.ndarray):
            return Part(digest(_npy(value)), partial(_npy, value))
        inner: list[Part] = []
        # Scenery is large, no figure depends on it, and it is fetched again when the day is shown.
        body = codec.encode(
            replace(value, scenery=Scenery()), {np.ndarray: self.stand_ins(inner)[np.ndarray]}
        )
        return Part(digest(body), lambda: body, tuple(inner))


def _npy(values: np.ndarray) -> bytes:
    file = io.BytesIO()
    np.save(file, np.ascontiguousarray(values), allow_pickle=False)
    return file.getvalue()


def keep(db: sqlite3.Connection, owner: str, parts: Iterable[Part]) -> None:
    """Make these the parts that `owner` uses, and drop those that nothing uses any more."""
    wanted = {part.digest: part for part in parts}
    held = {name for (name,) in db.execute("SELECT digest FROM uses WHERE owner = ?", (owner,))}
    for name in wanted.keys() - held:
        if not db.execute("SELECT 1 FROM parts WHERE digest = ?", (name,)).fetchone():
            db.execute("INSERT INTO parts VALUES (?, ?)", (name, pack(wanted[name].content())))
        db.execute("INSERT INTO uses VALUES (?, ?)", (owner, name))
    for name in held - wanted.keys():
        db.execute("DELETE FROM uses WHERE owner = ? AND digest = ?", (owner, name))
        if not db.execute("SELECT 1 FROM uses WHERE digest = ?", (name,)).fetchone():
            db.execute("DELETE FROM parts WHERE digest = ?", (name,))


def stand_ins(db: sqlite3.Connection) -> dict[type, Callable[[Any], Any]]:
    """For `codec.decode`."""
    arrays: codec.StandIns = {
        np.ndarray: lambda name: np.load(io.BytesIO(content(db, name)), allow_pickle=False)
    }
    return {**arrays, Day: lambda name: codec.decode(Day, content(db, name), arrays)}


def content(db: sqlite3.Connection, name: str) -> bytes:
    row = db.execute("SELECT body FROM parts WHERE digest = ?", (name,)).fetchone()
    if row is None:
        raise Damaged(Fact("store.missing_part"))
    return unpack(row[0])
