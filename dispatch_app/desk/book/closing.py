"""Closing a day: what went out, and what other days already say of it."""

from dataclasses import replace
from typing import NamedTuple

from dispatch_app.desk import changes
from dispatch_app.model import Order
from dispatch_app.model.closing import Closing, kept_back, sent_out
from dispatch_app.store import DayEntry, SavedDay, Store
from dispatch_app.store.book.entries import date_of, entries_by_order, entries_of, key_of
from dispatch_app.store.book.records import Fate

_STILL_TO_GO = (Fate.OPEN, Fate.OUT, Fate.ON_HOLD)


class Proposal(NamedTuple):
    state: SavedDay
    closing: Closing
    """With the orders that the planner has since put on another day as not delivered."""
    delivered_elsewhere: frozenset[str]
    """The keys of the orders that another closed day has delivered, and this one therefore cannot."""


def proposal(store: Store, state: SavedDay, day_id: int | None) -> Proposal:
    if state.booking is None:
        return Proposal(state, state.closing or Closing(), frozenset())
    own, date = entries_by_order(state), date_of(state)
    keys = {key_of(own[order.id], order): order.key for order in sent_out(state.plan) if order.id in own}
    extract = store.order_book(state.booking.book, date, keys=keys, but_for=day_id)
    elsewhere = [entry for entry in extract.entries if entry.key in keys]
    delivered = frozenset(keys[entry.key] for entry in elsewhere if entry.fate is Fate.DELIVERED)
    moved = frozenset(keys[entry.key] for entry in elsewhere if entry.fate in _STILL_TO_GO)
    return Proposal(state, state.closing or Closing(failed=delivered | moved), delivered)


def with_closing(state: SavedDay, closing: Closing | None) -> SavedDay:
    """Once a closing is taken back, the plan follows the days that were chosen meanwhile."""
    state = replace(state, closing=closing)
    advice = state.plan.advice if state.plan else ()
    planned = {order.id: order.chosen_day for each in advice for order in each.consignment.orders}
    if closing or all(planned.get(order.id) == order.chosen_day for order in state.day.orders):
        return state
    return changes.with_day(state, state.day)


def delivered_ids(state: SavedDay) -> set[str]:
    """Of a closed day's orders, those of which nothing is left to deliver."""
    if not (state.plan and state.closing):
        return set()
    kept, sent = kept_back(state.plan), sent_out(state.plan)
    failed = [order for order in sent if order.key in state.closing.failed]
    return {order.id for order in sent} - {order.id for order in (*kept, *failed)}


def left_open(state: SavedDay) -> list[Order]:
    """What the day hands on to the next."""
    return [entry.order for entry in entries_of(state) if entry.fate is Fate.OPEN and entry.order]


def day_to_close(days: list[DayEntry], state: SavedDay) -> DayEntry | None:
    """The last day before this one, if it was planned and never closed."""
    book, date = state.booking and state.booking.book, date_of(state)
    before = (
        day for day in days if book is not None and day.book == book and day.planned and day.date < date
    )
    earlier = list(before)
    last = [day for day in earlier if day.date == earlier[0].date and not day.closed]
    # The sample week's days are not counted in the history, but are closed like any other.
    return next((day for day in last if day.counted or book), None)
