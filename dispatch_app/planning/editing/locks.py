"""What the planner has locked: a vehicle's whole day, or its first trips with their times."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from dispatch_app.model import Circuit, Consignment, Load, Stop, Window, WindowRule
from dispatch_app.planning.rules.schedule import schedule, times_of
from dispatch_app.planning.search.insertion import Insertion, Solution
from dispatch_app.planning.search.ordering import measure_of, timed
from dispatch_app.planning.search.problem_data import ProblemData, Route, route_of, trips_of


@dataclass(frozen=True)
class Locks:
    vehicles: frozenset[str] = frozenset()
    trips: tuple[Circuit, ...] = ()
    """In order, of vehicles that may still go out again."""

    def closed(self, data: ProblemData, vehicle: int, route: Route) -> int:
        """How many of the route's first trips are locked, even if they were changed by hand."""
        keys = {key for stop in self._stops(data, vehicle) for key in stop.consignment.keys}
        holding = (
            number
            for number, trip in enumerate(data.trips(route) if keys else (), 1)
            if any(keys.intersection(consignment.keys) for consignment in trip)
        )
        return max(holding, default=0)

    def pricing(self, data: ProblemData, vehicle: int, route: Route) -> ProblemData:
        """The same stops, with the locked ones held to their times if this route can keep them."""
        locked = self._stops(data, vehicle)
        stops = [stop for stop in route if stop][: len(locked)]
        if not locked or [data.consignment(s).keys for s in stops] != [s.consignment.keys for s in locked]:
            return data
        held = data.remember(_holding, tuple(zip(stops, (stop.start for stop in locked), strict=True)))
        return held if held.price(vehicle, route) < math.inf else data

    def circuits(self, data: ProblemData, vehicle: int, route: Route) -> tuple[Circuit, ...]:
        """The route at the best times that the locked trips leave."""
        held = self.pricing(data, vehicle, route)
        driven = timed(held, vehicle, route, measure_of(held, vehicle, route))
        if held is not data:
            rules, times = data.day.vehicles[vehicle], times_of(driven.circuits)
            driven = schedule(data.day, data.objective, rules, data.trips(route), times)
        return driven.circuits

    def _stops(self, data: ProblemData, vehicle: int) -> list[Stop]:
        name = data.day.vehicles[vehicle].name
        return [stop for circuit in self.trips if circuit.vehicle.name == name for stop in circuit.stops]


NO_LOCKS = Locks()


def _holding(data: ProblemData, starts: tuple[tuple[int, float], ...]) -> ProblemData:
    """Windows with one end are never flexible, so two of them fix when a stop is served."""
    consignments, must_finish = list(data.consignments), data.day.settings.window_rule is WindowRule.FINISH
    for stop, start in starts:
        own = data.consignment(stop)
        closes = start + own.service_min * must_finish
        orders = [
            replace(order, windows=(Window(opens=start),), windows_dated=True, opening_hours=(), closed=None)
            for order in own.orders
        ]
        until = replace(
            orders[0], windows=(Window(closes=closes),), load=Load(), collect=Load(), adr_points=0.0
        )
        consignments[stop - 1] = Consignment((*orders, until))
    return ProblemData(data.day, data.objective, consignments)


class LockedSolution(Solution):
    """Offers no place on a locked vehicle, and none in or before a locked trip."""

    def __init__(self, data: ProblemData, routes: Sequence[Route], locks: Locks) -> None:
        self._locks, vehicles = locks, data.day.vehicles
        counts = {n: locks.closed(data, n, route) for n, route in enumerate(routes)}
        self.closed = {
            n: count for n, count in counts.items() if count and vehicles[n].name not in locks.vehicles
        }
        """By vehicle that may go out again: the number of its locked trips."""
        super().__init__(data, routes, {*locks.vehicles, *(vehicles[n].name for n in self.closed)})

    def _cheapest(self, stop: int, may_join: bool) -> tuple[Insertion | None, Insertion | None]:
        joining, own_trip = super()._cheapest(stop, may_join)
        if may_join:
            joining = min(filter(None, [joining, *self._after_locked(stop, alone=False)]), default=None)
        return joining, min(filter(None, [own_trip, *self._after_locked(stop, alone=True)]), default=None)

    def _after_locked(self, stop: int, *, alone: bool) -> Iterator[Insertion]:
        for vehicle, closed in self.closed.items():
            route = self.routes[vehicle]
            held, trips = self._locks.pricing(self.data, vehicle, route), trips_of(route)
            if alone:
                candidates = [[*trips[:n], (stop,), *trips[n:]] for n in range(closed, len(trips) + 1)]
            else:
                candidates = [
                    [*trips[:n], (*trips[n][:position], stop, *trips[n][position:]), *trips[n + 1 :]]
                    for n in range(closed, len(trips))
                    for position in range(len(trips[n]) + 1)
                ]
            cost = held.price(vehicle, route)
            for longer in map(route_of, candidates):
                if math.isfinite(extra := held.price(vehicle, longer) - cost):
                    yield Insertion(extra, vehicle, longer)
