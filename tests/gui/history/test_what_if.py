import threading

import openpyxl
import pytest

from dispatch_app.desk.day import engine
from dispatch_app.gui.history.dialog import HistoryDialog
from dispatch_app.gui.history.what_if_dialog import WhatIfDialog
from dispatch_app.wording import tr
from tests.marked import clipped, unmarked
from tests.store.weeks import save_week, write_tariff


def opened(hands):
    save_week(hands.store)
    history = hands.open(HistoryDialog)
    hands.press(history, tr("What if…"))
    dialog = history.findChild(WhatIfDialog)
    hands.qtbot.waitUntil(lambda: dialog.form.fewer.count() > 1)
    return dialog


def plan_again(hands, dialog):
    hands.press(dialog, tr("Plan again"))
    hands.qtbot.waitUntil(dialog.form.isEnabled, timeout=60_000)


def column(dialog, number):
    return [dialog.table.item(row, number).text() for row in range(dialog.table.rowCount())]


def test_the_cases_stand_side_by_side_and_go_to_excel(hands, tmp_path):
    dialog = opened(hands)
    dialog.form.more.setCurrentIndex(1)
    dialog.form.rate.setText("2")
    dialog.form.first.setCurrentIndex(1)
    plan_again(hands, dialog)
    assert column(dialog, 1) == ["120 EUR", "60 EUR", "140 EUR"]
    dialog.export_to(tmp_path / "cases.xlsx")
    hands.qtbot.waitUntil(lambda: "cases.xlsx" in dialog.status.text())
    summary = openpyxl.load_workbook(tmp_path / "cases.xlsx").worksheets[0]
    assert [row[1] for row in summary.values][-3:] == [120, 60, 140]


@pytest.mark.parametrize(("typed", "named"), [("", "change"), ("dear", "dear")])
def test_it_says_why_it_does_not_start(hands, typed, named):
    dialog = opened(hands)
    dialog.form.rate.setText(typed)
    plan_again(hands, dialog)
    assert dialog.comparison is None and named in dialog.status.text()


@pytest.mark.parametrize("ending", ["Stop", "Close"])
def test_it_can_be_stopped_while_it_plans(hands, monkeypatch, ending):
    dialog, plan_day, began, was_stopped = opened(hands), engine.plan_day, threading.Event(), []

    def slowly(state, objective, effort, report, stop):
        began.set()
        was_stopped.append(stop.wait(10))
        return plan_day(state, objective, effort, report, stop)

    monkeypatch.setattr(engine, "plan_day", slowly)
    dialog.form.fewer.setCurrentIndex(1)
    dialog._start.click()
    assert began.wait(10)
    hands.press(dialog, ending)
    hands.qtbot.waitUntil(lambda: hands.tasks.idle, timeout=60_000)
    assert was_stopped == [True]


@pytest.mark.parametrize("code", ["xx", "cs", "de"])
def test_every_text_is_translated_and_has_room(speak, hands, code, tmp_path):
    speak(code)
    dialog = opened(hands)
    assert clipped(dialog) == []
    dialog.form.read_tariff(write_tariff(tmp_path, 15))
    hands.qtbot.waitUntil(lambda: hands.tasks.idle)
    for box in (dialog.form.fewer, dialog.form.more):
        box.setCurrentIndex(1)
    dialog.form.rate.setText("2")
    dialog.form.together.setChecked(True)
    plan_again(hands, dialog)
    assert (dialog.table.rowCount(), clipped(dialog)) == (6, [])
    assert not dialog.bars.grab().isNull()
    if code == "xx":
        assert unmarked(dialog, ["Van", "prices.csv"]) == []
