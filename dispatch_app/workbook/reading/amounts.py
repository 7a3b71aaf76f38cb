"""An order's amount of one field, from the cells of its lines and from what the mapping says they are for."""

import math
from collections.abc import Mapping

from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import CASH, ORDERS
from dispatch_app.workbook.mapping import LINE, ORDER, PIECE, Option, options
from dispatch_app.workbook.reading.lines import Lines, is_item
from dispatch_app.workbook.reading.table import Record


def open_quantity(line: Record) -> float | None:
    """Returns how many of a line's item are still to go, or None if it does not count them."""
    if (stated := line.get("Open quantity")) is not None:
        return float(stated)
    quantity = line.get("Quantity")
    return None if quantity is None else tidy(quantity - line.get("Delivered quantity", 0))


def per(order: Lines, name: str) -> str:
    """Returns what this field's amounts are for. It asks if that matters and the mapping does not say."""
    table, stating = order.lines[0].table, [line for line in order.lines if line.values.get(name)]
    if (settled := table.column(name).per) or not stating:
        if settled == LINE and name == "Weight kg" and any(line.get("Quantity", 1) != 1 for line in stating):
            table.remark(Fact("order.by_line", name=name))
        return settled or LINE
    is_counted = name not in CASH and any(open_quantity(line) not in (None, 1) for line in stating)
    is_shared = (
        len(stating) > 1 or not order.is_whole or (name not in CASH and sum(map(is_item, order.lines)) > 1)
    )
    if is_counted or is_shared:
        offered = options(*(f"per {each}" for each in (LINE, *[PIECE] * is_counted, *[ORDER] * is_shared)))
        cause = Fact(
            "doubt.per", header=table.mapped.label(table.place[name]), value=shown(stating[0].typed(name))
        )
        table.ask_column(table.place[name], cause, dict(offered), stating[0].row)
    return LINE


def of_line(line: Record, name: str, each: str) -> float | None:
    """Returns the amount of what is still open of a line, or None if it states none of its own."""
    stated, quantity, still_open = line.get(name), line.get("Quantity"), open_quantity(line)
    if stated is None or each == ORDER:
        return None
    if each == PIECE:
        return tidy(stated * (1 if still_open is None else still_open))
    return tidy(stated * still_open / quantity) if quantity and still_open != quantity else stated


def of_order(order: Lines, name: str) -> float | None:
    """Returns the one amount that an order repeats on its lines. It asks if they differ or some stay."""
    stating = [line for line in order.lines if line.values.get(name)]
    amounts = list(dict.fromkeys(line.get(name) for line in stating))
    is_whole = order.is_whole and all(open_quantity(line) == line.get("Quantity") for line in order.lines)
    if len(amounts) < 2 and (is_whole or not amounts):
        return (
            amounts[0]
            if amounts
            else next((line.get(name) for line in order.lines if line.states(name)), None)
        )
    first, order_id = stating[0], order.lines[0].get("Order")
    odd = next((line for line in stating if line.get(name) != amounts[0]), first)
    kind = "doubt.amounts_differ" if len(amounts) > 1 else "doubt.amount_of_part"
    cause = Fact(kind, name=name, order=order_id, amounts=tuple(map(float, amounts)))
    offered = (Option(f"{amount:.12g}", Fact("answer.amount", amount=float(amount))) for amount in amounts)
    decided = first.table.decide(f"{name} of {order_id}", cause, offered, [odd.row], name, typed=ORDERS[name])
    return amounts[0] if decided is None else float(decided)


def total(order: Lines, name: str, by_row: Mapping[int, float | None]) -> float:
    """Returns the sum of the lines' amounts. A row with no item among items may hold that sum already."""
    amounts = {row: amount for row, amount in by_row.items() if amount}
    heads = [line for line in order.lines if not is_item(line) and line.row in amounts]
    if len(heads) == 1 < len(amounts):
        own = amounts.pop(heads[0].row)
        if not math.isclose(own, math.fsum(amounts.values()), rel_tol=1e-4):
            amounts = _with_head(heads[0], name, own, amounts)
    return tidy(math.fsum(amounts.values())) if len(amounts) > 1 else next(iter(amounts.values()), 0.0)


def tidy(amount: float) -> float:
    """Makes 3 × 0.1 kg exactly 0.3 kg, which matters at the edge of a tariff band."""
    return float(f"{amount:.13g}")


def _with_head(head: Record, name: str, own: float, amounts: dict[int, float]) -> dict[int, float]:
    order_id, items = head.get("Order"), tidy(math.fsum(amounts.values()))
    cause = Fact("doubt.head_amount", name=name, order=order_id, own=float(own), items=items)
    either = (own, items, tidy(own + items))
    offered = (Option(f"{amount:.12g}", Fact("answer.amount", amount=float(amount))) for amount in either)
    decided = head.table.decide(f"{name} of {order_id}", cause, offered, [head.row], name, typed=ORDERS[name])
    return {head.row: own if decided is None else float(decided)}
