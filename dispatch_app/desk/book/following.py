"""Keeps a day in step with the others: with what they have done since, and with the day that it follows."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace

from dispatch_app.desk import changes, dates
from dispatch_app.desk.book import carrying, intake
from dispatch_app.desk.book.distances import with_legs
from dispatch_app.desk.book.doubts import Doubt, Kind
from dispatch_app.store import SavedDay, Store
from dispatch_app.store.book.entries import date_of, entries_by_order, entries_of
from dispatch_app.store.book.records import Entry, Fate, Taken
from dispatch_app.wording import Fact, kind_of


def caught_up(store: Store, state: SavedDay, day_id: int) -> SavedDay:
    """Earlier days may have been closed or changed since this one took its orders. The same state if not."""
    if state.booking is None or state.closing:
        return state
    book, date, own = state.booking.book, date_of(state), entries_by_order(state)
    keys = {own[order.id].key: order.id for order in state.day.orders}
    extract = intake.from_the_book(store.order_book(book, date, keys=keys, but_for=day_id))
    gone = {
        keys[entry.key]: entry
        for entry in extract.entries
        if entry.key in keys and entry.fate is not Fate.OPEN and entry.date < date
    }
    had = {entry.key for entry in entries_of(state) if entry.fate is not Fate.RELISTED}
    come = [
        entry
        for entry in extract.entries
        if entry.fate is Fate.OPEN
        and entry.order
        and (entry.date < date or (entry.date == date and entry.is_closed))
        and not (entry.never_planned or entry.key in had)
    ]
    on_hold = {row.order_id for row in intake.rows_on_hold(state.day)}
    held = [Taken(entry=e, fate=Fate.ON_HOLD) for e in come if e.number in on_hold and not e.piece_of]
    come = [entry for entry in come if entry.number not in on_hold]
    if held:
        state = replace(state, booking=replace(state.booking, taken=(*state.booking.taken, *held)))
    whole = {entry.key for entry in come}
    gone |= {order_id: own[order_id] for order_id in keys.values() if own[order_id].piece_of in whole}
    if not (gone or come):
        return state
    after = _with_entries(_without_orders(state, gone), come)
    known = {order.id for order in state.day.orders} - gone.keys()
    new = [order for order in after.day.orders if order.id not in known]
    day = with_legs(after.day, new, intake.donors_for(store, extract, book))
    told = {"book.returned": tuple(order.id for order in new), "book.gone": tuple(gone)}
    notices = [Fact(kind, count=len(ids), orders=ids) for kind, ids in told.items() if ids]
    return changes.with_day(after, replace(day, warnings=(*day.warnings, *notices)))


def next_day(state: SavedDay, date: dt.date) -> SavedDay:
    """A later day with what this one leaves open, for when no new file comes."""
    fresh = dates.on_date(state, date)
    if state.booking is None or date <= date_of(state):
        return fresh
    taken, answers = [], {}
    for entry in (carrying.as_stated(each, state.day) for each in entries_of(state)):
        if entry.fate is Fate.OPEN and entry.order:
            taken.append(Taken(entry=entry, order_id=entry.order.id))
        elif entry.listed and entry.fate not in (Fate.RELISTED, Fate.ON_HOLD):
            taken.append(Taken(entry=replace(entry, order=None), row=entry.listed, fate=Fate.RELISTED))
        # A reload reads the same rows again, and there is no doubt what they are.
        for kind in (Kind.ALIKE, Kind.AGAIN, Kind.UNCLOSED, Kind.REMOVED) if entry.listed else ():
            answers[Doubt(kind, entry, entry.listed, likely=False).key] = kind is Kind.ALIKE
    taken += [each for each in state.booking.taken if each.fate is Fate.RELISTED]
    orders = tuple(carrying.carried(each.entry, None, date) for each in taken if each.order_id)
    answers = {**state.booking.answers, **answers}
    booking = replace(state.booking, token=intake.new_token(), date=date, taken=tuple(taken), answers=answers)
    warnings = tuple(notice for notice in fresh.day.warnings if not f"{kind_of(notice)}".startswith("book."))
    return replace(
        fresh,
        day=replace(fresh.day, orders=orders, warnings=warnings),
        booking=replace(booking, listed=frozenset()),
        added=frozenset() if state.source else frozenset(order.id for order in orders),
        as_read=(),
    )


def _without_orders(state: SavedDay, gone: dict[str, Entry]) -> SavedDay:
    """The day keeps no word on them, but remembers the rows of its file."""
    assert state.booking
    own, earlier = entries_by_order(state), {each.order_id: each for each in state.booking.taken}
    rows = {each: earlier[each].row if each in earlier else own[each].listed for each in gone}
    marks = [
        Taken(entry=replace(gone[order_id], order=None), row=row, fate=Fate.RELISTED)
        for order_id, row in rows.items()
        if row
    ]
    taken = (*(each for each in state.booking.taken if each.order_id not in gone), *marks)
    day = replace(
        state.day,
        orders=tuple(order for order in state.day.orders if order.id not in gone),
        left_out=(*state.day.left_out, *map(intake.left_out, marks)),
    )
    return replace(
        state,
        day=day,
        booking=replace(state.booking, taken=taken),
        added=state.added.difference(gone),
        as_read=tuple(order for order in state.as_read if order.id not in gone),
    )


def _with_entries(state: SavedDay, entries: Sequence[Entry]) -> SavedDay:
    """An entry whose row was left out as delivered gets that row back."""
    assert state.booking
    date, day = date_of(state), state.day
    taken = {each.entry.key: each for each in state.booking.taken}
    used = {order.id for order in (*day.orders, *state.as_read)}
    used |= {each.order_id or (each.row.id if each.row else "") for each in taken.values()}
    orders, left_out = [], list(day.left_out)
    for entry in entries:
        mark = taken.get(entry.key)
        order = carrying.carried(entry, row := mark.row if mark else None, date)
        if not row or any(other.id == row.id for other in day.orders):
            order = replace(order, id=carrying.free_id(order, entry.since, used))
        if mark and row and intake.left_out(mark) in left_out:
            left_out.remove(intake.left_out(mark))
        used.add(order.id)
        orders.append(order)
        taken[entry.key] = Taken(entry=entry, order_id=order.id, row=row)
    day = replace(day, orders=(*day.orders, *carrying.fitted(orders, day)), left_out=tuple(left_out))
    return replace(
        state,
        day=dates.with_date(day, date) if orders else day,
        date_as_read=state.date_as_read or (date if orders else None),
        booking=replace(state.booking, taken=tuple(taken.values())),
        added=state.added if state.source else state.added | {order.id for order in orders},
    )
