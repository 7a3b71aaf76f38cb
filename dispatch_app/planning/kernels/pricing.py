"""What a route costs under every rule; infinite if it breaks one."""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.compiled import inner_kernel, lean_kernel
from dispatch_app.planning.kernels.tables import DEPOT, ROUNDING, Record, Tables, record_type, records
from dispatch_app.planning.kernels.timing import Aim, Notepad, new_notepad, time_route

MEMO_SIZE = 1 << 18
MEMO = record_type("cost", keys="key")


class Pricer(NamedTuple):
    """The same routes are priced again and again, so prices are kept under a 64-bit hash."""

    memo: np.recarray
    notepad: Notepad
    most_pieces: int


def new_pricer(positions: int, most_pieces: int) -> Pricer:
    return Pricer(records(MEMO_SIZE, MEMO), new_notepad(positions), most_pieces)


@inner_kernel
def fits(vehicle: Record, kg: float, m3: float, pallets: float) -> bool:
    return (
        kg <= vehicle.kg + ROUNDING and m3 <= vehicle.m3 + ROUNDING and pallets <= vehicle.pallets + ROUNDING
    )


@inner_kernel
def _work_out(tables: Tables, pricer: Pricer, number: int, route: np.ndarray) -> float:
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
    money = Aim(vehicle.per_min, 0.0, False, False, pricer.most_pieces)
    return vehicle.fixed + vehicle.per_km * km + time_route(tables, number, route, money, pricer.notepad)


@lean_kernel
def price_route(tables: Tables, pricer: Pricer, number: int, route: np.ndarray) -> float:
    key = tables.vehicles[number].key
    for stop in route:
        key = (key ^ (key >> np.uint64(29)) ^ tables.stops[stop].key) * np.uint64(0x9E3779B97F4A7C15)
    memo = pricer.memo[np.int64(key >> np.uint64(32)) % MEMO_SIZE]
    if memo.key != key:
        memo.key, memo.cost = key, _work_out(tables, pricer, number, route)
    return memo.cost
