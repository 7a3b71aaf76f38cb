"""Finds an address as well as the service can, and holds the answer against the postcode."""

from collections.abc import Mapping, Sequence
from typing import Any

from dispatch_app.model import Position
from dispatch_app.model.earth import air_km
from dispatch_app.model.fetched import Pin
from dispatch_app.roads import postal_areas, spelling, towns
from dispatch_app.roads.cache import Cache
from dispatch_app.roads.job import Job
from dispatch_app.roads.postal_areas import REACH_KM, REGION_KM, Area
from dispatch_app.roads.provider import Geocoder, Match
from dispatch_app.roads.towns import Mention, Town
from dispatch_app.wording import Fact, kind_of
from dispatch_app.wording.facts import fits_its_sentence

SAME_TOWN_KM = 15
VILLAGE = 3000
NEXT_VILLAGE_KM = 30
"""A village this near may have the postcode, whose own middle is only roughly known."""
ON_MAP_KM = 15
"""From the nearest street that has the postcode in the map file."""


class Locator:
    """With no geocoder, an address is put at the centre of its town or of its postcode."""

    def __init__(self, geocoder: Geocoder | None, cache: Cache, pins: Sequence[Pin]) -> None:
        """The day's pins together tell which part of the world is meant."""
        self.geocoder, self._cache, self._pins = geocoder, cache, pins

    def find(self, pin: Pin, near: Position | None, job: Job) -> Match | None:
        postcode = postal_areas.postcode_of(pin.address, pin.postcode, pin.country)
        code = postcode.code if postcode else ""
        if self.geocoder is None:
            near = near or self._likeliest(pin)
            return _centre(pin, code, _areas(pin, near), near)
        areas: list[Area]
        if streets := self.geocoder.streets_with(code):
            # A map of two countries may have the postcode twice, far apart.
            areas = []
            for street in streets:
                if not any(air_km(area.position, street) < ON_MAP_KM / 2 for area in areas):
                    areas.append(Area(street, ON_MAP_KM, frozenset([code])))
        else:
            areas = [area for area in _areas(pin, near) if area.is_sure]
        hint = _likeliest_area(pin, areas, near) if near or streets or len(areas) == 1 else None
        match = self._ask(self.geocoder, pin, code, hint.position if hint else near, job)
        if hint is None or (match and any(area.holds(match.position) for area in areas)):
            return match
        if match is None:
            return _centre(pin, code, areas, near)
        km = air_km(match.position, hint.position)
        if match.doubt:
            return Match(hint.position, Fact("pin.postcode_taken", postcode=code, km=km))
        if self.geocoder.knows_every_postcode:
            return match
        return Match(match.position, Fact("pin.outside_postcode", postcode=code, km=km))

    def is_in_postcode(self, pin: Pin) -> bool:
        """Whether both the address and its postcode point to where the pin is."""
        if pin.position is None:
            return False
        areas = [area for area in _areas(pin, pin.position) if area.localities and area.holds(pin.position)]
        if kind_of(pin.doubt) == "pin.only_postcode":
            return any(_names_locality(pin, area) for area in areas)
        return bool(areas)

    def _ask(self, geocoder: Geocoder, pin: Pin, code: str, near: Position | None, job: Job) -> Match | None:
        source = f"{geocoder.identity} addresses"
        question = repr((pin.address, pin.postcode, near and [round(degrees, 1) for degrees in near]))
        known = self._cache.answers(source, [question]).get(question)
        if known and (match := _cached_match(*known)):
            return match
        postcode = pin.postcode or (code if geocoder.knows_every_postcode else "")
        if match := geocoder.find(pin.address, postcode, near, job):
            fact = (match.doubt.kind, match.doubt.values) if isinstance(match.doubt, Fact) else ()
            self._cache.keep_answers(source, {question: (match.position, str(match.doubt), *fact)})
        return match

    def _likeliest(self, pin: Pin) -> Position | None:
        """Of all that it may mean, the place that is nearest to what the other addresses may mean."""
        others = [places for other in self._pins[:30] if other != pin and (places := _meanings(other))]

        def remoteness(place: Position) -> float:
            return sum(min(REACH_KM, *(air_km(place, each) for each in places)) for places in others) // 50

        return min(_meanings(pin), key=remoteness, default=None)


def _meanings(pin: Pin) -> list[Position]:
    areas = _areas(pin, None)
    named = [town.position for mention in towns.mentioned(pin.address) for town in mention.towns]
    agreed = [place for place in named if any(area.holds(place) for area in areas)]
    return agreed or [*named, *(area.position for area in areas if area.localities)]


def _areas(pin: Pin, near: Position | None) -> list[Area]:
    postcode = postal_areas.postcode_of(pin.address, pin.postcode, pin.country)
    return postal_areas.areas(postcode, near) if postcode else []


def _likeliest_area(pin: Pin, areas: Sequence[Area], near: Position | None) -> Area | None:
    """The one that the address names a place in, or else the nearest."""
    if len(areas) < 2:
        return next(iter(areas), None)
    named = [town.position for mention in towns.mentioned(pin.address) for town in mention.towns]

    def unlikeliness(area: Area) -> tuple[bool, bool, float]:
        is_named = _names_locality(pin, area) or any(map(area.holds, named))
        return not is_named, not area.localities, air_km(area.position, near) if near else 0.0

    return min(areas, key=unlikeliness, default=None)


def _names_locality(pin: Pin, area: Area) -> bool:
    """Whether the address names a place that has this postcode. A street of that name does not count."""
    street, rest = towns.street_and_rest(pin.address)
    return any(key in area.localities for _, key in spelling.runs(rest if any(rest) else [street]))


def _centre(pin: Pin, code: str, areas: Sequence[Area], near: Position | None) -> Match | None:
    mentions = towns.mentioned(pin.address)
    in_reach = (
        mention._replace(towns=close)
        for mention in mentions
        if (close := [town for town in mention.towns if not near or air_km(town.position, near) < REACH_KM])
    )
    named = next(in_reach, None)
    for mention in mentions:
        inside = [
            (air_km(town.position, area.position) / town.population**0.25, town)
            for town in mention.towns
            for area in areas
            if air_km(town.position, area.position) <= _allowed_km(town, area)
        ]
        if inside and (mention is mentions[0] or _may_lie_in(min(inside)[1], named)):
            return _at_centre(min(inside)[1])
    area = _likeliest_area(pin, areas, near)
    if area and near and not pin.country and air_km(area.position, near) > REACH_KM:
        area = area if _names_locality(pin, area) else None
    if area is None:
        return _among_namesakes(named.towns, near) if named else None
    named = named or _large_town_afar(mentions, area)
    if named and named.is_plain:
        km, town = min((air_km(town.position, area.position), town) for town in named.towns)
        if _names_locality(pin, area):
            # The list bears the town out, and the map knows better where it lies.
            largest = named.towns[0]
            if largest.population >= towns.LARGE and air_km(largest.position, area.position) <= REGION_KM:
                return _at_centre(largest)
        elif km <= (NEXT_VILLAGE_KM if area.is_sure else REGION_KM):
            return _at_centre(town)
        elif area.is_sure:
            return Match(area.position, Fact("pin.town_elsewhere", town=town.name, postcode=code, km=km))
        else:
            return Match(town.position, Fact("pin.unknown_postcode", town=town.name, postcode=code))
    return Match(
        area.position, Fact("pin.only_postcode" if area.is_sure else "pin.rough_postcode", postcode=code)
    )


def _large_town_afar(mentions: Sequence[Mention], area: Area) -> Mention | None:
    """A large town beyond the depot's reach contradicts a postcode too, if it may be in the same country."""
    for mention in mentions[:1]:
        large = [town for town in mention.towns if town.population >= towns.LARGE]
        if close := [town for town in large if air_km(town.position, area.position) < 2 * REACH_KM]:
            return mention._replace(towns=close)
    return None


def _may_lie_in(place: Town, named: Mention | None) -> bool:
    """A name before the town's is a part of it if it lies near. Otherwise it is a street with no number."""
    if named is None or not named.is_plain:
        return True
    return any(air_km(place.position, town.position) <= REGION_KM for town in named.towns)


def _allowed_km(town: Town, area: Area) -> float:
    """A city is wider than one of its postcodes, and a village may have a namesake in the next district."""
    if town.population < VILLAGE:
        return postal_areas.CROWD_KM
    return area.reach_km + town.population**0.5 / 100


def _among_namesakes(namesakes: Sequence[Town], near: Position | None) -> Match:
    def pull(town: Town) -> float:
        return town.population / (20 + (air_km(town.position, near) if near else 0)) ** 2

    best, *others = sorted(namesakes, key=pull, reverse=True)
    for other in others:
        is_rival = best.population < towns.LARGE or pull(other) > pull(best) / 8
        if is_rival and (km := air_km(best.position, other.position)) > SAME_TOWN_KM:
            return Match(best.position, Fact("pin.namesake", town=best.name, km=km))
    return _at_centre(best)


def _at_centre(town: Town) -> Match:
    return Match(town.position, Fact("pin.only_town", town=town.name))


def _cached_match(
    position: Sequence[float], english: str, kind: str = "", values: Mapping[str, Any] | None = None
) -> Match | None:
    """Returns None if the answer's doubt cannot be worded, so that the address is looked up again."""
    if not english:
        return Match(Position(*position))
    doubt = Fact(kind, **(values or {}))
    return Match(Position(*position), doubt) if kind and fits_its_sentence(doubt) else None
