"""From ordered routes to the finished plan."""

from collections.abc import Collection, Iterator, Sequence

from dispatch_app.model import Advice, Circuit, Decision, Plan, Shipment, Unplanned, text
from dispatch_app.model.day import ESTIMATE_NOTE
from dispatch_app.planning.advice import Adviser
from dispatch_app.planning.layout import Layout
from dispatch_app.planning.obstacles import without_roads
from dispatch_app.planning.offers import must_go_by_carrier, tariff_price
from dispatch_app.planning.workload import Workload


def assemble(layout: Layout, circuits: Sequence[Circuit], shipped: Collection[int], excuse: str) -> Plan:
    """Stops that are neither on the layout's routes nor shipped are unplanned."""
    workload, adviser = layout.workload, Adviser(layout, shipped, excuse)
    advice = [adviser.advice(stop) for stop in workload.stops]
    by_carrier = [each for each in advice if each.decision is Decision.CARRIER]
    return Plan(
        objective=workload.objective,
        circuits=tuple(circuits),
        carrier=tuple(
            Shipment(a.consignment, a.offer or tariff_price(workload.day, a.consignment)) for a in by_carrier
        ),
        unplanned=tuple(
            Unplanned(a.consignment, a.reason) for a in advice if a.decision is Decision.UNPLANNED
        ),
        advice=tuple(advice),
        warnings=tuple(_warnings(workload, circuits, advice)),
    )


def _warnings(workload: Workload, circuits: Sequence[Circuit], advice: Sequence[Advice]) -> Iterator[str]:
    if workload.day.rests_on_estimate(workload.objective):
        yield ESTIMATE_NOTE
    for fault in (fault for circuit in circuits for fault in circuit.violations):
        yield f"{fault[0].upper()}{fault[1:]}."
    for stop, each in zip(workload.stops, advice, strict=True):
        if each.decision in (Decision.CIRCUIT, Decision.DEDICATED):
            continue
        ids = each.consignment.order_ids
        orders = f"Order{'s' * (len(ids) > 1)} {text.listing(ids)} for {each.consignment.label}"
        if each.decision is Decision.UNPLANNED:
            yield f"{orders} stayed unplanned. {each.reason}"
        elif each.offer is None and must_go_by_carrier(each.consignment):
            yield f"{orders} must go by carrier, but with no price: {each.by_carrier.note}."
        elif each.offer is None:
            yield f"{orders} should not go by carrier: {each.by_carrier.note}."
        elif gap := workload.remember(without_roads, stop):
            yield f"{orders} cannot go on a vehicle: {gap}."
