"""An order in the order book, and all that has happened to it."""

import datetime as dt
import re
import unicodedata
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from dispatch_app.model.order import Order
from dispatch_app.wording.folding import folded

_DATE_OF_A_PART = re.compile(r" \(\d{4}-\d\d-\d\d\)$")
_LEADING_ZEROS = re.compile(r"^(\D*)0+(?=\d)")


class OrderStatus(StrEnum):
    OPEN = "open"
    ON_HOLD = "on hold"
    DELIVERED = "delivered"
    CANCELLED = "cancelled"


class EventKind(StrEnum):
    ADDED = "added"
    CHANGED = "changed"
    HELD = "held"
    REOPENED = "reopened"
    CANCELLED = "cancelled"
    COLLECTED = "collected"
    REPORTED_DELIVERED = "reported delivered"
    """A file says that it has been delivered. The three below come from closing a day."""
    DELIVERED = "delivered"
    PARTLY_DELIVERED = "partly delivered"
    FAILED = "failed"


OF_A_CLOSING = (EventKind.DELIVERED, EventKind.PARTLY_DELIVERED, EventKind.FAILED)
_STATUS_AFTER = {
    EventKind.HELD: OrderStatus.ON_HOLD,
    EventKind.CANCELLED: OrderStatus.CANCELLED,
    EventKind.COLLECTED: OrderStatus.DELIVERED,
    EventKind.REPORTED_DELIVERED: OrderStatus.DELIVERED,
    EventKind.DELIVERED: OrderStatus.DELIVERED,
}


class Event(NamedTuple):
    kind: EventKind
    date: dt.date
    note: str = ""
    """The planner's reason for a failure, or the name of the file that brought the news."""


@dataclass(frozen=True, kw_only=True)
class BookedOrder:
    """The book's one row for an order, or for a part of one that has a date of its own."""

    key: str
    """Identifies the row for good. Order numbers may be missing, corrected or used again."""
    number: str = ""
    """What files know it by, as `number_key` spells it. It is empty if its file has no order numbers."""
    order: Order
    """What is still to be delivered, with the planner's edits."""
    listed: Order | None = None
    """The order as a file last had it, which tells the file's changes from the planner's. A typed order
    has none."""
    layout: str = ""
    digest: str = ""
    """The fingerprints of that file's headers and of its orders."""
    first_day: dt.date
    """The date for which it was taken or typed. An order that states no dates is due then."""
    events: tuple[Event, ...] = ()

    @property
    def status(self) -> OrderStatus:
        return _STATUS_AFTER.get(self.events[-1].kind, OrderStatus.OPEN)

    @property
    def is_settled(self) -> bool:
        """Whether it is delivered or cancelled, which only the planner can change."""
        return self.status in (OrderStatus.DELIVERED, OrderStatus.CANCELLED)

    @property
    def search_words(self) -> str:
        """What the planner can find it by, without letter case and accents."""
        return folded(f"{self.order.id} {self.order.customer} {self.order.name}")

    def after(self, kind: EventKind, date: dt.date, note: str = "") -> "BookedOrder":
        """Returns the row with one more event."""
        return replace(self, events=(*self.events, Event(kind, date, note)))


def whole_id(order_id: str) -> str:
    """Returns an order's number without the date that the reader adds to its later parts."""
    return _DATE_OF_A_PART.sub("", order_id)


def number_key(order_id: str) -> str:
    """Returns what order numbers share that differ only by letter case, spaces and leading zeros."""
    bare = "".join(unicodedata.normalize("NFC", whole_id(order_id)).casefold().split())
    return _LEADING_ZEROS.sub(r"\1", bare)
