"""Recognises a matrix on a sheet, as a grid or as a from-to list, and which of the four it is."""

import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from dispatch_app.workbook import names, vocabulary
from dispatch_app.workbook.cells import Cell, Sheet, shown
from dispatch_app.workbook.headers import first_rows


@dataclass(frozen=True)
class MatrixLayout:
    kind: str
    """One of MATRIX_SHEETS; empty when nothing says whether it holds km or minutes."""
    named: bool
    """Both its roads and its measure are stated."""
    factor: float
    row: int
    origin_column: int
    target_column: int | None = None
    value_column: int | None = None
    """With `target_column`, only for a from-to list."""


class _Hint(NamedTuple):
    roads: str = ""
    measure: str = ""
    factor: float = 1.0


def find(sheet: Sheet, chosen: str | None) -> list[MatrixLayout]:
    """The matrices on this sheet; a list may hold several."""
    title = _hint(chosen or sheet.title)
    if lists := _lists(sheet, title):
        return lists
    corner = _corner(sheet)
    if corner is None and title.roads and title.measure:
        row = next((row for row in first_rows(sheet) if len(sheet.row(row)) > 1), min(sheet.rows))
        corner = row, _label_column(sheet, row)
    if corner is None:
        return []
    row, column = corner
    captions = [sheet.row(row).get(column), *_captions(sheet, row)]
    return [_layout([title, *(_hint(shown(cell)) for cell in captions), _file_hint(sheet)], row, column)]


def _layout(hints: list[_Hint], row: int, *columns: int) -> MatrixLayout:
    roads = next((hint.roads for hint in hints if hint.roads), "")
    measure = next((hint.measure for hint in hints if hint.measure), "")
    factor = next((hint.factor for hint in hints if hint.measure == measure and hint.factor != 1), 1.0)
    kind = f"{roads or 'Shortest'} {measure}" if measure else ""
    return MatrixLayout(kind, bool(roads and measure), factor, row, *columns)


def _file_hint(sheet: Sheet) -> _Hint:
    return _hint(Path(sheet.file).stem)


def _captions(sheet: Sheet, header_row: int) -> list[Cell]:
    return [cell for row in first_rows(sheet) if row < header_row for cell in sheet.row(row).values()][:20]


def _hint(name: str) -> _Hint:
    words = names.words(name)

    def begun(beginnings: dict[str, str]) -> set[str]:
        pairs = itertools.product(beginnings, words)
        return {key for key, word in pairs if word.startswith(tuple(names.spellings(beginnings[key])))}

    # A lone letter is a unit only at the end: `s` is also a Czech word.
    units = [word for word in words[:-1] if len(word) > 1] + words[-1:]
    factors = {
        unit: factor for unit in ("km", "min") for word in units if (factor := names.unit_factor(word, unit))
    }
    roads, measures = begun(vocabulary.ROADS), set(factors) or begun(vocabulary.MEASURES)
    measure = measures.pop() if len(measures) == 1 else ""
    return _Hint(roads.pop() if len(roads) == 1 else "", measure, factors.get(measure, 1.0))


def _lists(sheet: Sheet, title: _Hint) -> list[MatrixLayout]:
    for row in first_rows(sheet):
        texts = {column: shown(cell) for column, cell in sheet.row(row).items()}
        if not 3 <= len(texts) <= 10:
            continue
        ends = {names.known_as(text, ("From", "To"), vocabulary.LEG_ENDS): c for c, text in texts.items()}
        if "From" not in ends or "To" not in ends:
            continue
        hints = {c: _hint(text) for c, text in texts.items() if c not in (ends["From"], ends["To"])}
        around = [title, *(_hint(shown(cell)) for cell in _captions(sheet, row)), _file_hint(sheet)]
        return [
            _layout([hint, *around], row, ends["From"], ends["To"], column)
            for column, hint in hints.items()
            if hint.measure or len(hints) == 1
        ]
    return []


def _label_column(sheet: Sheet, header_row: int) -> int:
    below = [row for row in first_rows(sheet) if row > header_row][:5]
    return min((min(sheet.row(row)) for row in below), default=1)


def _corner(sheet: Sheet) -> tuple[int, int] | None:
    """Where a row of labels meets a column of much the same labels."""
    for row in first_rows(sheet)[:12]:
        column = _label_column(sheet, row)
        across = {_key(cell) for place, cell in sheet.row(row).items() if place > column}
        below = itertools.islice((number for number in sheet.rows if number > row), len(across) * 2)
        down = {_key(sheet.cell(number, column)) for number in below}
        if len(across) > 1 and len(across & down) >= max(len(across), len(down)) / 2:
            return row, column
    return None


def _key(cell: Cell | None) -> str:
    return names.id_key(shown(cell)).removesuffix(".0")
