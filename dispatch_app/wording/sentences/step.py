"""The planner's changes, as Undo and the status bar name them, and where a stop can be put."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    "plan": Sentence("Plan today"),
    "objective": Sentence("Choose “{objective}”"),
    "keep_plan": Sentence("Keep the plan for “{objective}”"),
    "rates": Sentence("Set the cost per km"),
    "master_data": Sentence("Take the present master data"),
    "addresses": Sentence("Correct the addresses"),
    "move": Sentence("Move {customer} to: {place}"),
    "earlier": Sentence("Move {customer} earlier"),
    "later": Sentence("Move {customer} later"),
    "take_off_piece": Sentence("Take one piece for {customer} off"),
    "pin": Sentence("Pin {customer} to {vehicle}"),
    "unpin": Sentence("Unpin {customer}"),
    "lock": Sentence("Lock {vehicle}"),
    "unlock": Sentence("Unlock {vehicle}"),
    "take_out": Sentence("Take {vehicle} out for the day"),
    "take_out_pinned": Sentence(
        "Take {vehicle} out for the day, and unpin its {count} order",
        "Take {vehicle} out for the day, and unpin its {count} orders",
    ),
    "put_back": Sentence("Put {vehicle} back"),
    "add": Sentence("Add order {order} for {customer}"),
    "edit": Sentence("Edit order {order} for {customer}"),
    "remove": Sentence("Remove order {order} for {customer}"),
    "add_late": Sentence("Add the late order for {customer} to: {place}"),
    "best_position": Sentence("Best position"),
    "stop_of": Sentence("{circuit}, stop {stop}"),
    "own_trip": Sentence("Trip of its own"),
    "own_trip_on": Sentence("A trip of its own on {vehicle}"),
    "carrier": Sentence("Carrier"),
}
