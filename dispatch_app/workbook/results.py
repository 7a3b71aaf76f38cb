"""What a reading found, for a screen or a command to show."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from dispatch_app.model import Day
from dispatch_app.model.order import Product
from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import Sheet, shown
from dispatch_app.workbook.mapping import (
    ColumnMapping,
    ColumnQuestion,
    Doubt,
    MappedSheet,
    Question,
    TableMapping,
)
from dispatch_app.workbook.reading import Problem, Settled, Table
from dispatch_app.workbook.tariffs.notes import notes_of

_CORNER = 40


class PreviewRow(NamedTuple):
    """A row as its file has it."""

    number: int
    cells: Mapping[int, str]
    """Each cell as text, by column."""
    skipped: Fact | None = None
    """Why the row is not in the day, if it is not."""


class FoundSheet(NamedTuple):
    """A sheet that holds something, whether it is used or not."""

    file: Path | None
    """None stands for pasted rows."""
    corner: tuple[PreviewRow, ...]
    """Its first filled rows and columns."""
    encoding: str = ""


@dataclass(frozen=True, kw_only=True)
class FoundTable:
    """A sheet that is read, as a table, a list of legs or a square matrix."""

    sheet: str
    kind: str
    """A key of `fields.FIELDS`."""
    header_row: int
    """It is 0 when the table has no header."""
    layout: str
    """A fingerprint of the headers, which is the key of `Choices.columns`."""
    headers: Mapping[int, str]
    """Each column's header, or its letter. A square matrix has the one column 0, named as its sheet."""
    meanings: Mapping[int, ColumnMapping]
    """How each column is read. One that is still a question is missing."""
    rows: tuple[PreviewRow, ...]
    mapping: TableMapping
    """All that is settled about its layout, to keep for the next file."""
    confirmed: TableMapping | None
    """The given mapping by which it was read, if there was one."""
    is_new: bool
    """Whether it was read by a suggestion: it has no mapping, and is not in our own layout."""

    notes: tuple[str, ...] = ()
    """The titles and footnotes of a price list."""

    @property
    def columns(self) -> dict[int, str]:
        """The field of each column that is used."""
        return {number: column.field for number, column in self.meanings.items() if column.field}

    def question(self, column: int) -> ColumnQuestion:
        """Returns the question whose answer gives this column a meaning."""
        return ColumnQuestion(
            sheet=self.sheet, kind=self.kind, layout=self.layout, column=column, header=self.headers[column]
        )


@dataclass(frozen=True, kw_only=True)
class Survey:
    """What was understood. There is a day exactly when there are no problems."""

    day: Day | None
    problems: tuple[Problem, ...]
    """Questions are among them, once for each cell that raises one."""
    warnings: tuple[Fact, ...] = ()
    """All that the day's `warnings` holds."""
    remarks: tuple[Fact, ...] = ()
    """Those of the warnings that only say how a layout without a mapping was read."""
    settled: tuple[Settled, ...] = ()
    """The questions on values and rows that a suggestion, a mapping or a choice has answered."""
    tables: tuple[FoundTable, ...] = ()
    sheets: Mapping[str, FoundSheet] = field(default_factory=dict)
    """Every sheet that holds something. There are none if a file cannot be read."""
    passed_over: tuple[TableMapping, ...] = ()
    """A mapping for each sheet that the planner does not want read."""
    products: tuple[Product, ...] = ()
    """The base's products, followed by those that the files list."""

    @property
    def questions(self) -> tuple[Problem, ...]:
        """The first problem for each question. Its `question` takes the answer."""
        first: dict[Question, Problem] = {}
        for problem in self.problems:
            if problem.question:
                first.setdefault(problem.question, problem)
        return tuple(first.values())

    @property
    def faults(self) -> tuple[Problem, ...]:
        """The problems that are no questions, for which a cell or the file must be corrected."""
        return tuple(problem for problem in self.problems if not problem.question)

    @property
    def bad_rows(self) -> frozenset[tuple[str, int]]:
        """The orders that have problems. Add them to `Choices.left_out` to go on with the good ones."""
        rows = {
            (table.sheet, row.number) for table in self.tables if table.kind == "Orders" for row in table.rows
        }
        return frozenset(
            rows.intersection((p.sheet, row) for p in self.problems for row in p.rows or (p.row,))
        )

    @property
    def matrices(self) -> dict[str, FoundTable]:
        """The sheet that holds each matrix, by the matrix's name."""
        legs = (table for table in self.tables if table.kind in ("Legs", "Matrix"))
        return {
            name: table
            for table in legs
            for name in table.columns.values()
            if name not in ("Origin", "Destination")
        }

    @property
    def unused_sheets(self) -> tuple[str, ...]:
        return tuple(name for name in self.sheets if all(table.sheet != name for table in self.tables))

    def mapping(self, *, every_answer: bool = False) -> tuple[TableMapping, ...]:
        """Returns the mapping of these files. Answers that hold for one file are left out by default."""
        found = []
        for table in self.tables:
            doubts = (
                (each.problem.question, each.answer)
                for each in self.settled
                if each.problem.sheet == table.sheet
            )
            answers = {
                doubt.topic: answer for doubt, answer in doubts if isinstance(doubt, Doubt) and every_answer
            }
            found.append(replace(table.mapping, answers={**table.mapping.answers, **answers}))
        return (*found, *self.passed_over)


def found_sheet(sheet: Sheet) -> FoundSheet:
    """Returns a glimpse of the sheet."""
    corner = tuple(
        PreviewRow(row, {column: shown(cell) for column, cell in islice(sheet.row(row).items(), _CORNER)})
        for row in islice(sheet.rows, _CORNER)
    )
    return FoundSheet(Path(sheet.file) if sheet.file else None, corner, sheet.encoding)


def found_table(mapped: MappedSheet, table: Table | None) -> FoundTable:
    """Describes a sheet as it was read. Of a matrix, which has no `table`, only the corner is shown."""
    sheet = mapped.sheet
    if table and table.rows:
        numbers = sorted(table.rows.keys() | table.skipped.keys())
        rows = tuple(
            PreviewRow(n, {c: shown(cell) for c, cell in sheet.row(n).items()}, table.skipped.get(n))
            for n in numbers
        )
    else:
        rows = tuple(
            row for row in found_sheet(sheet).corner if row.number > mapped.row or mapped.kind == "Matrix"
        )
    return FoundTable(
        sheet=sheet.name,
        kind=mapped.kind,
        header_row=mapped.row,
        layout=mapped.layout,
        headers={number: mapped.label(number) for number in sorted({*mapped.spellings, *mapped.filled})},
        meanings=dict(sorted(mapped.columns.items())),
        rows=rows,
        mapping=mapped.mapping(),
        confirmed=mapped.confirmed,
        is_new=mapped.confirmed is None and not mapped.is_ours,
        notes=tuple(note.text for note in notes_of(mapped)) if mapped.kind == "Tariff" else (),
    )
