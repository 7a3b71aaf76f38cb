"""The further columns of a published tariff that change its prices: services, origins and surcharges."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from dispatch_app.model import Carrier
from dispatch_app.wording import Fact
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import BY_HEADER, CARRIERS, PRICE, Field
from dispatch_app.workbook.mapping import Doubt, Option
from dispatch_app.workbook.reading import Table
from dispatch_app.workbook.tariffs.layout import Role, TariffLayout, header_of, is_origin, kg_priced, noun_of
from dispatch_app.workbook.values import BadValue, names, units

# How the words of a header begin.
_SERVICE = "service|method|product|produkt|mode$|speed|sluzb|zpusob|.*art$|dienst"
_CURRENCY = "currency|mena$|wahrung"
_LEAST = "min$|minim|mindest"
_FUEL = "fuel|fsc$|paliv|diesel|treibstoff"
_SURCHARGE = f"{_FUEL}|surcharge|toll|handling|addi?t?i?onal|extra|priplat|myt|.*zuschlag|maut"
_UNSAID = ("", "*", "-")


def other_columns(table: Table) -> list[int]:
    """Returns the filled columns of a price list whose headers say what they hold."""
    filled = {column for cells in table.rows.values() for column in cells}
    return [
        n for n, column in sorted(table.mapped.columns.items()) if column.field == BY_HEADER and n in filled
    ]


def as_percent(figure: float, table: Table, row: int, column: int) -> float:
    """Returns a fuel surcharge in percent. It asks about one below 1, since 0.12 may stand for 12%."""
    if not 0 < figure < 1 or "%" in shown(table.rows.get(row, {}).get(column)):
        return figure
    either = {"share": round(100 * figure, 9), "percent": figure}
    offered = tuple(
        Option(answer, Fact("answer.fuel", percent=percent)) for answer, percent in either.items()
    )
    doubt = Doubt(sheet=table.sheet.name, topic="fuel below 1", options=offered, lasting=True)
    decided = table.findings.decide(doubt, Fact("doubt.small_fuel", fuel=figure), table.mapped, [row], column)
    return either.get(decided, figure)


class Terms:
    """Finds those columns by their headers, and applies them."""

    def __init__(self, table: Table, layout: TariffLayout) -> None:
        self._table, self._layout, self._headers = table, layout, header_of(table.mapped).texts
        taken = {*layout.roles.values(), *layout.weights}
        # In our own layout every further column is a zone, whatever its name.
        is_published = Role.PRICE in layout.roles or bool(layout.weights)
        others = [c for c in other_columns(table) if c not in taken and is_published]
        self._titles = {column: self._headers.get(column, "") for column in others}
        self._price = self._headers.get(layout.roles.get(Role.PRICE, 0), "")
        self._words = [c for c in others if not any(values.is_number(r.get(c)) for r in table.rows.values())]
        self._figures = [column for column in others if column not in self._words]
        self.service = next(iter(self._called(_SERVICE, self._words)), None)
        self._basis = next((c for c in self._words if any(map(kg_priced, self._texts(c, table.rows)))), None)
        self._unit = next(
            (c for c in other_columns(table) if c not in taken and self._is_weight_unit(c)), None
        )
        self._least = next((c for c in self._called(_LEAST, self._figures) if self._is_money(c)), None)
        self._fuel = next((c for c in self._called(_FUEL, self._figures) if self._is_percent(c)), None)
        self._addend = next((column for column in self._figures if self._is_addend(column)), None)
        self._surcharges = [c for c in self._called(_SURCHARGE, self._figures) if c not in self.used]

    @property
    def used(self) -> set[int]:
        return {c for c in (self._basis, self._unit, self._least, self._fuel, self._addend) if c}

    def is_for_one_firm(self) -> bool:
        """Refuses a list that holds the prices of several depots, or in several currencies."""
        origins = [column for column, title in self._titles.items() if is_origin(title)]
        for column in (*origins, *self._called(_CURRENCY, self._words)):
            if len(found := self._texts(column, self._table.rows)) > 1:
                self._refuse(Fact("tariff.several", title=self._titles[column], values=found), column)
                return False
        named = (self._texts(column, self._table.rows) for column in self._called(_CURRENCY, self._words))
        self._table.usual_currency = next((units.currency(found[0]) for found in named if found), "")
        return True

    def kg_factor(self, row: int) -> float | None:
        """Of the unit that a column of its own gives this row's band."""
        return units.factor(shown(self._table.rows[row].get(self._unit or 0)), "kg")

    def kg_priced(self, rows: Sequence[int]) -> float | None:
        """For how many kg these rows' prices are; None for whole consignments."""
        bases = {kg_priced(shown(self._table.rows[row].get(self._basis or 0))) for row in rows}
        if self._basis and len(bases) > 1:
            self._refuse(Fact("tariff.mixed_prices", title=self._titles[self._basis]), self._basis)
        return kg_priced(self._price) or next(iter(bases), None)

    def charged(self, carrier: Carrier, rows: Sequence[int]) -> Carrier:
        """With the surcharges that all of its rows agree on. Any other would leave its prices too low."""
        lacking = [column for column in self._surcharges if any(self._amounts(column, rows, PRICE))]
        if self._least:
            least = self._amounts(self._least, rows, PRICE)
            carrier = replace(carrier, minimum_charge=_agreed(least, carrier.minimum_charge))
            lacking += [self._least] * (len(least) > 1)
        if self._fuel:
            fuel = self._amounts(self._fuel, rows, CARRIERS["Fuel %"])
            fuel = {as_percent(figure, self._table, rows[0], self._fuel) for figure in fuel}
            carrier = replace(carrier, fuel_percent=_agreed(fuel, carrier.fuel_percent))
            lacking += [self._fuel] * (len(fuel) > 1)
        if lacking:
            titles = tuple(self._titles[column] for column in lacking)
            cause = Fact("doubt.surcharges", carrier=carrier.name, titles=titles)
            self._table.decide("surcharges", cause, ["without them"], lasting=True)
        return self._with_addend(carrier, rows, self._addend) if self._addend else carrier

    def _with_addend(self, carrier: Carrier, rows: Sequence[int], column: int) -> Carrier:
        title, amounts = self._titles[column], self._amounts(column, rows, PRICE)
        if not any(amounts):
            return carrier
        # Beside weight bands, a rate may be for the whole weight or only for the part within the band.
        is_banded = self._layout.weights or Role.KG_FROM in self._layout.roles
        is_banded = is_banded or len({rate.up_to_kg for rate in carrier.rates}) > 1
        if len(amounts) > 1 or is_banded or not (kg := kg_priced(title)):
            self._refuse(Fact("tariff.two_parts", first=self._price, second=title), column)
            return carrier
        self._table.remark(Fact("tariff.as_toll", title=title))
        return replace(carrier, toll_per_kg=round(amounts.pop() / kg, 9))

    def _amounts(self, column: int, rows: Sequence[int], meaning: Field) -> set[float]:
        context, found = self._table.context(column, meaning), set()
        for row in rows:
            if self._table.rows[row].keys() & {self._layout.roles.get(Role.PRICE), *self._layout.weights}:
                with suppress(BadValue):
                    found.add(self._table.value(row, column, meaning, context) or 0.0)
        return found or {0.0}

    def _texts(self, column: int, rows: Iterable[int]) -> tuple[str, ...]:
        texts = (shown(self._table.rows[row].get(column)) for row in rows)
        return tuple(dict.fromkeys(text for text in texts if text not in _UNSAID))

    def _called(self, noun: str, among: Iterable[int]) -> list[int]:
        return [c for c in among if any(re.match(noun, word) for word in names.words(self._titles[c]))]

    def _is_weight_unit(self, column: int) -> bool:
        texts = self._texts(column, self._table.rows)
        is_of_weights = noun_of(self._headers.get(column, "")) is not Role.PRICE
        return is_of_weights and bool(texts) and all(units.factor(text, "kg") for text in texts)

    def _is_money(self, column: int) -> bool:
        title = self._titles[column]
        return (noun_of(title) is Role.PRICE and not kg_priced(title)) or len(names.words(title)) == 1

    def _is_percent(self, column: int) -> bool:
        is_marked = all("%" in text for text in self._texts(column, self._table.rows))
        return is_marked or not {"%", "pct", "percent"}.isdisjoint(names.words(self._titles[column]))

    def _is_addend(self, column: int) -> bool:
        """A price by weight, distance or piece beside the price that is read."""
        title = self._titles[column]
        if not self._price or noun_of(title) is not Role.PRICE:
            return False
        is_rate = bool(kg_priced(title)) or not {"per", "za", "pro", "je"}.isdisjoint(names.words(title))
        return is_rate and not (kg_priced(title) and kg_priced(self._price))

    def _refuse(self, cause: Fact, column: int) -> None:
        table = self._table
        table.findings.refuse(cause, table.sheet, table.mapped.row, column)


def _agreed(amounts: set[float], own: float) -> float:
    """Where the rows differ, the planner's own figure goes first."""
    return own if own and len(amounts) > 1 else min(amounts)
