"""What a map shows, as the plain data that resources/map/dispatch_map.js draws."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from dispatch_app.model import Circuit, Consignment, Day, Order, Plan, Position, Shipment, Unplanned
from dispatch_app.reports import colours, details
from dispatch_app.reports.credits import credits_of, link_of
from dispatch_app.reports.places import Places, due_orders
from dispatch_app.wording import Fact, say, text, tr, trn

Json = dict[str, Any]
Roads = dict[tuple[Position | None, Position | None], str]

MOST_NAMED = 6
NEAR = 0.1
"""How far outside the circuits the view still reaches for another order, as a share of their extent."""


def day_content(day: Day, plan: Plan | None, places: Places) -> Json:
    """The whole day. Before there is a plan, each place has one neutral marker."""
    if plan is None:
        return _content(day, None, places, [], _waiting_markers(due_orders(day), places))
    return _planned_content(day, plan, places)


def _planned_content(day: Day, plan: Plan, places: Places) -> Json:
    stops = [m for n, circuit in enumerate(plan.circuits) for m in _stop_markers(day, circuit, n, places)]
    others = [
        *(_carrier_marker(shipment, day.settings.currency, places) for shipment in plan.carrier),
        *(_unplanned_marker(item, places) for item in plan.unplanned),
    ]
    lines = _lines(day, plan, range(len(plan.circuits)), places)
    driven = [*_base_markers(day, plan.circuits, places), *stops]
    content = _content(day, plan, places, lines, [*driven, *_with_far_flagged(others, driven, places.depot)])
    if far := _far_orders(content):
        content["showFar"] = trn("Show {count} more order", "Show {count} more orders", len(far))
    return content


def printed_day_content(day: Day, plan: Plan, places: Places) -> Json:
    """Paper cannot be scrolled, so it names the orders that lie outside the view."""
    content = _planned_content(day, plan, places)
    far = _far_orders(content)
    return {
        **content,
        "markers": [marker for marker in content["markers"] if not marker.get("far")],
        "notes": [*content["notes"], *([say(Fact("map.far", count=len(far), orders=far))] if far else [])],
        "showFar": "",
    }


def circuit_content(day: Day, plan: Plan, index: int, places: Places) -> Json:
    """One circuit alone, for its driver."""
    circuit = plan.circuits[index]
    markers = [*_base_markers(day, [circuit], places), *_stop_markers(day, circuit, index, places)]
    content = _content(day, plan, places, _lines(day, plan, [index], places), markers)
    if circuit.start_at and circuit.end_at:
        # A depot that the driver never sees would only shrink the circuit.
        content["markers"] = [marker for marker in content["markers"] if marker["kind"] != "depot"]
    return {**content, "forDriver": True}


def _content(
    day: Day, plan: Plan | None, places: Places, circuits: list[Json], markers: Iterable[Json]
) -> Json:
    depot: Json = {"kind": "depot", "at": places.depot, "orders": [], "title": tr("Depot")}
    everything = [{**depot, "lines": [day.settings.depot_address]}, *markers]
    missing = {order for marker in everything if not marker["at"] for order in marker["orders"]}
    has_roads = any(leg["road"] for circuit in circuits for leg in circuit["legs"])
    return {
        "schematic": places.schematic,
        "notes": [say(note) for note in _notes(day, plan, places, missing)],
        "credits": [(say(each), link_of(each)) for each in credits_of(day, with_shapes=has_roads)],
        "circuits": circuits,
        "markers": [marker for marker in everything if marker["at"]],
    }


def _notes(day: Day, plan: Plan | None, places: Places, missing_ids: set[str]) -> Iterator[Fact]:
    """A map with nothing on it always has one."""
    missing = [order for order in day.orders if order.id in missing_ids]
    awaited = [order for order in missing if plan is None and _will_be_looked_up(order, day)]
    lost = tuple(order.id for order in missing if order not in awaited)
    if places.schematic:
        yield Fact("map.schematic")
    if awaited:
        yield Fact("map.awaiting_addresses", count=len(awaited))
    if lost:
        kind = "map.no_distances" if places.schematic else "map.no_coordinates"
        yield Fact(kind, count=len(lost), orders=lost)
    if not day.orders:
        yield Fact("map.no_orders")
    elif not places.depot and not awaited:
        yield Fact("map.no_depot")


def _will_be_looked_up(order: Order, day: Day) -> bool:
    """The route planner is asked only for places that the matrices lack."""
    has_roads = any(order.place in matrix for matrix in day.matrices.values())
    return bool(order.address or order.postcode) and not has_roads


def _with_far_flagged(others: list[Json], stops: Sequence[Json], depot: Position | None) -> list[Json]:
    """The view is fitted without the far ones, which would shrink the circuits to a heap of markers."""
    driven = [stop["at"] for stop in stops if stop["at"]]
    if not driven:
        return others
    to_square = np.array([1, math.cos(math.radians(driven[0].latitude))])
    points = np.array([*driven, *filter(None, [depot])]) * to_square
    margin = NEAR * np.ptp(points, axis=0).max()
    low, high = (points.min(axis=0) - margin) / to_square, (points.max(axis=0) + margin) / to_square
    return [
        {**marker, "far": True} if (at := marker["at"]) and ((at < low) | (at > high)).any() else marker
        for marker in others
    ]


def _far_orders(content: Json) -> tuple[str, ...]:
    return tuple(order for marker in content["markers"] if marker.get("far") for order in marker["orders"])


def _lines(day: Day, plan: Plan, indexes: Iterable[int], places: Places) -> list[Json]:
    shapes = () if places.schematic else day.scenery.shapes
    roads: Roads = {(s.origin, s.target): s.line for s in shapes if s.roads == plan.objective.roads}
    return [_line(day, plan.circuits[index], index, places, roads) for index in indexes]


def _line(day: Day, circuit: Circuit, index: int, places: Places, roads: Roads) -> Json:
    """A leg has its ends, and its road where that is known. One that skips a stop is drawn dotted."""
    consignments = [stop.consignment for stop in circuit.stops]
    start, end = places.start_of(circuit), places.end_of(circuit)
    calls = [start, *(places.of(each.orders) for each in consignments), end]
    # Roads are found to one position for each place, though its orders may give several.
    ends = [start, *(places.customers.get(each.place) for each in consignments), end]
    legs = [
        {"points": [calls[m], calls[n]], "road": roads.get((ends[m], ends[n]), ""), "skips": n > m + 1}
        for m, n in pairwise(number for number, position in enumerate(calls) if position)
    ]
    facts = (
        trn("{count} stop", "{count} stops", len(circuit.stops)),
        tr("{km:n} km", km=circuit.km),
        f"{text.clock(circuit.depart)}–{text.clock(circuit.back)}",
    )
    return {
        "index": index,
        "vehicle": say(circuit.vehicle.name),
        "trip": circuit.trip,
        "title": say(circuit.label),
        "lines": [text.dotted(*facts)],
        "colour": colours.vehicle_colour(day, circuit.vehicle),
        "legs": legs,
    }


def _waiting_markers(orders: Iterable[Order], places: Places) -> Iterator[Json]:
    by_place: dict[object, list[Order]] = {}
    for order in orders:
        by_place.setdefault((order.place, places.of([order])), []).append(order)
    for together in by_place.values():
        yield _marker("order", Consignment(tuple(together)), places, "", colours.NOT_YET_PLANNED)


def _base_markers(day: Day, circuits: Iterable[Circuit], places: Places) -> Iterator[Json]:
    for label in dict.fromkeys(label for circuit in circuits for label in (circuit.start_at, circuit.end_at)):
        if label in places.customers:
            lines = list(filter(None, [details.base_address(day, label)]))
            yield {
                "kind": "base",
                "at": places.customers[label],
                "orders": [],
                "title": label,
                "lines": lines,
            }


def _stop_markers(day: Day, circuit: Circuit, index: int, places: Places) -> Iterator[Json]:
    for number, stop in enumerate(circuit.stops, 1):
        outcome = tr(
            "{circuit}, stop {number}, at {time:clock}", circuit=circuit.label, number=number, time=stop.start
        )
        marker = _marker(
            "stop", stop.consignment, places, outcome, colours.vehicle_colour(day, circuit.vehicle)
        )
        yield {**marker, "circuit": index, "number": number}


def _carrier_marker(shipment: Shipment, currency: str, places: Places) -> Json:
    price = text.money(shipment.offer.price, currency) if shipment.offer else tr("no price")
    outcome = text.dotted(details.carrier(shipment), price)
    return _marker("carrier", shipment.consignment, places, outcome, colours.CARRIER)


def _unplanned_marker(item: Unplanned, places: Places) -> Json:
    outcome = tr("Unplanned: {reason}", reason=item.reason)
    return _marker("unplanned", item.consignment, places, outcome, colours.UNPLANNED)


def _marker(kind: str, consignment: Consignment, places: Places, outcome: str, colour: str) -> Json:
    ids = consignment.order_ids
    named = ", ".join(details.orders(consignment))
    facts = text.dotted(
        named if len(ids) <= MOST_NAMED else trn("{count} order", "{count} orders", len(ids)),
        text.load(consignment.load),
        *details.handling(consignment),
        text.windows(consignment.windows),
    )
    return {
        "kind": kind,
        "at": places.of(consignment.orders),
        "orders": list(consignment.keys),
        "colour": colour,
        "title": details.name(consignment),
        "lines": [line for line in (details.address(consignment), facts, outcome) if line],
    }
