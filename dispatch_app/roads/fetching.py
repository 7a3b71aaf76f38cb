"""Asks a provider for what the cache lacks, in pieces, and keeps each piece as it comes."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeVar

import numpy as np

from dispatch_app.model import Position
from dispatch_app.model.fetched import RoadShape
from dispatch_app.roads import blocks, geometry
from dispatch_app.roads.cache import Cache
from dispatch_app.roads.job import Job, RoadError
from dispatch_app.roads.pace import Pace
from dispatch_app.roads.provider import ASK_AGAIN, SHORTEST, Provider, TooLarge, Unroutable
from dispatch_app.wording import Fact

Item = TypeVar("Item")
Answer = TypeVar("Answer")

PAUSES_S = (0.0, 0.5, 2.0)
POINTS_AT_ONCE = 50
SHAPE_TOLERANCE_M = 1.5


class Fetcher:
    def __init__(self, provider: Provider, cache: Cache, pace: Pace) -> None:
        self.provider, self._cache, self.pace = provider, cache, pace
        self.identity = provider.identity if pace == Pace() else f"{provider.identity} {list(pace)}"
        """Differs whenever the legs may."""
        self._limits = provider.limits
        self.timed_out: set[tuple[Position, Position]] = set()
        """The legs that the service kept failing on. They may well have a road."""

    def metres_to_road(self, positions: Sequence[Position], job: Job) -> dict[Position, float | None]:
        source = f"{self.provider.identity} to road"
        questions = {position: geometry.lon_lat([position]) for position in positions}
        known = self._cache.answers(source, questions.values())
        unknown = [position for position, question in questions.items() if question not in known]
        for first in range(0, len(unknown), POINTS_AT_ONCE):
            job.report(Fact("road.finding_roads"), first / len(unknown))
            part = unknown[first : first + POINTS_AT_ONCE]
            metres = _by_halves(lambda some: self.provider.metres_to_road(some, job), part, None)
            answers = dict(zip(map(questions.__getitem__, part), metres, strict=True))
            self._cache.keep_answers(source, answers)
            known |= answers
        return {position: known[question] for position, question in questions.items()}

    def legs(self, positions: Sequence[Position], wanted: np.ndarray, roads: str, job: Job) -> np.ndarray:
        """Km and minutes among these positions, for the `wanted` cells at least; NaN for no road."""
        rounded = [Position(round(north, 6), round(east, 6)) for north, east in positions]
        numbers = {position: n for n, position in enumerate(dict.fromkeys(rounded))}
        places = np.array([numbers[position] for position in rounded], dtype=int)
        needed = np.zeros((len(numbers),) * 2, dtype=bool)
        rows, columns = np.nonzero(wanted)
        needed[places[rows], places[columns]] = True
        np.fill_diagonal(needed, False)
        legs = self._cache.legs(f"{self.provider.identity} {roads}", [*numbers])
        for pause_s in PAUSES_S:
            if (needed & (legs[..., 0] == ASK_AGAIN)).any():
                job.wait(pause_s)
                self._fill(legs, [*numbers], needed, roads, job)
        late = wanted & (needed & (legs[..., 0] == ASK_AGAIN))[np.ix_(places, places)]
        self.timed_out.update((positions[a], positions[b]) for a, b in np.argwhere(late).tolist())
        legs[legs == ASK_AGAIN] = np.nan
        legs[np.diag_indices(len(numbers))] = 0.0
        return self.pace.applied_to(legs[np.ix_(places, places)])

    def shapes(self, calls: Sequence[Position], roads: str, job: Job) -> list[RoadShape]:
        """For those legs between these calls that have one."""
        source = f"{self.provider.identity} {roads} shapes"
        questions = {leg: geometry.lon_lat(leg) for leg in pairwise(calls) if leg[0] != leg[1]}
        known = self._cache.answers(source, questions.values())

        def lines(legs: Sequence[tuple[Position, Position]]) -> list[str]:
            found = self.provider.shapes([legs[0][0], *(target for _, target in legs)], roads, job)
            return [geometry.encode(geometry.simplified(line, SHAPE_TOLERANCE_M)) for line in found]

        for chain in _chains(
            [leg for leg in questions if questions[leg] not in known], self._limits.calls - 1
        ):
            job.wait(0)
            answers = dict(zip(map(questions.__getitem__, chain), _by_halves(lines, chain, ""), strict=True))
            self._cache.keep_answers(source, answers)
            known |= answers
        return [RoadShape(roads, *leg, known[asked]) for leg, asked in questions.items() if known[asked]]

    def _fill(
        self, legs: np.ndarray, positions: list[Position], needed: np.ndarray, roads: str, job: Job
    ) -> None:
        def missing() -> np.ndarray:
            return needed & (legs[..., 0] == ASK_AGAIN)

        total, waiting = missing().sum(), blocks.cover(missing(), self._limits)
        stage = Fact("road.fetching_shortest" if roads == SHORTEST else "road.fetching_fastest")
        while waiting:
            job.report(stage, 1 - missing().sum() / total)
            block = waiting.pop(0)
            origins, targets = ([positions[n] for n in side] for side in block)
            try:
                found = self.provider.legs(origins, targets, roads, job).round(3)
            except TooLarge:
                if block.size == 1:
                    raise RoadError(Fact("road.no_tables")) from None
                self._limits = self._limits._replace(cells=block.size // 2)
                waiting = blocks.cover(missing(), self._limits)
                continue
            except Unroutable:
                if block.size > 1:
                    waiting[:0] = [half for half in block.halves() if missing()[half.cells].any()]
                    continue
                found = np.full((1, 1, 2), np.nan)
            legs[block.cells] = np.where(found == ASK_AGAIN, legs[block.cells], found)
            self._cache.keep_legs(f"{self.provider.identity} {roads}", origins, targets, found)


def _by_halves(
    ask: Callable[[Sequence[Item]], list[Answer]], items: Sequence[Item], nothing: Answer
) -> list[Answer]:
    """An answer for each item, though one of them may spoil any request that it is in."""
    try:
        return ask(items)
    except (TooLarge, Unroutable):
        if len(items) == 1:
            return [nothing]
    half = len(items) // 2
    return _by_halves(ask, items[:half], nothing) + _by_halves(ask, items[half:], nothing)


def _chains(legs: Sequence[tuple[Position, Position]], longest: int) -> list[list[tuple[Position, Position]]]:
    """Legs that follow one another can be asked for as one route."""
    chains: list[list[tuple[Position, Position]]] = []
    for leg in legs:
        if chains and chains[-1][-1][1] == leg[0] and len(chains[-1]) < longest:
            chains[-1].append(leg)
        else:
            chains.append([leg])
    return chains
