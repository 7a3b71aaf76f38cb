"""The chosen service, with its cache: what the window and the commands call."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from dispatch_app.model import Day, Objective, Plan, Position
from dispatch_app.model.fetched import RoadShape, Scenery
from dispatch_app.roads import completing, doubts, matrices, pins
from dispatch_app.roads.cache import Cache
from dispatch_app.roads.estimate import Estimate
from dispatch_app.roads.fetching import Fetcher
from dispatch_app.roads.job import Job, RoadError
from dispatch_app.roads.pace import Pace
from dispatch_app.roads.provider import FARTHEST_ROAD_M, FASTEST, SHORTEST, Geocoder, Provider, Unroutable
from dispatch_app.roads.settings import RoadSettings, Service
from dispatch_app.wording import Fact, Text
from dispatch_app.wording.paragraphs import paragraph

if TYPE_CHECKING:
    from dispatch_app.roads.offline.extract import Extract

# Two points in Pardubice, for trying a service before there is a day.
_TRIAL = [Position(50.0386, 15.7792), Position(50.0317, 15.7563)]


class RoutePlanner:
    """Making one contacts nobody. Its slow calls block, take turns, and raise RoadError or Cancelled.

    The services' own libraries are imported on first use, as the window makes one while it starts.
    """

    def __init__(self, settings: RoadSettings, key: str = "") -> None:
        """Without a `key`, Mapy.com gets the stored one."""
        self.settings, self._key = settings, key
        self._turn = threading.RLock()
        self._cache: Cache | None = None
        self._fetcher: Fetcher | None = None
        self._extract: Extract | None = None

    def refusal(self, day: Day, objective: Objective) -> Text:
        """Why the day cannot be planned for this objective; empty if it can."""
        service, own = self.settings.service, completing.own_part(day).own_matrices
        if objective.roads in service.roads or matrices.has_pair(own, objective.roads):
            return ""
        return Fact("road.only_fastest", service=service.label)

    def default_objective(self, day: Day) -> Objective:
        objective = day.default_objective
        return Objective(f"{FASTEST}-{objective.measure}") if self.refusal(day, objective) else objective

    def has_work(self, day: Day, objective: Objective | None = None) -> bool:
        """Quick: whether `complete` might change the day."""
        roads, fetcher = self._roads(objective), self._fetcher
        if fetcher and completing.is_up_to_date(day, roads, fetcher.identity):
            return False
        return bool(roads) and completing.needs_provider(
            day, roads, self.settings.service is not Service.ESTIMATE
        )

    def complete(self, day: Day, objective: Objective | None = None, job: Job | None = None) -> Day:
        """The day with the legs for this objective, or for all that the service allows.

        Its own matrices stay as they are. Its warnings name whoever cannot be placed or reached.
        Raises AddressesInDoubt if a place may be far from where it was found.
        """
        job = job or Job()
        if objective and self.refusal(day, objective):
            service = self.settings.service.label
            raise RoadError(Fact("road.objective_refused", objective=str(objective), service=service))
        if not self.has_work(day, objective):
            return day
        own = completing.own_part(day).own_matrices
        # Without this a carrier's price would depend on which roads happened to be fetched first.
        zones = (
            bool(day.tariff) and SHORTEST in self.settings.service.roads and (not own or "Shortest km" in own)
        )
        with self._turn:
            fetcher = self._prepared(job)
            # What Mapy.com finds is kept no longer than its other answers.
            keep_days = self.settings.days_kept if self.settings.service is Service.MAPY else None
            placed = pins.placed(day, self._geocoder(), self._answers(), keep_days, job.part(0, 0.2))
            if any(map(doubts.is_question, placed)):
                raise pins.AddressesInDoubt(day, placed)
            done = completing.completed(day, placed, self._roads(objective), zones, fetcher, job.part(0.2, 1))
        return day if done == day else done

    def with_streets(self, day: Day, job: Job | None = None) -> Day:
        """The day with the streets around it, if there is an OpenStreetMap file."""
        stated = [day.settings.depot_position, *(order.position for order in day.orders)]
        stated += [place.position for place in day.places]
        around = self.streets_around([*dict.fromkeys(filter(None, stated))], job)
        return replace(
            day, scenery=replace(day.scenery, streets=around.streets, place_names=around.place_names)
        )

    def streets_around(self, positions: Sequence[Position], job: Job | None = None) -> Scenery:
        if not self.settings.osm_file:
            return Scenery()
        with self._turn:
            return self._opened_extract(job or Job()).streets_around(tuple(positions))

    def with_shapes(self, day: Day, plan: Plan, job: Job | None = None) -> Day:
        """The day with the roads that the plan's circuits follow. No figure of the plan comes from them."""
        job, roads = job or Job(), plan.objective.roads
        shapes: list[RoadShape] = []
        if roads not in self.settings.service.roads or day.settings.depot_position is None:
            return day
        where = {place.name: place.position for place in day.places}
        where |= {order.place: order.position for order in reversed(day.orders) if order.position}
        where |= dict.fromkeys(("", day.settings.depot), day.settings.depot_position)
        with self._turn:
            fetcher = self._prepared(job)
            for number, circuit in enumerate(plan.circuits):
                job.report(Fact("road.following"), number / len(plan.circuits))
                labels = circuit.start_at, *(stop.consignment.place for stop in circuit.stops), circuit.end_at
                calls = [*filter(None, map(where.get, labels))]
                metres = fetcher.metres_to_road(calls, job)
                on_road = [call for call in calls if (m := metres[call]) is not None and m <= FARTHEST_ROAD_M]
                shapes += fetcher.shapes(on_road, roads, job)
        credit = fetcher.provider.credit if shapes else ""
        scenery = replace(day.scenery, shapes=tuple(shapes), shapes_credit=credit, logo=self.logo)
        return replace(day, scenery=scenery)

    @property
    def logo(self) -> str:
        """The address of the picture that the service's terms want beside its results; mostly none."""
        if self.settings.service is not Service.MAPY:
            return ""
        from dispatch_app.roads import mapy

        return mapy.logo(self.settings.url)

    def is_prepared(self) -> bool:
        """False while a map has yet to be built."""
        if not self.settings.osm_file or self._fetcher:
            return True
        from dispatch_app.roads.offline.extract import is_built

        return is_built(Path(self.settings.osm_file), with_graph=self.settings.service is Service.OFFLINE)

    def prepare(self, job: Job | None = None) -> None:
        """Check the settings and build the offline map, without contacting anybody."""
        with self._turn:
            self._prepared(job or Job())

    def try_out(self, job: Job | None = None) -> Fact:
        """Ask one small question, past the cache, and say how it went."""
        job, service = job or Job(), self.settings.service
        with self._turn:
            provider = self._prepared(job).provider
            contents = self._extract.summary if self._extract else ""
            if service is Service.OFFLINE:
                return paragraph(Fact("road.map_ready"), contents)
            if service in (Service.VALHALLA, Service.OSRM):  # Which region a server covers is not known.
                provider.metres_to_road(_TRIAL, job)
                return paragraph(Fact("road.answers", service=service.label), contents)
            try:
                km = provider.legs(_TRIAL[:1], _TRIAL[1:], FASTEST, job)[0, 0, 0]
            except Unroutable:
                km = np.nan
        if not np.isfinite(km):
            raise RoadError(Fact("road.trial_failed", service=service.label))
        return paragraph(Fact("road.works", service=service.label, km=float(km)), contents)

    def close(self, *, unfinished: bool = False) -> None:
        """With `unfinished`, answers that are only in memory are left for the next run to take over."""
        with self._turn:
            if self._cache:
                if unfinished and self.settings.service is not Service.ESTIMATE:
                    self._cache.set_aside()
                self._cache.close()
            self._cache = self._fetcher = self._extract = None

    def _roads(self, objective: Objective | None) -> list[str]:
        return [each for each in self.settings.service.roads if not objective or each == objective.roads]

    def _answers(self) -> Cache:
        self._cache = self._cache or Cache(self.settings.days_kept)
        return self._cache

    def _prepared(self, job: Job) -> Fetcher:
        if self._fetcher is None:
            provider = self._provider(job)
            if self.settings.osm_file:
                self._opened_extract(job)
            self._fetcher = Fetcher(provider, self._answers(), Pace.of(self.settings))
        return self._fetcher

    def _opened_extract(self, job: Job, *, with_graph: bool = False) -> "Extract":
        from dispatch_app.roads.offline.extract import open_extract

        if self._extract is None or with_graph:
            self._extract = open_extract(Path(self.settings.osm_file), job, with_graph=with_graph)
        return self._extract

    def _provider(self, job: Job) -> Provider:
        settings = self.settings
        if settings.service is Service.ESTIMATE:
            return Estimate(settings.detour)
        from dispatch_app.roads import keys, mapy, osrm, valhalla

        match settings.service:
            case Service.MAPY:
                return mapy.Mapy(self._key or keys.load_key(), settings.url)
            case Service.OSRM:
                return osrm.Osrm(settings.url)
            case Service.VALHALLA:
                return valhalla.Valhalla.at(settings.url, settings.lorry, settings.dangerous_goods)
        if not settings.osm_file:
            raise RoadError(Fact("road.needs_file"))
        from dispatch_app.roads.offline.graph.router import Router

        extract = self._opened_extract(job, with_graph=True)
        network = extract.network(Path(settings.osm_file), job)
        return Router(network, extract.identity, settings.lorry, settings.dangerous_goods)

    def _geocoder(self) -> Geocoder | None:
        if self._fetcher and isinstance(self._fetcher.provider, Geocoder):
            return self._fetcher.provider
        return self._extract.addresses if self._extract else None
