"""Every order ends delivered, cancelled or still in the book, exactly once, whatever the week brings.

The firm knows each order by a tag in its notes, which the book never looks at. The planner answers truly.
"""

import itertools
import sqlite3
from collections import Counter
from contextlib import closing, suppress
from dataclasses import replace
from random import Random
from unittest.mock import patch

import pytest
from dispatch_app.desk.book.doubts import Kind
from dispatch_app.store.book.entries import entries_of

from dispatch_app.desk.book import following
from dispatch_app.desk.day import changes
from dispatch_app.model import Load
from dispatch_app.model.closing import Closing, sent_out
from dispatch_app.model.day import Absence, LeftOut
from dispatch_app.store.book import lines
from tests.book.weeks import Planner, export, on
from tests.gui.days import order

DAYS = 6


class Killed(BaseException):
    pass


class Firm:
    def __init__(self, folder, seed, ids):
        self.chance, self.ids = Random(seed), ids
        self.relists = self.chance.choice((0, 0.5, 1))
        self.planner = Planner(folder, self.answer)
        self.orders, self.tags = {}, {}
        """The true orders by tag, and the tag of each entry."""
        self.listed, self.struck, self.new = [], [], set()
        self.seen, self.cancelled, self.delivered, self.typed = set(), set(), Counter(), set()
        self.to_close, self.weights, self.numbers = [], itertools.count(1), itertools.count(500)

    def happens(self, share):
        return self.chance.random() < share

    def some(self, things, share):
        return [thing for thing in things if self.happens(share)]

    def new_order(self, today):
        tag = f"T{next(self.numbers)}"
        dates = {"not_before": on(today), "not_after": on(today + 2)} if self.happens(0.5) else {}
        km = self.chance.choice((10, 20, 30, 40))
        self.orders[tag] = order(km, id=tag, notes=tag, load=Load(next(self.weights)), **dates)
        return tag

    def is_open(self, tag):
        out = {each for _, _, sent, _ in self.to_close for each in sent}
        return tag in self.seen and tag not in {*self.cancelled, *self.delivered, *out}

    def write_export(self, today):
        """An export lists an order from the day that it comes in, until it stops for good."""
        self.listed = self.some(self.listed, self.relists)
        known = [tag for tag in self.orders if self.is_open(tag) and tag not in self.typed]
        self.struck = self.some(known, 0.1)
        self.cancelled.update(self.struck)
        changed = self.some([tag for tag in known if tag not in self.struck], 0.15)
        for tag in changed:
            self.orders[tag] = replace(self.orders[tag], load=Load(next(self.weights)))
        self.new = {self.new_order(today) for _ in range(self.chance.randint(1, 4))}
        self.listed = sorted({*self.listed, *changed, *self.new}.difference(self.struck))
        if self.happens(0.3):
            self.chance.shuffle(self.listed)

    def file(self, today):
        tags = [*self.listed, *self.struck]
        names = {"lasting": tags, "none": map(str, range(2, 99)), "daily": (f"A{n}" for n in range(1, 99))}
        name = dict(zip(tags, names[self.ids], strict=False))
        rows = [replace(self.orders[tag], id=name[tag]) for tag in self.listed]
        gone = (LeftOut(name[tag], self.orders[tag].customer, Absence.CANCELLED) for tag in self.struck)
        return export(today, *rows, left_out=tuple(gone))

    def answer(self, doubt):
        known, row = self.tags[doubt.entry.key], doubt.row and doubt.row.notes
        return {
            Kind.ALIKE: row == known,
            Kind.CHANGED: row == known,
            Kind.AGAIN: row != known,
            Kind.ALTERED: row != known,
            Kind.UNCLOSED: False,
            Kind.REMOVED: False,
            Kind.STRUCK: known in self.struck,
            Kind.NEVER_PLANNED: True,
            Kind.ELSEWHERE: True,
        }[doubt.kind]

    def step(self, act):
        """Now and then the program is killed within the step's save, and the planner takes it again."""
        if self.happens(0.15):
            write = lines.write

            def die(*arguments):
                write(*arguments)
                raise Killed

            with patch.object(lines, "write", die), suppress(Killed):
                act()
                return self.note_tags()
            self.planner.restart()
        act()
        if self.happens(0.1):
            self.planner.restart()
        return self.note_tags()

    def note_tags(self):
        self.tags |= {entry.key: entry.order.notes for entry in entries_of(self.planner.state) if entry.order}

    def morning(self, today):
        desk, numbered = self.planner, self.ids != "none"
        if desk.state and desk.state.plan and self.happens(0.15):
            self.step(lambda: desk.begin(following.next_day(desk.state, on(today))))
            self.check()
        self.write_export(today)
        self.step(lambda: desk.open(self.file(today), numbered=numbered))
        self.seen |= self.new
        self.check()
        if self.happens(0.2):
            self.step(lambda: desk.open(self.file(today), numbered=numbered))
        if self.happens(0.3):
            self.listed.append(tag := self.new_order(today))
            self.step(lambda: desk.reload(self.file(today), numbered=numbered))
            self.seen.add(tag)
        self.check()

    def edit(self, today):
        desk = self.planner
        if self.happens(0.3):
            tag = self.new_order(today)
            self.step(lambda: desk.keep(changes.with_order(desk.state, self.orders[tag])))
            self.seen.add(tag), self.typed.add(tag)
        typed_today = desk.state.added
        for each in self.some(desk.state.day.orders, 0.07):
            self.step(lambda each=each: desk.keep(changes.without_order(desk.state, each.id)))
            if each.id in typed_today:
                del self.orders[each.notes]  # Typed and removed on one day, it has never been an order.
            else:
                self.cancelled.add(each.notes)
        for each in self.some(desk.state.day.orders, 0.1):
            self.step(
                lambda each=each: desk.keep(changes.with_chosen_day(desk.state, {each.id}, on(today + 1)))
            )
        if self.happens(0.1):
            before = desk.state
            desk.plan()
            self.step(lambda: desk.keep(before))

    def close_late(self):
        desk = self.planner
        while self.to_close:
            day_id, failed_keys, sent, failed = self.to_close.pop()
            self.step(lambda day=day_id, keys=failed_keys: desk.store.keep_closing(day, Closing(failed=keys)))
            self.delivered.update(sent - failed)
            desk.reopen(desk.day_id)
            self.note_tags()

    def plan_and_close(self):
        desk = self.planner
        staying = [o.id for o in desk.state.day.orders if o.chosen_day or self.happens(0.3)]
        self.step(lambda: desk.plan(*staying))
        sent = sent_out(desk.state.plan)
        failed = self.some(sent, 0.2)
        tags, failed_tags = {o.notes for o in sent}, {o.notes for o in failed}
        fate = self.chance.choice(("closed", "closed", "late", "never"))
        if fate == "closed":
            self.step(lambda: desk.close(*(o.key for o in failed)))
            self.delivered.update(tags - failed_tags)
        elif fate == "late":
            self.to_close.append((desk.day_id, frozenset(o.key for o in failed), tags, failed_tags))
        else:
            self.delivered.update(tags)

    def check(self):
        """Before the day is planned, it and the book both hold just the open orders, as they now are."""
        wanted = sorted((tag, each.load) for tag, each in self.orders.items() if self.is_open(tag))
        assert sorted((o.notes, o.load) for o in self.planner.state.day.orders) == wanted
        assert sorted((o.notes, o.load) for o in self.planner.in_the_book()) == wanted
        assert len(set(self.planner.ids)) == len(wanted)


@pytest.mark.parametrize("ids", ["lasting", "none", "daily"])
@pytest.mark.parametrize("seed", range(6))
def test_every_order_ends_once(tmp_path, seed, ids):
    firm = Firm(tmp_path, seed, ids)
    for today in range(DAYS):
        firm.morning(today)
        firm.close_late()
        firm.check()
        firm.edit(today)
        firm.check()
        if firm.happens(0.85):
            firm.plan_and_close()
    firm.close_late()

    with closing(sqlite3.connect(firm.planner.store.path)) as db:
        held = db.execute("SELECT entry, fate FROM book WHERE holds").fetchall()
    ends = {"out": "delivered", "removed": "cancelled"}
    told = Counter((firm.tags[key], ends.get(fate, fate)) for key, fate in held)
    true = Counter((tag, "delivered") for tag in firm.delivered.elements())
    true += Counter((tag, "cancelled") for tag in firm.cancelled)
    true += Counter((tag, "open") for tag in firm.orders if firm.is_open(tag))
    assert told == true
    assert sorted(tag for tag, _ in told.elements()) == sorted(firm.orders)
