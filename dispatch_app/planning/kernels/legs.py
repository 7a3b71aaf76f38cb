"""One leg of a route: labels driven through traffic and breaks, and into the stop at its end."""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.kernels.compiling import inner_kernel
from dispatch_app.planning.kernels.hours import Hours, are_limited, may_need_rest, overruns, within_hours
from dispatch_app.planning.kernels.labels import (
    LABEL_WIDTH,
    LABELS_PER_STOP,
    TIME_ROUNDING,
    Label,
    Moment,
    admit,
    along,
    at_time,
    changed,
    no_worse,
    read,
    spanning,
    with_clocks,
    write,
)
from dispatch_app.planning.kernels.tables import (
    ROUNDING,
    Record,
    Tables,
    record_type,
    records,
)

TIE_PER_BREAK = 1e-4

# From the start of service to the day's end: the `driving` in matrix minutes, the `stays` at this and later
# nodes, and the latest return that waiting for a window could cause. `set_off` and the breaks belong to the
# leg that leads to a position; `driven` and `rested_at` hold on leaving it. `not_before` is the earliest
# departure or start of reloading that the trip's goods allow.
VISIT = record_type(
    "not_before deadline driving_ahead stays_ahead back_by set_off start driven rested_at",
    "roadside_breaks rested",
)


class TimingGoal(NamedTuple):
    """What the times should minimise, besides window penalties."""

    per_min: float
    per_driving_min: float
    may_linger: bool
    break_ties: bool
    most_labels: int = LABELS_PER_STOP
    """With only a few for each stop the times are found much sooner, and may cost a little more."""


class Workspace(NamedTuple):
    labels: np.ndarray
    on_the_road: np.ndarray
    visits: np.recarray


class Slot(NamedTuple):
    """As tables.SLOT."""

    earliest: float
    opens: float
    closes: float
    latest: float


class Arrival(NamedTuple):
    """The rules at the end of one leg."""

    not_before: float
    deadline: float
    carefree_driven: float
    """With no more driving behind it than this, the vehicle needs no further break."""
    early_cost: float
    late_cost: float
    earlier_is_better: bool
    begin: int
    """The row at which this stop's labels begin."""
    hours: Hours


def new_workspace(positions: int) -> Workspace:
    labels = np.empty(((positions + 1) * LABELS_PER_STOP, LABEL_WIDTH))
    return Workspace(labels, np.empty((LABELS_PER_STOP, LABEL_WIDTH)), records(positions, VISIT))


@inner_kernel
def _period_at(traffic: np.recarray, time: float) -> Record:
    number = 0
    while traffic[number].ends <= time + TIME_ROUNDING:
        number += 1
    return traffic[number]


@inner_kernel
def _penalised(moment: Moment, slot: Slot, rules: Arrival) -> Moment:
    early, late = max(slot.opens - moment.time, 0.0), max(moment.time - slot.closes, 0.0)
    cost = moment.cost + rules.early_cost * early + rules.late_cost * late
    return changed(moment, moment.time, cost, moment.driven)


@inner_kernel
def _start_service(labels: np.ndarray, end: int, label: Label, slot: Slot, rules: Arrival) -> int:
    """Keep the moments of a label at which service may start, with their penalties."""
    if are_limited(rules.hours):
        is_allowed, label = within_hours(label, rules.hours)
        if not is_allowed:
            return end
    time = max(label.first.time, slot.earliest)
    until = min(label.last.time, slot.latest, rules.deadline)
    if time > until + ROUNDING:
        return end
    carefree = max(label.first.driven, label.last.driven) <= rules.carefree_driven
    while True:
        bend = max(time, until)
        for edge in (slot.opens, slot.closes):
            if time < edge < bend:
                bend = edge
        first = _penalised(at_time(label, time), slot, rules)
        last = _penalised(at_time(label, bend), slot, rules)
        if carefree:
            first, last = (
                changed(first, first.time, first.cost, 0.0),
                changed(last, last.time, last.cost, 0.0),
            )
        if rules.earlier_is_better and no_worse(first, last, True):
            last = first
        write(labels, end, spanning(label, first, last))
        end = end + 1 if end == rules.begin else admit(labels, rules.begin, end, rules.earlier_is_better)
        if bend >= until:
            return end
        time = bend


@inner_kernel
def _waiting(label: Label, moment: Moment, until: float, hours: Hours) -> Label:
    waited = changed(moment, until, moment.cost, moment.driven)
    if hours.stretches_breaks and moment.driven < moment.at_wheel:
        waited = with_clocks(waited, moment.rested_at + (until - moment.time), moment.departed)
    return spanning(label, moment, waited)


@inner_kernel
def _serve(labels: np.ndarray, end: int, label: Label, slot: Slot, rules: Arrival) -> int:
    """Start on arrival, or wait for the slot."""
    first, last = label.first, at_time(label, slot.opens)
    from_last = from_first = False
    if label.first.time < slot.opens:
        from_last = not no_worse(first, last, rules.earlier_is_better)
        from_first = not (from_last and no_worse(last, first, rules.earlier_is_better))
    for way in range(1 + from_last + from_first):
        if way:
            label = _waiting(label, last if way == 1 and from_last else first, slot.opens, rules.hours)
        end = _start_service(labels, end, label, slot, rules)
    return end


@inner_kernel
def _after_break(moment: Moment, vehicle: Record, goal: TimingGoal) -> Moment:
    time = moment.time + vehicle.break_min
    moment = changed(moment, time, moment.cost + TIE_PER_BREAK * goal.break_ties, 0.0)
    return with_clocks(moment, time if vehicle.break_after_work < math.inf else 0.0, moment.departed)


@inner_kernel
def _arrive(
    labels: np.ndarray,
    end: int,
    label: Label,
    slot: Slot,
    rules: Arrival,
    vehicle: Record,
    goal: TimingGoal,
) -> int:
    needs_break = max(label.first.driven, label.last.driven) > max(rules.carefree_driven, 0.0)
    must_rest = False
    if vehicle.break_after_work < math.inf:
        needs_break |= may_need_rest(label, rules.hours)
        must_rest = overruns(label, rules.hours)
    for rested in range(1 + (must_rest or (needs_break and label.first.time < slot.opens))):
        if rested:
            first = _after_break(label.first, vehicle, goal)
            last = _after_break(label.last if must_rest else at_time(label, slot.opens), vehicle, goal)
            # `within_hours` notes when this break ends.
            first, last = with_clocks(first, 0.0, first.departed), with_clocks(last, 0.0, last.departed)
            label = Label(first, last, label.parent, label.roadside_breaks, 1)
        end = _serve(labels, end, label, slot, rules)
    return end


@inner_kernel
def _driven_on(moment: Moment, minutes: float, share: float, goal: TimingGoal) -> Moment:
    time, cost, driven, to_go, set_off, origin, rested_at, departed, at_wheel = moment
    time, cost, to_go = time + minutes, cost + goal.per_driving_min * minutes, to_go - minutes * share
    return Moment(
        time, cost, driven + minutes, to_go, set_off, origin, rested_at, departed, at_wheel + minutes
    )


@inner_kernel
def _until_breaks(moment: Moment, vehicle: Record) -> tuple[float, float]:
    """The minutes until driving calls for a break, and until work does."""
    return vehicle.break_after - moment.driven, moment.rested_at + vehicle.break_after_work - moment.time


@inner_kernel
def _minutes_until(moment: Moment, period: Record, vehicle: Record) -> tuple[float, float, float]:
    """Until the vehicle arrives, the speed changes, and a break is due."""
    driving, work = _until_breaks(moment, vehicle)
    return moment.to_go / period.share, period.ends - moment.time, min(driving, work)


ARRIVES, SPEED_CHANGES, BREAK_DUE = range(3)


@inner_kernel
def _soonest(minutes: tuple[float, float, float]) -> int:
    if minutes[ARRIVES] <= min(minutes[SPEED_CHANGES], minutes[BREAK_DUE]) + TIME_ROUNDING:
        return ARRIVES
    return SPEED_CHANGES if minutes[SPEED_CHANGES] <= minutes[BREAK_DUE] else BREAK_DUE


@inner_kernel
def _crossing(first: float, last: float) -> float:
    """The share at which a line passes through zero; 0 if it does not."""
    crosses = min(first, last) < -TIME_ROUNDING and max(first, last) > TIME_ROUNDING
    return first / (first - last) if crosses else 0.0


@inner_kernel
def _parting(label: Label, period: Record, vehicle: Record) -> float:
    """The share of a label at which its moments begin to meet different events; 0 if none do."""
    if label.last.time > period.ends + TIME_ROUNDING:
        return (period.ends - label.first.time) / (label.last.time - label.first.time)
    if max(vehicle.break_after, vehicle.break_after_work) < math.inf:
        early, late = _until_breaks(label.first, vehicle), _until_breaks(label.last, vehicle)
        share = _crossing(early[0] - early[1], late[0] - late[1])
        if share > 0:
            return share
    first, last = _minutes_until(label.first, period, vehicle), _minutes_until(label.last, period, vehicle)
    for one, other in ((ARRIVES, SPEED_CHANGES), (ARRIVES, BREAK_DUE), (SPEED_CHANGES, BREAK_DUE)):
        share = _crossing(first[one] - first[other], last[one] - last[other])
        if share > 0:
            third = ARRIVES + SPEED_CHANGES + BREAK_DUE - one - other
            at_parting = _minutes_until(along(label, share), period, vehicle)
            if at_parting[one] <= at_parting[third] + TIME_ROUNDING:
                return share
    return 0.0


@inner_kernel
def _to_next_event(label: Label, period: Record, vehicle: Record, goal: TimingGoal) -> Label:
    """For a label whose moments all meet the same event next."""
    event = _soonest(_minutes_until(along(label, 0.5), period, vehicle))
    first = _driven_on(label.first, _minutes_until(label.first, period, vehicle)[event], period.share, goal)
    last = _driven_on(label.last, _minutes_until(label.last, period, vehicle)[event], period.share, goal)
    breaks = label.roadside_breaks
    if event == BREAK_DUE:
        first, last, breaks = (
            _after_break(first, vehicle, goal),
            _after_break(last, vehicle, goal),
            breaks + 1,
        )
    if first.time > last.time:
        first, last = last, first
    return Label(first, last, label.parent, breaks, 0)


@inner_kernel
def drive(
    tables: Tables,
    workspace: Workspace,
    end: int,
    whole: Label,
    stop: int,
    rules: Arrival,
    vehicle: Record,
    goal: TimingGoal,
) -> int:
    """Take a label along a leg, event by event, and into the stop at its end."""
    road, on_the_road = workspace.on_the_road, 1
    write(road, 0, whole)
    while on_the_road > 0:
        on_the_road -= 1
        label = read(road, on_the_road)
        while max(label.first.to_go, label.last.to_go) > TIME_ROUNDING:
            period = _period_at(tables.traffic, label.first.time)
            share = _parting(label, period, vehicle)
            if share > 0 and on_the_road < len(road):
                write(road, on_the_road, spanning(label, along(label, share), label.last))
                on_the_road += 1
                label = spanning(label, label.first, along(label, share))
            else:
                label = _to_next_event(label, period, vehicle, goal)
        for number in range(tables.stops[stop].slot_count):
            own, since = tables.slots[stop, number], rules.not_before
            slot = Slot(max(own.earliest, since), max(own.opens, since), own.closes, own.latest)
            end = _arrive(workspace.labels, end, label, slot, rules, vehicle, goal)
    return end


@inner_kernel
def setting_off(moment: Moment, origin: float, stay: float, to_go: float, per_min: float) -> Moment:
    time, cost, driven, _, _, _, rested_at, departed, at_wheel = moment
    time, cost = time + stay, cost + per_min * stay
    return Moment(time, cost, driven, to_go, time, origin, rested_at, departed, at_wheel)


@inner_kernel
def lingering(ready: Label, vehicle: Record, until: float, per_min: float) -> Label:
    moment = ready.first if no_worse(ready.first, ready.last, True) else ready.last
    stay = max(min(until, moment.rested_at + vehicle.break_after_work) - moment.time, 0.0)
    return spanning(ready, moment, setting_off(moment, moment.origin, stay, moment.to_go, per_min))


@inner_kernel
def _departure(vehicle: Record, time: float, cost: float, to_go: float) -> Moment:
    rested_at = time if vehicle.break_after_work < math.inf else 0.0
    departed = time if min(vehicle.max_working, vehicle.max_night_working) < math.inf else 0.0
    return Moment(time, cost, 0.0, to_go, time, 0.0, rested_at, departed, 0.0)


@inner_kernel
def departures(
    vehicle: Record, since: float, until: float, cost: float, per_min: float, to_go: float
) -> Label:
    """Leaving at one time for a cost, or up to another for so much more a minute."""
    later = max(until - since, 0.0)
    first = _departure(vehicle, since, cost, to_go)
    return Label(first, _departure(vehicle, since + later, cost + per_min * later, to_go), 0, 0, 0)
