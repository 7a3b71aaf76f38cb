"""A date's day: the orders that the book has for it, on its fleet and roads, with its one plan."""

import datetime as dt
import itertools
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from dispatch_app.desk.book import resources
from dispatch_app.desk.book.book import Book
from dispatch_app.desk.day import changes, engine
from dispatch_app.desk.day.dates import with_date
from dispatch_app.desk.master_data.master import empty_day
from dispatch_app.model import Day, Firm, Order
from dispatch_app.model.book import BookedOrder, EventKind, OrderStatus
from dispatch_app.model.closing import sent_out
from dispatch_app.model.places import labelled, same_place
from dispatch_app.store import FIRM_BOOK, SavedDay, Unusable
from dispatch_app.wording import Fact

_FAILURES = (EventKind.FAILED, EventKind.PARTLY_DELIVERED)


def open_date(book: Book, date: dt.date) -> SavedDay:
    """Returns the date's day, in step with the book. Until it has a plan, it follows master data too."""
    stored = book.day(date)
    saved = sync_with_book(book, stored or new_day(book, date))
    if stored and not stored.plan:
        saved = with_present_master_data(book, saved)
    if stored:
        book.put_day(saved)
    return saved


def with_present_master_data(book: Book, saved: SavedDay) -> SavedDay:
    """Returns the day on today's master data, but for what its files brought. Its circuits stay."""
    changed = resources.with_master_data(saved, firm_of(book))
    return saved if changed is saved else sync_with_book(book, changed, has_changed=True)


def firm_of(book: Book) -> Firm:
    """Returns the master data that a book's days use. The samples use none."""
    return book.store.firm() if book.name == FIRM_BOOK else Firm()


def new_day(book: Book, date: dt.date) -> SavedDay:
    """Returns a day with no orders yet, on master data. What that lacks comes from the nearest saved day."""
    firm, nearest = firm_of(book), nearest_day(book, date)
    saved = SavedDay(day=with_date(empty_day(firm), date), book=book.name)
    return resources.inherited(saved, nearest, firm) if nearest else saved


def lent_master_data(book: Book) -> Firm:
    """Returns master data, with the latest day's fleet and roads where it has none."""
    day = new_day(book, dt.date.max).day
    return replace(firm_of(book), places=day.places, **{name: getattr(day, name) for name in resources.PARTS})


def nearest_day(book: Book, date: dt.date) -> SavedDay | None:
    """Returns the last saved day before this date, or else the first after it."""
    for other in sorted(book.dates().keys() - {date}, key=lambda other: (other > date, abs(other - date))):
        with suppress(Unusable):  # One damaged day must not stop every morning after it.
            return book.day(other)
    return None


def sync_with_book(book: Book, saved: SavedDay, *, has_changed: bool = False) -> SavedDay:
    """Returns the day with the book's present orders, on the same circuits. A closed day stays as it is.

    A date has every open order that no earlier plan sends out. Pass `has_changed` if the plan must be driven
    again even on the same orders.
    """
    if saved.closing:
        return saved
    date = saved.day.date
    gone = book.planned_before(date)
    rows = [row for row in book.unsettled() if row.status is OrderStatus.OPEN and row.key not in gone]
    # What a file reports as delivered from this plan is still this day's work.
    others = book.with_keys(saved.planned_keys - {row.key for row in rows}).values()
    done = [row for row in others if row.events[-1][:2] == (EventKind.REPORTED_DELIVERED, date)]
    position = {key: number for number, key in enumerate(saved.keys.values())}
    rows = sorted((*rows, *done), key=lambda row: position.get(row.key, len(position)))
    orders = _fitted(_with_own_ids(rows, date), saved.day)
    keys = {order.id: row.key for order, row in zip(orders, rows, strict=True)}
    delivered = frozenset(name for name, key in keys.items() if key in {row.key for row in done})
    if not has_changed and ({*orders}, keys, delivered) == ({*saved.day.orders}, saved.keys, saved.delivered):
        return saved
    after = replace(saved, keys=keys, delivered=delivered)
    after = changes.with_day(after, replace(saved.day, orders=tuple(orders)))
    if not saved.plan:
        return after
    left = saved.planned_keys - after.planned_keys
    if taken_off := tuple(dict.fromkeys(o.id for o in sent_out(saved.plan) if saved.keys[o.id] in left)):
        notice = Fact("book.taken_off", count=len(taken_off), orders=taken_off, date=date)
        after = replace(after, day=replace(after.day, warnings=(*after.day.warnings, notice)))
    due_before = {saved.keys.get(order.id) for order in saved.due_orders}
    new = {order.id for order in after.due_orders if keys[order.id] not in due_before}
    return changes.with_plan(replace(after, to_place=saved.to_place | new), after.plan)


def as_due(row: BookedOrder, date: dt.date) -> Order:
    """Returns the order as it stands on a date. One with no dates is due on the day that it came for."""
    order, first_day = row.order, row.first_day
    if order.chosen_day and order.chosen_day < date:
        order = replace(order, chosen_day=None)
    if any(event.kind in _FAILURES for event in row.events):
        first_day = min(
            first_day, date
        )  # It has been out, so it cannot be too early, whatever the clock said.
    if first_day != date and not order.not_before and (first_day > date or not order.not_after):
        return replace(order, not_before=min(first_day, order.not_after or first_day))
    return order


def unclosed_before(book: Book, date: dt.date) -> list[dt.date]:
    """Returns the earlier dates whose plans nobody has closed, the earliest first."""
    return [other for other in book.planned() if other < date]


def first_unclosed(book: Book, date: dt.date) -> dt.date:
    """Returns this date or, if it is closed, the first working day after it that is not."""
    closed = {other for other, is_closed in book.dates().items() if is_closed}
    while date in closed:
        date = neighbour(book, date, 1)
    return date


def neighbour(book: Book, date: dt.date, step: int) -> dt.date:
    """Returns the next or the previous date that is a working day, today, or has a saved day or an order."""
    settings = (book.day(date) or new_day(book, date)).day.settings
    firsts = (row.order.chosen_day or row.order.not_before for row in book.unsettled())
    known = (*book.dates(), book.today, *(first for first in firsts if first and first > book.today))
    beyond = (other for other in known if (other - date).days * step > 0)
    return min((engine.calendar(settings).shifted(date, step), *beyond), key=lambda other: abs(other - date))


def _with_own_ids(rows: Sequence[BookedOrder], date: dt.date) -> Iterable[Order]:
    """Files without order numbers count their rows anew each day, so an id may be taken."""
    used: set[str] = set()
    for row in rows:
        order, stem = as_due(row, date), row.order.id
        ids = itertools.chain([stem], (f"{stem} ({number})" for number in itertools.count(2)))
        used.add(free := next(each for each in ids if each not in used))
        yield order if free == stem else replace(order, id=free)


def _fitted(orders: Iterable[Order], day: Day) -> list[Order]:
    """Returns the orders with this day's labels and found positions, and pinned only to its vehicles."""
    fleet = {None, *(vehicle.name for vehicle in day.vehicles)}
    pins = {pin.label: pin for pin in day.fetched.pins} if day.fetched else {}
    labels = [label for matrix in day.matrices.values() for label in matrix.labels]
    stated: dict[str, Order] = {}
    found = []
    for order in orders:
        if not same_place(order, stated.setdefault(order.place, order)):
            (order,) = labelled([order], stated.values(), labels)
            stated.setdefault(order.place, order)
        pin = pins.get(order.place)
        if pin and order.position in (None, pin.stated) and order.address in ("", pin.address):
            order = replace(order, position=pin.position)
        found.append(order if order.pinned_to in fleet else replace(order, pinned_to=None))
    return found
