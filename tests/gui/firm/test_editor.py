from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit

from dispatch_app.folders import SAMPLE_DAYS
from dispatch_app.gui.firm.editor import FirmEditor
from dispatch_app.model import Firm, Rate, Settings, TrafficPeriod, Vehicle
from dispatch_app.model.defaults import WITH_DEFAULTS, with_defaults
from dispatch_app.store import Store, database
from dispatch_app.wording import kind_of, say
from dispatch_app.workbook import read_day

TYPICAL_DAY = SAMPLE_DAYS / "pardubice-20-orders.xlsx"
CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def editor(hands):
    return hands.open(FirmEditor)


def fleet():
    return [(vehicle.name, vehicle.capacity.kg) for vehicle in Store().firm().vehicles]


def grid_of(editor, kind):
    editor.turn_to(kind)
    editor.pages[kind].setFocus()
    return editor.pages[kind].grid


def test_typing_is_saved_cell_by_cell(hands, editor):
    grid_of(editor, "Vehicles")
    with hands.qtbot.waitSignal(editor.changed):
        hands.type("Van\t\t1,2 t\n")
    assert fleet() == [("Van", 1200)]
    hands.type("Lorry\t\t3500")
    hands.press(editor, "Close")
    assert fleet() == [("Van", 1200), ("Lorry", 3500)]


def test_a_mistake_is_marked_in_its_cell_and_kept_out_of_use(hands, editor):
    hands.paste(editor, "Vehicles", "Van\t\t1000")
    hands.paste(editor, "Vehicles", "Lorry\t\t<b>lots</b>")
    grid = grid_of(editor, "Vehicles")
    assert "&lt;b&gt;lots" in grid.model().index(1, 2).data(Qt.ItemDataRole.ToolTipRole)
    (mistake,) = editor.draft.mistakes
    assert (*mistake[:3], kind_of(mistake.words)) == ("Vehicles", 2, 3, "sheet.bad_value")
    assert say(mistake.words) in editor.notice_words.text()
    assert fleet() == [("Van", 1000)]
    hands.press(editor, "Close")
    hands.press(hands.shown(), "Close anyway")

    again = hands.open(FirmEditor)
    hands.press(again, "Show me")
    hands.type("3500\n")
    assert fleet() == [("Van", 1000), ("Lorry", 3500)]
    assert again.notice.isHidden() and hands.store.draft() == {}


def test_removing_rows_can_be_undone_from_any_tab(hands, editor):
    hands.paste(editor, "Vehicles", "A\t\t1\nB\t\t2\nC\t\t3")
    grid_of(editor, "Vehicles").selectRow(1)
    hands.press(editor, "Remove rows")
    assert fleet() == [("A", 1), ("C", 3)]
    hands.qtbot.keyClick(grid_of(editor, "Traffic"), Qt.Key.Key_Z, CONTROL)
    assert fleet() == [("A", 1), ("B", 2), ("C", 3)]
    assert editor.pages["Vehicles"].isVisible()
    hands.press(editor, "Redo")
    assert fleet() == [("A", 1), ("C", 3)]


def test_cells_are_copied_and_pasted_at_the_cursor(hands, editor):
    hands.paste(editor, "Vehicles", "A\t\t1\nB\t\t2")
    grid = grid_of(editor, "Vehicles")
    grid.go_to(0, 2)
    hands.qtbot.keyClick(grid, Qt.Key.Key_C, CONTROL)
    grid.go_to(1, 2)
    hands.qtbot.keyClick(grid, Qt.Key.Key_V, CONTROL)
    assert fleet() == [("A", 1), ("B", 1)]


@pytest.mark.parametrize(("text", "answer"), [("7:00\t60\tmore", "3 columns"), ("", "nothing to paste")])
def test_what_does_not_fit_is_not_pasted_in_part(hands, editor, text, answer):
    with hands.qtbot.waitSignal(editor.pages["Traffic"].grid.told) as told:
        hands.paste(editor, "Traffic", text)
    assert answer in told.args[0] and not editor.draft.can_undo


def test_a_zone_is_added_and_removed(hands, editor):
    hands.paste(editor, "Tariff", "Freight\t10\t1\t2\t3\t4")
    hands.press(editor, "Add zone…")
    hands.shown().findChild(QLineEdit).setText("450")
    hands.press(hands.shown(), "Add")
    grid = grid_of(editor, "Tariff")
    grid.model().setData(grid.model().index(0, 6), "5")
    grid.go_to(0, 2)
    hands.press(editor, "Change zone…")
    hands.press(hands.shown(), "Remove zone")
    assert hands.store.firm().tariff.carriers[0].rates[::3] == (Rate(10, 100, 2), Rate(10, 450, 5))
    assert grid.model().headerData(5, Qt.Orientation.Horizontal) == "up to 450 km"


def test_a_customer_is_found_by_any_cell(hands, editor):
    hands.paste(editor, "Customers", "A\tBakery\tHolice\nB\tButcher\tChrudim\nC\tChemist\tHolice")
    editor.pages["Customers"].findChild(QLineEdit).setFocus()
    hands.type("holi\n")
    assert editor.pages["Customers"].grid.currentIndex().row() == 2


def test_a_workbook_is_taken_in_part_and_only_once(hands, editor):
    hands.press(editor, "Take from a workbook…")
    hands.choose_file(TYPICAL_DAY)
    hands.press(hands.shown(), "Vehicles: 3 rows")
    hands.press(hands.shown(), "Take these")
    first, day = hands.store.firm(), read_day(TYPICAL_DAY)
    assert (first.vehicles, first.tariff, first.matrices) == ((), day.tariff, day.matrices)
    hands.take(editor, TYPICAL_DAY)
    assert hands.store.firm() == replace(first, vehicles=day.vehicles)
    hands.press(editor, "Undo")
    hands.press(editor, "Undo")
    assert (hands.store.firm().customers, hands.store.firm().matrices) == ((), {})


def test_a_foreign_paste_is_confirmed_once_on_the_import_screen(hands, editor):
    hands.paste(editor, "Vehicles", "Auto\tNosnost (t)\nAvia\t3,5")
    assert fleet() == []
    hands.press(editor.importer.dialog, "Accept")
    assert fleet() == [("Avia", 3500)]
    hands.paste(editor, "Vehicles", "Auto\tNosnost (t)\nAvia\t3\nIveco\t2")
    assert editor.importer.dialog is None and fleet() == [("Avia", 3000), ("Iveco", 2000)]


def test_a_paste_that_is_given_up_on_the_screen_changes_nothing(hands, editor):
    hands.paste(editor, "Vehicles", "Vehicle\tCapacity kg\nAvia\tlots")
    hands.press(editor.importer.dialog, "Cancel")
    assert not editor.draft.can_undo


def test_an_unreadable_workbook_is_refused(hands, editor, tmp_path):
    (tmp_path / "bad.xlsx").write_bytes(b"Not a workbook")
    editor.take_from(tmp_path / "bad.xlsx")
    hands.settle()
    assert "bad.xlsx cannot be read" in say(hands.shown().items[0])


@pytest.mark.parametrize(("choice", "name"), [("Keep mine", "Mine"), ("Take the other copy’s", "Theirs")])
def test_a_clash_with_another_copy_is_the_planners_to_settle(hands, editor, choice, name):
    theirs = Firm(vehicles=(Vehicle(name="Theirs"),), traffic=(TrafficPeriod(0, 0.5),))
    Store().change_firm(Firm(), theirs)
    hands.paste(editor, "Vehicles", "Mine")
    assert hands.store.firm() == theirs
    hands.press(editor, choice)
    mine = with_defaults(Vehicle(name="Mine", rate_assumed=True), Settings(depot=""), WITH_DEFAULTS)
    assert hands.store.firm() == replace(theirs, vehicles=(mine if name == "Mine" else Vehicle(name=name),))
    assert editor.notice.isHidden() and editor.draft.tables["Vehicles"][1][0] == name


def test_a_failed_save_is_shown_and_can_be_tried_again(hands, editor, monkeypatch):
    monkeypatch.setattr(database, "PATIENCE_SECONDS", 0.01)
    with database.transaction(hands.store.path, writing=True):
        hands.paste(editor, "Vehicles", "Van\t\t1")
    assert "not saved" in editor.notice_words.text() and fleet() == []
    hands.press(editor, "Try again")
    assert fleet() == [("Van", 1)]


def test_a_setting_is_saved_when_the_editor_closes_on_it(hands, editor):
    editor.pages["Settings"].fields["Currency"].setFocus()
    hands.type("EUR")
    hands.qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Escape)
    assert hands.store.firm().settings.currency == "EUR"
