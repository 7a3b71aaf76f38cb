"""The chart and the advice, on the day of Exnar and Machač and on tariffs with surcharges."""

import math
from dataclasses import replace

import pytest

from dispatch_app.folders import SAMPLE_DAYS
from dispatch_app.model import Carrier, Delivery, Enquiry, Rate, Tariff
from dispatch_app.planning import make_or_buy_chart, plan_day
from dispatch_app.wording import say, speaking
from dispatch_app.workbook import read_day
from tests.planning.days import advice_on, facts_in, flat_tariff, order, road_day, stated, van


@pytest.fixture(scope="module")
def paper():
    return read_day(SAMPLE_DAYS / "paper-15-customers.xlsx")


def test_the_chart_has_both_halves_of_figure_2(paper):
    chart = make_or_buy_chart(paper)
    row = next(cells for band, cells in zip(chart.bands, chart.cells, strict=True) if band.up_to_kg == 75)
    assert [(cell.max_detour_km, cell.max_dedicated_km, cell.colour) for cell in row] == [
        (139, 69.5, "green"),
        (152, 76, "yellow"),
        (189, 94.5, "white"),
        (205, 102.5, "white"),
    ]
    assert (len(chart.bands), [zone.to_km for zone in chart.zones]) == (14, [50, 100, 200, 300])
    assert make_or_buy_chart(paper, cost_per_km=2).cells[0][0].max_detour_km == 18


def test_without_a_tariff_there_is_no_chart(paper):
    assert make_or_buy_chart(replace(paper, tariff=Tariff())) is None


def test_all_three_options_are_priced(paper):
    def advice_on_customer_2(day):
        return next(advice for advice in plan_day(day).advice if advice.consignment.customer == "2")

    assert stated(advice_on_customer_2(paper).dedicated.note, "obstacle.none_free", "cost") == pytest.approx(
        [276.4]
    )
    advice = advice_on_customer_2(replace(paper, vehicles=(*paper.vehicles, van("Spare"))))
    assert [advice.on_circuit.cost, advice.dedicated.cost, advice.by_carrier.cost] == pytest.approx(
        [29.5, 276.4, 154]
    )


def test_the_advice_says_when_the_fixed_cost_overrules_the_chart():
    plan = plan_day(road_day({"A": 20}, [order("A")], [van(fixed_cost=100)], flat_tariff(60)))
    km, cost, costs = stated(plan.advice[0].reason, "reason.beyond_chart", "km", "cost", "costs")
    assert (km, cost, [*facts_in(costs)]) == (60, 140, ["reason.fixed_cost"])


def test_the_advice_says_when_a_pin_overrules_the_chart():
    plan = plan_day(road_day({"A": 100}, [order("A", pinned_to="Van")], [van()], flat_tariff(60)))
    facts = facts_in(plan.advice[0].reason)
    assert (facts["reason.against_carrier"]["price"], facts["offer.pinned"]["vehicle"]) == (60, "Van")
    assert plan.advice[0].max_detour_km is None


def test_the_advice_says_that_the_carrier_does_not_keep_a_window():
    sent = order("A", window=(600, 660), delivery=Delivery.CARRIER)
    day = road_day({"A": 100}, [sent], [van()], flat_tariff(60, keeps_windows=False))
    assert stated(plan_day(day).advice[0].reason, "reason.window_not_kept", "windows") == (((600, 660),),)
    assert not plan_day(replace(day, orders=(replace(day.orders[0], delivery=Delivery.OWN),))).carrier


def test_chart_figures_use_the_cheapest_vehicle_that_could_carry_the_consignment():
    fleet = [van("Small", 50, cost_per_km=1), van("Lorry", cost_per_km=4)]
    plan = plan_day(
        road_day({"A": 100, "B": 100}, [order("A", kg=40), order("B", kg=400)], fleet, flat_tariff(80))
    )
    assert [advice_on(plan, name).max_detour_km for name in "AB"] == [80, 20]


def test_an_assumed_cost_per_km_is_no_money_in_any_reason_or_option():
    km = {"A": 10, "B": 20, "C": -400, "D": 30}
    orders = [order("A"), order("B"), order("C"), order("D", kg=95, delivery=Delivery.CARRIER)]
    day = road_day(km, orders, [van(kg=100, rate_assumed=True)], flat_tariff(60), currency="CZK")
    plan = plan_day(day)
    said = [(a.reason, a.on_circuit.note, a.dedicated.note, a.by_carrier.note) for a in plan.advice]
    assert {advice.decision for advice in plan.advice} == {"circuit", "carrier"}
    assert [each.consignment.order_ids for each in plan.carrier] == [("D",)]
    assert "offer.no_rate" in facts_in(said)
    assert [kind for kind, values in facts_in(said, plan.warnings).items() if "cost" in values] == []
    assert {advice.max_detour_km for advice in plan.advice} == {None}
    assert make_or_buy_chart(day) is None
    assert "plan.carrier_not_compared" in facts_in(plan.warnings)


def parts_of(advice):
    (parts,) = stated(advice.by_carrier.note, "offer.parts", "parts")
    return {part.values["label"].kind: pytest.approx(part.values["amount"]) for part in parts}


@pytest.mark.parametrize(("cash", "decision"), [(0, "carrier"), (900, "dedicated")])
def test_the_cash_on_delivery_fee_is_paid_once_and_can_turn_the_decision(cash, decision):
    tariff = Tariff((replace(flat_tariff(50).carriers[0], cash_on_delivery_fee=30),))
    orders = [order(name, "A", cash_on_delivery=cash) for name in "12"]
    (advice,) = plan_day(road_day({"A": 30}, orders, [van()], tariff)).advice
    assert (advice.decision, advice.by_carrier.cost) == (decision, 80 if cash else 50)
    if cash:
        assert parts_of(advice) == {"price.tariff": 50, "price.cash_on_delivery": 30}


def test_a_reason_writes_money_as_its_language_does():
    plan = plan_day(road_day({"A": 990}, [order("A")], [van()], flat_tariff(1851.7), currency="CZK"))
    with speaking("cs"):
        assert "1\xa0851,70 Kč" in say(plan.advice[0].reason)


FREIGHT = Carrier(
    name="Freight",
    rates=(Rate(1000, 100, 50), Rate(1000, "islands", 200)),
    postcode_zones={"7": "islands"},
    per_100_kg=True,
    minimum_charge=40,
    fuel_percent=10,
    toll_per_kg=0.1,
    kg_per_m3=250,
)


@pytest.mark.parametrize(
    ("kg", "m3", "km", "postcode", "price"),
    [
        (200, 0, 100, "1", 130),
        (10, 0, 5, "1", 45),
        (10, 2, 5, "1", 325),
        (10, 0, 5, "", None),
        (100, 0, 900, "71 000", 230),
        (100, 0, 101, "1", None),
    ],
)
def test_a_price_is_made_up_of_its_surcharges(kg, m3, km, postcode, price):
    offer = FREIGHT.offer(Enquiry(kg, km, m3, postcode))
    assert (offer and offer.price) == pytest.approx(price)


def test_the_longest_postcode_prefix_decides_and_the_cheapest_carrier_wins():
    zoned = replace(FREIGHT, postcode_zones={"7": "far", "71 0": "near"})
    assert zoned.postcode_zone(Enquiry(1, postcode="71000")) == "near"
    tariff = Tariff((FREIGHT, *flat_tariff(100).carriers))
    assert [tariff.offer(Enquiry(kg, 50, postcode="1")).carrier for kg in (10, 200)] == ["Freight", "Post"]


def test_the_advice_and_the_chart_include_the_surcharges():
    day = road_day({"A": 65}, [order("A", postcode="1")], [van(kg=math.inf)], Tariff((FREIGHT,)))
    (advice,) = plan_day(day).advice
    assert parts_of(advice) == {"price.per_100_kg": 5, "price.minimum": 35, "price.fuel": 4, "price.toll": 1}
    assert advice.dedicated_above_kg == pytest.approx(200, abs=0.01)
    assert make_or_buy_chart(day).cells[0][0].price == pytest.approx(650)
