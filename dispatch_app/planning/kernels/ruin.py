"""Taking part of the plan apart: strings of nearby stops (after Christiaens and Vanden Berghe) or a vehicle."""

from dispatch_app.compiled import inner_kernel, large_inner_kernel
from dispatch_app.planning.kernels.chance import below, uniform
from dispatch_app.planning.kernels.draft import (
    OUTSIDE,
    Draft,
    close_gaps,
    copy_route,
    refresh,
    take_out,
    touch,
)
from dispatch_app.planning.kernels.tables import DEPOT, Tables

LONGEST_STRING = 10
SPLIT_STRING_CHANCE = 0.5
END_OF_GAP_CHANCE = 0.1


@inner_kernel
def _remove_string(draft: Draft, stop: int, longest: float) -> None:
    """Remove a run of stops around this one, at times sparing a gap in its middle."""
    number = draft.vehicle_of[stop]
    route, count = draft.routes[number], draft.runs[number].length - 2
    length = min(int(1 + uniform(draft.chance) * min(count, longest)), count)
    gap = 0
    if 1 < length < count and uniform(draft.chance) < SPLIT_STRING_CHANCE:
        gap = 1
        while length + gap < count and uniform(draft.chance) > END_OF_GAP_CHANCE:
            gap += 1
    centre = 1
    while route[centre] != stop:
        centre += 1
    lowest, highest = max(1, centre - length - gap + 1), min(centre, count - length - gap + 1)
    first = lowest + below(draft.chance, highest - lowest + 1)
    gap_start = first + 1 + below(draft.chance, length - 1)
    touch(draft, number)
    for position in range(first, first + length + gap):
        if route[position] != DEPOT and not gap_start <= position < gap_start + gap:
            take_out(draft, route[position])


@inner_kernel
def recall(tables: Tables, draft: Draft, stop: int) -> None:
    """Take a stop back from the carrier, or from the unplanned."""
    take_out(draft, stop)
    draft.tally[0].change -= tables.stops[stop].outside_cost


@large_inner_kernel
def remove_around(tables: Tables, draft: Draft, centre: int, mean_removed: float) -> None:
    """Remove strings from the routes nearest to a stop, and recall the outside stops met on the way."""
    on_routes = used = 0
    for run in draft.runs:
        on_routes, used = on_routes + run.length - 2, used + (run.length > 2)
    longest = min(LONGEST_STRING, on_routes / max(used, 1))
    strings = int(1 + uniform(draft.chance) * max(4 * mean_removed / (1 + longest) - 1, 1))
    recalls = int(1 + uniform(draft.chance) * 1.5 * mean_removed)
    for stop in tables.neighbours[centre]:
        number = draft.vehicle_of[stop]
        if number == OUTSIDE and recalls > 0:
            recall(tables, draft, stop)
            recalls -= 1
        elif number >= 0 and strings > 0 and not draft.runs[number].touched:
            _remove_string(draft, stop, longest)
            strings -= 1
        elif strings == 0 and (recalls == 0 or uniform(draft.chance) < 0.1):
            break


@inner_kernel
def empty_vehicle(draft: Draft, number: int) -> None:
    touch(draft, number)
    for position in range(1, draft.runs[number].length - 1):
        stop = draft.routes[number, position]
        if stop != DEPOT and draft.vehicle_of[stop] == number:
            take_out(draft, stop)


@large_inner_kernel
def close_ranks(tables: Tables, draft: Draft) -> None:
    for index in range(draft.tally[0].touched):
        number = draft.touched[index]
        draft.runs[number].length = close_gaps(draft, number, draft.routes[number])
        refresh(tables, draft, number)


@inner_kernel
def _shed_excess(tables: Tables, draft: Draft, number: int) -> None:
    """Take out the stops that a route's new vehicle may not, or cannot, carry."""
    vehicle = tables.vehicles[number]
    kg = m3 = pallets = 0.0
    trips = 1
    size = draft.runs[number].length
    backwards = uniform(draft.chance) < 0.5
    for step in range(1, size - 1):
        stop = draft.routes[number, size - 1 - step if backwards else step]
        load = tables.stops[stop]
        if stop == DEPOT:
            kg = m3 = pallets = 0.0
            trips += 1
        elif (
            tables.allowed[stop, number]
            and trips <= vehicle.max_trips
            and kg + load.kg <= vehicle.kg
            and m3 + load.m3 <= vehicle.m3
            and pallets + load.pallets <= vehicle.pallets
        ):
            kg, m3, pallets = kg + load.kg, m3 + load.m3, pallets + load.pallets
            draft.vehicle_of[stop] = number
        else:
            take_out(draft, stop)


@large_inner_kernel
def swap_vehicles(tables: Tables, draft: Draft, one: int, other: int) -> None:
    """Let two vehicles of different kinds drive each other's routes, with no gaps in them."""
    touch(draft, one)
    touch(draft, other)
    size, other_size = draft.runs[one].length, draft.runs[other].length
    copy_route(draft.routes[one], draft.trial, size)
    copy_route(draft.routes[other], draft.routes[one], other_size)
    copy_route(draft.trial, draft.routes[other], size)
    draft.runs[one].length, draft.runs[other].length = other_size, size
    _shed_excess(tables, draft, one)
    _shed_excess(tables, draft, other)
