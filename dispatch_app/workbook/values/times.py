"""Times of day as people and programs write them."""

import datetime as dt
import re
from collections.abc import Iterable
from dataclasses import dataclass

from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import Cell, Formatted, shown
from dispatch_app.workbook.values import dates
from dispatch_app.workbook.values.errors import BadValue
from dispatch_app.workbook.values.numbers import plain

DAY, NOON = 1440, 720
_LATEST = 3 * DAY
_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?: ?[:.,h] ?(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?)?"
    r" ?(?:h|hod|hodin|hrs?|uhr|o'clock|(?P<half>[ap])\.? ?m|(?P<czech>dop|odp))?\.?"
)
_FRACTION = re.compile(r"[01][.,]\d+|1")
_STAMP = re.compile(r"([^:]*\d{4}[^:]*?|\d\d?[./]\d\d?[./]\d\d),?[ t](\d{1,2}:\d\d.*)")
# Without a T or seconds before it, `-12:00` ends a window and is no offset.
_OFFSET = re.compile(r"(.*\d:\d\d.*?) ?(z|utc|gmt|ces?t|\+\d\d(?::?\d\d)?)")
_WESTERN_OFFSET = re.compile(r"(.*(?:\dt\d\d:\d\d|\d:\d\d:\d\d)[\d:.]*) ?(-(?:0\d|1[01]):?[03]0)")
_NAMED_OFFSET = re.compile(r"(.*\d:\d\d.*?) ?(?:[a-z]{3,4} ?\(|\(?)(?:utc|gmt) ?([-+]\d\d?)(?::?\d\d)?\)?")
_UTC = re.compile(r"z|utc|gmt|\+00(?::?00)?")


class Dated(float):
    """A time that was written with its date."""

    day: dt.date
    clock: float
    """Minutes from that date's midnight."""
    was_utc: bool


@dataclass(frozen=True)
class Habits:
    """How the other times of a table are written, which settles `1` and `0.30`."""

    hours: bool = False
    """Some are bare hours (`8`) or have a point (`8.30`), so a small number need not be a part of a day."""
    day: dt.date | None = None
    """The day that a time with a date must be on, or follow. With none, each counts from its own midnight."""
    day_first: bool | None = None
    stamped: bool = False
    """Some have a date, so a date alone is a midnight."""


NO_HABITS = Habits()


def habits(cells: Iterable[Cell], day: dt.date | None) -> Habits:
    cells = list(cells)
    hours = any(re.fullmatch(r"(0?[2-9]|1\d|2[0-4])([.,]\d\d?)?", shown(cell)) for cell in cells)
    day_first = dates.is_day_first(cells)
    return Habits(hours, day, day_first, any(stamp(cell, day_first) is not None for cell in cells))


def minutes(cell: Cell, known: Habits) -> float:
    """Minutes from the day's midnight."""
    if (dated := stamp(cell, known.day_first)) is not None:
        return on_day(dated.day, dated.clock, known, was_utc=dated.was_utc)
    match cell:
        case dt.timedelta():
            found = cell.total_seconds() / 60
        case dt.datetime() if known.stamped:
            return on_day(cell.date(), 0.0, known)
        case dt.datetime():
            raise BadValue(Fact("value.date_for_time"))
        case str():
            found = _typed_minutes(plain(cell).lower(), known)
        case Formatted():
            found = _number_minutes(cell.number, known)
        case float():
            found = _number_minutes(cell, known)
        case _:
            raise BadValue(Fact("value.not_a_time"))
    if not 0 <= found <= _LATEST:
        raise BadValue(Fact("value.not_a_time"))
    return found


def on_day(day: dt.date, clock: float, known: Habits = NO_HABITS, *, was_utc: bool = False) -> Dated:
    days = (day - (known.day or day)).days
    if days not in (0, 1):
        raise BadValue(Fact("value.other_day", day=known.day))
    dated = Dated(days * DAY + clock)
    dated.day, dated.clock, dated.was_utc = day, float(clock), was_utc
    return dated


def stamp(cell: Cell | None, day_first: bool | None = None) -> Dated | None:
    """For a cell that holds a date and a time.

    A time with an offset is the customer's clock time already. One in UTC becomes this computer's.
    """
    if isinstance(cell, dt.datetime) and cell.time() != dt.time():
        return on_day(cell.date(), _since_midnight(cell))
    if not isinstance(cell, str) or len(cell) > 60:
        return None
    typed, is_utc = _without_offset(plain(cell).lower())
    if not (match := _STAMP.fullmatch(typed)):
        return None
    try:
        day, clock = dates.date(match[1], day_first), clock_minutes(match[2])
        if not is_utc:
            return on_day(day, clock)
        here = (dt.datetime.combine(day, dt.time(), dt.UTC) + dt.timedelta(minutes=clock)).astimezone()
    except (BadValue, OverflowError, OSError, ValueError):
        return None
    return on_day(here.date(), _since_midnight(here), was_utc=bool(here.utcoffset()))


def _without_offset(typed: str) -> tuple[str, bool]:
    """And whether the offset was UTC's."""
    if match := _NAMED_OFFSET.fullmatch(typed):
        return match[1], not int(match[2])
    match = _OFFSET.fullmatch(typed) or _WESTERN_OFFSET.fullmatch(typed)
    return (match[1], bool(_UTC.fullmatch(match[2]))) if match else (typed, False)


def _since_midnight(moment: dt.datetime) -> float:
    return moment.hour * 60 + moment.minute + moment.second / 60


def _number_minutes(number: float, known: Habits) -> float:
    if number == 0 or (2 <= number <= 24 and number.is_integer()):
        return number * 60
    as_hours = known.hours and round(number, 2) == number
    if 0 < number < 2 and not (as_hours and (number >= 1 or number % 0.125)):
        seconds = number * 86_400
        # 0.3333 is 8:00 cut short, not 7:59:57.
        is_cut = round(number, 5) == number and abs(seconds - round(seconds / 60) * 60) < 5
        return float(round(seconds / 60)) if is_cut else round(seconds) / 60
    raise BadValue(Fact("value.several_times"))


def _typed_minutes(typed: str, known: Habits) -> float:
    like_clock = known.hours and re.fullmatch(r"[01][.,][0-5]\d", typed)
    if _FRACTION.fullmatch(typed) and not like_clock:
        if re.fullmatch(r"1[.,][0-5]\d", typed):
            raise BadValue(Fact("value.several_times"))
        return _number_minutes(float(typed.replace(",", ".")), known)
    if match := _STAMP.fullmatch(typed):
        dates.date(match[1], known.day_first)  # Says what is wrong with the date, if that is the fault.
    local, is_utc = _without_offset(typed)
    # With no date, nothing says whether summer time applies to a time in UTC.
    return clock_minutes(re.sub(r"(?<=\d)[.,]0$", "", typed if is_utc else local))


def clock_minutes(typed: str) -> float:
    match = _CLOCK.fullmatch({"noon": "12:00", "midnight": "24:00"}.get(typed, typed))
    if not match:
        raise BadValue(Fact("value.not_a_time"))
    hour, minute, second = int(match["hour"]), int(match["minute"] or 0), float(match["second"] or 0)
    half = match["half"] or {"dop": "a", "odp": "p"}.get(match["czech"])
    latest_hour = 12 if half else 47 if ":" in typed else 24
    if minute > 59 or second >= 60 or hour > latest_hour:
        raise BadValue(Fact("value.not_a_time"))
    if half:
        hour = hour % 12 + 12 * (half == "p")
    return (hour * 3600 + minute * 60 + second) / 60


def duration(typed: str) -> float | None:
    """The minutes in `1:30` or `1 h 30 min`."""
    match = re.fullmatch(
        r"(\d{1,3})(?::| ?(?:h|hod|std)\.? ?)([0-5]?\d)(?::([0-5]\d)| ?min\.?| ?h)?", typed.lower()
    )
    return int(match[1]) * 60 + int(match[2]) + int(match[3] or 0) / 60 if match else None
