"""Lower bounds on the rest of a small day, for every set of stops. Times are left out of account."""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.compiled import inner_kernel, kernel
from dispatch_app.planning.kernels.pricing import fits
from dispatch_app.planning.kernels.tables import Tables

ROW_WIDTH = 24
"""At least the most members; a fixed width lets the compiler use vector instructions."""


class Legs(NamedTuple):
    """The least that each leg costs. `between` is by target, then origin, with rows of ROW_WIDTH."""

    between: np.ndarray
    out: np.ndarray
    """With the fixed cost."""
    home: np.ndarray


class Floors(NamedTuple):
    from_depot: np.ndarray
    """By the set that is left, for a fleet with no limits and every vehicle's lowest rates."""
    from_stop: np.ndarray
    """By the set that is left, and by the member at which the day's first vehicle stands."""
    carried: np.ndarray
    """By set: whether that vehicle can carry it."""


def new_floors(count: int) -> Floors:
    sets = 1 << count
    return Floors(np.empty(sets, np.float32), np.empty((sets, count), np.float32), np.empty(sets, np.bool_))


@inner_kernel
def _list_members(chosen: int, count: int, listed: np.ndarray) -> int:
    size = 0
    for member in range(count):  # Without a branch, which the processor could not foresee.
        listed[size] = member
        size += chosen >> member & 1
    return size


@inner_kernel
def _fill_row(legs: Legs, floors: Floors, left: int, targets: np.ndarray, size: int, row: np.ndarray) -> None:
    """From each stop a vehicle goes home, or on to one of the targets that are left."""
    for origin in range(len(legs.home)):
        row[origin] = legs.home[origin] + floors.from_depot[left]
    for index in range(size):
        target = targets[index]
        leg, then = legs.between[target], floors.from_stop[np.uint64(left) ^ (np.uint64(1) << target), target]
        for origin in range(ROW_WIDTH):
            row[origin] = leg[origin] + then if leg[origin] + then < row[origin] else row[origin]
    for origin in range(len(legs.home)):
        floors.from_stop[left, origin] = row[origin]


@kernel
def fill_for_fleet(legs: Legs, outside: np.ndarray, floors: Floors) -> None:
    count = len(outside)
    row, targets = np.empty(ROW_WIDTH, np.float32), np.empty(count, np.uint64)
    for left in range(1 << count):
        size, best = _list_members(left, count, targets), np.float32(math.inf if left else 0.0)
        for index in range(size):
            target = targets[index]
            rest = np.uint64(left) ^ (np.uint64(1) << target)
            shipped = outside[target] + floors.from_depot[rest]
            best = min(best, shipped, legs.out[target] + floors.from_stop[rest, target])
        floors.from_depot[left] = best
        _fill_row(legs, floors, left, targets, size, row)


@kernel
def fill_for_vehicle(tables: Tables, number: int, members: np.ndarray, legs: Legs, floors: Floors) -> None:
    """Raise `from_stop` to this vehicle's rates and capacity: it has carried all that is not left."""
    count, everyone = len(members), len(floors.carried) - 1
    row, targets = np.empty(ROW_WIDTH, np.float32), np.empty(count, np.uint64)
    loads = np.zeros((everyone + 1, 3))
    floors.carried[0] = True
    for member in range(count):
        stop, allowed = tables.stops[members[member]], tables.allowed[members[member], number]
        for others in range(1 << member):
            chosen = others + (1 << member)
            kg, m3, pallets = (
                loads[others, 0] + stop.kg,
                loads[others, 1] + stop.m3,
                loads[others, 2] + stop.pallets,
            )
            loads[chosen, 0], loads[chosen, 1], loads[chosen, 2] = kg, m3, pallets
            floors.carried[chosen] = (
                allowed and floors.carried[others] and fits(tables.vehicles[number], kg, m3, pallets)
            )
    for left in range(everyone + 1):
        if floors.carried[everyone ^ left]:
            _fill_row(legs, floors, left, targets, _list_members(left, count, targets), row)
        else:
            for origin in range(count):
                floors.from_stop[left, origin] = math.inf
