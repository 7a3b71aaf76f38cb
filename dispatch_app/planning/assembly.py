"""From ordered routes to the finished plan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from dispatch_app.model import Advice, Decision, Plan, Shipment, Unplanned, text
from dispatch_app.planning.advice import Adviser
from dispatch_app.planning.layout import Layout
from dispatch_app.planning.obstacles import without_roads
from dispatch_app.planning.ordering import Ordered, timed
from dispatch_app.planning.workload import Workload


def assemble(layout: Layout, orders: Sequence[Ordered]) -> Plan:
    workload = layout.workload
    circuits = [
        replace(circuit, proven_optimal=bool(proved))
        for vehicle, ordered in enumerate(orders)
        if ordered.route
        for circuit, proved in zip(
            timed(workload, vehicle, ordered.route, ordered.measure).circuits, ordered.proved, strict=True
        )
    ]
    adviser = Adviser(layout)
    advice = [adviser.advice(stop) for stop in workload.stops]
    return Plan(
        objective=workload.objective,
        circuits=tuple(circuits),
        carrier=tuple(
            Shipment(each.consignment, each.offer) for each in advice if each.decision is Decision.CARRIER
        ),
        unplanned=tuple(
            Unplanned(each.consignment, each.reason) for each in advice if each.decision is Decision.UNPLANNED
        ),
        advice=tuple(advice),
        warnings=(
            *_warnings(workload, advice),
            *(f"{fault}." for circuit in circuits for fault in circuit.violations),
        ),
    )


def _warnings(workload: Workload, advice: Sequence[Advice]) -> Iterator[str]:
    for stop, each in zip(workload.stops, advice, strict=True):
        ids = each.consignment.order_ids
        orders = f"Order{'s' * (len(ids) > 1)} {text.listing(ids)} for {each.consignment.label}"
        if each.decision is Decision.UNPLANNED:
            yield f"{orders} stayed unplanned. {each.reason}"
        elif each.decision is Decision.CARRIER and each.offer is None:
            yield f"{orders} must go by carrier, but with no price: {each.by_carrier.note}."
        elif each.decision is Decision.CARRIER and (gap := without_roads(workload, stop)):
            yield f"{orders} cannot go on a vehicle: {gap}."
