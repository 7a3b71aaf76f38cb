"""An amount of goods, or the room for them."""

import math
from collections.abc import Iterable
from typing import NamedTuple


class Load(NamedTuple):
    kg: float = 0.0
    m3: float = 0.0
    pallets: float = 0.0

    @staticmethod
    def total(loads: "Iterable[Load]") -> "Load":
        return Load(*(math.fsum(amounts) for amounts in zip(*loads, strict=True)))

    def fits(self, capacity: "Load") -> bool:
        return all(amount <= limit + 1e-7 for amount, limit in zip(self, capacity, strict=True))

    def share_of(self, capacity: "Load") -> float | None:
        """How full the tightest capacity is, from 0 to 1; None when nothing is limited."""
        pairs = zip(self, capacity, strict=True)
        return max((amount / limit for amount, limit in pairs if 0 < limit < math.inf), default=None)


NO_LOAD = Load()
NO_LIMIT = Load(math.inf, math.inf, math.inf)
