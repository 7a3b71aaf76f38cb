"""Whether three years of saved days slow the morning: processor time with a full store and an empty one.

    python -m benchmarks.store [--days N] [--repeats N]

Each run starts the real window in a new interpreter, opens an export of 200 orders and plans it with the
effort Quick. It uses data folders of its own.
"""

import argparse
import datetime as dt
import os
import shutil
import sqlite3
import statistics
import subprocess
import sys
import tempfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from dispatch_app.desk.book.intake import for_new_day

from benchmarks.desk import ORDERS, random_day
from dispatch_app.desk.day.dates import with_date
from dispatch_app.model import Day
from dispatch_app.model.closing import Closing
from dispatch_app.planning import Effort, plan_day
from dispatch_app.store import Store
from dispatch_app.workbook import write_day

MORNING = """
import os, sys, time
from pathlib import Path
from dispatch_app.gui.app import MainWindow, application

def wait():
    while app.processEvents() or not window.tasks.idle:
        time.sleep(0.05)
    print(time.process_time(), flush=True)

app = application()
window = MainWindow()
window.firm.welcome = lambda: None
window.show()
window.begin()
wait()
window.files.open(Path(sys.argv[1]))
wait()
window.planner.effort = "quick"
window.planner.start()
wait()
assert len(window.document.orders) == int(sys.argv[2]) and window.document.plan
os._exit(0)
"""
STEPS = ("start", "open", "plan", "all")


def export(day: Day, date: dt.date) -> Day:
    orders = tuple(replace(order, id=f"{date}-{order.id}") for order in day.orders)
    return replace(with_date(day, date), orders=orders)


def fill(folder: Path, day: Day, days: int) -> None:
    """One day is planned and closed. The others are copies of its rows, with numbers of their own."""
    store, last = Store(folder), dt.date.today() - dt.timedelta(1)
    source = Path("export.xlsx")
    state = for_new_day(store, export(day, last), frozenset(), source).joined().begun(source)
    plan = plan_day(state.day, effort=Effort.QUICK)
    assert not plan.unplanned
    store.save_day(replace(state, plan=plan, closing=Closing()))
    store.close_day()
    with closing(sqlite3.connect(store.path)) as db, db:
        for number in range(2, days + 1):
            values = {"n": number, "date": str(last - dt.timedelta(number * 7 // 5)), "last": str(last)}
            for copy in (
                "days SELECT :n, revision || :n, :date, saved_at, source, orders, planned, counted, body "
                "FROM days WHERE id = 1",
                "parts SELECT digest || :n, body FROM parts JOIN uses USING (digest) WHERE owner = 'day 1'",
                "uses SELECT 'day ' || :n, digest || :n FROM uses WHERE owner = 'day 1'",
                "booked_days SELECT :n, book, :date, closed FROM booked_days WHERE day = 1",
                "book SELECT NULL, :n || entry, :n, holds, fate, :date, customer, "
                "replace(number, :last, :date), likeness FROM book WHERE day = 1",
            ):
                db.execute(f"INSERT INTO {copy}", values)


def morning(store: Path, workbook: Path) -> list[float]:
    """Seconds of processor time for each of STEPS."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        shutil.copytree(store, home, dirs_exist_ok=True)
        settings = {"QT_QPA_PLATFORM": "offscreen", **os.environ, "DISPATCH_HOME": home}
        command = [sys.executable, "-c", MORNING, str(workbook), str(ORDERS)]
        told = subprocess.run(command, env=settings, stdout=subprocess.PIPE, check=True).stdout
    started, opened, planned = map(float, told.split())
    return [started, opened - started, planned - opened, planned]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=750)
    parser.add_argument("--repeats", type=int, default=5)
    options, day = parser.parse_args(), random_day(ORDERS)
    with tempfile.TemporaryDirectory() as scratch:
        empty, full, workbook = (Path(scratch) / name for name in ("empty", "full", "today.xlsx"))
        Store(empty)
        fill(full, day, options.days)
        write_day(export(day, dt.date.today()), workbook)
        print(f"{options.days} days take {Store(full).path.stat().st_size / 1e6:.0f} MB", flush=True)
        runs = [[morning(store, workbook) for store in (empty, full)] for _ in range(options.repeats)]
    for number, step in enumerate(STEPS):
        few, many = (statistics.median(run[side][number] for run in runs) for side in (0, 1))
        print(f"{step:6} empty {few:6.2f} s   full {many:6.2f} s   {many / few - 1:+.0%}")


if __name__ == "__main__":
    main()
