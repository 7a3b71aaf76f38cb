"""The titles and footnotes of a price list, and the figures in them. A mapping says what each figure is."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

from dispatch_app.workbook import values
from dispatch_app.workbook.cells import Cell, Formatted, shown
from dispatch_app.workbook.fields import BANDS, HEADED_PRICES
from dispatch_app.workbook.mapping import MappedSheet
from dispatch_app.workbook.values import BadValue, bands, dates, names, numbers, price_basis, units
from dispatch_app.workbook.values.price_basis import Basis

NO_EFFECT = "no effect"
PERCENT, MONEY, RATE, DATE, LEAST_WEIGHT, BASIS = "percent", "money", "rate", "date", "least weight", "basis"
MEANINGS = {
    PERCENT: ("fuel surcharge", "share of freight", "share of cash"),
    MONEY: ("each consignment", "cash fee", "ADR fee", "tail lift fee", "window fee", "minimum charge"),
    RATE: ("toll by weight", "added by weight"),
    DATE: ("valid from", "valid until"),
    LEAST_WEIGHT: ("least weight",),
    BASIS: ("price basis",),
}
"""What each kind of figure may be, besides having no effect."""
ROW_MEANINGS = ("minimum charge", "each further unit")
"""What a row of prices may be that has words in place of a band."""
_FEWEST_WORDS, _MOST_CELLS, _LONGEST = 3, 4, 1000
_NUMBER = r"(?<![\d.,])\d{1,3}(?:[ .,]\d{3})*(?:[.,]\d+)?(?!\d)|(?<![\d.,])\d+(?:[.,]\d+)?"
_SIGN = r"[€$£]|[^\W\d]{2,5}\b"
_SPACE = r"m3|m³|cbm|ldm|lademeter|loading[ ]met\w+|\w*pall?et\w*"
_FIGURES = re.compile(
    rf"""(?P<date>\b\d{{4}}-\d\d-\d\d|\b\d{{1,2}}[./]\ ?\d{{1,2}}[./]\ ?\d{{4}})
      | (?:\b1\ ?)?(?P<space>{_SPACE})\ ?[=:]\ ?(?P<equals>{_NUMBER})\ ?kg\b
      | (?P<weighs>{_NUMBER})\ ?kg\ ?(?:/|per|za|pro|je|na)\ ?(?:1\ ?)?(?P<each>{_SPACE})
      | (?P<percent>{_NUMBER})\ ?%
      | (?P<before>[€$£]\ ?|\b(?-i:[A-Z]{{3}})\ )?(?P<amount>{_NUMBER})(?:,-)?
        (?:\ ?(?!(?:per|za|pro|je)\b)(?P<after>{_SIGN}))?
        (?P<per>\ ?(?:/|(?:per|za|pro|je)\b)\ ?(?:\d+\ ?)?[^\W\d]+3?)?""",
    re.VERBOSE | re.IGNORECASE,
)
_CLAUSE_END = re.compile(
    r"[;\n]|(?<![\d])(?<!min)(?<!incl)(?<!inkl)(?<!vč)(?<!zzgl)(?<!excl)\. |, |(?<=\d{4})\. "
)


class Note(NamedTuple):
    row: int
    text: str
    ends_in_figure: bool = False
    """Whether its last cell is a bare figure, as in a small table of fees."""


class Term(NamedTuple):
    """One figure of a note."""

    row: int
    topic: str
    """Its wording without its figures, so that next year's figure has the same meaning."""
    kind: str
    clause: str
    words: str
    """The part of the clause that leads up to it, or else the part that follows it."""
    typed: str
    figure: float | dt.date | None = None
    currency: str = ""
    basis: Basis | None = None


def notes_of(mapped: MappedSheet) -> list[Note]:
    """Returns the rows above the header, and those below the last prices that are words."""
    sheet = mapped.sheet
    has_two_rows = any(len(forms) > 1 for forms in mapped.spellings.values())
    titles = takewhile(lambda row: row < mapped.row - has_two_rows, sheet.rows)
    return [_note(mapped, row) for row in (*titles, *_footnotes(mapped))]


def worded_rows(mapped: MappedSheet) -> dict[int, str]:
    """Returns the rows of prices that have words in place of a band, such as `Minimum`, with those words."""
    column = _band_column(mapped) if mapped.row else 0
    cells = (
        (row, mapped.sheet.cell(row, column)) for row in mapped.sheet.rows if column and row > mapped.row
    )
    header, footnotes = mapped.sheet.cell(mapped.row, column), {*_footnotes(mapped)}
    return {
        row: shown(cell) for row, cell in cells if _is_words(cell) and cell != header and row not in footnotes
    }


def row_topic(words: str) -> str:
    return f"row {words}"


def terms_of(notes: list[Note]) -> Iterator[Term]:
    seen: Counter[str] = Counter()
    for note in notes:
        for clause in filter(None, (part.strip(" .") for part in _CLAUSE_END.split(note.text[:_LONGEST]))):
            for term in _terms(note, clause):
                seen[topic := f"{term.kind} {wording_of(clause)}".strip()] += 1
                yield term._replace(topic=topic if seen[topic] == 1 else f"{topic} {seen[topic]}")


def wording_of(text: str) -> str:
    """Returns the words of a text without its figures."""
    return " ".join(word for word in names.words(text) if word.isalpha())


def _terms(note: Note, clause: str) -> Iterator[Term]:
    start, rest = 0, clause
    for match in _FIGURES.finditer(clause):
        words = clause[start : match.start()].strip(" :=-–+(") or clause[match.end() :].strip(" :=-–)")
        is_fee = note.ends_in_figure and note.text.endswith(match[0]) and match.end() == len(clause)
        if term := _term(Term(note.row, "", "", clause, words, match[0].strip()), match, is_fee):
            start, rest = match.end(), rest.replace(match[0], " ")
            yield term
    if (basis := price_basis.within(rest)) and basis != price_basis.WHOLE:
        yield Term(note.row, "", BASIS, clause, rest, clause, basis=basis)


def _term(term: Term, match: re.Match[str], is_fee: bool) -> Term | None:
    if match["date"]:
        with suppress(BadValue):
            term = term._replace(figure=dates.date(match["date"]))
        return term._replace(kind=DATE)
    if match["percent"]:
        return term._replace(kind=PERCENT, figure=_figure(match["percent"]))
    if space := match["space"] or match["each"]:
        found = numbers.readings(match["equals"] or match["weighs"])[0].values()
        basis = price_basis.within(f"per {space.lower().removeprefix('euro')}")
        return term._replace(kind=LEAST_WEIGHT, figure=max(found) if basis and found else None, basis=basis)
    signs = (units.called(match[side] or "", "money") for side in ("before", "after"))
    currency, basis = next(filter(None, signs), ""), price_basis.within(match["per"] or "")
    if not (currency or is_fee or (basis and not match["after"])):
        return None
    term = term._replace(figure=_figure(match["amount"]), currency=currency, basis=basis)
    if not match["per"] or basis == price_basis.WHOLE:
        return term._replace(kind=MONEY)
    return term._replace(kind=RATE) if basis and basis.unit == "kg" else term._replace(kind=RATE, figure=None)


def _figure(typed: str) -> float | None:
    """Returns nothing for a figure with two readings, such as `1,250`."""
    found = set(numbers.readings(typed)[0].values())
    return found.pop() if len(found) == 1 else None


def _note(mapped: MappedSheet, row: int) -> Note:
    cells = list(mapped.sheet.row(row).values())
    return Note(row, " ".join(map(shown, cells)), len(cells) == 2 and values.is_number(cells[-1]))


def _footnotes(mapped: MappedSheet) -> list[int]:
    """Below the last row of prices, a row is a note if it reads as one, or if an empty row sets it apart."""
    sheet, band = mapped.sheet, _band_column(mapped)
    keys = {n for n, column in mapped.columns.items() if column.field in ("Price", *HEADED_PRICES)}
    keys = {band} if band else keys

    def may_be_note(row: int) -> bool:
        cells = sheet.row(row)
        stated = (cells[n] for n in keys & cells.keys() if not _has_unit_of_term(cells[n]))
        is_short = row > mapped.row and len(cells) <= _MOST_CELLS
        return is_short and _is_words(cells[min(cells)]) and all(map(_is_words, stated))

    footnotes, is_apart = [], False
    for row in reversed([*takewhile(may_be_note, reversed(sheet.rows))]):
        first, *others = (cells := sheet.row(row)).values()
        is_apart |= row - 1 > mapped.row and row - 1 not in sheet.rows
        is_prose = not others and len(shown(first).split()) >= _FEWEST_WORDS
        is_fee = is_apart and len(cells) <= 2 and min(cells) != mapped.column_of("Carrier")
        if is_prose or is_fee or any(map(_has_unit_of_term, others)):
            footnotes.append(row)
    return footnotes


def _band_column(mapped: MappedSheet) -> int:
    return next(filter(None, map(mapped.column_of, (*BANDS, "From kg"))), 0)


def _is_words(cell: Cell | None) -> bool:
    """Returns whether a cell has a word, and is no band such as `over 30 kg`."""
    if not isinstance(cell, str) or not re.search(r"[^\W\d]{3}", cell):
        return False
    return not (bands.side_of(cell) or values.is_number(cell))


def _has_unit_of_term(cell: Cell) -> bool:
    return isinstance(cell, str | Formatted) and bool(re.search(r"\d ?%|\d[^/]{0,6}/ ?\d* ?kg", shown(cell)))
