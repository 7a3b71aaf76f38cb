"""The shipped country outlines and towns, cut down to the area of a day."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from dispatch_app.files import RESOURCES
from dispatch_app.model import Position

MOST_TOWNS = 4000
LEAST_MARGIN_DEGREES = np.array([2.0, 4.0])
WORLD = np.array([[-85.0, -200.0], [85.0, 200.0]])


class _World(NamedTuple):
    """Points are rows of latitude and longitude. Towns come largest first."""

    outline_points: np.ndarray
    outline_starts: np.ndarray
    town_points: np.ndarray
    town_populations: np.ndarray
    town_names: list[str]


def base_map(positions: Sequence[Position]) -> dict[str, Any]:
    """Outlines and towns around these places, with room to zoom out, as the map's script wants them."""
    points = np.array(positions)
    low, high = points.min(axis=0), points.max(axis=0)
    margin = np.maximum(LEAST_MARGIN_DEGREES, (high - low).max() * np.array([1.5, 3.0]))
    bounds = np.clip([low - margin, high + margin], *WORLD)
    return {"bounds": bounds.tolist(), "land": _land(*bounds), "towns": _towns(bounds, low, high)}


@cache
def _world() -> _World:
    with np.load(RESOURCES / "base_map" / "base_map.npz") as data:
        return _World(
            data["outline_steps"].cumsum(axis=1).T * data["outline_scale"] + data["outline_origin"],
            data["outline_starts"],
            data["town_steps"].T * data["town_scale"],
            data["town_populations"],
            data["town_names"].tobytes().decode().split("\n"),
        )


def _land(low: np.ndarray, high: np.ndarray) -> list[list[list[float]]]:
    world = _world()
    points, starts = world.outline_points, world.outline_starts
    ends = [*starts[1:], len(points)]
    in_view = (np.minimum.reduceat(points, starts) < high) & (np.maximum.reduceat(points, starts) > low)
    # The cut runs outside the bounds, where nobody can scroll to take it for a coast.
    cut = (_cut(points[starts[n] : ends[n]], low - 1, high + 1) for n in np.flatnonzero(in_view.all(axis=1)))
    return [outline.round(3).tolist() for outline in cut if len(outline) >= 3]


def _cut(outline: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """Press what lies outside a box onto its edges, and drop the points that then add nothing."""
    pressed = np.clip(outline, low, high)
    pressed = pressed[(pressed != np.roll(pressed, 1, axis=0)).any(axis=1)]
    in_line = (pressed == np.roll(pressed, 1, axis=0)) & (pressed == np.roll(pressed, -1, axis=0))
    return pressed[~in_line.any(axis=1)]


def _towns(bounds: np.ndarray, low: np.ndarray, high: np.ndarray) -> list[list[Any]]:
    """Rows of latitude, longitude, population and name. Farther from the day, only larger towns."""
    world = _world()
    points = world.town_points
    inside = np.flatnonzero(((points > bounds[0]) & (points < bounds[1])).all(axis=1))
    degrees_away = np.hypot(*(points[inside] - np.clip(points[inside], low, high)).T)
    weight = world.town_populations[inside] / (0.3 + degrees_away) ** 2
    chosen = np.sort(inside[np.argsort(-weight, kind="stable")[:MOST_TOWNS]])
    return [
        [*points[n].round(3).tolist(), int(world.town_populations[n]), world.town_names[n]] for n in chosen
    ]
