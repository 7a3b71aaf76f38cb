"""Lower bounds on the rest of a small day, for every set of stops. Times are left out of account."""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.kernels.compiling import inner_kernel, kernel, lean_kernel
from dispatch_app.planning.kernels.loads import has_room
from dispatch_app.planning.kernels.tables import DIMENSIONS, Tables

LOW_BITS = 11
ROW_WIDTH = 24
"""At least the most members; a fixed width lets the compiler use vector instructions."""


class Legs(NamedTuple):
    """The least that each leg costs. `between` is by target, then origin, with rows of ROW_WIDTH."""

    between: np.ndarray
    out: np.ndarray
    """From the vehicle's start, with the fixed cost."""
    home: np.ndarray
    """To its end."""


class CompletionBounds(NamedTuple):
    from_start: np.ndarray
    """By the set that is left, when no vehicle is on its way."""
    from_stop: np.ndarray
    """By the set that is left, and by the member at which the day's first vehicle stands."""
    carried: np.ndarray
    """By set: whether that vehicle can carry it."""


@inner_kernel
def _list_members(chosen: int, count: int, listed: np.ndarray) -> int:
    size = 0
    for member in range(count):  # Without a branch, which the processor could not foresee.
        listed[size] = member
        size += chosen >> member & 1
    return size


@inner_kernel
def _setting_out(legs: Legs, from_stop: np.ndarray, left: int, targets: np.ndarray, size: int) -> np.float32:
    least = np.float32(math.inf)
    for index in range(size):
        target = targets[index]
        least = min(least, legs.out[target] + from_stop[np.uint64(left) ^ (np.uint64(1) << target), target])
    return least


@inner_kernel
def _fill_row(
    legs: Legs,
    from_stop: np.ndarray,
    left: int,
    at_home: np.float32,
    targets: np.ndarray,
    size: int,
    row: np.ndarray,
) -> None:
    """From each stop a vehicle goes home, or on to one of the targets that are left."""
    for origin in range(len(legs.home)):
        row[origin] = legs.home[origin] + at_home
    for index in range(size):
        target = targets[index]
        leg, then = legs.between[target], from_stop[np.uint64(left) ^ (np.uint64(1) << target), target]
        for origin in range(ROW_WIDTH):
            row[origin] = leg[origin] + then if leg[origin] + then < row[origin] else row[origin]
    for origin in range(len(legs.home)):
        from_stop[left, origin] = row[origin]


@kernel
def fill_for_fleet(legs: Legs, outside: np.ndarray, bounds: CompletionBounds) -> None:
    count = len(outside)
    row, targets = np.empty(ROW_WIDTH, np.float32), np.empty(count, np.uint64)
    for left in range(1 << count):
        size = _list_members(left, count, targets)
        least = _setting_out(legs, bounds.from_stop, left, targets, size) if left else np.float32(0.0)
        for index in range(size):
            target = targets[index]
            least = min(
                least, outside[target] + bounds.from_start[np.uint64(left) ^ (np.uint64(1) << target)]
            )
        bounds.from_start[left] = least
        _fill_row(legs, bounds.from_stop, left, least, targets, size, row)


@lean_kernel
def mark_carried(
    tables: Tables, number: int, members: np.ndarray, loads: np.ndarray, carried: np.ndarray
) -> None:
    """Mark the sets that fit the vehicle. `carried` and `loads`, both by set, must begin as zeros."""
    carried[0] = True
    for member in range(len(members)):
        stop = tables.stops[members[member]]
        for others in range(1 << member if tables.allowed[members[member], number] else 0):
            if carried[others] and has_room(tables.vehicles[number], loads[others], stop.demand):
                carried[others + (1 << member)] = True
                for dimension in range(DIMENSIONS):
                    loads[others + (1 << member), dimension] = (
                        loads[others, dimension] + stop.demand[dimension]
                    )


@kernel
def fill_for_vehicle(legs: Legs, bounds: CompletionBounds) -> None:
    """Raise `from_stop` to one vehicle's rates and capacity: it has carried all that is not left."""
    count, everyone = len(legs.out), len(bounds.carried) - 1
    row, targets = np.empty(ROW_WIDTH, np.float32), np.empty(count, np.uint64)
    for left in range(everyone + 1):
        if bounds.carried[everyone ^ left]:
            size = _list_members(left, count, targets)
            _fill_row(legs, bounds.from_stop, left, bounds.from_start[left], targets, size, row)
        else:
            for origin in range(count):
                bounds.from_stop[left, origin] = math.inf


@lean_kernel
def least_reduced_cost(
    sets: np.ndarray, costs: np.ndarray, low: np.ndarray, high: np.ndarray
) -> tuple[float, int]:
    """The set whose cost lies furthest below its stops' prices, which are summed by the mask's two halves."""
    least, found = 0.0, 0
    for number in range(len(sets)):
        chosen = sets[number]
        reduced = costs[number] - low[chosen & ((1 << LOW_BITS) - 1)] - high[chosen >> LOW_BITS]
        if reduced < least:
            least, found = reduced, chosen
    return least, found
