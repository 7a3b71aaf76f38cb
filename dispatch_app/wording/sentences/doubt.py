"""The questions that reading asks where it will not guess. answer.py has the answers to choose from."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    # Sheets and columns
    "sheet": Sentence("Nothing of this sheet would be used. What does it hold?"),
    "rival_sheets": Sentence("{sheets:quoted_and} each look like {name:title}. Which one is to be used?"),
    "matrix": Sentence("This looks like a matrix. Does it hold km or minutes?"),
    "column": Sentence(
        "What does the column {header:quoted} mean? It holds, for example, {values:quoted_and}."
    ),
    "new_column": Sentence(
        "The column {header:quoted} is new. What does it mean? It holds, for example, {values:quoted_and}."
    ),
    "rival_columns": Sentence("{headers:quoted_and} both mean {name:title}. Which one is to be used?"),
    "lost_column": Sentence(
        "The column {header:quoted}, which held {name:title}, is missing. Export the file again, "
        "or give another column that meaning."
    ),
    "unit": Sentence("In what unit is the column {header:quoted}? It holds, for example, {value}."),
    "leg_unit": Sentence("In what unit is {header:quoted}? A typical leg is {leg:n}."),
    "per": Sentence(
        "What does an amount in the column {header:quoted} apply to? It holds, for example, {value}."
    ),
    "value": Sentence("What does {value:quoted} mean in the column {header:quoted}?"),
    "setting": Sentence("There is no setting {name:quoted}. Does it mean {nearest:title}?"),
    "country": Sentence("Which country is {value:quoted}? Give its code, such as CZ."),
    "rate": Sentence(
        "There is money in {code} as well as in {own}. How many {own} is 1 {code}? The setting Rate {code} "
        "says so."
    ),
    # Rows
    "hidden_rows": Sentence(
        "Row {rows:some} is hidden or filtered out. Does it count?",
        "Rows {rows:some} are hidden or filtered out. Do they count?",
    ),
    "struck_rows": Sentence(
        "Row {rows:some} is struck through. Does it count?",
        "Rows {rows:some} are struck through. Do they count?",
    ),
    "repeated_rows": Sentence(
        "Row {rows:some} repeats an earlier row of {orders:some}. Does it count as well?",
        "Rows {rows:some} repeat earlier rows of {orders:some}. Do they count as well?",
    ),
    "short_rows": Sentence(
        "Row {rows:some} has fewer fields than the others, so it may be cut short. Does it count as it is?",
        "Rows {rows:some} have fewer fields than the others, so they may be cut short. Do they count as "
        "they are?",
    ),
    "totals": Sentence(
        "Row {rows:some} begins like a row of totals, but does not add up the others. Does it count?",
        "Rows {rows:some} begin like rows of totals, but do not add up the others. Do they count?",
    ),
    "depot_rows": Sentence(
        "Row {rows:some} looks like the depot itself. What is it?",
        "Rows {rows:some} look like the depot itself. What are they?",
    ),
    "no_quantity": Sentence(
        "Row {rows:some} has no quantity. Does it count as one piece?",
        "Rows {rows:some} have no quantity. Does each count as one piece?",
    ),
    "sum_item": Sentence("Is {item:quoted} an item, or the sum of other rows?"),
    "pickup_item": Sentence("Some orders have the item {item:quoted}. Do their customers collect them?"),
    "noted_status": Sentence("An order has the note {note:quoted}. Does it still go?"),
    "overdue": Sentence(
        "These orders were due over {days} days before {date:date}, the day planned: {orders:some}. Do they "
        "still go?"
    ),
    "which_place": Sentence(
        "Order {order} does not say which place of customer {customer} it is for. Which is it?"
    ),
    "short_postcodes": Sentence(
        "These postcodes have only four digits: {postcodes:some}. Have they lost a leading zero?"
    ),
    # Loads and money
    "no_loads": Sentence("No order has a weight, a volume or pallets. Fill them in, or plan without loads."),
    "no_loads_of_items": Sentence(
        "The orders list items, but no weights: {items:quoted_some}. Give their weights in a list of "
        "products, or plan without loads."
    ),
    "unknown_products": Sentence(
        "These items have no weight, volume or pallets: {items:quoted_some}. Give their weights in their "
        "cells or in a list of products."
    ),
    "unloaded": Sentence(
        "These orders have no weight, volume or pallets, although the others have: {orders:some}. How many "
        "kg is each?"
    ),
    "amounts_differ": Sentence(
        "{name:title} is for the whole order, but the lines of order {order} say {amounts:and}. How much is "
        "it?"
    ),
    "amount_of_part": Sentence(
        "{name:title} of order {order} is {amounts:and} in all, but only a part of it goes. How much is "
        "that part?"
    ),
    "head_amount": Sentence(
        "{name:title} of order {order} is {own:n2} in this row, but its items add up to {items:n2}. How "
        "much is it?"
    ),
    "no_cash_amount": Sentence(
        "Order {order} is paid on delivery, but has no amount. How much cash is collected?"
    ),
    "no_capacity": Sentence(
        "{vehicle} has no {name:title}, and the orders have such loads. What can it carry?"
    ),
    "no_capacity_at_all": Sentence(
        "No vehicle has a {name:title}, and the orders have such loads. What can each carry?"
    ),
    "no_rate": Sentence(
        "{vehicle} has no {name:title}, by which to compare it with the rest. What does a km cost?"
    ),
    "no_rate_at_all": Sentence(
        "No vehicle has a {name:title}, to weigh against the tariff. What does a km cost?"
    ),
    # Times
    "time_in_date": Sentence(
        "The Delivery date {value:quoted} has a time of day. When are such orders to arrive?"
    ),
    "small_hours": Sentence("Are hours such as {value:quoted} in the afternoon or at night?"),
    "overnight": Sentence(
        "These hours begin at {opens:clock} and end earlier, at {closes:clock}. What is meant?"
    ),
    "noted_hours": Sentence(
        "The note {note:quoted} names hours. Does the customer take deliveries only then?"
    ),
    # Roads and price lists
    "zero_legs": Sentence(
        "These legs are 0 km, but they take time or the other legs contradict that: {legs:some}. What is "
        "meant?"
    ),
    "carrier_slip": Sentence("Is {name:quoted} the same carrier as {other:quoted}?"),
    "pricing": Sentence("Some prices of {carrier} look like rates by weight. What is a price for?"),
    "numbered_zones": Sentence(
        "The zones look numbered. List their postcodes on a Zones sheet, unless the numbers are upper "
        "limits in km."
    ),
    "free": Sentence("This price is 0. What is meant?"),
    "small_percent": Sentence("{header:quoted} is written as {figure:n6}. How much is it?"),
    "term": Sentence("The price list says {note:quoted}. What is {figure:quoted}?"),
    "unread_term": Sentence(
        "The price list says {note:quoted}, and Dispatch cannot apply {figure:quoted}. If it concerns you, "
        "enter it under Carriers or Surcharges."
    ),
    "worded_row": Sentence("What are the prices in the row {words:quoted}?"),
    "rate_basis": Sentence("What is a rate in the column {header:quoted} for?"),
    "rate_above": Sentence(
        "{carrier} adds a rate to the price of a band. What weight is the rate charged on?"
    ),
    "whose_prices": Sentence("Whose prices are these? Type the name of a new carrier, or choose one."),
    "ran_out": Sentence("The prices of {carrier} ran out on {last:date}. Do they still hold on {date:date}?"),
    "zone_country": Sentence("The orders go to several countries. In which do the zones of {carrier} lie?"),
    "postcode_ranges": Sentence(
        "Are {first:quoted} and {last:quoted} the ends of ranges of postcodes? If they are where a "
        "consignment starts and where it goes, do not use the former."
    ),
}
