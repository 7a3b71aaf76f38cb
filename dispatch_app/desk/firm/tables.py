"""Master data as tables of cells, with the workbook's columns. The first row of each is its header."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dispatch_app.desk.firm.master import empty_day
from dispatch_app.model import Carrier, Order, Position, Settings
from dispatch_app.store import Firm
from dispatch_app.wording import mark, text
from dispatch_app.workbook import bands, columns, names, numbers, rows, tariffs, values, weekdays
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.columns import Column, Kind
from dispatch_app.workbook.findings import BadValue

Cell = str | float
"""What the planner types is text. A number that was read before stays one, so `1.234` raises no doubt."""
Row = tuple[Cell, ...]
Cells = tuple[Row, ...]
Tables = Mapping[str, Cells]

STANDING_CIRCUIT = mark("Standing circuit")
TIMES = ("From", "Until", "From 2", "Until 2")
SETTINGS = tuple(name for name in columns.SETTINGS if name not in ("Date", "Estimated roads"))
FIELDS = {
    "Settings": "settings",
    "Vehicles": "vehicles",
    "Places": "places",
    "Customers": "customers",
    "Tariff": "tariff",
    "Carriers": "tariff",
    "Zones": "tariff",
    "Traffic": "traffic",
}
"""The field of Firm that each table fills. The first-run guide has a table of Orders too."""

MORE = {
    "Settings": ("Working days", "Public holidays"),
    "Vehicles": (
        *("Break after work min", "Max driving min", "Max working min"),
        *("Max ADR points", "Start at", "End at", "Days"),
    ),
    "Customers": ("Days", "Days to spare", "Priority"),
    "Carriers": ("ADR", "Transit days"),
}
"""What a firm sees only where it uses it, or asks for more rules. So it is with the whole table of Places."""

_OF_A_CUSTOMER = (
    *("Customer", "Name", "Address", "Postcode", "Country", "Latitude", "Longitude", "Phone"),
    *(*TIMES, "Service min", "Delivery", "Vehicle", "Needs", "Notes"),
    *("Days", "Days to spare", "Priority"),
)
_USUAL_ZONES_KM = (50.0, 100.0, 200.0, 300.0)


def workbook_kind(kind: str) -> str:
    return "Orders" if kind == "Customers" else kind


def column_of(kind: str, name: str) -> Column:
    return columns.TABLES[workbook_kind(kind)].get(name, columns.PRICE)


def header_of(kind: str) -> tuple[str, ...]:
    if kind == "Orders":
        return ("Customer", "Weight kg", "Volume m3", "Pallets", "From", "Until", "Order", "Notes", "Address")
    if kind == "Customers":
        return _OF_A_CUSTOMER
    return tuple(name for name, column in columns.TABLES[kind].items() if column.written)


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
        km: float | None = values.read(header, columns.ZONE_KM, values.Context())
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
    stated = dict(zip(_OF_A_CUSTOMER, row, strict=True))
    position = None
    with suppress(BadValue):
        degrees = [
            values.read(stated[name] or None, columns.ORDERS[name], values.Context())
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
        return (header_of(kind), *((name, stated.get(name, "")) for name in SETTINGS))
    records = (dict(zip(cells[0], row, strict=True)) for row in cells[1:])
    return (header_of(kind), *(tuple(record.get(name, "") for name in header_of(kind)) for record in records))


def cell_of(value: Any, column: Column) -> Cell:
    """A value as a cell that reads back as that value."""
    if value is None:
        return ""
    if column.kind is Kind.TIME:
        minutes, seconds = divmod(round(value * 60), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    if isinstance(value, frozenset):
        return weekdays.written(value)
    if isinstance(value, tuple):
        return ", ".join(value)
    return str(value) if isinstance(value, str) else float(value)


def tables_of(firm: Firm) -> dict[str, Cells]:
    day = replace(empty_day(firm), orders=firm.customers, settings=firm.settings or Settings(depot=""))
    records = rows.table_rows(replace(day, places=firm.places))
    records["Customers"], records["Orders"] = records["Orders"], []
    for vehicle, record in zip(firm.vehicles, records["Vehicles"], strict=True):
        record["Cost per km"] = None if vehicle.rate_assumed else vehicle.cost_per_km
    stated = {record["Setting"]: record["Value"] for record in records["Settings"]}
    settings = [(name, cell_of(stated.get(name), columns.SETTINGS[name])) for name in SETTINGS]
    return {kind: _table(kind, records[kind]) for kind in (*FIELDS, "Orders")} | {
        "Settings": (header_of("Settings"), *settings),
        "Tariff": _tariff(firm.tariff.carriers, rows.zones(day) or _USUAL_ZONES_KM),
    }


def _table(kind: str, records: list[rows.Row]) -> Cells:
    header = header_of(kind)
    body = (tuple(cell_of(record.get(name), column_of(kind, name)) for name in header) for record in records)
    return (header, *body)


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
