"""The workbook's tables and their columns: what each holds, and the note a planner sees on its header."""

import math
from dataclasses import dataclass
from enum import Enum, auto

from dispatch_app.model import Delivery, Objective, WindowRule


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
    Column("Order", Kind.ID, "The order's number, unique in the day. Empty: the row number."),
    Column("Customer", Kind.ID, "Required. The id of the place, as the matrices label it."),
    Column("Name", Kind.TEXT, "Shown on the map and the driver sheet.", width=28),
    Column("Address", Kind.TEXT, "Street and town.", width=36),
    Column("Town", Kind.TEXT, written=False),
    Column("Postcode", Kind.ID, "Also finds the carrier's zone, if there is a Zones sheet."),
    _number("Latitude", "north", "In degrees, such as 50.0386.", -90, 90),
    _number("Longitude", "east", "In degrees, such as 15.7792.", -180, 180),
    Column("Phone", Kind.TEXT, "For the driver.", width=18),
    _number("Weight kg", "kg", "Empty: 0. A carrier takes only orders that have a weight."),
    _number("Volume m3", "m3", "Empty: 0."),
    _number("Pallets", "pallets", "Pallet places. Empty: 0."),
    Column("From", Kind.TIME, "The earliest time for the delivery, such as 8:00. Empty: any time."),
    Column("Until", Kind.TIME, "The latest time. One before From is on the next day."),
    Column("From 2", Kind.TIME, "A second window, such as after lunch."),
    Column("Until 2", Kind.TIME, "The end of the second window."),
    Column("Window", Kind.WINDOWS, written=False),
    Column("Window 2", Kind.WINDOWS, written=False),
    _number("Service min", "min", "Minutes spent at the stop. Empty: 0.", most=1440),
    _choice(
        "Delivery", tuple(Delivery), "any: whichever is cheaper. own: our vehicles only. carrier: always."
    ),
    Column("Vehicle", Kind.ID, "Keeps the order on this vehicle. Empty: any vehicle."),
    Column("Needs", Kind.WORDS, "Features the vehicle must have, such as: ADR, tail lift", width=16),
    Column("Notes", Kind.TEXT, "Printed for the driver.", width=40),
)
VEHICLES = _by_name(
    Column("Vehicle", Kind.ID, "Required. A name or a number plate.", width=16),
    Column("Driver", Kind.TEXT, "Printed on the driver sheet.", width=16),
    _number("Capacity kg", "kg", "Empty: no limit."),
    _number("Capacity m3", "m3", "Empty: no limit."),
    _number("Capacity pallets", "pallets", "Empty: no limit."),
    _number("Cost per km", "money", "Required when there is a tariff. Otherwise empty means 1."),
    _number("Cost per hour", "money", "From the first departure to the last return. Empty: 0."),
    _number("Fixed cost", "money", "Paid if the vehicle goes out at all. Empty: 0."),
    Column("Start", Kind.TIME, "The earliest departure. Empty: 7:00."),
    Column("End", Kind.TIME, "The latest return. Empty: no limit."),
    Column("Shift", Kind.WINDOWS, written=False),
    Column("Max trips", Kind.WHOLE, "How often it may leave the depot. Empty: 1.", least=1, most=100),
    _number("Reload min", "min", "Minutes at the depot between trips. Empty: 0.", most=1440),
    _number("Break after min", "min", "Minutes of driving before a break, such as 270.", ABOVE_ZERO),
    _number("Break min", "min", "The length of the break, such as 45.", most=1440),
    Column("Features", Kind.WORDS, "What orders may need, such as: ADR, tail lift", width=20),
)
SETTINGS = _by_name(
    Column("Date", Kind.DATE, "The day of the deliveries."),
    Column("Depot", Kind.ID, "The depot's label in the matrices. Empty: their first label."),
    Column("Depot address", Kind.TEXT, "Street and town."),
    _number("Depot latitude", "north", "In degrees, such as 50.0386.", -90, 90),
    _number("Depot longitude", "east", "In degrees, such as 15.7792.", -180, 180),
    Column("Currency", Kind.TEXT, "Shown beside prices, such as CZK."),
    _choice("Objective", tuple(Objective), "Which roads to drive, and what to keep lowest on each circuit."),
    _choice("Window rule", tuple(WindowRule), "start: unloading begins by Until. finish: it ends by Until."),
    _number(
        "Flexible share", "share", "0.25 lets a stop miss its window by a quarter of its length.", most=10
    ),
    _number("Early cost per min", "money", "Required with a Flexible share."),
    _number("Late cost per min", "money", "Required with a Flexible share."),
    _choice("Wait out traffic", ("yes", "no"), "Whether a driver may stay at a stop until a jam clears."),
    _choice("Estimated roads", tuple(ESTIMATED_ROADS), "Which matrices are estimates from straight lines."),
)
SETTING_ROWS = _by_name(
    Column("Setting", Kind.TEXT, "Point at a setting to see what it means.", width=22),
    Column("Value", Kind.VARIES, "Every setting may stay empty.", width=40),
)
TARIFF = _by_name(
    Column("Carrier", Kind.ID, "The carrier's name. Several may share this sheet.", width=20),
    Column("Up to kg", Kind.BAND, "The heaviest consignment that this row's prices cover.", "kg", ABOVE_ZERO),
)
ZONE_KM = Column("Zone", Kind.BAND, "Prices up to this many km from the depot.", "km", ABOVE_ZERO)
PRICE = _number("Price", "money", "")
CARRIERS = _by_name(
    Column("Carrier", Kind.ID, "As on the Tariff sheet.", width=20),
    _choice("Pricing", ("flat", "per 100 kg"), "Whether a tariff cell is the whole price. Empty: flat."),
    _number("Minimum charge", "money", "The least price, before fuel and toll."),
    _number("Fuel %", "%", "Added to the price: 12 for 12%.", most=500),
    _number("Toll per kg", "money", "Added for each chargeable kg."),
    _number("Kg per m3", "kg", "Bulky goods are charged as if each m³ weighed this much."),
)
ZONES = _by_name(
    Column("Carrier", Kind.ID, "As on the Tariff sheet.", width=20),
    Column("Postcode prefix", Kind.ID, "How the postcodes begin, such as 53. The longest match wins."),
    Column("Zone", Kind.ID, "The header of a price column on the Tariff sheet.", width=16),
)
TRAFFIC = _by_name(
    Column("From", Kind.TIME, "From this time on, until the next row's."),
    _number("Speed %", "%", "100 is the speed of the matrices; 60 is a rush hour.", 0, 500),
)
TABLES = {
    "Orders": ORDERS,
    "Vehicles": VEHICLES,
    "Settings": SETTING_ROWS,
    "Tariff": TARIFF,
    "Carriers": CARRIERS,
    "Zones": ZONES,
    "Traffic": TRAFFIC,
}
REQUIRED = {
    "Orders": ("Customer",),
    "Vehicles": ("Vehicle",),
    "Settings": ("Setting", "Value"),
    "Tariff": ("Up to kg",),
    "Carriers": ("Carrier",),
    "Zones": ("Postcode prefix", "Zone"),
    "Traffic": ("From", "Speed %"),
}
TABLE_COLUMNS = {kind: tuple(columns) for kind, columns in TABLES.items()}
"""The names that a table's columns can be given."""
