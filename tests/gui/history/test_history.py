import datetime as dt
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
import shiboken6
from PySide6.QtCore import Qt

from dispatch_app.gui.history.dialog import HistoryDialog
from dispatch_app.reports.history.measures import Measure
from dispatch_app.store import OpenDay
from tests.marked import clipped, unmarked
from tests.store import desks
from tests.store.desks import desk


def save(hands, month, day, currency="CZK", **changes):
    """Each costs 1,530, and the tariff has no price for what its own van carries."""
    usual = desk().day
    settings = replace(usual.settings, date=dt.date(2025, month, day), currency=currency)
    return desks.save(hands.store, desk(day=replace(usual, settings=settings), **changes))


def shown(month, day):
    return OpenDay("", dt.date(2025, month, day))


def texts(table, row):
    return [table.item(row, column).text() for column in range(table.columnCount())]


def costs(dialog):
    return {bar.month.month: bar.value for bar in dialog.months.charts[Measure.COST].bars if bar.value}


def test_an_empty_history_offers_nothing(hands):
    dialog = hands.open(HistoryDialog)
    dialog.tabs.setCurrentIndex(1)
    assert not dialog.grab().isNull()
    assert dialog.days.rowCount() == 0 and "No figures yet" in dialog.months.notes.text()


def test_any_day_can_be_reopened(hands):
    save(hands, 3, 3, plan=None, source=Path("<b>.csv"))
    save(hands, 3, 4)
    dialog = hands.open(HistoryDialog, shown(3, 4))
    assert texts(dialog.days, 0)[3:] == ["7", "1,530 CZK", "130", "78%", "17%", "at least -1,310 CZK"]
    assert texts(dialog.days, 1)[1::3] == ["<b>.csv", "Not planned", ""]
    dialog.days.selectRow(1)
    with hands.qtbot.waitSignal(dialog.reopen_requested) as asked:
        hands.press(dialog, "Open day")
    assert asked.args == [shown(3, 3)]


def test_months_show_one_currency_at_a_time(hands):
    for date in ((1, 6, "EUR"), (1, 7), (3, 3), (3, 4)):
        save(hands, *date)
    dialog = hands.open(HistoryDialog)
    dialog.tabs.setCurrentIndex(1)
    assert costs(dialog) == {1: 1530, 3: 3060}
    assert texts(dialog.months.table, 0)[:4] == ["Total", "3", "18", "4,590 CZK"]
    assert "15 orders on own vehicles had no carrier price" in dialog.months.notes.text()
    hands.qtbot.keyClick(dialog.months.currency, Qt.Key.Key_Down)
    assert (costs(dialog), dialog.months.charts[Measure.COST].title) == ({1: 1530}, "Cost, EUR")
    assert not dialog.grab().isNull()


def test_a_date_counts_once_and_a_sample_never(hands):
    for book in ("", "", "sample"):
        save(hands, 3, 3, book=book)
    dialog = hands.open(HistoryDialog)
    assert (costs(dialog), dialog.days.rowCount()) == ({3: 1530}, 2)
    assert "not counted" in texts(dialog.days, 1)[2]


def test_a_day_is_deleted_once_the_planner_agrees(hands):
    save(hands, 2, 3)
    kept = save(hands, 3, 4)
    dialog = hands.open(HistoryDialog, shown(3, 4))
    dialog.days.selectRow(1)
    for answer, left in (("Cancel", 2), ("Delete", 1)):
        hands.press(dialog, "Delete day…")
        hands.press(hands.shown(), answer)
        assert len(hands.store.days()) == left
    assert hands.store.days()[0].id == kept and costs(dialog) == {3: 1530}


def test_the_export_holds_the_counted_days(hands, tmp_path):
    for day in (3, 3, 4):
        save(hands, 3, day)
    dialog = hands.open(HistoryDialog)
    hands.press(dialog, "Export to Excel…")
    hands.choose_file(tmp_path / "history.xlsx")
    assert [
        cell.value.day for cell in openpyxl.load_workbook(tmp_path / "history.xlsx")["Days"]["A"][1:]
    ] == [3, 4]


def test_closing_before_the_figures_arrive_is_harmless(hands):
    save(hands, 3, 3)
    dialog = HistoryDialog(hands.store, hands.tasks, hands.window)
    assert dialog.days.rowCount() == 1
    shiboken6.delete(dialog)
    hands.settle()


def test_an_unreadable_day_is_named_in_the_window_and_the_export(hands, tmp_path):
    save(hands, 3, 3)
    damaged = save(hands, 3, 4, source=Path("tuesday.csv"))
    with closing(sqlite3.connect(hands.store.path)) as db, db:
        db.execute("UPDATE days SET body = x'00' WHERE id = ?", (damaged,))
    dialog = hands.open(HistoryDialog)
    assert costs(dialog) == {3: 1530}
    assert dialog.unreadable.isVisible() and "4 Mar 2025 (tuesday.csv)" in dialog.unreadable.text()
    hands.press(dialog, "Export to Excel…")
    hands.choose_file(tmp_path / "history.xlsx")
    assert (
        openpyxl.load_workbook(tmp_path / "history.xlsx").worksheets[0]["A4"].value
        == f"{dialog.unreadable.text()} {dialog.unclosed.text()}"
    )


@pytest.mark.parametrize("code", ["xx", "cs", "de"])
def test_every_text_is_translated_and_has_room(speak, hands, code):
    speak(code)
    save(hands, 1, 6, "EUR", source=None)
    save(hands, 3, 3, plan=None, source=Path("day.csv"))
    save(hands, 3, 4, source=Path("day.csv"))
    dialog = hands.open(HistoryDialog, shown(3, 4))
    for tab in (0, 1):
        dialog.tabs.setCurrentIndex(tab)
        assert clipped(dialog) == []
    if code == "xx":
        bars = [bar.words for chart in dialog.months.charts.values() for bar in chart.bars]
        assert unmarked(dialog, ["day.csv"]) == unmarked(bars) == []
