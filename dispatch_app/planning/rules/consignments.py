"""Which of the orders for one place travel together."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from itertools import combinations

from dispatch_app.model import Consignment, Day, Objective, Order
from dispatch_app.model.places import same_place
from dispatch_app.planning.rules.dates import todays_orders
from dispatch_app.planning.rules.loads import unsuited
from dispatch_app.planning.rules.offers import must_go_by_carrier, offer_for
from dispatch_app.planning.rules.pieces import in_pieces, made_whole
from dispatch_app.planning.rules.schedule import schedule
from dispatch_app.planning.rules.windows import shared_slots

MOST_TRIED = 7
"""Up to so many orders for one place, every way to part them among shipments is tried."""
SAME_PRICE = 1e-6
Parts = tuple[tuple[int, ...], ...]
"""For each shipment, the positions of its orders in a consignment."""


def form_consignments(day: Day, objective: Objective) -> tuple[Consignment, ...]:
    """Those of the day planned, in the order of the workbook's rows."""
    orders = in_pieces(day, todays_orders(day))
    return in_row_order(day, grouped(orders, partial(belong_together, day, objective)))


def cheapest_shipments(day: Day, consignment: Consignment) -> list[Consignment]:
    """Returns its orders together or apart, whichever costs least at the carriers."""
    orders = consignment.orders
    if len(orders) < 2 or consignment.pieces or not day.tariff:
        return [consignment]

    @cache
    def price(members: tuple[int, ...]) -> float:
        offer = offer_for(day, Consignment(tuple(orders[number] for number in members)))
        return offer.price if offer else math.inf

    @cache
    def best(left: tuple[int, ...]) -> tuple[float, Parts]:
        found: tuple[float, Parts] = (price(left), (left,))
        for others in (each for size in range(len(left) - 1) for each in combinations(left[1:], size)):
            if (first := price((left[0], *others))) < found[0]:
                cost, rest = best(tuple(number for number in left[1:] if number not in others))
                if first + cost < found[0] - SAME_PRICE:
                    found = (first + cost, ((left[0], *others), *rest))
        return found

    everyone = tuple(range(len(orders)))
    if len(orders) <= MOST_TRIED:
        parts = best(everyone)[1]
    else:
        lots: list[tuple[int, ...]] = []
        for number in everyone:
            joins = (lot for lot in lots if price((*lot, number)) <= price(lot) + price((number,)))
            lot = next(joins, ())
            lots = [*(other for other in lots if other != lot), (*lot, number)]
        parts = (*lots,) if sum(map(price, lots)) < price(everyone) - SAME_PRICE else (everyone,)
    return [Consignment(tuple(orders[number] for number in part)) for part in parts]


def for_the_carrier(day: Day, orders: Sequence[Order]) -> list[Consignment]:
    """Pieces and other orders for one place: as one shipment, or as few as the tariff has prices for."""
    together = Consignment(made_whole(day, orders))
    if offer_for(day, together):
        return [together]
    parts = grouped(orders, lambda one, other: bool(offer_for(day, Consignment(one.orders + other.orders))))
    return parts if all(offer_for(day, part) for part in parts) else [together]


def grouped(
    orders: Iterable[Order], together: Callable[[Consignment, Consignment], bool]
) -> list[Consignment]:
    """Each order joins the first consignment for its place that will have it."""
    by_place: dict[str, list[Consignment]] = defaultdict(list)
    for order in sorted(orders, key=_hardest_first):
        single, formed = Consignment((order,)), by_place[order.place]
        for index, other in enumerate(formed):
            if together(other, single):
                formed[index] = Consignment((*other.orders, order))
                break
        else:
            formed.append(single)
    return [consignment for formed in by_place.values() for consignment in formed]


def in_row_order(day: Day, consignments: list[Consignment]) -> tuple[Consignment, ...]:
    row = {order.id: number for number, order in enumerate(day.orders)}

    def rank(order: Order) -> tuple[int, int]:
        return row[order.id], order.piece

    tidy = [Consignment(tuple(sorted(c.orders, key=rank))) if c.orders[1:] else c for c in consignments]
    return tuple(sorted(tidy, key=lambda consignment: rank(consignment.orders[0])))


def for_one_place(consignment: Consignment) -> bool:
    pairs = combinations(consignment.orders, 2)
    return all(one.place == other.place and same_place(one, other) for one, other in pairs)


def for_one_carrier(consignment: Consignment) -> bool:
    return len({order.carrier.casefold() for order in consignment.orders if order.carrier}) <= 1


def may_share(one: Consignment, other: Consignment) -> bool:
    """What two consignments must agree in to become one, on a vehicle or at the carrier."""
    return (
        one.place == other.place
        and must_go_by_carrier(one) == must_go_by_carrier(other)
        and one.carrier.casefold() == other.carrier.casefold()
        and all(same_place(mine, theirs) for mine in one.orders for theirs in other.orders)
    )


def windows_meet(day: Day, consignment: Consignment) -> bool:
    open_all_day = not any(order.open_windows for order in consignment.orders)
    return open_all_day or bool(consignment.windows and shared_slots(consignment, day.settings))


def belong_together(day: Day, objective: Objective, one: Consignment, other: Consignment) -> bool:
    """They may share a stop, and neither loses by it its only way to be delivered."""
    if not may_share(one, other):
        return False
    both = Consignment(one.orders + other.orders)
    if not must_go_by_carrier(both):
        if not windows_meet(day, both):
            return False
        if _has_vehicle(day, objective, both):
            return True
        if _has_vehicle(day, objective, one) or _has_vehicle(day, objective, other):
            return False
    if offer_for(day, one) or offer_for(day, other):
        return offer_for(day, both) is not None
    return must_go_by_carrier(both) or any(not unsuited(vehicle, [both]) for vehicle in day.vehicles)


def _hardest_first(order: Order) -> tuple[bool, float, float, str, int]:
    closes = max((window.closes for window in order.open_windows), default=float("inf"))
    return order.pinned_to is None, closes, -order.load.kg, order.id, order.piece


def _has_vehicle(day: Day, objective: Objective, consignment: Consignment) -> bool:
    return any(not schedule(day, objective, vehicle, [[consignment]]).violations for vehicle in day.vehicles)
