"""What is wrong with the sheets of the carriers' contracts, or worth knowing about them."""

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
    "two_rates": Sentence("The price is a rate already, so Dispatch cannot add this rate to it."),
    "no_basis": Sentence(
        "{value:quoted} does not say what a price is for. Write, for example: per consignment, per 100 kg"
    ),
    "unknown_class": Sentence("The sheet of weight classes does not say what {name:quoted} weighs."),
    "several_minimums": Sentence("All the weight classes must have the same class as their minimum."),
    "bands_and_zones": Sentence("The headers of the prices must be all bands or all zones."),
    "no_price": Sentence("This row has neither a Price nor a Rate."),
    "not_a_limit": Sentence("Write the upper limit here, or leave the cell empty for none."),
    "reversed": Sentence("{last:title} is less than {first:title}."),
    "unknown_service": Sentence("{carrier} has no service {name:quoted}."),
    "still_held": Sentence("The prices of {carrier} ran out on {last:date}, and are used all the same."),
    "no_prices": remark("{carrier:quoted} has no prices, so as a carrier it makes no offer."),
    "unknown_carrier": Sentence("The tariff has no carrier {name:quoted}."),
    "other_carriers": Sentence("The tariff has no carrier {name:quoted}, only {known:quoted_some}."),
    "footnote": Sentence("It is a footnote."),
    "note": remark("The footnote {note:quoted} changes no price."),
    "term": remark("The note's {figure:quoted} is taken as: {meaning}."),
}
