"""A new firm's first morning, from an empty data folder to the same plan after a restart."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from dispatch_app.desk.day import targets
from dispatch_app.desk.day.selection import Selection
from dispatch_app.gui.day.compare_dialog import CompareDialog
from dispatch_app.gui.firm.first_run import FirstRun
from dispatch_app.gui.orders.late_dialog import LateOrderDialog
from dispatch_app.model import Decision, Objective
from tests.gui.days import TARIFF, TWO_VANS, order, road_day


def set_up_the_firm(desk, last_weeks_workbook, orders):
    desk.window.begin()
    desk.settle()
    guide = desk.shown(FirstRun)
    desk.press(guide, "Take it from a workbook…")
    desk.name_file(last_weeks_workbook)
    desk.press(desk.shown(), "Take these")
    desk.settle()
    for _ in range(5):
        desk.press(guide, "Next")
    desk.press(guide, "Open an order file…")
    desk.name_file(orders)


def test_a_first_morning(start, workbook, tmp_path):
    customers = [order(km, name=f"Shop {km}", service_min=5) for km in (10, 20, 30, 40, 50)]
    vans = TWO_VANS[0], replace(TWO_VANS[1], cost_per_km=1.1)
    orders = tmp_path / "orders.csv"
    orders.write_text("Customer;Weight kg\nC10;600\nC20;300\nC30;300\nC40;300\n", encoding="utf-8")
    desk = start()
    set_up_the_firm(desk, workbook(road_day(*customers, vehicles=vans, tariff=TARIFF)), orders)
    assert [each.label for each in desk.document.orders] == ["Shop 10", "Shop 20", "Shop 30", "Shop 40"]

    first = desk.plan()
    assert desk.total("Cost") == "102"  # 80 km on Van 1, and 20 km to Shop 10 on the dearer van

    desk.take(desk.in_list("Shop 40"))
    desk.let_go(desk.on_drop_bar(targets.CARRIER))
    assert desk.total("Cost") == "232"
    desk.hit("Ctrl+Z")
    assert desk.document.plan is first

    desk.document.select(Selection(circuit=0))
    desk.hit("Ctrl+Shift+L")
    locked = desk.circuits()["Van 1"]

    desk.press(desk.page.tabs, "Late order")
    desk.settle()
    late = desk.shown(LateOrderDialog)
    QTest.keyClicks(late.form.customer, "sho 5")
    suggestions = late.form.customer.completer().popup()
    desk.wait(lambda: suggestions.currentIndex().data() == "Shop 50 (C50)")
    QTest.keyClick(suggestions, Qt.Key.Key_Return)
    QTest.keyClicks(late.focusWidget(), "80")
    desk.wait(lambda: late.quote)
    desk.click(late.cards[Decision.CIRCUIT].accept)
    assert "Late 1" in desk.circuits()["Van 2"]
    assert desk.total("Cost") == "190"

    desk.plan()
    assert desk.circuits() == {"Van 1": locked, "Van 2": ["2"], "carrier": ["Late 1"]}

    desk.press(desk.window.toolbar, "Compare")
    desk.settle()
    comparison = desk.shown(CompareDialog)
    comparison.table.selectRow(1)
    desk.click(comparison.keep)
    assert (desk.document.plan.objective, desk.total("Cost")) == (Objective.SHORTEST_MIN, "172")

    sheets = desk.sheets()
    printed = "".join(sheets.pages.getAllText(page).text() for page in range(sheets.pages.pageCount()))
    assert all(f"Shop {km}" in printed for km in (10, 20, 30, 40, 50))
    desk.press(sheets, "Close")

    state, listed = desk.document.state, desk.entries()
    desk = start()
    desk.window.begin()
    desk.settle()
    assert (desk.document.state, desk.entries(), desk.dialogs(FirstRun)) == (state, listed, [])
    assert 0 < desk.page.timeline.lanes.height() <= desk.page.timeline.area.height() < desk.page.map.height()
    assert desk.plan() == state.plan
