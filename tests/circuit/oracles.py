"""Independent models of the same problems: enumeration on a grid of times, and the papers' programmes."""

import math
from collections import defaultdict
from itertools import pairwise, permutations, product

import numpy as np
from ortools.linear_solver import pywraplp

from tests.circuit.cases import arrival, penalty


def by_enumeration(problem):
    """Every order of stops at every whole minute. Exact where all times are whole and there is no traffic."""
    times = np.arange(problem.latest_return + 1)
    penalties = [[penalty(problem, node, time, time) for time in times] for node in range(problem.size)]
    may_leave = (problem.earliest_departure <= times) & (times <= problem.latest_departure)
    best = math.inf
    for stops in permutations(range(1, problem.size)):
        cost = np.where(may_leave, -problem.duration_cost * times, math.inf)
        for tail, head in pairwise([0, *stops, 0]):
            minutes = problem.travel_min[tail, head]
            if math.isnan(minutes):
                break
            delay = int(minutes + (problem.service_min[tail] if tail else 0))
            cost = np.concatenate([[math.inf] * delay, np.minimum.accumulate(cost)])[: len(times)]
            cost += problem.leg_cost[tail, head] + problem.driving_cost * minutes
            cost += penalties[head] if head else problem.duration_cost * times
        else:
            best = min(best, cost.min())
    return best


def _optimum(solver, objective):
    solver.Minimize(objective)
    exact = pywraplp.MPSolverParameters()
    exact.SetDoubleParam(exact.RELATIVE_MIP_GAP, 0)
    status = solver.Solve(exact)
    assert status in (solver.OPTIMAL, solver.INFEASIBLE)
    return solver.Objective().Value() if status == solver.OPTIMAL else math.inf


def _times(solver, problem):
    """A start for each node and then the return, and what they cost. Each stop has at most one slot."""
    horizon = problem.latest_return
    starts = [solver.NumVar(problem.earliest_departure, horizon, "") for _ in range(problem.size + 1)]
    solver.Add(starts[0] <= min(problem.latest_departure, horizon))
    cost = problem.duration_cost * (starts[-1] - starts[0])
    for start, slots in zip(starts[1:-1], problem.slots[1:], strict=True):
        for slot in slots:
            earliest, opens, closes, latest = np.clip(slot, -horizon, 2 * horizon).tolist()
            early, late = solver.NumVar(0, math.inf, ""), solver.NumVar(0, math.inf, "")
            for rule in (start >= earliest, start <= latest, early >= opens - start, late >= start - closes):
                solver.Add(rule)
            cost += problem.early_cost * early + problem.late_cost * late
    return starts, cost


def _leg(problem, tail, head):
    minutes = float(problem.travel_min[tail, head])
    service = float(problem.service_min[tail]) if tail else 0
    return minutes + service, float(problem.leg_cost[tail, head]) + problem.driving_cost * minutes


def by_timing_lp(problem, tour):
    """Fachini and Armentano's linear programme for the times of one tour."""
    solver = pywraplp.Solver.CreateSolver("GLOP")
    starts, cost = _times(solver, problem)
    for tail, head in pairwise([*tour, 0]):
        minutes, price = _leg(problem, tail, head)
        if math.isnan(minutes):
            return math.inf
        solver.Add(starts[head or -1] >= starts[tail] + minutes)
        cost += price
    return _optimum(solver, cost)


def by_integer_programme(problem):
    """Their integer programme, with the rank constraints of Guo et al. against subtours of zero legs."""
    solver, size = pywraplp.Solver.CreateSolver("SCIP"), problem.size
    starts, cost = _times(solver, problem)
    ranks = [solver.NumVar(0, size, "") for _ in range(size)]
    legs = {leg: solver.BoolVar("") for leg in permutations(range(size), 2) if problem.travel_min[leg] >= 0}
    for (tail, head), taken in legs.items():
        minutes, price = _leg(problem, tail, head)
        solver.Add(
            starts[head or -1] >= starts[tail] + minutes - (problem.latest_return + minutes) * (1 - taken)
        )
        if head:
            solver.Add(ranks[tail] - ranks[head] + size * taken <= size - 1)
        cost += price * taken
    for node in range(size):
        for end in range(2):
            solver.Add(solver.Sum(taken for leg, taken in legs.items() if leg[end] == node) == 1)
    return _optimum(solver, cost)


def by_time_expanded_network(problem, step):
    """Vu et al.'s integer programme, on copies of each node every `step` minutes.

    A leg whose arrival is neither on the grid nor followed by a permitted wait is left out. So every solution
    is a real schedule, and the value is an upper bound that is met where the optimum lies on the grid.
    """
    solver, size = pywraplp.Solver.CreateSolver("SCIP"), problem.size
    times = np.arange(problem.earliest_departure, problem.latest_return + step / 2, step).tolist()
    balance, legs, cost = defaultdict(list), defaultdict(list), []
    for tail, head in permutations(range(size), 2):
        for leave in times:
            for ready, price in _timed_legs(problem, times, tail, head, leave):
                taken = solver.BoolVar("")
                legs[tail, head].append(taken)
                balance[tail, leave].append(-taken)
                balance[head, ready].append(taken)
                cost.append(price * taken)
    for node, (now, then) in product(range(1, size * problem.may_wait), pairwise(times)):
        stays = solver.BoolVar("")
        balance[node, now].append(-stays)
        balance[node, then].append(stays)
    for (node, _), flows in balance.items():
        if node:
            solver.Add(solver.Sum(flows) == 0)
    ranks = [solver.NumVar(0, size, "") for _ in range(size)]
    for head in range(size):
        solver.Add(solver.Sum(taken for tail in range(size) for taken in legs[tail, head]) == 1)
    for tail, head in permutations(range(1, size), 2):
        solver.Add(ranks[tail] - ranks[head] + size * solver.Sum(legs[tail, head]) <= size - 1)
    return _optimum(solver, solver.Sum(cost))


def _timed_legs(problem, times, tail, head, leave):
    """For leaving at one time: each time at which service at `head` can end, with the cost."""
    if math.isnan(problem.travel_min[tail, head]) or (tail == 0 and leave > problem.latest_departure):
        return
    arrive = float(arrival(problem, tail, head, leave))
    cost = float(problem.leg_cost[tail, head]) + problem.driving_cost * (arrive - leave)
    cost += problem.duration_cost * (arrive * (head == 0) - leave * (tail == 0))
    if head == 0:
        yield from [(arrive, cost)] * (arrive <= problem.latest_return)
        return
    least = math.inf
    for start in times:
        fine = penalty(problem, head, arrive, start)
        if fine < least:
            yield start + float(problem.service_min[head]), cost + fine
            least = fine if problem.may_wait else least
