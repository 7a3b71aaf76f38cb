"""Stores as each format wrote them. These files are never made again: users hold ones like them.

The values are spelled out by name, since a pair that changed places would still equal itself.
"""

import contextlib
import datetime as dt
import json
import math
import shutil
import sqlite3
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import pytest

from dispatch_app.desk.book import closing, days
from dispatch_app.desk.book.book import Book
from dispatch_app.desk.views.notices import notices
from dispatch_app.model import Colour, Decision, Objective
from dispatch_app.model.closing import Closing
from dispatch_app.model.day import ESTIMATE_NOTE
from dispatch_app.model.defaults import with_defaults
from dispatch_app.reports import details
from dispatch_app.store import (
    Store,
    Unusable,
    backup_folder,
    database,
    format_3,
    format_3_book,
    parts,
    restore,
    schema,
)
from dispatch_app.wording import kind_of, say, speaking
from dispatch_app.workbook.mapping import from_json
from tests.store.make_format import FORMATS


@pytest.fixture(params=["opened", "restored"])
def stored(request, dispatch_home):
    def take_up(name):
        dispatch_home.mkdir()
        path = dispatch_home / (database.FILE_NAME if request.param == "opened" else "backup.dispatch")
        shutil.copyfile(FORMATS / f"{name}.dispatch", path)
        if request.param == "restored":
            restore(path)
        return Store()

    return take_up


@pytest.fixture
def first_format(stored):
    return stored("1")


def test_every_format_has_its_store():
    assert all((FORMATS / f"{n + 1}.dispatch").exists() for n in range(schema.current_version()))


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
    assert first_format.layouts()["0123456789abcdef"].columns == {1: "Customer", 2: None}
    assert first_format.draft()["Traffic"][1:] == (("7:00", 60), ("noon", "fast"))


def test_format_1_keeps_its_days(first_format):
    listed = [(entry.date, entry.orders, entry.counted) for entry in first_format.days()]
    assert listed == [(dt.date(2025, 3, 14), 7, True), (dt.date(2025, 3, 13), 7, False)]
    saved = first_format.book().day(first_format.last_open().date)
    assert (saved.objective, saved.source) == (Objective.SHORTEST_COST, Path("orders/friday.xlsx"))
    assert (saved.locked, saved.taken_out[0].name) == ({"Van 1"}, "Lorry")
    assert saved.read_at == 1_741_933_800 * 10**9
    assert [row.order.id for row in first_format.book().all_orders() if not row.listed] == ["A7"]
    plan, morning = saved.plan, saved.plan.circuits[0]
    assert (plan.totals.cost, plan.totals.km, plan.totals.unplanned_orders) == (1530, 129.5, 1)
    assert morning.stops[0].consignment.orders == saved.day.orders[:2]
    assert (morning.stops[2].penalty, morning.breaks[0].start, morning.proven_optimal) == (15, 520, True)
    assert [(say(part.label), part.amount) for part in plan.carrier[0].offer.parts] == [
        ("tariff", 200),
        ("fuel 10%", 20),
    ]
    advice = plan.advice[4]
    assert (advice.decision, advice.colour, advice.on_circuit.extra_km) == (
        Decision.CARRIER,
        Colour.WHITE,
        29.5,
    )
    unplanned = first_format.read_day(1)
    assert (unplanned.plan, unplanned.day.estimated) == (None, {"shortest"})
    assert unplanned.day.fetched.pins[0].position.longitude == 15.986


@pytest.mark.parametrize("name", ["1", "2"])
def test_saved_days_keep_their_rules_and_master_data_takes_the_new_defaults(stored, name):
    store = stored(name)
    days, firm = [store.read_day(entry.id).day for entry in store.days()], store.firm()
    for day in days:
        assert (day.settings.drivers_hours, day.settings.longest_wait_days) == ("none", math.inf)
        assert all(carrier.keeps_windows for carrier in day.tariff.carriers)
        assert not any(vehicle.unstated for vehicle in day.vehicles)
    assert days and firm.settings.drivers_hours == "EU" and firm.settings.usual_service_min
    assert any(vehicle.unstated for vehicle in firm.vehicles)
    assert firm.vehicles == tuple(with_defaults(vehicle, firm.settings) for vehicle in firm.vehicles)
    assert store.is_upgraded()
    store.end_upgrade()
    assert not Store().is_upgraded()


def assumed(vehicles):
    return {vehicle.name for vehicle in vehicles if vehicle.rate_assumed}


def test_format_1_makes_no_money_of_a_rate_that_nobody_typed(stored):
    """Van and Spare had no rate. Day 2 has a tariff of its own, and day 3 also its own vehicle at 1 a km."""
    store = stored("1-unpriced")
    assert assumed(store.firm().vehicles) == {"Van", "Spare"}
    kept = [store.read_day(number) for number in (1, 2, 3, 4)]
    assert [assumed(saved.day.vehicles) for saved in kept] == [{"Van"}, {"Van"}, set(), {"Van"}]
    for saved in kept:
        assert saved.plan.circuits[0].vehicle == saved.day.vehicles[0]
        assert assumed(saved.taken_out) == {"Spare"}
        assert saved.day.matrices["Shortest km"].leg("Alfa", "Beta") == 12


def test_format_1_shows_its_stored_english(stored):
    reason = stored("1-unpriced").read_day(1).plan.unplanned[0].reason
    with speaking("cs"):
        assert kind_of(reason) is None and say(reason).startswith("5,000 kg is more than any vehicle carries")


def test_format_1_names_an_unplanned_order_only_once(stored):
    saved = stored("1-unpriced").read_day(1)
    assert say(saved.plan.unplanned[0].warning).startswith("Order 3 for Beta stayed unplanned. 5,000 kg")
    others = [*notices(saved.day, saved.plan).warnings, *details.warnings(saved.day, saved.plan)]
    assert [each for each in map(say, others) if "stayed unplanned" in each] == []


def test_the_clauses_of_format_1_become_sentences(dispatch_home):
    dispatch_home.mkdir()
    path = shutil.copyfile(FORMATS / "1.dispatch", dispatch_home / database.FILE_NAME)
    with contextlib.closing(sqlite3.connect(path)) as db, db:
        for day_id, body in db.execute("SELECT id, body FROM days").fetchall():
            saved = json.loads(parts.unpack(body))
            day = json.loads(parts.content(db, saved["day"]))
            if saved["plan"]:
                saved["plan"]["warnings"] = [str(ESTIMATE_NOTE)]
                saved["plan"]["carrier"][0]["violations"] = ["order A5 is pinned to Van 1"]
            else:
                day["fetched"]["pins"][0]["doubt"] = "only the street was found: Husova"
                content = parts.pack(json.dumps(day).encode())
                db.execute("UPDATE parts SET body = ? WHERE digest = ?", (content, saved["day"]))
            db.execute(
                "UPDATE days SET body = ? WHERE id = ?", (parts.pack(json.dumps(saved).encode()), day_id)
            )
    unplanned, planned = Store().read_day(1), Store().read_day(2)
    assert say(planned.plan.broken_rules[-1]) == "Order A5 is pinned to Van 1."
    assert planned.plan.warnings == (ESTIMATE_NOTE,)
    assert unplanned.day.fetched.pins[0].doubt == "Only the street was found: Husova."
    assert unplanned.day.matrices["Shortest km"].leg("Depot", "Kolín") > 0


def test_migrated_days_share_their_parts_and_leave_none_behind(stored):
    store = stored("1-unpriced")
    for number in (1, 2, 3):
        store.delete_day(number)
    assert Store().read_day(4).plan.totals.km == 20
    store.delete_day(4)
    with contextlib.closing(sqlite3.connect(store.path)) as db:
        assert db.execute("SELECT count(*) FROM parts").fetchone() == (1,)  # The master data's one matrix


def test_one_damaged_day_does_not_keep_the_others_in_format_1(dispatch_home):
    dispatch_home.mkdir()
    path = shutil.copyfile(FORMATS / "1-unpriced.dispatch", dispatch_home / database.FILE_NAME)
    with contextlib.closing(sqlite3.connect(path)) as db, db:
        db.execute("UPDATE days SET body = substr(body, 1, 100) WHERE id = 1")
    assert not Store().read_day(2).day.is_priced
    with pytest.raises(Unusable):
        Store().read_day(1)
    assert len(list(backup_folder().iterdir())) == 1


def test_format_2_keeps_its_master_data(stored):
    store = stored("2")
    firm, layout = store.firm(), store.layouts()["0123456789abcdef"]
    assert (firm.settings.usual_service_min, firm.tariff.carriers[0].cash_on_delivery_fee) == (12, 35)
    assert assumed(firm.vehicles) == {"Hired"}
    assert [each.place for each in firm.customers] == ["Chrudim", "Second place"]
    assert (layout.columns, layout.decimal_marks) == ({2: None}, {3: ","})
    assert layout.values == {"Status": {"X": "cancelled"}}


def test_format_2_keeps_its_day(stored):
    saved = stored("2").read_day(1)
    (later,), (left_out,) = saved.plan.later, saved.day.left_out
    (order,) = later.consignment.orders
    assert (later.date, order.not_after) == (dt.date(2025, 3, 17), dt.date(2025, 3, 17))
    assert (order.cash_on_delivery, order.items[0].quantity, order.items[0].kg) == (3150, 2, 356)
    assert (left_out.order_id, left_out.why) == ("A9", "cancelled")
    assert kind_of(saved.plan.warnings[0]) == "day.estimated"


@pytest.fixture
def on_day(monkeypatch):
    """Sets the date on which a store is migrated."""

    def set_clock(date):
        clock = SimpleNamespace(date=SimpleNamespace(today=lambda: date))
        monkeypatch.setattr(format_3_book, "dt", clock)

    return set_clock


def days_of(store):
    listed = sorted(store.days(), key=lambda entry: entry.id)
    return [
        (e.source.stem, e.counted, e.closed, round(store.read_day(e.id).plan.totals.cost)) for e in listed
    ]


@pytest.mark.parametrize("name", ["1", "1-unpriced", "1-lived", "2", "2-lived"])
def test_no_sound_record_is_passed_over_as_damaged(stored, monkeypatch, name):
    monkeypatch.setattr(format_3, "_DAMAGE", ())
    store = stored(name)
    assert all(store.read_day(entry.id).day.orders for entry in store.days())


def test_the_days_of_the_first_release_stay_and_its_last_enters_the_book(stored):
    """Its window planned a sample, Monday, Tuesday twice, and Wednesday, and then had an order typed."""
    store = stored("1-lived")
    assert [(name, counted) for name, counted, *_ in days_of(store)] == [
        ("paper-15-customers", False),
        ("mon", True),
        ("tue", False),
        ("tue again", True),
        ("wed", True),
    ]
    book = Book(store, today=dt.date(2026, 12, 17))
    closing.close(book, dt.date(2026, 12, 16), Closing())
    assert [order.id for order in days.open_date(book, book.today).day.orders] == ["Late 1"]
    assert (len(book.all_orders()), len(store.firm().customers)) == (6, 18)


def test_a_week_that_the_second_release_lived_is_there_once(stored, on_day):
    """Its window closed Monday with a failed order and a failed piece, and never closed Tuesday. Wednesday
    got three plans, of which one was closed, and Thursday was planned. The figures are that release's own."""
    on_day(thursday := dt.date(2027, 1, 7))
    store = stored("2-lived")
    assert days_of(store) == [
        ("1-monday", False, False, 1841),
        ("1-monday", True, True, 14750),
        ("2-tuesday", True, False, 27647),
        ("3-wednesday", False, False, 14277),
        ("3-wednesday-again", True, True, 14285),
        ("3-wednesday-two-more", False, False, 1087),
        ("4-thursday", True, False, 15126),
    ]
    book = Book(store, today=thursday)
    rows = book.all_orders()
    assert Counter(row.status for row in rows) == {"delivered": 115, "open": 54, "cancelled": 1}
    assert len({row.order.id for row in rows}) == len(rows)
    assert [row.order.load.kg for row in rows if row.order.id.startswith("Big")] == [3500, 3500]
    assert {date: len(keys) for date, keys in book.planned().items()} == {thursday: 43}
    assert store.book().day(dt.date(2027, 1, 4)).closing.km == {"Transit": 300}
    before, after = book.day(thursday), days.open_date(book, thursday)
    assert after.planned_keys == before.planned_keys
    assert after.plan.totals.cost == pytest.approx(before.plan.totals.cost)


def test_a_plan_that_was_on_the_road_at_the_upgrade_still_awaits_its_closing(stored, on_day):
    on_day(dt.date(2027, 1, 6))
    assert [date.day for date in sorted(stored("2-lived").book().planned())] == [5, 7]


def test_format_3_keeps_its_master_data(stored):
    firm = stored("3").firm()
    (product,), hired = firm.products, firm.vehicles[-1]
    assert (product.item, product.kg, product.m3, product.units_per_pallet) == ("Acetone", 178, 0.3, 4)
    assert (product.adr_points, product.needs) == (600, {"tail lift"})
    assert (hired.max_km, hired.unlimited) == (180, {"m3"})
    assert firm.settings.closed_days == {dt.date(2025, 12, 23), dt.date(2025, 12, 31)}
    assert firm.settings.exchange_rates == (("EUR", 25.2),)


def test_format_3_keeps_its_mappings_and_answers(stored):
    store = stored("3")
    (mapping,), answers = from_json(store.mappings()), store.file_answers("0123456789abcdef")
    assert (mapping.columns["Brutto"].unit, mapping.columns["Stav"].values) == ("t", {"X": "cancelled"})
    assert (answers.cells, answers.left_out) == ((("Orders", 2, 3, "12"),), (("Orders", 4),))


def test_format_3_keeps_its_order_book(stored):
    store, friday = stored("3"), dt.date(2025, 3, 14)
    (row,), saved = store.book().with_numbers(["a1"]), store.book().day(friday)
    assert (row.order.notes, row.listed.id, row.first_day, row.status) == ("Edited", "A1", friday, "open")
    assert row.events == (("added", friday, "friday.xlsx"), ("failed", friday, "Nobody there"))
    assert (saved.keys, saved.closing.parts, store.book().taken_for("digest")) == (
        {"A1": "k1"},
        {"A1": 0.25},
        friday,
    )
    assert store.firm().customers[1].last_notes == "Ring"


def test_format_3_keeps_its_day(stored):
    saved = stored("3").read_day(1)
    (later,), (left_out,) = saved.plan.later, saved.day.left_out
    assert (later.consignment.orders[0].cash_currency, left_out.why) == ("EUR", "on hold")
    assert (later.reason.kind, later.reason.values) == (
        "reason.delivery_date",
        {"date": dt.date(2025, 3, 17)},
    )
