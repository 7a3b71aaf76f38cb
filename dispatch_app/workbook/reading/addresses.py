"""Where an order goes: its address from the parts that a row has, its country and its postcode."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dispatch_app.model import Enquiry, Order, Tariff, postcodes
from dispatch_app.wording import Fact
from dispatch_app.workbook.mapping import Option
from dispatch_app.workbook.reading.table import Record
from dispatch_app.workbook.values import brief, countries, names

PARTS = ("Address", "Street", "House number", "Town", "Postcode", "Country")
BILLING_PARTS = tuple(f"Billing {part.lower()}" for part in PARTS)
_NUMBER_FIRST = {"GB", "IE", "US", "CA", "AU", "NZ", "FR"}


class Address(NamedTuple):
    text: str = ""
    postcode: str = ""
    country: str = ""


def delivery(record: Record) -> Address:
    """Returns the delivery address that a row states."""
    return _address(record, PARTS)


def billing(record: Record) -> Address:
    """Returns the billing address that a row states."""
    return _address(record, BILLING_PARTS)


def line(record: Record) -> str:
    """Returns the delivery address, or else the billing one. It is empty if the row names no street."""
    parts = next((parts for parts in (PARTS, BILLING_PARTS) if record.states(*parts[:5])), PARTS)
    return _address(record, parts).text if record.states(*parts[:2]) else ""


def _address(record: Record, parts: Sequence[str]) -> Address:
    whole, street, number, town, typed, land = (record.get(part, "") for part in parts)
    country = countries.code_of(land)
    if names.bare(land) and not country:
        _ask_country(record, parts[-1], land)
    street, number = whole or street, number.removesuffix(".0")
    if number and not re.search(rf"(?:^{re.escape(number)} | {re.escape(number)}(?:,|$))", street):
        # A village without streets numbers its houses.
        street, town = (street, town) if street else (town, "")
        named, comma, rest = street.partition(",")
        street = (
            (f"{number} {named}" if country in _NUMBER_FIRST else f"{named} {number}").strip() + comma + rest
        )
    has_town = any(names.bare(town) == names.bare(re.sub(r"^[\d ]+", "", part)) for part in street.split(","))
    has_town = has_town or street == town or street.endswith(f", {town}")
    text = street if has_town else ", ".join(filter(None, (street, town)))
    found = postcodes.read(typed, country) if typed else postcodes.find(text, country)
    if found is None:
        return Address(text, "", country)
    return Address(text, found.code, found.country)


def with_zeros(orders: Sequence[tuple[Record, Order]], tariff: Tariff) -> list[tuple[Record, Order]]:
    """Asks about four-digit postcodes of no country, if others have five or a zero would find them a zone."""
    short = [(r, o) for r, o in orders if not o.country and re.fullmatch(r"[1-9]\d{3}", o.postcode)]
    if not short:
        return list(orders)
    table, topic = short[0][0].table, "short postcodes"
    has_long = any(not o.country and re.fullmatch(r"\d{3} ?\d\d", o.postcode) for _, o in orders)
    if has_long or any(_has_zone(f"0{o.postcode}", tariff) for _, o in short) or table.is_answered(topic):
        cause = Fact("doubt.short_postcodes", postcodes=tuple(dict.fromkeys(o.postcode for _, o in short)))
        rows = [record.row for record, _ in short]
        if table.decide(topic, cause, ("add zero", "foreign"), rows, "Postcode", lasting=True) == "add zero":
            padded = {record.row: replace(order, postcode=f"0{order.postcode}") for record, order in short}
            return [(record, padded.get(record.row, order)) for record, order in orders]
    return list(orders)


def _has_zone(padded: str, tariff: Tariff) -> bool:
    either = (Enquiry(0, postcode=padded), Enquiry(0, postcode=padded[1:]))
    zones = ([carrier.postcode_zone(each) for each in either] for carrier in tariff.carriers)
    return any(with_zero not in (None, without) for with_zero, without in zones)


def _ask_country(record: Record, name: str, typed: str) -> None:
    table, cause = record.table, Fact("doubt.country", value=brief(typed))
    if name not in table.place:
        record.refuse(name, cause)
        return
    question = table.value_question(table.place[name], typed, [Option("-", Fact("answer.no_country"))])
    record.refuse(name, cause, replace(question, typed=table.fields[table.place[name]]))
