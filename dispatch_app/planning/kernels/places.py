"""Every place for one stop in a plan, priced by the schedule. Nothing is left to chance or estimate."""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.compiled import inner_kernel, lean_kernel
from dispatch_app.planning.kernels.pricing import Pricer, price_route
from dispatch_app.planning.kernels.recreate import AFTER_RELOAD, JOIN, THEN_RELOAD, spliced
from dispatch_app.planning.kernels.tables import DEPOT, Record, Tables


class Fleet(NamedTuple):
    """Every vehicle's route, its length with both depots and its cost, and room to try out another."""

    routes: np.ndarray
    lengths: np.ndarray
    costs: np.ndarray
    trial: np.ndarray


@inner_kernel
def least_leg_cost(tables: Tables, vehicle: Record, origin: int, target: int) -> float:
    """A leg and the service after it, at the day's best speed and with no waiting."""
    minutes = tables.minutes[origin, target] * tables.least_pace + tables.stops[target].service
    return vehicle.per_km * tables.km[origin, target] + vehicle.per_min * minutes


@inner_kernel
def _least_detour(tables: Tables, vehicle: Record, before: int, stop: int, after: int, reload: int) -> float:
    if reload != JOIN:
        before = after = DEPOT
    there_and_on = least_leg_cost(tables, vehicle, before, stop) + least_leg_cost(
        tables, vehicle, stop, after
    )
    return there_and_on - least_leg_cost(tables, vehicle, before, after)


@lean_kernel
def best_places(
    tables: Tables, pricer: Pricer, fleet: Fleet, stop: int, may_join: bool, found: np.recarray
) -> None:
    """Fill `found[0]` with the cheapest place on an existing trip, and `found[1]` with a trip of its own."""
    found[0].extra = found[1].extra = math.inf
    for number in range(len(fleet.lengths)):
        vehicle, route, length = tables.vehicles[number], fleet.routes[number], fleet.lengths[number]
        if not tables.allowed[stop, number] or fleet.costs[number] == math.inf:
            continue
        floor = vehicle.fixed - fleet.costs[number]
        for position in range(length - 1):
            floor += least_leg_cost(tables, vehicle, route[position], route[position + 1])
        for position in range(length - 1):
            before, after = route[position], route[position + 1]
            for reload in range(JOIN if may_join or length == 2 else THEN_RELOAD, 1 if length == 2 else 3):
                if (reload == THEN_RELOAD and before != DEPOT) or (reload == AFTER_RELOAD and after != DEPOT):
                    continue
                place = found[0 if reload == JOIN and length > 2 else 1]
                if floor + _least_detour(tables, vehicle, before, stop, after, reload) > place.extra:
                    continue
                size = spliced(route, length, stop, position, reload, fleet.trial)
                extra = price_route(tables, pricer, number, fleet.trial[:size]) - fleet.costs[number]
                if extra < place.extra - 1e-9:
                    place.extra, place.vehicle, place.position, place.reload = extra, number, position, reload
