"""The cells that make a matrix on a user's sheet hold more legs, in the layout and the unit that it has."""

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from dispatch_app.model import Matrix
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import Cell, Sheet
from dispatch_app.workbook.reading import grid_rows
from dispatch_app.workbook.values import names
from dispatch_app.workbook.writing.sheet_xml import Spot, Value

CORNER = "From \\ To"
_MINUTES_A_DAY = 1440


class MatrixLayout(NamedTuple):
    """Where a matrix lies on its sheet. Only a list of legs has the last two columns."""

    factor: float
    row: int
    origin_column: int
    target_column: int | None = None
    value_column: int | None = None


@dataclass
class Changes:
    """The changes to one sheet. A from-to list holds several matrices, which share its new rows."""

    sheet: Sheet
    cells: dict[Spot, Value] = field(default_factory=dict)
    like: dict[Spot, Spot] = field(default_factory=dict)
    """For a new cell, the old one whose format it takes."""
    _listed: dict[tuple[str, str], int] = field(default_factory=dict)

    @property
    def last_row(self) -> int:
        return max(self.sheet.rows, default=1)

    @property
    def last_column(self) -> int:
        return max((max(self.sheet.row(row), default=1) for row in self.sheet.rows), default=1)

    def put(self, spot: Spot, value: Value, like: Spot | None = None) -> None:
        self.cells[spot] = value
        if like and self.sheet.rows:
            self.like[spot] = like

    def add_legs(self, layout: MatrixLayout, before: Matrix | None, after: Matrix) -> None:
        if layout.target_column and layout.value_column:
            self._add_to_list(layout, layout.target_column, layout.value_column, before, after)
        else:
            self._add_to_grid(layout, before, after)

    def _add_to_grid(self, layout: MatrixLayout, before: Matrix | None, after: Matrix) -> None:
        top, left, known = layout.row, layout.origin_column, names.Spellings(after.labels)
        body = {row: self.sheet.row(row) for row in self.sheet.rows if row > top}
        across = {_label(cell, known): c for c, cell in self.sheet.row(top).items() if c > left}
        down = {_label(cells.get(left), known): row for row, cells in body.items()}
        first_row = min((down[label] for label in after.labels if label in down), default=0)
        like_row = max((down[label] for label in after.labels if label in down), default=0)
        like_column = max((across[label] for label in after.labels if label in across), default=0)
        # The diagonal is often shaded, so legs are formatted like one off it.
        like_leg = (first_row, like_column) if first_row and like_column else None
        if not self.sheet.rows:
            self.put((top, left), CORNER)
        for column, label in enumerate([n for n in after.labels if n not in across], self.last_column + 1):
            across[label] = column
            self.put((top, column), label, (top, like_column or left))
        for row, label in enumerate([n for n in after.labels if n not in down], self.last_row + 1):
            down[label] = row
            self.put((row, left), label, (like_row or top, left))
        factor = _factor(layout, like_leg and self.sheet.cell(*like_leg))
        for origin, target, leg, is_new in _legs(before, after):
            row, column = down[origin], across[target]
            # A triangle's empty half must be filled too, as with a new place it is no triangle any more.
            is_empty = column not in body.get(row, ())
            if (is_empty and leg is not None) or (is_new and not is_empty):
                self.put((row, column), _in_unit(leg, factor), like_leg if is_empty else None)

    def _add_to_list(
        self, layout: MatrixLayout, targets: int, figures: int, before: Matrix | None, after: Matrix
    ) -> None:
        known, last = names.Spellings(after.labels), self.last_row
        body: Mapping[int, dict[int, Cell]] = {
            r: self.sheet.row(r) for r in self.sheet.rows if r > layout.row
        }
        rows = {
            (_label(cells.get(layout.origin_column), known), _label(cells.get(targets), known)): row
            for row, cells in body.items()
        }
        factor = _factor(layout, self.sheet.cell(last, figures))
        for origin, target, leg, is_new in _legs(before, after):
            if row := rows.get((origin, target)):
                if is_new or (leg and figures not in body[row]):
                    self.put((row, figures), _in_unit(leg, factor))
            elif leg is not None and origin != target:
                row = self._listed.setdefault((origin, target), last + len(self._listed) + 1)
                line = {layout.origin_column: origin, targets: target, figures: _in_unit(leg, factor)}
                for column, value in line.items():
                    self.put((row, column), value, (last, column) if body else None)


def _legs(before: Matrix | None, after: Matrix) -> Iterator[tuple[str, str, float | None, bool]]:
    """Each leg's ends and cell, and whether it differs from what was read."""
    for origin, legs in grid_rows(after):
        for target, leg in zip(after.labels, legs, strict=True):
            was = before.leg(origin, target) if before else None
            yield origin, target, leg, was != after.leg(origin, target) and origin != target


def _label(cell: Cell | None, known: names.Spellings) -> str | None:
    return None if cell is None else known.find(values.label(cell))


def _factor(layout: MatrixLayout, sample: object) -> float:
    """A cell that is formatted as a time counts days."""
    return _MINUTES_A_DAY if isinstance(sample, dt.timedelta) else layout.factor


def _in_unit(leg: float | None, factor: float) -> float | None:
    return leg if leg is None or factor == 1 else round(leg / factor, 12 if factor > 1 else 6)
