"""What a saved day knows of the order book. The names of these fields are the stored format."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from dispatch_app.model import Order


class Fate(StrEnum):
    OPEN = "open"
    OUT = "out"
    """On the plan of a day that is not closed. It counts as delivered until the planner says otherwise."""
    DELIVERED = "delivered"
    CANCELLED = "cancelled"
    """By its row in a file."""
    ON_HOLD = "on hold"
    """Its row in a file holds it back. It stays so until a file lists it as an order to deliver."""
    REMOVED = "removed"
    """By the planner."""
    RELISTED = "relisted"
    """A day's file still lists it, though another day has dealt with it."""


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One order through all its days, as the day that has the last word on it leaves it."""

    key: str
    fate: Fate
    date: dt.date
    """Of that day."""
    since: dt.date
    """Of the first day that had it."""
    customer: str
    number: str = ""
    """Its id in the firm's files, where that can be trusted to mean this order and no other."""
    likeness: str = ""
    """A digest of what its row asks for. Empty for a piece of a split order, which has no row."""
    order: Order | None = None
    """What is to be delivered; None for an order that has been dealt with."""
    listed: Order | None = None
    """Its row when a file last had it, to tell the file's changes from the planner's."""
    day_id: int = 0
    is_closed: bool = False
    """Its day is."""
    is_relisted: bool = False
    never_planned: bool = False
    """It came in a file that was opened, and no more."""

    @property
    def piece_of(self) -> str | None:
        """The key of the whole order."""
        return None if self.likeness else self.key.rpartition("/")[0]


@dataclass(frozen=True, kw_only=True)
class Taken:
    """An entry from another day, as it was when this day took it up."""

    entry: Entry
    order_id: str = ""
    """What it is called among the day's orders; empty if it is not planned here."""
    row: Order | None = None
    """As the day's own file lists it."""
    fate: Fate | None = None
    """Where it is not planned here."""


@dataclass(frozen=True, kw_only=True)
class Booking:
    """A day's part in the order book."""

    book: str = ""
    """Empty for the firm's own. The sample week has another."""
    token: str
    """Begins the key of each order that comes into the book with this day."""
    date: dt.date
    """When it was opened, which stands for the day planned where the day states none."""
    listed: frozenset[str] = frozenset()
    """The ids of the orders in its files."""
    numbered: frozenset[str] = frozenset()
    """Those of them that are the firm's own lasting numbers."""
    taken: tuple[Taken, ...] = ()
    answers: Mapping[str, bool] = field(default_factory=dict)
    """To the doubts about its rows, so that a reload does not ask again."""
