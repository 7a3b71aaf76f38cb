"""The history as an Excel workbook: months with charts, and the days behind them."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.chart import BarChart, Reference

from dispatch_app.files import replacing
from dispatch_app.reports import history
from dispatch_app.reports.colours import circuit_colour
from dispatch_app.reports.excel.sheet import (
    MONEY,
    SHARE,
    TEXT,
    TITLE,
    WHOLE,
    Column,
    Sheet,
    Value,
    sheet_names,
)
from dispatch_app.reports.history import Figures, Period

_CHARTED = {"Cost": WHOLE, "Saving": WHOLE, "Km": WHOLE, "Load used": SHARE, "Carrier share": SHARE}
_CHART_ROWS = 16
_METHOD = (
    "Saving is what the day’s own tariff asks for every delivered order, less the cost of the plan.",
    "Load used is the mean share of its tightest capacity that a circuit fills. Carrier share counts orders.",
)


def write_history(days: Sequence[Period], path: Path) -> None:
    """A sheet of months for each currency. Raises WriteError, and then leaves an earlier file as it was."""
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "Dispatch"
    groups = history.by_currency(days)
    names = sheet_names((f"Months {currency}" for currency in groups), ["Days"])
    for name, (currency, own) in zip(names, groups.items(), strict=True):
        _write_months(Sheet(book.create_sheet(name), None), currency, history.by_month(own))
    sheet = Sheet(book.create_sheet("Days"), None)
    sheet.widen(1, 12)
    sheet.fill_with_table(_columns("Date", "yyyy-mm-dd"), sorted(days, key=lambda day: day.date), 1)
    with replacing(path) as scratch:
        book.save(scratch)


def _columns(period: str, date_format: str) -> list[Column[Period]]:
    def of(header: str, value: Callable[[Figures], Value], format: str) -> Column[Period]:
        return Column(header, lambda row: value(row.figures), format, widest=90)

    return [
        Column(period, lambda row: row.date, date_format),
        of("Days", lambda f: f.days, WHOLE),
        of("Orders", lambda f: f.delivered_orders, WHOLE),
        of("Currency", lambda f: f.currency, TEXT),
        of("Cost", lambda f: float(f.cost), MONEY),
        of("Paid to carriers", lambda f: float(f.carrier_cost), MONEY),
        of("Km", lambda f: float(f.km), WHOLE),
        of("Load used", lambda f: f.load_used, SHARE),
        of("Carrier share", lambda f: f.carrier_share, SHARE),
        of("All by carrier", lambda f: float(f.all_by_carrier) if f.compared_days else None, MONEY),
        of("Saving", lambda f: f.saving, MONEY),
        of("Notes", lambda f: "\n".join(f.caveats), TEXT),
    ]


def _write_months(sheet: Sheet, currency: str, months: list[Period]) -> None:
    sheet.line(f"By month, in {currency}" if currency else "By month", TITLE)
    for words in _METHOD:
        sheet.line(words)
    sheet.row += 1
    top, columns = sheet.row, _columns("Month", "mmm yyyy")
    sheet.widen(1, 12)
    sheet.table(columns, months)
    headers, last = [column.header for column in columns], sheet.row - 1
    for number, (header, format) in enumerate(_CHARTED.items()):
        chart = BarChart()
        chart.title, chart.legend, chart.width = header, None, 17
        values = Reference(sheet.worksheet, min_col=headers.index(header) + 1, min_row=top, max_row=last)
        chart.add_data(values, titles_from_data=True)
        chart.set_categories(Reference(sheet.worksheet, 1, top + 1, 1, last))
        _dress(chart, format)
        sheet.worksheet.add_chart(chart, f"{'AJ'[number % 2]}{last + 2 + number // 2 * _CHART_ROWS}")


def _dress(chart: Any, format: str) -> None:
    chart.title.overlay = False
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.x_axis.number_format, chart.y_axis.number_format = "mmm yy", format
    chart.x_axis.tickLblPos = "low"
    chart.series[0].graphicalProperties.solidFill = circuit_colour(0).lstrip("#")
    chart.series[0].invertIfNegative = False
