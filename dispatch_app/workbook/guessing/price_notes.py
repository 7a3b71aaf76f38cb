"""Suggests what a price list's titles and footnotes say: its carrier, its currency and its terms."""

import re
from collections.abc import Iterator

from dispatch_app.wording.folding import folded
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.mapping import MappedSheet
from dispatch_app.workbook.tariffs import naming, notes
from dispatch_app.workbook.tariffs.notes import NO_EFFECT, Note, Term
from dispatch_app.workbook.values import names, units

_INCLUDED = re.compile(r"\b(?:incl|inkl|vcetne|vc\.|zahrn|obsahuj|enthalt)")
_NOT = re.compile(r"\b(?:not|nicht|ohne|bez|neni|nejsou)\b")
_TAX = re.compile(r"\b(?:vat|dph|mwst|ust|gst|tax)\b")
_CONDITION = re.compile(
    r"\b(?:if|when|over|above|each|every|for|pri|nad|pokud|kazd\w+|pro|bei|uber|ab|wenn|jede\w*|fur|zone|zona)\b"
)
_FUEL, _TOLL = r"fuel|paliv|diesel|treibstoff", r"toll|myt|maut"
_CASH = r"cash on delivery|\bcod\b|dobirk|dobierk|nachnahme"
_PLAIN = {
    notes.PERCENT: {"fuel surcharge": _FUEL, "share of freight": _TOLL, "share of cash": _CASH},
    notes.RATE: {"toll by weight": _TOLL},
    notes.MONEY: {
        "cash fee": _CASH,
        "ADR fee": r"\badr\b|gefahrgut|dangerous goods",
        "tail lift fee": r"tail.?lift|hebebuhne|hydraulick\w+ cel",
        "minimum charge": r"minimum (?:charge|price)|minimalni (?:cena|prepravne)|mindest(?:preis|fracht)",
    },
    notes.DATE: {
        "valid from": r"\b(?:from|since|as of|effective|od|ab|vom|von)$",
        "valid until": r"\b(?:until|to|through|expires|do|bis|bis zum)$",
    },
    notes.BASIS: {"price basis": r"price|rate|cen[ay]|sazb|preis"},
    notes.LEAST_WEIGHT: {"least weight": ""},
}
"""By the kind of a figure, the words before it that leave it only one meaning."""
_FURTHER = re.compile(r"further|additional|extra|dalsi|weitere")
_LEAST = re.compile(r"(?:min\.?|minimum|minimal\w*|mindest\w*)(?: (?:charge|price|cena|fracht|preis))?")
_LIST = re.compile(r"price ?list|rate ?card|rates|tarif|cenn?ik|preisliste|prices|ceny|preise")
_FIRM = re.compile(r"\b(?:s\. ?r\. ?o|a\. ?s|gmbh|ag|kg|ltd|inc|llc|plc)\b\.?$")


def suggest(mapped: MappedSheet) -> None:
    """Answers for a new layout whatever its notes leave no doubt about.

    Two carriers may share a layout, so the carrier's name and the currency are taken from every list.
    """
    found = notes.notes_of(mapped)
    titles = [note for note in found if note.row < mapped.row]
    if name := next(filter(None, map(_carrier_in, titles)), None):
        mapped.answers.setdefault(naming.topic_of(mapped), name)
    signs = (word for note in found for word in names.words(note.text) if len(word) != 2 or word == "kc")
    if len(currencies := {units.called(sign, "money") for sign in signs} - {"", "TRY"}) == 1:
        mapped.constants["Currency"] = currencies.pop()
    if not mapped.confirmed:
        mapped.answers = dict(_plain_meanings(mapped, found)) | mapped.answers


def _plain_meanings(mapped: MappedSheet, found: list[Note]) -> Iterator[tuple[str, str]]:
    # A note may concern only one of a list's carriers.
    carriers = {shown(cell) for cell in mapped.cells(mapped.column_of("Carrier") or 0)} - {
        n.text for n in found
    }
    meanings = [(term.topic, _meaning(term)) for term in notes.terms_of(found)] if len(carriers) < 2 else []
    given = [meaning for _, meaning in meanings]
    for topic, meaning in meanings:
        if meaning and (given.count(meaning) == 1 or meaning in (NO_EFFECT, "least weight")):
            yield topic, meaning
    for words in notes.worded_rows(mapped).values():
        if _LEAST.fullmatch(folded(words)) or _FURTHER.search(folded(words)):
            yield notes.row_topic(words), notes.ROW_MEANINGS[bool(_FURTHER.search(folded(words)))]


def _meaning(term: Term) -> str | None:
    clause, words = folded(term.clause), folded(term.words)
    if term.kind in (notes.PERCENT, notes.RATE, notes.MONEY):
        if _INCLUDED.search(clause) and not _NOT.search(clause):
            return NO_EFFECT
        if _CONDITION.search(clause):
            return None
    if term.kind == notes.DATE and not re.search(r"valid|effective|expir|plat[ni]|gultig|gilt", clause):
        return None
    fitting = [meaning for meaning, said in _PLAIN[term.kind].items() if re.search(said, words)]
    if not fitting and term.kind == notes.PERCENT and _TAX.search(clause) and clause.count("%") == 1:
        return None if re.search("surcharge|priplat|zuschlag|discount|sleva|rabatt", clause) else NO_EFFECT
    return fitting[0] if len(fitting) == 1 else None


def _carrier_in(title: Note) -> str | None:
    """Returns the name in a title such as `Haulo - price list 2027`, or one that ends as a firm's does."""
    parts = [part.strip() for part in re.split(r" [-–|] |: ", title.text)]
    others = [part for part in parts if not _LIST.search(folded(part)) and not re.search(r"\d", part)]
    firms = [part for part in others if _FIRM.search(folded(part))]
    is_plain = (
        len(parts) == 2
        and others == parts[:1]
        and len(parts[0].split()) <= 3
        and _LIST.search(folded(parts[1]))
    )
    return firms[0] if firms else others[0] if is_plain else None
