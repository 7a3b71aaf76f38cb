"""What the day's window rule and flexibility make of an order's windows."""

import math
from functools import lru_cache
from typing import NamedTuple

from dispatch_app.circuit import Slot
from dispatch_app.model import Consignment, Order, Settings, Window, WindowRule

ALWAYS = Slot(-math.inf, -math.inf, math.inf, math.inf)


class Punctuality(NamedTuple):
    penalty: float
    early_min: float
    late_min: float


ON_TIME = Punctuality(0.0, 0.0, 0.0)


def order_slots(order: Order, service_min: float, settings: Settings) -> tuple[Slot, ...]:
    return _slots(
        order.open_windows, settings.flexible_share, service_min, settings.window_rule is WindowRule.FINISH
    )


@lru_cache(maxsize=4096)
def _slots(
    windows: tuple[Window, ...], flexible_share: float, service_min: float, must_finish: bool
) -> tuple[Slot, ...]:
    slots = (Slot.of(*window, flexible_share, service_min, must_finish) for window in windows or [Window()])
    return tuple(sorted(slot for slot in slots if slot.earliest <= slot.latest + 1e-9))


def shared_slots(consignment: Consignment, settings: Settings) -> tuple[Slot, ...]:
    """When service may start for all the orders at once; empty if never."""
    service_min = consignment.service_min
    slots = order_slots(consignment.orders[0], service_min, settings)
    for order in consignment.orders[1:]:
        overlaps = (
            Slot(
                max(a.earliest, b.earliest),
                max(a.opens, b.opens),
                min(a.closes, b.closes),
                min(a.latest, b.latest),
            )
            for a in slots
            for b in order_slots(order, service_min, settings)
        )
        slots = tuple(sorted({slot for slot in overlaps if slot.earliest <= slot.latest + 1e-9}))
    return slots


def punctuality(
    consignment: Consignment, start: float, settings: Settings, slack_min: float
) -> Punctuality | None:
    """The largest penalty among the orders, each by its kindest window; None if one of them is missed."""
    worst = ON_TIME
    service_min = consignment.service_min
    for order in consignment.orders:
        met = [
            _against(slot, start, settings)
            for slot in order_slots(order, service_min, settings)
            if slot.earliest - slack_min <= start <= slot.latest + slack_min
        ]
        if not met:
            return None
        worst = max(worst, min(met, key=lambda kept: (kept.penalty, kept.early_min + kept.late_min)))
    return worst


def _against(slot: Slot, start: float, settings: Settings) -> Punctuality:
    if slot.opens <= start <= slot.closes:
        return ON_TIME
    early, late = round(max(slot.opens - start, 0.0), 6), round(max(start - slot.closes, 0.0), 6)
    return Punctuality(early * settings.early_cost_per_min + late * settings.late_cost_per_min, early, late)
