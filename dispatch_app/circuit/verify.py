"""Checking a given tour by driving it as early as possible, independently of the kernels."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from dispatch_app.circuit.kernels.travel import TOLERANCE
from dispatch_app.circuit.network import ALWAYS_OPEN, FREE_FLOW
from dispatch_app.circuit.problem import Problem
from dispatch_app.wording import Fact


class Verdict(NamedTuple):
    faults: list[Fact]  # naming nodes from 1, as solution files do
    takes: float = math.inf  # from the earliest departure to the earliest return


def verify(problem: Problem, tour: Sequence[int]) -> Verdict:
    if faults := _visiting_faults(problem.size, tour):
        return Verdict(faults)
    traffic, time = problem.traffic or FREE_FLOW, problem.earliest_departure
    for tail, head in pairwise([*tour, 0]):
        if not math.isfinite(problem.travel_min[tail, head] + problem.leg_cost[tail, head]):
            return Verdict([*faults, Fact("tour.no_road", tail=tail + 1, head=head + 1)])
        time = traffic.arrival(tail, head, time, problem.travel_min[tail, head])
        if head == 0:
            break
        slots = problem.slots[head] or ALWAYS_OPEN
        starts = [
            max(time, slot.earliest) for slot in slots if max(time, slot.earliest) <= slot.latest + TOLERANCE
        ]
        if not starts:
            latest = max(slot.latest for slot in slots)
            faults.append(Fact("tour.late", node=head + 1, time=time, latest=latest))
        time = min(starts, default=time) + problem.service_min[head]
    if time > problem.latest_return + TOLERANCE:
        faults.append(Fact("tour.returns_late", time=time, latest=problem.latest_return))
    return Verdict(faults, time - problem.earliest_departure)


def _visiting_faults(size: int, tour: Sequence[int]) -> list[Fact]:
    visits = Counter(tour)
    wrong = {
        "tour.unknown_nodes": tuple(node + 1 for node in visits if not 0 <= node < size),
        "tour.repeated": tuple(node + 1 for node, times in visits.items() if times > 1),
        "tour.missed": tuple(node + 1 for node in range(size) if node not in visits),
    }
    faults = [Fact(kind, nodes=nodes, size=size) for kind, nodes in wrong.items() if nodes]
    if not faults and tour[0] != 0:
        faults.append(Fact("tour.wrong_start", node=tour[0] + 1))
    return faults
