"""The fleet search: an annealing chain on every core; after each round the routes met are recombined."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial

import numpy as np

from dispatch_app.planning.advice.obstacles import never_served
from dispatch_app.planning.effort import Budget
from dispatch_app.planning.kernels.tables import Tables
from dispatch_app.planning.search.chain import Chain, Round
from dispatch_app.planning.search.problem_data import ProblemData, Route
from dispatch_app.planning.search.set_partitioning import Columns, cheapest_combination, drain
from dispatch_app.wording import Fact

MOST_CHAINS = 8
MOST_CYCLES = 6
MELTING = 6.0
STEPS_PER_PAIR = 50
NORMAL_SECONDS = 6.0
RUGGED_STEPS = 2.5
STEPS_WITH_BREAKS = 0.55
"""On a small plain day, this makes up for the time of placing them. A large one needs every step."""
ROUNDS = (Round(0.3, 1.5, 0.03), Round(0.3, 1.0, 0.03), Round(0.25, 0.5, 0.02), Round(0.15, 0.15, 0.01))
SQUEEZE_SHARE = 0.2
LAST_STOPS = 1
"""With no more stops left out than this, the squeeze is worth further tries."""
PARTITIONING_SHARE = 0.1
FEW_STOPS = 24
"""Up to here the chains need no help in combining routes."""


def search(data: ProblemData, start: Sequence[Route], budget: Budget, seed: int) -> list[Route]:
    """The cheapest routes found, and never dearer than the start."""
    if not data.tables.neighbours.size:
        return list(start)
    return _Search(data, start, budget, seed).run()


def normal_steps(plain: bool) -> int:
    """What a chain does in about NORMAL_SECONDS; traffic and further windows make a step slower."""
    return 400_000 if plain else 50_000


def _ruggedness(tables: Tables) -> float:
    """Collections and limits on hours or km bar many moves, so slow steps need longer to find a way."""
    vehicles = tables.vehicles
    limits = [vehicles.max_driving, vehicles.max_working, vehicles.break_after_work, vehicles.max_km]
    return RUGGED_STEPS if not tables.plain and (tables.collects or np.isfinite(limits).any()) else 1.0


def _has_breaks(tables: Tables) -> bool:
    return bool(np.isfinite([tables.vehicles.break_after, tables.vehicles.break_after_work]).any())


class _Search:
    def __init__(self, data: ProblemData, start: Sequence[Route], budget: Budget, seed: int) -> None:
        self.data, self.budget = data, budget
        self.stop_count = data.tables.neighbours.shape[1]
        self.enough = 2000 + STEPS_PER_PAIR * self.stop_count**2
        share = STEPS_WITH_BREAKS if data.tables.plain and _has_breaks(data.tables) else 1
        self.steps = budget.factor * min(share * self.enough, normal_steps(data.tables.plain))
        self.steps *= _ruggedness(data.tables) if self.stop_count > FEW_STOPS else 1
        count = min(max(os.cpu_count() or 1, 2), MOST_CHAINS)
        seeds = np.random.SeedSequence(seed % 2**64).spawn(count)
        # A further trip can always take what is too much, so no chain need then keep to plans that fit.
        reloads = bool((data.tables.vehicles.max_trips > 1).all())
        self.chains = [Chain(data, each, reloads or number % 2 == 1) for number, each in enumerate(seeds)]
        self.chains[0].begin_at(start, 20 + self.stop_count // 4)
        self.best = min(self.chains[0].best_routes, list(start), key=data.total)
        self.done = 0.0

    def run(self) -> list[Route]:
        met: list[Columns] = []
        partitions = self.stop_count > FEW_STOPS
        for number, stage in enumerate(self._rounds()):
            budget = self.budget.part(stage.share / (1 - self.done) * (1 - PARTITIONING_SHARE * partitions))
            self._on_every_chain(
                partial(Chain.cool, stage=stage, steps=self.steps * stage.share, budget=budget), stage.share
            )
            if partitions:
                met += [drain(self.data, chain.pool) for chain in self.chains]
                self.best = cheapest_combination(self.data, met, self.best, self.budget)
            self.done += stage.share
            if number < len(ROUNDS) - 1:
                self._squeeze(LAST_STOPS if number else self.stop_count)
        return self.best

    def _rounds(self) -> list[Round]:
        """Past a certain length a cooling gains no more, and the effort is better spent on fresh starts."""
        seconds = self.budget.seconds_left
        steps = (
            self.steps if seconds is None else seconds * normal_steps(self.data.tables.plain) / NORMAL_SECONDS
        )
        cycles = int(np.clip(steps / self.enough + 0.3, 1, MOST_CYCLES))
        stages = [*ROUNDS, *[ROUNDS[0]._replace(hot=MELTING), *ROUNDS[1:]] * (cycles - 1)]
        return [stage._replace(share=stage.share / cycles) for stage in stages]

    def _squeeze(self, most_left_out: int) -> None:
        data = self.data

        def is_servable(stop: int) -> bool:
            return not data.may_ship(stop) and not data.remember(never_served, stop)

        if 0 < sum(map(is_servable, data.outside(self.best))) <= most_left_out:
            servable = np.zeros(len(data.tables.stops), bool)
            servable[data.stops] = [is_servable(stop) for stop in data.stops]
            budget = self.budget.part(SQUEEZE_SHARE)
            # Packing is hard even on a day whose routes take few steps.
            steps = self.steps * SQUEEZE_SHARE * (1 if self.stop_count > FEW_STOPS else 3)
            self._on_every_chain(partial(Chain.squeeze, servable=servable, steps=steps, budget=budget), 0.0)

    def _on_every_chain(self, work: Callable[..., list[Route]], share: float) -> None:
        """Start each chain from the best routes, report while they work, and keep the best they return."""
        data, total = self.data, self.data.total(self.best)
        progress = data.progress(Fact("stage.searching"), 0.9 * self.done, total)
        self.budget.report(progress)
        stop_cost = (progress.best_cost or 1.0) / self.stop_count
        for chain in self.chains:
            chain.begin_at(self.best)
        with ThreadPoolExecutor(len(self.chains)) as threads, self.budget.ending_on_error():
            running = [threads.submit(work, chain, stop_cost=stop_cost) for chain in self.chains]
            while wait(running, timeout=0.1).not_done:
                if share:
                    total = min(total, *(chain.best_total for chain in self.chains))
                done = self.done + share * min(chain.share_done for chain in self.chains)
                self.budget.report(data.progress(Fact("stage.searching"), 0.9 * done, total))
        self.best = min(self.best, *(each.result() for each in running), key=data.total)
