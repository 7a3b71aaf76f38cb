"""A new user's first morning with an accounting program's export, in which no cell is corrected."""

import datetime as dt
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog

from dispatch_app.gui.firm.first_run import FirstRun
from dispatch_app.gui.roads.review_dialog import ReviewDialog
from dispatch_app.gui.roads.settings_dialog import SettingsDialog
from dispatch_app.store import OpenDay
from dispatch_app.wording import tr
from tests.gui.importing.screen import accept
from tests.marked import texts_of

CASE = Path(__file__).parents[1] / "cases" / "days" / "accounting-export"
KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}
MONDAY = dt.date(2026, 12, 21)
DUE = ["26OB0101", "26OB0102", "26OB0103", "26OB0105", "26OB0107"]


def welcome(desk):
    desk.window.begin()
    desk.settle()
    return desk.shown(FirstRun)


def answer_the_first_run(desk):
    guide = desk.shown(FirstRun)
    for typing in ("Husova 10, Pardubice", "Van\t\t1200\t\t9\n", "", ""):
        for key in typing:
            desk.wait(QApplication.focusWidget)
            QTest.keyClick(QApplication.focusWidget(), KEYS.get(key, key))
            QApplication.processEvents()
        desk.press(guide, tr("Open the day") if guide.step == "Tariff" else tr("Next"))
        desk.settle()


def plan_with_estimated_roads(desk):
    desk.click(desk.window.toolbar.plan_button)
    desk.settle()
    desk.click(desk.shown(SettingsDialog).save)
    desk.settle()
    for review in desk.dialogs(ReviewDialog):
        review.accept()
    desk.settle()
    plan = desk.document.plan
    assert plan, [text for dialog in desk.dialogs(QDialog) for text in texts_of(dialog)]
    assert sorted(order for orders in desk.circuits().values() for order in orders) == DUE
    assert not plan.unplanned and not plan.broken_rules
    assert [item.consignment.order_ids for item in plan.later] == [("26OB0104",), ("26OB0106",)]
    return plan


def printed(desk):
    pages = desk.sheets().pages
    return " ".join(" ".join(pages.getAllText(page).text().split()) for page in range(pages.pageCount()))


def test_the_export_alone_is_opened_planned_and_printed(desk):
    desk.press(welcome(desk), "Open today’s orders…")
    desk.name_file(CASE / "orders.csv")
    answer_the_first_run(desk)
    accept(desk)
    assert desk.dialogs(QDialog) == []
    desk.window.navigator.open(OpenDay("", MONDAY))
    desk.settle()
    assert desk.on_map("document.body.innerText").strip()
    assert not desk.page.notices.warnings.isVisible()

    plan = plan_with_estimated_roads(desk)
    assert desk.document.day.is_priced
    assert all(stop.leave > stop.start for circuit in plan.circuits for stop in circuit.stops)
    words = printed(desk)
    wanted = [*DUE, "21 December 2026", "Lakovna Olše s.r.o.", "Aceton 200 l", "12,480", "15,630"]
    assert [each for each in wanted if each not in words] == []
    assert "customer Lakovna" not in words


def test_the_export_with_its_fleet_and_settings_needs_no_first_run(desk):
    desk.press(welcome(desk), "Set up later")
    desk.drop(*sorted(CASE.glob("*.csv")))
    accept(desk)
    assert (desk.dialogs(QDialog), desk.document.day.date) == ([], MONDAY)
    plan_with_estimated_roads(desk)
    assert desk.total("Cost").endswith("CZK")
