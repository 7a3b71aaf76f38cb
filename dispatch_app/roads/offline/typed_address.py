"""An address as somebody typed it: which of its words may be the street, and which the house number."""

import re
from collections.abc import Container, Sequence
from itertools import takewhile
from typing import NamedTuple

from dispatch_app.roads import spelling

_NUMBER_WORDS = {"nr", "no", "c", "p", "cp", "haus", "hausnr"}
_HOUSE = re.compile(r"(\d+)\s*([^\W\d_](?![^\W\d_]))?")


class HouseNumber(NamedTuple):
    """Czech houses have two numbers, as in 610/7, and people give either."""

    parts: tuple[str, ...]
    places: frozenset[int] = frozenset()
    """Of its words in the address."""

    def __str__(self) -> str:
        return "/".join(self.parts)

    @classmethod
    def of(cls, text: str) -> "HouseNumber":
        return cls(tuple(digits.lstrip("0") + letter for digits, letter in _HOUSE.findall(text.casefold())))

    def gap(self, other: "HouseNumber") -> float:
        """0 for the same house, under 1 for another letter, and more for houses farther along."""
        if set(self.parts) == set(other.parts):
            return 0.0
        if set(self.parts) & set(other.parts):
            return 0.1 if self.parts[-1] == other.parts[-1] else 0.2
        mine, theirs = (int(re.sub(r"\D", "", each.parts[-1])[:9] or 0) for each in (self, other))
        # Odd and even numbers face each other.
        return 0.9 if mine == theirs else abs(mine - theirs) + 3 * ((mine - theirs) % 2)


class TypedAddress:
    def __init__(self, address: str, postcode: str, countries: Container[str]) -> None:
        parts = [part for part in spelling.parts_of(address) if "".join(part) not in countries]
        parts += spelling.parts_of(postcode)
        self.words = [word for part in parts for word in part]
        self.runs = list(spelling.runs(parts))
        self._part = [number for number, part in enumerate(parts) for _ in part]
        self._address_words = len(self.words) - len(spelling.words(postcode))

    def house_number(self, street: range, postcode: frozenset[int]) -> HouseNumber | None:
        """It follows the street, or stands in front of it."""
        first = street.stop
        while first < len(self.words) - 1 and self.words[first] in _NUMBER_WORDS:
            first += 1
        opening = self._part.index(self._part[street.start])
        if opening == street.start and opening <= 2:  # As in `20, rue Neuve`.
            opening = 0
        before = self._number([n for n in range(opening, street.start) if n not in postcode])
        following = takewhile(
            lambda n: n not in postcode and self._part[n] == self._part[first],
            range(first, self._address_words),
        )
        after = self._number(list(following))
        # With a number in front, a later or a long one is rather a postcode.
        if not after or (before and (first not in self.same_part(street) or len(self.words[first]) > 3)):
            return before
        return after._replace(places=after.places.union(range(street.stop, first)))

    def same_part(self, street: range) -> set[int]:
        return {n for n, part in enumerate(self._part) if part == self._part[street.start]}

    def _number(self, places: Sequence[int]) -> HouseNumber | None:
        parts: list[str] = []
        used = []
        for place in places:
            word = self.words[place]
            if word.isdecimal() and len(word) <= 4 and len(parts) < 2:
                parts.append(word.lstrip("0"))
            elif parts and len(word) == 1 and parts[-1].isdecimal():
                parts[-1] += word
            else:
                break
            used.append(place)
        return HouseNumber(tuple(parts), frozenset(used)) if parts else None
