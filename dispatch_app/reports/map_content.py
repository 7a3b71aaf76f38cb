"""What a map shows, as the plain data that resources/map/dispatch_map.js draws."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from dispatch_app.model import Circuit, Consignment, Day, Order, Plan, Shipment, text
from dispatch_app.reports import colours, details
from dispatch_app.reports.places import Places

Json = dict[str, Any]

SCHEMATIC_NOTE = "Schematic layout from the distances, not a map: coordinates are missing."
MOST_NAMED = 6


def day_content(day: Day, plan: Plan | None, places: Places) -> Json:
    """The whole day. Before there is a plan, each customer has one neutral marker."""
    if plan is None:
        return _content(day, places, [], _waiting_markers(day.orders, places))
    markers = [
        *(m for n, circuit in enumerate(plan.circuits) for m in _stop_markers(circuit, n, places)),
        *(_carrier_marker(shipment, day.settings.currency, places) for shipment in plan.carrier),
        *(
            _marker("unplanned", item.consignment, places, f"Unplanned: {item.reason}", colours.UNPLANNED)
            for item in plan.unplanned
        ),
    ]
    return _content(day, places, [_line(c, n, places) for n, c in enumerate(plan.circuits)], markers)


def circuit_content(day: Day, plan: Plan, index: int, places: Places) -> Json:
    """One circuit alone, for its driver."""
    circuit = plan.circuits[index]
    return _content(day, places, [_line(circuit, index, places)], _stop_markers(circuit, index, places))


def _content(day: Day, places: Places, circuits: list[Json], markers: Iterable[Json]) -> Json:
    depot = {"kind": "depot", "at": places.depot, "orders": [], "title": "Depot"}
    everything = [{**depot, "lines": [day.settings.depot_address]}, *markers]
    missing = [marker for marker in everything if not marker["at"]]
    notes = [SCHEMATIC_NOTE] if places.schematic else []
    if missing:
        notes.append(_missing_note(missing, places.schematic))
    return {
        "schematic": places.schematic,
        "notes": notes,
        "circuits": circuits,
        "markers": [marker for marker in everything if marker["at"]],
    }


def _missing_note(markers: Sequence[Json], schematic: bool) -> str:
    names = ["the depot"] if markers[0]["kind"] == "depot" else []
    orders = [order for marker in markers for order in marker["orders"]]
    names += [f"order {order}" for order in orders[:MOST_NAMED]]
    if orders[MOST_NAMED:]:
        names.append(text.count(len(orders) - MOST_NAMED, "more order"))
    return f"Not shown, for lack of {'distances' if schematic else 'coordinates'}: {text.listing(names)}."


def _line(circuit: Circuit, index: int, places: Places) -> Json:
    """A leg is a list of points. One that skips a stop with no position is drawn dashed."""
    calls = [places.depot, *(places.of(stop.consignment.orders) for stop in circuit.stops), places.depot]
    known = [(number, position) for number, position in enumerate(calls) if position]
    hours = f"{text.clock(circuit.depart)}–{text.clock(circuit.back)}"
    return {
        "index": index,
        "title": circuit.label,
        "lines": [f"{text.count(len(circuit.stops), 'stop')} · {text.number(circuit.km)} km · {hours}"],
        "colour": colours.circuit_colour(index),
        "legs": [{"points": [a, b], "skips": n > m + 1} for (m, a), (n, b) in pairwise(known)],
    }


def _waiting_markers(orders: Iterable[Order], places: Places) -> Iterator[Json]:
    by_place: dict[object, list[Order]] = {}
    for order in orders:
        by_place.setdefault((order.customer, places.of([order])), []).append(order)
    for together in by_place.values():
        yield _marker("order", Consignment(tuple(together)), places, "", colours.circuit_colour(0))


def _stop_markers(circuit: Circuit, index: int, places: Places) -> Iterator[Json]:
    for number, stop in enumerate(circuit.stops, 1):
        outcome = f"{circuit.label}, stop {number}, at {text.clock(stop.start)}"
        marker = _marker("stop", stop.consignment, places, outcome, colours.circuit_colour(index))
        yield {**marker, "circuit": index, "number": number}


def _carrier_marker(shipment: Shipment, currency: str, places: Places) -> Json:
    offer = shipment.offer
    outcome = f"By {offer.carrier}, {text.money(offer.price, currency)}" if offer else "By carrier, no price"
    return _marker("carrier", shipment.consignment, places, outcome, colours.CARRIER)


def _marker(kind: str, consignment: Consignment, places: Places, outcome: str, colour: str) -> Json:
    ids = list(consignment.order_ids)
    named = ", ".join(ids) if len(ids) <= MOST_NAMED else text.count(len(ids), "order")
    facts = (named, text.load(consignment.load), text.windows(consignment.windows))
    address = details.address(consignment)
    return {
        "kind": kind,
        "at": places.of(consignment.orders),
        "orders": ids,
        "colour": colour,
        "title": details.name(consignment),
        "lines": [line for line in (address, " · ".join(filter(None, facts)), outcome) if line],
    }
