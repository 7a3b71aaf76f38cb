from dispatch_app.gui.day.compare_dialog import CompareDialog
from dispatch_app.model import Objective
from dispatch_app.wording import say
from tests.gui.desk import BUSY_DAY, rows
from tests.gui.test_planning import one_unlimited_vehicle


def test_the_papers_table_5_in_one_click(desk, workbook):
    desk.open(workbook(one_unlimited_vehicle(range(2, 17))))
    desk.press(desk.window.toolbar, "Compare")
    desk.settle()
    dialog = desk.shown(CompareDialog)
    table = dialog.table
    assert [row[:3] for row in rows(table)[:4]] == [
        ["Fewest km, shortest roads", "814.4", "857"],
        ["Fewest minutes, shortest roads", "856.2", "847"],
        ["Fewest km, fastest roads", "888.5", "800"],
        ["Fewest minutes, fastest roads", "944.9", "756"],
    ]
    assert [table.item(row, 2).font().bold() for row in range(4)] == [False, False, False, True]
    assert (desk.document.plan, dialog.keep.isEnabled()) == (None, False)

    desk.click(table.viewport(), table.visualItemRect(table.item(3, 0)).center())
    desk.click(dialog.keep)
    assert desk.total("Distance") == "944.9 km"
    assert desk.window.toolbar.objective.currentText() == say(Objective.FASTEST_MIN.label)
    desk.hit("Ctrl+Z")
    assert (desk.document.plan, desk.document.objective) == (None, Objective.SHORTEST_KM)


def test_closing_the_comparison_ends_its_search(desk):
    desk.open(BUSY_DAY)
    desk.choose(desk.window.toolbar.effort, "Thorough")
    desk.press(desk.window.toolbar, "Compare")
    dialog = desk.shown(CompareDialog)
    plans = dialog.plans
    desk.press(dialog, "Close")
    desk.settle()
    assert (plans, desk.document.plan, desk.dialogs()) == ({}, None, [])
