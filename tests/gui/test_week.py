"""A week with the order book, through the window."""

import datetime as dt
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QPushButton

from dispatch_app.desk.book.matching import Doubt, DoubtKind
from dispatch_app.gui.book.closing_dialog import ClosingDialog
from dispatch_app.gui.book.day_column import ORDER_ID
from dispatch_app.gui.book.doubts_dialog import DoubtsDialog
from dispatch_app.gui.book.orders_dialog import OrdersDialog
from dispatch_app.gui.book.week_dialog import WeekDialog
from dispatch_app.gui.history.dialog import HistoryDialog
from dispatch_app.gui.orders.late_dialog import LateOrderDialog
from dispatch_app.gui.orders.order_dialog import OrderDialog
from dispatch_app.gui.orders.shift_dialog import ShiftDialog
from dispatch_app.model.closing import Closing, sent_out
from dispatch_app.store import StoreError
from dispatch_app.store.book import BookTables
from tests.desk.book.office import Office, going
from tests.gui.days import order, road_day
from tests.gui.desk import Desk
from tests.marked import clipped, unmarked, users_texts


def on(number):
    """Far ahead, so that the clock never passes it."""
    return dt.date(2100, 3, 1) + dt.timedelta(number)


def export(number, *orders):
    return road_day(*orders, settings={"date": on(number)}, others=range(10, 100, 10))


@pytest.fixture
def office(tmp_path):
    """A firm with master data, whose Monday is planned with the orders 1 and 2."""
    office = Office(tmp_path)
    office.today = on(0)
    office.take(f"1,C10,100,{on(0)},", f"2,C20,100,{on(0)},")
    office.plan()
    office.store.note_open(office.store.days()[0].open_day)
    return office


def click(desk, widget):
    desk.click(widget)
    desk.settle()


def column_of(week, order_id):
    for each in week.columns:
        for number in range(each.cards.count()):
            if each.cards.item(number).data(ORDER_ID) == order_id:
                return each, each.cards.item(number)
    return None


def drag(desk, week, order_id, target):
    source, item = column_of(week, order_id)
    source.cards.scrollToItem(item)
    desk.click(source.cards.viewport(), source.cards.visualItemRect(item).center())
    data = source.cards.mimeData([item])
    how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    for event in (QDragEnterEvent(QPointF(20, 20), *how), QDropEvent(QPointF(20, 20), *how)):
        QApplication.sendEvent(target.cards.viewport(), event)
    QApplication.processEvents()
    desk.settle()


def test_an_order_that_waits_is_sent_today_with_one_click_and_undone(start):
    desk = start()
    desk.press(desk.window.start_page, "A week with the order book")
    desk.settle()
    desk.choose(desk.window.toolbar.effort, "Quick")
    plan = desk.plan()
    (waiting,) = next(each for each in plan.later if each.expected_cost).consignment.order_ids
    desk.pick(waiting)
    click(desk, desk.page.advice.today_link)
    assert waiting in [each.id for each in sent_out(desk.document.plan)]
    desk.hit("Ctrl+Z")
    desk.settle()
    assert desk.document.plan == plan


def test_a_new_user_takes_the_sample_week_from_monday_to_friday(start):
    desk, delivered = start(), []
    desk.press(desk.window.start_page, "A week with the order book")
    desk.settle()
    for number in range(5):
        bar = desk.window.book_bar
        desk.choose(desk.window.toolbar.effort, "Quick")
        desk.plan()
        if number == 0:
            click(desk, bar.week)
            week = desk.shown(WeekDialog)
            drag(desk, week, "W-106", week.columns[2])
            assert column_of(week, "W-106")[0] is week.columns[2]
            click(desk, week.undo_button)
            assert desk.document.order("W-106").chosen_day is None
            drag(desk, week, "W-106", week.columns[1])
            week.reject()
            click(desk, bar.not_all)
            dialog = desk.shown(ClosingDialog)
            dialog.items["W-102"].setCheckState(0, Qt.CheckState.Checked)
            click(desk, dialog.close_button)
            assert not desk.window.commands.plan.isEnabled()
        else:
            click(desk, bar.all_delivered)
        state = desk.document.state
        today = [each for each in sent_out(state.plan) if each.key not in state.closing.failed]
        assert all(each.not_after >= state.day.date for each in today if each.id != "W-102")
        assert number != 1 or {"W-102", "W-106"} <= {each.id for each in today}
        delivered += today
        if number == 2:
            desk = start()
            desk.reopen()
            desk.settle()
        if number < 4:
            click(desk, desk.window.book_bar.go_on)
    left = [row.order for row in desk.document.book.unsettled()]
    assert sorted(each.id for each in (*delivered, *left)) == [f"W-{n}" for n in range(101, 134) if n != 112]
    assert next(each for each in delivered if each.id == "W-109").load.kg == 340
    assert not desk.window.store.book().all_orders() and not desk.window.store.firm().customers


def test_a_file_without_numbers_asks_and_yesterday_is_closed_late(desk, workbook, tmp_path):
    def unnumbered(number, rows):
        (path := tmp_path / "orders.csv").write_text(f"Customer,Weight kg\n{rows}")
        rest = workbook(replace(export(number), orders=()), "rest.xlsx")
        book = load_workbook(rest)
        del book["Orders"]
        book.save(rest)
        desk.window.files.open(path, rest)
        desk.settle()

    unnumbered(0, "C10,100\nC20,5000\n")
    desk.plan()
    unnumbered(1, "C30,70\nC20,5000\n")
    desk.press(desk.shown(), "Not yet")
    desk.settle()
    doubts = desk.shown(DoubtsDialog)
    assert list(doubts.answers.values()) == [False]
    assert not any(each.isEnabled() for each in doubts.findChildren(QPushButton) if each.text() == "Go on")
    desk.press(doubts, "Tick all")
    desk.press(doubts, "Go on")
    desk.settle()
    assert sorted(each.customer for each in desk.document.orders) == ["C20", "C30"]

    desk.hit("Ctrl+H")
    history = desk.shown(HistoryDialog)
    assert history.unclosed.isVisible()
    history.reject()
    click(desk, desk.window.book_bar.earlier_not_all)
    dialog = desk.shown(ClosingDialog)
    dialog.items["2"].setCheckState(0, Qt.CheckState.Checked)
    click(desk, dialog.close_button)
    desk.settle()
    assert sorted(each.customer for each in desk.document.orders) == ["C10", "C20", "C30"]
    assert not desk.window.book_bar.earlier.isVisible()


def test_closing_counts_the_cash_of_each_currency_apart(desk):
    day = export(0, order(10, cash_on_delivery=500), order(20, cash_on_delivery=70, cash_currency="EUR"))
    desk.begin(day)
    desk.plan()
    dialog = ClosingDialog(desk.document.state, desk.window)
    own, euros = dialog.cash.values()
    assert (own.value(), euros.value(), euros.suffix()) == (500, 70, " EUR")
    assert dialog.items["A20"].text(3) == "70 EUR"
    euros.setValue(60)
    dialog.items["A10"].setCheckState(0, Qt.CheckState.Checked)
    assert own.value() == 0
    assert dialog.closing == Closing(failed=frozenset({"A10"}), foreign_cash={"Van": {"EUR": 60}})


def test_closing_takes_a_reason_and_a_part_and_the_book_tells_the_story(office, desk):
    desk.reopen()
    click(desk, desk.window.book_bar.not_all)
    dialog = desk.shown(ClosingDialog)
    dialog.items["1"].setCheckState(0, Qt.CheckState.Checked)
    dialog.reasons["1"].setCurrentText("No room")
    dialog.parts["1"].setValue(60)
    click(desk, dialog.close_button)
    assert desk.window.book_bar.closed.detail.text() == "1 delivered · 1 partly delivered"
    click(desk, desk.window.book_bar.go_on)
    assert [(each.id, each.load.kg) for each in desk.document.orders] == [("1", 40)]

    desk.hit("Ctrl+Shift+F")
    found = desk.shown(OrdersDialog)
    assert found.orders.topLevelItem(1).text(3) == "1 Mar 2100 · Partly delivered · No room"
    found.search.setText("c20")
    desk.wait(found.reopen.isEnabled)
    click(desk, found.reopen)
    assert [each.id for each in desk.document.orders] == ["1", "2"]


def test_an_unclosed_monday_is_closed_before_tuesdays_file_is_taken(office, desk):
    desk.reopen()
    desk.open(office.file(f"2,C20,100,{on(0)},", f"3,C30,100,{on(1)},"))
    assert "still lists 1 of them as open: 2." in desk.shown().message.text()
    assert [status for *_, status in office.listed()] == ["open", "open"]
    desk.press(desk.shown(), "Not all…")
    desk.settle()
    desk.shown(ClosingDialog).items["2"].setCheckState(0, Qt.CheckState.Checked)
    click(desk, desk.shown(ClosingDialog).close_button)
    assert (desk.document.day.date, [each.id for each in desk.document.orders]) == (on(1), ["2", "3"])
    assert desk.window.book_bar.taken.headline.text() == "1 new"
    for _ in range(2):
        desk.hit("Ctrl+Z")
    assert (office.listed(), office.book.dates()) == (
        [("1", 100, "open"), ("2", 100, "open")],
        {on(0): False},
    )


def test_two_windows_make_one_closing_and_the_second_knows_it(office, desk, qtbot):
    desk.reopen()
    second = Desk(qtbot)
    second.reopen()
    click(desk, desk.window.book_bar.not_all)
    desk.shown(ClosingDialog).items["2"].setCheckState(0, Qt.CheckState.Checked)
    desk.shown(ClosingDialog).accept()
    desk.settle()
    second.window.book.close("", [on(0)], ask=False)
    second.settle()
    assert "closed already" in second.shown().message.text()
    assert second.document.state.closing.failed == {"2"}
    assert (office.listed(), office.counted()) == ([("1", 100, "delivered"), ("2", 100, "open")], {on(0): 1})
    second.window.close()
    assert second.window.tasks.wait(60)


def test_a_window_cannot_undo_what_a_command_has_done_since(office, desk):
    desk.reopen()
    desk.window.editor.remove_order("2")
    desk.settle()
    office.take(f"3,C30,100,{on(0)},")
    desk.window.editor.undo()
    desk.settle()
    assert desk.shown().title.text() == "Your last change was not made"
    assert [each.id for each in desk.document.orders] == ["1", "3"] and not desk.document.done
    assert [status for *_, status in office.listed()] == ["open", "cancelled", "open"]


def test_a_closing_on_a_full_disk_is_kept_while_the_next_file_is_opened(office, desk, monkeypatch):
    def full(*_):
        raise StoreError("The disk is full.")

    desk.reopen()
    with monkeypatch.context() as patch:
        patch.setattr(BookTables, "save", full)
        click(desk, desk.window.book_bar.all_delivered)
        desk.open(office.file(f"2,C20,100,{on(1)},", f"3,C30,100,{on(1)},"))
        assert [each.id for each in desk.document.orders] == ["3"] and desk.page.notices.unsaved.isVisible()
    click(desk, desk.page.notices.unsaved.button)
    assert [status for *_, status in office.listed()] == ["delivered", "delivered", "open"]


def test_a_customer_from_mondays_file_is_known_to_a_late_order_on_wednesday(office, desk):
    mill = '5,C50,Mill,"Mill Lane 1, Chrudim",100,8:00,10:00'
    desk.open(
        office.file(
            f"{mill},{on(0)}", header="Order,Customer,Name,Address,Weight kg,From,Until,Delivery date"
        )
    )
    click(desk, desk.window.book_bar.to_place.button)
    click(desk, desk.window.book_bar.all_delivered)
    desk.plan(office.file(f"6,C60,100,{on(2)},"))
    desk.hit("Ctrl+L")
    desk.fill(form := desk.shown(LateOrderDialog).form, Customer="Mill", Weight_kg="5")
    assert (form.order().address, form.order().windows) == ("Mill Lane 1, Chrudim", ((480, 600),))


def test_edited_hours_are_kept_for_the_customer_on_request(office, desk):
    desk.reopen()
    desk.pick("1")
    desk.hit("F2")
    dialog = desk.shown(OrderDialog)
    assert not dialog.for_customer.isVisible()
    desk.fill(dialog.form, Window="9:00-11:00")
    assert dialog.for_customer.text() == "Keep these hours for customer C10"
    dialog.for_customer.setChecked(True)
    desk.press(dialog, "Save")
    desk.settle()
    office.take(f"9,C10,5,{on(3)},")
    assert office.day(on(3)).day.orders[-1].windows == ((540, 660),)


def test_a_vehicle_gets_another_driver_and_hours_for_one_date(office, desk):
    desk.reopen()
    name = desk.document.plan.circuits[0].vehicle.name
    desk.window.edits.shift_wanted.emit(name)
    desk.settle()
    dialog = desk.shown(ShiftDialog)
    dialog.boxes["Driver"].setText("Eva")
    dialog.boxes["Start"].setText("9:30")
    desk.press(dialog, "Save")
    desk.settle()
    (circuit,) = desk.saved().plan.circuits
    assert (circuit.vehicle.driver, circuit.depart, going(desk.saved())) == ("Eva", 570, {"1": 100, "2": 100})
    assert {vehicle.driver for vehicle in office.day(on(1)).day.vehicles} == {""}


@pytest.mark.parametrize("code", ["xx", "cs", "de"])
def test_the_dialogs_are_translated_and_fit(office, start, speak, code):
    office.take(f"3,C30,5000,{on(1)},", f"4,C40,12.5,{on(1)},")
    office.plan(on(1))
    office.store.note_open(office.store.days()[0].open_day)
    speak(code)
    desk = start()
    desk.reopen()
    row = office.book.all_orders()[0]
    DoubtsDialog([Doubt(kind, row.order, row) for kind in DoubtKind], desk.window).open()
    commands, state = desk.window.commands, desk.document.state
    desk.window.edits.shift_wanted.emit("Van 1")
    for action in (commands.week, commands.close_day, commands.look_up):
        action.trigger()
        desk.settle()
    own = {
        *users_texts(state.day),
        *users_texts(office.day().day),
        state.plan.unplanned[0].reason,
        "export 1.csv",
        "export 2.csv",
    }
    kinds = (DoubtsDialog, WeekDialog, ClosingDialog, OrdersDialog, ShiftDialog)
    for shown in (desk.window.book_bar, *map(desk.shown, kinds)):
        faults = unmarked(shown, own) if code == "xx" else clipped(shown)
        assert faults == []
