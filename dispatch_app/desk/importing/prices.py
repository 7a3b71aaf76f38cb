"""What the import screen shows of a price list: worked examples, and how its prices have changed."""

import math
from collections.abc import Iterator
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from dispatch_app.model import Carrier, Day, Enquiry, Offer, Rate, Size, Tariff
from dispatch_app.model.rates import UNITS
from dispatch_app.planning.rules.offers import explained
from dispatch_app.wording import say, text, tr, trn

MOST_COMPARED = 2_000
"""Of a longer list, an even sample of so many prices is compared."""
_OPEN_KG = (20.0, 100.0, 500.0)
"""What the three examples weigh where their rows have no limit."""


class Example(NamedTuple):
    consignment: str
    price: str
    make_up: str


def examples(day: Day) -> list[Example]:
    """Returns a light, a middling and a heavy consignment, priced as a plan would price them."""
    rows = [(carrier, rate) for carrier in day.tariff.carriers for rate in carrier.rates]
    found = []
    for number, open_kg in enumerate(_OPEN_KG if rows else ()):
        carrier, rate = rows[round(number * (len(rows) - 1) / (len(_OPEN_KG) - 1))]
        if len(carrier.services) > 1:
            carrier = replace(carrier, rates=tuple(r for r in carrier.rates if r.service == rate.service))
        enquiry = _enquiry(carrier, rate, 0.8, open_kg)
        if offer := _offer(carrier, rate, enquiry):
            what = tr("{load} to {place}", load=_load(enquiry.size), place=_place(carrier, rate, enquiry))
            price = text.money(offer.price, day.settings.currency)
            found.append(Example(what, price, say(explained(day.tariff, offer, enquiry.kg))))
    return list(dict.fromkeys(found))


def changes(new: Tariff, stored: Tariff) -> Iterator[str]:
    """Yields sentences on how each carrier's new prices compare with its stored ones, surcharges included."""
    for carrier in new.carriers:
        for old in stored.named(carrier.name):
            if pairs := [*_old_and_new(old, carrier)]:
                yield from _compared(carrier, pairs)


def _old_and_new(old: Carrier, new: Carrier) -> Iterator[tuple[float, float, Rate, Enquiry]]:
    newest = max((rate.valid_from for rate in new.rates if rate.valid_from), default=None)
    rates = [rate for rate in new.rates if rate.valid_from in (None, newest)]
    last = max((rate.valid_from for rate in old.rates if rate.valid_from), default=None)
    for rate in rates[:: 1 + len(rates) // MOST_COMPARED]:
        enquiry = _enquiry(new, rate, 1.0, _OPEN_KG[1])
        before, after = _offer(old, rate, enquiry._replace(date=last)), _offer(new, rate, enquiry)
        if before and after and before.price:
            yield before.price, after.price, rate, enquiry


def _compared(carrier: Carrier, pairs: list[tuple[float, float, Rate, Enquiry]]) -> Iterator[str]:
    rises = [100 * (after / before - 1) for before, after, *_ in pairs if after > before + 0.005]
    fallen = sum(after < before - 0.005 for before, after, *_ in pairs)
    if not rises:
        yield tr("No price of {carrier} has risen.", carrier=carrier.name)
    else:
        yield trn(
            "{carrier}: {count} of {total} prices compared has risen, by {percent:n}%.",
            "{carrier}: {count} of {total} prices compared have risen, typically by {percent:n}%.",
            len(rises),
            carrier=carrier.name,
            total=len(pairs),
            percent=median(rises),
        )
        before, after, rate, enquiry = max(pairs, key=lambda pair: pair[1] / pair[0])
        yield tr(
            "The steepest rise is for {load} to {place}: from {before:n2} to {after:n2}.",
            load=_load(enquiry.size),
            place=_place(carrier, rate, enquiry),
            before=before,
            after=after,
        )
    if fallen:
        yield trn("{count} price has fallen.", "{count} prices have fallen.", fallen)


def _enquiry(carrier: Carrier, rate: Rate, share: float, open_kg: float) -> Enquiry:
    """Returns a consignment that lies in this row, at about this share of the way through its band."""
    kg, m3, pallets, metres = (limit if limit < math.inf else 0.0 for limit in rate.limits)
    lighter = max((limit for limit in carrier.kg_limits if limit < rate.up_to_kg), default=0.0)
    if kg:
        within = lighter + share * (kg - lighter)
        kg = round(within) if lighter < round(within) <= kg and share < 1 else within
    size = Size(kg or lighter + open_kg, m3, pallets, metres)
    if rate.rate and not size[number := UNITS.index(rate.unit)]:
        size = size._replace(**{Size._fields[number]: rate.above + 2 * rate.per})
    farthest = max((km for km in carrier.km_limits if km < math.inf), default=0.0)
    km = None if isinstance(rate.zone, str) else min(rate.zone, farthest + 50)
    return Enquiry(
        size.kg,
        km,
        size.m3,
        pallets=size.pallets,
        loading_metres=size.loading_metres,
        date=rate.valid_from or rate.valid_until,
    )


def _offer(carrier: Carrier, rate: Rate, enquiry: Enquiry) -> Offer | None:
    return carrier.offer_in(rate.zone if isinstance(rate.zone, str) else None, enquiry)


def _load(size: Size) -> str:
    amounts = (text.amount(amount, unit) for amount, unit in zip(size[:3], UNITS, strict=False) if amount)
    metres = [tr("{metres:n2} ldm", metres=size.loading_metres)] if size.loading_metres else []
    return ", ".join((*amounts, *metres))


def _place(carrier: Carrier, rate: Rate, enquiry: Enquiry) -> str:
    if isinstance(rate.zone, str):
        return tr("zone {zone}", zone=rate.zone)
    return tr("any place") if carrier.km_limits == [math.inf] else tr("a place {km:n} km away", km=enquiry.km)
