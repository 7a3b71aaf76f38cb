"""What the planner has picked out."""

from collections.abc import Collection
from dataclasses import dataclass

from dispatch_app.model.order import order_id_of


@dataclass(frozen=True)
class Selection:
    """An order, a whole circuit by its place in the plan, or nothing."""

    order_id: str | None = None
    """Or the key of a piece, for one part of a split order."""
    circuit: int | None = None

    def is_among(self, keys: Collection[str]) -> bool:
        """An order stands for each of its pieces, and a piece for its order."""
        if self.order_id is None:
            return False
        return order_id_of(self.order_id) in keys or any(self.order_id in (k, order_id_of(k)) for k in keys)


NOTHING = Selection()
