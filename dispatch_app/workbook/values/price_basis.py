"""What a price is for, as price lists word it: `per 100 kg`, `Kč/kg`, `je Palette`, `pro Sendung`."""

import re
from functools import lru_cache
from typing import NamedTuple

from dispatch_app.wording.folding import folded
from dispatch_app.workbook.values import names, units

CONSIGNMENT, PARCEL = "consignment", "parcel"
_HUNDREDWEIGHT = 45.359237
_PER = re.compile(
    r"(?:\b(?:per|za|pro|je|each|every|kazd\w+|jede\w*)\b|/) ?"
    r"(?:(?:further|additional|extra|next|started|dalsi\w*|zapocat\w+|weitere\w*|angefangene\w*) )*"
    r"(\d+(?:[.,]\d+)?)? ?(loading met\w+|[a-z]+3?)\b"
)
_COUNTED = {
    CONSIGNMENT: "consignment|shipment|order|zasilk|zasielk|sendung",
    PARCEL: "parcel|package|balik|paket|colli",
    "pallets": "pall?et|stellplatz",
    "loading metres": "ldm$|lademeter|loading met",
    "m3": "m3$|cbm$",
}
_WHOLE = "flat, fixed, lump sum, pausal, pausalne, pauschal, pauschale"


class Basis(NamedTuple):
    """A price is for `per` of this unit, which is one of a Rate's units, CONSIGNMENT or PARCEL."""

    unit: str
    per: float = 1.0

    @property
    def is_rate(self) -> bool:
        return self.unit not in (CONSIGNMENT, PARCEL)

    @property
    def written(self) -> str:
        """The words that `within` reads back."""
        return f"per {self.per:.12g} {self.unit}" if self.per != 1 else f"per {self.unit}"


WHOLE, PER_100_KG = Basis(CONSIGNMENT), Basis("kg", 100.0)
USUAL = (
    WHOLE,
    Basis("kg"),
    PER_100_KG,
    Basis(PARCEL),
    Basis("pallets"),
    Basis("loading metres"),
    Basis("m3"),
)


@lru_cache(maxsize=4096)
def within(text: str) -> Basis | None:
    """Returns what these words say that a price is for, if they do."""
    for figure, word in _PER.findall(spaced(text)):
        count = float(figure.replace(",", ".") or 1)
        if count and (kg := _HUNDREDWEIGHT if word == "cwt" else units.factor(word, "kg")):
            return Basis("kg", count * kg)
        if count and (unit := next((u for u, said in _COUNTED.items() if re.match(said, word)), None)):
            return Basis(unit, count)
    return WHOLE if names.is_among(text, _WHOLE) else None


def without(text: str) -> str:
    """Returns what remains of a text without its words on what a price is for."""
    return _PER.sub(" ", spaced(text))


def spaced(text: str) -> str:
    """Returns `ratePerKg` and `rate_per_kg` as `rate per kg`."""
    return folded(re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", text[:200]))
