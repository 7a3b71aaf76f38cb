"""Reads Excel 97-2003 workbooks with xlrd, because calamine tells neither formats nor hidden rows."""

import io
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import Area, Cell, Sheet, is_blank
from dispatch_app.workbook.files.collector import Collector, Refusal
from dispatch_app.workbook.files.styles import Style, error_cell, meaning


class _Container(CompDoc):
    """xlrd would follow a damaged chain of sectors round and round until memory runs out."""

    def _get_stream(
        self, mem: bytes, base: int, sat: Any, size: int, first: int, *more: Any, **named: Any
    ) -> Any:
        sector = first
        for _ in range(len(sat) + 1):
            if sector < 0:
                return super()._get_stream(mem, base, sat, size, first, *more, **named)
            sector = sat[sector]
        raise ValueError("a chain of sectors has no end")


def read(content: bytes) -> list[Sheet]:
    # An .xlsx with a password is wrapped in the same container as an .xls.
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise Refusal(Fact("file.password"))
    collector = Collector()
    try:
        container = _Container(content, logfile=io.StringIO())
        book = xlrd.open_workbook(
            file_contents=container.get_named_stream("Workbook") or container.get_named_stream("Book"),
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
            logfile=io.StringIO(),
        )
        styles = [
            Style(
                meaning(book.format_map[style.format_key].format_str or "", bool(book.datemode)),
                bool(book.font_list[style.font_index].struck_out),
            )
            for style in book.xf_list
        ]
        for index in range(book.nsheets):
            _read_sheet(book.sheet_by_index(index), styles, collector)
            book.unload_sheet(index)
    except Refusal:
        raise
    except Exception as error:  # On a damaged file xlrd raises anything from AssertionError to struct.error.
        if "encrypted" in str(error):
            raise Refusal(Fact("file.password")) from error
        raise Refusal(Fact("file.damaged_xls")) from error
    return collector.sheets


def _read_sheet(source: Any, styles: list[Style], collector: Collector) -> None:
    sheet = collector.new_sheet(source.name, hidden=bool(source.visibility))
    sheet.merged = [Area(top + 1, left + 1, last, right) for top, last, left, right in source.merged_cells]
    hidden = {index for index, info in source.rowinfo_map.items() if info.hidden}
    for index in range(source.nrows):
        row = source.row(index)
        found = enumerate((_cell(cell, styles[cell.xf_index]) for cell in row), 1)
        cells = {column: cell for column, cell in found if cell is not None}
        struck = sum(styles[row[column - 1].xf_index].struck for column in cells)
        collector.add_row(index + 1, cells, index in hidden, struck)
        if sheet.cut:
            break


def _cell(cell: Any, style: Style) -> Cell | None:
    match cell.ctype:
        case xlrd.XL_CELL_TEXT:
            return None if is_blank(cell.value) else cell.value
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            return (style.meaning or float)(float(cell.value))
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    return None
