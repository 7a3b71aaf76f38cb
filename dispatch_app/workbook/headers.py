"""Finds a table's header row and what each of its columns means."""

import hashlib
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from dispatch_app.workbook import names, vocabulary
from dispatch_app.workbook.cells import Sheet, shown
from dispatch_app.workbook.choices import Choices
from dispatch_app.workbook.columns import SETTINGS, TABLES, Column

SEARCHED_ROWS = 40
_WIDEST = 400
_SPANS = {"Window": ("From", "Until"), "Window 2": ("From 2", "Until 2"), "Shift": ("Start", "End")}


class Meaning(NamedTuple):
    column: Column
    factor: float = 1.0


@dataclass
class Header:
    kind: str
    row: int
    """Its last row; 0 for a table without one."""
    texts: dict[int, str]
    layout: str
    two_rows: bool = False
    meanings: dict[int, Meaning] = field(default_factory=dict)
    chosen: set[int] = field(default_factory=set)
    """The columns that the planner has assigned or passed over."""

    @property
    def names(self) -> set[str]:
        return {meaning.column.name for meaning in self.meanings.values()}


def first_rows(sheet: Sheet) -> list[int]:
    return list(itertools.islice(sheet.rows, SEARCHED_ROWS))


def candidates(sheet: Sheet, kinds: list[str], choices: Choices) -> Iterator[Header]:
    """Each way to read one of the first rows as the header of one of these tables, from the top."""
    chosen_row = choices.header_rows.get(sheet.name)
    for row in [*first_rows(sheet), 0] if chosen_row is None else [chosen_row]:
        if sheet.width(row) > _WIDEST:
            continue
        spellings = _spellings(sheet, row)
        for kind in kinds if len(spellings) <= _WIDEST else ():
            yield _header(sheet, kind, row, spellings, choices)
    if "Settings" in kinds and chosen_row is None:
        yield from _bare_settings(sheet)


def guessed(sheet: Sheet, kind: str, choices: Choices) -> Header:
    """For a table none of whose headers is known: its first full row if that holds only words."""
    rows = {row: sheet.row(row) for row in first_rows(sheet)}
    widest = max(map(len, rows.values()), default=0)
    row = next((row for row, cells in rows.items() if len(cells) > widest / 2), 0)
    is_words = all(re.match(r"[^\W\d]", shown(cell)) for cell in rows.get(row, {}).values())
    row = choices.header_rows.get(sheet.name, row if is_words else 0)
    return _header(sheet, kind, row, _spellings(sheet, row), choices)


def _spellings(sheet: Sheet, row: int) -> dict[int, list[str]]:
    """For each column, its header; in a header of two rows, first with the heading above it."""
    if not row:
        width = max((max(sheet.row(number)) for number in first_rows(sheet)), default=0)
        return {column: [""] for column in range(1, width + 1)}
    found = {column: [shown(cell)] for column, cell in sheet.row(row).items()}
    above = sheet.row(row - 1)
    has_figures = any(re.match(r"[-+]?\d", spelled[0]) for spelled in found.values())
    for area in sheet.merged:
        if has_figures and area.bottom < row:  # Then this is data below the header, not its second row.
            continue
        if area.top == row - 1 and area.left in above and area.right - area.left < _WIDEST:
            heading = shown(above[area.left])
            if area.bottom >= row:
                found[area.left] = [heading, heading]
            elif len(above) > 1:  # Alone in its row, it is a title.
                for column in found.keys() & range(area.left, area.right + 1):
                    found[column].insert(0, f"{heading} {found[column][0]}")
    if len(above) > 1 and found and all(names.is_unit(spelled[-1]) for spelled in found.values()):
        for column in found.keys() & above.keys():
            title, unit = shown(above[column]), found[column][-1]
            found[column][:0] = [title if names.words(title)[-1:] == names.words(unit) else f"{title} {unit}"]
    if any(len(spelled) > 1 for spelled in found.values()):
        found = {column: [shown(cell)] for column, cell in above.items()} | found
    return dict(sorted(found.items()))


def _header(sheet: Sheet, kind: str, row: int, spellings: dict[int, list[str]], choices: Choices) -> Header:
    columns = TABLES[kind]
    signature = "|".join(f"{column}:{names.bare(spelled[-1])}" for column, spelled in spellings.items())
    layout = hashlib.sha256(f"{kind}|{signature}".encode()).hexdigest()[:16]
    header = Header(kind, row, {column: spelled[-1] for column, spelled in spellings.items()}, layout)
    header.two_rows = any(len(spelled) > 1 for spelled in spellings.values())
    for column, spelled in spellings.items():
        for spelling in spelled:
            if found := names.column_for(spelling, columns):
                header.meanings[column], header.texts[column] = Meaning(*found), spelling
                break
    _part_merged_spans(sheet, header)
    for column, name in choices.columns.get(layout, {}).items():
        header.chosen.add(column)
        header.meanings.pop(column, None)
        if name in columns:
            factor = names.header_factor(header.texts.get(column, ""), columns[name])
            header.meanings[column] = Meaning(columns[name], factor)
    return header


def _part_merged_spans(sheet: Sheet, header: Header) -> None:
    """One `Window` header over two columns means From and Until."""
    for area in sheet.merged:
        meaning = header.meanings.get(area.left) if area.top == area.bottom == header.row else None
        if meaning and meaning.column.name in _SPANS and area.right == area.left + 1:
            for column, name in enumerate(_SPANS[meaning.column.name], area.left):
                header.meanings[column] = Meaning(TABLES[header.kind][name])
                header.texts[column] = header.texts[area.left]


def _bare_settings(sheet: Sheet) -> Iterator[Header]:
    """Settings are often listed with no header above them."""
    rows = [sheet.row(row) for row in first_rows(sheet)]
    pairs = [cells for cells in rows if 1 < len(cells) <= 3]
    known = [c for c in pairs if names.known_as(shown(c[min(c)]), SETTINGS, vocabulary.COLUMNS)]
    if len(known) > len(rows) / 2:
        meanings = zip(known[0], map(Meaning, TABLES["Settings"].values()), strict=False)
        yield Header("Settings", 0, {}, "", meanings=dict(meanings))
