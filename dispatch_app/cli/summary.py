"""A plan as the lines that `dispatch plan` prints."""

from collections.abc import Iterator

from dispatch_app.model import Circuit, Consignment, Day, Plan
from dispatch_app.model.day import ESTIMATE_NOTE
from dispatch_app.model.order import Absence
from dispatch_app.model.vehicle import LAST_STOP
from dispatch_app.reports import details
from dispatch_app.wording import mark, say, text, tr, trn

_LEFT_OUT = {
    Absence.CANCELLED: mark("Left out as cancelled: {orders:commas}"),
    Absence.DELIVERED: mark("Left out as already delivered: {orders:commas}"),
    Absence.COLLECTED: mark("Left out as collected by the customer: {orders:commas}"),
    Absence.ON_HOLD: mark("Left out as on hold: {orders:commas}"),
}


def summary(day: Day, plan: Plan) -> Iterator[str]:
    if day.settings.date or any(order.not_before or order.not_after for order in day.orders):
        yield tr("Day planned: {date:long_date}", date=day.date)
    for circuit in plan.circuits:
        yield from _circuit(day, circuit)
    yield from _carrier(day, plan)
    if plan.unplanned:
        yield tr("Unplanned:")
        yield from (f"  {_named(item.consignment)}" for item in plan.unplanned)
    if plan.later:
        yield tr("For a later day:")
        yield from (f"  {text.date(item.date)}  {_named(item.consignment)}" for item in plan.later)
    for why, line in _LEFT_OUT.items():
        if orders := tuple(dict.fromkeys(row.order_id for row in day.left_out if row.why is why)):
            yield tr(line, orders=orders)
    if day.rests_on_estimate(plan.objective):
        yield say(ESTIMATE_NOTE)
    yield f"{say(plan.objective.label)}: {', '.join(_totals(day, plan))}"


def _named(consignment: Consignment) -> str:
    return f"{say(consignment.label)} ({', '.join(details.orders(consignment))})"


def _circuit(day: Day, circuit: Circuit) -> Iterator[str]:
    figures = [
        tr("{depart:clock} to {back:clock}", depart=circuit.depart, back=circuit.back),
        tr("{km:n} km", km=circuit.km),
    ]
    if day.is_priced:
        figures.append(text.money(circuit.cost, day.settings.currency))
    if points := details.adr_of(circuit):
        figures.append(tr("ADR points: {points}", points=points))
    yield f"{say(circuit.label)}: {', '.join(figures)}"
    if circuit.start_at:
        yield f"  {text.clock(circuit.depart)}  {tr('Start: {place}', place=circuit.start_at)}"
    for stop in circuit.stops:
        words = text.dotted(_named(stop.consignment), *details.handling(stop.consignment))
        yield f"  {text.clock(stop.start)}  {words}"
    if circuit.end_at not in ("", LAST_STOP):
        yield f"  {text.clock(circuit.back)}  {tr('End: {place}', place=circuit.end_at)}"


def _carrier(day: Day, plan: Plan) -> Iterator[str]:
    currency = day.settings.currency
    if plan.carrier:
        yield tr("By carrier: {cost:money}", cost=plan.totals.carrier_cost, currency=currency)
    for shipment in plan.carrier:
        price = text.money(shipment.offer.price, currency) if shipment.offer else tr("no price")
        terms = ", ".join(filter(None, (say(shipment.carrier_name), price)))
        yield f"  {_named(shipment.consignment)}: {terms}"


def _totals(day: Day, plan: Plan) -> Iterator[str]:
    totals, currency = plan.totals, day.settings.currency
    if day.is_priced and plan.proven_optimal and plan.outlooks:
        yield tr("{cost:money} (proved cheapest for the orders that go)", cost=totals.cost, currency=currency)
    elif day.is_priced and plan.proven_optimal:
        yield tr("{cost:money} (proved cheapest)", cost=totals.cost, currency=currency)
    elif day.is_priced:
        yield text.money(totals.cost, currency)
    yield tr("{km:n} km", km=totals.km)
    yield tr("{minutes:n} min of driving", minutes=totals.driving_min)
    yield trn("{count} vehicle", "{count} vehicles", totals.vehicles)
    yield trn("{count} order by carrier", "{count} orders by carrier", totals.carrier_orders)
    yield trn("{count} unplanned", "{count} unplanned", totals.unplanned_orders)
