import random
from contextlib import suppress
from dataclasses import replace

import pytest

from dispatch_app.model import Decision, Delivery, InputError, Load, Window
from dispatch_app.planning import plan_day
from dispatch_app.planning.editing.edits import (
    BestPosition,
    LeaveUnplanned,
    OnCircuit,
    OwnTrip,
    ToCarrier,
    carry_over,
    move,
    quote,
)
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

KM = {"A": 10, "B": 20, "C": -30, "D": 25}
ORDERS = [order("A", kg=40, window=(420, 440)), order("B", kg=40), order("C", kg=40)]
DAY = road_day(
    KM, ORDERS, [van("One", 100), van("Two", 100), van("Three", 100, fixed_cost=5)], flat_tariff(70)
)


@pytest.fixture(scope="module")
def plan():
    return plan_day(DAY)


def test_a_broken_rule_is_allowed_and_named(plan):
    vehicle = advice_on(plan, "A").on_circuit.vehicle
    moved = move(DAY, plan, "C", OnCircuit(vehicle, 1, 0))
    assert stops_of(moved) == [[("C",), ("A",), ("B",)]]
    heavy, late = moved.warnings
    assert stated(heavy, "rule.over_capacity", "vehicle", "load") == (vehicle, (120, "kg"))
    assert stated(late, "rule.late", "time", "missed_min", "limit") == (490, 50, 440)
    assert not moved.proven_optimal


def test_a_dearer_choice_is_explained_and_best_position_takes_it_back(plan):
    moved = move(DAY, plan, "B", ToCarrier())
    assert moved.totals.cost == plan.totals.cost + 70 - 20
    assert "reason.by_hand" in facts_in(advice_on(moved, "B").reason)
    assert move(DAY, moved, "B", BestPosition()).totals == plan.totals


def test_a_move_to_where_it_is_changes_nothing(plan):
    assert move(DAY, plan, "B", OnCircuit(advice_on(plan, "B").on_circuit.vehicle)) is plan


def test_where_there_is_no_place_the_error_says_why():
    day = road_day(KM, ORDERS, [van(kg=100)], flat_tariff(70))
    with pytest.raises(InputError) as refusal:
        move(day, plan_day(day), "C", BestPosition())
    assert stated(refusal.value.problems, "obstacle.full", "free", "load") == ((20, "kg"), (40, "kg"))


def test_a_late_order_gets_three_answers_and_nothing_else_moves(plan):
    day, advice, plans = quote(DAY, plan, order("D", kg=10))
    assert (advice.on_circuit.cost, advice.dedicated.cost, advice.by_carrier.cost) == (10, 55, 70)
    assert [plans[way].totals.cost - plan.totals.cost for way in list(Decision)[:3]] == [10, 55, 70]
    for accepted in plans.values():
        assert [
            rest for trip in stops_of(accepted) if (rest := [s for s in trip if s != ("D",)])
        ] == stops_of(plan)
    assert day.orders[-1].id == "D"


def test_a_locked_vehicle_is_not_offered(plan):
    locked = {advice_on(plan, "B").on_circuit.vehicle}
    assert quote(DAY, plan, order("D"), locked).advice.on_circuit.cost == 50
    moved = move(DAY, move(DAY, plan, "B", ToCarrier()), "B", BestPosition(), locked)
    assert advice_on(moved, "B").on_circuit.vehicle not in locked


def test_a_late_order_joins_its_customers_stop(plan):
    accepted = quote(DAY, plan, order("B2", "B")).plans[Decision.CIRCUIT]
    assert advice_on(accepted, "B2").consignment.order_ids == ("B", "B2")


def test_a_vehicle_taken_out_leaves_its_orders_unplanned(plan):
    gone = advice_on(plan, "C").dedicated.vehicle
    after = carry_over(replace(DAY, vehicles=tuple(v for v in DAY.vehicles if v.name != gone)), plan)
    assert [item.consignment.order_ids for item in after.unplanned] == [("C",)]
    ways = facts_in(after.unplanned[0].reason)
    assert (ways["reason.could_go_alone"]["cost"], ways["reason.could_ship"]["price"]) == (65, 70)


def edited(day, **changes):
    return replace(day, orders=(day.orders[0], replace(day.orders[1], **changes)))


def shared_stop(price):
    orders = [order("1", "A", window=(480, 600), address="Hlavní 1"), order("2", "A", address="Hlavní 1")]
    day = road_day(
        {"A": 10, "B": 20}, orders, [van(kg=100), van("Other", 100, fixed_cost=5)], flat_tariff(price)
    )
    return day, plan_day(day)


def test_an_order_edited_to_have_needs_leaves_the_carrier():
    day, plan = shared_stop(price=5)
    after = carry_over(edited(day, needs=frozenset({"ADR"})), plan)
    assert [each.consignment.order_ids for each in (*after.carrier, *after.unplanned)] == [("1",), ("2",)]
    assert len(after.unplanned) == 1


@pytest.mark.parametrize("change", [{"delivery": Delivery.OWN}, {"pinned_to": "Van"}])
def test_an_order_edited_to_stay_off_the_carrier_is_parted_and_its_rule_named(change):
    day, plan = shared_stop(price=5)
    assert [each.consignment.order_ids for each in plan.carrier] == [("1", "2")]
    after = carry_over(edited(day, **change), plan)
    found = [
        (each.consignment.order_ids, [fault.kind for fault in each.violations]) for each in after.carrier
    ]
    assert found == [(("1",), []), (("2",), ["rule.not_for_carrier"])]


@pytest.mark.parametrize(
    ("change", "broken"),
    [
        ({"delivery": Delivery.CARRIER}, {"rule.carrier_only"}),
        ({"pinned_to": "Other"}, {"rule.pinned"}),
        ({"load": Load(95)}, {"rule.over_capacity"}),
        ({"windows": (Window(700, 800),)}, set()),
        ({"address": "Polní 7"}, set()),
    ],
)
def test_an_edit_parts_a_stop_whose_orders_no_longer_belong_together(change, broken):
    day, plan = shared_stop(price=500)
    assert stops_of(plan) == [[("1", "2")]]
    after = carry_over(edited(day, **change), plan)
    assert stops_of(after) == [[("1",), ("2",)]]
    assert {fault.kind for fault in after.broken_rules} == broken


@pytest.mark.parametrize("change", [{"notes": "Ring"}, {"load": Load(20)}, {"delivery": Delivery.OWN}])
def test_a_harmless_edit_leaves_the_stop_whole(change):
    day, plan = shared_stop(price=500)
    assert stops_of(carry_over(edited(day, **change), plan)) == [[("1", "2")]]


def test_an_order_edited_to_another_place_leaves_its_stop():
    day, plan = shared_stop(price=500)
    after = carry_over(edited(day, place_label="B"), plan)
    assert (stops_of(after), after.unplanned[0].consignment.order_ids) == ([[("1",)]], ("2",))


def test_a_locked_circuit_is_unchanged_by_a_new_order(plan):
    locked = next(circuit for circuit in plan.circuits if len(circuit.stops) == 2)
    again = plan_day(replace(DAY, orders=(*DAY.orders, order("D"))), locked=[locked])
    assert locked in again.circuits
    assert not again.unplanned


@pytest.mark.parametrize("seed", range(12))
def test_random_edits_lose_no_order_and_agree_with_a_fresh_evaluation(seed, tmp_path):
    day, chance = random_day(seed, 14, customers=11), random.Random(seed)
    plans = [plan_day(day, chance.choice(day.objectives), effort="quick")]
    for _ in range(15):
        name = chance.choice(day.vehicles).name
        on_circuit = OnCircuit(name, chance.randint(1, 2), chance.choice([None, 0, 2]))
        target = chance.choice(
            [on_circuit, on_circuit, OwnTrip(), OwnTrip(name), ToCarrier(), LeaveUnplanned(), BestPosition()]
        )
        if chance.random() < 0.2 and len(plans) > 1:
            plans.pop()
        with suppress(InputError):
            plans.append(move(day, plans[-1], chance.choice(day.orders).id, target))
        plan = plans[-1]
        assert not {"check.not_once", "check.total"} & facts_in(faults(day, plan, tmp_path)).keys()
    assert len(plans) > 3
    for plan in plans[1:]:
        fresh = carry_over(replace(day), plan)
        assert fresh.totals.cost == pytest.approx(plan.totals.cost, abs=0.01)
        assert [replace(each, reason="") for each in fresh.advice] == [
            replace(each, reason="") for each in plan.advice
        ]
