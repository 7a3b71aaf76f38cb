"""The fleet search: an annealing chain on every core; after each round the routes met are recombined."""

import math
import os
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from dispatch_app.planning.effort import Budget
from dispatch_app.planning.kernels.annealing import Mood, anneal
from dispatch_app.planning.kernels.draft import new_draft
from dispatch_app.planning.kernels.pieces import PIECES_PER_STOP
from dispatch_app.planning.kernels.pool import new_pool
from dispatch_app.planning.selection import cheapest_combination, drain
from dispatch_app.planning.workload import Route, Workload, closed

MOST_CHAINS = 8
STEPS_PER_SLICE = 250
POOL_MARGIN = 1.0
SELECTION_SHARE = 0.1
SMALL_DAY = 24
"""Up to this many stops the chains need no help in combining routes, nor a rough schedule."""
ROUGH_PIECES = 3
MOOD = Mood(
    temperature=0.0,
    pool_margin=0.0,
    mean_removed=10.0,
    longest_string=12.0,
    tail_chance=0.1,
    empty_chance=0.02,
    swap_chance=0.03,
    open_chance=0.1,
    force_chance=0.3,
)


class Round(NamedTuple):
    """Temperatures are shares of the cost of an average stop."""

    share: float
    hot: float
    cold: float


ROUNDS = (Round(0.3, 1.5, 0.03), Round(0.3, 1.0, 0.03), Round(0.25, 0.5, 0.02), Round(0.15, 0.15, 0.01))


class Chain:
    def __init__(self, workload: Workload, seed: np.random.SeedSequence) -> None:
        self.workload, self.tables = workload, workload.tables
        most_pieces = PIECES_PER_STOP if len(workload.stops) <= SMALL_DAY // 2 else ROUGH_PIECES
        self.draft, self.pool = new_draft(self.tables, seed, most_pieces), new_pool()
        self.share_done = 0.0
        has_carrier, vehicles = any(workload.offers), self.tables.vehicles
        self.mood = MOOD._replace(
            empty_chance=MOOD.empty_chance * (has_carrier or bool(vehicles.fixed.any())),
            force_chance=MOOD.force_chance * has_carrier,
            swap_chance=MOOD.swap_chance * (len(set(vehicles.kind)) > 1),
        )

    @property
    def best_total(self) -> float:
        return float(self.draft.tally.best_cost[0])

    @property
    def best_routes(self) -> list[Route]:
        paths, lengths = self.draft.best_routes, self.draft.best_lengths.tolist()
        return [tuple(paths[vehicle, 1 : length - 1].tolist()) for vehicle, length in enumerate(lengths)]

    def begin_at(self, routes: Sequence[Route], steps: int = 0) -> None:
        """Any steps fill the routes with the stops that are outside, and go on downhill."""
        for vehicle, route in enumerate(routes):
            self.draft.routes[vehicle, : len(route) + 2] = closed(route)
        self.draft.runs.length = [len(route) + 2 for route in routes]
        self.draft.runs.cost = [self.workload.price(vehicle, route) for vehicle, route in enumerate(routes)]
        self.share_done = 0.0
        anneal(self.tables, self.draft, self.pool, self.mood, steps, True)

    def cool(self, stage: Round, money: float, steps: float, budget: Budget) -> None:
        begun, seconds, done = time.monotonic(), budget.seconds_left, 0
        per_stop = money / self.tables.neighbours.shape[1]
        at_once = int(min(STEPS_PER_SLICE, steps / 50 + 1))
        # Wherever the chain cools down, its routes are of use: the pool goes by this run's best alone.
        while self.share_done < 1 and not budget.spent:
            temperature = per_stop * stage.hot * (stage.cold / stage.hot) ** self.share_done
            margin = POOL_MARGIN * per_stop if self.share_done > 0.4 else -math.inf
            anneal(
                self.tables,
                self.draft,
                self.pool,
                self.mood._replace(temperature=temperature, pool_margin=margin),
                at_once,
                False,
            )
            done += at_once
            self.share_done = (time.monotonic() - begun) / seconds if seconds else done / steps


def search(workload: Workload, start: Sequence[Route], budget: Budget, seed: int) -> list[Route]:
    """The cheapest routes found, and never dearer than the start."""
    movable = workload.tables.neighbours.shape[1]
    if not movable:
        return list(start)
    count = min(max(os.cpu_count() or 1, 2), MOST_CHAINS)
    chains = [Chain(workload, each) for each in np.random.SeedSequence(seed % 2**64).spawn(count)]
    chains[0].begin_at(start, 20 + movable // 4)
    best, met, done = chains[0].best_routes, [], 0.0
    steps = budget.factor * _normal_steps(workload)
    with ThreadPoolExecutor(count) as threads:
        for stage in ROUNDS:
            total = workload.total(best)
            progress = workload.progress("Searching", 0.9 * done, total)
            budget.report(progress)
            part = budget.part(stage.share / (1 - done))
            cooling = part.part(1 - SELECTION_SHARE * (movable > SMALL_DAY))
            for chain in chains:
                chain.begin_at(best)
            running = [
                threads.submit(chain.cool, stage, progress.best_cost or 1.0, steps * stage.share, cooling)
                for chain in chains
            ]
            while wait(running, timeout=0.1).not_done:
                share = done + stage.share * min(1.0, *(chain.share_done for chain in chains))
                total = min(total, *(chain.best_total for chain in chains))
                budget.report(workload.progress("Searching", 0.9 * share, total))
            for each in running:
                each.result()
            best = min(best, *(chain.best_routes for chain in chains), key=workload.total)
            if movable > SMALL_DAY:
                met += [drain(chain.pool) for chain in chains]
                best = cheapest_combination(workload, met, best, budget)
            done += stage.share
    return best


def _normal_steps(workload: Workload) -> float:
    stops = workload.tables.neighbours.shape[1]
    return min(60 * stops**2 + 2000, 380_000) / (1 if workload.tables.plain else 6)
