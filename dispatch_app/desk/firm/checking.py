"""Reads the editor's tables with the workbook's own readers, so that both accept and refuse the same."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from dispatch_app.desk.firm.master import base_of, empty_day
from dispatch_app.desk.firm.tables import (
    FIELDS,
    Cells,
    Tables,
    column_of,
    header_of,
    setting_row,
    workbook_kind,
)
from dispatch_app.model import Day, Matrix, Order, Settings, Tariff, places
from dispatch_app.store import Firm
from dispatch_app.wording import Fact
from dispatch_app.workbook import Choices, homes, limits, names, orders
from dispatch_app.workbook.assembly import assemble
from dispatch_app.workbook.cells import Sheet, shown
from dispatch_app.workbook.findings import Findings, Problem
from dispatch_app.workbook.headers import Header, Meaning
from dispatch_app.workbook.settings import read_record, read_settings, read_traffic
from dispatch_app.workbook.tables import Record, Table
from dispatch_app.workbook.tariffs import read_tariff
from dispatch_app.workbook.vehicles import read_vehicles


class Remark(NamedTuple):
    """About a cell, counted from 1; 0 stands for no row or no column in particular."""

    kind: str
    row: int
    column: int
    words: Fact
    is_mistake: bool


@dataclass(frozen=True)
class Checked:
    firm: Firm
    """It holds only if there are no mistakes."""
    remarks: tuple[Remark, ...]

    @property
    def mistakes(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.is_mistake]


@dataclass
class _Findings(Findings):
    """It also keeps each warning apart from its place, so that the cell can be marked."""

    placed: list[Problem] = field(default_factory=list)

    def warn(
        self, notice: Fact, sheet: Sheet | None = None, row: int | None = None, column: int | None = None
    ) -> None:
        super().warn(notice, sheet, row, column)
        if sheet:
            self.placed.append(Problem(notice, sheet.name, row, column))


def check(tables: Tables, matrices: Mapping[str, Matrix]) -> Checked:
    findings = _Findings()
    read = {kind: _table(kind, tables[kind], findings) for kind in FIELDS if kind != "Customers"}
    labels = [label for matrix in matrices.values() for label in matrix.labels]
    tariff = read_tariff(read, Tariff())
    fleet = read["Vehicles"].records()
    firm = Firm(
        settings=_settings(read["Settings"], labels),
        vehicles=read_vehicles(fleet, (), bool(tariff)),
        tariff=tariff,
        traffic=read_traffic(read["Traffic"].records()),
        matrices=matrices,
    )
    customers = _customers(tables["Customers"], firm, labels, findings)
    day = empty_day(firm)
    own_places = homes.read_places(read["Places"].records(), replace(day, orders=customers))
    day = homes.with_homes(day, own_places, fleet, (), findings)
    firm = replace(firm, vehicles=day.vehicles, places=day.places, customers=customers)
    for table in read.values():
        _refuse_skipped(table)
    return Checked(firm, _remarks(findings, "Settings"))


def first_day(cells: Cells, firm: Firm) -> tuple[Day | None, tuple[Remark, ...]]:
    """Today with these orders; no day if one of the remarks is a mistake."""
    findings = _Findings()
    table = _table("Orders", cells, findings)
    day = assemble({"Orders": table}, {}, base_of(firm), findings)
    _refuse_skipped(table)
    known = {names.id_key(customer.customer) for customer in firm.customers}
    known |= {names.id_key(label) for matrix in firm.matrices.values() for label in matrix.labels}
    strangers = _Findings()
    for number, (customer, *_) in enumerate(cells[1:], 1):
        if customer != "" and names.id_key(shown(customer)) not in known:
            strangers.refuse(Fact("firm.unknown_customer", customer=shown(customer)), table.sheet, number, 1)
    if strangers.problems or findings.problems:
        return None, _remarks(strangers if strangers.problems else findings, "Orders")
    day = replace(day, settings=replace(day.settings, date=empty_day(firm).settings.date))
    return replace(day, warnings=tuple(findings.warnings)), _remarks(findings, "Orders")


def _table(kind: str, cells: Cells, findings: Findings, first: int = 1, most: int | None = None) -> Table:
    sheet = Sheet(kind)
    for number, row in enumerate(cells[first:][:most], first):
        if filled := {column: cell for column, cell in enumerate(row, 1) if cell != ""}:
            sheet.rows[number] = dict(filled)
    meanings = {number: Meaning(column_of(kind, name)) for number, name in enumerate(header_of(kind), 1)}
    header = Header(workbook_kind(kind), 0, dict(enumerate(map(shown, cells[0]), 1)), "", meanings=meanings)
    header.chosen = set(meanings)
    # Named as places, so that a customer called Total is not taken for a row of sums.
    keys = names.Spellings(shown(row.get(1)) for row in sheet.rows.values())
    return Table(sheet, header, keys, Choices(), findings)


def _refuse_skipped(table: Table) -> None:
    for row in table.skipped:
        table.findings.refuse(Fact("firm.unusable_row"), table.sheet, row, 1)


def _settings(table: Table, labels: list[str]) -> Settings:
    settings = read_settings(read_record(table), Settings(depot=""))
    if settings.depot and labels:
        if found := names.Spellings(labels).find(settings.depot):
            return replace(settings, depot=found)
        cause = Fact("firm.unknown_depot", depot=settings.depot, first=labels[0])
        table.findings.refuse(cause, table.sheet, setting_row("Depot"), 2)
    return settings


def _customers(cells: Cells, firm: Firm, labels: list[str], findings: Findings) -> tuple[Order, ...]:
    records: list[Record] = []
    # A firm may have more customers than one day may have orders.
    for first in range(1, len(cells), limits.ORDERS):
        table = _table("Customers", cells, findings, first, limits.ORDERS)
        records += table.records()
        _refuse_skipped(table)
    carriers = [carrier.name for carrier in firm.tariff.carriers]
    found = orders.OrderReader(labels, firm.vehicles, (), carriers).read(records)
    depot = firm.settings.depot_position if firm.settings else None
    if orders.check_positions(found, depot):
        findings.refuse(Fact("firm.depot_swapped"), Sheet("Settings"), setting_row("Depot latitude"), 2)
    _refuse_repeated_places(found)
    customers = places.labelled([replace(order, id="") for _, order in found], labels=labels)
    in_matrices = set(labels)
    for (record, _), order in zip(found, customers, strict=True):
        if record.get("Vehicle") and not firm.vehicles:
            record.refuse("Vehicle", Fact("firm.no_vehicle_yet"))
        if labels and order.place not in in_matrices:
            record.warn("Customer", Fact("firm.not_in_distances", place=order.place))
        elif not (labels or places.is_located(order)):
            record.warn("Address", Fact("firm.nowhere"))
    return customers


def _refuse_repeated_places(found: list[tuple[Record, Order]]) -> None:
    earlier: defaultdict[str, list[tuple[int, Order]]] = defaultdict(list)
    for record, order in found:
        theirs = earlier[order.customer]
        if row := next((row for row, other in theirs if places.same_place(order, other)), None):
            record.refuse("Customer", Fact("firm.same_place", customer=order.customer, row=row))
        theirs.append((record.row, order))


def _remarks(findings: _Findings, otherwise: str) -> tuple[Remark, ...]:
    """Mistakes first, then in the order of the tables and their rows."""
    kinds = [*FIELDS, "Orders"]
    found = dict.fromkeys(
        Remark(each.sheet or otherwise, each.row or 0, each.column or 0, each.cause, is_mistake)
        for listed, is_mistake in ((findings.problems, True), (findings.placed, False))
        for each in listed
    )
    return tuple(sorted(found, key=lambda r: (not r.is_mistake, kinds.index(r.kind), r.row, r.column)))
