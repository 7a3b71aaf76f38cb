"""What a day is read from, and what comes of it."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from dispatch_app.model import Day
from dispatch_app.wording import text, tr


@dataclass(frozen=True)
class Sources:
    paths: tuple[Path, ...] = ()
    pasted: str = ""

    @property
    def names(self) -> str:
        return text.listing(
            [*([tr("Pasted rows")] if self.pasted else []), *(path.name for path in self.paths)]
        )


class Imported(NamedTuple):
    day: Day
    source: Path | None
    """The file that holds the orders; None if they were pasted."""
    read_at: int | None
    """When that file had last been saved, in nanoseconds."""
    other_sources: tuple[Path, ...]
    reviewed: bool = False
    """It came through the dialog."""
    unnumbered: frozenset[str] = frozenset()
    """The ids that the reader made of row numbers, and that mean nothing on another day."""
    digest: str = ""
    """The same for files whose orders read the same, whatever their names. Typed orders have none."""
    layout: str = ""
    """The fingerprint of the orders' headers."""


def saved_at(path: Path) -> int | None:
    with suppress(OSError):
        return path.stat().st_mtime_ns
    return None
