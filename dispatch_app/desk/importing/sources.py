"""What a day is read from."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from dispatch_app.wording import text, tr


@dataclass(frozen=True)
class Sources:
    paths: tuple[Path, ...] = ()
    pasted: str = ""
    pasted_into: str = ""
    """The kind of table that the pasted rows hold, if the place where they were pasted says so."""

    @property
    def names(self) -> str:
        return text.listing(
            [*([tr("Pasted rows")] if self.pasted else []), *(path.name for path in self.paths)]
        )


def saved_at(path: Path) -> int | None:
    with suppress(OSError):
        return path.stat().st_mtime_ns
    return None
