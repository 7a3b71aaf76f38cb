"""The price cells of a list, each with the band and the zone that stand above it or in its row."""

import math
import re
from collections import ChainMap
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from dispatch_app.model import postcodes
from dispatch_app.wording import Fact
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.fields import (
    AREA_PRICES,
    BAND_PRICES,
    BANDS,
    HEADED_PRICES,
    KM_PRICES,
    PRICE,
    TARIFF,
    ZONE_KM,
    ZONE_PRICES,
    Field,
)
from dispatch_app.workbook.mapping import Doubt, options
from dispatch_app.workbook.reading import Table
from dispatch_app.workbook.tariffs.zones import Areas, is_world, listed, whole_country, zone_key
from dispatch_app.workbook.values import BadValue, bands, countries, names, units
from dispatch_app.workbook.values.bands import Limit, Side

NO_LIMIT = Limit(math.inf)
_PLACES = ("Up to km", "From km", "Postcode prefix", "Postcode key", "Country", "Zone")
_NO_PRICE = "on request, upon request, poa, n/a, x, na dotaz, dohodou, individuálně, auf Anfrage, a. A."
_NO_END = ("*", "∞", "-", "")


class Band(NamedTuple):
    field: str
    """One of BANDS."""
    limit: Limit


class PriceCell(NamedTuple):
    row: int
    column: int
    band: Band
    zone: Limit | str
    amount: float


ANY_LOAD = Band("Up to kg", NO_LIMIT)


def band_above(title: str, context: values.Context) -> Band | None:
    """Returns the band that a header states. A bare figure is a weight."""
    for name in BANDS:
        if limit := limit_above(title, TARIFF[name], context):
            return Band(name, limit)
    return None


def limit_above(title: str, meaning: Field, context: values.Context) -> Limit | None:
    """Returns the limit in a header, which may begin with a word, as `Weight up to 30 kg` does."""
    first, _, rest = title.partition(" ")
    for text in (title, *([rest] if first.strip(":").isalpha() else [])):
        with suppress(BadValue):
            return _limit(text, meaning, context)
    return None


def areas_above(title: str) -> list[str]:
    """Returns the postcodes of a header such as `PLZ 01-09`, or the country that it names."""
    if countries.are_countries([title]):
        return whole_country(title)
    areas = listed(re.sub(r"^[^\W\d]{3,}:? ", "", title))
    return areas if all(map(postcodes.is_area, areas)) else []


class Cells:
    """Reads the price columns of a table, as its mapping names them."""

    def __init__(self, table: Table, zone_names: Iterable[str]) -> None:
        self._table, self._place = table, table.place
        self._titles = {number: forms[-1] for number, forms in table.mapped.spellings.items()}
        exact = {names.id_key(name): name for name in zone_names}
        self._zone_names = {zone_key(name): name for name in exact.values()} | exact
        self._areas = Areas(table)
        self._contexts: dict[int, values.Context] = {}
        self._amounts: dict[tuple[values.Context, str], dict[Cell, float | None]] = {}
        self._region_refused = False
        self.bands = self._bands_above()
        self._zones = self._zones_above()
        if self.bands and self._zones:
            self._refuse(Fact("tariff.bands_and_zones"), table.mapped.row, min(self._zones))
            self._zones = {}
        self.columns = [*self.bands, *self._zones] or self._with("Price") or self._with("Rate")
        marks = {table.context(column, PRICE).decimal_mark for column in self.columns} - {None}
        shared = marks.pop() if len(marks) == 1 else None
        self._readers = {}
        for column in self.columns:
            context = values.Context(decimal_mark=table.context(column, PRICE).decimal_mark or shared)
            known = self._amounts.setdefault((context, table.currency(0.0, column)), {})
            self._readers[column] = context, known

    @property
    def zones_above(self) -> set[str]:
        """The names of the zones that have a column, even if it is empty."""
        return {name for title in self._titles.values() if (name := self._known_zone(title))}

    def of_row(self, row: int, zones: ChainMap[str, str], *, has_band: bool = True) -> Iterator[PriceCell]:
        """Yields the prices of a row, and puts the postcodes that it names before the known `zones`."""
        cells = self._table.rows[row]
        if not (filled := [column for column in self.columns if column in cells]):
            return
        band = self._band(row) if has_band else ANY_LOAD
        place = None if self._zones.keys() >= {*filled} else self._zone(row, zones)
        for column in filled:
            zone = self._zone_above(column, zones) if column in self._zones else place
            amount = self._amount(row, column, cells[column])
            if band and zone and amount is not None:
                yield PriceCell(row, column, self.bands.get(column, band), zone, amount)

    def limit_in(self, row: int, name: str) -> Limit | None:
        """Returns the limit that a row states in this field, if any."""
        column, meaning, table = self._place.get(name, 0), TARIFF[name], self._table
        if shown(cell := table.cell(row, column)) in _NO_END or cell is None:
            return None
        if column not in self._contexts:
            self._contexts[column] = table.context(column, meaning)
        context = self._contexts[column]
        beside = shown(table.cell(row, self._place.get("Weight unit", 0)))
        if meaning.unit == "kg" and (factor := units.factor(beside, "kg")):
            context = replace(context, factor=factor)
        side = bands.side_of(cell) or (Side.FROM if name.startswith("From") else Side.UP_TO)
        return Limit(table.value(row, column, _for(side, meaning), context), side)

    def _with(self, *field_names: str) -> list[int]:
        return [column for column, meaning in self._table.fields.items() if meaning.name in field_names]

    def _known_zone(self, name: str) -> str | None:
        return self._zone_names.get(names.id_key(name)) or self._zone_names.get(zone_key(name))

    def _header_context(self, column: int, among: Iterable[str] = ()) -> values.Context:
        table = self._table
        if isinstance(table.sheet.cell(table.mapped.row, column), float):
            return values.Context(decimal_mark=".")
        mark = table.context(column, PRICE).decimal_mark or values.decimal_mark(among, ZONE_KM)
        return values.Context(decimal_mark=mark)

    def _bands_above(self) -> dict[int, Band]:
        titles = {column: self._titles.get(column, "") for column in self._with(BAND_PRICES)}
        found: dict[int, Band] = {}
        for column, title in titles.items():
            band = band_above(title, self._header_context(column, titles.values()))
            if band and band.field == next(iter(found.values()), band).field:
                found[column] = band
            else:
                self._refuse(Fact("tariff.unknown_band", title=title), self._table.mapped.row, column)
        return found

    def _zones_above(self) -> dict[int, tuple[str | None, Limit | None]]:
        """Returns each column's zone by name, and its km for a carrier that has no zone of that name."""
        table, found, unknown = self._table, {}, []
        for column in self._with(*(name for name in HEADED_PRICES if name != BAND_PRICES)):
            title, meaning, km = self._titles.get(column, ""), table.fields[column].name, None
            name = title if meaning == AREA_PRICES and areas_above(title) else None
            if meaning == KM_PRICES:
                km = limit_above(title, ZONE_KM, self._header_context(column))
            elif meaning == ZONE_PRICES:
                name = self._known_zone(title)
                with suppress(BadValue):
                    km = _limit(title, ZONE_KM, self._header_context(column))
            if name or km:
                found[column] = name, km
            elif any(column in cells for cells in table.rows.values()):
                unknown.append(column)
        self._refuse_unknown(unknown, has_others=bool(found))
        limits = [km.value for _, km in found.values() if km]
        # Some carriers begin with zone 2.
        is_run = len(limits) > 2 and all(b - a == 1 for a, b in pairwise(limits[:3]))
        is_numbered = is_run or 0 < max(limits, default=0) <= len(limits)
        if is_numbered and not any(name for name, _ in found.values()):
            table.decide("numbered zones", Fact("doubt.numbered_zones"), ["zones in km"], lasting=True)
        return found

    def _refuse_unknown(self, columns: list[int], *, has_others: bool) -> None:
        titles = tuple(self._titles.get(column, "") for column in columns)
        causes = [Fact("tariff.unknown_zone", title=t) if t else Fact("tariff.no_zone") for t in titles]
        if len(columns) > 1 and all(titles) and not has_others:
            causes = [Fact("tariff.named_zones", zones=titles)]
        for cause, column in zip(causes, columns, strict=False):
            self._refuse(cause, self._table.mapped.row, column)

    def _zone_above(self, column: int, zones: ChainMap[str, str]) -> Limit | str | None:
        name, km = self._zones[column]
        if name and self._table.fields[column].name == AREA_PRICES:
            self._add_areas(zones, areas_above(name), name, self._table.mapped.row, column)
        return name if name and (not km or name in zones.values()) else km

    def _band(self, row: int) -> Band | None:
        name = next((name for name in BANDS if name in self._place), "Up to kg")
        if self._place.keys().isdisjoint({name, "From kg"}):
            return ANY_LOAD
        limit = self._either_limit(row, name, "From kg" if name == "Up to kg" else name)
        return limit and Band(name, limit)

    def _either_limit(self, row: int, upper: str, lower: str) -> Limit | None:
        try:
            limit = self.limit_in(row, upper) or self.limit_in(row, lower)
        except BadValue:
            return None
        if limit is None:
            self._refuse(Fact("tariff.no_limit", unit=TARIFF[upper].unit), row, self._place.get(upper))
        return limit

    def _zone(self, row: int, zones: ChainMap[str, str]) -> Limit | str | None:
        table, areas = self._table, self._areas.of(row)
        name = shown(table.cell(row, self._place.get("Zone", 0)))
        has_km = bool(self._place.keys() & {"Up to km", "From km"})
        if areas is None:
            return None
        # Such a price would otherwise be taken for that of the whole country.
        region = shown(table.cell(row, self._place.get("Region", 0)))
        if region not in _NO_END and not (has_km or name) and all(area.endswith("-*") for area in areas):
            if not self._region_refused:
                cause = Fact("tariff.by_region", title=self._titles[self._place["Region"]])
                self._refuse(cause, row, self._place["Region"])
            self._region_refused = True
            return None
        if areas:
            name = self._known_zone(name) or name or ", ".join(area.removesuffix("-*") for area in areas)
            self._add_areas(zones, areas, name, row, self._place.get("Postcode prefix"))
            return name
        if known := self._known_zone(name):
            return known
        if has_km:
            return self._either_limit(row, "Up to km", "From km")
        if units.within(re.sub(r"\d", " ", name), "km") and (
            km := limit_above(name, ZONE_KM, values.Context())
        ):
            return km
        places = [self._place[each] for each in _PLACES if each in self._place]
        if places and not any(column in table.rows[row] for column in places):
            self._refuse(Fact("tariff.no_place"), row)
            return None
        return name if name and not is_world(name) else NO_LIMIT

    def _add_areas(
        self, zones: ChainMap[str, str], areas: list[str], name: str, row: int, at: int | None
    ) -> None:
        for area in areas:
            if zones.maps[0].setdefault(area, name) != name:
                self._refuse(Fact("tariff.area_twice", area=area), row, at)

    def _amount(self, row: int, column: int, cell: Cell) -> float | None:
        table, (context, known) = self._table, self._readers[column]
        if cell in known:
            return known[cell]
        if not values.is_number(cell) and names.is_among(shown(cell), _NO_PRICE):
            return None
        try:
            price: float | None = table.value(row, column, PRICE, context)
        except BadValue:
            return None
        if price != 0:
            known[cell] = price
            return price
        doubt = Doubt(
            sheet=table.sheet.name, topic="prices of 0", options=options("no price", "free"), lasting=True
        )
        decided = table.findings.decide(doubt, Fact("doubt.free"), table.mapped, [row], column)
        return None if decided == "no price" else price

    def _refuse(self, cause: Fact, row: int, column: int | None = None) -> None:
        self._table.findings.refuse(cause, self._table.sheet, row, column)


def _for(side: Side, meaning: Field) -> Field:
    return meaning if side is Side.UP_TO else replace(meaning, least=0)


def _limit(cell: Cell, meaning: Field, context: values.Context) -> Limit:
    side = bands.side_of(cell) or Side.UP_TO
    if (value := values.read(cell, _for(side, meaning), context)) is None:
        raise BadValue(Fact("tariff.no_limit", unit=meaning.unit))
    return Limit(value, side)
