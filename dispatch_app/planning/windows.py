"""What the day's window rule and flexibility make of an order's windows."""

import math
from typing import NamedTuple

from dispatch_app.circuit import Slot
from dispatch_app.model import Consignment, Order, Settings, Window, WindowRule

ALWAYS = Slot(-math.inf, -math.inf, math.inf, math.inf)


class Punctuality(NamedTuple):
    penalty: float
    early_min: float
    late_min: float


def order_slots(order: Order, service_min: float, settings: Settings) -> list[Slot]:
    must_finish = settings.window_rule is WindowRule.FINISH
    return [
        Slot.of(window.opens, window.closes, settings.flexible_share, service_min, must_finish)
        for window in order.windows or [Window()]
    ]


def shared_slots(consignment: Consignment, settings: Settings) -> tuple[Slot, ...]:
    """When service may start for all the orders at once; empty if never."""
    slots = {ALWAYS}
    service_min = consignment.service_min
    for order in consignment.orders:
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
        slots = {slot for slot in overlaps if slot.earliest <= slot.latest + 1e-9}
    return tuple(sorted(slots))


def punctuality(
    consignment: Consignment, start: float, settings: Settings, slack_min: float
) -> Punctuality | None:
    """The largest penalty among the orders, each by its kindest window; None if one of them is missed."""
    worst = Punctuality(0.0, 0.0, 0.0)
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
    early, late = round(max(slot.opens - start, 0.0), 6), round(max(start - slot.closes, 0.0), 6)
    return Punctuality(early * settings.early_cost_per_min + late * settings.late_cost_per_min, early, late)
