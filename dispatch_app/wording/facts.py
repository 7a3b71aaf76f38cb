"""Facts, and how they and other messages are put into words.

A message is a whole sentence with named places for its values: `{vehicle}`, or `{price:money}` with one
of the FORMS. Values are only ever filled in, so braces in a user's text mean nothing.
"""

import importlib
import string
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

from dispatch_app.wording import text
from dispatch_app.wording.languages import ENGLISH, catalogue, speaking
from dispatch_app.wording.sentences import Sentence

FOUND_IN = "found_in"
"""The value that holds a fact's place in the user's files."""
_STORED_ENGLISH = "store.english"


@dataclass(frozen=True, init=False, repr=False)
class Fact:
    """A violation, a reason or a notice: a kind, such as `rule.over_capacity`, and its values.

    Values are numbers, users' text, dates, other facts, and tuples of these. `say` words a fact in the
    user's language, and `str` in English.
    """

    kind: str
    values: Mapping[str, Any]

    def __init__(self, kind: str, /, **values: Any) -> None:
        object.__setattr__(self, "kind", kind)
        object.__setattr__(self, "values", values)

    def __hash__(self) -> int:
        return hash((self.kind, frozenset(self.values.items())))

    def __str__(self) -> str:
        with speaking(ENGLISH):
            return say(self)

    def __repr__(self) -> str:
        """Shows the sentence too, so that a printed list of facts can be read."""
        return f"<Fact {self.kind}: {self}>"


Text: TypeAlias = str | Fact
"""Either a fact, or words that stay as they are: users' text, or a sentence that is already worded."""


def located(fact: Fact, place: Text) -> Fact:
    """The same fact, led by where it was found: `Orders, row 7: ...`. It keeps its kind."""
    return Fact(fact.kind, **{**fact.values, FOUND_IN: place})


def stored_english(english: str) -> Fact:
    """Stands in for a stored fact of which only the English sentence can still be used."""
    return Fact(_STORED_ENGLISH, english=english)


def kind_of(words: Text) -> str | None:
    """The kind of a fact, or None for plain text and for `stored_english`."""
    return words.kind if isinstance(words, Fact) and words.kind != _STORED_ENGLISH else None


def is_remark(words: Text) -> bool:
    """Whether a notice only informs, and needs nothing of the planner."""
    return isinstance(words, Fact) and sentence_for(words.kind).is_remark


def say(words: Text) -> str:
    """A fact in the present language. Any other text stays as it is."""
    return _worded(words.kind, words.values) if isinstance(words, Fact) else words


def tr(message: str, /, **values: Any) -> str:
    return _filled(catalogue().gettext(message), values)


def trn(one: str, many: str, count: int, /, **values: Any) -> str:
    return _filled(catalogue().ngettext(one, many, count), {"count": count, **values})


def trc(context: str, message: str, /, **values: Any) -> str:
    """For a word that English uses in two senses, such as the noun and the verb `Plan`."""
    return _filled(catalogue().pgettext(context, message), values)


@cache
def sentence_for(kind: str) -> Sentence:
    family, _, name = kind.partition(".")
    return importlib.import_module(f"{__package__}.sentences.{family}").SENTENCES[name]


def fits_its_sentence(fact: Fact) -> bool:
    """Whether this release can word a stored fact: its kind still exists, and its values still suit it."""
    try:
        str(fact)
    except (ImportError, LookupError, TypeError, ValueError, AttributeError, AssertionError):
        return False
    return sentence_needs(fact.kind) <= fact.values.keys()


@cache
def sentence_needs(kind: str) -> frozenset[str]:
    sentence = sentence_for(kind)
    return needs_of(sentence.one, sentence.many)


def needs_of(one: str, many: str | None = None) -> frozenset[str]:
    """The names of the values that a message takes."""
    places = [(name, form) for _, name, form in places_in(one + (many or "")) if name]
    names = {name for name, _ in places} | {"currency" for _, form in places if form == MONEY}
    return frozenset(names if many is None else names | {"count"})


FORMS: Mapping[str, Callable[[Any], str]] = {
    "n": text.number,
    "n0": lambda value: text.number(value, 0),
    "n2": lambda value: text.number(value, 2),
    "n6": lambda value: text.number(value, 6),
    "exact": text.exact,
    "clock": text.clock,
    "duration": text.duration,
    "date": text.date,
    "long_date": text.long_date,
    "weekday": text.weekday,
    "load": text.load,
    "amount": lambda value_and_unit: text.amount(*value_and_unit),
    "windows": text.windows,
    "title": lambda name: say(name) if isinstance(name, Fact) else text.title(name),
    "quoted": lambda words: text.quoted(_plain(words)),
    "and": lambda items: text.listing(map(_plain, items)),
    "or": lambda items: text.listing(map(_plain, items), "or"),
    "quoted_and": lambda items: text.listing(text.quoted(_plain(item)) for item in items),
    "quoted_or": lambda items: text.listing((text.quoted(_plain(item)) for item in items), "or"),
    "some": lambda items: text.some([_plain(item) for item in items]),
    "quoted_some": lambda items: text.some([text.quoted(_plain(item)) for item in items]),
    "commas": lambda items: ", ".join(map(_plain, items)),
    "sentences": lambda items: " ".join(filter(None, map(_plain, items))),
}
MONEY = "money"
"""One more form, which takes its currency from the value named `currency`."""


@cache
def places_in(message: str) -> tuple[tuple[str, str | None, str | None], ...]:
    """Each stretch of words, with the name and the form of the value after it."""
    return tuple((words, name, form) for words, name, form, _ in string.Formatter().parse(message))


def _worded(kind: str, values: Mapping[str, Any]) -> str:
    sentence = sentence_for(kind)
    if sentence.many is None:
        words = _filled(catalogue().gettext(sentence.one), values)
    else:
        words = _filled(catalogue().ngettext(sentence.one, sentence.many, values["count"]), values)
    return f"{say(values[FOUND_IN])}: {words}" if FOUND_IN in values else words


def _filled(message: str, values: Mapping[str, Any]) -> str:
    parts = []
    for words, name, form in places_in(message):
        parts.append(words)
        if name and form == MONEY:
            parts.append(text.money(values[name], values["currency"]))
        elif name:
            parts.append((FORMS[form] if form else _plain)(values[name]))
    return "".join(parts)


def _plain(value: object) -> str:
    if isinstance(value, Fact):
        return say(value)
    return text.number(value, 2) if isinstance(value, float) else str(value)
