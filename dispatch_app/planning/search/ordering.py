"""Putting each circuit's stops in the order that minimises the measure, with the exact engine."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from dispatch_app.circuit import Problem, Status, Traffic, solve
from dispatch_app.model import Circuit
from dispatch_app.planning.effort import Budget
from dispatch_app.planning.kernels.legs import TimingGoal
from dispatch_app.planning.rules.schedule import Schedule, Times, schedule
from dispatch_app.planning.search.problem_data import ProblemData, Route, route_of, trips_of
from dispatch_app.planning.search.proof import order_by_enumeration

STEPS_PER_DAY = 3e8
# Of two orders with the same km the quicker wins, and of two with the same minutes the shorter.
TIE_SHARE = 1e-6
SAME_VALUE = 1e-3
LONGEST_MOVE = 12


class Measure(NamedTuple):
    """The objective's measure in money, so that window penalties count at face value."""

    per_km: float
    per_driving_min: float
    per_working_min: float


class Ordered(NamedTuple):
    route: Route
    measure: Measure
    proved: tuple[bool, ...]
    """By trip."""


def money_of(data: ProblemData, vehicle: int) -> Measure:
    rules = data.day.vehicles[vehicle]
    return Measure(rules.cost_per_km, 0.0, rules.cost_per_hour / 60)


def measure_of(data: ProblemData, vehicle: int, route: Route) -> Measure:
    """Km and minutes are valued at the route's own running cost."""
    money = money_of(data, vehicle)
    if data.objective.measure == "cost" or not route:
        return money
    circuits = timed(data, vehicle, route, money).circuits
    km, driving = sum(c.km for c in circuits), sum(c.driving_min for c in circuits)
    running = money.per_km * km + money.per_working_min * (circuits[-1].back - circuits[0].depart)
    if data.objective.measure == "km":
        rate = running / km if running and km else 1.0
        return Measure(rate, rate * TIE_SHARE * (len(data.tables.traffic) == 1), 0.0)
    rate = running / driving if running and driving else 1.0
    return Measure(rate * TIE_SHARE, rate, 0.0)


def timed(data: ProblemData, vehicle: int, route: Route, measure: Measure) -> Schedule:
    """A route at its best times: those that cost least, unless traffic lets the times lower the measure."""
    if not route:
        return Schedule((), ())
    day, per_min = data.day, money_of(data, vehicle).per_working_min
    goals = [TimingGoal(per_min, 0.0, False, True), TimingGoal(per_min, 0.0, False, False)]
    if (goal := _timing_goal(data, measure)).per_driving_min:
        goals.insert(0, goal._replace(per_min=min(per_min, 10 * TIE_SHARE), break_ties=True))
    elif data.time_cost(vehicle, route, goals[0]) > data.time_cost(vehicle, route, goals[1]) + 0.01:
        goals.pop(0)
    for goal in goals:  # A route that breaks a rule gets no times, and is driven as early as can be.
        times = _with_needed_breaks(data, vehicle, route, goal)
        result = schedule(day, data.objective, day.vehicles[vehicle], data.trips(route), times)
        if times and not result.violations:
            break
    return result


def circuits_of(data: ProblemData, vehicle: int, ordered: Ordered) -> list[Circuit]:
    circuits = timed(data, vehicle, ordered.route, ordered.measure).circuits
    return [
        replace(c, proven_optimal=bool(proved)) for c, proved in zip(circuits, ordered.proved, strict=True)
    ]


def _with_needed_breaks(data: ProblemData, vehicle: int, route: Route, goal: TimingGoal) -> Times | None:
    """A break that the day turns out not to need, as when it has let the traffic clear, is a plain wait."""
    day = data.day
    times = data.best_times(vehicle, route, goal)
    may_be_needless = len(data.tables.traffic) > 1 or day.vehicles[vehicle].break_after_work_min < math.inf
    if times and times.breaks and may_be_needless:
        unbroken = times._replace(breaks=())
        if not schedule(day, data.objective, day.vehicles[vehicle], data.trips(route), unbroken).violations:
            return unbroken
    return times


def put_in_order(data: ProblemData, vehicle: int, route: Route, measure: Measure, budget: Budget) -> Ordered:
    """The engine knows one trip, and no breaks, hours, range or loads, so the timing has the last word."""
    trips, lower_bounds = trips_of(route), []

    def value(candidate: Sequence[Route]) -> float:
        return _value(data, vehicle, route_of(candidate), measure)

    for number, trip in enumerate(trips):
        if len(trip) == 1 or budget.stop.is_set():
            lower_bounds.append(math.inf if len(trip) == 1 else -math.inf)
            continue
        steps = STEPS_PER_DAY * budget.factor * len(trip) / min(len(data.stops), 300)
        problem = _problem(data, vehicle, trips, number, measure)
        answer = solve(problem, steps=steps, start=range(problem.size), stop=budget.stop)
        lower_bounds.append(answer.value if answer.status is Status.OPTIMAL else -math.inf)
        proposed = [*trips[:number], tuple(trip[node - 1] for node in answer.tour[1:]), *trips[number + 1 :]]
        if answer.tour and value(proposed) < value(trips) - 1e-9:
            trips = proposed
        elif answer.tour and value(proposed) == math.inf and _has_rules_of_order(data, vehicle):
            trips = _improved(trips, number, value, budget)
    # Those rules can spoil the engine's order, or add to its cost. One trip with no traffic has a cure.
    if len(trips) == len(data.tables.traffic) == 1 and (
        math.inf > value(trips) > lower_bounds[0] + SAME_VALUE > -math.inf
    ):
        proof = order_by_enumeration(data, vehicle, trips[0], measure, value(trips), budget)
        trips, lower_bounds = (
            (min(trips, proof.routes, key=value), [proof.lower_bound]) if proof else (trips, lower_bounds)
        )
    route = _sooner_way_round(data, vehicle, trips, measure)
    return Ordered(route, measure, _proved(data, vehicle, route, measure, lower_bounds))


def _has_rules_of_order(data: ProblemData, vehicle: int) -> bool:
    rules = data.day.vehicles[vehicle]
    limits = (rules.break_after_work_min, rules.max_driving_min, rules.max_working_min, rules.max_km)
    return data.tables.collects or min(*limits, rules.max_night_working_min) < math.inf


def _improved(
    trips: list[Route], number: int, value: Callable[[Sequence[Route]], float], budget: Budget
) -> list[Route]:
    """Local search on one trip, for when the engine's order breaks a rule that it does not know."""
    least = value(trips)
    while not budget.stop.is_set():
        others = ([*trips[:number], order, *trips[number + 1 :]] for order in _near_orders(trips[number]))
        best = min(others, key=value)
        if not value(best) < least - 1e-9:
            break
        trips, least = best, value(best)
    return trips


def _near_orders(trip: Route) -> Iterator[Route]:
    """2-opt and Or-opt: each short stretch reversed, or with one or two stops moved to its other end."""
    for begin, end in combinations(range(len(trip) + 1), 2):
        if 1 < len(stretch := trip[begin:end]) <= LONGEST_MOVE:
            rotated = (stretch[cut:] + stretch[:cut] for cut in (1, 2, -2, -1))
            for changed in dict.fromkeys((stretch[::-1], *rotated)):
                yield trip[:begin] + changed + trip[end:]


def _sooner_way_round(data: ProblemData, vehicle: int, trips: Sequence[Route], measure: Measure) -> Route:
    """A trip that is as good backwards is driven in the direction that reaches its customers sooner."""

    def standing(route: Route) -> tuple[float, float, float]:
        path = data.path(vehicle, route)
        reaching = data.tables.minutes[path[:-2], path[1:-1]].cumsum().sum()
        return (
            round(_value(data, vehicle, route, measure), 7),
            round(data.price(vehicle, route), 7),
            reaching,
        )

    for number, trip in enumerate(trips):
        turned = [*trips[:number], trip[::-1], *trips[number + 1 :]]
        trips = min(trips, turned, key=lambda candidate: standing(route_of(candidate)))
    return route_of(trips)


def _proved(
    data: ProblemData, vehicle: int, route: Route, measure: Measure, lower_bounds: Sequence[float]
) -> tuple[bool, ...]:
    if len(lower_bounds) == 1:
        return (_value(data, vehicle, route, measure) <= lower_bounds[0] + SAME_VALUE,)
    return tuple(
        measure.per_km * circuit.km
        + measure.per_driving_min * circuit.driving_min
        + measure.per_working_min * (circuit.back - circuit.depart)
        + sum(stop.penalty for stop in circuit.stops)
        <= lower_bound + SAME_VALUE
        for circuit, lower_bound in zip(
            timed(data, vehicle, route, measure).circuits, lower_bounds, strict=True
        )
    )


def _timing_goal(data: ProblemData, measure: Measure) -> TimingGoal:
    """The part of the measure that depends on the times."""
    per_driving_min = measure.per_driving_min if len(data.tables.traffic) > 1 else 0.0
    may_linger = bool(per_driving_min) and data.day.settings.wait_out_traffic
    return TimingGoal(float(measure.per_working_min), float(per_driving_min), may_linger, False)


def _value(data: ProblemData, vehicle: int, route: Route, measure: Measure) -> float:
    if data.price(vehicle, route) == math.inf:
        return math.inf
    goal, path = _timing_goal(data, measure), data.path(vehicle, route)
    steady_driving = (measure.per_driving_min - goal.per_driving_min) * data.tables.minutes[
        path[:-1], path[1:]
    ].sum()
    return measure.per_km * data.km(vehicle, route) + steady_driving + data.time_cost(vehicle, route, goal)


def _problem(
    data: ProblemData, vehicle: int, trips: Sequence[Route], number: int, measure: Measure
) -> Problem:
    day, tables, goal = data.day, data.tables, _timing_goal(data, measure)
    start, *stops, end = _trip_path(data, vehicle, trips, number)
    # The engine has one depot, which gets the legs out of the trip's start and those into its end.
    nodes = [start, *stops]
    km, minutes = (matrix[np.ix_(nodes, [end, *stops])] for matrix in (tables.km, tables.minutes))
    no_road = np.isinf(km)
    km[no_road] = minutes[no_road] = 0.0
    earliest, latest = _room(data, vehicle, trips, number)
    return Problem(
        travel_min=np.where(no_road, np.nan, minutes),
        leg_cost=measure.per_km * km + (measure.per_driving_min - goal.per_driving_min) * minutes,
        service_min=tables.stops.service[nodes],
        slots=[data.slots[node] for node in nodes],
        earliest_departure=earliest,
        latest_return=latest,
        early_cost=tables.early_cost,
        late_cost=tables.late_cost,
        driving_cost=goal.per_driving_min,
        duration_cost=goal.per_min,
        traffic=Traffic.uniform(day.traffic) if len(tables.traffic) > 1 else None,
        may_wait=goal.may_linger,
    )


def _trip_path(data: ProblemData, vehicle: int, trips: Sequence[Route], number: int) -> list[int]:
    """One trip's nodes, with the terminals at both ends."""
    begin = sum(len(trip) + 1 for trip in trips[:number])
    return data.path(vehicle, route_of(trips))[begin : begin + len(trips[number]) + 2].tolist()


def _room(data: ProblemData, vehicle: int, trips: Sequence[Route], number: int) -> tuple[float, float]:
    """The earliest departure and the latest return that the vehicle's other trips could leave this one."""
    rules = data.day.vehicles[vehicle]
    tables, releases = data.tables, [max(data.consignment(s).ready_at for s in trip) for trip in trips]
    ready = max(rules.start, releases[0])
    if len(trips) == 1:
        return ready, rules.end
    for earlier in range(number):
        for here, there in pairwise(_trip_path(data, vehicle, trips, earlier)):
            stop = tables.stops[there]
            ready = max(ready + tables.minutes[here, there] * tables.least_pace, stop.earliest)
            ready += stop.service if there in data.stops else rules.reload_min
        ready = max(ready, releases[earlier + 1])
    data.time_cost(vehicle, route_of(trips), TimingGoal(0.0, 0.0, False, False))  # Sets the deadlines.
    return ready, float(data.workspace.visits.deadline[len(route_of(trips[: number + 1])) + 1])
