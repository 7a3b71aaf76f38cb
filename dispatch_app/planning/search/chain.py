"""One annealing chain of the fleet search, run in slices so that it can be watched and stopped."""

import math
import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dispatch_app.planning.effort import Budget
from dispatch_app.planning.kernels.annealing import Parameters, anneal
from dispatch_app.planning.kernels.labels import LABELS_PER_STOP
from dispatch_app.planning.kernels.pool import new_pool
from dispatch_app.planning.kernels.solution import OUTSIDE, new_solution
from dispatch_app.planning.kernels.tables import DEPOT
from dispatch_app.planning.search.problem_data import ProblemData, Route

STEPS_PER_SLICE = 250
STEPS_PER_SQUEEZE = 15
# On a day of more stops the search prices routes with only a few labels, about six times as fast.
EXACT_TIMING_STOPS = 12
ROUGH_LABELS = 3
POOLING_BEGINS = 0.4
# After each slice the price of overloading rises if the plan is overloaded, and falls if not.
OVERLOAD_RISE = 1.05
OVERLOAD_FALL = 0.93
OVERLOAD_RANGE = (0.05, 1000.0)
PARAMETERS = Parameters(
    temperature=0.0,
    pool_margin=-math.inf,
    mean_removed=10.0,
    longest_string=12.0,
    tail_probability=0.1,
    empty_probability=0.02,
    swap_probability=0.03,
    merge_probability=0.5,
    trip_probability=0.15,
    open_probability=0.1,
    force_probability=0.3,
)


class Round(NamedTuple):
    """A share of the effort. Temperatures are multiples of what an average stop costs."""

    share: float
    hot: float
    cold: float


class Chain:
    """One that `overloads` passes through overloaded plans at a price, where the day allows."""

    def __init__(self, data: ProblemData, seed: np.random.SeedSequence, overloads: bool = False) -> None:
        self.data, self.tables = data, data.tables
        most_labels = LABELS_PER_STOP if len(data.stops) <= EXACT_TIMING_STOPS else ROUGH_LABELS
        self.solution, self.pool = new_solution(self.tables, seed, most_labels), new_pool()
        self._choices = np.random.default_rng(seed)
        self.share_done = 0.0
        self._overloads = overloads and self.tables.plain and not self.tables.collects
        self._overload_price = 2.0
        """For an average stop's demand, as a multiple of what an average stop costs."""
        has_carrier, vehicles = any(data.offers), self.tables.vehicles
        self.parameters = PARAMETERS._replace(
            empty_probability=PARAMETERS.empty_probability * (has_carrier or bool(vehicles.fixed.any())),
            force_probability=PARAMETERS.force_probability * has_carrier,
            swap_probability=PARAMETERS.swap_probability * (len(set(vehicles.kind)) > 1),
            trip_probability=PARAMETERS.trip_probability * bool((vehicles.max_trips > 1).any()),
        )

    @property
    def best_total(self) -> float:
        return float(self.solution.tally.best_cost[0])

    @property
    def best_routes(self) -> list[Route]:
        return self._routes(self.solution.best_routes, self.solution.best_lengths)

    def begin_at(self, routes: Sequence[Route], steps: int = 0) -> None:
        """Any steps fill the routes with the stops that are outside, and go on downhill."""
        for vehicle, route in enumerate(routes):
            self.solution.routes[vehicle, : len(route) + 2] = self.data.path(vehicle, route)
        self.solution.summaries.length = [len(route) + 2 for route in routes]
        self.solution.summaries.cost = [
            self.data.price(vehicle, route) for vehicle, route in enumerate(routes)
        ]
        self.share_done, self.solution.tally.may_overload = 0.0, False
        anneal(self.tables, self.solution, self.pool, self.parameters, steps, True)

    def cool(self, stage: Round, stop_cost: float, steps: float, budget: Budget) -> list[Route]:
        at_once = int(min(STEPS_PER_SLICE, steps / 50 + 1))
        tally, is_overloaded = self.solution.tally, self.solution.summaries.is_overloaded
        # An unplanned order is dearer than any overload, so a plan with one would never come to fit.
        stranded = (stop for stop in self.data.outside(self.best_routes) if not self.data.may_ship(stop))
        tally.may_overload = self._overloads and not any(self.tables.allowed[stop].any() for stop in stranded)
        mean_demand = self.tables.stops.demand[self.tables.neighbours[DEPOT]].mean(axis=0)
        prices, per_unit = tally.overload_prices, stop_cost / np.where(mean_demand, mean_demand, np.inf)
        for self.share_done in _shares(at_once / steps, budget):
            parameters = self.parameters._replace(
                temperature=stop_cost * stage.hot * (stage.cold / stage.hot) ** self.share_done,
                pool_margin=stop_cost if self.share_done > POOLING_BEGINS else -math.inf,
            )
            prices[0] = self._overload_price * per_unit
            anneal(self.tables, self.solution, self.pool, parameters, at_once, False)
            price = self._overload_price * (OVERLOAD_RISE if is_overloaded.any() else OVERLOAD_FALL)
            self._overload_price = min(max(price, OVERLOAD_RANGE[0]), OVERLOAD_RANGE[1])
        return self.best_routes

    def squeeze(self, servable: np.ndarray, stop_cost: float, steps: float, budget: Budget) -> list[Route]:
        """Make room for unplanned stops: the longer one stays out, the dearer that gets, until others yield.

        `servable` marks the stops that only a vehicle can take, and that one could.
        """
        stops = self.tables.stops.copy()
        orders = np.where(servable, stops.outside_cost / self.data.unplanned_cost, 0.0)
        rise = (
            self.data.unplanned_cost / 4 * np.where(orders < self.data.high_weight, 1, self.data.high_weight)
        )
        # A further neighbour of every stop, so that each step tries the unplanned stop named there.
        neighbours = np.hstack([self.tables.neighbours[:, :1], self.tables.neighbours])
        tables = self.tables._replace(stops=stops, neighbours=neighbours)
        parameters = self.parameters._replace(temperature=stop_cost, force_probability=0.0)
        best, fewest = self.best_routes, orders[self.solution.vehicle_of == OUTSIDE].sum()
        for _ in _shares(STEPS_PER_SQUEEZE / steps, budget):
            left_out = np.flatnonzero(servable & (self.solution.vehicle_of == OUTSIDE))
            if orders[left_out].sum() < fewest:
                best, fewest = (
                    self._routes(self.solution.routes, self.solution.summaries.length),
                    orders[left_out].sum(),
                )
            if not len(left_out):
                break
            stops.outside_cost[left_out] += rise[left_out]
            neighbours[:, 0] = self._choices.choice(left_out)
            anneal(tables, self.solution, self.pool, parameters, STEPS_PER_SQUEEZE, False)
        return best

    def _routes(self, paths: np.ndarray, lengths: np.ndarray) -> list[Route]:
        return [self.data.route(path[:length]) for path, length in zip(paths, lengths.tolist(), strict=True)]


def _shares(per_slice: float, budget: Budget) -> Iterator[float]:
    """How much of the work is done before each slice: by the clock if there is a deadline."""
    begun, seconds, share = time.monotonic(), budget.seconds_left, 0.0
    while share < 1 and not budget.spent:
        yield share
        share = (time.monotonic() - begun) / seconds if seconds else share + per_slice
