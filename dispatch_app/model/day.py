"""Everything a plan is made from. Times are minutes from the day's midnight."""

import datetime as dt
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from dispatch_app.model import postcodes
from dispatch_app.model.fetched import Fetched, Scenery
from dispatch_app.model.hours import DAY_MIN, DayPlanned, Window
from dispatch_app.model.matrix import Matrix
from dispatch_app.model.objective import Objective
from dispatch_app.model.order import LeftOut, Order
from dispatch_app.model.settings import Settings
from dispatch_app.model.tariff import Tariff
from dispatch_app.model.vehicle import Place, Vehicle
from dispatch_app.wording import Fact

ESTIMATE_NOTE = Fact("day.estimated")
ESTIMATED_MINUTES_NOTE = Fact("day.estimated_minutes")


class TrafficPeriod(NamedTuple):
    """From `begins` on, vehicles drive at this share of the matrix speed; before the first, at 1."""

    begins: float
    speed_share: float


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
        if self.settings.date:
            return self.settings.date
        dates = {(order.not_before, order.not_after) for order in self.orders}
        first, last = dates.pop() if len(dates) == 1 else (None, None)
        return (first if first == last else None) or dt.date.today()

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
