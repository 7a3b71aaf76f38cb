"""Turns a mapped square or list of legs into a Matrix."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import replace

import numpy as np

from dispatch_app.model import MATRIX_SHEETS, Day, Matrix
from dispatch_app.model.earth import usual_minutes
from dispatch_app.wording import Fact, Text
from dispatch_app.workbook import limits, values
from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.fields import MATRIX
from dispatch_app.workbook.mapping import MappedSheet, Option, options
from dispatch_app.workbook.reading.findings import Findings
from dispatch_app.workbook.values import BadValue, TwoReadings, brief, names, units, words

_ENDS = ("Origin", "Destination")
_LONGEST_LEG = 1e8
_MOST_PROBLEMS = 25
_NO_ROAD = {"x", "X", "×", "∞"}


def read_matrices(
    found: Mapping[str, MappedSheet],
    labels: names.Spellings,
    left_out: Set[tuple[str, int]],
    findings: Findings,
) -> dict[str, Matrix]:
    """Returns the matrices by their names. `found` has the sheet that holds each."""
    matrices = {}
    for name in (name for name in MATRIX_SHEETS if name in found):
        mapped = found[name]
        if lacking := [end for end in _ENDS if mapped.kind == "Legs" and end not in mapped.names]:
            findings.refuse(Fact("layout.no_column", name=lacking[0]), mapped.sheet, mapped.row or None)
        elif matrix := _Reader(mapped, name, labels, left_out, findings).read():
            matrices[name] = matrix
    return matrices


def with_estimated_minutes(day: Day) -> Day:
    """Km alone are enough to plan with, unless the day has a whole pair of matrices from real roads."""
    has_pair = any(objective.roads not in day.estimated for objective in day.objectives)
    for km, minutes in () if has_pair else (MATRIX_SHEETS[:2], MATRIX_SHEETS[2:]):
        if minutes not in day.matrices and (given := day.matrices.get(km)):
            matrices = {**day.matrices, minutes: Matrix(given.labels, usual_minutes(given.values).round(3))}
            roads = km.split()[0].lower()
            day = replace(day, matrices=matrices, estimated_minutes=day.estimated_minutes | {roads})
    return day


class _Reader:
    def __init__(
        self,
        mapped: MappedSheet,
        name: str,
        labels: names.Spellings,
        left_out: Set[tuple[str, int]],
        findings: Findings,
    ) -> None:
        self.mapped, self.sheet, self.spellings, self.findings = mapped, mapped.sheet, labels, findings
        self.rows = [
            row for row in self.sheet.rows if row > mapped.row and (self.sheet.name, row) not in left_out
        ]
        self.field, self.number = MATRIX[name], mapped.column_of(name) or 0
        self.column = mapped.columns[self.number]
        self.factor = units.factor(self.column.unit, self.field.unit) or 1.0
        self.context = values.Context(self.factor, self.column.decimal_mark or None)
        self.places: dict[str, int] = {}
        self.legs_by_text: dict[Cell, float] = {}
        self.faults = 0

    def read(self) -> Matrix | None:
        if self.sheet.cut:
            self.findings.refuse(Fact("matrix.too_many_rows", most=limits.WIDE_ROWS), self.sheet)
            return None
        legs = self._grid() if self.mapped.kind == "Matrix" else self._list()
        if self.faults > _MOST_PROBLEMS:
            self.findings.refuse(Fact("matrix.more_faults", count=self.faults - _MOST_PROBLEMS), self.sheet)
        if legs is None or not self.places:
            return None
        np.fill_diagonal(legs, 0.0)
        if not self.column.unit and (typical := legs[:100][legs[:100] > 0]).size:
            leg = float(np.median(typical))
            cause = Fact("doubt.leg_unit", header=self.mapped.label(self.number), leg=leg)
            self._ask(
                cause, dict(options(*units.of(self.field.unit))), self.mapped.row or None, self.number or None
            )
        if not self.faults and is_triangle(legs):
            legs[:] = np.fmax(legs, legs.T)
            self.findings.remark(Fact("matrix.mirrored"), self.mapped)
        legs[legs < 0] = np.nan
        return Matrix(tuple(self.places), legs)

    def _ask(self, cause: Fact, qualifiers: Mapping[str, Text], row: int | None, column: int | None) -> None:
        offered = (Option(f"{self.field.name}, {words}", label) for words, label in qualifiers.items())
        self.findings.refuse(cause, self.sheet, row, column, self.mapped.question(self.number, offered))

    def _refuse(self, cause: Fact, row: int, column: int | None) -> None:
        self.faults += 1
        if self.faults <= _MOST_PROBLEMS:
            self.findings.refuse(cause, self.sheet, row, column)

    def _label(self, row: int, column: int, cell: Cell | None) -> str | None:
        if cell is None:
            self._refuse(Fact("matrix.no_label"), row, column)
            return None
        try:
            return self.spellings.add(values.label(cell))
        except BadValue as bad:
            self._refuse(bad.about(Fact("matrix.label"), cell), row, column)
            return None

    def _leg(self, row: int, column: int, cell: Cell | None) -> float:
        if isinstance(cell, float) and self.factor == 1 and 0 <= cell <= _LONGEST_LEG:
            return cell
        if isinstance(cell, str) and cell in self.legs_by_text:
            return self.legs_by_text[cell]
        try:
            leg = None if shown(cell) in _NO_ROAD else values.read(cell, self.field, self.context)
        except BadValue as bad:
            self.faults += 1
            if self.faults <= _MOST_PROBLEMS and cell is not None:
                cause = bad.about(Fact("matrix.leg"), cell)
                if isinstance(bad, TwoReadings):
                    self._ask(cause, bad.readings, row, column)
                else:
                    self.findings.refuse(cause, self.sheet, row, column)
            return math.nan
        leg = math.nan if leg is None else leg
        if isinstance(cell, str) and len(self.legs_by_text) < 200_000:
            self.legs_by_text[cell] = leg
        return leg

    def _no_legs(self, labels: Iterable[str]) -> np.ndarray | None:
        self.places = {label: index for index, label in enumerate(dict.fromkeys(labels))}
        if len(self.places) > limits.MATRIX_PLACES:
            cause = Fact("matrix.too_many_places", places=len(self.places), most=limits.MATRIX_PLACES)
            self.findings.refuse(cause, self.sheet)
            return None
        return np.full((len(self.places),) * 2, np.nan)

    def _axis(self, cells: Iterable[tuple[int, int, Cell | None]]) -> dict[str, tuple[int, int]]:
        found: dict[str, tuple[int, int]] = {}
        for row, column, cell in cells:
            label = self._label(row, column, cell)
            if label in found:
                self._refuse(Fact("matrix.label_twice", label=brief(cell)), row, column)
            elif label is not None:
                found[label] = row, column
        return found

    def _grid(self) -> np.ndarray | None:
        top, left = self.mapped.row, self.mapped.label_column
        # With no labels across, places are numbered from 0. With none down, rows follow the columns.
        header: Mapping[int, Cell] = self.sheet.row(top) or {
            column: str(number)
            for number, column in enumerate(self.sheet.row(self.rows[0]) if self.rows else ())
        }
        across = self._axis((top, column, cell) for column, cell in header.items() if column > left)
        if left:
            down = self._axis((row, left, self.sheet.cell(row, left)) for row in self.rows)
        else:
            down = {label: (row, 0) for label, row in zip(across, self.rows, strict=False)}
        for axis, other in ((across, down), (down, across)):
            for label in axis.keys() - other.keys():
                if names.bare(label) in names.spellings(words.TOTALS):
                    axis[label] = (0, 0)
        # The rows of an upper triangle begin with the one place that its header lacks.
        first = [label for label in list(down)[:1] if label not in across]
        every = dict.fromkeys([*first, *across, *down])
        labels = [label for label in every if (across.get(label) or down[label]) != (0, 0)]
        legs = self._no_legs(labels)
        if legs is None:
            return None
        targets = np.full(2**14 + 1, -1)
        for label, (_, column) in across.items():
            targets[column] = self.places.get(label, -1)
        for label, (row, _) in down.items():
            if row:
                self._read_row(row, self.places[label], targets, legs)
        self._check_strays(targets, header)
        if (lone := [label for label in labels if (label in across) != (label in down)]) and not is_triangle(
            legs
        ):
            self.findings.tell(Fact("matrix.one_sided", labels=tuple(lone)), self.sheet)
        return legs

    def _read_row(self, row: int, origin: int, targets: np.ndarray, legs: np.ndarray) -> None:
        cells = self.sheet.rows[row]
        if run := self.sheet.runs.get(row):
            wanted = (targets[run.columns] >= 0) & (targets[run.columns] != origin)
            columns, packed = run.columns[wanted], run.cells[wanted]
            if packed.dtype == float and (packed <= _LONGEST_LEG).all():
                legs[origin, targets[columns]] = (
                    np.round(packed * f, 9) if (f := self.factor) != 1 else packed
                )
            else:
                cells_met = map(self.legs_by_text.get, packed.tolist(), itertools.repeat(math.inf))
                found = np.fromiter(cells_met, float, len(packed))
                for index in np.flatnonzero(found == math.inf).tolist():
                    found[index] = self._leg(row, int(columns[index]), packed.item(index))
                legs[origin, targets[columns]] = found
        for column, cell in cells.items():
            if targets[column] not in (-1, origin):
                legs[origin, targets[column]] = self._leg(row, column, cell)

    def _check_strays(self, targets: np.ndarray, header: Mapping[int, Cell]) -> None:
        """Numbers under no label mean that the header, or a row, has slipped."""
        strays: dict[int, int] = {}
        for row in self.rows:
            run = self.sheet.runs.get(row)
            packed = run.columns[targets[run.columns] < 0].tolist() if run else []
            for column in [*self.sheet.rows[row], *packed]:
                if column > self.mapped.label_column and column not in header:
                    strays.setdefault(column, row)
        for column, row in strays.items():
            cell = self.sheet.cell(row, column)
            if values.is_number(cell):
                self._refuse(Fact("matrix.stray", value=brief(cell)), row, column)

    def _list(self) -> np.ndarray | None:
        origins, targets = (self.mapped.column_of(end) or 0 for end in _ENDS)
        known: dict[Cell | None, str] = {}

        def place(row: int, column: int) -> str | None:
            cell = self.sheet.cell(row, column)
            if cell not in known and (label := self._label(row, column, cell)):
                known[cell] = label
            return known.get(cell)

        ends = [(place(row, origins), place(row, targets)) for row in self.rows]
        legs = self._no_legs(known.values())
        if legs is None:
            return None
        fields, width = self.sheet.field_counts, self.sheet.field_counts.get(self.mapped.row, 0)
        for row, (origin, target) in zip(self.rows, ends, strict=True):
            if fields and fields.get(row, 0) > width:
                self._refuse(Fact("matrix.too_many_fields"), row, None)
            elif origin and target:
                cell = self.sheet.cell(row, self.number)
                leg, index = (
                    self._leg(row, self.number, cell),
                    (self.places[origin], self.places[target]),
                )
                if math.isnan(before := legs.item(index)):
                    legs[index] = leg
                elif before != leg:
                    cause = Fact("matrix.leg_twice", origin=origin, target=target)
                    self._refuse(cause, row, self.number)
        return legs


def grid_rows(matrix: Matrix) -> Iterator[tuple[str, list[float | None]]]:
    """Yields each label with the cells of its row, so that they read back equal."""
    # Gaps that happen to form a triangle would be filled in by reading; a negative leg never is.
    no_road = -1 if is_triangle(matrix.values) else None
    for label, legs in zip(matrix.labels, matrix.values.tolist(), strict=True):
        yield label, [leg if math.isfinite(leg) else no_road for leg in legs]


def is_triangle(legs: np.ndarray) -> bool:
    """Returns whether nearly every pair of places has a length, and none has one in both directions."""
    given = legs > 0
    np.fill_diagonal(given, False)
    pairs = len(legs) * (len(legs) - 1) / 2
    marked = bool((legs < 0).any())
    return pairs > 1 and not marked and not (given & given.T).any() and int(given.sum()) > 0.75 * pairs
