"""Finds a table's header row, and the fields that its words give the columns."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator
from functools import cache, partial

from dispatch_app.workbook import limits
from dispatch_app.workbook.cells import Cell, Sheet, shown
from dispatch_app.workbook.fields import SETTINGS, TABLES
from dispatch_app.workbook.guessing import bare_columns, columns, lexicon, vocabulary
from dispatch_app.workbook.mapping import Choices, ColumnMapping, MappedSheet
from dispatch_app.workbook.mapping.headers import WIDEST, first_rows
from dispatch_app.workbook.values import names

_SAMPLED_ROWS = 60
_BEYOND_DOUBT = 8
"""A row that names so many columns is the header, or its first row, so the data below need not be tried."""
_SPANS = {"Window": ("From", "Until"), "Window 2": ("From 2", "Until 2"), "Shift": ("Start", "End")}


def candidates(sheet: Sheet, kinds: Iterable[str], choices: Choices) -> Iterator[MappedSheet]:
    """Yields each way to read one of the first rows as the header of one of these tables, from the top."""
    chosen_row, kinds, last = choices.header_rows.get(sheet.name), list(kinds), math.inf
    for row in [*first_rows(sheet), 0] if chosen_row is None else [chosen_row]:
        if row > last:
            break
        for kind in kinds if sheet.width(row or min(sheet.rows)) <= WIDEST else ():
            yield (mapped := headed(sheet, kind, row, choices))
            if len(mapped.names) >= _BEYOND_DOUBT:
                last = min(last, row + 1)
    if "Settings" in kinds and chosen_row is None:
        yield from _bare_settings(sheet)


def headed(sheet: Sheet, kind: str, row: int, choices: Choices) -> MappedSheet:
    """Returns the sheet as that kind of table under this row, with the fields that are beyond doubt."""
    mapped = MappedSheet(sheet, kind, row)
    found = columns.recognised(kind, texts(mapped), cache(partial(sample, sheet, row)))
    mapped.columns = {column: ColumnMapping(field=name) for column, name in found.items()}
    for area in sheet.merged:  # One `Window` header over two columns means From and Until.
        if area.top == area.bottom == row and area.right == area.left + 1 and found.get(area.left) in _SPANS:
            ends = enumerate(_SPANS[found[area.left]], area.left)
            mapped.columns |= {column: ColumnMapping(field=name) for column, name in ends}
    mapped.take_meanings(choices)
    return mapped


def assumed(sheet: Sheet, kind: str, choices: Choices) -> MappedSheet:
    """Heads a table none of whose headers is known by its first full row, if that holds only words."""
    rows = {row: sheet.row(row) for row in first_rows(sheet)}
    widest = max(map(len, rows.values()), default=0)
    row = next((row for row, cells in rows.items() if len(cells) > widest / 2), 0)
    # Only some columns of a list kept by hand may have a header.
    heads = (n for n in (row, row - 1) if (n == row or len(rows.get(n, ())) > 1) and _is_words(sheet, n))
    return headed(sheet, kind, choices.header_rows.get(sheet.name, next(heads, 0)), choices)


def texts(mapped: MappedSheet) -> dict[int, str]:
    """Returns each column's header. Of one in two rows, it is the form that is known, if any is."""
    return {
        column: next((form for form in forms[:-1] if columns.is_known(form, mapped.kind)), forms[-1])
        for column, forms in mapped.spellings.items()
    }


def senses(mapped: MappedSheet) -> set[str]:
    """Returns the senses of all the words in a table's header."""
    return {sense for text in texts(mapped).values() for sense in lexicon.senses_of(text)}


def sample(sheet: Sheet, header_row: int, column: int) -> list[Cell]:
    """Returns a column's first filled cells."""
    rows = (row for row in itertools.islice(sheet.rows, limits.ORDERS) if row > header_row)
    header = sheet.cell(header_row, column)
    cells = (cell for row in rows if (cell := sheet.cell(row, column)) is not None and cell != header)
    return list(itertools.islice(cells, _SAMPLED_ROWS))


def _is_words(sheet: Sheet, row: int) -> bool:
    cells = sheet.row(row)
    if not all(re.match(r"[^\W\d]|#$", shown(cell)) for cell in cells.values()):
        return False
    return not bare_columns.is_data(cells, {column: sample(sheet, row, column) for column in cells})


def _bare_settings(sheet: Sheet) -> Iterator[MappedSheet]:
    """Settings are often listed with no header above them."""
    rows = [sheet.row(row) for row in first_rows(sheet)]
    pairs = [cells for cells in rows if 1 < len(cells) <= 3]
    known = [c for c in pairs if names.known_as(shown(c[min(c)]), SETTINGS, vocabulary.COLUMNS)]
    if len(known) > len(rows) / 2:
        fields = zip(known[0], TABLES["Settings"], strict=False)
        yield MappedSheet(
            sheet, "Settings", 0, columns={number: ColumnMapping(field=name) for number, name in fields}
        )
