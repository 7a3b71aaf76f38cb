"""Where an order goes when it is dropped on the map."""

from collections.abc import Sequence

from dispatch_app.desk.day.targets import Place, in_gap, on_circuit, place_of, whereabouts
from dispatch_app.model import Plan


def place_under(plan: Plan, order_id: str, orders: Sequence[str], circuit: int | None) -> Place | None:
    """On a marker of these `orders`, the place after that stop; on a `circuit`'s line, the best in it."""
    if order_id in orders:
        return None
    if not orders:
        return None if circuit is None else on_circuit(plan.circuits[circuit])
    beside = whereabouts(plan, orders[0])
    return in_gap(beside[0], beside[1] + 1, order_id) if beside else place_of(plan, orders[0])
