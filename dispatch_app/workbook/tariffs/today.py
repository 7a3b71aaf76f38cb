"""Asks what a day's date and orders leave open about the carriers' contracts."""

from dataclasses import replace

from dispatch_app.model import Carrier, Day, Enquiry, Tariff
from dispatch_app.wording import Fact
from dispatch_app.workbook.fields import CARRIERS
from dispatch_app.workbook.mapping import Option
from dispatch_app.workbook.reading import Table
from dispatch_app.workbook.values import countries


def for_the_day(day: Day, table: Table) -> Day:
    """Returns the day with the planner's answers in its tariff. The questions are asked about this table."""
    carriers = (_with_country(_in_force(each, day, table), day, table) for each in day.tariff.carriers)
    return replace(day, tariff=Tariff(tuple(carriers)))


def _in_force(carrier: Carrier, day: Day, table: Table) -> Carrier:
    if (last := carrier.ran_out(day.date)) is None:
        return carrier
    cause = Fact("doubt.ran_out", carrier=carrier.name, last=last, date=day.date)
    if table.decide(f"old prices of {carrier.name}", cause, ("still hold", "no offer")) != "still hold":
        return carrier
    table.findings.tell(Fact("tariff.still_held", carrier=carrier.name, last=last))
    return replace(
        carrier,
        rates=tuple(r._replace(valid_until=day.date) if r.valid_until == last else r for r in carrier.rates),
        surcharges=tuple(
            replace(each, valid_until=day.date) if each.valid_until == last else each
            for each in carrier.surcharges
        ),
    )


def _with_country(carrier: Carrier, day: Day, table: Table) -> Carrier:
    places = (Enquiry(0, postcode=o.postcode, country=o.country, home=day.country) for o in day.orders)
    if not any(map(carrier.needs_country, places)):
        return carrier
    codes = sorted({order.country for order in day.orders} - {""})
    cause = Fact("doubt.zone_country", carrier=carrier.name)
    offered, typed = (Option(code, code) for code in codes), CARRIERS["Country"]
    decided = table.decide(f"country of {carrier.name}", cause, offered, typed=typed, lasting=True)
    if decided and not countries.code_of(decided):
        table.findings.refuse(Fact("tariff.no_country", value=decided), table.sheet)
    return replace(carrier, country=countries.code_of(decided or ""))
