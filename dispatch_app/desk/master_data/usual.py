"""What a first plan needs and few order files state: a cost per km, time at a stop, the driver's break."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from dispatch_app.desk.master_data import edits
from dispatch_app.desk.master_data.tables import Cell, Cells, Tables, header_of, is_blank, setting_row
from dispatch_app.wording import Text, text
from dispatch_app.wording.folding import folded
from dispatch_app.workbook import fields, values
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.values import BadValue

RATE, SERVICE, BREAK_AFTER, BREAK = "Cost per km", "Usual service min", "Break after min", "Break min"
CURRENCY = "Currency"
OFFERED = {SERVICE: 10.0, BREAK_AFTER: 270.0, BREAK: 45.0}
"""The break is that of Regulation (EC) 561/2006. No rate is offered unasked: it would pass for the firm's."""


EU_HOURS = {
    BREAK_AFTER: 270.0,
    BREAK: 45.0,
    "Max driving min": 540.0,
    "Break after work min": 360.0,
    "Max working min": 780.0,
}
"""Regulation (EC) 561/2006, whose 11 hours of daily rest leave 13; Directive 2002/15/EC for the 6 of work."""


class RoughRates(NamedTuple):
    """Fuel and wear for one km, as a start for a firm that has never worked it out."""

    currency: str
    van: float
    lorry: float


_ROUGH_RATES = {("czk", "kc"): RoughRates("CZK", 8, 16), ("eur", "€"): RoughRates("EUR", 0.35, 0.7)}


def rough_rates(tables: Tables) -> list[RoughRates]:
    """In the firm's currency, or in each if it has named none."""
    currency = folded(shown(tables["Settings"][setting_row(CURRENCY)][1]))
    return [rates for spellings, rates in _ROUGH_RATES.items() if not currency or currency in spellings]


def lacking(tables: Tables, *names: str) -> dict[int, str]:
    """The vehicles that have none of these cells filled, by row."""
    places = [header_of("Vehicles").index(name) for name in names]
    return {
        number: shown(row[0])
        for number, row in enumerate(tables["Vehicles"])
        if number and not is_blank(row) and is_blank(row[place] for place in places)
    }


def service(tables: Tables) -> Cell:
    return tables["Settings"][setting_row(SERVICE)][1]


def fault(name: str, typed: str) -> Text:
    """Why this cannot be the answer; empty if it can."""
    column = fields.SETTINGS.get(name) or fields.VEHICLES[name]
    try:
        values.read(typed, column, values.Context(decimal_mark=text.decimal_mark()))
    except BadValue as bad:
        return bad.about(name, typed)
    return ""


def with_eu_hours(cells: Cells, rows: Iterable[int]) -> Cells:
    """These rows of Vehicles with the EU's usual hours, but for a figure of their own that is stricter."""
    typed: dict[tuple[int, int], Cell] = {}
    for row, (name, usual) in product(rows, EU_HOURS.items()):
        place, own = cells[0].index(name), None
        with suppress(BadValue):
            own = values.read(cells[row][place] or None, fields.VEHICLES[name], values.Context())
        if not is_blank(cells[row]) and (own is None or (own < usual if name == BREAK else own > usual)):
            typed[row, place] = usual
    return edits.with_cells(cells, typed)


def answered(tables: Tables, answers: Mapping[str, str]) -> dict[str, Cells]:
    """The tables with the answers in them. A vehicle keeps the rate or the break that it has."""
    typed: dict[tuple[int, int], Cell] = {}
    for names in ((RATE,), (BREAK_AFTER, BREAK)):
        for row in lacking(tables, *names):
            typed |= {(row, header_of("Vehicles").index(name)): answers.get(name, "") for name in names}
    settings: dict[tuple[int, int], Cell] = {(setting_row(SERVICE), 1): answers[SERVICE]}
    if CURRENCY in answers and not shown(tables["Settings"][setting_row(CURRENCY)][1]):
        settings[setting_row(CURRENCY), 1] = answers[CURRENCY]
    return {
        "Vehicles": edits.with_cells(tables["Vehicles"], typed),
        "Settings": edits.with_cells(tables["Settings"], settings),
    }
