"""Dates as people and programs write them."""

import datetime as dt
import itertools
import re
from collections.abc import Iterable
from contextlib import suppress

from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.values import names, words
from dispatch_app.workbook.values.errors import BadValue, TwoReadings
from dispatch_app.workbook.values.numbers import plain

_SHORT = re.compile(r"(\d\d?)[/-](\d\d?)[/-](?:\d\d){1,2}\b")
_NO_DATE = re.compile(r"[0./ :-]+|0?1\. ?0?1\. ?(?:0001|1900)|(?:0001|1753|1900)-01-01.*|1899-12-3[01].*")
_RANGE_JOINT = re.compile(r" ?(?:-|\.\.|/| (?:to|until|do|až|bis) ) ?")
_LONGEST_RANGE_DAYS = 366
_AT_ONCE = (
    "asap, as soon as possible, ihned, co nejdrive, co najskor, sofort, schnellstmoglich, baldmoglichst"
)


def is_day_first(cells: Iterable[Cell]) -> bool | None:
    """What dates such as `14/3/2025` show of the others; None if they show neither order, or both."""
    found = (match for cell in cells if isinstance(cell, str) for match in _SHORT.finditer(cell))
    orders = {int(match[1]) > 12 for match in found if (int(match[1]) > 12) != (int(match[2]) > 12)}
    return orders.pop() if len(orders) == 1 else None


def is_blank(cell: Cell) -> bool:
    """What programs write where no date was set."""
    return bool(_NO_DATE.fullmatch(shown(cell))) or names.bare(shown(cell)) in names.spellings(_AT_ONCE)


def date(cell: Cell, day_first: bool | None = None) -> dt.date:
    if isinstance(cell, dt.datetime):
        return cell.date()
    typed = re.sub(r"[ T]\d{1,2}:\d\d.*", "", plain(shown(cell)))
    try:
        if serial := re.fullmatch(r"([3-7]\d{4})(?:[.,]\d+)?", typed):
            return dt.date(1899, 12, 30) + dt.timedelta(days=int(serial[1]))
        return dt.date(*_year_month_day(typed, day_first))
    except (ValueError, OverflowError):
        raise BadValue(Fact("value.not_a_date")) from None


def several(cell: Cell, day_first: bool | None = None) -> frozenset[dt.date]:
    """Returns the dates in a list of dates and ranges, such as `2027-05-07, 23. - 31. 12. 2027`."""
    parts = re.split(r"[;\n]|,(?! ?\d{4}\b(?!-))", shown(cell)) if isinstance(cell, str) else [cell]
    return frozenset(day for part in parts if shown(part) for day in _range(part, day_first))


def written(days: Iterable[dt.date]) -> str:
    """Returns the dates as a text that `several` reads back in any language."""
    runs = itertools.groupby(enumerate(sorted(days)), lambda pair: pair[1].toordinal() - pair[0])
    ranges = ([day for _, day in run] for _, run in runs)
    return ", ".join(f"{each[0]} - {each[-1]}" if each[1:] else str(each[0]) for each in ranges)


def _range(cell: Cell, day_first: bool | None) -> list[dt.date]:
    typed = plain(shown(cell))
    for joint in _RANGE_JOINT.finditer(typed):
        with suppress(BadValue):
            last, begun = date(typed[joint.end() :], day_first), typed[: joint.start()]
            if short := re.fullmatch(r"(\d\d?)\.(?: ?(\d\d?)\.)?", begun):
                month = int(short[2] or last.month)
                begun = f"{short[1]}.{month}.{last.year - (month > last.month)}"
            first = date(begun, day_first)
            if 0 <= (last - first).days <= _LONGEST_RANGE_DAYS:
                return [first + dt.timedelta(days=step) for step in range((last - first).days + 1)]
    return [date(cell, day_first)]


def _year_month_day(typed: str, day_first: bool | None) -> tuple[int, int, int]:
    if re.fullmatch(r"\d{8}", typed):
        return int(typed[:4]), int(typed[4:6]), int(typed[6:])
    figures = re.findall(r"\d+", typed)
    spelled = set(re.findall(r"[a-z]+", " ".join(names.words(typed))))
    months = [month for month, entry in enumerate(words.MONTHS, 1) if spelled & names.spellings(entry)]
    if months:
        day, year = figures[::-1] if figures and len(figures[0]) == 4 else figures
        return _full_year(year), months[0], int(day)
    first, second, third = figures
    if len(first) == 4:
        return int(first), int(second), int(third)
    one, other = int(first), int(second)
    if "." not in typed and one != other and day_first is None and max(one, other) <= 12:
        either = {"day first": (other, one), "month first": (one, other)}
        dates = {order: dt.date(_full_year(third), *parts) for order, parts in either.items()}
        raise TwoReadings(
            Fact("value.day_or_month"), {o: Fact("answer.date", date=d) for o, d in dates.items()}
        )
    is_day_first = "." in typed or (one > 12 if day_first is None else day_first)
    return (_full_year(third), other, one) if is_day_first else (_full_year(third), one, other)


def _full_year(figure: str) -> int:
    if len(figure) not in (2, 4):
        raise ValueError(figure)
    return int(figure) + 2000 * (len(figure) == 2)
