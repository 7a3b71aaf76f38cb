"""Carriers' contracts in their long form: random ones against a plain pricer, and their edge cases."""

import csv
import datetime as dt
import math
import os
import random
from dataclasses import replace

import pytest

from dispatch_app.model import Carrier, Consignment, Delivery, Enquiry, Load, Rate, Surcharge, Tariff
from dispatch_app.planning import make_or_buy_chart, plan_day
from dispatch_app.planning.rules.offers import offer_for, why_no_offer
from dispatch_app.workbook import read_day, write_day
from tests.planning import plain_pricer
from tests.planning.days import order, road_day, van

TODAY = dt.date(2027, 3, 2)
SEEDS = range(int(os.environ.get("DISPATCH_CONTRACTS", "25")))
PREFIXES = {"1": "North", "11": "Centre", "2": "North", "25": "South"}


def maybe(chance, share, *choices):
    return chance.choice(choices) if chance.random() < share else None


def random_rate(chance):
    row = {
        "Up to m3": maybe(chance, 0.15, 1, 4),
        "Up to pallets": maybe(chance, 0.2, 1, 3),
        "Up to loading metres": maybe(chance, 0.1, 0.8, 2.4),
        "Price": chance.randint(10, 400),
        "Minimum": maybe(chance, 0.3, 50, 150),
        "Maximum": maybe(chance, 0.2, 300, 900),
    }
    if chance.random() < 0.5:
        unit = maybe(chance, 0.6, *plain_pricer.LIMITS)
        by_kg = unit in (None, "kg")
        row |= {"Rate": chance.randint(1, 60), "Unit": unit, "Started": maybe(chance, 0.5, "yes", "no")}
        row |= {"Per": maybe(chance, 0.8, 10, 100) if by_kg else maybe(chance, 0.3, 0.5, 2)}
        row |= {"Above": maybe(chance, 0.4, 30 if by_kg else 1), "Price": maybe(chance, 0.5, 20, 80)}
    return row


def random_contract(chance):
    tables = {"Rates": [], "Carriers": [], "Surcharges": [], "Zones": []}
    earlier, later = TODAY - dt.timedelta(days=1), TODAY + dt.timedelta(days=1)
    periods = [(None, None), (TODAY, None), (None, TODAY), (earlier, later), (None, earlier), (later, None)]
    for name in ("Haulo", "Parcelo")[: chance.randint(1, 2)]:
        of, zones = {"Carrier": name}, PREFIXES if chance.random() < 0.6 else {}
        services = chance.choice([[None], ["slow", "fast"]])
        for service in services:
            for zone in (*dict.fromkeys(zones.values()), *chance.sample([50, 120, 300, None], 2)):
                for n, kg in enumerate(chance.sample([10, 31.5, 100, 300, 1000, None], chance.randint(1, 5))):
                    first, last = chance.choice(periods if n else periods[:4])
                    place = {"Service": service, "Zone": zone, "Up to kg": kg}
                    tables["Rates"].append(
                        of | place | {"Valid from": first, "Valid until": last} | random_rate(chance)
                    )
        tables["Zones"] += [of | {"Postcode prefix": prefix, "Zone": zone} for prefix, zone in zones.items()]
        terms = {"Kg per m3": 200, "Kg per pallet": 150, "Kg per loading metre": 500, "Fuel %": 12}
        terms |= {
            "Toll per kg": 0.5,
            "Minimum charge": 40,
            "Next band if cheaper": "yes",
            "Per parcel": "yes",
        }
        tables["Carriers"].append(of | {term: maybe(chance, 0.4, value) for term, value in terms.items()})
        for number in range(chance.randint(1, 5)):
            amounts = {"Amount": 25, "Per kg": 0.2, "Percent": 7.5, "Percent of cash": 1, "Minimum": 30}
            row = of | {column: maybe(chance, 0.5, value) for column, value in amounts.items()}
            row |= dict(zip(("Valid from", "Valid until"), chance.choice(periods), strict=True))
            when = maybe(chance, 0.8, "always", "cash on delivery", "tail lift", *zones.values())
            tables["Surcharges"].append(
                row | {"Name": f"S{number}", "When": when, "Service": maybe(chance, 0.3, *services)}
            )
    return tables


def random_order(chance, number):
    return {
        "Order": f"A{number}",
        "Customer": f"K{number}",
        "Postcode": chance.choice(["10000", "11500", "25101", "27000", "60200"]),
        "Weight kg": chance.choice([10, 31.5, 100, 300, chance.randint(1, 120), chance.randint(1, 1500)]),
        "Volume m3": chance.choice([0.1, 0.5, 1, 3]),
        "Pallets": chance.choice([0.5, 1, 2, 4]),
        "Loading metres": chance.choice([0.1, 0.4, 0.8, 2]),
        "Parcels": chance.choice([1, 1, 2, 5]),
        "Cash on delivery": maybe(chance, 0.3, 900, 25000),
        "Needs": maybe(chance, 0.15, "tail lift"),
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_contract_gives_the_plain_pricers_prices_and_writes_back(seed, tmp_path):
    chance = random.Random(seed)
    contract, orders = random_contract(chance), [random_order(chance, number) for number in range(40)]
    km = {each["Customer"]: chance.choice([20, 50, 51, 120, 250, 400]) for each in orders}
    capacities = {f"Capacity {unit}": 9000 for unit in ("kg", "m3", "pallets")}
    legs = [{"From": "Depot", "To": place, "km": far, "min": far} for place, far in km.items()]
    others = {
        "Orders": orders,
        "Vehicles": [{"Vehicle": "Van", "Cost per km": 1, "Features": "tail lift", **capacities}],
        "Settings": [{"Setting": "Date", "Value": TODAY}, {"Setting": "Depot", "Value": "Depot"}],
        "Roads": [*legs, *(leg | {"From": leg["To"], "To": "Depot"} for leg in legs)],
    }
    for name, rows in ((name, rows) for name, rows in (contract | others).items() if rows):
        with (tmp_path / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(column for row in rows for column in row)))
            writer.writeheader()
            writer.writerows(rows)
    day = read_day(*tmp_path.glob("*.csv"))
    expected = [plain_pricer.price(contract, each, km[each["Customer"]], TODAY) for each in orders]
    offers = [offer_for(day, Consignment((each,))) for each in day.orders]
    assert any(expected)
    assert [offer and offer.price for offer in offers] == [p and pytest.approx(float(p)) for p in expected]
    if seed < 5:
        write_day(day, tmp_path / "again.xlsx")
        assert read_day(tmp_path / "again.xlsx").tariff == day.tariff


def carrier(*rates, **terms):
    return Tariff((Carrier(name="Post", rates=rates, **{"is_grid": False} | terms),))


def test_an_empty_cell_of_a_grid_takes_the_wider_zone_and_a_missing_row_the_heavier_band():
    rates = Rate(10, 100, 7), Rate(30, 50, 9), Rate(30, 100, 12)
    prices = [carrier(*rates, is_grid=is_grid).offer(Enquiry(5, 20)).price for is_grid in (True, False)]
    assert prices == [7, 9]


def test_a_zone_that_only_has_a_surcharge_lies_within_a_priced_one():
    zones, ferry = {"18": "East", "18565": "Islands"}, Surcharge(when="islands", amount=15)
    tariff = carrier(Rate(30, "East", 6), postcode_zones=zones, surcharges=(ferry,))
    assert [tariff.offer(Enquiry(5, postcode=code)).price for code in ("18055", "18565")] == [6, 21]


def test_a_list_by_pallets_prices_only_orders_that_state_them():
    tariff = carrier(Rate(up_to_pallets=1, price=50), Rate(up_to_pallets=2, price=90))
    orders = [replace(order(name), load=load) for name, load in (("A", Load(pallets=2)), ("B", Load(900)))]
    day = road_day({"A": 50, "B": 50}, orders, [van()], tariff)
    counted, weighed = (Consignment((each,)) for each in orders)
    assert (offer_for(day, counted).price, offer_for(day, weighed)) == (90, None)
    assert why_no_offer(day, weighed).kind == "offer.not_measured"


@pytest.mark.parametrize("delivery", [Delivery.ANY, Delivery.CARRIER])
@pytest.mark.parametrize(
    ("heavy_price", "shipments"), [(20, [20]), (30, [30]), (50, [12, 12, 12]), (None, [12, 12, 12])]
)
def test_orders_for_one_place_go_together_or_apart_whichever_is_cheaper(heavy_price, shipments, delivery):
    tariff = carrier(Rate(31.5, price=12), *[Rate(100, price=heavy_price)] * bool(heavy_price))
    orders = [replace(order("K"), id=f"A{n}", load=Load(20), delivery=delivery) for n in range(3)]
    plan = plan_day(road_day({"K": 50}, orders, [van()], tariff), effort="quick")
    assert [shipment.offer.price for shipment in plan.carrier] == shipments


def test_orders_that_would_be_shipped_apart_share_a_stop_where_the_van_is_cheaper():
    orders = [replace(order("K"), id=f"A{n}", load=Load(20)) for n in range(2)]
    plan = plan_day(road_day({"K": 5}, orders, [van()], carrier(Rate(31.5, price=12))), effort="quick")
    assert [stop.consignment.order_ids for c in plan.circuits for stop in c.stops] == [("A0", "A1")]


def test_of_a_thousand_zones_the_chart_shows_those_of_the_days_customers():
    zones = {f"{n:03}": f"Z{n}" for n in range(1000)}
    tariff = carrier(*(Rate(math.inf, zone, 9) for zone in zones.values()), postcode_zones=zones)
    day = road_day({"A": 50}, [order("A", postcode="53002")], [van()], tariff)
    assert [zone.postcode_zone for zone in make_or_buy_chart(day).zones] == ["Z530"]
