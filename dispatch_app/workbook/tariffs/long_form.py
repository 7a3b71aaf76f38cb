"""The tables Rates and Surcharges, each of whose rows is one row of the model."""

import math
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any

from dispatch_app.model import Carrier, Rate, Surcharge
from dispatch_app.model.rates import ADR, ALWAYS, CASH_ON_DELIVERY, WINDOW
from dispatch_app.wording import Fact
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import BANDS, RATES, SURCHARGES, ZONE_KM, with_values
from dispatch_app.workbook.reading import Record
from dispatch_app.workbook.values import BadValue, bands, names


def long_rates(carrier: Carrier) -> list[Rate]:
    """Returns a carrier's rates as rows of Rates. A grid's empty cells get the prices that they stand for."""
    by_zone = (pair for service in carrier.services.values() for pair in service.by_zone.items())
    return [
        rate if rate.zone == zone else rate._replace(zone=zone) for zone, rates in by_zone for rate in rates
    ]


def rate_values(rate: Rate) -> dict[str, Any]:
    """Returns what a row of Rates states. None stands for an empty cell."""
    found = {
        name: value
        for name, field in RATES.items()
        if field.attribute
        and (value := getattr(rate, field.attribute)) != Rate._field_defaults[field.attribute]
    }
    found |= {"Started": "yes"} if rate.started else {}
    found |= {} if rate.rate else {"Price": rate.price}
    return found | {"Zone": None if rate.zone == math.inf else rate.zone}


def read_rates(carrier: Carrier, records: Sequence[Record], others: Collection[Rate]) -> list[Rate]:
    """Returns a carrier's rates, and refuses a row that repeats one of them or of `others`."""
    zones = names.Spellings(carrier.postcode_zones.values())
    services, found = names.Spellings(), {_case(rate): rate for rate in others}
    for record in records:
        stated = {RATES[n].attribute: value for n, value in record.values.items() if RATES[n].attribute}
        stated |= {
            "started": record.get("Started") == "yes",
            "service": services.add(record.get("Service", "")),
        }
        for name in BANDS.keys() & record.values.keys():
            if bands.side_of(record.typed(name) or "") not in (None, bands.Side.UP_TO):
                record.refuse(name, Fact("tariff.not_a_limit"))
        if not record.states("Price", "Rate", "Minimum"):
            record.refuse("Price", Fact("tariff.no_price"))
        elif (zone := _zone(record, carrier, zones)) is not None and not record.bad and _is_in_order(record):
            rate = Rate(zone=zone, **stated)
            if found.setdefault(_case(rate), rate) != rate:
                record.refuse("Price", Fact("tariff.twice", carrier=carrier.name))
    return list(found.values())


def read_surcharge(record: Record, carrier: Carrier) -> Surcharge:
    stated = dict(record.values)
    if "When" in stated:
        ours = {name.capitalize(): name for name in (ALWAYS, CASH_ON_DELIVERY, WINDOW)} | {ADR: ADR}
        stated["When"] = ours.get(names.known_as(stated["When"], ours) or "", stated["When"])
    service = stated.get("Service", "").casefold()
    if service and service not in map(str.casefold, carrier.services):
        record.refuse("Service", Fact("tariff.unknown_service", carrier=carrier.name, name=stated["Service"]))
    _is_in_order(record)
    return with_values(Surcharge(), SURCHARGES, stated)


def _is_in_order(record: Record) -> bool:
    for first, last in (("Valid from", "Valid until"), ("Minimum", "Maximum")):
        if {first, last} <= record.values.keys() and record.get(first) > record.get(last):
            record.refuse(last, Fact("tariff.reversed", first=first, last=last))
            return False
    return True


def _case(rate: Rate) -> tuple[object, ...]:
    return rate.service, rate.zone, rate.limits, rate.valid_from, rate.valid_until


def _zone(record: Record, carrier: Carrier, zones: names.Spellings) -> float | str | None:
    if (cell := record.get("Zone")) is None:
        return math.inf
    if name := zones.find(shown(cell)):
        return name
    with suppress(BadValue):
        km = values.read(cell, ZONE_KM, record.table.context(record.table.place.get("Zone", 0), ZONE_KM))
        return km if km and bands.side_of(cell) in (None, bands.Side.UP_TO) else math.inf
    record.refuse("Zone", Fact("tariff.no_postcodes", carrier=carrier.name, zone=shown(cell)))
    return None
