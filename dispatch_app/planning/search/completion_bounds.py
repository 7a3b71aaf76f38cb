"""What the rest of a small day must cost at least, for every set of stops that may be left.

The greater of two bounds counts. One is a fleet with no limits at the lowest rates, which is close for
one or two circuits. The other gives each stop a price: no vehicle can gain more on those prices than its
best circuit does. That holds for any prices, and with good ones it is close for many circuits. The circuits
behind the prices keep their windows and hours, so it is also close where those make the day dear.
"""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from dispatch_app.planning.kernels.completion_bounds import (
    LOW_BITS,
    ROW_WIDTH,
    CompletionBounds,
    Legs,
    fill_for_fleet,
    fill_for_vehicle,
    least_reduced_cost,
    mark_carried,
)
from dispatch_app.planning.kernels.tables import DIMENSIONS, ROUNDING, Tables
from dispatch_app.planning.kernels.timed_circuits import TIMED_LABEL, LeastTimes, least_timed_circuits

STEPS_PER_SET = 40
PRICINGS = 150
FIRST_STEP = 0.3
STEP_DECAY = 0.975
MOMENTUM = 0.7
MOST_TIMED_LABELS = 12_000_000

LeastCircuits = dict[int, tuple[np.ndarray, np.ndarray]]
"""By kind of vehicle: the sets that it might serve, and the least that their circuits cost."""


class Bounds:
    """Sets are bit masks over `members`. The work is taken from `steps`."""

    def __init__(self, tables: Tables, members: np.ndarray, steps: np.ndarray) -> None:
        self.tables, self.members, self.steps = tables, members, steps
        self.outside = tables.stops.outside_cost[members]
        sets = 1 << len(members)
        self._by_set = CompletionBounds(
            np.empty(sets, np.float32), np.empty((sets, len(members)), np.float32), np.empty(sets, np.bool_)
        )
        fill_for_fleet(self._legs(tables.vehicles), self.outside.astype(np.float32), self._by_set)
        self._priced: np.ndarray | None = None
        self._gains = np.zeros(len(tables.vehicles))
        self._promising: dict[int, np.ndarray] = {}
        """By kind of vehicle, where known: the sets whose circuits could be part of a cheaper plan."""

    def from_start(self, vehicles: Iterable[int]) -> np.ndarray:
        """By set, when only these vehicles and the carrier are there to serve it."""
        if self._priced is None:
            return self._by_set.from_start
        by_prices = self._priced - self._gains[list(vehicles)].sum()
        return np.maximum(self._by_set.from_start, by_prices.astype(np.float32))

    def for_first(self, vehicle: int) -> CompletionBounds:
        """The bounds while this vehicle is on its way. They hold until the next call."""
        by_set = self._by_set._replace(from_start=self._from_start_without(vehicle))
        if vehicle in self._promising:
            left = len(by_set.from_start) - 1 - self._promising[vehicle]
            by_set = by_set._replace(from_start=np.full_like(by_set.from_start, math.inf))
            by_set.from_start[left] = self._from_start_without(vehicle)[left]
        self._mark_carried(vehicle)
        fill_for_vehicle(self._legs(self.tables.vehicles[[vehicle]]), by_set)
        return by_set

    def timed_circuits(self, ceiling: float) -> LeastCircuits | None:
        """Those that can keep their windows and hours, below the ceiling. None if they are too many."""
        found, sets = {}, len(self._by_set.carried)
        labels = np.empty(min(MOST_TIMED_LABELS, 100 * sets * len(self.members) + 1), TIMED_LABEL).view(
            np.recarray
        )
        for kind in np.unique(self.tables.vehicles.kind).tolist():
            vehicles, costs = (
                self.tables.vehicles[[kind]].view(np.recarray),
                np.full(sets, math.inf, np.float32),
            )
            legs, times, by_set = self._legs(vehicles), self._times(vehicles[0]), self.for_first(kind)
            first = np.zeros(sets + 1, np.int32)
            if not least_timed_circuits(
                vehicles, legs, times, by_set, ceiling, labels, first, costs, self.steps
            ):
                return None
            served = np.flatnonzero(costs + by_set.from_start[::-1] < ceiling).astype(np.int32)
            found[kind] = served, costs[served]
        return found

    def narrow(self, circuits: LeastCircuits, ceiling: float) -> None:
        """From now on a vehicle goes home only after a set that could be in a plan below the ceiling."""
        for kind, (sets, costs) in circuits.items():
            self._promising[kind] = sets[costs + self._from_start_without(kind)[::-1][sets] < ceiling]

    def price_stops(self, circuits: LeastCircuits, known: float) -> None:
        """Subgradient ascent: a stop grows dearer if the best circuits leave it out, cheaper if shared."""
        kinds, bits = self.tables.vehicles.kind, np.arange(len(self.members))
        prices, direction = np.zeros(len(bits)), np.zeros(len(bits))
        best, best_prices, best_gains = 0.0, prices, self._gains
        for turn in range(PRICINGS):
            if self.steps[0] < 0:
                return
            low, high = sums_by_set(prices[:LOW_BITS]), sums_by_set(prices[LOW_BITS:])
            gains, short = np.zeros(len(kinds)), np.ones(len(bits))
            for kind, (sets, costs) in circuits.items():
                reduced, chosen = least_reduced_cost(sets, costs, low, high)
                gains[kinds == kind] = -reduced
                short -= np.count_nonzero(kinds == kind) * (chosen >> bits & 1)
                self.steps[0] -= len(sets) // 2
            bound = prices.sum() - gains.sum()
            if bound > best:
                best, best_prices, best_gains = bound, prices, gains
            short[(prices >= self.outside) & (short > 0)] = 0
            direction = MOMENTUM * direction + (1 - MOMENTUM) * short
            if bound >= known or not direction.any():
                break
            step = FIRST_STEP * STEP_DECAY**turn * (known - best) / (direction @ direction)
            prices = np.minimum(prices + step * direction, self.outside)
        self._priced, self._gains = sums_by_set(best_prices), best_gains

    def _from_start_without(self, vehicle: int) -> np.ndarray:
        return self.from_start(other for other in range(len(self.tables.vehicles)) if other != vehicle)

    def _times(self, vehicle: Any) -> LeastTimes:
        tables, members = self.tables, self.members
        origins, targets = np.append(members, vehicle.start_node), np.append(members, vehicle.end_node)
        minutes = tables.minutes[np.ix_(origins, targets)]
        if vehicle.max_trips > 1:  # The way through the depot may be the quicker one.
            via = vehicle.reload_node
            minutes = np.minimum(minutes, tables.minutes[origins, via, None] + tables.minutes[via, targets])
        stops = tables.stops[members]
        return LeastTimes(
            np.ascontiguousarray(minutes.T * tables.least_pace),
            np.append(stops.service, 0.0),
            np.append(np.maximum(stops.earliest, stops.release), -math.inf),
            np.append(stops.latest, vehicle.end),
        )

    def _mark_carried(self, vehicle: int) -> np.ndarray:
        self._by_set.carried.fill(False)
        loads = np.zeros((len(self._by_set.carried), DIMENSIONS))
        vehicles = self.tables.vehicles.copy()
        vehicles.capacity *= vehicles.max_trips[:, None]
        carried = self._by_set.carried
        mark_carried(self.tables._replace(vehicles=vehicles), vehicle, self.members, loads, carried)
        collections = self.tables.stops.collect[self.members].T
        for amounts, capacity in zip(collections, vehicles.capacity[vehicle], strict=True):
            if amounts.sum() > capacity:
                carried &= sums_by_set(amounts) <= capacity + ROUNDING * vehicles.max_trips[vehicle]
        self.steps[0] -= STEPS_PER_SET * np.count_nonzero(self._by_set.carried)
        return self._by_set.carried

    def _legs(self, vehicles: Any) -> Legs:
        """At the lowest rates among these vehicles, and from and to the nearest of their terminals."""
        tables, count = self.tables, len(self.members)
        starts, ends = np.unique(vehicles.start_node), np.unique(vehicles.end_node)
        reloads = np.unique(vehicles.reload_node[vehicles.max_trips > 1])
        places = np.concatenate([self.members, reloads, starts, ends])
        stops, grid = tables.stops[places], np.ix_(places, places)
        minutes = tables.minutes[grid] * tables.least_pace
        usable = np.isfinite(minutes) & (
            ((stops.earliest + stops.service)[:, None] + np.nan_to_num(minutes)) <= stops.latest + ROUNDING
        )
        leg = np.full(minutes.shape, math.inf)
        leg[usable] = (
            vehicles.per_km.min() * tables.km[grid][usable]
            + vehicles.per_min.min() * (minutes + stops.service)[usable]
        )
        onward = leg[:count, :count]
        for via in range(count, count + len(reloads)):  # The way through the depot may be the shorter one.
            onward = np.minimum(onward, leg[:count, via, None] + leg[via, :count])
        between = np.pad(onward.T, ((0, 0), (0, ROW_WIDTH - count)))
        out = leg[count + len(reloads) : -len(ends), :count].min(axis=0)
        home = leg[:count, -len(ends) :].min(axis=1)
        parts = (between, out + vehicles.fixed.min(), home)
        return Legs(*(np.ascontiguousarray(part, np.float32) for part in parts))


def sums_by_set(values: np.ndarray) -> np.ndarray:
    sums = np.zeros(1 << len(values))
    for bit, value in enumerate(values):
        sums[1 << bit : 2 << bit] = sums[: 1 << bit] + value
    return sums
