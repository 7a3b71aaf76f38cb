"""What is wrong with the settings and the traffic, or lacking from a day's tables as a whole."""

from dispatch_app.wording.sentences import Sentence, remark

SENTENCES = {
    "twice": Sentence("{name:title} is already set in row {row}."),
    "flexible_costs": Sentence("With a Flexible share, {names:and} must be given too."),
    "time_twice": Sentence("{time:clock} is listed twice."),
    "speed_as_share": Sentence("Speed % is {speed:n2}. Write 100 for the usual speed, 60 for 60% of it."),
    "no_orders_sheet": Sentence(
        "The sheet Orders is missing: no sheet has columns such as Customer and Weight kg."
    ),
    "no_vehicles_sheet": Sentence(
        "The sheet Vehicles is missing: no sheet has columns such as Vehicle and Capacity kg."
    ),
    "no_vehicles": Sentence("No vehicle is listed."),
    "no_roads": Sentence(
        "The sheets Shortest km and Shortest min (or Fastest km and Fastest min) are missing, and "
        "the orders have no addresses or coordinates to work them out from."
    ),
    "half_a_pair": Sentence(
        "The sheet {lacking:title} is missing or empty; {given:title} cannot be driven without it."
    ),
    "depot_unknown": Sentence(
        "The depot {depot:quoted} is not in the matrices, whose first label is {first:quoted}."
    ),
    "depot_not_in": Sentence("The depot {depot:quoted} is not in {sheet:title}."),
    "objective_needs": Sentence(
        "The objective {objective:quoted} needs the sheets {km:title} and {min:title}."
    ),
    "objective_refused": Sentence("{cause} These matrices allow {allowed:or}."),
    "objective_changed": remark("{cause} This day uses {objective}."),
    "many_vehicles": Sentence("It counts more than {most} vehicles, the most that Dispatch plans."),
}
