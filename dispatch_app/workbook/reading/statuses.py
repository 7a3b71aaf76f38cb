"""Which rows are orders to plan, and why the others are not."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import replace

from dispatch_app.model.order import Absence, LeftOut
from dispatch_app.wording import Fact
from dispatch_app.workbook import values
from dispatch_app.workbook.fields import LOADS
from dispatch_app.workbook.fields.orders import DELIVERY, DEPOT, OPEN, OTHER
from dispatch_app.workbook.reading import amounts, goods, lines
from dispatch_app.workbook.reading.lines import Lines
from dispatch_app.workbook.reading.remarks import Remarks
from dispatch_app.workbook.reading.table import Record, Table
from dispatch_app.workbook.values import BadValue, brief, names, words

_DATED = {"Cancelled on": Absence.CANCELLED, "Delivered on": Absence.DELIVERED}
_DATE = re.compile(r"\d+\W+\w+\W+\d\d|[^\W\d]{3}\W+\d+\W+\d{4}|^[3-7]\d{4}\b|^20\d{6}$")
_AGAINST_GOING = f"{words.CALLED_OFF}, {words.COLLECTED_BY_CUSTOMER}"
_NOTED = (Absence.CANCELLED.value, Absence.ON_HOLD.value, Absence.COLLECTED.value)
_DECIDING = ("Status", "Stop type", "Warehouse")


def without_depots(records: list[Record], table: Table, depot: str) -> tuple[list[Record], list[Record]]:
    """Parts the rows for the depot itself from the rest, and takes out those for another warehouse."""
    marked = [record for record in records if record.get("Stop type") == DEPOT]
    alike = [r for r in records if not r.states("Stop type") and _looks_like_depot(r, depot)]
    cause = Fact("doubt.depot_rows", rows=tuple(str(record.row) for record in alike), count=len(alike))
    if alike and table.decide("depot rows", cause, (DEPOT, DELIVERY), [r.row for r in alike]) == DEPOT:
        marked += alike
    for record in marked:
        table.skip(record.row, Fact("layout.depot_row"))
    for record in records:
        if record.get("Warehouse") == OTHER and record.row in table.rows:
            table.skip(record.row, Fact("layout.other_warehouse"))
    return [record for record in records if record.row in table.rows], marked


def sifted(orders: Sequence[Lines], table: Table, remarks: Remarks) -> tuple[list[Lines], list[LeftOut]]:
    """Parts what is to be delivered from what is cancelled, delivered, on hold or fetched by the customer."""
    absences = {line.row: why for order in orders for line in order.lines if (why := _absence(line))}
    absences |= _fetched_by_item([o for o in orders if o.lines[0].row not in absences], table)
    absences |= _called_off_by_note([o for o in orders if o.lines[0].row not in absences], table)
    wanted, gone = [], []
    for order in orders:
        first = order.lines[0]
        kept = [line for line in order.lines if line.row not in absences]
        if not kept or (len(kept) < len(order.lines) and not any(map(goods.has_goods, kept))):
            gone += _parts_left_out(order, absences, ())
            continue
        gone += _parts_left_out(order, absences, kept)
        if kept[0] is not first:
            lines.take_head(kept[0], first)
        wanted.append(Lines(kept, is_whole=len(kept) == len(order.lines)))
        for line in (line for line in order.lines if line.row in absences):
            remarks.add("order.lines_left_out", line.row, line)
    _excuse(table, orders, absences)
    return wanted, gone


def left_out(order: Lines, why: Absence) -> LeftOut:
    """Returns the entry by which the day names an order that it does not plan."""
    first = order.lines[0]
    customer, date = first.get("Customer", ""), first.get("Delivery date")
    return LeftOut(first.get("Order"), lines.name_of(first) or customer, why, customer, date)


def _parts_left_out(order: Lines, absences: dict[int, Absence], kept: Sequence[Record]) -> list[LeftOut]:
    """Returns an entry for each delivery date of an order on which none of its lines goes."""
    dates = [line.get("Delivery date") for line in order.lines]
    first = min(filter(None, dates), default=None)
    going = {line.get("Delivery date", first) for line in kept}
    parts: dict[dt.date | None, LeftOut] = {}
    for line, date in zip(order.lines, (date or first for date in dates), strict=True):
        if line.row in absences and date not in going:
            entry = left_out(order, absences[line.row])
            name = entry.order_id if date == first and not kept else f"{entry.order_id} ({date})"
            parts.setdefault(date, replace(entry, order_id=name, date=date))
    return [*parts.values()]


def _absence(line: Record) -> Absence | None:
    for name, why in _DATED.items():
        stated = line.get(name, "")
        if (
            (said := values.is_yes(stated)) is None
            and names.bare(stated)
            and not values.dates.is_blank(stated)
        ):
            said = bool(_DATE.search(stated))
            if not said:
                line.refuse(name, BadValue(Fact("value.not_a_date_or_yes")).about(name, stated))
        if said:
            return why
    if (status := line.get("Status", OPEN)) != OPEN:
        return Absence(status)
    if Absence.COLLECTED in (line.get("Delivery"), line.get("Stop type")):
        return Absence.COLLECTED
    if (quantity := amounts.open_quantity(line)) is not None and quantity <= 0:
        if line.states("Delivered quantity", "Open quantity") and line.get("Quantity") != 0:
            return Absence.DELIVERED
        return None if any(line.get(name) for name in LOADS) else Absence.CANCELLED
    return None


def _fetched_by_item(orders: Sequence[Lines], table: Table) -> dict[int, Absence]:
    """Web shops list the way of delivery among the goods."""
    by_item: dict[str, list[Record]] = {}
    for order in orders:
        for line in (
            e for e in order.lines if names.mentions(e.get("Item", ""), words.COLLECTED_BY_CUSTOMER)
        ):
            by_item.setdefault(line.get("Item"), []).extend([line, *order.lines])
    found: dict[int, Absence] = {}
    for item, concerned in by_item.items():
        cause, answers = Fact("doubt.pickup_item", item=brief(item)), (Absence.COLLECTED.value, OPEN)
        if (
            table.decide(f"item {item}", cause, answers, [concerned[0].row], "Item", lasting=True)
            == answers[0]
        ):
            found |= dict.fromkeys((line.row for line in concerned), Absence.COLLECTED)
    return found


def _called_off_by_note(orders: Sequence[Lines], table: Table) -> dict[int, Absence]:
    """Asks about each note that may say that its order does not go. It returns the rows that do not."""
    by_note: dict[str, list[Record]] = {}
    for line in (line for order in orders for line in order.lines if line.states("Notes")):
        by_note.setdefault(line.get("Notes"), []).append(line)
    order_of = {line.row: order for order in orders for line in order.lines}
    found: dict[int, Absence] = {}
    for note, noted in by_note.items():
        if names.mentions(note[:200], _AGAINST_GOING):
            cause, rows = Fact("doubt.noted_status", note=brief(note)), [line.row for line in noted]
            why = table.decide(f"note {note}", cause, (OPEN, *_NOTED), rows, "Notes", lasting=True)
            if why in _NOTED:
                found |= {line.row: Absence(why) for row in rows for line in order_of[row].lines}
    return found


def _looks_like_depot(record: Record, depot: str) -> bool:
    if names.id_key(record.get("Customer", "")) == names.id_key(depot) != "":
        return True
    called = " ".join(record.get(name, "") for name in ("Order", "Customer", "Name", "Last name"))
    return not goods.has_goods(record) and names.mentions(called, words.DEPOT)


def _excuse(table: Table, orders: Sequence[Lines], absences: dict[int, Absence]) -> None:
    """What is wrong in a row matters only once the row is known to go."""
    undecided = {line.row for order in orders for line in order.lines if line.bad.intersection(_DECIDING)}
    undecided -= absences.keys()
    deciding = {number for number, meaning in table.fields.items() if meaning.name in _DECIDING}
    table.withdraw(lambda row, column: row in absences or (row in undecided and column not in deciding))
