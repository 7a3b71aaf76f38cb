"""Taking part of the plan apart: strings of nearby stops (after Christiaens and Vanden Berghe), and tails."""

import math

from dispatch_app.compiled import inner_kernel, large_inner_kernel
from dispatch_app.planning.kernels.chance import below, uniform
from dispatch_app.planning.kernels.draft import (
    OUTSIDE,
    UNKNOWN,
    Draft,
    close_gaps,
    copy_route,
    refresh,
    take_out,
    touch,
)
from dispatch_app.planning.kernels.tables import DEPOT, Tables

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
def remove_around(
    tables: Tables, draft: Draft, centre: int, mean_removed: float, longest_string: float
) -> None:
    """Remove strings from the routes nearest to a stop, and recall the outside stops met on the way."""
    on_routes = used = 0
    for run in draft.runs:
        on_routes, used = on_routes + run.length - 2, used + (run.length > 2)
    longest = min(longest_string, on_routes / max(used, 1))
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
        refresh(tables, draft, number, UNKNOWN)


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


@inner_kernel
def nearest_cut(tables: Tables, draft: Draft, number: int, stop: int) -> int:
    """The position after which a stop would be the least detour."""
    spots, best, least = draft.spots[number], 0, math.inf
    for position in range(draft.runs[number].length - 1):
        before, after = spots[position], spots[position + 1]
        detour = tables.km_to[stop, before.stop] + tables.km[stop, after.stop] - before.leg_km
        if detour < least and before.ready <= tables.stops[stop].latest:
            best, least = position, detour
    return best


@inner_kernel
def matching_cut(tables: Tables, draft: Draft, one: int, cut: int, other: int) -> int:
    """Where to cut another route so that swapping the two tails is shortest and on time; -1 if nowhere."""
    head, tail = draft.spots[one, cut], draft.spots[one, cut + 1]
    best, least = -1, math.inf
    for position in range(draft.runs[other].length - 1):
        before, after = draft.spots[other, position], draft.spots[other, position + 1]
        km = tables.km[head.stop, after.stop] + tables.km_to[tail.stop, before.stop] - before.leg_km
        if (
            km < least
            and head.ready + tables.minutes[head.stop, after.stop] * tables.least_pace <= after.due
            and before.ready + tables.minutes_to[tail.stop, before.stop] * tables.least_pace <= tail.due
        ):
            best, least = position, km
    return best


@large_inner_kernel
def swap_tails(tables: Tables, draft: Draft, one: int, cut: int, other: int, other_cut: int) -> None:
    """Let two vehicles drive each other's routes from the cuts on."""
    touch(draft, one)
    touch(draft, other)
    tail, other_tail = draft.runs[one].length - cut - 1, draft.runs[other].length - other_cut - 1
    if max(cut + other_tail, other_cut + tail) + 1 >= len(draft.trial):
        return
    copy_route(draft.routes[one, cut + 1 :], draft.trial, tail)
    copy_route(draft.routes[other, other_cut + 1 :], draft.routes[one, cut + 1 :], other_tail)
    copy_route(draft.trial, draft.routes[other, other_cut + 1 :], tail)
    draft.runs[one].length, draft.runs[other].length = cut + 1 + other_tail, other_cut + 1 + tail
    for number in (one, other):
        _shed_excess(tables, draft, number)
