"""Turns what the reader has made of a file or a paste into the editor's tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from dispatch_app.desk.master_data import clipboard, tables
from dispatch_app.desk.master_data.tables import (
    RESET,
    TIMES,
    Cell,
    Cells,
    Row,
    Tables,
    filled_rows,
    workbook_kind,
)
from dispatch_app.model import Carrier, Customer, Day, Firm, InputError, Matrix, Order, Tariff
from dispatch_app.wording import Fact, tr
from dispatch_app.workbook import Choices, FoundTable, Survey, survey, values
from dispatch_app.workbook.fields import LOADS, REQUIRED, order_values
from dispatch_app.workbook.reading import setting_called

PRICE_LISTS = ("Tariff", "Rates")
"""A carrier's prices stand in one of these tables, whichever of them its file held."""
_OF_THE_PLACE = ("Customer", "Name", "Address", "Postcode", "Country", "Latitude", "Longitude", "Phone")
_ROWS_TO_TELL_A_HEADER = 12


@dataclass(frozen=True)
class Taken:
    """Master data from elsewhere. An empty cell says nothing, and RESET restores a default."""

    tables: Tables
    matrices: Mapping[str, Matrix]
    notices: tuple[Fact, ...]
    from_orders: bool = False
    """Whether its customers are those of a day's orders, and not of a list of customers."""


def background_of(firm: Firm) -> Firm:
    """Returns the master data that a file may refer to, without all that would pass for the file's own."""
    settings = firm.settings and replace(firm.settings, depot="")
    customers = dict.fromkeys(Customer(customer=usual.customer) for usual in firm.customers)
    return replace(firm, settings=settings, customers=tuple(customers), matrices={})


def from_workbook(path: Path) -> Taken:
    """Returns whatever master data the file holds. With nobody to ask, a question too raises InputError."""
    return taken_from(survey(path, whole_day=False), Firm())


def from_pasted(kind: str, rows: Sequence[Sequence[str]], firm: Firm) -> Taken | None:
    """Returns rows that have our own headers and raise no question. Others are for the import screen."""
    found = _survey(kind, rows, firm)
    return None if found.problems or any(table.is_new for table in found.tables) else taken_from(found, firm)


def has_headers(kind: str, rows: Sequence[Sequence[str]]) -> bool:
    """Returns whether pasted rows say what they hold, so that they need not go where the cursor is."""
    if kind == "Settings":
        return len(rows[0]) > 1 and any(setting_called(row[0]) for row in rows)
    if len(rows) < 2:
        return False
    table = next(iter(_survey(kind, rows[:_ROWS_TO_TELL_A_HEADER], Firm()).tables), None)
    if table is None or not table.header_row:
        return False
    has_figures = any(map(values.is_number, table.headers.values()))
    if kind == "Tariff":
        has_prices = any(values.is_number(cell) for row in table.rows for cell in row.cells.values())
        return "Up to kg" in table.columns.values() or (has_prices and not has_figures)
    # A driver may be called Driver, so one known word among others does not make a header.
    is_named = len(table.columns) > 1 or not table.is_new or REQUIRED[table.kind][0] in table.headers.values()
    return is_named and not has_figures


def taken_from(found: Survey, firm: Firm) -> Taken:
    """Returns the master data in a survey that had this firm for its background, or raises InputError."""
    if (day := found.day) is None:
        raise InputError(*(problem.message for problem in (*found.questions, *found.faults)))
    read = {table.kind: table for table in found.tables}
    matrices, notices = _worth_keeping(day, found)
    stated = _stated(day, found, firm)
    new, old = tables.tables_of(stated), tables.tables_of(replace(firm, customers=(), products=()))
    kinds = {kind for kind in tables.FIELDS if workbook_kind(kind) in read}
    # These may also come with another table, as a price list brings its zones, or with an answer.
    others = ("Settings", "Products", "Carriers", "Surcharges", "Zones")
    kinds |= {kind for kind in others if {*new[kind]} - {*old[kind]}}
    kinds |= {*PRICE_LISTS} if kinds & {*PRICE_LISTS} else set()
    new["Vehicles"] = _with_resets(new["Vehicles"], old["Vehicles"], [each.name for each in day.vehicles])
    new["Carriers"] = _with_resets(
        new["Carriers"], old["Carriers"], [str(c.name) for c in day.tariff.carriers]
    )
    settings = _with_resets(new["Settings"], old["Settings"], [row[0] for row in new["Settings"][1:]])
    new["Settings"] = (settings[0], *(row for row in settings[1:] if row not in old["Settings"]))
    if "Orders" in read:
        new["Customers"] = _customers(day, read["Orders"])
    taken = {kind: new[kind] for kind in tables.FIELDS if kind in kinds and filled_rows(new[kind])}
    if not (taken or matrices):
        raise InputError(Fact("firm.nothing_to_take"), *notices)
    told = (warning for warning in found.warnings if warning not in found.remarks)
    return Taken(taken, matrices, (*notices, *told), "Orders" in read and _lists_orders(read["Orders"]))


def _stated(day: Day, found: Survey, firm: Firm) -> Firm:
    """Returns what the survey's day says of the firm, but for customers and matrices."""
    depot, carriers = day.settings.depot, day.tariff.carriers
    # The reader names a depot where nobody has: the first label of the matrices, or else Depot.
    if depot == next((matrix.labels[0] for matrix in day.matrices.values()), "Depot"):
        depot = firm.settings.depot if firm.settings and not day.matrices else ""
    has_zones = any(table.kind == "Zones" for table in found.tables)
    return Firm(
        settings=replace(day.settings, depot=depot),
        vehicles=day.vehicles,
        places=day.places,
        tariff=Tariff(carriers if has_zones else tuple(map(_with_priced_zones, carriers))),
        traffic=day.traffic,
        products=found.products[len(firm.products) :],
    )


def _survey(kind: str, rows: Sequence[Sequence[str]], firm: Firm) -> Survey:
    header = ("Vehicle" if cell == tr(tables.STANDING_CIRCUIT) else cell for cell in rows[0])
    return survey(
        pasted=clipboard.text_of([header, *rows[1:]]),
        base=background_of(firm),
        choices=Choices(sheets={tr("Pasted rows"): workbook_kind(kind)}),
        whole_day=False,
    )


def _worth_keeping(day: Day, found: Survey) -> tuple[dict[str, Matrix], list[Fact]]:
    """Stored, an estimate would pass for real roads, and km without minutes would stop every day."""
    kept, notices = {}, []
    for name, matrix in day.matrices.items():
        roads = name.split()[0]
        if roads.lower() in day.estimated:
            notices.append(Fact("firm.estimate_not_taken", sheet=name))
        elif lacking := {f"{roads} km", f"{roads} min"} - found.matrices.keys():
            notices.append(Fact("firm.unpaired_not_taken", sheet=name, lacking=min(lacking)))
        else:
            kept[name] = matrix
    return kept, notices


def _with_priced_zones(carrier: Carrier) -> Carrier:
    """Returns the carrier without the stored zones that its new price list no longer has."""
    priced = {rate.zone for rate in carrier.rates}
    surcharged = {each.when.casefold() for each in carrier.surcharges}
    zones = {a: z for a, z in carrier.postcode_zones.items() if z in priced or z.casefold() in surcharged}
    return replace(carrier, postcode_zones=zones)


def _with_resets(new: Cells, old: Cells, keys: Sequence[Cell]) -> Cells:
    """The reader began with the old rows, so a cell that is now empty was set to its default."""
    before, after = ({row[0]: row for row in cells[1:]} for cells in (old, new))
    rows = []
    for key in (key for key in keys if key in before or key in after):
        blank = (key, *("" for _ in new[0][1:]))
        pairs = zip(after.get(key, blank), before.get(key, blank), strict=True)
        rows.append(tuple(RESET if now == "" != was else now for now, was in pairs))
    return (new[0], *rows)


def _lists_orders(table: FoundTable) -> bool:
    return not {"Order", "Quantity", *LOADS}.isdisjoint(table.columns.values())


def _customers(day: Day, table: FoundTable) -> Cells:
    """Returns a row for each place, with what is usual there."""
    header, by_place = tables.header_of("Customers"), defaultdict(list)
    columns, lines = table.columns, {str(row.number): row.cells for row in table.rows}
    for order in day.orders:
        if _lists_orders(table):
            stated = _of_its_customer(order)
        else:  # With no column of numbers, an order goes by that of its row.
            cells = {columns[c]: cell for c, cell in lines.get(order.id, {}).items() if c in columns}
            stated = _as_listed(order, cells, has_fleet=bool(day.vehicles))
        by_place[order.place].append(tables.row_of("Customers", stated))
    return (header, *(_usual(header, rows) for rows in by_place.values()))


def _as_listed(order: Order, cells: Mapping[str, str], *, has_fleet: bool) -> dict[str, object]:
    """Returns what a row of a list of customers states, where a filled cell may state a default."""
    stated = order_values(order if "Service min" in cells else replace(order, service_min=0.0))
    if not has_fleet:  # The reader passes over a standing circuit then, and the editor is to mark it.
        stated["Vehicle"] = cells.get("Vehicle")
    return stated | {name: RESET for name in cells if stated.get(name) is None}


def _of_its_customer(order: Order) -> dict[str, object]:
    """A priority is that order's alone, and the usual time at a stop is the firm's."""
    stated = order_values(order)
    return stated | {"Priority": None, "Service min": None if order.service_assumed else order.service_min}


def _usual(header: Sequence[str], rows: list[Row]) -> Row:
    """A day may have several orders for a place. What they disagree on is not usual."""
    stated = dict(zip(header, zip(*rows, strict=True), strict=True))
    times_agree = all(len(set(stated[name])) == 1 for name in TIMES)
    return tuple(
        next((cell for cell in cells if cell != ""), "")
        if name in _OF_THE_PLACE or (times_agree if name in TIMES else len(set(cells)) == 1)
        else ""
        for name, cells in stated.items()
    )
