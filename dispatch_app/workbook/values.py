"""The one place where a cell becomes a value. What is not clear beyond doubt raises BadValue."""

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from dispatch_app.wording import Fact
from dispatch_app.workbook import (
    countries,
    dates,
    names,
    numbers,
    points,
    times,
    vocabulary,
    weekdays,
    windows,
)
from dispatch_app.workbook.bands import band_ends
from dispatch_app.workbook.cells import Cell, Faulty, Formatted, shown
from dispatch_app.workbook.columns import ABOVE_ZERO, ORDERS, Column, Kind, named
from dispatch_app.workbook.findings import BadValue

_NOTHING = {"-", "--", "–", "—"}
_DEGREES = re.compile(r"(\d+) ?° ?(\d+(?:[.,]\d+)?) ?'(?: ?(\d+(?:[.,]\d+)?) ?(?:\"|''))? ?([NSEW]?)")
_ERROR_TEXT = re.compile(
    r"#(N/A|NV|(REF|VALUE|DIV/0|NUM|NULL|ODKAZ|HODNOTA|BEZUG|WERT)!|NAME\?|NENÍ_K_DISPOZICI)"
)


@dataclass(frozen=True)
class Context:
    """What a cell's surroundings say about how to read it."""

    factor: float = 1.0
    """Turns the header's unit into ours."""
    decimal_mark: str | None = None
    clock: times.Habits = times.NO_HABITS
    languages: frozenset[str] = frozenset()
    """Those in which the column names its weekdays."""
    longitude_first: bool = False


def read(cell: Cell | None, column: Column, context: Context) -> Any:
    """The cell's value, of the type that the column's kind implies; None for an empty cell."""
    if column.kind is Kind.VARIES:
        return cell
    if isinstance(cell, Faulty):
        raise BadValue(cell.fault)
    if cell is None or (column.kind is not Kind.TEXT and isinstance(cell, str) and shown(cell) in _NOTHING):
        return None
    match column.kind:
        case Kind.TEXT:
            return unicodedata.normalize("NFC", shown(cell)).replace("\r\n", "\n").replace("\u00a0", " ")
        case Kind.ID:
            return label(cell)
        case Kind.NUMBER:
            return _number(cell, column, context)
        case Kind.WHOLE:
            return _whole(cell, column, context)
        case Kind.BAND:
            return _number(band_ends(cell)[-1], column, context)
        case Kind.TIME:
            return times.minutes(cell, context.clock)
        case Kind.WINDOWS:
            return windows.read(cell, context.clock)
        case Kind.DATE:
            return _date(cell, context.clock.day_first)
        case Kind.CHOICE:
            return _choice(cell, column)
        case Kind.WEEKDAYS:
            return weekdays.read(cell, context.languages)
        case Kind.POINT:
            parts = points.parts(shown(cell), longitude_first=context.longitude_first)
            return tuple(
                _number(part, ORDERS[name], Context(decimal_mark="," if "," in part else "."))
                for part, name in zip(parts, ("Latitude", "Longitude"), strict=True)
            )
        case Kind.REGION:
            return countries.holiday_region(shown(cell))
        case Kind.WORDS:
            listed = (" ".join(word.split()) for word in re.split(r"[,;\n]", shown(cell)))
            return tuple(unicodedata.normalize("NFC", word) for word in listed if word)


def label(cell: Cell) -> str:
    """An id: `7`, `7.0` and ` 7 ` are the same."""
    if isinstance(cell, Faulty):
        raise BadValue(cell.fault)
    if isinstance(cell, dt.datetime | dt.timedelta):
        raise BadValue(Fact("value.date_for_id"))
    typed = unicodedata.normalize("NFC", " ".join(shown(cell).split()))
    if _ERROR_TEXT.fullmatch(typed):
        raise BadValue(Fact("value.error"))
    if re.fullmatch(r"\d[.,]\d+E\+\d\d", typed):
        raise BadValue(Fact("value.cut_short"))
    return re.sub(r"^'?(\d+)(?:[.,]00?)?$", r"\1", typed)


def decimal_mark(cells: Iterable[Cell], column: Column) -> str | None:
    if column.kind is Kind.BAND:
        cells = [end for cell in cells for end in band_ends(cell)]
    return numbers.decimal_mark(cells)


def _date(cell: Cell, day_first: bool | None) -> dt.date | None:
    if dates.is_blank(cell):
        return None
    stamp = times.stamp(cell, day_first)
    return dates.date(cell, day_first) if stamp is None else stamp.day


def _choice(cell: Cell, column: Column) -> str:
    if choice := names.known_as(shown(cell), column.choices, vocabulary.CHOICES):
        return choice
    if column.name == "Delivery":
        return " ".join(shown(cell).split())  # A carrier's name, or a word of the firm's to ask about.
    raise BadValue(Fact("value.no_choice", choices=tuple(map(named, column.choices))))


def _whole(cell: Cell, column: Column, context: Context) -> int:
    number = _number(cell, column, context)
    if not number.is_integer():
        raise BadValue(Fact("value.not_whole"))
    return int(number)


def _number(cell: Cell, column: Column, context: Context) -> float:
    match cell:
        case str():
            number = _typed_number(cell, column, context)
        case Formatted() if cell.shown.endswith("%"):
            number = _scaled(cell.number, 100 * _factor("%", column))
        case Formatted():
            number = _scaled(cell.number, context.factor)
        case dt.timedelta() if column.unit == "min":
            number = cell.total_seconds() / 60
        case dt.datetime() | dt.timedelta():
            raise BadValue(Fact("value.date_for_number"))
        case float():
            number = _scaled(cell, context.factor)
        case _:
            raise BadValue(Fact("value.not_a_number"))
    if not column.least <= number <= column.most:
        raise BadValue(_out_of_range(number, column))
    return number


def _typed_number(typed: str, column: Column, context: Context) -> float:
    found, unit = numbers.readings(typed)
    if not found:
        return _compound_number(numbers.plain(typed), column)
    factor = _factor(unit, column) if unit else context.factor
    found = {mark: _scaled(number, factor) for mark, number in found.items()}
    possible = {number for number in found.values() if column.least <= number <= column.most}
    if len(possible) == 2 and context.decimal_mark is None:
        either = tuple(f"{number:.12g}" for number in sorted(possible))
        raise BadValue(Fact("value.two_numbers", numbers=either), tuple(found.items()))
    if len(possible) == 1:
        return possible.pop()
    return found.get(context.decimal_mark or "", min(found.values()))


def _compound_number(typed: str, column: Column) -> float:
    """`1:30` or `1 h 30 min` as minutes; `50°2'19"N` as degrees."""
    if column.unit == "min" and (minutes := times.duration(typed)) is not None:
        return minutes
    if column.unit in ("north", "east") and (match := _DEGREES.fullmatch(typed)):
        whole, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.groups()[:3])
        if minutes < 60 and seconds < 60:
            return (whole + minutes / 60 + seconds / 3600) * (_factor(match[4], column) if match[4] else 1)
    raise BadValue(Fact("value.not_a_number"))


def _factor(unit: str, column: Column) -> float:
    if factor := names.unit_factor(unit, column.unit):
        return factor
    measured = column.unit in ("kg", "m3", "km", "min")
    raise BadValue(Fact("value.other_unit", unit=column.unit) if measured else Fact("value.not_a_number"))


def _scaled(number: float, factor: float) -> float:
    # 0.0503 t is exactly 50.3 kg, which matters at the edge of a tariff band.
    return number if factor == 1 else float(f"{number * factor:.13g}")


def _out_of_range(number: float, column: Column) -> Fact:
    if math.isnan(number):
        return Fact("value.not_a_number")
    if number > column.most:
        return Fact("value.too_large", most=column.most)
    if column.least == ABOVE_ZERO:
        return Fact("value.not_above_zero")
    return Fact("value.too_small", least=column.least) if column.least else Fact("value.negative")


def is_number(cell: Cell | None) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(numbers.readings(cell)[0]))


def has_doubtful_thousands(cell: Cell | None, column: Column, context: Context) -> bool:
    """Whether this is a text such as `1,234` whose mark was taken to separate thousands."""
    found = numbers.readings(cell)[0] if isinstance(cell, str) else {}
    taken = found.get(context.decimal_mark or "", 0)
    return bool(found) and min(map(abs, found.values())) < abs(taken) and column.least <= taken <= column.most
