"""A point on the earth."""

from typing import NamedTuple


class Position(NamedTuple):
    latitude: float
    longitude: float
