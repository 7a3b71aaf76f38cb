"""A sheet as its filled cells, whatever kind of file held it. Rows and columns count from 1."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from openpyxl.utils import get_column_letter

from dispatch_app.wording import Fact, text

LONG_ROW = 64
LAST_COLUMN = 16_384
LAST_ROW = 1_048_576


class Faulty(NamedTuple):
    """A cell with no value to read: an error, or a formula that was never calculated."""

    shown: str
    fault: Fact


class Formatted(NamedTuple):
    """A number whose format is part of its meaning: `60%` or `01067`."""

    number: float
    shown: str


Cell = str | float | bool | dt.datetime | dt.timedelta | Faulty | Formatted


class Run(NamedTuple):
    """The cells of a long row, packed so that a large matrix stays small."""

    columns: np.ndarray
    cells: np.ndarray


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass(eq=False)
class Sheet:
    name: str
    """Unique among all that is read together; messages and choices use it."""
    title: str = ""
    """The name on its tab, or a text file's name without the ending."""
    file: str = ""
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    """Every row that holds something. A long one has further cells in `runs`."""
    runs: dict[int, Run] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden: bool = False
    cut: bool = False
    """It is too long, and only its first rows were read."""
    hidden_rows: set[int] = field(default_factory=set)
    field_counts: dict[int, int] = field(default_factory=dict)
    """In a text file, how many fields each row has, empty ones included."""
    struck_rows: set[int] = field(default_factory=set)
    """Rows most of whose filled cells are struck through."""
    encoding: str = ""
    """Python's name for the encoding of a text file. A workbook has none."""

    def row(self, number: int) -> dict[int, Cell]:
        """The filled cells of a row by column, from the left."""
        cells = dict(self.rows.get(number, {}))
        if run := self.runs.get(number):
            cells.update(zip(run.columns.tolist(), run.cells.tolist(), strict=True))
        return dict(sorted(cells.items()))

    def width(self, number: int) -> int:
        """How many cells of a row are filled."""
        return len(self.rows.get(number, ())) + (len(run.cells) if (run := self.runs.get(number)) else 0)

    def cell(self, number: int, column: int) -> Cell | None:
        if (run := self.runs.get(number)) and (found := run.cells[run.columns == column].tolist()):
            return found[0]
        return self.rows.get(number, {}).get(column)

    def set_row(self, number: int, columns: Sequence[int], cells: Sequence[Cell]) -> None:
        self.runs.pop(number, None)
        if not cells:
            self.rows.pop(number, None)
        elif len(cells) < LONG_ROW:
            self.rows[number] = dict(zip(columns, cells, strict=True))
        else:
            self.rows[number] = {}
            packed = np.fromiter(cells, dtype=object, count=len(cells))
            self.runs[number] = Run(np.array(columns, dtype=np.int16), packed)

    def correct(self, number: int, column: int, typed: str) -> None:
        cells = self.row(number) | {column: typed}
        if is_blank(typed):
            del cells[column]
        is_new = number not in self.rows
        self.set_row(number, list(cells), list(cells.values()))
        if is_new:
            self.rows = dict(sorted(self.rows.items()))


_INVISIBLE = dict.fromkeys(map(ord, "\u200b\ufeff\u200e\u200f\u202a\u202c\u00ad"))


def trimmed(typed: str) -> str:
    return typed.strip() if typed.isascii() else typed.translate(_INVISIBLE).strip()


def is_blank(typed: str) -> bool:
    return not trimmed(typed)


def reference(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"


def shown(cell: Cell | None) -> str:
    """A cell as text, much as a spreadsheet shows it."""
    match cell:
        case None:
            return ""
        case str():
            return trimmed(cell)
        case bool():
            return str(cell).upper()
        case Faulty() | Formatted():
            return cell.shown
        case dt.datetime():
            return cell.isoformat(" ", "minutes").removesuffix(" 00:00")
        case dt.timedelta():
            hours, minutes = divmod(round(cell.total_seconds() / 60), 60)
            return f"{hours:02}:{minutes:02}"
    return f"{cell:.15g}" if abs(cell) < 1e15 else text.number(cell, 0).replace(",", "")
