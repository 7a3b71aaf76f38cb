"""The exports of tests/cases/week, unchanged, from the first start to printed sheets."""

from pathlib import Path

from PySide6.QtWidgets import QDialog

from dispatch_app.gui.roads.review_dialog import ReviewDialog
from dispatch_app.gui.roads.settings_dialog import SettingsDialog
from tests.gui.importing.screen import accept, screen
from tests.gui.test_accounting_export import printed, welcome
from tests.marked import texts_of

WEEK = Path(__file__).parents[2] / "cases" / "week"


def plan(desk):
    desk.click(desk.window.toolbar.plan_button)
    desk.settle()
    for settings in desk.dialogs(SettingsDialog):
        desk.click(settings.save)
        desk.settle()
    for review in desk.dialogs(ReviewDialog):
        review.accept()
    desk.settle()
    return desk.document.plan


def test_monday_is_confirmed_once_and_tuesday_opens_alone(start):
    desk = start()
    desk.press(welcome(desk), "Set up later")
    desk.drop(*(WEEK / name for name in ("1-monday.csv", "vehicles.csv", "settings.csv", "price-list.xlsx")))
    assert screen(desk).result_words.text() == "35 orders, 7,146 kg, for Monday 4 January 2027"
    assert (
        screen(desk).rest.text().startswith("3 more for later days · Also read, and kept as master data: 4 v")
    )
    screen(desk).tabs.setCurrentIndex(3)
    terms = (
        "Rychlík Trans s.r.o.",
        "The fuel surcharge",
        "The toll, by weight",
        "The fee for dangerous goods",
    )
    assert [term for term in terms if term not in texts_of(screen(desk).side)] == []
    accept(desk)
    assert (len(desk.document.orders), round(sum(order.load.kg for order in desk.document.orders))) == (
        38,
        7633,
    )
    assert not plan(desk).unplanned
    words = printed(desk)
    assert [each for each in ("27OP01002", "07:00–11:00", "4 January 2027") if each not in words] == []

    monday, desk = desk.document.day, start()
    desk.open(WEEK / "2-tuesday.csv")
    desk.press(desk.shown(), "All delivered")
    desk.settle()
    assert desk.dialogs(QDialog) == [] and desk.document.path.name == "2-tuesday.csv"
    tuesday = desk.document.day
    assert (tuesday.vehicles, tuesday.tariff) == (monday.vehicles, monday.tariff)
    assert tuesday.settings.depot_position == (50.04, 15.78)
