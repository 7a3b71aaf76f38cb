"""Putting removed stops back: each at its cheapest place, or outside the fleet."""

import math

import numpy as np

from dispatch_app.compiled import inner_kernel, large_inner_kernel
from dispatch_app.planning.kernels.chance import uniform
from dispatch_app.planning.kernels.draft import (
    OUTSIDE,
    SHORTLIST_SIZE,
    UNKNOWN,
    Draft,
    close_gaps,
    refresh,
    touch,
)
from dispatch_app.planning.kernels.pricing import fits, price_route
from dispatch_app.planning.kernels.tables import DEPOT, ROUNDING, Record, Tables

JOIN, THEN_RELOAD, AFTER_RELOAD = range(3)
BLINK_CHANCE = 0.01
PRICED_PLACES = 2


@inner_kernel
def _minutes_with(stop: Record, before: Record, after: Record, lead: float, trail: float) -> float:
    """The vehicle's working minutes with a stop between two spots; infinite if a window rules it out."""
    start = max(before.ready + lead, stop.earliest)
    due = min(stop.latest, after.due - trail - stop.service)
    if not start <= due + ROUNDING:
        return math.inf
    onward = stop.service + trail + after.tail_busy
    back = max(start + onward, after.tail_ready)
    departure = min(before.head_latest, due - lead - before.head_busy)
    return max(before.head_busy + lead + onward, back - departure)


@inner_kernel
def _shortlist(draft: Draft, length: int, extra: float, number: int, position: int, reload: int) -> None:
    tally, places = draft.tally[0], draft.shortlist
    tally.shortlisted = min(tally.shortlisted + 1, length)
    rank = tally.shortlisted - 1
    while rank > 0 and places[rank - 1].extra > extra:
        places[rank] = places[rank - 1]
        rank -= 1
    place = places[rank]
    place.extra, place.vehicle, place.position, place.reload = extra, number, position, reload


@inner_kernel
def _consider(
    tables: Tables,
    draft: Draft,
    stop: int,
    number: int,
    position: int,
    reload: int,
    extra: float,
    limit: float,
) -> float:
    """Shortlist a place unless time rules it out, and return what the next place has to beat."""
    vehicle, pace = tables.vehicles[number], tables.least_pace
    before, after = draft.spots[number, position], draft.spots[number, position + 1]
    lead, trail = tables.minutes_to[stop, before.stop] * pace, tables.minutes[stop, after.stop] * pace
    if reload == THEN_RELOAD:
        trail = (tables.minutes[stop, DEPOT] + tables.minutes[DEPOT, after.stop]) * pace + vehicle.reload
    elif reload == AFTER_RELOAD:
        lead = (tables.minutes[before.stop, DEPOT] + tables.minutes[DEPOT, stop]) * pace + vehicle.reload
    minutes = _minutes_with(tables.stops[stop], before, after, lead, trail)
    if minutes == math.inf:
        return limit
    extra += vehicle.per_min * (minutes - draft.runs[number].minutes)
    if not extra < limit or uniform(draft.chance) < BLINK_CHANCE:
        return limit
    length = 1 if tables.plain else SHORTLIST_SIZE
    _shortlist(draft, length, extra, number, position, reload)
    return draft.shortlist[length - 1].extra if draft.tally[0].shortlisted == length else limit


@inner_kernel
def _scan_vehicle(
    tables: Tables, draft: Draft, stop: int, number: int, opening: float, limit: float
) -> float:
    vehicle, run, spots, load = (
        tables.vehicles[number],
        draft.runs[number],
        draft.spots[number],
        tables.stops[stop],
    )
    km_from, km_to = tables.km[stop], tables.km_to[stop]
    own_trip = vehicle.per_km * (km_to[DEPOT] + km_from[DEPOT])
    may_add_trip = run.length > 2 and run.trips < vehicle.max_trips
    trip_start = 0
    while trip_start < run.length - 1:
        trip = spots[trip_start]
        if fits(vehicle, trip.kg + load.kg, trip.m3 + load.m3, trip.pallets + load.pallets):
            for position in range(trip_start, trip.trip_end):
                before = spots[position]
                if before.ready > load.latest + ROUNDING:
                    break
                extra = opening + vehicle.per_km * (
                    km_to[before.stop] + km_from[spots[position + 1].stop] - before.leg_km
                )
                if extra < limit:
                    limit = _consider(tables, draft, stop, number, position, JOIN, extra, limit)
        if may_add_trip and own_trip < limit:
            limit = _consider(tables, draft, stop, number, trip_start, THEN_RELOAD, own_trip, limit)
        trip_start = trip.trip_end
    if may_add_trip and own_trip < limit:
        limit = _consider(tables, draft, stop, number, run.length - 2, AFTER_RELOAD, own_trip, limit)
    return limit


@inner_kernel
def spliced(route: np.ndarray, size: int, stop: int, position: int, reload: int, target: np.ndarray) -> int:
    """Write a route with a stop after a position, also onto itself. Returns the new size."""
    added = 1 if reload == JOIN else 2
    for later in range(size - 1, -1, -1):
        target[later + added * (later > position)] = route[later]
    target[position + 1] = target[position + added] = DEPOT
    target[position + 1 + (reload == AFTER_RELOAD)] = stop
    return size + added


@inner_kernel
def _best_priced(tables: Tables, draft: Draft, stop: int, limit: float, free_vehicle: int) -> int:
    """Which shortlisted place is cheapest by the schedule; -1 if none beats the limit."""
    if tables.plain:
        return draft.tally[0].shortlisted - 1
    best, priced = -1, 0
    for rank in range(draft.tally[0].shortlisted):
        place = draft.shortlist[rank]
        number, run = place.vehicle, draft.runs[place.vehicle]
        if place.extra >= limit or priced == PRICED_PLACES:
            break
        size = spliced(draft.routes[number], run.length, stop, place.position, place.reload, draft.trial)
        extra = price_route(tables, draft.pricer, number, draft.trial[:size]) - run.cost
        if run.length == 2 and number == free_vehicle:
            extra -= tables.vehicles[number].fixed
        priced += extra < math.inf
        if extra < limit:
            best, limit = rank, extra
    return best


@large_inner_kernel
def place_stop(
    tables: Tables, draft: Draft, stop: int, limit: float, free_vehicle: int, only_there: bool
) -> None:
    """Put a stop where it adds least, or outside if that is not below the limit.

    The free vehicle's fixed cost is overlooked, so that a group of stops can open it.
    """
    draft.tally[0].shortlisted = 0
    bar = limit
    for number in range(len(draft.runs)):
        vehicle, opening = tables.vehicles[number], 0.0
        if draft.runs[number].length == 2 and number != free_vehicle:
            if vehicle.twin >= 0 and draft.runs[vehicle.twin].length == 2:
                continue
            opening = vehicle.fixed
        if tables.allowed[stop, number] and (number == free_vehicle or not only_there):
            bar = _scan_vehicle(tables, draft, stop, number, opening, bar)
    rank = _best_priced(tables, draft, stop, limit, free_vehicle)
    if rank < 0:
        draft.vehicle_of[stop] = OUTSIDE
        draft.tally[0].change += tables.stops[stop].outside_cost
        return
    place = draft.shortlist[rank]
    run, route = draft.runs[place.vehicle], draft.routes[place.vehicle]
    touch(draft, place.vehicle)
    run.length = spliced(route, run.length, stop, place.position, place.reload, route)
    refresh(tables, draft, place.vehicle, UNKNOWN)


@inner_kernel
def _saving_without(tables: Tables, draft: Draft, number: int, position: int) -> float:
    """Roughly what a vehicle saves without one stop."""
    vehicle, route = tables.vehicles[number], draft.routes[number]
    before, stop, after = route[position - 1], route[position], route[position + 1]
    km = tables.km[before, stop] + tables.km[stop, after] - tables.km[before, after]
    minutes = tables.minutes[before, stop] + tables.minutes[stop, after] - tables.minutes[before, after]
    fixed = vehicle.fixed if draft.runs[number].length == 3 else 0.0
    return fixed + vehicle.per_km * km + vehicle.per_min * (minutes + tables.stops[stop].service)


@large_inner_kernel
def drop_what_does_not_pay(tables: Tables, draft: Draft, number: int) -> None:
    run = draft.runs[number]
    while True:
        dearest, most = DEPOT, 0.0
        for position in range(1, run.length - 1):
            stop = draft.routes[number, position]
            gain = _saving_without(tables, draft, number, position) - tables.stops[stop].outside_cost
            if stop != DEPOT and gain > most:
                dearest, most = stop, gain
        if dearest == DEPOT:
            return
        draft.vehicle_of[dearest] = OUTSIDE
        draft.tally[0].change += tables.stops[dearest].outside_cost
        run.length = close_gaps(draft, number, draft.routes[number])
        refresh(tables, draft, number, UNKNOWN)
