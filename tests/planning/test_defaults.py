"""Customers' hours, carriers that keep no windows, the longest wait, and reasons that name a default."""

import datetime as dt
import math
from dataclasses import replace

import pytest

from dispatch_app.model import Decision, Delivery, Tariff, Window
from dispatch_app.model.defaults import WITH_DEFAULTS, with_defaults
from dispatch_app.model.settings import DriversHours
from dispatch_app.planning import plan_day
from tests.planning.days import advice_on, facts_in, faults, flat_tariff, order, road_day, van

MONDAY = dt.date(2027, 3, 1)
KM = {"A": 30, "B": 31, "Far": 280}


def unstated(day):
    """The day as the reader makes it of vehicles and orders that state no rule."""
    return replace(
        day,
        vehicles=tuple(with_defaults(vehicle, day.settings, WITH_DEFAULTS) for vehicle in day.vehicles),
        orders=tuple(each.with_usual_service(day.settings) for each in day.orders),
    )


def defaults_named(plan):
    (left,) = plan.unplanned
    return [kind for kind in facts_in(left.reason) if kind.startswith("default.")]


@pytest.mark.parametrize(
    ("orders", "vehicle", "hours", "named"),
    [
        ([order("Far")], van(), "EU", ["hours"]),
        ([order("A", adr_points=1200)], van(), "EU", ["adr_points"]),
        ([order("Far", adr_points=1200)], van(), "EU", ["adr_points", "hours"]),
        ([order("A"), order("B")], van(kg=10), "none", ["one_trip"]),
        ([order("A"), order("B")], van(kg=10, end=565), "EU", ["reload"]),
        ([order("A", window=(450, 455)), order("B", window=(450, 455))], van(), "EU", ["service"]),
        ([order("A", kg=20)], van(kg=10), "EU", []),
        ([order("Far", window=(420, 480))], van(), "EU", []),
    ],
)
def test_the_reason_names_the_defaults_in_the_way_and_no_others(orders, vehicle, hours, named):
    day = unstated(road_day(KM, orders, [vehicle], drivers_hours=DriversHours(hours)))
    assert defaults_named(plan_day(day)) == [f"default.{name}" for name in named]


def test_a_limit_that_is_stated_is_not_called_a_default():
    day = unstated(road_day(KM, [order("Far")], [van()]))
    day = replace(day, vehicles=(replace(day.vehicles[0], max_driving_min=500),))
    assert defaults_named(plan_day(day)) == []


@pytest.mark.parametrize(
    ("hours", "keeps_windows", "is_shipped"),
    [
        ({"window": (600, 660)}, False, False),
        ({"window": (600, 660)}, True, True),
        ({"window": (660, 1200)}, False, True),
        ({"window": (661, 1200)}, False, False),
        ({"window": (480, 900), "closed": Window(720, 780)}, False, True),
        ({"window": (480, 900), "closed": Window(720, 790)}, False, False),
        ({"opening_hours": ((Window(480, 720),),) * 7}, False, False),
    ],
)
def test_a_carrier_gets_narrow_windows_only_if_it_keeps_them(hours, keeps_windows, is_shipped):
    day = road_day(KM, [order("A", **hours)], [van()], flat_tariff(5, keeps_windows=keeps_windows))
    advice = advice_on(plan_day(day), "A")
    assert (advice.decision is Decision.CARRIER) == is_shipped
    assert ("offer.timed" in facts_in(advice.reason)) != is_shipped
    assert "reason.window_not_kept" not in facts_in(advice.reason)


def test_the_carrier_that_keeps_windows_has_the_order_although_it_is_dearer():
    (cheap,), (timed,) = flat_tariff(5, keeps_windows=False).carriers, flat_tariff(9).carriers
    day = road_day(
        KM, [order("A", window=(600, 660))], [van()], Tariff((cheap, replace(timed, name="Timed")))
    )
    assert plan_day(day).carrier[0].offer.carrier == "Timed"


def test_delivery_carrier_sends_a_narrow_window_all_the_same_and_says_so():
    sent = order("A", window=(600, 660), delivery=Delivery.CARRIER)
    plan = plan_day(road_day(KM, [sent], [van()], flat_tariff(5, keeps_windows=False)))
    assert plan.totals.cost == 5 and "reason.window_not_kept" in facts_in(plan.advice[0].reason)


def test_the_check_finds_a_narrow_window_with_a_carrier_and_a_stop_at_lunch(tmp_path):
    day = road_day(KM, [order("A", window=(600, 660))], [van()], flat_tariff(5))
    found = faults(replace(day, tariff=flat_tariff(5, keeps_windows=False)), plan_day(day), tmp_path)
    assert "offer.timed" in facts_in(found)
    day = road_day(KM, [order("A")], [van(start=700)])
    at_lunch = replace(day, orders=(order("A", closed=Window(720, 780)),))
    assert "rule.outside_windows" in facts_in(faults(at_lunch, plan_day(day), tmp_path))
    plan = plan_day(at_lunch)
    assert plan.circuits[0].stops[0].start == 780 and not faults(at_lunch, plan, tmp_path)


def test_an_order_waits_for_the_first_day_on_which_its_customer_opens():
    hours = ((), (), (Window(480, 960),), (), (), (), ())
    plan = plan_day(road_day(KM, [order("A", opening_hours=hours)], [van()], date=MONDAY))
    assert [each.date for each in plan.later] == [MONDAY + dt.timedelta(2)] and not plan.circuits


def far_one_waiting(**settings):
    """Far came in a week ago, and lies next to an order that is due tomorrow."""
    tuesday, since = MONDAY + dt.timedelta(1), MONDAY - dt.timedelta(7)
    orders = [
        order("Near"),
        order("Far", not_before=since, not_after=dt.date(9999, 12, 31)),
        order("B", not_before=tuesday, not_after=tuesday),
    ]
    return road_day({"Near": 5, "Far": 100, "B": 102}, orders, [van()], date=MONDAY, **settings)


@pytest.mark.parametrize(("most", "waits"), [(5, False), (6, True), (math.inf, True)])
def test_an_order_waits_no_longer_than_the_longest_wait(most, waits):
    plan = plan_day(far_one_waiting(longest_wait_days=most))
    assert (advice_on(plan, "Far").decision is Decision.LATER) == waits


def test_the_wait_of_an_order_with_no_first_day_counts_from_its_first_reading():
    day = far_one_waiting()
    near, far, other = day.orders
    today = replace(far, not_before=None, first_read=MONDAY)
    known = today.read_again(replace(today, first_read=far.not_before))
    plans = [plan_day(replace(day, orders=(near, each, other))) for each in (today, known)]
    assert [advice_on(plan, "Far").decision is Decision.LATER for plan in plans] == [True, False]


def test_the_reason_names_the_longest_wait():
    day = far_one_waiting()
    day = replace(day, vehicles=(van(end=480), van("Tomorrow's", days=frozenset({1}))))
    assert defaults_named(plan_day(day)) == ["default.longest_wait"]
