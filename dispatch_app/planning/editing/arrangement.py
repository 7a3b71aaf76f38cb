"""A plan taken apart into who carries what, and put together again with fresh times, money and advice."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from dispatch_app.model import Circuit, Consignment, Day, Fact, Objective, Order, Outlook, Plan, Vehicle
from dispatch_app.planning.assembly import assemble
from dispatch_app.planning.editing.locks import NO_LOCKS, Locks
from dispatch_app.planning.rules.consignments import belong_together, grouped, in_row_order
from dispatch_app.planning.rules.dates import todays_orders
from dispatch_app.planning.rules.loads import unsuited
from dispatch_app.planning.rules.offers import carrier_violations, must_go_by_carrier
from dispatch_app.planning.rules.pieces import is_split, pieces_of
from dispatch_app.planning.search.insertion import Solution
from dispatch_app.planning.search.problem_data import ProblemData, Route, route_of
from dispatch_app.planning.waiting.advice import with_waiting

BY_HAND = Fact("reason.by_hand")

_Suits = Callable[[Consignment], bool]
"""Whether a consignment may be where another one is."""


@dataclass(frozen=True)
class Arrangement:
    data: ProblemData
    routes: tuple[Route, ...]
    shipped: frozenset[int]
    outlooks: tuple[Outlook, ...]
    """Those that wait go on waiting for as long as they are on no route and not shipped."""
    locks: Locks

    def on(self, data: ProblemData, routes: Sequence[Route]) -> "Arrangement":
        """With other consignments. What was shipped stays so, unless it rides now."""
        keys = {key for stop in self.shipped for key in self.data.consignment(stop).keys}
        still = (stop for stop in data.outside(routes) if keys.issuperset(data.consignment(stop).keys))
        return replace(self, data=data, routes=tuple(routes), shipped=frozenset(still))

    def plan(self, known: Sequence[Circuit] = (), excuse: Fact = BY_HAND) -> Plan:
        """A vehicle keeps its `known` circuits, proofs and all, if their stops are the same."""
        data, circuits = self.data, []
        for number, (vehicle, route) in enumerate(zip(data.day.vehicles, self.routes, strict=True)):
            own = [circuit for circuit in known if circuit.vehicle == vehicle]
            if [[stop.consignment for stop in circuit.stops] for circuit in own] != data.trips(route):
                own = list(self.locks.circuits(data, number, route))
            circuits += own
        plan = assemble(Solution(data, self.routes), circuits, self.shipped, excuse)
        return with_waiting(data.day, plan, self.outlooks)


def consignments_on(day: Day, plan: Plan) -> tuple[Consignment, ...]:
    """The plan's consignments with the day's present orders; an order that is new to it travels alone."""
    left = {order.key: order for order in _todays_goods(day, plan)}
    found = []
    for old, suits in _placed_consignments(day, plan):
        kept = [key for key in old.keys if key in left and left[key].place == old.place]
        orders = tuple(map(left.pop, kept))
        found += [old] if orders == old.orders else _regrouped(day, plan.objective, orders, suits)

    def are_pieces_of_one(one: Consignment, other: Consignment) -> bool:
        return one.order_ids == other.order_ids and belong_together(day, plan.objective, one, other)

    return in_row_order(day, [*found, *grouped(left.values(), are_pieces_of_one)])


def _todays_goods(day: Day, plan: Plan) -> Iterator[Order]:
    """An order that is on its way stays whole or in pieces, whatever a new plan would make of it."""
    names = {vehicle.name for vehicle in day.vehicles}
    going = [stop.consignment for c in plan.circuits if c.vehicle.name in names for stop in c.stops]
    going += [shipment.consignment for shipment in plan.carrier]
    counts = {(o.id, o.place): o.may_split_into if o.piece else 1 for each in going for o in each.orders}
    for order in todays_orders(day):
        count = counts.get((order.id, order.place))
        if count != 1 and (count == order.may_split_into or is_split(day, order)):
            yield from pieces_of(order)
        else:
            yield order


def _regrouped(day: Day, objective: Objective, orders: Sequence[Order], suits: _Suits) -> list[Consignment]:
    """An edited order is parted from the others if a new plan would part them, or if it alone must move."""

    def together(one: Consignment, other: Consignment) -> bool:
        both = Consignment(one.orders + other.orders)
        return suits(one) == suits(other) == suits(both) and belong_together(day, objective, one, other)

    return grouped(orders, together)


def _placed_consignments(day: Day, plan: Plan) -> Iterator[tuple[Consignment, _Suits]]:
    vehicles = {vehicle.name: vehicle for vehicle in day.vehicles}
    for circuit in plan.circuits:
        suits = partial(_suits_vehicle, vehicles.get(circuit.vehicle.name))
        yield from ((stop.consignment, suits) for stop in circuit.stops)
    for shipment in plan.carrier:
        yield shipment.consignment, lambda consignment: not carrier_violations(day, consignment)
    for item in plan.unplanned:
        yield item.consignment, lambda consignment: True
    yield from ((each.consignment, lambda consignment: True) for each in plan.outlooks if each.waits)


def _suits_vehicle(vehicle: Vehicle | None, consignment: Consignment) -> bool:
    return vehicle is None or not unsuited(vehicle, [consignment])


def arrange(data: ProblemData, plan: Plan, locks: Locks = NO_LOCKS) -> Arrangement:
    """A plan as routes of these stops; its other orders are left out."""
    stop_of = {(o.key, o.place): stop for stop in data.stops for o in data.consignment(stop).orders}

    def stops(consignments: Iterable[Consignment]) -> Route:
        found = (stop_of.get((o.key, o.place)) for consignment in consignments for o in consignment.orders)
        return tuple(dict.fromkeys(filter(None, found)))

    routes = tuple(
        route_of(
            [stops(s.consignment for s in c.stops) for c in plan.circuits if c.vehicle.name == vehicle.name]
        )
        for vehicle in data.day.vehicles
    )
    placed = set(stops(item.consignment for item in plan.unplanned))
    forced = {s for s in data.outside(routes) if must_go_by_carrier(data.consignment(s))} - placed
    shipped = frozenset(stops(item.consignment for item in plan.carrier)) | forced
    return Arrangement(data, routes, shipped, plan.outlooks, locks)
