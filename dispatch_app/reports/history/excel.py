"""The history as an Excel workbook: months with charts, and the days behind them."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from openpyxl.chart import BarChart, Reference

from dispatch_app.files import replacing
from dispatch_app.reports.colours import OWN_FLEET
from dispatch_app.reports.excel.formats import DAY, MONEY, MONTH, SHARE, TEXT, WHOLE, local_format
from dispatch_app.reports.excel.sheet import BOLD, TITLE, Column, Sheet, Value, new_book, priced, sheet_names
from dispatch_app.reports.history.figures import Figures, Period, by_currency, by_month
from dispatch_app.reports.history.measures import Measure
from dispatch_app.wording import say, text, tr

_CHARTED = (Measure.COST, Measure.SAVING, Measure.KM, Measure.LOAD_USED, Measure.CARRIER_SHARE)
_CHART_ROWS = 16


def write_history(days: Sequence[Period], path: Path, caveat: str = "") -> None:
    """A sheet of months for each currency. Raises WriteError, and then leaves an earlier file as it was."""
    book, groups = new_book(), by_currency(days)
    *names, last = sheet_names([*(f"{tr('Months')} {currency}" for currency in groups), tr("Days")])
    for name, (currency, own) in zip(names, groups.items(), strict=True):
        _write_months(Sheet(book.create_sheet(name), None), currency, by_month(own), caveat)
    sheet = Sheet(book.create_sheet(last), None)
    sheet.widen(1, 12)
    columns = _columns(tr("Date"), DAY, days)
    sheet.fill_with_table(list(columns.values()), sorted(days, key=lambda day: day.date), 1)
    with replacing(path) as scratch:
        book.save(scratch)


def _columns(period: str, date_format: str, rows: Sequence[Period]) -> dict[Measure | str, Column[Period]]:
    def of(header: str, value: Callable[[Figures], Value], format: str) -> Column[Period]:
        return Column(header, lambda row: value(row.figures), format, widest=90)

    def measured(*measures: Measure) -> dict[Measure | str, Column[Period]]:
        return {m: of(m.header, m.of, MONEY if m.is_money else _whole_or_share(m)) for m in measures}

    def foreign_cash(code: str) -> Column[Period]:
        header = priced(tr("Cash collected"), code)
        return of(header, lambda f: None if code == f.currency else f.cash_collected.get(code), MONEY)

    foreign = {code for _, figures in rows for code in figures.cash_collected if code != figures.currency}
    return {
        "period": Column(period, lambda row: row.date, date_format),
        **measured(Measure.DAYS, Measure.ORDERS),
        "currency": of(tr("Currency"), lambda f: f.currency, TEXT),
        **measured(Measure.COST),
        "carriers": of(tr("Paid to carriers"), lambda f: float(f.carrier_cost), MONEY),
        **measured(Measure.KM, Measure.LOAD_USED, Measure.CARRIER_SHARE),
        "all": of(
            tr("All by carrier"), lambda f: float(f.all_by_carrier) if f.compared_days else None, MONEY
        ),
        **measured(Measure.SAVING),
        "failed": of(tr("Not delivered"), lambda f: f.failed_orders or None, WHOLE),
        "cash": of(tr("Cash collected"), lambda f: f.cash_collected.get(f.currency) or None, MONEY),
        **{f"cash {code}": foreign_cash(code) for code in sorted(foreign)},
        "notes": of(tr("Notes"), lambda f: "\n".join(map(say, f.caveats)), TEXT),
    }


def _whole_or_share(measure: Measure) -> str:
    return SHARE if measure.is_share else WHOLE


def _write_months(sheet: Sheet, currency: str, months: list[Period], caveat: str) -> None:
    sheet.line(text.dotted(tr("By month"), text.currency_sign(currency)), TITLE)
    sheet.line(
        tr("Saving is what the day’s own tariff asks for every delivered order, less the cost of the plan.")
    )
    sheet.line(
        tr(
            "Load used is the mean share of its tightest capacity that a circuit fills. "
            "Carrier share counts orders."
        )
    )
    if caveat:
        sheet.line(caveat, BOLD)
    sheet.row += 1
    top, columns = sheet.row, _columns(tr("Month"), MONTH, months)
    sheet.widen(1, 16)
    sheet.table(list(columns.values()), months)
    last = sheet.row - 1
    charted = (each for each in _CHARTED if any(each.of(month.figures) is not None for month in months))
    for number, measure in enumerate(charted):
        chart = BarChart()
        chart.title, chart.legend, chart.width = measure.chart_title(), None, 17
        values = Reference(
            sheet.worksheet, min_col=list(columns).index(measure) + 1, min_row=top, max_row=last
        )
        chart.add_data(values, titles_from_data=True)
        chart.set_categories(Reference(sheet.worksheet, 1, top + 1, 1, last))
        _dress(chart, _whole_or_share(measure))
        sheet.worksheet.add_chart(chart, f"{'AJ'[number % 2]}{last + 2 + number // 2 * _CHART_ROWS}")


def _dress(chart: Any, format: str) -> None:
    chart.title.overlay = False
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.x_axis.number_format, chart.y_axis.number_format = local_format(MONTH), local_format(format)
    chart.x_axis.tickLblPos = "low"
    chart.series[0].graphicalProperties.solidFill = OWN_FLEET.lstrip("#")
    chart.series[0].invertIfNegative = False
