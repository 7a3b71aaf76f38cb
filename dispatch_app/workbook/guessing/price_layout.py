"""What each column of a price list holds, by the words of its header.

A price has a weight band and a zone. Either may stand above its column or in its row.
"""

import re
from collections.abc import Collection, Container, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice, pairwise
from typing import NamedTuple

from dispatch_app.workbook import limits, values
from dispatch_app.workbook.cells import Cell, Sheet, shown
from dispatch_app.workbook.mapping import MappedSheet
from dispatch_app.workbook.tariffs.cells import band_above
from dispatch_app.workbook.tariffs.zones import KEY
from dispatch_app.workbook.values import names, price_basis, units


class Role(Enum):
    CARRIER = auto()
    KG = auto()
    KG_FROM = auto()
    PALLETS = auto()
    LOADING_METRES = auto()
    KM = auto()
    KM_FROM = auto()
    POSTCODE = auto()
    POSTCODE_FROM = auto()
    COUNTRY = auto()
    ZONE = auto()
    KEY = auto()
    """Postcodes under any header, perhaps with the carrier and the country: `HAULO-CZ-11`."""
    PRICE = auto()


PLACES = frozenset({Role.KM, Role.KM_FROM, Role.POSTCODE, Role.COUNTRY, Role.ZONE, Role.KEY})
BANDS = frozenset({Role.KG, Role.KG_FROM, Role.PALLETS, Role.LOADING_METRES})
# How the words of a header begin.
_NOUNS = {
    Role.PRICE: "price|rate|cost|charges?$|fees?$|postage|tarif+a?$|cen[ay]|sad?zba|dopravne$|postovne"
    "|.*(preis|kosten)$|fracht$|entgelt|porto$",
    Role.CARRIER: "carrier|courier|dopravc|prepravc|spedit|frachtfuhr",
    Role.POSTCODE: "postcode|postal|pincode|zip|psc|plz|postleit|prefix",
    Role.KG: "weight|wt$|mass$|hmotn|vaha|.*gewicht|kgs?$|lbs?$|grams$|oz$",
    Role.PALLETS: "pall?et+(s|y|en|e)?$|stellplatz",
    Role.LOADING_METRES: "ldm$|lademeter",
    Role.KM: "km$|distanc|miles|vzdi?al|entfern",
    Role.COUNTRY: "countr(y|ies)|zeme$|krajina|(ziel)?land$|lander$",
    Role.ZONE: ".*zone$|zones|zon[ay]$|pasmo",
}
_LETTERED = re.compile("[A-Z]|[IVX]+")
_NO_PRICE = (
    "min",
    "insur",
    "fuel",
    "id",
    "percent",
    "pct",
    "extra",
    "time",
    "additional",
    "handling",
    "toll",
)
_ORIGIN = {"origin", "orig", "source", "warehouse", "sender", "odkud", "sklad", "absender", "abgangsort"}
_REGION = "region|state$|province|dest|city$|town$|area$|kraj$|oblast|mesto$|bundesland|gebiet|ziel"
_PER_OTHER = re.compile(r"(?:\b(?:per|za|pro|je)|/) ?(?:\d+ ?)?(?:km|mi|miles?|hour|h|item|piece|ks|kus)\b")
_LOWER = names.spellings(
    "from, lower, min, start, above, over, od, nad, vice, vyse, von, ab, uber, hoher, mehr"
)
UPPER = {"to", "upper", "max", "end", "not", "do", "bis"}
_LOWER_ROLES = {Role.KG: Role.KG_FROM, Role.KM: Role.KM_FROM, Role.POSTCODE: Role.POSTCODE_FROM}
FIELD_OF = {
    Role.CARRIER: "Carrier",
    Role.KG: "Up to kg",
    Role.KG_FROM: "From kg",
    Role.PALLETS: "Up to pallets",
    Role.LOADING_METRES: "Up to loading metres",
    Role.KM: "Up to km",
    Role.KM_FROM: "From km",
    Role.POSTCODE: "Postcode prefix",
    Role.POSTCODE_FROM: "First postcode",
    Role.COUNTRY: "Country",
    Role.ZONE: "Zone",
    Role.KEY: "Postcode key",
    Role.PRICE: "Price",
}


class Header(NamedTuple):
    """The header of a price list, and what its own titles and the planner say of its columns."""

    kind: str
    row: int
    texts: Mapping[int, str]
    known: Mapping[int, Role]
    fixed: Container[int]
    """The known columns whose roles no header may change."""
    unused: Collection[int]


def header_of(mapped: MappedSheet) -> Header:
    """Returns the header of a sheet. Only the planner's answers are fixed."""
    roles = {name: role for role, name in FIELD_OF.items()}
    fields = {
        number: column.field
        for number, column in mapped.columns.items()
        if number in mapped.answered or mapped.kind == "Zones" or column.field in ("Carrier", "Up to kg")
    }
    known = {number: roles[name] for number, name in fields.items() if name in roles}
    texts = {number: forms[-1] for number, forms in mapped.spellings.items()}
    return Header(mapped.kind, mapped.row, texts, known, mapped.answered, fields.keys() - known.keys())


@dataclass(frozen=True)
class TariffLayout:
    roles: Mapping[Role, int]
    weights: tuple[int, ...] = ()
    """The price columns, where weight bands stand across the top."""
    by_weight: bool = False
    """Whether a column has a price per kg, which needs no bands."""
    region: int | None = None
    """A column that narrows the place down to a state or a town."""

    @property
    def has_places(self) -> bool:
        """Whether each row says where its prices hold."""
        return bool(PLACES & self.roles.keys())

    @property
    def has_bands(self) -> bool:
        return bool(self.weights or self.roles.keys() & BANDS)


def layout_of(sheet: Sheet, header: Header, zones: Container[int] = ()) -> TariffLayout:
    """`zones` are the columns that are headed by the name of a zone, whatever that name suggests."""
    roles = roles_of(header, zones, first_rows_of(sheet, header))
    rest = [c for c in header.texts if c not in (*roles.values(), *header.unused) and c not in zones]
    is_banded = bool(roles.keys() & BANDS)
    weights = () if is_banded else tuple(column for column in rest if _weight_above(header.texts[column]))
    region = next((c for c in rest if is_region(header.texts[c])), None)
    if Role.PRICE not in roles and not weights:
        region = None
    elif region and not PLACES & roles.keys():
        named = {sheet.cell(row, region) for row in islice(sheet.rows, limits.ROWS) if row > header.row}
        roles |= {Role.ZONE: region} if len(named - {None}) > 1 else {}
        region = None
    titles = (header.texts.get(column, "") for column in (*rest, *roles.values()))
    by_weight = any(is_rate(title) for title in titles if role_of(title) is Role.PRICE)
    if is_banded or (by_weight and not weights):
        return TariffLayout(roles, (), by_weight, region)
    side = min(first_rows_of(sheet, header)[0], default=0) if first_rows_of(sheet, header) else 0
    keys = [KEY.fullmatch(shown(cells.get(side))) for cells in first_rows_of(sheet, header)]
    if side not in (*weights, *roles.values(), *header.unused) and keys and all(keys):
        has_countries = all(key and re.match(r"[A-Z]{2}[-_ ]", key["area"]) for key in keys)
        if not PLACES & roles.keys() or (has_countries and Role.POSTCODE not in roles):
            roles = {role: c for role, c in roles.items() if role is not Role.ZONE} | {Role.KEY: side}
    return TariffLayout(
        roles, weights if PLACES & roles.keys() or Role.CARRIER in roles else (), False, region
    )


def without_noun(title: str) -> str:
    """`Zone 1` gives `1`, and `Gewicht bis 30 kg` gives `bis 30 kg`."""
    first, _, rest = title.partition(" ")
    return rest if rest and noun_of(first) and not any(map(str.isdigit, first)) else title


def noun_of(title: str) -> Role | None:
    """What the first word that we know speaks of; a price wherever it stands."""
    found = [role for word in names.words(title) for role, noun in _NOUNS.items() if re.match(noun, word)]
    if _is_bare_rate(title):
        return Role.PRICE
    if found[-2:] == [Role.PRICE, Role.ZONE] and not _has_figure(title):
        return Role.ZONE
    return Role.PRICE if Role.PRICE in found else next(iter(found), None)


def is_rate(title: str) -> bool:
    """Returns whether words such as `per 100 kg` or `per pallet` make a price a rate."""
    basis = price_basis.within(title)
    return bool(basis and basis.is_rate)


def is_zone_name(title: str) -> bool:
    """`50`, `US 3`, `Zone B`, or a bare `B` or `IV`."""
    return _has_figure(title) or noun_of(title) is Role.ZONE or bool(_LETTERED.fullmatch(title))


def is_origin(title: str) -> bool:
    words = names.words(title)
    is_from = "from" in words and (noun_of(title) in (Role.COUNTRY, Role.ZONE) or "city" in words)
    return is_from or not _ORIGIN.isdisjoint(words)


def _is_bare_rate(title: str) -> bool:
    """`per_kg` or `€/100 kg`, but not `Weight / kg`."""
    rest = names.words(price_basis.without(title)) if is_rate(title) else None
    return rest is not None and all(units.factor(word, "money") for word in rest)


def is_region(title: str) -> bool:
    return not is_origin(title) and any(re.match(_REGION, word) for word in names.words(title))


def roles_of(header: Header, zones: Container[int], body: list[dict[int, Cell]]) -> dict[Role, int]:
    free = {c: title for c, title in header.texts.items() if c not in header.unused and c not in zones}
    guessed = {column: role for column, title in free.items() if (role := role_of(title))}
    zoned = [free[column] for column, role in guessed.items() if role is Role.ZONE]
    if len(zoned) > 1 or any(_LETTERED.fullmatch(without_noun(title)) for title in zoned):
        # `Zone A` and `Zone B` head prices.
        guessed = {column: role for column, role in guessed.items() if role is not Role.ZONE}
    # Of several prices, a whole one goes before a rate, and figures before the name of a tariff.
    prices = [column for column, role in guessed.items() if role is Role.PRICE]
    for column in sorted(prices, key=lambda c: (not are_prices((c,), body), is_rate(free[c])))[1:]:
        del guessed[column]
    found = {c: role for c, role in header.known.items() if not _has_figure(free.get(c, ""))}
    fixed = {c: role for c, role in header.known.items() if c in header.fixed}
    # What a bare `From` and `To` measure is said by the column before them, or else they are weights.
    for first, last in pairwise(free):
        if is_bare(free[last], UPPER) and (first in guessed or is_bare(free[first], _LOWER)):
            upper = {lower: role for role, lower in _LOWER_ROLES.items()}
            usual = Role.POSTCODE_FROM if header.kind == "Zones" else Role.KG_FROM
            if (lower := guessed.get(first, usual)) in upper:
                guessed |= {first: lower, last: upper[lower]}
    roles: dict[Role, int] = {}
    for column, role in sorted((found | guessed | fixed).items(), key=lambda pair: pair[0] not in fixed):
        roles.setdefault(role, column)
    return roles


def role_of(title: str) -> Role | None:
    role, words = noun_of(title), set(names.words(title))
    if role in PLACES and is_origin(title):
        return None
    if role is Role.PRICE:
        is_other = any(word.startswith(_NO_PRICE) for word in words) or _PER_OTHER.search(
            price_basis.spaced(title)
        )
        return None if is_other or (_has_figure(title) and not is_rate(title)) else role
    if _has_figure(title) and not (role is Role.POSTCODE and "_" in title):
        return None
    if role is Role.KG and words & {"type", "unit", "volumetric", "divisor"}:
        return None
    return _LOWER_ROLES[role] if role in _LOWER_ROLES and words & _LOWER and not words & UPPER else role


def _has_figure(title: str) -> bool:
    return any(map(str.isdigit, title))


def is_bare(title: str, among: Container[str]) -> bool:
    return names.bare(title) in among


def _weight_above(title: str) -> bool:
    is_load = noun_of(title) in (None, Role.PRICE, *BANDS) and not is_rate(title)
    return is_load and bool(band_above(without_noun(title), values.Context(decimal_mark=".")))


def first_rows_of(sheet: Sheet, header: Header) -> list[dict[int, Cell]]:
    rows = (sheet.row(row) for row in sheet.rows if row > header.row and sheet.width(row) > 1)
    return list(islice(rows, 10))


def are_prices(columns: tuple[int, ...], body: list[dict[int, Cell]]) -> bool:
    cells = [cells[column] for cells in body for column in columns if column in cells]
    return sum(map(values.is_number, cells)) > len(cells) / 2
