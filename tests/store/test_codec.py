import datetime as dt
import itertools
import json
import math
import types
from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass, replace
from enum import Enum
from pathlib import Path
from typing import NamedTuple, Union, get_args, get_origin, get_type_hints

import numpy as np
import pytest

from dispatch_app.model import Consignment, Firm, Matrix, Rate, Unplanned, Window
from dispatch_app.model.book import BookedOrder
from dispatch_app.model.fetched import Scenery
from dispatch_app.store import SavedDay, Store, codec
from dispatch_app.store.book import Rows
from dispatch_app.store.errors import Damaged, Newer
from dispatch_app.wording import Fact
from tests.store.desks import desk, save


def filled(kind, numbers, turn):
    """A value with every field set, from the type hints alone. `turn` picks among unions and members."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, types.UnionType):
        choices = [choice for choice in arguments if choice is not types.NoneType]
        return filled(choices[turn % len(choices)], numbers, turn)
    if origin is tuple and arguments[-1] is not Ellipsis:
        return tuple(filled(each, numbers, turn) for each in arguments)
    if origin in (tuple, frozenset):
        return origin(filled(arguments[0], numbers, turn) for _ in range(2))
    if origin in (Mapping, dict):
        return {filled(arguments[0], numbers, turn): filled(arguments[1], numbers, turn)}
    if kind is Fact:
        day = Fact("history.day", date=filled(dt.date, numbers, turn), file=filled(str, numbers, turn))
        return Fact("history.unreadable", count=1, days=(day,))
    if is_dataclass(kind) or hasattr(kind, "_fields"):
        return kind(**{name: filled(hint, numbers, turn) for name, hint in get_type_hints(kind).items()})
    if issubclass(kind, Enum):
        return list(kind)[turn % len(kind)]
    number = next(numbers)
    return {
        str: f"<b>=Žluť {number}\x00\ud800",
        bool: turn == 0,
        int: number,
        float: number / 7,
        dt.date: dt.date.fromordinal(700_000 + number),
        dt.datetime: dt.datetime.fromordinal(700_000 + number) + dt.timedelta(microseconds=number),
        Path: Path("a folder") / f"{number}.xlsx",
        np.ndarray: np.array([[0, number / 7], [np.nan, 0]]),
    }[kind]


def assert_same(found, wanted, place):
    """Field by field and type by type, since == would take a list for a tuple or pass a field over."""
    assert type(found) is type(wanted), place
    if is_dataclass(wanted):
        for field in fields(wanted):
            assert_same(getattr(found, field.name), getattr(wanted, field.name), f"{place}.{field.name}")
    elif isinstance(wanted, tuple):
        for one, other in zip(found, wanted, strict=True):
            assert_same(one, other, place)
    elif isinstance(wanted, dict):
        assert_same(tuple(found.items()), tuple(wanted.items()), place)
    elif isinstance(wanted, np.ndarray):
        assert np.array_equal(found, wanted, equal_nan=True), place
    else:
        assert found == wanted, place


@pytest.mark.parametrize("turn", [0, 1])
def test_every_field_of_the_model_is_stored(store, turn):
    saved, firm, booked = (filled(kind, itertools.count(2), turn) for kind in (SavedDay, Firm, BookedOrder))
    booked = replace(booked, key="key", events=tuple(event._replace(note="Žluť") for event in booked.events))
    store.book().save(Rows({booked.key: booked}, {saved.day.date: saved}), "")
    store.change_firm(Firm(), firm)
    without_scenery = replace(saved, day=replace(saved.day, scenery=Scenery()))
    assert_same(Store().book().day(saved.day.date), without_scenery, "SavedDay")
    assert_same(Store().firm(), firm, "Firm")
    assert_same(Store().book().all_orders()[0], booked, "BookedOrder")


def test_a_plan_keeps_an_order_that_differs_from_the_days(store):
    saved = desk()
    earlier = replace(saved.day.orders[-1], notes="As it was when planned")
    saved = replace(
        saved,
        plan=replace(saved.plan, unplanned=(Unplanned(Consignment((earlier,)), Fact("name.unplanned")),)),
    )
    assert Store().read_day(save(store, saved)) == saved


def test_numbers_from_numpy_and_any_memory_order_are_stored(store):
    saved = desk()
    circuit = replace(saved.plan.circuits[0], trip=np.int64(1), km=np.float32(0.5), proven_optimal=np.True_)
    matrices = {"Shortest km": Matrix(("a", "b"), np.arange(4).reshape(2, 2).T)}
    saved = desk(day=replace(saved.day, matrices=matrices), plan=replace(saved.plan, circuits=(circuit,)))
    assert Store().read_day(save(store, saved)) == saved


def test_open_ends_and_zones_named_by_a_number_stay_what_they_are():
    assert codec.decode(Window, codec.encode(Window())) == (-math.inf, math.inf)
    assert [codec.decode(Rate, codec.encode(Rate(1, zone, 2))).zone for zone in ("5", 5.0)] == ["5", 5.0]


class Pair(NamedTuple):
    first: float
    added: float = 9.0


@dataclass(frozen=True)
class Later:
    name: str
    pair: Pair
    added: tuple[str, ...] = ("default",)


def test_a_field_added_since_takes_its_default():
    assert codec.decode(Later, b'{"name": "a", "pair": [1]}') == Later("a", Pair(1, 9.0), ("default",))


def test_defaults_are_written_so_that_changing_one_rewrites_nothing():
    assert json.loads(codec.encode(Later("a", Pair(1)))) == {
        "name": "a",
        "pair": [1, 9],
        "added": ["default"],
    }


@pytest.mark.parametrize(
    "body", [b'{"name": "a", "pair": [1], "more": 1}', b'{"name": "a", "pair": [1,2,3]}']
)
def test_what_this_release_would_lose_is_refused(body):
    with pytest.raises(Newer):
        codec.decode(Later, body)


@pytest.mark.parametrize("body", [b"{", b"[]", b'"a"', b'{"name": "a"}', b'{"name": 1, "pair": [1]}'])
def test_a_wrong_shape_is_damage(body):
    with pytest.raises(Damaged):
        codec.decode(Later, body)
