import random
import subprocess
import sys
import time
from pathlib import Path

from dispatch_app.store.book.entries import date_of, entries_of

from dispatch_app.store import Store
from tests.store.desks import number_of, numbered

SAVE_FOR_EVER = """
import itertools, sys
from dispatch_app.store import Store
from tests.store.desks import number_of, numbered

store = Store()
for number in itertools.count(number_of(store.open_day(1)) + 1):
    store.save_day(numbered(number), 1)
    sys.stdout.write(f"{number}\\n")
    sys.stdout.flush()
"""


def test_fifty_kills_during_saves_lose_no_finished_change(store):
    store.save_day(numbered(0))
    journal, chance, interrupted = Path(f"{store.path}-journal"), random.Random(0), 0
    for _ in range(50):
        command = [sys.executable, "-c", SAVE_FOR_EVER]
        with subprocess.Popen(command, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE) as saver:
            told = saver.stdout.readline()
            time.sleep(chance.uniform(0, 0.02))
            saver.kill()
            finished = int((told + saver.stdout.read()).split()[-1])
        interrupted += journal.exists()
        reopened = Store()
        saved = reopened.open_day(reopened.last_open())
        # The kill may fall between a commit and the telling of it.
        assert number_of(saved) in (finished, finished + 1)
        assert saved == numbered(number_of(saved))
        assert len(reopened.days()) == 1
        booked = reopened.order_book("", date_of(saved)).entries
        assert sorted(each.key for each in booked) == sorted(each.key for each in entries_of(saved)) != []
    assert interrupted, "No kill fell within a transaction."
