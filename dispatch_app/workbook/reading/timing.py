"""When an order may go: its days, and its windows on the day that it goes."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dispatch_app.model import Day, Order, Window
from dispatch_app.wording import Fact
from dispatch_app.workbook.fields import GAP, ORDERS, WINDOWS
from dispatch_app.workbook.reading import spans
from dispatch_app.workbook.reading.table import Record
from dispatch_app.workbook.values import brief, times
from dispatch_app.workbook.values.times import DAY, Dated

_AROUND_MIN = 30
_ONE_DAY = dt.timedelta(days=1)


class Timing(NamedTuple):
    """An order's days and windows as they are written, so that the ends of a window may carry their dates."""

    first: dt.date | None
    last: dt.date | None
    windows: tuple[tuple[Window, str], ...]
    """Each has the field to name in a message."""


def stated(record: Record) -> Timing:
    """Returns the days and windows of an order's head."""
    windows = [
        (window, last if record.states(last) else both)
        for first, last, both in WINDOWS
        for window in spans.stated(record, first, last, both)
    ] or _hours_in_dates(record)
    if any(isinstance(end, Dated) and end.was_utc for window, _ in windows for end in window):
        record.table.remark(Fact("order.utc"))
    dated = [days for window, _ in windows if any(days := _days_of(window))]
    opens = min((first for first, _ in dated if first), default=None)
    closes = max((last for _, last in dated if last), default=None)
    first, last = record.get("Not before", opens), record.get("Not after", closes)
    if first and last and last < first:
        name = "Not after" if record.states("Not after") else windows[0][1] if windows else "Not before"
        record.refuse(name, Fact("order.dates_reversed", first=first, last=last))
    elif date := record.get("Delivery date"):
        for name, is_outside in (("Not before", first and date < first), ("Not after", last and last < date)):
            if is_outside:
                other = name if record.states(name) else windows[0][1]
                record.refuse("Delivery date", Fact("order.date_outside", date=date, name=other))
        first = last = date
    return Timing(first, last, tuple(windows))


def day_planned(
    timings: Sequence[Timing], chosen: dt.date | None, today: dt.date
) -> tuple[dt.date, list[Timing]]:
    """Returns the chosen day, else the one that all orders share, else the first from today with an order.

    Hours on one and the same date are that date's deliveries, also where only their ends are given.
    """
    days = {day for timing in timings for day in (timing.first, timing.last) if day}
    if chosen is None and len(days) == 1 and all(t.last and (t.first or _has_date(t)) for t in timings):
        (day,) = days
        return day, [timing._replace(first=day) for timing in timings]
    return chosen or max(today, min((timing.first or today for timing in timings), default=today)), list(
        timings
    )


def with_last_day(order: Order, day: Day) -> Order:
    """An order with no dates may wait for its days to spare, counted in working days from the day planned."""
    if not order.days_to_spare:
        return order
    if order.not_before or order.not_after:
        return replace(order, days_to_spare=0)
    # Importing the planner takes a while, and most readings do without it.
    from dispatch_app.planning.rules.calendar import Calendar, takes_deliveries, week_from

    last = Calendar(day.settings).shifted(day.date, order.days_to_spare)
    # A customer who is closed on all those days is served on the first day that it is open.
    first_open = next(date for date in week_from(day.date) if takes_deliveries(order, date))
    return replace(order, not_after=max(last, first_open), first_read=day.date)


def windows_on(planned: dt.date, timing: Timing, record: Record) -> tuple[Window, ...]:
    """Returns the windows for the day planned, or for the order's own day that is nearest to it."""
    day = min(max(planned, timing.first or planned), timing.last or dt.date.max)
    windows = []
    for window, name in timing.windows:
        first, last = _days_of(window)
        if len(timing.windows) > 1 and not (first or day) <= day <= (last or day):
            continue
        opens, closes = (_from_midnight(end, day) for end in window)

        span = Window(opens if opens >= 0 else -math.inf, closes if closes < 2 * DAY else math.inf)
        if isinstance(window.closes, Dated) and window.closes.clock == 0 and not first:
            span = Window()  # A date alone: any time on that day will do.
        if span.closes == 0 and span.opens <= 0:
            span = Window()  # Exports write 0:00 to 0:00 where there is no window.
        windows.append(spans.overnight(span, record, name))
    if len(windows) > len(WINDOWS):
        record.refuse("Window", Fact("order.many_windows", windows=tuple(map(tuple, windows))))
    return tuple(window for window in windows if window != Window())


def holds_once(timing: Timing, windows: Sequence[Window], has_night_shift: bool) -> bool:
    """Returns whether dates keep these windows from being those of last night or the next morning too."""
    is_dated = any(isinstance(end, Dated) for window, _ in timing.windows for end in window)
    return is_dated and any(has_night_shift or DAY < window.closes < math.inf for window in windows)


def gap(record: Record) -> Window | None:
    """Returns the time of day at which the customer is closed."""
    found = spans.stated(record, *GAP)
    if not found or found[0].opens == found[0].closes or record.bad & {*GAP}:
        return None
    name = next(name for name in GAP if record.states(name))
    if len(found) > 1 or not all(map(math.isfinite, found[0])):
        record.refuse(name, Fact("order.half_a_gap"))
        return None
    return spans.overnight(found[0], record, name)


def check_hours(order: Order, record: Record) -> None:
    """Refuses an order whose windows, opening hours, gap and weekdays leave no time on any day."""
    if order.is_never_open:
        stating = ("Opening hours", *GAP, *WINDOWS[0], "Days", "Customer")
        record.refuse(next(name for name in stating if record.states(name)), Fact("order.never_open"))


def _has_date(timing: Timing) -> bool:
    return any(isinstance(window.closes, Dated) for window, _ in timing.windows)


def _days_of(window: Window) -> tuple[dt.date | None, dt.date | None]:
    """The first and the last day on which a vehicle may set out for it. A night belongs to its evening."""
    opens, closes = window
    if not isinstance(opens, Dated):
        last = closes.day if isinstance(closes, Dated) else None
        return last if math.isfinite(opens) else None, last
    if not isinstance(closes, Dated):
        return opens.day, opens.day if math.isfinite(closes) else None
    ends_in_the_night = closes.clock == 0 or (
        closes.day - opens.day == _ONE_DAY and closes.clock < opens.clock
    )
    return opens.day, closes.day - _ONE_DAY if ends_in_the_night and closes.day > opens.day else closes.day


def _from_midnight(end: float, day: dt.date) -> float:
    return (end.day - day).days * DAY + end.clock if isinstance(end, Dated) else float(end)


def _hours_in_dates(record: Record) -> list[tuple[Window, str]]:
    """A deadline such as `2025-03-14 12:00` is a last day, and a time on that day."""
    if (time := _hour(record, "Delivery date")) is not None:
        cause = Fact("doubt.time_in_date", value=brief(record.typed("Delivery date")))
        meant = {
            "around": Window(time.clock - _AROUND_MIN, time.clock + _AROUND_MIN),
            "by": Window(closes=time.clock),
        }
        decided = record.table.decide(
            "times in dates", cause, (*meant, "any time"), [record.row], "Delivery date", lasting=True
        )
        if decided in meant:
            return [(meant[decided], "Delivery date")]
    opens, closes = _hour(record, "Not before"), _hour(record, "Not after")
    window = Window(opens or -math.inf, closes or math.inf)
    return [] if window == Window() else [(window, "Not after")]


def _hour(record: Record, name: str) -> Dated | None:
    if not (day := record.get(name)):
        return None
    found = times.stamp(
        record.typed(name),
        record.table.context(record.table.place.get(name, 0), ORDERS[name]).clock.day_first,
    )
    if found is None or not 0 < found.clock < DAY - 1:
        return None
    return times.on_day(day, found.clock, was_utc=found.was_utc)
