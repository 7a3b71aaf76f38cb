"""The least that one circuit through each set of stops costs when its windows and hours count too.

The labels are a few numbers, and so far quicker than the enumeration's. They overlook loads and the cost of
waiting, and know only the first break. A label that beats another takes over whatever that one did better,
so that they remain lower bounds.
"""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.kernels.compiling import inner_kernel, lean_kernel
from dispatch_app.planning.kernels.completion_bounds import CompletionBounds, Legs
from dispatch_app.planning.kernels.tables import Record

# `start` is the earliest start of service, and `rested` the earliest after a break.
TIMED_LABEL = np.dtype(
    [(name, np.float32) for name in ("cost", "start", "rested", "driving")] + [("member", np.int32)]
)
SLACK_MIN = 0.01
"""For the rounding of single precision."""


class LeastTimes(NamedTuple):
    """By member, and then for the vehicle's start or end. `minutes` are by target, then origin."""

    minutes: np.ndarray
    service: np.ndarray
    earliest: np.ndarray
    latest: np.ndarray


@inner_kernel
def _arrival(vehicle: Record, times: LeastTimes, label: Record, target: int) -> tuple[float, float, float]:
    """Returns `start`, `rested` and `driving` at the target. The start is infinite if it is out of reach."""
    minutes = times.minutes[target, label.member]
    onward, driving = times.service[label.member] + minutes, label.driving + minutes
    rested = max(min(label.rested, label.start + vehicle.break_min) + onward, times.earliest[target])
    start = (
        rested
        if driving > vehicle.break_after + SLACK_MIN
        else max(label.start + onward, times.earliest[target])
    )
    latest = times.latest[target] + SLACK_MIN
    is_in_reach = start <= latest and driving <= vehicle.max_driving + SLACK_MIN
    return start if is_in_reach else math.inf, rested if rested <= latest else math.inf, driving


@inner_kernel
def _admit(
    labels: np.recarray, begin: int, end: int, cost: float, start: float, rested: float, driving: float
) -> int:
    """Add a label to those from `begin` to `end`, and return their new end."""
    for index in range(end - 1, begin - 1, -1):
        rival = labels[index]
        if rival.cost <= cost and rival.start <= start:
            rival.rested, rival.driving = min(rival.rested, rested), min(rival.driving, driving)
            return end
        if cost <= rival.cost and start <= rival.start:
            rested, driving, end = min(rival.rested, rested), min(rival.driving, driving), end - 1
            labels[index] = labels[end]
    label = labels[end]
    label.cost, label.start, label.rested, label.driving = cost, start, rested, driving
    return end + 1


@lean_kernel
def least_timed_circuits(
    vehicles: np.recarray,
    legs: Legs,
    times: LeastTimes,
    bounds: CompletionBounds,
    ceiling: float,
    labels: np.recarray,
    first_label: np.ndarray,
    costs: np.ndarray,
    steps: np.ndarray,
) -> bool:
    """Fill in `costs` for the first vehicle, by set. False if the steps or the labels run out.

    They must begin as infinite, and stay so for the sets that are in no plan below the ceiling.
    """
    vehicle, count, everyone = vehicles[0], len(legs.out), len(costs) - 1
    end = first_label[1] = _admit(labels, 0, 0, 0.0, vehicle.start, math.inf, 0.0)
    labels[0].member, first_label[0] = count, 0
    for chosen in range(1, everyone + 1):
        for member in range(count if bounds.carried[chosen] else 0):
            before, begin = chosen ^ (1 << member), end
            if before > chosen or first_label[before] == first_label[before + 1]:
                continue
            rows = range(first_label[before], first_label[before + 1])
            steps[0] -= 3 * len(rows)
            if steps[0] < 0 or end + len(rows) > len(labels):
                return False
            limit = ceiling - bounds.from_stop[everyone ^ chosen, member]
            for index in rows:
                label = labels[index]
                cost = label.cost + (legs.between[member, label.member] if before else legs.out[member])
                if cost < limit:
                    start, rested, driving = _arrival(vehicle, times, label, member)
                    if start < math.inf:
                        end = _admit(labels, begin, end, cost, start, rested, driving)
            for index in range(begin, end):
                labels[index].member = member
                if _arrival(vehicle, times, labels[index], count)[0] < math.inf:
                    costs[chosen] = min(costs[chosen], labels[index].cost + legs.home[member])
        first_label[chosen + 1] = end
    return True
