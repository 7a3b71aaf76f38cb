"""Working days, holidays, the weekdays of customers and vehicles, and days in transit."""

import datetime as dt
from dataclasses import replace

import pytest

from dispatch_app.model import Carrier, Delivery, InputError, Rate, Settings, Tariff
from dispatch_app.planning import plan_day
from dispatch_app.planning.editing import edits
from dispatch_app.planning.rules.calendar import Calendar
from dispatch_app.planning.rules.dates import OrderDays
from tests.planning.days import advice_on, facts_in, faults, order, road_day, stops_of, van

MON, TUE, WED, THU, FRI, SAT, SUN, NEXT_MON, NEXT_TUE = (dt.date(2027, 3, day) for day in range(1, 10))


def on(*dates):
    return frozenset(date.weekday() for date in dates)


def post(transit_days, price=10, name="Post"):
    return Carrier(name=name, rates=(Rate(1000, 1000, price),), transit_days=transit_days)


def day_with(one, vehicles=None, carriers=(), date=MON, **settings):
    return road_day({"A": 50}, [one], vehicles or [van()], Tariff(tuple(carriers)), date=date, **settings)


@pytest.mark.parametrize(
    ("code", "after", "expected"),
    [
        ("", dt.date(2027, 3, 25), dt.date(2027, 3, 26)),
        ("CZ", dt.date(2027, 3, 25), dt.date(2027, 3, 30)),  # Good Friday and Easter Monday
        ("DE", dt.date(2027, 1, 5), dt.date(2027, 1, 6)),
        ("de-by", dt.date(2027, 1, 5), dt.date(2027, 1, 7)),  # Epiphany
    ],
)
def test_the_next_working_day_passes_over_holidays(code, after, expected):
    assert Calendar(Settings(depot="D", public_holidays=code)).next_working_day(after) == expected


@pytest.mark.parametrize("code", ["Atlantis", "DE-XX"])
def test_unknown_holidays_are_named(code):
    with pytest.raises(InputError, match=code):
        Calendar(Settings(depot="D", public_holidays=code))


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, [MON]),
        ({"not_after": WED}, [MON, TUE, WED]),
        ({"not_before": THU, "not_after": NEXT_MON}, [THU, FRI, NEXT_MON]),
        ({"not_before": WED}, [WED]),
        ({"not_before": SAT, "not_after": SAT}, [SAT]),
        ({"days": on(THU)}, [THU]),
        ({"not_before": FRI, "days": on(TUE, THU)}, [NEXT_TUE]),
        ({"not_after": NEXT_TUE, "days": on(TUE, SUN)}, [TUE, NEXT_TUE]),
        ({"not_after": MON - dt.timedelta(3), "days": on(THU)}, [THU]),
    ],
)
def test_the_days_of_an_order(fields, expected):
    one = order("A", **fields)
    assert list(OrderDays(day_with(one)).possible(one)) == expected


def test_a_last_day_at_the_end_of_time_is_no_trouble():
    one = order("A", not_after=dt.date.max)
    days = OrderDays(day_with(one, carriers=[post(2)]))
    assert days.first(one) == MON < days.last(one)


def test_an_order_waits_for_its_customers_weekday(tmp_path):
    day = day_with(order("A", days=on(THU)))
    plan = plan_day(day)
    assert [(each.date, each.reason.kind) for each in plan.later] == [(THU, "dates.first_open_day")]
    assert not faults(day, plan, tmp_path)


def test_a_date_on_which_the_customer_is_closed_is_kept_with_a_warning():
    plan = plan_day(day_with(order("A", not_before=MON, not_after=MON, days=on(THU))))
    assert stops_of(plan) == [[("A",)]]
    assert "dates.customer_closed" in facts_in(plan.warnings)


def test_an_overdue_order_is_not_driven_to_a_customer_who_is_closed(tmp_path):
    day = day_with(order("A", not_after=MON - dt.timedelta(7), days=on(THU)))
    plan = plan_day(day)
    assert [(each.date, each.reason.kind) for each in plan.later] == [(THU, "dates.first_open_day")]
    assert not plan.warnings and not faults(day, plan, tmp_path)


def test_a_vehicle_is_not_used_on_its_day_off():
    day = day_with(order("A"), [van("Cheap", days=on(TUE)), van("Dear", cost_per_km=5)])
    plan = plan_day(day)
    assert [circuit.vehicle.name for circuit in plan.circuits] == ["Dear"]
    assert "dates.day_off" in facts_in(edits.move(day, plan, "A", edits.OwnTrip("Cheap")).broken_rules)


def test_an_order_is_unplanned_with_the_reason_if_its_only_vehicle_rests():
    plan = plan_day(day_with(order("A"), [van(days=on(TUE))]))
    assert "dates.day_off" in facts_in(plan.unplanned[0].reason)


def test_an_order_goes_on_the_day_that_has_a_vehicle_for_it():
    fleet = [van(), van("Crane", features=frozenset({"crane"}), days=on(WED))]
    plan = plan_day(day_with(order("A", not_after=FRI, needs=frozenset({"crane"})), fleet))
    assert [each.date for each in plan.later] == [WED]


def test_only_a_carrier_that_is_in_time_is_offered_the_order():
    one = order("A", not_before=FRI, not_after=NEXT_MON, chosen_day=FRI)
    slow, quick = post(2, 10, "Slow"), post(1, 30, "Quick")
    assert plan_day(day_with(one, carriers=[slow, quick], date=FRI)).carrier[0].carrier_name == "Quick"
    plan = plan_day(day_with(one, carriers=[slow], date=FRI))
    assert stops_of(plan) == [[("A",)]]
    assert advice_on(plan, "A").by_carrier.note.kind == "dates.too_slow"


def test_days_in_transit_do_not_touch_an_order_without_a_last_day():
    assert plan_day(day_with(order("A"), carriers=[post(3)])).totals.carrier_orders == 1


def test_what_must_go_by_carrier_leaves_in_time_or_is_warned_of():
    one = order("A", delivery=Delivery.CARRIER, not_before=NEXT_MON, not_after=NEXT_MON)
    assert [each.date for each in plan_day(day_with(one, carriers=[post(2)])).later] == [THU]
    for date, is_late in ((THU, False), (FRI, True)):
        plan = plan_day(day_with(one, carriers=[post(2)], date=date))
        assert plan.totals.carrier_orders == 1
        assert ("dates.arrives_late" in facts_in(plan.warnings)) == is_late


def test_a_day_chosen_by_hand_is_kept():
    one = order("A", not_after=WED, chosen_day=TUE)
    assert [each.date for each in plan_day(day_with(one)).later] == [TUE]
    too_late = plan_day(day_with(replace(one, chosen_day=FRI)))
    assert "dates.chosen_too_late" in facts_in(too_late.warnings)
