"""Where a square matrix lies on its sheet."""

import itertools
from functools import lru_cache
from typing import NamedTuple

from dispatch_app.workbook.cells import Cell, Sheet, shown
from dispatch_app.workbook.mapping.headers import first_rows
from dispatch_app.workbook.values import is_number, names


class Corner(NamedTuple):
    """The row of the labels across, and the column of the labels down. Either is 0 if there are none."""

    row: int
    column: int


def corner_of(sheet: Sheet) -> Corner | None:
    """Returns the corner of the matrix, if the sheet plainly holds one."""
    for row in first_rows(sheet)[:12]:
        column = _label_column(sheet, row)
        across = {_key(cell) for place, cell in sheet.row(row).items() if place > column}
        below = itertools.islice((number for number in sheet.rows if number > row), len(across) * 2)
        down = {_key(sheet.cell(number, column)) for number in below}
        is_labelled = len(across) > 1 and len(across & down) >= max(len(across), len(down)) / 2
        if _is_square_below(sheet, row):
            return Corner(row, 0)
        if is_labelled and not _is_square_below(sheet, 0):
            return Corner(row, column)
    return Corner(0, 0) if _is_square_below(sheet, 0) else None


def stated_corner(sheet: Sheet) -> Corner:
    """Returns the corner on a sheet that is known to hold a matrix, however its labels differ."""
    if found := corner_of(sheet):
        return found
    row = next((row for row in first_rows(sheet) if sheet.width(row) > 1), min(sheet.rows))
    return Corner(row, _label_column(sheet, row))


def _is_square_below(sheet: Sheet, top: int) -> bool:
    """Returns whether the rows below are as many as they are wide, with no labels and a diagonal of zeros."""
    rows = [row for row in sheet.rows if row > top]
    if len(rows) < 3 or any(sheet.width(row) != len(rows) for row in filter(None, (top, *rows[:5]))):
        return False
    diagonal = (sheet.cell(row, column) for row, column in zip(rows[:20], sheet.row(rows[0]), strict=False))
    return all(is_number(cell) and not shown(cell).strip("0.,e+") for cell in diagonal)


def _label_column(sheet: Sheet, header_row: int) -> int:
    below = [row for row in first_rows(sheet) if row > header_row][:5]
    return min((min(sheet.row(row)) for row in below), default=1)


@lru_cache(maxsize=2**13, typed=True)
def _key(cell: Cell | None) -> str:
    return names.id_key(shown(cell)).removesuffix(".0")
