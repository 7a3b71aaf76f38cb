"""Makes the images in docs/images from the real window: `python docs/screenshots.py`.

On a Linux machine with no display, put `xvfb-run -s "-screen 0 1600x1000x24 -dpi 96"` in front.
"""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from dispatch_app.files import SAMPLE_DAYS
from dispatch_app.gui.app import application
from dispatch_app.gui.document import Selection
from dispatch_app.gui.sheets_dialog import SheetsDialog
from dispatch_app.gui.theme import Appearance
from dispatch_app.gui.window import MainWindow
from dispatch_app.model import Decision

IMAGES = Path(__file__).parent / "images"
PATIENCE_SECONDS = 300
REPAINT_MS = 900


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
    pause(REPAINT_MS)
    if not widget.grab().save(str(IMAGES / f"{name}.png")):
        raise OSError(f"Cannot write {name}.png")


def select_one(window: MainWindow, decision: Decision) -> None:
    assert window.document.plan
    advice = next(each for each in window.document.plan.advice if each.decision is decision)
    window.document.select(Selection(advice.consignment.order_ids[0]))


def walk_through(window: MainWindow) -> None:
    page = window.day_page
    shoot(window, "start")
    window.files.open(SAMPLE_DAYS / "pardubice-20-orders.xlsx")
    wait_until(lambda: page.map.loaded)
    window.commands.plan.trigger()
    wait_until(lambda: window.document.plan and window.tasks.idle)
    assert window.document.plan
    window.document.select(Selection(window.document.plan.circuits[0].stops[1].consignment.order_ids[0]))
    shoot(window, "window")

    page.tabs.setCurrentWidget(page.decisions)
    select_one(window, Decision.CARRIER)
    shoot(window, "make-or-buy")

    window.commands.sheets.trigger()
    sheets = window.findChild(SheetsDialog)
    assert sheets
    wait_until(sheets.print_button.isEnabled)
    shoot(sheets, "driver-sheets")
    sheets.close()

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
