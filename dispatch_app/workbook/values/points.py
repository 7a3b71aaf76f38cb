"""Both coordinates in one cell, as maps and databases write them."""

import re

from dispatch_app.wording import Fact
from dispatch_app.workbook.values.errors import BadValue
from dispatch_app.workbook.values.numbers import plain

_DEGREES = r"""[-+]?\d{1,3}(?:[.,]\d+ ?°?| ?° ?\d+(?:[.,]\d+)? ?'(?: ?\d+(?:[.,]\d+)? ?(?:"|''))?)"""
_PART = rf"([NSEW] ?{_DEGREES}|{_DEGREES}(?: ?[NSEW])?)"
_PAIR = re.compile(rf"(POINT ?)?[(\[]? ?{_PART}(?: ?[,;/|] ?| ){_PART} ?[)\]]?", re.IGNORECASE)


def is_point(typed: str) -> bool:
    return bool(_PAIR.fullmatch(plain(typed)))


def parts(typed: str, *, longitude_first: bool = False) -> tuple[str, str]:
    """The latitude and the longitude. Compass letters go before any other sign of their order."""
    if not (match := _PAIR.fullmatch(plain(typed).upper())):
        raise BadValue(Fact("value.not_a_point"))
    first, second = (re.sub(r"^([NSEW]) ?(.*)", r"\2\1", part) for part in (match[2], match[3]))
    first, second = (re.sub(r" ?° ?(?=[NSEW]?$)", "", part) for part in (first, second))
    is_turned = first[-1] in "EW" if first[-1].isalpha() else longitude_first or bool(match[1])
    return (second, first) if is_turned else (first, second)
