"""Why a consignment goes the way it does. A reason is a paragraph of these, obstacles and offers."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    "paragraph": Sentence("{sentences:sentences}"),
    # Names for the value `where`
    "after": Sentence("{circuit} after {customer}"),
    "first_stop": Sentence("{circuit} as its first stop"),
    "in_group": Sentence("{where}, once the trip to its group is paid for"),
    "in_pieces": Sentence("{circuits:and} (in pieces)"),
    # On a vehicle
    "dedicated_away": Sentence(
        "A dedicated trip by {where}: {km:n} km more in its day, which starts or ends away from the depot."
    ),
    "chart_from_depot": Sentence(
        "The chart says otherwise, as it counts from the depot and back, "
        "and {vehicle} starts or ends elsewhere."
    ),
    "circuit": Sentence("On {where}: {km:n} km more."),
    "circuit_shorter": Sentence("On {where}: {km:n} km less."),
    "dedicated": Sentence("A dedicated trip by {where}: {km:n} km there and back."),
    "group": Sentence(
        "On {vehicle} as one of {stops} stops that pay only as a group: "
        "together {km:n} km and {cost:money} more, against {price:money} by carrier."
    ),
    "group_km": Sentence(
        "On {vehicle} as one of {stops} stops that pay only as a group: "
        "together {km:n} km more, against {price:money} by carrier."
    ),
    "price_buys": Sentence("The carrier's price would buy {km:n} km."),
    "against_carrier": Sentence("That costs {cost:money} against the carrier's {price:money}."),
    "carrier_asks": Sentence("The carrier would ask {price:money}."),
    "pays_anyway": Sentence(
        "It pays all the same, at {cost:money} against the carrier's {price:money}, "
        "because it saves time or window penalties."
    ),
    # By carrier
    "carrier": Sentence("By {carrier} for {price:money}."),
    "carrier_demanded": Sentence("By {carrier} for {price:money}, as its Delivery says."),
    "carrier_demanded_no_price": Sentence("By carrier, as its Delivery says, but with no price."),
    "carrier_against_rules": Sentence("By carrier, although that breaks a rule."),
    "circuit_would_be": Sentence("On {where} it would be {km:n} km more."),
    "circuit_would_be_shorter": Sentence("On {where} it would be {km:n} km less."),
    "dedicated_would_be": Sentence("A dedicated trip would be {km:n} km."),
    "would_cost": Sentence("That would cost {cost:money}."),
    "would_cost_only": Sentence("That would cost only {cost:money}."),
    "price_buys_only": Sentence("The carrier's price would buy only {km:n} km."),
    "beyond_chart": Sentence(
        "That is within the chart's {km:n} km, but it would cost {cost:money} with {costs:and}."
    ),
    "window_not_kept": Sentence("The carrier does not keep its time window ({windows:windows})."),
    # Names for the value `costs`
    "higher_rate": Sentence("{vehicle}'s higher cost per km"),
    "fixed_cost": Sentence("the vehicle's fixed cost"),
    "hourly_cost": Sentence("the hourly cost"),
    "penalties": Sentence("window penalties"),
    # Unplanned, although there is a way
    "left_unplanned": Sentence("It is not planned yet."),
    "could_join": Sentence("It could go on {where} for {cost:money}."),
    "could_join_km": Sentence("It could go on {where}, at {km:n} km more."),
    "could_go_alone": Sentence("It could go on a dedicated trip for {cost:money}."),
    "could_go_alone_km": Sentence("It could go on a dedicated trip of {km:n} km."),
    "could_ship": Sentence("It could go by carrier for {price:money}."),
    # Unplanned
    "gave_way": Sentence("Orders of high priority went first, and have the room or the time that it needs."),
    # Of a split order
    "pieces": Sentence("Order {order} is split, and this is {held} of its {pieces} pieces."),
    "cash_of_all": Sentence("All the cash on delivery for order {order} is collected with this part."),
    # On a later day
    "delivery_date": Sentence("Its delivery date is {date:date}."),
    "not_before": Sentence("It may not go before {date:date}."),
    # Excuses: why it may not be going its cheapest way
    "ordered_for_km": Sentence("This was decided by money, before the stops were ordered for the fewest km."),
    "ordered_for_min": Sentence(
        "This was decided by money, before the stops were ordered for the fewest minutes."
    ),
    "ordered_for_cost": Sentence(
        "This was decided by money, before the stops were ordered for the lowest cost."
    ),
    "by_hand": Sentence("The plan was changed by hand."),
    "day_changed": Sentence("The day was changed after planning."),
    "locked": Sentence("Locked circuits stay as they are."),
    "just_in": Sentence("It has just come in."),
}
