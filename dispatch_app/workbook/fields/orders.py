"""The columns of the tables Orders and Products."""

from functools import partial

from dispatch_app.model import Delivery
from dispatch_app.model.order import Absence, Priority
from dispatch_app.wording import mark
from dispatch_app.workbook.fields.field import ABOVE_ZERO, Field, Kind, Merging, by_name

OPEN, DELIVERY, COLLECTION, DEPOT = "open", "delivery", "collection", "depot"
CASH_ON_DELIVERY, PAID, OURS, OTHER = "cash on delivery", "paid", "ours", "other"

_foreign = partial(Field, written=False)
_amount = partial(Field, kind=Kind.NUMBER, lines=Merging.SUM)
_of_line = partial(Field, lines=Merging.APART)
_foreign_of_line = partial(_of_line, written=False)
_DEGREES_NORTH, _DEGREES_EAST = mark("In degrees, such as 50.0386."), mark("In degrees, such as 15.7792.")

# fmt: off
ORDERS = by_name(
    Field("Order", Kind.ID, "id", lines=Merging.FIRST,
          note=mark("Rows with the same number are the lines of one order. Empty: the row number.")),
    Field("Customer", Kind.ID, "customer", mark("Required. The customer's id, as the matrices label it.")),
    Field("Name", Kind.TEXT, "name", mark("Shown on the map and the driver sheet."), width=28,
          lines=Merging.FIRST, usual=True),
    _foreign("Last name", Kind.TEXT, lines=Merging.FIRST),
    Field("Address", Kind.TEXT, "address", mark("Street and town."), width=36, repeatable=True),
    _foreign("Street", Kind.TEXT, repeatable=True),
    _foreign("House number", Kind.TEXT),
    _foreign("Town", Kind.TEXT),
    Field("Postcode", Kind.ID, "postcode", mark("Also finds the carrier's zone, if there is a Zones sheet.")),
    Field("Country", Kind.TEXT, "country", mark("Such as CZ or DE. Empty: the depot's."), group="country"),
    _foreign("Billing name", Kind.TEXT, lines=Merging.FIRST),
    _foreign("Billing last name", Kind.TEXT, lines=Merging.FIRST),
    _foreign("Billing address", Kind.TEXT, repeatable=True),
    _foreign("Billing street", Kind.TEXT, repeatable=True),
    _foreign("Billing house number", Kind.TEXT),
    _foreign("Billing town", Kind.TEXT),
    _foreign("Billing postcode", Kind.ID),
    _foreign("Billing country", Kind.TEXT),
    Field("Latitude", Kind.NUMBER, note=_DEGREES_NORTH, unit="north", least=-90, most=90),
    Field("Longitude", Kind.NUMBER, note=_DEGREES_EAST, unit="east", least=-180, most=180),
    _foreign("Coordinates", Kind.POINT),
    Field("Phone", Kind.TEXT, "phone", mark("For the driver."), width=18, lines=Merging.FIRST, usual=True),
    _amount("Weight kg", attribute="load.kg", unit="kg",
            note=mark("Of the whole row. A carrier takes only orders that have a weight.")),
    _amount("Volume m3", attribute="load.m3", unit="m3", note=mark("Empty: 0.")),
    _amount("Pallets", attribute="load.pallets", unit="pallets", note=mark("Pallet places. Empty: 0.")),
    _amount("Parcels", attribute="parcels", unit="count", most=10_000, group="parcels",
            note=mark("For a carrier that prices each parcel alone. Empty: 1.")),
    _amount("Loading metres", attribute="loading_metres", unit="ldm", group="ldm",
            note=mark("For a carrier's price. Empty: 0.")),
    Field("From", Kind.TIME, note=mark("The earliest time for the delivery, such as 8:00. Empty: any time.")),
    Field("Until", Kind.TIME, note=mark("The latest time. One before From is on the next day.")),
    Field("From 2", Kind.TIME, note=mark("A second window, such as after lunch.")),
    Field("Until 2", Kind.TIME, note=mark("The end of the second window.")),
    _foreign("Window", Kind.WINDOWS),
    _foreign("Window 2", Kind.WINDOWS),
    Field("Opening hours", Kind.OPENING_HOURS, "opening_hours", width=30, group="opening", usual=True,
          note=mark("By weekday, such as Mo-Fr 9:00-12:00, 14:00-17:00. From and Until narrow them.")),
    Field("Closed from", Kind.TIME, note=mark("When a gap in the day begins, such as lunch."), group="gap"),
    Field("Closed until", Kind.TIME, note=mark("When that gap ends."), group="gap"),
    _foreign("Closed", Kind.WINDOWS, group="gap", note=mark("A gap in the day, such as 12:00-13:00.")),
    Field("Ready at", Kind.TIME, "ready_at", group="ready", lines=Merging.GREATEST,
          note=mark("When the goods are ready. Their trip leaves the depot no earlier.")),
    Field("Service min", Kind.NUMBER, "service_min", unit="min", most=1440, lines=Merging.GREATEST,
          usual=True, note=mark("Minutes spent at the stop. Empty: the setting Usual service min.")),
    Field("Delivery", Kind.CHOICE, choices=(*map(str, Delivery), Absence.COLLECTED.value),
          note=mark("any: whichever is cheaper. own: our vehicles only. carrier: always.")),
    Field("Vehicle", Kind.ID, "pinned_to", mark("Keeps the order on this vehicle. Empty: any vehicle.")),
    Field("Needs", Kind.WORDS, "needs", mark("Features the vehicle must have, such as: ADR, tail lift"),
          width=16, lines=Merging.JOINED, repeatable=True),
    Field("Notes", Kind.TEXT, "notes", mark("Printed for the driver."), width=40, lines=Merging.JOINED,
          usual=True, repeatable=True),
    _of_line("Item", Kind.TEXT, note=mark("What this row holds, for the loading list."), width=28,
             group="items"),
    _foreign_of_line("Item code", Kind.TEXT),
    _of_line("Quantity", Kind.NUMBER, note=mark("How many of the item."), unit="count", group="items"),
    _foreign_of_line("Delivered quantity", Kind.NUMBER, unit="count"),
    _foreign_of_line("Open quantity", Kind.NUMBER, unit="count", least=-1e9),
    _of_line("Unit", Kind.TEXT, note=mark("What the quantity counts, such as pcs."), group="items"),
    _of_line("Unit weight kg", Kind.NUMBER, note=mark("Times Quantity, where Weight kg is empty."), unit="kg",
             group="items"),
    _foreign_of_line("Weight unit", Kind.TEXT),
    _foreign_of_line("Length cm", Kind.NUMBER, unit="cm"),
    _foreign_of_line("Width cm", Kind.NUMBER, unit="cm"),
    _foreign_of_line("Height cm", Kind.NUMBER, unit="cm"),
    _of_line("Status", Kind.CHOICE, choices=(OPEN, *map(str, Absence)), group="status", repeatable=True,
             note=mark("Rows that are cancelled, delivered or on hold are left out.")),
    _foreign_of_line("Stop type", Kind.CHOICE, repeatable=True,
                     choices=(DELIVERY, COLLECTION, Absence.COLLECTED.value, DEPOT)),
    _foreign_of_line("Warehouse", Kind.CHOICE, choices=(OURS, OTHER)),
    _foreign_of_line("Cancelled on", Kind.TEXT),
    _foreign_of_line("Delivered on", Kind.TEXT),
    _amount("Cash on delivery", attribute="cash_on_delivery", unit="money", group="cash",
            note=mark("Money that the driver or the carrier collects. Empty: 0.")),
    Field("Currency", Kind.TEXT, "cash_currency", mark("Of the cash, such as EUR. Empty: the day's own."),
          group="currency", lines=Merging.FIRST),
    _foreign("Payment", Kind.CHOICE, choices=(CASH_ON_DELIVERY, PAID), lines=Merging.FIRST),
    _amount("Order value", attribute="value", unit="money", group="value",
            note=mark("What the goods sell for, to compare with what their delivery costs.")),
    _amount("Order total", unit="money", written=False),
    _amount("Amount paid", unit="money", written=False),
    _amount("Amount due", unit="money", written=False),
    Field("Delivery date", Kind.DATE, note=mark("The one day on which it goes. Empty: the day planned."),
          group="date"),
    Field("Not before", Kind.DATE, note=mark("The first day on which it may go."), group="dates"),
    Field("Not after", Kind.DATE, note=mark("The last day on which it may go."), group="dates"),
    Field("Days", Kind.WEEKDAYS, "days", group="days", usual=True,
          note=mark("The weekdays on which the customer takes deliveries, such as Mon, Thu. Empty: all.")),
    _foreign("Days to spare", Kind.WHOLE, "days_to_spare", most=30, usual=True,
             note=mark("How many working days an order with no date may wait for a cheaper day. Empty: 0.")),
    _amount("Collect kg", attribute="collect.kg", unit="kg", group="collect",
            note=mark("What the vehicle takes back from there, such as empties. Empty: 0.")),
    _amount("Collect m3", attribute="collect.m3", unit="m3", group="collect", note=mark("Empty: 0.")),
    _amount("Collect pallets", attribute="collect.pallets", unit="pallets", group="collect",
            note=mark("Pallet places. Empty: 0.")),
    _amount("ADR points", attribute="adr_points", unit="count", group="adr", note=mark(
        "As you count them under ADR 1.1.3.6. Dispatch adds up your figures and does not classify goods.")),
    _foreign("Dangerous goods", Kind.YES_NO, lines=Merging.GREATEST),
    Field("Priority", Kind.CHOICE, "priority",
          mark("high: goes first when not everything fits. Empty: normal."),
          choices=tuple(map(str, Priority)), group="priority", lines=Merging.GREATEST, usual=True),
    Field("May split into", Kind.WHOLE, "may_split_into", least=1, most=100, group="split",
          note=mark("How many equal pieces may travel apart, if no vehicle can carry it whole. Empty: 1.")),
)
PRODUCTS = by_name(
    Field("Item", Kind.TEXT, "item", mark("Required. The code or the name that the orders' lines use."),
          width=28),
    Field("Unit weight kg", Kind.NUMBER, "kg", mark("The weight of one unit, with its packaging."), "kg"),
    Field("Unit volume m3", Kind.NUMBER, "m3", mark("The volume of one unit."), "m3"),
    Field("Units per pallet", Kind.NUMBER, "units_per_pallet", mark("How many units fill a pallet place."),
          "count", ABOVE_ZERO),
    Field("ADR points per unit", Kind.NUMBER, "adr_points", mark("As you count them under ADR 1.1.3.6."),
          "count"),
    ORDERS["Needs"],
)
# fmt: on

LOADS = ("Weight kg", "Volume m3", "Pallets")
COLLECTED = ("Collect kg", "Collect m3", "Collect pallets")
AMOUNTS = (*LOADS, *COLLECTED, "ADR points", "Parcels", "Loading metres", "Order value")
CASH = ("Cash on delivery", "Amount due", "Order total", "Amount paid")
WINDOWS = (("From", "Until", "Window"), ("From 2", "Until 2", "Window 2"))
"""Each of an order's two windows has a column for either end, and one for both."""
GAP = ("Closed from", "Closed until", "Closed")
