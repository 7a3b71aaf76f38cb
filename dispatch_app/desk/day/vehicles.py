"""Today's vehicles: those that are taken out, and those with another driver or other hours."""

from collections.abc import Iterable
from dataclasses import replace

from dispatch_app.model import Vehicle
from dispatch_app.store import SavedDay

_OF_A_SHIFT = ("driver", "start", "end")


def with_shift(state: SavedDay, name: str, driver: str, start: float, end: float) -> SavedDay:
    """Returns the day with this driver and these hours for one vehicle. Its plan is still the old one."""
    usual = usual_vehicle(state, name)
    today = replace(usual, driver=driver, start=start, end=end)
    others = tuple(vehicle for vehicle in state.usual_vehicles if vehicle.name != name)
    vehicles = tuple(today if vehicle.name == name else vehicle for vehicle in state.day.vehicles)
    return replace(
        state,
        day=replace(state.day, vehicles=vehicles),
        usual_vehicles=others if today == usual else (*others, usual),
    )


def usual_vehicle(state: SavedDay, name: str) -> Vehicle:
    """Returns the vehicle as it is on other days."""
    return next(v for v in (*state.usual_vehicles, *state.day.vehicles, *state.taken_out) if v.name == name)


def with_fleet(state: SavedDay, fleet: Iterable[Vehicle]) -> SavedDay:
    """Returns the day with another fleet, to which the planner's changes for this date still apply."""
    today = {vehicle.name: vehicle for vehicle in (*state.day.vehicles, *state.taken_out)}
    vehicles = {vehicle.name: vehicle for vehicle in fleet}
    usual = tuple(vehicles[old.name] for old in state.usual_vehicles if old.name in vehicles)
    for old in (each for each in state.usual_vehicles if each.name in vehicles):
        now = today[old.name]
        changed = {
            name: getattr(now, name) for name in _OF_A_SHIFT if getattr(now, name) != getattr(old, name)
        }
        vehicles[old.name] = replace(vehicles[old.name], **changed)
    out = {vehicle.name for vehicle in state.taken_out}
    return replace(
        state,
        day=replace(state.day, vehicles=tuple(v for v in vehicles.values() if v.name not in out)),
        taken_out=tuple(vehicle for vehicle in vehicles.values() if vehicle.name in out),
        usual_vehicles=usual,
    )
