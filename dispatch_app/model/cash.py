"""Cash on delivery is collected in its own currency, so amounts in different ones are never added."""

import math
from collections import defaultdict
from collections.abc import Iterable

from dispatch_app.model.order import Order

Cash = dict[str, float]
"""The amount in each currency, by its code."""


def cash_of(orders: Iterable[Order], currency: str) -> Cash:
    """What these orders collect. `currency` is the day's own, and comes first. No amount is zero."""
    amounts: dict[str, list[float]] = defaultdict(list)
    for order in orders:
        if order.cash_on_delivery:
            amounts[order.cash_currency or currency].append(order.cash_on_delivery)
    codes = sorted(amounts, key=lambda code: (code != currency, code))
    return {code: math.fsum(amounts[code]) for code in codes}
