"""Puts the tables Tariff, Rates, Carriers, Surcharges and Zones together into each carrier's contract."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import product

from dispatch_app.model import Carrier, Surcharge, Tariff
from dispatch_app.model.rates import CASH_ON_DELIVERY
from dispatch_app.wording import Fact
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import BAND_PRICES, BANDS, CARRIERS, SURCHARGES, with_values
from dispatch_app.workbook.reading import Record, Table, unique
from dispatch_app.workbook.tariffs.long_form import long_rates, read_rates, read_surcharge
from dispatch_app.workbook.tariffs.naming import Rows, carrier_called, rows_by_carrier
from dispatch_app.workbook.tariffs.price_list import PriceList, in_order, is_for_one_firm
from dispatch_app.workbook.tariffs.terms import Terms, as_percent, with_surcharges
from dispatch_app.workbook.tariffs.weight_classes import put_in_limits
from dispatch_app.workbook.tariffs.zones import Areas
from dispatch_app.workbook.values import BadValue, countries, names

KINDS = ("Tariff", "Rates", "Carriers", "Surcharges", "Zones")
"""The tables that hold the carriers' contracts."""
_CASH_FEE = "Cash on delivery fee"


def read_tariff(tables: Mapping[str, Table], stored: Tariff, *, is_added: bool = False) -> Tariff:
    """Returns the carriers that these tables state, or the stored ones with what the tables add to them.

    `is_added` says that the result will join the stored carriers, and is not for one day alone.
    """
    lists = {kind: tables[kind] for kind in KINDS[:2] if kind in tables}
    grid = lists.get("Tariff")
    minimums = put_in_limits(grid, tables.get("Weight classes")) if grid else set()
    terms = _terms_of(grid) if grid else None
    if not all(table.usable for table in lists.values()):
        return stored
    meant, names_stored = _named_beside(tables), [carrier.name for carrier in stored.carriers]
    rows = {kind: rows_by_carrier(t, meant, names_stored, is_added=is_added) for kind, t in lists.items()}
    known = {names.id_key(carrier.name): carrier for carrier in stored.carriers}
    listed = {key: name for found in rows.values() for key, (name, _) in found.items()}
    carriers = {key: known.get(key) or Carrier(name=name, rates=()) for key, name in listed.items()} or known
    for key in rows.get("Tariff", ()):
        carriers[key] = terms.applied(carriers[key]) if terms else carriers[key]
    stated = _add_terms(carriers, tables["Carriers"]) if "Carriers" in tables else {}
    zone_records = _add_zones(carriers, tables["Zones"]) if "Zones" in tables else {}
    headed: set[str] = set()
    if grid and terms and grid.rows:
        zones = (zone for each in carriers.values() for zone in each.postcode_zones.values())
        prices = PriceList(grid, terms, zones, minimums)
        _add_grid(carriers, grid, prices, rows["Tariff"], stated)
        headed = prices.cells.zones_above
    if "Rates" in rows:
        _add_rates(carriers, lists["Rates"], rows["Rates"], rows.get("Tariff", {}), stated)
    if "Surcharges" in tables:
        _add_surcharges(carriers, tables["Surcharges"])
    _check_zones(carriers, zone_records, headed)
    if is_added:
        carriers |= {key: _succeeding(known[key], carriers[key]) for key in known.keys() & listed}
    return Tariff(tuple(carriers.values()))


def band_cell(up_to_kg: float, bands: Iterable[float]) -> float | str:
    """A weight band among a carrier's others, as a cell that reads back in any language."""
    return up_to_kg if up_to_kg < math.inf else f"> {_last_limit(bands)}"


def zone_cell(zone: float | str, zones: Iterable[float | str]) -> float | str:
    """The same for the header of a price column."""
    return f"> {_last_limit(zones)} km" if zone == math.inf else zone


def _last_limit(limits: Iterable[float | str]) -> str:
    digits = f"{max((n for n in limits if not isinstance(n, str) and n < math.inf), default=0):.12g}"
    # With three decimals it could be taken for thousands.
    return f"{digits}0" if len(digits.partition(".")[2]) == 3 else digits


def _terms_of(grid: Table) -> Terms | None:
    """Returns what a price list's notes state, or marks it as unusable."""
    says = {*grid.place, *grid.constants}
    if grid.usable and says.isdisjoint({*BANDS, "From kg", BAND_PRICES, "Price is for", "Rate"}):
        grid.findings.refuse(Fact("tariff.no_bands"), grid.sheet, grid.mapped.row or None)
        grid.usable = False
    grid.usable = grid.usable and is_for_one_firm(grid)
    return Terms(grid) if grid.usable else None


def _named_beside(tables: Mapping[str, Table]) -> set[str]:
    others = (tables[kind] for kind in KINDS[2:] if kind in tables)
    cells = (table.cell(row, table.place.get("Carrier", 0)) for table in others for row in table.rows)
    spellings = names.Spellings()
    return {spellings.add(shown(cell)) for cell in cells if cell is not None}


def _add_grid(
    carriers: dict[str, Carrier], table: Table, prices: PriceList, rows: Rows, stated: Mapping[str, Record]
) -> None:
    for key, (_, numbers) in rows.items():
        carriers[key] = prices.priced(carriers[key], numbers, stated[key].values if key in stated else {})
    for key, (name, numbers) in rows.items():
        if not carriers[key].rates and not table.findings.problems:
            table.remark(Fact("tariff.no_prices", carrier=name), numbers[0])


def _add_rates(
    carriers: dict[str, Carrier], table: Table, rows: Rows, in_grid: Rows, stated: Mapping[str, Record]
) -> None:
    records = {record.row: record for record in table.records()}
    for key, (_, numbers) in rows.items():
        carrier = carriers[key]
        own = [records[row] for row in numbers if row in records]
        rates = read_rates(carrier, own, long_rates(carrier) if key in in_grid else ())
        if key not in in_grid and key in stated and carrier.per_100_kg and "Rate" not in table.place:
            rates = [rate._replace(price=0.0, rate=rate.price, per=100.0) for rate in rates]
        carriers[key] = replace(carrier, rates=in_order(rates), is_grid=False, per_100_kg=False)


def _add_surcharges(carriers: dict[str, Carrier], table: Table) -> None:
    found = defaultdict(list)
    for record in table.records():
        if key := _carrier_key(record, carriers):
            found[key].append(read_surcharge(record, carriers[key]))
    for key, surcharges in found.items():
        carriers[key] = with_surcharges(carriers[key], *surcharges)


def _check_zones(
    carriers: Mapping[str, Carrier], records: Mapping[tuple[str, str], Record], headed: set[str]
) -> None:
    used = {
        key: {zone for service in carrier.services.values() for zone in service.by_zone}
        | {each.when.casefold() for each in carrier.surcharges}
        for key, carrier in (carriers.items() if records else ())
    }
    for (key, zone), record in records.items():
        theirs = [used[key]] if record.states("Carrier") else used.values()
        if zone not in headed and not any(zone in each or zone.casefold() in each for each in theirs):
            record.refuse("Zone", Fact("tariff.zone_not_priced", zone=zone))


def _succeeding(old: Carrier, new: Carrier) -> Carrier:
    """Returns a carrier whose new prices begin on a later day with its old prices until then."""
    first = min((rate.valid_from or dt.date.min for rate in new.rates), default=dt.date.min)
    if first <= (today := dt.date.today()):
        return new
    eve = first - dt.timedelta(days=1)
    kept = (
        rate._replace(valid_until=min(rate.valid_until or eve, eve))
        for rate in long_rates(old)
        if (rate.valid_from or eve) <= eve and (rate.valid_until or today) >= today
    )
    return replace(new, rates=in_order((*kept, *new.rates)))


def _carrier_key(record: Record, carriers: Mapping[str, Carrier]) -> str | None:
    if len(carriers) == 1 and not record.states("Carrier"):
        return next(iter(carriers))
    if (name := record.require("Carrier")) is None:
        return None
    if (key := names.id_key(carrier_called(name))) in carriers:
        return key
    if known := tuple(carrier.name for carrier in carriers.values()):
        record.refuse("Carrier", Fact("tariff.other_carriers", name=name, known=known))
    else:
        record.refuse("Carrier", Fact("tariff.unknown_carrier", name=name))
    return None


def _add_terms(carriers: dict[str, Carrier], table: Table) -> dict[str, Record]:
    """Applies the Carriers table, and returns each carrier's row."""
    shares = _shares_of_cash(table)
    unique(records := table.records(), "Carrier")
    found = {key: record for record in records if (key := _carrier_key(record, carriers))}
    for key, record in found.items():
        stated = dict(record.values)
        for name in stated.keys() & {"Fuel %", "Toll %"}:
            stated[name] = as_percent(stated[name], table, record.row, table.place[name])
        if "Country" in stated and not countries.code_of(stated["Country"]):
            record.refuse("Country", Fact("tariff.no_country", value=stated["Country"]))
        elif "Country" in stated:
            stated["Country"] = countries.code_of(stated["Country"])
        carrier = with_values(carriers[key], CARRIERS, stated)
        if stated.get("Toll %"):
            toll = Surcharge(name=table.mapped.label(table.place["Toll %"]), percent=stated["Toll %"])
            carrier = with_surcharges(carrier, toll)
        if share := shares.get(record.row):
            fee = Surcharge(name=_CASH_FEE, when=CASH_ON_DELIVERY, percent_of_cash=share)
            carrier = with_surcharges(carrier, fee)
        pricing = record.get("Pricing")
        carriers[key] = (
            replace(carrier, per_100_kg=pricing != "flat") if pricing and carrier.is_grid else carrier
        )
    return found


def _shares_of_cash(table: Table) -> dict[int, float]:
    """Takes the fees such as `1 %` out of the column of cash on delivery fees, and returns them by row."""
    column, found = table.place.get(_CASH_FEE, 0), {}
    for row, cells in table.rows.items():
        if shown(cells.get(column)).endswith("%"):
            try:
                found[row] = values.read(cells[column], SURCHARGES["Percent of cash"], values.Context())
            except BadValue:
                continue
            cells[column] = 0.0
    return found


def _add_zones(carriers: dict[str, Carrier], table: Table) -> dict[tuple[str, str], Record]:
    """Returns the first row of each carrier's each zone."""
    areas, prefixes = Areas(table), names.Spellings()
    zones: dict[str, dict[str, str]] = defaultdict(dict)
    first: dict[tuple[str, str], Record] = {}
    spellings = names.Spellings(z for carrier in carriers.values() for z in carrier.postcode_zones.values())
    for record in table.records():
        is_shared = carriers and "Carrier" not in table.place
        keys = [*carriers] if is_shared else [*filter(None, [_carrier_key(record, carriers)])]
        zone = record.require("Zone")
        if not (record.require("Postcode prefix") and keys and zone):
            continue
        zone = spellings.add(zone)
        first.setdefault((keys[0], zone), record)
        for key, area in product(keys, areas.of(record.row) or ()):
            # `PH1 5` is not `PH15`.
            if zones[key].setdefault(area if " " in area else prefixes.add(area), zone) != zone:
                record.refuse("Postcode prefix", Fact("tariff.area_twice", area=area))
    for key, found in zones.items():
        carriers[key] = replace(carriers[key], postcode_zones=found)
    return first
