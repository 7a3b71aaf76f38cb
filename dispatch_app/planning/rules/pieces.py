"""Orders that are too large for any vehicle, as the equal pieces in which they may travel."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from dispatch_app.model import Consignment, Day, Load, Order
from dispatch_app.planning.rules.calendar import has_day_off
from dispatch_app.planning.rules.loads import unsuited
from dispatch_app.planning.rules.offers import must_go_by_carrier, offer_for


def piece_of(order: Order, number: int) -> Order:
    """The first piece has all the cash on delivery, so that the customer pays once."""
    count = order.may_split_into
    return replace(
        order,
        piece=number,
        load=Load(*(amount / count for amount in order.load)),
        collect=Load(*(amount / count for amount in order.collect)),
        adr_points=order.adr_points / count,
        parcels=order.parcels / count,
        loading_metres=order.loading_metres / count,
        value=order.value / count,
        cash_on_delivery=order.cash_on_delivery if number == 1 else 0.0,
        items=tuple(
            replace(item, quantity=item.quantity and item.quantity / count, kg=item.kg / count)
            for item in order.items
        ),
    )


def pieces_of(order: Order) -> list[Order]:
    return [piece_of(order, number) for number in range(1, order.may_split_into + 1)]


def has_suitable_vehicle(day: Day, order: Order) -> bool:
    """One that works today, may carry the order and has the room for it."""
    alone = [Consignment((order,))]
    return any(not unsuited(vehicle, alone) and not has_day_off(day, vehicle) for vehicle in day.vehicles)


def is_split(day: Day, order: Order) -> bool:
    """No suitable vehicle can carry it whole, and its pieces have a way to go that it lacks."""
    whole = Consignment((order,))
    if order.piece or order.may_split_into < 2 or must_go_by_carrier(whole):
        return False
    if has_suitable_vehicle(day, order):
        return False
    piece = piece_of(order, 1)
    if has_suitable_vehicle(day, piece):
        return True
    return offer_for(day, whole) is None and offer_for(day, Consignment((piece,))) is not None


def in_pieces(day: Day, orders: Iterable[Order]) -> list[Order]:
    """The same orders, with the pieces in place of each that is split."""
    return [each for order in orders for each in (pieces_of(order) if is_split(day, order) else [order])]


def made_whole(day: Day, orders: Sequence[Order]) -> tuple[Order, ...]:
    """The same, with the day's own order in place of a full set of its pieces."""
    counts = Consignment(tuple(orders)).pieces
    whole = {o.id: o for o in day.orders if not o.piece and counts.get(o.id) == o.may_split_into}
    return tuple(whole.get(o.id, o) for o in orders if o.id not in whole or o.piece == 1)
