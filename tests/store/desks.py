"""Saved days and master data for the store's tests."""

from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pytest

from dispatch_app.model import Customer, Firm, Matrix, Objective, TrafficPeriod, Vehicle
from dispatch_app.store import SavedDay, StoreError
from dispatch_app.store.book import Rows
from tests.reports.days import small_day, small_plan


@contextmanager
def refused(kind, error=StoreError):
    with pytest.raises(error) as raised:
        yield raised
    assert [problem.kind for problem in raised.value.problems] == [f"store.{kind}"]


def desk(**changes):
    day = small_day()
    saved = SavedDay(
        day=day,
        plan=small_plan(day),
        objective=Objective.SHORTEST_COST,
        locked=frozenset({"Van 1"}),
        taken_out=(Vehicle(name="Lorry"),),
        source=Path("orders/friday.xlsx"),
        book="",
    )
    return replace(saved, **changes)


def save(store, saved):
    """Makes this the day of its date, and returns its id."""
    book = store.book(saved.book or "")
    book.save(Rows(days={saved.day.date: saved}), book.revision())
    return next(entry.id for entry in book.days() if entry.date == saved.day.date)


def dated(date, saved=None):
    saved = saved or desk()
    return replace(saved, day=replace(saved.day, settings=replace(saved.day.settings, date=date)))


def numbered(number):
    """Its record, its day and one of its matrices all differ from any other's."""
    saved = desk(locked=frozenset({str(number)}))
    km = saved.day.matrices["Shortest km"]
    matrices = {**saved.day.matrices, "Shortest min": Matrix(km.labels, km.values + number)}
    return replace(saved, day=replace(saved.day, matrices=matrices))


def number_of(saved):
    return int(min(saved.locked))


def firm():
    day = small_day()
    return Firm(
        settings=replace(day.settings, date=None),
        vehicles=day.vehicles,
        tariff=day.tariff,
        traffic=(TrafficPeriod(420, 0.6), TrafficPeriod(540, 1.0)),
        customers=tuple(Customer.of(order) for order in day.orders[1:]),
        matrices=day.matrices,
    )
