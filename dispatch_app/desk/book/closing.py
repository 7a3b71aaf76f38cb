"""Closing a day, taking a closing back, and reopening a single order."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from dispatch_app.desk.book.book import Book
from dispatch_app.desk.book.days import open_date, sync_with_book
from dispatch_app.model import InputError, Load, Order
from dispatch_app.model.book import OF_A_CLOSING, BookedOrder, EventKind, OrderStatus, number_key, whole_id
from dispatch_app.model.closing import Closing, sent_out
from dispatch_app.store import SavedDay
from dispatch_app.wording import Fact

GOODS = ("load", "collect", "items", "adr_points", "cash_on_delivery")
"""The fields of an order that shrink when a part of it is delivered."""


def close(book: Book, date: dt.date, closing: Closing) -> SavedDay:
    """Says what came of the date's plan. What was not delivered is open again. Raises InputError."""
    saved = open_date(book, date)
    if saved.closing:
        raise InputError(Fact("book.closed_already", date=date))
    if not saved.is_planned:
        raise InputError(Fact("book.no_plan", date=date))
    sent = defaultdict(list)
    for order in sent_out(saved.plan):
        sent[saved.keys[order.id]].append(order)
    for key, row in book.with_keys(sent).items():
        book.put(_closed(row, sent[key], closing, date), row)
    book.put_day(saved := replace(saved, closing=closing))
    return saved


def failing(saved: SavedDay, numbers: Iterable[str]) -> Closing:
    """Returns the closing in which these orders failed. Raises InputError for one that did not go out."""
    sent, failed = sent_out(saved.plan), set()
    for number in numbers:
        meant = [o for o in sent if o.id == number] or [
            o for o in sent if number_key(o.id) == number_key(number)
        ]
        if not meant:
            raise InputError(Fact("book.not_sent", order=whole_id(number), date=saved.day.date))
        failed |= {order.key for order in meant}
    return Closing(failed=frozenset(failed))


def take_back(book: Book, date: dt.date) -> SavedDay:
    """Makes the date's plan unclosed again. An order that a later day has dealt with since stays as it is."""
    saved = book.day(date)
    assert saved
    planned = {saved.keys[order.id]: order for order in saved.day.orders if order.id in saved.keys}
    for key, row in book.with_keys(planned).items():
        last = next((event for event in reversed(row.events) if event.kind in OF_A_CLOSING), None)
        if last and last.date == date:
            goods = GOODS if last.kind is EventKind.PARTLY_DELIVERED else ()
            order = replace(row.order, **{name: getattr(planned[key], name) for name in goods})
            book.put(replace(row, order=order, events=tuple(e for e in row.events if e is not last)), row)
    book.put_day(saved := replace(saved, closing=None))
    book.put_day(saved := sync_with_book(book, saved))
    return saved


def reopen_order(book: Book, key: str) -> None:
    """Makes an order open again. The day that delivered it then counts it as not delivered."""
    row = book.with_keys([key])[key]
    if row.status is OrderStatus.OPEN:
        return
    book.put(row.after(EventKind.REOPENED, book.today), row)
    saved = book.day(row.events[-1].date) if row.status is OrderStatus.DELIVERED else None
    if saved and saved.closing:
        its = {order.key for order in sent_out(saved.plan) if saved.keys.get(order.id) == key}
        book.put_day(replace(saved, closing=replace(saved.closing, failed=saved.closing.failed | its)))


def scaled(order: Order, share: float) -> Order:
    """Returns this share of an order's goods. Its cash stays whole, for the customer pays once."""
    return replace(
        order,
        load=Load(*(amount * share for amount in order.load)),
        collect=Load(*(amount * share for amount in order.collect)),
        adr_points=order.adr_points * share,
        items=tuple(
            replace(item, quantity=item.quantity and item.quantity * share, kg=item.kg * share)
            for item in order.items
        ),
    )


def _closed(row: BookedOrder, sent: Sequence[Order], closing: Closing, date: dt.date) -> BookedOrder:
    """`sent` is the order as it went out, or those of its pieces that did."""
    share = sum(map(closing.share_delivered, sent)) / (sent[0].may_split_into if sent[0].piece else 1)
    reason = "; ".join(dict.fromkeys(filter(None, (closing.reasons.get(order.key) for order in sent))))
    row = replace(row, order=replace(row.order, chosen_day=None))
    if share >= 1:
        return row if row.is_settled else row.after(EventKind.DELIVERED, date)
    if not share:
        return row.after(EventKind.FAILED, date, reason)
    rest = scaled(row.order, 1 - share)
    if any(order.cash_on_delivery and order.key not in closing.failed for order in sent):
        rest = replace(rest, cash_on_delivery=0.0)
    return replace(row, order=rest).after(EventKind.PARTLY_DELIVERED, date, reason)
