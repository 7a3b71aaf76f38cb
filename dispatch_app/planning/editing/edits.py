"""Changes that the planner makes by hand. Each gives a new plan; a broken rule is allowed, and named.

`locked` names vehicles whose day is locked. `locked_trips` says, by vehicle, how many of its first trips are.
"""

import threading
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from dispatch_app.model import (
    Advice,
    Consignment,
    Day,
    Decision,
    Delivery,
    Fact,
    InputError,
    Option,
    Order,
    Plan,
)
from dispatch_app.model.order import order_id_of
from dispatch_app.planning.advice.lots import in_lots
from dispatch_app.planning.editing.arrangement import Arrangement, arrange, consignments_on
from dispatch_app.planning.editing.locks import LockedSolution, Locks
from dispatch_app.planning.editing.moves import advice_under_locks, moved, open_place, placed
from dispatch_app.planning.editing.piece_moves import piece_taken_off, pieces_moved
from dispatch_app.planning.editing.targets import (
    BestPosition,
    LeaveUnplanned,
    OnCircuit,
    OwnTrip,
    Target,
    ToCarrier,
)
from dispatch_app.planning.rules.dates import OrderDays, dated
from dispatch_app.planning.rules.objectives import checked_objective
from dispatch_app.planning.rules.offers import make_up, offer_for, why_no_offer
from dispatch_app.planning.rules.pieces import in_pieces, is_split, pieces_of
from dispatch_app.planning.search.problem_data import ProblemData
from dispatch_app.planning.search.splitting import rejoined
from dispatch_app.wording.paragraphs import paragraph

__all__ = [
    "BestPosition",
    "LeaveUnplanned",
    "OnCircuit",
    "OwnTrip",
    "Quote",
    "Target",
    "ToCarrier",
    "carry_over",
    "move",
    "prepare",
    "quote",
    "take_off_piece",
]

TripCounts = Mapping[str, int] | None
_JUST_IN = Fact("reason.just_in")


class Quote(NamedTuple):
    """A late order: the day with it, its three options, and the plan that each possible one leads to.

    An order for a later day has only the plan for Decision.LATER.
    """

    day: Day
    advice: Advice
    plans: Mapping[Decision, Plan]


class _Desk:
    """Keeps the last problem data, whose remembered prices and advice make the next edit quick."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._data: ProblemData | None = None

    @contextmanager
    def laid_out(
        self, day: Day, plan: Plan, locked: Collection[str] = (), locked_trips: TripCounts = None
    ) -> Iterator[Arrangement]:
        objective, consignments = checked_objective(day, plan.objective), consignments_on(day, plan)
        trips = tuple(c for c in plan.circuits if c.trip <= (locked_trips or {}).get(c.vehicle.name, 0))
        with self._lock:
            last = self._data
            if (
                last is None
                or last.day is not day
                or (last.objective, last.consignments) != (objective, consignments)
            ):
                last = self._data = ProblemData(day, objective, consignments)
            yield arrange(last, plan, Locks(frozenset(locked), trips))


_desk = _Desk()


def prepare(day: Day, plan: Plan) -> None:
    """Do ahead of time, on any thread, what would make the first edit of this plan slower than the rest."""
    with _desk.laid_out(day, plan) as arrangement:
        arrangement.plan(plan.circuits)


def move(
    day: Day,
    plan: Plan,
    order_id: str,
    target: Target,
    locked: Collection[str] = (),
    locked_trips: TripCounts = None,
) -> Plan:
    """Move an order's consignment; what is locked gets it only by name. Raises InputError if it cannot.

    The id of a split order means all its pieces, and the key of a piece the consignment that holds it.
    """
    with _desk.laid_out(day, plan, locked, locked_trips) as before:
        stop, *more = _stops_with(before, order_id)
        orders = [order for each in (stop, *more) for order in before.data.consignment(each).orders]
        goods = in_pieces(day, (order for order in orders if not more or order.id == order_id))
        is_in_pieces = any(order.piece for order in goods)
        after = pieces_moved(before, goods, target) if is_in_pieces else moved(before, stop, target)
        return plan if after == before else after.plan(plan.circuits)


def take_off_piece(day: Day, plan: Plan, key: str, locked_trips: TripCounts = None) -> Plan:
    """One piece of a split order leaves the consignment that holds `key`, and is unplanned by itself."""
    with _desk.laid_out(day, plan, (), locked_trips) as before:
        goods = before.data.consignment(_stops_with(before, key)[0]).orders
        pieces = [order for order in goods if order.piece and order.id == order_id_of(key)]
        if not pieces:
            raise InputError(Fact("plan.not_in_pieces", order=order_id_of(key)))
        return piece_taken_off(before, pieces[-1]).plan(plan.circuits)


def _stops_with(arrangement: Arrangement, key: str) -> list[int]:
    data, order_id = arrangement.data, order_id_of(key)
    # A piece's key outlives its piece when the order goes whole by carrier.
    stops = [s for s in data.stops if data.consignment(s).holds(key) or order_id in data.consignment(s).keys]
    if not stops:
        raise InputError(_not_today(data.day, order_id))
    return stops


def _not_today(day: Day, order_id: str) -> Fact:
    for order in day.orders:
        if order.id == order_id and (date := OrderDays(day).waits_until(order)):
            return Fact("plan.not_yet", order=order_id, date=date)
    return Fact("plan.unknown_order", order=order_id)


def carry_over(day: Day, plan: Plan, locked_trips: TripCounts = None) -> Plan:
    """The same circuits on a changed day. Orders that are new, or whose vehicle is gone, are unplanned.

    An edited order stays where it is, as a stop of its own if need be, and any rule that it breaks is named.
    Only an order that has come to have Needs leaves the carrier, and is unplanned.
    """
    by_hand = {
        key for each in plan.carrier if _has_unmet_needs(each.consignment) for key in each.consignment.keys
    }
    with _desk.laid_out(day, plan, (), locked_trips) as arrangement:
        lots = {stop: arrangement.data.consignment(stop) for stop in arrangement.shipped}
        unfit = {stop for stop, lot in lots.items() if _has_unmet_needs(lot) and by_hand.isdisjoint(lot.keys)}
        arrangement = replace(arrangement, shipped=arrangement.shipped - unfit)
        return arrangement.plan(excuse=Fact("reason.day_changed"))


def _has_unmet_needs(shipped: Consignment) -> bool:
    return any(order.needs and order.delivery is not Delivery.CARRIER for order in shipped.orders)


def quote(
    day: Day, plan: Plan, order: Order, locked: Collection[str] = (), locked_trips: TripCounts = None
) -> Quote:
    """Nothing else moves in any of the plans, and nothing that is locked is offered."""
    if any(other.id == order.id for other in day.orders):
        raise InputError(Fact("plan.order_exists", order=order.id))
    day = _with_order(day, order)
    with _desk.laid_out(day, plan, locked, locked_trips) as before:
        if OrderDays(day).waits_until(order):
            listed = before.plan(plan.circuits)
            waiting = next(each for each in listed.advice if order in each.consignment.orders)
            return Quote(day, waiting, {Decision.LATER: listed})
        advice, after = (_ways_in_pieces if is_split(day, order) else _ways)(before, order)
        return Quote(day, advice, {decision: each.plan(plan.circuits) for decision, each in after.items()})


def _with_order(day: Day, order: Order) -> Day:
    """A day that took its date from its orders keeps it."""
    orders = (*day.orders, order)
    grown = replace(day, orders=orders)
    return grown if grown.date == day.date else replace(dated(day), orders=orders)


def _ways(before: Arrangement, order: Order) -> tuple[Advice, dict[Decision, Arrangement]]:
    data, stop = before.data, before.data.stops[-1]
    _, joining, own_trip = LockedSolution(data, before.routes, before.locks).insertions(stop)
    ways = {Decision.CIRCUIT: joining, Decision.DEDICATED: own_trip}
    after = {decision: placed(before, place) for decision, place in ways.items() if place}
    if data.may_ship(stop):
        after[Decision.CARRIER] = moved(before, stop, ToCarrier())
    if joining and any(data.consignment(s).place == order.place for s in joining.route if s and s != stop):
        after[Decision.CIRCUIT] = before.on(*rejoined(data, after[Decision.CIRCUIT].routes, only=[stop]))
    return advice_under_locks(before, stop, _JUST_IN), after


def _ways_in_pieces(before: Arrangement, order: Order) -> tuple[Advice, dict[Decision, Arrangement]]:
    """Each of the three ways takes all the pieces, or is closed."""
    day, pieces = before.data.day, pieces_of(order)
    options, after = {}, {}
    for decision, target in ((Decision.CIRCUIT, BestPosition()), (Decision.DEDICATED, OwnTrip())):
        find_place = partial(open_place, before.locks, target)
        options[decision], loaded = in_lots(before.data, before.routes, pieces, find_place)
        if loaded:
            after[decision] = before.on(*loaded)
    shipped = pieces_moved(before, pieces, ToCarrier())
    lots = [shipped.data.consignment(stop) for stop in _stops_with(shipped, order.id)]
    if offers := {lot: offer for lot in lots if (offer := offer_for(day, lot))}:
        after[Decision.CARRIER] = shipped
        notes = (make_up(day, offer, lot) for lot, offer in offers.items())
        by_carrier = Option(sum(offer.price for offer in offers.values()), paragraph(*notes))
    else:
        by_carrier = Option(None, why_no_offer(day, lots[0]))
    advice = Advice(
        consignment=Consignment((order,)),
        decision=Decision.UNPLANNED,
        reason=_JUST_IN,
        on_circuit=options[Decision.CIRCUIT],
        dedicated=options[Decision.DEDICATED],
        by_carrier=by_carrier,
    )
    return advice, after
