"""The parts of a carrier's price, and where its postcode zones could not be applied."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    "tariff": Sentence("tariff"),
    "per_100_kg": Sentence("tariff at {rate:n6} per 100 kg"),
    "by_kg": Sentence("tariff at {rate:n6} per {per:n6} kg"),
    "by_m3": Sentence("tariff at {rate:n6} per {per:n6} m³"),
    "by_pallets": Sentence("tariff at {rate:n6} per {per:n6} pal."),
    "by_loading_metres": Sentence("tariff at {rate:n6} per {per:n6} ldm"),
    "with_rate": Sentence("{price:n6} and, above {above:n6}, the {rate}"),
    "next_band": Sentence("tariff of a heavier band, as for {kg:n2} kg"),
    "maximum": Sentence("down to the maximum charge"),
    "surcharge": Sentence("{name:title}"),
    "ran_out": Sentence("The prices of {carrier} ran out on {date:date}, so it makes no offer."),
    "no_zone_country": Sentence(
        "The postcode zones of {carrier} could not be applied to order {orders:some}: "
        "they may lie in another country. Give the carrier its Country.",
        "The postcode zones of {carrier} could not be applied to orders {orders:some}: "
        "they may lie in another country. Give the carrier its Country.",
    ),
    "minimum": Sentence("up to the minimum charge"),
    "fuel": Sentence("fuel {percent:n6}%"),
    "toll": Sentence("toll"),
    "cash_on_delivery": Sentence("cash on delivery fee"),
    "no_postcode": Sentence(
        "The postcode zones of {carrier} could not be applied to order {orders:some}: it has no postcode.",
        "The postcode zones of {carrier} could not be applied to orders {orders:some}: "
        "they have no postcode.",
    ),
    "in_no_zone": Sentence(
        "The postcode of order {orders:some} is in no zone of {carrier}, so it has no price there.",
        "The postcodes of orders {orders:some} are in no zone of {carrier}, so they have no price there.",
    ),
    "no_country": Sentence(
        "The postcode zones of {carrier} could not be applied to order {orders:some}: "
        "its postcode fits several countries. Add a Country column.",
        "The postcode zones of {carrier} could not be applied to orders {orders:some}: "
        "their postcodes fit several countries. Add a Country column.",
    ),
}
