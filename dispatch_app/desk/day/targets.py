"""Where a stop can be put. These mirror the targets of planning.edits, which is too slow to import here."""

from dataclasses import dataclass
from enum import Enum, auto

from dispatch_app.model import Circuit, Decision, Plan
from dispatch_app.wording import Fact, Text


class Way(Enum):
    BEST = auto()
    CIRCUIT = auto()
    OWN_TRIP = auto()
    CARRIER = auto()
    UNPLANNED = auto()


@dataclass(frozen=True)
class Place:
    way: Way
    vehicle: str | None = None
    trip: int = 1
    position: int | None = None
    """From 0, among the trip's other stops; None for the best."""

    @property
    def words(self) -> Text:
        """Its name, as a fact."""
        if self.way is Way.CIRCUIT:
            circuit: Text = self.vehicle or ""
            if self.trip > 1:
                circuit = Fact("name.later_trip", vehicle=circuit, trip=self.trip)
            if self.position is None:
                return circuit
            return Fact("step.stop_of", circuit=circuit, stop=self.position + 1)
        if self.way is Way.OWN_TRIP:
            return Fact("step.own_trip_on", vehicle=self.vehicle) if self.vehicle else Fact("step.own_trip")
        if self.way is Way.UNPLANNED:
            return Decision.UNPLANNED.label
        return Fact("step.best_position" if self.way is Way.BEST else "step.carrier")


BEST, OWN_TRIP = Place(Way.BEST), Place(Way.OWN_TRIP)
CARRIER, UNPLANNED = Place(Way.CARRIER), Place(Way.UNPLANNED)


def on_circuit(circuit: Circuit, position: int | None = None) -> Place:
    return Place(Way.CIRCUIT, circuit.vehicle.name, circuit.trip, position)


def in_gap(circuit: Circuit, gap: int, order_id: str) -> Place:
    """For this order, the place after the first `gap` stops of the circuit as it is now."""
    return on_circuit(circuit, sum(not stop.consignment.holds(order_id) for stop in circuit.stops[:gap]))


def whereabouts(plan: Plan, order_id: str) -> tuple[Circuit, int] | None:
    """The circuit that carries an order, and its position there."""
    return next(
        (
            (circuit, position)
            for circuit in plan.circuits
            for position, stop in enumerate(circuit.stops)
            if stop.consignment.holds(order_id)
        ),
        None,
    )


def place_of(plan: Plan, order_id: str) -> Place:
    if found := whereabouts(plan, order_id):
        return on_circuit(*found)
    return CARRIER if any(each.consignment.holds(order_id) for each in plan.carrier) else UNPLANNED
