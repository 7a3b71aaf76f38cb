"""A firm at work on a real store, by the use cases that the window and the commands share.

Its customers lie along one road: C30 is 30 km from the depot, and a km takes a minute.
"""

import datetime as dt
import itertools
import threading
from dataclasses import replace

from dispatch_app.desk.book import closing, customers, days, editing, taking
from dispatch_app.desk.book.book import Book
from dispatch_app.desk.day import changes, engine
from dispatch_app.desk.importing.reading import Answers, Reading
from dispatch_app.desk.importing.sources import Sources
from dispatch_app.model import Firm, Load
from dispatch_app.model.closing import sent_out
from dispatch_app.reports.history.figures import figures_as_closed, figures_of
from dispatch_app.store import Store
from dispatch_app.workbook import Choices
from tests.gui.days import TWO_VANS, road_day

MON, TUE, WED, THU, FRI = (dt.date(2027, 3, day) for day in range(1, 6))
HEADER = "Order,Customer,Weight kg,Delivery date,Status"


def set_up(store, vehicles=TWO_VANS):
    day = road_day(others=range(10, 100, 10), vehicles=vehicles)
    store.change_firm(store.firm(), Firm(settings=day.settings, vehicles=day.vehicles, matrices=day.matrices))


class Office:
    def __init__(self, folder, store=None):
        self.folder, self.store, self.today = folder, store or Store(), MON
        self.steps, self._names = [], (f"export {number}.csv" for number in itertools.count(1))
        if not self.store.firm().is_set_up:
            set_up(self.store)

    @property
    def book(self):
        return Book(self.store, today=self.today)

    def do(self, use_case):
        result = use_case(book := self.book)
        book.save()
        customers.learn(self.store, book.change.after)
        self.steps.append(book.change)
        return result

    def undo(self):
        (book := self.book).apply(self.steps.pop().before)
        book.save()

    def file(self, *rows, header=HEADER, name=None):
        path = self.folder / (name or next(self._names))
        path.write_text("\n".join([header, *rows]), encoding="utf-8")
        return path

    def read(self, *paths):
        answers = Answers(Sources(paths), Choices(today=self.today))
        reading = Reading(answers=answers, base=self.store.firm()).again(answers)
        assert not reading.problems, [str(problem.message) for problem in reading.problems]
        return reading.imported()

    def open(self, *paths, answers=None, **how):
        """Returns the outcome, and notes the date on which the file opens."""
        read = self.read(*paths)
        self.opened_on = date = taking.date_for(self.book, read, None)
        return self.do(lambda book: taking.take(book, read, date, answers, **how))[1]

    def take(self, *rows, header=HEADER, name=None, **how):
        outcome = self.open(self.file(*rows, header=header, name=name), **how)
        assert not outcome.doubts, [doubt.topic for doubt in outcome.doubts]
        return outcome

    def day(self, date=None):
        return days.open_date(self.book, date or self.today)

    def edit(self, change, date=None):
        """Changes the day by hand, as the window does."""

        def edited(book):
            before = days.open_date(book, date or self.today)
            return editing.record(book, before, change(before))

        return self.do(edited)

    def set_weight(self, order_id, kg):
        def change(state):
            order = next(each for each in state.day.orders if each.id == order_id)
            return changes.with_order(state, replace(order, load=Load(kg)), order_id)

        return self.edit(change)

    def plan(self, date=None):
        """Returns the kg that go out, by order."""

        def planned(state):
            state, objective = changes.to_plan(state), state.day.default_objective
            found = engine.plan_day(state, objective, "quick", lambda _: None, threading.Event())
            return changes.with_plan(state, found)

        return going(self.edit(planned, date))

    def close(self, *failed, date=None):
        date = date or self.today
        return self.do(lambda book: closing.close(book, date, closing.failing(book.day(date), failed)))

    def finish(self, *failed):
        """Plans and closes today, and goes on to the next day. Returns what went out."""
        sent = self.plan()
        self.close(*failed)
        self.today += dt.timedelta(1)
        return sent

    def listed(self):
        return sorted((row.order.id, row.order.load.kg, row.status.value) for row in self.book.all_orders())

    def counted(self):
        """Returns the history's delivered orders, by date."""
        saved = (self.store.read_day(entry.id) for entry in self.store.days() if entry.counted)
        return {each.day.date: figures(each).delivered_orders for each in saved}


def figures(saved):
    if saved.closing:
        return figures_as_closed(saved.day, saved.plan, saved.closing)
    return figures_of(saved.day, saved.plan)


def going(saved):
    sent = {}
    for order in sent_out(saved.plan):
        sent[order.id] = sent.get(order.id, 0) + order.load.kg
    return sent
