"""Weight bands and km zones as tariffs word them: `0-50 kg`, `do 30 kg`, `über 100`."""

import math
import re
from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from dispatch_app.workbook.cells import Cell
from dispatch_app.workbook.values import numbers

JUST_BELOW = 0.001
"""A gram or a metre."""
_UP_TO = r"(?:up[ _]?to|to|until|max\.?|under|below|not over|do|až|bis(?: zu)?|unter|<=?|≤)"
_OVER = r"(?:over|above|more than|nad|přes|více než|viac ako|über|ueber|mehr als|>(?!=)|\+)"
_FROM = r"(?:from|min\.?|od|ab|von|>=|≥)"
_AND_MORE = r"(?:and (?:above|over|more|up)|or more|a více|a výše|a viac|und mehr|oder mehr)"
_FIGURE = r"[-_ :]*(\d.*?)"
_RANGE = re.compile(
    rf"(?:{_OVER}|{_FROM})?{_FIGURE} ?(?:-|_|\.\.+|…|{_UP_TO}) ?{_UP_TO}?{_FIGURE}", re.IGNORECASE
)


class Side(Enum):
    UP_TO = auto()
    OVER = auto()
    FROM = auto()
    """Over, or equal."""


_WORDINGS = {
    re.compile(rf"{_UP_TO}{_FIGURE}", re.IGNORECASE): Side.UP_TO,
    re.compile(rf"{_OVER}{_FIGURE}", re.IGNORECASE): Side.OVER,
    re.compile(r"(\d[^+]*?) ?\+ ?[a-z]*", re.IGNORECASE): Side.OVER,
    re.compile(rf"{_FROM}{_FIGURE}", re.IGNORECASE): Side.FROM,
    re.compile(rf"(\d.*?) ?(?:{_AND_MORE}|- ?[∞*]|\.\.\.|…)", re.IGNORECASE): Side.FROM,
}


class Limit(NamedTuple):
    value: float
    side: Side = Side.UP_TO


def band_ends(cell: Cell) -> list[Cell]:
    """`5,1 - 10` gives both ends, and `up to 50 km` or `over 50 km` its only one."""
    return _parted(cell)[0]


def side_of(cell: Cell) -> Side | None:
    """Which limit the last of its ends is; None for a bare figure."""
    return _parted(cell)[1]


def upper_limits(limits: Iterable[Limit]) -> dict[Limit, float]:
    """A band that states only where it begins reaches to the next such band, and the last has no end."""
    found, end, begins, earliest = {}, math.inf, math.inf, math.inf
    for limit in sorted(limits, key=lambda each: each.value, reverse=True):
        if limit.side is Side.UP_TO:
            found[limit] = limit.value
            continue
        if limit.value < begins:
            end, begins = earliest, limit.value
        found[limit] = end
        earliest = min(
            earliest, round(limit.value - JUST_BELOW, 6) if limit.side is Side.FROM else limit.value
        )
    return found


def _parted(cell: Cell) -> tuple[list[Cell], Side | None]:
    if not isinstance(cell, str) or len(cell) > 100:
        return [cell], None
    typed = numbers.plain(cell)
    for wording, side in ((_RANGE, Side.UP_TO), *_WORDINGS.items()):
        if (match := wording.fullmatch(typed)) and all(numbers.readings(end)[0] for end in match.groups()):
            return list(match.groups()), side
    return [typed], None
