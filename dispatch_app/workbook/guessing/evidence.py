"""What a column's cells look like, as evidence of what its header means."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Sequence
from enum import Flag, auto
from functools import lru_cache

from dispatch_app.workbook.cells import Cell, Faulty, Formatted, shown
from dispatch_app.workbook.fields import NONE
from dispatch_app.workbook.values import is_yes, names, numbers, points, words


class Shape(Flag):
    NUMBER = auto()
    CLOCK = auto()
    SPAN = auto()
    DATE = auto()
    STAMP = auto()
    """A date with a time of day."""
    CODE = auto()
    """One word with a figure in it, such as `#1001`."""
    WORDS = auto()
    YES_NO = auto()
    POINT = auto()


ANYTHING = ~Shape(0)
_HOUR = r"\d{1,2}(?:[:.]\d\d){0,2} ?(?:[ap]\.?m\.?|h|hod\.?|uhr)?"
_DAY = (
    r"(?:[^\W\d]+[.,]? )?(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.] ?\d\d?[-/.] ?\d{2,4}"
    r"|\d\d?[-. ]+[^\W\d]{3,}[-., ]+\d{2,4}|[^\W\d]{3,}\.? \d\d?,? \d{4})"
)
_PATTERNS = (
    (Shape.SPAN, rf"{_DAY},? {_HOUR} ?(?:-|to|do|bis|az|až) ?{_HOUR}(?<!:\d\d:\d\d-\d\d:\d\d)"),
    (Shape.SPAN, rf"{_DAY}[ t]\d\d?:\d\d\S* ?(?:[-/]|to|do|bis|az|až) ?{_DAY}[ t]\d\d?:\d\d.*"),
    (Shape.DATE, rf"{_DAY}(?:[ t]0?0:00.*)?"),
    (Shape.STAMP, rf"{_DAY},?[ t]+\d\d?:\d\d.*"),
    (
        Shape.SPAN,
        rf"(?:\D{{2,5}} )?{_HOUR} ?(?:-|to|do|bis|az|až) ?{_HOUR}(?:[,; ].*)?|[^\W\d]{{2,6}} \d\d?:\d\d",
    ),
    (Shape.CLOCK, r"\d\d?(?::\d\d){1,2} ?(?:[ap]\.?m\.?|h|hod\.?|uhr)?|\d\d? ?[ap]m"),
    (Shape.YES_NO, r"true|false|yes|no|ano|ne|ja|nein|pravda|nepravda|wahr|falsch"),
)


@lru_cache(maxsize=4096, typed=True)
def shape_of(cell: Cell) -> Shape:
    if isinstance(cell, float | Formatted):
        return Shape.NUMBER
    if isinstance(cell, dt.timedelta):
        return Shape.CLOCK
    typed = numbers.plain(shown(cell)[:80])
    for shape, pattern in _PATTERNS:
        if re.fullmatch(pattern, typed.lower()):
            return shape
    if points.is_point(typed):
        return Shape.POINT
    found, unit = numbers.readings(typed)
    if found and len(unit) < 8:
        return Shape.NUMBER
    return Shape.CODE if re.fullmatch(r"\S*\d\S*", typed) else Shape.WORDS


def is_flag(cells: Sequence[Cell]) -> bool:
    """Returns whether the cells say yes or no and nothing else, perhaps as 1 and 0."""
    return bool(cells) and all(is_yes(cell) is not None for cell in cells)


def usual_shape(cells: Sequence[Cell]) -> Shape:
    """Returns the shape that most of the cells have."""
    return Counter(map(shape_of, cells)).most_common(1)[0][0]


def fits(cells: Sequence[Cell], shapes: Shape) -> bool:
    """Returns whether a fair share has one of these shapes. The rest are then faults of single cells."""
    if shapes.value == Shape.YES_NO.value:
        return is_flag(cells)
    stated = [cell for cell in cells if not (isinstance(cell, Faulty) or _is_nothing(shown(cell)))]
    return shapes == ANYTHING or 3 * sum(shape_of(cell) in shapes for cell in stated) >= len(stated)


def _is_nothing(text: str) -> bool:
    return not text.strip("-–—") or bool(names.known_as(text, [NONE], words.CHOICES))
