"""Reads OpenDocument spreadsheets as a stream, without unrolling their repeated empty rows.

calamine tells neither the formats, the hidden rows nor the merged cells of these files.
"""

import datetime as dt
import re
import zipfile
from xml.etree.ElementTree import Element, iterparse

from dispatch_app.wording import Fact
from dispatch_app.workbook import limits
from dispatch_app.workbook.cells import LAST_COLUMN, Area, Cell, Formatted, Sheet, is_blank
from dispatch_app.workbook.files import styles
from dispatch_app.workbook.files.collector import Collector, Refusal, check_row_count

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read(package: zipfile.ZipFile) -> list[Sheet]:
    manifest = "META-INF/manifest.xml"
    if manifest in package.namelist() and b"encryption-data" in package.read(manifest):
        raise Refusal(Fact("file.password"))
    collector, hiding, striking = Collector(), set[str](), set[str]()
    number = rows = 0
    with package.open("content.xml") as stream:
        for event, node in iterparse(stream, ("start", "end")):
            if event == "start":
                if node.tag == f"{_TABLE}table":
                    collector.new_sheet(node.get(f"{_TABLE}name", ""), _style(node) in hiding)
                    number = 1
            elif node.tag == f"{_TABLE}table-row":
                check_row_count(rows := rows + 1)
                repeats = _count(node, "number-rows-repeated")
                _read_rows(node, range(number, number + repeats), striking, collector)
                number += repeats
                node.clear()
            elif node.tag == f"{_STYLE}style":
                if any(part.get(f"{_TABLE}display") == "false" for part in node):
                    hiding.add(node.attrib[f"{_STYLE}name"])
                if any(part.get(f"{_STYLE}text-line-through-style", "none") != "none" for part in node):
                    striking.add(node.attrib[f"{_STYLE}name"])
    return collector.sheets


def _style(node: Element) -> str | None:
    return node.get(f"{_TABLE}style-name")


def _count(node: Element, attribute: str) -> int:
    return max(int(node.get(_TABLE + attribute, 1)), 1)


def _read_rows(row: Element, numbers: range, striking: set[str], collector: Collector) -> None:
    sheet, cells, column, struck = collector.sheets[-1], dict[int, Cell](), 1, 0
    for node in row:
        repeats = _count(node, "number-columns-repeated")
        if node.tag == f"{_TABLE}table-cell" and (cell := _cell(node)) is not None:
            cells |= dict.fromkeys(range(column, column + min(repeats, LAST_COLUMN)), cell)
            struck += repeats * ((_style(node) or row.get(f"{_TABLE}default-cell-style-name")) in striking)
            down, across = _count(node, "number-rows-spanned"), _count(node, "number-columns-spanned")
            if down * across > 1:
                sheet.merged.append(Area(numbers[0], column, numbers[0] + down - 1, column + across - 1))
        column += repeats
    for number in numbers if cells else ():
        collector.add_row(number, cells, row.get(f"{_TABLE}visibility", "visible") != "visible", struck)
        # All sheets share one stream, so a long one cannot be passed over quickly.
        if sheet.cut or len(sheet.rows) > limits.ODS_LIST_ROWS:
            raise Refusal(Fact("file.long_ods", sheet=sheet.name, most=len(sheet.rows) - 1))


def _cell(node: Element) -> Cell | None:
    paragraphs = node.findall(f"{_TEXT}p")
    shown = "\n".join(map(_text, paragraphs))
    kind, formula = node.get(f"{_OFFICE}value-type"), node.get(f"{_TABLE}formula")
    if node.get(f"{_CALC}value-type") == "error" or (formula and shown.startswith(("#", "Err:"))):
        return styles.error_cell(shown)
    match kind:
        case "currency" if code := node.get(f"{_OFFICE}currency"):
            return styles.money(code, float(node.attrib[f"{_OFFICE}value"]))
        case "float" | "currency":
            number = float(node.attrib[f"{_OFFICE}value"])
            return Formatted(number, shown) if re.fullmatch(r"([A-Z]+-)?0\d[\d -]*", shown) else number
        case "percentage":
            return styles.percentage(float(node.attrib[f"{_OFFICE}value"]))
        case "boolean":
            return node.get(f"{_OFFICE}boolean-value") == "true"
        case "date":
            return styles.moment(dt.datetime.fromisoformat(node.attrib[f"{_OFFICE}date-value"]))
        case "time":
            return _duration(node.attrib[f"{_OFFICE}time-value"])
        case None if formula and not paragraphs:
            return styles.uncalculated(formula.partition("=")[2])
    shown = node.get(f"{_OFFICE}string-value") or shown
    return None if is_blank(shown) else shown


def _text(node: Element) -> str:
    match node.tag.removeprefix(_TEXT):
        case "s":
            return " " * min(int(node.get(f"{_TEXT}c", 1)), 100)
        case "tab":
            return "\t"
        case "line-break":
            return "\n"
    return (node.text or "") + "".join(_text(child) + (child.tail or "") for child in node)


def _duration(stored: str) -> dt.timedelta:
    match = _DURATION.fullmatch(stored)
    if not match:
        raise ValueError(f"{stored} is no duration")
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    return dt.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds) * (-1 if match[1] else 1)
