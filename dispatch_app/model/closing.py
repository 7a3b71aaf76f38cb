"""What came of a day's plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dispatch_app.model.cash import Cash, cash_of
from dispatch_app.model.order import Order
from dispatch_app.model.plan import Plan


@dataclass(frozen=True, kw_only=True)
class Closing:
    """With nothing set, all went as planned."""

    failed: frozenset[str] = frozenset()
    """The keys of the orders, or pieces, that were not delivered, or not whole."""
    reasons: Mapping[str, str] = field(default_factory=dict)
    """Why one of those failed, by its key and in the planner's words."""
    parts: Mapping[str, float] = field(default_factory=dict)
    """The share of one of those that was delivered all the same, by its key, between 0 and 1."""
    cash: Mapping[str, float] = field(default_factory=dict)
    km: Mapping[str, float] = field(default_factory=dict)
    """Both by vehicle, and only where the planner has typed them. The cash is in the day's currency."""
    foreign_cash: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """The cash that the planner has typed in other currencies, by vehicle and then by currency."""

    def share_delivered(self, order: Order) -> float:
        """Returns how much of this order or piece was delivered, from 0 to 1."""
        return self.parts.get(order.key, 0.0) if order.key in self.failed else 1.0

    def cash_typed(self, vehicle: str, currency: str) -> Cash:
        """What the planner says that this vehicle has collected. `currency` is the day's own."""
        own = {currency: self.cash[vehicle]} if vehicle in self.cash else {}
        return {**own, **self.foreign_cash.get(vehicle, {})}

    def cash_due(self, plan: Plan, vehicle: str, currency: str) -> Cash:
        """What is due for the orders that this vehicle has delivered. `currency` is the day's own."""
        stops = (stop for each in plan.circuits if each.vehicle.name == vehicle for stop in each.stops)
        orders = (order for stop in stops for order in stop.consignment.orders)
        return cash_of((order for order in orders if order.key not in self.failed), currency)


def sent_out(plan: Plan | None) -> list[Order]:
    """The orders and pieces that leave the depot, on a circuit or with a carrier."""
    if plan is None:
        return []
    stops = (stop.consignment for circuit in plan.circuits for stop in circuit.stops)
    shipped = (shipment.consignment for shipment in plan.carrier)
    return [order for consignment in (*stops, *shipped) for order in consignment.orders]


def kept_back(plan: Plan | None) -> list[Order]:
    """Those that are unplanned, or for a later day."""
    kept = (
        [*(each.consignment for each in plan.unplanned), *(each.consignment for each in plan.later)]
        if plan
        else []
    )
    return [order for consignment in kept for order in consignment.orders]


def completed(plan: Plan, closing: Closing) -> set[str]:
    """Returns the ids of the orders of which this day leaves nothing to deliver."""
    sent = sent_out(plan)
    left = (*kept_back(plan), *(order for order in sent if order.key in closing.failed))
    return {order.id for order in sent} - {order.id for order in left}


def planned_km(plan: Plan, vehicle: str) -> float:
    return sum(circuit.km for circuit in plan.circuits if circuit.vehicle.name == vehicle)
