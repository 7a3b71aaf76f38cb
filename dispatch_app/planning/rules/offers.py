"""Which consignments the carrier is offered, and at what price."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from dispatch_app.model import (
    Carrier,
    Consignment,
    Day,
    Delivery,
    Enquiry,
    Fact,
    Offer,
    Order,
    Rate,
    Size,
    Tariff,
    Window,
    hours,
)
from dispatch_app.model.rates import ADR, UNITS, WINDOW, is_valid
from dispatch_app.planning.rules.calendar import Calendar
from dispatch_app.wording import Text
from dispatch_app.wording.paragraphs import paragraph

CARRIER_HOURS = Window(8 * 60, 17 * 60)
LEAST_OPEN_MIN = 6 * 60
_DANGEROUS, _TIMED = frozenset({ADR.casefold()}), frozenset({WINDOW})
_LIMIT_NAMES = ("chart.band_up_to", "chart.up_to_m3", "chart.up_to_pallets", "chart.up_to_loading_metres")


def enquiry_for(day: Day, consignment: Consignment) -> Enquiry:
    """Returns what a carrier is told of a consignment, with all of its cash in the day's currency."""
    orders, load, rates = consignment.orders, consignment.load, dict(day.settings.exchange_rates)
    extras = {need.casefold() for need in consignment.needs}
    extras |= _DANGEROUS if consignment.adr_points else set()
    extras |= _TIMED if any(map(_has_narrow_windows, orders)) else set()
    return Enquiry(
        kg=load.kg,
        km=day.zone_km(consignment.place),
        m3=load.m3,
        postcode=consignment.postcode,
        country=consignment.country,
        cash_on_delivery=sum(order.cash_on_delivery * rates.get(order.cash_currency, 1) for order in orders),
        pallets=load.pallets,
        loading_metres=math.fsum(order.loading_metres for order in orders),
        parcels=tuple(map(_parcels, orders)),
        extras=frozenset(extras),
        date=day.date,
        home=day.country,
    )


def _parcels(order: Order) -> tuple[int, Size]:
    count = max(math.ceil(order.parcels), 1)
    return count, Size(*(amount / count for amount in (*order.load, order.loading_metres)))


def must_go_by_carrier(consignment: Consignment) -> bool:
    return any(order.delivery is Delivery.CARRIER for order in consignment.orders)


def kept_from_carrier(day: Day, consignment: Consignment) -> Fact | None:
    """Why the carrier is not offered this consignment; None if it is."""
    free = [order for order in consignment.orders if order.delivery is not Delivery.CARRIER]
    if pin := next((order.pinned_to for order in free if order.pinned_to), None):
        return Fact("offer.pinned", vehicle=pin)
    if any(order.delivery is Delivery.OWN for order in free):
        return Fact("offer.own")
    carriers, needs = day.tariff.named(consignment.carrier), {need for order in free for need in order.needs}
    if needs and not _able(day, carriers, {need.casefold() for need in needs}):
        return Fact("offer.needs", needs=tuple(sorted(needs)))
    if any(any(order.collect) for order in free):
        return Fact("offer.collects")
    unweighed = [order for order in free if order.load.kg <= 0]
    is_measured = all(any(order.load) or order.loading_metres for order in unweighed)
    if unweighed and (not is_measured or all(carrier.needs_weight for carrier in carriers)):
        return Fact("offer.no_weight" if len(consignment.orders) == 1 else "offer.part_without_weight")
    return None


def refused_as_dangerous(day: Day, consignment: Consignment) -> Fact | None:
    """Why none of the carriers that could have it takes its ADR points."""
    carriers = day.tariff.named(consignment.carrier) if consignment.adr_points else ()
    if not carriers or _able(day, carriers, _DANGEROUS):
        return None
    if len(carriers) == 1:
        return Fact("offer.dangerous_for", points=consignment.adr_points, carrier=carriers[0].name)
    return Fact("offer.dangerous", points=consignment.adr_points)


def is_timed(order: Order) -> bool:
    """Whether it is offered only to the carriers that keep windows."""
    return order.delivery is not Delivery.CARRIER and _has_narrow_windows(order)


def misses_windows(day: Day, consignment: Consignment, offer: Offer | None) -> bool:
    """Whether the carrier of this offer may come while the customer is closed."""
    keeps_them = offer and _able(day, day.tariff.named(offer.carrier), _TIMED)
    return not keeps_them and any(map(_has_narrow_windows, consignment.orders))


def _has_narrow_windows(order: Order) -> bool:
    if not order.open_windows:
        return False
    met = hours.joined(hours.shared(order.open_windows, [CARRIER_HOURS]))
    return sum(closes - opens for opens, closes in met) < LEAST_OPEN_MIN


def refused_as_timed(day: Day, consignment: Consignment) -> Fact | None:
    """Why none of the carriers that could have it would come while the customer is open."""
    timed = next(filter(is_timed, consignment.orders), None)
    carriers = _suited_carriers(day, consignment) if timed else ()
    if not timed or not carriers or _able(day, carriers, _TIMED):
        return None
    return Fact("offer.timed", windows=timed.open_windows)


def too_slow(day: Day, consignment: Consignment) -> Fact | None:
    """Why none of the carriers that could have it would deliver by its last day."""
    carriers = _suited_carriers(day, consignment)
    if not carriers or _in_time(day, consignment, carriers):
        return None
    last = min(order.not_after for order in consignment.orders if order.not_after)
    return Fact("dates.too_slow", count=min(carrier.transit_days for carrier in carriers), date=last)


def _refusal(day: Day, consignment: Consignment) -> Fact | None:
    """Delivery `carrier` overrules the carrier's terms, and needs no comparison of costs."""
    if kept := kept_from_carrier(day, consignment):
        return kept
    is_free = any(order.adr_points and order.delivery is not Delivery.CARRIER for order in consignment.orders)
    if is_free and (dangerous := refused_as_dangerous(day, consignment)):
        return dangerous
    if timed := refused_as_timed(day, consignment):
        return timed
    if must_go_by_carrier(consignment):
        return None
    demands = [*_demands(consignment)]
    if demands[1:] and not _able(day, day.tariff.carriers, frozenset().union(*demands)):
        return Fact("offer.not_all_extras")
    return too_slow(day, consignment) if day.is_priced or not day.tariff else Fact("offer.no_rate")


def _able(day: Day, carriers: Sequence[Carrier], extras: Iterable[str]) -> tuple[Carrier, ...]:
    wanted = frozenset(extras)
    return tuple(each for each in carriers if each.can_do(wanted, day.date))


def _suited_carriers(day: Day, consignment: Consignment) -> tuple[Carrier, ...]:
    """The carriers that meet its needs, take its dangerous goods and keep its windows, as far as any do."""
    carriers = day.tariff.named(consignment.carrier)
    for extras in _demands(consignment):
        carriers = _able(day, carriers, extras) or carriers
    return carriers


def _demands(consignment: Consignment) -> Iterator[frozenset[str]]:
    if consignment.needs:
        yield frozenset(need.casefold() for need in consignment.needs)
    if consignment.adr_points:
        yield _DANGEROUS
    if any(map(is_timed, consignment.orders)):
        yield _TIMED


def _in_time(day: Day, consignment: Consignment, carriers: tuple[Carrier, ...]) -> tuple[Carrier, ...]:
    if not any(carrier.transit_days for carrier in carriers):
        return carriers
    calendar, today = Calendar(day.settings), day.date
    return tuple(each for each in carriers if calendar.is_in_time(each, consignment.orders, today))


def _carriers_for(day: Day, consignment: Consignment) -> tuple[Carrier, ...]:
    """Whose prices count: those of the suited carriers that are in time, if any are."""
    carriers = _suited_carriers(day, consignment)
    return _in_time(day, consignment, carriers) or carriers


def tariff_price(day: Day, consignment: Consignment) -> Offer | None:
    """What the tariff says, whether or not the carrier may have the consignment."""
    return Tariff(_carriers_for(day, consignment)).offer(enquiry_for(day, consignment))


def offer_for(day: Day, consignment: Consignment) -> Offer | None:
    return None if not day.tariff or _refusal(day, consignment) else tariff_price(day, consignment)


def carrier_violations(day: Day, consignment: Consignment) -> tuple[Fact, ...]:
    """The rules that it breaks on the carrier list."""
    why = _refusal(day, consignment)
    if not why and not must_go_by_carrier(consignment) and not tariff_price(day, consignment):
        why = why_no_offer(day, consignment)
    return (Fact("rule.not_for_carrier", consignment=consignment.in_words, why=why),) if why else ()


def why_no_offer(day: Day, consignment: Consignment) -> Fact:
    """For a consignment that has none."""
    if not day.tariff:
        return Fact("offer.no_tariff")
    if refusal := _refusal(day, consignment):
        return refusal
    carriers = _carriers_for(day, consignment)
    if consignment.load.kg <= 0 and all(carrier.needs_weight for carrier in carriers):
        return Fact("offer.no_weight")
    if carriers:
        return _beyond_tariff(carriers, enquiry_for(day, consignment))
    return Fact("offer.unknown_carrier", carrier=consignment.carrier)


def price_notices(day: Day, consignments: Iterable[Consignment]) -> list[Fact]:
    """Names the price lists that have run out, and the orders to which postcode zones cannot be applied."""
    troubled: dict[tuple[str, Text], dict[str, None]] = defaultdict(dict)
    for consignment in consignments:
        enquiry = enquiry_for(day, consignment)
        for carrier in day.tariff.named(consignment.carrier):
            if kind := carrier.zone_trouble(enquiry):
                troubled[kind, carrier.name] |= dict.fromkeys(consignment.order_ids)
    ended = ((each.name, last) for each in day.tariff.carriers if (last := each.ran_out(day.date)))
    return [
        *(Fact("price.ran_out", carrier=name, date=last) for name, last in ended),
        *(Fact(kind, carrier=name, orders=(*ids,), count=len(ids)) for (kind, name), ids in troubled.items()),
    ]


def _beyond_tariff(carriers: Sequence[Carrier], enquiry: Enquiry) -> Fact:
    postcode, km = enquiry.postcode, enquiry.km
    troubles = {carrier.zone_trouble(enquiry) for carrier in carriers}
    if "price.no_postcode" in troubles:
        return Fact("offer.no_postcode")
    if troubles & {"price.no_country", "price.no_zone_country"}:
        return Fact(
            "offer.no_country" if "price.no_country" in troubles else "offer.no_zone_country",
            postcode=postcode,
        )
    if not all(carrier.is_grid for carrier in carriers):
        rates = [rate for carrier in carriers for rate in carrier.rates if is_valid(rate, enquiry.date)]
        if not rates:
            return Fact("offer.none_on_date", date=enquiry.date)
        if not any(rate.measures(enquiry.size) for rate in rates):
            return Fact("offer.not_measured")
        if not any(rate.holds(enquiry.size._replace(kg=0), None) for rate in rates):
            return Fact("offer.too_large")
    most_kg = max((kg for carrier in carriers for kg in carrier.kg_limits[-1:]), default=0.0)
    most_km = max((km for carrier in carriers for km in carrier.km_limits[-1:]), default=None)
    heaviest = max((size for _, size in enquiry.parcels), default=enquiry.size)
    kg = min(each.chargeable(heaviest if each.per_parcel else enquiry.size).kg for each in carriers)
    if kg > most_kg:
        return Fact(
            "offer.beyond_band_by_volume" if kg > enquiry.kg else "offer.beyond_band", kg=kg, most_kg=most_kg
        )
    if most_km is None:
        return Fact("offer.none_to_postcode" if postcode else "offer.no_postcode", kg=kg, postcode=postcode)
    if km is None:
        return Fact("offer.no_distance")
    if km > most_km:
        return Fact("offer.beyond_zone", km=km, most_km=most_km)
    return Fact("offer.none_at_km", kg=kg, km=km)


def make_up(day: Day, offer: Offer, consignment: Consignment) -> Fact:
    """How a price comes about."""
    return explained(day.tariff, offer, consignment.load.kg)


def explained(tariff: Tariff, offer: Offer, kg: float) -> Fact:
    """Returns the row, the chargeable weight and the parts of an offer for a consignment of so many kg."""
    return paragraph(*_explained(tariff.named(offer.carrier), offer, kg))


def _explained(carriers: Sequence[Carrier], offer: Offer, kg: float) -> Iterator[Fact]:
    zone, band = (
        offer.rate.zone,
        _band_of(offer.rate, [kg for each in carriers for kg in each.kg_limits[-2:]]),
    )
    if isinstance(zone, str):
        where = Fact("chart.postcode_zone", zone=zone)
    else:
        limits = sorted({0.0, *(km for each in carriers for km in each.km_limits[-2:])})
        where = km_zone_name(limits[bisect_left(limits, zone) - 1], zone)
    who = (
        Fact("offer.service", carrier=offer.carrier, service=offer.service)
        if offer.service
        else offer.carrier
    )
    yield Fact("offer.rate", carrier=who, band=band, zone=where)
    if offer.parcels > 1:
        yield Fact("offer.by_parcel", count=offer.parcels)
    if offer.chargeable_kg > kg + 1e-6:
        yield Fact("offer.by_volume", kg=offer.chargeable_kg)
    if len(offer.parts) > 1 or offer.price != offer.rate.price:
        parts = (Fact("offer.part", label=label, amount=amount, currency="") for label, amount in offer.parts)
        yield Fact("offer.parts", parts=tuple(parts))


def _band_of(rate: Rate, last_limits: Iterable[float]) -> Fact:
    stated = zip(_LIMIT_NAMES, UNITS, rate.limits, strict=True)
    limits = [
        Fact(kind, kg=limit) if unit == "kg" else Fact(kind, limit=limit)
        for kind, unit, limit in stated
        if limit < math.inf
    ]
    if not limits:
        return band_name(max((kg for kg in last_limits if kg < math.inf), default=0.0), math.inf)
    return Fact("chart.limits", limits=tuple(limits)) if limits[1:] else limits[0]


def band_name(above_kg: float, up_to_kg: float) -> Fact:
    if up_to_kg < math.inf:
        return Fact("chart.band", above_kg=above_kg, kg=up_to_kg)
    return Fact("chart.band_over", kg=above_kg) if above_kg else Fact("chart.any_weight")


def km_zone_name(from_km: float, to_km: float) -> Fact:
    if to_km < math.inf:
        return Fact("chart.zone_up_to", km=to_km)
    return Fact("chart.zone_over", km=from_km) if from_km else Fact("chart.any_distance")
