"""What a tariff's weight bands and zones are called, on the make-or-buy chart and in a price."""

from dispatch_app.wording.sentences import Sentence

SENTENCES = {
    "band": Sentence("{above_kg:n2} – {kg:n2} kg"),
    "band_up_to": Sentence("up to {kg:n2} kg"),
    "up_to_m3": Sentence("up to {limit:n2} m³"),
    "up_to_pallets": Sentence("up to {limit:n2} pal."),
    "up_to_loading_metres": Sentence("up to {limit:n2} ldm"),
    "limits": Sentence("{limits:and}"),
    "band_over": Sentence("over {kg:n2} kg"),
    "any_weight": Sentence("any weight"),
    "zone_up_to": Sentence("up to {km:n} km"),
    "zone_over": Sentence("over {km:n} km"),
    "any_distance": Sentence("any distance"),
    "postcode_zone": Sentence("zone {zone}"),
    "carriers_zone": Sentence("{carrier}, zone {zone}"),
}
