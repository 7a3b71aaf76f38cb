"""Whose data a day's roads and positions are, for every map and export that shows them."""

from dispatch_app.model import Day
from dispatch_app.wording import Fact, Text, kind_of

_LINKS = {
    "road.mapy_credit": "https://api.mapy.com/copyright",
    "road.osm_credit": "https://www.openstreetmap.org/copyright",
    "road.postcodes_credit": "https://github.com/dr5hn/countries-states-cities-database",
}
_BY_POSTCODE = ("pin.only_postcode", "pin.rough_postcode", "pin.postcode_taken", "pin.town_elsewhere")


def credits_of(day: Day, *, with_shapes: bool = False) -> list[Text]:
    found: list[Text] = [day.scenery.shapes_credit] if with_shapes else []
    if day.fetched:
        found.append(day.fetched.credit)
        if any(kind_of(pin.doubt) in _BY_POSTCODE for pin in day.fetched.pins):
            found.append(Fact("road.postcodes_credit"))
    return [*dict.fromkeys(filter(None, found))]


def link_of(credit: Text) -> str:
    return _LINKS.get(kind_of(credit) or "", "")
