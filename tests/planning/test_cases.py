"""Small days that planning tools tend to get wrong."""

import math
import random
import threading
from dataclasses import replace

import numpy as np
import pytest

from dispatch_app.model import Delivery, InputError, Load, Matrix, Window, WindowRule
from dispatch_app.planning import plan_day
from tests.planning.days import (
    advice_on,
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

DRIVER = {"break_after_min": 270, "break_min": 45}


def reason(day):
    (unplanned,) = plan_day(day).unplanned
    return unplanned.reason


def test_the_drive_home_must_fit_the_shift():
    day = road_day({"A": 100}, [order("A")], [van(end=600)])
    assert stated(reason(day), "rule.shift_over", "back", "missed_min", "end") == (620, 20, 600)


def test_twenty_orders_for_one_customer_are_one_stop():
    plan = plan_day(road_day({"A": 10}, [order(f"O{n}", "A", service_min=n + 1) for n in range(20)], [van()]))
    ((stop,),) = (circuit.stops for circuit in plan.circuits)
    assert (len(stop.consignment.orders), stop.leave - stop.start, stop.consignment.load.kg) == (20, 20, 200)


def test_windows_that_do_not_meet_make_two_stops():
    orders = [order("early", "A", window=(480, 540)), order("late", "A", window=(720, 780))]
    assert stops_of(plan_day(road_day({"A": 10}, orders, [van()]))) == [[("early",), ("late",)]]


def test_one_customers_orders_share_one_carrier_price():
    plan = plan_day(road_day({"A": 100}, [order("1", "A"), order("2", "A")], [van()], flat_tariff(50)))
    assert (plan.totals.cost, plan.totals.carrier_orders) == (50, 2)


def test_a_consignment_is_parted_where_only_its_parts_fit():
    orders = [order("big 1", "B", 70), order("big 2", "C", 70), order("1", "A", 30), order("2", "A", 30)]
    plan = plan_day(road_day({"A": 10, "B": 20, "C": 30}, orders, [van("One", 100), van("Two", 100)]))
    assert not plan.unplanned
    assert [circuit.load.kg for circuit in plan.circuits] == [100, 100]


def test_the_part_that_may_go_by_carrier_is_not_left_unplanned():
    orders = [
        order("full", "B", 90, delivery=Delivery.OWN),
        order("own", "A", 10, delivery=Delivery.OWN),
        order("any", "A", 50),
    ]
    plan = plan_day(road_day({"A": 10, "B": 20}, orders, [van(kg=100)], flat_tariff(5)))
    assert (plan.unplanned, [shipment.consignment.order_ids for shipment in plan.carrier]) == ((), [("any",)])


def test_a_customer_without_roads_is_named_and_the_rest_is_planned():
    day = road_day({"A": 10, "B": 20}, [order("A"), order("B"), order("X")], [van()])
    matrix = day.matrices["Shortest km"]
    blank = Matrix(matrix.labels, np.where([[0], [0], [1]], np.nan, matrix.values))
    plan = plan_day(replace(day, matrices=day.matrices | {"Shortest km": blank}))
    assert stops_of(plan) == [[("A",)]]
    assert facts_in(plan.warnings[0])["obstacle.no_road_from"]["customer"].values == {"code": "B"}
    customer, sheet = stated(plan.warnings[1], "obstacle.not_in_sheet", "customer", "sheet")
    assert (customer.values, sheet) == ({"code": "X"}, "Shortest km")


def test_a_named_customer_without_roads_is_not_called_a_customer():
    day = road_day({}, [order("A", "Lakovna Olše s.r.o.")], [van()])
    assert stated(reason(day), "obstacle.not_in_sheet", "customer") == ("Lakovna Olše s.r.o.",)


def test_an_order_heavier_than_every_vehicle():
    day = road_day({"A": 10}, [order("A", kg=1400)], [van(kg=1200), van("Small", 800)])
    assert stated(reason(day), "obstacle.too_big", "load", "capacity") == ((1400, "kg"), (1200, "kg"))
    assert plan_day(replace(day, tariff=flat_tariff(900, 2000))).totals.carrier_cost == 900


def test_an_order_beyond_the_tariff_has_no_offer():
    day = road_day({"A": 10}, [order("A", kg=1400)], [van(kg=1200)], flat_tariff(1))
    assert stated(reason(day), "offer.beyond_band", "kg", "most_kg") == (1400, 1000)
    plan = plan_day(replace(day, orders=(order("A", kg=1400, delivery=Delivery.CARRIER),)))
    assert plan.carrier[0].offer is None
    assert plan.warnings[0].kind == "plan.no_price"


def test_a_window_that_closes_too_early_gives_both_times():
    day = road_day({"A": 100}, [order("A", window=(420, 480))], [van()])
    assert stated(reason(day), "rule.late", "time", "missed_min", "limit") == (520, 40, 480)


def test_a_missing_feature_is_named():
    why = reason(road_day({"A": 10}, [order("A", needs=frozenset({"tail lift"}))], [van(kg=500)]))
    assert stated(why, "obstacle.features_nowhere", "needs") == (("tail lift",),)
    assert "obstacle.too_big" not in facts_in(why)


def test_a_full_fleet_is_named_with_the_capacity_that_binds():
    orders = [order("A", load=Load(10, 0, 3)), order("B", load=Load(10, 0, 2))]
    why = reason(road_day({"A": 20, "B": 10}, orders, [van(capacity=Load(500, math.inf, 4))]))
    assert stated(why, "obstacle.full", "vehicle", "free", "load") == ("Van", (2, "pallets"), (3, "pallets"))


def test_a_spare_van_is_used_for_the_one_order_it_suits():
    fleet = [van(), van("Spare", fixed_cost=5000, features=frozenset({"ADR"}))]
    plan = plan_day(road_day({"A": 10, "B": 20}, [order("A"), order("B", needs=frozenset({"ADR"}))], fleet))
    assert advice_on(plan, "B").on_circuit.vehicle == "Spare"


@pytest.mark.parametrize(("vans", "seed"), [(3, 0), (3, 1), (8, 2), (10, 3)])
def test_an_exactly_full_fleet_serves_every_order(vans, seed):
    chance, weights = random.Random(seed), []
    for _ in range(vans):
        cuts = [0, *sorted(chance.sample(range(10, 1000, 10), 3)), 1000]
        weights += np.diff(cuts).tolist()
    chance.shuffle(weights)
    km = {f"C{n}": chance.randint(-80, 80) for n in range(len(weights))}
    orders = [order(name, kg=kg) for name, kg in zip(km, weights, strict=True)]
    assert not plan_day(road_day(km, orders, [van(f"V{n}", 1000) for n in range(vans)])).unplanned


def test_five_orders_pay_for_a_van_that_none_would_alone():
    km = {f"C{n}": 100 + n for n in range(5)}
    plan = plan_day(road_day(km, map(order, km), [van(fixed_cost=300)], flat_tariff(120)))
    assert plan.totals.cost == 508
    for advice in plan.advice:
        assert stated(advice.reason, "reason.group", "stops", "km", "cost", "price") == (5, 208, 508, 600)
        assert advice.on_circuit.extra_km is None


def test_a_circuit_that_is_as_good_both_ways_serves_the_near_customers_first():
    km = {"Far": 90, "Near": 10}
    assert stops_of(plan_day(road_day(km, map(order, km), [van()]))) == [[("Near",), ("Far",)]]


def test_a_short_circuit_has_no_break_and_no_delay():
    (circuit,) = plan_day(road_day({"A": 60}, [order("A", service_min=10)], [van(**DRIVER)])).circuits
    assert (circuit.depart, circuit.back, circuit.breaks) == (420, 550, ())


@pytest.mark.parametrize(("km", "breaks", "back"), [(150, [690], 765), (300, [690, 1005], 1110)])
def test_a_break_comes_by_four_and_a_half_hours(km, breaks, back):
    (circuit,) = plan_day(road_day({"A": km}, [order("A")], [van(**DRIVER)])).circuits
    assert ([pause.start for pause in circuit.breaks], circuit.back) == (breaks, back)


def test_a_break_is_taken_while_waiting_where_that_saves_time():
    orders = [order("A", window=(480, 480)), order("B", window=(660, 700))]
    (circuit,) = plan_day(road_day({"A": 60, "B": 150}, orders, [van(**DRIVER)])).circuits
    assert ([pause.start for pause in circuit.breaks], circuit.back) == ([615], 810)


def test_one_van_makes_two_trips_with_reloading_and_counts_driving_across_them():
    fleet = [van(kg=100, max_trips=2, reload_min=30, **DRIVER)]
    first, second = plan_day(
        road_day({"A": 100, "B": 100}, [order("A", kg=90), order("B", kg=90)], fleet)
    ).circuits
    assert (first.back, second.depart, second.back) == (620, 650, 895)
    assert (first.breaks, second.breaks[0].start) == ((), 720)


def test_a_vehicle_leaves_as_late_as_is_useful():
    (circuit,) = plan_day(
        road_day({"A": 30}, [order("A", window=(600, 700))], [van(cost_per_hour=60)])
    ).circuits
    assert (circuit.depart, circuit.cost) == (570, 120)


def test_the_second_window_is_used_when_the_first_is_missed():
    day = road_day({"A": 100}, [order("A", windows=(Window(420, 480), Window(780, 840)))], [van()])
    assert plan_day(day).circuits[0].stops[0].start == 780


def test_under_the_finish_rule_service_ends_within_the_window():
    day = road_day({"A": 50}, [order("A", window=(420, 480), service_min=20)], [van()])
    assert not plan_day(day).unplanned
    strict = replace(day, settings=replace(day.settings, window_rule=WindowRule.FINISH))
    assert stated(reason(strict), "rule.finishes_late", "time", "missed_min") == (490, 10)


def test_a_flexible_window_is_missed_at_its_price():
    costs = {"flexible_share": 0.5, "early_cost_per_min": 1, "late_cost_per_min": 2}
    (circuit,) = plan_day(road_day({"A": 70}, [order("A", window=(420, 480))], [van()], **costs)).circuits
    assert (circuit.stops[0].late_min, circuit.cost) == (10, 160)


def test_traffic_changes_speed_in_the_middle_of_a_leg():
    day = road_day({"A": 60}, [order("A")], [van()], traffic=[(450, 0.5), (540, 1)])
    (circuit,) = plan_day(day).circuits
    assert (circuit.stops[0].start, circuit.back) == (510, 585)


@pytest.mark.parametrize(("wait", "leave", "driving"), [(False, 480, 150), (True, 540, 120)])
def test_waiting_out_traffic_lowers_the_driving(wait, leave, driving):
    traffic = [(480, 0.5), (540, 1)]
    day = road_day(
        {"A": 60}, [order("A", window=(480, 480))], [van()], traffic=traffic, wait_out_traffic=wait
    )
    (circuit,) = plan_day(day, "shortest-min").circuits
    assert (circuit.stops[0].leave, circuit.driving_min) == (pytest.approx(leave), pytest.approx(driving))


def test_a_day_with_no_orders_or_no_vehicles():
    assert plan_day(road_day({}, [], [van()])).circuits == ()
    assert "obstacle.no_vehicles" in facts_in(reason(road_day({"A": 1}, [order("A")], [])))


def test_an_objective_without_its_matrices_is_refused():
    day = road_day({"A": 1}, [order("A")], [van()])
    day = replace(day, matrices={name: day.matrices[name] for name in ("Fastest km", "Fastest min")})
    assert plan_day(day).objective == "fastest-km"
    with pytest.raises(InputError) as refusal:
        plan_day(day, "shortest-km")
    assert stated(refusal.value.problems, "plan.sheets_missing", "km", "min") == (
        "Shortest km",
        "Shortest min",
    )


def test_a_small_day_is_proved_also_when_seconds_are_given():
    assert plan_day(random_day(1, 10, {"windows", "carrier"}), "fastest-cost", seconds=600).proven_optimal


def test_stopping_keeps_the_best_plan_so_far(tmp_path):
    day, stop, seen = random_day(1, 60, {"windows", "carrier"}), threading.Event(), []

    def stop_at_the_first_plan(progress):
        if progress.best_cost is not None:
            seen.append(progress)
            stop.set()

    plan = plan_day(day, "fastest-cost", effort="thorough", on_progress=stop_at_the_first_plan, stop=stop)
    assert faults(day, plan, tmp_path) == []
    assert (plan.totals.unplanned_orders, plan.totals.cost) <= (
        seen[0].unplanned_orders,
        seen[0].best_cost + 1e-3,
    )
