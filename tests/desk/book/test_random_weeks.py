"""Random weeks of files, edits, undos, plans, closings and restarts, held to a model of a few lines."""

import copy
import datetime as dt
import os
import random
from collections import Counter
from dataclasses import dataclass, field

import pytest

from dispatch_app.desk.book import closing
from dispatch_app.desk.day import changes
from dispatch_app.store import Store
from tests.desk.book.office import going

STEPS = 60
TOO_HEAVY = 5000


@dataclass
class Model:
    kg: dict = field(default_factory=dict)
    listed_kg: dict = field(default_factory=dict)
    status: dict = field(default_factory=dict)
    files: set = field(default_factory=set)
    closed: dict = field(default_factory=dict)
    """The orders that each closed date has delivered."""

    def take(self, rows, text):
        for number, kg, is_cancelled in () if text in self.files else rows:
            if self.status.setdefault(number, "open") == "open" and is_cancelled:
                self.status[number] = "cancelled"
            elif self.status[number] == "open" and self.listed_kg.get(number) != kg:
                self.kg[number] = self.listed_kg[number] = kg
        self.files.add(text)

    def close(self, date, delivered):
        self.closed[date] = delivered
        self.status |= dict.fromkeys(delivered, "delivered")


def number_of(order_id):
    return int(order_id.lower().replace(" ", "").removeprefix("so"))


class Week:
    def __init__(self, office, seed):
        self.office, self.chance, self.model = office, random.Random(seed), Model()
        self.files, self.earlier, self.seen = [], [], Counter()

    def step(self):
        acts = [self.new_file] * 4 + [self.plan, self.close, self.undo] * 2
        act = self.chance.choice(
            [*acts, self.old_file, self.edit, self.remove, self.take_back, self.next_day, self.restart]
        )
        before, steps = copy.deepcopy(self.model), len(self.office.steps)
        act()
        if len(self.office.steps) > steps:
            self.earlier.append(before)
            self.seen[act.__name__] += 1

    def new_file(self):
        pick, rows, lines = self.chance.choice, [], []
        highest = max(self.model.status, default=0)
        for number in self.chance.sample(range(max(1, highest - 6), highest + 5), pick([1, 2, 4])):
            kg, is_cancelled = pick([50, 50, 50, 80, 120, TOO_HEAVY]), self.chance.random() < 0.15
            spelt, date = (
                pick(["SO{}", "so{}", "SO 00{}"]).format(number),
                self.office.today + dt.timedelta(pick([0, 0, 1])),
            )
            rows.append((number, kg, is_cancelled))
            lines.append(
                f"{spelt},C{number % 9 + 1}0,{kg},{pick([date, date, ''])},{'cancelled' * is_cancelled}"
            )
        self.files.append((rows, tuple(lines)))
        self.take(*self.files[-1])

    def old_file(self):
        """It may have been taken before. If that was undone, it is a stale one."""
        if self.files:
            self.take(*self.chance.choice(self.files[-6:]))

    def take(self, rows, lines):
        self.office.take(*lines)
        self.model.take(rows, lines)

    def some_order(self):
        day = self.office.day()
        return self.chance.choice(day.day.orders).id if day.day.orders and not day.closing else None

    def edit(self):
        if order_id := self.some_order():
            self.office.set_weight(order_id, kg := self.chance.randrange(10, 200))
            self.model.kg[number_of(order_id)] = kg

    def remove(self):
        if order_id := self.some_order():
            self.office.edit(lambda state: changes.without_orders(state, {order_id}))
            self.model.status[number_of(order_id)] = "cancelled"

    def plan(self):
        date = self.office.today + dt.timedelta(self.chance.choice([0, 0, 0, 1]))
        if date not in self.model.closed:
            for order_id, kg in self.office.plan(date).items():
                assert (self.model.status[number_of(order_id)], self.model.kg[number_of(order_id)]) == (
                    "open",
                    kg,
                )

    def close(self):
        dates = [date for date in self.office.book.planned() if date <= self.office.today]
        if dates and (sent := going(self.office.day(date := self.chance.choice(dates)))):
            failed = [order_id for order_id in sent if self.chance.random() < 0.3]
            self.office.close(*failed, date=date)
            self.model.close(date, {number_of(order_id) for order_id in sent if order_id not in failed})

    def take_back(self):
        if self.model.closed:
            date = self.chance.choice([*self.model.closed])
            self.office.do(lambda book: closing.take_back(book, date))
            self.model.status |= dict.fromkeys(self.model.closed.pop(date), "open")

    def undo(self):
        if self.earlier:
            self.office.undo()
            self.model = self.earlier.pop()
            self.seen["undo"] += 1

    def next_day(self):
        self.office.today += dt.timedelta(1)

    def restart(self):
        self.office.store, self.office.steps, self.earlier = Store(), [], []

    def check(self):
        rows, model = self.office.book.all_orders(), self.model
        assert sorted((number_of(row.order.id), row.status) for row in rows) == sorted(model.status.items())
        assert all(
            row.order.load.kg == model.kg[number_of(row.order.id)] for row in rows if not row.is_settled
        )
        counted = self.office.counted()
        assert {date: counted[date] for date in model.closed} == {d: len(n) for d, n in model.closed.items()}
        sent = [
            number_of(name) for date in self.office.book.planned() for name in going(self.office.day(date))
        ]
        assert len(sent) == len(set(sent)) and all(model.status[number] == "open" for number in sent)

    def deliver_the_rest(self):
        """Whatever has happened, every open order that a van can carry still goes, and once."""
        office, model = self.office, self.model
        office.today = max([office.today, *office.book.dates()]) + dt.timedelta(3)
        for date in office.book.planned():
            if sent := going(office.day(date)):
                office.close(date=date)
                model.close(date, set(map(number_of, sent)))
        for _ in range(4):
            if sent := office.plan():
                office.close()
                model.close(office.today, set(map(number_of, sent)))
            office.today += dt.timedelta(1)
        assert {model.kg[number] for number, status in model.status.items() if status == "open"} <= {
            TOO_HEAVY
        }
        assert sum(office.counted().values()) == [*model.status.values()].count("delivered")


def live(office, seed):
    week = Week(office, seed)
    for _ in range(STEPS):
        week.step()
        week.check()
    week.deliver_the_rest()
    week.check()
    return week.seen


@pytest.mark.parametrize("seed", range(int(os.environ.get("DISPATCH_RANDOM_WEEKS", "6"))))
def test_every_order_is_open_delivered_or_cancelled_exactly_once(office, seed):
    assert live(office, seed)["new_file"] > 3
