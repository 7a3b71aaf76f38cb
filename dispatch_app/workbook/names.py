"""Matches names however they are spelled: headers, sheet names, choices, units and ids."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from dispatch_app.wording import LANGUAGES, Fact, Text, speaking, text
from dispatch_app.wording.folding import folded
from dispatch_app.workbook import vocabulary
from dispatch_app.workbook.columns import Column, Kind

_CAMEL_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_LIKELY_PERCENT = 82
_UNIT_JOINTS = {"in", "v", "ve"}


def words(name: str) -> list[str]:
    """`Hmotnost (kg)` gives `hmotnost` and `kg`."""
    return re.findall(r"[^\W_]+|[%€$£]", folded(_CAMEL_JOINT.sub(" ", name[:200])))


@lru_cache(maxsize=4096)
def bare(name: str) -> str:
    return "".join(words(name))


@cache
def spellings(entries: str) -> frozenset[str]:
    """The bare forms of a line of the vocabulary."""
    return frozenset(filter(None, map(bare, entries.split(","))))


def known_as(name: str, candidates: Iterable[str], aliases: Mapping[str, str]) -> str | None:
    key = bare(name)
    listed = list(candidates)
    ours = (candidate for candidate in listed if key in titles(candidate))
    return next(ours, None) or next((c for c in listed if key in spellings(aliases.get(c, ""))), None)


@lru_cache(maxsize=4096)
def titles(name: str) -> frozenset[str]:
    """The bare forms of one of our names in every language."""
    found = set()
    for code in LANGUAGES:
        with speaking(code):
            found.add(bare(text.title(name)))
    return frozenset(found)


def unit_factor(name: str, unit: str) -> float | None:
    """How many of our `unit` make one of the unit so named; None if it measures something else."""
    key = bare(name)
    return next(
        (factor for factor, names in vocabulary.UNITS.get(unit, {}).items() if key in spellings(names)), None
    )


def conversion(factor: float, unit: str) -> Fact:
    """The notice that values were turned into our unit."""
    theirs = vocabulary.UNITS[unit][factor].split(",")[0]
    return Fact("layout.converted", theirs=theirs, ours=unit)


def is_unit(name: str) -> bool:
    return bool(re.fullmatch(r"°|[(\[].{1,8}[)\]]", name)) or any(
        unit_factor(name, unit) for unit in vocabulary.UNITS
    )


def column_for(
    header: str, columns: Mapping[str, Column], aliases: Mapping[str, str] = vocabulary.COLUMNS
) -> tuple[Column, float] | None:
    """The column that a header names, and the factor that turns its unit into ours."""
    if name := known_as(header, columns, aliases):
        return columns[name], 1.0
    *stem, unit = words(header) or [""]
    if stem and stem[-1] in _UNIT_JOINTS:
        stem.pop()
    if stem[-1:] == ["hh"]:
        stem, unit = stem[:-1], f"hh {unit}"
    for column in columns.values() if stem else ():
        timed = column.kind in (Kind.TIME, Kind.WINDOWS)
        factor = unit_factor(unit, "time" if timed else column.unit)
        in_our_unit = ("".join(stem), "".join(stem) + column.unit)
        if factor and any(known_as(form, [column.name], aliases) for form in in_our_unit):
            return column, factor
    return None


def nearest(name: str, candidates: Iterable[str], aliases: Mapping[str, str] | None = None) -> str:
    """The candidate most like this name; there must be one."""
    forms = {
        form: candidate
        for candidate in candidates
        for form in (bare(candidate), *sorted(spellings((aliases or {}).get(candidate, ""))))
    }
    alike = process.extract(bare(name), list(forms), scorer=fuzz.ratio, limit=1)
    return forms[alike[0][0]]


def likely(name: str, candidates: Iterable[str], aliases: Mapping[str, str]) -> str | None:
    """The candidate that this name is a slip of the pen for, if any."""
    forms = ((c, form) for c in candidates for form in (*titles(c), *spellings(aliases.get(c, ""))))
    return next((c for c, form in forms if fuzz.ratio(bare(name), form) >= _LIKELY_PERCENT), None)


def is_slip(name: str, other: str) -> bool:
    """Whether only accents, punctuation or a letter part them. `DHL` and `DSL` are meant, as is `Post B`."""
    numbered = re.search(r"\d|\b\w$", name)
    one_letter = max(len(bare(name)), len(bare(other))) > 3 and OSA.distance(bare(name), bare(other)) == 1
    return bare(name) == bare(other) or (one_letter and not numbered)


def id_key(label: Text) -> str:
    """What ids share when they differ only by letter case or spacing."""
    return "".join(unicodedata.normalize("NFC", str(label)).casefold().split())


class Spellings:
    """Gives each id one spelling: the first that was met."""

    def __init__(self, labels: Iterable[str] = ()) -> None:
        self._first: dict[str, str] = {}
        for label in labels:
            self.add(label)

    def add(self, label: str) -> str:
        return self._first.setdefault(id_key(label), label)

    def find(self, label: str) -> str | None:
        return self._first.get(id_key(label))
