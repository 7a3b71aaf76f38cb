"""Numbers as people type them: either decimal mark, thousands separators, a unit."""

import re
from collections.abc import Iterable
from functools import lru_cache

from dispatch_app.workbook.cells import Cell

MARKS = (".", ",")
_AMOUNT = re.compile(
    r"(?P<before>[€$£]|[A-Z]{3} )? ?(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?)"
    r"(?P<power>[eE][-+]?[0-9]{1,3})?(?:[.,]-+|[.,])? ?(?P<after>[^0-9:/+\-.,][^0-9:/+]*[23]?)?"
)
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "—": "-", "’": "'", "′": "'", "″": '"'})
_GRAMMARS = {
    mark: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other}' ])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{mark}](?P<part>[0-9]+))?"
    )
    for mark, other in (MARKS, MARKS[::-1])
}


def plain(typed: str) -> str:
    """With ordinary spaces and dashes, and without the apostrophe that marks a cell as text."""
    return " ".join(typed.translate(_TYPOGRAPHY).split()).removeprefix("'")


@lru_cache(maxsize=2**16)
def readings(typed: str) -> tuple[dict[str, float], str]:
    """The number under each decimal mark that makes sense of the text, and the unit written with it."""
    match = _AMOUNT.fullmatch(plain(typed)) if len(typed) < 100 else None
    if not match:
        return {}, ""
    found = {}
    for mark, grammar in _GRAMMARS.items():
        if parts := grammar.fullmatch(match["digits"]):
            whole = parts["whole"].replace(parts["gap"], "") if parts["gap"] else parts["whole"]
            found[mark] = float(f"{match['sign']}{whole or 0}.{parts['part'] or 0}{match['power'] or ''}")
    return found, f"{match['before'] or ''}{match['after'] or ''}".strip(" °")


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that these cells show beyond doubt; None if they show neither, or both."""
    typed = {cell for cell in cells if isinstance(cell, str)}
    marks = {next(iter(found)) for cell in typed if len(found := readings(cell)[0]) == 1}
    return marks.pop() if len(marks) == 1 else None
