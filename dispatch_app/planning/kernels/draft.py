"""The plan that a search works on: its routes, what is noted along them, and the way back from a change."""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.compiled import inner_kernel, large_inner_kernel
from dispatch_app.planning.kernels.pricing import Pricer, fits, new_pricer, price_route
from dispatch_app.planning.kernels.tables import DEPOT, ROUNDING, Tables, record_type, records

OUTSIDE = -1
REMOVED = -2
UNKNOWN = -1.0
SHORTLIST_SIZE = 8

# What a position knows, at the day's best speed and without breaks. Looking back: when it is `ready` to
# leave, the busy minutes so far, and the latest departure from the depot that they allow. Looking ahead:
# when service is `due`, the busy minutes left, and the earliest return that the windows allow.
# Where a trip begins, also its load and the position at which it ends.
SPOT = record_type(
    "leg_km ready due head_busy head_latest tail_busy tail_ready kg m3 pallets", "stop trip_end"
)
RUN = record_type("cost km minutes saved_cost", "length trips saved_length touched")
PLACE = record_type("extra", "vehicle position reload")
TALLY = record_type("cost best_cost change", "removed touched shortlisted")


class Draft(NamedTuple):
    routes: np.ndarray
    """By vehicle and position; a depot in the middle is a reload."""
    spots: np.recarray
    runs: np.recarray
    """By vehicle. `length` counts both depots, so an idle vehicle has 2."""
    vehicle_of: np.ndarray
    """By stop: its vehicle, OUTSIDE or REMOVED."""
    saved_routes: np.ndarray
    touched: np.ndarray
    """The vehicles whose routes were saved in this step."""
    removed: np.ndarray
    best_routes: np.ndarray
    best_lengths: np.ndarray
    trial: np.ndarray
    sort_keys: np.ndarray
    shortlist: np.recarray
    tally: np.recarray
    chance: np.ndarray
    pricer: Pricer


def route_room(tables: Tables) -> int:
    """The most positions that a route can have: a trip for each stop."""
    return 2 * len(tables.stops) + 2


def new_draft(tables: Tables, seed: np.random.SeedSequence, most_pieces: int) -> Draft:
    stops, vehicles, room = len(tables.stops), len(tables.vehicles), route_room(tables)
    return Draft(
        routes=np.zeros((vehicles, room), np.int32),
        spots=records((vehicles, room), SPOT),
        runs=records(vehicles, RUN),
        vehicle_of=np.full(stops, OUTSIDE, np.int32),
        saved_routes=np.zeros((vehicles, room), np.int32),
        touched=np.zeros(vehicles, np.int32),
        removed=np.zeros(stops, np.int32),
        best_routes=np.zeros((vehicles, room), np.int32),
        best_lengths=np.full(vehicles, 2, np.int32),
        trial=np.zeros(room, np.int32),
        sort_keys=np.zeros(stops),
        shortlist=records(SHORTLIST_SIZE, PLACE),
        tally=records(1, TALLY),
        chance=seed.generate_state(1, np.uint64),
        pricer=new_pricer(room, most_pieces),
    )


@inner_kernel
def copy_route(source: np.ndarray, target: np.ndarray, size: int) -> None:
    for position in range(size):
        target[position] = source[position]


@inner_kernel
def _note_forward(tables: Tables, draft: Draft, number: int) -> bool:
    """Fill in what each position knows of the way there. False if a load or a window is broken."""
    vehicle, run, route, spots = (
        tables.vehicles[number],
        draft.runs[number],
        draft.routes[number],
        draft.spots[number],
    )
    ready, busy, latest, km = vehicle.start, 0.0, math.inf, 0.0
    kg = m3 = pallets = 0.0
    trip_start, feasible = 0, True
    spots[0].ready, spots[0].head_busy, spots[0].head_latest = ready, busy, latest
    run.trips = 0
    for position in range(1, run.length):
        before, here, spot = route[position - 1], route[position], spots[position]
        stop, minutes = tables.stops[here], tables.minutes[before, here] * tables.least_pace
        spots[position - 1].leg_km = tables.km[before, here]
        km += tables.km[before, here]
        start = max(ready + minutes, stop.earliest)
        latest = min(latest, stop.latest - busy - minutes)
        feasible &= start <= stop.latest + ROUNDING
        stay = vehicle.reload if here == DEPOT else stop.service
        ready, busy = start + stay, busy + minutes + stay
        spot.stop, spot.ready, spot.head_busy, spot.head_latest = here, ready, busy, latest
        kg, m3, pallets = kg + stop.kg, m3 + stop.m3, pallets + stop.pallets
        draft.vehicle_of[here] = number
        if here == DEPOT:
            trip = spots[trip_start]
            trip.kg, trip.m3, trip.pallets, trip.trip_end = kg, m3, pallets, position
            feasible &= fits(vehicle, kg, m3, pallets)
            kg = m3 = pallets = 0.0
            trip_start, run.trips = position, run.trips + 1
    run.km = km
    return feasible and km < math.inf and ready - vehicle.reload <= vehicle.end + ROUNDING


@inner_kernel
def _note_backward(tables: Tables, draft: Draft, number: int) -> None:
    vehicle, run, route, spots = (
        tables.vehicles[number],
        draft.runs[number],
        draft.routes[number],
        draft.spots[number],
    )
    due, busy, ready = vehicle.end, 0.0, -math.inf
    for position in range(run.length - 1, -1, -1):
        if position < run.length - 1:
            here = route[position]
            stop = tables.stops[here]
            stay = vehicle.reload if here == DEPOT and position > 0 else stop.service
            minutes = stay + tables.minutes[here, route[position + 1]] * tables.least_pace
            due, busy = min(due - minutes, stop.latest), busy + minutes
            ready = max(ready, stop.earliest + busy)
        spots[position].due, spots[position].tail_busy, spots[position].tail_ready = due, busy, ready
    run.minutes = max(busy, ready - due)


@large_inner_kernel
def refresh(tables: Tables, draft: Draft, number: int, known_cost: float) -> None:
    """Bring a vehicle's notes and cost up to date with its route. The known cost may be UNKNOWN."""
    vehicle, run = tables.vehicles[number], draft.runs[number]
    feasible = _note_forward(tables, draft, number)
    _note_backward(tables, draft, number)
    if known_cost != UNKNOWN:
        run.cost = known_cost
    elif run.length == 2:
        run.cost = 0.0
    elif not feasible:
        run.cost = math.inf
    elif tables.plain:  # Then the notes leave nothing out, and agree with the schedule.
        run.cost = vehicle.fixed + vehicle.per_km * run.km + vehicle.per_min * run.minutes
    else:
        run.cost = price_route(tables, draft.pricer, number, draft.routes[number, : run.length])


@inner_kernel
def touch(draft: Draft, number: int) -> None:
    """Save a route before its first change in this step."""
    run, tally = draft.runs[number], draft.tally[0]
    if not run.touched:
        run.touched, run.saved_length, run.saved_cost = 1, run.length, run.cost
        copy_route(draft.routes[number], draft.saved_routes[number], run.length)
        draft.touched[tally.touched] = number
        tally.touched += 1


@inner_kernel
def take_out(draft: Draft, stop: int) -> None:
    tally = draft.tally[0]
    draft.vehicle_of[stop] = REMOVED
    draft.removed[tally.removed] = stop
    tally.removed += 1


@inner_kernel
def close_gaps(draft: Draft, number: int, target: np.ndarray) -> int:
    """Write a route without the stops that have left it, and without empty trips. Returns the size."""
    size = 1
    for position in range(1, draft.runs[number].length):
        stop = draft.routes[number, position]
        if target[size - 1] != DEPOT if stop == DEPOT else draft.vehicle_of[stop] == number:
            target[size] = stop
            size += 1
    target[size] = DEPOT
    return max(size, 2)


@inner_kernel
def keep_as_best(draft: Draft) -> None:
    draft.tally[0].best_cost = draft.tally[0].cost
    for number in range(len(draft.runs)):
        draft.best_lengths[number] = draft.runs[number].length
        copy_route(draft.routes[number], draft.best_routes[number], draft.runs[number].length)


@large_inner_kernel
def take_stock(tables: Tables, draft: Draft) -> None:
    """Make the routes and their costs as they stand the current plan, and the best so far."""
    cost = 0.0
    for stop in range(len(tables.stops)):
        draft.vehicle_of[stop] = OUTSIDE
    for number in range(len(draft.runs)):
        refresh(tables, draft, number, draft.runs[number].cost)
        cost += draft.runs[number].cost
    for stop in range(1, len(tables.stops)):
        if draft.vehicle_of[stop] == OUTSIDE:
            cost += tables.stops[stop].outside_cost
    draft.tally[0].cost = cost
    keep_as_best(draft)
