"""Taking part of the plan apart: strings of stops (after Christiaens and Vanden Berghe), tails and trips."""

import math

import numpy as np

from dispatch_app.kernels.compiling import inner_kernel, large_inner_kernel
from dispatch_app.kernels.random_numbers import below, uniform
from dispatch_app.planning.kernels.breaks import least_working_minutes
from dispatch_app.planning.kernels.loads import begin_stretch, extend_stretch
from dispatch_app.planning.kernels.solution import (
    OUTSIDE,
    REMOVED,
    WorkingSolution,
    close_gaps,
    copy_route,
    refresh,
    take_out,
    touch,
)
from dispatch_app.planning.kernels.tables import UNKNOWN, Tables, is_stop, wide

SPLIT_STRING_PROBABILITY = 0.5
END_OF_GAP_PROBABILITY = 0.1
PARTNERS_TRIED = 12


@inner_kernel
def _trip_start(solution: WorkingSolution, number: int, position: int) -> int:
    """Where the trip begins that has the leg out of a position."""
    segments, begin = solution.segments[number], wide(0)
    while segments[begin].trip_end <= position:
        begin = wide(segments[begin].trip_end)
    return begin


@inner_kernel
def _remove_string(solution: WorkingSolution, stop: int, longest: float) -> bool:
    """Remove a run of stops around this one, at times sparing a gap. False if its trip has lost some."""
    number = solution.vehicle_of[stop]
    summary, route, centre = solution.summaries[number], solution.routes[number], 1
    if summary.touched and summary.trips == 1:
        return False
    while route[centre] != stop:
        centre += 1
    begin = _trip_start(solution, number, centre)
    route, centre, count = (
        route[begin:],
        centre - begin,
        solution.segments[number, begin].trip_end - begin - 1,
    )
    for position in range(1, 1 + count * summary.touched):
        if solution.vehicle_of[route[position]] == REMOVED:
            return False
    length = min(int(1 + uniform(solution.rng) * min(count, longest)), count)
    gap = 0
    if 1 < length < count and uniform(solution.rng) < SPLIT_STRING_PROBABILITY:
        gap = 1
        while length + gap < count and uniform(solution.rng) > END_OF_GAP_PROBABILITY:
            gap += 1
    lowest, highest = max(1, centre - length - gap + 1), min(centre, count - length - gap + 1)
    first = lowest + below(solution.rng, highest - lowest + 1)
    gap_start = first + 1 + below(solution.rng, length - 1)
    touch(solution, number)
    for position in range(first, first + length + gap):
        if not gap_start <= position < gap_start + gap:
            take_out(solution, route[position])
    return True


@inner_kernel
def recall(tables: Tables, solution: WorkingSolution, stop: int) -> None:
    """Take a stop back from the carrier, or from the unplanned."""
    take_out(solution, stop)
    solution.tally[0].change -= tables.stops[stop].outside_cost


@large_inner_kernel
def remove_around(
    tables: Tables, solution: WorkingSolution, centre: int, mean_removed: float, longest_string: float
) -> None:
    """Remove strings from the trips nearest to a stop, and recall the outside stops met on the way."""
    on_routes = trips = 0
    for summary in solution.summaries:
        on_routes += summary.length - 1 - summary.trips
        trips += summary.trips * (summary.length > 2)
    longest = min(longest_string, on_routes / max(trips, 1))
    strings = int(1 + uniform(solution.rng) * max(4 * mean_removed / (1 + longest) - 1, 1))
    recalls = int(1 + uniform(solution.rng) * 1.5 * mean_removed)
    for stop in tables.neighbours[centre]:
        number = solution.vehicle_of[stop]
        if number == OUTSIDE and recalls > 0:
            recall(tables, solution, stop)
            recalls -= 1
        elif number >= 0 and strings > 0:
            strings -= _remove_string(solution, stop, longest)
        elif strings == 0 and (recalls == 0 or uniform(solution.rng) < 0.1):
            break


@inner_kernel
def empty_vehicle(tables: Tables, solution: WorkingSolution, number: int) -> None:
    touch(solution, number)
    for position in range(1, solution.summaries[number].length - 1):
        stop = solution.routes[number, position]
        if is_stop(tables, stop) and solution.vehicle_of[stop] == number:
            take_out(solution, stop)


@large_inner_kernel
def tidy_routes(tables: Tables, solution: WorkingSolution) -> None:
    for index in range(solution.tally[0].touched):
        number = solution.touched[index]
        close_gaps(tables, solution, number)
        refresh(tables, solution, number, UNKNOWN, UNKNOWN)


@inner_kernel
def _shed_excess(tables: Tables, solution: WorkingSolution, number: int) -> None:
    """Take out the stops that a route's new vehicle may not, or cannot, carry."""
    vehicle, stretch = tables.vehicles[number], solution.pricer.stretch[0]
    begin_stretch(stretch)
    trips = 1
    size = solution.summaries[number].length
    backwards = uniform(solution.rng) < 0.5
    for step in range(1, size - 1):
        stop = solution.routes[number, size - 1 - step if backwards else step]
        demand, collect = tables.stops[stop].demand, tables.stops[stop].collect
        through, beyond = (collect, demand) if backwards else (demand, collect)
        if not is_stop(tables, stop):
            begin_stretch(stretch)
            trips += 1
        elif (
            tables.allowed[stop, number]
            and trips <= vehicle.max_trips
            and extend_stretch(vehicle, stretch, through, beyond)
        ):
            solution.vehicle_of[stop] = number
        else:
            take_out(solution, stop)


@inner_kernel
def nearest_cut(tables: Tables, solution: WorkingSolution, number: int, stop: int) -> int:
    """The position after which a stop would be the least detour."""
    segments, best, least = solution.segments[number], 0, math.inf
    for position in range(solution.summaries[number].length - 1):
        before, after = segments[position], segments[position + 1]
        detour = tables.km_to[stop, before.node] + tables.km[stop, after.node] - before.leg_km
        if detour < least and before.ready <= tables.stops[stop].latest:
            best, least = position, detour
    return best


@inner_kernel
def matching_cut(tables: Tables, solution: WorkingSolution, one: int, cut: int, other: int) -> int:
    """Where to cut another route so that swapping the two tails is shortest and on time; -1 if nowhere.

    Each tail is judged with the end that it has now, so between vehicles that end apart this is a guess.
    """
    head, tail = solution.segments[one, cut], solution.segments[one, cut + 1]
    best, least = -1, math.inf
    for position in range(solution.summaries[other].length - 1):
        before, after = solution.segments[other, position], solution.segments[other, position + 1]
        km = tables.km[head.node, after.node] + tables.km_to[tail.node, before.node] - before.leg_km
        if (
            km < least
            and head.ready + tables.minutes[head.node, after.node] * tables.least_pace <= after.due
            and before.ready + tables.minutes_to[tail.node, before.node] * tables.least_pace <= tail.due
        ):
            best, least = position, km
    return best


@large_inner_kernel
def swap_tails(
    tables: Tables, solution: WorkingSolution, one: int, cut: int, other: int, other_cut: int
) -> None:
    """Let two vehicles drive each other's routes from the cuts on."""
    touch(solution, one)
    touch(solution, other)
    tail, other_tail = (
        solution.summaries[one].length - cut - 1,
        solution.summaries[other].length - other_cut - 1,
    )
    if max(cut + other_tail, other_cut + tail) + 1 >= len(solution.trial):
        return
    copy_route(solution.routes[one, cut + 1 :], solution.trial, tail)
    copy_route(solution.routes[other, other_cut + 1 :], solution.routes[one, cut + 1 :], other_tail)
    copy_route(solution.trial, solution.routes[other, other_cut + 1 :], tail)
    solution.summaries[one].length, solution.summaries[other].length = (
        cut + 1 + other_tail,
        other_cut + 1 + tail,
    )
    for number in (wide(one), wide(other)):  # Plain `njit` cannot loop over mixed widths.
        _shed_excess(tables, solution, number)


@inner_kernel
def _trips_of(solution: WorkingSolution, number: int, begin: int) -> tuple[int, int]:
    """From the terminal at a position to a random one: the same, the next, or the last."""
    last, choice = solution.summaries[number].length - 1, uniform(solution.rng)
    if begin == last or choice < 0.3:
        return begin, begin
    return begin, wide(solution.segments[number, begin].trip_end if choice < 0.7 else last)


@large_inner_kernel
def _with_trips(
    tables: Tables,
    solution: WorkingSolution,
    number: int,
    leaving: tuple[int, int],
    coming: np.ndarray,
    target: np.ndarray,
) -> int:
    """Write a route with other trips between two of its terminals. Returns its size, or 0 if it is late."""
    vehicle, route = tables.vehicles[number], solution.routes[number, : solution.summaries[number].length]
    target[0], size = vehicle.start_node, 1
    for part in (route[: leaving[0] + 1], coming, route[leaving[1] + 1 :]):
        for node in part:
            if is_stop(tables, node) or is_stop(tables, target[size - 1]):
                target[size] = node if is_stop(tables, node) else vehicle.reload_node
                size += 1
    size = max(size, 2)
    target[size - 1] = vehicle.end_node
    search = solution.pricer.break_search
    return size * (
        least_working_minutes(tables.minutes, tables.stops, vehicle, target[:size], search) < math.inf
    )


@large_inner_kernel
def swap_trips(tables: Tables, solution: WorkingSolution, one: int, cut: int) -> bool:
    """Hand a vehicle's trip at a position, or all from there on, to another, perhaps for some of its own.

    That seldom changes the cost, but it makes room at other times of the day. False if no partner is found.
    """
    begin = _trip_start(solution, one, cut)
    for _ in range(PARTNERS_TRIED):
        other = below(solution.rng, len(solution.summaries))
        position = below(solution.rng, solution.summaries[other].length)
        is_end = position == solution.summaries[other].length - 1
        own = _trips_of(solution, one, begin)
        theirs = _trips_of(solution, other, position if is_end else _trip_start(solution, other, position))
        if other == one or own[0] == own[1]:
            continue
        given, taken = (
            solution.routes[one, own[0] + 1 : own[1] + 1],
            solution.routes[other, theirs[0] + 1 : theirs[1] + 1],
        )
        other_size = _with_trips(tables, solution, other, theirs, given, solution.other_trial)
        size = _with_trips(tables, solution, one, own, taken, solution.trial) if other_size else 0
        if size:
            for number, route in (
                (wide(one), solution.trial[:size]),
                (wide(other), solution.other_trial[:other_size]),
            ):
                touch(solution, number)
                copy_route(route, solution.routes[number], len(route))
                solution.summaries[number].length = len(route)
                _shed_excess(tables, solution, number)
            return True
    return False
