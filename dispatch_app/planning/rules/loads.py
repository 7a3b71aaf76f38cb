"""What a vehicle may have on board, whatever the times."""

import math
from collections.abc import Iterator, Sequence

from dispatch_app.model import Consignment, Fact, Load, Vehicle
from dispatch_app.model.plan import circuit_label, loads_on_board
from dispatch_app.planning.rules.offers import must_go_by_carrier
from dispatch_app.wording import Text

Trip = Sequence[Consignment]
_ROUNDING = 1e-6


def unsuited(vehicle: Vehicle, trip: Trip, number: int = 1) -> list[Fact]:
    """What forbids these stops, in this order, on this vehicle. `number` is the trip's, from 1."""
    name = circuit_label(vehicle, number)
    return [
        *(fault for consignment in trip for fault in _not_its_goods(vehicle, name, consignment)),
        *_overloads(vehicle, name, trip),
    ]


def _not_its_goods(vehicle: Vehicle, name: Text, consignment: Consignment) -> Iterator[Fact]:
    if must_go_by_carrier(consignment):
        yield Fact("rule.carrier_only", vehicle=name, customer=consignment.label)
    if pins := {order.pinned_to for order in consignment.orders if order.pinned_to} - {vehicle.name}:
        yield Fact("rule.pinned", vehicle=name, customer=consignment.label, pins=tuple(sorted(pins)))
    if needs := tuple(sorted(consignment.needs - vehicle.features)):
        yield Fact("rule.lacks_features", vehicle=name, customer=consignment.label, needs=needs)


def _overloads(vehicle: Vehicle, name: Text, trip: Trip) -> Iterator[Fact]:
    """One for each unit: on leaving, or else where the vehicle is fullest."""
    by_unit = zip(*loads_on_board(trip), strict=True)
    for unit, amounts, limit in zip(Load._fields, by_unit, vehicle.capacity, strict=True):
        if amounts[0] > limit + _ROUNDING:
            yield Fact("rule.over_capacity", vehicle=name, load=(amounts[0], unit), capacity=(limit, unit))
        elif (most := max(amounts)) > limit + _ROUNDING:
            yield Fact(
                "rule.over_capacity_after",
                vehicle=name,
                customer=trip[amounts.index(most) - 1].label,
                load=(most, unit),
                capacity=(limit, unit),
            )
    points = math.fsum(consignment.adr_points for consignment in trip)
    if points > vehicle.max_adr_points + _ROUNDING:
        yield Fact("rule.over_adr_points", vehicle=name, points=points, most=vehicle.max_adr_points)
