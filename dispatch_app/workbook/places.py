"""Checks on coordinates, before any of them reaches a map or a route planner."""

import math
import statistics
from collections.abc import Sequence

from dispatch_app.model import Position
from dispatch_app.workbook.tables import Record

_FAR_KM = 600


def position(record: Record, latitude: str, longitude: str, whose: str) -> Position | None:
    for given, other in ((latitude, longitude), (longitude, latitude)):
        if given in record.values and not record.states(other):
            record.refuse(given, f"{whose} has {given} but no {other}.")
    if latitude not in record.values or longitude not in record.values:
        return None
    found = Position(record.get(latitude), record.get(longitude))
    if found == (0, 0):
        record.refuse(latitude, f"{whose} has the coordinates 0, 0. Correct them or empty both cells.")
        return None
    return found


def centre(positions: Sequence[Position]) -> Position:
    return Position(*(statistics.median_low(degrees) for degrees in zip(*positions, strict=True)))


def looks_swapped(place: Position, near: Position) -> bool:
    """Whether the place is far off as it stands, and close by the other way round."""
    as_given = _km(place, near)
    return as_given > _FAR_KM and _km(Position(place.longitude, place.latitude), near) < as_given / 4


def swapped(whose: str, place: Position) -> str:
    where = f"{place.latitude:g}, {place.longitude:g}"
    return f"{whose} lies far from the rest, at {where}: latitude and longitude look swapped."


def _km(one: Position, other: Position) -> float:
    north, east, other_north, other_east = map(math.radians, (*one, *other))
    cosine = math.sin(north) * math.sin(other_north)
    cosine += math.cos(north) * math.cos(other_north) * math.cos(east - other_east)
    return 6371 * math.acos(max(-1.0, min(1.0, cosine)))
