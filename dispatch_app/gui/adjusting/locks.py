"""Finding a place for an order without touching locked vehicles, which may have left already.

The search runs on the day without those vehicles and their stops, and they are then put back.
This imports the planner, so reach it through gui.work.
"""

from dataclasses import replace

from dispatch_app.model import Circuit, Day, Order, Plan
from dispatch_app.planning import edits
from dispatch_app.planning.arrangement import without_circuits


def move(day: Day, plan: Plan, order_id: str, target: edits.Target, locked: frozenset[str]) -> Plan:
    """A place named by the planner may be on a locked vehicle, and a stop's own vehicle is open to it."""
    closed = locked - {
        c.vehicle.name for c in plan.circuits for s in c.stops if order_id in s.consignment.order_ids
    }
    if not closed or target not in (edits.BestPosition(), edits.OwnTrip()):
        return edits.move(day, plan, order_id, target)
    kept = _circuits_of(plan, closed)
    return _whole(
        day, edits.move(without_circuits(day, kept), _without(plan, closed), order_id, target), kept
    )


def quote(day: Day, plan: Plan, order: Order, locked: frozenset[str]) -> edits.Quote:
    if not (kept := _circuits_of(plan, locked)):
        return edits.quote(day, plan, order)
    rest = edits.quote(without_circuits(day, kept), _without(plan, locked), order)
    day = replace(day, orders=(*day.orders, order))
    return edits.Quote(day, rest.advice, {way: _whole(day, each, kept) for way, each in rest.plans.items()})


def _circuits_of(plan: Plan, vehicles: frozenset[str]) -> list[Circuit]:
    return [circuit for circuit in plan.circuits if circuit.vehicle.name in vehicles]


def _without(plan: Plan, vehicles: frozenset[str]) -> Plan:
    return replace(plan, circuits=tuple(c for c in plan.circuits if c.vehicle.name not in vehicles))


def _whole(day: Day, rest: Plan, kept: list[Circuit]) -> Plan:
    """With advice for the whole day; the circuits stay the very same, proofs and all."""
    circuits = {(c.vehicle.name, c.trip): c for c in (*kept, *rest.circuits)}
    whole = edits.carry_over(day, replace(rest, circuits=tuple(circuits.values())))
    return replace(whole, circuits=tuple(circuits[c.vehicle.name, c.trip] for c in whole.circuits))
