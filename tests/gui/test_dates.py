"""A file with several delivery dates."""

import datetime as dt

from dispatch_app.desk.day.selection import Selection
from tests.gui.days import order, road_day

MONDAY, TUESDAY = dt.date(2027, 3, 1), dt.date(2027, 3, 2)


def two_days():
    dates = {10: MONDAY, 20: MONDAY, 30: TUESDAY}
    orders = (order(km, not_before=date, not_after=date) for km, date in dates.items())
    return road_day(*orders, settings={"date": MONDAY})


def switch(desk, number):
    desk.click(desk.window.toolbar.next if number else desk.window.toolbar.previous)
    desk.settle()


def test_one_date_is_planned_and_the_rest_is_listed_as_later(desk, workbook):
    plan = desk.plan(workbook(two_days()))
    assert sorted(desk.circuits()["Van"]) == ["A10", "A20"]
    assert [(item.consignment.order_ids, item.date) for item in plan.later] == [(("A30",), TUESDAY)]
    assert "Tuesday 2 March 2027" in desk.entries()[-1]
    desk.document.select(Selection("A30"))
    assert not desk.window.commands.best.isEnabled()


def test_each_date_keeps_its_own_plan(desk, workbook):
    monday = desk.plan(workbook(two_days()))
    switch(desk, 1)
    assert (desk.document.day.date, desk.document.plan) == (TUESDAY, None)
    desk.plan()
    assert desk.circuits() == {"Van": ["A30"]}
    switch(desk, 0)
    assert (desk.document.day.date, desk.document.plan) == (MONDAY, monday)
    assert sorted(entry.date for entry in desk.window.store.days()) == [MONDAY, TUESDAY]


def test_the_chosen_date_outlasts_a_restart(start, workbook):
    desk = start()
    desk.open(workbook(two_days()))
    switch(desk, 1)
    desk = start()
    desk.reopen()
    assert desk.window.toolbar.title.text() == "Tuesday 2 March 2027"
