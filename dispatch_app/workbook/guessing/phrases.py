"""Which words make which column. A new column takes a line here, and its words in lexicon.py."""

from typing import NamedTuple

from dispatch_app.workbook.guessing.evidence import ANYTHING, Shape


class Phrases(NamedTuple):
    """A phrase is some senses of the lexicon, in any order. Commas part phrases, the better ones first."""

    name: str
    says: str
    may: str = ""
    """Further senses that change nothing."""
    holds: Shape = ANYTHING
    suggests: str = ""
    """Phrases that may mean this column, or something else: the planner is asked."""


_NUMBER = Shape.NUMBER
_TIME = Shape.CLOCK | Shape.STAMP | Shape.NUMBER
_DATE = Shape.DATE | Shape.STAMP
_TEXT = Shape.WORDS | Shape.CODE
_ID = _TEXT | Shape.NUMBER | Shape.SPAN
_THEIRS = "delivery destination recipient customer stop order shipment contact to"
_LOAD = "total gross order shipment delivery demand customer"
_OF_STATUS = "order delivery shipment fulfilment document name"
_WHEN = "time window delivery wanted customer stop service hours hour opening"
_ADDRESS_PARTS = (
    Phrases("Address", "address, address street, address 2, address 3", "full 1 item", _ID),
    Phrases("Street", "street, street house, street 2", "name address id 1 count", _ID),
    Phrases("House number", "house, street id", "id address"),
    Phrases("Town", "town", "name address", _TEXT),
    Phrases("Postcode", "postcode", "id address"),
    Phrases("Country", "country", "id name address", Shape.WORDS),
)
_NAME = "company, name, first"


def _billing(part: Phrases) -> Phrases:
    says = ", ".join(f"billing {phrase}" for phrase in part.says.split(", "))
    return Phrases(f"Billing {part.name.lower()}", says, f"{part.may} customer", part.holds)


ORDERS = (
    Phrases("Order", "order, document id, shipment id, delivery id, document, id", "id document", _ID),
    Phrases("Address", "delivery stop", "arrival", Shape.WORDS, "destination, wanted destination, stop"),
    Phrases(
        "Customer",
        "customer, recipient id, stop id",
        "id",
        _ID,
        "destination, wanted destination, stop, account",
    ),
    Phrases("Last name", "last", f"{_THEIRS} name", _TEXT),
    Phrases(
        "Name", f"recipient, {_NAME}, contact, name address, name 2", f"{_THEIRS} name full 1", _TEXT, "stop"
    ),
    *(part._replace(may=f"{part.may} {_THEIRS}") for part in _ADDRESS_PARTS),
    Phrases(
        "Coordinates",
        "latitude longitude, geo, stop, destination, address",
        f"{_THEIRS} geo address arrival x y",
        Shape.POINT,
    ),
    *map(
        _billing, (Phrases("Last name", "last", "name"), Phrases("Name", _NAME, "name full"), *_ADDRESS_PARTS)
    ),
    Phrases("Latitude", "latitude", f"{_THEIRS} geo address", _ID, "y"),
    Phrases("Longitude", "longitude", f"{_THEIRS} geo address", _ID, "x"),
    Phrases("Phone", "phone, phone billing", f"{_THEIRS} id address 1"),
    Phrases("Notes", "notes", f"{_THEIRS} driver"),
    Phrases(
        "Unit weight kg",
        "unit weight, unit kg, per item weight",
        "per item gross",
        _NUMBER,
        "item weight, item kg",
    ),
    Phrases(
        "Weight kg",
        "weight, kg, demand mass, total item weight, quantity mass",
        _LOAD,
        _NUMBER,
        "demand, net weight, item weight, item kg, gross mass",
    ),
    Phrases("Weight unit", "weight unit, mass unit", "measure", Shape.WORDS),
    *(
        Phrases(f"{side.title()} cm", side, "item shipment", _NUMBER)
        for side in ("length", "width", "height")
    ),
    Phrases("Volume m3", "volume, m3, demand space", _LOAD, _NUMBER, "demand"),
    Phrases("Pallets", "pallets", f"{_LOAD} count quantity stop", _NUMBER, "demand, ep"),
    Phrases("Parcels", "parcels", f"{_LOAD} count quantity", _NUMBER),
    Phrases("Loading metres", "ldm", _LOAD, _NUMBER),
    Phrases("From", "from", f"{_WHEN} 1", _TIME, "available time, from minutes"),
    Phrases(
        "Until",
        "until, deadline, due time",
        f"{_WHEN} 1",
        _TIME,
        "due, due date, delivery time, time, until minutes, deadline minutes",
    ),
    Phrases("From", "", f"{_WHEN} order full", Shape.CLOCK | Shape.STAMP, "from"),
    Phrases("Until", "", f"{_WHEN} order full", Shape.CLOCK | Shape.STAMP, "until"),
    Phrases("From 2", "from 2", _WHEN, _TIME),
    Phrases("Until 2", "until 2", _WHEN, _TIME),
    # A pickup's hours are the stop's own, unless the goods go on from there to somewhere else.
    Phrases("From", "", f"{_WHEN} 1", _TIME, "pickup from"),
    Phrases("Until", "", f"{_WHEN} 1", _TIME, "pickup until"),
    Phrases("From 2", "", _WHEN, _TIME, "pickup from 2"),
    Phrases("Until 2", "", _WHEN, _TIME, "pickup until 2"),
    Phrases("Opening hours", "opening hours, opening time", "customer delivery", Shape.SPAN | _TEXT),
    Phrases("Closed from", "lunch from, closed from", "time customer lunch closed", _TIME),
    Phrases("Closed until", "lunch until, closed until", "time customer lunch closed", _TIME),
    Phrases("Closed", "lunch, closed", "time hours customer lunch closed", Shape.SPAN),
    Phrases(
        "Ready at", "ready item, ready order, ready shipment, prepared", "time from at item order", _TIME
    ),
    Phrases("Window", "window, time, hours", f"{_WHEN} 1", Shape.SPAN),
    Phrases("Window", "window", f"{_WHEN} 1", Shape.WORDS | Shape.CLOCK | Shape.CODE),
    Phrases("Window 2", "window 2", _WHEN),
    Phrases(
        "Service min",
        "service, stop time, stop duration, stop minutes, duration",
        "time duration stop",
        _NUMBER | Shape.CLOCK,
    ),
    Phrases("Delivery", "delivery method, transport, delivery, carrier", "method type name delivery", _TEXT),
    Phrases("Vehicle", "vehicle", "id name assigned plate", _ID),
    Phrases("Needs", "needs", "wanted vehicle", _TEXT),
    Phrases("Needs", "equipment", "needs wanted other vehicle", Shape.YES_NO),
    Phrases("Item", "item name, item description, item, description", "order", _TEXT),
    Phrases("Item code", "item id, sku", "order item", _ID),
    Phrases(
        "Open quantity",
        "remaining quantity, remaining delivery, quantity to delivery",
        "item to",
        _NUMBER,
        "remaining",
    ),
    Phrases("Delivered quantity", "delivered quantity", "item", _NUMBER),
    Phrases("Quantity", "quantity, count", "item order total document unit", _NUMBER, "item amount"),
    Phrases("Unit", "unit", "measure quantity item", Shape.WORDS),
    Phrases("Status", "status", f"{_OF_STATUS} financial payment item", Shape.WORDS),
    Phrases("Status", "hold", f"{_OF_STATUS} other", Shape.YES_NO),
    Phrases("Status", "needs delivery", "item order", Shape.YES_NO),
    Phrases("Stop type", "depot, pickup", "other", Shape.YES_NO),
    Phrases("Cancelled on", "cancelled", "date time order", _DATE),
    Phrases("Cancelled on", "cancelled", "order other", Shape.YES_NO),
    Phrases("Delivered on", "actual delivery", "date time order", _DATE, "delivered"),
    Phrases("Delivered on", "delivered", "order other", Shape.YES_NO),
    Phrases("Delivered quantity", "", "item", _NUMBER, "delivered"),
    Phrases("Currency", "currency", "order id cod cash amount payment total", Shape.WORDS),
    Phrases("Amount due", "amount due, amount remaining, remaining payment", "total order to", _NUMBER),
    Phrases("Amount paid", "paid", "amount total", _NUMBER),
    Phrases("Cash on delivery", "cod, cash delivery", "amount total", _NUMBER),
    Phrases(
        "Cash on delivery", "", "amount total delivery order cash", _NUMBER, "to payment, amount collect"
    ),
    Phrases("Payment", "payment", "method type name", Shape.WORDS),
    Phrases("Order total", "order total, total, order amount", "amount gross money", _NUMBER),
    Phrases(
        "Delivery date",
        "delivery date, wanted date, delivery",
        "wanted time",
        _DATE,
        "date, delivery time, shipment date, service date",
    ),
    Phrases("Not before", "from date, from delivery", "delivery wanted", Shape.DATE, "from"),
    Phrases(
        "Not after", "until date, until delivery, deadline", "delivery wanted date", Shape.DATE, "due, until"
    ),
    Phrases("Days", "delivery days", "customer", Shape.WORDS),
    Phrases("Collect kg", "collect weight, collect kg", "to total", _NUMBER),
    Phrases("Collect m3", "collect volume, collect m3", "to total", _NUMBER),
    Phrases("Collect pallets", "collect pallets", "to total count", _NUMBER),
    Phrases("ADR points", "adr points", "total", _NUMBER),
    Phrases("Dangerous goods", "adr", "other", Shape.YES_NO),
    Phrases("Priority", "priority", "order other", Shape.YES_NO),
    Phrases("Priority", "priority", "order delivery", Shape.WORDS),
)
PRODUCTS = (
    Phrases("Item", "item id, sku, item, item name, id, name, description", "item", _ID),
    Phrases("Unit weight kg", "weight, kg", "unit per item gross", _NUMBER, "net weight"),
    Phrases("Unit volume m3", "volume, m3", "unit per item", _NUMBER),
    Phrases("Units per pallet", "quantity pallets, unit pallets, count pallets", "per unit", _NUMBER),
    Phrases("ADR points per unit", "adr points", "per unit", _NUMBER),
    Phrases("Needs", "needs", "vehicle", _TEXT),
    Phrases("Needs", "equipment", "needs other", Shape.YES_NO),
)

_CARRIES = "max capacity payload vehicle demand loading total"
_SHIFT = "time shift window available driver vehicle hours hour"
VEHICLES = (
    Phrases("Vehicle", "vehicle, plate, name, id, vehicle type, type", "vehicle id name licence", _ID),
    Phrases("Driver", "driver", "name assigned id full"),
    Phrases(
        "Capacity kg",
        "capacity mass, capacity weight, payload, max weight, max mass, demand mass, mass per vehicle",
        f"{_CARRIES} weight",
        _NUMBER,
        "capacity, demand, weight, kg",
    ),
    Phrases(
        "Capacity m3", "capacity space, volume, m3, m3 per vehicle", _CARRIES, _NUMBER, "capacity, demand"
    ),
    Phrases(
        "Capacity pallets",
        "pallets, pallets per vehicle",
        f"{_CARRIES} count stop",
        _NUMBER,
        "capacity, demand",
    ),
    Phrases("Cost per km", "cost km, money km", "per vehicle transport shift unit", _NUMBER, "cost distance"),
    Phrases("Cost per hour", "cost hour, money hour", "per vehicle driver", _NUMBER),
    Phrases("Fixed cost", "fixed cost", "per vehicle date", _NUMBER),
    Phrases("Start", "from", _SHIFT, _TIME, "from minutes"),
    Phrases("Start", "from shift", _SHIFT, Shape.DATE),  # One that starts at midnight looks like a date.
    Phrases("End", "until", _SHIFT, _TIME, "until minutes"),
    Phrases("Shift", "shift, window, available", _SHIFT, Shape.SPAN),
    Phrases("Max trips", "trips", "max count per date", _NUMBER),
    Phrases("Reload min", "reload, loading time", "time duration", _NUMBER | Shape.CLOCK),
    Phrases("Break after min", "break after", "", _NUMBER | Shape.CLOCK),
    Phrases("Break after work min", "break after work", "time", _NUMBER | Shape.CLOCK),
    Phrases("Break min", "break", "duration", _NUMBER | Shape.CLOCK),
    Phrases("Features", "features", "vehicle", _TEXT),
    Phrases(
        "Max driving min",
        "max driving minutes, max driving hour, max driving hours",
        "time duration",
        _NUMBER | Shape.CLOCK,
    ),
    Phrases(
        "Max working min",
        "max work minutes, max work hour, max work hours",
        "time duration",
        _NUMBER | Shape.CLOCK,
        "max duration, max time, max hours, hours, work hours",
    ),
    Phrases("Features", "equipment, adr", "other vehicle", Shape.YES_NO),
    Phrases("Weight unit", "weight unit, capacity unit, payload unit", "max measure", Shape.WORDS),
    Phrases("In service", "status, available", "vehicle", Shape.WORDS),
    Phrases("In service", "available", "other vehicle", Shape.YES_NO),
    Phrases(
        "Count", "quantity, count vehicle available", "vehicle available", _NUMBER, "count, available, amount"
    ),
    Phrases("Max km", "max distance, max km", "km distance per date", _NUMBER, "distance"),
    Phrases("Max ADR points", "adr points", "max capacity", _NUMBER),
    Phrases("Start at", "from at", "", _TEXT | Shape.NUMBER),
    Phrases("End at", "until at", "", _TEXT | Shape.NUMBER),
    Phrases("Days", "work days, available days", "vehicle", Shape.WORDS),
)
TABLES = {"Orders": ORDERS, "Vehicles": VEHICLES, "Products": PRODUCTS}
