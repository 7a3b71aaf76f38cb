"""Orders that wait for a cheaper day."""

import datetime as dt
import random
import threading
from dataclasses import replace

import pytest

from dispatch_app.model import Carrier, Decision, Priority, Rate, Tariff
from dispatch_app.planning import plan_day
from dispatch_app.planning.editing import edits
from dispatch_app.planning.rules.dates import OrderDays, on_date
from dispatch_app.store import SavedDay, Store
from tests.planning.days import (
    advice_on,
    facts_in,
    faults,
    flat_tariff,
    independent_faults,
    order,
    random_day,
    road_day,
    stated,
    stops_of,
    van,
)
from tests.store.desks import save

MON, TUE, WED, THU, FRI = (dt.date(2027, 3, day) for day in range(1, 6))
KM = {"Near": 5, "Next door": 4, "Far": 100, "B": 102, "C": 104}


def far_day(far=None, vehicles=None, tariff=None, **settings):
    """Far lies on the way to two orders that are due on Tuesday."""
    orders = [
        order("Near"),
        order("Far", address="Nádražní 5, 568 02 Svitavy", **{"not_after": TUE} | (far or {})),
        *(order(name, not_before=TUE, not_after=TUE) for name in "BC"),
    ]
    return road_day(KM, orders, vehicles or [van()], tariff, **{"date": MON} | settings)


def waiting(plan):
    later = (each for each in plan.later if each.expected_cost is not None)
    return {name: each.date for each in later for name in each.consignment.order_ids}


def test_a_far_order_waits_for_the_day_on_which_a_van_goes_that_way(tmp_path):
    day = far_day()
    plan = plan_day(day)
    advice = advice_on(plan, "Far")
    assert waiting(plan) == {"Far": TUE}
    assert (advice.decision, advice.on_circuit.cost, advice.by_waiting.cost) == (Decision.LATER, 190, 0)
    assert stated(advice.reason, "waiting.near_town", "count", "town") == (2, "Svitavy")
    assert advice.reason.values["today"].values["amount"] == 190
    assert plan.totals.cost == 10
    assert not plan.unplanned
    assert not faults(day, plan, tmp_path)
    assert not independent_faults(day, plan, tmp_path)


def test_a_known_trip_counts_in_full_against_a_carrier():
    plan = plan_day(far_day(tariff=flat_tariff(500)))
    assert advice_on(plan, "Far").by_waiting.cost < 5


def test_a_proof_says_that_it_covers_only_todays_orders():
    plan = plan_day(far_day())
    assert plan.proven_optimal
    assert [warning.kind for warning in plan.warnings] == ["waiting.proof"]


def test_an_order_on_todays_way_goes_today_and_still_shows_what_waiting_would_cost():
    plan = plan_day(road_day(KM, [order("Far"), order("Near", not_after=WED)], [van()], date=MON))
    assert not plan.later
    assert advice_on(plan, "Near").by_waiting.cost is not None
    assert advice_on(plan, "Far").by_waiting is None


def test_a_parcel_that_no_day_makes_cheaper_is_not_kept_waiting():
    day = road_day(KM, [order("Far", not_after=WED)], [van(kg=5)], flat_tariff(20), date=MON)
    assert plan_day(day).totals.carrier_orders == 1


@pytest.mark.parametrize(
    "far",
    [{"chosen_day": MON}, {"days": frozenset({0})}, {"priority": Priority.HIGH}, {"not_after": MON}],
    ids=["told to", "closed tomorrow", "urgent", "last day"],
)
def test_what_must_not_wait_goes_today(far):
    assert not waiting(plan_day(far_day(far)))


def test_nothing_waits_for_a_day_off():
    fleet = [van(days=frozenset({0}), features=frozenset({"crane"})), van("Other")]
    assert not waiting(plan_day(far_day({"needs": frozenset({"crane"})}, fleet)))
    assert not waiting(plan_day(far_day(working_days=frozenset({0, 2}))))


def test_nothing_waits_for_a_day_that_is_full():
    day = far_day({"load": order("", kg=60).load}, [van(kg=75)])
    plan = plan_day(day)
    assert not waiting(plan)
    assert advice_on(plan, "Far").by_waiting.note.kind == "waiting.no_room"


def test_an_order_does_not_let_the_last_carrier_go_for_a_day_with_no_room():
    slow = Tariff((Carrier(name="Post", rates=(Rate(1000, 1000, 50),), transit_days=1),))
    plan = plan_day(far_day({"load": order("", kg=60).load}, [van(kg=75)], slow))
    assert advice_on(plan, "Far").decision is Decision.CARRIER


def test_on_a_full_day_the_order_with_days_to_spare_yields():
    orders = [
        order("Far", kg=100),
        order("Near", kg=30, not_after=WED),
        order("Next door", kg=30, not_after=WED),
    ]
    plan = plan_day(road_day(KM, orders, [van(kg=100)], date=MON))
    assert stops_of(plan) == [[("Far",)]]
    assert waiting(plan).keys() == {"Near", "Next door"}
    assert advice_on(plan, "Near").reason.kind == "waiting.no_place_today"


def test_orders_for_one_place_go_together_when_one_is_due():
    day = far_day()
    plan = plan_day(replace(day, orders=(*day.orders, order("Due", "Far"))))
    assert not waiting(plan)


def test_edits_keep_an_order_waiting_until_it_is_brought_in():
    day = far_day(tariff=flat_tariff(500))
    plan = edits.move(day, plan_day(day), "Near", edits.ToCarrier())
    assert waiting(plan) == {"Far": TUE}
    assert "day.unplanned" not in facts_in(plan.warnings)
    quoted = edits.quote(day, plan, order("Next door"))
    assert all(waiting(each) == {"Far": TUE} for each in quoted.plans.values())
    brought_in = edits.move(day, plan, "Far", edits.BestPosition())
    assert (waiting(brought_in), stops_of(brought_in)) == ({}, [[("Far",)]])
    assert advice_on(brought_in, "Far").by_waiting.cost == advice_on(plan, "Far").by_waiting.cost
    assert edits.move(day, brought_in, "Far", edits.LeaveUnplanned()).totals.unplanned_orders == 1


@pytest.mark.parametrize(
    ("change", "still_waits"),
    [({"notes": "Ring"}, True), ({"not_after": MON}, False), ({"chosen_day": MON}, False)],
)
def test_an_edited_order_waits_only_while_it_may(change, still_waits):
    day = far_day()
    edited = replace(day, orders=tuple(replace(o, **change) if o.id == "Far" else o for o in day.orders))
    plan = edits.carry_over(edited, plan_day(day))
    assert (bool(waiting(plan)), plan.totals.unplanned_orders) == (still_waits, 0 if still_waits else 1)


def test_a_vehicle_that_is_locked_today_is_free_tomorrow():
    day = far_day()
    assert waiting(plan_day(day, locked=plan_day(day).circuits)) == {"Far": TUE}


def test_a_saved_plan_keeps_what_waits(tmp_path):
    day, store = far_day(), Store(tmp_path)
    plan = plan_day(day)
    assert store.read_day(save(store, SavedDay(day=day, plan=plan, book=""))).plan == plan


def test_stopping_at_once_loses_no_order():
    stop = threading.Event()
    stop.set()
    plan = plan_day(far_day(), stop=stop)
    assert len(plan.advice) == 4
    assert not plan.unplanned


@pytest.mark.parametrize("seed", range(4))
def test_through_a_random_week_every_order_is_settled_once_and_in_time(seed, tmp_path):
    chance, week, dates = random.Random(seed), random_day(seed, 12, customers=9), [MON, TUE, WED, THU, FRI]
    spans = (sorted(chance.choices(dates, k=2)) for _ in week.orders)
    left = [replace(o, not_before=a, not_after=b) for o, (a, b) in zip(week.orders, spans, strict=True)]
    for date in dates:
        day = replace(on_date(week, date), orders=tuple(o for o in left if o.not_before <= date))
        plan = plan_day(day, effort="quick")
        assert not faults(day, plan, tmp_path)
        assert "plan.overdue" not in facts_in(plan.warnings)
        assert all(
            when in OrderDays(day).possible(o) for o in day.orders if (when := waiting(plan).get(o.id))
        )
        left = [o for o in left if o.not_before > date or o.id in waiting(plan)]
    assert not left
