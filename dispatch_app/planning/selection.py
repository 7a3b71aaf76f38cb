"""OR-Tools picks the cheapest combination of the routes that the search has met: set partitioning."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from dispatch_app.planning.effort import Budget
from dispatch_app.planning.kernels.pool import Pool
from dispatch_app.planning.workload import Route, Workload, closed

T = dict(
    log=0,
    cols=1000,
    lp0=1000,
    lpits=10,
    lpadd=500,
    pw=0,
    solver="SCIP_MIXED_INTEGER_PROGRAMMING",
    params="limits/nodes=1",
    mipsec=2,
)


class Columns(NamedTuple):
    """Routes for a kind of vehicle; each has its stops, depots included, in a stretch of `stops`."""

    cost: np.ndarray
    plan_cost: np.ndarray
    kind: np.ndarray
    length: np.ndarray
    stops: np.ndarray

    @property
    def begin(self) -> np.ndarray:
        return np.cumsum(self.length) - self.length

    def take(self, chosen: np.ndarray) -> "Columns":
        stops = _stretches(self.stops, self.begin[chosen], self.length[chosen])
        return Columns(
            self.cost[chosen], self.plan_cost[chosen], self.kind[chosen], self.length[chosen], stops
        )


def _stretches(values: np.ndarray, begin: np.ndarray, length: np.ndarray) -> np.ndarray:
    return values[np.repeat(begin - np.cumsum(length) + length, length) + np.arange(length.sum())]


def _joined(parts: Sequence[Columns]) -> Columns:
    return Columns(*map(np.concatenate, zip(*parts, strict=True)))


def pooled_columns(pools: Sequence[Pool]) -> Columns:
    parts, keys = [], []
    for pool in pools:
        met = pool.entries[pool.entries.length > 0]
        parts.append(
            Columns(
                met.cost, met.plan_cost, met.kind, met.length, _stretches(pool.stops, met.begin, met.length)
            )
        )
        keys.append(met.key)
    columns = _joined(parts)
    by_cost = np.argsort(columns.cost, kind="stable")
    return columns.take(by_cost[np.unique(np.concatenate(keys)[by_cost], return_index=True)[1]])


def cheapest_combination(
    workload: Workload, pooled: Columns, best: list[Route], budget: Budget
) -> list[Route]:
    """Never worse than `best`, from which the solver starts."""
    import time

    t0 = time.monotonic()
    model = _Partition(workload, best, budget)
    columns = _joined([model.start, pooled])
    start = np.arange(len(model.start.cost))
    active = np.union1d(start, np.argsort(columns.plan_cost, kind="stable")[: T["lp0"]])
    for it in range(T["lpits"]):
        relaxed = model.solve(columns.take(active), None)
        if relaxed is None:
            return best
        reduced = model.reduced_costs(columns, relaxed)
        promising = np.setdiff1d(np.flatnonzero(reduced < -1e-6), active)
        if not len(promising):
            break
        active = np.union1d(active, promising[np.argsort(reduced[promising], kind="stable")[: T["lpadd"]]])
    gap = model.start_cost - relaxed.objective_value
    if T["log"]:
        print(
            "  lp",
            it,
            len(columns.cost),
            len(active),
            "gap",
            round(gap, 1),
            (reduced < gap).sum(),
            round(time.monotonic() - t0, 2),
        )
    if gap < 1e-4:
        return best
    score = reduced + T["pw"] * (columns.plan_cost - columns.plan_cost.min())
    ranked = np.argsort(score, kind="stable")
    columns = columns.take(np.union1d(start, ranked[reduced[ranked] < gap][: T["cols"]]))
    answer = model.solve(columns, T)
    if answer is None:
        return best
    return min(best, model.routes(columns, answer), key=workload.total)


class _Partition:
    """A row for each stop, to be served once or shipped, and for each kind of vehicle."""

    def __init__(self, workload: Workload, best: Sequence[Route], budget: Budget) -> None:
        self.budget, self.tables = budget, workload.tables
        self.kinds = self.tables.vehicles.kind.tolist()
        self.outside = workload.outside(best)
        used = [(vehicle, route) for vehicle, route in enumerate(best) if route]
        self.start = Columns(
            cost=np.array([workload.price(*each) for each in used]),
            plan_cost=np.full(len(used), workload.total(best)),
            kind=np.array([self.kinds[vehicle] for vehicle, _ in used], np.int32),
            length=np.array([len(route) + 2 for _, route in used], np.int32),
            stops=np.array([stop for _, route in used for stop in closed(route)], np.int32),
        )
        # Only a stop that is unplanned now may stay so; that keeps its huge cost out of most models.
        self.optional = sorted({*self.outside, *filter(workload.may_ship, workload.stops)})
        self.start_cost = float(self.start.cost.sum() + self.tables.stops.outside_cost[self.outside].sum())

    def solve(self, columns: Columns, T: Any) -> Any:
        # Imported late: small days never come here, and start a fifth of a second sooner.
        from ortools.linear_solver import linear_solver_pb2 as messages
        from ortools.linear_solver.python.model_builder_helper import ModelSolverHelper

        request = messages.MPModelRequest(solver_type="GLOP_LINEAR_PROGRAMMING")
        self._describe(request.model, columns, T is not None)
        if T is not None:
            request.solver_type = T["solver"]
            request.solver_specific_parameters = T["params"]
            request.solver_time_limit_seconds = T["mipsec"]
        else:
            request.solver_specific_parameters = "use_dual_simplex: true"
        solver = ModelSolverHelper("glop")
        with self.budget.watching(solver.interrupt_solve):
            response = messages.MPSolutionResponse.FromString(
                solver.solve_serialized_request(request.SerializeToString())
            )
        return (
            response if response.status in (messages.MPSOLVER_OPTIMAL, messages.MPSOLVER_FEASIBLE) else None
        )

    def _describe(self, model: Any, columns: Columns, whole: bool) -> None:
        count, stop_count = len(columns.cost), len(self.tables.stops)
        for cost in (*columns.cost.tolist(), *self.tables.stops.outside_cost[self.optional].tolist()):
            model.variable.add(
                lower_bound=0,
                upper_bound=1 if whole else np.inf,
                objective_coefficient=cost,
                is_integer=whole,
            )
        rows = np.concatenate([columns.stops, self.optional, stop_count + columns.kind]).astype(int)
        numbers = np.arange(count)
        variables = np.concatenate(
            [np.repeat(numbers, columns.length), count + np.arange(len(self.optional)), numbers]
        )
        by_row = np.argsort(rows, kind="stable")
        ends = np.cumsum(np.bincount(rows, minlength=stop_count + len(self.kinds)))
        available = Counter(self.kinds)
        limits = [(1, 1)] * (stop_count - 1) + [(0, available[kind]) for kind in range(len(self.kinds))]
        for terms, (lower, upper) in zip(np.split(variables[by_row], ends[:-1])[1:], limits, strict=True):
            model.constraint.add(
                lower_bound=lower, upper_bound=upper, var_index=terms.tolist(), coefficient=[1.0] * len(terms)
            )
        if whole:
            in_start = numbers < len(self.start.cost)
            model.solution_hint.var_index.extend(range(len(model.variable)))
            model.solution_hint.var_value.extend(
                np.append(in_start, np.isin(self.optional, self.outside)).astype(float)
            )

    def reduced_costs(self, columns: Columns, relaxed: Any) -> np.ndarray:
        duals = np.array([0.0, *relaxed.dual_value])
        of_kind = duals[len(self.tables.stops) + columns.kind]
        return columns.cost - np.add.reduceat(duals[columns.stops], columns.begin) - of_kind

    def routes(self, columns: Columns, answer: Any) -> list[Route]:
        routes: list[Route] = [()] * len(self.kinds)
        begins = columns.begin
        for column in np.flatnonzero(np.array(answer.variable_value)[: len(begins)] > 0.5):
            vehicle = next(
                v for v, kind in enumerate(self.kinds) if kind == columns.kind[column] and not routes[v]
            )
            routes[vehicle] = tuple(columns.stops[begins[column] :][1 : columns.length[column] - 1].tolist())
        return routes
