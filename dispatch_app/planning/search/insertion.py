"""A plan's routes, open to single moves that are priced in full money."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from dispatch_app.planning.kernels.insertion import Fleet, best_insertions
from dispatch_app.planning.kernels.recreate import AFTER_RELOAD, JOIN, THEN_RELOAD
from dispatch_app.planning.kernels.solution import INSERTION
from dispatch_app.planning.kernels.tables import records, route_room
from dispatch_app.planning.search.problem_data import RELOAD, ProblemData, Route, without

WORTH_A_MOVE = 1e-6


class Insertion(NamedTuple):
    """A stop on a vehicle: the route with it, and what it adds."""

    extra: float
    vehicle: int
    route: Route


class Insertions(NamedTuple):
    """Where a stop is, and the cheapest ways to carry it once it is taken from there."""

    current: Insertion | None
    joining: Insertion | None
    own_trip: Insertion | None


class Solution:
    """No stop is offered a place on a locked vehicle."""

    def __init__(self, data: ProblemData, routes: Sequence[Route], locked: Collection[str] = ()) -> None:
        self.data = data
        self.locked = {number for number, vehicle in enumerate(data.day.vehicles) if vehicle.name in locked}
        count, room = len(routes), route_room(data.tables)
        self.routes: list[Route] = [()] * count
        self.costs = [0.0] * count
        paths, lengths = np.zeros((count, room), np.int32), np.zeros(count, np.int32)
        self._fleet, self._found = (
            Fleet(paths, lengths, np.zeros(count), np.zeros(room, np.int32)),
            records(2, INSERTION),
        )
        for vehicle, route in enumerate(routes):
            self.assign(vehicle, route)

    def assign(self, vehicle: int, route: Route) -> None:
        self.routes[vehicle], path = route, self.data.path(vehicle, route)
        self.costs[vehicle] = self.data.price(vehicle, route)
        self._fleet.costs[vehicle] = math.inf if vehicle in self.locked else self.costs[vehicle]
        self._fleet.routes[vehicle, : len(path)], self._fleet.lengths[vehicle] = path, len(path)

    def vehicle_of(self, stop: int) -> int | None:
        return next((vehicle for vehicle, route in enumerate(self.routes) if stop in route), None)

    def insertions(self, stop: int, may_join: bool = True) -> Insertions:
        """What the current place adds is not finite if its route breaks a rule with or without the stop."""
        vehicle = self.vehicle_of(stop)
        if vehicle is None:
            return Insertions(None, *self._cheapest(stop, may_join))
        route = self.routes[vehicle]
        rest = without(route, stop)
        current = Insertion(self.costs[vehicle] - self.data.price(vehicle, rest), vehicle, route)
        if current.extra == -math.inf:
            return Insertions(current, None, None)
        if rest and not may_join and self.data.day.vehicles[vehicle].max_trips == 1:
            return Insertions(
                current, *self._cheapest(stop, may_join)
            )  # Its own vehicle has nothing to offer.
        self.assign(vehicle, rest)
        others = self._cheapest(stop, may_join)
        self.assign(vehicle, route)
        return Insertions(current, *others)

    def settle(self) -> bool:
        """Move single stops until none has a cheaper place, the carrier included. True if any moved."""
        moved = False
        while sum(self._move_if_cheaper(stop) for stop in self.data.stops):
            moved = True
        return moved

    def _move_if_cheaper(self, stop: int) -> bool:
        current, *others = self.insertions(stop)
        outside_cost = float(self.data.tables.stops.outside_cost[stop])
        best = min(filter(None, others), default=None)
        if best and best.extra >= outside_cost:
            best = None
        if (best.extra if best else outside_cost) >= (
            current.extra if current else outside_cost
        ) - WORTH_A_MOVE:
            return False
        if current:
            self.assign(current.vehicle, without(current.route, stop))
        if best:
            self.assign(best.vehicle, best.route)
        return True

    def _cheapest(self, stop: int, may_join: bool) -> tuple[Insertion | None, Insertion | None]:
        best_insertions(self.data.tables, self.data.pricer, self._fleet, stop, may_join, self._found)
        joining, own_trip = (self._insertion(stop, *found) for found in self._found.tolist())
        return joining, own_trip

    def _insertion(
        self, stop: int, extra: float, _working: float, vehicle: int, position: int, reload: int
    ) -> Insertion | None:
        if extra == math.inf:
            return None
        added = {JOIN: (stop,), THEN_RELOAD: (stop, RELOAD), AFTER_RELOAD: (RELOAD, stop)}[reload]
        route = self.routes[vehicle]
        return Insertion(extra, vehicle, route[:position] + added + route[position:])
