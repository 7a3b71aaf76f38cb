"""The Places table, and the places at which vehicles start and end their day."""

from collections.abc import Sequence
from dataclasses import replace

from dispatch_app.model import Day, Order
from dispatch_app.model.places import same_place
from dispatch_app.model.vehicle import LAST_STOP, Place, Vehicle
from dispatch_app.wording import Fact
from dispatch_app.workbook.mapping import Option
from dispatch_app.workbook.reading import addresses, positions
from dispatch_app.workbook.reading.findings import Findings
from dispatch_app.workbook.reading.table import Record, unique
from dispatch_app.workbook.values import brief, names, words

ENDS = {"Start at": "start_at", "End at": "end_at"}


def read_places(records: list[Record], day: Day) -> list[Place]:
    """Returns the places that a table lists, each spelled as in the day's matrices."""
    labels = _labels(day)
    unique(records, "Place")
    spellings, found = names.Spellings(labels), []
    for record in records:
        if (name := record.require("Place")) is not None:
            address = addresses.delivery(record)
            position = positions.position(record, "Latitude", "Longitude")
            place = Place(
                name=spellings.add(name), address=address.text, postcode=address.postcode, position=position
            )
            _check(record, place, day, labels)
            found.append(place)
    return found


def is_last_stop(typed: str) -> bool:
    return names.known_as(typed, [LAST_STOP], words.CHOICES) is not None


def with_homes(
    day: Day, stated: Sequence[Place], fleet: list[Record], stored: Sequence[Place], findings: Findings
) -> Day:
    """Adds the day's places, and spells each vehicle's ends as they are. Stored places come where used."""
    labels, own = _labels(day), list(stated)
    known = [day.settings.depot, *labels, *(p.name for p in (*own, *stored)), *(o.place for o in day.orders)]
    rows = {names.id_key(record.get("Vehicle", "")): record for record in fleet}
    ends = _Ends(known, [day.settings.depot, *(place.name for place in (*own, *stored)), *labels], findings)
    vehicles = tuple(ends.spelled(v, rows.get(names.id_key(v.name))) for v in day.vehicles)
    used = dict.fromkeys(
        end for v in vehicles for end in (v.start_at, v.end_at) if end not in ("", LAST_STOP)
    )
    spelled = (replace(place, name=ends.spellings.add(place.name)) for place in stored)
    own += [place for place in spelled if place.name in used and all(place.name != p.name for p in own)]
    if labels and (lacking := tuple(end for end in used if end not in labels)):
        findings.tell(Fact("place.not_in_matrices", places=lacking))
    return replace(day, vehicles=vehicles, places=tuple(own))


def _labels(day: Day) -> list[str]:
    return [label for matrix in day.matrices.values() for label in matrix.labels]


def _check(record: Record, place: Place, day: Day, labels: Sequence[str]) -> None:
    there = Order(
        id="", customer=place.name, address=place.address, postcode=place.postcode, position=place.position
    )
    namesakes = (order for order in day.orders if names.id_key(order.place) == names.id_key(place.name))
    depot = day.settings.depot_position
    if not (
        place.address or place.position or place.name in labels or record.states("Latitude", "Longitude")
    ):
        record.refuse("Place", Fact("place.nowhere", place=place.name))
    elif any(not same_place(there, replace(order, customer=place.name)) for order in namesakes):
        record.refuse("Place", Fact("place.also_a_customer", place=place.name))
    elif place.position and depot and positions.looks_swapped(place.position, depot):
        record.refuse("Latitude", positions.swapped(place.position))


class _Ends:
    def __init__(self, known: Sequence[str], offered: Sequence[str], findings: Findings) -> None:
        self.spellings = names.Spellings(known)
        self._depot, self._offered, self._findings = known[0], offered, findings

    def spelled(self, vehicle: Vehicle, record: Record | None) -> Vehicle:
        start_at, end_at = (self._end(vehicle, name, record) for name in ENDS)
        return replace(vehicle, start_at=start_at, end_at=end_at)

    def _end(self, vehicle: Vehicle, name: str, record: Record | None) -> str:
        typed = getattr(vehicle, ENDS[name])
        found = self.spellings.find(typed)
        if name == "End at" and is_last_stop(typed):
            return LAST_STOP
        if found or not typed or names.known_as(typed, ["Depot"], {"Depot": words.DEPOT}):
            return found if found and found != self._depot else ""
        nearest = names.nearest(typed, self._offered)
        cause = Fact("place.unknown", vehicle=vehicle.name, name=name, place=brief(typed), nearest=nearest)
        if is_last_stop(typed):
            cause = Fact("place.starts_at_last_stop")
        if record is None or not record.states(name):
            self._findings.refuse(cause)
        else:
            offered = (Option("-", Fact("answer.at_the_depot")), Option(nearest, nearest))
            record.refuse(name, cause, record.table.value_question(record.columns[name], typed, offered))
        return ""
