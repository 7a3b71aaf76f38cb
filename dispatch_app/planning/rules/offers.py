"""Which consignments the carrier is offered, and at what price."""

import math
from collections.abc import Iterator

from dispatch_app.model import Carrier, Consignment, Day, Delivery, Fact, Offer, Order, Tariff, Window, hours
from dispatch_app.planning.rules.calendar import Calendar
from dispatch_app.wording.paragraphs import paragraph

CARRIER_HOURS = Window(8 * 60, 17 * 60)
LEAST_OPEN_MIN = 6 * 60


def must_go_by_carrier(consignment: Consignment) -> bool:
    return any(order.delivery is Delivery.CARRIER for order in consignment.orders)


def kept_from_carrier(consignment: Consignment) -> Fact | None:
    """Why the carrier is not offered this consignment; None if it is."""
    free = [order for order in consignment.orders if order.delivery is not Delivery.CARRIER]
    if pin := next((order.pinned_to for order in free if order.pinned_to), None):
        return Fact("offer.pinned", vehicle=pin)
    if any(order.delivery is Delivery.OWN for order in free):
        return Fact("offer.own")
    if needs := {need for order in free for need in order.needs}:
        return Fact("offer.needs", needs=tuple(sorted(needs)))
    if any(any(order.collect) for order in free):
        return Fact("offer.collects")
    if any(order.load.kg <= 0 for order in free):
        return Fact("offer.no_weight" if len(consignment.orders) == 1 else "offer.part_without_weight")
    return None


def refused_as_dangerous(day: Day, consignment: Consignment) -> Fact | None:
    """Why none of the carriers that could have it takes its ADR points."""
    carriers = day.tariff.named(consignment.carrier) if consignment.adr_points else ()
    if not carriers or any(carrier.takes_adr for carrier in carriers):
        return None
    if len(carriers) == 1:
        return Fact("offer.dangerous_for", points=consignment.adr_points, carrier=carriers[0].name)
    return Fact("offer.dangerous", points=consignment.adr_points)


def is_timed(order: Order) -> bool:
    """Whether it is offered only to the carriers that keep windows."""
    return order.delivery is not Delivery.CARRIER and _has_narrow_windows(order)


def misses_windows(day: Day, consignment: Consignment, offer: Offer | None) -> bool:
    """Whether the carrier of this offer may come while the customer is closed."""
    keeps_them = offer and any(carrier.keeps_windows for carrier in day.tariff.named(offer.carrier))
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
    if not timed or not carriers or any(carrier.keeps_windows for carrier in carriers):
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
    if kept := kept_from_carrier(consignment):
        return kept
    is_free = any(order.adr_points and order.delivery is not Delivery.CARRIER for order in consignment.orders)
    if is_free and (dangerous := refused_as_dangerous(day, consignment)):
        return dangerous
    if timed := refused_as_timed(day, consignment):
        return timed
    if must_go_by_carrier(consignment):
        return None
    return too_slow(day, consignment) if day.is_priced or not day.tariff else Fact("offer.no_rate")


def _suited_carriers(day: Day, consignment: Consignment) -> tuple[Carrier, ...]:
    """The carriers that take its dangerous goods, if any do, and of them those that keep its windows."""
    carriers = day.tariff.named(consignment.carrier)
    carriers = tuple(each for each in carriers if each.takes_adr or not consignment.adr_points) or carriers
    if any(map(is_timed, consignment.orders)):
        return tuple(each for each in carriers if each.keeps_windows) or carriers
    return carriers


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
    return Tariff(_carriers_for(day, consignment)).offer(
        consignment.load.kg,
        day.zone_km(consignment.place),
        consignment.load.m3,
        consignment.postcode,
        country=consignment.country,
        cash_on_delivery=consignment.has_cash,
    )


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
    if consignment.load.kg <= 0:
        return Fact("offer.no_weight")
    if carriers := _carriers_for(day, consignment):
        return _beyond_tariff(carriers, consignment, day.zone_km(consignment.place))
    return Fact("offer.unknown_carrier", carrier=consignment.carrier)


def _beyond_tariff(carriers: tuple[Carrier, ...], consignment: Consignment, km: float | None) -> Fact:
    load, postcode = consignment.load, consignment.postcode
    troubles = {carrier.zone_trouble(postcode, consignment.country) for carrier in carriers}
    if "price.no_postcode" in troubles:
        return Fact("offer.no_postcode")
    if "price.no_country" in troubles:
        return Fact("offer.no_country", postcode=postcode)
    rates = [rate for carrier in carriers for rate in carrier.rates]
    most_kg = max((rate.up_to_kg for rate in rates), default=0.0)
    most_km = max((rate.zone for rate in rates if not isinstance(rate.zone, str)), default=None)
    kg = min(max(load.kg, load.m3 * carrier.kg_per_m3) for carrier in carriers)
    if kg > most_kg:
        return Fact(
            "offer.beyond_band_by_volume" if kg > load.kg else "offer.beyond_band", kg=kg, most_kg=most_kg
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
    return paragraph(*_make_up(day, offer, consignment))


def _make_up(day: Day, offer: Offer, consignment: Consignment) -> Iterator[Fact]:
    kg, zone, _ = offer.rate
    rates = [rate for carrier in day.tariff.named(offer.carrier) for rate in carrier.rates]
    if kg < math.inf:
        band = Fact("chart.band_up_to", kg=kg)
    else:
        band = band_name(max((r.up_to_kg for r in rates if r.up_to_kg < kg), default=0.0), kg)
    if isinstance(zone, str):
        where = Fact("chart.postcode_zone", zone=zone)
    else:
        nearer = (r.zone for r in rates if not isinstance(r.zone, str) and r.zone < zone)
        where = km_zone_name(max(nearer, default=0.0), zone)
    yield Fact("offer.rate", carrier=offer.carrier, band=band, zone=where)
    if offer.chargeable_kg > consignment.load.kg:
        yield Fact("offer.by_volume", kg=offer.chargeable_kg)
    if len(offer.parts) > 1 or offer.price != offer.rate.price:
        parts = (Fact("offer.part", label=label, amount=amount, currency="") for label, amount in offer.parts)
        yield Fact("offer.parts", parts=tuple(parts))


def band_name(above_kg: float, up_to_kg: float) -> Fact:
    if up_to_kg < math.inf:
        return Fact("chart.band", above_kg=above_kg, kg=up_to_kg)
    return Fact("chart.band_over", kg=above_kg) if above_kg else Fact("chart.any_weight")


def km_zone_name(from_km: float, to_km: float) -> Fact:
    if to_km < math.inf:
        return Fact("chart.zone_up_to", km=to_km)
    return Fact("chart.zone_over", km=from_km) if from_km else Fact("chart.any_distance")
