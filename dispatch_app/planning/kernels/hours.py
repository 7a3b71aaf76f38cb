"""The limits on a driver's hours, as they bear on a shift and on the labels at one stop."""

import math
from typing import NamedTuple

from dispatch_app.kernels.compiling import inner_kernel
from dispatch_app.planning.kernels.labels import Label, Moment, along, spanning, with_clocks
from dispatch_app.planning.kernels.tables import ROUNDING, Record

RESTED_FOR_GOOD = 1e6
"""As `rested_at`: the day is sure to end before work calls for another break."""


NIGHT_ENDS, MIDNIGHT = 240.0, 1440.0


class Shift(NamedTuple):
    """The earliest departure, the latest return, and the most minutes between departure and return."""

    start: float
    end: float
    longest: float


class Hours(NamedTuple):
    """When service starts, the most minutes since the last break, since departure, and at the wheel."""

    since_rest: float
    since_departure: float
    at_wheel: float
    rest_ahead: float
    """A moment is rested for good if its last break lies at most this long back..."""
    rested_by: float
    """...and ended no earlier than this."""
    stretches_breaks: bool
    """For a lower bound: any wait after a break counts as if that break had been made longer instead."""


@inner_kernel
def whole_shift(vehicle: Record) -> Shift:
    return Shift(vehicle.start, vehicle.end, vehicle.max_working)


@inner_kernel
def daytime_shift(vehicle: Record) -> Shift:
    return Shift(max(vehicle.start, NIGHT_ENDS), min(vehicle.end, MIDNIGHT), vehicle.max_working)


@inner_kernel
def short_shift(vehicle: Record) -> Shift:
    """One that may reach into the night."""
    return Shift(vehicle.start, vehicle.end, vehicle.max_night_working)


@inner_kernel
def overworks_at_night(vehicle: Record, departure: float, back: float) -> bool:
    is_at_night = departure < NIGHT_ENDS - 10 * ROUNDING or back > MIDNIGHT + 10 * ROUNDING
    return is_at_night and back - departure > vehicle.max_night_working + ROUNDING


@inner_kernel
def are_limited(hours: Hours) -> bool:
    return min(hours.since_rest, hours.since_departure, hours.at_wheel) < math.inf


@inner_kernel
def _longest_spell(label: Label) -> float:
    return max(label.first.time - label.first.rested_at, label.last.time - label.last.rested_at)


@inner_kernel
def may_need_rest(label: Label, hours: Hours) -> bool:
    """Whether work may still call for a break."""
    rested_at = min(label.first.rested_at, label.last.rested_at)
    return rested_at < RESTED_FOR_GOOD and (
        _longest_spell(label) > hours.rest_ahead or rested_at < hours.rested_by
    )


@inner_kernel
def overruns(label: Label, hours: Hours) -> bool:
    """Whether a break would fall due during service."""
    return _longest_spell(label) > hours.since_rest + ROUNDING


@inner_kernel
def _excesses(moment: Moment, hours: Hours) -> tuple[float, float, float]:
    return (
        moment.time - moment.rested_at - hours.since_rest,
        moment.time - moment.departed - hours.since_departure,
        moment.at_wheel - hours.at_wheel,
    )


@inner_kernel
def _rested_at(label: Label, at_first: float, at_last: float) -> Label:
    first, last = label.first, label.last
    return spanning(
        label, with_clocks(first, at_first, first.departed), with_clocks(last, at_last, last.departed)
    )


@inner_kernel
def within_hours(label: Label, hours: Hours) -> tuple[bool, Label]:
    """Whether service may start at any of a label's moments, and those at which it may."""
    counts_work = hours.since_rest < math.inf
    if counts_work and label.rested:  # That break lasts until service starts.
        label = _rested_at(label, label.first.time, label.last.time)
    at_first, at_last = _excesses(label.first, hours), _excesses(label.last, hours)
    begin, end = 0.0, 1.0
    for limit in range(3):
        first, last = at_first[limit], at_last[limit]
        if min(first, last) > ROUNDING:
            return False, label
        if first > ROUNDING:
            begin = max(begin, min(first / (first - last), 1.0))
        elif last > ROUNDING:
            end = min(end, max(first / (first - last), 0.0))
    if begin > 0 or end < 1:
        label = spanning(label, along(label, begin), along(label, max(begin, end)))
    if counts_work and not may_need_rest(label, hours):
        label = _rested_at(label, RESTED_FOR_GOOD, RESTED_FOR_GOOD)
    return begin <= end + 1e-12, label
