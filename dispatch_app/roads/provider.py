"""What every route planner and every address finder answers."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from dispatch_app.model import Position
from dispatch_app.roads.job import Job
from dispatch_app.wording import Fact, Text

SHORTEST, FASTEST = "shortest", "fastest"
OSM_CREDIT = Fact("road.osm_credit")
# Left alone, the engines move a point tens of km to the nearest road, and answer with plausible figures.
FARTHEST_ROAD_M = 1000
ASK_AGAIN = np.inf
"""In a table of legs: the service failed on this one for now. NaN is a leg with no road."""


class TooLarge(Exception):
    """This server takes fewer points in one request."""


class Unroutable(Exception):
    """Some point or pair spoils the whole request; smaller ones will tell which."""


class Limits(NamedTuple):
    cells: int
    """Legs in one table."""
    calls: int
    """Points on one route."""
    metered: bool = False
    """Each leg is paid for, so none may be asked for just to fill up a table."""
    side: int = 100
    """Origins, or targets, in one table."""


class Provider(Protocol):
    identity: str
    """Differs whenever the answers may."""
    limits: Limits

    @property
    def credit(self) -> Text: ...

    def metres_to_road(self, positions: Sequence[Position], job: Job) -> list[float | None]:
        """None where no road is in reach."""

    def legs(
        self, origins: Sequence[Position], targets: Sequence[Position], roads: str, job: Job
    ) -> np.ndarray:
        """Km and minutes, by origin, target and then those two."""

    def shapes(self, calls: Sequence[Position], roads: str, job: Job) -> list[list[Position]]:
        """A line for each leg between these calls."""


class Match(NamedTuple):
    position: Position
    doubt: Text = ""
    """Why this may not be the place: a fact whose values are plain texts."""


@runtime_checkable
class Geocoder(Protocol):
    identity: str
    knows_every_postcode: bool
    """It doubts a house whose postcode is another, so a sure match needs no second opinion."""

    def find(self, address: str, postcode: str, near: Position | None, job: Job) -> Match | None: ...

    def streets_with(self, postcode: str) -> list[Position]:
        """Where it knows this postcode to be in use, without asking anybody; the most central first."""


def leg_table(km: object, minutes: object, shape: tuple[int, int]) -> np.ndarray:
    """A leg needs both its figures; null and negative ones mean no road."""
    legs = np.stack([np.array(km, dtype=float), np.array(minutes, dtype=float)], axis=-1)
    if legs.shape != (*shape, 2):
        raise ValueError("The table has the wrong size")
    legs[~((legs >= 0) & np.isfinite(legs)).all(axis=-1)] = np.nan
    return legs
