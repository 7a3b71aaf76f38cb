"""Valhalla: both kinds of roads, for cars or for a lorry, from a server."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from dispatch_app.model import Position
from dispatch_app.model.earth import air_km
from dispatch_app.roads.geometry import decode
from dispatch_app.roads.job import Job
from dispatch_app.roads.provider import (
    FARTHEST_ROAD_M,
    FASTEST,
    OSM_CREDIT,
    SHORTEST,
    Limits,
    TooLarge,
    Unroutable,
    leg_table,
)
from dispatch_app.roads.settings import CAR, Lorry
from dispatch_app.roads.web import Server, understanding
from dispatch_app.wording import Fact

Json = dict[str, Any]
Engine = Callable[[str, Json, Job], Any]
"""Takes an action and its request. Errors that concern the points go through `raise_known`."""

_TOO_MANY_POINTS, _TOO_FAR_APART = 150, 154
_MOST_SINGLE_ROUTES = 20
_TABLES_KEPT = 100
_NO_ROUTE = (170, 171, 441, 442, 443)


class _TooFarApart(Unroutable):
    pass


def raise_known(code: object) -> None:
    if code == _TOO_MANY_POINTS:
        raise TooLarge
    if code == _TOO_FAR_APART:
        raise _TooFarApart
    if code in _NO_ROUTE:
        raise Unroutable


class Valhalla:
    credit = OSM_CREDIT

    def __init__(
        self, engine: Engine, name: Fact, source: str, lorry: Lorry | None, dangerous_goods: bool = False
    ) -> None:
        self._engine, self._name = engine, name
        self._kind, self._vehicle = vehicle_costing(lorry, dangerous_goods)
        self.identity = f"valhalla {source} {self._kind} {self._vehicle}"
        self.limits = Limits(cells=2500, calls=20)
        self._fastest: dict[tuple[tuple[Position, ...], ...], np.ndarray] = {}

    @classmethod
    def at(cls, url: str, lorry: Lorry | None, dangerous_goods: bool) -> "Valhalla":
        server = Server("Valhalla", url)

        def engine(action: str, request: Json, job: Job) -> Any:
            status, body = server.ask(f"/{action}", job, body=request)
            if status == 200:
                return body
            error = body if isinstance(body, dict) else {}
            raise_known(error.get("error_code"))
            raise server.refusal(status, error.get("error"))

        provider = cls(engine, server.name, server.url, lorry, dangerous_goods)
        if server.is_public:
            provider.limits = Limits(cells=100, calls=10)
        return provider

    def metres_to_road(self, positions: Sequence[Position], job: Job) -> list[float | None]:
        with understanding(self._name):
            found = self._engine("locate", {"locations": _locations(positions), **self._costing()}, job)
            return [_metres(position, place) for position, place in zip(positions, found, strict=True)]

    def legs(
        self, origins: Sequence[Position], targets: Sequence[Position], roads: str, job: Job
    ) -> np.ndarray:
        """Valhalla's search skips small roads far from both ends, so its shortest leg may be the longer."""
        fastest = self._fastest.pop(question := (tuple(origins), tuple(targets)), None)
        if fastest is None:
            fastest = self.own_legs(origins, targets, FASTEST, job)
        if roads == FASTEST:
            return fastest
        if len(self._fastest) < _TABLES_KEPT:  # They are usually asked for next.
            self._fastest[question] = fastest
        shortest = self.own_legs(origins, targets, SHORTEST, job)
        return np.where(np.isnan(shortest) | (fastest[..., :1] < shortest[..., :1]), fastest, shortest)

    def shapes(self, calls: Sequence[Position], roads: str, job: Job) -> list[list[Position]]:
        with understanding(self._name):
            trips = [self._trip(calls, each, job)["legs"] for each in dict.fromkeys((roads, FASTEST))]
            legs = (
                min((trip[n] for trip in trips), key=lambda leg: leg["summary"]["length"])
                for n in range(len(calls) - 1)
            )
            return [decode(leg["shape"]) for leg in legs]

    def own_legs(
        self, origins: Sequence[Position], targets: Sequence[Position], roads: str, job: Job
    ) -> np.ndarray:
        preferred, *others = self._costings(roads)
        try:
            legs = self._table(origins, targets, preferred, job)
        except _TooFarApart:  # A table reaches 400 km, a single route 5,000.
            if len(origins) * len(targets) > 1:
                raise
            return self._single_leg(origins[0], targets[0], roads, job)
        gaps = np.isnan(legs[..., 0])
        if others and gaps.any():
            rows, columns = (np.flatnonzero(gaps.any(axis=axis)).tolist() for axis in (1, 0))
            second = self._table([origins[n] for n in rows], [targets[n] for n in columns], others[0], job)
            legs[gaps] = second[gaps[np.ix_(rows, columns)]]
        # A table gives up on long or awkward legs that a single route still finds.
        left = np.argwhere(np.isnan(legs[..., 0])).tolist()
        for row, column in left if len(left) <= _MOST_SINGLE_ROUTES else ():
            with suppress(Unroutable):
                legs[row, column] = self._single_leg(origins[row], targets[column], roads, job)[0, 0]
        return legs

    def _costings(self, roads: str) -> list[Json]:
        """Plain `shortest` cuts across farm tracks, so they are allowed only where nothing else leads."""
        if roads == SHORTEST:
            return [self._costing(shortest=True, exclude_unpaved=True), self._costing(shortest=True)]
        return [self._costing()]

    def _costing(self, **options: bool) -> Json:
        by_kind = {self._kind: {**self._vehicle, **options}}
        return {"costing": self._kind, "costing_options": by_kind, "units": "kilometers"}

    def _table(
        self, origins: Sequence[Position], targets: Sequence[Position], costing: Json, job: Job
    ) -> np.ndarray:
        request = {"sources": _locations(origins), "targets": _locations(targets), "verbose": False}
        shape = len(origins), len(targets)
        with understanding(self._name):
            table = self._engine("sources_to_targets", {**request, **costing}, job)["sources_to_targets"]
            if isinstance(table, list):  # Older servers know only the verbose form.
                km, seconds = ([[cell[key] for cell in row] for row in table] for key in ("distance", "time"))
            else:
                km, seconds = table["distances"], table["durations"]
            return leg_table(km, np.array(seconds, dtype=float) / 60, shape)

    def _single_leg(self, origin: Position, target: Position, roads: str, job: Job) -> np.ndarray:
        with understanding(self._name):
            total = self._trip([origin, target], roads, job)["summary"]
            return leg_table([[total["length"]]], [[total["time"] / 60]], (1, 1))

    def _trip(self, calls: Sequence[Position], roads: str, job: Job) -> Json:
        """Only a single leg falls back on unpaved roads, or it would take the others with it."""
        request = {"locations": _locations(calls), "directions_type": "none"}
        for costing in self._costings(roads)[: None if len(calls) == 2 else 1]:
            with suppress(Unroutable):
                return self._engine("route", {**request, **costing}, job)["trip"]
        raise Unroutable


def vehicle_costing(lorry: Lorry | None, dangerous_goods: bool) -> tuple[str, Json]:
    """A van is a large car, which signs for lorries do not stop. But only `truck` knows dangerous goods."""
    if not (size := lorry or (CAR if dangerous_goods else None)):
        return "auto", {}
    options: Json = dict(zip(("height", "width", "length", "weight"), size, strict=True))
    options |= {
        "axle_load": size.axle_load_t,
        "top_speed": round(size.top_speed_kmh),
        "hazmat": dangerous_goods,
    }
    return "truck" if size.is_heavy or dangerous_goods else "auto", options


def _locations(positions: Sequence[Position]) -> list[Json]:
    return [{"lat": north, "lon": east, "search_cutoff": 2 * FARTHEST_ROAD_M} for north, east in positions]


def _metres(position: Position, place: Json) -> float | None:
    on_road = (Position(edge["correlated_lat"], edge["correlated_lon"]) for edge in place["edges"] or ())
    return min((1000 * air_km(position, point) for point in on_road), default=None)
