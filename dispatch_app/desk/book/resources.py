"""What a day is planned with: its fleet, settings, tariff and roads, from its files or from master data."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from dispatch_app.desk.day.rates import rated
from dispatch_app.desk.day.vehicles import with_fleet
from dispatch_app.desk.master_data.master import empty_day
from dispatch_app.model import Day, Firm, Matrix, Order, Settings
from dispatch_app.model.places import same_place
from dispatch_app.store import SavedDay

PARTS = ("settings", "vehicles", "tariff", "traffic", "matrices")
"""The fields of a Day that either its files or master data supply."""


def with_master_data(saved: SavedDay, firm: Firm) -> SavedDay:
    """Returns the day on the present master data, but for what its files brought. Its plan is the old one."""
    return _with_parts(saved, empty_day(firm), {*PARTS} - saved.own)


def inherited(saved: SavedDay, other: SavedDay, firm: Firm) -> SavedDay:
    """Returns a new day with the parts of another day's files that master data has none of."""
    lacking = other.own if not firm.is_set_up else frozenset() if firm.matrices else other.own & {"matrices"}
    usual = {vehicle.name: vehicle for vehicle in other.usual_vehicles}
    fleet = tuple(usual.get(vehicle.name, vehicle) for vehicle in (*other.day.vehicles, *other.taken_out))
    saved = _with_parts(saved, replace(as_stated(other.day), vehicles=fleet), lacking)
    return replace(saved, own=lacking, borrowed=other.borrowed if "matrices" in lacking else frozenset())


def with_files(saved: SavedDay, read: Day, firm: Firm, *, is_same_file: bool) -> SavedDay:
    """Returns the day with the parts that files have brought, which are those that differ from master data.

    What an earlier file brought stays, unless this is the same file again.
    """
    usual = empty_day(firm)
    usual = replace(usual, settings=replace(usual.settings, date=read.settings.date))
    brought = {name for name in PARTS if getattr(read, name) != getattr(usual, name)}
    own = brought if is_same_file else brought | saved.own
    taken = brought | ({*PARTS} - own if is_same_file or not saved.plan else set())
    return replace(_with_parts(saved, read, taken), own=frozenset(own))


def with_legs_from(saved: SavedDay, earlier: Day) -> SavedDay:
    """Returns the day with an earlier day's legs for the places that its own matrices lack."""
    day, earlier = saved.day, as_stated(earlier)
    known = {order.place: order for order in earlier.orders}
    lacking = {
        order.place: order
        for order in day.orders
        if any(order.place not in matrix for matrix in day.matrices.values())
        and any(order.place in matrix for matrix in earlier.matrices.values())
        and same_place(order, known.get(order.place, order))
    }
    if day.fetched or not lacking:
        return saved
    names = {day.settings.depot: earlier.settings.depot}
    names |= {o.place: "" for o in day.orders if not same_place(o, known.get(o.place, o))}
    matrices = {
        name: _extended(matrix, [*lacking], earlier.matrices[name], names)
        if name in earlier.matrices and name.split()[0].lower() not in earlier.estimated - day.estimated
        else matrix
        for name, matrix in day.matrices.items()
    }
    return replace(saved, day=replace(day, matrices=matrices), borrowed=saved.borrowed.union(lacking))


def lacking_legs(saved: SavedDay) -> list[Order]:
    """Returns an order for each place whose borrowed legs do not reach all the other places of the day."""
    places = {order.place: order for order in saved.due_orders}
    labels, lacking = [saved.day.settings.depot, *places], set()
    objective = saved.objective or saved.day.default_objective
    if saved.borrowed and (matrix := saved.day.matrices.get(objective.km_sheet)):
        labels = [label for label in labels if label in matrix]
        gaps = np.isnan(matrix.between(labels))
        lacking = {label for label, has_gap in zip(labels, gaps.any(0) | gaps.any(1), strict=True) if has_gap}
    return [order for place, order in places.items() if place in lacking & saved.borrowed]


def as_stated(day: Day) -> Day:
    """Returns the day without what a route planner found, but for its orders' positions."""
    if not (fetched := day.fetched):
        return day
    stated = {pin.label: pin.stated for pin in fetched.pins}
    return replace(
        day,
        settings=replace(day.settings, depot_position=stated.get(day.settings.depot)),
        places=tuple(replace(each, position=stated.get(each.name, each.position)) for each in day.places),
        matrices=fetched.own_matrices,
        estimated=fetched.own_estimated,
        warnings=tuple(warning for warning in day.warnings if warning not in fetched.warnings),
        fetched=None,
    )


def _with_parts(saved: SavedDay, source: Day, parts: Collection[str]) -> SavedDay:
    """What a route planner found stays, unless the matrices change."""
    day, before = saved.day, as_stated(saved.day)
    after = replace(before, **{name: getattr(source, name) for name in parts if name != "vehicles"})
    after = replace(after, settings=replace(after.settings, date=day.date))
    if "matrices" in parts:
        after = replace(after, estimated=source.estimated, estimated_minutes=source.estimated_minutes)
        after = replace(after, settings=replace(after.settings, depot=source.settings.depot))
    elif before.matrices:
        after = replace(after, settings=replace(after.settings, depot=before.settings.depot))
    if "vehicles" in parts:
        after = replace(after, places=source.places)
    if after.matrices == before.matrices and after.settings.depot == before.settings.depot:
        settings, places = after.settings, day.places if after.places == before.places else after.places
        if _depot(settings) == _depot(before.settings):
            settings = replace(settings, depot_position=day.settings.depot_position)
        after = replace(day, settings=settings, places=places, tariff=after.tariff, traffic=after.traffic)
    new_wish = after.settings.objective != day.settings.objective
    changed = replace(saved, day=after, objective=None if new_wish else saved.objective)
    if "vehicles" in parts:
        typed = {v.name: v.cost_per_km for v in (*day.vehicles, *saved.taken_out) if not v.rate_assumed}
        changed = with_fleet(changed, rated(source.vehicles, typed))
    return saved if changed == saved else changed


def _depot(settings: Settings) -> object:
    return settings.depot_address, settings.depot_position


def _extended(own: Matrix, places: Collection[str], other: Matrix, names: Mapping[str, str]) -> Matrix:
    """`names` has the other matrix's label for a place, where that differs. An empty one is in no matrix."""
    labels = tuple(dict.fromkeys([*own.labels, *places]))
    legs, is_new = own.between(labels), np.array([label not in own for label in labels])
    known = other.between([names.get(label, label) for label in labels])
    legs = np.where(np.isnan(legs) & (is_new | is_new[:, None]), known, legs)
    np.fill_diagonal(legs, 0.0)
    return Matrix(labels, legs)
