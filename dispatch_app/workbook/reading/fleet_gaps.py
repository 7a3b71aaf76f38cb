"""What a vehicle leaves unsaid that this day's plan needs: a capacity, or a cost per km."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from dispatch_app.model import Day, Load, Vehicle
from dispatch_app.wording import Fact
from dispatch_app.workbook.fields import CAPACITIES, NONE, VEHICLES, with_values
from dispatch_app.workbook.reading.table import Record, Table
from dispatch_app.workbook.values import names

STAYS = "stays in"


def with_gaps_filled(day: Day, fleet: Sequence[Record], orders: Table) -> Day:
    """Returns the day with the planner's answers. Those about stored vehicles are kept with the orders."""
    gaps = _Gaps(day.vehicles, fleet, orders)
    for name, unit in zip(CAPACITIES, Load._fields, strict=True):
        if any(getattr(load, unit) for order in day.orders for load in (order.load, order.collect)):
            gaps.ask(name, "doubt.no_capacity", [NONE], _lacks(unit))
    if any(not vehicle.rate_assumed for vehicle in gaps.vehicles) or (day.tariff and fleet):
        gaps.ask("Cost per km", "doubt.no_rate", [], lambda vehicle: vehicle.rate_assumed)
    if day.vehicles and not gaps.vehicles:
        orders.findings.refuse(Fact("setting.no_vehicles"))
    going = {vehicle.name for vehicle in gaps.vehicles}
    pinned = tuple(o if o.pinned_to in going else replace(o, pinned_to=None) for o in day.orders)
    return replace(day, vehicles=tuple(gaps.vehicles), orders=pinned)


def _lacks(unit: str) -> Callable[[Vehicle], bool]:
    """A lorry may have room for no pallets, but 0 kg is how an export leaves a capacity empty."""
    unsaid = (math.inf,) if unit == "pallets" else (math.inf, 0)
    return lambda vehicle: getattr(vehicle.capacity, unit) in unsaid and unit not in vehicle.unlimited


class _Gaps:
    def __init__(self, vehicles: Sequence[Vehicle], fleet: Sequence[Record], orders: Table) -> None:
        self.vehicles = list(vehicles)
        self._records = {names.id_key(record.get("Vehicle", "")): record for record in fleet}
        self._table = fleet[0].table if fleet else orders

    def ask(self, name: str, kind: str, answers: list[str], lacks: Callable[[Vehicle], bool]) -> None:
        """Asks once if every vehicle lacks this field, and otherwise about each that does."""
        lacking = [v for v in self.vehicles if lacks(v) and not any(name in r.bad for r in self._rows([v]))]
        if len(lacking) == len(self.vehicles) > 1:
            decided = self._decide(name, "all vehicles", Fact(f"{kind}_at_all", name=name), answers, lacking)
            self.vehicles = [_filled(vehicle, name, decided) for vehicle in self.vehicles]
            return
        answers = [*answers, STAYS] if len(self.vehicles) > 1 else answers
        for vehicle in lacking:
            cause = Fact(kind, name=name, vehicle=vehicle.name)
            decided = self._decide(name, vehicle.name, cause, answers, [vehicle])
            place = self.vehicles.index(vehicle)
            self.vehicles[place : place + 1] = [] if decided == STAYS else [_filled(vehicle, name, decided)]

    def _decide(self, name: str, whose: str, cause: Fact, answers: list[str], lacking: list[Vehicle]) -> Any:
        rows = [record.row for record in self._rows(lacking)]
        return self._table.decide(
            f"{name} of {whose}", cause, answers, rows, name, typed=VEHICLES[name], lasting=True
        )

    def _rows(self, vehicles: Sequence[Vehicle]) -> list[Record]:
        return [record for each in vehicles if (record := self._records.get(names.id_key(each.name)))]


def _filled(vehicle: Vehicle, name: str, decided: Any) -> Vehicle:
    if decided is None:
        return vehicle
    if name not in CAPACITIES:
        return replace(vehicle, cost_per_km=float(decided), rate_assumed=False)
    capacity = math.inf if decided == NONE else decided
    unlimited = {Load._fields[CAPACITIES.index(name)]} if capacity == math.inf else set()
    return replace(with_values(vehicle, VEHICLES, {name: capacity}), unlimited=vehicle.unlimited | unlimited)
