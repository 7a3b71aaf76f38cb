"""Checks on coordinates, before any of them reaches a map or a route planner."""

import statistics
from collections.abc import Sequence

from dispatch_app.model import Position
from dispatch_app.model.earth import air_km
from dispatch_app.wording import Fact
from dispatch_app.workbook.reading.table import Record

_FAR_KM = 600


def position(record: Record, latitude: str, longitude: str) -> Position | None:
    for given, other in ((latitude, longitude), (longitude, latitude)):
        if given in record.values and not record.states(other):
            record.refuse(given, Fact("value.half_a_position", given=given, lacking=other))
    if latitude not in record.values or longitude not in record.values:
        return None
    found = Position(record.get(latitude), record.get(longitude))
    if found == (0, 0):
        record.refuse(latitude, Fact("value.zero_position"))
        return None
    return found


def centre(positions: Sequence[Position]) -> Position:
    return Position(*(statistics.median_low(degrees) for degrees in zip(*positions, strict=True)))


def looks_swapped(place: Position, near: Position) -> bool:
    """Whether the place is far off as it stands, and close by the other way round."""
    as_given = air_km(place, near)
    return as_given > _FAR_KM and air_km(Position(place.longitude, place.latitude), near) < as_given / 4


def swapped(place: Position) -> Fact:
    return Fact("value.swapped", latitude=place.latitude, longitude=place.longitude)


def depot_swapped(depot: Position) -> Fact:
    return Fact("value.depot_swapped", latitude=depot.latitude, longitude=depot.longitude)
