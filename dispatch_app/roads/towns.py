"""The towns that the shipped map names, and which of them an address mentions."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from dispatch_app.folders import RESOURCES
from dispatch_app.model import Position
from dispatch_app.model.earth import KM_PER_DEGREE, air_km
from dispatch_app.model.town_names import own_names
from dispatch_app.roads import spelling

LARGE = 10_000
"""Inhabitants from which a name means that town, and not some street or hamlet that shares it."""
WITH_DISTRICTS = 50_000
"""Inhabitants from which a number after a town's name may be that of a district."""
CITY = 400_000
"""Its districts go by numbers, and what follows those is no other town."""

_POSTCODE = re.compile(r"(?<![\d/])(?:\d{3} \d\d|\d\d-\d{3}|\d{5})(?![\d/])|(?:^|(?<=,)) *\d{4}(?= +\D)")
_EPITHET = re.compile(r" (?:\(|(?:am|an|bei|im|in|nad|ob|pod|pri|u) ).*")


class Town(NamedTuple):
    name: str
    position: Position
    population: int


class Mention(NamedTuple):
    towns: Sequence[Town] = ()
    """All that bear the name."""
    is_plain: bool = False
    """The name stands alone where a town's belongs, unlike `Lhota` in `Horní Lhota` or in `Lhota 19`."""


def named(key: str) -> Sequence[Town]:
    """Largest first."""
    return _world().get(key, ()) if key[2:] else ()


def warm_up() -> None:
    """Reading them takes a moment, which the window should not have to wait for."""
    _world()


def population_at(position: Position, km: float) -> int:
    """Returns the inhabitants of the nearest town, or 0 if none is within these km."""
    north, east, population = _figures()
    degrees = np.hypot(
        north - position.latitude, (east - position.longitude) * np.cos(np.radians(position.latitude))
    )
    nearest = degrees.argmin()
    return int(population[nearest]) if degrees[nearest] * KM_PER_DEGREE <= km else 0


def large_around(position: Position, km: float) -> list[Town]:
    band = (town for town in _large() if abs(town.position.latitude - position.latitude) < km / KM_PER_DEGREE)
    return [town for town in band if air_km(town.position, position) < km]


def mentioned(address: str) -> list[Mention]:
    """The likeliest first. A street is no town: `Berlin Road 5, Leeds` names only Leeds."""
    street, parts = street_and_rest(address)
    found = []
    for words in reversed(parts):
        for run, key in sorted(spelling.runs([words]), key=lambda each: -len(each[0])):
            if towns := named(key):
                found.append(Mention(towns, len(run) == len(words) or towns[0].population >= LARGE))
    # As in `Praha 5`, or in a village that has no street names.
    if (towns := named("".join(street))) and (towns[0].population > CITY or not any(parts)):
        found.insert(0, Mention(towns))
    return found


def street_and_rest(address: str) -> tuple[list[str], list[list[str]]]:
    """The words that the house number belongs to, and the other words between commas, without numbers."""
    parts = spelling.parts_of(_POSTCODE.sub(",", address))
    numbered = [part for part in parts if any(word.isdecimal() for word in part)]
    # In `Pardubice 2, Lipová 3` the first number is that of a district.
    house = next((part for part in numbered if not _is_district(part)), numbered[0] if numbered else [])
    number = next((n for n, word in enumerate(house) if word.isdecimal()), 0)
    is_house_first = not number and len(parts) > 1 and house is parts[0]
    street, after = (house, []) if is_house_first else (house[:number], house[number:])
    rest = [_without_numbers(after if part is house else part) for part in parts]
    return _without_numbers(street), rest


def _is_district(part: Sequence[str]) -> bool:
    towns = named("".join(_without_numbers(part)))
    return bool(towns) and towns[0].population >= WITH_DISTRICTS


def _without_numbers(words: Sequence[str]) -> list[str]:
    """A single letter belongs to a house number, as in `5a`."""
    after_number = (False, *(word.isdecimal() for word in words))
    pairs = zip(words, after_number, strict=False)
    return [word for word, follows in pairs if not word.isdecimal() and not (follows and len(word) == 1)]


@cache
def _figures() -> np.ndarray:
    return np.array([(*town.position, town.population) for towns in _world().values() for town in towns]).T


@cache
def _large() -> list[Town]:
    large = {town for towns in _world().values() for town in towns if town.population >= LARGE}
    return sorted(large, key=lambda town: (-town.population, town))


@cache
def _world() -> dict[str, list[Town]]:
    towns = defaultdict(list)
    with np.load(RESOURCES / "base_map" / "base_map.npz") as data:
        points = (data["town_steps"].T * data["town_scale"]).round(4).tolist()
        names, sizes = data["town_names"].tobytes().decode().split("\n"), data["town_populations"].tolist()
    for name, point, size in zip(names, points, sizes, strict=True):
        own = own_names(name, point[1])
        town = Town(own[0] if own else name, Position(*point), size)
        for key in {"".join(spelling.words(each)) for each in {name, _EPITHET.sub("", name), *own}}:
            towns[key].append(town)
    return towns
