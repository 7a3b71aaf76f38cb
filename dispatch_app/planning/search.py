"""The fleet search: an annealing chain on every core; after each round the routes met are recombined."""

import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from dispatch_app.planning.effort import Budget
from dispatch_app.planning.kernels.annealing import Mood, anneal
from dispatch_app.planning.kernels.draft import new_draft
from dispatch_app.planning.kernels.pool import new_pool
from dispatch_app.planning.selection import cheapest_combination, pooled_columns
from dispatch_app.planning.workload import Route, Workload, closed

MOST_CHAINS = 8
STEPS_PER_SLICE = 250
SELECTION_SHARE = 0.2
POOL_MARGIN = 0.02
MOOD = Mood(
    0.0, 0.0, mean_removed=10.0, empty_chance=0.02, swap_chance=0.03, open_chance=0.1, force_chance=0.3
)


class Round(NamedTuple):
    """Temperatures are shares of the cost of an average stop."""

    share: float
    hot: float
    cold: float
    selects: bool


ROUNDS = (Round(0.85, 0.5, 0.01, True), Round(0.15, 0.05, 0.005, True))


class Chain:
    def __init__(self, workload: Workload, seed: np.random.SeedSequence) -> None:
        self.tables = tables = workload.tables
        self.draft, self.pool = new_draft(tables, seed), new_pool()
        self.share_done = 0.0
        has_carrier = any(workload.offers)
        pays_in_groups = has_carrier or bool(tables.vehicles.fixed.any())
        self.mood = MOOD._replace(
            empty_chance=MOOD.empty_chance * pays_in_groups,
            open_chance=MOOD.open_chance * pays_in_groups,
            force_chance=MOOD.force_chance * has_carrier,
            swap_chance=MOOD.swap_chance * (len(set(tables.vehicles.kind)) > 1),
        )

    @property
    def best_total(self) -> float:
        return float(self.draft.tally.best_cost[0])

    @property
    def best_routes(self) -> list[Route]:
        paths, lengths = self.draft.best_routes, self.draft.best_lengths.tolist()
        return [tuple(paths[vehicle, 1 : length - 1].tolist()) for vehicle, length in enumerate(lengths)]

    def begin_at(self, routes: Sequence[Route], steps: int) -> None:
        """Fill the routes with the stops that are outside, and take a few steps downhill."""
        for vehicle, route in enumerate(routes):
            self.draft.routes[vehicle, : len(route) + 2] = closed(route)
        self.draft.runs.length = [len(route) + 2 for route in routes]
        self.share_done = 0.0
        anneal(self.tables, self.draft, self.pool, self.mood, steps, True)

    def cool(self, stage: Round, money: float, steps: float, budget: Budget) -> None:
        begun, seconds, done = time.monotonic(), budget.seconds_left, 0
        per_stop, at_once = money / self.tables.neighbours.shape[1], int(min(STEPS_PER_SLICE, steps / 50 + 1))
        while self.share_done < 1 and not budget.spent:
            temperature = per_stop * stage.hot * (stage.cold / stage.hot) ** self.share_done
            mood = self.mood._replace(temperature=temperature, pool_margin=POOL_MARGIN * money)
            anneal(self.tables, self.draft, self.pool, mood, at_once, False)
            done += at_once
            self.share_done = (time.monotonic() - begun) / seconds if seconds else done / steps


def search(workload: Workload, start: Sequence[Route], budget: Budget, seed: int) -> list[Route]:
    """The cheapest routes found, and never dearer than the start."""
    movable = workload.tables.neighbours.shape[1]
    if not movable:
        return list(start)
    count = min(max(os.cpu_count() or 1, 2), MOST_CHAINS)
    chains = [Chain(workload, each) for each in np.random.SeedSequence(seed % 2**64).spawn(count)]
    steps = budget.factor * _normal_steps(workload)
    with ThreadPoolExecutor(count) as threads:

        def on_every_chain(work: Callable[[Chain], None], before: float, share: float) -> list[Route]:
            running = [threads.submit(work, chain) for chain in chains]
            while wait(running, timeout=0.1).not_done:
                done = before + share * min(min(chain.share_done for chain in chains), 1.0)
                budget.report(
                    workload.progress("Searching", 0.9 * done, min(chain.best_total for chain in chains))
                )
            for each in running:
                each.result()
            return min((chain.best_routes for chain in chains), key=workload.total)

        best = _first_routes(workload, chains, start, budget)
        before = 0.0
        for stage in ROUNDS:
            money = workload.progress("", 0.0, workload.total(best)).best_cost or 1.0
            part = budget.part(stage.share / (1 - before))
            cooling = part.part(1 - SELECTION_SHARE * stage.selects)
            best = on_every_chain(
                lambda chain: chain.cool(stage, money, steps * stage.share, cooling), before, stage.share
            )
            if stage.selects and not part.spent and movable > 12:
                best = cheapest_combination(
                    workload, pooled_columns([chain.pool for chain in chains]), best, part
                )
            for chain in chains:
                chain.begin_at(best, 0)
            before += stage.share
    return best


def _first_routes(
    workload: Workload, chains: Sequence[Chain], start: Sequence[Route], budget: Budget
) -> list[Route]:
    for chain in chains:
        chain.begin_at(start, 50 + len(workload.stops))
        budget.report(workload.progress("Searching", 0.0, min(chain.best_total, chains[0].best_total)))
    return min((chain.best_routes for chain in chains), key=workload.total)


def _normal_steps(workload: Workload) -> float:
    stops = workload.tables.neighbours.shape[1]
    return min(100 * stops**2, 300_000) / (1 if workload.tables.plain else 6)
