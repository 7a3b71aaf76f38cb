"""Writing one worksheet: safe text, real times, and tables that are ready to read and to print."""

import datetime as dt
import math
import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from dispatch_app.reports.excel.formats import DURATION, TEXT, local_format
from dispatch_app.wording import Fact, Text, say, text, tr

Value = Text | float | dt.date | dt.time | dt.timedelta | None
Row = TypeVar("Row")

INK = "1F2A3C"
PALE = "#eef1f6"
PLAIN = Font(name="Calibri", size=11)
BOLD = Font(name="Calibri", size=11, bold=True)
HEADER = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
TITLE = Font(name="Calibri", size=16, bold=True, color=INK)
HEADING = Font(name="Calibri", size=12, bold=True, color=INK)
RULE = Border(bottom=Side(style="thin", color="D5D9E0"))
LINE_POINTS = 15
TALLEST_ROW_POINTS = 409
LONGEST_SHEET_NAME = 31
EXCELS_OWN_SHEETS = ("History", "Historie", "Verlauf")
"""Excel keeps one name for itself, in its own language."""
WIDEST_PAGE = 280
"""In characters. Any more on one page would print too small to read."""

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_READS_AS_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_NOT_IN_SHEET_NAME = re.compile(r"[\\/?*\[\]:\s]+")


@dataclass(frozen=True)
class Column(Generic[Row]):
    header: str
    value: Callable[[Row], Value]
    format: str = TEXT
    optional: bool = False
    """Left out when no row has anything in it."""
    widest: int = 30
    fill: Callable[[Row], str | None] | None = None


def new_book() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "Dispatch"
    return book


def priced(header: str, currency: str) -> str:
    return f"{header} {text.currency_sign(currency)}".rstrip()


def sheet_names(wanted: Iterable[str], reserved: Iterable[str] = ()) -> list[str]:
    """The nearest names that Excel accepts and that differ, whatever their case."""
    taken = {name.casefold() for name in (*reserved, *EXCELS_OWN_SHEETS)}
    names = []
    for wish in wanted:
        stem = _NOT_IN_SHEET_NAME.sub(" ", _NOT_IN_XML.sub(" ", wish)).strip("' ") or text.title("Vehicle")
        name, copy = _shortened(stem, LONGEST_SHEET_NAME), 1
        while name.casefold() in taken:
            copy += 1
            name = _shortened(stem, LONGEST_SHEET_NAME - len(f" ({copy})")) + f" ({copy})"
        taken.add(name.casefold())
        names.append(name)
    return names


def _shortened(name: str, length: int) -> str:
    # Excel counts UTF-16 units, of which an emoji takes two.
    return name.encode("utf-16-le")[: 2 * length].decode("utf-16-le", errors="ignore").rstrip("' ")


class Sheet:
    """Fills a worksheet from the top down."""

    def __init__(self, worksheet: Worksheet, date: dt.date | None, caveat: str = "") -> None:
        """`caveat` is printed at the foot of every page."""
        self.worksheet, self.caveat = worksheet, caveat
        self.row = 1
        """The next row to be written."""
        self._widths: dict[int, float] = {}
        worksheet.sheet_view.showGridLines = False
        self._set_up_printing(date)

    def put(
        self,
        column: int,
        value: Value,
        format: str = TEXT,
        *,
        font: Font = PLAIN,
        fill: str | None = None,
        align: str | None = None,
        wrap: bool = True,
    ) -> Cell:
        """Write one cell of the current row. Facts are said, and text is never taken for a formula."""
        cell = self.worksheet.cell(self.row, column)
        assert isinstance(cell, Cell)
        if isinstance(value, Fact):
            value = say(value)
        if isinstance(value, str):
            if value:
                cell.value = _READS_AS_ESCAPE.sub("_x005F_", _NOT_IN_XML.sub(" ", value))
                cell.data_type = "s"
                # This keeps it text when the planner edits the cell, too.
                cell.quotePrefix = value[0] in "=+-@"
        elif value is not None:
            cell.value = round(value, 6) if isinstance(value, float) else value
            cell.number_format = DURATION if isinstance(value, dt.timedelta) else local_format(format)
        cell.font = font
        side = align or ("left" if format == TEXT else "right")
        # The indent parts text from the figure that ends just before it.
        indent = int(wrap and side == "left" and column > 1)
        cell.alignment = Alignment(side, "top", wrap_text=wrap and isinstance(value, str), indent=indent)
        if fill:
            cell.fill = PatternFill("solid", fgColor=fill.lstrip("#").upper())
        return cell

    def line(self, words: Text, font: Font = PLAIN) -> None:
        self.put(1, words, font=font, wrap=False)
        self.end_row(1.3 if font is TITLE else 1)

    def close_with_caveat(self) -> None:
        """Under the table and apart from it, where it upsets no sorting or filter."""
        if self.caveat:
            self.row += 1
            self.line(self.caveat, BOLD)

    def heading(self, words: str) -> None:
        self.row += 1
        self.line(words, HEADING)

    def paragraph(self, words: Text, first: int, last: int) -> None:
        """Text across these columns, which must have their widths by now."""
        self.put(first, words)
        self.worksheet.merge_cells(start_row=self.row, end_row=self.row, start_column=first, end_column=last)
        self.end_row(_lines(words, sum(self._width(column) for column in range(first, last + 1))))

    def widen(self, column: int, width: float) -> None:
        self._widths[column] = max(width, self._widths.get(column, 0))
        self.worksheet.column_dimensions[get_column_letter(column)].width = self._widths[column]

    def end_row(self, lines: float = 1) -> None:
        """Excel does not fit the height of merged cells, and other viewers fit none."""
        self.worksheet.row_dimensions[self.row].height = min(lines * LINE_POINTS + 3, TALLEST_ROW_POINTS)
        self.row += 1

    def table(
        self,
        columns: Sequence[Column[Row]],
        rows: Sequence[Row],
        *,
        shaded: Callable[[Row], bool] = lambda row: False,
    ) -> int:
        """Write a header and its rows, and return the number of columns."""
        shown = [column for column in columns if not column.optional or any(map(column.value, rows))]
        for number, column in enumerate(shown, 1):
            self.widen(number, _fitting_width(column, rows))
            self.put(number, column.header, column.format, font=HEADER, fill=INK)
        self.end_row(max(_lines(column.header, self._width(n)) for n, column in enumerate(shown, 1)))
        for row in rows:
            values = [column.value(row) for column in shown]
            for number, (column, value) in enumerate(zip(shown, values, strict=True), 1):
                fill = (column.fill and column.fill(row)) or (PALE if shaded(row) else None)
                cell = self.put(number, value, column.format, fill=fill)
                cell.border = RULE
            self.end_row(max(_lines(value, self._width(n)) for n, value in enumerate(values, 1)))
        self.worksheet.page_setup.fitToWidth = math.ceil(sum(self._widths.values()) / WIDEST_PAGE)
        return len(shown)

    def fill_with_table(
        self, columns: Sequence[Column[Row]], rows: Sequence[Row], frozen_columns: int
    ) -> None:
        """A table that fills the sheet, to be sorted and filtered."""
        self.keep_header_in_view(frozen_columns)
        last_column = get_column_letter(self.table(columns, rows))
        # A line to spare keeps the filter buttons off the headers.
        header = self.worksheet.row_dimensions[1]
        header.height = (header.height or 0) + LINE_POINTS
        self.worksheet.auto_filter.ref = f"A1:{last_column}{self.row - 1}"

    def keep_header_in_view(self, frozen_columns: int) -> None:
        """Freeze the row that is written next and the first columns, and repeat them on every page."""
        self.worksheet.freeze_panes = f"{get_column_letter(frozen_columns + 1)}{self.row + 1}"
        self.worksheet.print_title_rows = f"{self.row}:{self.row}"
        self.worksheet.print_title_cols = f"A:{get_column_letter(frozen_columns)}"

    def _width(self, column: int) -> float:
        return self._widths.get(column, 9)

    def _set_up_printing(self, date: dt.date | None) -> None:
        sheet = self.worksheet
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
        sheet.page_margins.left = sheet.page_margins.right = 0.4
        sheet.page_margins.top, sheet.page_margins.bottom, sheet.page_margins.footer = 0.5, 0.7, 0.35
        assert sheet.oddFooter is not None
        sheet.oddFooter.left.text = "&A" + (f", {text.date(date)}" if date else "")
        sheet.oddFooter.center.text = self.caveat or None
        sheet.oddFooter.right.text = tr("Page {page} of {pages}", page="&P", pages="&N")


def _fitting_width(column: Column[Row], rows: Sequence[Row]) -> float:
    values = max((_length(column.value(row)) for row in rows), default=0)
    header = max(*map(len, column.header.split()), math.ceil(len(column.header) / 2))
    return min(max(values, header, 4), column.widest) * 1.05 + (4 if column.format == TEXT else 2.5)


def _length(value: Value) -> int:
    if isinstance(value, int | float):
        return len(f"{value:,.2f}" if isinstance(value, float) else f"{value:,}")
    if isinstance(value, Text):
        return max(map(len, say(value).split("\n")))
    return 11 if isinstance(value, dt.date) else 5


def _lines(value: Value, width: float) -> int:
    if not isinstance(value, Text):
        return 1
    return sum(len(textwrap.wrap(part, max(1, int(width - 2)))) or 1 for part in say(value).split("\n"))
