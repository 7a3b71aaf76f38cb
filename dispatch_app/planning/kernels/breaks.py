"""The shortest working day for a route with single hard windows and no traffic, found without labels.

Once it is settled on which legs the breaks fall, the latest departure that the windows allow is best in
every respect, and time-window segments give it at once. So a branch and bound chooses those legs. It tries
the latest first, and its first choice is nearly always the answer.
"""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.kernels.compiling import inner_kernel, large_inner_kernel
from dispatch_app.planning.kernels.hours import Shift, daytime_shift, overworks_at_night, whole_shift
from dispatch_app.planning.kernels.tables import ROUNDING, UNKNOWN, Record, record_type, records

MOST_BREAKS = 8
MOST_CHOICES = 300

# A position's own `earliest` start and `stay`, the `leg` out of it, and its tail as in solution.SEGMENT.
POSITION = record_type("earliest stay leg due tail_busy tail_ready")
# Break `number` falls on the leg out of a position. The floats hold on leaving that position, with the
# earlier breaks counted in: a head segment, and the minutes of driving so far.
CHOICE = record_type("ready busy latest driving", "position number")


class BreakSearch(NamedTuple):
    positions: np.recarray
    choices: np.recarray
    """The first rows are those on the present branch, by number. The stack of open ones follows."""


def new_break_search(positions: int) -> BreakSearch:
    return BreakSearch(records(positions, POSITION), records(positions + 2 * MOST_BREAKS + 2, CHOICE))


@inner_kernel
def may_bind(vehicle: Record, driving: float, working: float) -> bool:
    """Whether a day of so many minutes without breaks needs one, or is too long for night work."""
    longest = min(vehicle.break_after_work, vehicle.max_night_working)
    return (driving > vehicle.break_after + ROUNDING) | (working > longest + ROUNDING)


@inner_kernel
def least_break_minutes(vehicle: Record, driving: float, busy: float) -> float:
    """What so many minutes of driving, and of all work but waiting, call for wherever the breaks fall."""
    if (driving > 2 * vehicle.break_after + ROUNDING) | (busy > 2 * vehicle.break_after_work + ROUNDING):
        return 2 * vehicle.break_min
    is_due = (driving > vehicle.break_after + ROUNDING) | (busy > vehicle.break_after_work + ROUNDING)
    return vehicle.break_min * is_due


@inner_kernel
def _fill_tails(
    minutes: np.ndarray,
    stops: np.recarray,
    vehicle: Record,
    shift: Shift,
    route: np.ndarray,
    positions: np.recarray,
) -> float:
    """Returns the minutes of driving, which are infinite if the windows cannot be kept."""
    due, busy, ready, driving, release = shift.end, 0.0, -math.inf, 0.0, -math.inf
    last = positions[len(route) - 1]
    last.earliest, last.due, last.tail_busy, last.tail_ready = -math.inf, due, busy, ready
    for number in range(len(route) - 2, -1, -1):
        stop, leg = stops[route[number]], minutes[route[number], route[number + 1]]
        earliest, stay, release = stop.earliest, stop.service, max(release, stop.release)
        if number == 0:
            earliest = max(shift.start, release)
        elif route[number] == vehicle.reload_node:
            earliest, stay, release = release - vehicle.reload, vehicle.reload, -math.inf
        due, busy, driving = min(due - leg - stay, stop.latest), busy + leg + stay, driving + leg
        if not earliest <= due + ROUNDING:
            return math.inf
        ready, here = max(ready, earliest + busy), positions[number]
        here.earliest, here.stay, here.leg = earliest, stay, leg
        here.due, here.tail_busy, here.tail_ready = due, busy, ready
    return driving


@inner_kernel
def _note(
    choice: Record, ready: float, busy: float, latest: float, driving: float, position: int, number: int
) -> None:
    choice.ready, choice.busy, choice.latest, choice.driving = ready, busy, latest, driving
    choice.position, choice.number = position, number


@inner_kernel
def _last_rest(vehicle: Record, search: BreakSearch, count: int, departure: float) -> tuple[float, float]:
    """Take the branch's breaks, each as late on its leg as may be.

    Returns when the last one ends and the driving before it, or minus infinity if one comes too late.
    """
    rested_at, driven = departure, 0.0
    for number in range(1, count + 1):
        choice = search.choices[number]
        leaves, leg = max(choice.ready, departure + choice.busy), search.positions[choice.position].leg
        due = min(
            driven + vehicle.break_after - choice.driving, rested_at + vehicle.break_after_work - leaves
        )
        if due < -ROUNDING:
            return -math.inf, 0.0
        rested_at, driven = leaves + min(due, leg) + vehicle.break_min, choice.driving + min(due, leg)
        if due >= leg - ROUNDING:  # A break on arriving lasts until service starts.
            rested_at = max(rested_at, search.positions[choice.position + 1].earliest)
    return rested_at, driven


@inner_kernel
def _branch(
    vehicle: Record, search: BreakSearch, size: int, number: int, rested_at: float, driven: float, top: int
) -> int:
    """Stack the legs that the break after this one can reach. Returns the new top of the stack."""
    choice = search.choices[number]
    pause, position = vehicle.break_min * (number > 0), int(choice.position)
    ready, busy, driving = choice.ready + pause, choice.busy + pause, choice.driving
    while True:
        leg = search.positions[position].leg
        if not number or position > choice.position or driven < driving + leg - ROUNDING:
            _note(search.choices[top], ready, busy, choice.latest, driving, position, number + 1)
            top += 1
        position, driving = position + 1, driving + leg
        if position == size - 1 or driving - driven > vehicle.break_after + ROUNDING:
            return top
        here = search.positions[position]
        ready, busy = max(ready + leg, here.earliest) + here.stay, busy + leg + here.stay
        if max(ready, choice.latest + busy) - rested_at > vehicle.break_after_work + ROUNDING:
            return top


@inner_kernel
def _shortest(
    vehicle: Record, search: BreakSearch, size: int, driving: float, longest: float
) -> tuple[float, float]:
    """The least minutes from departure to return, and that departure."""
    first, bottom = search.positions[0], MOST_BREAKS + 1
    # Leaving later than the last wait calls for gains nothing.
    latest = min(first.due, first.tail_ready - first.tail_busy)
    _note(search.choices[bottom], first.earliest, 0.0, latest, 0.0, 0, 0)
    best, best_departure, limit, least, top = math.inf, 0.0, longest + ROUNDING, 0.0, bottom + 1
    for _ in range(MOST_CHOICES):
        if top == bottom or least > limit:
            return best, best_departure
        top -= 1
        choice = search.choices[top]
        position, number = int(choice.position), int(choice.number)
        after, lead = search.positions[position + 1], search.positions[position].leg
        lead += vehicle.break_min * (number > 0)
        departure = min(choice.latest, after.due - lead - choice.busy)
        busy = choice.busy + lead + after.tail_busy
        back = max(departure + busy, choice.ready + lead + after.tail_busy, after.tail_ready)
        if choice.ready + lead > after.due + ROUNDING or back - departure > limit:
            continue
        _note(search.choices[number], choice.ready, choice.busy, departure, choice.driving, position, number)
        rested_at, driven = _last_rest(vehicle, search, number, departure)
        if rested_at == -math.inf:
            continue
        if (
            driving - driven <= vehicle.break_after + ROUNDING
            and back - rested_at <= vehicle.break_after_work + ROUNDING
        ):
            best, best_departure, limit = back - departure, departure, back - departure - ROUNDING
            continue
        further = max(vehicle.break_min, least_break_minutes(vehicle, driving - driven, after.tail_busy))
        bound = max(back - departure, busy + further)
        least = least if number else bound
        if bound <= limit:
            if number == MOST_BREAKS:
                break
            top = _branch(vehicle, search, size, number, rested_at, driven, top)
    return UNKNOWN, 0.0


@large_inner_kernel
def least_working_minutes(
    minutes: np.ndarray, stops: np.recarray, vehicle: Record, route: np.ndarray, search: BreakSearch
) -> float:
    """From departure to return, with breaks. Infinite if the times or the hours cannot be kept.

    It is UNKNOWN for a route with too many ways to place its breaks.
    """
    shift = whole_shift(vehicle)
    while True:
        driving = _fill_tails(minutes, stops, vehicle, shift, route, search.positions)
        if driving == math.inf or driving > vehicle.max_driving + ROUNDING:
            return math.inf
        working, departure = _shortest(vehicle, search, len(route), driving, shift.longest)
        if working == math.inf or not overworks_at_night(vehicle, departure, departure + working):
            return working
        shift = daytime_shift(vehicle)
