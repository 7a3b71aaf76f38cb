"""Writes into the book what the planner has done to a day's orders by hand."""

from dataclasses import fields, replace
from typing import Any

from dispatch_app.desk.book.book import Book
from dispatch_app.model import Day, Order
from dispatch_app.model.book import EventKind, number_key
from dispatch_app.store import SavedDay


def record(book: Book, before: SavedDay, after: SavedDay) -> SavedDay:
    """Puts the day into the book, with the orders that were typed, edited or removed since `before`.

    Returns the day with the keys of its new orders. Moving stops changes no order.
    """
    if after.day.orders is not before.day.orders:
        after = replace(after, keys=_record_orders(book, before, after.day))
    book.put_day(after)
    return after


def _record_orders(book: Book, before: SavedDay, day: Day) -> dict[str, str]:
    old, new = ({order.id: order for order in each.orders} for each in (before.day, day))
    gone, come = [name for name in old if name not in new], [name for name in new if name not in old]
    keys = dict(before.keys)
    if len(gone) == len(come) == 1:  # Its number was edited.
        old[come[0]], keys[come[0]] = old.pop(gone[0]), keys.pop(gone[0])
    edited = {name: edits for name in old if name in new and (edits := _edits(old[name], new[name], day))}
    rows = book.with_keys(keys[name] for name in old if name in edited or name not in new)
    for name in old.keys() - new.keys():
        if not (row := rows[keys[name]]).is_settled:
            book.put(row.after(EventKind.CANCELLED, book.today), row)
    for name, edits in edited.items():
        row = rows[keys[name]]
        number = number_key(name) if "id" in edits and not row.listed else row.number
        changed = replace(row, order=replace(row.order, **edits), number=number)
        book.put(changed if row.is_settled else changed.after(EventKind.CHANGED, book.today), row)
    for name in (name for name in new if name not in old):
        order = replace(new[name], position=None) if _is_found(new[name], day) else new[name]
        book.put(row := replace(book.add(order, day.date), number=number_key(name)), None)
        keys[name] = row.key
    return {name: keys[name] for name in new}


def _edits(old: Order, new: Order, day: Day) -> dict[str, Any]:
    """Returns the fields that differ, but for what holds on this day alone."""
    names = (field.name for field in fields(Order) if field.name != "day_planned")
    edits = {name: getattr(new, name) for name in names if getattr(old, name) != getattr(new, name)}
    if _is_found(new, day):
        edits.pop("position", None)
    if old.pinned_to not in {vehicle.name for vehicle in day.vehicles} and not new.pinned_to:
        edits.pop("pinned_to", None)
    return edits


def _is_found(order: Order, day: Day) -> bool:
    """Returns whether the order's position is a route planner's, which a corrected pin may change."""
    pins = day.fetched.pins if day.fetched else ()
    return any(pin.label == order.place and pin.stated != order.position == pin.position for pin in pins)
