"""What a change does to the plan's figures and rules, in words."""

from dispatch_app.model import Day, Plan
from dispatch_app.wording import text, trn
from dispatch_app.wording.text import dotted


def signed_money(amount: float, currency: str) -> str:
    return _signed(text.money(abs(amount), currency), round(amount, 2))


def signed_km(km: float) -> str:
    return _signed(f"{text.number(abs(km))} km", round(km, 1))


def effect(before: Plan | None, after: Plan | None, day: Day | None) -> str:
    """`+120 CZK · −3.5 km`; empty where the figures stay as they were."""
    if before is None or after is None or day is None:
        return ""
    old, new = before.totals, after.totals
    # The plan before may rest on an assumed rate even where the day no longer does.
    is_money = day.is_priced and not any(circuit.vehicle.rate_assumed for circuit in before.circuits)
    cost = new.cost - old.cost if is_money else 0.0
    return dotted(
        signed_money(cost, day.settings.currency) if round(cost, 2) else "",
        signed_km(new.km - old.km) if round(new.km - old.km, 1) else "",
        _unplanned(new.unplanned_orders - old.unplanned_orders),
    )


def is_gain(before: Plan, after: Plan) -> bool:
    """Leaving an order undelivered, or breaking a rule, saves nothing."""

    def standing(plan: Plan) -> tuple[int, float]:
        return plan.totals.unplanned_orders + len(plan.broken_rules), plan.totals.cost

    return standing(after) < standing(before)


def _unplanned(more: int) -> str:
    if more > 0:
        return trn("{count} more unplanned", "{count} more unplanned", more)
    return trn("{count} fewer unplanned", "{count} fewer unplanned", -more) if more else ""


def _signed(words: str, amount: float) -> str:
    return ("+" if amount > 0 else "−" if amount < 0 else "") + words
