import datetime as dt
import os
from dataclasses import replace

from dispatch_app.desk.day import changes, targets
from dispatch_app.gui.history.dialog import HistoryDialog
from dispatch_app.gui.orders.order_dialog import OrderDialog
from dispatch_app.model import Customer, Delivery, Firm, Load
from dispatch_app.store import SavedDay, Store, StoreError
from dispatch_app.store.book import BookTables
from tests.gui.days import TARIFF, TWO_VANS, order, road_day


def rewrite(workbook, day):
    path = workbook(day)
    os.utime(path, (0, path.stat().st_mtime + 5))


def test_a_day_that_is_put_away_stays_away_and_comes_back_from_history(start, workbook):
    desk = start()
    plan = desk.plan(workbook(road_day(order(10))))
    shown = desk.document.open_day
    desk.hit("Ctrl+W")
    desk = start()
    desk.window.begin()
    desk.settle()
    assert desk.window.start_page.isVisible()
    desk.press(desk.window.start_page, "History…")
    desk.settle()
    desk.shown(HistoryDialog).reopen_requested.emit(shown)
    desk.settle()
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
        patch.setattr(BookTables, "save", full)
        plan = desk.plan()
        banner = desk.page.notices.unsaved
        assert (banner.isVisible(), banner.detail.text()) == (True, "The disk is full.")
        assert not desk.window.close()
        desk.press(desk.shown(), "Close")
    desk.click(banner.button)
    assert not banner.isVisible()
    assert desk.saved().plan == plan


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

    desk.press(desk.window.book_bar, "Place them")
    desk.settle()
    assert sorted(desk.circuits()["Van 2"]) == ["A10", "A20", "A30", "A40"]


def test_reload_keeps_edits_and_removals_unless_the_file_changed_the_same(desk, workbook):
    day, editor = road_day(*map(order, (10, 20, 30, 50, 60)), vehicles=TWO_VANS), desk.window.editor
    desk.open(workbook(day))
    for order_id in ("A10", "A50"):
        editor.pin(order_id, "Van 2")
    editor.keep_order(order(20, load=Load(5), notes="Gate"), "A20")
    editor.keep_order(order(60, id="B"), "A60")
    editor.remove_order("A30")
    heavier, shipped = {"load": Load(200)}, order(50, delivery=Delivery.CARRIER)
    rewrite(
        workbook,
        replace(day, orders=(order(10, **heavier), order(20, **heavier), order(30), shipped, order(60))),
    )
    desk.settle()
    desk.hit("F5")
    assert [replace(each, position=None) for each in desk.document.orders] == [
        order(10, pinned_to="Van 2", position=None, **heavier),
        order(20, notes="Gate", position=None, **heavier),
        replace(shipped, position=None),
        order(60, id="B", position=None),
    ]


def test_an_edit_in_excel_may_be_taken_back_and_a_deleted_row_is_offered_for_removal(desk, workbook):
    day = road_day(order(10), order(20))
    desk.open(workbook(day))
    for number, orders in enumerate([(order(10, load=Load(5)), order(20)), day.orders, day.orders[:1]]):
        os.utime(workbook(replace(day, orders=orders)), (0, 2e9 + number))
        desk.hit("F5")
        assert desk.document.order("A10").load == orders[0].load
    assert len(desk.document.orders) == 2
    desk.click(desk.window.book_bar.taken_with_doubt.button)
    desk.press(desk.shown(), "Remove the missing orders")
    desk.settle()
    assert [each.id for each in desk.document.orders] == ["A10"]


def test_saving_an_order_as_it_was_is_no_change():
    state = SavedDay(day=road_day(order(10), order(20)))
    assert changes.with_order(state, order(10), instead_of="A10") == state


def test_a_day_is_typed_and_takes_new_master_data_only_when_asked(desk):
    day, store = road_day(order(10, name="Mill"), order(20)), desk.window.store
    usual = tuple(map(Customer.of, day.orders))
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
