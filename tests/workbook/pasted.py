"""Reads a few pasted rows beside a firm with one van."""

import datetime as dt
from functools import partial

from dispatch_app.model import Load, Settings, Vehicle
from dispatch_app.workbook import Base, survey
from tests.workbook.books import answering

VAN = Vehicle(name="Van", capacity=Load(1500, 12, 4), cost_per_km=9)
BASE = Base(vehicles=(VAN,), settings=Settings(depot="Depot", currency="CZK"))
MONDAY = dt.date(2027, 3, 1)


def rows(*lines, base=BASE, files=()):
    """Gives each row of orders an address, unless the rows have their own."""
    header, *body = lines
    if "Address" not in header:
        lines = [f"{header}|Address", *(f"{line}|Polní 1" for line in body)]
    return partial(survey, *files, pasted="\n".join(lines).replace("|", "\t"), base=base)


def orders(read, *answers):
    return answering(read, *answers).day.orders


def kg(read, *answers):
    return [order.load.kg for order in orders(read, *answers)]
