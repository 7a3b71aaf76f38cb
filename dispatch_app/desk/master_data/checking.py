"""Reads the editor's tables with the workbook's own readers, so that both accept and refuse the same."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from dispatch_app.desk.master_data.master import empty_day
from dispatch_app.desk.master_data.tables import (
    FIELDS,
    Cells,
    Row,
    Tables,
    column_of,
    header_of,
    setting_row,
    workbook_kind,
)
from dispatch_app.model import Customer, Day, Firm, Matrix, Order, Settings, Tariff, places
from dispatch_app.model.order import Product
from dispatch_app.wording import Fact, language
from dispatch_app.workbook import reading, values
from dispatch_app.workbook.cells import Sheet, shown
from dispatch_app.workbook.fields import NUMERIC, PRODUCTS, ZONE_PRICES, Field, Kind, named, with_values
from dispatch_app.workbook.mapping import BARE_HOURS, LINE, ColumnMapping, Doubt, MappedSheet
from dispatch_app.workbook.reading import Exchange, Findings, Problem, Record, Table, heads, homes
from dispatch_app.workbook.tariffs import read_tariff
from dispatch_app.workbook.values import BadValue, names, units

_AS_TYPED = {
    *("overnight", "night", "foreign", "read", "deliver"),
    *("another carrier", "flat", "zones in km", "free", "percent"),
}
"""The answers to doubts that leave a cell as it was typed."""


class Remark(NamedTuple):
    """Something about a cell, counted from 1; 0 stands for no row or no column in particular."""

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
    products: Mapping[Row, Product]
    customers: Mapping[Row, Customer]
    """The rows of Products and of Customers that are right, so that the next check need not read them."""

    @property
    def mistakes(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.is_mistake]


class _EditorSheet(MappedSheet):
    @property
    def is_ours(self) -> bool:
        return True


_NOTHING = Checked(Firm(), (), {}, {})


@dataclass
class _Findings(Findings):
    """Nobody answers a doubt in the editor: the cell is taken as typed where it can be, or is a mistake."""

    tables: list[Table] = field(default_factory=list)

    def decide(
        self,
        doubt: Doubt,
        cause: Fact,
        mapped: MappedSheet,
        rows: Sequence[int] = (),
        column: int | None = None,
    ) -> Any:
        taken = next((option for option in doubt.options if option.answer in _AS_TYPED), None)
        for row in rows or [0]:
            if taken:
                self.tell(Fact("firm.as_typed", doubt=cause, answer=taken.label), mapped.sheet, row, column)
            else:
                self.refuse(cause, mapped.sheet, row, column)
        return taken and taken.answer

    def table(self, kind: str, cells: Cells, numbers: Sequence[int] | None = None) -> Table:
        """Returns the cells as a table of our own layout, with all its rows or with these."""
        sheet = Sheet(kind)
        for number in range(1, len(cells)) if numbers is None else numbers:
            if filled := {column: cell for column, cell in enumerate(cells[number], 1) if cell != ""}:
                # Alone in its row, a carrier's long name would pass for a footnote to the price list.
                sheet.rows[number] = (
                    {1: filled[1], 2: "-"} if (kind, *filled) == ("Tariff", 1) else {**filled}
                )
        # The header is no row of the sheet, so that messages count rows as the editor does.
        mapped = _EditorSheet(sheet, workbook_kind(kind), 0)
        mapped.spellings = {number: [shown(title)] for number, title in enumerate(cells[0], 1)}
        for number, name in enumerate([*header_of(kind), *[ZONE_PRICES] * len(cells[0])][: len(cells[0])], 1):
            mapped.columns[number] = _as_typed(column_of(kind, name), mapped.cells(number))
        self.tables.append(table := Table(mapped, self))
        table.rows = dict(sheet.rows)
        return table

    def as_remarks(self, otherwise: str) -> tuple[Remark, ...]:
        """Returns mistakes first, and then all in the order of the tables and their rows."""
        for table in self.tables:
            for row in table.skipped:
                self.refuse(Fact("firm.unusable_row"), table.sheet, row, 1)
        kinds = [*FIELDS, "Orders"]
        found = dict.fromkeys(
            Remark(each.sheet or otherwise, each.row or 0, each.column or 0, _words(each), is_mistake)
            for listed, is_mistake in ((self.problems, True), (self.notices, False))
            for each in listed
            if is_mistake or each.sheet
        )
        return tuple(sorted(found, key=lambda r: (not r.is_mistake, kinds.index(r.kind), r.row, r.column)))


def as_stored(firm: Firm, tables: Tables) -> Checked:
    """Returns the check of master data whose tables nobody has changed. Its customers need no reading."""
    return Checked(firm, (), {}, dict(zip(tables["Customers"][1:], firm.customers, strict=True)))


def check(tables: Tables, matrices: Mapping[str, Matrix], earlier: Checked = _NOTHING) -> Checked:
    """Returns the master data that the tables state, and all that is wrong or doubtful in them."""
    findings = _Findings()
    read = {
        kind: findings.table(kind, tables[kind]) for kind in FIELDS if kind not in ("Products", "Customers")
    }
    labels = [label for matrix in matrices.values() for label in matrix.labels]
    settings = _settings(read["Settings"], labels)
    exchange = Exchange(settings, findings)
    for table in read.values():
        table.exchange = exchange
    fleet = reading.fleet_of(read["Vehicles"], read["Vehicles"].records())
    firm = Firm(
        vehicles=reading.read_vehicles(fleet, (), settings),
        tariff=read_tariff(read, Tariff()),
        settings=exchange.completed(settings),
        traffic=reading.read_traffic(read["Traffic"].records()),
        matrices=matrices,
    )
    customers, good_customers = _customers(tables["Customers"], firm, earlier, findings)
    day = reading.with_gaps_filled(empty_day(firm), fleet, read["Vehicles"])
    stated = read["Places"].records()
    homes_named = {names.id_key(record.get("Place", "")) for record in stated}
    namesakes = (Order.of(c, id="") for c in customers if stated and names.id_key(c.place) in homes_named)
    own_places = homes.read_places(stated, replace(day, orders=tuple(namesakes)))
    day = homes.with_homes(day, own_places, fleet, (), findings)
    products, good_rows = _products(tables["Products"], earlier.products, findings)
    firm = replace(firm, vehicles=day.vehicles, places=day.places, customers=customers, products=products)
    return Checked(firm, findings.as_remarks("Settings"), good_rows, good_customers)


def first_day(tables: Tables, firm: Firm) -> tuple[Day | None, tuple[Remark, ...]]:
    """Returns today with the typed orders. There is no day if one of the remarks is a mistake."""
    findings, day = _Findings(), empty_day(firm)
    fleet = findings.table("Vehicles", tables["Vehicles"]).records()
    findings.problems.clear()  # `check` tells of those. The rows serve to mark a capacity that is lacking.
    table = findings.table("Orders", tables["Orders"])
    known = names.Spellings(label for matrix in firm.matrices.values() for label in matrix.labels)
    for usual in firm.customers:
        known.add(usual.customer)
    for number, row in table.rows.items():
        if 1 in row and not known.find(customer := shown(row[1])):
            findings.refuse(Fact("firm.unknown_customer", customer=customer), table.sheet, number, 1)
    if not findings.problems:
        found = reading.read_orders(table, day, firm).found
        day = replace(day, orders=tuple(reading.with_last_day(order, day) for _, order in found))
        day = reading.with_gaps_filled(day, fleet, table)
    remarks = findings.as_remarks("Orders")
    warnings = tuple(dict.fromkeys(notice.message for notice in findings.notices))
    return None if findings.problems else replace(day, warnings=warnings), remarks


def _as_typed(meaning: Field, cells: Sequence[Any]) -> ColumnMapping:
    """Returns how a column of the editor is read: in our units, and with hours such as `8`."""
    has_figures = meaning.kind in (*NUMERIC, Kind.VARIES)
    return ColumnMapping(
        field=meaning.name,
        unit=meaning.unit if meaning.unit in units.MEASURED else "",
        per=LINE,
        decimal_mark=(has_figures and values.decimal_mark(cells, meaning)) or "",
        clock=BARE_HOURS,
        language=language(),
    )


def _words(problem: Problem) -> Fact:
    """The editor offers no answers, so a question on a word becomes the list of words that would do."""
    if problem.cause.kind != "doubt.value" or not problem.question:
        return problem.cause
    fault = Fact("value.no_choice", choices=tuple(map(named, problem.question.answers)))
    return BadValue(fault).about(problem.cause.values["header"], problem.value)


def _settings(table: Table, labels: list[str]) -> Settings:
    settings = reading.read_settings(reading.read_record(table), Settings(depot=""))
    if settings.depot and labels:
        if found := names.Spellings(labels).find(settings.depot):
            return replace(settings, depot=found)
        cause = Fact("firm.unknown_depot", depot=settings.depot, first=labels[0])
        table.findings.refuse(cause, table.sheet, setting_row("Depot"), 2)
    return settings


def _customers(
    cells: Cells, firm: Firm, earlier: Checked, findings: _Findings
) -> tuple[tuple[Customer, ...], dict[Row, Customer]]:
    """Returns the customers and their good rows. Only the customers that have a changed row are read."""
    labels = [label for matrix in firm.matrices.values() for label in matrix.labels]
    known = earlier.customers if _surroundings(firm) == _surroundings(earlier.firm) else {}
    vehicles = {None, *(vehicle.name for vehicle in firm.vehicles)}
    carriers = {"", *(str(carrier.name) for carrier in firm.tariff.carriers)}
    found, seen, changed = dict[int, Customer](), set[int](), set[str]()
    for number, row in enumerate(cells[1:], 1):
        kept = known.get(row)
        if kept and id(kept) not in seen and kept.pinned_to in vehicles and kept.carrier in carriers:
            seen.add(id(found.setdefault(number, kept)))
        else:
            changed.add(names.id_key(shown(row[0])))
    numbers = [
        n for n in range(1, len(cells) if changed else 0) if names.id_key(shown(cells[n][0])) in changed
    ]
    table = findings.table("Customers", cells, numbers)
    learnt = {each.place: each for each in earlier.firm.customers} if numbers else {}
    for number in numbers:
        found.pop(number, None)
    for number, order in _read_customers(table, firm, labels):
        last = learnt.get(order.place, Customer(customer=""))
        found[number] = Customer.of(order, last_windows=last.last_windows, last_notes=last.last_notes)
    faulty = {each.row for each in (*findings.problems, *findings.notices) if each.sheet == "Customers"}
    good = {cells[number]: customer for number, customer in found.items() if number not in faulty}
    in_matrices, address = set(labels), header_of("Customers").index("Address") + 1
    for number, customer in found.items():
        if labels and customer.place not in in_matrices:
            findings.tell(Fact("firm.not_in_distances", place=customer.place), table.sheet, number, 1)
        elif not (labels or places.is_located(customer)):
            findings.tell(Fact("firm.nowhere"), table.sheet, number, address)
    return tuple(found[number] for number in sorted(found)), good


def _surroundings(firm: Firm) -> object:
    """Returns what the reading of every customer depends on."""
    return [
        matrix.labels for matrix in firm.matrices.values()
    ], firm.settings and firm.settings.depot_position


def _read_customers(table: Table, firm: Firm, labels: list[str]) -> list[tuple[int, Order]]:
    records = table.records(choices={"Delivery": [str(carrier.name) for carrier in firm.tariff.carriers]})
    found = heads.HeadReader(labels, firm.vehicles, ()).read(
        records, Settings(depot="", usual_service_min=0.0), firm.tariff
    )
    if heads.check_positions(found, firm.settings.depot_position if firm.settings else None):
        table.findings.refuse(Fact("firm.depot_swapped"), Sheet("Settings"), setting_row("Depot latitude"), 2)
    _refuse_repeated_places(found)
    for record in (record for record, _ in found if record.get("Vehicle") and not firm.vehicles):
        record.refuse("Vehicle", Fact("firm.no_vehicle_yet"))
    orders = places.labelled([order for _, order in found], labels=labels)
    return [(record.row, order) for (record, _), order in zip(found, orders, strict=True)]


def _refuse_repeated_places(found: list[tuple[Record, Order]]) -> None:
    earlier: defaultdict[str, list[tuple[int, Order]]] = defaultdict(list)
    for record, order in found:
        theirs = earlier[order.customer]
        if row := next((row for row, other in theirs if places.same_place(order, other)), None):
            record.refuse("Customer", Fact("firm.same_place", customer=order.customer, row=row))
        theirs.append((record.row, order))


def _products(
    cells: Cells, known: Mapping[Row, Product], findings: _Findings
) -> tuple[tuple[Product, ...], dict[Row, Product]]:
    """Returns the products and their good rows. A list may be long, so only rows that are new are read."""
    table = findings.table("Products", cells, [n for n in range(1, len(cells)) if cells[n] not in known])
    good = {row: known[row] for row in cells[1:] if row in known}
    for record in table.records():
        if record.require("Item") and not record.bad:
            good[cells[record.row]] = with_values(Product(item=""), PRODUCTS, record.values)
    listed = [(number, good[row]) for number, row in enumerate(cells) if row in good]
    first: dict[str, int] = {}
    for number, product in listed:
        if (row := first.setdefault(names.id_key(product.item), number)) != number:
            findings.refuse(Fact("firm.same_product", item=product.item, row=row), table.sheet, number, 1)
    return tuple(product for _, product in listed), good
