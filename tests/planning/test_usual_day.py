"""Second trips, legal hours, night work and goods that are ready later, against brute force and by hand."""

import math
import random
from dataclasses import replace
from itertools import combinations

import pytest
from numpy.random import SeedSequence

from dispatch_app.model import Load, Objective
from dispatch_app.planning import plan_day
from dispatch_app.planning.editing.edits import BestPosition, carry_over, move
from dispatch_app.planning.effort import Budget
from dispatch_app.planning.kernels.legs import TimingGoal
from dispatch_app.planning.search.chain import Chain
from dispatch_app.planning.search.problem_data import RELOAD, route_of, trips_of
from dispatch_app.planning.search.proof import prove
from dispatch_app.reports.plan_json import plan_as_json
from dispatch_app.workbook import read_day
from tests.planning import brute_force
from tests.planning.days import (
    MORE_RULES,
    RULES,
    USUAL_DAY,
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
from tests.planning.test_more_rules import standing
from tests.planning.test_properties import COST, data_of
from tools import check_plan as independent
from tools.make_day import make_day

OTHERS = ("two windows", "flexible", "breaks", "collections", "work breaks", "homes", "range")
ALONE_AND_IN_PAIRS = [
    *combinations(USUAL_DAY, 1),
    *combinations(USUAL_DAY, 2),
    *((rule, other) for rule in USUAL_DAY for other in OTHERS),
]
LEGAL_HOURS = {"break_after_min": 270, "break_after_work_min": 360, "break_min": 45, "max_working_min": 780}


@pytest.mark.parametrize("rules", ALONE_AND_IN_PAIRS, ids=" and ".join)
def test_a_tiny_day_costs_what_brute_force_finds_and_the_proofs_bound_holds(rules, tmp_path):
    seed = ALONE_AND_IN_PAIRS.index(rules)
    day = random_day(seed, 4, {*rules, "windows", *[("hourly",), ("carrier", "trips"), ()][seed % 3]})
    plan, data = plan_day(day, COST), data_of(day)
    _, unplanned, cost = best = brute_force.cheapest(day, COST)
    assert faults(day, plan, tmp_path) == []
    assert standing(plan) == pytest.approx(best, abs=0.002)
    bound = prove(data, [()] * len(day.vehicles), Budget()).lower_bound
    assert bound <= cost + data.unplanned_cost * unplanned + 0.002
    assert plan.proven_optimal or not {"night work", "legal hours", "work breaks"}.isdisjoint(rules)


@pytest.mark.parametrize("seed", range(16))
def test_a_route_costs_the_same_with_and_without_labels_and_by_brute_force(seed):
    chance = random.Random(seed)
    rules = {rule for rule in ("windows", "work breaks", "homes", *USUAL_DAY) if chance.random() < 0.6}
    day = random_day(seed, 8, {*rules, "breaks", "hourly"})
    vehicle = replace(day.vehicles[0], capacity=Load(1000, 9, 9), max_trips=9, max_driving_min=math.inf)
    data = data_of(replace(day, vehicles=(vehicle,)))
    for turn in range(150):
        stops = chance.sample(data.stops, chance.randint(1, 5))
        route = route_of(trips_of([n for stop in stops for n in (RELOAD, stop)[chance.random() < 0.75 :]]))
        by_labels = vehicle.fixed_cost + vehicle.cost_per_km * data.km(0, route)
        by_labels += data.time_cost(0, route, TimingGoal(1.0, 0.0, False, False))
        assert data.price(0, route) == pytest.approx(by_labels)
        if turn < 10:
            trips = [[each.orders[0] for each in trip] for trip in data.trips(route)]
            assert by_labels == pytest.approx(brute_force.route_cost(day, COST, vehicle, trips))


@pytest.mark.parametrize("seed", range(10))
def test_the_search_prices_its_routes_as_the_timing_does(seed):
    rules = {"windows", "hourly", "carrier", "ready", "many trips", *USUAL_DAY[seed % 4 :]}
    rules |= {"homes"} if seed % 2 else set()
    data = data_of(random_day(seed, 30, rules))
    chain = Chain(data, SeedSequence(seed))
    chain.begin_at([()] * len(data.day.vehicles), steps=500)
    assert data.tables.plain
    assert any(chain.best_routes)
    assert chain.best_total == pytest.approx(data.total(chain.best_routes), abs=1e-3)


@pytest.mark.parametrize("seed", range(16))
def test_the_proofs_bounds_keep_a_plan_that_is_only_a_little_cheaper(seed):
    rules = {"windows", "many trips", "carrier", *[("ready",), ("legal hours",), ("range",)][seed % 3]}
    data = data_of(random_day(seed, 8, rules | ({"hourly", "homes"} if seed % 2 else set())))
    idle = [()] * len(data.day.vehicles)
    best = prove(data, idle, Budget())
    turned = [
        [*best.routes[:vehicle], (*route[:n], *other, *route[n + 2 :]), *best.routes[vehicle + 1 :]]
        for vehicle, route in enumerate(best.routes)
        for n in range(len(route))
        for other in (route[n : n + 2][::-1], route[n + 1 : n + 2])
    ]
    tidy = ([route_of(trips_of(route)) for route in routes] for routes in turned)
    nearly = min((each for each in tidy if data.total(each) > best.lower_bound + 0.01), key=data.total)
    assert data.total(best.routes) == pytest.approx(best.lower_bound, abs=1e-4)
    assert data.total(prove(data, nearly, Budget()).routes) == pytest.approx(best.lower_bound, abs=1e-4)


@pytest.mark.parametrize("seed", range(18))
def test_any_mix_of_rules_passes_the_check(seed, tmp_path):
    chance = random.Random(seed)
    rules = [rule for rule in RULES + MORE_RULES + USUAL_DAY * 2 if chance.random() < 0.4]
    day = random_day(seed, 6 + seed, rules)
    plan = plan_day(day, list(Objective)[seed % 6], effort="quick")
    assert plan.broken_rules == ()
    assert faults(day, plan, tmp_path) == []


def test_a_day_with_nothing_stated_is_proved(tmp_path):
    make_day(tmp_path / "day.xlsx", 18, 1, ["defaults", "windows", "carrier"])
    plan = plan_day(read_day(tmp_path / "day.xlsx"))
    assert plan.proven_optimal
    assert independent.check(independent.Day(tmp_path / "day.xlsx"), plan_as_json(plan))[0] == []


def early_and_late(**vehicle):
    orders = [order("A", window=(420, 480)), order("B", ready_at=660)]
    return road_day({"A": 30, "B": 40}, orders, [van(reload_min=30, **vehicle)])


def test_only_the_trip_with_the_late_goods_waits_for_them():
    plan = plan_day(early_and_late(max_trips=2))
    assert stops_of(plan) == [[("A",)], [("B",)]]
    assert (plan.circuits[1].depart, plan.proven_optimal) == (660, True)
    assert "rule.late" in facts_in(advice_on(plan, "B").on_circuit.note)


def test_the_wait_for_goods_serves_as_the_break():
    plan = plan_day(early_and_late(max_trips=2, break_after_min=80, break_min=45, end=740))
    (pause,) = (pause for circuit in plan.circuits for pause in circuit.breaks)
    assert plan.circuits[0].back <= pause.start <= 660 - 30 - 45
    assert (plan.circuits[1].back, plan.broken_rules) == (740, ())


def test_goods_that_are_ready_too_late_are_named_as_the_cause():
    day = road_day({"A": 30}, [order("A", window=(420, 480), ready_at=470)], [van()])
    (left,) = plan_day(day).unplanned
    assert stated(left.reason, "obstacle.even_alone_when_ready", "ready") == (470,)


def test_a_hand_edit_holds_the_trip_for_the_goods():
    orders = [order("A", window=(420, 900)), order("B", ready_at=660)]
    day = road_day({"A": 10, "B": 90}, orders, [van()], flat_tariff(50))
    moved = move(day, plan_day(day, COST), "B", BestPosition())
    assert ([each.depart for each in moved.circuits], moved.broken_rules) == ([660], ())


def test_both_checkers_see_a_trip_that_leaves_before_its_goods_are_ready(tmp_path):
    day = road_day({"A": 30}, [order("A")], [van()])
    plan, later = plan_day(day), replace(day, orders=(order("A", ready_at=600),))
    assert stated(faults(later, plan, tmp_path), "rule.goods_not_ready", "depart", "ready") == (420, 600)
    assert independent_faults(later, plan, tmp_path) == ["Van: departs before its goods are ready"]
    assert carry_over(later, plan).circuits[0].depart == 600


@pytest.mark.parametrize(
    ("start", "window", "depart"),
    [(180, None, 240), (180, (0, 445), None), (720, None, 720), (840, None, None)],
)
def test_a_day_of_over_ten_hours_keeps_out_of_the_night(start, window, depart):
    vehicle = van(start=start, max_night_working_min=600, **LEGAL_HOURS)
    plan = plan_day(road_day({"A": 210}, [order("A", window=window, service_min=140)], [vehicle]))
    assert ([each.depart for each in plan.circuits], plan.broken_rules) == ([depart] if depart else [], ())
    assert depart or "rule.works_too_long_at_night" in facts_in(plan.unplanned[0].reason)


@pytest.mark.parametrize(("start", "unplanned"), [(240, 0), (230, 1)])
def test_night_work_counts_across_locked_and_open_trips(start, unplanned):
    vehicle = van(start=start, max_trips=2, max_night_working_min=600)
    day = road_day({"A": 150, "B": 160}, [order("A", window=(0, start + 150))], [vehicle])
    plan = plan_day(replace(day, orders=(*day.orders, order("B"))), locked_trips=plan_day(day).circuits)
    assert (plan.totals.unplanned_orders, plan.broken_rules) == (unplanned, ())
