"""Finds a typed address in the index of an OpenStreetMap file.

The address is not parsed beforehand, since people put its parts in any order. Every run of its words is
tried as a street, and the reading that explains most of the rest wins.
"""

import sqlite3
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from rapidfuzz import fuzz, process

from dispatch_app.model import Position
from dispatch_app.model.earth import air_km
from dispatch_app.roads import spelling
from dispatch_app.roads.geometry import middle
from dispatch_app.roads.job import Job
from dispatch_app.roads.offline.typed_address import HouseNumber, TypedAddress
from dispatch_app.roads.provider import Match
from dispatch_app.wording import Fact, Text

LEAST_LIKENESS = 80
SAME_PLACE_KM = 0.05
SAME_HOUSE_GAP = 0.5


class _Street(NamedTuple):
    id: int
    key: str
    name: str
    town_key: str
    town: str
    postcode: str
    north: float
    east: float


class _Town(NamedTuple):
    places: range
    name: str
    reach_km: float
    position: Position


class _Locality(NamedTuple):
    """How well the town and postcode that were typed fit a street."""

    score: float
    places: frozenset[int]
    postcode: frozenset[int]
    is_doubtful: bool


class _Reading(NamedTuple):
    score: float
    position: Position
    found: str
    doubt: Text
    is_local: bool


class AddressIndex:
    knows_every_postcode = False

    def __init__(self, db: sqlite3.Connection, identity: str) -> None:
        self._db, self.identity = db, identity

    def find(self, address: str, postcode: str, near: Position | None, job: Job) -> Match | None:
        typed = TypedAddress(address, postcode, self._countries)
        towns = self._towns(typed)
        as_typed = [(run, key, 100.0) for run, key in typed.runs]
        # A country has thousands of streets of one name, and the typed town or postcode mostly settles it.
        readings = list(self._readings(typed, towns, as_typed, only_named=True))
        if not readings or max(readings, key=lambda reading: reading.score).doubt:
            readings = list(self._readings(typed, towns, as_typed))
        if not any(reading.is_local and not reading.doubt for reading in readings):
            readings += self._readings(typed, towns, list(self._similar_streets(typed)))
        if not readings:
            return self._centre(typed, towns, near)
        readings.sort(key=lambda each: (-round(each.score, 3), air_km(each.position, near) if near else 0))
        best = readings[0]
        rivals = (each for each in readings if each.score > best.score - 0.3)
        twin = next((each for each in rivals if air_km(each.position, best.position) > SAME_PLACE_KM), None)
        if twin and not best.doubt:
            if twin.found == best.found:
                return Match(best.position, Fact("pin.twice", found=best.found))
            return Match(best.position, Fact("pin.twin", found=best.found, other=twin.found))
        return Match(best.position, best.doubt)

    def streets_with(self, postcode: str) -> list[Position]:
        query, key = "SELECT north, east FROM streets WHERE postcode = ?", spelling.key(postcode)
        streets = [Position(*row) for row in self._db.execute(query, (key,))] if len(key) > 3 else []
        centre = middle(streets) if streets else None
        return sorted(streets, key=lambda street: street != centre)

    @cached_property
    def _street_names(self) -> tuple[list[str], list[str]]:
        """Every key, and the same written out."""
        keys = [key for (key,) in self._db.execute("SELECT DISTINCT key FROM streets")]
        return keys, [*map(spelling.written_out, keys)]

    @cached_property
    def _countries(self) -> set[str]:
        return {key for (key,) in self._db.execute("SELECT key FROM countries EXCEPT SELECT key FROM towns")}

    def _similar_streets(self, typed: TypedAddress) -> Iterator[tuple[range, str, float]]:
        keys, long_keys = self._street_names
        for run, key in typed.runs:
            if len(key) > 3 and not any(typed.words[end].isdecimal() for end in (run[0], run[-1])):
                alike = sorted([*_alike(key, keys), *_alike(spelling.written_out(key), long_keys)])
                best = {keys[number]: min(likeness, 99) for likeness, number in alike}
                yield from ((run, other, likeness) for other, likeness in best.items() if other != key)

    def _towns(self, typed: TypedAddress) -> list[_Town]:
        query = "SELECT name, reach_km, north, east FROM towns WHERE key = ?"
        return [
            _Town(run, name, reach_km, Position(north, east))
            for run, key in typed.runs
            for name, reach_km, north, east in self._db.execute(query, (key,))
        ]

    def _readings(
        self,
        typed: TypedAddress,
        towns: Sequence[_Town],
        names: Sequence[tuple[range, str, float]],
        only_named: bool = False,
    ) -> Iterator[_Reading]:
        query = "SELECT * FROM streets WHERE key = ?1"
        named = [*{key for _, key in typed.runs}] if only_named else []
        if named:
            listed = ", ".join(f"?{number}" for number in range(2, len(named) + 2))
            query += f" AND (town_key != key AND +town_key IN ({listed}) OR +postcode IN ({listed}))"
        for run, key, likeness in names:
            streets = map(_Street._make, self._db.execute(query, (key, *named)))
            for street in streets:
                locality = _locality(typed, run, street, towns)
                number = typed.house_number(run, locality.postcode)
                unexplained = set(range(len(typed.words))).difference(
                    run, locality.places, number.places if number else ()
                )
                # A town's name is not a street, and a street of that name in another town is not this one.
                if not number and (likeness < 90 or any(set(run) <= set(town.places) for town in towns)):
                    continue
                other_town = any(set(town.places) <= unexplained for town in towns)
                is_unknown_town = any(len(typed.words[n]) > 2 for n in unexplained if n >= run.stop)
                if not locality.score and (other_town or is_unknown_town or (likeness < 100 and not number)):
                    continue
                is_at_odds = other_town and locality.places == locality.postcode
                locality = locality._replace(is_doubtful=is_at_odds or locality.is_doubtful)
                yield from self._on_street(typed, street, run, likeness, locality, number, unexplained)

    def _on_street(
        self,
        typed: TypedAddress,
        street: _Street,
        run: range,
        likeness: float,
        locality: _Locality,
        number: HouseNumber | None,
        unexplained: set[int],
    ) -> Iterator[_Reading]:
        # As in `Old Mill Lane`, when the map knows only a Mill Lane.
        is_partial = bool({run.start - 1, run.stop} & unexplained & typed.same_part(run))
        score = 4 * locality.score - (100 - likeness) / 4 - 2 * (likeness < 100) - 3 * is_partial
        score -= 0.5 * len(unexplained)
        for gap, house, position in self._nearest_houses(street, number):
            found = ", ".join(filter(None, [f"{street.name} {house}".strip(), street.town]))
            doubt: Text
            if not house:
                doubt, fit = Fact("pin.only_street", found=found), 0.0
            elif gap > SAME_HOUSE_GAP:
                doubt, fit = Fact("pin.other_number", number=str(number), found=found), 1 + 1 / (1 + gap)
            else:
                is_sure = likeness == 100 and not is_partial and not locality.is_doubtful
                doubt, fit = "" if is_sure else Fact("pin.nearest_match", found=found), 5 - 4 * gap
            yield _Reading(score + fit, position, found, doubt, locality.score > 0)

    def _nearest_houses(
        self, street: _Street, number: HouseNumber | None
    ) -> list[tuple[float, str, Position]]:
        rows = self._db.execute("SELECT number, north, east FROM houses WHERE street = ?", (street.id,))
        houses = [(HouseNumber.of(house), house, Position(north, east)) for house, north, east in rows]
        gaps = [(number.gap(known), house, at) for known, house, at in houses if number and known.parts]
        if not gaps:
            positions = [position for *_, position in houses] or [Position(street.north, street.east)]
            return [(0.0, "", middle(positions))]
        least = min(gaps)[0]
        return [each for each in gaps if each[0] == least]

    def _centre(self, typed: TypedAddress, towns: Sequence[_Town], near: Position | None) -> Match | None:
        for _, key in typed.runs:
            if area := self.streets_with(key):
                near = area[0]
                if not towns:
                    return Match(near, Fact("pin.only_postcode", postcode=key.upper()))
        if not towns:
            return None
        town = min(
            towns, key=lambda t: (-t.places.stop, t.places.start, air_km(t.position, near) if near else 0)
        )
        return Match(town.position, Fact("pin.only_town", town=town.name))


def _locality(typed: TypedAddress, run: range, street: _Street, towns: Sequence[_Town]) -> _Locality:
    """A point each for postcode and town. Where the map's address names no town, being near it counts."""
    others = [
        (places, key) for places, key in typed.runs if places.start >= run.stop or places.stop <= run.start
    ]
    postcode = frozenset(next((places for places, key in others if key == street.postcode), ()))
    fits: list[tuple[float, Sequence[int]]] = [(0.0, ())]
    if street.key == street.town_key:
        fits.append((0.5, ()))
    # People shorten Gamprin-Bendern to either half, but Schaan is not Schaanwald.
    halves = {key for _, key in spelling.runs([spelling.words(street.town)]) if len(key) > 3}
    known = {town.places for town in towns}
    for places, key in others:
        if key == street.town_key:
            fits.append((1.0, places))
        elif key in halves or (places not in known and fuzz.ratio(key, street.town_key) >= LEAST_LIKENESS):
            fits.append((0.7, places))
    for town in towns:
        share = air_km(town.position, Position(street.north, street.east)) / town.reach_km
        if share < 1 and not set(town.places) & set(run):
            names_another = street.town_key and street.town_key != street.key and 3 < town.reach_km < 15
            fits.append(((0.3 if names_another else 0.9) - 0.25 * share, town.places))
    score, town_places = max(fits, key=lambda fit: (fit[0], len(fit[1])))
    return _Locality(score + bool(postcode), postcode.union(town_places), postcode, 0 < score < 0.4)


def _alike(key: str, keys: Sequence[str]) -> list[tuple[float, int]]:
    found = process.extract(key, keys, scorer=fuzz.ratio, score_cutoff=LEAST_LIKENESS, limit=20)
    return [(likeness, number) for _, likeness, number in found]
