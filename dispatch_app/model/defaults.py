"""The values that hold for a vehicle where its cells are empty."""

import math
from collections.abc import Set
from dataclasses import replace
from typing import Any

from dispatch_app.model.settings import DriversHours, Settings
from dispatch_app.model.vehicle import Vehicle

AS_MANY_AS_FIT = 1000
"""As Max trips: more than a day has room for."""
EU_HOURS = {
    "break_after_min": 270.0,
    "break_after_work_min": 360.0,
    "break_min": 45.0,
    "max_driving_min": 540.0,
    "max_working_min": 780.0,
}
EU_NIGHT_WORK_MIN = 600.0
RELOAD_MIN = 30.0
_NO_HOURS = dict.fromkeys(EU_HOURS, math.inf) | {"break_min": 0.0}
_BREAK_RULES = ("break_after_min", "break_after_work_min")
_OTHERS = {"reload_min": RELOAD_MIN, "max_adr_points": 1000.0}
WITH_DEFAULTS = frozenset({*EU_HOURS, *_OTHERS, "max_trips"})
"""The attributes of a vehicle that take a default."""


def with_defaults(vehicle: Vehicle, settings: Settings, unstated: Set[str] | None = None) -> Vehicle:
    """Returns the vehicle with the values in force for these attributes, or for those it leaves unstated."""
    unstated = vehicle.unstated if unstated is None else unstated
    is_eu = settings.drivers_hours is DriversHours.EU
    stated = {name: getattr(vehicle, name) for name in WITH_DEFAULTS - unstated}
    values: dict[str, Any] = (EU_HOURS if is_eu else _NO_HOURS) | _OTHERS | stated
    if not values["break_min"]:
        values |= dict.fromkeys(_BREAK_RULES, math.inf) | stated
    elif all(values[name] == math.inf for name in _BREAK_RULES):
        values |= {"break_min": 0.0} | stated
    has_end = min(vehicle.end, values["max_working_min"]) < math.inf
    values.setdefault("max_trips", AS_MANY_AS_FIT if has_end else 1)
    return replace(
        vehicle,
        **values,
        max_night_working_min=EU_NIGHT_WORK_MIN if is_eu and "max_working_min" in unstated else math.inf,
        defaults=tuple((name, values[name]) for name in sorted(unstated)),
    )
