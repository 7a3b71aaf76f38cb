"""Reads the large sheets of an .xlsx file with calamine, which is ten times as quick as openpyxl.

calamine knows no formats and no hidden rows, reads a formula with no stored value as empty, and allocates
the whole rectangle around the farthest cell. So a sheet's XML is first searched for all of these.
"""

import re
import sys
import zipfile
from collections.abc import Collection, Iterable, Iterator
from itertools import compress, repeat
from typing import Any, NamedTuple

import numpy as np
from openpyxl.utils import column_index_from_string
from python_calamine import CalamineWorkbook, CellError

from dispatch_app.workbook import limits
from dispatch_app.workbook.cells import LONG_ROW, Area, Cell, Run, Sheet, is_blank
from dispatch_app.workbook.files.collector import Collector, check_row_count, is_too_long, too_many_cells
from dispatch_app.workbook.files.styles import error_cell, moment

FEWEST_CELLS = 5_000
"""A smaller sheet is left to openpyxl."""
_PIECE_BYTES = 2**17
_LONGEST_ROW_BYTES = 2**20
_ROW = re.compile(rb"<row\b")
_LAST_CELL = re.compile(rb'<c r="([A-Z]+)([0-9]+)"')
_HIDDEN = re.compile(rb"<row [^>]*hidden=.[1t]")
_UNCALCULATED = re.compile(rb"<f\b[^>]*(?:/>|>[^<]*</f>)(?!<v>[^<])")


class Scan(NamedTuple):
    suits_calamine: bool = False
    has_merges: bool = False


def pieces(package: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """A sheet's XML, cut between rows. Stretches of rows that have nothing but formatting are left out."""
    rest, empty_rows = b"", 0
    with package.open(part) as stream:
        while more := stream.read(_PIECE_BYTES):
            xml = rest + more
            cut = max(xml.rfind(b"<row"), 0) or (len(xml) if len(xml) > _LONGEST_ROW_BYTES else 0)
            xml, rest = xml[:cut], xml[cut:]
            if not _ROW.match(xml) or any(_holds(xml, mark) for mark in (b"<v", b"<is", b"<f", b"tData")):
                yield xml
                continue
            rows = xml.count(b"<row")
            check_row_count(empty_rows := empty_rows + rows)
            if not xml.startswith(b'<row r="'):
                yield b"<row/>" * rows  # Rows that do not state their number hold the places of those below.
    yield rest


def _holds(xml: bytes, mark: bytes) -> bool:
    # One byte is found many times quicker, and the second of each mark is rare where the mark is absent.
    return mark[1] in xml and mark in xml


def scan(sheet: Sheet, xml: Iterable[bytes], special_styles: Collection[int]) -> Scan:
    """Measure a sheet without parsing it, and look for what calamine would lose."""
    styled = re.compile(rb" s=.(?:%b)\b" % b"|".join(b"%d" % style for style in special_styles))
    rows = cells = height = width = 0
    is_plain, has_merges, widest = 0 not in special_styles, False, limits.MATRIX_PLACES + 1
    for piece in xml:
        filled = [row for row in piece.split(b"</row>") if b"</c>" in row]
        rows, cells = rows + len(filled), cells + piece.count(b"</c>")
        if is_too_long(rows, cells):
            return Scan()  # Only its first rows will be parsed.
        if cells > (limits.LOOSE_CELLS if rows > limits.ROWS else limits.SHEET_CELLS):
            raise too_many_cells(sheet)
        ends = [end for row in filled if (end := _LAST_CELL.match(row, row.rfind(b"<c ")))]
        height = max([height, *(int(end[2]) for end in ends)])
        width = max([width, *(column_index_from_string(name.decode()) for name in {end[1] for end in ends})])
        if width > widest and any(row.count(b"</c>") > widest for row in filled):
            return Scan()  # The sheet is refused as soon as that row is parsed.
        has_merges = has_merges or b"mergeCell" in piece
        is_plain = is_plain and not (
            len(ends) < len(filled)
            or (_holds(piece, b" hidden") and _HIDDEN.search(piece))
            or (_holds(piece, b"<f") and _UNCALCULATED.search(piece))
            or (special_styles and styled.search(piece))
        )
    return Scan(is_plain and cells >= max(FEWEST_CELLS, height * width / 4), has_merges)


def read(book: CalamineWorkbook, collector: Collector, has_merges: bool) -> None:
    """Fill the collector's newest sheet from the sheet of that name."""
    sheet = collector.sheets[-1]
    # Looking for merged cells takes calamine a second pass.
    source = book.get_sheet_by_name(sheet.name, load_merged_cells=has_merges)
    for first, last in source.merged_cell_ranges if has_merges else ():
        sheet.merged.append(Area(*(index + 1 for index in (*first, *last))))
    # Its rows begin at the top of the sheet, but at the first filled column.
    first_column = source.start[1] + 1 if source.start else 1
    rows: Iterator[list[Any]] = source.iter_rows(preserve_errors=True)
    for number, row in enumerate(rows, 1):
        is_number = bytes(map(isinstance, row, repeat(float))) if len(row) > LONG_ROW else b""
        if is_number.count(1) < LONG_ROW:
            collector.add_row(number, _filled(enumerate(row, first_column)))
            continue
        # The numbers of a matrix's row are packed without a step in Python for each.
        columns, mask = np.arange(len(row), dtype=np.int16) + first_column, np.frombuffer(is_number, bool)
        sheet.runs[number] = Run(columns[mask], np.fromiter(compress(row, is_number), float))
        sheet.rows[number] = _filled((c, row[c - first_column]) for c in columns[~mask].tolist())
        collector.count_row(sheet.width(number), 0)


def _filled(row: Iterable[tuple[int, Any]]) -> dict[int, Cell]:
    cells: dict[int, Cell] = {}
    for column, value in row:
        if isinstance(value, float | bool):
            cells[column] = value
        elif not isinstance(value, str):
            cells[column] = error_cell(value.value) if isinstance(value, CellError) else moment(value)
        elif not is_blank(value):
            cells[column] = sys.intern(value)  # A from-to list repeats its labels.
    return cells
