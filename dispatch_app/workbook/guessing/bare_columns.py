"""What the columns of an order list may mean by their cells alone."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.guessing.evidence import Shape, shape_of, usual_shape

_WORD = r"[^\W\d_]{3,}"
_HOUSE = r"\d{1,5}[a-zA-Z]?(?:/\d+\w?)?"
_ADDRESS = re.compile(rf"{_HOUSE},? .*{_WORD}.*|.*{_WORD}\.? {_HOUSE}(?:[, ] ?.*{_WORD}.*)?")
_POSTCODE = re.compile(r"(?:[A-Z]{1,2}-)?\d{3} ?\d\d|\d\d-\d{3}|[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}")
_DEGREES = re.compile(r"-?1?\d?\d[.,]\d{4,}")
PLACING = {"Address", "Coordinates", "Latitude", "Postcode"}
_BY_SHAPE = {
    Shape.POINT: ("Coordinates",),
    Shape.SPAN: ("Window",),
    Shape.CLOCK: ("From", "Until"),
    Shape.DATE: ("Delivery date",),
    Shape.CODE: ("Order", "Customer"),
    Shape.WORDS: ("Name", "Town", "Notes"),
    Shape.NUMBER: ("Weight kg", "Volume m3", "Pallets", "Order"),
}


def guesses(columns: Mapping[int, Sequence[Cell]]) -> dict[int, tuple[str, ...]]:
    """Returns each column's possible fields, likeliest first, provided that one plainly holds places."""
    found = {column: meant for column, cells in columns.items() if cells and (meant := _meant(cells))}
    for before, column in pairwise([*found]):
        first, own = found[before][0], found[column]
        is_second = first == own[0] and first in ("Latitude", "From")
        if is_second or (first in ("Address", "Postcode") and own[0] == "Name"):
            found[column] = (own[1], own[0], *own[2:])
    leading = [meant[0] for meant in found.values()]
    # Any rate has as many decimals as a latitude, but comes alone.
    placing = PLACING if "Longitude" in leading else PLACING - {"Latitude"}
    return found if placing.intersection(leading) else {}


def is_data(row: Mapping[int, Cell], below: Mapping[int, Sequence[Cell]]) -> bool:
    """Returns whether a row of words has an address or a postcode where the rows below it have theirs."""
    return any(
        _mostly([cell], test) and _mostly(below[column], test)
        for column, cell in row.items()
        for test in (_is_address, _POSTCODE.fullmatch)
    )


def is_sequence(cells: Sequence[Cell]) -> bool:
    """Returns whether the cells count up by one, as the numbers of rows do."""
    steps = sum(a.isdecimal() and b == str(int(a[:18]) + 1) for a, b in pairwise(map(shown, cells)))
    return steps >= max(2, 0.8 * (len(cells) - 1))


def _meant(cells: Sequence[Cell]) -> tuple[str, ...]:
    if is_sequence(cells):
        return ("Order", "Customer")
    if _mostly(cells, _DEGREES.fullmatch):
        return ("Latitude", "Longitude")
    if _mostly(cells, _POSTCODE.fullmatch):
        return ("Postcode", "Order", "Customer")
    if _mostly(cells, _is_address):
        return ("Address", "Name")
    return _BY_SHAPE.get(usual_shape(cells), ())


def _is_address(text: str) -> bool:
    return shape_of(text) is Shape.WORDS and bool(_ADDRESS.fullmatch(text))


def _mostly(cells: Sequence[Cell], test: Callable[[str], object]) -> bool:
    return sum(bool(test(" ".join(shown(cell)[:120].split()))) for cell in cells) > len(cells) / 2
