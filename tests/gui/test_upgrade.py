"""The question on the new defaults, which a firm gets once after an upgrade."""

import shutil
from dataclasses import replace

import pytest

from dispatch_app.gui.firm.upgrade import UpgradeDialog
from dispatch_app.model.defaults import AS_MANY_AS_FIT
from dispatch_app.store import Store, database
from tests.store.make_format import FORMATS


def begun(start):
    desk = start()
    desk.window.begin()
    desk.settle()
    return desk


@pytest.fixture
def desk(start, dispatch_home):
    dispatch_home.mkdir(exist_ok=True)
    shutil.copyfile(FORMATS / "1-unpriced.dispatch", dispatch_home / database.FILE_NAME)
    store = Store()
    store.keep_draft({})
    firm = store.firm()  # Beside a vehicle with a rate, the others' empty cells would be mistakes.
    store.change_firm(firm, replace(firm, vehicles=tuple(v for v in firm.vehicles if v.rate_assumed)))
    return begun(start)


def in_force():
    return {(vehicle.max_trips, vehicle.break_min) for vehicle in Store().firm().vehicles}


def test_the_answers_change_master_data_and_no_saved_day(desk, start):
    dialog, planned = desk.shown(UpgradeDialog), desk.document.state
    dialog.usual.goes_again.click()
    dialog.usual.keeps_hours.click()
    desk.press(dialog, "Plan this way")
    desk.settle()
    assert in_force() == {(1, 0)} and desk.document.state is planned
    assert not begun(start).dialogs(UpgradeDialog)


def test_closing_it_leaves_the_new_defaults(desk, start):
    desk.shown(UpgradeDialog).reject()
    desk.settle()
    assert in_force() == {(AS_MANY_AS_FIT, 45)}
    assert not begun(start).dialogs(UpgradeDialog)


def test_a_new_firm_is_not_asked(start):
    assert not begun(start).dialogs(UpgradeDialog)
