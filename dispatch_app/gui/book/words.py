"""How the order book's dialogs name an order."""

from dispatch_app.model import Order
from dispatch_app.model.book import Event, EventKind
from dispatch_app.wording import mark, say, text, tr

_EVENTS = {
    EventKind.ADDED: mark("Added"),
    EventKind.CHANGED: mark("Changed"),
    EventKind.HELD: mark("On hold"),
    EventKind.REOPENED: mark("Reopened"),
    EventKind.CANCELLED: mark("Cancelled"),
    EventKind.COLLECTED: mark("Collected by the customer"),
    EventKind.REPORTED_DELIVERED: mark("Delivered, as a file says"),
    EventKind.DELIVERED: mark("Delivered"),
    EventKind.PARTLY_DELIVERED: mark("Partly delivered"),
    EventKind.FAILED: mark("Not delivered"),
}


def summary(order: Order) -> str:
    """Enough to tell it from the customer's other orders."""
    items = ", ".join(item.name for item in order.items)
    due = tr("due {date:date}", date=order.not_after) if order.not_after else ""
    return text.dotted(
        order.id, say(order.heading), text.load(order.load) if any(order.load) else "", due, items
    )


def told(event: Event) -> str:
    """Returns what happened to an order, with the date, and the reason or the file."""
    return text.dotted(text.date(event.date), tr(_EVENTS[event.kind]), event.note)
