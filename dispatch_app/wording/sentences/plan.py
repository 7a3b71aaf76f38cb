"""A plan's warnings, and why a day cannot be planned or a plan not be changed."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    "no_price": Sentence("{consignment} must go by carrier, but with no price. {why}"),
    "against_terms": Sentence(
        "{consignment} must go by carrier, as its Delivery says. Ask the carrier first. {why}"
    ),
    "no_roads": Sentence("{consignment} cannot go on a vehicle. {why}"),
    "overdue": Sentence(
        "Order {orders:some} should have gone by {date:date}, and is taken into this day's plan.",
        "Orders {orders:some} should have gone by {date:date}, and are taken into this day's plan.",
    ),
    "carrier_not_compared": Sentence(
        "A vehicle has no Cost per km, so the carrier gets only the orders whose Delivery is carrier."
    ),
    "unknown_objective": Sentence("There is no objective {objective:quoted}; choose {objectives:or}."),
    "sheet_missing": Sentence(
        "The objective {objective} needs the sheet {sheet:title}, which the day does not have."
    ),
    "sheets_missing": Sentence(
        "The objective {objective} needs the sheets {km:title} and {min:title}, which the day does not have."
    ),
    "objectives_allowed": Sentence("Its matrices allow {objectives:and}."),
    "unknown_order": Sentence("The day has no order {order}."),
    "unknown_vehicle": Sentence("The day has no vehicle {vehicle}."),
    "unknown_trip": Sentence("{vehicle} has no trip {trip}."),
    "order_exists": Sentence("The day already has an order {order}."),
    "no_place": Sentence("There is no place for {customer}. {why}"),
    "no_place_for_all": Sentence(
        "Only {placed} of the {pieces} pieces for {customer} find a place on the vehicles."
    ),
    "not_in_pieces": Sentence("Order {order} is not in pieces."),
    "not_yet": Sentence("Order {order} is for {date:date}. Change its date to deliver it sooner."),
}
