"""What may be supposed of a day. Each change has a title, and gives the day as it would then have been."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from dispatch_app.desk.master_data import checking, importing, tables
from dispatch_app.model import Day, Fact, Firm, InputError, Tariff, Vehicle
from dispatch_app.workbook import tariffs


@dataclass(frozen=True)
class VehicleFewer:
    name: str

    @property
    def title(self) -> Fact:
        return Fact("what_if.fewer", vehicle=self.name)

    def applied(self, day: Day) -> Day:
        """The orders that were pinned to it are free to go any way."""
        orders = (replace(o, pinned_to=None) if o.pinned_to == self.name else o for o in day.orders)
        vehicles = (vehicle for vehicle in day.vehicles if vehicle.name != self.name)
        return replace(day, orders=tuple(orders), vehicles=tuple(vehicles))


@dataclass(frozen=True)
class VehicleMore:
    like: Vehicle

    @property
    def title(self) -> Fact:
        return Fact("what_if.more", vehicle=self.like.name)

    def applied(self, day: Day) -> Day:
        """It has that day's figures of its model. With no driver yet, it starts and ends at the depot."""
        by_name = {vehicle.name: vehicle for vehicle in day.vehicles}
        name = next(new for number in count(2) if (new := f"{self.like.name} ({number})") not in by_name)
        twin = replace(by_name.get(self.like.name, self.like), name=name, driver="", start_at="", end_at="")
        return replace(day, vehicles=(*day.vehicles, twin))


@dataclass(frozen=True)
class OtherRate:
    cost_per_km: float
    vehicle: str = ""
    """Empty for all of them."""

    @property
    def title(self) -> Fact:
        kind = "what_if.rate_of" if self.vehicle else "what_if.rate"
        return Fact(kind, rate=self.cost_per_km, vehicle=self.vehicle)

    def applied(self, day: Day) -> Day:
        vehicles = (
            replace(each, cost_per_km=self.cost_per_km) if self.vehicle in ("", each.name) else each
            for each in day.vehicles
        )
        return replace(day, vehicles=tuple(vehicles))


@dataclass(frozen=True)
class OtherTariff:
    tariff: Tariff
    file: str

    @property
    def title(self) -> Fact:
        return Fact("what_if.tariff", file=self.file)

    def applied(self, day: Day) -> Day:
        """An order that names a carrier who is not in it goes by the cheapest that is."""
        orders = (o if self.tariff.named(o.carrier) else replace(o, carrier="") for o in day.orders)
        return replace(day, tariff=self.tariff, orders=tuple(orders))


@dataclass(frozen=True)
class Together:
    changes: "tuple[Change, ...]"

    @property
    def title(self) -> Fact:
        return Fact("what_if.together" if self.changes else "what_if.unchanged")

    def applied(self, day: Day) -> Day:
        # A vehicle is added last, so that it has its model's new rate.
        for change in sorted(self.changes, key=lambda change: isinstance(change, VehicleMore)):
            day = change.applied(day)
        return day


Change = VehicleFewer | VehicleMore | OtherRate | OtherTariff | Together
UNCHANGED = Together(())


def cases_of(changes: Sequence[Change], together: bool) -> list[Change]:
    return [UNCHANGED, *changes, *([Together(tuple(changes))] if together and len(changes) > 1 else [])]


def tariff_in(path: Path) -> OtherTariff:
    """From any file that master data would take a tariff from. Raises InputError."""
    taken = importing.from_workbook(path).tables
    own = {kind: taken[kind] for kind in tariffs.KINDS if kind in taken}
    checked = checking.check(tables.tables_of(Firm()) | own, {})
    if mistakes := [each.words for each in checked.mistakes if each.kind in own]:
        raise InputError(Fact("what_if.bad_tariff", file=path.name), *mistakes)
    if not checked.firm.tariff:
        raise InputError(Fact("what_if.no_tariff", file=path.name))
    return OtherTariff(checked.firm.tariff, path.name)
