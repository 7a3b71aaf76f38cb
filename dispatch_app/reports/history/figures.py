"""What saved days add up to, by month. Money in different currencies is never added."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import NamedTuple

from dispatch_app.model import Circuit, Consignment, Day, Delivery, Plan
from dispatch_app.model.cash import Cash
from dispatch_app.model.closing import Closing, completed, planned_km, sent_out
from dispatch_app.planning.rules.offers import enquiry_for
from dispatch_app.wording import Fact, Text


@dataclass(frozen=True, kw_only=True)
class Figures:
    """Of one plan, or the sum of several in one currency. The store keeps them between openings."""

    currency: str
    days: int
    cost: float
    carrier_cost: float
    km: float
    delivered_orders: int
    carrier_orders: int
    unplanned_orders: int
    unpriced_shipments: int
    """Orders that went by carrier with no price in the tariff; `cost` lacks what they cost."""
    estimated_days: int
    """Those planned on straight-line estimates."""
    limited_circuits: int
    """Those whose vehicle has a capacity."""
    load_shares: float
    """Their sum over those circuits."""
    compared_days: int
    """Those with a tariff; the figures below cover only these."""
    compared_cost: float
    all_by_carrier: float
    unpriced_own_orders: int
    """Orders on own vehicles for which the tariff has no price. They add nothing to `all_by_carrier`."""
    bound_orders: int
    """Orders on own vehicles that no carrier was allowed to take. They are priced as if one were."""
    unpriced_days: int = 0
    """Those with no cost per km. They add nothing to `cost`, and are not compared."""
    failed_orders: int = 0
    """Those that set out and were not delivered whole. Each counts on the day that completes it."""
    cash_collected: Mapping[str, float] = field(default_factory=dict)
    """What the firm's own drivers have collected on closed days, by currency."""
    cash_due: Mapping[str, float] = field(default_factory=dict)

    @property
    def load_used(self) -> float | None:
        return self.load_shares / self.limited_circuits if self.limited_circuits else None

    @property
    def carrier_share(self) -> float | None:
        return self.carrier_orders / self.delivered_orders if self.delivered_orders else None

    @property
    def saving(self) -> float | None:
        """Against sending every delivered order by carrier; a lower bound if some have no price."""
        return self.all_by_carrier - self.compared_cost if self.compared_days else None

    @property
    def caveats(self) -> tuple[Fact, ...]:
        counts = {
            "history.unpriced_own_orders": self.unpriced_own_orders,
            "history.bound_orders": self.bound_orders,
            "history.estimated_days": self.estimated_days,
            "history.unpriced_days": self.unpriced_days,
            "history.no_tariff": self.days - self.compared_days - self.unpriced_days,
            "history.unpriced_shipments": self.unpriced_shipments,
            "history.unplanned_orders": self.unplanned_orders,
            "history.failed_orders": self.failed_orders,
        }
        notes = [Fact(kind, count=count) for kind, count in counts.items() if count]
        for currency in {**self.cash_due, **self.cash_collected}:
            got, due = self.cash_collected.get(currency, 0.0), self.cash_due.get(currency, 0.0)
            if round(got - due, 2):
                notes.append(Fact("history.cash", got=got, due=due, currency=currency))
        return tuple(notes)


class Period(NamedTuple):
    """A day, or a month by its first day."""

    date: dt.date
    figures: Figures


def figures_of(day: Day, plan: Plan) -> Figures:
    def price(consignment: Consignment) -> float | None:
        offer = day.tariff.offer(enquiry_for(day, consignment))
        return offer.price if offer else None

    totals, compared = plan.totals, bool(day.tariff) and day.is_priced
    own = [stop.consignment for circuit in plan.circuits for stop in circuit.stops]
    prices = [(consignment, price(consignment)) for consignment in own if compared]
    shares = [s for c in plan.circuits if (s := c.load.share_of(c.vehicle.capacity)) is not None]
    return Figures(
        currency=day.settings.currency,
        days=1,
        unpriced_days=int(not day.is_priced),
        cost=totals.cost if day.is_priced else 0.0,
        carrier_cost=totals.carrier_cost,
        km=totals.km,
        delivered_orders=len(completed(plan, Closing())),
        carrier_orders=totals.carrier_orders,
        unplanned_orders=totals.unplanned_orders,
        unpriced_shipments=sum(len(each.consignment.orders) for each in plan.carrier if not each.offer),
        estimated_days=int(day.rests_on_estimate(plan.objective)),
        limited_circuits=len(shares),
        load_shares=sum(shares),
        compared_days=int(compared),
        compared_cost=totals.cost if compared else 0.0,
        all_by_carrier=totals.carrier_cost + sum(amount or 0.0 for _, amount in prices) if compared else 0.0,
        unpriced_own_orders=sum(len(consignment.orders) for consignment, amount in prices if amount is None),
        bound_orders=sum(len(consignment.orders) for consignment, _ in prices if _is_bound(consignment)),
    )


def figures_as_closed(day: Day, plan: Plan, closing: Closing) -> Figures:
    """What happened. A trip costs its real km whatever it delivered; a shipment that stayed costs nothing."""

    def delivered(consignment: Consignment) -> Consignment:
        return Consignment(tuple(order for order in consignment.orders if closing.share_delivered(order)))

    def as_driven(circuit: Circuit) -> Circuit:
        name = circuit.vehicle.name
        more_km = closing.km[name] - planned_km(plan, name) if name in closing.km and circuit.trip == 1 else 0
        stops = (replace(stop, consignment=delivered(stop.consignment)) for stop in circuit.stops)
        return replace(
            circuit,
            stops=tuple(stop for stop in stops if stop.consignment.orders),
            km=circuit.km + more_km,
            cost=circuit.cost + more_km * circuit.vehicle.cost_per_km,
        )

    shipments = (replace(each, consignment=delivered(each.consignment)) for each in plan.carrier)
    happened = replace(
        plan,
        circuits=tuple(map(as_driven, plan.circuits)),
        carrier=tuple(each for each in shipments if each.consignment.orders),
    )
    currency, done = day.settings.currency, completed(plan, closing)
    due = {each.vehicle.name: closing.cash_due(plan, each.vehicle.name, currency) for each in plan.circuits}
    return replace(
        figures_of(day, happened),
        delivered_orders=len(done),
        carrier_orders=len(done & {name for each in plan.carrier for name in each.consignment.order_ids}),
        failed_orders=len({order.id for order in sent_out(plan) if order.key in closing.failed}),
        cash_collected=_added(cash | closing.cash_typed(name, currency) for name, cash in due.items()),
        cash_due=_added(due.values()),
    )


def _added(parts: Iterable[Mapping[str, float]]) -> Cash:
    sums: Cash = {}
    for part in parts:
        for currency, amount in part.items():
            sums[currency] = sums.get(currency, 0.0) + amount
    return sums


def _is_bound(consignment: Consignment) -> bool:
    return any(
        order.delivery is Delivery.OWN or order.pinned_to or order.needs for order in consignment.orders
    )


def unreadable_note(days: Iterable[tuple[dt.date, Path | None]]) -> Fact | None:
    """Names the saved days that cannot be read, by date and file; None if there are none."""
    names = tuple(
        Fact("history.day", date=date, file=file.name) if file else Fact("history.typed_day", date=date)
        for date, file in days
    )
    return Fact("history.unreadable", count=len(names), days=names) if names else None


def unclosed_note(dates: Iterable[dt.date]) -> Text:
    """Names the days that were never closed, the latest first; empty if there are none."""
    names = tuple(Fact("history.date", date=date) for date in sorted(set(dates), reverse=True))
    return Fact("history.unclosed", count=len(names), days=names) if names else ""


def total(periods: Iterable[Period]) -> Figures:
    """Of at least one period, and all in one currency."""
    parts = [period.figures for period in periods]
    if len({part.currency.casefold() for part in parts}) != 1:
        raise ValueError("Only figures in one currency can be added.")
    names = {each.name for each in fields(Figures)} - {"currency", "cash_collected", "cash_due"}
    return Figures(
        currency=parts[0].currency,
        cash_collected=_added(part.cash_collected for part in parts),
        cash_due=_added(part.cash_due for part in parts),
        **{name: sum(getattr(part, name) for part in parts) for name in names},
    )


def by_currency(days: Iterable[Period]) -> dict[str, list[Period]]:
    """The currency of the latest day comes first; each one's days are in order of time."""
    found: dict[str, list[Period]] = {}
    for day in sorted(days, key=lambda day: day.date, reverse=True):
        found.setdefault(day.figures.currency.casefold(), []).append(day)
    return {group[0].figures.currency: group[::-1] for group in found.values()}


def by_month(days: Iterable[Period]) -> list[Period]:
    """In order of time; a month with no day is left out."""
    found: dict[dt.date, list[Period]] = {}
    for day in days:
        found.setdefault(day.date.replace(day=1), []).append(day)
    return [Period(month, total(found[month])) for month in sorted(found)]
