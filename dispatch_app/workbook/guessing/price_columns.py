"""Suggests the mapping of a price list: the meaning of each column, and what its prices are for."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from dispatch_app.model import Tariff
from dispatch_app.wording import Fact
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import (
    AREA_PRICES,
    BAND_PRICES,
    HEADED_PRICES,
    KM_PRICES,
    ZONE_KM,
    ZONE_PRICES,
)
from dispatch_app.workbook.guessing import price_notes, vocabulary
from dispatch_app.workbook.guessing.price_layout import (
    FIELD_OF,
    Role,
    header_of,
    is_origin,
    is_rate,
    is_zone_name,
    layout_of,
    noun_of,
)
from dispatch_app.workbook.mapping import NOT_USED, ColumnMapping, Doubt, MappedSheet, options, titled
from dispatch_app.workbook.reading import Findings
from dispatch_app.workbook.tariffs.cells import areas_above, limit_above
from dispatch_app.workbook.tariffs.notes import notes_of
from dispatch_app.workbook.tariffs.weight_classes import CLASS
from dispatch_app.workbook.tariffs.zones import zone_key
from dispatch_app.workbook.values import brief, countries, names, price_basis, units

# How the words of a header begin.
_SERVICE = "service|method|product|produkt|mode$|speed|sluzb|zpusob|.*art$|dienst"
_CURRENCY = "currency|mena$|wahrung"
_LEAST = "min$|minim|mindest"
_FUEL = "fuel|fsc$|paliv|diesel|treibstoff"
_TOLL = "toll|myt|maut"
_HANDLING = "handling|manipul|abfertig"
_SURCHARGE = (
    f"{_FUEL}|{_TOLL}|{_HANDLING}|surcharge|addi?t?i?onal|extra|priplat|.*zuschlag|discount|sleva|rabatt"
)
_UNSAID = ("", "*", "-")
_SAMPLED = 200
_LEAST_GRAMS = 50
_ASK = "?"


def suggest(mapped: MappedSheet, others: Sequence[MappedSheet], stored: Tariff, findings: Findings) -> None:
    """Gives a new price list's columns their meanings, and asks about those that may change its prices."""
    zones = [zone for carrier in stored.carriers for zone in carrier.postcode_zones.values()]
    for other in (other for other in others if other.kind == "Zones"):
        zones += map(shown, other.cells(other.column_of("Zone") or 0))
    present = {*mapped.spellings, *mapped.filled}
    fresh = present - (mapped.columns.keys() if mapped.confirmed else mapped.answered)
    guessed = _Columns(mapped, zones).meanings() if fresh else {}
    unused = []
    for number in sorted(fresh):
        name, is_filled = guessed.get(number), number in mapped.filled
        is_new = mapped.confirmed is not None and is_filled and not (mapped.is_ours and name in HEADED_PRICES)
        if name == _ASK or is_new:
            mapped.columns.pop(number, None)
            _ask(mapped, number, name, findings)
        else:
            mapped.columns[number] = ColumnMapping(field=name)
            unused += [number] * (is_filled and not name)
    if unused:
        findings.remark(
            Fact("layout.unused_columns", count=len(unused), columns=mapped.titles(unused)), mapped
        )
    for name in ("Price", "Rate"):
        column = mapped.column_of(name) or 0
        if column in (*fresh, *mapped.answered) and (basis := price_basis.within(mapped.label(column))):
            mapped.constants[f"{name} is for"] = basis.written
    price_notes.suggest(mapped)
    if not mapped.confirmed:
        _ask_about_grams(mapped, findings)


def _ask_about_grams(mapped: MappedSheet, findings: Findings) -> None:
    """Bands with no unit that begin at 50 or more may be a post's grams as well as a haulier's kg."""
    columns = [number for number, column in mapped.columns.items() if column.field in ("Up to kg", "From kg")]
    is_stated = any(mapped.columns[n].unit or units.within(mapped.label(n), "kg") for n in columns)
    if not columns or is_stated or "Weight unit" in mapped.names:
        return
    ends = (values.bands.band_ends(cell)[-1] for number in columns for cell in mapped.cells(number))
    found = [values.numbers.readings(shown(end)) for end in ends]
    figures = [figure for each, _ in found if (figure := max(each.values(), default=0)) > 1]
    if len({*figures}) > 1 and min(figures) >= _LEAST_GRAMS and not any(unit for _, unit in found):
        doubt = Doubt(sheet=mapped.sheet.name, topic="unit of weights", options=options("kg", "g"))
        cause = Fact("doubt.unit", header=mapped.label(columns[-1]), value=shown(min(figures)))
        unit = findings.decide(doubt, cause, mapped, [mapped.row], columns[-1]) or "kg"
        mapped.columns |= {number: replace(mapped.columns[number], unit=unit) for number in columns}


def _ask(mapped: MappedSheet, number: int, guessed: str | None, findings: Findings) -> None:
    title = mapped.label(number)
    offered = (
        ["Surcharge %"] if _is_percent(title) else ["Rate"] if is_rate(title) else ["Fee", "Rate", "Minimum"]
    )
    offered = offered if guessed == _ASK else [*filter(None, [guessed])]
    examples = tuple(dict.fromkeys(map(brief, mapped.cells(number)[:60])))[:3]
    cause = Fact(
        "doubt.new_column" if mapped.confirmed else "doubt.column", header=brief(title), values=examples
    )
    question = mapped.question(number, (*titled(offered), NOT_USED))
    findings.refuse(cause, mapped.sheet, mapped.row or None, number, question)


class _Columns:
    def __init__(self, mapped: MappedSheet, zones: Iterable[str]) -> None:
        self._mapped, self._header = mapped, header_of(mapped)
        exact = set(map(names.id_key, zones))
        self._zones = exact | set(map(zone_key, exact))
        self._titles = dict.fromkeys(mapped.filled, "") | dict(self._header.texts)
        named = {
            n for n, title in self._titles.items() if names.id_key(title) in exact
        } - self._header.known.keys()
        self._layout = layout_of(mapped.sheet, self._header, named)

    def meanings(self) -> dict[int, str]:
        """Returns the field of each column that should have one, or _ASK."""
        layout, mapped = self._layout, self._mapped
        found = {column: FIELD_OF[role] for role, column in layout.roles.items()}
        found |= dict.fromkeys(layout.weights, BAND_PRICES) | (
            {layout.region: "Region"} if layout.region else {}
        )
        found |= {number: CLASS for number, column in mapped.columns.items() if column.field == CLASS}
        found |= {number: mapped.columns[number].field or "" for number in mapped.answered}
        draft = replace(mapped, columns={n: ColumnMapping(field=name or None) for n, name in found.items()})
        notes = {note.row for note in notes_of(draft)}
        rows = [row for row in mapped.sheet.rows if row > mapped.row and row not in notes]
        self._rows = [mapped.sheet.row(row) for row in rows[:: 1 + len(rows) // _SAMPLED]]
        rest = [number for number in self._titles if number not in found]
        is_published = Role.PRICE in layout.roles or bool(layout.weights)
        for number in rest:
            # In our own layout a further column of figures is a zone, whatever its name.
            if (is_published or not self._holds_figures(number)) and (name := self._term(number, found)):
                found[number] = name
        rest = [number for number in rest if number not in found]
        found |= {} if layout.weights else self._zone_columns(rest)
        for number in (number for number in rest if number not in found and self._holds_figures(number)):
            found[number] = self._of_other_figures(number, found)
        zone, price = layout.roles.get(Role.ZONE), layout.roles.get(Role.PRICE)
        if zone and zone not in mapped.answered and Role.COUNTRY not in layout.roles:
            found[zone] = "Country" if self._are_countries(self._texts(zone)) else "Zone"
        if price and price not in mapped.answered and {*found.values()} & {*HEADED_PRICES}:
            found[price] = _ASK
        return {number: name for number, name in found.items() if name}

    def _texts(self, column: int) -> list[str]:
        return [text for cells in self._rows if (text := shown(cells.get(column))) not in _UNSAID]

    def _holds_figures(self, column: int) -> bool:
        return any(values.is_number(cells.get(column)) for cells in self._rows)

    def _is_zone(self, name: str) -> bool:
        return bool({names.id_key(name), zone_key(name)} & self._zones)

    def _are_countries(self, titles: Sequence[str]) -> bool:
        return countries.are_countries(titles) and not any(map(self._is_zone, titles))

    def _term(self, column: int, found: dict[int, str]) -> str | None:
        """Returns the field of a column that says how the prices hold, and is none of them."""
        title, texts = self._titles[column], self._texts(column)
        if not texts or self._is_zone(title):
            return None
        name = names.known_as(title, ("Valid from", "Valid until"), vocabulary.COLUMNS)
        if is_origin(title):
            name = "Origin"
        elif not name:
            name = self._of_figures(title, texts) if self._holds_figures(column) else _of_words(title, texts)
        if not name and not self._layout.has_places and len({*texts}) > 1 and self._are_countries(texts):
            name = "Country"
        return name if name in ("Fee", "Surcharge %") or name not in found.values() else None

    def _of_figures(self, title: str, texts: Sequence[str]) -> str | None:
        is_percent = _is_percent(title) or all("%" in text for text in texts)
        if is_percent:
            return "Fuel %" if _says(title, _FUEL) else "Surcharge %" if _says(title, _TOLL) else None
        if _says(title, _LEAST) and not is_rate(title):
            return "Minimum" if noun_of(title) is Role.PRICE or len(names.words(title)) == 1 else None
        price = self._titles.get(self._layout.roles.get(Role.PRICE, 0), "")
        if noun_of(title) is Role.PRICE and is_rate(title) and not _says(title, _SURCHARGE):
            return "Rate" if price and not is_rate(price) and not self._layout.weights else None
        return "Fee" if _says(title, _HANDLING) and not is_rate(title) else None

    def _zone_columns(self, rest: Sequence[int]) -> dict[int, str]:
        titles = [self._titles[number] for number in rest if self._texts(number)]
        are_countries = Role.PRICE not in self._layout.roles and self._are_countries(titles)
        found = {}
        for number in rest:
            title = self._titles[number]
            is_km = limit_above(title, ZONE_KM, values.Context(decimal_mark="."))
            if self._is_zone(title):
                found[number] = ZONE_PRICES
            elif (are_countries or (noun_of(title) is Role.POSTCODE and " " in title)) and areas_above(title):
                found[number] = AREA_PRICES
            elif (is_km and (noun_of(title) in (Role.KM, Role.PRICE) or values.bands.side_of(title))) or (
                is_km and noun_of(title) is None and not title[0].isalpha()
            ):
                found[number] = KM_PRICES
        return found

    def _of_other_figures(self, column: int, found: dict[int, str]) -> str:
        """A column of prices that went unused would put its customers into the wrong zone."""
        title, layout = self._titles[column], self._layout
        is_all_figures = all(values.is_number(cells[column]) for cells in self._rows if column in cells)
        is_grid = bool({*found.values()} & {*HEADED_PRICES})
        is_list = Role.PRICE in layout.roles and layout.has_places and not is_grid
        is_zone = not title or is_zone_name(title) or (Role.PRICE not in layout.roles and not layout.weights)
        may_cost = _says(title, _SURCHARGE) or noun_of(title) is Role.PRICE or _is_percent(title)
        if is_all_figures and is_zone and not is_list and not may_cost:
            return BAND_PRICES if layout.weights else ZONE_PRICES
        is_charged = any(re.search("[1-9]", text) for text in self._texts(column))
        return _ASK if may_cost and is_charged and not _says(title, "time$|id$|days?$") else ""


def _of_words(title: str, texts: Sequence[str]) -> str | None:
    if _says(title, _CURRENCY):
        return "Currency"
    if any(map(is_rate, texts)) or all(map(price_basis.within, texts)):
        return "Price is for"
    if noun_of(title) is not Role.PRICE and all(units.factor(text, "kg") for text in texts):
        return "Weight unit"
    return "Service" if _says(title, _SERVICE) else None


def _says(title: str, starts: str) -> bool:
    return any(re.match(starts, word) for word in names.words(title))


def _is_percent(title: str) -> bool:
    return not {"%", "pct", "percent"}.isdisjoint(names.words(title))
