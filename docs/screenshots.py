"""Makes the images in docs/images from the real window: `python docs/screenshots.py`.

On a Linux machine with no display, put `xvfb-run -s "-screen 0 1600x1000x24 -dpi 96"` in front.
"""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEvent, QEventLoop, QPoint, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from dispatch_app.desk.day.selection import Selection
from dispatch_app.folders import SAMPLE_DAYS
from dispatch_app.gui.app import application
from dispatch_app.gui.day.compare_dialog import CompareDialog
from dispatch_app.gui.firm.first_run import FirstRun
from dispatch_app.gui.orders.late_dialog import LateOrderDialog
from dispatch_app.gui.sheets.dialog import SheetsDialog
from dispatch_app.gui.shell.window import MainWindow
from dispatch_app.gui.widgets.theme import Appearance
from dispatch_app.model import Decision

IMAGES = Path(__file__).parent / "images"
EXPORTS = Path(__file__).parents[1] / "tests" / "cases" / "week"
PATIENCE_SECONDS = 300
REPAINT_MS = 900
LATE_CUSTOMER = "Železářství Topol"
Dialog = TypeVar("Dialog", bound=QDialog)


def pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_until(ready: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not ready():
        if time.monotonic() > deadline:
            raise TimeoutError("The window did not get there.")
        pause(50)


def shoot(widget: QWidget, name: str) -> None:
    # The map is drawn by another process, and a hidden one catches up only once it has been painted.
    for _ in range(2):
        widget.grab()
        pause(REPAINT_MS)
    if not widget.grab().save(str(IMAGES / f"{name}.png")):
        raise OSError(f"Cannot write {name}.png")


def select_one(window: MainWindow, decision: Decision) -> None:
    assert window.document.plan
    advice = next(each for each in window.document.plan.advice if each.decision is decision)
    window.document.select(Selection(advice.consignment.order_ids[0]))


def dialog_of(window: MainWindow, action: QAction, kind: type[Dialog]) -> Dialog:
    action.trigger()
    wait_until(lambda: window.findChild(kind) and window.tasks.idle)
    dialog = window.findChild(kind)
    assert dialog
    return dialog


def confirm_an_export(window: MainWindow) -> None:
    names = "1-monday.csv", "vehicles.csv", "settings.csv", "price-list.xlsx"
    window.files.open(*(EXPORTS / name for name in names))
    wait_until(lambda: window.files.importer.dialog)
    assert window.files.importer.dialog
    shoot(window.files.importer.dialog, "import")
    window.files.importer.cancel()


def plan_the_day(window: MainWindow) -> None:
    shoot(window, "start")
    first_run = dialog_of(window, window.commands.set_up, FirstRun)
    shoot(first_run, "first-run")
    first_run.close()
    confirm_an_export(window)
    window.files.open(SAMPLE_DAYS / "pardubice-20-orders.xlsx")
    wait_until(lambda: window.day_page.map.loaded)
    window.commands.plan.trigger()
    wait_until(lambda: window.document.plan and window.tasks.idle)
    assert window.document.plan
    window.document.select(Selection(window.document.plan.circuits[0].stops[3].consignment.order_ids[0]))
    pause(REPAINT_MS)
    window.commands.zoom_map.trigger()
    shoot(window, "window")


def drag_a_stop(window: MainWindow) -> None:
    """From the list to the second vehicle's timeline; it is put back before the drop."""
    tree, lanes, mouse = window.day_page.circuits.tree, window.day_page.timeline.lanes, window.windowHandle()
    start = tree.viewport().mapTo(window, tree.visualItemRect(tree.currentItem()).center())
    _, second_row = list(lanes.rows())[1]
    target = lanes.mapTo(window, QPoint(second_row.width() // 2, second_row.top() + 12))
    QTest.mousePress(mouse, Qt.MouseButton.LeftButton, pos=start)
    for point in (start + QPoint(30, 0), target):
        QTest.mouseMove(mouse, point, 10)
    wait_until(window.day_page.dragger.tag.effect.isVisible)
    shoot(window, "dragging")
    QTest.keyClick(mouse, Qt.Key.Key_Escape)
    QTest.mouseRelease(mouse, Qt.MouseButton.LeftButton, pos=target)
    window.commands.fit_map.trigger()


def visit_the_dialogs(window: MainWindow) -> None:
    late = dialog_of(window, window.commands.late_order, LateOrderDialog)
    late.form.customer.setText(LATE_CUSTOMER)
    QTest.keyClicks(late.form.boxes["Weight kg"], "60")
    wait_until(lambda: late.quote)
    shoot(late, "late-order")
    late.close()

    comparison = dialog_of(window, window.commands.compare, CompareDialog)
    shoot(comparison, "compare")
    comparison.close()

    sheets = dialog_of(window, window.commands.sheets, SheetsDialog)
    wait_until(sheets.print_button.isEnabled)
    shoot(sheets, "driver-sheets")
    sheets.close()


def walk_through(window: MainWindow) -> None:
    page = window.day_page
    plan_the_day(window)
    drag_a_stop(window)
    visit_the_dialogs(window)

    page.tabs.setCurrentWidget(page.decisions)
    select_one(window, Decision.CARRIER)
    shoot(window, "make-or-buy")

    window.theme.choose(Appearance.DARK)
    page.tabs.setCurrentWidget(page.orders)
    select_one(window, Decision.CARRIER)
    shoot(window, "orders-dark")


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ["DISPATCH_HOME"] = home
        application()
        window = MainWindow()
        window.theme.choose(Appearance.LIGHT)
        window.setWindowState(Qt.WindowState.WindowNoState)
        window.resize(1366, 768)
        window.show()
        walk_through(window)
        window.close()
        window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


if __name__ == "__main__":
    main()
