"""One chain of the fleet search: ruin, recreate, and accept by simulated annealing."""

import math
from typing import NamedTuple

from dispatch_app.compiled import inner_kernel, large_inner_kernel, lean_kernel
from dispatch_app.planning.kernels.chance import below, uniform
from dispatch_app.planning.kernels.draft import (
    OUTSIDE,
    Draft,
    copy_route,
    keep_as_best,
    refresh,
    take_stock,
)
from dispatch_app.planning.kernels.pool import Pool, collect
from dispatch_app.planning.kernels.recreate import drop_what_does_not_pay, place_stop
from dispatch_app.planning.kernels.ruin import (
    close_ranks,
    empty_vehicle,
    matching_cut,
    nearest_cut,
    recall,
    remove_around,
    swap_tails,
)
from dispatch_app.planning.kernels.tables import DEPOT, Tables

NO_VEHICLE = -1


class Mood(NamedTuple):
    """How the chain behaves for a stretch of steps."""

    temperature: float
    pool_margin: float
    """A step's routes are pooled if it makes the plan less than this much dearer."""
    mean_removed: float
    longest_string: float
    tail_chance: float
    empty_chance: float
    swap_chance: float
    open_chance: float
    force_chance: float


@large_inner_kernel
def _sort_removed(tables: Tables, draft: Draft) -> None:
    """Choose the order of putting back: at random, or by weight, distance, window or carrier price."""
    rule = uniform(draft.chance)
    for index in range(draft.tally[0].removed):
        stop = draft.removed[index]
        facts = tables.stops[stop]
        if rule < 0.35:
            key = uniform(draft.chance)
        elif rule < 0.6:
            key = -facts.kg - facts.m3 - facts.pallets
        elif rule < 0.75:
            key = -tables.km[DEPOT, stop]
        elif rule < 0.82:
            key = tables.km[DEPOT, stop]
        elif rule < 0.9:
            key = min(facts.latest - facts.earliest, 1e4) + uniform(draft.chance)
        elif rule < 0.95:
            key = min(facts.latest, 1e4) + uniform(draft.chance)
        else:
            key = -facts.outside_cost * (1 + 0.1 * uniform(draft.chance))
        while index > 0 and draft.sort_keys[index - 1] > key:
            draft.sort_keys[index], draft.removed[index] = (
                draft.sort_keys[index - 1],
                draft.removed[index - 1],
            )
            index -= 1
        draft.sort_keys[index], draft.removed[index] = key, stop


@inner_kernel
def _some_vehicle(tables: Tables, draft: Draft, unlike: int, must_be_idle: bool) -> int:
    """A random vehicle of another kind than `unlike`, or NO_VEHICLE."""
    count = len(draft.runs)
    first = below(draft.chance, count)
    for step in range(count):
        number = (first + step) % count
        differs = unlike < 0 or tables.vehicles[number].kind != tables.vehicles[unlike].kind
        if differs and (draft.runs[number].length == 2 or not must_be_idle):
            return number
    return NO_VEHICLE


@inner_kernel
def _exchange(tables: Tables, draft: Draft, own: int, centre: int, whole: bool) -> bool:
    """Swap a route with another kind of vehicle, or its tail with a neighbour's or an idle vehicle's."""
    touched, cut, other_cut = draft.tally[0].touched, 0, 0
    if whole:
        other = _some_vehicle(tables, draft, own, uniform(draft.chance) < 0.4)
    elif touched > 1 and uniform(draft.chance) < 0.8:
        other = draft.touched[1 + below(draft.chance, touched - 1)]
    else:
        other = _some_vehicle(tables, draft, NO_VEHICLE, True)
    if other < 0 or other == own:
        return False
    if not whole:
        cut = nearest_cut(tables, draft, own, centre)
        other_cut = matching_cut(tables, draft, own, cut, other)
    if other_cut >= 0:
        swap_tails(tables, draft, own, cut, other, other_cut)
    return other_cut >= 0


@large_inner_kernel
def _ruin(tables: Tables, draft: Draft, mood: Mood) -> None:
    centre = tables.neighbours[DEPOT, below(draft.chance, tables.neighbours.shape[1])]
    own = draft.vehicle_of[centre]
    remove_around(tables, draft, centre, mood.mean_removed, mood.longest_string)
    if own >= 0 and uniform(draft.chance) < mood.empty_chance:
        empty_vehicle(draft, own)
    close_ranks(tables, draft)
    move = uniform(draft.chance)
    exchanges = own >= 0 and move < mood.swap_chance + mood.tail_chance
    if exchanges and _exchange(tables, draft, own, centre, move < mood.swap_chance):
        close_ranks(tables, draft)


@large_inner_kernel
def _recreate(tables: Tables, draft: Draft, mood: Mood, forced: bool) -> None:
    _sort_removed(tables, draft)
    opens = uniform(draft.chance) < mood.open_chance
    free_vehicle = _some_vehicle(tables, draft, NO_VEHICLE, True) if opens else NO_VEHICLE
    for index in range(draft.tally[0].removed):
        stop = draft.removed[index]
        founds = index == 0 and free_vehicle != NO_VEHICLE and tables.allowed[stop, free_vehicle]
        limit = math.inf if forced or founds else tables.stops[stop].outside_cost
        place_stop(tables, draft, stop, limit, free_vehicle, founds)
    if forced or opens:
        for index in range(draft.tally[0].touched):
            drop_what_does_not_pay(tables, draft, draft.touched[index])


@inner_kernel
def _undo(tables: Tables, draft: Draft) -> None:
    tally = draft.tally[0]
    for index in range(tally.removed):
        draft.vehicle_of[draft.removed[index]] = OUTSIDE
    for index in range(tally.touched):
        number = draft.touched[index]
        run = draft.runs[number]
        run.length = run.saved_length
        copy_route(draft.saved_routes[number], draft.routes[number], run.length)
        refresh(tables, draft, number, run.saved_cost)


@inner_kernel
def _judge(tables: Tables, draft: Draft, pool: Pool, mood: Mood) -> None:
    """Keep or undo the step."""
    tally = draft.tally[0]
    change = tally.change
    for index in range(tally.touched):
        run = draft.runs[draft.touched[index]]
        change += run.cost - run.saved_cost
        run.touched = 0
    if change < mood.pool_margin:
        for index in range(tally.touched):
            if draft.runs[draft.touched[index]].length > 2:
                collect(tables, draft, pool, draft.touched[index], tally.cost + change)
    if change < -mood.temperature * math.log(1 - uniform(draft.chance)):
        tally.cost += change
        if tally.cost < tally.best_cost - 1e-6:
            keep_as_best(draft)
    else:
        _undo(tables, draft)
    tally.change, tally.removed, tally.touched = 0.0, 0, 0


@lean_kernel
def anneal(tables: Tables, draft: Draft, pool: Pool, mood: Mood, steps: int, from_scratch: bool) -> None:
    """Take some steps. From scratch, the first of them tries every stop that is outside."""
    if from_scratch:
        take_stock(tables, draft)
    for step in range(steps):
        is_first = from_scratch and step == 0
        if is_first:
            for stop in range(1, len(tables.stops)):
                if draft.vehicle_of[stop] == OUTSIDE:
                    recall(tables, draft, stop)
        else:
            _ruin(tables, draft, mood)
        # A distant town pays only as a group: at times load the vehicles whatever the carrier asks.
        _recreate(tables, draft, mood, is_first or uniform(draft.chance) < mood.force_chance)
        _judge(tables, draft, pool, mood)
