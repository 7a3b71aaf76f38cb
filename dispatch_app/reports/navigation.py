"""Links that open a circuit in a phone's navigation, cut into parts that each service accepts."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import urlencode

from dispatch_app.model import Circuit, Consignment, Day, Position
from dispatch_app.model.vehicle import LAST_STOP
from dispatch_app.reports import details
from dispatch_app.reports.places import real_places
from dispatch_app.wording import tr

# Waypoints and the destination. Google's app takes nine waypoints, but a phone's browser only three.
GOOGLE_CALLS = 3 + 1
MAPY_CALLS = 15 + 1
# Well within Google's 2,048 characters, and as a QR code still coarse enough for an office printer.
LONGEST_URL = 450


class Link(NamedTuple):
    service: str
    caption: str
    url: str


class Call(NamedTuple):
    """A place to drive to. Where the trip starts or ends has no number."""

    number: int | None
    position: Position | None
    address: str
    is_depot: bool = False

    @property
    def target(self) -> str:
        """As Google wants it; empty when nothing usable is known."""
        if self.position:
            return f"{self.position.latitude:.5f},{self.position.longitude:.5f}"
        return " ".join(self.address.replace("|", " ").split())


class Navigation(NamedTuple):
    links: list[Link]
    left_out: list[int]
    """The stops that no link leads to."""


def navigation(day: Day, circuit: Circuit, *, shortest_roads: bool) -> Navigation:
    """The way home ends the last link if there is room, and gets none of its own: drivers know it."""
    places, stops = real_places(day), stop_calls(day, circuit)
    start = Call(None, places.start_of(circuit), details.base_address(day, circuit.start_at))
    end = Call(None, places.end_of(circuit), details.base_address(day, circuit.end_at), not circuit.end_at)
    onward = stops if circuit.end_at == LAST_STOP else [*stops, end]
    left_out = [number for number, stop in enumerate(stops, 1) if not _is_usable(stop)]
    links = list(_google_links(onward))
    # Mapy.com takes coordinates only, and wants a start.
    if all(call.position for call in (start, *onward)):
        links += _mapy_links([start, *onward], shortest_roads)
    return Navigation(links, left_out)


def stop_calls(day: Day, circuit: Circuit) -> list[Call]:
    """A stop that was placed at its town's centre goes by its address, which the phone may know better."""
    places, calls = real_places(day), []
    for number, stop in enumerate(circuit.stops, 1):
        address = _street_address(stop.consignment)
        is_rough = address and details.is_at_a_centre(day, stop.consignment)
        calls.append(Call(number, None if is_rough else places.of(stop.consignment.orders), address))
    return calls


def links_to(stop: Call) -> list[Link]:
    """From wherever the phone is to this one stop."""
    if not _is_usable(stop):
        return []
    query = urlencode({"ll" if stop.position else "q": stop.target, "navigate": "yes"}, safe=",")
    return [
        Link("Google Maps", _caption([stop]), _google_url([stop])),
        Link("Waze", _caption([stop]), f"https://waze.com/ul?{query}"),
    ]


def _street_address(consignment: Consignment) -> str:
    """A postcode alone leads to no door."""
    return details.address(consignment) if any(order.address for order in consignment.orders) else ""


def _is_usable(call: Call) -> bool:
    return bool(call.target) and len(_google_url([call])) <= LONGEST_URL


def _google_links(calls: Sequence[Call]) -> Iterator[Link]:
    """With no origin, each starts where the phone is. None drives past a stop that it cannot name."""
    gaps = [index for index, call in enumerate(calls) if not _is_usable(call)]
    for before, after in pairwise([-1, *gaps, len(calls)]):
        for part in _google_parts(calls[before + 1 : after]):
            if part[0].number:
                yield Link("Google Maps", _caption(part), _google_url(part))


def _google_url(calls: Sequence[Call]) -> str:
    *waypoints, destination = (call.target for call in calls)
    query = {"api": "1", "destination": destination, "travelmode": "driving"}
    if waypoints:
        query["waypoints"] = "|".join(waypoints)
    return "https://www.google.com/maps/dir/?" + urlencode(query, safe=",")


def _mapy_links(calls: Sequence[Call], shortest_roads: bool) -> Iterator[Link]:
    for first in range(0, sum(call.number is not None for call in calls), MAPY_CALLS):
        part = calls[first : first + MAPY_CALLS + 1]
        positions = filter(None, (call.position for call in part))
        start, *waypoints, end = (f"{at.longitude:.5f},{at.latitude:.5f}" for at in positions)
        query = {"start": start, "end": end, "routeType": "car_short" if shortest_roads else "car_fast"}
        if waypoints:
            query["waypoints"] = ";".join(waypoints)
        url = "https://mapy.com/fnc/v1/route?" + urlencode({**query, "navigate": "true"}, safe=",;")
        yield Link("Mapy.com", _caption(part[1:]), url)


def _google_parts(calls: Sequence[Call]) -> Iterator[list[Call]]:
    part: list[Call] = []
    for call in calls:
        if len(part) == GOOGLE_CALLS or len(_google_url([*part, call])) > LONGEST_URL:
            yield part
            part = []
        part.append(call)
    if part:
        yield part


def _caption(calls: Sequence[Call]) -> str:
    first, *others = (call.number for call in calls if call.number)
    goes_home = calls[-1].is_depot
    if others:
        last = others[-1]
        return tr(
            "Stops {first}–{last}, depot" if goes_home else "Stops {first}–{last}", first=first, last=last
        )
    return tr("Stop {number}, depot" if goes_home else "Stop {number}", number=first)
