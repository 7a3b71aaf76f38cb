"""Waiting in a finished plan: the fourth option's price, and a sentence for each consignment that waits."""

import datetime as dt
import math
import re
from collections.abc import Sequence
from dataclasses import replace

from dispatch_app.model import Advice, Consignment, Day, Decision, Fact, Later, Option, Outlook, Plan
from dispatch_app.planning.rules.dates import OrderDays
from dispatch_app.planning.waiting.horizon import WEEK

NEAR_KM = 10.0
NEAR_SHARE = 0.25
"""Of its distance from the depot: the further out, the more a neighbour is worth a detour."""
_TOWN = re.compile(r".*\b\d{3} ?\d{2} +([^\d,]+).*|[^,]*\d[^,]*, *([^\d,]+)")
"""After a postcode, or alone after a street and its number."""


def with_waiting(day: Day, plan: Plan, outlooks: Sequence[Outlook]) -> Plan:
    """The plan lists what waits as unplanned. Whatever it gives a vehicle or the carrier waits no longer."""
    if not outlooks:
        return plan
    found = _still_holding(day, plan, outlooks)
    waiting = {consignment: outlook for consignment, outlook in found.items() if outlook.waits}
    ahead = [(each.consignment, each.date) for each in plan.later]
    ahead += [(each.consignment, each.date) for each in waiting.values()]
    advice = tuple(
        _advised(day, plan, each, found[each.consignment], ahead) if each.consignment in found else each
        for each in plan.advice
    )
    later = [
        Later(each.consignment, waiting[each.consignment].date, each.reason, each.by_waiting.cost)
        for each in advice
        if each.by_waiting and each.consignment in waiting
    ]
    settled = {item.warning for item in plan.unplanned if item.consignment in waiting}
    return replace(
        plan,
        unplanned=tuple(item for item in plan.unplanned if item.consignment not in waiting),
        later=tuple(sorted([*plan.later, *later], key=lambda each: each.date)),
        advice=advice,
        warnings=tuple(warning for warning in plan.warnings if warning not in settled),
        outlooks=tuple(found.values()),
    )


def _still_holding(day: Day, plan: Plan, outlooks: Sequence[Outlook]) -> dict[Consignment, Outlook]:
    """By the plan's own consignments, whose orders may have been edited since."""
    by_order = {name: outlook for outlook in outlooks for name in outlook.consignment.order_ids}
    days, found = OrderDays(day), {}
    for advice in plan.advice:
        consignment = advice.consignment
        outlook = by_order.get(consignment.order_ids[0])
        if outlook and all(
            by_order.get(order.id) is outlook
            and not order.chosen_day
            and days.first(order) == days.today < outlook.date
            and outlook.date in days.within_longest_wait(order)
            for order in consignment.orders
        ):
            waits = outlook.waits and advice.decision is Decision.UNPLANNED
            found[consignment] = replace(outlook, consignment=consignment, waits=waits)
    return found


def _advised(
    day: Day, plan: Plan, advice: Advice, outlook: Outlook, ahead: Sequence[tuple[Consignment, dt.date]]
) -> Advice:
    if outlook.cost is None:
        return replace(advice, by_waiting=Option(None, Fact("waiting.no_room")))
    costs = (option.cost for option in (advice.on_circuit, advice.dedicated, advice.by_carrier))
    today = min((cost for cost in costs if cost is not None), default=math.inf)
    when = Fact("waiting.weekday" if outlook.date - day.date < WEEK else "waiting.date", date=outlook.date)
    cost = _rough(outlook.cost, today)
    looks_cheaper = not outlook.waits and cost < today
    note = Fact("waiting.estimate_alone" if looks_cheaper else "waiting.estimate", day=when)
    advice = replace(advice, by_waiting=Option(cost, note, None if day.is_priced else cost))
    if not outlook.waits:
        return advice
    values = {"day": when, "expected": _amount(day, cost)}
    if today == math.inf:
        reason = Fact("waiting.no_place_today", **values)
    elif today <= cost:
        reason = Fact("waiting.no_cheaper", today=_amount(day, today), **values)
    else:
        others = [each for each, date in ahead if date == outlook.date and each != advice.consignment]
        count, town = _orders_near(day, plan, advice.consignment, others), _town(advice.consignment)
        kind = "waiting.for_a_chance" if not count else "waiting.near_town" if town else "waiting.nearby"
        reason = Fact(kind, count=count, town=town, today=_amount(day, today), **values)
    return replace(advice, decision=Decision.LATER, reason=reason)


def _rough(cost: float, today: float) -> float:
    """To two figures, unless rounding would turn the comparison with today round."""
    rough = float(f"{cost:.2g}")
    return round(rough if (rough < today) == (cost < today) else cost, 2)


def _amount(day: Day, cost: float) -> Fact:
    if day.is_priced:
        return Fact("waiting.money", amount=cost, currency=day.settings.currency)
    return Fact("waiting.km", km=cost)


def _orders_near(day: Day, plan: Plan, consignment: Consignment, others: Sequence[Consignment]) -> int:
    km, here = day.matrices[plan.objective.km_sheet], consignment.place
    near = max(NEAR_KM, NEAR_SHARE * (km.leg(day.settings.depot, here) or 0.0))
    legs = ((km.leg(here, other.place), other) for other in others)
    return sum(len(other.orders) for leg, other in legs if leg is not None and leg <= near)


def _town(consignment: Consignment) -> str:
    found = _TOWN.fullmatch(consignment.orders[0].address)
    return (found[1] or found[2]).strip() if found else ""
