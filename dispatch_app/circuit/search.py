"""The order in which the methods take turns."""

import math
import threading
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dispatch_app.circuit.budget import Budget
from dispatch_app.circuit.labelling import build_rules, find_limits, run_sweep, simple_outlook, widest_sweep
from dispatch_app.circuit.network import build_network, timed
from dispatch_app.circuit.problem import Problem, Solution, Status


def schedule(problem: Problem, tour: Sequence[int]) -> Solution:
    """The best times for a given tour: `feasible`, or `infeasible` in this order."""
    if sorted(tour) != list(range(problem.size)) or tour[0] != 0:
        raise ValueError("A tour begins with node 0 and holds every node once.")
    return timed(build_network(problem), np.array([*tour, problem.size], np.int64))


def solve(
    problem: Problem,
    *,
    seconds: float | None = None,
    steps: float | None = None,
    start: Sequence[int] | None = None,
    stop: threading.Event | None = None,
) -> Solution:
    """The best tour that can be found within the limits."""
    budget, network = Budget(steps), build_network(problem)
    best = Solution(Status.UNKNOWN) if start is None else schedule(problem, start)
    bound, width = -math.inf, 64
    with budget.watching(seconds, stop):
        limits = find_limits(network, best.value, budget)
        if limits is None:
            bound = math.inf
        while limits and not budget.is_spent and bound < best.value - 1e-6:
            rules = build_rules(network, limits)
            outlook = simple_outlook(rules.leg_floor)
            path, bound = run_sweep(network, rules, outlook, width, best.value - 1e-6, budget)
            if path is not None:
                best = timed(network, path)
            if width > widest_sweep(problem.size) // 4:
                break
            width *= 4
    if bound >= best.value - 1e-6:
        return replace(best, status=Status.OPTIMAL if best.tour else Status.INFEASIBLE)
    return replace(best, status=Status.FEASIBLE if best.tour else Status.UNKNOWN)


def warm_up() -> None:
    """Compile or load everything that `solve` can use."""
    solve(Problem(travel_min=np.ones((3, 3)), leg_cost=np.ones((3, 3))))
