"""What a route costs under every rule; infinite if it breaks one."""

import math

import numpy as np

from dispatch_app.compiled import inner_kernel, lean_kernel
from dispatch_app.planning.kernels.tables import DEPOT, ROUNDING, Record, Tables
from dispatch_app.planning.kernels.timing import Aim, Notepad, time_route


@inner_kernel
def fits(vehicle: Record, kg: float, m3: float, pallets: float) -> bool:
    return (
        kg <= vehicle.kg + ROUNDING and m3 <= vehicle.m3 + ROUNDING and pallets <= vehicle.pallets + ROUNDING
    )


@lean_kernel
def price_route(tables: Tables, number: int, route: np.ndarray, notepad: Notepad) -> float:
    if len(route) <= 2:
        return 0.0
    vehicle = tables.vehicles[number]
    km = kg = m3 = pallets = 0.0
    trips = 0
    for position in range(1, len(route)):
        stop = tables.stops[route[position]]
        km += tables.km[route[position - 1], route[position]]
        kg, m3, pallets = kg + stop.kg, m3 + stop.m3, pallets + stop.pallets
        if not (tables.allowed[route[position], number] and fits(vehicle, kg, m3, pallets)):
            return math.inf
        if route[position] == DEPOT:
            kg = m3 = pallets = 0.0
            trips += 1
    if trips > vehicle.max_trips or km == math.inf:
        return math.inf
    money = Aim(vehicle.per_min, 0.0, False, False)
    return vehicle.fixed + vehicle.per_km * km + time_route(tables, number, route, money, notepad)
