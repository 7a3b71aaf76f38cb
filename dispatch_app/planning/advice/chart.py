"""The make-or-buy chart, from the tariff and a cost per km, and a consignment's place on it."""

import math
from bisect import bisect_left
from itertools import pairwise

from dispatch_app.model import (
    Chart,
    ChartBand,
    ChartCell,
    ChartZone,
    Colour,
    Consignment,
    Day,
    Enquiry,
    Fact,
    Offer,
    Tariff,
)
from dispatch_app.model.tariff import cheapest
from dispatch_app.planning.rules.dates import todays_orders
from dispatch_app.planning.rules.offers import band_name, enquiry_for, km_zone_name

GRAM = 1e-3
FULL_LORRY_KG = 25_000.0
"""Where the search through an open last band ends."""
MOST_ZONES = 12
"""Of a carrier that has more postcode zones, the chart shows only those of today's customers."""


def make_or_buy_chart(day: Day, cost_per_km: float | None = None) -> Chart | None:
    """At the fleet's lowest stated cost per km unless one is given; None with no tariff or no such cost.

    A cell holds the cheapest offer, surcharges included, for the heaviest consignment of its band,
    or for the lightest of an open last band.
    """
    if cost_per_km is None:
        stated = (vehicle.cost_per_km for vehicle in day.vehicles if not vehicle.rate_assumed)
        cost_per_km = min(filter(None, stated), default=0.0)
    bands, zones = _bands(day), (*_km_zones(day), *_postcode_zones(day))
    if cost_per_km <= 0 or not bands or not zones:
        return None
    cells = tuple(tuple(_cell(day, band, zone, cost_per_km) for zone in zones) for band in bands)
    return Chart(cost_per_km, bands, zones, cells) if any(map(any, cells)) else None


def colour_of(max_dedicated_km: float, zone: ChartZone) -> Colour:
    if max_dedicated_km >= zone.to_km:
        return Colour.GREEN
    return Colour.YELLOW if max_dedicated_km > zone.from_km else Colour.WHITE


def cell_of(chart: Chart, offer: Offer, km: float | None) -> tuple[int, int] | None:
    """The band and the zone in which an offer lies."""
    kg = offer.chargeable_kg / offer.parcels - 1e-9
    band = bisect_left(chart.bands, kg, key=lambda band: band.up_to_kg)
    if isinstance(offer.rate.zone, str):
        wanted = (offer.carrier, offer.rate.zone)
        zones = (n for n, zone in enumerate(chart.zones) if (zone.carrier, zone.postcode_zone) == wanted)
    else:
        zones = (n for n, zone in enumerate(chart.zones) if km is not None and km <= zone.to_km)
    zone = next(zones, None)
    return None if band == len(chart.bands) or zone is None or not chart.cells[band][zone] else (band, zone)


def dedicated_above_kg(
    day: Day, chart: Chart, consignment: Consignment, km: float, cost_per_km: float
) -> float | None:
    """The weight above which the carrier asks what the km there and back cost; None if it never does."""
    tariff, asked = Tariff(day.tariff.named(consignment.carrier)), enquiry_for(day, consignment)
    by_weight = asked._replace(km=km, m3=0.0, pallets=0.0, loading_metres=0.0, parcels=())

    def pays(kg: float) -> bool:
        offer = tariff.offer(by_weight._replace(kg=kg))
        return offer is not None and offer.price >= 2 * km * cost_per_km

    for band in chart.bands:
        heaviest = band.up_to_kg if band.up_to_kg < math.inf else max(FULL_LORRY_KG, band.above_kg + GRAM)
        if pays(heaviest):
            light = band.above_kg
            heavy = light if pays(light + GRAM) else heaviest
            while heavy - light > GRAM:  # Tolls and prices per 100 kg rise within a band.
                middle = (light + heavy) / 2
                light, heavy = (light, middle) if pays(middle) else (middle, heavy)
            return round(light, 2)
    return None


def _bands(day: Day) -> tuple[ChartBand, ...]:
    limits = sorted({0.0, *(kg for carrier in day.tariff.carriers for kg in carrier.kg_limits)})
    return tuple(ChartBand(band_name(above, up_to), above, up_to) for above, up_to in pairwise(limits))


def _km_zones(day: Day) -> list[ChartZone]:
    limits = sorted({0.0, *(km for carrier in day.tariff.carriers for km in carrier.km_limits)})
    return [ChartZone(km_zone_name(near, far), near, far) for near, far in pairwise(limits)]


def _postcode_zones(day: Day) -> list[ChartZone]:
    zones = []
    for carrier in day.tariff.carriers:
        distances: dict[str, list[float]] = {name: [] for name in carrier.postcode_zones.values()}
        for order in todays_orders(day) if distances else ():
            enquiry = enquiry_for(day, Consignment((order,)))
            if (name := carrier.postcode_zone(enquiry)) is not None and enquiry.km is not None:
                distances[name].append(enquiry.km)
        if len(distances) > MOST_ZONES:
            distances = {name: kms for name, kms in distances.items() if kms}
        for name, kms in distances.items():
            kind = "chart.carriers_zone" if len(day.tariff.carriers) > 1 else "chart.postcode_zone"
            label = Fact(kind, carrier=carrier.name, zone=name)
            # With no customer in it today nothing is known of a zone's distances, so it cannot be green.
            zones.append(
                ChartZone(label, min(kms, default=0.0), max(kms, default=math.inf), name, carrier.name)
            )
    return zones


def _cell(day: Day, band: ChartBand, zone: ChartZone, cost_per_km: float) -> ChartCell | None:
    kg = band.up_to_kg if band.up_to_kg < math.inf else band.above_kg + GRAM
    enquiry = Enquiry(kg, zone.to_km, date=day.date)
    carriers = (each for each in day.tariff.carriers if zone.carrier in (None, each.name))
    offer = cheapest(carrier.offer_in(zone.postcode_zone, enquiry) for carrier in carriers)
    if offer is None:
        return None
    km = offer.price / cost_per_km
    return ChartCell(offer.carrier, offer.price, km, km / 2, colour_of(km / 2, zone))
