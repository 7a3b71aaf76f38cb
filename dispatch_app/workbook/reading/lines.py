"""Which rows are the lines of one order, and which only add others up."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from dispatch_app.wording import Fact
from dispatch_app.workbook.fields import AMOUNTS, CASH, ORDERS, Field, Merging
from dispatch_app.workbook.reading import addresses, rows
from dispatch_app.workbook.reading.remarks import Remarks
from dispatch_app.workbook.reading.table import Record, Table
from dispatch_app.workbook.values import brief, names, words

_WHO = (
    "Customer",
    "Name",
    "Last name",
    "Billing name",
    "Latitude",
    *addresses.PARTS,
    *addresses.BILLING_PARTS,
)
_OF_A_LINE = {name for name, field in ORDERS.items() if field.lines in (Merging.SUM, Merging.APART)}
_FIGURES = {*AMOUNTS, *CASH, "Quantity", "Delivered quantity", "Open quantity", "Unit", "Currency"}
_DATES = ("Delivery date", "Not before", "Not after")
_STATUSES = ("Status", "Stop type", "Cancelled on", "Delivered on")


class Lines(NamedTuple):
    """The rows of one order that go together."""

    lines: list[Record]
    is_whole: bool = True
    """Whether they are all of its rows, so that an amount of the whole order is theirs."""


def grouped(records: Sequence[Record], table: Table) -> list[Lines]:
    """Returns each order's lines, in the order of their first. Every line then has an Order."""
    taken = {names.id_key(record.get("Order", "")) for record in records}
    orders: dict[str, list[Record]] = {}
    above: Record | None = None
    for record in _without_repeats(list(_without_sums(records, table)), table):
        if "Order" not in record.values:
            continued = above.get("Order") if above and _continues(record, above) else None
            record.values["Order"] = continued or _free_id(record.row, taken)
        orders.setdefault(names.id_key(record.get("Order")), []).append(record)
        above = record
    for lines in orders.values():
        _hand_down(lines)
    return [Lines(lines) for lines in orders.values()]


def by_date(order: Lines, remarks: Remarks) -> list[Lines]:
    """An order that is delivered in parts is one order for each date. The earliest keeps its number."""
    lines = order.lines
    dates = sorted({line.get("Delivery date") for line in lines} - {None})
    if len(dates) < 2:
        return [order]
    order_id = lines[0].get("Order")
    parts = [[line for line in lines if line.get("Delivery date", dates[0]) == date] for date in dates]
    for date, (first, *_) in zip(dates, parts, strict=True):
        take_head(first, lines[0])
        if not _agree(first.get("Customer"), lines[0].get("Customer")):
            _refuse_difference(first, lines[0], "Customer")
        first.values["Order"] = order_id if date == dates[0] else f"{order_id} ({date})"
        remarks.add("order.parted_by_date", first.get("Order"), first)
    return [Lines(part, is_whole=False) for part in parts]


def take_head(line: Record, first: Record) -> None:
    """Gives the order's head to a line that comes to lead it. Goods and money stay with their own line."""
    if not line.states(*_WHO):
        line.values = {
            name: value for name, value in first.values.items() if name not in _OF_A_LINE
        } | line.values


def head(lines: Sequence[Record]) -> Record:
    """Returns what the lines say of the order as a whole, as its first row."""
    found = Record(lines[0].table, lines[0].row)
    source: dict[str, Record] = {}
    for line in lines:
        found.bad |= line.bad
        differing = []
        for name, value in line.values.items():
            if name not in source:
                source[name], found.values[name] = line, value
            elif ORDERS[name].lines is not Merging.AGREE:
                found.values[name] = _merged(ORDERS[name], found.values[name], value)
            elif not _agree(value, found.values[name]):
                differing.append(name)
        if differing:
            _refuse_difference(line, source[differing[0]], differing[0])
    return found


def name_of(record: Record) -> str:
    """Returns the customer's whole name, or else the name on the invoice."""
    stated = " ".join(filter(None, map(record.get, ("Name", "Last name"))))
    return stated or " ".join(filter(None, map(record.get, ("Billing name", "Billing last name"))))


def is_item(line: Record) -> bool:
    return line.states("Item", "Item code", "Quantity", "Open quantity")


def _merged(field: Field, earlier: Any, value: Any) -> Any:
    if field.lines is Merging.GREATEST:
        return max(earlier, value, key=lambda each: each in ("high", "yes") if field.offered else each)
    if field.lines is Merging.JOINED and value not in (earlier if isinstance(value, str) else ()):
        return f"{earlier}; {value}" if isinstance(value, str) else earlier + value
    return earlier


def _agree(value: object, other: object) -> bool:
    if isinstance(value, str) and isinstance(other, str):
        return names.id_key(value) == names.id_key(other)
    return other is None or (value == other and getattr(value, "day", None) == getattr(other, "day", None))


def _refuse_difference(line: Record, earlier: Record, name: str) -> None:
    line.refuse(name, Fact("order.lines_differ", row=earlier.row, order=earlier.get("Order"), name=name))


def _hand_down(lines: list[Record]) -> None:
    """Where the head stands on the first line only, it holds for the rest."""
    first = lines[0]
    for line in lines[1:]:
        for name in ("Delivery", *_DATES, *(() if line.states(*_WHO) else _STATUSES)):
            line.bad |= first.bad & {name}
            # A line that is open by a status of its own is still cancelled by its order's.
            is_unsaid = not line.states(name) or line.is_usual(ORDERS[name])
            if name in first.values and is_unsaid and first.columns[name] not in line.table.rows[line.row]:
                line.values[name] = first.get(name)


def _continues(record: Record, above: Record) -> bool:
    """Returns whether a row with no order number is a further line of the row above."""
    table = record.table
    column = table.place.get("Order")
    if any(
        area.left == column and area.top <= above.row < record.row <= area.bottom
        for area in table.sheet.merged
    ):
        return True
    # The lines below a head that was left out must not join the order before it.
    heads = [table.place[name] for name in ("Order", *_WHO) if name in table.place]
    between = (
        row for row in range(above.row + 1, record.row) if table.skipped.get(row, rows.TOTAL) != rows.TOTAL
    )
    if any(table.sheet.cell(row, column) is not None for row in between for column in heads):
        return False
    return record.states("Item", "Item code") and not record.states("Order", *_WHO)


def _free_id(row: int, taken: set[str]) -> str:
    order_id = str(row)
    while names.id_key(order_id) in taken:
        order_id = f"row {order_id}"
    return order_id


def _without_repeats(records: list[Record], table: Table) -> list[Record]:
    """Further lines that name no order may well be alike, as they belong to different orders."""
    seen, repeated = set(), []
    for record in (each for each in records if each.states("Order", *_WHO)):
        if (content := tuple(sorted(table.sheet.row(record.row).items()))) in seen:
            repeated.append(record)
        seen.add(content)
    called = tuple(
        dict.fromkeys(r.get("Order") or r.get("Customer") or name_of(r) or str(r.row) for r in repeated)
    )
    rows.ask_about(table, "repeated rows", "doubt.repeated_rows", [r.row for r in repeated], orders=called)
    # Until the planner has answered, they must not raise questions of their own.
    gone = (
        set() if table.findings.answer("repeated rows", table.mapped) else {record.row for record in repeated}
    )
    return [record for record in records if record.row in table.rows and record.row not in gone]


def _without_sums(records: Sequence[Record], table: Table) -> Iterator[Record]:
    kept: list[Record] = []
    above: dict[str, Any] = {}
    for record in records:
        if record.values.keys() <= {*_DATES} and not record.bad:
            table.skip(record.row, Fact("layout.only_a_date"))
        elif kept and (_is_labelled_sum(record, above) or _is_bare_sum(record, kept)):
            table.skip(record.row, rows.TOTAL)
        else:
            kept.append(record)
            above |= record.values
            yield record


def _is_labelled_sum(record: Record, above: dict[str, Any]) -> bool:
    """Knows `Total` for an item, and `A1 Total` below A1, as a spreadsheet's subtotals have it."""
    item, totals = record.get("Item", ""), names.spellings(words.TOTALS)
    if names.bare(item) in totals:
        return True
    for name in ("Order", "Customer", "Name", "Item"):
        label, subject = (
            names.bare(record.get(name, "")),
            names.bare(above.get(name) or above.get("Order", "")),
        )
        if subject and subject in label and label.replace(subject, "", 1) in totals:
            return True
    if "".join(names.words(item)[:1]) not in totals or record.states("Item code"):
        return False
    cause = Fact("doubt.sum_item", item=brief(item))
    return bool(
        record.table.decide(f"item {item}", cause, ("sum", "goods"), [record.row], "Item", lasting=True)
        == "sum"
    )


def _is_bare_sum(record: Record, above: Sequence[Record]) -> bool:
    """Figures alone that do not add up the rows above lack their customer, and are refused for that."""
    if record.bad or not record.values.keys() <= _FIGURES:
        return False
    for name in (name for name in (*AMOUNTS, *CASH, "Quantity") if record.values.get(name)):
        total = 0.0
        for count, line in enumerate(reversed(above), 1):
            total += line.values.get(name, _by_pieces(line) if name == "Weight kg" else 0)
            if math.isclose(total, record.get(name), rel_tol=1e-4) and (count > 1 or is_item(line)):
                return True
            if total > record.get(name):
                break
    return False


def _by_pieces(line: Record) -> float:
    return float(line.get("Unit weight kg", 0) * line.get("Quantity", 1))
