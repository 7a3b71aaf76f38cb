"""What the rows of the Orders table were taken to mean, and why they cannot be."""

from dispatch_app.wording.sentences import Sentence, remark

SENTENCES = {
    "none": Sentence("No order is listed."),
    "too_many": Sentence("It has more than {most:n} orders, the most that Dispatch reads."),
    "customers_by": remark("There is no column Customer, so {name:title} tells customers apart."),
    "customer_taken_as": remark("Customer {typed:quoted} was taken to be {customer:quoted}."),
    "not_in_matrices": Sentence("The matrices do not have these customers: {customers:some}."),
    "in_cell": Sentence("{value:quoted} ({cell})"),
    "half_a_gap": Sentence("A gap in the day needs one beginning and one end, such as 12:00 and 13:00."),
    "never_open": Sentence(
        "The order's windows, opening hours and weekdays leave no time at which it could be delivered."
    ),
    # Lines
    "lines_differ": Sentence(
        "This row and row {row} are lines of order {order}, but they differ in {name:title}. "
        "Make them agree, or give one of them another order number."
    ),
    "parted_by_date": remark(
        "Lines with different delivery dates are planned as separate orders: {orders:some}."
    ),
    # Status and Delivery
    "pinned_carrier": Sentence("Vehicle cannot apply, as Delivery is carrier. Empty one of the two cells."),
    "carrier_collects": Sentence(
        "A carrier collects nothing, but these orders go by carrier and have goods to collect: {orders:some}."
    ),
    "no_such_vehicle": Sentence("There is no vehicle {vehicle:quoted}. The nearest name is {nearest}."),
    "usual_vehicle_away": remark(
        "The usual vehicle of these customers is not out today, so any other may go: {customers:quoted_some}."
    ),
    # Times and dates
    "many_windows": Sentence("An order has at most two windows, not {windows:windows}."),
    "dates_reversed": Sentence("The last day, {last:date}, is before the first, {first:date}."),
    "date_outside": Sentence("The delivery date, {date:date}, does not agree with {name:title}."),
    "utc": remark("Times in UTC were converted to this computer's time zone."),
    # Places
    "billing_address": remark(
        "These orders have no delivery address, and go to the billing address: {orders:some}."
    ),
    "several_places": remark(
        "These customers have several places, each with a stop of its own: {customers:quoted_some}."
    ),
    "which_place": Sentence(
        "Customer {customer} has different places in rows {rows:some}, and this row does not say which is "
        "meant. "
        "Give it an address or coordinates."
    ),
    "one_label": Sentence(
        "Rows {first} and {row} go to different places of customer {customer}, and the matrices have only "
        "one. "
        "It is taken to be that of row {first}. The other needs a route planner, or the label {label:quoted} "
        "in the matrices."
    ),
    "new_place": Sentence(
        "The matrices have customer {customer} at another place. This one needs a route planner, "
        "or the label {label:quoted} in the matrices."
    ),
    # Goods and notes
    "by_line": remark("{name:title} is that of the whole row, and is not multiplied by Quantity."),
    "no_weight_column": remark("The orders have no weights, so capacities play no part in the plan."),
    "lines_left_out": remark("These lines do not go, while the rest of their orders does: {rows:some}."),
    "two_currencies": Sentence("The lines of order {order} are in different currencies: {codes:and}."),
    "noted_hours": remark("Orders with the note {note:quoted} are delivered {windows:windows}."),
}
