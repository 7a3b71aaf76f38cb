"""Finds the stops that crowd on a driver's map, to show them again with their streets."""

import math

import numpy as np

from dispatch_app.reports.map_content import Json

MOST_CLOSE_UPS = 2
FEWEST_STOPS = 3
# As shares of the circuit's extent: markers that touch, and the most that is worth enlarging.
CROWDED, LARGEST = 1 / 13, 1 / 2.5


def close_ups(content: Json) -> list[Json]:
    """The circuit's map again for each crowd, with only that crowd's markers, in the order of driving."""
    markers = content["markers"]
    if len(markers) <= FEWEST_STOPS:
        return []
    points = np.array([marker["at"] for marker in markers])
    points[:, 1] *= math.cos(math.radians(points[0, 0]))
    extent = np.ptp(points, axis=0).max()
    crowds = [
        crowd
        for crowd in _crowds(points, CROWDED * extent)
        if len(crowd) >= FEWEST_STOPS and 0 < np.ptp(points[crowd], axis=0).max() <= LARGEST * extent
    ]
    largest = sorted(crowds, key=len, reverse=True)[:MOST_CLOSE_UPS]
    return [{**content, "markers": [markers[n] for n in crowd], "closeUp": True} for crowd in sorted(largest)]


def _crowds(points: np.ndarray, reach: float) -> list[list[int]]:
    """Points that a chain of near neighbours links."""
    linked = np.linalg.norm(points[:, None] - points, axis=2) <= reach
    while not np.array_equal(wider := linked @ linked, linked):
        linked = wider
    return [np.flatnonzero(row).tolist() for row in np.unique(linked, axis=0)]
