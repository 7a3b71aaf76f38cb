"""What is never offered to a carrier."""

import math
import random
from dataclasses import replace

import pytest

from dispatch_app.model import Carrier, Delivery, Rate, Tariff
from dispatch_app.planning import plan_day
from dispatch_app.planning.editing.edits import carry_over
from tests.planning.days import facts_in, faults, flat_tariff, order, road_day, van

CHILLED = frozenset({"chilled"})


def shipped(plan):
    return [each for shipment in plan.carrier for each in shipment.consignment.orders]


@pytest.mark.parametrize("seed", range(30))
def test_an_order_with_needs_goes_by_carrier_only_if_its_own_delivery_says_so(seed):
    chance = random.Random(seed)
    orders = [
        order(
            f"O{number}",
            chance.choice("AB"),
            kg=chance.choice([10, 60, 150]),
            needs=chance.choice([frozenset(), CHILLED]),
            delivery=chance.choice([Delivery.ANY, Delivery.ANY, Delivery.CARRIER]),
            may_split_into=chance.choice([1, 2]),
        )
        for number in range(7)
    ]
    vehicles = [van(kg=100, features=chance.choice([frozenset(), CHILLED]))]
    plan = plan_day(road_day({"A": 50, "B": 80}, orders, vehicles, flat_tariff(1)), effort="quick")
    demanded = {each.id for each in orders if each.needs and each.delivery is Delivery.CARRIER}
    assert {each.id for each in shipped(plan) if each.needs} == demanded


def test_a_shipment_that_comes_to_hold_chilled_goods_does_not_pass_for_right(tmp_path):
    day = road_day({"A": 50}, [order("dry", "A"), order("milk", "A")], [van()], flat_tariff(1))
    plan = plan_day(day)
    assert len(plan.carrier) == 1
    dry, milk = day.orders
    day = replace(day, orders=(replace(dry, delivery=Delivery.CARRIER), replace(milk, needs=CHILLED)))
    assert "offer.needs" in facts_in(faults(day, plan, tmp_path))
    assert [each.id for each in shipped(carry_over(day, plan))] == ["dry"]


@pytest.mark.parametrize(("postcode", "why"), [("", "offer.no_postcode"), ("53002", "offer.no_country")])
def test_there_is_no_offer_where_the_postcode_zones_cannot_be_applied(postcode, why):
    rates = (Rate(100, math.inf, 5), Rate(100, "Home", 9), Rate(100, "Abroad", 90))
    post = Carrier(name="Post", rates=rates, postcode_zones={"CZ-53": "Home", "DE-53": "Abroad"})
    day = road_day({"A": 50}, [order("A", postcode=postcode)], [], Tariff((post,)))
    (left,) = plan_day(day).unplanned
    assert why in facts_in(left.reason)
    known = replace(day, orders=(order("A", postcode="53002", country="CZ"),))
    assert plan_day(known).totals.carrier_cost == 9
