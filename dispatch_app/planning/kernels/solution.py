"""The solution that a search works on: its routes, their segments, and the way back from a change."""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.kernels.compiling import inner_kernel, large_inner_kernel
from dispatch_app.kernels.random_numbers import new_rng
from dispatch_app.planning.kernels.breaks import (
    least_break_minutes,
    least_working_minutes,
    may_bind,
)
from dispatch_app.planning.kernels.loads import add_load, fits, overload_cost, unload
from dispatch_app.planning.kernels.pricing import Pricer, new_pricer, price_route
from dispatch_app.planning.kernels.tables import (
    DIMENSIONS,
    ROUNDING,
    UNKNOWN,
    Record,
    Tables,
    is_stop,
    record_type,
    records,
    route_room,
    unsigned,
)

OUTSIDE = -1
REMOVED = -2
SHORTLIST_SIZE = 8

# A position's two time-window segments, at the day's best speed and without breaks. The head, up to it: when
# the vehicle is `ready` to leave, the busy minutes so far, and the latest departure that they allow. The
# tail: when service is `due`, the busy minutes left, and the earliest return that the windows allow.
# Where a trip begins, `trip_end` is where it ends and `release` is the latest of its stops'. The heads of a
# trip leave its own release out, since a stop that joins it may bring a later one.
SEGMENT = record_type("leg_km ready due head_busy head_latest tail_busy tail_ready release", "node trip_end")
# The most on board from the trip's start to the leg out of a position, and from that leg to the trip's end.
# A delivery inserted there adds to the `head`, and a collection to the `tail`. On a day without collections
# only the head of a trip's start is kept.
PEAKS = record_type(loads="head tail")
# `minutes` are the working minutes by the segments. On a plain day they count the breaks that must lengthen
# it, and `break_cost` is what the breaks cost beyond that.
SUMMARY = record_type(
    "cost km minutes driving break_cost overload_cost saved_cost",
    "length trips is_overloaded saved_length touched",
)
# `working` holds the route's minutes with it, if they had to be timed, and is UNKNOWN if not.
INSERTION = record_type("extra working", "vehicle position reload")
# A search that `may_overload` pays `overload_prices` for each unit too many. That takes a plain day without
# collections. An overloaded route is never pooled, nor part of the best plan.
TALLY = record_type(
    "cost best_cost change", "removed touched shortlisted may_overload", loads="overload_prices"
)


class WorkingSolution(NamedTuple):
    routes: np.ndarray
    """By vehicle and position; a terminal in the middle is a reload."""
    segments: np.recarray
    peaks: np.recarray
    summaries: np.recarray
    """By vehicle. `length` counts the start and the end, so an idle vehicle has 2."""
    vehicle_of: np.ndarray
    """By stop: its vehicle, OUTSIDE or REMOVED."""
    saved_routes: np.ndarray
    touched: np.ndarray
    """The vehicles whose routes were saved in this step."""
    removed: np.ndarray
    best_routes: np.ndarray
    best_lengths: np.ndarray
    trial: np.ndarray
    other_trial: np.ndarray
    sort_keys: np.ndarray
    shortlist: np.recarray
    tally: np.recarray
    rng: np.ndarray
    pricer: Pricer


def new_solution(tables: Tables, seed: np.random.SeedSequence, most_labels: int) -> WorkingSolution:
    stops, vehicles, room = len(tables.stops), len(tables.vehicles), route_room(tables)
    return WorkingSolution(
        routes=np.zeros((vehicles, room), np.int32),
        segments=records((vehicles, room), SEGMENT),
        peaks=records((vehicles, room), PEAKS),
        summaries=records(vehicles, SUMMARY),
        vehicle_of=np.full(stops, OUTSIDE, np.int32),
        saved_routes=np.zeros((vehicles, room), np.int32),
        touched=np.zeros(vehicles, np.int32),
        removed=np.zeros(stops, np.int32),
        best_routes=np.zeros((vehicles, room), np.int32),
        best_lengths=np.full(vehicles, 2, np.int32),
        trial=np.zeros(room, np.int32),
        other_trial=np.zeros(room, np.int32),
        sort_keys=np.zeros(stops),
        shortlist=records(SHORTLIST_SIZE, INSERTION),
        tally=records(1, TALLY),
        rng=new_rng(int(seed.generate_state(1, np.uint64)[0])),
        pricer=new_pricer(tables, most_labels),
    )


@inner_kernel
def copy_route(source: np.ndarray, target: np.ndarray, size: int) -> None:
    for position in range(size):
        target[position] = source[position]


@inner_kernel
def _update_peaks(tables: Tables, solution: WorkingSolution, number: int, start: int, end: int) -> None:
    """For the trip between two positions, from the load with which it leaves."""
    route, peaks = solution.routes[number], solution.peaks[number]
    for dimension in range(DIMENSIONS):
        peaks[start].tail[dimension] = peaks[start].head[dimension]
    for position in range(start + 1, end):
        stop, before, here = tables.stops[route[position]], peaks[position - 1], peaks[position]
        for dimension in range(DIMENSIONS):
            on_board = before.tail[dimension] + (stop.collect[dimension] - stop.demand[dimension])
            here.head[dimension], here.tail[dimension] = max(before.head[dimension], on_board), on_board
    for position in range(end - 2, start - 1, -1):
        here, after = peaks[position], peaks[position + 1]
        for dimension in range(DIMENSIONS):
            here.tail[dimension] = max(here.tail[dimension], after.tail[dimension])


@inner_kernel
def _update_heads(tables: Tables, solution: WorkingSolution, number: int) -> bool:
    """Fill in the head segments and the trips' loads. False if a load or a window is broken."""
    vehicle, summary, route, segments = (
        tables.vehicles[number],
        solution.summaries[number],
        solution.routes[number],
        solution.segments[number],
    )
    ready, busy, latest, km, driving = vehicle.start, 0.0, math.inf, 0.0, 0.0
    peaks, trip_start, feasible, release = solution.peaks[number], 0, True, -math.inf
    segments[0].node = route[0]
    segments[0].ready, segments[0].head_busy, segments[0].head_latest = ready, busy, latest
    summary.trips, summary.is_overloaded, summary.overload_cost = 0, 0, 0.0
    unload(peaks[0].head)
    for position in range(1, summary.length):
        before, here, segment = unsigned(route[position - 1]), unsigned(route[position]), segments[position]
        stop, minutes = tables.stops[here], tables.minutes[before, here] * tables.least_pace
        segments[position - 1].leg_km = tables.km[before, here]
        km, driving = km + tables.km[before, here], driving + minutes
        start = max(ready + minutes, stop.earliest)
        latest = min(latest, stop.latest - busy - minutes)
        feasible &= start <= stop.latest + ROUNDING
        stay = stop.service if is_stop(tables, here) else vehicle.reload
        ready, busy = start + stay, busy + minutes + stay
        if not is_stop(tables, here):
            ready = max(ready, release + (busy - segments[trip_start].head_busy))
        segment.node, segment.ready, segment.head_busy, segment.head_latest = here, ready, busy, latest
        solution.vehicle_of[here] = number
        if is_stop(tables, here):
            add_load(peaks[trip_start].head, stop.demand)
            release = max(release, stop.release)
        else:
            segments[trip_start].trip_end, segments[trip_start].release = position, release
            release = -math.inf
            if tables.collects:
                _update_peaks(tables, solution, number, trip_start, position)
            peak = peaks[trip_start].tail if tables.collects else peaks[trip_start].head
            if not fits(vehicle, peak):
                feasible &= solution.tally[0].may_overload > 0
                summary.is_overloaded = 1
                summary.overload_cost += overload_cost(vehicle, peak, solution.tally[0].overload_prices)
            unload(peaks[position].head)
            trip_start, summary.trips = position, summary.trips + 1
    summary.km, summary.driving = km, driving
    feasible &= driving <= vehicle.max_driving + ROUNDING
    return feasible and km < math.inf and ready - vehicle.reload <= vehicle.end + ROUNDING


@inner_kernel
def _update_tails(tables: Tables, solution: WorkingSolution, number: int) -> bool:
    """Fill in the tail segments. False if a trip's goods are ready too late for it."""
    vehicle, summary, route, segments = (
        tables.vehicles[number],
        solution.summaries[number],
        solution.routes[number],
        solution.segments[number],
    )
    due, busy, ready, feasible = vehicle.end, 0.0, -math.inf, True
    for position in range(summary.length - 1, -1, -1):
        if position < summary.length - 1:
            here, there = unsigned(route[position]), unsigned(route[position + 1])
            stop = tables.stops[here]
            stay = vehicle.reload if here == vehicle.reload_node and position > 0 else stop.service
            minutes = stay + tables.minutes[here, there] * tables.least_pace
            due, busy = min(due - minutes, stop.latest), busy + minutes
            earliest = stop.earliest if is_stop(tables, here) else segments[position].release - stay
            ready = max(ready, earliest + busy)
            feasible &= earliest <= due + ROUNDING
        segments[position].due, segments[position].tail_busy, segments[position].tail_ready = due, busy, ready
    summary.minutes = max(busy, ready - due)
    return feasible


@inner_kernel
def _running_cost(vehicle: Record, summary: Record, minutes: float) -> float:
    return vehicle.fixed + (vehicle.per_km * summary.km + vehicle.per_min * minutes) + summary.overload_cost


@inner_kernel
def _route_cost(tables: Tables, solution: WorkingSolution, number: int, working: float) -> float:
    """Of a route whose segments find no fault. That takes constant time unless its hours may bind."""
    vehicle, summary = tables.vehicles[number], solution.summaries[number]
    route = solution.routes[number, : summary.length]
    if tables.plain and not may_bind(vehicle, summary.driving, summary.minutes):
        working = summary.minutes
    elif tables.plain and working == UNKNOWN:
        working = least_working_minutes(
            tables.minutes, tables.stops, vehicle, route, solution.pricer.break_search
        )
    if working == UNKNOWN:
        return price_route(tables, solution.pricer, number, route)
    return _running_cost(vehicle, summary, working) if working < math.inf else math.inf


@large_inner_kernel
def refresh(
    tables: Tables, solution: WorkingSolution, number: int, known_cost: float, working: float
) -> None:
    """Bring a vehicle's segments and cost up to date with its route.

    Its cost may be known already, or else its working minutes. Either may be UNKNOWN.
    """
    vehicle, summary = tables.vehicles[number], solution.summaries[number]
    feasible = _update_heads(tables, solution, number)
    feasible &= _update_tails(tables, solution, number)
    if summary.length == 2:  # An idle vehicle does not drive from its start to its end.
        solution.segments[number, 0].leg_km = summary.km = summary.minutes = summary.driving = 0.0
    if known_cost != UNKNOWN:
        summary.cost = known_cost
    elif summary.length == 2:
        summary.cost = 0.0
    elif (
        not feasible
        or summary.minutes > vehicle.max_working + ROUNDING
        or summary.km > vehicle.max_km + ROUNDING
    ):
        summary.cost = math.inf
    else:
        summary.cost = _route_cost(tables, solution, number, working)
    summary.break_cost = 0.0
    if tables.plain and may_bind(vehicle, summary.driving, summary.minutes) and summary.cost < math.inf:
        busy = solution.segments[number, 0].tail_busy
        summary.minutes = max(summary.minutes, busy + least_break_minutes(vehicle, summary.driving, busy))
        summary.break_cost = summary.cost - _running_cost(vehicle, summary, summary.minutes)


@inner_kernel
def touch(solution: WorkingSolution, number: int) -> None:
    """Save a route before its first change in this step."""
    summary, tally = solution.summaries[number], solution.tally[0]
    if not summary.touched:
        summary.touched, summary.saved_length, summary.saved_cost = 1, summary.length, summary.cost
        copy_route(solution.routes[number], solution.saved_routes[number], summary.length)
        solution.touched[tally.touched] = number
        tally.touched += 1


@inner_kernel
def take_out(solution: WorkingSolution, stop: int) -> None:
    tally = solution.tally[0]
    solution.vehicle_of[stop] = REMOVED
    solution.removed[tally.removed] = stop
    tally.removed += 1


@inner_kernel
def close_gaps(tables: Tables, solution: WorkingSolution, number: int) -> None:
    """Rid a route of the stops that have left it and of empty trips, and give it its vehicle's terminals."""
    vehicle, summary, route = tables.vehicles[number], solution.summaries[number], solution.routes[number]
    size = 1
    for position in range(1, summary.length):
        node = route[position]
        if is_stop(tables, node):
            if solution.vehicle_of[node] == number:
                route[size] = node
                size += 1
        elif is_stop(tables, route[size - 1]):
            route[size] = vehicle.reload_node
            size += 1
    summary.length = max(size, 2)
    route[summary.length - 1] = vehicle.end_node


@inner_kernel
def keep_as_best(solution: WorkingSolution) -> None:
    solution.tally[0].best_cost = solution.tally[0].cost
    for number in range(len(solution.summaries)):
        solution.best_lengths[number] = solution.summaries[number].length
        copy_route(solution.routes[number], solution.best_routes[number], solution.summaries[number].length)


@large_inner_kernel
def restart(tables: Tables, solution: WorkingSolution) -> None:
    """Make the routes and their costs as they stand the current plan, and the best so far."""
    cost = 0.0
    for node in range(len(tables.stops)):
        solution.vehicle_of[node] = OUTSIDE
    for number in range(len(solution.summaries)):
        refresh(tables, solution, number, solution.summaries[number].cost, UNKNOWN)
        cost += solution.summaries[number].cost
    for stop in range(1, tables.stop_count + 1):
        if solution.vehicle_of[stop] == OUTSIDE:
            cost += tables.stops[stop].outside_cost
    solution.tally[0].cost = cost
    keep_as_best(solution)
