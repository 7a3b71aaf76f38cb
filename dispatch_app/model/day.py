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

from dispatch_app.model import hours, postcodes
from dispatch_app.model.hours import ALL_DAY, DAY_MIN, DayPlanned, OpeningHours, Window
from dispatch_app.model.objective import Objective
from dispatch_app.model.tariff import Tariff
from dispatch_app.wording import Fact, Text

MATRIX_SHEETS = ("Shortest km", "Shortest min", "Fastest km", "Fastest min")
ESTIMATE_NOTE = Fact("day.estimated")
ESTIMATED_MINUTES_NOTE = Fact("day.estimated_minutes")
LAST_STOP = "last stop"
"""As a vehicle's `end_at`: its day ends where its last service does."""
MONDAY_TO_FRIDAY = frozenset(range(5))
_EVENING_MIN, _NIGHT_SHIFT_MIN = 18 * 60, 12 * 60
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


class Delivery(StrEnum):
    ANY = "any"
    OWN = "own"
    CARRIER = "carrier"


class Priority(StrEnum):
    NORMAL = "normal"
    HIGH = "high"


class DriversHours(StrEnum):
    """Which breaks and hours hold for a vehicle that states none."""

    EU = "EU"
    NONE = "none"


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

    def with_usual_service(self, settings: "Settings") -> "Order":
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


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """It holds the values in force. The reader puts in those of `model.defaults` for the empty cells."""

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
    colour_number: int | None = field(default=None, compare=False)
    """Which of the vehicles' colours it has. The first Day that holds it gives it one, which it keeps."""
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
    max_night_working_min: float = math.inf
    """The limit on the working day if any of it falls between 00:00 and 04:00, of this night or the next."""
    defaults: tuple[tuple[str, float], ...] = ()
    """Each attribute whose cell was empty, with the value that it was given."""

    def __post_init__(self) -> None:
        """A value that has been changed since is stated. A stated working day holds at night too."""
        changed = {name for name, value in self.defaults if getattr(self, name, value) != value}
        if changed:
            object.__setattr__(self, "defaults", tuple(d for d in self.defaults if d[0] not in changed))
        if "max_working_min" in changed:
            object.__setattr__(self, "max_night_working_min", math.inf)

    @property
    def unstated(self) -> frozenset[str]:
        """The attributes that hold a default, and so show as empty cells."""
        return frozenset(name for name, _ in self.defaults)

    @property
    def night_shift(self) -> Window | None:
        """Its shift, if that passes midnight. One that starts in the evening and has no end does."""
        has_no_end = self.end == math.inf and self.start >= _EVENING_MIN
        end = self.start + _NIGHT_SHIFT_MIN if has_no_end else self.end
        return Window(self.start, end) if DAY_MIN < end < math.inf else None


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
    usual_service_min: float = 10.0
    service_min_per_pallet: float = 0.0
    service_min_per_100_kg: float = 0.0
    """The reader gives these three to the orders that state no time."""
    drivers_hours: DriversHours = DriversHours.EU
    """The reader gives them to the vehicles that state none."""
    longest_wait_days: float = 5.0
    """How many working days after its first day an order may wait for a cheaper one."""
    working_days: frozenset[int] = MONDAY_TO_FRIDAY
    public_holidays: str = ""
    """Whose holidays the firm keeps, as a code of ISO 3166 such as `CZ` or `DE-BY`; empty for none."""
    closed_days: frozenset[dt.date] = frozenset()
    """The further dates on which the firm does not deliver."""
    exchange_rates: tuple[tuple[str, float], ...] = ()
    """Each foreign currency's code, with what one unit of it is worth in `currency`, in the codes' order."""

    @property
    def handling(self) -> Load:
        """The minutes that each kg, m3 and pallet add to the usual service time."""
        return Load(kg=self.service_min_per_100_kg / 100, pallets=self.service_min_per_pallet)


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

    def __post_init__(self) -> None:
        """Tells the orders which day this is, so that their hours follow any change of date or fleet."""
        object.__setattr__(self, "vehicles", _with_colours(self.vehicles))
        nights = [shift for vehicle in self.vehicles if (shift := vehicle.night_shift)]
        if nights or any(map(_depends_on_the_day, self.orders)):
            planned = DayPlanned(
                self.date.weekday(),
                min((vehicle.start for vehicle in self.vehicles), default=math.inf),
                Window(*map(max, zip(*nights, strict=True))) if nights else None,
            )
            orders = (o if o.day_planned == planned else replace(o, day_planned=planned) for o in self.orders)
            object.__setattr__(self, "orders", tuple(orders))

    @property
    def date(self) -> dt.date:
        """The day planned."""
        dates = {(order.not_before, order.not_after) for order in self.orders}
        first, last = dates.pop() if len(dates) == 1 else (None, None)
        return self.settings.date or (first if first == last else None) or dt.date.today()

    @cached_property
    def country(self) -> str | None:
        """The depot's country. Unless the settings show it, it is the one to which all the orders go.

        It is empty if no order names a country, and None if they leave it open.
        """
        found = postcodes.find(self.settings.depot_address)
        stated = (found and found.country) or self.settings.public_holidays[:2]
        named = {order.country for order in self.orders} or {""}
        return stated or (named.pop() if len(named) == 1 else None)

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


def _with_colours(vehicles: tuple[Vehicle, ...]) -> tuple[Vehicle, ...]:
    """Gives the first free colour to each vehicle that has none, or the same as a vehicle before it."""
    numbers = [vehicle.colour_number for vehicle in vehicles]
    free = (number for number in range(len(vehicles)) if number not in numbers)
    return tuple(
        replace(vehicle, colour_number=next(free))
        if vehicle.colour_number in (None, *numbers[:n])
        else vehicle
        for n, vehicle in enumerate(vehicles)
    )


def _depends_on_the_day(order: Order) -> bool:
    is_overnight = any(DAY_MIN < window.closes < math.inf for window in order.windows)
    return bool(is_overnight or order.opening_hours or order.day_planned.night_shift)
