"""Locks on a vehicle's day and on single trips. Trips leave in order, so the locked ones are the first."""

from dataclasses import replace

from dispatch_app.model import Circuit, Plan
from dispatch_app.store import SavedDay


def is_locked(state: SavedDay, circuit: Circuit) -> bool:
    return circuit.vehicle.name in state.locked or _is_locked_singly(state, circuit)


def locked_circuits(state: SavedDay) -> frozenset[int]:
    """By their places in the plan."""
    circuits = state.plan.circuits if state.plan else ()
    return frozenset(number for number, circuit in enumerate(circuits) if is_locked(state, circuit))


def held_circuits(state: SavedDay) -> list[Circuit]:
    """Returns the circuits that a new plan must keep."""
    return [circuit for circuit in (state.plan.circuits if state.plan else ()) if is_locked(state, circuit)]


def whole_days(state: SavedDay) -> list[Circuit]:
    """Returns the circuits of the vehicles that are locked."""
    return [circuit for circuit in held_circuits(state) if circuit.vehicle.name in state.locked]


def single_trips(state: SavedDay) -> list[Circuit]:
    """Those that are locked while their vehicle is not."""
    circuits = state.plan.circuits if state.plan else ()
    return [circuit for circuit in circuits if _is_locked_singly(state, circuit)]


def with_vehicle_lock(state: SavedDay, vehicle: str, *, lock: bool) -> SavedDay:
    others = {name: count for name, count in state.locked_trips.items() if name != vehicle}
    locked = state.locked | {vehicle} if lock else state.locked - {vehicle}
    return replace(state, locked=locked, locked_trips=others)


def with_trip_lock(state: SavedDay, circuit: Circuit, *, lock: bool) -> SavedDay:
    """Locks the trips before it too, or unlocks those after it. Its last possible trip locks the vehicle."""
    vehicle, count = circuit.vehicle, circuit.trip - (not lock)
    is_all = lock and count >= vehicle.max_trips
    state = with_vehicle_lock(state, vehicle.name, lock=is_all)
    return (
        state
        if is_all or not count
        else replace(state, locked_trips={**state.locked_trips, vehicle.name: count})
    )


def kept_in(state: SavedDay, plan: Plan | None) -> SavedDay:
    """The locks for the next plan. One goes when its vehicle or its trip has nothing left of what it held."""
    circuits = plan.circuits if plan else ()
    held = {each for circuit in single_trips(state) for each in _on_board(circuit)}
    counts = {c.vehicle.name: c.trip for c in circuits if _is_locked_singly(state, c) and held & _on_board(c)}
    return replace(state, locked=state.locked & {c.vehicle.name for c in circuits}, locked_trips=counts)


def _is_locked_singly(state: SavedDay, circuit: Circuit) -> bool:
    return circuit.trip <= state.locked_trips.get(circuit.vehicle.name, 0)


def _on_board(circuit: Circuit) -> set[tuple[str, str]]:
    """Its orders and pieces, each with the vehicle's name."""
    return {(circuit.vehicle.name, key) for stop in circuit.stops for key in stop.consignment.keys}
