"""Turns what the reader has made of a file or a paste into the editor's tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from dispatch_app.desk import clipboard
from dispatch_app.desk.firm import tables
from dispatch_app.desk.firm.master import base_of
from dispatch_app.desk.firm.tables import RESET, TIMES, Cells, Row, Tables, filled_rows, workbook_kind
from dispatch_app.model import Day, InputError, Matrix, Order
from dispatch_app.store import Firm
from dispatch_app.wording import Fact, tr
from dispatch_app.workbook import Base, Choices, FoundTable, Survey, survey, values
from dispatch_app.workbook.fields import LOADS, REQUIRED, WINDOWS, order_values
from dispatch_app.workbook.reading import setting_called

OF_THE_TARIFF = ("Tariff", "Carriers", "Zones")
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


def background_of(firm: Firm) -> Base:
    """Returns the master data that a file may refer to, without all that would pass for the file's own."""
    settings = firm.settings and replace(firm.settings, depot="")
    return replace(base_of(firm), settings=settings, customers=(), matrices={})


def from_workbook(path: Path) -> Taken:
    """Returns whatever master data the file holds. With nobody to ask, a question too raises InputError."""
    return taken_from(survey(path, whole_day=False), Firm())


def paste_choices(kind: str) -> Choices:
    """Returns the choices which say that pasted rows are for this table of the editor."""
    return Choices(sheets={tr("Pasted rows"): workbook_kind(kind)})


def has_headers(kind: str, rows: Sequence[Sequence[str]]) -> bool:
    """Returns whether pasted rows say what they hold, so that they need not go where the cursor is."""
    if kind == "Settings":
        return len(rows[0]) > 1 and any(setting_called(row[0]) for row in rows)
    if len(rows) < 2:
        return False
    top = clipboard.text_of(rows[:_ROWS_TO_TELL_A_HEADER])
    table = next(iter(survey(pasted=top, choices=paste_choices(kind), whole_day=False).tables), None)
    if table is None or not table.header_row:
        return False
    if kind == "Tariff":
        return "Up to kg" in table.columns.values() or not any(map(values.is_number, table.headers.values()))
    # A driver may be called Driver, so one known word among others does not make a header.
    is_named = len(table.columns) > 1 or not table.is_new or REQUIRED[table.kind][0] in table.headers.values()
    return is_named and not any(map(values.is_number, table.headers.values()))


def taken_from(found: Survey, firm: Firm) -> Taken:
    """Returns the master data in a survey that had this firm for its background, or raises InputError."""
    if (day := found.day) is None:
        raise InputError(*(problem.message for problem in (*found.questions, *found.faults)))
    read = {table.kind: table for table in found.tables}
    matrices, notices = _worth_keeping(day, found)
    is_usual_depot = day.settings.depot == next((m.labels[0] for m in day.matrices.values()), "Depot")
    new = tables.tables_of(
        Firm(
            settings=replace(day.settings, depot="" if is_usual_depot else day.settings.depot),
            vehicles=day.vehicles,
            places=day.places,
            tariff=day.tariff,
            traffic=day.traffic,
            products=found.products[len(firm.products) :],
        )
    )
    old = tables.tables_of(replace(firm, settings=background_of(firm).settings, customers=(), products=()))
    kinds = {kind for kind in tables.FIELDS if workbook_kind(kind) in read}
    # A price list may bring surcharges and zones, and any file the depot or a currency, with no table of them.
    kinds |= {kind for kind in ("Settings", "Carriers", "Zones") if {*new[kind]} - {*old[kind]}}
    for kind in ("Settings", "Vehicles", "Carriers"):
        new[kind] = _with_resets(new[kind], old[kind], has_all_rows=kind == "Carriers" and kind in read)
    stated = (row for row in new["Settings"][1:] if row[1] != "" and row not in old["Settings"])
    new["Settings"] = (new["Settings"][0], *stated)
    if "Orders" in read:
        new["Customers"] = _customers(day, read["Orders"])
    taken = {kind: new[kind] for kind in tables.FIELDS if kind in kinds and filled_rows(new[kind])}
    if not (taken or matrices or "Settings" in read):
        raise InputError(Fact("firm.nothing_to_take"), *notices)
    told = (warning for warning in found.warnings if warning not in found.remarks)
    return Taken(taken, matrices, (*notices, *told), "Orders" in read and _lists_orders(read["Orders"]))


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


def _with_resets(new: Cells, old: Cells, *, has_all_rows: bool) -> Cells:
    """The reader began with the old rows, so a cell that is now empty was set to its default."""
    before, rows = {row[0]: row for row in old[1:]}, {row[0]: row for row in new[1:]}
    if has_all_rows:
        rows = {key: (key, *("" for _ in row[1:])) for key, row in before.items()} | rows
    pairs = (zip(row, before.get(key, row), strict=True) for key, row in rows.items())
    return (new[0], *(tuple(RESET if now == "" != was else now for now, was in pair) for pair in pairs))


def _lists_orders(table: FoundTable) -> bool:
    return not {"Order", "Quantity", *LOADS}.isdisjoint(table.columns.values())


def _customers(day: Day, table: FoundTable) -> Cells:
    """Returns a row for each place, with what is usual there."""
    header, by_place = tables.header_of("Customers"), defaultdict(list)
    columns, lines = table.columns, {str(row.number): row.cells for row in table.rows}
    for order in day.orders:
        if _lists_orders(table):
            stated = _of_its_customer(order, day)
        else:  # With no column of numbers, an order goes by that of its row.
            filled = {columns[column] for column in lines.get(order.id, {}).keys() & columns}
            stated = order_values(order if "Service min" in filled else replace(order, service_min=0.0))
            stated |= {name: RESET for name in filled & {*header} if stated.get(name) is None}
        by_place[order.place].append(tables.row_of("Customers", stated))
    return (header, *(_usual(header, rows) for rows in by_place.values()))


def _of_its_customer(order: Order, day: Day) -> dict[str, object]:
    """A priority is that order's alone, and the usual time at a stop is the firm's."""
    is_usual = order.service_min == day.settings.usual_service_min
    stated = order_values(replace(order, windows=order.windows[: len(WINDOWS)]))
    return stated | {"Priority": None, "Service min": None if is_usual else order.service_min}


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
