"""Orders that are too large for any vehicle."""

import random
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import pytest

from dispatch_app.model import Decision, Delivery, InputError, Load, Priority, Tariff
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
    take_off_piece,
)
from dispatch_app.reports.plan_json import plan_as_json
from tests.planning.days import (
    MORE_RULES,
    RULES,
    advice_on,
    facts_in,
    faults,
    flat_tariff,
    independent_faults,
    order,
    random_day,
    road_day,
    stated,
    van,
)

KM = {"A": 10, "B": 20}
BIG = order("A", kg=300, may_split_into=6, service_min=15, cash_on_delivery=900)


def cash(consignment):
    return sum(order.cash_on_delivery for order in consignment.orders)


def entries(plan):
    stops = [stop for circuit in plan.circuits for stop in circuit.stops]
    return [each.consignment for each in (*stops, *plan.carrier, *plan.unplanned, *plan.later)]


def lots(plan, name="A"):
    """Vehicle and number of pieces."""
    stops = ((circuit, stop.consignment) for circuit in plan.circuits for stop in circuit.stops)
    return sorted((circuit.vehicle.name, each.pieces[name]) for circuit, each in stops if name in each.pieces)


def assert_all_there_once(day, plan):
    goods = [each for consignment in entries(plan) for each in consignment.orders]
    for whole in day.orders:
        own = [each for each in goods if each.id == whole.id]
        assert sorted(each.piece for each in own) in ([0], list(range(1, whole.may_split_into + 1)))
        assert Load.total(each.load for each in own) == pytest.approx(whole.load)
        assert sum(each.cash_on_delivery for each in own) == whole.cash_on_delivery
    assert Counter(advice.consignment for advice in plan.advice) == Counter(entries(plan))


def test_an_order_that_a_vehicle_can_carry_is_never_split():
    day = road_day(KM, [BIG], [van("One", 150), van("Two", 150), van("Lorry", 300, fixed_cost=900)])
    assert [each.orders for each in entries(plan_day(day))] == [(BIG,)]


def test_pieces_travel_apart_each_stop_with_its_full_service_time(tmp_path):
    day = road_day(KM, [BIG], [van("One", 200), van("Two", 100)])
    plan = plan_day(day)
    assert lots(plan) == [("One", 4), ("Two", 2)]
    assert [stop.leave - stop.start for c in plan.circuits for stop in c.stops] == [15, 15]
    assert sorted(map(cash, entries(plan))) == [0, 900]
    assert not plan.proven_optimal
    assert faults(day, plan, tmp_path) == independent_faults(day, plan, tmp_path) == []


def test_small_vans_share_an_order_when_the_lorry_is_taken():
    orders = [BIG, order("B", kg=250, pinned_to="Lorry")]
    day = road_day(KM, orders, [van("Lorry", 250), *(van(f"Van {n}", 50) for n in range(6))])
    assert lots(plan_day(day)) == [(f"Van {n}", 1) for n in range(6)]


def test_the_carrier_takes_it_whole_where_that_is_cheaper():
    day = road_day(KM, [BIG], [van("One", 150), van("Two", 150)], flat_tariff(30))
    plan = plan_day(day)
    assert [(each.consignment.orders, each.offer.price) for each in plan.carrier] == [((BIG,), 30)]
    assert advice_on(plan, "A").on_circuit.cost == 40
    assert lots(move(day, plan, "A", BestPosition())) == [("One", 3), ("Two", 3)]


def test_the_carrier_takes_the_pieces_that_its_tariff_has_prices_for(tmp_path):
    day = road_day(KM, [BIG], [van("One", 100)], flat_tariff(30, up_to_kg=100))
    plan = plan_day(day)
    assert (lots(plan), [each.consignment.pieces for each in plan.carrier]) == ([("One", 2)], [{"A": 2}] * 2)
    assert plan.totals.carrier_orders == 1
    assert faults(day, plan, tmp_path) == independent_faults(day, plan, tmp_path) == []


def test_a_split_order_counts_once_when_not_all_fit():
    others = [order(f"B{n}", "B", kg=150) for n in range(2)]
    plan = plan_day(road_day(KM, [BIG, *others], [van("One", 150), van("Two", 150)]))
    assert (plan.totals.unplanned_orders, lots(plan)) == (1, [])
    urgent = replace(BIG, priority=Priority.HIGH)
    plan = plan_day(road_day(KM, [urgent, *others], [van("One", 150), van("Two", 150)]))
    assert (plan.totals.unplanned_orders, lots(plan)) == (2, [("One", 3), ("Two", 3)])
    assert advice_on(plan, "B0").reason.values["sentences"][0].kind == "reason.gave_way"


def test_one_order_goes_in_full_before_two_go_in_part():
    orders = [order(name, kg=300, may_split_into=3) for name in KM]
    plan = plan_day(road_day(KM, orders, [van(f"Van {n}", 100) for n in range(4)]))
    assert plan.totals.unplanned_orders == 1


def test_the_cash_goes_with_a_piece_that_is_delivered():
    plan = plan_day(road_day(KM, [BIG], [van("One", 100)]))
    assert [cash(each) for each in entries(plan) if each.has_cash] == [900]
    assert cash(plan.circuits[0].stops[0].consignment) == 900


def test_an_order_whose_pieces_are_too_large_stays_whole_and_says_so():
    plan = plan_day(road_day(KM, [BIG], [van("One", 40)]))
    assert stated(plan.unplanned[0].reason, "obstacle.even_in_pieces", "pieces") == (6,)


@pytest.fixture(scope="module")
def split():
    fleet = [van("One", 200), van("Two", 100), van("Spare", 100, fixed_cost=1)]
    post = replace(flat_tariff(500).carriers[0], cash_on_delivery_fee=7)
    day = road_day(KM, [BIG], fleet, Tariff((post,)))
    return day, plan_day(day)


def key_on(plan, vehicle):
    return next(c for c in plan.circuits if c.vehicle.name == vehicle).stops[0].consignment.keys[0]


def test_a_key_moves_one_part_and_an_id_all_of_them(split, tmp_path):
    day, plan = split
    assert lots(move(day, plan, key_on(plan, "Two"), OwnTrip("Spare"))) == [("One", 4), ("Spare", 2)]
    assert lots(move(day, plan, key_on(plan, "Two"), OnCircuit("One"))) == [("One", 6)]
    assert [each.consignment.orders for each in move(day, plan, "A", ToCarrier()).carrier] == [(BIG,)]
    for vehicle, price in (("One", 507), ("Two", 500)):
        shipped = move(day, plan, key_on(plan, vehicle), ToCarrier())
        assert (shipped.totals.carrier_cost, faults(day, shipped, tmp_path)) == (price, [])


def test_a_single_piece_can_be_taken_off_and_put_elsewhere(split):
    day, plan = split
    lighter = take_off_piece(day, plan, key_on(plan, "One"))
    moved = move(day, lighter, lighter.unplanned[0].consignment.keys[0], OwnTrip("Spare"))
    assert lots(moved) == [("One", 3), ("Spare", 1), ("Two", 2)]


def test_pieces_stay_on_their_vehicles_when_a_lorry_comes(split, tmp_path):
    day, plan = split
    day = replace(day, vehicles=(*day.vehicles, van("Lorry")))
    kept = carry_over(day, plan)
    assert lots(kept) == lots(plan)
    assert [each.kind for each in (*kept.warnings, *faults(day, kept, tmp_path))] == [
        "rule.split_needlessly"
    ] * 2


def test_a_late_order_is_quoted_in_pieces():
    day = road_day(
        KM, [order("B", kg=100)], [van("One", 200), van("Two", 200, fixed_cost=5)], flat_tariff(90)
    )
    plan = plan_day(day)
    answer = quote(day, plan, BIG)
    assert lots(answer.plans[Decision.CIRCUIT]) == [("One", 2), ("Two", 4)]
    assert (answer.advice.on_circuit.cost, answer.advice.by_carrier.cost) == (25, 90)
    assert answer.plans[Decision.CARRIER].totals.cost == plan.totals.cost + 90
    assert stated(answer.advice.dedicated.note, "obstacle.room_for_some", "placed") == (4,)


@pytest.mark.parametrize(("count", "kind"), [(3, "check.pieces_not_once"), (7, "check.too_many_pieces")])
def test_the_check_counts_the_pieces(split, tmp_path, count, kind):
    def recount(written):
        written["circuits"][0]["stops"][0]["pieces"]["A"] = count

    assert kind in facts_in(faults(*split, tmp_path, recount))


@pytest.mark.parametrize("pieces", [{"A": 0}, {"A": 1.5}, {"A": "2"}, {"Z": 1}, [2]])
def test_the_check_names_the_place_of_unreadable_pieces(split, tmp_path, pieces):
    with pytest.raises(InputError, match=r"stops\[0\]\.pieces"):
        faults(*split, tmp_path, lambda written: written["circuits"][0]["stops"][0].update(pieces=pieces))


def test_a_plan_without_the_new_rules_has_none_of_their_keys():
    circuit = plan_as_json(plan_day(road_day(KM, [order("A")], [van()])))["circuits"][0]
    assert circuit.keys().isdisjoint({"start_at", "end_at", "adr_points"})
    assert circuit["stops"][0].keys() == {"orders", "start", "leave"}


def day_with_large_orders(seed):
    chance = random.Random(seed)
    rules = [rule for rule in (*RULES, *MORE_RULES) if chance.random() < 0.3]
    day = random_day(seed, 8, rules, customers=6)
    large = [
        replace(
            o, load=Load(chance.choice([320, 400])), may_split_into=chance.randint(2, 9), cash_on_delivery=50
        )
        for o in day.orders[:2]
    ]
    return replace(day, orders=(*large, *day.orders[2:]))


def edited(chance, day, plan):
    name = chance.choice(day.orders[:3]).id
    key = chance.choice([name, *(key for each in entries(plan) if each.holds(name) for key in each.keys)])
    vehicle, roll = chance.choice(day.vehicles).name, chance.random()
    if roll < 0.1:
        return day, take_off_piece(day, plan, key)
    if roll < 0.3:
        change = chance.choice(
            [
                {"may_split_into": chance.randint(1, 5)},
                {"load": Load(chance.choice([60, 500]))},
                {"delivery": chance.choice(list(Delivery))},
            ]
        )
        day = replace(day, orders=tuple(replace(o, **change) if o.id == name else o for o in day.orders))
        return day, carry_over(day, plan)
    if roll < 0.35:
        locked = [circuit for circuit in plan.circuits if circuit.vehicle.name == vehicle]
        how = chance.choice([{"locked": locked}, {"locked_trips": locked[:1]}])
        return day, plan_day(day, effort="quick", **how)
    targets = [BestPosition(), OwnTrip(), OwnTrip(vehicle), ToCarrier(), LeaveUnplanned()]
    return day, move(day, plan, key, chance.choice([*targets, OnCircuit(vehicle, chance.randint(1, 2))]))


@pytest.mark.parametrize("seed", range(12))
def test_every_piece_is_there_once_through_any_edits_and_undos(seed, tmp_path):
    chance, day = random.Random(seed), day_with_large_orders(seed)
    history = [(day, plan_day(day, effort="quick"))]
    assert faults(*history[0], tmp_path) == independent_faults(*history[0], tmp_path) == []
    for _ in range(30):
        assert_all_there_once(*history[-1])
        if len(history) > 1 and chance.random() < 0.2:
            history.pop()
        with suppress(InputError):
            history.append(edited(chance, *history[-1]))
