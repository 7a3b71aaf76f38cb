"""The Tariff table, with the Carriers and Zones tables that add to it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import product

from dispatch_app.model import Carrier, Tariff
from dispatch_app.wording import Fact, Text
from dispatch_app.workbook import names, tariff_layout, values
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.findings import BadValue
from dispatch_app.workbook.tables import Record, Table, unique
from dispatch_app.workbook.tariff_layout import KEY, Role, TariffLayout
from dispatch_app.workbook.tariff_prices import Prices
from dispatch_app.workbook.tariff_terms import Terms
from dispatch_app.workbook.tariff_zones import Areas

SURCHARGES = {
    "Minimum charge": "minimum_charge",
    "Fuel %": "fuel_percent",
    "Toll per kg": "toll_per_kg",
    "Kg per m3": "kg_per_m3",
    "Cash on delivery fee": "cash_on_delivery_fee",
    "Transit days": "transit_days",
}
NAMELESS = Fact("tariff.nameless")
"""One name in every language, and shown in the present one."""


def read_tariff(tables: Mapping[str, Table], stored: Tariff) -> Tariff:
    table = tables.get("Tariff")
    rows = _by_carrier(table) if table else {}
    if table and not table.usable:
        return stored
    known = {names.id_key(carrier.name): carrier for carrier in stored.carriers}
    carriers = {
        key: known.get(key) or Carrier(name=name, rates=()) for key, (name, _) in rows.items()
    } or known
    if "Carriers" in tables:
        _add_surcharges(carriers, tables["Carriers"].records())
    zone_records = _add_zones(carriers, tables["Zones"]) if "Zones" in tables else {}
    headed = _add_prices(carriers, table, rows) if table and rows else set()
    for (key, zone), record in zone_records.items():
        theirs = [carriers[key]] if record.states("Carrier") else carriers.values()
        if zone not in headed and not any(rate.zone == zone for each in theirs for rate in each.rates):
            record.refuse("Zone", Fact("tariff.zone_not_priced", zone=zone))
    return Tariff(tuple(carriers.values()))


def carrier_called(typed: Text) -> Text:
    return NAMELESS if names.bare(str(typed)) in names.titles("Carrier") else typed


def band_cell(up_to_kg: float, bands: Iterable[float]) -> float | str:
    """A weight band among a carrier's others, as a cell that reads back in any language."""
    return up_to_kg if up_to_kg < math.inf else f"> {_last_limit(bands)}"


def zone_cell(zone: float | str, zones: Iterable[float | str]) -> float | str:
    """The same for the header of a price column."""
    return f"> {_last_limit(zones)} km" if zone == math.inf else zone


def _last_limit(limits: Iterable[float | str]) -> str:
    return f"{max((n for n in limits if not isinstance(n, str) and n < math.inf), default=0):.12g}"


def _by_carrier(table: Table) -> dict[str, tuple[Text, list[int]]]:
    """Each carrier's name and rows. A name holds for the rows below it too."""
    layout = tariff_layout.layout_of(table.sheet, table.header)
    if table.usable and not (layout.has_bands or layout.by_weight):
        table.findings.refuse(Fact("tariff.no_bands"), table.sheet, table.header.row or None)
        table.usable = False
    terms = Terms(table, layout)
    table.usable = table.usable and terms.is_for_one_firm()
    found: dict[str, tuple[Text, list[int]]] = {}
    name: Text = NAMELESS
    for row in table.aligned_rows() if table.usable else ():
        name = carrier_called(_carrier_in(table, row, layout.roles) or name)
        key, others = names.id_key(name), (other for other, _ in found.values())
        # As a carrier of its own, a slip would lack the other's surcharges, and so look cheaper.
        if key not in found and (
            meant := next((o for o in others if names.is_slip(str(name), str(o))), None)
        ):
            Record(table, row).warn("Carrier", Fact("tariff.slip", name=name, other=meant))
        found.setdefault(key, (name, []))[1].append(row)
    return _by_service(found, table, layout, terms.service) if terms.service else found


def _by_service(
    carriers: dict[str, tuple[Text, list[int]]], table: Table, layout: TariffLayout, column: int
) -> dict[str, tuple[Text, list[int]]]:
    """A carrier whose services price the same consignment becomes a carrier for each of them."""
    telling = [c for role, c in layout.roles.items() if role not in (Role.PRICE, Role.CARRIER)]
    found: dict[str, tuple[Text, list[int]]] = {}
    for name, rows in carriers.values():
        services = {row: shown(table.rows[row].get(column)) for row in rows}
        cases = {row: tuple(map(table.rows[row].get, telling)) for row in rows}
        is_parted = len({*cases.values()}) < len({(cases[row], services[row]) for row in rows})
        for row in rows:
            called = name
            if is_parted and services[row]:
                called = services[row] if name is NAMELESS else f"{name} {services[row]}"
            found.setdefault(names.id_key(called), (called, []))[1].append(row)
    if found.keys() != carriers.keys():
        table.header.chosen.add(column)
        called_so = tuple(name for key, (name, _) in found.items() if key not in carriers)
        table.findings.warn(Fact("tariff.by_service", carriers=called_so), table.sheet)
    return found


def _carrier_in(table: Table, row: int, roles: Mapping[Role, int]) -> str | None:
    cells = table.rows[row]
    if (cell := cells.get(roles.get(Role.CARRIER, 0))) is None:
        key = KEY.fullmatch(shown(cells.get(roles.get(Role.KEY, 0))))
        return key["carrier"] if key else None
    try:
        return values.label(cell)
    except BadValue as bad:
        table.findings.refuse_value("Carrier", bad, table.sheet, row, roles[Role.CARRIER], cell)
        return None


def _add_prices(
    carriers: dict[str, Carrier], table: Table, rows: Mapping[str, tuple[Text, list[int]]]
) -> set[str]:
    """Returns the zones that head a column."""
    prices = Prices(table, (zone for each in carriers.values() for zone in each.postcode_zones.values()))
    for key, (_, numbers) in rows.items():
        carriers[key] = prices.priced(carriers[key], numbers)
    # A footnote in the first column reads as the name of a carrier.
    for key, (name, numbers) in rows.items():
        if not carriers[key].rates and not table.findings.problems:
            Record(table, numbers[0]).warn("Carrier", Fact("tariff.no_prices", carrier=name))
    return prices.zones_above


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


def _add_surcharges(carriers: dict[str, Carrier], records: list[Record]) -> None:
    unique(records, "Carrier")
    for record in records:
        if key := _carrier_key(record, carriers):
            stated = {field: record.get(name) for name, field in SURCHARGES.items() if name in record.values}
            if pricing := record.get("Pricing"):
                stated["per_100_kg"] = pricing != "flat"
            if adr := record.get("ADR"):
                stated["takes_adr"] = adr == "yes"
            if 0 < (fuel := record.get("Fuel %", 0)) < 1:
                record.warn("Fuel %", Fact("tariff.small_fuel", fuel=fuel, meant=fuel * 100))
            carriers[key] = replace(carriers[key], **stated)


def _add_zones(carriers: dict[str, Carrier], table: Table) -> dict[tuple[str, str], Record]:
    """Returns the first row of each carrier's each zone."""
    roles = tariff_layout.zones_layout(table.header).roles
    table.header.chosen |= set(roles.values()) - table.header.meanings.keys()
    areas, prefixes = Areas(table, roles), names.Spellings()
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
