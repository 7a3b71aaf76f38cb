"""Planning around locks: the day that they leave to plan, and the whole day's plan from its plan."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from dispatch_app.model import Circuit, Day, Fact, Objective, Order, Plan, Vehicle
from dispatch_app.planning.editing.arrangement import Arrangement, arrange, consignments_on
from dispatch_app.planning.editing.locks import LockedSolution, Locks
from dispatch_app.planning.effort import Budget
from dispatch_app.planning.kernels.hours import MIDNIGHT, NIGHT_ENDS
from dispatch_app.planning.rules.pieces import has_suitable_vehicle, pieces_of
from dispatch_app.planning.rules.schedule import schedule, times_of
from dispatch_app.planning.search.ordering import Ordered, circuits_of, measure_of, put_in_order
from dispatch_app.planning.search.problem_data import ProblemData, Route, route_of, trips_of, without


def day_left(day: Day, objective: Objective, whole: Sequence[Circuit], first: Sequence[Circuit]) -> Day:
    """What is left to plan when these `whole` days of vehicles and these `first` trips are settled."""
    if not whole and not first:
        return day
    locks = _locks(day, whole, first)
    vehicles = (
        _rest_of_day(day, objective, vehicle, [c for c in locks.trips if c.vehicle.name == vehicle.name])
        for vehicle in day.vehicles
        if vehicle.name not in locks.vehicles
    )
    riding = [order for c in (*whole, *first) for stop in c.stops for order in stop.consignment.orders]
    return replace(day, orders=tuple(_orders_left(day, riding)), vehicles=tuple(vehicles))


def _locks(day: Day, whole: Sequence[Circuit], first: Sequence[Circuit]) -> Locks:
    """A vehicle has nothing left to offer after its last trip, or after one that breaks a rule."""
    names = [circuit.vehicle.name for circuit in first]
    closed = {circuit.vehicle.name for circuit in (*whole, *(c for c in first if c.violations))}
    closed |= {vehicle.name for vehicle in day.vehicles if 0 < names.count(vehicle.name) >= vehicle.max_trips}
    trips = sorted((c for c in first if c.vehicle.name not in closed), key=lambda circuit: circuit.trip)
    return Locks(frozenset(closed), tuple(trips))


def _orders_left(day: Day, riding: Sequence[Order]) -> Iterator[Order]:
    keys, ids = {order.key for order in riding}, {order.id for order in riding}
    for order in day.orders:
        if order.id in ids:
            yield from (
                p for p in pieces_of(order) if keys.isdisjoint((p.key, p.id)) and order.may_split_into > 1
            )
        elif order.may_split_into > 1 and has_suitable_vehicle(day, order):
            yield replace(order, may_split_into=1)  # A vehicle could carry it whole, if only a locked one.
        else:
            yield order


def _rest_of_day(day: Day, objective: Objective, vehicle: Vehicle, locked: Sequence[Circuit]) -> Vehicle:
    """A vehicle that starts at the depot when its locked trips are done, with the hours that they leave.

    Its breaks and the cost of idling at the depot are only near the truth, so `_fitted` has the last word.
    """
    if not locked:
        return vehicle
    trips = [[stop.consignment for stop in circuit.stops] for circuit in locked]
    done = schedule(day, objective, replace(vehicle, end_at=""), trips, times_of(locked))
    began, ready = done.circuits[0].depart, done.circuits[-1].back + vehicle.reload_min
    rested = max((pause.start + pause.minutes for c in done.circuits for pause in c.breaks), default=began)
    to_drive, to_work = (
        vehicle.break_after_min - done.driven_min,
        vehicle.break_after_work_min - (ready - rested),
    )
    if to_drive < vehicle.break_after_min / 2 or to_work < vehicle.break_after_work_min / 2:
        to_drive, to_work, ready = (
            vehicle.break_after_min,
            vehicle.break_after_work_min,
            ready + vehicle.break_min,
        )
    return replace(
        vehicle,
        start=ready,
        end=_latest_return(vehicle, began),
        start_at="",
        max_trips=vehicle.max_trips - len(locked),
        fixed_cost=vehicle.cost_per_hour * (ready - done.circuits[-1].back) / 60,
        break_after_min=to_drive,
        break_after_work_min=to_work,
        max_driving_min=max(vehicle.max_driving_min - sum(c.driving_min for c in done.circuits), 0.0),
        max_working_min=math.inf,
        max_night_working_min=math.inf,
        max_km=max(vehicle.max_km - sum(circuit.km for circuit in done.circuits), 0.0),
    )


def _latest_return(vehicle: Vehicle, began: float) -> float:
    """Returns when the working day that began at this time must end."""
    with_night_work = began + vehicle.max_night_working_min
    by_night = with_night_work if began < NIGHT_ENDS else max(with_night_work, MIDNIGHT)
    return min(vehicle.end, began + vehicle.max_working_min, by_night)


def with_locked(day: Day, rest: Plan, whole: Sequence[Circuit], first: Sequence[Circuit]) -> Plan:
    """The whole day's plan, from the locked circuits and the plan for `day_left`."""
    locks = _locks(day, whole, first)
    locked = sorted(dict.fromkeys((*whole, *first)), key=lambda circuit: circuit.trip)
    both = replace(rest, circuits=(*locked, *rest.circuits))
    arrangement = arrange(ProblemData(day, rest.objective, consignments_on(day, both)), both, locks)
    # A circuit may have been locked under another objective, so its times and proof are worked out again.
    own = [
        circuit
        for number, vehicle in enumerate(day.vehicles)
        if vehicle.name in locks.vehicles
        for circuit in _reproved(arrangement, number)
    ]
    going_on = {circuit.vehicle.name for circuit in locks.trips}
    others = [circuit for circuit in rest.circuits if circuit.vehicle.name not in going_on]
    return (_fitted(arrangement) if going_on else arrangement).plan([*own, *others], Fact("reason.locked"))


def _fitted(arrangement: Arrangement) -> Arrangement:
    """Judge the trips after the locked ones by the vehicle's whole day, and fill the room that is left."""
    data = arrangement.data
    solution, outside_cost = (
        LockedSolution(data, arrangement.routes, arrangement.locks),
        data.tables.stops.outside_cost,
    )
    for vehicle, closed in solution.closed.items():
        solution.assign(vehicle, _trimmed(arrangement, vehicle, closed))
    waiting = {name for each in arrangement.outlooks if each.waits for name in each.consignment.order_ids}
    todays = [s for s in data.outside(solution.routes) if waiting.isdisjoint(data.consignment(s).order_ids)]
    for stop in sorted(todays, key=lambda stop: -outside_cost[stop]):
        best = min(filter(None, solution.insertions(stop)), default=None)
        if best and best.extra < outside_cost[stop]:
            solution.assign(best.vehicle, best.route)
    shipped = frozenset(filter(data.may_ship, todays)).intersection(data.outside(solution.routes))
    return replace(arrangement, routes=tuple(solution.routes), shipped=shipped)


def _trimmed(arrangement: Arrangement, vehicle: int, closed: int) -> Route:
    """Open stops go, one by one or all at once, until the rest keep the rules and pay their way."""
    data, route = arrangement.data, arrangement.routes[vehicle]
    locked = route_of(trips_of(route)[:closed])
    held, open_stops = (
        arrangement.locks.pricing(data, vehicle, locked),
        [s for s in route if s and s not in locked],
    )

    def total(candidate: Route) -> float:
        gone = [stop for stop in open_stops if stop not in candidate]
        return held.price(vehicle, candidate) + float(data.tables.stops.outside_cost[gone].sum())

    while route != locked:
        shorter = min((without(route, stop) for stop in reversed(open_stops) if stop in route), key=total)
        if total(route) <= total(shorter) and total(route) < math.inf:
            break
        route = shorter
    return min(locked, route, key=total)


def _reproved(arrangement: Arrangement, vehicle: int) -> list[Circuit]:
    data, route = arrangement.data, arrangement.routes[vehicle]
    ordered = Ordered(route, measure_of(data, vehicle, route), (False,) * len(trips_of(route)))
    if data.price(vehicle, route) < math.inf:
        best = put_in_order(data, vehicle, route, ordered.measure, Budget())
        ordered = best if best.route == route else ordered
    return circuits_of(data, vehicle, ordered)
