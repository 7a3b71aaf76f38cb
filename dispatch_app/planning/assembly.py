"""From ordered routes to the finished plan."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from dispatch_app.model import Advice, Circuit, Consignment, Day, Decision, Fact, Plan, Shipment, Unplanned
from dispatch_app.model.day import ESTIMATE_NOTE, ESTIMATED_MINUTES_NOTE
from dispatch_app.planning.advice.obstacles import without_roads
from dispatch_app.planning.advice.options import Adviser, advice_to_wait
from dispatch_app.planning.rules.dates import date_warnings, later_consignments
from dispatch_app.planning.rules.offers import (
    carrier_violations,
    kept_from_carrier,
    must_go_by_carrier,
    price_notices,
    refused_as_dangerous,
    tariff_price,
)
from dispatch_app.planning.rules.pieces import has_suitable_vehicle
from dispatch_app.planning.search.insertion import Solution
from dispatch_app.planning.search.problem_data import ProblemData


def assemble(solution: Solution, circuits: Sequence[Circuit], shipped: Collection[int], excuse: Fact) -> Plan:
    """Stops that are neither on the solution's routes nor shipped are unplanned."""
    data, day, adviser = solution.data, solution.data.day, Adviser(solution, shipped, excuse)
    row = {order.id: number for number, order in enumerate(day.orders)}

    def rank(consignment: Consignment) -> tuple[int, int]:
        return row[consignment.orders[0].id], consignment.orders[0].piece

    stops = sorted(data.stops, key=lambda stop: rank(data.consignment(stop)))
    by_stop, later = {stop: adviser.advice(stop) for stop in stops}, later_consignments(day)
    advice = sorted([*by_stop.values(), *map(advice_to_wait, later)], key=lambda each: rank(each.consignment))
    plan = Plan(
        objective=data.objective,
        circuits=tuple(circuits),
        carrier=tuple(_shipment(day, each) for each in advice if each.decision is Decision.CARRIER),
        unplanned=tuple(
            Unplanned(a.consignment, a.reason) for a in advice if a.decision is Decision.UNPLANNED
        ),
        later=later,
        advice=tuple(advice),
    )
    warnings = (
        *_estimates(data),
        *plan.broken_rules,
        *_on_consignments(data, by_stop),
        *data.remember(_needless_splits),
        *date_warnings(day),
        *data.remember(_on_prices),
    )
    return replace(plan, warnings=warnings)


def _shipment(day: Day, advice: Advice) -> Shipment:
    consignment = advice.consignment
    if advice.offer:
        return Shipment(consignment, advice.offer)
    return Shipment(consignment, tariff_price(day, consignment), carrier_violations(day, consignment))


def _estimates(data: ProblemData) -> Iterator[Fact]:
    if data.day.rests_on_estimate(data.objective):
        yield ESTIMATE_NOTE
    elif data.objective.roads in data.day.estimated_minutes:
        yield ESTIMATED_MINUTES_NOTE


def _on_consignments(data: ProblemData, advice: Mapping[int, Advice]) -> Iterator[Fact]:
    for stop, each in advice.items():
        consignment = each.consignment
        if each.decision is Decision.UNPLANNED:
            yield Unplanned(consignment, each.reason).warning
        elif each.decision is not Decision.CARRIER:
            continue
        elif must_go_by_carrier(consignment):
            if each.offer is None:
                yield Fact("plan.no_price", consignment=consignment.in_words, why=each.by_carrier.note)
            collects = Fact("offer.collects") if any(consignment.collect) else None
            for why in filter(None, (collects, refused_as_dangerous(data.day, consignment))):
                yield Fact("plan.against_terms", consignment=consignment.in_words, why=why)
        elif gap := data.remember(without_roads, stop):
            yield Fact("plan.no_roads", consignment=consignment.in_words, why=gap)


def _needless_splits(data: ProblemData) -> list[Fact]:
    """Pieces stay where they are when the order shrinks, or a larger vehicle comes."""
    split = {order_id for consignment in data.consignments for order_id in consignment.pieces}
    return [
        Fact("rule.split_needlessly", order=order.id)
        for order in data.day.orders
        if order.id in split and not order.piece and has_suitable_vehicle(data.day, order)
    ]


def _on_prices(data: ProblemData) -> list[Fact]:
    """What the input lacks for a carrier to make an offer."""
    day = data.day
    offered = [each for each in data.consignments if day.tariff and not kept_from_carrier(day, each)]
    warnings = price_notices(day, offered)
    if not day.is_priced and not all(map(must_go_by_carrier, offered)):
        warnings.append(Fact("plan.carrier_not_compared"))
    return warnings
