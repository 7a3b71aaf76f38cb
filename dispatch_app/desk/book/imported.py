"""What has been read from files, as the order book takes it."""

from pathlib import Path
from typing import NamedTuple

from dispatch_app.model import Day


class Imported(NamedTuple):
    day: Day
    source: Path | None
    """The file that holds the orders; None if they were pasted."""
    read_at: int | None
    """When that file had last been saved, in nanoseconds."""
    other_sources: tuple[Path, ...]
    unnumbered: frozenset[str] = frozenset()
    """The ids that the reader made of row numbers, and that mean nothing on another day."""
    digest: str = ""
    """The same for files whose orders read the same, whatever their names. Typed orders have none."""
    layout: str = ""
    """The fingerprint of the orders' headers."""
