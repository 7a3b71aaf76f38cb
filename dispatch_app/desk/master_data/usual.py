"""What a first plan needs and few order files state: costs, time at a stop, second trips, hours."""

from collections.abc import Mapping
from typing import NamedTuple

from dispatch_app.desk.master_data import edits
from dispatch_app.desk.master_data.tables import (
    Cell,
    Cells,
    Tables,
    header_of,
    is_blank,
    setting_row,
    written,
)
from dispatch_app.model import Settings
from dispatch_app.model.defaults import RELOAD_MIN
from dispatch_app.wording import Text, text
from dispatch_app.wording.folding import folded
from dispatch_app.workbook import fields, values
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.values import BadValue

RATE, WAGE, TRIPS, RELOAD = "Cost per km", "Cost per hour", "Max trips", "Reload min"
SERVICE, HOURS, CURRENCY = "Usual service min", "Drivers' hours", "Currency"
OFFERED = {SERVICE: Settings.usual_service_min, RELOAD: RELOAD_MIN}
"""These are the defaults. No rate is offered unasked: it would pass for the firm's."""


class RoughRates(NamedTuple):
    """Fuel and wear for one km, as a start for a firm that has never worked it out."""

    currency: str
    van: float
    lorry: float


_ROUGH_RATES = {("czk", "kc"): RoughRates("CZK", 8, 16), ("eur", "€"): RoughRates("EUR", 0.35, 0.7)}


def rough_rates(tables: Tables) -> list[RoughRates]:
    """In the firm's currency, or in each if it has named none."""
    currency = folded(shown(setting(tables, CURRENCY)))
    return [rates for spellings, rates in _ROUGH_RATES.items() if not currency or currency in spellings]


def lacking(tables: Tables, name: str, given: str = "") -> dict[int, str]:
    """Returns by row the vehicles whose cell is empty, or holds the answer that was given before."""
    place = header_of("Vehicles").index(name)
    return {
        number: shown(row[0])
        for number, row in enumerate(tables["Vehicles"])
        if number and not is_blank(row) and shown(row[place]) in ("", given)
    }


def setting(tables: Tables, name: str) -> Cell:
    return tables["Settings"][setting_row(name)][1]


def keeps_hours(tables: Tables) -> bool:
    return not values.names.known_as(shown(setting(tables, HOURS)), [fields.NONE], values.words.CHOICES)


def fault(name: str, typed: str) -> Text:
    """Why this cannot be the answer; empty if it can."""
    column = fields.SETTINGS.get(name) or fields.VEHICLES[name]
    try:
        values.read(typed, column, values.Context(decimal_mark=text.decimal_mark()))
    except BadValue as bad:
        return bad.about(name, typed)
    return ""


def answered(tables: Tables, answers: Mapping[str, str], before: Mapping[str, str]) -> dict[str, Cells]:
    """Returns the tables with these answers in place of those `before`. A vehicle keeps what it states.

    An answer that is the default leaves its cell empty.
    """
    cells, replaced = (
        {name: "" if typed == written(OFFERED.get(name, "")) else typed for name, typed in each.items()}
        for each in (answers, before)
    )
    typed: dict[tuple[int, int], Cell] = {
        (row, header_of("Vehicles").index(name)): cells.get(name, "")
        for name in (RATE, WAGE, TRIPS, RELOAD)
        for row in lacking(tables, name, "" if name == RATE else replaced.get(name, ""))
    }
    settings: dict[tuple[int, int], Cell] = {(setting_row(name), 1): cells[name] for name in (SERVICE, HOURS)}
    if CURRENCY in answers and not shown(setting(tables, CURRENCY)):
        settings[setting_row(CURRENCY), 1] = answers[CURRENCY]
    return {
        "Vehicles": edits.with_cells(tables["Vehicles"], typed),
        "Settings": edits.with_cells(tables["Settings"], settings),
    }
