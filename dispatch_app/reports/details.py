"""What sheets, maps and exports say about a day and its consignments, worded once."""

import math
from collections.abc import Iterable

from dispatch_app.model import Circuit, Consignment, Day, Item, Order, Plan, Priority, Shipment
from dispatch_app.model.cash import Cash, cash_of
from dispatch_app.model.day import ESTIMATE_NOTE, ESTIMATED_MINUTES_NOTE
from dispatch_app.model.order import Absence
from dispatch_app.model.plan import count_orders
from dispatch_app.reports.addresses import with_postcode
from dispatch_app.wording import Fact, Text, is_remark, kind_of, say, text, tr, trc, trn

_AT_A_CENTRE = ("pin.only_town", "pin.only_postcode", "pin.only_region", "pin.rough_postcode")


def address(consignment: Consignment) -> str:
    """Returns its address with the postcode. Of several spellings of one place, the first counts."""
    street = next((order.address for order in consignment.orders if order.address), "")
    return with_postcode(street, consignment.postcode, consignment.country)


def name(consignment: Consignment) -> str:
    """Fit to stand alone."""
    return given_name(consignment) or say(consignment.heading)


def given_name(consignment: Consignment) -> str:
    return _distinct(order.name for order in consignment.orders)


def namesake_places(day: Day) -> set[str]:
    """The places that a name does not tell apart, so that even a short list must give their address."""
    by_name: dict[str, set[str]] = {}
    for order in day.orders:
        by_name.setdefault(order.name or order.customer, set()).add(order.place)
    return {place for places in by_name.values() if len(places) > 1 for place in places}


def whereabouts(consignment: Consignment) -> str:
    """The address, or for want of one the place's label in the matrices."""
    return address(consignment) or consignment.place


def phone(consignment: Consignment) -> str:
    return _distinct(order.phone for order in consignment.orders)


def notes(consignment: Consignment) -> str:
    return _distinct(order.notes for order in consignment.orders)


def needs(consignment: Consignment) -> str:
    return ", ".join(sorted(consignment.needs))


def orders(consignment: Consignment) -> list[str]:
    """Their ids, and of a split order how many of its pieces these are."""
    return [text.dotted(order.id, pieces(consignment, order)) for order in each_order(consignment)]


def each_order(consignment: Consignment) -> list[Order]:
    """The first piece stands for a split order."""
    first: dict[str, Order] = {}
    for order in consignment.orders:
        first.setdefault(order.id, order)
    return list(first.values())


def pieces(consignment: Consignment, order: Order) -> str:
    if not order.piece:
        return ""
    here = consignment.pieces[order.id]
    return trn("{here} of {count} piece", "{here} of {count} pieces", order.may_split_into, here=here)


def handling(consignment: Consignment) -> list[str]:
    """What is special about it, if anything: a collection, dangerous goods, a high priority, late goods."""
    ready_at = max(order.ready_at for order in consignment.orders)
    labels = (
        tr("collect {load}", load=text.load(consignment.collect)) if any(consignment.collect) else "",
        adr_points(consignment.adr_points),
        tr("high priority") if any(order.priority is Priority.HIGH for order in consignment.orders) else "",
        tr("ready at {time:clock}", time=ready_at) if ready_at else "",
    )
    return list(filter(None, labels))


def adr_points(points: float) -> str:
    return tr("ADR points: {points:n}", points=points) if points else ""


def adr_of(circuit: Circuit) -> str:
    """`640`, or `640 of 1,000`; empty with no dangerous goods on board."""
    if not circuit.adr_points:
        return ""
    points, most = text.number(circuit.adr_points), circuit.vehicle.max_adr_points
    return points if math.isinf(most) else tr("{part} of {whole}", part=points, whole=text.number(most))


def base_address(day: Day, label: str) -> str:
    """Of where a trip starts or ends: the depot if the label is empty, one of the places, or a customer."""
    if not label:
        return day.settings.depot_address
    if place := next((place for place in day.places if place.name == label), None):
        return with_postcode(place.address, place.postcode)
    there = tuple(order for order in day.orders if order.place == label)
    return address(Consignment(there)) if there else ""


def items(consignment: Consignment) -> list[str]:
    """`6 pcs Thinner` or `6 × Thinner` for each line of its orders."""
    lines = (item for order in each_order(consignment) for item in order.items)
    return [f"{quantity(item)} {item.name}".strip() for item in lines]


def quantity(item: Item) -> str:
    return "" if item.quantity is None else f"{text.number(item.quantity, 3)} {item.unit or '×'}"


def cash_on_delivery(consignments: Iterable[Consignment], currency: str) -> Cash:
    """The cash of these consignments in each currency. `currency` is the day's own."""
    return cash_of((order for consignment in consignments for order in consignment.orders), currency)


def carrier(shipment: Shipment) -> str:
    return say(shipment.carrier_name) or tr("Carrier to be arranged")


def carrier_windows(consignment: Consignment) -> str:
    """Each order's own windows: a carrier takes orders together even where their windows do not meet."""
    return _distinct(text.windows(order.open_windows) for order in consignment.orders)


def absence(why: Absence) -> str:
    return {
        Absence.CANCELLED: trc("left out", "Cancelled"),
        Absence.DELIVERED: trc("left out", "Already delivered"),
        Absence.COLLECTED: trc("left out", "Collected by the customer"),
        Absence.ON_HOLD: trc("left out", "On hold"),
    }[why]


def later_orders(plan: Plan) -> int:
    return count_orders(item.consignment for item in plan.later)


def doubt(day: Day, consignment: Consignment) -> Text:
    """Why the position that was found for this place may be wrong."""
    pins = day.fetched.pins if day.fetched else ()
    return next((pin.doubt for pin in pins if pin.label == consignment.place and pin.is_usable), "")


def is_at_a_centre(day: Day, consignment: Consignment) -> bool:
    """Whether its position is only the middle of its town or its postcode, and so leads to no door."""
    return kind_of(doubt(day, consignment)) in _AT_A_CENTRE


def estimate_note(day: Day, plan: Plan | None) -> Text:
    """The fact that the plan, or any plan for the day, rests on an estimate; empty if it does not."""
    if day.rests_on_estimate(plan.objective if plan else None):
        return ESTIMATE_NOTE
    has_estimated_minutes = plan.objective.roads in day.estimated_minutes if plan else day.estimated_minutes
    return ESTIMATED_MINUTES_NOTE if has_estimated_minutes else ""


def warnings(day: Day, plan: Plan) -> list[Fact]:
    """What needs the planner, each once, and broken rules first."""
    return [notice for notice in _notices(day, plan) if not is_remark(notice)]


def remarks(day: Day, plan: Plan) -> list[Fact]:
    return [notice for notice in _notices(day, plan) if is_remark(notice)]


def _notices(day: Day, plan: Plan) -> list[Fact]:
    """But for those that a report gives a place of their own."""
    elsewhere = {estimate_note(day, plan), *(item.warning for item in plan.unplanned)}
    notices = dict.fromkeys((*plan.broken_rules, *day.warnings, *plan.warnings))
    return [notice for notice in notices if notice not in elsewhere]


def _distinct(values: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, values)))
