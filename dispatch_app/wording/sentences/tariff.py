"""What is wrong with the sheets Tariff, Carriers and Zones, or worth knowing about them."""

from dispatch_app.wording.sentences import Sentence, remark

SENTENCES = {
    "nameless": Sentence("Carrier"),
    "no_bands": Sentence(
        "No weight bands were found. Head their column Up to kg, or write them above the prices."
    ),
    "no_limit": Sentence("The limit in {unit} is missing."),
    "no_place": Sentence("This row does not say where its prices hold."),
    "no_zone": Sentence("This column of prices has no header."),
    "unknown_zone": Sentence(
        "The zone {title:quoted} is neither an upper limit in km nor named on the Zones sheet."
    ),
    "named_zones": Sentence(
        "The tariff does not say where its zones lie: {zones:quoted_some}. Add a sheet or a file with the "
        "columns Postcode prefix and Zone, or replace each zone's name with its upper limit in km."
    ),
    "unknown_band": Sentence("{title:quoted} stands above prices, but is not a weight band."),
    "zone_not_priced": Sentence("The tariff has no prices for the zone {zone:quoted}."),
    "no_postcodes": Sentence(
        "{carrier} has no postcodes in the zone {zone:quoted}. List them on the Zones sheet, or in a file "
        "with the columns Postcode prefix and Zone."
    ),
    "no_area": Sentence("{value:quoted} is not a postcode, the start of one, or a range such as 50-53."),
    "no_country": Sentence("{value:quoted} is not a country. Write its code, such as CZ."),
    "area_twice": Sentence("The postcodes {area:quoted} are already in another zone."),
    "lost_zeros": remark("Postcodes have lost their leading zero: {typed} was read as {read}."),
    "twice": Sentence("{carrier} already has a price for this weight and zone."),
    "twice_by_other_columns": Sentence(
        "{carrier} already has a price for this weight and zone. Dispatch cannot tell prices apart by "
        "{titles:quoted_some}, so keep only the rows that hold for you."
    ),
    "several": Sentence(
        "The prices differ by {title:quoted}: {values:quoted_some}. Keep only the rows that hold for you."
    ),
    "by_region": Sentence(
        "This price holds for one {title:quoted} only, and Dispatch finds zones by postcode, country or km. "
        "Give the row its postcodes, or leave it out."
    ),
    "by_service": remark("Each service was read as a carrier of its own: {carriers:quoted_some}."),
    "mixed_prices": Sentence(
        "By {title:quoted}, one carrier has both whole prices and rates by weight. Keep the rows of one kind."
    ),
    "two_parts": Sentence(
        "Dispatch cannot add {second:quoted} to {first:quoted}. Give a whole price for each weight band, or "
        "pass one of the two columns over."
    ),
    "as_toll": remark("{title:quoted} is added to the price for each kg, and is shown as toll."),
    "no_prices": remark("{carrier:quoted} has no prices, so as a carrier it makes no offer."),
    "unknown_carrier": Sentence("The tariff has no carrier {name:quoted}."),
    "other_carriers": Sentence("The tariff has no carrier {name:quoted}, only {known:quoted_some}."),
    "footnote": Sentence("It is a footnote."),
    "note": remark("The footnote {note:quoted} changes no price."),
    "terms_taken": remark(
        "The footnote {note:quoted} adds this to the prices, and nothing else: {terms:and}."
    ),
    "term": Sentence("{name:title} {figure:n2}"),
}
