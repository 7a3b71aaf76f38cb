"""Every place for one stop in a plan, priced by the schedule. Nothing is left to chance or estimate."""

import math

import numpy as np

from dispatch_app.compiled import inner_kernel, lean_kernel
from dispatch_app.planning.kernels.pricing import price_route
from dispatch_app.planning.kernels.recreate import AFTER_RELOAD, JOIN, THEN_RELOAD, spliced
from dispatch_app.planning.kernels.tables import DEPOT, Record, Tables
from dispatch_app.planning.kernels.timing import Notepad


@inner_kernel
def least_leg_cost(tables: Tables, vehicle: Record, origin: int, target: int) -> float:
    """A leg and the service after it, at the day's best speed and with no waiting."""
    minutes = tables.minutes[origin, target] * tables.least_pace + tables.stops[target].service
    return vehicle.per_km * tables.km[origin, target] + vehicle.per_min * minutes


@lean_kernel
def best_places(
    tables: Tables,
    routes: np.ndarray,
    lengths: np.ndarray,
    costs: np.ndarray,
    stop: int,
    trial: np.ndarray,
    notepad: Notepad,
    found: np.recarray,
) -> None:
    """Fill `found[0]` with the cheapest place on an existing trip, and `found[1]` with a trip of its own."""
    found[0].extra = found[1].extra = math.inf
    for number in range(len(lengths)):
        if not tables.allowed[stop, number]:
            continue
        vehicle, route, length = tables.vehicles[number], routes[number], lengths[number]
        floor = vehicle.fixed - costs[number]
        for position in range(length - 1):
            floor += least_leg_cost(tables, vehicle, route[position], route[position + 1])
        for position in range(length - 1):
            before, after = route[position], route[position + 1]
            for reload in range(1 if length == 2 else 3):
                if (reload == THEN_RELOAD and before != DEPOT) or (reload == AFTER_RELOAD and after != DEPOT):
                    continue
                place = found[0 if reload == JOIN and length > 2 else 1]
                detour = least_leg_cost(tables, vehicle, before, stop) + least_leg_cost(
                    tables, vehicle, stop, after
                )
                if (
                    reload == JOIN
                    and floor + detour - least_leg_cost(tables, vehicle, before, after) > place.extra
                ):
                    continue
                size = spliced(route, length, stop, position, reload, trial)
                extra = price_route(tables, number, trial[:size], notepad) - costs[number]
                if extra < place.extra - 1e-9:
                    place.extra, place.vehicle, place.position, place.reload = extra, number, position, reload
