"""Whether three years in the order book slow the morning: processor time with a full store and an empty one.

    python -m benchmarks.store [--days N] [--repeats N]

Each run starts the real window in a new interpreter, takes an export of 200 orders, plans it with the effort
Quick and closes it. Both stores have the same master data, and the full one has learnt 2,000 more customers.
"""

import argparse
import datetime as dt
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.desk import ORDERS, random_day
from dispatch_app.desk.book import closing, days, taking
from dispatch_app.desk.book.book import Book
from dispatch_app.desk.book.imported import Imported
from dispatch_app.desk.day.dates import with_date
from dispatch_app.model import Consignment, Customer, Day, Firm, Matrix, Plan, Shipment
from dispatch_app.model.closing import Closing
from dispatch_app.store import OpenDay, Store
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
window.show()
window.begin()
wait()
window.files.open(Path(sys.argv[1]))
wait()
window.planner.effort = "quick"
window.planner.start()
wait()
window.commands.all_delivered.trigger()
wait()
assert len(window.document.orders) == int(sys.argv[2]) and window.document.state.closing
os._exit(0)
"""
STEPS = ("start", "take", "plan", "close")
LEARNT_CUSTOMERS = 2000


def export(day: Day, date: dt.date) -> Day:
    orders = tuple(replace(order, id=f"{date}-{order.id}") for order in day.orders)
    return replace(with_date(day, date), orders=orders)


def set_up(folder: Path, day: Day, customers: int) -> Store:
    """The window was last left on yesterday, so it starts on today."""
    store, settings = Store(folder), replace(day.settings, date=None)
    known = (Customer(customer=f"K{n}", name=f"Firm {n}", address=f"Mill Lane {n}") for n in range(customers))
    store.change_firm(Firm(), Firm(settings=settings, vehicles=day.vehicles, customers=tuple(known)))
    store.note_open(OpenDay("", dt.date.today() - dt.timedelta(1)))
    return store


def fill(store: Store, day: Day, count: int) -> None:
    """Each day has orders and matrices of its own, and is taken and closed. Its plan is not searched for."""
    for number in range(count, 0, -1):
        book = Book(store, today=(date := dt.date.today() - dt.timedelta(number * 7 // 5)))
        matrices = {name: Matrix(m.labels, m.values + number / 1000) for name, m in day.matrices.items()}
        taking.take(book, Imported(replace(export(day, date), matrices=matrices), None, None, ()), date)
        saved = days.open_date(book, date)
        shipped = tuple(Shipment(Consignment((order,)), None) for order in saved.day.orders)
        book.put_day(replace(saved, plan=Plan(objective=day.default_objective, circuits=(), carrier=shipped)))
        closing.close(book, date, Closing())
        book.save()


def morning(store: Path, workbook: Path) -> list[float]:
    """Seconds of processor time for each of STEPS."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        shutil.copytree(store, home, dirs_exist_ok=True)
        settings = {"QT_QPA_PLATFORM": "offscreen", **os.environ, "DISPATCH_HOME": home}
        command = [sys.executable, "-c", MORNING, str(workbook), str(ORDERS)]
        told = subprocess.run(command, env=settings, stdout=subprocess.PIPE, check=True).stdout
    times = [*map(float, told.split())]
    return [after - before for before, after in zip([0, *times], times, strict=False)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=750)
    parser.add_argument("--repeats", type=int, default=5)
    options, day = parser.parse_args(), random_day(ORDERS)
    with tempfile.TemporaryDirectory() as scratch:
        empty, full, workbook = (Path(scratch) / name for name in ("empty", "full", "today.xlsx"))
        set_up(empty, day, 0)
        fill(set_up(full, day, LEARNT_CUSTOMERS), day, options.days)
        write_day(export(day, dt.date.today()), workbook)
        print(f"{options.days} days take {Store(full).path.stat().st_size / 1e6:.0f} MB", flush=True)
        runs = [[morning(store, workbook) for store in (empty, full)] for _ in range(options.repeats)]
    for number, step in enumerate(STEPS):
        few, many = (statistics.median(run[side][number] for run in runs) for side in (0, 1))
        print(f"{step:6} empty {few:6.2f} s   full {many:6.2f} s   {many / few - 1:+.0%}")


if __name__ == "__main__":
    main()
