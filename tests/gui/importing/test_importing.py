"""The import dialog, worked through the real window."""

import os
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit

from dispatch_app.gui.firm.first_run import FirstRun
from dispatch_app.model import Firm
from dispatch_app.wording import kind_of
from tests.gui.desk import rows
from tests.workbook.books import DAY

FIRM = Firm(settings=DAY.settings, vehicles=DAY.vehicles, matrices=DAY.matrices)


@pytest.fixture
def desk(start):
    desk = start()
    desk.window.store.change_firm(Firm(), FIRM)
    return desk


@pytest.fixture
def csv(tmp_path):
    def write(*lines, name="orders.csv", encoding="utf-8"):
        path = tmp_path / name
        later = path.stat().st_mtime + 5 if path.exists() else None
        path.write_text("\n".join(lines), encoding=encoding)
        if later:
            os.utime(path, (later, later))
        return path

    return write


def dialog_of(desk):
    return desk.window.files.importer.dialog


def press(desk, words):
    desk.press(dialog_of(desk), words)
    desk.settle()


def choose(desk, box, words):
    box.setCurrentText(words)
    assert box.currentText() == words
    box.activated.emit(box.currentIndex())
    desk.settle()


def begin_typing(desk, row, words):
    grid = dialog_of(desk).findings.problems
    desk.click(grid.viewport(), grid.visualRect(grid.model().index(row, 2)).center())
    editor = next(box for box in grid.findChildren(QLineEdit) if box.isVisible())
    desk.qtbot.keyClicks(editor, words)
    return editor


def correct(desk, row, words):
    desk.qtbot.keyClick(begin_typing(desk, row, words), Qt.Key.Key_Return)
    desk.settle()


def loads(desk):
    return [(order.customer, order.load.kg) for order in desk.document.orders]


def test_a_clean_file_opens_with_no_dialog(desk, csv):
    desk.open(csv("Customer;Weight", "Alfa;5"))
    assert (dialog_of(desk), loads(desk)) == (None, [("Alfa", 5)])


def test_chosen_columns_are_remembered_and_can_be_changed(desk, start, csv):
    desk.open(csv("Partner;Brutto (t);Tara", "Alfa;0,5;7"))
    choose(desk, dialog_of(desk).page.header.boxes[1], "Customer")
    choose(desk, dialog_of(desk).page.header.boxes[2], "Weight kg")
    assert rows(dialog_of(desk).findings.orders)[0][1:4] == ["Alfa", "", "500"]
    press(desk, "Open the day")
    desk = start()
    desk.open(csv("Partner;Brutto (t);Tara", "Beta;1,5;9", name="next.csv"))
    assert (dialog_of(desk), loads(desk)) == (None, [("Beta", 1500)])

    desk.window.commands.review.trigger()
    desk.settle()
    choose(desk, dialog_of(desk).page.header.boxes[3], "Weight kg")
    press(desk, "Open the day")
    assert loads(desk) == [("Beta", 9)]


def test_a_value_is_asked_about_once_and_the_answer_can_be_taken_back(desk, start, csv):
    desk.open(csv("Customer;Weight;Status", "Alfa;5;S7", "Beta;6;S7", "7;1;new"))
    assert "S7" in dialog_of(desk).question.words.text() and not dialog_of(desk).leave_out.isVisible()
    press(desk, "Cancelled")
    press(desk, "Open the day")
    desk = start()
    desk.open(csv("Customer;Weight;Status", "Alfa;8;S7", "Beta;9;new", name="next.csv"))
    assert (dialog_of(desk), loads(desk)) == (None, [("Beta", 9)])

    desk.window.commands.review.trigger()
    desk.settle()
    given = dialog_of(desk).findings.answers.model()
    given.setData(given.index(0, 0), Qt.CheckState.Unchecked, Qt.ItemDataRole.CheckStateRole)
    desk.settle()
    press(desk, "Still to be delivered")
    press(desk, "Open the day")
    assert [layout.values for layout in desk.window.store.layouts().values()] == [{"Status": {"S7": "open"}}]


def test_orders_without_a_fleet_lead_through_the_first_run(start, csv):
    desk = start()
    desk.open(csv("Customer;Address;Weight", "Alfa;Mill 1, Holice;5"))
    guide = desk.shown(FirstRun)
    desk.qtbot.keyClicks(guide.pages["Settings"].fields["Depot address"], "Lane 2, Chrudim")
    desk.press(guide, "Next")
    fleet = guide.pages["Vehicles"].grid.model()
    fleet.setData(fleet.index(0, 0), "Van")
    for words in ("Next", "Next", "Open the day"):
        desk.press(guide, words)
    desk.settle()
    assert (dialog_of(desk), [order.service_min for order in desk.document.orders]) == (None, [10])


def test_an_unknown_column_is_shown_once(desk, csv):
    desk.open(csv("Customer;Xyz", "Alfa;5"))
    assert dialog_of(desk).page.header.boxes[2].property("look") == "doubt"
    press(desk, "Open the day")
    desk.open(csv("Customer;Xyz", "Beta;5", name="next.csv"))
    assert (dialog_of(desk), loads(desk)) == (None, [("Beta", 0)])


def test_problems_are_corrected_or_left_out_and_stay_in_the_notices(desk, csv):
    path = csv("Order;Customer;Weight", "A;Alfa;lots", "B;Beta;-4", "C;7;3", "C;Beta;1")
    before = path.read_bytes()
    desk.open(path)
    dialog = dialog_of(desk)
    assert [row[1:3] for row in rows(dialog.findings.problems)] == [
        ["C2", "lots"],
        ["C3", "-4"],
        ["B5", "Beta"],
    ]
    assert not dialog.open_button.isEnabled()
    correct(desk, 0, "12")
    press(desk, "Leave out 2 rows with problems")
    press(desk, "Open the day")
    assert loads(desk) == [("Alfa", 12), ("7", 3)]
    assert desk.page.notices.warnings.isVisible()
    kinds = [kind_of(notice) for notice in desk.document.day.warnings]
    assert (kinds.count("layout.corrected"), kinds.count("layout.row_left_out")) == (1, 2)
    assert path.read_bytes() == before

    desk.hit("F5")
    assert "Ready: 2 orders" in dialog_of(desk).summary.text()


def test_a_row_is_unticked_and_ticked_again(desk, csv):
    desk.open(csv("Customer;Weight", "Alfa;x", "Beta;2"))
    grid = dialog_of(desk).page.grid
    for is_ready in (True, False):
        box = grid.visualRect(grid.model().index(0, 0))
        desk.click(grid.viewport(), QPoint(box.left() + 14, box.center().y()))
        desk.settle()
        assert dialog_of(desk).open_button.isEnabled() is is_ready


def test_typing_survives_a_reading_that_arrives_meanwhile(desk, csv):
    desk.open(csv("Customer;Weight", "Alfa;x", "Beta;y"))
    problems = dialog_of(desk).findings.problems.model()
    problems.setData(problems.index(0, 2), "1")
    editor = begin_typing(desk, 1, "2")
    desk.settle()
    desk.qtbot.keyClicks(editor, "5")
    desk.qtbot.keyClick(editor, Qt.Key.Key_Return)
    desk.wait(dialog_of(desk).open_button.isEnabled)
    press(desk, "Open the day")
    assert loads(desk) == [("Alfa", 1), ("Beta", 25)]


def test_a_correction_never_lands_on_another_row_of_a_changed_file(desk, csv):
    desk.open(csv("Customer;Weight", "Alfa;x"))
    correct(desk, 0, "99")
    csv("Customer;Weight", "Beta;2", "Alfa;1")
    press(desk, "Read again")
    assert "corrections were dropped" in dialog_of(desk).summary.text()
    press(desk, "Open the day")
    assert loads(desk) == [("Beta", 2), ("Alfa", 1)]


@pytest.mark.parametrize(
    ("answer", "kg"), [("With decimals, about 1", 1.234), ("A whole number, 1234", 1234)]
)
def test_a_doubtful_number_is_asked_about(desk, csv, answer, kg):
    desk.open(csv("Customer;Weight", "Alfa;1,234"))
    assert not dialog_of(desk).leave_out.isVisible()
    press(desk, "A whole number, 1234")
    press(desk, "Start over")
    press(desk, answer)
    press(desk, "Open the day")
    assert loads(desk) == [("Alfa", kg)]


def test_several_files_are_one_day_also_when_reloaded(start, csv, workbook):
    desk, rest = start(), workbook(replace(DAY, orders=()), "fleet.xlsx")
    orders = csv("Customer;Weight", "Alfa;5")
    desk.drop(rest, orders)
    assert (dialog_of(desk), desk.document.path, desk.document.day.vehicles) == (None, orders, DAY.vehicles)
    csv("Customer;Weight", "Alfa;6")
    desk = start()
    desk.window.keeper.reopen_last()
    desk.hit("F5")
    assert loads(desk) == [("Alfa", 6)]

    before = rest.read_bytes()
    desk.window.files.save_blank()
    desk.name_file(rest)
    assert "would be lost" in desk.shown().message.text()
    assert rest.read_bytes() == before


def test_a_missing_table_is_added_and_a_sheet_is_named(start, csv):
    desk = start()
    desk.open(csv("Customer;Weight", "Alfa;5"))
    desk.press(desk.shown(FirstRun), "Set up later")
    desk.settle()
    press(desk, "Add a file…")
    desk.name_file(csv("Vehicle;Capacity kg", "Van;900", name="fleet.csv"))
    dialog = dialog_of(desk)
    dialog.add_files(csv(name="empty.csv"))
    desk.settle()
    assert "empty.csv cannot be read" in dialog.summary.text()
    dialog.add_files(*(csv(";D;Alfa", f"D;0;{n}", f"Alfa;{n};0", name=f"{n}.csv") for n in (4, 9)))
    desk.settle()
    for tab, kind in ((2, "Shortest km"), (3, "Shortest min")):
        dialog.tabs.setCurrentIndex(tab)
        choose(desk, dialog.page.kind, kind)
    press(desk, "Open the day")
    assert [desk.document.day.matrices[f"Shortest {unit}"].values[0, 1] for unit in ("km", "min")] == [4, 9]


def test_pasted_rows_without_headers_become_a_day_and_teach_nothing(desk):
    QApplication.clipboard().setText("Alfa\t10\nBeta\t20\n")
    desk.hit("Ctrl+Shift+V")
    choose(desk, dialog_of(desk).page.header.boxes[1], "Customer")
    choose(desk, dialog_of(desk).page.header.boxes[2], "Weight kg")
    press(desk, "Open the day")
    assert (loads(desk), desk.document.path) == ([("Alfa", 10), ("Beta", 20)], None)
    assert desk.window.store.layouts() == {}


def test_markup_stays_text_and_cancelling_keeps_the_day(desk, csv):
    desk.open(csv("Customer;Weight", "Alfa;5"))
    desk.open(csv("Customer;Weight", "Alfa;<b>x</b>", name="R&D.csv"))
    dialog = dialog_of(desk)
    cell = dialog.page.grid.model().index(0, 2)
    assert cell.data() == "<b>x</b>"
    assert "&lt;b&gt;x" in cell.data(Qt.ItemDataRole.ToolTipRole)
    assert dialog.tabs.tabText(0).startswith("R&&D.csv")
    assert {label.textFormat() for label in dialog.findChildren(QLabel)} == {Qt.TextFormat.PlainText}
    dialog.findings.problems.model().setData(dialog.findings.problems.model().index(0, 2), "1")
    press(desk, "Cancel")
    assert (dialog_of(desk), loads(desk)) == (None, [("Alfa", 5)])
