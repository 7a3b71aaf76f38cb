"""A vehicle's Max km, for its whole day."""

import random
from dataclasses import replace

import pytest
from numpy.random import SeedSequence

from dispatch_app.model import Objective
from dispatch_app.planning import plan_day
from dispatch_app.planning.editing.edits import BestPosition, carry_over, move
from dispatch_app.planning.effort import Budget
from dispatch_app.planning.search.chain import Chain
from dispatch_app.planning.search.proof import prove
from dispatch_app.reports.plan_json import plan_as_json
from dispatch_app.workbook import write_day
from tests.planning import brute_force
from tests.planning.days import (
    MORE_RULES,
    RULES,
    facts_in,
    faults,
    flat_tariff,
    order,
    random_day,
    road_day,
    stated,
    stops_of,
    van,
)
from tests.planning.test_more_rules import standing
from tests.planning.test_properties import COST, data_of, some_rules
from tools import check_plan as independent


def with_range(day, km):
    return replace(day, vehicles=tuple(replace(vehicle, max_km=km) for vehicle in day.vehicles))


@pytest.mark.parametrize("seed", range(42))
def test_a_tiny_day_costs_what_brute_force_finds_and_the_proofs_bound_holds(seed, tmp_path):
    day = random_day(seed, 4, {"range", MORE_RULES[seed % len(MORE_RULES)], *some_rules(seed, "traffic")})
    plan, data = plan_day(day, COST), data_of(day)
    high, unplanned, cost = best = brute_force.cheapest(day, COST)
    assert faults(day, plan, tmp_path) == []
    assert standing(plan) == pytest.approx(best, abs=0.002)
    least = cost + data.unplanned_cost * (unplanned + high * (data.high_weight - 1))
    assert prove(data, [()] * len(day.vehicles), Budget()).lower_bound <= least + 0.002


@pytest.mark.parametrize("seed", range(18))
def test_no_objective_and_no_mix_of_rules_exceeds_it(seed, tmp_path):
    chance = random.Random(seed)
    day = random_day(seed, 8 + seed, ["range", *(r for r in RULES + MORE_RULES if chance.random() < 0.4)])
    plan = plan_day(day, list(Objective)[seed % 6], effort="quick")
    for vehicle in day.vehicles:
        assert sum(each.km for each in plan.circuits if each.vehicle == vehicle) <= vehicle.max_km + 1e-6
    assert faults(day, plan, tmp_path) == []


@pytest.mark.parametrize("seed", range(6))
def test_the_segments_agree_with_the_pricing(seed):
    data = data_of(random_day(seed, 30, {"range", "trips", "homes", "hourly"}))
    chain = Chain(data, SeedSequence(seed))
    chain.begin_at([()] * len(data.day.vehicles), steps=500)
    assert any(chain.best_routes)
    assert chain.best_total == pytest.approx(data.total(chain.best_routes), abs=1e-3)


def test_an_order_beyond_every_range_is_told_the_nearest_miss_or_goes_by_carrier():
    day = road_day({"A": 60}, [order("A")], [van("Bike", max_km=30), van("Electric", max_km=100)])
    (left,) = plan_day(day).unplanned
    assert stated(left.reason, "rule.drives_too_far", "vehicle", "km", "over_km") == ("Electric", 120, 20)
    assert plan_day(replace(day, tariff=flat_tariff(900))).totals.carrier_cost == 900


@pytest.mark.parametrize(("km", "unplanned"), [(100, 0), (99, 1)])
def test_it_counts_across_locked_and_open_trips(km, unplanned):
    day = road_day({"A": 30, "B": 20}, [order("A")], [van(max_trips=2, max_km=km)])
    first = plan_day(day).circuits
    plan = plan_day(replace(day, orders=(*day.orders, order("B"))), locked_trips=first)
    assert (plan.totals.unplanned_orders, plan.broken_rules) == (unplanned, ())


def test_a_hand_edit_takes_a_vehicle_that_has_the_range():
    vehicles = [van("Electric", max_km=50), van("Diesel", cost_per_km=5)]
    day = road_day({"A": 20, "B": 30}, [order("A"), order("B")], vehicles, flat_tariff(50))
    plan = plan_day(day, COST)
    assert stops_of(plan) == [[("A",)]]
    moved = move(day, plan, "B", BestPosition())
    assert moved.broken_rules == ()
    assert [each.vehicle.name for each in moved.circuits] == ["Electric", "Diesel"]


@pytest.mark.parametrize(("km", "is_broken"), [(100, False), (99.9, True)])
def test_the_schedule_and_both_checkers_add_up_the_trips(km, is_broken, tmp_path):
    day = road_day({"A": 30, "B": 20}, [order("A", kg=90), order("B", kg=90)], [van(kg=100, max_trips=2)])
    plan, limited = plan_day(day), with_range(day, km)
    assert ("rule.drives_too_far" in facts_in(carry_over(limited, plan).broken_rules)) == is_broken
    assert ("rule.drives_too_far" in facts_in(faults(limited, plan, tmp_path))) == is_broken
    write_day(day, tmp_path / "day.xlsx")
    cells = independent.Day(tmp_path / "day.xlsx")
    cells.vehicles["Van"]["Max km"] = km
    assert independent.check(cells, plan_as_json(plan))[0] == ["Van: drives too far"] * is_broken
