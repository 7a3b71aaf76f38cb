"""Applies the figures of a price list's titles and footnotes, each as the planner or the mapping says."""

import datetime as dt
from dataclasses import replace
from typing import Any

from dispatch_app.model import Carrier, Surcharge
from dispatch_app.model.rates import ADR, ALWAYS, CASH_ON_DELIVERY, WINDOW
from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.mapping import Doubt, Option
from dispatch_app.workbook.reading import Table
from dispatch_app.workbook.tariffs import notes
from dispatch_app.workbook.tariffs.notes import MEANINGS, NO_EFFECT, Term
from dispatch_app.workbook.values import brief
from dispatch_app.workbook.values.price_basis import Basis

_NOTE = Fact("tariff.footnote")
_ATTRIBUTES = {
    "fuel surcharge": "fuel_percent",
    "toll by weight": "toll_per_kg",
    "cash fee": "cash_on_delivery_fee",
    "minimum charge": "minimum_charge",
}
_LEAST_WEIGHTS = {"m3": "kg_per_m3", "pallets": "kg_per_pallet", "loading metres": "kg_per_loading_metre"}
_SURCHARGES = {
    "share of freight": ("percent", ALWAYS),
    "share of cash": ("percent_of_cash", CASH_ON_DELIVERY),
    "added by weight": ("per_kg", ALWAYS),
    "each consignment": ("amount", ALWAYS),
    "ADR fee": ("amount", ADR),
    "tail lift fee": ("amount", "tail lift"),
    "window fee": ("amount", WINDOW),
}


class Terms:
    """Takes the notes out of a price list's table, and knows what they state."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.basis: Basis | None = None
        self.validity: dict[str, Any] = {}
        self._attributes: dict[str, Any] = {}
        self._surcharges: list[Surcharge] = []
        found = notes.notes_of(table.mapped)
        for note in found:
            if table.rows.pop(note.row, None):
                table.skipped[note.row] = _NOTE
        counted = [note for note in found if table.skipped.get(note.row, _NOTE) == _NOTE]
        telling = {term.row for term in notes.terms_of(counted) if self._take(term) != NO_EFFECT}
        for note in (note for note in counted if note.row in table.skipped and note.row not in telling):
            table.remark(Fact("tariff.note", note=brief(note.text)), note.row)

    def applied(self, carrier: Carrier) -> Carrier:
        return with_surcharges(replace(carrier, **self._attributes), *self._surcharges)

    def _take(self, term: Term) -> str | None:
        """Applies a figure, and returns its meaning. That is None while it is a question."""
        table, is_read = self._table, term.figure is not None or term.kind == notes.BASIS
        cause = Fact("doubt.term" if is_read else "doubt.unread_term", figure=term.typed, note=term.clause)
        answers = (*(MEANINGS[term.kind] if is_read else ()), NO_EFFECT)
        meaning: str | None = table.decide(term.topic, cause, answers, [term.row], lasting=True)
        if meaning is not None and meaning != NO_EFFECT:
            self._apply(term, meaning)
        return meaning

    def _apply(self, term: Term, meaning: str) -> None:
        table = self._table
        table.remark(
            Fact("tariff.term", figure=term.typed, meaning=Fact(f"answer.{meaning.replace(' ', '_')}")),
            term.row,
        )
        if isinstance(term.figure, dt.date):
            self.validity[meaning.replace(" ", "_")] = term.figure
        elif term.figure is None:
            self.basis = term.basis
        elif term.kind == notes.LEAST_WEIGHT and term.basis:
            self._attributes[_LEAST_WEIGHTS[term.basis.unit]] = term.figure
        elif meaning in _ATTRIBUTES:
            self._attributes[_ATTRIBUTES[meaning]] = self._amount(term, term.figure)
        else:
            attribute, when = _SURCHARGES[meaning]
            stated: dict[str, Any] = {attribute: self._amount(term, term.figure)}
            self._surcharges.append(Surcharge(name=term.words, when=when, **stated))

    def _amount(self, term: Term, figure: float) -> float:
        table = self._table
        if term.kind != notes.PERCENT and table.exchange:
            code = term.currency or table.usual_currency
            figure = table.exchange.converted(figure, code, table.mapped, term.row, 1)
        return round(figure / term.basis.per, 9) if term.basis else figure


def with_surcharges(carrier: Carrier, *new: Surcharge) -> Carrier:
    """Returns the carrier with these surcharges, each in place of any that is named and due alike."""

    def key(each: Surcharge) -> tuple[str, ...]:
        return each.name.casefold(), each.when.casefold(), each.service.casefold()

    replaced = set(map(key, new))
    return replace(carrier, surcharges=(*(e for e in carrier.surcharges if key(e) not in replaced), *new))


def as_percent(figure: float, table: Table, row: int, column: int) -> float:
    """Returns a surcharge in percent. It asks about one below 1, since 0.12 may stand for 12%."""
    if not 0 < figure < 1 or "%" in shown(table.rows.get(row, {}).get(column)):
        return figure
    either = {"share": round(100 * figure, 9), "percent": figure}
    offered = tuple(
        Option(answer, Fact("answer.fuel", percent=percent)) for answer, percent in either.items()
    )
    is_fuel = table.fields[column].name == "Fuel %"
    topic = "fuel below 1" if is_fuel else f"{table.mapped.label(column)} below 1"
    doubt = Doubt(sheet=table.sheet.name, topic=topic, options=offered, lasting=True)
    cause = Fact("doubt.small_percent", header=table.mapped.label(column), figure=figure)
    return either.get(table.findings.decide(doubt, cause, table.mapped, [row], column), figure)
