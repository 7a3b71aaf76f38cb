"""Straight lines with a detour factor, for a first plan with no key and no map."""

from collections.abc import Sequence

import numpy as np

from dispatch_app.model import Position
from dispatch_app.roads.geometry import air_km
from dispatch_app.roads.job import Job
from dispatch_app.roads.provider import Limits

TOWN_KM, TOWN_KMH, OPEN_ROAD_KMH = 5.0, 30.0, 65.0


class Estimate:
    credit = ""
    limits = Limits(cells=10_000, calls=1000)

    def __init__(self, detour: float) -> None:
        self._detour = detour
        self.identity = f"estimate {detour}"

    def metres_to_road(self, positions: Sequence[Position], job: Job) -> list[float | None]:
        return [0.0] * len(positions)

    def legs(
        self, origins: Sequence[Position], targets: Sequence[Position], roads: str, job: Job
    ) -> np.ndarray:
        km = (self._detour * np.array([[air_km(a, b) for b in targets] for a in origins])).round(3)
        return np.stack([km, _minutes(km)], axis=-1)

    def shapes(self, calls: Sequence[Position], roads: str, job: Job) -> list[list[Position]]:
        return [[] for _ in calls[1:]]


def estimated_legs(legs: np.ndarray) -> np.ndarray:
    """Which legs of a workbook are estimates: their minutes follow from their km, to the last decimal."""
    km, minutes = legs[..., 0], legs[..., 1]
    return (km > 0) & (np.abs(minutes - _minutes(km)) < 0.0006)


def _minutes(km: np.ndarray) -> np.ndarray:
    in_town = np.minimum(km, TOWN_KM)
    return 60 * (in_town / TOWN_KMH + (km - in_town) / OPEN_ROAD_KMH)
