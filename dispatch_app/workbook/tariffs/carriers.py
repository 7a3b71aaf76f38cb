"""The Tariff table, with the Carriers and Zones tables that add to it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import product

from dispatch_app.model import Carrier, Tariff
from dispatch_app.wording import Fact, Text
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import CARRIERS, with_values
from dispatch_app.workbook.reading import Record, Table, unique
from dispatch_app.workbook.tariffs import footnotes
from dispatch_app.workbook.tariffs.layout import FIELD_OF, KEY, Role, TariffLayout, header_of, layout_of
from dispatch_app.workbook.tariffs.prices import Prices
from dispatch_app.workbook.tariffs.terms import Terms, as_percent
from dispatch_app.workbook.tariffs.zones import Areas
from dispatch_app.workbook.values import BadValue, names

NAMELESS = Fact("tariff.nameless")
"""One name in every language, and shown in the present one."""


def read_tariff(tables: Mapping[str, Table], stored: Tariff) -> Tariff:
    """Returns the carriers that these tables state, or the stored ones with what the tables add to them."""
    table = tables.get("Tariff")
    noted = footnotes.take(table) if table else {}
    rows = _by_carrier(table) if table else {}
    if table and not table.usable:
        return stored
    known = {names.id_key(carrier.name): carrier for carrier in stored.carriers}
    carriers = {
        key: known.get(key) or Carrier(name=name, rates=()) for key, (name, _) in rows.items()
    } or known
    if noted and len(rows) == 1:
        carriers = {key: with_values(carrier, CARRIERS, noted) for key, carrier in carriers.items()}
    if "Carriers" in tables:
        _add_surcharges(carriers, tables["Carriers"].records())
    zone_records = _add_zones(carriers, tables["Zones"]) if "Zones" in tables else {}
    headed = _add_prices(carriers, table, rows, _priced(tables.get("Carriers"))) if table and rows else set()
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
    layout = layout_of(table.sheet, header_of(table.mapped))
    if table.usable and not (layout.has_bands or layout.by_weight):
        table.findings.refuse(Fact("tariff.no_bands"), table.sheet, table.mapped.row or None)
        table.usable = False
    terms = Terms(table, layout)
    table.usable = table.usable and terms.is_for_one_firm()
    found: dict[str, tuple[Text, list[int]]] = {}
    name: Text = NAMELESS
    for row in table.rows if table.usable else ():
        name = carrier_called(_carrier_in(table, row, layout.roles) or name)
        key, others = names.id_key(name), (other for other, _ in found.values())
        # As a carrier of its own, a slip would lack the other's surcharges, and so look cheaper.
        if key not in found and (
            meant := next((o for o in others if names.is_slip(str(name), str(o))), None)
        ):
            cause, answers = (
                Fact("doubt.carrier_slip", name=name, other=meant),
                ("same carrier", "another carrier"),
            )
            if table.decide(f"carrier {name}", cause, answers, [row], "Carrier", lasting=True) == answers[0]:
                name, key = meant, names.id_key(meant)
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
        called_so = tuple(name for key, (name, _) in found.items() if key not in carriers)
        table.remark(Fact("tariff.by_service", carriers=called_so))
    return found


def _carrier_in(table: Table, row: int, roles: Mapping[Role, int]) -> str | None:
    cells = table.rows[row]
    if (cell := cells.get(roles.get(Role.CARRIER, 0))) is None:
        key = KEY.fullmatch(shown(cells.get(roles.get(Role.KEY, 0))))
        return key["carrier"] if key else None
    try:
        return values.label(cell)
    except BadValue as bad:
        table.findings.refuse(bad.about("Carrier", cell), table.sheet, row, roles[Role.CARRIER])
        return None


def _add_prices(
    carriers: dict[str, Carrier], table: Table, rows: Mapping[str, tuple[Text, list[int]]], is_stated: bool
) -> set[str]:
    """Returns the zones that head a column."""
    prices = Prices(table, (zone for each in carriers.values() for zone in each.postcode_zones.values()))
    for key, (_, numbers) in rows.items():
        carriers[key] = prices.priced(carriers[key], numbers, has_pricing=is_stated)
    for key, (name, numbers) in rows.items():
        if not carriers[key].rates and not table.findings.problems:
            table.remark(Fact("tariff.no_prices", carrier=name), numbers[0])
    return prices.zones_above


def _priced(carriers: Table | None) -> bool:
    """Returns whether the Carriers table says how its prices are meant."""
    return carriers is not None and any(
        carriers.place.get("Pricing") in row for row in carriers.rows.values()
    )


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
            carrier = with_values(carriers[key], CARRIERS, record.values)
            if "Fuel %" in record.values:
                fuel = as_percent(
                    carrier.fuel_percent, record.table, record.row, record.table.place["Fuel %"]
                )
                carrier = replace(carrier, fuel_percent=fuel)
            pricing = record.get("Pricing")
            carriers[key] = replace(carrier, per_100_kg=pricing != "flat") if pricing else carrier


def _add_zones(carriers: dict[str, Carrier], table: Table) -> dict[tuple[str, str], Record]:
    """Returns the first row of each carrier's each zone."""
    roles = {role: table.place[name] for role, name in FIELD_OF["Zones"].items() if name in table.place}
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
