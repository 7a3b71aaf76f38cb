"""The rules of a vehicle's day, on one road that is driven at a km a minute."""

from dataclasses import replace

import pytest

from dispatch_app.model import Break, Consignment, Delivery, Load, Objective, Rate, Tariff
from dispatch_app.planning.rules.offers import offer_for, why_no_offer
from dispatch_app.planning.rules.schedule import Times, TripTimes, schedule
from dispatch_app.wording import Fact
from tests.planning.days import flat_tariff, order, road_day, stated, van

ROAD = {"A": 30, "B": 60, "Home": 100}


def drive(vehicle, *trips, times=None):
    day = road_day(ROAD, [each for trip in trips for each in trip], [vehicle])
    stops = [[Consignment((each,)) for each in trip] for trip in trips]
    return schedule(day, Objective.SHORTEST_KM, vehicle, stops, times)


def kinds(driven):
    return [fault.kind for fault in driven.violations]


def test_the_load_must_fit_after_every_stop():
    drums, goods = order("A", kg=0, collect=Load(80)), order("B", kg=70)
    too_soon = drive(van(kg=100), [drums, goods]).violations
    assert stated(too_soon, "rule.over_capacity_after", "customer", "load") == (
        Fact("name.customer_code", code="A"),
        (150, "kg"),
    )
    assert not drive(van(kg=100), [goods, drums]).violations
    assert not drive(van(kg=100, max_trips=2), [drums], [goods]).violations


def test_adr_points_are_a_capacity_of_each_trip():
    acid, lye = order("A", adr_points=600), order("B", adr_points=500)
    vehicle = van(max_adr_points=1000, max_trips=2)
    assert stated(drive(vehicle, [acid, lye]).violations, "rule.over_adr_points", "points") == (1100,)
    assert not drive(vehicle, [acid], [lye]).violations


def test_hours_count_over_the_whole_day():
    trips = [order("A", service_min=10)], [order("B", service_min=10)]
    vehicle = van(max_trips=2, reload_min=20, max_driving_min=180, max_working_min=220)
    assert not drive(vehicle, *trips).violations
    assert kinds(drive(replace(vehicle, max_driving_min=179), *trips)) == ["rule.drives_too_long"]
    assert kinds(drive(replace(vehicle, max_working_min=219), *trips)) == ["rule.works_too_long"]


def test_a_vehicle_leaves_later_to_keep_its_working_time():
    driven = drive(van(max_working_min=60), [order("A", window=(720, 780))])
    assert (driven.circuits[0].depart, driven.violations) == (690, ())


@pytest.mark.parametrize(
    ("limits", "starts"),
    [
        ({"break_after_work_min": 160}, []),
        ({"break_after_work_min": 130}, [550]),
        ({"break_after_work_min": 99}, [480, 609]),  # The first would fall due during service.
        ({"break_after_work_min": 130, "break_after_min": 100}, [550]),
        ({"break_after_work_min": 150, "break_after_min": 70}, [530]),
    ],
)
def test_one_break_serves_both_rules(limits, starts):
    driven = drive(van(break_min=30, **limits), [order("B", service_min=40)])
    assert ([pause.start for pause in driven.circuits[0].breaks], driven.violations) == (starts, ())


@pytest.mark.parametrize(
    ("limit", "breaks", "faults"),
    [
        (100, [Break(520, 30)], []),
        (100, [], ["rule.work_break_overdue"]),
        (100, [Break(521, 30)], ["rule.work_break_overdue"]),
        (100, [Break(520, 29)], ["rule.work_break_overdue"]),
        (200, [Break(520, 30)], ["rule.break_not_due"]),
    ],
)
def test_stated_breaks_are_judged_by_the_hours_of_work(limit, breaks, faults):
    times = Times([TripTimes(420, [480], [520])], breaks)
    vehicle = van(break_min=30, break_after_work_min=limit)
    assert kinds(drive(vehicle, [order("B", service_min=40)], times=times)) == faults


@pytest.mark.parametrize(("end_at", "last_km"), [("Home", 100), ("last stop", 30), ("", 60)])
def test_the_first_trip_starts_and_the_last_ends_away_from_the_depot(end_at, last_km):
    first, last = drive(van(start_at="Home", end_at=end_at, max_trips=2), [order("B")], [order("A")]).circuits
    assert (first.start_at, first.end_at, first.km) == ("Home", "", 100)
    assert (last.start_at, last.end_at, last.km, last.back) == ("", end_at, last_km, 520 + last_km)


def test_the_carrier_collects_nothing_and_takes_adr_points_only_if_it_says_so():
    day = road_day(ROAD, [], [van()], flat_tariff(10))
    drums, acid = (
        Consignment((order("A", collect=Load(pallets=1)),)),
        Consignment((order("A", adr_points=5),)),
    )
    assert (offer_for(day, drums), why_no_offer(day, drums).kind) == (None, "offer.collects")
    assert (offer_for(day, acid), why_no_offer(day, acid).kind) == (None, "offer.dangerous_for")
    post = day.tariff.carriers[0]
    special = replace(post, name="Chem", takes_adr=True, rates=(Rate(1000, 1000, 25),))
    assert offer_for(replace(day, tariff=Tariff((post, special))), acid).carrier == "Chem"
    demanded = Consignment((order("A", adr_points=5, delivery=Delivery.CARRIER),))
    assert offer_for(day, demanded).price == 10
