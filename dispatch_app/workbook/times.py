"""Times of day, windows and dates as people type them."""

import datetime as dt
import re
from collections.abc import Iterable
from dataclasses import dataclass

from dispatch_app.model import Window
from dispatch_app.workbook import names, vocabulary
from dispatch_app.workbook.cells import Cell, Formatted, shown
from dispatch_app.workbook.findings import BadValue
from dispatch_app.workbook.numbers import plain

DAY = 1440
_LATEST = 3 * DAY
_NOT_A_TIME = "is not a time such as 8:30"
_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?: ?[:.,h] ?(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?)?"
    r" ?(?:h|hod|hodin|hrs?|uhr|o'clock|(?P<half>[ap])\.? ?m|(?P<czech>dop|odp))?\.?"
)
_FRACTION = re.compile(r"[01][.,]\d+|1")
_STAMP = re.compile(r"(.*\d{4}.*?)[ t](\d{1,2}:\d\d.*)")
_RANGE_JOINT = re.compile(r" ?(?:-|\b(?:to|until|till|do|až|bis)\b) ?")
_OPENING = re.compile(r"(?:from|after|od|po|ab|von|nach) ?(?=\d)")
_CLOSING = re.compile(r"(?:by|before|před|pred|vor) ?(?=\d)")
_WINDOW_JOINT = re.compile(r" ?(?:[;/&+]|, |(?<=[:.]\d\d),|,(?=\d\d?[-:.])|\b(?:and|or|a|nebo|und|oder) )\s*")
_ALL_DAY = "all day, any time, cely den, kdykoli, kdykoliv, kedykolvek, ganztags, ganztagig, jederzeit"


@dataclass(frozen=True)
class Habits:
    """How the other times of a table are written, which settles `1` and `0.30`."""

    hours: bool = False
    """Some are bare hours (`8`) or have a point (`8.30`), so a small number need not be a part of a day."""
    day: dt.date | None = None
    """The day that a time with a date is counted from."""


NO_HABITS = Habits()


def habits(cells: Iterable[Cell], day: dt.date | None) -> Habits:
    cells = list(cells)
    hours = any(re.fullmatch(r"(0?[2-9]|1\d|2[0-4])([.,]\d\d?)?", shown(cell)) for cell in cells)
    dates = [stamp[0] for cell in cells if (stamp := _stamp(cell))]
    return Habits(hours, day or min(dates, default=None))


def minutes(cell: Cell, known: Habits) -> float:
    """Minutes from the day's midnight."""
    if stamp := _stamp(cell):
        days = (stamp[0] - (known.day or stamp[0])).days
        if days not in (0, 1):
            raise BadValue(f"is not on the day being planned, {known.day}")
        return days * DAY + stamp[1]
    match cell:
        case dt.timedelta():
            found = cell.total_seconds() / 60
        case dt.datetime():
            raise BadValue("is a date, not a time")
        case str():
            found = _typed_minutes(plain(cell).lower(), known)
        case Formatted():
            found = _number_minutes(cell.number, known)
        case float():
            found = _number_minutes(cell, known)
        case _:
            raise BadValue(_NOT_A_TIME)
    if not 0 <= found <= _LATEST:
        raise BadValue(_NOT_A_TIME)
    return found


def _stamp(cell: Cell) -> tuple[dt.date, float] | None:
    """The date and the minutes of a cell that holds both."""
    if isinstance(cell, dt.datetime) and cell.time() != dt.time():
        return cell.date(), cell.hour * 60 + cell.minute + cell.second / 60
    if isinstance(cell, str) and len(cell) < 50 and (match := _STAMP.fullmatch(plain(cell).lower())):
        try:
            return date(match[1]), _clock_minutes(match[2])
        except BadValue:
            return None
    return None


def _number_minutes(number: float, known: Habits) -> float:
    if number == 0 or (2 <= number <= 24 and number.is_integer()):
        return number * 60
    as_hours = known.hours and round(number, 2) == number
    if 0 < number < 2 and not (as_hours and (number >= 1 or number % 0.125)):
        seconds = number * 86_400
        # 0.3333 is 8:00 cut short, not 7:59:57.
        is_cut = round(number, 5) == number and abs(seconds - round(seconds / 60) * 60) < 5
        return float(round(seconds / 60)) if is_cut else round(seconds) / 60
    raise BadValue("is a number that could mean several times; write it like 8:30")


def _typed_minutes(typed: str, known: Habits) -> float:
    like_clock = known.hours and re.fullmatch(r"[01][.,][0-5]\d", typed)
    if _FRACTION.fullmatch(typed) and not like_clock:
        if re.fullmatch(r"1[.,][0-5]\d", typed):
            raise BadValue("is a number that could mean several times; write it like 8:30")
        return _number_minutes(float(typed.replace(",", ".")), known)
    return _clock_minutes(re.sub(r"(?<=\d)[.,]0$", "", typed))


def _clock_minutes(typed: str) -> float:
    match = _CLOCK.fullmatch({"noon": "12:00", "midnight": "24:00"}.get(typed, typed))
    if not match:
        raise BadValue(_NOT_A_TIME)
    hour, minute, second = int(match["hour"]), int(match["minute"] or 0), float(match["second"] or 0)
    half = match["half"] or {"dop": "a", "odp": "p"}.get(match["czech"])
    latest_hour = 12 if half else 47 if ":" in typed else 24
    if minute > 59 or second >= 60 or hour > latest_hour:
        raise BadValue(_NOT_A_TIME)
    if half:
        hour = hour % 12 + 12 * (half == "p")
    return (hour * 3600 + minute * 60 + second) / 60


def duration(typed: str) -> float | None:
    """The minutes in `1:30` or `1 h 30 min`."""
    match = re.fullmatch(
        r"(\d{1,3})(?::| ?(?:h|hod|std)\.? ?)([0-5]?\d)(?::([0-5]\d)| ?min\.?| ?h)?", typed.lower()
    )
    return int(match[1]) * 60 + int(match[2]) + int(match[3] or 0) / 60 if match else None


def windows(cell: Cell, known: Habits) -> tuple[Window, ...]:
    """`8-12`, `from 13:00` or `8:00-11:30, 13:00-16:00`. An end may lie before its beginning."""
    if isinstance(cell, dt.datetime):
        raise BadValue("is a date; a spreadsheet makes one of 8-12, so write 8:00-12:00")
    typed = plain(shown(cell)).lower()
    if names.bare(typed) in names.spellings(_ALL_DAY):
        return ()
    try:
        return tuple(_window(part) for part in _WINDOW_JOINT.split(typed))
    except BadValue:
        raise BadValue("is not a span of time such as 8:00-12:00") from None


def _window(typed: str) -> Window:
    if closing := _CLOSING.match(typed):
        return Window(closes=_clock_minutes(typed[closing.end() :]))
    opening = _OPENING.match(typed)
    ends = _RANGE_JOINT.split(typed[opening.end() :] if opening else typed)
    match ends:
        case [first] if opening:
            return Window(opens=_clock_minutes(first))
        case [first, ""]:
            return Window(opens=_clock_minutes(first))
        case ["", last]:
            return Window(closes=_clock_minutes(last))
        case [first, last]:
            opens, closes = _clock_minutes(first), _clock_minutes(last)
            shares_pm = re.search(r"p\.? ?m", last) and "m" not in first and opens + DAY / 2 <= closes
            return Window(opens + DAY / 2 if shares_pm else opens, closes)
    raise BadValue(_NOT_A_TIME)


def date(cell: Cell) -> dt.date:
    if isinstance(cell, dt.datetime):
        return cell.date()
    typed = re.sub(r"[ T]\d{1,2}:\d\d.*", "", plain(shown(cell)))
    try:
        if re.fullmatch(r"[3-7]\d{4}", typed):
            return dt.date(1899, 12, 30) + dt.timedelta(days=int(typed))
        return dt.date(*_year_month_day(typed))
    except (ValueError, OverflowError):
        raise BadValue("is not a date such as 2025-03-31") from None


def _year_month_day(typed: str) -> tuple[int, int, int]:
    if re.fullmatch(r"\d{8}", typed):
        return int(typed[:4]), int(typed[4:6]), int(typed[6:])
    figures = re.findall(r"\d+", typed)
    spelled = set(re.findall(r"[a-z]+", " ".join(names.words(typed))))
    months = [month for month, entry in enumerate(vocabulary.MONTHS, 1) if spelled & names.spellings(entry)]
    if months:
        day, year = figures[::-1] if figures and len(figures[0]) == 4 else figures
        return _full_year(year), months[0], int(day)
    first, second, third = figures
    if len(first) == 4:
        return int(first), int(second), int(third)
    one, other = int(first), int(second)
    if "." in typed or one > 12 or one == other:
        return _full_year(third), other, one
    if other > 12:
        return _full_year(third), one, other
    raise BadValue("could have the day or the month first; write it like 2025-03-31")


def _full_year(figure: str) -> int:
    if len(figure) not in (2, 4):
        raise ValueError(figure)
    return int(figure) + 2000 * (len(figure) == 2)
