"""The few plain sentences that explain a decision. With no stated cost per km they speak of km alone."""

from collections.abc import Iterator
from typing import NamedTuple

from dispatch_app.model import Advice, Day, Decision, Fact, Offer, Option, Vehicle
from dispatch_app.planning.advice.groups import Group
from dispatch_app.planning.advice.obstacles import is_for_want_of_circuits
from dispatch_app.planning.rules.dates import OrderDays
from dispatch_app.planning.rules.offers import carrier_violations, misses_windows, must_go_by_carrier
from dispatch_app.wording import Text
from dispatch_app.wording.paragraphs import paragraph

HALF_A_CENT = 0.005
KM_ROUNDING = 0.05


class Case(NamedTuple):
    day: Day
    advice: Advice
    group: Group | None
    forgone: Offer | None
    """What the tariff would ask for a consignment that the carrier may not have."""
    excuse: str
    gave_way: bool = False
    """It is unplanned, and orders of high priority have the room that it needs."""
    defaults: tuple[Fact, ...] = ()
    """It is unplanned, and these name the defaults without which it would have a place."""

    @property
    def currency(self) -> str:
        return self.day.settings.currency


def reason_for(case: Case) -> Fact:
    return paragraph(_decided(case), *_on_pieces(case))


def _on_pieces(case: Case) -> Iterator[Fact]:
    consignment = case.advice.consignment
    for order in {order.id: order for order in reversed(consignment.orders) if order.piece}.values():
        yield Fact(
            "reason.pieces", order=order.id, held=consignment.pieces[order.id], pieces=order.may_split_into
        )
        if order.cash_on_delivery:
            yield Fact("reason.cash_of_all", order=order.id)


def _decided(case: Case) -> Fact:
    if case.advice.decision is Decision.UNPLANNED:
        return paragraph(*_unplanned(case))
    if case.advice.decision is Decision.CARRIER:
        return paragraph(*_by_carrier(case), *_windows_not_kept(case))
    return _in_group(case, case.group) if case.group else paragraph(*_on_vehicle(case))


def _unplanned(case: Case) -> list[Text]:
    advice = case.advice
    if ways := list(_open_ways(case)):
        return [Fact("reason.left_unplanned"), case.excuse, *ways]
    priority = [Fact("reason.gave_way")] if case.gave_way else []
    notes = (advice.on_circuit.note, advice.dedicated.note, advice.by_carrier.note)
    return [*priority, *notes, *case.defaults, *_longest_wait(case)]


def _longest_wait(case: Case) -> Iterator[Fact]:
    if all(map(OrderDays(case.day).has_waited_longest, case.advice.consignment.orders)):
        yield Fact("default.longest_wait", count=int(case.day.settings.longest_wait_days))


def _open_ways(case: Case) -> Iterator[Fact]:
    joining, alone, price = case.advice.on_circuit, case.advice.dedicated, case.advice.by_carrier.cost
    if joining.cost is not None and case.day.is_priced:
        yield Fact("reason.could_join", where=joining.note, cost=joining.cost, currency=case.currency)
    elif joining.cost is not None:
        yield Fact("reason.could_join_km", where=joining.note, km=joining.extra_km)
    if alone.cost is not None and case.day.is_priced:
        yield Fact("reason.could_go_alone", cost=alone.cost, currency=case.currency)
    elif alone.cost is not None:
        yield Fact("reason.could_go_alone_km", km=alone.extra_km)
    if price is not None:
        yield Fact("reason.could_ship", price=price, currency=case.currency)


def _in_group(case: Case, group: Group) -> Fact:
    return Fact(
        "reason.group" if case.day.is_priced else "reason.group_km",
        vehicle=case.advice.on_circuit.vehicle,
        stops=len(group.stops),
        km=group.extra_km,
        cost=group.extra_cost,
        price=group.carrier_cost,
        currency=case.currency,
    )


def _on_vehicle(case: Case) -> Iterator[Text]:
    advice, price = case.advice, case.advice.by_carrier.cost
    is_dedicated = advice.decision is Decision.DEDICATED
    chosen = advice.dedicated if is_dedicated else advice.on_circuit
    km, cost = chosen.extra_km or 0.0, chosen.cost or 0.0
    if is_dedicated:
        kind = "reason.dedicated_away" if _is_based_away(case, chosen) else "reason.dedicated"
        yield Fact(kind, where=chosen.note, km=km)
    else:
        yield Fact(
            "reason.circuit_shorter" if _saves_km(km) else "reason.circuit", where=chosen.note, km=abs(km)
        )
    if price is not None:
        yield from _against_carrier(case, km, cost, price)
        yield from _chart_from_depot(case, chosen)
    elif case.day.tariff:
        if case.forgone and case.forgone.price < cost:
            yield _comparison(case, cost, case.forgone.price)
        yield advice.by_carrier.note
    elif pin := advice.consignment.pinned_to:
        yield Fact("offer.pinned", vehicle=pin)
    if (
        is_dedicated
        and advice.on_circuit.cost is None
        and not is_for_want_of_circuits(advice.on_circuit.note)
    ):
        yield advice.on_circuit.note


def _vehicle_of(case: Case, option: Option) -> Vehicle:
    return next(vehicle for vehicle in case.day.vehicles if vehicle.name == option.vehicle)


def _is_based_away(case: Case, option: Option) -> bool:
    vehicle = _vehicle_of(case, option)
    return not {vehicle.start_at, vehicle.end_at} <= {"", case.day.settings.depot}


def _chart_from_depot(case: Case, option: Option) -> Iterator[Fact]:
    """Where a dedicated trip's km and the distance from the depot disagree on whether it pays."""
    advice = case.advice
    if option is not advice.dedicated or advice.max_dedicated_km is None or advice.distance_km is None:
        return
    pays = (option.extra_km or 0.0) <= 2 * advice.max_dedicated_km
    if pays != (advice.distance_km <= advice.max_dedicated_km) and _is_based_away(case, option):
        yield Fact("reason.chart_from_depot", vehicle=option.vehicle)


def _saves_km(extra_km: float) -> bool:
    return round(extra_km, 1) < 0


def _comparison(case: Case, cost: float, price: float) -> Fact:
    if case.day.is_priced:
        return Fact("reason.against_carrier", cost=cost, price=price, currency=case.currency)
    return Fact("reason.carrier_asks", price=price, currency=case.currency)


def _against_carrier(case: Case, km: float, cost: float, price: float) -> Iterator[Text]:
    allowed_km = case.advice.max_detour_km
    if cost > price + HALF_A_CENT:
        yield from (_comparison(case, cost, price), case.excuse)
    elif allowed_km is None:
        yield _comparison(case, cost, price)
    else:
        yield Fact("reason.price_buys", km=allowed_km)
        if km > allowed_km + KM_ROUNDING:
            yield Fact("reason.pays_anyway", cost=cost, price=price, currency=case.currency)


def _by_carrier(case: Case) -> Iterator[Text]:
    advice, offer = case.advice, case.advice.offer
    if offer is None and carrier_violations(case.day, advice.consignment):
        yield from (Fact("reason.carrier_against_rules"), advice.by_carrier.note, case.excuse)
    elif offer is None:
        yield from (Fact("reason.carrier_demanded_no_price"), advice.by_carrier.note)
    elif must_go_by_carrier(advice.consignment):
        yield Fact(
            "reason.carrier_demanded", carrier=offer.carrier, price=offer.price, currency=case.currency
        )
    else:
        yield Fact("reason.carrier", carrier=offer.carrier, price=offer.price, currency=case.currency)
        yield from _why_not_own(case, offer.price)


def _windows_not_kept(case: Case) -> Iterator[Fact]:
    consignment = case.advice.consignment
    if misses_windows(case.day, consignment, case.advice.offer):
        yield Fact("reason.window_not_kept", windows=consignment.stated_windows)


def _why_not_own(case: Case, price: float) -> Iterator[Text]:
    joining, alone = case.advice.on_circuit, case.advice.dedicated
    possible = [option for option in (joining, alone) if option.cost is not None]
    if not possible:
        yield from (joining.note, alone.note)
        return
    best = min(possible, key=lambda option: option.cost or 0.0)
    km = best.extra_km or 0.0
    if best is joining:
        kind = "reason.circuit_would_be_shorter" if _saves_km(km) else "reason.circuit_would_be"
        yield Fact(kind, where=best.note, km=abs(km))
    else:
        if joining.cost is None:
            yield joining.note
        yield Fact("reason.dedicated_would_be", km=km)
    is_cheaper = (best.cost or 0.0) < price - HALF_A_CENT
    if case.day.is_priced:
        yield _cost_of_own(case, best, is_cheaper)
        yield from _chart_from_depot(case, best)
    if is_cheaper:
        yield case.excuse


def _cost_of_own(case: Case, option: Option, is_cheaper: bool) -> Fact:
    cost, allowed_km = option.cost or 0.0, case.advice.max_detour_km
    if is_cheaper:
        return Fact("reason.would_cost_only", cost=cost, currency=case.currency)
    if allowed_km is not None and (option.extra_km or 0.0) >= allowed_km - KM_ROUNDING:
        return Fact("reason.price_buys_only", km=allowed_km)
    if allowed_km is not None and (costs := tuple(_costs_beyond_chart(case, option))):
        return Fact("reason.beyond_chart", km=allowed_km, cost=cost, costs=costs, currency=case.currency)
    return Fact("reason.would_cost", cost=cost, currency=case.currency)


def _costs_beyond_chart(case: Case, option: Option) -> Iterator[Fact]:
    day, advice = case.day, case.advice
    vehicle = _vehicle_of(case, option)
    chart_rate = (advice.by_carrier.cost or 0.0) / (advice.max_detour_km or 1.0)
    beyond_km = (option.cost or 0.0) - vehicle.cost_per_km * (option.extra_km or 0.0)
    if vehicle.cost_per_km > chart_rate + 1e-9:
        yield Fact("reason.higher_rate", vehicle=vehicle.name)
    if option is advice.dedicated and 0 < vehicle.fixed_cost <= beyond_km + HALF_A_CENT:
        yield Fact("reason.fixed_cost")
    if vehicle.cost_per_hour > 0:
        yield Fact("reason.hourly_cost")
    if day.settings.flexible_share > 0:
        yield Fact("reason.penalties")
