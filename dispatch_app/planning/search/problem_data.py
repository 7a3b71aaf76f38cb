"""A day's consignments, numbered as stops and laid out for the kernels."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import groupby
from typing import Any, TypeVar

import numpy as np

from dispatch_app.model import Break, Consignment, Day, Objective, Vehicle
from dispatch_app.planning.effort import Progress
from dispatch_app.planning.kernels.labels import LABELS_PER_STOP
from dispatch_app.planning.kernels.legs import TimingGoal
from dispatch_app.planning.kernels.pricing import new_pricer, price_route
from dispatch_app.planning.kernels.timing import time_route
from dispatch_app.planning.rules.offers import must_go_by_carrier
from dispatch_app.planning.rules.schedule import Times, TripTimes
from dispatch_app.planning.search.tabulation import Tabulation
from dispatch_app.wording import Fact

Route = tuple[int, ...]
"""One vehicle's stops in order, with RELOAD between its trips; empty for an idle vehicle."""
RELOAD = 0

Answer = TypeVar("Answer")


def trips_of(route: Route) -> list[Route]:
    return [tuple(stops) for is_stop, stops in groupby(route, key=bool) if is_stop]


def route_of(trips: Sequence[Route]) -> Route:
    return tuple(stop for trip in trips if trip for stop in (RELOAD, *trip))[1:]


def without(route: Route, *stops: int) -> Route:
    rest = tuple(stop for stop in route if stop not in stops)
    return route_of(trips_of(rest)) if RELOAD in rest else rest


class ProblemData:
    """Stop `n` is `consignments[n - 1]`. Not for sharing between threads: it has one workspace."""

    def __init__(self, day: Day, objective: Objective, consignments: Sequence[Consignment]) -> None:
        self.day, self.objective, self.consignments = day, objective, tuple(consignments)
        self.stops = range(1, len(consignments) + 1)
        tabulation = Tabulation(day, objective, self.consignments)
        self.offers, self.slots = tabulation.offers, tabulation.slots
        self.tables, self.unplanned_cost = tabulation.tables, tabulation.unplanned_cost
        self.high_weight = tabulation.high_weight
        self._order_weight = tabulation.order_weight
        self.pricer = new_pricer(self.tables, LABELS_PER_STOP)
        self._terminals = self.tables.vehicles[["start_node", "reload_node", "end_node"]].tolist()
        self.workspace = self.pricer.workspace
        self._remembered: dict[Hashable, Any] = {}

    def remember(self, question: Callable[..., Answer], *facts: Hashable) -> Answer:
        """`question(self, *facts)`, worked out once: after an edit most answers still hold."""
        if (question, facts) not in self._remembered:
            self._remembered[question, facts] = question(self, *facts)
        answer: Answer = self._remembered[question, facts]
        return answer

    def consignment(self, stop: int) -> Consignment:
        return self.consignments[stop - 1]

    def trips(self, route: Route) -> list[list[Consignment]]:
        return [[self.consignment(stop) for stop in trip] for trip in trips_of(route)]

    def may_ship(self, stop: int) -> bool:
        return self.offers[stop] is not None or must_go_by_carrier(self.consignment(stop))

    def outside(self, routes: Sequence[Route]) -> list[int]:
        riding = {stop for route in routes for stop in route}
        return [stop for stop in self.stops if stop not in riding]

    def path(self, vehicle: int, route: Route) -> np.ndarray:
        """The route as the kernels take it: nodes, with the vehicle's own terminals."""
        start, reload, end = self._terminals[vehicle]
        return np.array([start, *(reload if stop == RELOAD else stop for stop in route), end], np.int32)

    def route(self, path: np.ndarray) -> Route:
        return tuple(node if node in self.stops else RELOAD for node in path[1:-1].tolist())

    def km(self, vehicle: int, route: Route) -> float:
        path = self.path(vehicle, route)
        return float(self.tables.km[path[:-1], path[1:]].sum()) if route else 0.0

    def price(self, vehicle: int, route: Route) -> float:
        """A route's money at its best times; infinite if it breaks a rule."""
        return price_route(self.tables, self.pricer, vehicle, self.path(vehicle, route))

    def total(self, routes: Sequence[Route]) -> float:
        """What the search minimises: money, with unplanned orders dearer than any plan."""
        outside_cost = self.tables.stops.outside_cost[self.outside(routes)].sum()
        return float(outside_cost) + sum(self.price(vehicle, route) for vehicle, route in enumerate(routes))

    def unplanned_orders(self, routes: Sequence[Route]) -> int:
        return sum(
            len(self.consignment(stop).orders) for stop in self.outside(routes) if not self.may_ship(stop)
        )

    def unplanned_penalty(self, routes: Sequence[Route]) -> float:
        """The part of the total that is no money. It ranks plans by what they leave unplanned."""
        stranded = [stop for stop in self.outside(routes) if not self.may_ship(stop)]
        return float(self.tables.stops.outside_cost[stranded].sum())

    def progress(self, stage: Fact, share: float, total: float) -> Progress:
        weight = int((total + 0.5) // self.unplanned_cost)
        money = max(total - self.unplanned_cost * weight, 0.0)
        return Progress(
            stage, share, money, math.ceil(sum(divmod(weight, self.high_weight)) / self._order_weight)
        )

    def time_cost(self, vehicle: int, route: Route, goal: TimingGoal) -> float:
        return time_route(self.tables, vehicle, self.path(vehicle, route), goal, self.workspace)

    def best_times(self, vehicle: int, route: Route, goal: TimingGoal) -> Times | None:
        if self.time_cost(vehicle, route, goal) == math.inf:
            return None
        visits: Any = self.workspace.visits[: len(route) + 2]
        starts, set_offs = visits.start.tolist(), visits.set_off.tolist()
        trips, begin = [], 1
        for trip in trips_of(route):
            end = begin + len(trip)
            trips.append(TripTimes(set_offs[begin], starts[begin:end], set_offs[begin + 1 : end + 1]))
            begin = end + 1
        return Times(trips, list(_breaks(self.day.vehicles[vehicle], visits)))


def _breaks(vehicle: Vehicle, visits: Any) -> Iterator[Break]:
    """A break by the roadside begins when it is due. One before service lasts until that starts."""
    most_driving, most_work = vehicle.break_after_min, vehicle.break_after_work_min
    for position in np.flatnonzero(visits.roadside_breaks + visits.rested).tolist():
        before, visit = visits[position - 1], visits[position]
        work_due = float(before.rested_at) + most_work
        start = min(float(visit.set_off) + most_driving - float(before.driven), work_due)
        for _ in range(visit.roadside_breaks):
            yield Break(start, vehicle.break_min)
            rested_at = start + vehicle.break_min
            start, work_due = rested_at + min(most_driving, most_work), rested_at + most_work
        if visit.rested:
            start = float(visit.start) - vehicle.break_min
            yield Break(min(start, work_due), vehicle.break_min + max(start - work_due, 0.0))
