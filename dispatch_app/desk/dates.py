"""Which day is planned, where the orders state their dates."""

import datetime as dt
from collections.abc import Collection
from dataclasses import replace

from dispatch_app.model import Day, Order
from dispatch_app.store import SavedDay
from dispatch_app.wording import text, trn


def has_dates(day: Day) -> bool:
    return any(order.not_before or order.not_after for order in day.orders)


def is_dated(day: Day) -> bool:
    """Whether the input says which day it is for."""
    return day.settings.date is not None or has_dates(day)


def later_date(order: Order, date: dt.date) -> dt.date | None:
    """The day chosen for the order, or else its first, if that is after this one."""
    first = order.chosen_day or order.not_before
    return first if first and first > date else None


def overdue_since(order: Order, date: dt.date) -> dt.date | None:
    """Its last day, if that is before this one. With no last day it was due on its first."""
    last = order.not_after or (None if order.open_days else order.not_before)
    return last if last and last < date else None


def dates_on_offer(day: Day, carried: Collection[str] = ()) -> list[dt.date]:
    """The days that the planner may switch between; none where there is no choice.

    The orders `carried` over from earlier days do not bring those days back.
    """
    dates = {
        date
        for order in day.orders
        for date in (order.not_before, order.not_after)
        if date and not (order.id in carried and date < day.date)
    }
    return sorted(dates | {day.date}) if dates - {day.date} else []


def described(day: Day, date: dt.date) -> str:
    """The date with the orders that would be planned on it."""
    due = [order for order in day.orders if not later_date(order, date)]
    overdue = sum(overdue_since(order, date) is not None for order in due)
    return text.dotted(
        text.long_date(date),
        trn("{count} order", "{count} orders", len(due) - overdue),
        trn("{count} overdue", "{count} overdue", overdue) if overdue else "",
    )


def on_date(state: SavedDay, date: dt.date) -> SavedDay:
    """The same orders with another day planned, and no plan yet."""
    return replace(
        state,
        day=with_date(state.day, date),
        date_as_read=state.date_as_read or state.day.date,
        plan=None,
        locked=frozenset(),
        locked_trips={},
        stopped_early=False,
        closing=None,
    )


def with_date(day: Day, date: dt.date | None) -> Day:
    return replace(day, settings=replace(day.settings, date=date))
