"""The workbook's tables and their columns: what each holds, and the note a planner sees on its header."""

import math
from dataclasses import dataclass
from enum import Enum, auto

from dispatch_app.model import MATRIX_SHEETS, Delivery, Objective, WindowRule
from dispatch_app.model.day import LAST_STOP, Absence, Priority
from dispatch_app.wording import Fact, Text, mark, text


class Kind(Enum):
    TEXT = auto()
    ID = auto()
    NUMBER = auto()
    WHOLE = auto()
    TIME = auto()
    WINDOWS = auto()
    DATE = auto()
    CHOICE = auto()
    WORDS = auto()
    WEEKDAYS = auto()
    REGION = auto()
    POINT = auto()
    BAND = auto()
    VARIES = auto()


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    note: str = ""
    unit: str = ""
    least: float = 0.0
    most: float = 1e9
    choices: tuple[str, ...] = ()
    width: int = 12
    written: bool = True
    """False for a column that is understood in others' files but is not in ours."""
    common: bool = False
    """Others use this title for things of their own, which must not stop their files."""


ABOVE_ZERO = math.ulp(0.0)
ESTIMATED_ROADS: dict[str, frozenset[str]] = {
    "none": frozenset(),
    "shortest": frozenset({"shortest"}),
    "fastest": frozenset({"fastest"}),
    "both": frozenset({"shortest", "fastest"}),
}


def _number(name: str, unit: str, note: str, least: float = 0.0, most: float = 1e9) -> Column:
    return Column(name, Kind.NUMBER, note, unit, least, most)


def _choice(name: str, choices: tuple[str, ...], note: str) -> Column:
    return Column(name, Kind.CHOICE, note, choices=tuple(map(str, choices)))


def _by_name(*columns: Column) -> dict[str, Column]:
    return {column.name: column for column in columns}


ORDERS = _by_name(
    Column(
        "Order", Kind.ID, mark("Rows with the same number are the lines of one order. Empty: the row number.")
    ),
    Column("Customer", Kind.ID, mark("Required. The customer's id, as the matrices label it.")),
    Column("Name", Kind.TEXT, mark("Shown on the map and the driver sheet."), width=28),
    Column("Address", Kind.TEXT, mark("Street and town."), width=36),
    Column("Street", Kind.TEXT, written=False),
    Column("House number", Kind.TEXT, written=False),
    Column("Town", Kind.TEXT, written=False),
    Column("Postcode", Kind.ID, mark("Also finds the carrier's zone, if there is a Zones sheet.")),
    Column("Country", Kind.TEXT, mark("Such as CZ or DE. Empty: the depot's.")),
    Column("Billing name", Kind.TEXT, written=False),
    Column("Billing address", Kind.TEXT, written=False),
    Column("Billing street", Kind.TEXT, written=False),
    Column("Billing house number", Kind.TEXT, written=False),
    Column("Billing town", Kind.TEXT, written=False),
    Column("Billing postcode", Kind.ID, written=False),
    Column("Billing country", Kind.TEXT, written=False),
    _number("Latitude", "north", mark("In degrees, such as 50.0386."), -90, 90),
    _number("Longitude", "east", mark("In degrees, such as 15.7792."), -180, 180),
    Column("Coordinates", Kind.POINT, written=False),
    Column("Phone", Kind.TEXT, mark("For the driver."), width=18),
    _number("Weight kg", "kg", mark("Empty: 0. A carrier takes only orders that have a weight.")),
    _number("Volume m3", "m3", mark("Empty: 0.")),
    _number("Pallets", "pallets", mark("Pallet places. Empty: 0.")),
    Column("From", Kind.TIME, mark("The earliest time for the delivery, such as 8:00. Empty: any time.")),
    Column("Until", Kind.TIME, mark("The latest time. One before From is on the next day.")),
    Column("From 2", Kind.TIME, mark("A second window, such as after lunch.")),
    Column("Until 2", Kind.TIME, mark("The end of the second window.")),
    Column("Window", Kind.WINDOWS, written=False),
    Column("Window 2", Kind.WINDOWS, written=False),
    _number("Service min", "min", mark("Minutes spent at the stop. Empty: 0."), most=1440),
    _choice(
        "Delivery",
        tuple(Delivery),
        mark("any: whichever is cheaper. own: our vehicles only. carrier: always."),
    ),
    Column("Vehicle", Kind.ID, mark("Keeps the order on this vehicle. Empty: any vehicle.")),
    Column("Needs", Kind.WORDS, mark("Features the vehicle must have, such as: ADR, tail lift"), width=16),
    Column("Notes", Kind.TEXT, mark("Printed for the driver."), width=40),
    Column("Item", Kind.TEXT, mark("What this row holds, for the loading list."), width=28),
    _number("Quantity", "count", mark("How many of the item.")),
    Column("Unit", Kind.TEXT, mark("What the quantity counts, such as pcs.")),
    _number("Unit weight kg", "kg", mark("Times Quantity, where Weight kg is empty.")),
    Column("Status", Kind.TEXT, mark("Cancelled and delivered rows are left out.")),
    _number("Cash on delivery", "money", mark("Money that the driver or the carrier collects. Empty: 0.")),
    Column("Cancelled on", Kind.TEXT, written=False),
    Column("Delivered on", Kind.TEXT, written=False),
    Column("Payment", Kind.TEXT, written=False),
    Column("Order total", Kind.TEXT, written=False),
    Column("Delivery date", Kind.DATE, mark("The one day on which it goes. Empty: the day planned.")),
    Column("Not before", Kind.DATE, mark("The first day on which it may go.")),
    Column("Not after", Kind.DATE, mark("The last day on which it may go.")),
    Column(
        "Days",
        Kind.WEEKDAYS,
        mark("The weekdays on which the customer takes deliveries, such as Mon, Thu. Empty: all."),
        common=True,
    ),
    Column(
        "Days to spare",
        Kind.WHOLE,
        mark("How many working days an order with no date may wait for a cheaper day. Empty: 0."),
        most=30,
        written=False,
    ),
    _number("Collect kg", "kg", mark("What the vehicle takes back from there, such as empties. Empty: 0.")),
    _number("Collect m3", "m3", mark("Empty: 0.")),
    _number("Collect pallets", "pallets", mark("Pallet places. Empty: 0.")),
    _number(
        "ADR points",
        "count",
        mark(
            "As you count them under ADR 1.1.3.6. Dispatch adds up your figures and does not classify goods."
        ),
    ),
    Column(
        "Priority",
        Kind.CHOICE,
        mark("high: goes first when not everything fits. Empty: normal."),
        choices=tuple(map(str, Priority)),
        common=True,
    ),
    Column(
        "May split into",
        Kind.WHOLE,
        mark("How many equal pieces may travel apart, if no vehicle can carry it whole. Empty: 1."),
        least=1,
        most=100,
    ),
)
VEHICLES = _by_name(
    Column("Vehicle", Kind.ID, mark("Required. A name or a number plate."), width=16),
    Column("Driver", Kind.TEXT, mark("Printed on the driver sheet."), width=16),
    _number("Capacity kg", "kg", mark("Empty: no limit.")),
    _number("Capacity m3", "m3", mark("Empty: no limit.")),
    _number("Capacity pallets", "pallets", mark("Empty: no limit.")),
    _number("Cost per km", "money", mark("Required when there is a tariff. Otherwise empty means 1.")),
    _number("Cost per hour", "money", mark("From the first departure to the last return. Empty: 0.")),
    _number("Fixed cost", "money", mark("Paid if the vehicle goes out at all. Empty: 0.")),
    Column("Start", Kind.TIME, mark("The earliest departure. Empty: 7:00.")),
    Column("End", Kind.TIME, mark("The latest return. Empty: no limit.")),
    Column("Shift", Kind.WINDOWS, written=False),
    Column("Max trips", Kind.WHOLE, mark("How often it may leave the depot. Empty: 1."), least=1, most=100),
    _number("Reload min", "min", mark("Minutes at the depot between trips. Empty: 0."), most=1440),
    _number("Break after min", "min", mark("Minutes of driving before a break, such as 270."), ABOVE_ZERO),
    _number("Break after work min", "min", mark("Minutes of work before a break, such as 360."), ABOVE_ZERO),
    _number("Break min", "min", mark("The length of the break, such as 45."), most=1440),
    Column("Features", Kind.WORDS, mark("What orders may need, such as: ADR, tail lift"), width=20),
    _number("Max driving min", "min", mark("In the whole day, such as 540. Empty: no limit."), ABOVE_ZERO),
    _number(
        "Max working min",
        "min",
        mark("From the first departure to the last return. Empty: no limit."),
        ABOVE_ZERO,
    ),
    _number("Max ADR points", "count", mark("On board at once, such as 1000. Empty: no limit.")),
    Column(
        "Start at",
        Kind.ID,
        mark("One of the Places, which the first trip leaves already loaded. Empty: the depot."),
        width=16,
        common=True,
    ),
    Column(
        "End at", Kind.ID, mark("One of the Places, or: last stop. Empty: the depot."), width=16, common=True
    ),
    Column(
        "Days",
        Kind.WEEKDAYS,
        mark("The weekdays on which it goes out, such as Mon-Thu. Empty: every working day."),
        common=True,
    ),
)
PLACES = _by_name(
    Column(
        "Place",
        Kind.ID,
        mark("Required. A driver's home or a branch, as Start at and End at name it."),
        width=20,
    ),
    ORDERS["Address"],
    Column("Postcode", Kind.ID, mark("Helps to find the address.")),
    ORDERS["Latitude"],
    ORDERS["Longitude"],
    ORDERS["Coordinates"],
)
SETTINGS = _by_name(
    Column("Date", Kind.DATE, mark("The day of the deliveries.")),
    Column("Depot", Kind.ID, mark("The depot's label in the matrices. Empty: their first label.")),
    Column("Depot address", Kind.TEXT, mark("Street and town.")),
    _number("Depot latitude", "north", mark("In degrees, such as 50.0386."), -90, 90),
    _number("Depot longitude", "east", mark("In degrees, such as 15.7792."), -180, 180),
    Column("Currency", Kind.TEXT, mark("Shown beside prices, such as CZK.")),
    _choice(
        "Objective", tuple(Objective), mark("Which roads to drive, and what to keep lowest on each circuit.")
    ),
    _choice(
        "Window rule", tuple(WindowRule), mark("start: unloading begins by Until. finish: it ends by Until.")
    ),
    _number(
        "Flexible share",
        "share",
        mark("0.25 lets a stop miss its window by a quarter of its length."),
        most=10,
    ),
    _number("Early cost per min", "money", mark("Required with a Flexible share.")),
    _number("Late cost per min", "money", mark("Required with a Flexible share.")),
    _choice(
        "Wait out traffic", ("yes", "no"), mark("Whether a driver may stay at a stop until a jam clears.")
    ),
    _number("Usual service min", "min", mark("Minutes at a stop, for orders that state none."), most=1440),
    Column("Working days", Kind.WEEKDAYS, mark("The weekdays on which the firm delivers. Empty: Mon-Fri.")),
    Column(
        "Public holidays",
        Kind.REGION,
        mark("Whose holidays the firm keeps, such as CZ or DE-BY. Empty: none."),
    ),
    _choice(
        "Estimated roads", tuple(ESTIMATED_ROADS), mark("Which matrices are estimates from straight lines.")
    ),
)
SETTING_ROWS = _by_name(
    Column("Setting", Kind.TEXT, mark("Point at a setting to see what it means."), width=22),
    Column("Value", Kind.VARIES, mark("Every setting may stay empty."), width=40),
)
TARIFF = _by_name(
    Column("Carrier", Kind.ID, mark("The carrier's name. Several may share this sheet."), width=20),
    Column(
        "Up to kg",
        Kind.BAND,
        mark("The heaviest consignment that this row's prices cover."),
        "kg",
        ABOVE_ZERO,
    ),
)
ZONE_KM = Column("Zone", Kind.BAND, mark("Prices up to this many km from the depot."), "km", ABOVE_ZERO)
PRICE = _number("Price", "money", "")
CARRIERS = _by_name(
    Column("Carrier", Kind.ID, mark("As on the Tariff sheet."), width=20),
    _choice(
        "Pricing", ("flat", "per 100 kg"), mark("Whether a tariff cell is the whole price. Empty: flat.")
    ),
    _number("Minimum charge", "money", mark("The least price, before fuel and toll.")),
    _number("Fuel %", "%", mark("Added to the price: 12 for 12%."), most=500),
    _number("Toll per kg", "money", mark("Added for each chargeable kg.")),
    _number("Kg per m3", "kg", mark("Bulky goods are charged as if each m³ weighed this much.")),
    _number("Cash on delivery fee", "money", mark("Added where the carrier collects money.")),
    Column(
        "ADR",
        Kind.CHOICE,
        mark("Whether it takes orders with ADR points. Empty: no."),
        choices=("yes", "no"),
        common=True,
    ),
    Column(
        "Transit days",
        Kind.WHOLE,
        mark("An order must leave this many days before its last day. Empty: 0."),
        most=60,
        common=True,
    ),
)
ZONES = _by_name(
    Column("Carrier", Kind.ID, mark("As on the Tariff sheet."), width=20),
    Column("Postcode prefix", Kind.ID, mark("How the postcodes begin, such as 53. The longest match wins.")),
    Column("Zone", Kind.ID, mark("The header of a price column on the Tariff sheet."), width=16),
)
TRAFFIC = _by_name(
    Column("From", Kind.TIME, mark("From this time on, until the next row's.")),
    _number("Speed %", "%", mark("100 is the speed of the matrices; 60 is a rush hour."), 0, 500),
)
TABLES = {
    "Orders": ORDERS,
    "Vehicles": VEHICLES,
    "Places": PLACES,
    "Settings": SETTING_ROWS,
    "Tariff": TARIFF,
    "Carriers": CARRIERS,
    "Zones": ZONES,
    "Traffic": TRAFFIC,
}
REQUIRED = {
    "Orders": ("Customer",),
    "Vehicles": ("Vehicle",),
    "Places": ("Place",),
    "Settings": ("Setting", "Value"),
    "Tariff": ("Up to kg",),
    "Carriers": ("Carrier",),
    "Zones": ("Postcode prefix", "Zone"),
    "Traffic": ("From", "Speed %"),
}
TABLE_COLUMNS = {kind: tuple(columns) for kind, columns in TABLES.items()}
"""The names that a table's columns can be given."""
STATUSES = ("open", Absence.CANCELLED.value, Absence.DELIVERED.value)
_COLUMNS = (*(c for table in (*TABLES.values(), SETTINGS) for c in table.values()), ZONE_KM, PRICE)
_CHOICES = (choice for column in _COLUMNS if column.name != "Objective" for choice in column.choices)
_NAMES = (*TABLES, *MATRIX_SHEETS, "Help", "About", *(column.name for column in _COLUMNS))
TITLES = tuple(dict.fromkeys((*_NAMES, *_CHOICES, *STATUSES, Absence.COLLECTED.value, LAST_STOP)))
"""All that a workbook has in its own language. Each reads back in any of them."""


def title(name: str) -> str:
    """A sheet's, column's, setting's or choice's name in the present language."""
    return text.title(name) if name in TITLES else name


def is_our_word(value: object, column: Column) -> bool:
    """Whether this value is written by its `title`, as is the name of a carrier that has none."""
    return value in column.choices or (column.name, value) in (("End at", LAST_STOP), ("Carrier", "Carrier"))


def named(name: str) -> Text:
    """The same as a fact, for a list within another fact. A single name takes the form `{name:title}`."""
    return Fact("sheet.title", name=name) if name in TITLES else name
