"""Why the carrier does not get a consignment, or how its price comes about."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    "pinned": Sentence("It is pinned to {vehicle}, so it cannot go by carrier."),
    "own": Sentence("Its Delivery is own, so it cannot go by carrier."),
    "needs": Sentence("It needs {needs:and}, so it cannot go by carrier."),
    "collects": Sentence("There are goods to collect, and the carrier collects nothing."),
    "dangerous": Sentence("It has {points:n2} ADR points, and no carrier takes dangerous goods."),
    "dangerous_for": Sentence("It has {points:n2} ADR points, and {carrier} takes no dangerous goods."),
    "timed": Sentence(
        "Its time window ({windows:windows}) is too narrow for a carrier that keeps no windows. If yours "
        "does, set its Keeps windows to yes. To send it all the same, set Delivery to carrier."
    ),
    "no_weight": Sentence("It has no weight, so the carrier makes no offer."),
    "part_without_weight": Sentence("One of its orders has no weight, so the carrier makes no offer."),
    "no_tariff": Sentence("The day has no carrier tariff."),
    "unknown_carrier": Sentence("The tariff has no prices of {carrier}."),
    "beyond_band": Sentence("{kg:n2} kg is beyond the tariff's last band ({most_kg:n2} kg)."),
    "beyond_band_by_volume": Sentence(
        "{kg:n2} kg by volume is beyond the tariff's last band ({most_kg:n2} kg)."
    ),
    "beyond_zone": Sentence("{km:n} km is beyond the tariff's last zone ({most_km:n} km)."),
    "no_postcode": Sentence("It has no postcode, which the tariff's zones need."),
    "no_country": Sentence(
        "Its postcode {postcode} fits the tariff's zones of several countries. Give its Country."
    ),
    "no_zone_country": Sentence(
        "Its postcode {postcode} may lie in another country than the tariff's zones. Give the carrier its "
        "Country."
    ),
    "not_all_extras": Sentence("No one carrier does all that it needs."),
    "none_on_date": Sentence("The tariff has no prices for {date:date}."),
    "not_measured": Sentence(
        "It does not state the weight, pallets, volume or loading metres that the tariff goes by."
    ),
    "too_large": Sentence("It has more pallets, volume or loading metres than the tariff has a price for."),
    "service": Sentence("{carrier} ({service})"),
    "by_parcel": Sentence(
        "Its {count} parcel is priced alone.", "Its {count} parcels are priced one by one."
    ),
    "no_rate": Sentence(
        "A vehicle has no Cost per km, so the carrier's price cannot be compared. Give the Cost per km, or "
        "set Delivery to carrier."
    ),
    "no_distance": Sentence("Its distance from the depot, which the tariff's zones need, is unknown."),
    "none_to_postcode": Sentence("The tariff has no price for {kg:n2} kg to postcode {postcode}."),
    "none_at_km": Sentence("The tariff has no price for {kg:n2} kg at {km:n} km."),
    "rate": Sentence("{carrier}, {band}, {zone}."),
    "by_volume": Sentence("It is charged by volume as {kg:n} kg."),
    "parts": Sentence("Parts of the price: {parts:commas}."),
    "part": Sentence("{label} ({amount:money})"),
}
