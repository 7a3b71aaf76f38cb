"""For a small day: the cheapest route through every set of stops, and the cheapest choice among them.

A set is a bit mask over `members`, the stops that a vehicle might serve. One past the last member stands
for a reload, and two past it for the day's start.
"""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.kernels.compiling import inner_kernel, large_inner_kernel, lean_kernel
from dispatch_app.planning.kernels.completion_bounds import CompletionBounds
from dispatch_app.planning.kernels.hours import Hours
from dispatch_app.planning.kernels.insertion import least_leg_cost
from dispatch_app.planning.kernels.labels import (
    LABELS_PER_STOP,
    Label,
    Moment,
    changed,
    cut_back,
    read,
    write,
)
from dispatch_app.planning.kernels.legs import Arrival, TimingGoal, Workspace, departures, drive, setting_off
from dispatch_app.planning.kernels.loads import add_load, begin_stretch, extend_stretch, unload
from dispatch_app.planning.kernels.tables import DIMENSIONS, ROUNDING, Record, Tables, record_type, wide

STEPS_PER_DRIVE = 100
STEPS_PER_RIVAL = 3

# What else a label has used up: its present trip, as a stretch of loads.py, and the reloads, driving and km
# so far, where those are limited. A trip sets out with the `release` that it has waited for, and takes only
# the stops that are ready by then.
RESOURCES = record_type("driving km release", "reloads", loads="peak at_end")
# The rows of `Circuits.resources` that belong to no label.
NEWCOMER, UNSERVED = -1, -2


class Circuits(NamedTuple):
    """What one kind of vehicle can do, by set. The labels themselves are in a workspace."""

    cost: np.ndarray
    last_label: np.ndarray
    first_label: np.ndarray
    end_label: np.ndarray
    member_of_label: np.ndarray
    resources: np.recarray
    """By label. They are kept only where the set alone does not tell them."""


@inner_kernel
def _money(label: Label, vehicle: Record) -> float:
    first, last = label.first, label.last
    return min(first.cost + vehicle.per_min * first.time, last.cost + vehicle.per_min * last.time)


@inner_kernel
def _with_cost(moment: Moment, extra: float) -> Moment:
    return changed(moment, moment.time, moment.cost + extra, moment.driven)


@large_inner_kernel
def _extend(
    tables: Tables,
    vehicle: Record,
    workspace: Workspace,
    index: int,
    here: int,
    stay: float,
    there: int,
    not_before: float,
    begin: int,
    end: int,
) -> int:
    """Drive one label on to a stop whose labels so far lie from `begin` to `end`.

    `not_before` is finite for a reload, and for nothing else.
    """
    served, to_go = read(workspace.labels, index), tables.minutes[here, there]
    if to_go == math.inf:
        return end
    km_cost = vehicle.per_km * tables.km[here, there]
    first = _with_cost(setting_off(served.first, 0.0, stay, to_go, 0.0), km_cost)
    last = _with_cost(setting_off(served.last, 1.0, stay, to_go, 0.0), km_cost)
    carefree = math.inf if min(vehicle.break_after, vehicle.break_after_work) == math.inf else -math.inf
    reloads = not_before > -math.inf
    spell = vehicle.break_after_work - (vehicle.reload if reloads else tables.stops[there].service)
    hours = Hours(spell, vehicle.max_working, math.inf, -math.inf, -math.inf, spell < math.inf)
    rules = Arrival(
        not_before, vehicle.end, carefree, tables.early_cost, tables.late_cost, True, begin, hours
    )
    goal = TimingGoal(vehicle.per_min, 0.0, False, False, LABELS_PER_STOP)
    return drive(tables, workspace, end, Label(first, last, index, 0, 0), there, rules, vehicle, goal)


@inner_kernel
def _copy(source: Record, target: Record) -> None:
    target.reloads, target.release = source.reloads, source.release
    target.driving, target.km = source.driving, source.km
    for dimension in range(DIMENSIONS):
        target.peak[dimension], target.at_end[dimension] = source.peak[dimension], source.at_end[dimension]


@inner_kernel
def _uses_no_more(one: Record, other: Record) -> bool:
    no_more = (one.reloads <= other.reloads) & (one.release >= other.release)
    no_more &= (one.driving <= other.driving) & (one.km <= other.km)
    for dimension in range(DIMENSIONS):
        no_more &= one.peak[dimension] <= other.peak[dimension]
        no_more &= one.at_end[dimension] <= other.at_end[dimension]
    return no_more


@inner_kernel
def _add_up_unserved(tables: Tables, members: np.ndarray, chosen: int, unserved: Record) -> None:
    unload(unserved.peak)
    unserved.release = 0.0
    for member in range(len(members)):
        if not chosen >> member & 1:
            add_load(unserved.peak, tables.stops[members[member]].demand)
            unserved.release = max(unserved.release, tables.stops[members[member]].release)


@inner_kernel
def _drive_on(
    tables: Tables, vehicle: Record, resources: np.recarray, parent: int, here: int, there: int
) -> bool:
    """Begin the newcomer's resources with one more leg. False if that is beyond the day's limits."""
    newcomer = resources[NEWCOMER]
    _copy(resources[parent], newcomer)
    if vehicle.max_driving < math.inf:
        newcomer.driving += tables.minutes[here, there] * tables.least_pace
    if vehicle.max_km < math.inf:
        newcomer.km += tables.km[here, there]
    return newcomer.driving <= vehicle.max_driving + ROUNDING and newcomer.km <= vehicle.max_km + ROUNDING


@inner_kernel
def _take_on(vehicle: Record, resources: np.recarray, stop: Record) -> bool:
    """Add a stop to the newcomer's resources, if it fits. What can never be used counts for nothing."""
    newcomer, unserved = resources[NEWCOMER], resources[UNSERVED].peak
    if stop.release > newcomer.release or not extend_stretch(vehicle, newcomer, stop.demand, stop.collect):
        return False
    newcomer.release = min(newcomer.release, resources[UNSERVED].release)
    for dimension in range(DIMENSIONS):
        capacity = vehicle.capacity[dimension]
        newcomer.peak[dimension] = max(newcomer.peak[dimension], capacity - unserved[dimension])
        if capacity == math.inf:
            newcomer.at_end[dimension] = 0.0
    return True


@inner_kernel
def _reload(vehicle: Record, newcomer: Record, member_count: int) -> bool:
    """Begin a new trip, if the vehicle may. Trips are not counted where each stop could have its own."""
    begin_stretch(newcomer)
    newcomer.reloads += vehicle.max_trips < member_count
    return newcomer.reloads < vehicle.max_trips


@large_inner_kernel
def _admit_newcomers(labels: np.ndarray, resources: np.recarray, begin: int, end: int, last: int) -> int:
    """Merge rows `end` to `last`, which have the newcomer's resources, into the set that ends at `end`."""
    used = resources[NEWCOMER]
    for row in range(end, last):
        index = end - 1
        while index >= begin and not (
            _uses_no_more(resources[index], used) and cut_back(labels, row, read(labels, index), True)
        ):
            index -= 1
        if index >= begin:
            continue
        newcomer = read(labels, row)
        for index in range(end - 1, begin - 1, -1):
            if _uses_no_more(used, resources[index]) and cut_back(labels, index, newcomer, True):
                end -= 1
                write(labels, index, read(labels, end))
                _copy(resources[end], resources[index])
        write(labels, end, newcomer)
        _copy(used, resources[end])
        end += 1
    return end


@inner_kernel
def _least_after_reload(
    tables: Tables, vehicle: Record, members: np.ndarray, bounds: CompletionBounds, left: int
) -> float:
    least = math.inf
    for member in range(len(members)):
        if left >> member & 1:
            leg = least_leg_cost(tables, vehicle, vehicle.reload_node, members[member])
            least = min(least, leg + bounds.from_stop[left ^ (1 << member), member])
    return least + vehicle.per_min * vehicle.reload


@inner_kernel
def _place(tables: Tables, vehicle: Record, members: np.ndarray, member: int) -> tuple[int, float]:
    """The node that a member stands for, and the minutes spent there."""
    if member < len(members):
        return wide(members[member]), tables.stops[members[member]].service
    if member == len(members):
        return wide(vehicle.reload_node), vehicle.reload
    return wide(vehicle.start_node), 0.0


@inner_kernel
def _close(
    tables: Tables,
    vehicle: Record,
    members: np.ndarray,
    workspace: Workspace,
    found: Circuits,
    chosen: int,
    limit: float,
) -> int:
    """Drive a set's labels home and note the cheapest circuit below the limit. Returns the drives made."""
    end, drives = found.end_label[chosen], 0
    for index in range(found.first_label[chosen], end):
        if found.member_of_label[index] == len(members):
            break
        here, stay = _place(tables, vehicle, members, found.member_of_label[index])
        spent = _money(read(workspace.labels, index), vehicle) + vehicle.per_min * stay
        if spent + least_leg_cost(tables, vehicle, here, vehicle.end_node) < limit and _drive_on(
            tables, vehicle, found.resources, index, here, vehicle.end_node
        ):
            drives += 1
            last = _extend(
                tables, vehicle, workspace, index, here, stay, vehicle.end_node, -math.inf, end, end
            )
            for home in range(end, last):
                cost = _money(read(workspace.labels, home), vehicle)
                if cost < limit:
                    limit = found.cost[chosen] = cost
                    found.last_label[chosen] = index
    return drives


@inner_kernel
def _set_out(
    tables: Tables,
    vehicle: Record,
    members: np.ndarray,
    releases: np.ndarray,
    workspace: Workspace,
    found: Circuits,
) -> None:
    """Write the labels of the empty set: the departures after each release."""
    until = min(tables.last_change, vehicle.end)
    for index, release in enumerate(releases):
        since = max(vehicle.start, release)
        opening = vehicle.fixed - vehicle.per_min * since
        write(workspace.labels, index, departures(vehicle, since, until, opening, -vehicle.per_min, 0.0))
        found.member_of_label[index], found.resources[index].release = len(members) + 1, release
    found.end_label[0] = len(releases)


@lean_kernel
def enumerate_circuits(
    tables: Tables,
    number: int,
    members: np.ndarray,
    releases: np.ndarray,
    bounds: CompletionBounds,
    ceiling: float,
    workspace: Workspace,
    found: Circuits,
    steps: np.ndarray,
) -> bool:
    """Find every circuit that could be part of a plan below the ceiling. False if steps or room run out.

    `releases` are the times for which a trip may wait, in rising order.
    """
    vehicle, everyone = tables.vehicles[number], (1 << len(members)) - 1
    _set_out(tables, vehicle, members, releases, workspace, found)
    labels, resources, end = workspace.labels, found.resources, len(releases)
    may_reload, has_limits = vehicle.max_trips > 1, min(vehicle.max_driving, vehicle.max_km) < math.inf
    minds_resources = may_reload or has_limits or tables.collects or len(releases) > 1
    for chosen in range(1, everyone + 1):
        found.first_label[chosen] = found.end_label[chosen] = end
        if minds_resources and bounds.carried[chosen]:
            _add_up_unserved(tables, members, chosen, resources[UNSERVED])
        for member in range(len(members) + may_reload if bounds.carried[chosen] else 0):
            reloads = member == len(members)
            before = chosen if reloads else chosen ^ (1 << member)
            if before > chosen or found.first_label[before] == found.end_label[before]:
                continue
            if reloads:
                there = wide(vehicle.reload_node)
                limit = ceiling - _least_after_reload(tables, vehicle, members, bounds, everyone ^ chosen)
            else:
                there = wide(members[member])
                limit = ceiling - bounds.from_stop[everyone ^ chosen, member]
            begin = end
            for index in range(found.first_label[before], found.end_label[before]):
                here, stay = _place(tables, vehicle, members, found.member_of_label[index])
                spent = _money(read(labels, index), vehicle) + vehicle.per_min * stay
                steps[0] -= 5
                if spent + least_leg_cost(tables, vehicle, here, there) >= limit:
                    continue
                if minds_resources and not (
                    _drive_on(tables, vehicle, resources, index, here, there)
                    and (
                        _reload(vehicle, resources[NEWCOMER], len(members))
                        if reloads
                        else _take_on(vehicle, resources, tables.stops[there])
                    )
                ):
                    continue
                for turn in range(len(releases) if reloads else 1):
                    if steps[0] < 0 or end + 2 * LABELS_PER_STOP + 2 > len(labels):
                        return False
                    not_before = -math.inf
                    if reloads:
                        resources[NEWCOMER].release, not_before = (
                            releases[turn],
                            releases[turn] - vehicle.reload,
                        )
                    rivals = end if minds_resources else begin
                    last = _extend(
                        tables, vehicle, workspace, index, here, stay, there, not_before, rivals, end
                    )
                    steps[0] -= STEPS_PER_DRIVE + STEPS_PER_RIVAL * minds_resources * (end - begin)
                    end = _admit_newcomers(labels, resources, begin, end, last) if minds_resources else last
                    if releases[turn] >= resources[UNSERVED].release:
                        break
            for index in range(begin, end):
                found.member_of_label[index] = member
            found.end_label[chosen] = end
        limit = ceiling - bounds.from_start[everyone ^ chosen]
        steps[0] -= STEPS_PER_DRIVE * _close(tables, vehicle, members, workspace, found, chosen, limit)
    return True


@lean_kernel
def add_vehicle(
    before: np.ndarray,
    fresh: np.ndarray,
    cost: np.ndarray,
    useful: np.ndarray,
    rest: np.ndarray,
    ceiling: float,
    after: np.ndarray,
    steps: np.ndarray,
) -> bool:
    """Lower `after`, the cost of serving each set, by one more vehicle on top of the `fresh` sets.

    `useful` lists the sets for which `cost` holds a circuit, and `rest` bounds what is left.
    False if the steps run out.
    """
    everyone = len(before) - 1
    for served in fresh:
        free, choices = everyone ^ served, 1
        for member in range(32):
            choices <<= free >> member & 1
        by_list, added = len(useful) < 2 * choices, free
        for index in range(len(useful) if by_list else choices):
            added = useful[index] if by_list else (added - 1) & free
            if not added & served:
                total = before[served] + cost[added]
                if total < after[served | added] and total + rest[free ^ added] < ceiling:
                    after[served | added] = total
        steps[0] -= len(useful) if by_list else 2 * choices
        if steps[0] < 0:
            return False
    return True
