"""From a day to the kernels' tables."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dispatch_app.model import Consignment, Day, Objective, Order, Priority, Vehicle
from dispatch_app.model.vehicle import LAST_STOP
from dispatch_app.planning.kernels.hours import MIDNIGHT, NIGHT_ENDS
from dispatch_app.planning.kernels.tables import (
    DEPOT,
    DIMENSIONS,
    PERIOD,
    ROUNDING,
    SLOT,
    STOP,
    VEHICLE,
    Tables,
    records,
)
from dispatch_app.planning.rules.calendar import has_day_off
from dispatch_app.planning.rules.offers import must_go_by_carrier, offer_for
from dispatch_app.planning.rules.windows import ALWAYS, shared_slots


class Terminals(NamedTuple):
    """The labels of the places where a vehicle starts, reloads and ends."""

    start: str
    reload: str
    end: str | None
    """None if it ends at its last stop."""


def terminals_of(day: Day, vehicle: Vehicle) -> Terminals:
    depot = day.settings.depot
    end = None if vehicle.end_at == LAST_STOP else vehicle.end_at or depot
    return Terminals(vehicle.start_at or depot, depot, end)


class Tabulation:
    """Makes `tables`, and by node the carrier's `offers` and the `slots`."""

    def __init__(self, day: Day, objective: Objective, consignments: Sequence[Consignment]) -> None:
        self._day, self._consignments = day, consignments
        self._stops = slice(1, len(consignments) + 1)
        self._terminals = [terminals_of(day, vehicle) for vehicle in day.vehicles]
        self._node_of: dict[str | None, int] = {day.settings.depot: DEPOT}
        for place in (place for terminals in self._terminals for place in terminals):
            self._node_of.setdefault(place, len(consignments) + len(self._node_of))
        others = len(self._node_of) - 1
        self.offers = [None, *(offer_for(day, each) for each in consignments), *[None] * others]
        always = (ALWAYS,)
        self.slots = [
            always,
            *(shared_slots(each, day.settings) for each in consignments),
            *[always] * others,
        ]
        self.tables = self._tables(objective)
        self.unplanned_cost = self._above_any_plan()
        stranded = [
            () if self.offers[stop] or must_go_by_carrier(each) else each.orders
            for stop, each in enumerate(consignments, 1)
        ]
        self.order_weight = max(
            (o.may_split_into for orders in stranded for o in orders if o.piece), default=1
        )
        """Of a whole order. A piece has its share of that."""
        weights = [self._weight(orders) for orders in stranded]
        high = [self._weight([o for o in orders if o.priority is Priority.HIGH]) for orders in stranded]
        self.high_weight = 1 + sum(weights) - sum(high)
        """An unplanned order of high priority counts for more than all the others together."""
        self.tables.stops.outside_cost[self._stops] = [
            offer.price if offer else self.unplanned_cost * (weight + (self.high_weight - 1) * urgent)
            for offer, weight, urgent in zip(self.offers[self._stops], weights, high, strict=True)
        ]

    def _weight(self, orders: Sequence[Order]) -> int:
        return sum(self.order_weight // (order.may_split_into if order.piece else 1) for order in orders)

    def _tables(self, objective: Objective) -> Tables:
        settings, nodes = self._day.settings, len(self.slots)
        km, minutes = self._legs(objective)
        demands, collections, capacities = self._loads()
        keys = np.random.default_rng(0).integers(1 << 63, size=nodes + len(capacities), dtype=np.uint64)
        stops, slots = self._stop_records(keys[:nodes], demands, collections)
        allowed = self._allowed(np.maximum(demands, collections), capacities, np.isfinite(km))
        vehicles, traffic = self._vehicle_records(keys[nodes:], capacities, allowed), self._periods()
        changes = np.concatenate([slots.opens.ravel(), traffic.begins, stops.release])
        hours = ["break_after", "break_after_work", "max_driving", "max_night_working"]
        return Tables(
            km=km,
            minutes=minutes,
            km_to=km.T.copy(),
            minutes_to=minutes.T.copy(),
            stop_count=len(self._consignments),
            stops=stops,
            slots=slots,
            vehicles=vehicles,
            allowed=allowed,
            neighbours=_neighbours(km, np.flatnonzero(allowed[self._stops].any(axis=1)) + 1),
            traffic=traffic,
            least_pace=float(1 / traffic.share.max()),
            most_pace=float(1 / traffic.share.min()),
            last_change=float(changes[np.isfinite(changes)].max(initial=0.0)),
            early_cost=float(settings.early_cost_per_min),
            late_cost=float(settings.late_cost_per_min),
            plain=bool(stops.is_plain.all()) and len(traffic) == 1,
            has_hours=any(np.isfinite(vehicles[limit]).any() for limit in hours),
            collects=bool(collections.any()),
        )

    def _legs(self, objective: Objective) -> tuple[np.ndarray, np.ndarray]:
        depot, *others = (place or self._day.settings.depot for place in self._node_of)
        places = [depot, *(consignment.place for consignment in self._consignments), *others]
        sheets = (objective.km_sheet, objective.min_sheet)
        km, minutes = (self._day.matrices[sheet].between(places) for sheet in sheets)
        no_road = np.isnan(km + minutes)
        for legs in (km, minutes):
            legs[no_road], legs[DEPOT, DEPOT] = np.inf, 0.0
            if open_end := self._node_of.get(None):
                legs[open_end], legs[:, open_end] = np.inf, 0.0
        return km, minutes

    def _loads(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The demands and the collections by node, and the capacities by vehicle."""
        demands, collections = np.zeros((2, len(self.slots), DIMENSIONS))
        for stop, each in enumerate(self._consignments, 1):
            demands[stop], collections[stop] = (*each.load, each.adr_points), (*each.collect, 0.0)
        capacities = [(*vehicle.capacity, vehicle.max_adr_points) for vehicle in self._day.vehicles]
        return demands, collections, np.array(capacities, float).reshape(-1, DIMENSIONS)

    def _stop_records(
        self, keys: np.ndarray, demands: np.ndarray, collections: np.ndarray
    ) -> tuple[np.recarray, np.recarray]:
        stops = records(len(keys), STOP)
        slots = records((len(keys), max(map(len, self.slots))), SLOT)
        for number, own in enumerate(self.slots):
            slots[number, : len(own)] = [tuple(slot) for slot in own]
        stops.key, stops.slot_count = keys, [len(own) for own in self.slots]
        stops.earliest = [min((slot.earliest for slot in own), default=math.inf) for own in self.slots]
        stops.latest = [max((slot.latest for slot in own), default=-math.inf) for own in self.slots]
        stops.is_plain = [
            len(own) <= 1 and all(s.earliest >= s.opens and s.latest <= s.closes for s in own)
            for own in self.slots
        ]
        stops.release[:] = -math.inf
        stops.release[self._stops] = [consignment.ready_at for consignment in self._consignments]
        stops.service[self._stops] = [consignment.service_min for consignment in self._consignments]
        stops.demand, stops.collect, stops.bulk = demands, collections, (demands + collections).sum(axis=1)
        return stops, slots

    def _allowed(self, demands: np.ndarray, capacities: np.ndarray, has_road: np.ndarray) -> np.ndarray:
        vehicles = self._day.vehicles
        allowed = (demands[:, None] <= capacities + ROUNDING).all(axis=2)
        for stop, consignment in enumerate(self._consignments, 1):
            if needs := consignment.needs:
                allowed[stop] &= np.array([needs <= vehicle.features for vehicle in vehicles], bool)
            if pin := consignment.pinned_to:
                allowed[stop] &= np.array([pin == vehicle.name for vehicle in vehicles], bool)
            if must_go_by_carrier(consignment) or not self.slots[stop]:
                allowed[stop] = False
        allowed &= np.array([not has_day_off(self._day, vehicle) for vehicle in vehicles], bool)
        roads = has_road & ~np.eye(len(allowed), dtype=bool)
        allowed[self._stops] &= (roads.any(axis=0) & roads.any(axis=1))[self._stops, None]
        return np.ascontiguousarray(allowed)

    def _vehicle_records(self, keys: np.ndarray, capacities: np.ndarray, allowed: np.ndarray) -> np.recarray:
        vehicles = records(len(keys), VEHICLE)
        alike: dict[object, list[int]] = {}
        for number, (vehicle, terminals) in enumerate(zip(self._day.vehicles, self._terminals, strict=True)):
            nameless = replace(
                vehicle, name="", driver="", features=frozenset(), days=frozenset(), defaults=()
            )
            traits = (nameless, allowed[:, number].tobytes())
            twins = alike.setdefault(traits, [])
            kind, twin = (twins[0], twins[-1]) if twins else (number, -1)
            twins.append(number)
            vehicles[number] = (
                *(vehicle.cost_per_km, vehicle.cost_per_hour / 60, vehicle.fixed_cost, vehicle.max_km),
                *(vehicle.start, vehicle.end, vehicle.reload_min, vehicle.break_after_min, vehicle.break_min),
                *(vehicle.break_after_work_min, vehicle.max_driving_min, *_working_limits(vehicle)),
                capacities[number],
                keys[kind],
                *(self._node_of[place] for place in terminals),
                *(min(vehicle.max_trips, len(allowed)), kind, twin),
            )
        return vehicles

    def _periods(self) -> np.recarray:
        begins, shares = [-math.inf], [1.0]
        for period in self._day.traffic:
            if period.speed_share != shares[-1]:
                begins.append(period.begins)
                shares.append(period.speed_share)
        periods = records(len(begins), PERIOD)
        periods.begins, periods.ends, periods.share = begins, [*begins[1:], math.inf], shares
        return periods

    def _above_any_plan(self) -> int:
        """More than any plan can cost: what one unplanned order counts for."""
        tables, settings = self.tables, self._day.settings
        vehicles, nodes, terminals = tables.vehicles, len(tables.stops), list(self._node_of.values())
        longest_km, longest_min = (
            np.where(np.isfinite(legs), legs, 0).max(axis=0)
            for legs in (tables.km, tables.minutes * tables.most_pace)
        )
        most_km = 2 * longest_km.sum() + 2 * nodes * longest_km[terminals].max()
        most_min = 8 * longest_min.sum() + nodes * longest_min[terminals[1:]].max(initial=0)
        most_min += (
            tables.stops.service.sum()
            + nodes * vehicles.reload.max(initial=0)
            + len(vehicles) * tables.last_change
            + 2 * nodes * vehicles.break_min[np.isfinite(vehicles.break_after_work)].max(initial=0)
        )
        per_min_off = settings.early_cost_per_min + settings.late_cost_per_min
        return math.ceil(
            1
            + sum(offer.price for offer in self.offers if offer)
            + vehicles.fixed.sum()
            + vehicles.per_km.max(initial=0) * most_km
            + vehicles.per_min.max(initial=0) * most_min
            + per_min_off * 1440 * nodes * settings.flexible_share
        )


def _working_limits(vehicle: Vehicle) -> tuple[float, float]:
    """The most minutes of work, and of work that reaches into the night. Infinite where they cannot bind."""
    shift, most, at_night = (
        vehicle.end - vehicle.start,
        vehicle.max_working_min,
        vehicle.max_night_working_min,
    )
    binds_at_night = at_night < min(most, shift) and (vehicle.start < NIGHT_ENDS or vehicle.end > MIDNIGHT)
    return most if most < shift else math.inf, at_night if binds_at_night else math.inf


def _neighbours(km: np.ndarray, movable: np.ndarray) -> np.ndarray:
    both_ways = km + km.T
    np.fill_diagonal(both_ways, -1.0)
    return np.ascontiguousarray(movable[np.argsort(both_ways[:, movable], axis=1, kind="stable")], np.int32)
