"""The money that is collected with an order."""

from dataclasses import replace

from dispatch_app.model import Order
from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import ORDERS
from dispatch_app.workbook.fields.orders import CASH_ON_DELIVERY, PAID
from dispatch_app.workbook.mapping import ORDER
from dispatch_app.workbook.reading import amounts
from dispatch_app.workbook.reading.lines import Lines
from dispatch_app.workbook.reading.table import Record
from dispatch_app.workbook.values import Money, names, units, words

STATED = "Cash on delivery"
TOTALS = ("Amount due", "Order total", "Amount paid")
"""These matter only for an order that is paid on delivery and has no Cash on delivery of its own."""


def needs_totals(part: Lines) -> bool:
    """Returns whether the order is paid on delivery, and only its totals can say how much is collected."""
    is_paid_on_delivery = any(
        line.get("Payment") == CASH_ON_DELIVERY
        or names.mentions(
            shown(line.table.rows[line.row].get(line.table.place.get("Delivery", 0))), words.PAID_ON_DELIVERY
        )
        for line in part.lines
    )
    return is_paid_on_delivery and not any(line.states(STATED) for line in part.lines)


def with_cash(order: Order, part: Lines, head: Record) -> Order:
    """Returns the order with the cash to collect, in its own currency."""
    name, amount = STATED, _amount(part, STATED)
    if needs_totals(part):
        name = "Amount due" if head.states("Amount due") else "Order total"
        paid = _amount(part, "Amount paid") if name == "Order total" else 0.0
        amount = (
            max(0.0, amounts.tidy(_amount(part, name) - paid)) if head.states(name) else _asked(order, head)
        )
    table = head.table
    stating = [line for line in part.lines if line.values.get(name)]
    codes = {stated.currency for line in stating if isinstance(stated := line.get(name), Money)}
    if len(codes) > 1:
        head.refuse(name, Fact("order.two_currencies", order=order.id, codes=tuple(sorted(codes))))
    code = min(codes, default="") or units.currency(head.get("Currency", "")) or table.column(name).unit
    if amount and table.exchange:
        row, column = (stating or [head])[0].row, table.place.get(name, 0)
        code = table.exchange.cash_currency(code, table.mapped, row, column)
    return replace(order, cash_on_delivery=float(amount), cash_currency=code if amount else "")


def _amount(part: Lines, name: str) -> float:
    if (per := amounts.per(part, name)) == ORDER:
        return amounts.of_order(part, name) or 0.0
    return amounts.total(part, name, {line.row: amounts.of_line(line, name, per) for line in part.lines})


def _asked(order: Order, head: Record) -> float:
    cause, field = Fact("doubt.no_cash_amount", order=order.id), ORDERS[STATED]
    decided = head.table.decide(f"{STATED} of {order.id}", cause, [PAID], [head.row], "Payment", typed=field)
    return decided if isinstance(decided, float) else 0.0
