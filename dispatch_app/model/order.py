"""Orders, their goods, and whom they go to. Times are minutes from the day's midnight."""

import datetime as dt
import re
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, Self

from dispatch_app.model import hours
from dispatch_app.model.hours import ALL_DAY, DayPlanned, OpeningHours, Window
from dispatch_app.model.load import NO_LOAD, Load
from dispatch_app.model.position import Position
from dispatch_app.model.settings import Settings
from dispatch_app.wording import Fact, Text

_BEFORE_PIECE = "\x1f"
_BARE_CODE = re.compile(r"\S*\d\S*|\w")


class Delivery(StrEnum):
    ANY = "any"
    OWN = "own"
    CARRIER = "carrier"


class Priority(StrEnum):
    NORMAL = "normal"
    HIGH = "high"


@dataclass(frozen=True, kw_only=True)
class Item:
    """One line of an order, for the loading list. Its weight is already in the order's load."""

    name: str
    quantity: float | None = None
    unit: str = ""
    kg: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Product:
    """What one unit of an item amounts to. It fills in what the lines of an order leave empty."""

    item: str
    """The code or the name by which the lines of an order know it."""
    kg: float | None = None
    m3: float | None = None
    units_per_pallet: float | None = None
    adr_points: float | None = None
    needs: frozenset[str] = frozenset()


@dataclass(frozen=True, kw_only=True)
class Destination:
    """Whom goods go to, where, and on what terms. Orders and stored customers have this in common."""

    customer: str
    name: str = ""
    address: str = ""
    postcode: str = ""
    country: str = ""
    """Two capitals of ISO 3166, where they are stated."""
    position: Position | None = None
    place_label: str = ""
    """Its label in the matrices, where the customer has several places and this is not the first."""
    phone: str = ""
    notes: str = ""
    windows: tuple[Window, ...] = ()
    """Those that are stated. Planning goes by an order's `open_windows`."""
    opening_hours: OpeningHours = ()
    closed: Window | None = None
    """A gap in every day, such as lunch."""
    days: frozenset[int] = frozenset()
    """The weekdays on which the customer takes deliveries, with 0 for Monday; empty for all."""
    days_to_spare: int = 0
    """How many working days an order with no dates may wait. On a day's order it says that `not_after` was
    counted from the day on which the order was read, so an order that is known must be `read_again`."""
    service_min: float = 0.0
    delivery: Delivery = Delivery.ANY
    carrier: str = ""
    """The one carrier that may have the goods, with `delivery` CARRIER."""
    pinned_to: str | None = None
    needs: frozenset[str] = frozenset()
    priority: Priority = Priority.NORMAL

    @classmethod
    def of(cls, other: "Destination", **more: Any) -> Self:
        """Returns an order for a stored customer, or the customer of an order, with these further fields."""
        return cls(**{name: getattr(other, name) for name in Destination.__dataclass_fields__} | more)

    @property
    def place(self) -> str:
        """Its label in the matrices. Only orders for one place may share a stop."""
        return self.place_label or self.customer

    @property
    def label(self) -> Text:
        """What the planner calls this customer, inside a sentence."""
        return self.name or called(self.customer)

    @property
    def heading(self) -> Text:
        """The same, where it stands alone."""
        return self.name or called(self.customer, alone=True)


@dataclass(frozen=True, kw_only=True)
class Order(Destination):
    id: str
    load: Load = NO_LOAD
    items: tuple[Item, ...] = ()
    cash_on_delivery: float = 0.0
    cash_currency: str = ""
    """The code of the currency in which the cash is collected, where it is not the day's own."""
    not_before: dt.date | None = None
    not_after: dt.date | None = None
    """The first and the last day on which it may go. A Delivery date is both."""
    chosen_day: dt.date | None = None
    """Where the planner has chosen its day by hand."""
    collect: Load = NO_LOAD
    """What the vehicle takes back from there."""
    adr_points: float = 0.0
    may_split_into: int = 1
    parcels: float = 0.0
    """How many parcels it is packed in. An order that states none is one."""
    loading_metres: float = 0.0
    value: float = 0.0
    """What its goods sell for, in the day's currency."""
    piece: int = 0
    """Only in a plan: which piece of a split order this is, from 1. Its amounts are that piece's."""
    ready_at: float = 0.0
    """The trip that carries it leaves no earlier."""
    windows_dated: bool = False
    """Its windows were given with their dates, so they hold neither the night before nor the next morning."""
    service_assumed: bool = field(default=False, compare=False)
    """Nobody stated a service time, so it has the usual one."""
    handling: Load = NO_LOAD
    """The minutes that each kg, m3 and pallet add to `service_min`, for an order that states no time."""
    first_read: dt.date | None = field(default=None, compare=False)
    """The day for which it was first read. The longest wait counts from then, if it has no first day."""
    day_planned: DayPlanned = field(default=DayPlanned(), compare=False, repr=False)
    """The Day sets this, for the orders whose hours depend on it."""

    def with_usual_service(self, settings: Settings) -> "Order":
        """Returns the order with the service time of one that states none."""
        minutes = settings.usual_service_min
        return replace(self, service_min=minutes, handling=settings.handling, service_assumed=True)

    @cached_property
    def open_windows(self) -> tuple[Window, ...]:
        """When it is welcome on the day planned, or else on its next open day; empty when that is all day."""
        days = (self.windows_on((self.day_planned.weekday + ahead) % 7) for ahead in range(7))
        found = next(filter(None, days), self.windows)
        return () if found == ALL_DAY else found

    def windows_on(self, weekday: int) -> tuple[Window, ...]:
        """Its windows within the opening hours of that weekday, less the gap; empty if nothing is left."""
        found, day = self.windows or ALL_DAY, self.day_planned
        if not self.windows_dated and len(more := hours.around_midnight(found, found, found, day)) > len(
            found
        ):
            found = hours.joined(more)
        if week := self.opening_hours:
            days = (week[(weekday + step) % 7] for step in (-1, 0, 1))
            opening = hours.joined(hours.around_midnight(next(days), next(days), next(days), day))
            both = hours.shared(found, opening)
            # A window that ends as the doors open leaves no time, unless it is an appointment.
            found = tuple(window for window in both if window.opens < window.closes or window in found)
        return hours.without(found, self.closed) if self.closed else found

    @cached_property
    def open_days(self) -> frozenset[int]:
        """The weekdays that both `days` and the opening hours allow; empty for all."""
        if not self.opening_hours:
            return self.days
        return frozenset(filter(self.windows_on, self.days or range(7))) or self.days

    @property
    def is_never_open(self) -> bool:
        """Whether its windows, opening hours, gap and weekdays leave no time on any day."""
        if not (self.opening_hours or self.closed):
            return False
        at_any_hour = replace(self, day_planned=DayPlanned(earliest_start=0.0))
        return not any(map(at_any_hour.windows_on, self.days or range(7)))

    @property
    def handling_min(self) -> float:
        """What its load, and what is collected, add to `service_min`."""
        amounts = zip(self.handling, self.load, self.collect, strict=True)
        return sum(minutes * (delivered + collected) for minutes, delivered, collected in amounts if minutes)

    def read_again(self, earlier: "Order") -> "Order":
        """Days to spare and to wait count from the first reading, or they would move on every morning."""
        if self.customer != earlier.customer:
            return self
        order = replace(self, first_read=earlier.first_read or self.first_read)
        if not (self.days_to_spare and earlier.days_to_spare):
            return order
        return replace(order, not_after=earlier.not_after, days_to_spare=earlier.days_to_spare)

    @property
    def key(self) -> str:
        """Tells the pieces of a split order apart. That of a whole order is its id."""
        return f"{self.id}{_BEFORE_PIECE}{self.piece}" if self.piece else self.id

    def later_date(self, date: dt.date) -> dt.date | None:
        """Returns the day chosen for it, or else its first, if that is after this one."""
        first = self.chosen_day or self.not_before
        return first if first and first > date else None


def order_id_of(key: str) -> str:
    """The id in an order's key, which may be that of a piece."""
    order_id, mark, piece = key.rpartition(_BEFORE_PIECE)
    return order_id if mark and piece.isdigit() else key


def called(customer: str, *, alone: bool = False) -> Text:
    """A bare number or code gets the word "customer", and a name does not."""
    if _BARE_CODE.fullmatch(customer):
        return Fact("name.customer_code_heading" if alone else "name.customer_code", code=customer)
    return customer


class Absence(StrEnum):
    CANCELLED = "cancelled"
    DELIVERED = "delivered"
    COLLECTED = "collected"
    """The customer fetches it."""
    ON_HOLD = "on hold"
    """It does not go today, and a later file may release it."""


@dataclass(frozen=True)
class LeftOut:
    """A row of the file that is no order to plan."""

    order_id: str
    customer: str
    """The customer's name, or else its id."""
    why: Absence
    customer_id: str = field(default="", compare=False)
    date: dt.date | None = field(default=None, compare=False)
    """Its delivery date, which tells the parts of an order apart."""
