"""Small days that can be checked by hand, and random ones."""

import json
import math
import random
from dataclasses import replace

import numpy as np

from dispatch_app.model import (
    MATRIX_SHEETS,
    Carrier,
    Day,
    Delivery,
    Fact,
    Load,
    Matrix,
    Order,
    Priority,
    Rate,
    Settings,
    Tariff,
    TrafficPeriod,
    Vehicle,
    Window,
    WindowRule,
)
from dispatch_app.model.vehicle import LAST_STOP
from dispatch_app.planning.rules.check import check_plan
from dispatch_app.reports.plan_json import plan_as_json, read_plan_json
from dispatch_app.workbook import write_day
from tools import check_plan as independent

RULES = (
    "windows",
    "two windows",
    "finish",
    "carrier",
    "hourly",
    "breaks",
    "flexible",
    "traffic",
    "trips",
    "mixed",
)
MORE_RULES = ("collections", "adr", "most driving", "most work", "work breaks", "homes", "priority")
USUAL_DAY = ("ready", "night work", "many trips", "legal hours")


def order(name, customer=None, kg=10, window=None, **more):
    if window:
        more["windows"] = (Window(*window),)
    return Order(id=name, customer=customer or name, **{"load": Load(kg)} | more)


def van(name="Van", kg=math.inf, **more):
    return Vehicle(name=name, **{"capacity": Load(kg, math.inf, math.inf)} | more)


def flat_tariff(price, up_to_kg=1000, keeps_windows=True):
    return Tariff((Carrier(name="Post", rates=(Rate(up_to_kg, 1000, price),), keeps_windows=keeps_windows),))


def road_day(km, orders, vehicles, tariff=None, traffic=(), **settings):
    """Customers along one road, `km` from the depot, driven at a km a minute."""
    places = {"Depot": 0} | km
    along = np.array([*places.values()], float)
    matrix = Matrix(tuple(places), abs(along[:, None] - along))
    return Day(
        orders=tuple(orders),
        vehicles=tuple(vehicles),
        settings=Settings(depot="Depot", **settings),
        matrices=dict.fromkeys(MATRIX_SHEETS, matrix),
        tariff=tariff or Tariff(),
        traffic=tuple(TrafficPeriod(*period) for period in traffic),
    )


def random_day(seed, size, rules=None, customers=None):
    """Asymmetric roads with broken triangles, times in tens of minutes; by default a random mix of rules."""
    chance = random.Random(seed)
    rules = {rule for rule in RULES if chance.random() < 0.5} if rules is None else set(rules)
    labels = ("Depot", *(f"C{n}" for n in range(customers or size)))
    points = np.array([[chance.uniform(0, 90), chance.uniform(0, 90)] for _ in labels])
    crow = np.linalg.norm(points[:, None] - points, axis=2)
    noise = np.random.default_rng(seed)
    matrices = {
        sheet: Matrix(
            labels, np.round(crow * noise.uniform(0.7, 1.5, crow.shape), -1 if sheet.endswith("min") else 1)
        )
        for sheet in MATRIX_SHEETS
    }
    orders = [
        _random_order(chance, n, chance.choice(labels[1:]) if customers else labels[n + 1], rules)
        for n in range(size)
    ]
    rates = [Rate(kg, km, chance.randint(30, 90) + kg) for kg in (20, 50, 90) for km in (40, 100)]
    flexible = {"flexible_share": 0.5, "early_cost_per_min": chance.choice([0.2, 3]), "late_cost_per_min": 1}
    vehicles = [_random_vehicle(chance, n, rules) for n in range(2 + size // 8)]
    more = random.Random(f"more {seed}")
    orders = [_with_more_rules(more, each, rules) for each in orders]
    vehicles = [_with_more_limits(more, each, rules, labels) for each in vehicles]
    if "night work" in rules:
        orders, vehicles = _into_the_night(more, orders, vehicles)
    return Day(
        orders=tuple(orders),
        vehicles=tuple(vehicles),
        settings=Settings(
            depot="Depot",
            window_rule=WindowRule.FINISH if "finish" in rules else WindowRule.START,
            wait_out_traffic=chance.random() < 0.5,
            **flexible if "flexible" in rules else {},
        ),
        matrices=matrices,
        tariff=Tariff((Carrier(name="Post", rates=tuple(rates), keeps_windows=True),) * ("carrier" in rules)),
        traffic=(TrafficPeriod(450, 0.5), TrafficPeriod(560, 1.25), TrafficPeriod(700, 0.8))
        * ("traffic" in rules),
    )


def _random_order(chance, number, customer, rules):
    windows = []
    if rules & {"windows", "two windows", "flexible"} and chance.random() < 0.7:
        opens = chance.randrange(420, 700, 10)
        windows.append(Window(opens, opens + chance.choice([20, 60, 180])))
        if "two windows" in rules and chance.random() < 0.6:
            windows.append(Window(windows[0].closes + 40, windows[0].closes + 100))
    mixed = "mixed" in rules
    special = chance.choice(
        [
            {},
            {},
            {},
            {"needs": frozenset({"ADR"})},
            {"pinned_to": "V0"},
            {"delivery": Delivery.OWN},
            {"delivery": Delivery.CARRIER},
        ]
    )
    return Order(
        id=f"A{number}",
        customer=customer,
        load=Load(chance.randint(1, 100), chance.randint(0, 3) * mixed, chance.randint(0, 2) * mixed),
        windows=tuple(windows),
        service_min=chance.choice([0, 10, 20]),
        **special if mixed else {},
    )


def _random_vehicle(chance, number, rules):
    return Vehicle(
        name=f"V{number}",
        capacity=Load(chance.choice([130, 300]), 7, 5),
        cost_per_km=chance.choice([1, 1.5]),
        cost_per_hour=60 * ("hourly" in rules),
        fixed_cost=chance.choice([0, 50]),
        end=chance.choice([800, 1000, math.inf]),
        features=frozenset({"ADR"} if number % 2 else ()),
        **{"max_trips": 2, "reload_min": 20} if "trips" in rules else {},
        **{"break_after_min": chance.choice([70, 150]), "break_min": 30} if "breaks" in rules else {},
    )


def _with_more_rules(chance, order, rules):
    if "collections" in rules and chance.random() < 0.6:
        order = replace(order, collect=Load(chance.randint(20, 120), 0, chance.randint(0, 3)))
    if "adr" in rules and chance.random() < 0.6:
        order = replace(order, adr_points=chance.randint(200, 700))
    if "ready" in rules and chance.random() < 0.6:
        order = replace(order, ready_at=chance.randrange(430, 640, 30))
    if "priority" in rules:  # Heavy orders, so that not all fit.
        heavy = order.load._replace(kg=order.load.kg + 90)
        order = replace(order, load=heavy, priority=chance.choice(list(Priority)))
    return order


def _with_more_limits(chance, vehicle, rules, labels):
    limits = {
        "adr": {"max_adr_points": chance.choice([500, 1000])},
        "most driving": {"max_driving_min": chance.choice([100, 140, 200])},
        "most work": {"max_working_min": chance.choice([140, 200, 300])},
        "work breaks": {"break_after_work_min": chance.choice([110, 180]), "break_min": 30},
        "homes": {
            "start_at": chance.choice(["", *labels[1:3]]),
            "end_at": chance.choice(["", LAST_STOP, *labels[1:3]]),
        },
    }
    if "many trips" in rules:
        small = vehicle.capacity._replace(kg=110)
        vehicle = replace(vehicle, capacity=small, max_trips=chance.choice([3, 1000]), reload_min=10)
    if "legal hours" in rules:  # As the EU's, but short enough to bind on a tiny day.
        hours = {"break_after_min": 90, "break_after_work_min": 120, "break_min": 20}
        vehicle = replace(vehicle, **hours, max_driving_min=180, max_working_min=260)
    if "range" in rules:
        vehicle = replace(vehicle, max_km=chance.choice([90, 130, 190]))
    return replace(vehicle, **{name: value for rule in rules for name, value in limits.get(rule, {}).items()})


def _into_the_night(chance, orders, vehicles):
    """The same day begun at 02:00 or at 20:00, with a limit on night work."""
    later = chance.choice([-300, 780])
    return [
        replace(
            each,
            windows=tuple(Window(opens + later, closes + later) for opens, closes in each.windows),
            ready_at=each.ready_at and each.ready_at + later,
        )
        for each in orders
    ], [
        replace(v, start=v.start + later, end=v.end + later, max_night_working_min=chance.choice([100, 160]))
        for v in vehicles
    ]


def faults(day, plan, folder, change=lambda written: None):
    """What `dispatch check` says of a plan's JSON, after an optional change to it."""
    written = plan_as_json(plan)
    change(written)
    (folder / "plan.json").write_text(json.dumps(written), encoding="utf-8")
    return check_plan(day, read_plan_json(folder / "plan.json")).faults


def independent_faults(day, plan, folder):
    """What the checker that shares no code with Dispatch says, from the day as a workbook."""
    write_day(day, folder / "day.xlsx")
    return independent.check(independent.Day(folder / "day.xlsx"), plan_as_json(plan))[0]


def facts_in(*said):
    """The values of each kind of fact among these, and within them."""
    found = {}
    for each in said:
        if isinstance(each, Fact):
            found |= facts_in(*each.values.values()) | {each.kind: each.values}
        elif isinstance(each, tuple | list):
            found |= facts_in(*each)
    return found


def stated(said, kind, *names):
    values = facts_in(said)[kind]
    return tuple(values[name] for name in names)


def stops_of(plan):
    return [[stop.consignment.order_ids for stop in circuit.stops] for circuit in plan.circuits]


def advice_on(plan, order_id):
    return next(advice for advice in plan.advice if order_id in advice.consignment.order_ids)
