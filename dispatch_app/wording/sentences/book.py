"""What the order book has brought to a day, or kept from it."""

from dispatch_app.wording.sentences import Sentence, remark

SENTENCES = {
    "carried": remark(
        "{count} order comes from an earlier day: {orders:some}.",
        "{count} orders come from earlier days: {orders:some}.",
    ),
    "relisted": remark(
        "The file still lists {count} order that has been dealt with, so it is left out: {orders:some}.",
        "The file still lists {count} orders that have been dealt with, so they are left out: {orders:some}.",
    ),
    "struck": remark(
        "{count} order has left the order book, as the file has it cancelled or delivered: {orders:some}.",
        "{count} orders have left the order book, as the file has them cancelled or delivered: "
        "{orders:some}.",
    ),
    "held": remark(
        "{count} order from the order book is on hold until a file releases it: {orders:some}.",
        "{count} orders from the order book are on hold until a file releases them: {orders:some}.",
    ),
    "dropped": Sentence(
        "{count} order was in the earlier version of this day’s file, and is taken as cancelled: "
        "{orders:some}.",
        "{count} orders were in the earlier version of this day’s file, and are taken as cancelled: "
        "{orders:some}.",
    ),
    "returned": Sentence(
        "{count} order has come back from an earlier day: {orders:some}.",
        "{count} orders have come back from an earlier day: {orders:some}.",
    ),
    "gone": Sentence(
        "{count} order has been taken out, as an earlier day has dealt with it: {orders:some}.",
        "{count} orders have been taken out, as an earlier day has dealt with them: {orders:some}.",
    ),
    "bridged": Sentence(
        "The matrices lack some legs of {customers:some}, from the order book. The way through a third place "
        "stands in, so the real km and minutes may be fewer. Add them to the matrices, or give addresses.",
    ),
    "look_back": Sentence(
        "A later day has been planned already, so this one stays out of the order book: it takes no orders "
        "from it, and leaves none in it."
    ),
    "unreadable": Sentence(
        "The saved day of {date:date} cannot be read, so the orders that it left open are missing. Restore a "
        "backup, or delete that day in History."
    ),
    "close": Sentence("Close the day"),
    "reopen": Sentence("Take back the closing"),
    "choose_day": Sentence("Deliver to {customers:some} on {date:long_date}"),
    "any_day": Sentence("Let Dispatch choose the day for {customers:some}"),
}
