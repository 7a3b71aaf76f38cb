"""What a file did to the order book, what the book asks, and its steps."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    "new": Sentence("{count} order is new: {orders:some}.", "{count} orders are new: {orders:some}."),
    "changed": Sentence(
        "{count} order has changed: {orders:some}.", "{count} orders have changed: {orders:some}."
    ),
    "cancelled": Sentence(
        "{count} order is cancelled: {orders:some}.", "{count} orders are cancelled: {orders:some}."
    ),
    "delivered": Sentence(
        "{count} order has been delivered or collected: {orders:some}.",
        "{count} orders have been delivered or collected: {orders:some}.",
    ),
    "held": Sentence(
        "{count} order is on hold: {orders:some}.", "{count} orders are on hold: {orders:some}."
    ),
    "left_out": Sentence(
        "{count} order is delivered or cancelled already, so it is left out: {orders:some}.",
        "{count} orders are delivered or cancelled already, so they are left out: {orders:some}.",
    ),
    "missing": Sentence(
        "{count} order is no longer in this file. It stays until you remove it: {orders:some}.",
        "{count} orders are no longer in this file. They stay until you remove them: {orders:some}.",
    ),
    "taken_before": Sentence("These orders were taken before, for {date:date}."),
    "taken_off": Sentence(
        "{count} order has been taken off the plan for {date:date}: {orders:some}.",
        "{count} orders have been taken off the plan for {date:date}: {orders:some}.",
    ),
    "is_same": Sentence(
        "Is the file’s order {order} for {customer} the one that the book has as {known}, for {other}?"
    ),
    "is_due": Sentence("Order {order} for {customer} was due on {date:date}. Is it still to be delivered?"),
    "no_legs": Sentence(
        "The latest matrices lack {customers:some}, and earlier ones lack some of their legs to the day’s "
        "other customers."
    ),
    "give_legs": Sentence(
        "Take a file whose matrices have them, name a route planner with --provider, or plan without those "
        'legs with --answer "missing legs=yes".'
    ),
    "closed_already": Sentence("{date:date} has been closed already."),
    "no_plan": Sentence("{date:date} has no plan to close."),
    "not_sent": Sentence("The plan for {date:date} does not send order {order} out."),
    "unclosed": Sentence("{date:date} is not closed. The orders on its plan go on no other day until it is."),
    "no_orders": Sentence("No order is due on {date:date}."),
    "no_fleet": Sentence("There are no vehicles yet. Take them with dispatch book firm."),
    "take": Sentence("Take the orders of {file}"),
    "take_typed": Sentence("Take the typed or pasted orders"),
    "place": Sentence("Place the new orders"),
    "shift": Sentence("Change the driver or the hours of {vehicle}"),
    "reopen_order": Sentence("Reopen order {order}"),
    "remove_missing": Sentence("Remove the orders that the file no longer has"),
    "close": Sentence("Close the day"),
    "reopen": Sentence("Take back the closing"),
    "choose_day": Sentence("Deliver to {customers:some} on {date:long_date}"),
    "any_day": Sentence("Let Dispatch choose the day for {customers:some}"),
}
