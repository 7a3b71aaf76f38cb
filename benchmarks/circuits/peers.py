"""The other solvers, each on one thread, in the usual model for it. None of them handles traffic."""

import math
from collections.abc import Callable
from itertools import permutations
from typing import NamedTuple

import numpy as np

from dispatch_app.circuit import Problem, Slot, Status

Answer = tuple[Status, list[int]]


class Whole(NamedTuple):
    """A problem in whole numbers, as OR-Tools needs it."""

    legs: list[list[int]]
    slots: list[Slot]
    horizon: int
    # Costs are doubled, which makes the benchmarks' early cost of 0.5 whole.
    early_cost: int
    late_cost: int


def _whole(problem: Problem) -> Whole:
    scale = 1 if (problem.travel_min % 1 == 0).all() and not problem.late_cost else 10_000
    horizon, slots = 0, []
    if problem.slots[0]:
        slots = [Slot(*(max(0, round(time * scale)) for time in slot)) for (slot,) in problem.slots]
        last = max(slot.latest for slot in slots) / scale + problem.travel_min.max()
        horizon = round(min(problem.latest_return, last) * scale)
    legs = np.rint(problem.travel_min * scale).astype(int).tolist()
    return Whole(legs, slots, horizon, round(2 * problem.early_cost), round(2 * problem.late_cost))


def _shortest_paths(legs: np.ndarray) -> np.ndarray:
    paths = legs.copy()
    for via in range(1, len(legs)):
        paths = np.minimum(paths, paths[:, via, None] + paths[via])
    return paths


def didppy_tour(problem: Problem, seconds: float) -> Answer:
    """Complete anytime beam search, with time as a resource, reachability and both dual bounds."""
    import didppy as dp

    size, timed = problem.size, bool(problem.slots[0])
    whole = (problem.travel_min % 1 == 0).all()
    number = int if whole else float
    model = dp.Model(float_cost=not whole)
    add_table = model.add_int_table if whole else model.add_float_table
    node = model.add_object_type(number=size)
    left = model.add_set_var(object_type=node, target=list(range(1, size)))
    here = model.add_element_var(object_type=node, target=0)
    clock = (model.add_int_resource_var if whole else model.add_float_resource_var)(0, less_is_better=True)
    leg = add_table(problem.travel_min.astype(number).tolist())
    shortest = add_table(_shortest_paths(problem.travel_min).astype(number).tolist())
    rest = dp.IntExpr.state_cost() if whole else dp.FloatExpr.state_cost()
    for stop in range(1, size):
        effects, conditions = [(left, left.remove(stop)), (here, stop)], [left.contains(stop)]
        if timed:
            opens, closes = map(number, problem.slots[stop][0][1:3])
            effects.append((clock, dp.max(clock + leg[here, stop], opens)))
            conditions.append(clock + leg[here, stop] <= closes)
            model.add_state_constr(~left.contains(stop) | (clock + shortest[here, stop] <= closes))
        cost = leg[here, stop] + rest
        model.add_transition(dp.Transition(str(stop), cost=cost, effects=effects, preconditions=conditions))
    in_time = [clock + leg[here, 0] <= number(problem.latest_return)] if timed else []
    model.add_base_case([left.is_empty(), *in_time], cost=leg[here, 0])
    others = problem.travel_min + np.diag([math.inf] * size)
    entering, leaving = (add_table(others.min(axis=axis).astype(number).tolist()) for axis in (0, 1))
    model.add_dual_bound(entering[left] + entering[0])
    model.add_dual_bound(leaving[left] + leaving[here])
    found = dp.CABS(model, time_limit=seconds, quiet=True).search()
    if found.cost is None:
        return Status.INFEASIBLE if found.is_infeasible else Status.UNKNOWN, []
    tour = [0, *(int(step.name) for step in found.transitions)]
    return Status.OPTIMAL if found.is_optimal else Status.FEASIBLE, tour


def cp_sat_tour(problem: Problem, seconds: float) -> Answer:
    """A circuit constraint whose legs push the start times on."""
    from ortools.sat.python import cp_model

    legs, slots, horizon, early_cost, late_cost = _whole(problem)
    model, costs, used = cp_model.CpModel(), [], {}
    starts = [0, *(model.new_int_var(slot.earliest, slot.latest, "") for slot in slots[1:])]
    for start, slot in zip(starts[1:], slots[1:], strict=True):
        for rate, excess in ((early_cost, slot.opens - start), (late_cost, start - slot.closes)):
            if rate:
                outside = model.new_int_var(0, horizon, "")
                model.add(outside >= excess)
                costs.append(rate * outside)
    for tail, head in permutations(range(problem.size), 2):
        if slots and head and slots[tail].earliest + legs[tail][head] > slots[head].latest:
            continue
        used[tail, head] = taken = model.new_bool_var("")
        costs.append(2 * legs[tail][head] * taken)
        if slots:
            model.add(starts[tail] + legs[tail][head] <= (starts[head] if head else horizon)).only_enforce_if(
                taken
            )
    model.add_circuit([(*leg, taken) for leg, taken in used.items()])
    model.minimize(sum(costs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 1
    solver.parameters.linearization_level = 2
    status = Status(solver.status_name(solver.solve(model)).lower())
    if status not in (Status.OPTIMAL, Status.FEASIBLE):
        return status, []
    following = dict(leg for leg, taken in used.items() if solver.value(taken))
    tour = [0]
    while following[tour[-1]]:
        tour.append(following[tour[-1]])
    return status, tour


def routing_tour(problem: Problem, seconds: float) -> Answer:
    """Guided local search, which proves nothing and always uses its whole time."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    legs, slots, horizon, early_cost, late_cost = _whole(problem)
    manager = pywrapcp.RoutingIndexManager(problem.size, 1, 0)
    routing = pywrapcp.RoutingModel(manager)
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix((2 * np.array(legs)).tolist()))
    if slots:
        routing.AddDimension(routing.RegisterTransitMatrix(legs), horizon, horizon, False, "time")
        clock = routing.GetDimensionOrDie("time")
        for node, slot in enumerate(slots[1:], 1):
            index = manager.NodeToIndex(node)
            clock.CumulVar(index).SetRange(slot.earliest, min(slot.latest, horizon))
            # Stops may be left out at a high price, or the search would often find no tour to begin from.
            routing.AddDisjunction([index], 100 * horizon)
            if late_cost:
                clock.SetCumulVarSoftLowerBound(index, slot.opens, early_cost)
                clock.SetCumulVarSoftUpperBound(index, slot.closes, late_cost)
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.LOCAL_CHEAPEST_INSERTION
    settings.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.time_limit.FromMilliseconds(round(1000 * seconds))
    found = routing.SolveWithParameters(settings)
    if found is None:
        return Status.UNKNOWN, []
    tour, index = [], routing.Start(0)
    while not routing.IsEnd(index):
        tour.append(manager.IndexToNode(index))
        index = found.Value(routing.NextVar(index))
    return (Status.FEASIBLE, tour) if len(tour) == problem.size else (Status.UNKNOWN, [])


PEERS: dict[str, Callable[[Problem, float], Answer]] = {
    "didppy": didppy_tour,
    "cp-sat": cp_sat_tour,
    "routing": routing_tour,
}
