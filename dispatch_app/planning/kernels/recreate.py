"""Putting removed stops back: each at its cheapest place, or outside the fleet."""

import math

import numpy as np

from dispatch_app.kernels.compiling import inner_kernel, large_inner_kernel
from dispatch_app.kernels.random_numbers import uniform
from dispatch_app.planning.kernels.breaks import (
    least_break_minutes,
    least_working_minutes,
    may_bind,
)
from dispatch_app.planning.kernels.loads import added_overload_cost, has_room
from dispatch_app.planning.kernels.pricing import price_route
from dispatch_app.planning.kernels.solution import (
    OUTSIDE,
    SHORTLIST_SIZE,
    WorkingSolution,
    close_gaps,
    refresh,
    touch,
)
from dispatch_app.planning.kernels.tables import ROUNDING, UNKNOWN, Record, Tables, is_stop, unsigned, wide

# A stop joins a trip, or gets one of its own that ends or begins with a new reload.
JOIN, THEN_RELOAD, AFTER_RELOAD = range(3)
NO_STOP = -1
BLINK_PROBABILITY = 0.01
PRICED_INSERTIONS = 2


@inner_kernel
def spliced(
    vehicle: Record, route: np.ndarray, size: int, stop: int, position: int, reload: int, target: np.ndarray
) -> int:
    """Write a route with a stop after a position, also onto itself. Returns the new size."""
    added = 1 if reload == JOIN else 2
    for later in range(size - 1, -1, -1):
        target[later + added * (later > position)] = route[later]
    target[position + 1] = target[position + added] = vehicle.reload_node
    target[position + 1 + (reload == AFTER_RELOAD)] = stop
    return size + added


@inner_kernel
def _minutes_with(
    stop: Record, before: Record, after: Record, ready: float, lead: float, trail: float
) -> float:
    """The vehicle's working minutes with a stop between two segments; infinite if a window rules it out."""
    start = max(ready + lead, stop.earliest)
    due = min(stop.latest, after.due - trail - stop.service)
    if not start <= due + ROUNDING:
        return math.inf
    onward = stop.service + trail + after.tail_busy
    back = max(start + onward, after.tail_ready)
    departure = min(before.head_latest, due - lead - before.head_busy)
    return max(before.head_busy + lead + onward, back - departure)


@inner_kernel
def _shortlist(
    solution: WorkingSolution,
    length: int,
    extra: float,
    working: float,
    number: int,
    position: int,
    reload: int,
) -> None:
    tally, insertions = solution.tally[0], solution.shortlist
    tally.shortlisted = min(tally.shortlisted + 1, length)
    rank = tally.shortlisted - 1
    while rank > 0 and insertions[rank - 1].extra > extra:
        insertions[rank] = insertions[rank - 1]
        rank -= 1
    insertion = insertions[rank]
    insertion.extra, insertion.vehicle, insertion.position, insertion.reload = extra, number, position, reload
    insertion.working = working


@inner_kernel
def _consider(
    tables: Tables,
    solution: WorkingSolution,
    stop: int,
    number: int,
    position: int,
    reload: int,
    released: float,
    extra: float,
    extra_km: float,
    limit: float,
) -> float:
    """Shortlist a place unless time or range rules it out, and return what the next place has to beat.

    The goods of the stop's trip let the vehicle leave the position at `released`.
    """
    vehicle, pace = tables.vehicles[number], tables.least_pace
    segments, row = solution.segments[number], unsigned(stop)
    before, after = segments[unsigned(position)], segments[unsigned(position + 1)]
    lead = tables.minutes_to[row, unsigned(before.node)] * pace
    trail = tables.minutes[row, unsigned(after.node)] * pace
    via, summary, reloading = vehicle.reload_node, solution.summaries[number], 0.0
    if reload == THEN_RELOAD:
        reloading = vehicle.reload
        trail = (tables.minutes[stop, via] + tables.minutes[via, after.node]) * pace + reloading
    elif reload == AFTER_RELOAD:
        reloading = vehicle.reload
        lead = (tables.minutes[before.node, via] + tables.minutes[via, stop]) * pace + reloading
    minutes = _minutes_with(tables.stops[stop], before, after, max(before.ready, released), lead, trail)
    if minutes == math.inf or minutes > vehicle.max_working + ROUNDING:
        return limit
    needs_timing, working = False, UNKNOWN
    if tables.has_hours:
        replaced = tables.minutes[before.node, after.node] * pace if summary.length > 2 else 0.0
        driving = summary.driving + lead + trail - reloading - replaced
        busy = before.head_busy + lead + tables.stops[stop].service + trail + after.tail_busy
        busy += least_break_minutes(vehicle, driving, busy)
        longest = min(vehicle.max_working, vehicle.end - vehicle.start)
        if driving > vehicle.max_driving + ROUNDING or busy > longest + ROUNDING:
            return limit
        if tables.plain:
            needs_timing, minutes = may_bind(vehicle, driving, minutes), max(minutes, busy)
    extra += vehicle.per_min * (minutes - summary.minutes)
    if not extra < limit or uniform(solution.rng) < BLINK_PROBABILITY:
        return limit
    if summary.km + extra_km > vehicle.max_km + ROUNDING:
        return limit
    if needs_timing:
        size = spliced(
            vehicle, solution.routes[number], summary.length, stop, position, reload, solution.trial
        )
        working = least_working_minutes(
            tables.minutes, tables.stops, vehicle, solution.trial[:size], solution.pricer.break_search
        )
        extra += vehicle.per_min * (working - minutes) * (working != UNKNOWN)
        if working == math.inf or not extra - summary.break_cost < limit:
            return limit
    extra -= summary.break_cost
    length = 1 if tables.plain else SHORTLIST_SIZE
    _shortlist(solution, length, extra, working, number, position, reload)
    return solution.shortlist[length - 1].extra if solution.tally[0].shortlisted == length else limit


@inner_kernel
def _own_trip_km(
    tables: Tables, solution: WorkingSolution, stop: int, number: int, position: int, reload: int
) -> float:
    """The km that a trip for one stop adds. The trip beside it may get another terminal."""
    vehicle, before, km = tables.vehicles[number], solution.segments[number, position], tables.km
    via, after = vehicle.reload_node, solution.segments[number, position + 1].node
    if reload == THEN_RELOAD:
        trip, beside = km[before.node, stop] + km[stop, via], km[via, after]
    else:
        trip, beside = km[via, stop] + km[stop, after], km[before.node, via]
    return trip + (beside - before.leg_km)


@inner_kernel
def _consider_own_trip(
    tables: Tables,
    solution: WorkingSolution,
    stop: int,
    number: int,
    position: int,
    reload: int,
    limit: float,
) -> float:
    km = _own_trip_km(tables, solution, stop, number, position, reload)
    extra = tables.vehicles[number].per_km * km
    if not extra < limit:
        return limit
    vehicle, released = tables.vehicles[number], tables.stops[stop].release
    if reload == AFTER_RELOAD:  # The stop before it ends the last trip, which may wait for goods too.
        last, end = solution.segments[number, position], solution.segments[number, position + 1]
        to_reload = tables.minutes[last.node, vehicle.reload_node] * tables.least_pace + vehicle.reload
        released = max(released - to_reload, end.ready - (end.head_busy - last.head_busy))
    return _consider(tables, solution, stop, number, position, reload, released, extra, km, limit)


@inner_kernel
def _scan_trip(
    tables: Tables,
    solution: WorkingSolution,
    stop: int,
    number: int,
    first: int,
    opening: float,
    limit: float,
) -> float:
    """Consider the places on the trip that begins at a position."""
    vehicle, facts, tally = tables.vehicles[number], tables.stops[stop], solution.tally[0]
    segments, peaks = solution.segments[number], solution.peaks[number]
    end = wide(segments[first].trip_end)
    released = max(facts.release, segments[first].release)
    if released > segments[first].due + vehicle.reload * (first > 0) + ROUNDING:
        return limit
    released -= segments[first].head_busy
    if not has_room(vehicle, peaks[first].head, facts.demand):
        if not tally.may_overload:
            return limit
        opening += added_overload_cost(vehicle, peaks[first].head, facts.demand, tally.overload_prices)
        if opening >= limit:
            return limit
    if tables.collects:  # Heads only rise and tails only fall, so the places with room lie together.
        while not has_room(vehicle, peaks[end - 1].head, facts.demand):
            end -= 1
        while first < end and not has_room(vehicle, peaks[first].tail, facts.collect):
            first += 1
    done, latest, per_km = facts.earliest + facts.service - ROUNDING, facts.latest + ROUNDING, vehicle.per_km
    while first < end and segments[unsigned(first + 1)].due < done:
        first += 1
    km_from, km_to = tables.km[stop], tables.km_to[stop]
    for position in range(first, end):
        before, after = segments[unsigned(position)], segments[unsigned(position + 1)]
        if before.ready > latest:
            break
        detour = km_to[unsigned(before.node)] + km_from[unsigned(after.node)] - before.leg_km
        extra = opening + per_km * detour
        if extra < limit:
            leaves = released + before.head_busy
            limit = _consider(tables, solution, stop, number, position, JOIN, leaves, extra, detour, limit)
    return limit


@inner_kernel
def _scan_vehicle(
    tables: Tables, solution: WorkingSolution, stop: int, number: int, opening: float, limit: float
) -> float:
    vehicle, summary = tables.vehicles[number], solution.summaries[number]
    may_add_trip, via = summary.length > 2 and summary.trips < vehicle.max_trips, vehicle.reload_node
    if may_add_trip and vehicle.start_node == via == vehicle.end_node:  # Then all its places cost the same.
        may_add_trip = vehicle.per_km * (tables.km_to[stop, via] + tables.km[stop, via]) < limit
    trip_start = wide(0)
    while trip_start < summary.length - 1:
        limit = _scan_trip(tables, solution, stop, number, trip_start, opening, limit)
        if may_add_trip:
            limit = _consider_own_trip(tables, solution, stop, number, trip_start, THEN_RELOAD, limit)
        trip_start = wide(solution.segments[number, trip_start].trip_end)
    if may_add_trip:
        limit = _consider_own_trip(tables, solution, stop, number, summary.length - 2, AFTER_RELOAD, limit)
    return limit


@inner_kernel
def _best_priced(
    tables: Tables, solution: WorkingSolution, stop: int, limit: float, free_vehicle: int
) -> int:
    """Which shortlisted place is cheapest by the schedule; -1 if none beats the limit."""
    if tables.plain:
        return solution.tally[0].shortlisted - 1
    best, priced = -1, 0
    for rank in range(solution.tally[0].shortlisted):
        insertion = solution.shortlist[rank]
        number, summary = insertion.vehicle, solution.summaries[insertion.vehicle]
        if insertion.extra >= limit or priced == PRICED_INSERTIONS:
            break
        vehicle, route = tables.vehicles[number], solution.routes[number]
        size = spliced(
            vehicle, route, summary.length, stop, insertion.position, insertion.reload, solution.trial
        )
        extra = price_route(tables, solution.pricer, number, solution.trial[:size]) - summary.cost
        if summary.length == 2 and number == free_vehicle:
            extra -= vehicle.fixed
        priced += extra < math.inf
        if extra < limit:
            best, limit = rank, extra
    return best


@inner_kernel
def _nearest_vehicle(tables: Tables, solution: WorkingSolution, stop: int) -> int:
    """Scanned first, it sets a limit that spares most other places the test of their times."""
    for neighbour in tables.neighbours[stop]:
        if solution.vehicle_of[neighbour] >= 0:
            return wide(solution.vehicle_of[neighbour])
    return 0


@large_inner_kernel
def insert_stop(
    tables: Tables, solution: WorkingSolution, stop: int, limit: float, free_vehicle: int, only_there: bool
) -> None:
    """Put a stop where it adds least, or outside if that is not below the limit.

    The free vehicle's fixed cost is overlooked, so that a group of stops can open it.
    """
    solution.tally[0].shortlisted = 0
    bar, count = limit, len(solution.summaries)
    first = _nearest_vehicle(tables, solution, stop)
    for turn in range(first, first + count):
        number = turn - count * (turn >= count)
        vehicle, opening = tables.vehicles[number], 0.0
        if solution.summaries[number].length == 2 and number != free_vehicle:
            if vehicle.twin >= 0 and solution.summaries[vehicle.twin].length == 2:
                continue
            opening = vehicle.fixed
        if tables.allowed[stop, number] and (number == free_vehicle or not only_there):
            bar = _scan_vehicle(tables, solution, stop, number, opening, bar)
    rank = _best_priced(tables, solution, stop, limit, free_vehicle)
    if rank < 0:
        solution.vehicle_of[stop] = OUTSIDE
        solution.tally[0].change += tables.stops[stop].outside_cost
        return
    insertion = solution.shortlist[rank]
    vehicle, summary, route = (
        tables.vehicles[insertion.vehicle],
        solution.summaries[insertion.vehicle],
        solution.routes[insertion.vehicle],
    )
    touch(solution, insertion.vehicle)
    summary.length = spliced(
        vehicle, route, summary.length, stop, insertion.position, insertion.reload, route
    )
    refresh(tables, solution, insertion.vehicle, UNKNOWN, insertion.working)


@inner_kernel
def _saving_without(tables: Tables, solution: WorkingSolution, number: int, position: int) -> float:
    """Roughly what a vehicle saves without one stop."""
    vehicle, route = tables.vehicles[number], solution.routes[number]
    before, stop, after = route[position - 1], route[position], route[position + 1]
    km = tables.km[before, stop] + tables.km[stop, after]
    minutes, fixed = tables.minutes[before, stop] + tables.minutes[stop, after], vehicle.fixed
    if solution.summaries[number].length > 3:
        km, minutes, fixed = km - tables.km[before, after], minutes - tables.minutes[before, after], 0.0
    return fixed + vehicle.per_km * km + vehicle.per_min * (minutes + tables.stops[stop].service)


@large_inner_kernel
def drop_what_does_not_pay(tables: Tables, solution: WorkingSolution, number: int) -> None:
    summary = solution.summaries[number]
    while True:
        dearest, most = NO_STOP, 0.0
        for position in range(1, summary.length - 1):
            stop = solution.routes[number, position]
            gain = _saving_without(tables, solution, number, position) - tables.stops[stop].outside_cost
            if is_stop(tables, stop) and gain > most:
                dearest, most = stop, gain
        if dearest == NO_STOP:
            return
        solution.vehicle_of[dearest] = OUTSIDE
        solution.tally[0].change += tables.stops[dearest].outside_cost
        close_gaps(tables, solution, number)
        refresh(tables, solution, number, UNKNOWN, UNKNOWN)
