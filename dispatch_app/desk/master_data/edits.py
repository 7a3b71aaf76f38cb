"""Changes to a table of cells. Row 0 is the header, and columns count from 0."""

import math
from collections.abc import Mapping

from dispatch_app.desk.master_data.tables import Cell, Cells, is_blank, zone_header, zone_km
from dispatch_app.wording.folding import folded
from dispatch_app.workbook.cells import shown

_ZONE_STEP_KM = 100


def with_cells(cells: Cells, typed: Mapping[tuple[int, int], Cell]) -> Cells:
    """The table grows to hold them, and never ends in a blank row."""
    rows, changed = list(cells), dict[int, list[Cell]]()
    rows += [("",) * len(cells[0])] * (max((row for row, _ in typed), default=0) + 1 - len(rows))
    for (row, column), cell in typed.items():
        changed.setdefault(row, list(rows[row]))[column] = cell
    for row, new in changed.items():
        rows[row] = tuple(new)
    while is_blank(rows[-1]):
        rows.pop()
    return tuple(rows)


def without_rows(cells: Cells, numbers: set[int]) -> Cells:
    return tuple(row for number, row in enumerate(cells) if number not in numbers)


def with_zone(cells: Cells, title: str, column: int | None = None) -> Cells:
    """The tariff with a further column of prices, or with this one renamed."""
    if column is None:
        return ((*cells[0], title), *((*row, "") for row in cells[1:]))
    return with_cells(cells, {(0, column): title})


def without_zone(cells: Cells, column: int) -> Cells:
    return tuple((*row[:column], *row[column + 1 :]) for row in cells)


def next_zone(cells: Cells) -> str:
    """A header to suggest."""
    limits = (km for header in cells[0][2:] if (km := zone_km(header)) and km < math.inf)
    return zone_header(max(limits, default=0) + _ZONE_STEP_KM)


def find(cells: Cells, wanted: str, first_row: int) -> tuple[int, int] | None:
    """The next cell that holds this text, whatever its accents, going on from the top after the last row."""
    wanted = folded(wanted)
    for row in (*range(first_row, len(cells)), *range(1, min(first_row, len(cells)))):
        for column, cell in enumerate(cells[row]):
            if wanted in folded(shown(cell)):
                return row, column
    return None
