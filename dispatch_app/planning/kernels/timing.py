"""The best times for a given route: when to leave, when to serve, and where to take breaks.

The cost of having come as far as a stop is a piecewise-linear function of the time there. Its labels
are carried from stop to stop, and cut wherever traffic, a window or a break changes their course.

All of it is inlined: pricing passes a constant goal, and is half as fast again for what that folds away.
"""

import math

import numpy as np

from dispatch_app.kernels.compiling import inner_kernel, lean_kernel
from dispatch_app.planning.kernels.hours import (
    Hours,
    Shift,
    daytime_shift,
    overworks_at_night,
    short_shift,
    whole_shift,
)
from dispatch_app.planning.kernels.labels import (
    COST_ROUNDING,
    LABELS_PER_STOP,
    Label,
    along,
    read,
    thin_out,
    write,
)
from dispatch_app.planning.kernels.legs import (
    Arrival,
    TimingGoal,
    Workspace,
    departures,
    drive,
    lingering,
    setting_off,
)
from dispatch_app.planning.kernels.tables import (
    ROUNDING,
    Record,
    Tables,
    is_stop,
)

# Among equally cheap timings with equally few breaks: the earliest return, then the latest departure.
TIE_PER_MIN_BACK = 1e-6
TIE_PER_MIN_AT_TERMINAL = 1e-7


@inner_kernel
def _latest_set_off(traffic: np.recarray, arrival: float, to_go: float) -> float:
    if arrival == math.inf:
        return arrival
    for number in range(len(traffic) - 1, -1, -1):
        period = traffic[number]
        if period.begins < arrival:
            if to_go <= (arrival - period.begins) * period.share:
                return arrival - to_go / period.share
            to_go -= (arrival - period.begins) * period.share
            arrival = period.begins
    return -math.inf


@inner_kernel
def _work_ahead(visit: Record, pace: float) -> float:
    return visit.stays_ahead + visit.driving_ahead * pace


@inner_kernel
def _look_ahead(
    tables: Tables, vehicle: Record, shift: Shift, route: np.ndarray, visits: np.recarray
) -> bool:
    """Note each position's deadline and what lies after it. False if no timing can work."""
    last = visits[len(route) - 1]
    last.deadline, last.driving_ahead, last.stays_ahead, last.back_by = shift.end, 0.0, 0.0, -math.inf
    last.not_before = release = -math.inf
    for position in range(len(route) - 2, -1, -1):
        node, visit, after = route[position], visits[position], visits[position + 1]
        stop, minutes = tables.stops[node], tables.minutes[node, route[position + 1]]
        stay, release, visit.not_before = stop.service, max(release, stop.release), -math.inf
        if position == 0:
            visit.not_before = max(shift.start, release)
        elif node == vehicle.reload_node:
            stay, release, visit.not_before = vehicle.reload, -math.inf, release - vehicle.reload
        visit.deadline = min(stop.latest, _latest_set_off(tables.traffic, after.deadline, minutes) - stay)
        if minutes == math.inf or visit.deadline + ROUNDING < max(
            stop.earliest, shift.start, visit.not_before
        ):
            return False
        visit.driving_ahead, visit.stays_ahead = after.driving_ahead + minutes, after.stays_ahead + stay
        visit.back_by = after.back_by
        for number in range(stop.slot_count if vehicle.break_after_work < math.inf else 0):
            opens = max(tables.slots[node, number].opens, visit.not_before)
            visit.back_by = max(visit.back_by, opens + _work_ahead(visit, tables.most_pace))
    return visits[0].driving_ahead * tables.least_pace <= vehicle.max_driving + ROUNDING


@inner_kernel
def _hours_at(
    tables: Tables,
    vehicle: Record,
    shift: Shift,
    visit: Record,
    stay: float,
    counts_driving: bool,
    lingers: bool,
) -> Hours:
    spell = vehicle.break_after_work
    return Hours(
        spell - stay,
        shift.longest - _work_ahead(visit, tables.least_pace),
        vehicle.max_driving - visit.driving_ahead * tables.least_pace if counts_driving else math.inf,
        -math.inf if lingers and spell < math.inf else spell - _work_ahead(visit, tables.most_pace),
        visit.back_by - spell,
        False,
    )


@inner_kernel
def _trace(workspace: Workspace, index: int, share: float, last: int) -> None:
    for position in range(last, -1, -1):
        label, visit = read(workspace.labels, index), workspace.visits[position]
        moment = along(label, share)
        visit.start, visit.set_off, visit.driven = moment.time, moment.set_off, moment.driven
        visit.rested_at = moment.rested_at
        visit.roadside_breaks, visit.rested = label.roadside_breaks, label.rested
        index, share = label.parent, moment.origin


@inner_kernel
def _cheapest(labels: np.ndarray, begin: int, end: int, goal: TimingGoal) -> tuple[float, int, float]:
    """Among the labels at a route's end: the least cost, its row, and which end of that label has it."""
    per_min = goal.per_min + TIE_PER_MIN_BACK * goal.break_ties
    best_cost, best_index, best_share = math.inf, 0, 0.0
    for index in range(begin, end):
        label = read(labels, index)
        for share, moment in ((0.0, label.first), (1.0, label.last)):
            if moment.cost + per_min * moment.time < best_cost - COST_ROUNDING:
                best_cost, best_index, best_share = moment.cost + per_min * moment.time, index, share
    return best_cost, best_index, best_share


@inner_kernel
def _carry_labels(
    tables: Tables,
    vehicle: Record,
    shift: Shift,
    route: np.ndarray,
    goal: TimingGoal,
    workspace: Workspace,
    counts_driving: bool,
    earlier_is_better: bool,
) -> tuple[int, int]:
    """Returns the rows of the labels at the route's end."""
    labels, visits = workspace.labels, workspace.visits
    terminal_per_min = -TIE_PER_MIN_AT_TERMINAL * goal.break_ties
    lingers_at_terminals = goal.may_linger or goal.break_ties or not earlier_is_better
    opening = departures(
        vehicle,
        visits[0].not_before,
        min(tables.last_change, visits[0].deadline),
        -goal.per_min * visits[0].not_before,
        terminal_per_min - goal.per_min,
        tables.minutes[route[0], route[1]],
    )
    write(labels, 0, opening)
    begin, end, stay = 0, 1, 0.0
    for position in range(len(route) - 1):
        here, there, ahead = route[position], route[position + 1], visits[position + 1]
        at_terminal, to_go = not is_stop(tables, here), tables.minutes[here, there]
        reloads = there == vehicle.reload_node and position < len(route) - 2
        next_stay = vehicle.reload if reloads else tables.stops[there].service
        rules = Arrival(
            ahead.not_before,
            ahead.deadline,
            vehicle.break_after - ahead.driving_ahead * tables.most_pace,
            tables.early_cost,
            tables.late_cost,
            earlier_is_better,
            end,
            _hours_at(tables, vehicle, shift, ahead, next_stay, counts_driving, lingers_at_terminals),
        )
        lingers = position > 0 and (lingers_at_terminals if at_terminal else goal.may_linger)
        for index in range(begin, rules.begin):
            served = read(labels, index)
            first = setting_off(served.first, 0.0, stay, to_go, 0.0)
            label = Label(first, setting_off(served.last, 1.0, stay, to_go, 0.0), index, 0, 0)
            for lingered in range(1 + lingers):
                if lingered:
                    deadline = visits[position].deadline + stay if at_terminal else ahead.deadline
                    until = min(tables.last_change, deadline)
                    label = lingering(label, vehicle, until, terminal_per_min * at_terminal)
                end = drive(tables, workspace, end, label, there, rules, vehicle, goal)
        begin, stay = rules.begin, next_stay
        if begin == end:
            break
        if end - begin > goal.most_labels:
            per_min_driven = goal.per_min * vehicle.break_min / vehicle.break_after
            end = thin_out(labels, begin, end, goal.most_labels, goal.per_min, per_min_driven)
    return begin, end


@inner_kernel
def _least_within(
    tables: Tables, vehicle: Record, shift: Shift, route: np.ndarray, goal: TimingGoal, workspace: Workspace
) -> tuple[float, int, float]:
    """As `_cheapest`; the cost is infinite if no times fit.

    A limit on driving seldom turns on the traffic, and minding it is slow, so that is only a second attempt.
    """
    labels = workspace.labels
    best, is_rough = (math.inf, 0, 0.0), goal.most_labels < LABELS_PER_STOP
    for attempt in range(2 if _look_ahead(tables, vehicle, shift, route, workspace.visits) else 0):
        earlier_is_better = goal.may_linger or (goal.per_driving_min == 0 and attempt == 0)
        begin, end = _carry_labels(
            tables, vehicle, shift, route, goal, workspace, is_rough or attempt > 0, earlier_is_better
        )
        best = _cheapest(labels, begin, end, goal)
        if begin == end or along(read(labels, best[1]), best[2]).at_wheel <= vehicle.max_driving + ROUNDING:
            break
    return best


@inner_kernel
def least_time_cost(
    tables: Tables, number: int, route: np.ndarray, goal: TimingGoal, workspace: Workspace
) -> tuple[float, int, float]:
    """As `_least_within`. Times that are too long for night work give way to a short or a daytime shift.

    The labels are those of the last turn, so the short shift is timed again if it is the cheaper.
    """
    vehicle = tables.vehicles[number]
    shift, turn, cost_before = whole_shift(vehicle), 0, math.inf
    while True:
        cost, index, share = _least_within(tables, vehicle, shift, route, goal, workspace)
        if turn == 0 and cost < math.inf:
            back = along(read(workspace.labels, index), share)
            goes_on = overworks_at_night(vehicle, back.departed, back.time)
        else:
            goes_on = turn == 1 or (turn == 2 and cost_before < cost)
        if not goes_on:
            return cost, index, share
        shift = daytime_shift(vehicle) if turn == 1 else short_shift(vehicle)
        turn, cost_before = turn + 1, cost


@lean_kernel
def time_route(
    tables: Tables, number: int, route: np.ndarray, goal: TimingGoal, workspace: Workspace
) -> float:
    """The least cost of time for this vehicle, with the times in `workspace.visits`; infinite if none fit."""
    cost, index, share = least_time_cost(tables, number, route, goal, workspace)
    if cost < math.inf:
        _trace(workspace, index, share, len(route) - 1)
    return cost
