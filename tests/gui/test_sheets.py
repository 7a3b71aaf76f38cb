from tests.gui.days import order, road_day


def test_the_preview_prints_the_loading_list_apart(desk, workbook):
    desk.plan(workbook(road_day(order(10), order(20))))
    dialog = desk.sheets()
    offered = [box.text() for box in dialog.choice.parts.values()]
    assert offered == ["Driver sheets", "Loading list", "The day at a glance"]
    for box in dialog.choice.parts.values():
        box.click()
    assert not dialog.print_button.isEnabled()
    list(dialog.choice.parts.values())[1].click()
    desk.wait(dialog.print_button.isEnabled)
    assert dialog.pages.pageCount() == 1 and "Loading list" in dialog.pages.getAllText(0).text()
