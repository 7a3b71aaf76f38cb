"""The kinds of table that a day is made of, and their names in the user's language."""

from dispatch_app.model.vehicle import LAST_STOP
from dispatch_app.wording import Fact, Text, text
from dispatch_app.workbook.fields import carriers, firm, orders
from dispatch_app.workbook.fields.field import NONE, Field

TABLES = {
    "Orders": orders.ORDERS,
    "Vehicles": firm.VEHICLES,
    "Products": orders.PRODUCTS,
    "Places": firm.PLACES,
    "Settings": firm.SETTING_ROWS,
    "Tariff": carriers.TARIFF,
    "Rates": carriers.RATES,
    "Carriers": carriers.CARRIERS,
    "Surcharges": carriers.SURCHARGES,
    "Zones": carriers.ZONES,
    "Traffic": firm.TRAFFIC,
}
FIELDS = {**TABLES, "Weight classes": carriers.WEIGHT_CLASSES, "Legs": firm.LEGS, "Matrix": firm.MATRIX}
"""The fields of all that a sheet may hold: our tables, weight classes, legs or a square matrix."""
REQUIRED = {
    "Orders": ("Customer",),
    "Vehicles": ("Vehicle",),
    "Products": ("Item",),
    "Places": ("Place",),
    "Settings": ("Setting", "Value"),
    "Tariff": ("Up to kg",),
    "Rates": ("Carrier",),
    "Carriers": ("Carrier",),
    "Surcharges": ("Carrier",),
    "Zones": ("Postcode prefix", "Zone"),
    "Weight classes": ("Weight class", "Up to kg"),
    "Traffic": ("From", "Speed %"),
    "Legs": ("Origin", "Destination"),
}
_ALL = (
    *(field for table in (*FIELDS.values(), firm.SETTINGS) for field in table.values()),
    *(carriers.ZONE_KM, firm.RATE),
)
_CHOICES = (choice for field in _ALL if field.name != "Objective" for choice in field.offered)
TITLES = frozenset(
    (*FIELDS, "Help", "About", firm.RATE_TITLE, *(field.name for field in _ALL), *_CHOICES, LAST_STOP, NONE)
)
"""The words that a workbook has in its own language. Each reads back in any language."""


def title(name: str) -> str:
    """Returns the name of a sheet, column, setting or choice in the present language."""
    return text.title(name) if name in TITLES else name


def named(name: str) -> Text:
    """Returns the same as a fact, for a list within another fact. One name takes the form `{name:title}`."""
    return Fact("sheet.title", name=name) if name in TITLES else name


def is_our_word(value: object, field: Field) -> bool:
    """Returns whether this value is written in the workbook's language, as a choice is."""
    return value in field.offered or (field.name, value) in (("End at", LAST_STOP), ("Carrier", "Carrier"))
