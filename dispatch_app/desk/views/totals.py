"""A plan's totals in words."""

from dispatch_app.model import Day, Load, Objective, Plan
from dispatch_app.wording import mark, say, text, tr, trn

TOTALS = (
    mark("Cost"),
    mark("Distance"),
    mark("Working time"),
    mark("Vehicles"),
    mark("Load used"),
    mark("By carrier"),
)
NO_FIGURE = "–"


def figures(day: Day | None, plan: Plan | None) -> list[tuple[str, str]]:
    """Each of TOTALS, and what it means."""
    if day is None or plan is None:
        return [(NO_FIGURE, "")] * len(TOTALS)
    totals, currency = plan.totals, day.settings.currency
    share = NO_FIGURE if totals.load_share is None else tr("{share:n0}%", share=100 * totals.load_share)
    return [
        _cost(day, plan),
        (
            f"{text.number(totals.km)} km",
            trn("Driven on {count} circuit", "Driven on {count} circuits", len(plan.circuits)),
        ),
        (text.duration(totals.working_min), tr("From each vehicle’s first departure to its last return")),
        (
            tr("{part} of {whole}", part=totals.vehicles, whole=len(day.vehicles)),
            tr("Vehicles that go out today"),
        ),
        (share, tr("How full a circuit’s tightest capacity is, on average")),
        (
            trn("{count} order", "{count} orders", totals.carrier_orders),
            tr("The carrier charges {price:money}", price=totals.carrier_cost, currency=currency)
            if totals.carrier_cost
            else "",
        ),
    ]


def caption(day: Day, plan: Plan | None, next_objective: Objective) -> str:
    if plan is None:
        date = day.date
        due = (order.load for order in day.orders if not order.later_date(date))
        return text.dotted(tr("Not planned yet"), text.load(Load.total(due)))
    if plan.objective is not next_objective:
        return tr(
            "Planned for: {objective}. Click Plan today to use the new objective.",
            objective=plan.objective.label,
        )
    totals, currency = plan.totals, day.settings.currency
    return text.dotted(
        say(plan.objective.label),
        tr("{minutes:n0} min of driving", minutes=totals.driving_min),
        tr("carrier charges {price:money}", price=totals.carrier_cost, currency=currency)
        if totals.carrier_cost
        else "",
    )


def _cost(day: Day, plan: Plan) -> tuple[str, str]:
    if not day.is_priced:
        return NO_FIGURE, tr("The cost is unknown, because a vehicle has no cost per km.")
    totals, currency = plan.totals, day.settings.currency
    return text.money(totals.cost, currency), tr(
        "Own vehicles {own:money}, carrier {carrier:money}",
        own=totals.cost - totals.carrier_cost,
        carrier=totals.carrier_cost,
        currency=currency,
    )
