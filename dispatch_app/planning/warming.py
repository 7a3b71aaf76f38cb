"""Compiling the kernels, or loading them from the cache, before the clock starts."""

import math
import threading
from functools import cache

import numpy as np

from dispatch_app import circuit
from dispatch_app.model import Consignment, Day, Matrix, Objective, Order, Settings, Vehicle
from dispatch_app.planning.effort import Budget
from dispatch_app.planning.kernels.legs import TimingGoal
from dispatch_app.planning.search.completion_bounds import Bounds
from dispatch_app.planning.search.fleet_search import search
from dispatch_app.planning.search.insertion import Solution
from dispatch_app.planning.search.problem_data import ProblemData
from dispatch_app.planning.search.proof import prove

_one_at_a_time = threading.Lock()


def warm_up() -> None:
    """Takes a minute or so the first time after installing, and a moment from then on."""
    with _one_at_a_time:
        _run_every_kernel()


@cache
def _run_every_kernel() -> None:
    objective, matrix = Objective.SHORTEST_KM, Matrix(("depot", "customer"), np.ones((2, 2)))
    day = Day(
        orders=(Order(id="1", customer="customer"),),
        vehicles=(Vehicle(name="Van"),),
        settings=Settings(depot="depot"),
        matrices={objective.km_sheet: matrix, objective.min_sheet: matrix},
    )
    data = ProblemData(day, objective, [Consignment(day.orders)])
    routes = search(data, [()], Budget(factor=1e-6), seed=0)
    data.time_cost(0, routes[0], TimingGoal(0.0, 0.0, False, False))
    Solution(data, routes).settle()
    prove(data, routes, Budget())
    bounds = Bounds(data.tables, np.ones(1, np.int32), np.full(1, np.iinfo(np.int64).max))
    bounds.price_stops(bounds.timed_circuits(math.inf) or {}, 1.0)
    circuit.warm_up()
