"""Recognises a matrix on a sheet, as a square or as a list of legs, and which of the four it is."""

import itertools
from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

from dispatch_app.workbook import values
from dispatch_app.workbook.cells import Cell, Sheet, shown
from dispatch_app.workbook.fields import MATRIX
from dispatch_app.workbook.guessing import headers, vocabulary
from dispatch_app.workbook.mapping import WHOLE_SHEET, Choices, ColumnMapping, MappedSheet, grids
from dispatch_app.workbook.mapping.headers import first_rows
from dispatch_app.workbook.values import names, times, units

_OF_ORDERS = {"Order", "Customer", "Weight kg", "Volume m3", "Pallets", "Item", "Quantity"}
_WIDEST_LIST = 14


class Recognised(NamedTuple):
    mapped: MappedSheet
    is_named: bool
    """Whether the sheet states both the roads and the measure."""


class _Hint(NamedTuple):
    roads: str = ""
    measure: str = ""
    unit: str = ""


def find(sheet: Sheet, choices: Choices) -> Recognised | None:
    """Returns the sheet as a matrix or a list of legs, if it looks like one or has been said to be one."""
    chosen = choices.sheets.get(sheet.name)
    title = _title_hint(sheet, chosen)
    found = None if chosen == "Matrix" else _legs(sheet, title, choices)
    if found is None and chosen == "Legs":
        found = Recognised(headers.assumed(sheet, "Legs", choices), is_named=True)
    elif found is None and (grids.corner_of(sheet) or chosen or (title.roads and title.measure)):
        row, column = grids.stated_corner(sheet)
        captions = [sheet.row(row).get(column), *_captions(sheet, row)]
        meaning, is_named = _meaning(sheet, [title, *(_hint(shown(cell)) for cell in captions)])
        meanings = {WHOLE_SHEET: meaning} if meaning.field else {}
        found = Recognised(MappedSheet(sheet, "Matrix", row, column, meanings), is_named)
    if found:
        found.mapped.take_meanings(choices)
    return found


def order_columns(sheet: Sheet, row: int, but: Container[int | None] = ()) -> set[str]:
    """Returns the fields of a list of orders that this row would head."""
    columns = headers.headed(sheet, "Orders", row, Choices()).columns
    return {column.field or "" for number, column in columns.items() if number not in but}


def _meaning(sheet: Sheet, hints: list[_Hint]) -> tuple[ColumnMapping, bool]:
    is_named = any(hint.roads for hint in hints) and any(hint.measure for hint in hints)
    hints = [*hints, _file_hint(sheet)]
    roads = next((hint.roads for hint in hints if hint.roads), "Shortest")
    measure = next((hint.measure for hint in hints if hint.measure), "")
    unit = next((hint.unit for hint in hints if hint.measure == measure and hint.unit), "")
    # Our own unit is left for the figures to bear out, since a sheet of km may well be filled with metres.
    return ColumnMapping(
        field=f"{roads} {measure}" if measure else None, unit=unit * (unit != measure)
    ), is_named


def _title_hint(sheet: Sheet, chosen: str | None) -> _Hint:
    if chosen in MATRIX:
        return _hint(chosen or "")._replace(unit="")
    return _file_hint(sheet) if sheet.field_counts else _hint(sheet.title)


def _file_hint(sheet: Sheet) -> _Hint:
    """Files are named too carelessly for a name ever to rescale values."""
    return _hint(Path(sheet.file).stem)._replace(unit="")


def _captions(sheet: Sheet, header_row: int) -> list[Cell]:
    return [cell for row in first_rows(sheet) if row < header_row for cell in sheet.row(row).values()][:20]


def _hint(name: str, is_header: bool = False) -> _Hint:
    if ours := names.known_as(name, MATRIX):
        roads, measure = ours.split()
        return _Hint(roads, measure, measure)
    words = names.words(name)

    def begun(beginnings: dict[str, str]) -> set[str]:
        pairs = itertools.product(beginnings, words)
        return {key for key, word in pairs if word.startswith(tuple(names.spellings(beginnings[key])))}

    kinds, spelled_out = begun(vocabulary.ROADS), begun(vocabulary.MEASURES)
    # A letter or two is a unit only at the end of what clearly names a matrix: `Distance (m)`, not `Plan M`.
    may_be_short = bool(kinds or spelled_out or is_header) and not "".join(words[-2:-1]).isdigit()
    said = [word for word in words if len(word) > 2 or word == "km"] + words[-1:] * may_be_short
    stated = {ours: unit for ours in ("km", "min") for word in said if (unit := units.called(word, ours))}
    measures = stated.keys() & spelled_out or set(stated) ^ spelled_out
    measure = measures.pop() if len(measures) == 1 else ""
    return _Hint(kinds.pop() if len(kinds) == 1 else "", measure, stated.get(measure, ""))


def _legs(sheet: Sheet, title: _Hint, choices: Choices) -> Recognised | None:
    for row in (row for row in first_rows(sheet) if 3 <= sheet.width(row) <= _WIDEST_LIST):
        texts = {column: shown(cell) for column, cell in sheet.row(row).items()}
        ends = {_end(text): column for column, text in reversed(texts.items())}
        if not ends.keys() >= vocabulary.LEG_ENDS.keys():
            continue
        columns = {ends[end]: ColumnMapping(field=end) for end in vocabulary.LEG_ENDS}
        hints = {c: _hint(text, len(names.words(text)) == 1) for c, text in texts.items() if c not in columns}
        # Orders too may have a source and a destination, or a window's From and To.
        is_stated = title.measure or choices.sheets.get(sheet.name) == "Legs"
        if not is_stated and len(hints) > 1 and order_columns(sheet, row, but=columns) & _OF_ORDERS:
            return None
        around, named = [title, *(_hint(shown(cell)) for cell in _captions(sheet, row))], []
        for column, hint in hints.items():
            if (hint.measure or len(hints) == 1) and (title.measure or _holds_legs(sheet, row, column)):
                meaning, is_named = _meaning(sheet, [hint, *around])
                columns |= (
                    {column: meaning}
                    if meaning.field not in (None, *(c.field for c in columns.values()))
                    else {}
                )
                named.append(is_named)
        return (
            Recognised(MappedSheet(sheet, "Legs", row, columns=columns), all(named))
            if named or is_stated
            else None
        )
    return None


def _end(header: str) -> str | None:
    """Knows `From`, and also `from_id` or `Origin name`."""
    words = [
        word for word in names.words(header) if word not in ("id", "name", "node", "location", "city", "stop")
    ]
    return names.known_as("".join(words), vocabulary.LEG_ENDS, vocabulary.LEG_ENDS)


def _holds_legs(sheet: Sheet, header_row: int, column: int) -> bool:
    """A column called Time may hold dates or words instead."""
    cells = [cell for row in first_rows(sheet) if row > header_row and (cell := sheet.cell(row, column))]
    return not cells or any(values.is_number(cell) or times.duration(shown(cell)) for cell in cells)
