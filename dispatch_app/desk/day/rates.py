"""Costs per km that the planner types for vehicles that came without one."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from dispatch_app.model import Vehicle
from dispatch_app.store import Store


def rated(vehicles: Iterable[Vehicle], rates: Mapping[str, float]) -> tuple[Vehicle, ...]:
    """A vehicle that has a rate of its own keeps it."""
    return tuple(
        replace(vehicle, cost_per_km=rates[vehicle.name], rate_assumed=False)
        if vehicle.rate_assumed and vehicle.name in rates
        else vehicle
        for vehicle in vehicles
    )


def remember_rates(store: Store, rates: Mapping[str, float]) -> None:
    """For the vehicles of the same name in master data."""
    firm = store.firm()
    store.change_firm(firm, replace(firm, vehicles=rated(firm.vehicles, rates)))
