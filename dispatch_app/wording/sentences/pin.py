"""Where the route planner takes the depot or a customer to be, and why that may be wrong."""

from dispatch_app.wording.sentences import Sentence, remark

SENTENCES = {
    # Names
    "depot": Sentence("The depot"),
    "described": Sentence("{name} ({details:commas})"),
    "order": Sentence("Order {order} for {customer}"),
    "leg": Sentence("{origin} → {target}"),
    # Doubts
    "no_address": Sentence("There is no address and there are no coordinates."),
    "no_town": Sentence(
        "Neither its town nor its postcode is known. Add the postcode or coordinates, or get a map in the "
        "route planner's settings."
    ),
    "town_elsewhere": Sentence(
        "The town does not fit the postcode: the nearest {town} that Dispatch knows is {km:n0} km from "
        "{postcode}."
    ),
    "postcode_taken": Sentence(
        "The address does not fit the postcode: the best match is {km:n0} km from {postcode}."
    ),
    "outside_postcode": Sentence("The house that was found is {km:n0} km from postcode {postcode}."),
    "unknown_postcode": Sentence("Postcode {postcode} does not seem to belong to {town}."),
    "namesake": Sentence("There are two places called {town}, {km:n0} km apart."),
    "shared": Sentence(
        "This pin was once moved for all customers at this address, and may be another one's."
    ),
    "timed_out": Sentence(
        "The route planner ran out of time on the roads to it. Plan again to ask once more."
    ),
    "not_found": Sentence("The address was not found."),
    "only_street": Sentence("Only the street was found: {found}."),
    "only_name": Sentence("Only a place of that name was found: {found}."),
    "only_region": Sentence("Only the centre of a town or region was found: {found}."),
    "only_town": Sentence("Only the centre of {town} was found."),
    "only_postcode": Sentence("Only the middle of postcode {postcode} was found."),
    "rough_postcode": Sentence("Only postcode {postcode} was found, and it is not certain where that lies."),
    "other_number": Sentence("Number {number} is not on the map; the nearest is {found}."),
    "nearest_match": Sentence("The nearest match is {found}."),
    "twin": Sentence("It may be {found} or {other}."),
    "twice": Sentence("The map has {found} twice."),
    "far_from_rest": Sentence("It was found {km:n0} km from the rest."),
    "far_from_road": Sentence("The nearest road is {metres:n0} m away."),
    "off_road": Sentence("No road lies within {km:n} km of {coordinates}, which may be off the map."),
    "cut_off": Sentence("No road was found between it and the other places."),
    "depot_needed": Sentence("No circuit can be planned without it. {doubt}"),
    # Warnings
    "unreached": Sentence("{place} cannot be reached. {doubt}"),
    "unplaced": Sentence("{place} cannot be placed. {doubt}"),
    "approximate": Sentence("{place} is placed only approximately. {doubt}"),
    "no_legs": Sentence(
        "No road was found for {count:n0} leg: {legs:commas}.",
        "No road was found for {count:n0} legs, such as {legs:commas}.",
    ),
    "legs_timed_out": Sentence(
        "The route planner ran out of time on {count:n0} leg: {legs:commas}. Plan again to ask once more.",
        "The route planner ran out of time on {count:n0} legs, such as {legs:commas}. Plan again to ask once "
        "more.",
    ),
    "roughly_placed": remark(
        "{count:n0} place is put only roughly, as at the centre of its town. That is enough for an estimate.",
        "{count:n0} places are put only roughly, as at the centres of their towns. That is enough for an "
        "estimate.",
    ),
    "own_legs_only": Sentence(
        "{places:some} could not be placed, so only the workbook's own legs lead there."
    ),
    # Questions
    "order_in_doubt": Sentence(
        "Where does order {orders:some} for {customer} go ({address:commas})? {doubt} "
        "Correct its address or its Postcode, or give its Latitude and Longitude.",
        "Where do orders {orders:some} for {customer} go ({address:commas})? {doubt} "
        "Correct their address or their Postcode, or give their Latitude and Longitude.",
    ),
    "place_in_doubt": Sentence(
        "Where is {place} ({address:commas})? {doubt} "
        "Correct its Address or its Postcode in the sheet Places, or give its Latitude and Longitude."
    ),
    "depot_in_doubt": Sentence(
        "Where is the depot ({address:commas})? {doubt} "
        "Correct Depot address in the sheet Settings, or give Depot latitude and Depot longitude."
    ),
    # Refusals
    "depot_unplaced": Sentence(
        "{place} cannot be placed. {doubt} "
        "Give Depot address, or Depot latitude and Depot longitude, in the sheet Settings."
    ),
    "impossible": Sentence("{whose} has the coordinates {coordinates}. Correct them or leave them out."),
    "swapped": Sentence(
        "{whose} lies far from the rest, at {coordinates}: latitude and longitude look swapped."
    ),
    "unreadable": Sentence("Your corrected pins in {file} cannot be read: {cause}."),
}
