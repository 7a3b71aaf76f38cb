import os

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices

from dispatch_app.desk.files import sample_days
from dispatch_app.gui.firm.first_run import FirstRun
from dispatch_app.gui.shell.start_page import SAMPLES
from dispatch_app.model import Objective
from dispatch_app.wording import say
from tests.gui.days import order, road_day
from tests.gui.desk import PAPER_DAY, TYPICAL_DAY, rows


def edit(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    os.utime(path, (0, path.stat().st_mtime + 5))


def weight_cell(book, row):
    sheet = book["Orders"]
    return sheet.cell(row, [cell.value for cell in sheet[1]].index("Weight kg") + 1)


@pytest.fixture
def launched(monkeypatch):
    paths = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: paths.append(url.fileName()) or True)
    return paths


def test_a_sample_day_opens_from_the_start_page(desk):
    assert [path.stem for path in sample_days()] == list(SAMPLES)
    desk.press(desk.window.start_page, "A typical day")
    desk.settle()
    assert len(rows(desk.page.orders.table)) == 20
    desk.key(Qt.Key.Key_W, Qt.KeyboardModifier.ControlModifier)
    assert desk.window.start_page.isVisible()


def test_an_opened_day_is_offered_the_next_morning(start, workbook):
    path, desk = workbook(road_day(order(10)), "Pátek, R&D.xlsx"), start()
    desk.click(desk.window.start_page.open_button)
    desk.name_file(path)
    desk = start()
    desk.press(desk.window.start_page, "Pátek, R&D.xlsx")
    desk.settle()
    assert desk.document.path == path


def test_a_dropped_file_opens_and_two_days_are_not_mixed(desk):
    desk.drop(PAPER_DAY)
    assert desk.document.path == PAPER_DAY
    desk.drop(TYPICAL_DAY, PAPER_DAY)
    assert "each look like Orders" in desk.window.files.importer.dialog.card.words.text()
    assert desk.document.path == PAPER_DAY


def test_bad_cells_are_listed_and_the_open_day_stays(desk, workbook):
    plan = desk.plan(workbook(road_day(order(10))))
    bad = workbook(road_day(order(10), order(20), order(30)), "bad.xlsx")
    cells = [weight_cell(openpyxl.load_workbook(bad), row).coordinate for row in (2, 4)]
    edit(bad, lambda book: [setattr(book["Orders"][cell], "value", "heavy") for cell in cells])
    desk.open(bad)
    dialog = desk.window.files.importer.dialog
    assert [(each.cell, each.value) for each in dialog.reading.problems] == [
        (cell, "heavy") for cell in cells
    ]
    assert cells[0] in dialog.card.words.text()
    desk.press(dialog, "Next")
    assert cells[1] in dialog.card.words.text()
    assert desk.document.plan is plan

    edit(bad, lambda book: [setattr(book["Orders"][cell], "value", 5) for cell in cells])
    desk.press(dialog, "Read again")
    desk.settle()
    desk.press(dialog, "Open the day")
    desk.settle()
    assert desk.document.path == bad


def test_a_missing_sheet_a_broken_file_and_no_file_are_named(desk, workbook, tmp_path, dispatch_home):
    path = workbook(road_day(order(10)))
    (tmp_path / "cut.xlsx").write_bytes(path.read_bytes()[:900])
    edit(path, lambda book: book.remove(book["Vehicles"]))
    desk.open(path)
    desk.press(desk.shown(FirstRun), "Set up later")
    desk.settle()
    assert "Vehicles is missing" in desk.window.files.importer.dialog.card.words.text()
    for name in ("cut.xlsx", "gone.xlsx"):
        desk.open(tmp_path / name)
        assert desk.shown().title.text() == f"{name} could not be opened"
        assert name in say(desk.shown().items[0])
        desk.press(desk.shown(), "Close")
    assert desk.window.start_page.isVisible()
    assert not (dispatch_home / "errors.log").exists()


def test_reload_takes_up_an_edit_and_keeps_the_chosen_objective(desk, workbook):
    path = workbook(road_day(order(10)))
    desk.open(path)
    desk.choose(desk.window.toolbar.objective, say(Objective.SHORTEST_MIN.label))
    plan = desk.plan()
    desk.key(Qt.Key.Key_F5)
    desk.settle()
    assert desk.document.plan is plan

    edit(path, lambda book: setattr(weight_cell(book, 2), "value", 250))
    desk.window.files.check_for_changes()
    desk.settle()
    desk.click(desk.page.notices.outdated.button)
    desk.settle()
    assert rows(desk.page.orders.table)[0][2] == "250"
    assert desk.document.plan.circuits[0].load.kg == 250
    assert desk.window.toolbar.objective.currentText() == say(Objective.SHORTEST_MIN.label)
    assert not desk.page.notices.outdated.isVisible()


def test_editing_a_sample_makes_a_copy(desk, tmp_path, launched):
    desk.open(PAPER_DAY)
    desk.window.commands.edit.trigger()
    desk.name_file(tmp_path / "mine.xlsx")
    assert (desk.document.path, launched) == (tmp_path / "mine.xlsx", ["mine.xlsx"])


def test_a_blank_workbook_is_saved_and_offered(desk, tmp_path, launched):
    desk.click(desk.window.start_page.blank_button)
    desk.name_file(tmp_path / "Monday 21.12")
    assert {"Orders", "Vehicles"} <= set(openpyxl.load_workbook(tmp_path / "Monday 21.12.xlsx").sheetnames)
    desk.click(desk.window.status.open_saved)
    assert launched == ["Monday 21.12.xlsx"]


def test_the_export_holds_every_order(desk, tmp_path):
    desk.plan(TYPICAL_DAY)
    desk.press(desk.window.toolbar, "Excel")
    desk.name_file(tmp_path / "plan.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Decisions"]
    cells = [value for row in sheet.values for value in row]
    assert [cells.count(each.id) for each in desk.document.orders] == [1] * 20


def test_an_export_never_replaces_the_days_workbook(desk, workbook):
    path = workbook(road_day(order(10)))
    before = path.read_bytes()
    desk.plan(path)
    desk.press(desk.window.toolbar, "Excel")
    desk.name_file(path)
    assert "holds the day’s orders" in desk.shown().message.text()
    assert path.read_bytes() == before
