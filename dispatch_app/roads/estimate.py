"""Straight lines with a detour factor, for a first plan with no key and no map."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from dispatch_app.model import Position
from dispatch_app.model.earth import air_km, usual_minutes
from dispatch_app.model.fetched import Pin
from dispatch_app.roads import spelling, towns
from dispatch_app.roads.doubts import Concern, concern
from dispatch_app.roads.job import Job
from dispatch_app.roads.provider import Limits

INHABITANTS_PER_KM2 = 2500
VILLAGE = 1000
"""The least number of inhabitants that a place is taken to have."""
SAME_TOWN_KM = 3


class Estimate:
    NAME = "estimate"
    credit = ""
    limits = Limits(cells=10_000, calls=1000)

    def __init__(self, detour: float) -> None:
        self._detour = detour
        self.identity = f"{self.NAME} {detour}"

    def metres_to_road(self, positions: Sequence[Position], job: Job) -> list[float | None]:
        return [0.0] * len(positions)

    def legs(
        self, origins: Sequence[Position], targets: Sequence[Position], roads: str, job: Job
    ) -> np.ndarray:
        return self._driven(np.array([[air_km(a, b) for b in targets] for a in origins]))

    def within_towns(self, pins: Sequence[Pin]) -> np.ndarray:
        """Returns km and minutes between the addresses that stand at the same centre, and 0 for the rest.

        A round of n places that are spread over an area A has legs of about 0.75 √(A/n).
        """
        at_centre = defaultdict(list)
        for number, pin in enumerate(pins):
            if pin.position and concern(pin) > Concern.NEARBY:
                at_centre[pin.position].append(number)
        km = np.zeros((len(pins), len(pins)))
        for centre, numbers in at_centre.items():
            _, doors = np.unique([_door(pins[number]) for number in numbers], return_inverse=True)
            if doors.any():
                area = max(towns.population_at(centre, SAME_TOWN_KM), VILLAGE) / INHABITANTS_PER_KM2
                leg = 0.75 * math.sqrt(area / (doors.max() + 1))
                km[np.ix_(numbers, numbers)] = leg * (doors[:, None] != doors)
        return self._driven(km)

    def _driven(self, by_air: np.ndarray) -> np.ndarray:
        km = (self._detour * by_air).round(3)
        return np.stack([km, usual_minutes(km)], axis=-1)

    def shapes(self, calls: Sequence[Position], roads: str, job: Job) -> list[list[Position]]:
        return [[] for _ in calls[1:]]


def _door(pin: Pin) -> str:
    """Returns what tells a place from the others in its town. Customers in one house share that."""
    street, rest = towns.street_and_rest(pin.address)
    return " ".join(spelling.words(pin.address)) if street and any(rest) else f"/{pin.label}"


def estimated_legs(legs: np.ndarray) -> np.ndarray:
    """Which legs of a workbook are estimates: their minutes follow from their km, to the last decimal.

    They may have been scaled by a percentage, which is then the one that most legs fit.
    """
    km, minutes = legs[..., 0], legs[..., 1]
    usual = usual_minutes(km).round(3)
    percent = np.round(100 * minutes / np.where(km > 0, usual, np.nan))
    fits = np.abs(minutes - usual * percent / 100) < 0.0006
    percents, counts = np.unique(percent[fits], return_counts=True)
    # An estimate is the same there and back, so one leg alone fits by chance.
    commonest = percents[counts.argmax()] if counts.max(initial=0) > 1 else 100
    return fits & np.isin(percent, [100, commonest])
