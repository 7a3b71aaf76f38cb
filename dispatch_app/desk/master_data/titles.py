"""What the editor calls its tables and columns, and how it shows their cells, in the present language."""

import math

from dispatch_app.desk.master_data.checking import Remark
from dispatch_app.desk.master_data.tables import (
    STANDING_CIRCUIT,
    Cell,
    Tables,
    column_of,
    header_of,
    setting_of,
    written,
    zone_km,
)
from dispatch_app.wording import mark, say, tr
from dispatch_app.workbook import fields
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import NONE, RATE, Field, Kind

INTRODUCTIONS = {
    "Settings": mark(
        "Where the vehicles start, and the rules for every day. A day’s own workbook overrides them."
    ),
    "Vehicles": mark(
        "One row for each vehicle, with what it carries and what it costs. "
        "Without a cost per km, plans show km and no money."
    ),
    "Places": mark(
        "Drivers’ homes and branches. Name one under Start at or End at of a vehicle that does not begin or "
        "end its day at the depot."
    ),
    "Customers": mark(
        "The daily file then needs only the customer and the weight; whatever else it states wins. "
        "For a customer with several addresses, add a row for each."
    ),
    "Products": mark(
        "Optional, for order files that list items without their weights. What one unit of an item amounts "
        "to fills in whatever a line leaves empty."
    ),
    "Tariff": mark(
        "Carriers’ prices: a row for each weight band, a column for each zone. Where a cell is empty, the "
        "next wider zone or heavier band applies. For a last band with no limit, write for example > 1000."
    ),
    "Rates": mark(
        "The long form of a price list, with a row for each price: by pallets or loading metres, with rates, "
        "minimums, services or dates. Of the rows that hold, the one with the least limits applies."
    ),
    "Carriers": mark("Optional. Each carrier’s terms, and what it adds to every price."),
    "Surcharges": mark(
        "Optional. What a carrier adds for cash, dangerous goods, a zone or a need, or between two dates."
    ),
    "Zones": mark(
        "Optional, for a carrier that prices by postcode. Add each zone to the tariff by its name."
    ),
    "Traffic": mark(
        "Optional. Slower hours, such as 60% of the usual speed from 7:00 and 100% again from 9:00."
    ),
}
_OWN_TITLES = {
    "Settings": mark("Depot and settings"),
    "Customers": mark("Customers"),
    "Zones": mark("Postcode zones"),
}
_NOTES = {
    ("Customers", "Customer"): mark("Required. The number or the short name that your order files use."),
    ("Customers", "Vehicle"): mark("The vehicle that always serves this customer. Empty: whichever is best."),
    ("Customers", "Postcode"): mark("Helps to find the address, and the carrier’s zone."),
    ("Customers", "Service min"): mark("Minutes spent at the stop. Empty: the usual time in the settings."),
    ("Vehicles", "Max ADR points"): mark(
        "On board at once. Empty: 1000. For no limit, write: none. Dispatch adds up your figures and does "
        "not classify goods."
    ),
    ("Orders", "Customer"): mark("Required. As in the first column of your customers."),
    ("Orders", "Address"): mark("Only for a customer that has several addresses."),
    ("Orders", "From"): mark(
        "The earliest time, such as 8:00. With both empty, the customer’s usual window."
    ),
    ("Tariff", "Carrier"): mark("The carrier’s name. It holds for the rows below it too."),
    ("Carriers", "Carrier"): mark("As in the tariff."),
    ("Zones", "Carrier"): mark("As in the tariff."),
    ("Zones", "Postcode prefix"): mark("How the postcodes begin, such as 53, or a range, such as 500-549."),
    ("Zones", "Zone"): mark("The title of a column of the tariff."),
    ("Settings", "Depot latitude"): mark("Optional with an address. In degrees, such as 50.0386."),
    ("Settings", "Depot longitude"): mark("Optional with an address. In degrees, such as 15.7792."),
    ("Settings", "Depot"): mark(
        "Only for stored distances: what they call the depot. Empty: their first place."
    ),
    ("Settings", "Drivers' hours"): mark(
        "The EU’s are 45 min after 4½ h of driving or 6 h of work, and at most 9 h of driving and 13 h of "
        "work, or 10 h at night. A vehicle’s own figures go first."
    ),
    ("Settings", "Window rule"): mark("What must happen by the end of a delivery window."),
}


def table_title(kind: str) -> str:
    return tr(_OWN_TITLES[kind]) if kind in _OWN_TITLES else fields.title(kind)


def column_title(kind: str, number: int, tables: Tables) -> str:
    """Columns count from 0."""
    name = shown(tables[kind][0][number])
    if number >= len(header_of(kind)):
        is_named = any(shown(zone) == name for *_, zone in tables["Zones"][1:])
        return name if is_named else zone_title(name)
    return tr(STANDING_CIRCUIT) if (kind, name) == ("Customers", "Vehicle") else fields.title(name)


def zone_title(header: str) -> str:
    km = zone_km(header)
    return fields.title(header) if km in (None, math.inf) else tr("up to {km:n6} km", km=km)


def setting_title(name: str) -> str:
    if setting_of(name) is RATE:
        return f"{fields.title(fields.RATE_TITLE)} {name.removeprefix(RATE.name).strip()}"
    return tr("Depot’s label") if name == "Depot" else fields.title(name)


def column_note(kind: str, number: int) -> str:
    if number >= len(header := header_of(kind)):
        return tr("The price in this zone. Double-click the zone’s title to change it.")
    return tr(_NOTES.get((kind, header[number]), column_of(kind, header[number]).note))


def setting_note(name: str) -> str:
    return tr(_NOTES.get(("Settings", name), setting_of(name).note))


def cell_text(cell: Cell, column: Field) -> str:
    """Typed in again, it reads as the same value."""
    is_word = fields.is_our_word(cell, column) or (column.kind is Kind.LIMIT and cell == NONE)
    return fields.title(str(cell)) if is_word else written(cell)


def placed(remark: Remark, tables: Tables) -> str:
    """A remark with its place in front."""
    if remark.row and remark.kind == "Settings":
        place = setting_title(shown(tables["Settings"][remark.row][0]))
    elif remark.row:
        place = tr("{table}, row {row}", table=table_title(remark.kind), row=remark.row)
    else:
        place = table_title(remark.kind)
    return f"{place}: {say(remark.words)}"
