"""Writes a day, or a blank workbook, that a planner can go on editing."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from dispatch_app import files
from dispatch_app.model import MATRIX_SHEETS, Day, Matrix
from dispatch_app.wording import mark, text, tr
from dispatch_app.workbook import limits
from dispatch_app.workbook.fields import (
    NONE,
    NUMERIC,
    PRICE,
    RATE,
    RATE_TITLE,
    REQUIRED,
    SETTINGS,
    TABLES,
    ZONE_KM,
    Field,
    Kind,
    Merging,
    is_our_word,
    title,
)
from dispatch_app.workbook.reading import grid_rows
from dispatch_app.workbook.tariffs import zone_cell
from dispatch_app.workbook.values import dates, opening_hours, weekdays
from dispatch_app.workbook.writing import rows

_OPEN_CHOICES = ("Delivery", "Status")
"""A carrier's name is a good Delivery too, and a firm has statuses of its own."""
_BLANK_ZONES_KM = (50, 100, 200, 300)
_TIME, _LONG_TIME, _DATE, _TEXT = "h:mm", "[h]:mm", "yyyy-mm-dd", "@"
_FORMATS = {Kind.TIME: _LONG_TIME, Kind.DATE: _DATE, Kind.ID: _TEXT, Kind.TEXT: _TEXT, Kind.WORDS: _TEXT}
_AS_TEXT: dict[Kind, Callable[[Any], str]] = {
    Kind.WORDS: ", ".join,
    Kind.WEEKDAYS: weekdays.written,
    Kind.DATES: dates.written,
    Kind.OPENING_HOURS: opening_hours.written,
}
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f]|_(?=x00[0-9A-Fa-f]{2}_)")


def write_day(day: Day, path: str | PathLike[str], about: Sequence[tuple[str, str]] = ()) -> None:
    """Saves the day as .xlsx in the present language, to read back equal. It raises files.WriteError.

    `about` holds the headings and paragraphs of a last sheet, which reading passes over.
    """
    with files.replacing(Path(path)) as scratch, scratch.open("wb") as file:
        book = Workbook(write_only=True)
        for kind, records in rows.table_rows(day).items():
            if records or kind in ("Orders", "Vehicles"):
                _add_table(book, kind, records, rows.zones(day), _used(kind, records))
        # Left out, so that they are estimated again and not taken for measured.
        estimated = {f"{roads.capitalize()} min" for roads in day.estimated_minutes}
        for name in (name for name in MATRIX_SHEETS if name in day.matrices.keys() - estimated):
            _add_matrix(book, name, day.matrices[name])
        if about:
            _add_prose(book, "About", about)
        book.save(file)


def write_blank_workbook(path: str | PathLike[str]) -> None:
    """Saves a workbook with every sheet, notes on the headers and help. It raises files.WriteError."""
    with files.replacing(Path(path)) as scratch, scratch.open("wb") as file:
        book = Workbook(write_only=True)
        _add_prose(book, "Help", _help())
        for kind in TABLES:
            records = [{"Setting": name} for name in SETTINGS if kind == "Settings"]
            _add_table(book, kind, records, _BLANK_ZONES_KM, [f for f in TABLES[kind].values() if f.written])
        for name in MATRIX_SHEETS:
            _add_matrix(book, name, None)
        book.save(file)


def _help() -> list[tuple[str, str]]:
    paragraphs = {
        ("Orders",): tr(
            "One row for each order, or for each of its items. Customer is enough; add the weight, a window "
            "and whatever else you have."
        ),
        ("Vehicles",): tr(
            "One row for each vehicle that can go out, with what it carries and what it costs."
        ),
        ("Products",): tr(
            "Optional. The weight and the other amounts of one unit, for orders that list items only."
        ),
        ("Places",): tr("Optional. Drivers' homes and branches, at which vehicles start or end their day."),
        ("Settings",): tr("The date, the depot and the currency. All may stay empty."),
        MATRIX_SHEETS: tr(
            "Km and minutes from each row's place to each column's. Put the depot first and then the "
            "customers, in row 1 and again in column A. The two Shortest or the two Fastest sheets are "
            "enough. Leave them empty to have a route planner work them out from the addresses."
        ),
        ("Tariff",): tr(
            "Optional. A carrier's prices: a row for each weight band, and a column for each zone, headed by "
            "its upper limit in km. Change the zones to your carrier's. An empty cell takes the price of the "
            "next wider zone or heavier band."
        ),
        ("Carriers",): tr("Optional. Prices per 100 kg, a minimum charge, fuel, toll and volumetric weight."),
        ("Rates",): tr(
            "Optional. The long form of a price list, with a row for each price: by pallets or loading "
            "metres, with rates, minimums, services or dates."
        ),
        ("Surcharges",): tr("Optional. What a carrier adds, always or for cash, ADR, a zone or a need."),
        ("Zones",): tr("Optional. Zones by postcode. Head a Tariff column with each zone's name."),
        ("Traffic",): tr(
            "Optional. Slower hours, such as 60% of the usual speed from 7:00 and 100% again from 9:00."
        ),
    }
    opening = tr("Point at a header to see what belongs below it. Dark headers are required.")
    return [
        (tr("How to fill in this workbook"), opening),
        *((", ".join(map(title, sheets)), paragraph) for sheets, paragraph in paragraphs.items()),
    ]


def _used(kind: str, records: list[rows.Row]) -> list[Field]:
    """Returns the columns to write. Those of a group are there only if the rows use one of them."""
    filled = {name for record in records for name, value in record.items() if value not in (None, "")}
    groups = {"", *(field.group for name, field in TABLES[kind].items() if name in filled)}
    return [
        field
        for name, field in TABLES[kind].items()
        if name in filled or (field.written and field.group in groups)
    ]


def _title(field: Field, records: list[rows.Row]) -> str:
    """Says in the header that amounts are the lines', where they could be taken for the order's."""
    if field.lines is Merging.SUM:
        amounts = [(row["Order"], row[field.name]) for row in records if row.get(field.name)]
        goods = [
            (row.get("Item"), row[field.name]) for row in records if row.get(field.name) and row.get("Item")
        ]
        is_alone = field.name != "Weight kg" and len({row["Order"] for row in records}) < len(records)
        if len(set(amounts)) < len(amounts) or len(set(goods)) < len(goods) or (amounts and is_alone):
            return f"{title(field.name)}, per line"
    return title(field.name)


def as_cell(value: Any, field: Field) -> Any:
    """Returns a field's value as a number, a date or a text that reads back as that value."""
    if value == math.inf or is_our_word(value, field):
        return title(NONE if value == math.inf else str(value))
    return _AS_TEXT[field.kind](value) if value and field.kind in _AS_TEXT else value


def _cell(sheet: Any, value: Any, kind: Kind = Kind.TEXT) -> Any:
    if kind is Kind.TIME and isinstance(value, int | float):
        cell = WriteOnlyCell(sheet, value / 1440)
        cell.number_format = (_TIME if value < 1440 else _LONG_TIME) + (":ss" if value % 1 else "")
        return cell
    if isinstance(value, str) and value:
        cell = WriteOnlyCell(sheet, _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", str(value)))
        cell.data_type = "s"  # Or openpyxl would make a formula of "=1+1".
    else:
        cell = WriteOnlyCell(sheet, None if value == "" else value)
    cell.number_format = _FORMATS.get(kind, "General")
    return cell


def _heading(sheet: Any, words: str | float, note: str = "", required: bool = False) -> Any:
    cell = _cell(sheet, words, Kind.TEXT if isinstance(words, str) else Kind.NUMBER)
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF" if required else "1F3A5F")
    cell.fill = PatternFill("solid", fgColor="1F3A5F" if required else "DCE6F2")
    if note:
        cell.comment = Comment(note, "Dispatch", height=90, width=280)
    return cell


def _add_table(
    book: Workbook,
    kind: str,
    records: list[rows.Row],
    zones: Sequence[float | str],
    used: Sequence[Field],
) -> None:
    sheet: Any = book.create_sheet(title(kind))
    columns: dict[Any, Field] = {field.name: field for field in used}
    if kind == "Tariff":
        for zone in zones:
            note = mark("Prices for this zone of the Zones sheet.") if isinstance(zone, str) else ZONE_KM.note
            columns[zone,] = replace(PRICE, name=str(zone), note=note)
    sheet.freeze_panes = "C2" if kind == "Orders" else "A2"
    sheet.page_setup.orientation = "landscape"
    header = []
    for number, (key, column) in enumerate(columns.items(), 1):
        letter = get_column_letter(number)
        words = zone_cell(key[0], zones) if isinstance(key, tuple) else _title(column, records)
        sheet.column_dimensions[letter].width = max(column.width, len(str(words)) + 3)
        sheet.column_dimensions[letter].number_format = _FORMATS.get(column.kind, "General")
        _validate(sheet, f"{letter}2:{letter}{limits.ORDERS + 1}", column)
        header.append(_heading(sheet, words, tr(column.note), key in REQUIRED[kind]))
        if column.kind in (*NUMERIC, Kind.TIME):
            header[-1].alignment = Alignment(horizontal="right")
        if (kind, key) == ("Orders", "Vehicle"):
            fleet = DataValidation(
                type="list", formula1=f"'{title('Vehicles')}'!$A$2:$A${limits.VEHICLES + 1}", allow_blank=True
            )
            fleet.add(f"{letter}2:{letter}{limits.ORDERS + 1}")
            sheet.data_validations.append(fleet)
    sheet.append(header)
    for number, record in enumerate(records, 2):
        if kind == "Settings":
            sheet.append(_setting_row(sheet, number, record))
        else:
            sheet.append(
                [
                    _cell(sheet, as_cell(record.get(key), column), column.kind)
                    for key, column in columns.items()
                ]
            )


def _setting_row(sheet: Any, number: int, record: rows.Row) -> list[Any]:
    setting = SETTINGS.get(record["Setting"], RATE)
    called = record["Setting"].replace(setting.name, title(RATE_TITLE if setting is RATE else setting.name))
    _validate(sheet, f"B{number}", setting)
    name, value = _cell(sheet, called), _cell(sheet, as_cell(record.get("Value"), setting), setting.kind)
    name.comment = Comment(tr(setting.note), "Dispatch", height=90, width=280)
    value.alignment = Alignment(horizontal="left")
    return [name, value]


def _validate(sheet: Any, cells: str, column: Field) -> None:
    """Has the spreadsheet offer the choices, and query a wrong value as it is typed."""
    if choices := [title(str(choice)) for choice in column.offered]:
        rule = DataValidation(type="list", formula1=f'"{",".join(choices)}"')
        rule.error = tr("Choose {choices}.", choices=text.listing(choices, "or"))
    elif column.kind in (Kind.NUMBER, Kind.WHOLE):
        rule = DataValidation(type="decimal", formula1=f"{column.least:.0f}", formula2=f"{column.most:.0f}")
        rule.error = f"{tr('This should be a number.')} {tr(column.note)}"
    elif column.kind is Kind.TIME:
        rule = DataValidation(type="decimal", formula1="0", formula2="2")
        rule.error = tr("Write a time such as 8:30.")
    else:
        return
    rule.allow_blank, rule.showErrorMessage, rule.errorStyle = (
        True,
        column.name not in _OPEN_CHOICES,
        "warning",
    )
    rule.add(cells)
    sheet.data_validations.append(rule)


def _add_matrix(book: Workbook, name: str, matrix: Matrix | None) -> None:
    sheet: Any = book.create_sheet(title(name))
    sheet.freeze_panes = "B2"
    sheet.column_dimensions["A"].width = 14
    labels = matrix.labels if matrix else ()
    note = tr(
        "The depot and the customers go along this row and down this column. An empty cell means no road."
    )
    corner = _heading(sheet, tr("From \\ To"), note)
    sheet.append([corner, *(_heading(sheet, label) for label in labels)])
    for label, legs in grid_rows(matrix) if matrix else ():
        sheet.append([_heading(sheet, label), *legs])


def _add_prose(book: Workbook, name: str, paragraphs: Sequence[tuple[str, str]]) -> None:
    sheet: Any = book.create_sheet(title(name))
    sheet.sheet_view.showGridLines = False
    sheet.column_dimensions["A"].width = 30
    sheet.column_dimensions["B"].width = 100
    for number, (heading, paragraph) in enumerate(paragraphs, 1):
        lines = max(math.ceil(len(heading) / 28), math.ceil(len(paragraph) / 100))
        sheet.row_dimensions[number].height = 15 * lines + 10
        cells = [_heading(sheet, heading), _cell(sheet, paragraph, Kind.VARIES)]
        for cell in cells:
            cell.alignment = Alignment(wrap_text=True, vertical="center", indent=1)
        sheet.append(cells)
