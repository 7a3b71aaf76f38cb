"""What a table's columns mean, from the words of their headers and the look of their cells."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.fields import FIELDS, Field, Kind
from dispatch_app.workbook.guessing import evidence, lexicon, phrases, vocabulary
from dispatch_app.workbook.guessing.evidence import ANYTHING, Shape
from dispatch_app.workbook.guessing.lexicon import Word
from dispatch_app.workbook.mapping import meanings
from dispatch_app.workbook.values import names, units

Cells = Callable[[int], Sequence[Cell]]
"""Gives a column's first cells, which are fetched only for a header that may mean something."""
Rivals = dict[str, dict[int, "Reading"]]
_OF_DELIVERY = {"delivery", "destination", "recipient"}
_LOADS = ("Weight kg", "Unit weight kg", "Volume m3", "Pallets")
_ASKED_FREELY = ("Weight kg", "Capacity kg", "Capacity m3", "Capacity pallets")
_NO_LOAD = {
    "other",
    "clerical",
    "cost",
    "money",
    "id",
    "date",
    "time",
    "per",
    "volume",
    "pallets",
    "space",
    "minutes",
}
_ALL_USED = ("Status", "Stop type", "Needs", "Features", "Notes", "In service")
_OTHERS_HAVE_TOO = {"Days": Shape.WORDS, "Status": Shape.WORDS, "Count": Shape.NUMBER}
"""Other programs use these titles of ours for other things, which the cells show."""
_OF_ADDRESS = ("Address", "Street", "House number", "Town", "Postcode")
_LONGEST_PREFIX = 3
_MOST_WORDS = 8
_LONGEST = 200


class Reading(NamedTuple):
    """One thing that a header may mean."""

    name: str
    sure: bool
    holds: Shape = ANYTHING
    rank: int = -1
    """The place of its phrase among its field's. Our own title comes before them all."""


def is_known(header: str, kind: str) -> bool:
    return bool(_titled(header, kind)) or any(reading.sure for reading in _by_words(header, kind))


def readings(header: str, kind: str, cells: Sequence[Cell]) -> list[Reading]:
    """Returns what a column may mean, the best first."""
    by_words = _by_words(header, kind)
    fitting = [reading for reading in by_words if evidence.fits(cells, reading.holds)]
    if not cells:
        fitting = [reading for reading in fitting if reading.name != "Coordinates"]
    titled = None if "#" in header else _titled(header, kind)
    if titled and titled.name == "Warehouse" and len(set(cells)) < 2:
        return []  # One warehouse can only be the depot.
    if titled and evidence.fits(
        cells, Shape.POINT if titled.kind is Kind.POINT else _OTHERS_HAVE_TOO.get(titled.name, ANYTHING)
    ):
        sure = [reading.name for reading in fitting if reading.sure]
        # A column Delivery that holds dates is a delivery date, for all that it has one of our titles.
        if titled.name in sure or not sure or all(r.name != titled.name for r in by_words):
            return [Reading(titled.name, True)]
    # Weights that cannot be read are faults to show, not a column to pass over.
    return fitting or [r for r in by_words if r.sure and r.name in ("Weight kg", "Capacity kg")]


def recognised(kind: str, texts: Mapping[int, str], cells: Cells) -> dict[int, str]:
    """Gives each field to the column that says it best. Columns that say it equally well all get it."""
    rivals: Rivals = defaultdict(dict)
    obscured: Rivals = defaultdict(dict)
    for column, header in texts.items():
        is_hopeful = _titled(header, kind) or _by_words(header, kind)
        possible = readings(header, kind, cells(column)) if is_hopeful else []
        if possible and possible[0].sure:
            rivals[possible[0].name][column] = possible[0]
        elif possible and _is_only_obscured(possible[0], header):
            obscured[possible[0].name][column] = possible[0]
    rivals |= {name: claims for name, claims in obscured.items() if len(claims) == 1 and name not in rivals}
    if kind == "Orders":
        _by_neighbours(rivals, texts, cells)
        _find_billing(rivals, texts)
    found: dict[int, str] = {}
    for name, claims in ((name, claims) for name, claims in rivals.items() if claims):
        filled = {column: len(cells(column)) for column in claims}
        ranks = {c: _rank(claims[c], texts[c], cells(c), max(filled.values())) for c in claims}
        best = min(ranks, key=ranks.__getitem__)
        is_exact = FIELDS[kind][name].kind not in (Kind.TEXT, Kind.ID, Kind.CHOICE)
        is_exact |= claims[best].rank < 0 and FIELDS[kind][name].kind is not Kind.TEXT
        tied = [column for column in claims if is_exact and ranks[column] == ranks[best] and filled[column]]
        found |= dict.fromkeys((best, *tied, *_continuing(FIELDS[kind][name], best, claims, texts)), name)
    return _without_needless(found, texts)


def _is_only_obscured(reading: Reading, header: str) -> bool:
    """Returns whether a header names a part of an address beside a word that means nothing, as `CT_Town`."""
    unknown = [word.text for word in lexicon.words_of(header) if not word.senses]
    return reading.name in _OF_ADDRESS and len(unknown) == 1 and len(unknown[0]) <= _LONGEST_PREFIX


def _titled(header: str, kind: str) -> Field | None:
    return _title_of(header[:_LONGEST], kind)


@lru_cache(maxsize=8192)
def _title_of(header: str, kind: str) -> Field | None:
    """Returns the field that a header names outright, perhaps with a unit or with our own qualifiers."""
    table, aliases = FIELDS[kind], {} if kind in phrases.TABLES else vocabulary.COLUMNS
    own = meanings.parsed(header, kind) if "," in header else None
    if name := (own and own.field) or names.known_as(header, table, aliases):
        return table[name]
    *stem, unit = [word for word in names.words(header) if word not in ("in", "v", "ve", "hh")] or [""]
    for field in table.values() if stem else ():
        is_unit = units.called(unit, "time" if field.kind in (Kind.TIME, Kind.WINDOWS) else field.unit)
        forms = ("".join(stem), "".join(stem) + field.unit)
        if (is_unit or unit == "mm") and any(names.known_as(form, [field.name], aliases) for form in forms):
            return field
    return None


@lru_cache(maxsize=8192)
def _by_words(header: str, kind: str) -> tuple[Reading, ...]:
    if kind not in phrases.TABLES or not any(map(str.isalpha, header)) or len(header) > _LONGEST:
        return ()
    words = lexicon.words_of(header)
    if not any(word.senses for word in words) or min(header.count(" "), len(words)) > _MOST_WORDS:
        return ()
    # Of `Weight kg or pieces`, the first counts.
    words = words[: next((i for i, word in enumerate(words) if i and "or" in word.senses), None)]
    if len(words) == 2 and words[0].senses & {"item", "vehicle"} and "id" in words[1].senses:
        words = (
            words[0],
            words[1]._replace(senses=words[1].senses - {"count"}),
        )  # `Item number` is no count.
    found = [
        reading
        for entry in phrases.TABLES[kind]
        for reading in _matches(words, entry, FIELDS[kind][entry.name])
    ]
    return tuple(sorted(found, key=lambda reading: not reading.sure))


def _matches(words: Sequence[Word], entry: phrases.Phrases, field: Field) -> Iterator[Reading]:
    said = [*filter(None, entry.says.split(", "))]
    senses = {sense for word in words for sense in word.senses}
    for rank, phrase in enumerate([*said, *filter(None, entry.suggests.split(", "))]):
        needed = set(phrase.split())
        if not needed <= senses or len(needed) > len(words):
            continue
        allowed = {"", *needed, *entry.may.split()}
        others = [w for w in words if not w.senses & allowed and not units.called(w.text, field.unit)]
        foreign = {sense for word in others if not word.mistyped for sense in word.senses}
        # A load or a capacity is worth a question whatever else its header says, as in `capacity_units`.
        if (foreign and (field.name not in _ASKED_FREELY or foreign & _NO_LOAD)) or len(others) > 2:
            continue
        is_plain = not others and not any(word.mistyped for word in words)
        if is_plain or rank < len(said) or entry.holds == Shape.NUMBER:
            yield Reading(entry.name, is_plain and rank < len(said), entry.holds, rank)


def _is_of_delivery(header: str) -> bool:
    return bool(lexicon.senses_of(header) & _OF_DELIVERY)


def _rank(reading: Reading, header: str, cells: Sequence[Cell], most_filled: int) -> tuple[int, ...]:
    """The least is the best."""
    name, senses = reading.name, lexicon.senses_of(header)
    is_place = name in ("Latitude", "Longitude", "Phone") or _billed(name) is not None
    return (
        len(cells) < 0.8 * most_filled if name.endswith(("Name", "name")) else not cells,
        name == "Vehicle" and len(set(cells)) < len(cells),
        name == "Address"
        and not senses & {"1", "street"}
        and not any(re.search(r"\d", shown(cell)) for cell in cells),
        not (is_place and _is_of_delivery(header)),
        # A firm's name goes before that of its contact, although `Name` is our own title.
        -2 if "company" in senses else reading.rank,
        not (name in _LOADS and senses & {"gross", "total"}),
        0 if name in _LOADS else len(lexicon.words_of(header)),
    )


def _billed(name: str) -> str | None:
    billed = f"Billing {name.lower()}"
    return billed if billed in FIELDS["Orders"] else None


def _by_neighbours(rivals: Rivals, texts: Mapping[int, str], cells: Cells) -> None:
    """A bare `Name`, `Number`, `Code` or `Unit` takes its meaning from the columns around it."""

    def move(column: int, old: str, new: str) -> None:
        rivals[new][column] = rivals[old].pop(column)._replace(name=new, rank=1)

    def beside(column: int, *fields: str) -> bool:
        return any(abs(column - other) <= 1 for name in fields for other in rivals[name])

    is_weighed_only = rivals["Weight kg"] and not (rivals["Quantity"] or rivals["Weight unit"])
    for column in [*rivals["Unit"]] if is_weighed_only else ():
        if all(units.called(shown(cell), "kg") for cell in cells(column)):
            move(column, "Unit", "Weight unit")
    bare = {
        column for column, header in texts.items() if len(lexicon.words_of(header)) == 1 and cells(column)
    }
    is_numbered = any(lexicon.senses_of(texts[column]) - {"id", "count"} for column in rivals["Order"])
    for column in bare.intersection(rivals["Name"]):
        is_second = sum(len(rivals[name]) for name in ("Name", "Billing name", "Customer")) > 1
        code = r"\S*\d\S*" if is_second else r"#\w*\d\S*"
        if not is_numbered and all(re.fullmatch(code, shown(cell)) for cell in cells(column)):
            move(column, "Name", "Order")  # Web shops call an order's number its name.
        elif is_second and not rivals["Item"] and beside(column, "Item code", "Quantity"):
            move(column, "Name", "Item")
    for column in (
        c for c in sorted(bare.intersection(rivals["Order"])) if "id" in lexicon.senses_of(texts[c])
    ):
        short = [c for c in cells(column) if re.fullmatch(r"\d{1,4} ?(?:[a-zA-Z]|[-/]\w{1,4})?", shown(c))]
        is_after_street = column - 1 in {*rivals["Street"], *rivals["Address"]} and not rivals["House number"]
        if is_after_street and 2 * len(short) >= len(cells(column)):
            move(column, "Order", "House number")
        elif (
            len(rivals["Order"]) > 1 and beside(column, "Item", "Quantity") and column > min(rivals["Order"])
        ):
            move(column, "Order", "Item code")


def _find_billing(rivals: Rivals, texts: Mapping[int, str]) -> None:
    """Beside a delivery address, an address with no qualifier is the customer's seat."""
    parts = [name for name, claims in rivals.items() if claims and _billed(name) and "ame" not in name]
    delivered = {name for name in parts if any(_is_of_delivery(texts[column]) for column in rivals[name])}
    lines = {"Address", "Street"}
    is_doubled = delivered & lines and any(
        not _is_of_delivery(texts[column]) for name in lines.intersection(parts) for column in rivals[name]
    )
    for name in parts if is_doubled else delivered:
        billed = _billed(name) or name
        for column in [column for column in rivals[name] if not _is_of_delivery(texts[column])]:
            rivals[billed][column] = rivals[name].pop(column)._replace(name=billed)


def _continuing(
    field: Field, best: int, claims: Mapping[int, Reading], texts: Mapping[int, str]
) -> list[int]:
    """Returns the columns that add to the best one, as an address's second line or further notes do."""
    if field.name in _ALL_USED:
        return list(claims)
    further = {column: lexicon.senses_of(texts[column]) - lexicon.senses_of(texts[best]) for column in claims}
    lines = ([column for column in claims if line in further[column]][:1] for line in "23")
    return [column for line in lines for column in line] if field.repeatable else []


def _without_needless(found: dict[int, str], texts: Mapping[int, str]) -> dict[int, str]:
    """A firm has no last name, one position is enough, and a length needs the other two."""
    needless = {"Coordinates"} if {"Latitude", "Longitude"} <= {*found.values()} else set()
    for column, name in found.items():
        if name.endswith(("Name", "Billing name")) and lexicon.senses_of(texts[column]) & {"company", "full"}:
            needless.add(name.replace("Name", "Last name").replace("g name", "g last name"))
    sides = {"Length cm", "Width cm", "Height cm"}
    needless |= set() if sides <= {*found.values()} else sides
    return {column: name for column, name in sorted(found.items()) if name not in needless}
