"""Matches names however they are spelled: headers, the names of sheets, choices and ids."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from dispatch_app.wording import LANGUAGES, Text, speaking, text
from dispatch_app.wording.folding import folded

_CAMEL_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_LIKELY_PERCENT = 82


def words(name: str) -> list[str]:
    """Returns the plain words of a name: `Hmotnost (kg)` gives `hmotnost` and `kg`."""
    return re.findall(r"[^\W_]+|[%€$£]", folded(_CAMEL_JOINT.sub(" ", name[:200])))


@lru_cache(maxsize=2**14)
def bare(name: str) -> str:
    """Returns a name without case, accents, spaces and punctuation."""
    return "".join(words(name))


@cache
def spellings(entries: str) -> frozenset[str]:
    """Returns the bare forms of the entries in a line of words."""
    return frozenset(filter(None, map(bare, entries.split(","))))


def is_among(name: str, entries: str) -> bool:
    """Returns whether the name is one of the entries in a line of words."""
    return bare(name) in spellings(entries)


@lru_cache(maxsize=4096)
def mentions(name: str, entries: str) -> bool:
    """Returns whether one of the entries stands in the name as whole words."""
    spaced = f" {' '.join(words(name))} "
    return any(f" {' '.join(words(entry))} " in spaced for entry in entries.split(",") if bare(entry))


def known_as(name: str, candidates: Iterable[str], aliases: Mapping[str, str] | None = None) -> str | None:
    """Returns the one of our names that this is in any language, or else of which it is an alias."""
    key, listed = bare(name), list(candidates)
    ours = (candidate for candidate in listed if key in titles(candidate))
    return next(ours, None) or next((c for c in listed if key in spellings((aliases or {}).get(c, ""))), None)


@lru_cache(maxsize=4096)
def titles(name: str) -> frozenset[str]:
    """Returns the bare forms of one of our names in every language."""
    found = set()
    for code in LANGUAGES:
        with speaking(code):
            found.add(bare(text.title(name)))
    return frozenset(found)


def nearest(name: str, candidates: Iterable[str]) -> str:
    """Returns the candidate that is most like this name. There must be one."""
    forms = {bare(candidate): candidate for candidate in candidates}
    return forms[process.extract(bare(name), list(forms), scorer=fuzz.ratio, limit=1)[0][0]]


def likely(name: str, candidates: Iterable[str], aliases: Mapping[str, str]) -> str | None:
    """Returns the candidate that this name is a slip of the pen for, if any."""
    forms = ((c, form) for c in candidates for form in (*titles(c), *spellings(aliases.get(c, ""))))
    return next((c for c, form in forms if fuzz.ratio(bare(name), form) >= _LIKELY_PERCENT), None)


def is_slip(name: str, other: str) -> bool:
    """Returns whether only accents, punctuation or a letter part two names. `DHL` and `DSL` are meant."""
    numbered = re.search(r"\d|\b\w$", name)
    one_letter = max(len(bare(name)), len(bare(other))) > 3 and OSA.distance(bare(name), bare(other)) == 1
    return bare(name) == bare(other) or (one_letter and not numbered)


def id_key(label: Text) -> str:
    """Returns what ids share when they differ only by letter case or spacing."""
    return "".join(unicodedata.normalize("NFC", str(label)).casefold().split())


@lru_cache(maxsize=2**14)
def label_key(label: str) -> str:
    """Returns what a mapping matches a header or a value by. Punctuation counts, unless a shell eats it."""
    return re.sub(r'[\s"`$\\!]', "", folded(label))


class Spellings:
    """Gives each id one spelling, which is the first that was met."""

    def __init__(self, labels: Iterable[str] = ()) -> None:
        self._first: dict[str, str] = {}
        for label in labels:
            self.add(label)

    def add(self, label: str) -> str:
        return self._first.setdefault(id_key(label), label)

    def find(self, label: str) -> str | None:
        return self._first.get(id_key(label))
