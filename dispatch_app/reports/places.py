"""Where a day's places are drawn: at their coordinates, or in a schematic layout from the matrix."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from dispatch_app.model import MATRIX_SHEETS, Circuit, Day, Order, Position
from dispatch_app.model.earth import KM_PER_DEGREE
from dispatch_app.model.vehicle import LAST_STOP

LAYOUT_ROUNDS = 60


@dataclass(frozen=True)
class Places:
    depot: Position | None
    customers: Mapping[str, Position]
    """By `Order.place`, with the places at which vehicles start or end."""
    schematic: bool = False
    """The positions are made up from the matrix, around 0° N 0° E, and lead no driver anywhere."""

    def of(self, orders: Sequence[Order]) -> Position | None:
        """Where these orders for one place go."""
        own = None if self.schematic else next((order.position for order in orders if order.position), None)
        return own or self.customers.get(orders[0].place)

    def start_of(self, circuit: Circuit) -> Position | None:
        return self.customers.get(circuit.start_at) if circuit.start_at else self.depot

    def end_of(self, circuit: Circuit) -> Position | None:
        """None also where it ends at its last stop."""
        return self.customers.get(circuit.end_at) if circuit.end_at else self.depot

    @property
    def positions(self) -> list[Position]:
        return [*filter(None, [self.depot]), *self.customers.values()]


def due_orders(day: Day) -> list[Order]:
    """Those that a map shows before there is a plan: all but the ones for a later day."""
    today = day.date
    return [order for order in day.orders if not order.not_before or order.not_before <= today]


def ground_of(day: Day) -> object:
    """What a page's base map depends on. It changes when a day's addresses are first found."""
    located = [order.position is not None for order in due_orders(day)]
    return day.settings.depot_position, day.date, any(located), 2 * sum(located) > len(located)


def real_places(day: Day) -> Places:
    """The coordinates that the day gives. An order with none takes those of another for its place."""
    customers = {order.place: order.position for order in reversed(day.orders) if order.position}
    bases = {
        place.name: place.position for place in day.places if place.position and place.name in _bases(day)
    }
    return Places(day.settings.depot_position, customers | bases)


def _bases(day: Day) -> list[str]:
    labels = (label for vehicle in day.vehicles for label in (vehicle.start_at, vehicle.end_at))
    return [label for label in labels if label not in ("", LAST_STOP)]


def drawn_places(day: Day) -> Places:
    """The coordinates, unless a schematic layout can show more than twice as many customers."""
    real = real_places(day)
    due = {order.place for order in due_orders(day)}
    located = len(due & real.customers.keys())
    if 2 * located >= len(due):
        return real
    wanted = dict.fromkeys([*(order.place for order in day.orders), *_bases(day)])
    layout = _schematic(day, list(dict.fromkeys([day.settings.depot, *wanted])))
    customers = {customer: layout[customer] for customer in wanted if customer in layout}
    if len(due & customers.keys()) <= 2 * located:
        return real
    return Places(layout.get(day.settings.depot), customers, schematic=True)


def _schematic(day: Day, labels: list[str]) -> dict[str, Position]:
    """Positions for the places that have a road to or from the first, the depot."""
    sheet = next((sheet for sheet in MATRIX_SHEETS if sheet in day.matrices), None)
    if sheet is None:
        return {}
    legs = day.matrices[sheet].between(labels)
    legs[~np.isfinite(legs) | (legs < 0)] = np.nan
    legs = np.fmin(legs, legs.T)
    reached = np.flatnonzero(~np.isnan(legs[0]))
    if not reached.size:
        return {}
    legs = legs[np.ix_(reached, reached)]
    legs = np.where(np.isnan(legs), legs[0][:, None] + legs[0], legs)
    points = _layout(legs.tobytes(), len(legs)) / max(KM_PER_DEGREE, legs.max() / 20)
    return {
        labels[n]: Position(north, east) for n, (east, north) in zip(reached, points.tolist(), strict=True)
    }


@lru_cache(maxsize=2)
def _layout(packed_legs: bytes, size: int) -> np.ndarray:
    """Points in the plane about as far apart as the legs are long; cached, as every edit redraws the map.

    Classical multidimensional scaling gives a start, and stress majorisation (SMACOF) then parts
    the neighbours that it lays on top of each other.
    """
    if size == 1:
        return np.zeros((1, 2))
    legs = np.frombuffer(packed_legs).reshape(size, size)
    squares = legs**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    spreads, axes = np.linalg.eigh(-centred / 2)
    points = axes[:, [-1, -2]] * np.sqrt(np.maximum(spreads[[-1, -2]], 0))
    # An eigenvector's sign is arbitrary; fixing it gives every machine the same picture.
    points *= np.where(points[np.abs(points).argmax(axis=0), [0, 1]] < 0, -1, 1)
    for _ in range(LAYOUT_ROUNDS):
        apart = np.hypot(points[:, None, 0] - points[:, 0], points[:, None, 1] - points[:, 1])
        pull = np.divide(legs, apart, out=np.zeros_like(legs), where=apart > 1e-9)
        points = (pull.sum(axis=1)[:, None] * points - pull @ points) / size
    return points
