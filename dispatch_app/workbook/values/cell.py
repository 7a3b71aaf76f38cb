"""The one place where a cell becomes a value. What is not clear beyond doubt raises BadValue."""

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import Cell, Faulty, Formatted, shown
from dispatch_app.workbook.fields import ABOVE_ZERO, NONE, ORDERS, Field, Kind, named
from dispatch_app.workbook.values import (
    countries,
    dates,
    names,
    numbers,
    opening_hours,
    points,
    times,
    units,
    weekdays,
    windows,
    words,
)
from dispatch_app.workbook.values.bands import band_ends
from dispatch_app.workbook.values.errors import BadValue, TwoReadings

_NOTHING = {"-", "--", "–", "—"}
_DEGREES = re.compile(r"(\d+) ?° ?(\d+(?:[.,]\d+)?) ?'(?: ?(\d+(?:[.,]\d+)?) ?(?:\"|''))? ?([NSEW]?)")
_ERROR_TEXT = re.compile(
    r"#(N/A|NV|(REF|VALUE|DIV/0|NUM|NULL|ODKAZ|HODNOTA|BEZUG|WERT)!|NAME\?|NENÍ_K_DISPOZICI)"
)


@dataclass(frozen=True)
class Context:
    """How the cells of a column are written."""

    factor: float = 1.0
    """It turns the unit of bare figures into ours."""
    decimal_mark: str | None = None
    clock: times.Habits = times.NO_HABITS
    languages: frozenset[str] = frozenset()
    """The weekdays are named in one of these."""
    longitude_first: bool = False


class Money(float):
    """An amount whose cell names its currency."""

    currency: str


def read(cell: Cell | None, field: Field, context: Context) -> Any:
    """Returns the cell's value, of the type that the field's kind implies, or None for an empty cell."""
    if field.kind is Kind.VARIES:
        return cell
    if isinstance(cell, Faulty):
        raise BadValue(cell.fault)
    if cell is None or (field.kind is not Kind.TEXT and isinstance(cell, str) and shown(cell) in _NOTHING):
        return None
    match field.kind:
        case Kind.TEXT:
            return unicodedata.normalize("NFC", shown(cell)).replace("\r\n", "\n").replace("\u00a0", " ")
        case Kind.ID:
            return label(cell)
        case Kind.NUMBER:
            return _number(cell, field, context)
        case Kind.LIMIT:
            is_none = isinstance(cell, str) and names.known_as(cell, [NONE], words.CHOICES)
            return math.inf if is_none else _number(cell, field, context)
        case Kind.WHOLE:
            return _whole(cell, field, context)
        case Kind.BAND:
            return _number(band_ends(cell)[-1], field, context)
        case Kind.TIME:
            return times.minutes(cell, context.clock)
        case Kind.WINDOWS:
            return windows.read(cell, context.clock)
        case Kind.OPENING_HOURS:
            return opening_hours.read(cell, context.languages)
        case Kind.DATE:
            return _date(cell, context.clock.day_first)
        case Kind.DATES:
            return dates.several(cell, context.clock.day_first)
        case Kind.CHOICE | Kind.YES_NO:
            return _choice(cell, field)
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


def is_yes(cell: Cell | None) -> bool | None:
    """Returns what a cell says if that is yes or no, and otherwise None."""
    said = names.known_as(shown(cell), ("yes", "no"), words.CHOICES)
    return None if said is None else said == "yes"


def decimal_mark(cells: Iterable[Cell], field: Field) -> str | None:
    if field.kind is Kind.BAND:
        cells = [end for cell in cells for end in band_ends(cell)]
    return numbers.decimal_mark(cells)


def _date(cell: Cell, day_first: bool | None) -> dt.date | None:
    if dates.is_blank(cell):
        return None
    stamp = times.stamp(cell, day_first)
    return dates.date(cell, day_first) if stamp is None else stamp.day


def _choice(cell: Cell, field: Field) -> str:
    if choice := names.known_as(shown(cell), field.offered, words.CHOICES):
        return choice
    raise BadValue(Fact("value.no_choice", choices=tuple(map(named, field.offered))))


def _whole(cell: Cell, field: Field, context: Context) -> int:
    number = _number(cell, field, context)
    if not number.is_integer():
        raise BadValue(Fact("value.not_whole"))
    return int(number)


def _number(cell: Cell, field: Field, context: Context) -> float:
    match cell:
        case str():
            number = _typed_number(cell, field, context)
        case Formatted() if cell.shown.endswith("%"):
            number = _scaled(cell.number, 100 * _factor("%", field))
        case Formatted():
            number = _scaled(cell.number, context.factor)
        case dt.timedelta() if field.unit == "min":
            number = cell.total_seconds() / 60
        case dt.datetime() | dt.timedelta():
            raise BadValue(Fact("value.date_for_number"))
        case float():
            number = _scaled(cell, context.factor)
        case _:
            raise BadValue(Fact("value.not_a_number"))
    if not field.least <= number <= field.most:
        raise BadValue(_out_of_range(number, field))
    if field.unit == "money" and (code := units.called(numbers.readings(shown(cell))[1], "money")):
        number = Money(number)
        number.currency = code
    return number


def _typed_number(typed: str, field: Field, context: Context) -> float:
    found, unit = numbers.readings(typed)
    if not found:
        return _compound_number(numbers.plain(typed), field)
    factor = _factor(unit, field) if unit else context.factor
    found = {mark: _scaled(number, factor) for mark, number in found.items()}
    possible = {number for number in found.values() if field.least <= number <= field.most}
    if len(possible) == 2 and context.decimal_mark is None:
        either = tuple(f"{number:.12g}" for number in sorted(possible))
        readings = {"decimal comma": _in_words(typed, ","), "decimal point": _in_words(typed, ".")}
        raise TwoReadings(Fact("value.two_numbers", numbers=either), readings)
    if len(possible) == 1:
        return possible.pop()
    return found.get(context.decimal_mark or "", min(found.values()))


def _in_words(typed: str, mark: str) -> Fact:
    """Either spelling of the number would be as doubtful as the cell."""
    found = numbers.readings(typed)[0]
    if abs(found[mark]) == max(map(abs, found.values())):
        return Fact("answer.whole_number", number=round(found[mark]))
    return Fact("answer.with_decimals", number=round(found[mark]))


def _compound_number(typed: str, field: Field) -> float:
    """`1:30` or `1 h 30 min` as minutes; `50°2'19"N` as degrees."""
    if field.unit == "min" and (minutes := times.duration(typed)) is not None:
        return minutes
    if field.unit in ("north", "east") and (match := _DEGREES.fullmatch(typed)):
        whole, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.groups()[:3])
        if minutes < 60 and seconds < 60:
            return (whole + minutes / 60 + seconds / 3600) * (_factor(match[4], field) if match[4] else 1)
    raise BadValue(Fact("value.not_a_number"))


def _factor(unit: str, field: Field) -> float:
    if factor := units.factor(unit, field.unit):
        return factor
    measured = field.unit in units.MEASURED
    raise BadValue(Fact("value.other_unit", unit=field.unit) if measured else Fact("value.not_a_number"))


def _scaled(number: float, factor: float) -> float:
    # 0.0503 t is exactly 50.3 kg, which matters at the edge of a tariff band.
    return number if factor == 1 else float(f"{number * factor:.13g}")


def _out_of_range(number: float, field: Field) -> Fact:
    if math.isnan(number):
        return Fact("value.not_a_number")
    if number > field.most:
        return Fact("value.too_large", most=field.most)
    if field.least == ABOVE_ZERO:
        return Fact("value.not_above_zero")
    return Fact("value.too_small", least=field.least) if field.least else Fact("value.negative")


def is_number(cell: Cell | None) -> bool:
    """Returns whether a cell holds a figure, perhaps with a unit or a currency."""
    is_money = isinstance(cell, Formatted) and not cell.shown[-1].isdigit() and not cell.shown.endswith("%")
    return is_money or isinstance(cell, float) or (isinstance(cell, str) and bool(numbers.readings(cell)[0]))
