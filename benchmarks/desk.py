"""How long the planner waits in the window on a day of 200 orders: starting, a change, a late order.

    python benchmarks/desk.py [DAY.xlsx] [--repeats N]

Without a workbook it makes a random day with windows and a carrier. It uses a data folder of its own.
On a Linux machine with no display, put `xvfb-run -s "-screen 0 1600x1000x24"` in front.
"""

import argparse
import gc
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from dispatch_app.cli import OBJECTS_BETWEEN_COLLECTIONS
from dispatch_app.desk.day import targets
from dispatch_app.desk.day.selection import Selection
from dispatch_app.gui.app import THREAD_SWITCH_SECONDS, application
from dispatch_app.gui.shell.window import MainWindow
from dispatch_app.model import (
    Carrier,
    Day,
    Load,
    Matrix,
    Order,
    Position,
    Rate,
    Settings,
    Tariff,
    Vehicle,
    Window,
)

ORDERS = 200
STARTS = 5
PATIENCE_SECONDS = 600
# The real program, from a new interpreter. It prints the time of each milestone, and quits after the last.
STARTING = """
import sys, time
from PySide6.QtCore import QTimer
from dispatch_app import cli
from dispatch_app.gui import app

class Watched(app.MainWindow):
    def begin(self, path):
        super().begin(path)
        self.repaint()
        assert self.document.plan
        QTimer.singleShot(0, lambda: print(time.time(), flush=True))
        self.day_page.map.view.browser.loadFinished.connect(self.mapped)

    def mapped(self):
        page = self.day_page.map.view.browser.page()
        page.runJavaScript("0", 0, lambda _: (print(time.time()), self.close()))

app.MainWindow = Watched
sys.exit(cli.main())
"""


def random_day(count: int) -> Day:
    """Customers within 70 km of Pardubice; a third have a window."""
    chance = np.random.default_rng(0)
    spots = np.vstack([[0, 0], chance.uniform(-70, 70, (count, 2))])
    km = 1.3 * np.linalg.norm(spots[:, None] - spots, axis=2)
    labels = ("Depot", *(f"C{number}" for number in range(1, count + 1)))
    positions = [Position(50.04 + north / 111, 15.78 + east / 71) for north, east in spots.tolist()]
    orders = [
        Order(
            id=f"A{number}",
            customer=labels[number],
            name=f"Customer {number}",
            position=positions[number],
            load=Load(float(chance.integers(10, 250))),
            windows=() if number % 3 else (Window(opens := 60.0 * int(chance.integers(8, 13)), opens + 180),),
            service_min=10,
        )
        for number in range(1, count + 1)
    ]
    van = Vehicle(name="", capacity=Load(2200, np.inf, np.inf), cost_per_km=11, fixed_cost=400, end=1020)
    rates = [Rate(kg, zone, 90 + 2 * kg + zone) for kg in (30, 100, 300, 1000) for zone in (50, 100, 200)]
    return Day(
        orders=tuple(orders),
        vehicles=tuple(replace(van, name=f"Van {number + 1}") for number in range(count // 14)),
        settings=Settings(depot="Depot", depot_position=positions[0], currency="CZK"),
        matrices={
            "Shortest km": Matrix(labels, km.round(1)),
            "Shortest min": Matrix(labels, (km * 1.1).round()),
        },
        tariff=Tariff((Carrier(name="Freight", rates=tuple(rates), keeps_windows=True),)),
    )


def wait_until(ready: Callable[[], object], every_ms: int = 2) -> None:
    deadline, loop, timer = time.monotonic() + PATIENCE_SECONDS, QEventLoop(), QTimer()
    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: loop.quit() if ready() or time.monotonic() > deadline else None)
    timer.start(every_ms)
    loop.exec()
    if not ready():
        raise TimeoutError("The window did not get there.")


def wait_for_map(window: MainWindow) -> None:
    """Until the page has run all that was sent to it."""
    wait_until(lambda: window.tasks.idle)
    answers: list[object] = []
    window.day_page.map.view.browser.page().runJavaScript("0", 0, answers.append)
    wait_until(lambda: answers)


def rest(seconds: float = 0.4) -> None:
    """A planner's changes do not come back to back."""
    until = time.monotonic() + seconds
    wait_until(lambda: time.monotonic() > until, every_ms=50)


def time_step(window: MainWindow, act: Callable[[], object]) -> tuple[float, float]:
    """Seconds until the change is saved and the panels are painted; and until the map has drawn it too."""
    rest()
    before, began = window.document.state, time.perf_counter()
    act()
    wait_until(lambda: window.document.state is not before)
    QApplication.processEvents()
    shown = time.perf_counter()
    wait_for_map(window)
    return shown - began, time.perf_counter() - began


def time_changes(window: MainWindow, repeats: int) -> dict[str, list[float]]:
    """A random stop goes to the best place on another circuit, and that is undone."""
    chance, plan = random.Random(0), window.document.plan
    assert plan
    moves, undos = [], []
    for _ in range(repeats):
        origin, target = chance.sample(plan.circuits, 2)
        order_id = chance.choice(origin.stops).consignment.order_ids[0]
        window.document.select(Selection(order_id))
        moves.append(
            time_step(window, lambda o=order_id, t=target: window.editor.move(o, targets.on_circuit(t)))
        )
        undos.append(time_step(window, window.editor.undo))
    return {
        "Move a stop: saved, and lists, totals, advice and timeline shown": [each[0] for each in moves],
        "Move a stop: the map too": [each[1] for each in moves],
        "Undo, the map too": [each[1] for each in undos],
    }


def time_late_orders(window: MainWindow, repeats: int) -> dict[str, list[float]]:
    from dispatch_app.gui.orders.late_dialog import LateOrderDialog

    window.commands.late_order.trigger()
    wait_until(lambda: window.findChild(LateOrderDialog))
    dialog, chance, seconds = window.findChild(LateOrderDialog), random.Random(0), []
    assert dialog
    for order in chance.sample(window.document.orders, repeats):
        rest()
        began = time.perf_counter()
        dialog.form.customer.setText(order.customer)
        dialog.form.boxes["Weight kg"].setProperty("text", str(chance.randint(10, 400)))
        wait_until(lambda: dialog.quote)
        QApplication.processEvents()
        seconds.append(time.perf_counter() - began)
    dialog.reject()
    return {"Late order: last key to three answers, with the pause for typing": seconds}


def time_starts() -> dict[str, list[float]]:
    """The first start is not counted: it warms the disk cache."""
    runs = []
    for _ in range(STARTS + 1):
        began = time.time()
        ended = subprocess.run([sys.executable, "-c", STARTING], capture_output=True, text=True, check=True)
        runs.append([float(line) - began for line in ended.stdout.split()])
    return {
        "Start: the last plan is shown, and the window answers": [run[0] for run in runs[1:]],
        "Start: its map too": [run[1] for run in runs[1:]],
    }


def time_window(workbook: Path | None, repeats: int) -> dict[str, list[float]]:
    window = MainWindow()
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1366, 768)
    window.show()
    if workbook:
        window.files.open(workbook)
    else:
        window.files.begin(random_day(ORDERS))
    wait_until(lambda: window.day_page.map.loaded, every_ms=100)
    window.planner.effort = "quick"
    window.commands.plan.trigger()
    wait_until(lambda: window.document.plan and window.tasks.idle, every_ms=100)
    assert window.document.plan
    print(f"{len(window.document.orders)} orders on {len(window.document.plan.circuits)} circuits\n")
    times = time_changes(window, repeats) | time_late_orders(window, repeats)
    window.close()
    window.tasks.wait(PATIENCE_SECONDS)
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("workbook", nargs="?", type=Path)
    parser.add_argument("--repeats", type=int, default=20)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as home:
        os.environ["DISPATCH_HOME"] = home
        application()
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
        sys.setswitchinterval(THREAD_SWITCH_SECONDS)
        times = time_window(arguments.workbook, arguments.repeats)
        times = time_starts() | times
    print("| Wait | Median ms | Longest ms | Runs |\n|---|--:|--:|--:|")
    for name, seconds in times.items():
        median, longest = 1000 * statistics.median(seconds), 1000 * max(seconds)
        print(f"| {name} | {median:.0f} | {longest:.0f} | {len(seconds)} |")


if __name__ == "__main__":
    main()
