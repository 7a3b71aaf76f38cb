"""The plan as an Excel workbook."""

from pathlib import Path

from openpyxl import Workbook

from dispatch_app.files import replacing
from dispatch_app.model import Chart, Day, Plan
from dispatch_app.reports.details import estimate_note
from dispatch_app.reports.excel.chart import write_chart
from dispatch_app.reports.excel.decisions import write_carrier_list, write_decisions
from dispatch_app.reports.excel.sheet import Sheet, sheet_names
from dispatch_app.reports.excel.stops import write_stops, write_vehicle
from dispatch_app.reports.excel.summary import write_summary

__all__ = ["write_excel"]

FIXED_SHEETS = ("Summary", "Stops", "Carrier", "Decisions", "Chart")


def write_excel(day: Day, plan: Plan, path: Path, chart: Chart | None) -> None:
    """Raises WriteError, and then leaves an earlier file as it was."""
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "Dispatch"
    sheets: list[Sheet] = []

    def sheet(name: str) -> Sheet:
        sheets.append(Sheet(book.create_sheet(name), day.settings.date, estimate_note(day, plan)))
        return sheets[-1]

    vehicles = list(dict.fromkeys(circuit.vehicle.name for circuit in plan.circuits))
    write_summary(sheet("Summary"), day, plan)
    write_stops(sheet("Stops"), day, plan)
    for vehicle, name in zip(vehicles, sheet_names(vehicles, FIXED_SHEETS), strict=True):
        write_vehicle(sheet(name), day, plan, vehicle)
    write_carrier_list(sheet("Carrier"), day, plan)
    write_decisions(sheet("Decisions"), day, plan)
    if chart:
        write_chart(sheet("Chart"), day, plan, chart)
    for each in sheets[1:]:
        each.close_with_caveat()
    with replacing(path) as scratch:
        book.save(scratch)
