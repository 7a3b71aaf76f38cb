"""The shipped country outlines and towns, cut down to the area of a day."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from dispatch_app.folders import RESOURCES
from dispatch_app.model import Position
from dispatch_app.model.fetched import Scenery
from dispatch_app.model.town_names import own_names

MOST_OUTLINE_POINTS = 30_000
MOST_TOWNS = 4000
LARGE_TOWN = 50_000
VISITED_WITHIN_DEGREES = 0.04
VISITED_WEIGHT = 20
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
    return {"bounds": bounds.tolist(), "land": _land(*bounds), "towns": _towns(points, bounds)}


def street_map(scenery: Scenery) -> dict[str, Any] | None:
    """Streets and place names from an OpenStreetMap file, as resources/map/streets.js wants them."""
    if not scenery.streets:
        return None
    return {
        "key": hash(scenery.streets),
        "streets": scenery.streets,
        "towns": [
            {"at": place.position, "name": place.name, "large": place.large, "visited": True}
            for place in scenery.place_names
        ],
    }


@cache
def _world() -> _World:
    with np.load(RESOURCES / "base_map" / "base_map.npz") as data:
        points = data["town_steps"].T * data["town_scale"]
        names = zip(data["town_names"].tobytes().decode().split("\n"), points[:, 1].tolist(), strict=True)
        return _World(
            data["outline_steps"].cumsum(axis=1).T * data["outline_scale"] + data["outline_origin"],
            data["outline_starts"],
            points,
            data["town_populations"],
            [(own_names(name, longitude) or [name])[0] for name, longitude in names],
        )


def _land(low: np.ndarray, high: np.ndarray) -> list[list[list[float]]]:
    world = _world()
    points, starts = world.outline_points, world.outline_starts
    ends = [*starts[1:], len(points)]
    in_view = (np.minimum.reduceat(points, starts) < high) & (np.maximum.reduceat(points, starts) > low)
    # The cut runs outside the bounds, where nobody can scroll to take it for a coast.
    cut = (_cut(points[starts[n] : ends[n]], low - 1, high + 1) for n in np.flatnonzero(in_view.all(axis=1)))
    return [outline.round(3).tolist() for outline in _thinned(list(cut))]


def _thinned(outlines: list[np.ndarray]) -> list[np.ndarray]:
    """One mistyped coordinate can bring half the world into view, and every coast of it into the page."""
    step = sum(map(len, outlines)) // MOST_OUTLINE_POINTS + 1
    return [outline[::step] for outline in outlines if len(outline) > 2 * step]


def _cut(outline: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """Press what lies outside a box onto its edges, and drop the points that then add nothing."""
    pressed = np.clip(outline, low, high)
    pressed = pressed[(pressed != np.roll(pressed, 1, axis=0)).any(axis=1)]
    in_line = (pressed == np.roll(pressed, 1, axis=0)) & (pressed == np.roll(pressed, -1, axis=0))
    return pressed[~in_line.any(axis=1)]


def _towns(places: np.ndarray, bounds: np.ndarray) -> list[dict[str, Any]]:
    """Those most worth naming first. Farther from the day's places, only larger towns are kept."""
    world = _world()
    inside = np.flatnonzero(((world.town_points > bounds[0]) & (world.town_points < bounds[1])).all(axis=1))
    points = world.town_points[inside]
    degrees_away = np.hypot(*(points - np.clip(points, places.min(axis=0), places.max(axis=0))).T)
    kept = inside[np.argsort(-world.town_populations[inside] / (0.3 + degrees_away) ** 2)[:MOST_TOWNS]]
    points, populations = world.town_points[kept], world.town_populations[kept]
    visited = _visited(points, places)
    return [
        {
            "at": points[n].round(3).tolist(),
            "name": world.town_names[kept[n]],
            "large": bool(populations[n] >= LARGE_TOWN),
            "visited": bool(visited[n]),
        }
        for n in np.argsort(-populations * np.where(visited, VISITED_WEIGHT, 1), kind="stable")
    ]


def _visited(towns: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Which towns are the nearest to one of the places, and near enough to name it."""
    visited = np.zeros(len(towns), dtype=bool)
    for place in places if len(towns) else ():
        degrees = np.hypot(*((towns - place) * (1, np.cos(np.radians(place[0])))).T)
        visited[degrees.argmin()] |= degrees.min() < VISITED_WITHIN_DEGREES
    return visited
