"""Three invented working weeks for several kinds of firm."""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.model import (
    Carrier,
    Day,
    Load,
    Matrix,
    Objective,
    Order,
    Rate,
    Settings,
    Tariff,
    Vehicle,
    Window,
)
from tools import make_day, replay_weeks

DATES = [moment.date() for moment in replay_weeks.DATES]


class Firm(NamedTuple):
    orders_a_day: int = 20
    vehicles: int | None = None
    has_carrier: bool = True
    has_windows: bool = False
    customers: int | None = None
    """Where the same ones order again and again. Otherwise every order is for a new one."""
    days_to_spare: int = 2


def weeks(firm: Firm, seed: int, share: float, days: int = len(DATES)) -> Day:
    """The orders of all three weeks, or of their first days, as tools/replay_weeks.py draws them."""
    rng, count = np.random.default_rng(seed), firm.orders_a_day * days
    xy = make_day.places(rng, firm.customers or count)
    at = rng.integers(1, len(xy), size=count) if firm.customers else np.arange(1, count + 1)
    rows = list(make_day.order_rows(rng, xy[[0, *at]], ["windows"] * firm.has_windows))
    labels = ("Depot", *(f"C{number:04}" for number in range(1, len(xy))))
    matrices = {sheet: Matrix(labels, values) for sheet, values in make_day.matrices(rng, xy).items()}
    orders = []
    for number, row in enumerate(rows):
        first = number // firm.orders_a_day
        last = min(first + firm.days_to_spare * (rng.random() < share), len(DATES) - 1)
        hours = [row[name].hour * 60 + row[name].minute for name in ("From", "Until") if name in row]
        orders.append(
            Order(
                id=row["Order"],
                customer=labels[at[number]],
                load=Load(row["Weight kg"]),
                service_min=row["Service min"],
                windows=(Window(*hours),) if hours else (),
                not_before=DATES[first],
                not_after=DATES[last],
            )
        )
    fleet = make_day.vehicle_rows(9 * firm.vehicles if firm.vehicles else firm.orders_a_day, ["carrier"])
    vehicles = [
        Vehicle(
            name=row["Vehicle"],
            capacity=Load(row["Capacity kg"], math.inf, math.inf),
            cost_per_km=row["Cost per km"],
            fixed_cost=row["Fixed cost"],
            start=360,
            end=1080,
        )
        for row in fleet
    ]
    rates = [
        Rate(kg, km, price)
        for kg, prices in make_day.PRICES.items()
        for km, price in zip(make_day.ZONES_KM, prices, strict=True)
    ]
    return Day(
        orders=tuple(orders),
        vehicles=tuple(vehicles[: firm.vehicles]),
        settings=Settings(
            depot="Depot", date=DATES[0], objective=Objective.FASTEST_COST, longest_wait_days=math.inf
        ),
        matrices=matrices,
        tariff=Tariff(
            (Carrier(name="Carrier A", rates=tuple(rates), keeps_windows=True),) * firm.has_carrier
        ),
    )
