"""The cells of a Tariff table, as each carrier's rates."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, pairwise

from dispatch_app.model import Carrier, Rate, postcodes
from dispatch_app.wording import Fact, Text
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.fields import PRICE, TARIFF, ZONE_KM, Field
from dispatch_app.workbook.mapping import Doubt, options
from dispatch_app.workbook.reading import Table
from dispatch_app.workbook.tariffs.layout import (
    PLACES,
    Role,
    header_of,
    is_zone_name,
    kg_priced,
    layout_of,
    noun_of,
    without_noun,
)
from dispatch_app.workbook.tariffs.terms import Terms, other_columns
from dispatch_app.workbook.tariffs.zones import Areas, is_world, listed, whole_country, zone_key
from dispatch_app.workbook.values import BadValue, bands, countries, names, units
from dispatch_app.workbook.values.bands import Limit, Side

KG = TARIFF["Up to kg"]
EVERYWHERE = ANY_WEIGHT = Limit(math.inf)
_NO_PRICE = "on request, upon request, poa, n/a, x, na dotaz, dohodou, individuálně, auf Anfrage, a. A."
_NO_END = ("*", "∞", "-", "")


@dataclass(frozen=True)
class _Price:
    row: int
    column: int
    band: Limit
    zone: Limit | str
    amount: float


class Prices:
    """Reads the price cells of a table by the bands and zones that stand above or beside them."""

    def __init__(self, table: Table, zone_names: Iterable[str]) -> None:
        self._table, self._titles = table, header_of(table.mapped).texts
        exact = {names.id_key(name): name for name in zone_names}
        self._zone_names = {zone_key(name): name for name in exact.values()} | exact
        named = {column for column in other_columns(table) if names.id_key(self._title(column)) in exact}
        self.layout = layout_of(table.sheet, header_of(table.mapped), named)
        self._roles = self.layout.roles
        self._areas = Areas(table, self._roles)
        self.terms = Terms(table, self.layout)
        self._countries = self._named_countries()
        self._contexts: dict[int, values.Context] = {}
        self.unused: list[int] = []
        self._region_refused = False
        self._bands = self._bands_above()
        self._zones = {} if self._bands else self._zones_above()
        single = [self._roles[Role.PRICE]] if Role.PRICE in self._roles and not self._zones else []
        self._columns = [*self._bands] or [*self._zones] or single
        self._see_to_other_columns()

    @property
    def zones_above(self) -> set[str]:
        """The names of the zones that have a column, even if it is empty."""
        return {name for title in self._titles.values() if (name := self._known_zone(title))}

    def priced(self, carrier: Carrier, rows: Sequence[int], *, has_pricing: bool) -> Carrier:
        """Returns the carrier with the rates of these rows, and with the postcodes that they name."""
        zones = dict(carrier.postcode_zones)
        prices = [price for row in rows for price in self._row(row, zones)]
        rates = self._rates(carrier.name, prices, set(zones.values()))
        carrier = self.terms.charged(replace(carrier, rates=rates, postcode_zones=zones), rows)
        if kg := self.terms.kg_priced(rows):
            rates = tuple(rate._replace(price=round(rate.price * 100 / kg, 9)) for rate in rates)
            return replace(carrier, rates=rates, per_100_kg=True)
        if not (carrier.per_100_kg or has_pricing) and (self._mentions_rates() or _falls_steeply(rates)):
            cause, answers = Fact("doubt.pricing", carrier=carrier.name), ("flat", "per 100 kg")
            decided = self._table.decide(f"pricing of {carrier.name}", cause, answers, lasting=True)
            return replace(carrier, per_100_kg=decided == answers[1])
        return carrier

    def _title(self, column: int) -> str:
        return self._titles.get(column, "")

    def _known_zone(self, name: str) -> str | None:
        return self._zone_names.get(names.id_key(name)) or self._zone_names.get(zone_key(name))

    def _named_countries(self) -> set[str]:
        """The names of the zones, if each is a country's and none is on the Zones sheet."""
        if zone := self._roles.get(Role.ZONE):
            named = {shown(cells[zone]) for cells in self._table.rows.values() if zone in cells}
        else:
            above = () if Role.PRICE in self._roles else other_columns(self._table)
            named = {self._title(column) for column in above if column not in self._roles.values()}
        return named if countries.are_countries(named) and not any(map(self._known_zone, named)) else set()

    def _areas_called(self, name: str) -> list[str]:
        return whole_country(name) if name in self._countries else _areas_above(name)

    def _bands_above(self) -> dict[int, Limit]:
        titles = [without_noun(self._title(column)) for column in self.layout.weights]
        found = {}
        for column, title in zip(self.layout.weights, titles, strict=True):
            mark = self._header_mark(column) or values.decimal_mark(titles, KG)
            try:
                found[column] = _limit(title, KG, values.Context(decimal_mark=mark))
            except BadValue as bad:
                table = self._table
                table.findings.refuse(bad.about(KG.name, title), table.sheet, table.mapped.row, column)
        return found

    def _zones_above(self) -> dict[int, tuple[str | None, Limit | None]]:
        """By column: its name, and its km for a carrier that has no zone of that name."""
        found = {}
        for column in (c for c in other_columns(self._table) if c not in self._roles.values()):
            title, km = self._title(column), None
            name = self._known_zone(title) or (title if self._areas_called(title) else None)
            with suppress(BadValue):
                figure = without_noun(title) if noun_of(title) in (Role.KM, Role.PRICE) else title
                km = _limit(figure, ZONE_KM, values.Context(decimal_mark=self._header_mark(column)))
            if name or km:
                found[column] = name, km
        limits = [km.value for _, km in found.values() if km]
        # Some carriers begin with zone 2.
        is_run = len(limits) > 2 and all(b - a == 1 for a, b in pairwise(limits[:3]))
        is_numbered = is_run or 0 < max(limits, default=0) <= len(limits)
        if is_numbered and not any(name for name, _ in found.values()):
            self._table.decide("numbered zones", Fact("doubt.numbered_zones"), ["zones in km"], lasting=True)
        return found

    def _header_mark(self, column: int) -> str | None:
        if isinstance(self._table.sheet.cell(self._table.mapped.row, column), float):
            return "."
        return self._table.context(column, ZONE_KM).decimal_mark

    def _see_to_other_columns(self) -> None:
        """A column of prices that went unused would put its customers into the wrong zone."""
        table = self._table
        others = [
            c
            for c in other_columns(table)
            if c not in (*self._columns, *self._roles.values(), *self.terms.used)
        ]
        is_list = self._columns == [self._roles.get(Role.PRICE)] and self.layout.has_places
        unknown = []
        for column in others:
            title = self._title(column)
            is_figures = all(
                values.is_number(cells[column]) for cells in table.rows.values() if column in cells
            )
            is_zone = not self._columns or not title or is_zone_name(title)
            if is_figures and is_zone and not is_list and column not in self.layout.weights:
                unknown.append(column)
            else:
                self.unused.append(column)
        self._refuse_unknown(unknown)
        passed_over = {self._roles.get(Role.PRICE, 0)} - {0, *self._columns}
        if unused := sorted({*self.unused, *passed_over} - {self.terms.service}):
            table.remark(
                Fact("layout.unused_columns", count=len(unused), columns=table.mapped.titles(unused))
            )
        cells = [
            cells[column] for cells in table.rows.values() for column in self._columns if column in cells
        ]
        shared_mark = values.decimal_mark(cells, PRICE)
        for column in self._columns:
            mark = table.context(column, PRICE).decimal_mark
            self._contexts[column] = values.Context(decimal_mark=mark or shared_mark)

    def _refuse_unknown(self, columns: list[int]) -> None:
        table, titles = self._table, tuple(map(self._title, columns))
        kind = "tariff.unknown_band" if self._bands else "tariff.unknown_zone"
        causes = [Fact(kind, title=title) if title else Fact("tariff.no_zone") for title in titles]
        if len(columns) > 1 and all(titles) and not self._columns:
            causes = [Fact("tariff.named_zones", zones=titles)]
        for cause, column in zip(causes, columns, strict=False):
            table.findings.refuse(cause, table.sheet, table.mapped.row, column)

    def _row(self, row: int, zones: dict[str, str]) -> Iterator[_Price]:
        """Adds the postcodes that the row names to `zones`."""
        filled = [column for column in self._columns if column in self._table.rows[row]]
        if not filled:
            return
        band = None if self._bands else self._band(row)
        place = None if self._zones else self._place(row, zones)
        for column in filled:
            name, km = self._zones.get(column, (None, None))
            if name and not self._known_zone(name):
                self._add_areas(zones, self._areas_called(name), name, self._table.mapped.row, column)
            zone = place or (name if name and (name in zones.values() or not km) else km)
            amount = self._amount(row, column)
            if (limit := band or self._bands.get(column)) and zone and amount is not None:
                yield _Price(row, column, limit, zone, amount)

    def _band(self, row: int) -> Limit | None:
        return self._limit_in(row, Role.KG_FROM, Role.KG, KG) if self.layout.has_bands else ANY_WEIGHT

    def _place(self, row: int, zones: dict[str, str]) -> Limit | str | None:
        roles, areas = self._roles, self._areas.of(row)
        name = shown(self._table.rows[row].get(roles.get(Role.ZONE, 0)))
        if self._is_region_only(row, areas) and not name:
            title = self._title(self.layout.region or 0)
            if not self._region_refused:
                self._refuse(Fact("tariff.by_region", title=title), row, self.layout.region)
            self._region_refused = True
            return None
        if areas == [] and name in self._countries:
            areas = whole_country(name)
        if areas:
            name = self._known_zone(name) or name or ", ".join(areas)
            self._add_areas(zones, areas, name, row, roles.get(Role.POSTCODE))
            return name
        if areas is None:
            return None
        if known := self._known_zone(name):
            return known
        if roles.keys() & {Role.KM, Role.KM_FROM}:
            return self._limit_in(row, Role.KM_FROM, Role.KM, ZONE_KM)
        if name and noun_of(name) is Role.KM:
            return self._limit_in(row, Role.KM_FROM, Role.ZONE, ZONE_KM)
        if not name and not self._is_everywhere(row):
            self._refuse(Fact("tariff.no_place"), row)
            return None
        return name if name and not is_world(name) else EVERYWHERE

    def _is_region_only(self, row: int, areas: list[str] | None) -> bool:
        """Such a price would otherwise be taken for that of the whole country."""
        if areas is None or self._roles.keys() & {Role.KM, Role.KM_FROM}:
            return False
        region = shown(self._table.rows[row].get(self.layout.region or 0))
        return region not in _NO_END and all(area.endswith("-*") for area in areas)

    def _is_everywhere(self, row: int) -> bool:
        places = [self._roles[role] for role in PLACES & self._roles.keys()]
        return not places or any(column in self._table.rows[row] for column in places)

    def _add_areas(
        self, zones: dict[str, str], areas: list[str], name: str, row: int, at: int | None
    ) -> None:
        for area in areas:
            if zones.setdefault(area, name) != name:
                self._refuse(Fact("tariff.area_twice", area=area), row, at)

    def _limit_in(self, row: int, lower: Role, upper: Role, meaning: Field) -> Limit | None:
        table, cells = self._table, self._table.rows[row]
        stated = [r for r in (upper, lower) if shown(cells.get(self._roles.get(r, 0))) not in _NO_END]
        if not stated:
            self._refuse(Fact("tariff.no_limit", unit=meaning.unit), row, self._roles.get(upper))
            return None
        column = self._roles[stated[0]]
        if column not in self._contexts:
            unit = table.mapped.columns[column].unit or units.within(self._title(column), meaning.unit)
            self._contexts[column] = replace(
                table.context(column, meaning), factor=units.factor(unit, meaning.unit) or 1
            )
        context = self._contexts[column]
        if meaning is KG and (factor := self.terms.kg_factor(row)):
            context = replace(context, factor=factor)
        side = bands.side_of(cells[column]) or (Side.FROM if stated[0] is lower else Side.UP_TO)
        try:
            return Limit(table.value(row, column, _for(side, meaning), context), side)
        except BadValue:
            return None

    def _amount(self, row: int, column: int) -> float | None:
        if names.bare(shown(self._table.rows[row][column])) in names.spellings(_NO_PRICE):
            return None
        try:
            price: float | None = self._table.value(row, column, PRICE, self._contexts[column])
        except BadValue:
            return None
        if price == 0:
            doubt = Doubt(
                sheet=self._table.sheet.name,
                topic="prices of 0",
                options=options("no price", "free"),
                lasting=True,
            )
            decided = self._table.findings.decide(
                doubt, Fact("doubt.free"), self._table.mapped, [row], column
            )
            return None if decided == "no price" else price
        return price

    def _rates(self, carrier: Text, prices: Sequence[_Price], own_zones: set[str]) -> tuple[Rate, ...]:
        zones = {price.zone for price in prices if isinstance(price.zone, Limit)}
        weights: Mapping[Limit | str, set[Limit]] = defaultdict(lambda: set(self._bands.values()))
        for price in prices:
            weights[price.zone].add(price.band)
        rates: dict[tuple[float, float | str], Rate] = {}
        faults: dict[Fact, _Price] = {}
        for price in prices:
            zone = price.zone if isinstance(price.zone, str) else bands.upper_limit(price.zone, zones)
            key = bands.upper_limit(price.band, weights[price.zone]), zone
            if isinstance(zone, str) and zone not in own_zones:
                faults.setdefault(Fact("tariff.no_postcodes", carrier=carrier, zone=zone), price)
            elif rates.setdefault(key, rate := Rate(*key, price.amount)) != rate:
                faults.setdefault(self._twice(carrier), price)
        for cause, price in faults.items():
            self._refuse(cause, price.row, price.column)
        return tuple(sorted(rates.values(), key=lambda r: (r.up_to_kg, isinstance(r.zone, str), r.zone)))

    def _twice(self, carrier: Text) -> Fact:
        if titles := tuple(filter(None, map(self._title, self.unused))):
            return Fact("tariff.twice_by_other_columns", carrier=carrier, titles=titles)
        return Fact("tariff.twice", carrier=carrier)

    def _mentions_rates(self) -> bool:
        sheet = self._table.sheet
        above = (sheet.row(row) for row in islice(sheet.rows, 40) if row < self._table.mapped.row)
        return any(kg_priced(shown(cell)) == 100 for cells in above for cell in cells.values())

    def _refuse(self, cause: Fact, row: int, column: int | None = None) -> None:
        table = self._table
        table.findings.refuse(cause, table.sheet, row, column)


def _for(side: Side, meaning: Field) -> Field:
    return meaning if side is Side.UP_TO else replace(meaning, least=0)


def _limit(cell: Cell, meaning: Field, context: values.Context) -> Limit:
    side = bands.side_of(cell) or Side.UP_TO
    if (value := values.read(cell, _for(side, meaning), context)) is None:
        raise BadValue(Fact("tariff.no_limit", unit=meaning.unit))
    return Limit(value, side)


def _areas_above(title: str) -> list[str]:
    """The postcodes of a header such as `PLZ 01-09`."""
    areas = listed(without_noun(title)) if noun_of(title) is Role.POSTCODE else []
    return areas if without_noun(title) != title and all(map(postcodes.is_area, areas)) else []


def _falls_steeply(rates: Sequence[Rate]) -> bool:
    """Whole prices rise with the weight. Rates fall, and so do the last rows of many tariffs."""
    by_zone = defaultdict(list)
    for rate in rates:
        by_zone[rate.zone].append(rate.price)
    return bool(by_zone) and all(len(each) > 3 and each[-1] < 0.7 * max(each) for each in by_zone.values())
