"""A price list in any layout, as each carrier's rates."""

import math
from collections import ChainMap, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from dispatch_app.model import Carrier, Rate, Surcharge
from dispatch_app.wording import Fact, Text
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import BANDS
from dispatch_app.workbook.mapping import Option, options
from dispatch_app.workbook.reading import Table
from dispatch_app.workbook.tariffs import notes
from dispatch_app.workbook.tariffs.cells import Cells, PriceCell
from dispatch_app.workbook.tariffs.terms import Terms, as_percent, with_surcharges
from dispatch_app.workbook.values import BadValue, bands, price_basis, units
from dispatch_app.workbook.values.bands import Limit
from dispatch_app.workbook.values.price_basis import PARCEL, PER_100_KG, WHOLE, Basis

_UNSAID = ("", "*", "-")
_ADDED = ("Fuel %", "Surcharge %", "Fee")
_UNIT_OF = {"Up to pallets": "pallets", "Up to loading metres": "loading metres", "Up to m3": "m3"}


class _Row(NamedTuple):
    """What a row states for all of its prices."""

    stated: Mapping[str, Any]
    """By the attributes of a Rate."""
    basis: Basis | None
    added: Mapping[int, float]
    """The figures of its surcharge columns."""


def is_for_one_firm(table: Table) -> bool:
    """Refuses a list that holds the prices of several depots, or in several currencies."""
    table.usual_currency = units.currency(table.constants.get("Currency", ""))
    for name in (name for name in ("Origin", "Currency") if name in table.place):
        column = table.place[name]
        texts = (shown(cells.get(column)) for cells in table.rows.values())
        found = tuple(dict.fromkeys(text for text in texts if text not in _UNSAID))
        if len(found) > 1:
            cause = Fact("tariff.several", title=table.mapped.label(column), values=found)
            table.findings.refuse(cause, table.sheet, table.mapped.row, column)
            return False
        if found and name == "Currency":
            table.usual_currency = units.currency(found[0])
    return True


class PriceList:
    """Turns the price cells of a table into rates, by what each is for and by what its row adds."""

    def __init__(self, table: Table, terms: Terms, zone_names: Iterable[str], minimums: set[int]) -> None:
        """`minimums` are the rows that a table of weight classes names as such."""
        self._table, self._terms, self._minimums = table, terms, minimums
        self.cells = Cells(table, zone_names)
        self._worded = {
            row: words for row, words in notes.worded_rows(table.mapped).items() if row in table.rows
        }
        self._worded |= dict.fromkeys(minimums, "")
        self._added = [column for column, meaning in table.fields.items() if meaning.name in _ADDED]
        self._is_rate_alone = self.cells.columns == [table.place.get("Rate")]

    def priced(self, carrier: Carrier, rows: Sequence[int], stated: Mapping[str, Any]) -> Carrier:
        """Returns the carrier with the rates of these rows, and with the postcodes that they name.

        `stated` is its row of the Carriers table.
        """
        zones = ChainMap({}, dict(carrier.postcode_zones))
        cells = [c for row in rows if row not in self._worded for c in self.cells.of_row(row, zones)]
        by_row = {row: self._row(row) for row in dict.fromkeys(cell.row for cell in cells)}
        carrier = replace(carrier, postcode_zones=dict(zones))
        found = self._rates(carrier, cells, by_row)
        usual = self._usual_basis(carrier, found, by_row, stated.get("Pricing"))
        bases = {row.basis or usual for row in by_row.values()}
        carrier = replace(carrier, per_parcel=carrier.per_parcel or Basis(PARCEL) in bases)
        carrier, by_row = self._with_shared_surcharges(carrier, by_row, stated)
        is_long = any(row.stated or row.added for row in by_row.values()) or bool(
            self._worded.keys() & {*rows}
        )
        is_long = is_long or bool(self._terms.validity) or any(c.band.field != "Up to kg" for c in cells[:1])
        if not is_long and (bases == {PER_100_KG} or not any(basis.is_rate for basis in bases)):
            return replace(carrier, rates=in_order(found), is_grid=True, per_100_kg=PER_100_KG in bases)
        rates = [self._long(rate, by_row[cell.row], usual) for rate, cell in found.items()]
        rates = self._above_bands(rates, carrier.name)
        for row in (row for row in rows if row in self._worded):
            rates = self._with_worded_row(rates, row, zones)
        rates = [rate._replace(**self._terms.validity) for rate in rates] if self._terms.validity else rates
        return replace(carrier, rates=in_order(rates), is_grid=False, per_100_kg=False)

    def _value(self, row: int, column: int) -> Any:
        table = self._table
        with suppress(BadValue):
            if shown(table.cell(row, column)) not in _UNSAID:
                return table.value(
                    row, column, table.fields[column], table.context(column, table.fields[column])
                )
        return None

    def _field(self, row: int, name: str) -> Any:
        value = self._value(row, self._table.place[name]) if name in self._table.place else None
        return self._table.constants.get(name) if value is None else value

    def _basis(self, row: int, name: str) -> Basis | None:
        typed = self._field(row, name)
        basis = typed and (price_basis.within(typed) or price_basis.within(f"per {typed}"))
        if typed and not basis:
            table = self._table
            table.findings.refuse(
                Fact("tariff.no_basis", value=typed), table.sheet, row, table.place.get(name)
            )
        return basis or None

    def _row(self, row: int) -> _Row:
        table = self._table
        simple = {"Service": "service", "Minimum": "minimum", "Valid from": "valid_from"}
        stated = {a: self._field(row, name) for name, a in (simple | {"Valid until": "valid_until"}).items()}
        for name in [name for name in BANDS if name in table.place][1:]:
            with suppress(BadValue):
                limit = self.cells.limit_in(row, name)
                stated[BANDS[name]] = limit and limit.side is bands.Side.UP_TO and limit.value
        if not self._is_rate_alone and (rate := self._field(row, "Rate")):
            basis = self._basis(row, "Rate is for") or self._ask_rate_basis()
            stated |= {"rate": rate, "per": basis.per, "unit": basis.unit}
        added = {column: figure for column in self._added if (figure := self._value(row, column))}
        for column in (column for column in added if table.fields[column].unit == "%"):
            added[column] = as_percent(added[column], table, row, column)
        basis_of_price = self._basis(row, "Rate is for" if self._is_rate_alone else "Price is for")
        basis_of_price = basis_of_price or (self._ask_rate_basis() if self._is_rate_alone else None)
        return _Row({name: value for name, value in stated.items() if value}, basis_of_price, added)

    def _ask_rate_basis(self) -> Basis:
        table = self._table
        cause = Fact("doubt.rate_basis", header=table.mapped.label(table.place.get("Rate", 1)))
        offered = (basis_option(basis) for basis in price_basis.USUAL if basis.is_rate)
        return price_basis.within(table.decide("rate is for", cause, offered, lasting=True) or "") or Basis(
            "kg"
        )

    def _rates(
        self, carrier: Carrier, cells: Sequence[PriceCell], by_row: Mapping[int, _Row]
    ) -> dict[Rate, PriceCell]:
        """Returns each cell as a price for its band and zone. Those of a service or a period stay apart."""
        parts = {row: _part_of(each.stated) for row, each in by_row.items()}
        km = bands.upper_limits({cell.zone for cell in cells if not isinstance(cell.zone, str)})
        above = bands.upper_limits({band.limit for band in self.cells.bands.values()})
        beside: dict[object, set[Limit]] = defaultdict(set)
        for cell in cells if not above else ():
            beside[parts[cell.row], cell.zone].add(cell.band.limit)
        uppers = {key: bands.upper_limits(limits) for key, limits in beside.items()}
        own_zones, faults = set(carrier.postcode_zones.values()), dict[Fact, PriceCell]()
        found: dict[Rate, PriceCell] = {}
        amounts: dict[object, float] = {}
        for cell in cells:
            row, _, (name, limit), place, amount = cell
            zone = place if isinstance(place, str) else km[place]
            upper = above[limit] if above else uppers[parts[row], place][limit]
            if isinstance(zone, str) and zone not in own_zones:
                faults.setdefault(Fact("tariff.no_postcodes", carrier=carrier.name, zone=zone), cell)
            elif amounts.setdefault((parts[row], upper, zone), amount) != amount:
                faults.setdefault(self._twice(carrier.name), cell)
            elif name == "Up to kg" and not parts[row]:
                found[Rate(upper, zone, amount)] = cell
            else:
                found[Rate(zone=zone, price=amount, **{**dict(parts[row]), BANDS[name]: upper})] = cell
        for cause, cell in faults.items():
            self._table.findings.refuse(cause, self._table.sheet, cell.row, cell.column)
        return found

    def _twice(self, carrier: Text) -> Fact:
        mapped = self._table.mapped
        unused = (n for n, column in mapped.columns.items() if not column.field and n in mapped.filled)
        if titles := tuple(mapped.label(number) for number in unused if mapped.has_header(number)):
            return Fact("tariff.twice_by_other_columns", carrier=carrier, titles=titles)
        return Fact("tariff.twice", carrier=carrier)

    def _usual_basis(
        self,
        carrier: Carrier,
        found: Mapping[Rate, PriceCell],
        by_row: Mapping[int, _Row],
        pricing: str | None,
    ) -> Basis:
        """Returns what the prices are for whose rows do not say. It asks if they look like rates."""
        if pricing or self._terms.basis or carrier.per_100_kg:
            return (self._terms.basis if not pricing else None) or (
                WHOLE if pricing == "flat" else PER_100_KG
            )
        unsaid = {rate: cell for rate, cell in found.items() if by_row[cell.row].basis is None}
        if not _fall_as_loads_rise(unsaid):
            return WHOLE
        unit = _UNIT_OF.get(next(iter(unsaid.values())).band.field)
        rates = [Basis(unit)] if unit else [PER_100_KG, Basis("kg")]
        cause, offered = (
            Fact("doubt.pricing", carrier=carrier.name),
            (*options("flat"), *map(basis_option, rates)),
        )
        decided = self._table.decide(f"pricing of {carrier.name}", cause, offered, lasting=True)
        return price_basis.within(decided or "") or WHOLE

    def _with_shared_surcharges(
        self, carrier: Carrier, by_row: dict[int, _Row], stated: Mapping[str, Any]
    ) -> tuple[Carrier, dict[int, _Row]]:
        """Moves what all of a carrier's rows add alike from the rows to the carrier."""
        table, moved = self._table, set()
        figures = {column: {row.added.get(column, 0.0) for row in by_row.values()} for column in self._added}
        if "Fuel %" in stated and "Fuel %" in table.place:
            moved.add(table.place["Fuel %"])
        # A percentage that is shown apart would be charged on one that has gone into the prices.
        percents = [c for c in self._added if table.fields[c].unit == "%" and c not in moved]
        for column in (column for column in self._added if column not in moved and by_row):
            is_alike = all(
                len(figures[each]) == 1
                for each in self._added
                if each in percents or each == column or column in percents
            )
            figure, name = max(figures[column]) if is_alike else 0.0, table.fields[column].name
            if name == "Fuel %":
                carrier = replace(carrier, fuel_percent=figure)
            elif figure:
                amounts: dict[str, Any] = {"amount" if name == "Fee" else "percent": figure}
                carrier = with_surcharges(carrier, Surcharge(name=table.mapped.label(column), **amounts))
            moved |= {column} if is_alike else set()
        if moved:
            by_row = {
                number: row._replace(added={c: f for c, f in row.added.items() if c not in moved})
                for number, row in by_row.items()
            }
        return carrier, by_row

    def _long(self, rate: Rate, row: _Row, usual: Basis) -> Rate:
        basis, table = row.basis or usual, self._table
        if basis.is_rate and "rate" in row.stated:
            table.findings.refuse(
                Fact("tariff.two_rates"), table.sheet, table.mapped.row, table.place.get("Rate")
            )
        elif basis.is_rate:
            rate = rate._replace(price=0.0, rate=rate.price, per=basis.per, unit=basis.unit)
        rate = rate._replace(**row.stated)
        if not row.added:
            return rate
        fee = sum(figure for column, figure in row.added.items() if table.fields[column].unit != "%")
        factor = 1 + (sum(row.added.values()) - fee) / 100
        return rate._replace(
            price=round(rate.price * factor + fee, 9),
            rate=round(rate.rate * factor, 9),
            minimum=rate.minimum and round(rate.minimum * factor + fee, 9),
        )

    def _above_bands(self, rates: list[Rate], carrier: Text) -> list[Rate]:
        """Beside a band's price, a rate may be for the whole weight or only for the part within the band."""
        groups = [group for group in _by_zone(rates) if any(r.rate and r.price for r in group[1:])]
        if not groups or "Rate" not in self._table.place:
            return rates
        cause, answers = Fact("doubt.rate_above", carrier=carrier), ("whole weight", "within the band")
        if self._table.decide("rate beside bands", cause, answers, lasting=True) != answers[1]:
            return rates
        starts = {rate: lighter.up_to_kg for group in groups for lighter, rate in pairwise(group)}
        return [
            r._replace(above=starts[r]) if r in starts and r.rate and r.unit == "kg" else r for r in rates
        ]

    def _with_worded_row(self, rates: list[Rate], row: int, zones: ChainMap[str, str]) -> list[Rate]:
        """Applies a row such as `Minimum` or `each further kg` to the rates of its zones."""
        words, cells = self._worded[row], [*self.cells.of_row(row, zones, has_band=False)]
        step = price_basis.within(words) or price_basis.within(f"per {words.partition(' ')[2]}")
        meanings = notes.ROW_MEANINGS if step and step.is_rate else notes.ROW_MEANINGS[:1]
        cause, answers = Fact("doubt.worded_row", words=words), (*meanings, notes.NO_EFFECT)
        meaning = meanings[0]
        if cells and row not in self._minimums:
            meaning = self._table.decide(notes.row_topic(words), cause, answers, [row], lasting=True)
        km = bands.upper_limits({cell.zone for cell in cells if not isinstance(cell.zone, str)})
        amounts = {c.zone if isinstance(c.zone, str) else km[c.zone]: c.amount for c in cells}
        service = self._field(row, "Service")
        own = [rate for rate in rates if rate.zone in amounts and service in (None, rate.service)]
        if meaning == notes.ROW_MEANINGS[0]:
            least = {rate: rate._replace(minimum=amounts[rate.zone]) for rate in own}
            return [least.get(rate, rate) for rate in rates]
        if meaning == notes.ROW_MEANINGS[1] and step:
            return [*rates, *_beyond_last_bands(own, amounts, step)]
        return rates


def basis_option(basis: Basis) -> Option:
    return Option(basis.written, Fact(f"answer.each_{basis.written.removeprefix('per ').replace(' ', '_')}"))


def in_order(rates: Iterable[Rate]) -> tuple[Rate, ...]:
    return tuple(sorted(rates, key=lambda r: (r.service, r.up_to_kg, isinstance(r.zone, str), r.zone)))


def _part_of(stated: Mapping[str, Any]) -> tuple[tuple[str, Any], ...]:
    """Returns what sets a row apart from another with the same band and zone."""
    telling = ("service", "valid_from", "valid_until", *BANDS.values())
    return tuple((name, stated[name]) for name in telling if name in stated)


def _by_zone(rates: Iterable[Rate]) -> list[list[Rate]]:
    """Returns the bands of each zone, service and period, from the smallest."""
    groups = defaultdict(list)
    for rate in rates:
        groups[rate.zone, rate.service, rate.valid_from].append(rate)
    return [sorted(group, key=lambda r: (r.up_to_kg, r[4:7])) for group in groups.values()]


def _beyond_last_bands(
    rates: Iterable[Rate], amounts: Mapping[float | str, float], step: Basis
) -> Iterator[Rate]:
    attribute = f"up_to_{step.unit.replace(' ', '_')}"
    for *_, last in _by_zone(rates):
        if (limit := getattr(last, attribute)) < math.inf:
            further: dict[str, Any] = {attribute: math.inf, "rate": amounts[last.zone], "above": limit}
            start = last.freight(last.limits)
            yield last._replace(price=start, per=step.per, unit=step.unit, started=True, **further)


def _fall_as_loads_rise(rates: Iterable[Rate]) -> bool:
    """Whole prices rise with the load. Rates fall, and so do the last rows of many tariffs."""
    zones = [[rate.price for rate in group if rate.price] for group in _by_zone(rates)]
    banded = [prices for prices in zones if len(prices) > 1]

    def falls(prices: list[float]) -> bool:
        is_steady = all(a >= b for a, b in pairwise(prices)) and prices[-1] < prices[0]
        return is_steady or (len(prices) > 3 and prices[-1] < 0.7 * max(prices))

    return 2 * sum(map(falls, banded)) > len(banded)
