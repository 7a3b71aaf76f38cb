"""Other consignments than those first formed, tried on the routes found: parted orders, and other lots."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from dispatch_app.model import Consignment, Order
from dispatch_app.model.order import Priority
from dispatch_app.planning.advice.obstacles import never_served
from dispatch_app.planning.effort import Budget
from dispatch_app.planning.rules.consignments import (
    belong_together,
    cheapest_shipments,
    for_the_carrier,
    grouped,
)
from dispatch_app.planning.rules.offers import offer_for
from dispatch_app.planning.search.fleet_search import search
from dispatch_app.planning.search.insertion import Solution
from dispatch_app.planning.search.problem_data import ProblemData, Route, without
from dispatch_app.planning.search.splitting import Routed, rejoined, split, spread, with_only, working


class Standing(NamedTuple):
    """Compares plans whose consignments differ. An order is unplanned if any piece of it is."""

    high_unplanned: int
    others_unplanned: int
    pieces_unplanned: int
    money: float


def standing(data: ProblemData, routes: Sequence[Route]) -> Standing:
    left = [order for stop in _stranded(data, routes) for order in data.consignment(stop).orders]
    high = {order.id for order in left if order.priority is Priority.HIGH}
    money = sum(offer.price for stop in data.outside(routes) if (offer := data.offers[stop]))
    money += sum(data.price(vehicle, route) for vehicle, route in enumerate(routes))
    return Standing(len(high), len({order.id for order in left} - high), len(left), round(money, 4))


def may_gain(data: ProblemData, routes: Sequence[Route]) -> bool:
    """Whether other consignments might serve more orders, or carry the same ones for less."""
    if any(consignment.pieces for consignment in data.consignments) or _cheaper_apart(data):
        return True
    has_parts = any(len(consignment.orders) > 1 for consignment in data.consignments)
    return has_parts and any(
        len(data.consignment(s).orders) > 1 or not never_served(data, s) for s in _stranded(data, routes)
    )


def regrouped(data: ProblemData, routes: list[Route], budget: Budget, seed: int) -> Routed:
    brief = replace(budget.part(0.4), factor=budget.factor / 4, report=lambda progress: None)
    # Part the unplanned consignments, and failing that all of them, if more orders are then served.
    for everyone in (False, True):
        stops = _of_several(data, data.stops if everyone else _stranded(data, routes))
        if stops and _stranded(data, routes):
            trial = _searched_in_parts(data, routes, stops, brief, seed)
            if standing(*trial)[:-1] < standing(data, routes)[:-1]:
                data, routes = trial
    best = data, routes
    if parts := _cheaper_apart(data):
        # A stop that is on a vehicle for want of a cheap carrier may now go the other way, so search again.
        parted, rest = working(*with_only(data, routes, parts))
        best = _better(
            best, _settled(parted, search(parted, rest, brief, seed)), _shipped_apart(data, routes)
        )
        data, routes = best
    if stops := [stop for stop in _of_several(data, data.stops) if data.consignment(stop).pieces]:
        best = _better(best, _searched_in_parts(data, routes, stops, brief, seed))
    for pieces in _pieces_by_order(data.consignments).values():
        if not budget.stop.is_set():
            best = _better(best, *_other_lots(*best, pieces))
    return _cash_first(*best)


def _cheaper_apart(data: ProblemData, stops: Sequence[int] | None = None) -> list[Consignment]:
    """Returns the parts of each consignment, or each of these, for which the carriers ask less in parts."""
    shipments = (
        cheapest_shipments(data.day, data.consignment(s)) for s in (data.stops if stops is None else stops)
    )
    return [part for parts in shipments if len(parts) > 1 for part in parts]


def _shipped_apart(data: ProblemData, routes: list[Route]) -> Routed:
    return with_only(data, routes, _cheaper_apart(data, [*data.outside(routes)]))


def _better(*plans: Routed) -> Routed:
    return min(plans, key=lambda plan: standing(*plan))


def _stranded(data: ProblemData, routes: Sequence[Route]) -> list[int]:
    return [stop for stop in data.outside(routes) if not data.may_ship(stop)]


def _of_several(data: ProblemData, stops: Sequence[int]) -> list[int]:
    return [stop for stop in stops if len(data.consignment(stop).orders) > 1]


def _searched_in_parts(
    data: ProblemData, routes: Sequence[Route], stops: Sequence[int], budget: Budget, seed: int
) -> Routed:
    data, routes = split(data, routes, stops)
    return _settled(data, search(data, routes, budget, seed))


def _settled(data: ProblemData, routes: list[Route]) -> Routed:
    count = math.inf
    while len(data.stops) < count:  # Joining saves service time, which may make room for more.
        solution, count = Solution(data, routes), len(data.stops)
        solution.settle()
        data, routes = rejoined(data, solution.routes)
    return data, routes


def _pieces_by_order(consignments: Sequence[Consignment]) -> dict[str, list[Order]]:
    found = defaultdict(list)
    for order in (order for consignment in consignments for order in consignment.orders if order.piece):
        found[order.id].append(order)
    return {name: sorted(pieces, key=lambda piece: piece.piece) for name, pieces in found.items()}


def _other_lots(data: ProblemData, routes: list[Route], pieces: Sequence[Order]) -> Iterator[Routed]:
    """One split order: in the largest lots that the vehicles have room for, or all by carrier."""
    day = data.day

    def off_the_vehicles(left: Sequence[Order]) -> list[Consignment]:
        shipments = for_the_carrier(day, left) if left else []
        if all(offer_for(day, each) for each in shipments):
            return shipments
        return grouped(left, partial(belong_together, day, data.objective))

    # One order that goes in full is worth more than two that go in part.
    incomplete = {name for stop in _stranded(data, routes) for name in data.consignment(stop).pieces}
    yielding = [
        s for s in data.stops if pieces[0].id in incomplete and incomplete & data.consignment(s).pieces.keys()
    ]
    loaded, loaded_routes, left = spread(data, [without(route, *yielding) for route in routes], pieces)
    yield _settled(*working(*with_only(loaded, loaded_routes, off_the_vehicles(left))))
    yield _settled(*working(*with_only(data, routes, off_the_vehicles(pieces))))


def _cash_first(data: ProblemData, routes: list[Route]) -> Routed:
    """Number the pieces anew: on the vehicles, by carrier, unplanned. The first has the cash on delivery."""
    numbers = {name: iter(pieces) for name, pieces in _pieces_by_order(data.consignments).items()}
    if not numbers:
        return data, routes
    outside = sorted(data.outside(routes), key=lambda stop: not data.may_ship(stop))
    consignments = list(data.consignments)
    for stop in [*(stop for route in routes for stop in route if stop), *outside]:
        orders = data.consignment(stop).orders
        consignments[stop - 1] = Consignment(tuple(next(numbers[o.id]) if o.piece else o for o in orders))
    return ProblemData(data.day, data.objective, consignments), routes
