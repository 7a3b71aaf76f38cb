"""The same days under several cases, side by side: as words, and as an Excel workbook."""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl.chart import BarChart, Reference

from dispatch_app.files import replacing
from dispatch_app.reports.colours import CARRIER, OWN_FLEET
from dispatch_app.reports.excel.formats import DAY, MONEY, SHARE, WHOLE, local_format
from dispatch_app.reports.excel.sheet import TITLE, Column, Sheet, new_book, priced, sheet_names
from dispatch_app.reports.history.figures import Figures, Period, total
from dispatch_app.reports.history.measures import NONE, Measure
from dispatch_app.wording import Fact, say, text, tr


@dataclass(frozen=True)
class Case:
    title: Fact
    days: tuple[Period, ...]

    @cached_property
    def figures(self) -> Figures:
        return total(self.days)


@dataclass(frozen=True)
class Comparison:
    cases: tuple[Case, ...]
    """The unchanged one first. None if it was stopped before a day was done."""
    omissions: tuple[Fact, ...] = ()
    """Facts on the days that have no part in it."""

    @property
    def period(self) -> Fact:
        days = self.cases[0].days
        return Fact("what_if.period", count=len(days), first=days[0].date, last=days[-1].date)

    @property
    def notes(self) -> Iterator[Fact]:
        yield from self.omissions
        unchanged = self.cases[0].figures
        if len({case.figures.unplanned_orders for case in self.cases}) > 1:
            yield Fact("what_if.unserved")
        if any(case.figures.unpriced_shipments for case in self.cases):
            yield Fact("what_if.unpriced")
        if unchanged.unpriced_days:
            yield Fact("what_if.no_rate", count=unchanged.unpriced_days)
        if unchanged.estimated_days:
            yield Fact("history.estimated_days", count=unchanged.estimated_days)
        yield Fact("what_if.idle_days")

    def words(self) -> list[list[str]]:
        """A row for each case, under `headers`."""
        return [
            [
                say(case.title),
                Measure.COST.words(case.figures),
                self._difference(case.figures),
                Measure.KM.words(case.figures),
                Measure.CARRIER_SHARE.words(case.figures),
                text.number(case.figures.unplanned_orders),
            ]
            for case in self.cases
        ]

    def _difference(self, figures: Figures) -> str:
        unchanged = self.cases[0].figures
        if figures is unchanged or Measure.COST.of(figures) is None:
            return NONE
        more = round(figures.cost) - round(unchanged.cost)
        return f"{'+' * (more > 0)}{text.money(more, figures.currency)}"


def headers() -> list[str]:
    measures = (Measure.KM.header, Measure.CARRIER_SHARE.header)
    return [tr("Case"), Measure.COST.header, tr("Difference"), *measures, tr("Unserved orders")]


def own_cost(figures: Figures) -> float:
    return max(float(figures.cost - figures.carrier_cost), 0.0)


def write_comparison(comparison: Comparison, path: Path) -> None:
    """Raises WriteError, and then leaves an earlier file as it was."""
    book, cases = new_book(), comparison.cases
    summary, by_day = (
        Sheet(book.create_sheet(name), None) for name in sheet_names([tr("What if"), tr("Days")])
    )
    summary.line(tr("What if"), TITLE)
    for words in (comparison.period, *comparison.notes):
        summary.line(words)
    summary.row += 1
    top = summary.row
    columns = _columns(cases[0].figures.currency)
    summary.table(columns, [_Row(case.title, case.figures, cases[0].figures) for case in cases])
    summary.worksheet.add_chart(_chart(summary, top, len(columns)), f"A{summary.row + 1}")
    rows = [
        _Row(case.title, case.days[number].figures, day.figures, day.date)
        for number, day in enumerate(cases[0].days)
        for case in cases
    ]
    by_day.fill_with_table([Column(tr("Date"), lambda row: row.date, DAY), *columns], rows, 2)
    with replacing(path) as scratch:
        book.save(scratch)


class _Row(NamedTuple):
    title: Fact
    figures: Figures
    unchanged: Figures
    date: dt.date | None = None


def _columns(currency: str) -> list[Column[_Row]]:
    """The last two are the chart's."""

    def money(header: str, amount: Callable[[_Row], float]) -> Column[_Row]:
        return Column(
            priced(header, currency),
            lambda row: None if Measure.COST.of(row.figures) is None else float(amount(row)),
            MONEY,
        )

    case, cost, difference, km, share, unserved = headers()
    return [
        Column(case, lambda row: row.title, widest=60),
        money(cost, lambda row: row.figures.cost),
        money(difference, lambda row: row.figures.cost - row.unchanged.cost),
        Column(km, lambda row: float(row.figures.km), WHOLE),
        Column(share, lambda row: row.figures.carrier_share, SHARE),
        Column(unserved, lambda row: row.figures.unplanned_orders, WHOLE),
        money(tr("Own vehicles"), lambda row: own_cost(row.figures)),
        money(tr("Paid to carriers"), lambda row: row.figures.carrier_cost),
    ]


def _chart(sheet: Sheet, top: int, last_column: int) -> BarChart:
    """Of the table that has just been written."""
    chart: Any = BarChart(barDir="bar", grouping="stacked", overlap=100)
    last = sheet.row - 1
    chart.add_data(Reference(sheet.worksheet, last_column - 1, top, last_column, last), titles_from_data=True)
    chart.set_categories(Reference(sheet.worksheet, 1, top + 1, 1, last))
    chart.width, chart.height, chart.legend.position = 24, 5 + last - top, "b"
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.x_axis.scaling.orientation, chart.y_axis.scaling.min = "maxMin", 0
    chart.y_axis.number_format = local_format(WHOLE)
    for series, colour in zip(chart.series, (OWN_FLEET, CARRIER), strict=True):
        series.graphicalProperties.solidFill = colour.lstrip("#")
    return chart
