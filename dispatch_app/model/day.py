"""Everything a plan is made from. Times are minutes from the day's midnight."""

import datetime as dt
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from dispatch_app.model.objective import Objective
from dispatch_app.model.tariff import Tariff
from dispatch_app.wording import Fact, Text

MATRIX_SHEETS = ("Shortest km", "Shortest min", "Fastest km", "Fastest min")
ESTIMATE_NOTE = Fact("day.estimated")
ESTIMATED_MINUTES_NOTE = Fact("day.estimated_minutes")
LAST_STOP = "last stop"
"""As a vehicle's `end_at`: its day ends where its last service does."""
MONDAY_TO_FRIDAY = frozenset(range(5))
_BEFORE_PIECE = "\x1f"
_BARE_CODE = re.compile(r"\S*\d\S*|\w")


class Position(NamedTuple):
    latitude: float
    longitude: float


class Load(NamedTuple):
    kg: float = 0.0
    m3: float = 0.0
    pallets: float = 0.0

    @staticmethod
    def total(loads: "Iterable[Load]") -> "Load":
        return Load(*(math.fsum(amounts) for amounts in zip(*loads, strict=True)))

    def fits(self, capacity: "Load") -> bool:
        return all(amount <= limit + 1e-7 for amount, limit in zip(self, capacity, strict=True))

    def share_of(self, capacity: "Load") -> float | None:
        """How full the tightest capacity is, from 0 to 1; None when nothing is limited."""
        pairs = zip(self, capacity, strict=True)
        return max((amount / limit for amount, limit in pairs if 0 < limit < math.inf), default=None)


NO_LOAD = Load()
NO_LIMIT = Load(math.inf, math.inf, math.inf)


class Window(NamedTuple):
    """An open end is infinite. One that ends on the next day has `closes` past 1440."""

    opens: float = -math.inf
    closes: float = math.inf


class Delivery(StrEnum):
    ANY = "any"
    OWN = "own"
    CARRIER = "carrier"


class Priority(StrEnum):
    NORMAL = "normal"
    HIGH = "high"


class WindowRule(StrEnum):
    START = "start"
    FINISH = "finish"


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
    piece: int = 0
    """Only in a plan: which piece of a split order this is, from 1. Its amounts are that piece's."""

    def read_again(self, earlier: "Order") -> "Order":
        """Days to spare count from the first reading, or the last day would move on every morning."""
        if not (self.days_to_spare and earlier.days_to_spare and self.customer == earlier.customer):
            return self
        return replace(self, not_after=earlier.not_after, days_to_spare=earlier.days_to_spare)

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


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    name: str
    driver: str = ""
    capacity: Load = NO_LIMIT
    cost_per_km: float = 1.0
    cost_per_hour: float = 0.0
    fixed_cost: float = 0.0
    start: float = 420.0
    end: float = math.inf
    max_trips: int = 1
    reload_min: float = 0.0
    break_after_min: float = math.inf
    break_min: float = 0.0
    features: frozenset[str] = frozenset()
    rate_assumed: bool = False
    """Nobody stated a cost per km. The plan then counts km, and its cost is no money."""
    break_after_work_min: float = math.inf
    max_driving_min: float = math.inf
    max_working_min: float = math.inf
    max_adr_points: float = math.inf
    start_at: str = ""
    end_at: str = ""
    """Matrix labels, or empty for the depot. `end_at` may be LAST_STOP."""
    days: frozenset[int] = frozenset()
    """The weekdays on which it works, with 0 for Monday; empty for every working day."""
    max_km: float = math.inf
    """How far it may drive in the whole day."""
    unlimited: frozenset[str] = field(default=frozenset(), compare=False)
    """The fields of Load for which `none` was stated, so that the infinite capacity is no oversight."""


@dataclass(frozen=True, kw_only=True)
class Place:
    """A driver's home or a branch. Its name is its label in the matrices."""

    name: str
    address: str = ""
    postcode: str = ""
    position: Position | None = None


@dataclass(frozen=True, kw_only=True)
class Settings:
    depot: str
    date: dt.date | None = None
    depot_address: str = ""
    depot_position: Position | None = None
    currency: str = ""
    objective: Objective | None = None
    window_rule: WindowRule = WindowRule.START
    flexible_share: float = 0.0
    early_cost_per_min: float = 0.0
    late_cost_per_min: float = 0.0
    wait_out_traffic: bool = False
    usual_service_min: float = 0.0
    """The reader gives it to the orders that state none."""
    working_days: frozenset[int] = MONDAY_TO_FRIDAY
    public_holidays: str = ""
    """Whose holidays the firm keeps, as a code of ISO 3166 such as `CZ` or `DE-BY`; empty for none."""
    closed_days: frozenset[dt.date] = frozenset()
    """The further dates on which the firm does not deliver."""
    exchange_rates: tuple[tuple[str, float], ...] = ()
    """Each foreign currency's code, with what one unit of it is worth in `currency`, in the codes' order."""


class TrafficPeriod(NamedTuple):
    """From `begins` on, vehicles drive at this share of the matrix speed; before the first, at 1."""

    begins: float
    speed_share: float


@dataclass(frozen=True, eq=False)
class Matrix:
    """Km or minutes from row to column. NaN stands for a leg with no road."""

    labels: tuple[str, ...]
    values: np.ndarray

    @cached_property
    def _index(self) -> dict[str, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def __contains__(self, label: str) -> bool:
        return label in self._index

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Matrix)
            and self.labels == other.labels
            and np.array_equal(self.values, other.values, equal_nan=True)
        )

    def leg(self, origin: str, target: str) -> float | None:
        row, column = self._index.get(origin), self._index.get(target)
        if row is None or column is None:
            return None
        value = 0.0 if row == column else float(self.values.item(row, column))
        return None if math.isnan(value) else value

    def between(self, labels: Sequence[str]) -> np.ndarray:
        """The legs among these places, in this order. An unknown label has no roads."""
        rows = np.array([self._index.get(label, -1) for label in labels], dtype=int)
        legs = self.values[np.ix_(rows, rows)].astype(float)
        legs[rows[:, None] == rows] = 0.0
        legs[rows < 0, :] = legs[:, rows < 0] = np.nan
        return legs


@dataclass(frozen=True, kw_only=True)
class Pin:
    """Where the route planner takes the depot, a customer or a driver's home to be."""

    label: str
    name: Text
    address: str = ""
    postcode: str = ""
    stated: Position | None = None
    """The coordinates that the day came with."""
    position: Position | None = None
    doubt: Text = ""
    """Why the planner should look at it, or empty."""
    on_road: bool = True
    country: str = ""

    @property
    def is_usable(self) -> bool:
        return self.position is not None and self.on_road


@dataclass(frozen=True, kw_only=True)
class Fetched:
    """What a route planner added to a day, so that it can be taken back when a pin or the service changes."""

    source: str
    own_matrices: Mapping[str, Matrix]
    own_estimated: frozenset[str] = frozenset()
    pins: tuple[Pin, ...] = ()
    warnings: tuple[Fact, ...] = ()
    credit: Text = ""
    """Whom to name beside the figures."""


class RoadShape(NamedTuple):
    roads: str
    origin: Position
    target: Position
    line: str
    """Like every line, an encoded polyline with six decimals."""


class Street(NamedTuple):
    kind: str
    """`motorway`, `main`, `middle`, `minor`, `service` or `river`."""
    name: str
    line: str


class PlaceName(NamedTuple):
    name: str
    position: Position
    large: bool


@dataclass(frozen=True, kw_only=True)
class Scenery:
    """What maps draw besides the stops. No figure depends on it, and it can be fetched again."""

    shapes: tuple[RoadShape, ...] = ()
    shapes_credit: Text = ""
    streets: tuple[Street, ...] = ()
    place_names: tuple[PlaceName, ...] = ()
    """Those most worth naming first. They and the streets come from OpenStreetMap."""
    logo: str = ""
    """The address of the chosen service's logo, where its terms want that on the screen."""


@dataclass(frozen=True, kw_only=True)
class Day:
    orders: tuple[Order, ...]
    vehicles: tuple[Vehicle, ...]
    settings: Settings
    matrices: Mapping[str, Matrix]
    """By sheet name, one of MATRIX_SHEETS."""
    tariff: Tariff = field(default_factory=Tariff)
    traffic: tuple[TrafficPeriod, ...] = ()
    """In order of time."""
    warnings: tuple[Fact, ...] = ()
    """What the planner should know about how the input was read."""
    estimated: frozenset[str] = frozenset()
    """The roads, `shortest` or `fastest`, whose matrices hold straight-line estimates."""
    fetched: Fetched | None = None
    scenery: Scenery = field(default_factory=Scenery, compare=False, repr=False)
    estimated_minutes: frozenset[str] = frozenset()
    """The roads whose km were given and whose minutes are estimated from them."""
    left_out: tuple[LeftOut, ...] = ()
    places: tuple[Place, ...] = ()

    @property
    def date(self) -> dt.date:
        """The day planned."""
        dates = {(order.not_before, order.not_after) for order in self.orders}
        first, last = dates.pop() if len(dates) == 1 else (None, None)
        return self.settings.date or (first if first == last else None) or dt.date.today()

    @property
    def is_priced(self) -> bool:
        """Whether a plan's cost is money, and may be shown as such."""
        return not any(vehicle.rate_assumed for vehicle in self.vehicles)

    @property
    def objectives(self) -> tuple[Objective, ...]:
        """The objectives that the matrices allow."""
        return tuple(o for o in Objective if o.km_sheet in self.matrices and o.min_sheet in self.matrices)

    @property
    def default_objective(self) -> Objective:
        return self.settings.objective or next(iter(self.objectives), Objective.SHORTEST_KM)

    def rests_on_estimate(self, objective: Objective | None = None) -> bool:
        """Whether a plan for this objective, or for any, must carry ESTIMATE_NOTE."""
        if objective is None:
            return bool(self.estimated)
        return objective.roads in self.estimated or (bool(self.tariff) and "shortest" in self.estimated)

    def zone_km(self, customer: str) -> float | None:
        """The distance from the depot that decides a customer's tariff zone."""
        matrix = self.matrices.get("Shortest km") or self.matrices.get("Fastest km")
        return matrix.leg(self.settings.depot, customer) if matrix else None
