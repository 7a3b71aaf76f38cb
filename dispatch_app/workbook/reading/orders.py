"""The Orders table as a whole: rows become lines, lines become orders, and orders get their places."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dispatch_app.model import Day, Delivery, Firm, Order
from dispatch_app.model.load import NO_LIMIT
from dispatch_app.model.order import Absence, Destination, LeftOut
from dispatch_app.model.places import Places, is_located, labelled
from dispatch_app.wording import Fact
from dispatch_app.workbook.mapping import NO_CHOICES, Choices
from dispatch_app.workbook.reading import addresses, cash, heads, lines, positions, statuses
from dispatch_app.workbook.reading.goods import Goods
from dispatch_app.workbook.reading.heads import HeadReader
from dispatch_app.workbook.reading.lines import Lines
from dispatch_app.workbook.reading.remarks import Remarks
from dispatch_app.workbook.reading.table import Record, Table
from dispatch_app.workbook.values import brief, names

LONG_OVERDUE = dt.timedelta(days=14)
Read = list[tuple[Record, Order]]


class Orders(NamedTuple):
    """What an Orders table holds."""

    found: Read
    """Each order to plan, with its head."""
    left_out: tuple[LeftOut, ...]
    date: dt.date
    """The day planned."""
    depot: Order | None
    """Where the row for the depot says that it is, if the table has one."""


def read_orders(table: Table, day: Day, base: Firm, choices: Choices = NO_CHOICES) -> Orders:
    """Reads the orders for a day that has all its other parts."""
    heads.name_customers(table)
    records = table.records(choices={"Delivery": [str(carrier.name) for carrier in day.tariff.carriers]})
    records, depots = statuses.without_depots(records, table, day.settings.depot)
    labels = list(dict.fromkeys(label for matrix in day.matrices.values() for label in matrix.labels))
    usual = labelled(_named(base.customers, records), labels=labels)
    reader = HeadReader([day.settings.depot, *labels], day.vehicles, usual, choices.today)
    wanted, left_out = statuses.sifted(lines.grouped(records, table), table, reader.remarks)
    if table.usable and not table.rows:
        table.findings.refuse(Fact("order.none"), table.sheet)
    parts = [part for order in wanted for part in lines.by_date(order, reader.remarks)]
    found = _with_goods(parts, reader, table, day, base)
    held = {head.row for head, order in found if order.load.kg == math.inf}
    held |= set() if choices.leaves_overdue else _long_overdue(found, reader.date, table)
    left_out += [statuses.left_out(Lines([head]), Absence.ON_HOLD) for head, _ in found if head.row in held]
    found = _labelled(
        [(head, order) for head, order in found if head.row not in held], reader, day, base, labels
    )
    _check(found, day, table, set(labels))
    return Orders(found, tuple(left_out), reader.date, _depot(depots[0]) if len(depots) == 1 else None)


def _named(customers: Sequence[Destination], records: Sequence[Record]) -> list[Order]:
    """Returns the usual order of each stored place whose customer a row may mean. A firm has thousands."""
    called = ((r.get("Customer"), lines.name_of(r), addresses.line(r), r.get("Order")) for r in records)
    named = {names.id_key(name).lstrip("0") for each in called for name in each if name}
    return [Order.of(each, id="") for each in customers if names.id_key(each.customer).lstrip("0") in named]


def _with_goods(parts: list[Lines], reader: HeadReader, table: Table, day: Day, base: Firm) -> Read:
    totals = {table.place.get(name) for name in cash.TOTALS}
    unpaid = {line.row for part in parts if cash.needs_totals(part) for line in part.lines}
    table.withdraw(lambda row, column: column in totals and row not in unpaid)
    for line in (line for part in parts for line in part.lines if line.row not in unpaid):
        line.bad -= {*cash.TOTALS}
    stated = [lines.head(part.lines) for part in parts]
    for head in stated:
        heads.fill_customer(head)
    goods, part_of = Goods(table, base.products), {part.lines[0].row: part for part in parts}
    found = [
        (head, cash.with_cash(goods.added(order, part_of[head.row]), part_of[head.row], head))
        for head, order in reader.read(stated, day.settings, day.tariff)
    ]
    rows, kg = goods.ask(bool(day.tariff) or any(vehicle.capacity != NO_LIMIT for vehicle in day.vehicles))
    return [
        (h, replace(o, load=o.load._replace(kg=o.load.kg + kg)) if h.row in rows else o) for h, o in found
    ]


def _long_overdue(found: Read, date: dt.date, table: Table) -> set[int]:
    """Returns the rows of the orders that are long overdue, if the planner says that they are history."""
    old = [(head, order) for head, order in found if date - (order.not_after or date) > LONG_OVERDUE]
    if not old:
        return set()
    cause = Fact(
        "doubt.overdue", orders=tuple(order.id for _, order in old), days=LONG_OVERDUE.days, date=date
    )
    rows, name = (
        [head.row for head, _ in old],
        "Delivery date" if "Delivery date" in table.place else "Not after",
    )
    return (
        set(rows)
        if table.decide("overdue orders", cause, ("skip", "deliver"), rows, name) == "skip"
        else set()
    )


def _labelled(found: Read, reader: HeadReader, day: Day, base: Firm, labels: list[str]) -> Read:
    known = [order for theirs in reader.usual.values() for order in theirs]
    if day.matrices and day.matrices is not base.matrices:
        # The file's own matrices mean the file's own places, wherever the stored customer is.
        in_matrices = set(labels)
        today = {
            customer: Places([o for _, o in theirs], apart=True)
            for customer, theirs in _by_customer(found).items()
        }
        known = [
            place
            for place in known
            if place.place in in_matrices and place.customer in today and today[place.customer].fitting(place)
        ]
    placed = labelled([order for _, order in found], known, labels)
    return [(head, order) for (head, _), order in zip(found, placed, strict=True)]


def _by_customer(found: Read) -> dict[str, Read]:
    by_customer = defaultdict(list)
    for head, order in found:
        by_customer[order.customer].append((head, order))
    return by_customer


def _check(found: Read, day: Day, table: Table, labels: set[str]) -> None:
    remarks, strangers = Remarks(), []
    for theirs in _by_customer(found).values():
        _check_places(theirs, labels, remarks)
    for head, order in found:
        if labels and labels.isdisjoint({order.customer, order.place}):
            strangers.append(Fact("order.in_cell", value=brief(order.customer), cell=head.cell("Customer")))
    # Delivery `carrier` is an instruction, so it holds, and what it leaves undone is said every time.
    if sent := tuple(o.id for _, o in found if any(o.collect) and o.delivery is Delivery.CARRIER):
        table.findings.tell(Fact("order.carrier_collects", orders=sent), table.sheet)
    if strangers:
        table.findings.tell(Fact("order.not_in_matrices", customers=tuple(strangers)), table.sheet)
    remarks.make()


def _check_places(theirs: Read, labels: set[str], remarks: Remarks) -> None:
    """Checks that each of one customer's orders says which of its places is meant, and has a label for it."""
    places: dict[str, tuple[Record, Order]] = {}
    for head, order in theirs:
        places.setdefault(order.place, (head, order))
    located = [head.row for head, order in places.values() if is_located(order)]
    for head, order in places.values():
        customer = order.customer
        if not is_located(order) and len(located) > 1:
            head.refuse(
                "Customer", Fact("order.which_place", customer=customer, rows=tuple(map(str, located[:20])))
            )
        elif customer in labels and order.place not in labels and customer in places:
            first = places[customer][0].row
            head.tell(
                "Customer",
                Fact("order.one_label", customer=customer, first=first, row=head.row, label=order.place),
            )
        elif customer in labels and order.place not in labels:
            head.tell("Customer", Fact("order.new_place", customer=customer, label=order.place))
        elif len(places) > 1 and order.place != customer:
            remarks.add("order.several_places", order.name or customer, head)


def _depot(record: Record) -> Order:
    address = addresses.delivery(record)
    position = positions.position(record, "Latitude", "Longitude")
    return Order(id="", customer=record.get("Customer", ""), address=address.text, position=position)
