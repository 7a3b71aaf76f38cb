"""Reads .xlsx and .xlsm row by row with openpyxl's cell parser, and leaves large plain sheets to calamine.

`load_workbook` is not used. It tells a formula or its value but not both, its streaming mode knows
neither hidden rows nor merged cells, and it fails on an unusual attribute of anything in the file.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import tee
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser, fromstring

from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.strings import read_string_table
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.worksheet.cell_range import CellRange
from python_calamine import CalamineWorkbook

from dispatch_app.wording import Fact
from dispatch_app.workbook import limits
from dispatch_app.workbook.cells import Area, Cell, Sheet, is_blank
from dispatch_app.workbook.files import large_sheets
from dispatch_app.workbook.files.collector import Collector, Refusal, check_row_count, check_size
from dispatch_app.workbook.files.styles import Style, error_cell, meaning, moment, uncalculated

_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_ROW, _MERGE, _FORMULA, _VALUE = (f"{{{_NAMESPACE}}}{name}" for name in ("row", "mergeCell", "f", "v"))
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_TRUE = ("1", "true")


def read(package: zipfile.ZipFile, path: Path) -> list[Sheet]:
    book_part = _parts(package, "_rels/.rels").get("officeDocument", "")
    if not book_part.endswith(".xml"):
        raise Refusal(Fact("file.other_workbook"))
    book = fromstring(_content(package, book_part))
    if not book.tag.endswith("}workbook"):
        raise Refusal(Fact("file.other_document"))
    parts = _parts(package, get_rels_path(book_part))
    from_1904 = any(node.get("date1904") in _TRUE for node in book.iterfind("{*}workbookPr"))
    styles = _styles(fromstring(_content(package, parts.get("styles"))), from_1904)
    strings = cache(lambda: read_string_table(io.BytesIO(_content(package, parts.get("sharedStrings")))))
    quick_book = cache(lambda: CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes())))
    collector = Collector()
    for node in book.iterfind("{*}sheets/{*}sheet"):
        part = parts[next(value for key, value in node.items() if key.endswith("}id"))]
        if "chartsheets/" in part:
            continue
        sheet = collector.new_sheet(node.attrib["name"], hidden=node.get("state", "visible") != "visible")
        to_scan, to_parse = tee(large_sheets.pieces(package, part))
        scan = large_sheets.scan(sheet, to_scan, styles)
        if scan.suits_calamine:
            del to_scan, to_parse  # They hold the whole sheet's XML.
            large_sheets.read(quick_book(), collector, scan.has_merges)
            continue
        parser = WorkSheetParser(part, strings(), data_only=True)
        for element in _rows_and_merges(to_parse):
            if element.tag == _ROW:
                _read_row(element, parser, styles, collector)
            else:
                area = CellRange(element.attrib["ref"])
                sheet.merged.append(Area(area.min_row, area.min_col, area.max_row, area.max_col))
            if sheet.cut:
                break
    return collector.sheets


def _parts(package: zipfile.ZipFile, relations: str) -> dict[str, str]:
    """The names of the parts that a list of relations points to, both by their id and by their kind."""
    stored = {name.lower(): name for name in package.namelist()}
    return {
        key: stored[relation.Target.lower()]
        for relation in get_dependents(package, relations)
        if relation.Target.lower() in stored
        for key in (str(relation.Id), relation.Type.rpartition("/")[2])
    }


def _content(package: zipfile.ZipFile, part: str | None) -> bytes:
    if part is None:
        return b"<nothing/>"
    check_size(package.getinfo(part).file_size, limits.TEXT_BYTES, "file.large_part")
    return _transitional(package.read(part))


def _transitional(xml: bytes) -> bytes:
    """Give Excel's "Strict Open XML" the usual namespace, which is the only one that openpyxl knows."""
    return xml.replace(b"http://purl.oclc.org/ooxml/spreadsheetml/main", _NAMESPACE.encode())


def _styles(xml: Element, from_1904: bool) -> dict[int, Style]:
    """The styles that say something about a cell's content, by their number."""
    custom = {int(n.attrib["numFmtId"]): n.get("formatCode", "") for n in xml.iterfind("{*}numFmts/*")}
    codes, fonts = BUILTIN_FORMATS | custom, enumerate(xml.iterfind("{*}fonts/{*}font"))
    struck = {n for n, font in fonts for line in font.iterfind("{*}strike") if line.get("val", "1") in _TRUE}
    used = ((int(n.get("numFmtId", 0)), int(n.get("fontId", 0))) for n in xml.iterfind("{*}cellXfs/{*}xf"))
    styles = (Style(meaning(codes.get(code, ""), from_1904), font in struck) for code, font in used)
    return {number: style for number, style in enumerate(styles) if any(style)}


def _rows_and_merges(pieces: Iterable[bytes]) -> Iterator[Element]:
    parser: Any = XMLPullParser()
    for piece in pieces:
        parser.feed(_transitional(piece))
        for _, element in parser.read_events():
            if element.tag in (_ROW, _MERGE):
                yield element
                element.clear()
    parser.close()


def _read_row(row: Element, parser: Any, styles: dict[int, Style], collector: Collector) -> None:
    number, parsed = parser.parse_row(row)
    check_row_count(number)
    cells, struck = {}, 0
    for node, stored in zip(row, parsed, strict=True):
        style = styles.get(stored["style_id"] or 0) or Style()
        if (cell := _cell(node, stored["value"], style)) is not None:
            cells[stored["column"]] = cell
            struck += style.struck
    hidden = parser.row_dimensions.pop(str(number), {}).get("hidden") in _TRUE
    collector.add_row(number, cells, hidden, struck)


def _cell(node: Element, value: Any, style: Style) -> Cell | None:
    match value:
        case None:
            formula, gives_empty_text = node.find(_FORMULA), node.get("t") == "str" and node.findall(_VALUE)
            return None if formula is None or gives_empty_text else uncalculated(formula.text or "…")
        case str() if node.get("t") == "e":
            return error_cell(value)
        case str():
            value = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value)
            return None if is_blank(value) else value
        case bool():
            return value
        case int() | float():
            return (style.meaning or float)(float(value))
    return moment(value)
