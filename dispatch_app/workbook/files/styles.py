"""Excel stores dates, times, percentages and postcodes as numbers; only the format tells them apart."""

import datetime as dt
import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import Cell, Faulty, Formatted

Meaning = Callable[[float], Cell]

_DECORATION = re.compile(r'"[^"]*"|\[(?![hms]+\])[^\]]*\]|[_*\\].', re.IGNORECASE)
# A bare $ is left out, since the built-in formats have it in place of the computer's own currency.
_CURRENCY = re.compile(r"\[\$([^-\]]+)|(€|£|Kč|zł|\b(?:CZK|EUR|USD|GBP|PLN|CHF|HUF)\b)")
_LONGEST_TIME_DAYS = 10
_EPOCH = dt.datetime(1899, 12, 30)


class Style(NamedTuple):
    """What a cell's formatting says about its content."""

    meaning: Meaning | None = None
    struck: bool = False


def meaning(code: str, from_1904: bool) -> Meaning | None:
    """The function that makes a cell of a number in this format, or None if it is just a number."""
    positive = code.split(";")[0]
    bare = _DECORATION.sub("", positive).lower().replace("general", "")
    if re.search("[dmyhs]", bare) and "#" not in bare:
        epoch = dt.datetime(1904, 1, 1) if from_1904 else _EPOCH
        return partial(_from_days, epoch, "[" in bare)
    if "%" in bare:
        return percentage
    if re.fullmatch(r"0[0 -]*0", bare):
        return partial(_padded, re.sub(r'\[[^\]]*\]|[_*].|[\\"]', "", positive))
    if sign := _CURRENCY.search(positive.replace("\\", "")):
        return partial(money, sign[1] or sign[2])
    return None


def money(sign: str, number: float) -> Cell:
    return Formatted(number, f"{number:.15g} {sign}")


def percentage(number: float) -> Cell:
    return Formatted(number, f"{number * 100:.12g}%")


def error_cell(shown: str) -> Faulty:
    return Faulty(shown, Fact("value.error"))


def uncalculated(formula: str) -> Faulty:
    return Faulty(f"={formula}", Fact("file.uncalculated"))


def moment(value: dt.date | dt.time | dt.timedelta) -> Cell:
    """A library's date or time as a cell, in which a time of day is the time since midnight."""
    if isinstance(value, dt.timedelta):
        return value
    if isinstance(value, dt.time):
        value = dt.datetime.combine(_EPOCH, value)
    value = dt.datetime.fromisoformat(value.isoformat()).replace(tzinfo=None)
    return value if value.year > 1900 else value - _EPOCH


def _from_days(epoch: dt.datetime, elapsed: bool, days: float) -> Cell:
    try:
        since = dt.timedelta(milliseconds=round(days * 86_400_000))
        return since if elapsed or days < _LONGEST_TIME_DAYS else epoch + since
    except (OverflowError, ValueError):
        return Faulty(f"{days:g}", Fact("file.no_date"))


def _padded(pattern: str, number: float) -> Cell:
    places = pattern.count("0")
    if not (number.is_integer() and 0 <= number < 10**places):
        return number
    digits = iter(f"{int(number):0{places}}")
    return Formatted(number, "".join(next(digits) if mark == "0" else mark for mark in pattern))
