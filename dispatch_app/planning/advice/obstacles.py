"""What keeps a consignment off the vehicles, with the numbers.

Whatever is not explained here by name is found by driving the nearest candidates and quoting the rule that
they break, so a new rule of `schedule` needs nothing in this file.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from dispatch_app.model import Consignment, Day, Fact, Load, Vehicle
from dispatch_app.model.order import called
from dispatch_app.planning.rules.offers import must_go_by_carrier
from dispatch_app.planning.rules.pieces import has_suitable_vehicle, piece_of
from dispatch_app.planning.rules.schedule import missed_min, schedule
from dispatch_app.planning.search.problem_data import ProblemData, Route, route_of, trips_of
from dispatch_app.wording import Text, kind_of

PLACES_TRIED = 2
_POINTS = "points"
_NO_CIRCUIT = {  # By whether any vehicle is locked, and whether any that is not has a circuit.
    (False, False): "obstacle.no_circuit",
    (False, True): "obstacle.no_suited_circuit",
    (True, False): "obstacle.no_unlocked_circuit",
    (True, True): "obstacle.no_suited_unlocked_circuit",
}


class _Shortfall(NamedTuple):
    share: float
    """Of the amount, which does not fit."""
    vehicle: str
    unit: str
    free: float
    amount: float


class _Room(NamedTuple):
    """For one stop on one vehicle: what its full trips lack, and the shortest detours on the others."""

    shortfalls: list[_Shortfall]
    places: list[tuple[float, int, int, int]]
    """Km, vehicle, trip and position."""


def is_for_want_of_circuits(obstacle: Text) -> bool:
    return kind_of(obstacle) in _NO_CIRCUIT.values()


def can_carry(vehicle: Vehicle, consignment: Consignment) -> bool:
    """By its features and its room alone."""
    return (
        consignment.needs <= vehicle.features
        and consignment.load.fits(vehicle.capacity)
        and consignment.collect.fits(vehicle.capacity)
        and consignment.adr_points <= vehicle.max_adr_points + 1e-7
    )


def never_served(data: ProblemData, stop: int) -> Fact | None:
    """Why no vehicle could take a consignment even with nothing else to do; None if one could."""
    if obstacle := without_roads(data, stop) or _without_vehicle(data.day, data.consignment(stop)):
        return obstacle
    kinds = np.unique(data.tables.vehicles.kind).tolist()
    suited = [vehicle for vehicle in kinds if data.tables.allowed[stop, vehicle]]
    if any(data.price(vehicle, (stop,)) < math.inf for vehicle in suited):
        return None
    able = [n for n, vehicle in enumerate(data.day.vehicles) if can_carry(vehicle, data.consignment(stop))]
    alone = [(vehicle, (stop,)) for vehicle in suited or able or kinds]
    violation, ready_at = _nearest_miss(data, alone), data.consignment(stop).ready_at
    if missed_min(violation) < math.inf and all(ready_at > data.day.vehicles[n].start for n, _ in alone):
        return Fact("obstacle.even_alone_when_ready", ready=ready_at, violation=violation)
    return Fact("obstacle.even_alone", violation=violation)


def without_roads(data: ProblemData, stop: int) -> Fact | None:
    day, consignment = data.day, data.consignment(stop)
    sheets = (data.objective.km_sheet, data.objective.min_sheet)
    for pin in day.fetched.pins if day.fetched else ():
        if pin.label == consignment.place and not pin.is_usable and not data.tables.allowed[stop].any():
            return Fact("obstacle.unplaced", doubt=pin.doubt)
    for sheet in sheets:
        if consignment.place not in day.matrices[sheet]:
            return Fact("obstacle.not_in_sheet", customer=called(consignment.place, alone=True), sheet=sheet)
    others = np.arange(len(data.tables.km)) != stop
    for legs, kind in ((data.tables.km, "obstacle.no_road_from"), (data.tables.km_to, "obstacle.no_road_to")):
        if np.isinf(legs[stop][others]).all():
            return Fact(kind, km=sheets[0], min=sheets[1], customer=called(consignment.place))
    return None


def no_place_on_circuits(
    data: ProblemData, routes: Mapping[int, Route], stop: int, closed: Mapping[int, int]
) -> Fact:
    """Why no circuit of the plan can take a stop that is on none of them. `closed` counts locked trips."""
    driving = [
        v for v, route in routes.items() if route and (v not in closed or trips_of(route)[closed[v] :])
    ]
    suited = [vehicle for vehicle in driving if data.tables.allowed[stop, vehicle]]
    if not suited:
        return Fact(_NO_CIRCUIT[bool(closed) or len(routes) < len(data.day.vehicles), bool(driving)])
    rooms = [data.remember(_room, v, routes[v], stop, closed.get(v, 0)) for v in suited]
    places = [place for room in rooms for place in room.places]
    shortfalls = [shortfall for room in rooms for shortfall in room.shortfalls]
    if not places:
        _, name, unit, free, amount = min(shortfalls)
        if unit == _POINTS:
            return Fact("obstacle.full_of_points", vehicle=name, free=free, points=amount)
        return Fact("obstacle.full", vehicle=name, free=(free, unit), load=(amount, unit))
    candidates = []
    for _, vehicle, number, position in sorted(places)[:PLACES_TRIED]:
        trips = trips_of(routes[vehicle])
        trips[number] = (*trips[number][:position], stop, *trips[number][position:])
        candidates.append((vehicle, route_of(trips)))
    return Fact(
        "obstacle.fits_no_circuit_with_room" if shortfalls else "obstacle.fits_no_circuit",
        violation=_nearest_miss(data, candidates, closed),
    )


def no_trip_of_its_own(
    data: ProblemData, routes: Mapping[int, Route], stop: int, closed: Mapping[int, int]
) -> Fact:
    """Why a stop that some vehicle could serve alone cannot have a dedicated trip in this plan."""
    candidates = []
    for vehicle, route in routes.items():
        trips = trips_of(route)
        if data.tables.allowed[stop, vehicle] and len(trips) < data.day.vehicles[vehicle].max_trips:
            candidates += [
                (vehicle, route_of([*trips[:n], (stop,), *trips[n:]]))
                for n in range(closed.get(vehicle, 0), len(trips) + 1)
            ]
    if not candidates:
        return data.remember(_none_free, stop)
    shortest = sorted(candidates, key=lambda candidate: len(candidate[1]))[:PLACES_TRIED]
    return Fact("obstacle.no_more_trips", violation=_nearest_miss(data, shortest, closed))


def _none_free(data: ProblemData, stop: int) -> Fact:
    cost, vehicle = min((data.price(kind, (stop,)), kind) for kind in set(data.tables.vehicles.kind.tolist()))
    if data.day.is_priced:
        return Fact("obstacle.none_free", cost=cost, currency=data.day.settings.currency)
    return Fact("obstacle.none_free_km", km=data.km(vehicle, (stop,)))


def _room(data: ProblemData, vehicle: int, route: Route, stop: int, closed: int) -> _Room:
    rules, wanted, km = data.day.vehicles[vehicle], _amounts(data, (stop,)), data.tables.km
    shortfalls, places = [], []
    for number, trip in list(enumerate(trips_of(route)))[closed:]:
        if shortfall := _shortfall(rules, data.remember(_amounts, trip), wanted):
            shortfalls.append(shortfall)
            continue
        path = data.path(vehicle, trip)
        detours = km[path[:-1], stop] + km[stop, path[1:]] - np.nan_to_num(km[path[:-1], path[1:]], posinf=0)
        places += [(detour, vehicle, number, position) for position, detour in enumerate(detours.tolist())]
    return _Room(shortfalls, sorted(places)[:PLACES_TRIED])


def _amounts(data: ProblemData, trip: Route) -> tuple[float, ...]:
    """On leaving: the load, and then the ADR points."""
    consignments = [data.consignment(stop) for stop in trip]
    return *Load.total(each.load for each in consignments), sum(each.adr_points for each in consignments)


def _shortfall(vehicle: Vehicle, on_board: Sequence[float], wanted: Sequence[float]) -> _Shortfall | None:
    """The worst one. A trip that was overloaded by hand has no room even for a load of nothing."""
    units, limits = (*Load._fields, _POINTS), (*vehicle.capacity, vehicle.max_adr_points)
    shortfalls = (
        _Shortfall(1 - (limit - used) / (amount or 1), vehicle.name, unit, max(limit - used, 0.0), amount)
        for unit, limit, used, amount in zip(units, limits, on_board, wanted, strict=True)
        if used + amount > limit + 1e-7
    )
    return max(shortfalls, default=None)


def _without_vehicle(day: Day, consignment: Consignment) -> Fact | None:
    if must_go_by_carrier(consignment):
        return Fact("obstacle.carrier_only")
    pin, needs = consignment.pinned_to, consignment.needs
    vehicles = [vehicle for vehicle in day.vehicles if pin in (None, vehicle.name)]
    if not vehicles:
        return Fact("obstacle.pin_absent", vehicle=pin) if pin else Fact("obstacle.no_vehicles")
    if equipped := [vehicle for vehicle in vehicles if needs <= vehicle.features]:
        too_big = _too_big(consignment, equipped)
        return _even_in_pieces(day, consignment, too_big) if too_big else None
    nowhere = needs - frozenset().union(*(vehicle.features for vehicle in vehicles))
    lacking = tuple(sorted(nowhere or needs))
    if pin:
        return Fact("obstacle.pin_lacks_features", needs=lacking, vehicle=pin)
    return Fact("obstacle.features_nowhere" if nowhere else "obstacle.features_apart", needs=lacking)


def _even_in_pieces(day: Day, consignment: Consignment, too_big: Fact) -> Fact:
    order, *others = consignment.orders
    if others or order.piece or order.may_split_into < 2 or has_suitable_vehicle(day, piece_of(order, 1)):
        return too_big
    return Fact("obstacle.even_in_pieces", too_big=too_big, pieces=order.may_split_into)


def _too_big(consignment: Consignment, suited: Sequence[Vehicle]) -> Fact | None:
    if any(can_carry(vehicle, consignment) for vehicle in suited):
        return None
    if not (roomy := [vehicle for vehicle in suited if consignment.load.fits(vehicle.capacity)]):
        return _too_big_to_load(consignment, suited)
    if (points := consignment.adr_points) > (most := max(vehicle.max_adr_points for vehicle in roomy)):
        return Fact("obstacle.too_many_points", points=points, most=most)
    return Fact("obstacle.too_big_to_collect", load=consignment.collect)


def _too_big_to_load(consignment: Consignment, suited: Sequence[Vehicle]) -> Fact:
    load, pin, needs = consignment.load, consignment.pinned_to, tuple(sorted(consignment.needs))
    for index, unit in enumerate(Load._fields):
        most = max(vehicle.capacity[index] for vehicle in suited)
        if load[index] > most:
            amounts = {"load": (load[index], unit), "capacity": (most, unit)}
            if pin:
                return Fact("obstacle.too_big_for_pin", vehicle=pin, **amounts)
            if needs:
                return Fact("obstacle.too_big_for_features", needs=needs, **amounts)
            return Fact("obstacle.too_big", **amounts)
    return Fact("obstacle.too_big_together", load=load)


def _nearest_miss(
    data: ProblemData, candidates: Sequence[tuple[int, Route]], closed: Collection[int] = ()
) -> Fact:
    """The first violation of the candidate that comes nearest to working."""
    for vehicle, route in candidates:
        if vehicle in closed and data.price(vehicle, route) < math.inf:
            return Fact("rule.locked_times", vehicle=data.day.vehicles[vehicle].name)
    misses = filter(None, (data.remember(_first_violation, *candidate) for candidate in candidates))
    return min(misses, key=_how_far_off, default=None) or Fact("rule.break_does_not_fit")


def _how_far_off(violation: Fact) -> tuple[float, float]:
    return missed_min(violation), violation.values.get("over_km", math.inf)


def _first_violation(data: ProblemData, vehicle: int, route: Route) -> Fact | None:
    driven = schedule(data.day, data.objective, data.day.vehicles[vehicle], data.trips(route))
    return next(iter(driven.violations), None)
