"""The way in: files and pasted rows become sheets, then tables, then values, then a Day."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from dispatch_app.model import Day, InputError
from dispatch_app.wording import Fact, Text
from dispatch_app.workbook import files, finding, names
from dispatch_app.workbook.assembly import assemble
from dispatch_app.workbook.cells import LAST_COLUMN, Sheet, shown
from dispatch_app.workbook.choices import NO_BASE, NO_CHOICES, Base, Choices
from dispatch_app.workbook.findings import Findings, Problem, brief
from dispatch_app.workbook.matrices import read_matrices
from dispatch_app.workbook.questions import Question
from dispatch_app.workbook.tables import Table

_CORNER = 40


class PreviewRow(NamedTuple):
    number: int
    cells: Mapping[int, str]
    """As text, by column."""
    skipped: Text = ""
    """Why it is not in the day, as a sentence; empty for a row that was read."""


class FoundSheet(NamedTuple):
    file: Path | None
    """None for pasted rows."""
    corner: tuple[PreviewRow, ...]
    """Its first filled rows and columns."""


@dataclass(frozen=True, kw_only=True)
class FoundTable:
    sheet: str
    kind: str
    """A key of TABLE_COLUMNS."""
    header_row: int
    """0 when the table has no header."""
    layout: str
    """A fingerprint of the headers: the key of `Choices.columns`."""
    headers: Mapping[int, str]
    columns: Mapping[int, str]
    """Our name for each column that is used. A tariff's zones are all called Price."""
    unrecognised: tuple[int, ...]
    """Filled columns that are neither used nor passed over by a choice."""
    rows: tuple[PreviewRow, ...]


@dataclass(frozen=True, kw_only=True)
class Survey:
    """What was understood. There is a day exactly when there are no problems."""

    day: Day | None
    problems: tuple[Problem, ...]
    warnings: tuple[Fact, ...] = ()
    tables: tuple[FoundTable, ...] = ()
    matrices: tuple[tuple[str, str], ...] = ()
    """Each matrix's name, and the sheet that holds it."""
    unused_sheets: tuple[str, ...] = ()
    sheets: Mapping[str, FoundSheet] = field(default_factory=dict)
    """Every sheet that holds something; none if a file cannot be read."""

    @property
    def questions(self) -> tuple[Problem, ...]:
        """The first doubtful number of each column; `Choices.decimal_marks` answers it."""
        doubts = [problem for problem in self.problems if problem.readings]
        return tuple({(doubt.sheet, doubt.column): doubt for doubt in reversed(doubts)}.values())[::-1]

    @property
    def asked(self) -> tuple[Problem, ...]:
        """The first problem for each question on a column or a value; its `question` takes the answer."""
        first: dict[Question, Problem] = {}
        for problem in self.problems:
            if problem.question:
                first.setdefault(problem.question, problem)
        return tuple(first.values())

    @property
    def bad_rows(self) -> frozenset[tuple[str, int]]:
        """The orders that have problems. Add them to `Choices.left_out` to go on with the good ones."""
        rows = {
            (table.sheet, row.number) for table in self.tables if table.kind == "Orders" for row in table.rows
        }
        return frozenset(rows.intersection((problem.sheet, problem.row) for problem in self.problems))


def read_day(
    *paths: str | PathLike[str], pasted: str = "", base: Base = NO_BASE, choices: Choices = NO_CHOICES
) -> Day:
    """Read one day from workbooks, text files and pasted rows, which may each hold any of its tables.

    Raises one InputError with every problem. What the planner should know is in `Day.warnings`.
    """
    found = survey(*paths, pasted=pasted, base=base, choices=choices)
    if found.day is None:
        raise InputError(*(problem.message for problem in found.problems))
    return found.day


def survey(
    *paths: str | PathLike[str], pasted: str = "", base: Base = NO_BASE, choices: Choices = NO_CHOICES
) -> Survey:
    """Read as `read_day` does, but return all that was understood; bad input raises nothing.

    An import dialog shows the result, adds the planner's answers to `choices`, and calls this again.
    """
    findings = Findings()
    sheets = _sheets([Path(path) for path in paths], pasted, choices, findings)
    if findings.problems:
        return Survey(day=None, problems=tuple(findings.problems))
    found = finding.find(sheets, choices, findings)
    places = names.Spellings(order.customer for order in base.customers)
    matrices = read_matrices(found.matrices, places, choices, findings)
    tables = {kind: Table(*table, places, choices, findings) for kind, table in found.tables.items()}
    day = assemble(tables, matrices, base, findings)
    warnings = tuple(dict.fromkeys(findings.warnings))
    order = {sheet.name: index for index, sheet in enumerate(sheets)}
    problems = sorted(dict.fromkeys(findings.problems), key=lambda p: (order.get(p.sheet, -1), p.row or 0))
    return Survey(
        day=None if problems else replace(day, warnings=warnings),
        problems=tuple(problems),
        warnings=warnings,
        tables=tuple(map(_described, tables.values())),
        matrices=tuple((kind, sheet.name) for kind, (sheet, _) in found.matrices.items()),
        unused_sheets=tuple(sheet.name for sheet in found.unused),
        sheets={sheet.name: _glimpse(sheet) for sheet in sheets if sheet.rows},
    )


def _sheets(paths: list[Path], pasted: str, choices: Choices, findings: Findings) -> list[Sheet]:
    sheets: dict[str, Sheet] = {}
    sources: list[Path | str] = [*dict.fromkeys(paths), *([pasted] if pasted else [])]
    for source in sources:
        try:
            read = _read_source(source, choices)
        except InputError as error:
            findings.refuse(error.problems[0])
            continue
        for sheet in read:
            while sheet.name in sheets:
                sheet.name += f" in {Path(sheet.file).name}"
            sheets[sheet.name] = sheet
    for (name, row, column), typed in choices.cells.items():
        if name in sheets and row > 0 and 0 < column <= LAST_COLUMN:
            was = brief(sheets[name].cell(row, column))
            sheets[name].correct(row, column, typed)
            if was != brief(typed):
                findings.warn(
                    Fact("layout.corrected", was=was, typed=brief(typed)), sheets[name], row, column
                )
    return list(sheets.values())


def _read_source(source: Path | str, choices: Choices) -> list[Sheet]:
    if isinstance(source, Path):
        return files.read_file(source, choices.encoding)
    return [files.read_pasted(source)]


def _glimpse(sheet: Sheet) -> FoundSheet:
    corner = tuple(
        PreviewRow(row, {column: shown(cell) for column, cell in islice(sheet.row(row).items(), _CORNER)})
        for row in islice(sheet.rows, _CORNER)
    )
    return FoundSheet(Path(sheet.file) if sheet.file else None, corner)


def _described(table: Table) -> FoundTable:
    rows = sorted(table.rows.keys() | table.skipped.keys())
    lettered = table.header.by_cells | (table.header.chosen & table.header.meanings.keys())
    return FoundTable(
        sheet=table.sheet.name,
        kind=table.header.kind,
        header_row=table.header.row,
        layout=table.header.layout,
        headers={**table.header.texts, **{c: table.header.label(c) for c in lettered}},
        columns={column: meaning.column.name for column, meaning in sorted(table.header.meanings.items())},
        unrecognised=tuple(table.other_columns),
        rows=tuple(
            PreviewRow(
                row, {c: shown(cell) for c, cell in table.sheet.row(row).items()}, table.skipped.get(row, "")
            )
            for row in rows
        ),
    )
