"""Which day is planned, where the orders state their dates."""

import datetime as dt
from dataclasses import replace

from dispatch_app.model import Day, Order


def has_dates(day: Day) -> bool:
    return any(order.not_before or order.not_after for order in day.orders)


def is_dated(day: Day) -> bool:
    """Whether the input says which day it is for."""
    return day.settings.date is not None or has_dates(day)


def overdue_since(order: Order, date: dt.date) -> dt.date | None:
    """Its last day, if that is before this one. With no last day it was due on its first."""
    last = order.not_after or (None if order.open_days else order.not_before)
    return last if last and last < date else None


def with_date(day: Day, date: dt.date | None) -> Day:
    return replace(day, settings=replace(day.settings, date=date))
