"""What a change does to the plan's figures and rules, in words."""

from dispatch_app.gui.widgets import dotted
from dispatch_app.model import Advice, Decision, Delivery, Plan, text


def signed_money(amount: float, currency: str) -> str:
    return _signed(text.money(abs(amount), currency), round(amount, 2))


def signed_km(km: float) -> str:
    return _signed(f"{text.number(abs(km))} km", round(km, 1))


def effect(before: Plan | None, after: Plan | None, currency: str) -> str:
    """`+120 CZK · −3.5 km`; empty where the figures stay as they were."""
    if before is None or after is None:
        return ""
    old, new = before.totals, after.totals
    left = new.unplanned_orders - old.unplanned_orders
    return dotted(
        signed_money(new.cost - old.cost, currency) if round(new.cost - old.cost, 2) else "",
        signed_km(new.km - old.km) if round(new.km - old.km, 1) else "",
        f"{abs(left)} {'more' if left > 0 else 'fewer'} unplanned" if left else "",
    )


def broken_rules(plan: Plan) -> tuple[str, ...]:
    """As sentences, worded as in the plan's warnings."""
    on_circuits = [
        f"{fault[0].upper()}{fault[1:]}." for circuit in plan.circuits for fault in circuit.violations
    ]
    refused = [
        advice
        for advice in plan.advice
        if advice.decision is Decision.CARRIER
        and advice.offer is None
        and not any(order.delivery is Delivery.CARRIER for order in advice.consignment.orders)
    ]
    return (*on_circuits, *map(_not_for_the_carrier, refused))


def is_gain(before: Plan, after: Plan) -> bool:
    """Leaving an order undelivered, or breaking a rule, saves nothing."""

    def standing(plan: Plan) -> tuple[int, float]:
        return plan.totals.unplanned_orders + len(broken_rules(plan)), plan.totals.cost

    return standing(after) < standing(before)


def _not_for_the_carrier(advice: Advice) -> str:
    ids = advice.consignment.order_ids
    orders = f"Order{'s' * (len(ids) > 1)} {text.listing(ids)} for {advice.consignment.label}"
    return f"{orders} should not go by carrier: {advice.by_carrier.note}."


def _signed(words: str, amount: float) -> str:
    return ("+" if amount > 0 else "−" if amount < 0 else "") + words
