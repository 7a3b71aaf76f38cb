"""One chain of the fleet search: ruin, recreate, and accept by simulated annealing."""

import math
from typing import NamedTuple

from dispatch_app.kernels.compiling import inner_kernel, large_inner_kernel, lean_kernel
from dispatch_app.kernels.random_numbers import below, uniform
from dispatch_app.planning.kernels.loads import fits
from dispatch_app.planning.kernels.pool import Pool, collect
from dispatch_app.planning.kernels.recreate import drop_what_does_not_pay, insert_stop
from dispatch_app.planning.kernels.ruin import (
    empty_vehicle,
    matching_cut,
    nearest_cut,
    recall,
    remove_around,
    swap_tails,
    swap_trips,
    tidy_routes,
)
from dispatch_app.planning.kernels.solution import (
    OUTSIDE,
    WorkingSolution,
    copy_route,
    keep_as_best,
    refresh,
    restart,
)
from dispatch_app.planning.kernels.tables import DEPOT, UNKNOWN, Tables

NO_VEHICLE = -1


class Parameters(NamedTuple):
    """How the chain behaves for a stretch of steps."""

    temperature: float
    pool_margin: float
    """A step's routes are pooled if it makes the plan less than this much dearer."""
    mean_removed: float
    longest_string: float
    tail_probability: float
    empty_probability: float
    swap_probability: float
    merge_probability: float
    trip_probability: float
    open_probability: float
    force_probability: float


@large_inner_kernel
def _sort_removed(tables: Tables, solution: WorkingSolution) -> None:
    """Choose the order of putting back: at random, or by load, distance, window or carrier price."""
    rule = uniform(solution.rng)
    for index in range(solution.tally[0].removed):
        stop = solution.removed[index]
        facts = tables.stops[stop]
        if rule < 0.35:
            key = uniform(solution.rng)
        elif rule < 0.6:
            key = -facts.bulk
        elif rule < 0.75:
            key = -tables.km[DEPOT, stop]
        elif rule < 0.82:
            key = tables.km[DEPOT, stop]
        elif rule < 0.9:
            key = min(facts.latest - facts.earliest, 1e4) + uniform(solution.rng)
        elif rule < 0.95:
            key = min(facts.latest, 1e4) + uniform(solution.rng)
        else:
            key = -facts.outside_cost * (1 + 0.1 * uniform(solution.rng))
        while index > 0 and solution.sort_keys[index - 1] > key:
            solution.sort_keys[index], solution.removed[index] = (
                solution.sort_keys[index - 1],
                solution.removed[index - 1],
            )
            index -= 1
        solution.sort_keys[index], solution.removed[index] = key, stop


@inner_kernel
def _some_vehicle(tables: Tables, solution: WorkingSolution, unlike: int, must_be_idle: bool) -> int:
    """A random vehicle of another kind than `unlike`, or NO_VEHICLE."""
    count = len(solution.summaries)
    first = below(solution.rng, count)
    for step in range(count):
        number = (first + step) % count
        differs = unlike < 0 or tables.vehicles[number].kind != tables.vehicles[unlike].kind
        if differs and (solution.summaries[number].length == 2 or not must_be_idle):
            return number
    return NO_VEHICLE


@inner_kernel
def _exchange(
    tables: Tables, solution: WorkingSolution, own: int, centre: int, whole: bool, merge_probability: float
) -> bool:
    """Swap a route with another kind of vehicle, or its tail with a neighbour's or an idle vehicle's."""
    touched, cut, other_cut = solution.tally[0].touched, 0, 0
    if whole:
        other = _some_vehicle(tables, solution, own, uniform(solution.rng) < 0.4)
    elif touched > 1 and uniform(solution.rng) < 0.8:
        other = solution.touched[1 + below(solution.rng, touched - 1)]
    else:
        other = _some_vehicle(tables, solution, NO_VEHICLE, True)
    if other < 0 or other == own:
        return False
    if not whole:
        cut = nearest_cut(tables, solution, own, centre)
        other_cut = matching_cut(tables, solution, own, cut, other)
    if other_cut >= 0:
        is_upgrade = (
            whole
            and solution.summaries[other].length == 2
            and not fits(tables.vehicles[own], tables.vehicles[other].capacity)
        )
        swap_tails(tables, solution, own, cut, other, other_cut)
        # A larger vehicle pays only when it is full, so it may take over a neighbour's stops as well.
        if is_upgrade and touched > 1 and uniform(solution.rng) < merge_probability:
            empty_vehicle(tables, solution, solution.touched[1 + below(solution.rng, touched - 1)])
    return other_cut >= 0


@large_inner_kernel
def _ruin(tables: Tables, solution: WorkingSolution, parameters: Parameters) -> None:
    centre = tables.neighbours[DEPOT, below(solution.rng, tables.neighbours.shape[1])]
    own = solution.vehicle_of[centre]
    remove_around(tables, solution, centre, parameters.mean_removed, parameters.longest_string)
    if own >= 0 and uniform(solution.rng) < parameters.empty_probability:
        empty_vehicle(tables, solution, own)
    tidy_routes(tables, solution)
    move, is_changed = uniform(solution.rng), False
    if own >= 0 and move < parameters.swap_probability + parameters.tail_probability:
        whole = move < parameters.swap_probability
        is_changed = _exchange(tables, solution, own, centre, whole, parameters.merge_probability)
    elif own >= 0 and move > 1 - parameters.trip_probability and solution.summaries[own].length > 2:
        is_changed = swap_trips(tables, solution, own, nearest_cut(tables, solution, own, centre))
    if is_changed:
        tidy_routes(tables, solution)


@inner_kernel
def _change(solution: WorkingSolution) -> float:
    """What the step has added to the plan's cost so far."""
    change = solution.tally[0].change
    for index in range(solution.tally[0].touched):
        summary = solution.summaries[solution.touched[index]]
        change += summary.cost - summary.saved_cost
    return change


@large_inner_kernel
def _recreate(
    tables: Tables, solution: WorkingSolution, parameters: Parameters, forced: bool, hopeless: float
) -> None:
    """Gives up once the plan is dearer by a `hopeless` amount, since more stops will hardly cheapen it."""
    _sort_removed(tables, solution)
    opens = uniform(solution.rng) < parameters.open_probability
    free_vehicle = _some_vehicle(tables, solution, NO_VEHICLE, True) if opens else NO_VEHICLE
    for index in range(solution.tally[0].removed):
        stop = solution.removed[index]
        founds = index == 0 and free_vehicle != NO_VEHICLE and tables.allowed[stop, free_vehicle]
        limit = math.inf if forced or founds else tables.stops[stop].outside_cost
        insert_stop(tables, solution, stop, limit, free_vehicle, founds)
        if not (forced or opens) and hopeless < _change(solution) < math.inf:
            solution.tally[0].change = math.inf
            return
    if forced or opens:
        for index in range(solution.tally[0].touched):
            drop_what_does_not_pay(tables, solution, solution.touched[index])


@inner_kernel
def _undo(tables: Tables, solution: WorkingSolution) -> None:
    tally = solution.tally[0]
    for index in range(tally.removed):
        solution.vehicle_of[solution.removed[index]] = OUTSIDE
    for index in range(tally.touched):
        number = solution.touched[index]
        summary = solution.summaries[number]
        summary.length = summary.saved_length
        copy_route(solution.saved_routes[number], solution.routes[number], summary.length)
        refresh(tables, solution, number, summary.saved_cost, UNKNOWN)


@inner_kernel
def _is_overloaded(solution: WorkingSolution) -> bool:
    overloaded = 0
    for summary in solution.summaries:
        overloaded += summary.is_overloaded
    return overloaded > 0


@inner_kernel
def _reprice_overloads(tables: Tables, solution: WorkingSolution) -> None:
    for number in range(len(solution.summaries)):
        summary = solution.summaries[number]
        if summary.is_overloaded:
            before = summary.cost
            refresh(tables, solution, number, UNKNOWN, UNKNOWN)
            solution.tally[0].cost += summary.cost - before


@inner_kernel
def _accept_or_undo(
    tables: Tables, solution: WorkingSolution, pool: Pool, pool_margin: float, threshold: float
) -> None:
    """Keep the step if it adds less than the threshold."""
    tally, change = solution.tally[0], _change(solution)
    for index in range(tally.touched):
        summary = solution.summaries[solution.touched[index]]
        summary.touched = 0
        if change < pool_margin and summary.length > 2 and not summary.is_overloaded:
            collect(tables, solution, pool, solution.touched[index], tally.cost + change)
    if change < threshold:
        tally.cost += change
        if tally.cost < tally.best_cost - 1e-6 and not _is_overloaded(solution):
            keep_as_best(solution)
    else:
        _undo(tables, solution)
    tally.change, tally.removed, tally.touched = 0.0, 0, 0


@lean_kernel
def anneal(
    tables: Tables,
    solution: WorkingSolution,
    pool: Pool,
    parameters: Parameters,
    steps: int,
    from_scratch: bool,
) -> None:
    """Take some steps. From scratch, the first of them tries every stop that is outside."""
    if from_scratch:
        restart(tables, solution)
    _reprice_overloads(tables, solution)
    for step in range(steps):
        is_first = from_scratch and step == 0
        if is_first:
            for stop in range(1, tables.stop_count + 1):
                if solution.vehicle_of[stop] == OUTSIDE:
                    recall(tables, solution, stop)
        else:
            _ruin(tables, solution, parameters)
        # A distant cluster pays only as a group: at times load the vehicles whatever the carrier asks.
        forced = is_first or uniform(solution.rng) < parameters.force_probability
        threshold = -parameters.temperature * math.log(1 - uniform(solution.rng))
        _recreate(tables, solution, parameters, forced, max(threshold, parameters.pool_margin))
        _accept_or_undo(tables, solution, pool, parameters.pool_margin, threshold)
