"""The dates on which the firm does not deliver."""

import datetime as dt
from dataclasses import replace

from dispatch_app.model import Delivery, Tariff
from dispatch_app.planning import plan_day
from dispatch_app.planning.rules.calendar import Calendar
from dispatch_app.planning.rules.dates import OrderDays
from tests.planning.days import facts_in, flat_tariff, order, road_day, stops_of, van


def march(*days):
    """The first is a Monday."""
    return [dt.date(2027, 3, day) for day in days]


def day_of(today, closed, *orders, tariff=None):
    settings = {"date": march(today)[0], "closed_days": frozenset(march(*closed))}
    return road_day({"A": 150}, orders, [van()], tariff, **settings)


def between(first, last, **more):
    return order("A", **dict(zip(("not_before", "not_after"), march(first, last), strict=True)), **more)


def test_the_next_working_day_comes_after_them():
    tuesday, monday = march(2, 8)
    assert Calendar(day_of(2, [3, 4, 5]).settings).next_working_day(tuesday) == monday


def test_no_order_waits_for_one():
    day = day_of(2, [3, 4], between(2, 4))
    assert list(OrderDays(day).possible(day.orders[0])) == march(2)
    assert stops_of(plan_day(day)) == [[("A",)]]
    assert [each.date for each in plan_day(day_of(2, [3, 4], between(3, 9))).later] == march(5)


def test_an_order_is_not_overdue_after_a_long_closure():
    day = day_of(15, range(1, 13), order("A", not_before=march(1)[0]))
    assert "plan.overdue" not in facts_in(plan_day(day).warnings)


def test_a_carrier_drives_on_them_but_is_handed_nothing():
    slow = Tariff((replace(flat_tariff(5).carriers[0], transit_days=2),))
    assert plan_day(day_of(2, [3], between(2, 4), tariff=slow)).totals.carrier_cost == 5
    day = day_of(1, [3], between(5, 5, delivery=Delivery.CARRIER), tariff=slow)
    assert [each.date for each in plan_day(day).later] == march(2)
