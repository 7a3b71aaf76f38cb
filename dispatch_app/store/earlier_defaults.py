"""What format 3 makes of the cells that formats 1 and 2 left empty. Both functions work on stored JSON."""

import math
from typing import Any

Json = dict[str, Any]

_BEFORE_AND_NOW = {
    "break_after_min": (math.inf, 270.0),
    "break_after_work_min": (math.inf, 360.0),
    "break_min": (0.0, 45.0),
    "max_adr_points": (math.inf, 1000.0),
    "max_driving_min": (math.inf, 540.0),
    "max_trips": (1, 1000),
    "max_working_min": (math.inf, 780.0),
    "reload_min": (0.0, 30.0),
}


def as_planned(day: Json) -> Json:
    """Returns a saved day that states the rules it was planned with. Its vehicles hold theirs already."""
    carriers = [carrier | {"keeps_windows": True} for carrier in day["tariff"]["carriers"]]
    earlier = {"drivers_hours": "none", "longest_wait_days": math.inf}
    settings = {"usual_service_min": 0.0} | day["settings"] | earlier
    return day | {"settings": settings, "tariff": day["tariff"] | {"carriers": carriers}}


def with_new_defaults(firm: Json) -> Json:
    """Returns any record of master data with the new defaults in the cells that were empty."""
    if "vehicles" in firm:
        firm = firm | {"vehicles": [_vehicle(vehicle) for vehicle in firm["vehicles"]]}
    if (settings := firm.get("settings")) and not settings.get("usual_service_min"):
        firm = firm | {"settings": settings | {"usual_service_min": 10.0}}
    return firm


def _vehicle(vehicle: Json) -> Json:
    unstated = {name: now for name, (was, now) in _BEFORE_AND_NOW.items() if vehicle.get(name, was) == was}
    night = {"max_night_working_min": 600.0} if "max_working_min" in unstated else {}
    return vehicle | unstated | night | {"defaults": [*map(list, unstated.items())]}
