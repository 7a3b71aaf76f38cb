"""Learns customers from their orders, and keeps an edit of an order for its customer."""

import threading
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from dispatch_app.model import Customer, Order
from dispatch_app.model.book import EventKind
from dispatch_app.model.places import fitting, labelled
from dispatch_app.store import Store
from dispatch_app.store.book import Rows

LASTING = ("windows", "service_min")
"""The fields of an order whose edit the planner may want to keep for its customer."""
_OF_THE_PLACE = ("name", "address", "postcode", "country", "position", "phone", "opening_hours", "closed")
_NEWS, _DONE = (EventKind.ADDED, EventKind.CHANGED), (EventKind.DELIVERED,)
_ONE_AT_A_TIME = threading.Lock()


def learn(store: Store, rows: Rows) -> None:
    """Adds the places of these rows' orders to master data, and fills in what it lacks of known ones.

    An order that was typed may have a slip in it, so it counts only once it has been delivered.
    """
    news = (row for row in rows.orders.values() if row)
    if orders := [
        row.listed or row.order for row in news if row.events[-1].kind in (_NEWS if row.listed else _DONE)
    ]:
        with _ONE_AT_A_TIME:
            _take_in(store, orders, ())


def keep(store: Store, order: Order, fields: Iterable[str]) -> None:
    """Makes these fields of the order hold for every later order of its place that does not state its own."""
    order = replace(order, service_min=0.0) if order.service_assumed else order
    with _ONE_AT_A_TIME:
        # The position may be one that a route planner only guessed.
        _take_in(store, [replace(order, position=None) if order.address else order], fields)


def _take_in(store: Store, orders: Iterable[Order], keep: Iterable[str]) -> None:
    firm = store.firm()
    customers, numbers = list(firm.customers), defaultdict(list)
    for number, customer in enumerate(customers):
        numbers[customer.customer].append(number)
    for order in orders:
        theirs = [customers[number] for number in numbers[order.customer]]
        if not (fits := fitting(order, theirs)):
            new = Customer(customer=order.customer, place_label=order.place_label)
            new = _completed(new, order)
            if any(other.place == new.place for other in theirs):
                (new,) = labelled([new], theirs)
            numbers[order.customer].append(len(customers))
            customers.append(new)
            theirs, fits = [*theirs, new], [new]
        if len(fits) == 1:
            kept = {name: getattr(order, name) for name in keep}
            customers[numbers[order.customer][theirs.index(fits[0])]] = replace(
                _completed(fits[0], order), **kept
            )
    store.change_firm(firm, replace(firm, customers=tuple(customers)))


def _completed(customer: Customer, order: Order) -> Customer:
    return replace(
        customer,
        **{name: getattr(customer, name) or getattr(order, name) for name in _OF_THE_PLACE},
        last_windows=order.windows or customer.last_windows,
        last_notes=order.notes or customer.last_notes,
    )
