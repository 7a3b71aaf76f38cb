"""Turns a recognised grid or from-to list into a Matrix."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from dispatch_app.model import MATRIX_SHEETS, Day, Matrix
from dispatch_app.model.earth import usual_minutes
from dispatch_app.wording import Fact
from dispatch_app.workbook import limits, names, values, vocabulary
from dispatch_app.workbook.cells import Cell, Sheet, shown
from dispatch_app.workbook.choices import Choices
from dispatch_app.workbook.columns import Column, Kind
from dispatch_app.workbook.findings import BadValue, Findings, brief
from dispatch_app.workbook.matrix_layout import MatrixLayout

_LONGEST_LEG = 1e8
_MOST_PROBLEMS = 25
_NO_ROAD = {"x", "X", "×", "∞"}
_USUAL_SPEEDS_KMH = (4, 200)
_USUAL_LEG = {"km": 1500, "min": 1200}


def read_matrices(
    found: Mapping[str, tuple[Sheet, MatrixLayout]],
    labels: names.Spellings,
    choices: Choices,
    findings: Findings,
) -> dict[str, Matrix]:
    matrices = {}
    for kind in (kind for kind in MATRIX_SHEETS if kind in found):
        if matrix := _Reader(*found[kind], labels, choices, findings).read():
            matrices[kind] = matrix
            sheet, layout = found[kind]
            if layout.factor != 1:
                findings.warn(names.conversion(layout.factor, kind.split()[1]), sheet)
            _warn_of_units(kind, matrices, sheet, findings)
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


def _warn_of_units(kind: str, matrices: Mapping[str, Matrix], sheet: Sheet, findings: Findings) -> None:
    roads, measure = kind.split()
    leg = _typical_leg(matrices[kind])
    km = _typical_leg(matrices[f"{roads} km"]) if f"{roads} km" in matrices else math.nan
    if leg > _USUAL_LEG[measure]:
        findings.warn(Fact("matrix.metres" if measure == "km" else "matrix.seconds", leg=leg), sheet)
    elif measure == "min" and km <= _USUAL_LEG["km"]:
        speed = km / leg * 60
        if speed < _USUAL_SPEEDS_KMH[0]:
            findings.warn(Fact("matrix.slow", speed=speed), sheet)
        elif speed > _USUAL_SPEEDS_KMH[1]:
            findings.warn(Fact("matrix.fast", speed=speed), sheet)


def _typical_leg(matrix: Matrix) -> float:
    sample = matrix.values[:100]
    return float(np.median(legs)) if (legs := sample[sample > 0]).size else math.nan


class _Reader:
    def __init__(
        self,
        sheet: Sheet,
        layout: MatrixLayout,
        labels: names.Spellings,
        choices: Choices,
        findings: Findings,
    ) -> None:
        self.sheet, self.layout, self.spellings, self.findings = sheet, layout, labels, findings
        self.rows = [
            row for row in sheet.rows if row > layout.row and (sheet.name, row) not in choices.left_out
        ]
        self.column = Column(layout.kind, Kind.NUMBER, "", layout.kind.split()[1], -math.inf, _LONGEST_LEG)
        chosen_marks = [mark for (name, _), mark in choices.decimal_marks.items() if name == sheet.name]
        mark = next(iter(chosen_marks), choices.decimal_mark) or values.decimal_mark(
            self._texts(), self.column
        )
        self.context = values.Context(layout.factor, mark)
        self.places: dict[str, int] = {}
        self.legs_by_text: dict[Cell, float] = {}
        self.faults = 0

    def read(self) -> Matrix | None:
        if self.sheet.cut:
            self.findings.refuse(Fact("matrix.too_many_rows", most=limits.ROWS), self.sheet)
            return None
        legs = self._grid() if self.layout.target_column is None else self._list()
        if self.faults > _MOST_PROBLEMS:
            self.findings.refuse(Fact("matrix.more_faults", count=self.faults - _MOST_PROBLEMS), self.sheet)
        if legs is None or not self.places:
            return None
        np.fill_diagonal(legs, 0.0)
        if not self.faults:
            self._mirror_triangle(legs)
        legs[legs < 0] = np.nan
        return Matrix(tuple(self.places), legs)

    def _texts(self) -> Iterable[Cell]:
        first = self.layout.origin_column + 1
        packed: set[Cell] = set()
        for row in self.rows:
            cells = self.sheet.rows[row]
            if self.layout.value_column:
                yield cells.get(self.layout.value_column, "")
                continue
            yield from (cell for column, cell in cells.items() if column >= first)
            if (run := self.sheet.runs.get(row)) and run.cells.dtype == object:
                packed.update(run.cells[run.columns >= first].tolist())
        yield from packed

    def _refuse(self, cause: Fact, row: int, column: int | None, cell: Cell | None = None) -> None:
        self.faults += 1
        if self.faults <= _MOST_PROBLEMS:
            self.findings.refuse(cause, self.sheet, row, column, cell)

    def _label(self, row: int, column: int, cell: Cell | None) -> str | None:
        if cell is None:
            self._refuse(Fact("matrix.no_label"), row, column)
            return None
        try:
            return self.spellings.add(values.label(cell))
        except BadValue as bad:
            self._refuse(bad.about(Fact("matrix.label"), cell), row, column, cell)
            return None

    def _leg(self, row: int, column: int, cell: Cell | None) -> float:
        if isinstance(cell, float) and self.layout.factor == 1 and 0 <= cell <= _LONGEST_LEG:
            return cell
        if isinstance(cell, str) and cell in self.legs_by_text:
            return self.legs_by_text[cell]
        try:
            leg = None if shown(cell) in _NO_ROAD else values.read(cell, self.column, self.context)
        except BadValue as bad:
            self.faults += 1
            if self.faults <= _MOST_PROBLEMS and cell is not None:
                self.findings.refuse_value(Fact("matrix.leg"), bad, self.sheet, row, column, cell)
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
                self._refuse(Fact("matrix.label_twice", label=brief(cell)), row, column, cell)
            elif label is not None:
                found[label] = row, column
        return found

    def _grid(self) -> np.ndarray | None:
        top, left = self.layout.row, self.layout.origin_column
        across = self._axis(
            (top, column, cell) for column, cell in self.sheet.row(top).items() if column > left
        )
        down = self._axis((row, left, self.sheet.cell(row, left)) for row in self.rows)
        for axis, other in ((across, down), (down, across)):
            for label in axis.keys() - other.keys():
                if names.bare(label) in names.spellings(vocabulary.TOTALS):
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
        self._check_strays(targets)
        if (lone := [label for label in labels if (label in across) != (label in down)]) and not is_triangle(
            legs
        ):
            self.findings.warn(Fact("matrix.one_sided", labels=tuple(lone)), self.sheet)
        return legs

    def _read_row(self, row: int, origin: int, targets: np.ndarray, legs: np.ndarray) -> None:
        cells = self.sheet.rows[row]
        if run := self.sheet.runs.get(row):
            wanted = (targets[run.columns] >= 0) & (targets[run.columns] != origin)
            columns, packed = run.columns[wanted], run.cells[wanted]
            if packed.dtype == float and (packed <= _LONGEST_LEG).all():
                legs[origin, targets[columns]] = (
                    np.round(packed * f, 9) if (f := self.layout.factor) != 1 else packed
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

    def _check_strays(self, targets: np.ndarray) -> None:
        """Numbers under no label mean that the header, or a row, has slipped."""
        header = self.sheet.row(self.layout.row)
        strays: dict[int, int] = {}
        for row in self.rows:
            run = self.sheet.runs.get(row)
            packed = run.columns[targets[run.columns] < 0].tolist() if run else []
            for column in [*self.sheet.rows[row], *packed]:
                if column > self.layout.origin_column and column not in header:
                    strays.setdefault(column, row)
        for column, row in strays.items():
            cell = self.sheet.cell(row, column)
            if values.is_number(cell):
                self._refuse(Fact("matrix.stray", value=brief(cell)), row, column, cell)

    def _list(self) -> np.ndarray | None:
        layout = self.layout
        assert layout.target_column
        assert layout.value_column
        known: dict[Cell | None, str] = {}

        def place(row: int, column: int) -> str | None:
            cell = self.sheet.cell(row, column)
            if cell not in known and (label := self._label(row, column, cell)):
                known[cell] = label
            return known.get(cell)

        ends = [(place(row, layout.origin_column), place(row, layout.target_column)) for row in self.rows]
        legs = self._no_legs(known.values())
        if legs is None:
            return None
        fields, width = self.sheet.field_counts, self.sheet.field_counts.get(layout.row, 0)
        for row, (origin, target) in zip(self.rows, ends, strict=True):
            if fields and fields.get(row, 0) > width:
                self._refuse(Fact("matrix.too_many_fields"), row, None)
            elif origin and target:
                cell = self.sheet.cell(row, layout.value_column)
                leg, index = (
                    self._leg(row, layout.value_column, cell),
                    (self.places[origin], self.places[target]),
                )
                if math.isnan(before := legs.item(index)):
                    legs[index] = leg
                elif before != leg:
                    cause = Fact("matrix.leg_twice", origin=origin, target=target)
                    self._refuse(cause, row, layout.value_column, cell)
        return legs

    def _mirror_triangle(self, legs: np.ndarray) -> None:
        if is_triangle(legs):
            legs[:] = np.fmax(legs, legs.T)
            self.findings.warn(Fact("matrix.mirrored"), self.sheet)


def grid_rows(matrix: Matrix) -> Iterator[tuple[str, list[float | None]]]:
    """Each label with the cells of its row, so that they read back equal."""
    # Gaps that happen to form a triangle would be filled in by reading; a negative leg never is.
    no_road = -1 if is_triangle(matrix.values) else None
    for label, legs in zip(matrix.labels, matrix.values.tolist(), strict=True):
        yield label, [leg if math.isfinite(leg) else no_road for leg in legs]


def is_triangle(legs: np.ndarray) -> bool:
    """Whether nearly every pair of places has a length, and none has one in both directions."""
    given = legs > 0
    np.fill_diagonal(given, False)
    pairs = len(legs) * (len(legs) - 1) / 2
    marked = bool((legs < 0).any())
    return pairs > 1 and not marked and not (given & given.T).any() and int(given.sum()) > 0.75 * pairs
