"""Checking a plan that someone states against its day, by driving it again."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from dispatch_app.model import (
    Break,
    Circuit,
    Consignment,
    Day,
    Decision,
    Fact,
    Objective,
    Order,
    Plan,
    Shipment,
    Unplanned,
)
from dispatch_app.planning.rules.consignments import for_one_carrier, for_one_place
from dispatch_app.planning.rules.dates import OrderDays
from dispatch_app.planning.rules.objectives import checked_objective
from dispatch_app.planning.rules.offers import carrier_violations, must_go_by_carrier, offer_for, tariff_price
from dispatch_app.planning.rules.pieces import has_suitable_vehicle, piece_of
from dispatch_app.planning.rules.schedule import Times, TripTimes, schedule


@dataclass(frozen=True, eq=False)
class StatedGoods:
    """What one stop, shipment or other entry holds. Two with the same pieces are still two."""

    ids: tuple[str, ...]
    pieces: Mapping[str, int] = field(default_factory=dict)
    cash_for: tuple[str, ...] = ()
    """The split orders whose cash on delivery is collected with it."""


_Consignments = Mapping[StatedGoods, Consignment]


class StatedCircuit(NamedTuple):
    vehicle: str
    stops: Sequence[StatedGoods]
    times: TripTimes
    back: float
    breaks: Sequence[Break]


class StatedShipment(NamedTuple):
    orders: StatedGoods
    price: float | None


class StatedLater(NamedTuple):
    orders: StatedGoods
    date: dt.date


class StatedPlan(NamedTuple):
    objective: str
    circuits: Sequence[StatedCircuit]
    carrier: Sequence[StatedShipment]
    unplanned: Sequence[StatedGoods]
    later: Sequence[StatedLater]
    km: float
    driving_min: float
    cost: float

    @property
    def delivered(self) -> list[StatedGoods]:
        return [*(stop for c in self.circuits for stop in c.stops), *(each.orders for each in self.carrier)]

    @property
    def entries(self) -> list[StatedGoods]:
        return [*self.delivered, *self.unplanned, *(each.orders for each in self.later)]


class Verdict(NamedTuple):
    faults: list[Fact]
    plan: Plan | None
    """As driven again; None if the stated plan does not even belong to the day."""


def check_plan(day: Day, stated: StatedPlan) -> Verdict:
    objective = checked_objective(day, stated.objective)
    if strangers := list(_strangers(day, stated)):
        return Verdict(strangers, None)
    consignments = _consignments(day, stated.entries)
    driven = list(_driven(day, objective, stated.circuits, consignments))
    shipped = [consignments[shipment.orders] for shipment in stated.carrier]
    plan = Plan(
        objective=objective,
        circuits=tuple(circuit for circuit, _ in driven),
        carrier=tuple(
            Shipment(each, tariff_price(day, each), carrier_violations(day, each)) for each in shipped
        ),
        unplanned=tuple(Unplanned(consignments[ids], Decision.UNPLANNED.label) for ids in stated.unplanned),
    )
    faults = [
        *_grouping_faults(day, stated, consignments),
        *_date_faults(day, stated, consignments),
        *plan.broken_rules,
        *(
            Fact("check.back", circuit=circuit.label, true=circuit.back, stated=back)
            for circuit, back in driven
            if abs(circuit.back - back) > 0.5
        ),
        *_carrier_faults(day, plan, stated),
        *_total_faults(plan, stated),
    ]
    return Verdict(list(dict.fromkeys(faults)), plan)


def _strangers(day: Day, stated: StatedPlan) -> Iterator[Fact]:
    by_id = {order.id: order for order in day.orders}
    for name in sorted({name for goods in stated.entries for name in goods.ids} - by_id.keys()):
        yield Fact("plan.unknown_order", order=name)
    for name in sorted({each.vehicle for each in stated.circuits} - {each.name for each in day.vehicles}):
        yield Fact("plan.unknown_vehicle", vehicle=name)
    if not all(goods.ids for goods in stated.entries):
        yield Fact("check.empty")
    for name, found in (each for goods in stated.entries for each in goods.pieces.items()):
        if name in by_id and found > by_id[name].may_split_into:
            yield Fact("check.too_many_pieces", order=name, found=found, pieces=by_id[name].may_split_into)


def _consignments(day: Day, entries: Sequence[StatedGoods]) -> _Consignments:
    """The first piece, with the cash on delivery, goes to the entry that says so, or else to the first."""
    by_id = {order.id: order for order in day.orders}
    collector = {name: goods for goods in reversed(entries) for name in goods.pieces}
    collector |= {name: goods for goods in entries for name in goods.cash_for if name in goods.pieces}
    further: dict[str, Iterator[int]] = defaultdict(lambda: count(2))

    def orders(goods: StatedGoods) -> Iterator[Order]:
        for order in map(by_id.__getitem__, goods.ids):
            pieces = goods.pieces.get(order.id, order.may_split_into)
            if pieces == order.may_split_into:
                yield order
                continue
            for index in range(pieces):
                is_first = not index and collector[order.id] is goods
                yield piece_of(order, 1 if is_first else next(further[order.id]))

    return {goods: Consignment(tuple(orders(goods))) for goods in entries}


def _driven(
    day: Day, objective: Objective, stated: Sequence[StatedCircuit], consignments: _Consignments
) -> Iterator[tuple[Circuit, float]]:
    """Each circuit, and when it is said to be back."""
    by_vehicle = defaultdict(list)
    for each in sorted(stated, key=lambda circuit: circuit.times.depart):
        by_vehicle[each.vehicle].append(each)
    for vehicle in day.vehicles:
        own = by_vehicle[vehicle.name]
        trips = [[consignments[stop] for stop in each.stops] for each in own]
        times = Times([each.times for each in own], [pause for each in own for pause in each.breaks])
        circuits = schedule(day, objective, vehicle, trips, times).circuits
        yield from zip(circuits, (each.back for each in own), strict=True)


def _grouping_faults(day: Day, stated: StatedPlan, consignments: _Consignments) -> Iterator[Fact]:
    seen = Counter((order.id, order.piece > 0) for each in consignments.values() for order in each.orders)
    for order in day.orders:
        whole, pieces = seen[order.id, False], seen[order.id, True]
        if not pieces and whole != 1:
            yield Fact("check.not_once", order=order.id, times=whole)
        elif (found := pieces + whole * order.may_split_into) != order.may_split_into:
            yield Fact("check.pieces_not_once", order=order.id, found=found, pieces=order.may_split_into)
        if pieces and has_suitable_vehicle(day, order):
            yield Fact("rule.split_needlessly", order=order.id)
    for goods in stated.delivered:
        if not for_one_place(consignments[goods]):
            yield Fact("check.different_places", orders=goods.ids)
    for goods, _ in stated.carrier:
        if not for_one_carrier(consignments[goods]):
            yield Fact("check.different_carriers", orders=goods.ids)


def _date_faults(day: Day, stated: StatedPlan, consignments: _Consignments) -> Iterator[Fact]:
    today, days = day.date, OrderDays(day)
    for ids, date in [*((ids, today) for ids in (*stated.delivered, *stated.unplanned)), *stated.later]:
        for order in consignments[ids].orders:
            if date < (first := order.chosen_day or days.first(order)):
                yield Fact("check.too_soon", order=order.id, date=first)
    for ids, date in stated.later:
        for order in consignments[ids].orders:
            if date <= today or date not in (order.chosen_day, *days.possible(order)):
                yield Fact("check.may_not_wait", order=order.id, date=date)


def _carrier_faults(day: Day, plan: Plan, stated: StatedPlan) -> Iterator[Fact]:
    for shipment, (goods, said) in zip(plan.carrier, stated.carrier, strict=True):
        price = shipment.offer.price if shipment.offer else None
        values = {"orders": goods.ids, "true": price, "stated": said, "currency": day.settings.currency}
        if price is None and said is not None:
            yield Fact("check.price_invented", **values)
        elif price is not None and said is None:
            yield Fact("check.price_missing", **values)
        elif abs((price or 0.0) - (said or 0.0)) > 0.0051:
            yield Fact("check.price", **values)
    for item in plan.unplanned:
        for order in item.consignment.orders:
            if must_go_by_carrier(alone := Consignment((order,))) or offer_for(day, alone):
                yield Fact("check.carrier_would_take", order=order.id)


def _total_faults(plan: Plan, stated: StatedPlan) -> Iterator[Fact]:
    for name in ("km", "driving_min", "cost"):
        true, said = getattr(plan.totals, name), getattr(stated, name)
        if abs(true - said) > 0.05 + 1e-5 * abs(true):
            yield Fact("check.total", total=name, true=true, stated=said)
