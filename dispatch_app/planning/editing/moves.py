"""One stop, taken from where it is to a target."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

from dispatch_app.model import Advice, Day, Fact, InputError
from dispatch_app.planning.advice.options import Adviser
from dispatch_app.planning.editing.arrangement import BY_HAND, Arrangement
from dispatch_app.planning.editing.locks import LockedSolution, Locks
from dispatch_app.planning.editing.targets import (
    BestPosition,
    LeaveUnplanned,
    OnCircuit,
    OwnTrip,
    Target,
    ToCarrier,
)
from dispatch_app.planning.rules.schedule import missed_min, schedule
from dispatch_app.planning.search.insertion import Insertion
from dispatch_app.planning.search.problem_data import ProblemData, Route, route_of, trips_of, without
from dispatch_app.wording.paragraphs import paragraph

PLACES_WEIGHED = 4


def moved(before: Arrangement, stop: int, target: Target, gone: Collection[int] = ()) -> Arrangement:
    """The stops in `gone` leave the routes with it. A target's trip is counted while they are still there."""
    data, locks = before.data, before.locks
    routes = tuple(without(route, stop, *gone) for route in before.routes)
    rest = replace(before, routes=routes, shipped=before.shipped - {stop, *gone})
    match target:
        case LeaveUnplanned():
            return rest
        case ToCarrier():
            return replace(rest, shipped=rest.shipped | {stop})
        case OnCircuit(name, trip, position):
            vehicle = vehicle_number(data.day, name)
            trips = [without(each, stop, *gone) for each in trips_of(before.routes[vehicle])]
            return placed(rest, _best(rest, vehicle, _on_trip(trips, stop, trip, position, name)))
        case OwnTrip(str(name)):
            vehicle = vehicle_number(data.day, name)
            trips, closed = trips_of(routes[vehicle]), locks.closed(data, vehicle, routes[vehicle])
            longer = [route_of([*trips[:n], (stop,), *trips[n:]]) for n in range(len(trips), closed - 1, -1)]
            return placed(rest, _best(rest, vehicle, longer))
    if place := open_place(locks, target, data, routes, stop):
        return placed(rest, place)
    raise no_place(rest, stop, target)


def open_place(
    locks: Locks, target: Target, data: ProblemData, routes: Sequence[Route], stop: int
) -> Insertion | None:
    """For the best position or a trip of its own: the cheapest that keeps every rule and every lock."""
    _, joining, own_trip = LockedSolution(data, routes, locks).insertions(stop)
    return min(filter(None, (joining if target == BestPosition() else None, own_trip)), default=None)


def no_place(rest: Arrangement, stop: int, target: Target) -> InputError:
    advice = advice_under_locks(rest, stop, BY_HAND)
    notes = [advice.on_circuit.note] * (target == BestPosition()) + [advice.dedicated.note]
    return InputError(Fact("plan.no_place", customer=advice.consignment.label, why=paragraph(*notes)))


def advice_under_locks(arrangement: Arrangement, stop: int, excuse: Fact) -> Advice:
    solution = LockedSolution(arrangement.data, arrangement.routes, arrangement.locks)
    return Adviser(solution, arrangement.shipped, excuse, solution.closed).advice(stop)


def placed(rest: Arrangement, place: Insertion) -> Arrangement:
    return replace(
        rest, routes=(*rest.routes[: place.vehicle], place.route, *rest.routes[place.vehicle + 1 :])
    )


def vehicle_number(day: Day, name: str) -> int:
    names = [vehicle.name for vehicle in day.vehicles]
    if name not in names:
        raise InputError(Fact("plan.unknown_vehicle", vehicle=name))
    return names.index(name)


def _on_trip(others: Sequence[Route], stop: int, number: int, position: int | None, name: str) -> list[Route]:
    """The routes with the stop on that trip; the trip after the last is a new one."""
    trips = [*others, ()]
    if not 1 <= number <= len(trips):
        raise InputError(Fact("plan.unknown_trip", vehicle=name, trip=number))
    trip = trips[number - 1]
    positions = range(len(trip) + 1) if position is None else [max(position, 0)]
    return [
        route_of([*trips[: number - 1], (*trip[:n], stop, *trip[n:]), *trips[number:]]) for n in positions
    ]


def _best(rest: Arrangement, vehicle: int, routes: list[Route]) -> Insertion:
    """The cheapest route that keeps every rule, or else a short one that breaks them least."""
    data = rest.data

    def standing(route: Route) -> tuple[bool, float]:
        held = rest.locks.pricing(data, vehicle, route)
        return held is data, held.price(vehicle, route)

    def harm(route: Route) -> tuple[int, float, float]:
        day = data.day
        driven = schedule(day, data.objective, day.vehicles[vehicle], data.trips(route))
        late = sum(min(missed_min(violation), 1440) for violation in driven.violations)
        return len(driven.violations), late, sum(circuit.cost for circuit in driven.circuits)

    route = min(routes, key=standing)
    if data.price(vehicle, route) == math.inf:
        route = min(sorted(routes, key=lambda route: data.km(vehicle, route))[:PLACES_WEIGHED], key=harm)
    return Insertion(0.0, vehicle, route)
