"""The desk with no window: the same steps as the window takes, on a real store."""

import datetime as dt
from dataclasses import replace
from pathlib import Path

from dispatch_app.desk.reloading import reloaded

from dispatch_app.desk.book import closing, following, intake
from dispatch_app.desk.day import changes
from dispatch_app.model import Circuit, Consignment, Later, Objective, Plan, Stop, Unplanned
from dispatch_app.model.closing import Closing
from dispatch_app.store import Store
from tests.gui.days import road_day

MONDAY = dt.date(2100, 3, 1)
"""Far ahead, so that no day is a look back."""


def on(number):
    return MONDAY + dt.timedelta(number)


def export(number, *orders, **fields):
    return road_day(*orders, settings={"date": on(number)}, **{"others": range(10, 100, 10)} | fields)


def plan_of(day, sent, unplanned=(), waiting=()):
    """Any plan will do for the book, so none is searched for."""
    stops = tuple(
        Stop(consignment=Consignment((o,)), arrive=480, start=480, leave=480, leg_km=1) for o in sent
    )
    trip = Circuit(
        vehicle=day.vehicles[0], trip=1, depart=420, back=600, stops=stops, km=100, driving_min=100, cost=100
    )
    return Plan(
        objective=Objective.SHORTEST_KM,
        circuits=(trip,) if stops else (),
        unplanned=tuple(Unplanned(Consignment((order,)), "No room") for order in unplanned),
        later=tuple(Later(Consignment((order,)), day.date + dt.timedelta(1), "Waits") for order in waiting),
    )


class Planner:
    def __init__(self, folder=None, answer=lambda doubt: doubt.likely):
        self.folder, self.answer, self.asked = folder, answer, []
        self.store, self.state, self.day_id = Store(folder), None, None

    @property
    def ids(self):
        return [order.id for order in self.state.day.orders]

    def keep(self, state):
        self.day_id, self.state = self.store.save_day(state, self.day_id), state

    def open(self, day, *, numbered=True, source=Path("export.xlsx")):
        joined = self._settled(intake.for_new_day(self.store, day, _made_up(day, numbered), source))
        self.begin(joined.begun(source))

    def begin(self, state):
        self.day_id, self.state = self.store.save_day(state), state

    def reload(self, day, *, numbered=True):
        met = intake.for_reload(self.store, day, _made_up(day, numbered), self.state, self.day_id)
        joined = self._settled(met)
        after = reloaded(replace(self.state, booking=joined.booking), joined.day, None)
        self.keep(changes.with_day(after, after.day))

    def plan(self, *staying):
        orders = self.state.day.orders
        sent, kept = [o for o in orders if o.id not in staying], [o for o in orders if o.id in staying]
        self.keep(replace(self.state, plan=plan_of(self.state.day, sent, kept)))

    def close(self, *failed):
        self.keep(closing.with_closing(self.state, Closing(failed=frozenset(failed))))

    def reopen(self, day_id):
        self.day_id, self.state = day_id, self.store.open_day(day_id)
        self.keep(following.caught_up(self.store, self.state, day_id))

    def restart(self):
        self.store, self.state, self.day_id = Store(self.folder), None, None
        if day_id := self.store.last_open():
            self.reopen(day_id)

    def in_the_book(self):
        return [entry.order for entry in self.store.order_book("", dt.date.max).entries if entry.order]

    def _settled(self, met):
        answers, self.asked = {}, []
        while (joined := met.joined(answers)).doubts:
            self.asked += [doubt.kind for doubt in joined.doubts]
            answers |= {doubt.key: self.answer(doubt) for doubt in joined.doubts}
        return joined


def _made_up(day, numbered):
    ids = [*(order.id for order in day.orders), *(row.order_id for row in day.left_out)]
    return frozenset(() if numbered else ids)
