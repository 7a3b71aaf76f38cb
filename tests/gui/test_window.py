import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QLabel

from dispatch_app.desk.day.selection import Selection
from dispatch_app.model import Load
from tests.gui.days import VAN, order, road_day
from tests.gui.desk import BUSY_DAY, TYPICAL_DAY, rows

ODD_NAMES = ["<b>x</b>", "=1+1", "{{x}} & `y`", "</script><img src=x>"]


def test_users_text_stays_text(desk, workbook):
    orders = [order(10 * n, name=name, notes=name) for n, name in enumerate(ODD_NAMES, 1)]
    heavy = order(70, name="<i>heavy</i>", load=Load(5000))
    desk.plan(workbook(road_day(*orders, heavy, vehicles=(replace(VAN, name="<u>Van</u>"),))))
    table = desk.page.orders.table
    for number, each in enumerate(orders):
        desk.pick(each.id)
        tip = table.model().index(number, 1).data(Qt.ItemDataRole.ToolTipRole)
        assert rows(table)[number][1] == desk.page.advice.title.text() == each.name
        assert QTextDocumentFragment.fromHtml(tip).toPlainText() == f"{each.name}\n{each.name}"
    guessing = [
        w.text() for w in desk.window.findChildren(QLabel) if w.textFormat() != Qt.TextFormat.PlainText
    ]
    assert guessing == []
    assert "<u>Van</u>" in desk.on_map("document.body.innerText")


def test_search_forgives_accents_case_and_word_order(desk, workbook):
    shops = order(10, name="Pekařství Žák (A+B)", address="Chrudim"), order(20, name="Mlékárna"), order(100)
    desk.open(workbook(road_day(*shops)))
    desk.key(Qt.Key.Key_F, Qt.KeyboardModifier.ControlModifier)
    desk.qtbot.keyClicks(desk.window.focusWidget(), "chrudim ZAK (a+")
    assert [row[0] for row in rows(desk.page.orders.table)] == ["A10"]
    assert desk.page.orders.found.text() == "1 of 3 orders"

    desk.document.select(Selection("A20"))
    desk.page.orders.table.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    assert [row[0] for row in rows(desk.page.orders.table)] == ["A100", "A20", "A10"]
    assert desk.page.orders.table.selectionModel().selectedRows()[0].data() == "A20"


def test_appearance_and_geometry_are_remembered(start, workbook):
    desk = start()
    desk.window.commands.appearances.actions()[2].trigger()
    desk = start()
    desk.open(workbook(road_day(order(10))))
    assert desk.window.grab().toImage().pixelColor(3, 300).lightness() < 50
    assert desk.on_map("document.querySelectorAll('.dispatch-map.dark').length") == 1
    assert not desk.window.preferences.geometry.isEmpty()


def test_damaged_preferences_are_ignored(start, dispatch_home):
    dispatch_home.mkdir()
    (dispatch_home / "preferences.ini").write_bytes(b"[General]\nappearance=pink\ngeometry=7\n\xff\x00[[")
    assert start().window.theme.appearance == "system"


def test_the_toolbar_and_totals_fit_a_small_laptop(desk):
    desk.plan(TYPICAL_DAY)
    toolbar = desk.window.toolbar
    assert all(toolbar.widgetForAction(action).isVisible() for action in toolbar.actions())
    assert all(figure.width() >= figure.sizeHint().width() for figure in desk.page.totals.figures.values())
    assert desk.window.width() == 1366


QUIT_WHILE_BUSY = """
import sys, threading
from pathlib import Path
from dispatch_app import planning
from dispatch_app.gui import app

class Quitting(app.MainWindow):
    def __init__(self, store):
        super().__init__(store)
        self.document.opened.connect(lambda: self.tasks.post(self.planner.start))
        self.planner.progressed.connect(lambda progress: self.close())

if sys.argv[2] == "compiling":
    planning.warm_up = threading.Event().wait
    app.GRACE_SECONDS = 0.1
app.MainWindow = Quitting
sys.exit(app.run_window(Path(sys.argv[1])))
"""


@pytest.mark.parametrize("busy", ["planning", "compiling"])
def test_the_program_ends_cleanly_when_closed_while_busy(busy, dispatch_home):
    command = [sys.executable, "-c", QUIT_WHILE_BUSY, str(BUSY_DAY), busy]
    ended = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=300)
    assert (ended.returncode, "Traceback" in ended.stderr) == (0, False), ended.stderr
    assert not (dispatch_home / "errors.log").exists()
