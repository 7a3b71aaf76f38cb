"""Saved days and master data for the store's tests."""

import datetime as dt
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pytest
from dispatch_app.store.book.records import Booking

from dispatch_app.model import Firm, Load, Matrix, Objective, TrafficPeriod, Vehicle
from dispatch_app.store import SavedDay, StoreError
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
    )
    return replace(saved, **changes)


def numbered(number):
    """Its record, its day, one of its matrices and its lines in the book all differ from any other's."""
    booking = Booking(token=str(number), date=dt.date(2025, 3, 14))
    saved = desk(locked=frozenset({str(number)}), booking=booking)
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
        customers=tuple(replace(order, id="", load=Load()) for order in day.orders[1:]),
        matrices=day.matrices,
    )
