"""The surcharges that a price list states in words, below its prices."""

import re

from dispatch_app.wording import Fact
from dispatch_app.wording.folding import folded
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.reading import Table
from dispatch_app.workbook.values import brief, units

_FIGURE = r"(\d{1,3}(?:[.,]\d{1,2})?)"
_FUEL = re.compile(rf"(?:fuel|paliv|diesel|treibstoff)[^\d%]{{0,24}}{_FIGURE} ?%")
_TOLL = re.compile(rf"(?:toll|myt|maut)\D{{0,16}}{_FIGURE} ?([^\s\d/]{{0,3}}) ?(?:/|per|za|pro|je) ?kg")
_INCLUDED = re.compile(r"\b(?:incl|inkl|vcetne|vc\.|zahrn|obsahuj|enthalt)")
_FEWEST_WORDS = 3


def take(table: Table) -> dict[str, float]:
    """Takes the footnotes out of the table, and returns what they state by the fields of Carriers."""
    found: dict[str, float] = {}
    for row, cells in reversed(list(table.rows.items())):
        column, note = next(iter(cells.items()))
        if len(cells) > 1 or len(shown(note).split()) < _FEWEST_WORDS:
            break
        clauses = (
            part for part in re.split(r"[;\n]|[.,] ", folded(shown(note))) if not _INCLUDED.search(part)
        )
        stated = {}
        for clause in clauses:
            if fuel := _FUEL.search(clause):
                stated["Fuel %"] = float(fuel[1].replace(",", "."))
            if (toll := _TOLL.search(clause)) and table.exchange:
                amount, code = float(toll[1].replace(",", ".")), units.called(toll[2], "money")
                stated["Toll per kg"] = table.exchange.converted(amount, code, table.mapped, row, column)
        del table.rows[row]
        if not stated:
            table.skipped[row] = Fact("tariff.footnote")
        terms = tuple(Fact("tariff.term", name=name, figure=figure) for name, figure in stated.items())
        table.remark(
            Fact("tariff.terms_taken" if terms else "tariff.note", note=brief(note), terms=terms), row
        )
        found |= stated
    return found
