"""An instance as a file gives it, before an objective is chosen."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from dispatch_app.circuit.problem import Problem, Slot, Traffic
from dispatch_app.wording import Text


class Goal(StrEnum):
    TRAVEL = "travel"
    MAKESPAN = "makespan"
    DURATION = "duration"


class Flexibility(NamedTuple):
    share: float
    early_cost: float
    late_cost: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Instance:
    format: Text
    distances: np.ndarray  # both cost and time
    windows: np.ndarray | None = None  # (opens, closes) for each node, the depot first
    service: np.ndarray | None = None
    points: np.ndarray | None = None  # (x, y) for each node
    traffic: Traffic | None = None
    traffic_ends: float = math.inf  # no speeds are known after this

    def problem(
        self,
        goal: Goal = Goal.TRAVEL,
        flexibility: Flexibility | None = None,
        *,
        may_wait: bool = False,
        must_finish: bool = False,
    ) -> Problem:
        size = len(self.distances)
        service = np.zeros(size) if self.service is None else self.service
        windows = [(0, math.inf)] * size if self.windows is None else self.windows.tolist()
        share, early_cost, late_cost = flexibility or (0, 0, 0)
        slots = [
            (Slot.of(opens, closes, share, minutes, must_finish),)
            for (opens, closes), minutes in zip(windows, service.tolist(), strict=True)
        ]
        opens, closes = windows[0]
        by_distance = goal is Goal.TRAVEL and self.traffic is None
        return Problem(
            travel_min=self.distances,
            leg_cost=self.distances if by_distance else np.zeros((size, size)),
            service_min=service,
            slots=() if self.windows is None else slots,
            earliest_departure=opens,
            latest_departure=opens if goal is Goal.MAKESPAN else math.inf,
            latest_return=min(math.inf if flexibility else closes, self.traffic_ends),
            early_cost=early_cost,
            late_cost=late_cost,
            driving_cost=float(goal is Goal.TRAVEL and not by_distance),
            duration_cost=float(goal is not Goal.TRAVEL),
            traffic=self.traffic,
            may_wait=may_wait,
        )


def straight_lines(points: np.ndarray) -> np.ndarray:
    return np.sqrt(sum((axis[:, None] - axis) ** 2 for axis in points.T))


def plain(value: float) -> str:
    """A number as the files write it: `378` or `390.0784`."""
    return f"{value + 0.0:.6f}".rstrip("0").rstrip(".")
