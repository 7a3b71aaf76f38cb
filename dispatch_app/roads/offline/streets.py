"""The streets and place names around a day, cut down to what a page can draw."""

import math
import sqlite3
from collections.abc import Sequence
from typing import NamedTuple

from dispatch_app.model import Position
from dispatch_app.model.earth import air_km
from dispatch_app.model.fetched import PlaceName, Scenery, Street
from dispatch_app.roads import geometry
from dispatch_app.roads.offline.indexing import LONGEST_LINE_DEGREES, TOWN_REACH_KM

MOST_POINTS = 150_000
MOST_PLACE_NAMES = 1500
LEAST_MARGIN_KM = 3.0
FINEST_M = 2.0
# Most important first, each with how far around a stop it is drawn when the whole area has too many.
_KINDS_KM = {"motorway": 20.0, "main": 10.0, "river": 5.0, "middle": 3.0, "minor": 0.7, "service": 0.2}
_IN_BOX = "kind = ? AND south BETWEEN ? AND ? AND north >= ? AND west <= ? AND east >= ?"


class _Box(NamedTuple):
    south: float
    north: float
    west: float
    east: float

    def of_kind(self, kind: str) -> tuple[object, ...]:
        return kind, self.south - LONGEST_LINE_DEGREES, self.north, self.south, self.east, self.west


def around(db: sqlite3.Connection, positions: Sequence[Position]) -> Scenery:
    tight = _box(positions, 0)
    span_km = air_km(Position(tight.south, tight.west), Position(tight.north, tight.east))
    # A page is wider than most days' areas.
    whole = _box(positions, max(LEAST_MARGIN_KM, span_km * 0.6))
    room, streets = MOST_POINTS, []
    for kind, near_km in _KINDS_KM.items():
        count = db.execute(
            f"SELECT total(points) FROM lines WHERE {_IN_BOX}", whole.of_kind(kind)
        ).fetchone()[0]
        everywhere = count <= room * 0.7
        boxes = [whole] if everywhere else [_box([position], near_km) for position in positions]
        tolerance_m = max(FINEST_M, span_km / 10) if everywhere else FINEST_M * max(1, near_km)
        for name, line in _lines(db, kind, boxes, room):
            points = geometry.simplified(geometry.decode(line), tolerance_m)
            room -= len(points)
            streets.append(Street(kind, name, geometry.encode(points)))
    return Scenery(streets=tuple(streets), place_names=_place_names(db, whole))


def _lines(db: sqlite3.Connection, kind: str, boxes: Sequence[_Box], room: int) -> list[tuple[str, str]]:
    """Each box gets its share of the room, for the lines nearest to its middle."""
    query = (
        f"SELECT rowid, points, name, line FROM lines WHERE {_IN_BOX} "
        "ORDER BY abs(south + north - ?) + abs(west + east - ?)"
    )
    found: dict[int, tuple[str, str]] = {}
    for done, box in enumerate(boxes):
        leaves = room - room * 0.7 / (len(boxes) - done)
        for number, points, name, line in db.execute(
            query, (*box.of_kind(kind), box.south + box.north, box.west + box.east)
        ):
            if room <= leaves:
                break
            if number not in found:
                found[number] = name, line
                room -= points
    return list(found.values())


def _place_names(db: sqlite3.Connection, box: _Box) -> tuple[PlaceName, ...]:
    query = (
        "SELECT name, north, east, reach_km FROM towns WHERE north BETWEEN ? AND ? AND east BETWEEN ? AND ? "
        "ORDER BY reach_km DESC, population DESC LIMIT ?"
    )
    return tuple(
        PlaceName(name, Position(north, east), reach_km >= TOWN_REACH_KM["town"])
        for name, north, east, reach_km in db.execute(query, (*box, MOST_PLACE_NAMES))
    )


def _box(positions: Sequence[Position], margin_km: float) -> _Box:
    norths, easts = zip(*positions, strict=True)
    up = margin_km * 1000 / geometry.METRES_PER_DEGREE
    across = up / max(0.05, math.cos(math.radians(norths[0])))
    return _Box(min(norths) - up, max(norths) + up, min(easts) - across, max(easts) + across)
