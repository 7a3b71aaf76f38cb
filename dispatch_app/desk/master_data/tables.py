"""Master data as tables of cells, with the workbook's columns. The first row of each is its header."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dispatch_app.desk.master_data.master import empty_day
from dispatch_app.model import Carrier, Firm, Order, Position, Settings
from dispatch_app.wording import mark, text
from dispatch_app.workbook import fields, tariffs, values, writing
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import (
    GAP,
    NONE,
    ORDERS,
    PRICE,
    PRODUCTS,
    RATE,
    TABLES,
    WINDOWS,
    Field,
    Kind,
)
from dispatch_app.workbook.values import BadValue, bands, names, numbers

Cell = str | float
"""What the planner types is text. A number that was read before stays one, so `1.234` raises no doubt."""
Row = tuple[Cell, ...]
Cells = tuple[Row, ...]
Tables = Mapping[str, Cells]

STANDING_CIRCUIT = mark("Standing circuit")
RESET = "-"
"""In rows that are taken from elsewhere, this cell restores the default; an empty one changes nothing."""
TIMES = tuple(end for first, last, _ in (*WINDOWS, GAP) for end in (first, last))
SETTINGS = tuple(name for name in fields.SETTINGS if name not in ("Date", "Estimated roads"))
"""The first rows of the table Settings. A row for each exchange rate follows them."""
FIELDS = {
    "Settings": "settings",
    "Vehicles": "vehicles",
    "Places": "places",
    "Customers": "customers",
    "Products": "products",
    "Tariff": "tariff",
    "Rates": "tariff",
    "Carriers": "tariff",
    "Surcharges": "tariff",
    "Zones": "tariff",
    "Traffic": "traffic",
}
"""The field of Firm that each table fills. The first-run guide has a table of Orders too."""

# Orders take these from their customer as well, each by a rule of its own.
_LENT = (
    "Customer",
    "Address",
    "Postcode",
    "Country",
    "Latitude",
    "Longitude",
    "Delivery",
    "Vehicle",
    "Needs",
)
_HEADERS = {
    **{kind: tuple(name for name, field in table.items() if field.written) for kind, table in TABLES.items()},
    "Customers": tuple(name for name, field in ORDERS.items() if field.usual or name in (*_LENT, *TIMES)),
    "Orders": ("Customer", *fields.LOADS, "From", "Until", "Order", "Notes", "Address"),
}
_LISTS = tuple(kind for kind in _HEADERS if kind not in ("Settings", "Tariff"))
_USUAL_ZONES_KM = (50.0, 100.0, 200.0, 300.0)


def workbook_kind(kind: str) -> str:
    return "Orders" if kind == "Customers" else kind


def column_of(kind: str, name: str) -> Field:
    return TABLES[workbook_kind(kind)].get(name, PRICE)


def header_of(kind: str) -> tuple[str, ...]:
    return _HEADERS[kind]


def setting_of(name: str) -> Field:
    return fields.SETTINGS.get(name, RATE)


def is_rare(field: Field) -> bool:
    """Returns whether a firm sees this column or setting only if it uses it, or asks for more rules."""
    return bool(field.group) or not field.written


def is_blank(row: Iterable[Cell]) -> bool:
    return all(cell == "" for cell in row)


def filled_rows(cells: Cells) -> list[Row]:
    return [row for row in cells[1:] if not is_blank(row)]


def setting_row(name: str) -> int:
    return SETTINGS.index(name) + 1


def zone_header(km: float) -> str:
    """As it is kept. `titles.zone_title` words it."""
    return f"up to {shown(float(km))} km"


def zone_km(header: Cell) -> float | None:
    """The limit that a price column's header states: infinite for an open zone, None for a name."""
    with suppress(BadValue):
        km: float | None = values.read(header, fields.ZONE_KM, values.Context())
        return math.inf if is_open(header) else km
    return None


def is_open(band: Cell) -> bool:
    """Whether it says where it begins, as `> 1000` does."""
    return bands.side_of(band) in (bands.Side.OVER, bands.Side.FROM)


def written(cell: Cell) -> str:
    """In the present language. A number that could be taken for thousands gains a zero."""
    if isinstance(cell, str):
        return cell
    digits = shown(cell).replace(".", text.decimal_mark())
    return f"{digits}0" if len(set(numbers.readings(digits)[0].values())) > 1 else digits


def place_of(row: Row) -> Order:
    """Who and where a row of Customers is, as far as it can be read."""
    stated = dict(zip(header_of("Customers"), row, strict=True))
    position = None
    with suppress(BadValue):
        degrees = [
            values.read(stated[name] or None, ORDERS[name], values.Context())
            for name in ("Latitude", "Longitude")
        ]
        position = None if None in degrees else Position(*degrees)
    return Order(
        id="",
        customer=names.id_key(shown(stated["Customer"])),
        address=shown(stated["Address"]),
        postcode=shown(stated["Postcode"]),
        position=position,
    )


def conformed(kind: str, cells: Cells) -> Cells:
    """Typing that another release kept, in this one's columns and settings."""
    if kind == "Tariff":
        return cells
    if kind == "Settings":
        stated = {row[0]: row[1] for row in cells[1:]}
        rates = (name for name in stated if str(name).startswith(f"{RATE.name} "))
        return (header_of(kind), *((name, stated.get(name, "")) for name in (*SETTINGS, *rates)))
    records = (dict(zip(cells[0], row, strict=True)) for row in cells[1:])
    return (header_of(kind), *(tuple(record.get(name, "") for name in header_of(kind)) for record in records))


def cell_of(value: Any, field: Field) -> Cell:
    """Returns a cell that reads back as this value in any language."""
    if value is None:
        return ""
    if isinstance(value, str):
        return str(value)
    if field.kind is Kind.TIME:
        minutes, seconds = divmod(round(value * 60), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    if isinstance(value, int | float):
        return NONE if value == math.inf else float(value)
    return str(writing.as_cell(value, field))


def row_of(kind: str, stated: Mapping[str, Any]) -> Row:
    """Returns values by the names of their fields as a row of this table."""
    return tuple(cell_of(stated.get(name), column_of(kind, name)) for name in header_of(kind))


def tables_of(firm: Firm) -> dict[str, Cells]:
    day = replace(empty_day(firm), settings=firm.settings or Settings(depot=""), places=firm.places)
    records = writing.table_rows(day) | {
        "Customers": [fields.order_values(Order.of(customer, id="")) for customer in firm.customers],
        "Products": [fields.values_of(product, PRODUCTS) for product in firm.products],
    }
    settings = (
        (row["Setting"], cell_of(row["Value"], setting_of(row["Setting"]))) for row in records["Settings"]
    )
    return {kind: (header_of(kind), *(row_of(kind, row) for row in records[kind])) for kind in _LISTS} | {
        "Settings": conformed("Settings", (header_of("Settings"), *settings)),
        "Tariff": _tariff(
            [*filter(writing.fits_a_grid, firm.tariff.carriers)], writing.zones(day) or _USUAL_ZONES_KM
        ),
    }


def _tariff(carriers: Sequence[Carrier], zones: Sequence[float | str]) -> Cells:
    titles = (tariffs.zone_cell(zone, zones) for zone in zones)
    body: list[Row] = []
    for carrier in carriers:
        prices = {(rate.up_to_kg, rate.zone): float(rate.price) for rate in carrier.rates}
        weights = sorted({float(rate.up_to_kg) for rate in carrier.rates})
        body += [
            (
                str(carrier.name),
                tariffs.band_cell(kg, weights),
                *(prices.get((kg, zone), "") for zone in zones),
            )
            for kg in weights
        ] or [(str(carrier.name), "", *("" for _ in zones))]
    return ((*header_of("Tariff"), *(t if isinstance(t, str) else zone_header(t) for t in titles)), *body)
