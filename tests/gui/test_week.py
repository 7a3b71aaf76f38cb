"""A week with the order book, through the window."""

from dataclasses import replace

import pytest
from dispatch_app.desk.book.doubts import Doubt, Kind
from dispatch_app.store.book.entries import entries_of
from openpyxl import load_workbook
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QPushButton

from dispatch_app.desk.book.closing import Proposal
from dispatch_app.gui.book.closing_dialog import ClosingDialog
from dispatch_app.gui.book.day_column import ORDER_ID
from dispatch_app.gui.book.doubts_dialog import DoubtsDialog
from dispatch_app.gui.book.week_dialog import WeekDialog
from dispatch_app.gui.history.dialog import HistoryDialog
from dispatch_app.model import Load
from dispatch_app.model.closing import Closing, sent_out
from dispatch_app.store import SavedDay
from tests.book.weeks import Planner, export, on, plan_of
from tests.gui.days import order, road_day
from tests.marked import clipped, unmarked, users_texts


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
            desk.window.keeper.reopen_last()
            desk.settle()
        if number < 4:
            click(desk, desk.window.book_bar.go_on)
    left = [entry.order for entry in entries_of(state) if entry.fate == "open"]
    assert sorted(each.id for each in (*delivered, *left)) == [f"W-{n}" for n in range(101, 134) if n != 112]
    assert next(each for each in delivered if each.id == "W-109").load.kg == 340
    assert not desk.window.store.order_book("", state.day.date).entries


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
    click(desk, desk.window.book_bar.earlier.button)
    dialog = desk.shown(ClosingDialog)
    dialog.items["2"].setCheckState(0, Qt.CheckState.Checked)
    click(desk, dialog.close_button)
    desk.settle()
    assert sorted(each.customer for each in desk.document.orders) == ["C10", "C20", "C30"]
    assert not desk.window.book_bar.earlier.isVisible()


def test_closing_counts_the_cash_of_each_currency_apart(desk):
    day = export(0, order(10, cash_on_delivery=500), order(20, cash_on_delivery=70, cash_currency="EUR"))
    state = SavedDay(day=day, plan=plan_of(day, day.orders))
    dialog = ClosingDialog(Proposal(state, Closing(), frozenset()), desk.window)
    own, euros = dialog.cash.values()
    assert (own.value(), euros.value(), euros.suffix()) == (500, 70, " EUR")
    assert dialog.items["A20"].text(3) == "70 EUR"
    euros.setValue(60)
    dialog.items["A10"].setCheckState(0, Qt.CheckState.Checked)
    assert own.value() == 0
    assert dialog.closing == Closing(failed=frozenset({"A10"}), foreign_cash={"Van": {"EUR": 60}})


def test_a_day_with_no_dates_shows_no_order_book(desk, workbook):
    desk.plan(workbook(road_day(order(10))))
    assert not (desk.window.book_bar.isVisible() or desk.page.notices.isVisible())


@pytest.mark.parametrize("code", ["xx", "cs", "de"])
def test_the_dialogs_are_translated_and_fit(start, speak, code):
    planner = Planner()
    planner.open(export(0, order(10), order(20), order(30, not_before=on(2), not_after=on(9))))
    planner.plan("A20", "A30")
    planner.open(export(1, order(40, cash_on_delivery=500, load=Load(12.5))))
    planner.plan("A30")
    speak(code)
    desk = start()
    desk.window.keeper.reopen_last()
    desk.settle()
    entry = entries_of(planner.state)[0]
    DoubtsDialog([Doubt(kind, entry, entry.order, True) for kind in Kind], desk.window).open()
    for action in (desk.window.commands.week, desk.window.commands.close_day):
        action.trigger()
        desk.settle()
    own = {*users_texts(planner.state.day), planner.state.plan.unplanned[0].reason}
    for shown in (desk.window.book_bar, *map(desk.shown, (DoubtsDialog, WeekDialog, ClosingDialog))):
        faults = unmarked(shown, own) if code == "xx" else clipped(shown)
        assert faults == []
