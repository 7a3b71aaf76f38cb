"""Plans side by side: their figures, and which is lowest in each."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from dispatch_app.model import Day, Plan, Totals
from dispatch_app.wording import text, tr


class Figure(NamedTuple):
    title: str
    of: Callable[[Totals], float]
    decimals: int = 0
    is_ranked: bool = True
    is_fault: bool = False


def figures_for(day: Day) -> list[Figure]:
    cost = f"{tr('Cost')} {text.currency_sign(day.settings.currency)}".strip()
    return [
        Figure("km", lambda totals: totals.km, 1),
        Figure(tr("Driving min"), lambda totals: totals.driving_min),
        Figure(tr("Working min"), lambda totals: totals.working_min),
        *([Figure(cost, lambda totals: totals.cost, 2)] if day.is_priced else []),
        Figure(tr("Vehicles"), lambda totals: totals.vehicles),
        Figure(tr("By carrier"), lambda totals: totals.carrier_orders, is_ranked=False),
        Figure(tr("Unplanned"), lambda totals: totals.unplanned_orders, is_ranked=False, is_fault=True),
    ]


def lowest(figure: Figure, plans: Mapping[int, Plan]) -> set[int]:
    """None where all are alike. A plan that leaves more undone, or breaks a rule, is lowest in nothing."""
    sound = {key: plan.totals for key, plan in plans.items() if not plan.broken_rules}
    fewest = min((totals.unplanned_orders for totals in sound.values()), default=0)
    values = {
        key: round(figure.of(totals), figure.decimals)
        for key, totals in sound.items()
        if totals.unplanned_orders == fewest
    }
    if not figure.is_ranked or len(set(values.values())) < 2:
        return set()
    return {key for key, value in values.items() if value == min(values.values())}
