"""Saved days whose what-ifs can be worked out by hand."""

import datetime as dt

from dispatch_app.planning import plan_day
from dispatch_app.store import SavedDay
from tests.planning.days import flat_tariff, order, road_day, van
from tests.store.desks import save

MON, TUE = dt.date(2027, 3, 1), dt.date(2027, 3, 2)


def save_day(store, date, orders, currency="EUR"):
    day = road_day({"A": 10, "B": 20}, orders, [van(kg=100)], flat_tariff(100), date=date, currency=currency)
    save(store, SavedDay(book="", day=day, plan=plan_day(day, effort="quick")))


def save_week(store):
    """On each of two days the van is full with A, for 20, and the carrier takes B for 100."""
    for date in (MON, TUE):
        save_day(store, date, [order("A", kg=80), order("B", kg=80)])


def write_tariff(folder, price):
    path = folder / "prices.csv"
    path.write_text(f"Carrier,Up to kg,100,500\nPost,1000,{price},900\n", encoding="utf-8")
    return path
