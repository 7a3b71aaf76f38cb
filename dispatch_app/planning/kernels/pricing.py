"""What a route costs under every rule; infinite if it breaks one."""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.kernels.compiling import inner_kernel, lean_kernel
from dispatch_app.planning.kernels.breaks import (
    BreakSearch,
    least_working_minutes,
    new_break_search,
)
from dispatch_app.planning.kernels.legs import TimingGoal, Workspace, new_workspace
from dispatch_app.planning.kernels.loads import STRETCH, begin_stretch, extend_stretch
from dispatch_app.planning.kernels.tables import (
    ROUNDING,
    UNKNOWN,
    Tables,
    is_stop,
    record_type,
    records,
    route_room,
)
from dispatch_app.planning.kernels.timing import least_time_cost

MEMO_SIZE = 1 << 18
MEMO = record_type("cost", keys="key")


class Pricer(NamedTuple):
    """The same routes are priced again and again, so prices are kept under a 64-bit hash."""

    memo: np.recarray
    workspace: Workspace
    most_labels: int
    stretch: np.recarray
    break_search: BreakSearch


def new_pricer(tables: Tables, most_labels: int) -> Pricer:
    room, memo = route_room(tables), records(MEMO_SIZE, MEMO)
    return Pricer(memo, new_workspace(room), most_labels, records(1, STRETCH), new_break_search(room))


@inner_kernel
def _work_out(tables: Tables, pricer: Pricer, number: int, route: np.ndarray) -> float:
    if len(route) <= 2:
        return 0.0
    vehicle = tables.vehicles[number]
    km, trips, stretch = 0.0, 0, pricer.stretch[0]
    is_plain = True
    begin_stretch(stretch)
    for position in range(1, len(route)):
        node = route[position]
        km += tables.km[route[position - 1], node]
        is_plain &= tables.stops[node].is_plain > 0
        if not is_stop(tables, node):
            begin_stretch(stretch)
            trips += 1
        elif not (
            tables.allowed[node, number]
            and extend_stretch(vehicle, stretch, tables.stops[node].demand, tables.stops[node].collect)
        ):
            return math.inf
    if trips > vehicle.max_trips or km == math.inf or km > vehicle.max_km + ROUNDING:
        return math.inf
    if len(tables.traffic) == 1:  # What fails within the span of each stop's windows fails within them too.
        working = least_working_minutes(tables.minutes, tables.stops, vehicle, route, pricer.break_search)
        if working == math.inf:
            return math.inf
        if is_plain and working != UNKNOWN:
            return vehicle.fixed + vehicle.per_km * km + vehicle.per_min * working
    money = TimingGoal(vehicle.per_min, 0.0, False, False, pricer.most_labels)
    time_cost, _, _ = least_time_cost(tables, number, route, money, pricer.workspace)
    return vehicle.fixed + vehicle.per_km * km + time_cost


@lean_kernel
def price_route(tables: Tables, pricer: Pricer, number: int, route: np.ndarray) -> float:
    key = tables.vehicles[number].key
    for node in route:
        key = (key ^ (key >> np.uint64(29)) ^ tables.stops[node].key) * np.uint64(0x9E3779B97F4A7C15)
    memo = pricer.memo[np.int64(key >> np.uint64(32)) % MEMO_SIZE]
    if memo.key != key:
        memo.key, memo.cost = key, _work_out(tables, pricer, number, route)
    return memo.cost
