"""Proving a small day's plan cheapest, carrier choices included, by going through all its circuits."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dispatch_app.planning.effort import Budget
from dispatch_app.planning.kernels.enumeration import RESOURCES, Circuits, add_vehicle, enumerate_circuits
from dispatch_app.planning.kernels.labels import LABEL_WIDTH, PARENT
from dispatch_app.planning.kernels.legs import new_workspace
from dispatch_app.planning.kernels.tables import DEPOT, ROUNDING, Tables, records
from dispatch_app.planning.search.completion_bounds import Bounds, sums_by_set
from dispatch_app.planning.search.problem_data import ProblemData, Route, route_of, trips_of

PROMISED_STOPS = 16
MOST_STOPS = 22
MOST_LABELS = 4_000_000
PROMISED_STEPS = 1.5e9
NORMAL_STEPS = 4e8
NORMAL_STOPS = 20
STEPS_FOR_TERMINALS = 3.0
"""Several homes and second trips each multiply the labels."""
FEW_CIRCUITS = 2
LOOSE_BOUND = 0.75
"""As a share of the known plan. Below it, times make the day dear, and the bounds must know of them."""
CENT = 0.001


class Proof(NamedTuple):
    routes: list[Route]
    lower_bound: float
    """No plan has a lower `ProblemData.total`."""


class _Kind(NamedTuple):
    cost: np.ndarray
    last_label: np.ndarray
    parents: np.ndarray
    stops: np.ndarray

    def route(self, chosen: int) -> Route:
        stops, label = [], self.last_label[chosen]
        while label:
            stops.append(int(self.stops[label]))
            label = self.parents[label]
        return route_of(trips_of(tuple(reversed(stops))))


def prove(data: ProblemData, routes: Sequence[Route], budget: Budget) -> Proof | None:
    """The cheapest routes, starting from good ones; None where the day is beyond a proof."""
    tables = _provable(data.tables)
    if tables is None or len(members := _members(tables)) > _most_stops(budget):
        return None
    known = data.total(routes)
    outside = tables.stops.outside_cost[members]
    elsewhere = float(tables.stops.outside_cost.sum() - outside.sum())
    ceiling = _ceiling(known - elsewhere)
    steps = NORMAL_STEPS * budget.factor * 2 ** max(len(members) - NORMAL_STOPS, 0)
    if _mixes_terminals(tables) or tables.vehicles.max_trips.max() > 1:
        steps *= STEPS_FOR_TERMINALS
    steps = max(steps, PROMISED_STEPS * (len(members) <= PROMISED_STOPS))
    with budget.counting_down(steps) as steps_left:
        bounds = Bounds(tables, members, steps_left)
        is_loose = bounds.from_start(())[-1] < LOOSE_BOUND * ceiling
        if is_loose or sum(map(bool, routes)) > FEW_CIRCUITS or _mixes_terminals(tables):
            if (circuits := bounds.timed_circuits(ceiling)) is None:
                return None
            bounds.price_stops(circuits, ceiling)
            bounds.narrow(circuits, ceiling)
        kinds = _enumerate(bounds, ceiling)
        chosen = kinds and _choose(bounds, kinds, ceiling)
    if not chosen:
        return None
    cheapest = min(list(routes), chosen.routes, key=data.total)
    return Proof(cheapest, min(chosen.lower_bound + elsewhere, known))


def order_by_enumeration(
    data: ProblemData,
    vehicle: int,
    trip: Route,
    rates: tuple[float, float, float],
    known: float,
    budget: Budget,
) -> Proof | None:
    """The best order of one trip with no traffic, by the rates per km, driving minute and working minute."""
    if len(trip) > PROMISED_STOPS:
        return None
    day = replace(data.day, vehicles=(replace(data.day.vehicles[vehicle], max_trips=1),))
    tables = _without_working_hours(ProblemData(day, data.objective, data.trips(trip)[0]).tables)
    tables.vehicles.max_driving = tables.vehicles.max_km = math.inf
    per_km, per_driving_min, per_working_min = rates
    has_road = np.isfinite(tables.km)
    tables.km[has_road] = per_km * tables.km[has_road] + per_driving_min * tables.minutes[has_road]
    # A fixed cost this high keeps the bounds from counting on a second circuit.
    tables.vehicles.per_km, tables.vehicles.per_min, tables.vehicles.fixed = 1.0, per_working_min, known
    tables.stops.outside_cost = math.inf
    members = np.arange(1, len(trip) + 1, dtype=np.int32)
    with budget.counting_down(NORMAL_STEPS * budget.factor * len(trip) / len(data.stops)) as steps_left:
        bounds = Bounds(tables, members, steps_left)
        kinds = _enumerate(bounds, _ceiling(2 * known), _may_come_first(tables, members))
    if not kinds or kinds[0].cost[-1] == math.inf:
        return None
    return Proof([tuple(trip[stop - 1] for stop in kinds[0].route(-1))], float(kinds[0].cost[-1]) - known)


def _may_come_first(tables: Tables, members: np.ndarray) -> np.ndarray:
    """By set: whether the load fits once a trip through all the members has served these."""
    stops, fitting = tables.stops[members], np.ones(1 << len(members), bool)
    for demands, collections, capacity in zip(
        stops.demand.T, stops.collect.T, tables.vehicles.capacity[0], strict=True
    ):
        fitting &= demands.sum() + sums_by_set(collections - demands) <= capacity + ROUNDING
    return fitting


def _without_working_hours(tables: Tables) -> Tables:
    """The enumeration keeps these limits only on a plain day. Without them it gives a lower bound."""
    vehicles = tables.vehicles.copy()
    vehicles.break_after_work = vehicles.max_working = vehicles.max_night_working = math.inf
    return tables._replace(vehicles=vehicles)


def _mixes_terminals(tables: Tables) -> bool:
    """Each vehicle is then enumerated apart, and a fleet with no limits is a poor bound."""
    return len(np.unique(tables.vehicles[["start_node", "end_node"]])) > 1


def _ceiling(known: float) -> float:
    """The bounds are single precision, so the ceiling leaves room for their rounding."""
    return known * (1 + 1e-5) + CENT


def _most_stops(budget: Budget) -> int:
    """Each further stop doubles the work before any bound can help."""
    allowance = 2 * budget.factor if budget.seconds_left is None else budget.seconds_left
    return min(max(NORMAL_STOPS + math.floor(math.log2(allowance + 1e-9)), PROMISED_STOPS), MOST_STOPS)


def _provable(tables: Tables) -> Tables | None:
    """The tables without the rules that the enumeration cannot be trusted with."""
    if not len(tables.vehicles):
        return None
    tables = (
        tables._replace(vehicles=tables.vehicles.copy()) if tables.plain else _without_working_hours(tables)
    )
    tables.vehicles.max_night_working = math.inf
    if len(tables.traffic) > 1:
        # In traffic the best place for a break is not known for sure; without breaks the bound still holds.
        tables.vehicles.break_after = math.inf
    return tables


def _members(tables: Tables) -> np.ndarray:
    """The stops that some vehicle may carry and, by the quickest chain of roads, could reach in time."""
    movable = np.sort(tables.neighbours[DEPOT])
    stops, vehicles, count = tables.stops[movable], tables.vehicles, len(movable)
    terminals, ends = np.unique([*vehicles.start_node, *vehicles.end_node], return_inverse=True)
    places = np.concatenate([movable, terminals, np.unique(vehicles.reload_node[vehicles.max_trips > 1])])
    minutes = tables.minutes[np.ix_(places, places)] * tables.least_pace
    for via in range(len(places)):
        minutes = np.minimum(minutes, minutes[:, via, None] + minutes[via])
    first, last = count + ends.reshape(2, -1)
    start = np.maximum(minutes[first, :count].T + vehicles.start, stops.earliest[:, None])
    back = start + (stops.service[:, None] + minutes[:count, last])
    in_time = (
        (start <= stops.latest[:, None] + ROUNDING) & (back <= vehicles.end + ROUNDING) & np.isfinite(back)
    )
    return movable[(in_time & tables.allowed[movable]).any(axis=1)]


def _enumerate(
    bounds: Bounds, ceiling: float, may_come_first: np.ndarray | bool = True
) -> dict[int, _Kind] | None:
    tables, members = bounds.tables, bounds.members
    sets = 1 << len(members)
    room = min(MOST_LABELS, 1000 + 200 * sets * len(members))
    workspace = new_workspace(1)._replace(labels=np.empty((room, LABEL_WIDTH)))
    kinds = {}
    for kind in np.unique(tables.vehicles.kind).tolist():
        last, first, end = np.zeros((3, sets), np.int32)
        resources = records(room + 2, RESOURCES)
        found = Circuits(np.full(sets, math.inf), last, first, end, np.zeros(room, np.int8), resources)
        by_set = bounds.for_first(kind)
        by_set = by_set._replace(carried=by_set.carried & may_come_first)
        releases = np.unique(np.maximum([0.0, *tables.stops.release[members]], tables.vehicles.start[kind]))
        if not enumerate_circuits(
            tables, kind, members, releases, by_set, ceiling, workspace, found, bounds.steps
        ):
            return None
        used = slice(end[-1])
        stops = np.append(members, [DEPOT, DEPOT])[found.member_of_label[used]].astype(np.int16)
        kinds[kind] = _Kind(found.cost, last, workspace.labels[used, PARENT].astype(np.int32), stops)
    return kinds


def _choose(bounds: Bounds, kinds: dict[int, _Kind], ceiling: float) -> Proof | None:
    """Add the vehicles one at a time, keeping the least cost of serving each set."""
    tables, cost = bounds.tables, np.full(1 << len(bounds.members), math.inf)
    idle = set(range(len(tables.vehicles)))
    cost[0] = 0.0
    history = []
    for kind, circuits in kinds.items():
        useful, fresh = np.flatnonzero(np.isfinite(circuits.cost)), np.flatnonzero(np.isfinite(cost))
        for vehicle in np.flatnonzero(tables.vehicles.kind == kind).tolist():
            idle.remove(vehicle)
            if not len(fresh):
                continue
            after, rest = cost.copy(), bounds.from_start(idle)
            if not add_vehicle(cost, fresh, circuits.cost, useful, rest, ceiling, after, bounds.steps):
                return None
            fresh = np.flatnonzero(after < cost)
            history.append((vehicle, circuits, useful, cost))
            cost = after
    left_outside = sums_by_set(bounds.outside)[::-1]
    served = int(np.argmin(cost + left_outside))
    lower_bound, routes = float(cost[served] + left_outside[served]), [Route()] * len(tables.vehicles)
    for vehicle, circuits, useful, before in reversed(history):
        if cost[served] < before[served]:
            parts = useful[useful & ~served == 0]
            own = int(parts[np.argmin(before[served ^ parts] + circuits.cost[parts])])
            routes[vehicle], served = circuits.route(own), served ^ own
        cost = before
    return Proof(routes, lower_bound)
