"""When a customer takes a delivery. Times are minutes from the day's midnight."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

DAY_MIN = 1440


class Window(NamedTuple):
    """An open end is infinite. One that ends on the next day has `closes` past 1440."""

    opens: float = -math.inf
    closes: float = math.inf


OpeningHours = tuple[tuple[Window, ...], ...]
"""The windows of each weekday, from Monday. A day with none is closed; with no days, nothing is stated."""
ALL_DAY = (Window(),)


class DayPlanned(NamedTuple):
    """What an order's hours depend on, besides the order."""

    weekday: int = 0
    earliest_start: float = math.inf
    night_shift: Window | None = None
    """From the latest start to the latest end of the shifts that pass midnight."""


def shared(some: Iterable[Window], others: Sequence[Window]) -> tuple[Window, ...]:
    """Returns the times that lie in both sets of windows, in order."""
    both = {Window(max(a.opens, b.opens), min(a.closes, b.closes)) for a in some for b in others}
    return tuple(sorted(window for window in both if window.opens <= window.closes))


def joined(windows: Iterable[Window]) -> tuple[Window, ...]:
    """Returns the same times in order, with the windows that overlap or touch made one."""
    found: list[Window] = []
    for window in sorted(windows):
        if found and window.opens <= found[-1].closes:
            found[-1] = Window(found[-1].opens, max(found[-1].closes, window.closes))
        else:
            found.append(window)
    return tuple(found)


def around_midnight(
    yesterday: Iterable[Window], today: Iterable[Window], tomorrow: Iterable[Window], day: DayPlanned
) -> list[Window]:
    """Returns today's windows, with what the fleet can reach of last night's and of the next morning's."""
    found = [
        Window(0.0, closes - DAY_MIN)
        for opens, closes in yesterday
        if opens < DAY_MIN < closes < math.inf and day.earliest_start <= closes - DAY_MIN
    ]
    if shift := day.night_shift:
        found += [
            Window(max(opens, 0.0) + DAY_MIN, closes + DAY_MIN)
            for opens, closes in tomorrow
            if closes < shift.opens and max(opens, 0.0) + DAY_MIN <= shift.closes
        ]
    return [*today, *found]


def without(windows: Iterable[Window], gap: Window) -> tuple[Window, ...]:
    """Returns what is left of the windows beside a gap that comes back every day."""
    left = tuple(windows)
    is_overnight = gap.closes > DAY_MIN
    for offset in (-DAY_MIN, 0, DAY_MIN):
        if offset < 0 and not is_overnight:
            continue
        opens, closes = gap.opens + offset, gap.closes + offset
        left = tuple(part for window in left for part in _beside(window, opens, closes, offset > 0))
    return left


def _beside(window: Window, opens: float, closes: float, is_tomorrow: bool) -> list[Window]:
    if window.closes <= opens or closes <= window.opens or (is_tomorrow and window.closes == math.inf):
        return [window]
    parts = [Window(window.opens, opens), Window(closes, window.closes)]
    return [part for part in parts if max(part.opens, 0.0) < part.closes]
