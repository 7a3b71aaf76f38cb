"""Finds the defaults that keep a consignment off the vehicles, by planning it in without them."""

import math
from dataclasses import replace
from typing import Any

from dispatch_app.model import Consignment, Fact, Order, Settings, Vehicle
from dispatch_app.model.defaults import AS_MANY_AS_FIT, EU_HOURS
from dispatch_app.planning.search.insertion import Solution
from dispatch_app.planning.search.problem_data import ProblemData

_NO_HOURS = {name: math.inf for name in EU_HOURS if name != "break_min"}
_LIFTED: dict[str, dict[str, float]] = {
    "reload": {"reload_min": 0.0},
    "service": {},
    "hours": _NO_HOURS,
    "one_trip": {"max_trips": AS_MANY_AS_FIT},
    "adr_points": {"max_adr_points": math.inf},
}
"""For each default, a vehicle's values without it. Where several would do, the last is named."""


class Defaults:
    """Tells which defaults are in the way of the stops that a solution leaves out."""

    def __init__(self, solution: Solution) -> None:
        self._solution, self._data = solution, solution.data
        self._lifted: dict[frozenset[str], Solution] = {}

    def in_the_way(self, stop: int) -> tuple[Fact, ...]:
        """Returns a sentence for each of the fewest defaults without which the stop would have a place."""
        needed = self._data.remember(_in_force)
        if not needed or not self._has_place(stop, needed):
            return ()
        for name in _LIFTED:
            if name in needed and (fewer := needed - {name}) and self._has_place(stop, fewer):
                needed = fewer
        return tuple(Fact(f"default.{name}") for name in reversed(_LIFTED) if name in needed)

    def _has_place(self, stop: int, lifted: frozenset[str]) -> bool:
        if lifted not in self._lifted:
            locked = [self._data.day.vehicles[number].name for number in self._solution.locked]
            data = self._data.remember(_without, lifted)
            self._lifted[lifted] = Solution(data, self._solution.routes, locked)
        return any(self._lifted[lifted].insertions(stop))


def _in_force(data: ProblemData) -> frozenset[str]:
    vehicles, orders = data.day.vehicles, [order for each in data.consignments for order in each.orders]
    found = {name for name in _LIFTED if any(_changes(vehicle, name) for vehicle in vehicles)}
    if not any(order.adr_points for order in orders):
        found.discard("adr_points")
    return frozenset(found | ({"service"} if any(map(_has_default_service, orders)) else set()))


def _changes(vehicle: Vehicle, default: str) -> dict[str, Any]:
    unstated = vehicle.unstated
    return {
        name: value
        for name, value in _LIFTED[default].items()
        if name in unstated and getattr(vehicle, name) != value
    }


def _has_default_service(order: Order) -> bool:
    return order.service_assumed and order.service_min == Settings.usual_service_min


def _without(data: ProblemData, lifted: frozenset[str]) -> ProblemData:
    vehicles = tuple(_vehicle_without(vehicle, lifted) for vehicle in data.day.vehicles)
    consignments = map(_without_service, data.consignments) if "service" in lifted else data.consignments
    return ProblemData(replace(data.day, vehicles=vehicles), data.objective, tuple(consignments))


def _vehicle_without(vehicle: Vehicle, lifted: frozenset[str]) -> Vehicle:
    changes = {name: value for default in lifted for name, value in _changes(vehicle, default).items()}
    return replace(vehicle, **changes)


def _without_service(consignment: Consignment) -> Consignment:
    orders = (replace(o, service_min=0.0) if _has_default_service(o) else o for o in consignment.orders)
    return Consignment(tuple(orders))
