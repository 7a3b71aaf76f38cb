"""The open orders by the day on which they are expected to go, and the planner's choice of a day."""

import datetime as dt
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from dispatch_app.desk.day import changes, targets
from dispatch_app.desk.day.dates import with_date
from dispatch_app.model import InputError, Order
from dispatch_app.model.closing import sent_out
from dispatch_app.planning.rules.dates import OrderDays
from dispatch_app.store import SavedDay
from dispatch_app.wording import Text

DAYS_SHOWN = 5
DAYS_ON_OFFER = 15


@dataclass(frozen=True, kw_only=True)
class Card:
    order: Order
    date: dt.date
    """On which it is expected to go."""
    due: dt.date
    """Its last day."""
    is_overdue: bool
    """On the day on which it is expected."""
    is_unplanned: bool
    reason: Text
    suits: frozenset[dt.date]
    """The days that its dates, its customer and the fleet allow."""


@dataclass(frozen=True)
class Week:
    dates: tuple[dt.date, ...]
    """Those on offer: the day planned, and the working days after it."""
    shown: tuple[dt.date, ...]
    """The first of them, and any day off among them on which an order is expected."""
    cards: tuple[Card, ...]


def week_of(state: SavedDay) -> Week:
    """Returns the week that begins with a day that is not closed."""
    first, plan, days = state.day.date, state.plan, OrderDays(state.day)
    calendar = days.calendar
    waiting = {i: each for each in (plan.later if plan else ()) for i in each.consignment.order_ids}
    unplanned = {i: each for each in (plan.unplanned if plan else ()) for i in each.consignment.order_ids}
    sent = {order.id for order in sent_out(plan)}
    cards = []
    for order in (order for order in state.day.orders if order.id not in state.delivered):
        later = waiting.get(order.id)
        if order.id in sent:
            date = first
        else:
            date = max(first, order.chosen_day or (later.date if later else days.first(order)))
        # With no last day it is due on its first, or on its customer's next weekday.
        start = order.not_before or first
        due = order.not_after or OrderDays(with_date(state.day, start)).first(order)
        why = later if later and later.date == date else unplanned.get(order.id)
        card = Card(
            order=order,
            date=date,
            due=due,
            is_overdue=due < date,
            is_unplanned=order.id in unplanned,
            reason=why.reason if why else "",
            suits=frozenset(days.possible(order)),
        )
        cards.append(card)
    after = islice(calendar.working_days(calendar.next_working_day(first)), DAYS_ON_OFFER - 1)
    dates = (first, *after)
    shown = {*dates[:DAYS_SHOWN], *(card.date for card in cards if card.date < dates[:DAYS_SHOWN][-1])}
    cards.sort(key=lambda card: (card.date, card.due))
    return Week(dates, tuple(sorted(shown)), tuple(cards))


def with_chosen_day(state: SavedDay, order_ids: Collection[str], date: dt.date | None) -> SavedDay:
    """An order that thereby comes to go today gets its best position in the plan, if it has one."""
    if all(order.chosen_day == date for order in state.day.orders if order.id in order_ids):
        return state
    state = changes.with_chosen_day(state, order_ids, date)
    for order_id in sorted(order_ids):
        if state.plan and any(order_id in each.consignment.order_ids for each in state.plan.unplanned):
            with suppress(InputError):
                state = changes.moved(state, order_id, targets.BEST)
    return state
