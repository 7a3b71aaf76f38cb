"""An order that a file puts on hold."""

import pytest
from dispatch_app.store.book.records import Fate

from dispatch_app.desk.book import following
from dispatch_app.model.day import Absence, LeftOut
from tests.book.test_days import kinds, monday
from tests.book.weeks import export, on
from tests.gui.days import order


def row(why=Absence.ON_HOLD):
    return (LeftOut("A20", "C20", why),)


def fate(desk):
    (entry,) = (e for e in desk.store.order_book("", on(9), numbers=["A20"]).entries if e.number == "A20")
    return entry.fate


@pytest.fixture
def held():
    """It is Tuesday, and the file holds back the order that Monday left open."""
    desk = monday(order(10), order(20), staying=("A20",))
    desk.close()
    desk.open(export(1, order(30), left_out=row()))
    return desk


def test_it_is_not_planned_and_is_neither_cancelled_nor_delivered(held):
    assert (held.ids, held.asked, kinds(held), fate(held)) == (["A30"], [], {"book.held"}, Fate.ON_HOLD)
    held.restart()
    assert held.ids == ["A30"]


def test_it_stays_on_hold_until_a_file_releases_it(held):
    held.plan()
    held.close()
    assert following.next_day(held.state, on(2)).day.orders == ()
    held.open(export(2, order(40)))
    assert held.ids == ["A40"]
    held.plan()
    held.close()
    held.open(export(3, order(20), order(50)))
    assert (held.ids, held.asked, fate(held)) == (["A20", "A50"], [], Fate.OPEN)


def test_a_reload_releases_it_and_holds_it_again(held):
    held.reload(export(1, order(30), order(20)))
    assert sorted(held.ids) == ["A20", "A30"]
    held.reload(export(1, order(30), left_out=row()))
    assert (held.ids, fate(held)) == (["A30"], Fate.ON_HOLD)


def test_a_later_file_may_cancel_it(held):
    held.plan()
    held.open(export(2, order(40), left_out=row(Absence.CANCELLED)))
    assert fate(held) is Fate.CANCELLED


def test_a_failed_delivery_does_not_return_to_a_day_whose_file_holds_it():
    desk = monday(order(10), order(20))
    first = desk.day_id
    desk.open(export(1, order(30), left_out=row()))
    second = desk.day_id
    desk.reopen(first)
    desk.close("A20")
    desk.reopen(second)
    assert (desk.ids, fate(desk)) == (["A30"], Fate.ON_HOLD)
