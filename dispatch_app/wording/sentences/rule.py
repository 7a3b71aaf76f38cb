"""Broken rules. `vehicle` names the trip too, and `missed_min` says by how much a time is missed."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    # Loads
    "carrier_only": Sentence("{vehicle} carries goods for {customer} that must go by carrier."),
    "pinned": Sentence("{vehicle} carries goods for {customer} that are pinned to {pins:and}."),
    "lacks_features": Sentence("{vehicle} lacks {needs:and}, which {customer} needs."),
    "over_capacity": Sentence("{vehicle} has {load:amount} on board but can carry only {capacity:amount}."),
    "over_capacity_after": Sentence(
        "{vehicle} has {load:amount} on board after collecting from {customer} "
        "but can carry only {capacity:amount}."
    ),
    "over_adr_points": Sentence(
        "{vehicle} has {points:n2} ADR points on board but may carry only {most:n2}."
    ),
    "split_needlessly": Sentence("Order {order} is split although a vehicle can carry it whole."),
    "not_for_carrier": Sentence("{consignment} should not go by carrier. {why}"),
    # The vehicle's day
    "too_many_trips": Sentence("{vehicle} makes {trips} trips but may make {most}."),
    "no_road": Sentence("{vehicle} has no road from {origin} to {target} in the matrices."),
    "not_ready": Sentence("{vehicle} leaves at {depart:clock} but is not ready until {ready:clock}."),
    "goods_not_ready": Sentence(
        "{vehicle} leaves at {depart:clock}, but the goods for {customer} are not ready until {ready:clock}."
    ),
    "shift_over": Sentence("{vehicle} is back at {back:clock}, {by} after its shift ends at {end:clock}."),
    "break_overdue": Sentence(
        "{vehicle} drives on past {due:clock}, when a break is due after {limit_min:duration}."
    ),
    "work_break_overdue": Sentence(
        "{vehicle} works on past {due:clock}, when a break is due after {limit_min:duration} of work."
    ),
    "drives_too_long": Sentence(
        "{vehicle} drives for {minutes:duration}, {by} more than the {most_min:duration} allowed."
    ),
    "drives_too_far": Sentence(
        "{vehicle} drives {km:n2} km, {over_km:n2} km more than the {most_km:n2} km allowed."
    ),
    "works_too_long": Sentence(
        "{vehicle} works for {minutes:duration}, {by} more than the {most_min:duration} allowed."
    ),
    "works_too_long_at_night": Sentence(
        "{vehicle} works for {minutes:duration}, "
        "{by} more than the {most_min:duration} allowed with night work."
    ),
    "break_in_service": Sentence("{vehicle} takes a break during service at {customer}."),
    "break_not_due": Sentence("{vehicle} takes a break that is not due."),
    "break_does_not_fit": Sentence("The driver's break does not fit in."),
    "locked_times": Sentence("{vehicle} would have to make a locked trip at other times."),
    # Stops
    "cannot_reach": Sentence("{vehicle} cannot reach {customer} by {start:clock}, only by {arrive:clock}."),
    "service_cut_short": Sentence(
        "{vehicle} leaves {customer} before {service_min:duration} of service are over."
    ),
    "stays": Sentence("{vehicle} stays at {customer} after service ends."),
    "service_too_long": Sentence(
        "{vehicle} cannot fit {service_min:duration} of service at {customer} into {windows:windows}."
    ),
    "outside_windows": Sentence("{vehicle} serves {customer} at {start:clock}, outside {windows:windows}."),
    "late": Sentence(
        "{vehicle} reaches {customer} at {time:clock}, {by} after its window closes at {limit:clock}."
    ),
    "late_flexible": Sentence(
        "{vehicle} reaches {customer} at {time:clock}, "
        "{by} after the end of its flexible window at {limit:clock}."
    ),
    "finishes_late": Sentence(
        "{vehicle} finishes at {customer} at {time:clock}, {by} after its window closes at {limit:clock}."
    ),
    "finishes_late_flexible": Sentence(
        "{vehicle} finishes at {customer} at {time:clock}, "
        "{by} after the end of its flexible window at {limit:clock}."
    ),
    # The value `by`
    "by_minutes": Sentence("{minutes:duration}"),
    "by_seconds": Sentence("under a minute"),
}
