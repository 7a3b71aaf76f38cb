import datetime as dt
import os
from dataclasses import replace

from dispatch_app.desk.reloading import is_same_day, reloaded

from dispatch_app.desk.day import changes, targets
from dispatch_app.gui.book.doubts_dialog import DoubtsDialog
from dispatch_app.gui.history.dialog import HistoryDialog
from dispatch_app.gui.orders.order_dialog import OrderDialog
from dispatch_app.model import Delivery, Firm, Load
from dispatch_app.store import SavedDay, Store, StoreError
from tests.gui.days import TARIFF, TWO_VANS, order, road_day

DAY_NS = 86_400 * 10**9


def rewrite(workbook, day):
    path = workbook(day)
    os.utime(path, (0, path.stat().st_mtime + 5))


def test_a_closed_day_stays_closed_and_comes_back_from_history(start, workbook):
    desk = start()
    plan = desk.plan(workbook(road_day(order(10))))
    day_id = desk.window.keeper.day_id
    desk.hit("Ctrl+W")
    desk = start()
    desk.window.begin()
    desk.settle()
    assert desk.window.start_page.isVisible()
    desk.press(desk.window.start_page, "History…")
    desk.settle()
    desk.shown(HistoryDialog).reopen_requested.emit(day_id)
    assert (desk.document.plan, len(Store().days())) == (plan, 1)


def test_starting_with_the_same_file_keeps_the_changes(start, workbook):
    desk, path = start(), workbook(road_day(order(10), order(20), tariff=TARIFF))
    desk.plan(path)
    desk.window.editor.move("A20", targets.CARRIER)
    desk.settle()
    desk = start()
    desk.window.begin(path)
    desk.settle()
    assert desk.circuits() == {"Van": ["A10"], "carrier": ["A20"]}


def test_a_failing_save_is_shown_and_made_up_for(desk, workbook, monkeypatch):
    desk.open(workbook(road_day(order(10))))

    def full(*_):
        raise StoreError("The disk is full.")

    with monkeypatch.context() as patch:
        patch.setattr(Store, "save_day", full)
        plan = desk.plan()
        banner = desk.page.notices.unsaved
        assert (banner.isVisible(), banner.detail.text()) == (True, "The disk is full.")
        assert not desk.window.close()
        desk.press(desk.shown(), "Close")
    desk.click(banner.button)
    assert not banner.isVisible()
    assert Store().open_day(desk.window.keeper.day_id).plan == plan


def test_a_day_changed_by_another_copy_is_not_overwritten(desk, workbook):
    desk.open(workbook(road_day(order(10))))
    other, day_id = Store(), desk.window.keeper.day_id
    other.save_day(theirs := replace(other.open_day(day_id), stopped_early=True), day_id)
    desk.plan()
    assert "separate day" in desk.shown().message.text()
    assert (other.open_day(day_id), len(other.days())) == (theirs, 2)


def test_reload_keeps_the_circuits_typed_orders_and_vehicles_taken_out(desk, workbook):
    day = road_day(
        order(10), order(20), vehicles=TWO_VANS, others=[30, 40], settings={"date": dt.date(2025, 3, 3)}
    )
    desk.open(workbook(day))
    desk.window.editor.take_out("Van 1")
    desk.window.editor.keep_order(order(30))
    desk.settle()
    desk.plan()
    planned = desk.circuits()
    rewrite(workbook, replace(day, orders=(*day.orders, order(40))))
    desk.hit("F5")
    assert desk.circuits() == planned | {"unplanned": ["A40"]}
    assert [vehicle.name for vehicle in desk.document.day.vehicles] == ["Van 2"]

    rewrite(workbook, replace(day, settings=replace(day.settings, date=dt.date(2025, 3, 4))))
    desk.hit("F5")
    desk.press(desk.shown(DoubtsDialog), "Tick all")
    desk.press(desk.shown(DoubtsDialog), "Go on")
    desk.settle()
    assert (desk.document.plan, [entry.orders for entry in Store().days()]) == (None, [3, 4])


def test_tomorrows_export_under_the_same_name_is_another_day():
    state = SavedDay(day=road_day(order(10), order(20), order(30)), read_at=100 * DAY_NS)
    corrected, other = road_day(order(10), order(20), order(30, load=Load(1))), road_day(order(10), order(40))
    assert is_same_day(state, other, state.read_at + 1)
    assert is_same_day(state, corrected, state.read_at + DAY_NS)
    assert not is_same_day(state, other, state.read_at + DAY_NS)


def test_a_typed_order_outlives_a_file_that_takes_its_number():
    state = SavedDay(day=road_day(order(10), order(20, id="7")), added=frozenset({"7"}))
    after = reloaded(state, road_day(order(10), order(30, id="7")), None)
    assert [(each.id, each.customer) for each in after.day.orders][1:] == [("7", "C30"), ("7 (typed)", "C20")]


def test_reload_keeps_edits_pins_and_removals_unless_the_file_changed_the_same():
    day = road_day(*map(order, (10, 20, 30, 40, 50, 60)), vehicles=TWO_VANS)
    state = changes.pinned(SavedDay(day=day), ["A10", "A50"], "Van 2")
    state = changes.with_order(state, order(20, load=Load(5), notes="Gate"), instead_of="A20")
    state = changes.with_order(state, order(60, id="B"), instead_of="A60")
    state = changes.without_order(changes.without_order(state, "A30"), "A40")
    assert set(reloaded(state, day, None).day.orders) == set(state.day.orders)

    heavier, shipped = {"load": Load(200)}, order(50, delivery=Delivery.CARRIER)
    in_file = order(10, **heavier), order(20, **heavier), order(30), order(40, **heavier), shipped, order(60)
    for _ in range(2):
        state = reloaded(state, replace(day, orders=in_file), None)
        assert state.day.orders == (
            order(10, pinned_to="Van 2", **heavier),
            order(20, notes="Gate", **heavier),
            order(40, **heavier),
            shipped,
            order(60, id="B"),
        )


def test_saving_an_order_as_it_was_is_no_change():
    state = SavedDay(day=road_day(order(10), order(20)))
    assert changes.with_order(state, order(10), instead_of="A10") == state


def test_a_position_found_from_the_address_is_no_change_of_the_file():
    found, in_file = order(10, address="Mill Road 1"), order(10, address="Mill Road 1", position=None)
    state = changes.pinned(SavedDay(day=road_day(found, vehicles=TWO_VANS)), ["A10"], "Van 2")
    moved = replace(in_file, address="Mill Road 90")
    for fresh, expected in [(in_file, found), (moved, moved)]:
        after = reloaded(state, road_day(fresh, vehicles=TWO_VANS), None)
        assert after.day.orders == (replace(expected, pinned_to="Van 2"),)


def test_a_day_is_typed_and_takes_new_master_data_only_when_asked(desk):
    day, store = road_day(order(10, name="Mill"), order(20)), desk.window.store
    usual = tuple(replace(each, id="", load=Load()) for each in day.orders)
    firm = Firm(settings=day.settings, vehicles=day.vehicles, customers=usual, matrices=day.matrices)
    store.change_firm(Firm(), firm)
    desk.press(desk.window.start_page, "Type today’s orders…")
    for customer, words in [("Mill", "Add, and type another"), ("C20", "Add")]:
        desk.settle()
        desk.fill(desk.shown(OrderDialog).form, Customer=customer, Weight_kg="50")
        desk.press(desk.shown(OrderDialog), words)
    desk.settle()
    desk.plan()
    assert sorted(desk.circuits()["Van"]) == ["New 1", "New 2"]

    store.change_firm(firm, replace(firm, vehicles=(replace(day.vehicles[0], cost_per_km=2),)))
    desk.plan()
    assert desk.total("Cost") == "40"
    desk.hit("F5")
    assert desk.total("Cost") == "80"
