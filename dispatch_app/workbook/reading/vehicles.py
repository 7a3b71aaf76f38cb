"""The Vehicles table."""

import math
from collections.abc import Iterator
from dataclasses import replace

from dispatch_app.model import Load, Settings, Vehicle, Window
from dispatch_app.model.defaults import WITH_DEFAULTS, with_defaults
from dispatch_app.wording import Fact
from dispatch_app.workbook import limits
from dispatch_app.workbook.fields import BREAK_RULES, CAPACITIES, VEHICLES, values_of, with_values
from dispatch_app.workbook.reading import spans
from dispatch_app.workbook.reading.table import Record, Table, unique
from dispatch_app.workbook.values import names


def fleet_of(table: Table, records: list[Record]) -> list[Record]:
    """Returns a record for each vehicle that goes out. A row may count several, or have no name."""
    if "Vehicle" not in table.place:
        for record in records:
            record.values["Vehicle"] = str(record.row)
    going = [record for record in records if record.get("In service") != "no" and record.get("Count") != 0]
    away = {record.row for record in records} - {record.row for record in going}
    for row in sorted(away):
        table.skip(row, Fact("layout.out_of_service"))
    table.withdraw(lambda row, _: row in away)
    if sum(record.get("Count", 1) for record in going) > limits.VEHICLES:
        table.findings.refuse(Fact("setting.many_vehicles", most=limits.VEHICLES), table.sheet)
        return []
    return [copy for record in going for copy in _counted(record)]


def read_vehicles(
    records: list[Record], stored: tuple[Vehicle, ...], settings: Settings
) -> tuple[Vehicle, ...]:
    """Returns the vehicles. A stored one of the same name fills the cells that its row leaves empty."""
    unique(records, "Vehicle")
    by_name = {names.id_key(vehicle.name): vehicle for vehicle in stored}
    features = names.Spellings(sorted(feature for vehicle in stored for feature in vehicle.features))
    named = ((record, name) for record in records if (name := record.require("Vehicle")) is not None)
    blank = with_defaults(Vehicle(name="", rate_assumed=True), settings, WITH_DEFAULTS)
    return tuple(
        _vehicle(record, by_name.get(names.id_key(name)) or replace(blank, name=name), features, settings)
        for record, name in named
    )


def _counted(record: Record) -> Iterator[Record]:
    count, name = record.get("Count", 1), record.get("Vehicle")
    if count == 1 or name is None:
        yield record
    else:
        yield from (
            replace(record, values=record.values | {"Vehicle": f"{name} {n + 1}"}) for n in range(count)
        )


def _vehicle(record: Record, usual: Vehicle, features: names.Spellings, settings: Settings) -> Vehicle:
    stated = {name: value for name in VEHICLES if (value := record.get(name)) is not None}
    if stated.get("Break min") == math.inf:
        stated["Break min"] = 0.0
    vehicle, shift = with_values(usual, VEHICLES, stated | {"Vehicle": usual.name}), _shift(record, usual)
    units = dict(zip(CAPACITIES, Load._fields, strict=True))
    vehicle = replace(
        vehicle,
        cost_per_km=float(stated.get("Cost per km", usual.cost_per_km)),
        rate_assumed=usual.rate_assumed and "Cost per km" not in stated.keys() | record.bad,
        start=shift.opens,
        end=shift.closes,
        features=frozenset(map(features.add, sorted(vehicle.features))),
        unlimited=usual.unlimited | {unit for name, unit in units.items() if stated.get(name) == math.inf},
    )
    unstated = usual.unstated - {VEHICLES[name].attribute for name in stated}
    vehicle = with_defaults(vehicle, settings, unstated)
    rules = [name for name, value in values_of(vehicle, VEHICLES).items() if name in BREAK_RULES and value]
    is_waived = not rules and any(stated.get(name) == math.inf for name in BREAK_RULES)
    if bool(rules) != (vehicle.break_min > 0) and not (is_waived or record.bad & {*BREAK_RULES, "Break min"}):
        given, lacking = (rules[0], "Break min") if rules else ("Break min", "Break after min")
        record.refuse(given, Fact("layout.half_a_break", vehicle=vehicle.name, given=given, lacking=lacking))
    return vehicle


def _shift(record: Record, usual: Vehicle) -> Window:
    shift, *more = spans.stated(record, "Start", "End", "Shift") or (Window(),)
    if more:
        record.refuse("Shift", Fact("layout.two_shifts"))
    start = shift.opens if math.isfinite(shift.opens) else usual.start
    end = math.inf if shift == (0, 0) else shift.closes if math.isfinite(shift.closes) else usual.end
    return spans.overnight(Window(start, end), record, "End")
