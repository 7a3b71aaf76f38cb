"""Each change by hand, as a function from one state of the desk to the next. Run them on a worker."""

import datetime as dt
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace

from dispatch_app.desk.day import engine, locks, vehicles
from dispatch_app.desk.day.rates import rated
from dispatch_app.desk.day.targets import BEST, CARRIER, Place, on_circuit, place_of, whereabouts
from dispatch_app.model import Day, InputError, Order, Plan
from dispatch_app.store import SavedDay


def with_plan(state: SavedDay, plan: Plan | None, *, stopped_early: bool = False) -> SavedDay:
    """A plan that decides on no order is no plan, and proves nothing."""
    plan = plan if replace(state, plan=plan).is_planned else None
    waiting = {name for each in (plan.unplanned if plan else ()) for name in each.consignment.order_ids}
    state = replace(locks.kept_in(state, plan), to_place=state.to_place & waiting)
    return replace(state, plan=plan, stopped_early=stopped_early)


def to_plan(state: SavedDay) -> SavedDay:
    """Returns the day as a new search takes it: with nothing to place, and no order that is delivered."""
    kept = {o.id for c in locks.held_circuits(state) for stop in c.stops for o in stop.consignment.orders}
    orders = tuple(o for o in state.day.orders if o.id in kept or o.id not in state.delivered)
    day = replace(state.day, orders=orders) if state.delivered - kept else state.day
    return replace(state, day=day, to_place=frozenset(), delivered=state.delivered & kept)


def with_new_orders_placed(state: SavedDay) -> SavedDay:
    """Each order that has come since the plan was made goes the cheapest way, and nothing else moves."""
    for order in sorted(state.day.orders, key=lambda order: -sum(order.load)):
        if order.id in state.to_place:
            ways = [state]
            for place in (BEST, CARRIER):
                with suppress(InputError):
                    ways.append(moved(state, order.id, place))
            state = min(ways, key=_standing)
    return replace(state, to_place=frozenset())


def with_day(state: SavedDay, day: Day) -> SavedDay:
    """The same circuits on a changed day."""
    before = state.plan if state.plan and state.plan.objective in day.objectives else None
    plan = before and engine.carry_over(day, before, state.locked_trips)
    return with_plan(replace(state, day=day), plan)


def moved(state: SavedDay, order_id: str, place: Place) -> SavedDay:
    """The id of a split order means all its pieces, and a piece's key those that travel with it."""
    if state.plan is None:
        return state
    parts = sum(advice.consignment.holds(order_id) for advice in state.plan.advice)
    if parts <= 1 and place == place_of(state.plan, order_id):
        return state
    plan = engine.move(state.day, state.plan, order_id, place, state.locked, state.locked_trips)
    return state if _sequences(plan) == _sequences(state.plan) else with_plan(state, plan)


def shifted(state: SavedDay, order_id: str, by: int) -> SavedDay:
    """A stop made earlier or later within its circuit."""
    found = whereabouts(state.plan, order_id) if state.plan else None
    if found is None or not 0 <= found[1] + by < len(found[0].stops):
        return state
    circuit, position = found
    return moved(state, circuit.stops[position].consignment.keys[0], on_circuit(circuit, position + by))


def piece_taken_off(state: SavedDay, key: str) -> SavedDay:
    if state.plan is None:
        return state
    return with_plan(state, engine.take_off_piece(state.day, state.plan, key, state.locked_trips))


def pinned(state: SavedDay, order_ids: Collection[str], vehicle: str | None) -> SavedDay:
    orders = tuple(replace(o, pinned_to=vehicle) if o.id in order_ids else o for o in state.day.orders)
    return _with_orders(state, orders)


def taken_out(state: SavedDay, name: str) -> SavedDay:
    """Its stops become unplanned, and orders pinned to it are freed for other vehicles."""
    day = state.day
    gone = tuple(vehicle for vehicle in day.vehicles if vehicle.name == name)
    day = replace(
        day,
        vehicles=tuple(vehicle for vehicle in day.vehicles if vehicle.name != name),
        orders=tuple(replace(o, pinned_to=None) if o.pinned_to == name else o for o in day.orders),
    )
    return with_day(replace(state, taken_out=state.taken_out + gone), day)


def put_back(state: SavedDay, name: str) -> SavedDay:
    back = tuple(vehicle for vehicle in state.taken_out if vehicle.name == name)
    rest = tuple(vehicle for vehicle in state.taken_out if vehicle.name != name)
    return with_day(replace(state, taken_out=rest), replace(state.day, vehicles=state.day.vehicles + back))


def with_rates(state: SavedDay, rates: Mapping[str, float]) -> SavedDay:
    """Costs per km, by vehicle."""
    day = replace(state.day, vehicles=rated(state.day.vehicles, rates))
    out, usual = rated(state.taken_out, rates), rated(state.usual_vehicles, rates)
    return with_day(replace(state, taken_out=out, usual_vehicles=usual), day)


def with_order(state: SavedDay, order: Order, instead_of: str | None = None) -> SavedDay:
    """An order added, or edited."""
    if instead_of is None:
        orders = (*state.day.orders, order)
    else:
        orders = tuple(order if each.id == instead_of else each for each in state.day.orders)
    return _with_orders(state, orders)


def without_orders(state: SavedDay, order_ids: Collection[str]) -> SavedDay:
    return _with_orders(state, tuple(order for order in state.day.orders if order.id not in order_ids))


def with_chosen_day(state: SavedDay, order_ids: Collection[str], date: dt.date | None) -> SavedDay:
    """None leaves the choice to Plan today again."""
    orders = tuple(replace(o, chosen_day=date) if o.id in order_ids else o for o in state.day.orders)
    return _with_orders(state, orders)


def with_shift(state: SavedDay, name: str, driver: str, start: float, end: float) -> SavedDay:
    """Gives a vehicle another driver or other hours, for this date only."""
    changed = vehicles.with_shift(state, name, driver, start, end)
    return state if changed == state else with_day(changed, changed.day)


def _with_orders(state: SavedDay, orders: tuple[Order, ...]) -> SavedDay:
    return with_day(state, replace(state.day, orders=orders))


def _standing(state: SavedDay) -> tuple[int, int, float]:
    """Breaking a rule is worse than leaving an order unplanned, and that is worse than any cost."""
    assert state.plan
    return len(state.plan.broken_rules), state.plan.totals.unplanned_orders, state.plan.totals.cost


def _sequences(plan: Plan) -> object:
    circuits = [(c.label, [stop.consignment.keys for stop in c.stops]) for c in plan.circuits]
    return circuits, {each.consignment.keys for each in plan.carrier}
