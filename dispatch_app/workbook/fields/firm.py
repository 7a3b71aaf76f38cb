"""The columns of the tables that describe the firm: vehicles, places, settings, carriers and roads."""

from functools import partial

from dispatch_app.model import MATRIX_SHEETS, Objective, WindowRule
from dispatch_app.model.defaults import AS_MANY_AS_FIT
from dispatch_app.model.settings import DriversHours
from dispatch_app.wording import mark
from dispatch_app.workbook.fields.field import ABOVE_ZERO, Field, Kind, by_name
from dispatch_app.workbook.fields.orders import ORDERS

ESTIMATED_ROADS: dict[str, frozenset[str]] = {
    "none": frozenset(),
    "shortest": frozenset({"shortest"}),
    "fastest": frozenset({"fastest"}),
    "both": frozenset({"shortest", "fastest"}),
}
CAPACITIES = ("Capacity kg", "Capacity m3", "Capacity pallets")
BREAK_RULES = ("Break after min", "Break after work min")

_foreign = partial(Field, written=False)
_money = partial(Field, kind=Kind.NUMBER, unit="money")
_minutes = partial(Field, kind=Kind.NUMBER, unit="min", most=1440)
_hours_rule = partial(Field, kind=Kind.LIMIT, unit="min", least=ABOVE_ZERO)
_CAPACITY = mark("Needed if the orders have such a load. For no limit, write: none")

# fmt: off
VEHICLES = by_name(
    Field("Vehicle", Kind.ID, "name", mark("Required. A name or a number plate."), width=16),
    Field("Driver", Kind.TEXT, "driver", mark("Printed on the driver sheet."), width=16),
    Field("Capacity kg", Kind.LIMIT, "capacity.kg", _CAPACITY, "kg"),
    Field("Capacity m3", Kind.LIMIT, "capacity.m3", _CAPACITY, "m3"),
    Field("Capacity pallets", Kind.LIMIT, "capacity.pallets", _CAPACITY, "pallets"),
    _foreign("Weight unit", Kind.TEXT),
    _money("Cost per km", note=mark("Required when there is a tariff, or another vehicle has one.")),
    _money("Cost per hour", attribute="cost_per_hour",
           note=mark("From the first departure to the last return. Empty: 0.")),
    _money("Fixed cost", attribute="fixed_cost", note=mark("Paid if the vehicle goes out at all. Empty: 0.")),
    Field("Start", Kind.TIME, note=mark("The earliest departure. Empty: 7:00.")),
    Field("End", Kind.TIME, note=mark("The latest return. Empty: no limit.")),
    _foreign("Shift", Kind.WINDOWS),
    Field("Max trips", Kind.WHOLE, "max_trips", least=1, most=AS_MANY_AS_FIT,
          note=mark("How often it may leave the depot. Empty: as often as fits into its day.")),
    _minutes("Reload min", attribute="reload_min",
             note=mark("Minutes at the depot between trips. Empty: 30.")),
    _hours_rule("Break after min", attribute="break_after_min",
                note=mark("Minutes of driving before a break. Empty: 270 under the EU's hours.")),
    _hours_rule("Break after work min", attribute="break_after_work_min", group="hours",
                note=mark("Minutes of work before a break. Empty: 360 under the EU's hours.")),
    Field("Break min", Kind.LIMIT, "break_min", unit="min", most=1440,
          note=mark("The length of the break. Empty: 45 under the EU's hours. For no breaks, write: none")),
    Field("Features", Kind.WORDS, "features", mark("What orders may need, such as: ADR, tail lift"), width=20,
          repeatable=True),
    _hours_rule("Max driving min", attribute="max_driving_min", group="hours",
                note=mark("In the whole day. Empty: 540 under the EU's hours. For no limit, write: none")),
    _hours_rule("Max working min", attribute="max_working_min", group="hours",
                note=mark("From the first departure to the last return. Empty: 780 under the EU's hours, or "
                          "600 with work between 0:00 and 4:00. For no limit, write: none")),
    Field("Max km", Kind.LIMIT, "max_km", mark("How far it may drive in the whole day. Empty: no limit."),
          "km", ABOVE_ZERO, group="range"),
    Field("Max ADR points", Kind.LIMIT, "max_adr_points",
          mark("On board at once. Empty: 1000. For no limit, write: none"), "count", group="adr"),
    Field("Start at", Kind.ID, "start_at", width=16, group="ends",
          note=mark("One of the Places, which the first trip leaves already loaded. Empty: the depot.")),
    Field("End at", Kind.ID, "end_at", mark("One of the Places, or: last stop. Empty: the depot."), width=16,
          group="ends"),
    Field("Days", Kind.WEEKDAYS, "days", group="days",
          note=mark("The weekdays on which it goes out, such as Mon-Thu. Empty: every working day.")),
    _foreign("In service", Kind.YES_NO, repeatable=True),
    _foreign("Count", Kind.WHOLE, most=500),
)
PLACES = by_name(
    Field("Place", Kind.ID, "name", width=20,
          note=mark("Required. A driver's home or a branch, as Start at and End at name it.")),
    ORDERS["Address"],
    Field("Postcode", Kind.ID, "postcode", mark("Helps to find the address.")),
    ORDERS["Latitude"],
    ORDERS["Longitude"],
    ORDERS["Coordinates"],
)
SETTINGS = by_name(
    Field("Date", Kind.DATE, "date", mark("The day of the deliveries.")),
    Field("Depot", Kind.ID, "depot", mark("The depot's label in the matrices. Empty: their first label.")),
    Field("Depot address", Kind.TEXT, "depot_address", mark("Street and town.")),
    Field("Depot latitude", Kind.NUMBER, "", ORDERS["Latitude"].note, "north", -90, 90),
    Field("Depot longitude", Kind.NUMBER, "", ORDERS["Longitude"].note, "east", -180, 180),
    Field("Currency", Kind.TEXT, "currency", mark("That of the costs and prices, such as CZK.")),
    Field("Objective", Kind.CHOICE, "objective", choices=tuple(map(str, Objective)),
          note=mark("Which roads to drive, and what to keep lowest on each circuit.")),
    Field("Window rule", Kind.CHOICE, "window_rule", choices=tuple(map(str, WindowRule)),
          note=mark("start: unloading begins by Until. finish: it ends by Until.")),
    Field("Flexible share", Kind.NUMBER, "flexible_share", unit="share", most=10,
          note=mark("0.25 lets a stop miss its window by a quarter of its length.")),
    _money("Early cost per min", attribute="early_cost_per_min",
           note=mark("Required with a Flexible share.")),
    _money("Late cost per min", attribute="late_cost_per_min", note=mark("Required with a Flexible share.")),
    Field("Wait out traffic", Kind.YES_NO, "wait_out_traffic",
          mark("Whether a driver may stay at a stop until a jam clears.")),
    _minutes("Usual service min", attribute="usual_service_min",
             note=mark("Minutes at a stop, for orders that state none. Empty: 10.")),
    _minutes("Service min per pallet", attribute="service_min_per_pallet", group="handling",
             note=mark("Added to Usual service min for each pallet. Empty: 0.")),
    _minutes("Service min per 100 kg", attribute="service_min_per_100_kg", group="handling",
             note=mark("Added to Usual service min for each 100 kg. Empty: 0.")),
    Field("Drivers' hours", Kind.CHOICE, "drivers_hours", choices=tuple(map(str, DriversHours)),
          note=mark("EU: a vehicle that states no breaks and hours keeps the legal ones. Empty: EU.")),
    Field("Longest wait days", Kind.LIMIT, "longest_wait_days", unit="count", most=60, group="calendar",
          note=mark("How many working days an order may wait for a cheaper day. Empty: 5. "
                    "For no limit, write: none")),
    Field("Working days", Kind.WEEKDAYS, "working_days",
          mark("The weekdays on which the firm delivers. Empty: Mon-Fri."), group="calendar"),
    Field("Public holidays", Kind.REGION, "public_holidays",
          mark("Whose holidays the firm keeps, such as CZ or DE-BY. Empty: none."), group="calendar"),
    Field("Closed days", Kind.DATES, "closed_days",
          mark("Further dates on which the firm does not deliver, such as 2027-12-23 - 2027-12-31."),
          group="calendar"),
    Field("Estimated roads", Kind.CHOICE, choices=tuple(ESTIMATED_ROADS),
          note=mark("Which matrices are estimates from straight lines.")),
)
RATE = Field("Rate", Kind.NUMBER, least=ABOVE_ZERO,
             note=mark("What one unit of that currency is worth in the day's own."))
"""A setting whose name goes on with a currency's code, as in `Rate EUR`."""
RATE_TITLE = "Exchange rate"
"""What that setting is shown as. In other languages it is not the word for a carrier's Rate."""
SETTING_ROWS = by_name(
    Field("Setting", Kind.TEXT, note=mark("Point at a setting to see what it means."), width=22),
    Field("Value", Kind.VARIES, note=mark("Every setting may stay empty."), width=40),
)
TRAFFIC = by_name(
    Field("From", Kind.TIME, note=mark("From this time on, until the next row's.")),
    Field("Speed %", Kind.NUMBER, "", mark("100 is the speed of the matrices; 60 is a rush hour."),
          "%", 0, 500),
)
# fmt: on
MATRIX = by_name(*(Field(name, Kind.NUMBER, "", "", name.split()[1], -1e300, 1e8) for name in MATRIX_SHEETS))
"""A square matrix has one of these meanings as a whole. A negative leg stands for no road."""
LEGS = by_name(Field("Origin", Kind.ID), Field("Destination", Kind.ID), *MATRIX.values())
