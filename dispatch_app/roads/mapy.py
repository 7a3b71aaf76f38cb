"""Mapy.com: both kinds of roads, shapes and addresses."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dispatch_app.model import Position
from dispatch_app.model.earth import air_km
from dispatch_app.roads import keys
from dispatch_app.roads.geometry import from_geojson, lon_lat
from dispatch_app.roads.job import Job, RoadError
from dispatch_app.roads.provider import ASK_AGAIN, FASTEST, SHORTEST, Limits, Match, Unroutable, leg_table
from dispatch_app.roads.spelling import words
from dispatch_app.roads.web import Server, understanding
from dispatch_app.wording import Fact, Text

URL = "https://api.mapy.com"
_ROUTE_TYPES = {SHORTEST: "car_short", FASTEST: "car_fast"}
_PASSING_FAULTS = (-1, -4)
_HOUSE = "regional.address"
_VAGUE = {"regional.street": "pin.only_street", "poi": "pin.only_name"}


class Mapy:
    credit = Fact("road.mapy_credit")
    knows_every_postcode = True
    # A route through waypoints comes as one line, with no word of where its legs end.
    limits = Limits(cells=100, calls=2, metered=True)

    def __init__(self, key: str, url: str = "") -> None:
        # The service allows 30 requests a second.
        self._server = Server(
            "Mapy.com", url or URL, per_second=25, key=("X-Mapy-Api-Key", keys.checked(key))
        )
        self.identity = f"mapy {self._server.url}"

    def metres_to_road(self, positions: Sequence[Position], job: Job) -> list[float | None]:
        """The service judges this itself, and gives no legs for a point that is too far from a road."""
        return [0.0] * len(positions)

    def legs(
        self, origins: Sequence[Position], targets: Sequence[Position], roads: str, job: Job
    ) -> np.ndarray:
        query = {"starts": lon_lat(origins), "ends": lon_lat(targets), "routeType": _ROUTE_TYPES[roads]}
        with understanding(self._server.name):
            rows = self._ask("/v1/routing/matrix-m", query, job)["matrix"]
            metres, seconds = (
                np.array([[cell[figure] for cell in row] for row in rows], dtype=float)
                for figure in ("length", "duration")
            )
            legs = leg_table(metres / 1000, seconds / 60, (len(origins), len(targets)))
        legs[np.isin(metres, _PASSING_FAULTS)] = ASK_AGAIN
        return legs

    def shapes(self, calls: Sequence[Position], roads: str, job: Job) -> list[list[Position]]:
        query = {"start": lon_lat(calls[:1]), "end": lon_lat(calls[1:]), "routeType": _ROUTE_TYPES[roads]}
        with understanding(self._server.name):
            feature = self._ask("/v1/routing/route", {**query, "format": "geojson"}, job)["geometry"]
            return [from_geojson(feature["geometry"]["coordinates"])]

    def find(self, address: str, postcode: str, near: Position | None, job: Job) -> Match | None:
        typed = address if postcode in address else f"{address}, {postcode}".lstrip(", ")
        query = {"query": typed, "limit": "5", **({"preferNear": lon_lat([near])} if near else {})}
        with understanding(self._server.name):
            try:
                items = self._ask("/v1/geocode", query, job)["items"]
            except Unroutable:
                return None
            return Match(_position(items[0]), _doubt(typed, postcode, items)) if items else None

    def streets_with(self, postcode: str) -> list[Position]:
        return []

    def _ask(self, path: str, query: Mapping[str, str], job: Job) -> Any:
        status, body = self._server.ask(path, job, query)
        if status == 200:
            return body
        detail = body.get("detail") if isinstance(body, dict) else None
        first = detail[0] if detail and isinstance(detail, list) else detail
        reason = str(first.get("msg", "")) if isinstance(first, dict) else first
        if status == 402 or (status == 403 and re.search("credit|quota", str(reason), re.IGNORECASE)):
            raise RoadError(self._server.quota_spent)
        if status == 401:
            raise RoadError(Fact("road.unknown_key"))
        if status == 403:
            raise RoadError(Fact("road.forbidden_key"))
        if (status == 404 and isinstance(first, dict)) or (status == 422 and path == "/v1/geocode"):
            raise Unroutable
        raise self._server.refusal(status, reason)


def logo(url: str) -> str:
    return f"{url.strip().rstrip('/') or URL}/img/api/logo.svg"


def _position(item: Mapping[str, Any]) -> Position:
    return Position(float(item["position"]["lat"]), float(item["position"]["lon"]))


def _doubt(typed: str, postcode: str, items: Sequence[Mapping[str, Any]]) -> Text:
    """The service gives no score, so its best answer is compared with what was typed."""
    best, asked = items[0], set(words(typed))
    found = _called(best)
    if best["type"] != _HOUSE:
        return Fact(_VAGUE.get(best["type"], "pin.only_region"), found=found)
    numbers = {word for word in words(best["name"]) if word.isdecimal()}
    letters = set(words(best["name"])) - numbers
    found_postcode = words(best.get("zip") or "")
    other_postcode = postcode and found_postcode and "".join(found_postcode) != "".join(words(postcode))
    if not numbers & asked or (letters and not letters & asked) or other_postcode:
        return Fact("pin.nearest_match", found=found)
    for other in items[1:]:
        is_twin = other["type"] == _HOUSE and numbers & asked & set(words(other["name"]))
        is_twin = is_twin and air_km(_position(best), _position(other)) > 1
        if is_twin and _agreement(other, asked) >= _agreement(best, asked):
            return Fact("pin.twin", found=found, other=_called(other))
    return ""


def _called(item: Mapping[str, Any]) -> str:
    return ", ".join(filter(None, (item["name"], item.get("location"))))


def _agreement(item: Mapping[str, Any], asked: set[str]) -> int:
    return len(asked.intersection(words(f"{item['name']} {item.get('location', '')} {item.get('zip', '')}")))
