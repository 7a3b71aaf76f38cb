"""Stores as each format wrote them. These files are never made again: users hold ones like them.

The values are spelled out by name, since a pair that changed places would still equal itself.
"""

import datetime as dt
import math
import shutil
from pathlib import Path

import pytest

from dispatch_app.model import Colour, Decision, Objective
from dispatch_app.store import Store, database, restore, schema

FORMATS = Path(__file__).parent / "formats"


@pytest.fixture(params=["opened", "restored"])
def first_format(request, dispatch_home):
    dispatch_home.mkdir()
    if request.param == "opened":
        shutil.copyfile(FORMATS / "1.dispatch", dispatch_home / database.FILE_NAME)
    else:
        restore(shutil.copyfile(FORMATS / "1.dispatch", dispatch_home / "backup.dispatch"))
    return Store()


def test_every_format_has_its_store():
    assert {int(path.stem) for path in FORMATS.iterdir()} == set(range(1, schema.current_version() + 1))


def test_format_1_keeps_its_master_data(first_format):
    firm = first_format.firm()
    (van,), (carrier,), customer = firm.vehicles, firm.tariff.carriers, firm.customers[2]
    assert (firm.settings.depot_position.latitude, firm.settings.currency) == (50.04, "CZK")
    assert (van.name, van.capacity.kg, van.capacity.m3, van.capacity.pallets) == ("Van 1", 1000, 8, 4)
    assert (van.max_trips, van.end, carrier.fuel_percent) == (2, math.inf, 10)
    assert [(rate.up_to_kg, rate.zone, rate.price) for rate in carrier.rates] == [(50, 100, 200)]
    assert [(period.begins, period.speed_share) for period in firm.traffic] == [(420, 0.6), (540, 1)]
    assert (customer.customer, customer.windows[0].opens, customer.windows[0].closes) == ("Holice", 600, 720)
    assert firm.matrices["Shortest km"].leg("Depot", "Kolín") == pytest.approx(41.4915, abs=1e-4)
    assert first_format.layouts() == {"0123456789abcdef": {1: "Customer", 2: None}}
    assert first_format.draft()["Traffic"][1:] == (("7:00", 60), ("noon", "fast"))


def test_format_1_keeps_its_days(first_format):
    listed = [(entry.date, entry.orders, entry.counted) for entry in first_format.days()]
    assert listed == [(dt.date(2025, 3, 14), 7, True), (dt.date(2025, 3, 13), 7, False)]
    saved = first_format.open_day(first_format.last_open())
    assert (saved.objective, saved.source) == (Objective.SHORTEST_COST, Path("orders/friday.xlsx"))
    assert (saved.locked, saved.taken_out[0].name) == ({"Van 1"}, "Lorry")
    assert (saved.read_at, saved.added) == (1_741_933_800 * 10**9, {"A7"})
    plan, morning = saved.plan, saved.plan.circuits[0]
    assert (plan.totals.cost, plan.totals.km, plan.totals.unplanned_orders) == (1530, 129.5, 1)
    assert morning.stops[0].consignment.orders == saved.day.orders[:2]
    assert (morning.stops[2].penalty, morning.breaks[0].start, morning.proven_optimal) == (15, 520, True)
    assert [(part.label, part.amount) for part in plan.carrier[0].offer.parts] == [
        ("tariff", 200),
        ("fuel 10%", 20),
    ]
    advice = plan.advice[4]
    assert (advice.decision, advice.colour, advice.on_circuit.extra_km) == (
        Decision.CARRIER,
        Colour.WHITE,
        29.5,
    )
    unplanned = first_format.open_day(1)
    assert (unplanned.plan, unplanned.day.estimated) == (None, {"shortest"})
    assert unplanned.day.fetched.pins[0].position.longitude == 15.986
