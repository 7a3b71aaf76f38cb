"""Kills a process that takes, plans and closes days: `python -m tests.store.kills 1000`."""

import datetime as dt
import itertools
import multiprocessing
import random
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from dispatch_app.desk.book import closing, days, taking
from dispatch_app.desk.book.book import Book
from dispatch_app.desk.book.imported import Imported
from dispatch_app.model import Consignment, Objective, Plan, Shipment
from dispatch_app.model.closing import Closing
from dispatch_app.store import Store
from tests.gui.days import order, road_day

FIRST_DAY = dt.date(2027, 3, 1)
KILLS_FOR_A_STORE = 50


def take_step(store, step):
    """Each day takes three steps. It brings three orders, and its first fails and goes on the next."""
    number, phase = divmod(step, 3)
    book = Book(store, today=(date := FIRST_DAY + dt.timedelta(number)))
    if phase == 0:
        day = road_day(*(order(km, id=f"{number}-{km}") for km in (10, 20, 30)))
        taking.take(book, Imported(day, None, None, (), digest=str(number)), date)
    elif phase == 1:
        saved = days.open_date(book, date)
        shipped = tuple(Shipment(Consignment((each,)), None) for each in saved.day.orders)
        book.put_day(replace(saved, plan=Plan(objective=Objective.SHORTEST_KM, circuits=(), carrier=shipped)))
    else:
        closing.close(book, date, Closing(failed=frozenset({f"{number}-10"})))
    book.save()


def steps_done(store):
    """Returns how many steps the days show, and asserts that the orders, plans and files show the same."""
    book, entries = Book(store), store.days()
    done = sum(1 + entry.planned + entry.closed for entry in entries)
    closed, phase = divmod(done, 3)
    rows = book.all_orders()
    assert len(rows) == 3 * len(entries) and len(entries) == closed + bool(phase)
    assert sum(row.is_settled for row in rows) == max(0, 3 * closed - 1)
    assert sum(len(row.events) for row in rows) == len(rows) + max(0, 4 * closed - 1)
    assert [len(keys) for keys in book.planned().values()] == [3 + bool(closed)] * (phase == 2)
    assert book.taken_for(str(len(entries))) is None
    assert not entries or book.taken_for(str(len(entries) - 1)) == store.read_day(entries[0].id).day.date
    return done


def work(folder, first, pipe):
    store = Store(folder)
    for step in itertools.count(first):
        take_step(store, step)
        pipe.send(step + 1)


def kill_often(folder, times):
    """Returns how many of the kills fell within a transaction."""
    can_fork = "forkserver" in multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if can_fork else "spawn")
    if can_fork:
        context.set_forkserver_preload(["dispatch_app.desk.book.taking", "tests.gui.days"])
    chance, interrupted = random.Random(0), 0
    for number in range(times):
        store = Store(home := folder / str(number // KILLS_FOR_A_STORE))
        ours, theirs = context.Pipe(duplex=False)
        (worker := context.Process(target=work, args=(home, steps_done(store), theirs))).start()
        assert ours.poll(120)
        time.sleep(chance.uniform(0, 0.03))
        worker.kill()
        worker.join()
        while ours.poll():
            told = ours.recv()
        interrupted += Path(f"{store.path}-journal").exists()
        # The kill may fall between a commit and the telling of it.
        assert steps_done(Store(home)) in (told, told + 1)
    return interrupted


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        interrupted = kill_often(Path(scratch), times := int(sys.argv[1]))
    print(f"{times} kills, {interrupted} of them within a transaction, lost no finished step.")
