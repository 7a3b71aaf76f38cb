"""The order book's rules, one at a time."""

import datetime as dt
import runpy
from dataclasses import replace
from pathlib import Path

from dispatch_app.desk.book.doubts import Kind

from dispatch_app.desk.book import closing, following
from dispatch_app.desk.book.week import week_of, with_chosen_day
from dispatch_app.desk.files import TYPICAL_DAY, sample_week
from dispatch_app.folders import SAMPLE_DAYS
from dispatch_app.model import Load
from dispatch_app.model.closing import Closing
from dispatch_app.model.day import Absence, LeftOut
from dispatch_app.reports.history.figures import figures_as_closed
from dispatch_app.store import SavedDay
from dispatch_app.wording import kind_of
from dispatch_app.workbook import read_day
from tests.book.weeks import Planner, export, on, plan_of
from tests.gui.days import order, road_day


def monday(*orders, staying=(), **how):
    desk = Planner()
    desk.open(export(0, *orders), **how)
    desk.plan(*staying)
    return desk


def kinds(desk):
    return {kind_of(notice) for notice in desk.state.day.warnings}


def test_numbered_rows_update_the_book_with_no_question():
    desk = monday(*map(order, (10, 20, 30, 40, 50)), staying=("A30", "A40", "A50"))
    desk.close("A20")
    cancelled = (LeftOut("A40", "C40", Absence.CANCELLED),)
    desk.open(export(1, order(10), order(30, load=Load(7)), order(50), order(60), left_out=cancelled))
    assert {o.id: o.load.kg for o in desk.state.day.orders} == {"A20": 100, "A30": 7, "A50": 100, "A60": 100}
    assert (desk.asked, kinds(desk)) == ([], {"book.carried", "book.relisted", "book.struck"})
    overdue = {card.order.id for card in week_of(desk.state).cards if card.is_overdue}
    assert overdue == {"A20", "A30", "A50"}


def test_a_day_with_no_dates_is_the_day_that_was_read():
    desk, day = Planner(), road_day(order(10), order(20))
    desk.open(day)
    assert desk.state.day == day


def test_twins_without_numbers_stay_two_orders():
    twins = [order(10, id=name) for name in ("2", "3")]
    desk = monday(*twins, staying=("2", "3"), numbered=False)
    desk.open(export(1, twins[0]), numbered=False)
    assert (desk.asked, len(set(desk.ids))) == ([Kind.ALIKE], 2)


def test_a_habit_answers_for_the_planner():
    desk = monday(order(10), numbered=False)
    desk.store.keep_habits({Kind.AGAIN.value: False})
    desk.open(export(1, order(10), order(20)), numbered=False)
    assert (desk.asked, desk.ids) == ([], ["A20"])


def test_a_standing_list_is_planned_again_after_a_question():
    desk = monday(order(10), order(20))
    desk.close()
    desk.open(export(1, order(10), order(20)))
    assert (set(desk.asked), desk.ids) == ({Kind.AGAIN}, ["A10", "A20"])


def test_what_a_day_never_closed_did_not_deliver_is_planned_again():
    desk = monday(order(10), order(20))
    first, desk.answer = desk.day_id, lambda doubt: True
    desk.open(export(1, order(10), order(30)))
    assert (desk.asked, desk.ids) == ([Kind.UNCLOSED], ["A10", "A30"])
    assert closing.day_to_close(desk.store.days(), desk.state).id == first
    assert closing.proposal(desk.store, desk.store.read_day(first), first).closing.failed == {"A10"}


def test_days_to_spare_count_from_the_first_listing():
    desk = monday(order(10, days_to_spare=2, not_after=on(2)), staying=("A10",))
    desk.open(export(1, order(10, days_to_spare=2, not_after=on(3))))
    assert [each.not_after for each in desk.state.day.orders] == [on(2)]


def test_a_day_chosen_after_closing_outlasts_the_next_export():
    desk = monday(order(10), order(20))
    desk.close("A10")
    desk.keep(with_chosen_day(desk.state, {"A10"}, on(3)))
    desk.open(export(1, order(10), order(30)))
    assert [each.chosen_day for each in desk.state.day.orders] == [on(3), None]


def test_a_piece_fails_alone():
    whole = order(10, load=Load(1500), may_split_into=3)
    desk = monday(whole)
    pieces = [replace(whole, piece=number, load=Load(500)) for number in (1, 2, 3)]
    desk.keep(replace(desk.state, plan=plan_of(desk.state.day, pieces)))
    desk.close(pieces[1].key)
    desk.open(export(1, whole, order(20)))
    assert {o.id: o.load.kg for o in desk.state.day.orders} == {"A20": 100, "A10/2": 500}


def test_a_day_planned_ahead_loses_what_the_day_before_then_takes():
    desk = monday(order(10), order(20), staying=("A20",))
    first = desk.day_id
    desk.begin(following.next_day(desk.state, on(1)))
    second = desk.day_id
    assert desk.ids == ["A20"]
    desk.reopen(first)
    desk.plan()
    desk.reopen(second)
    assert (desk.ids, kinds(desk)) == ([], {"book.gone"})


def test_a_deleted_day_gives_back_what_it_took():
    desk = monday(order(10), staying=("A10",))
    desk.open(export(1, order(20)))
    desk.plan()
    desk.store.delete_day(desk.day_id)
    assert [each.id for each in desk.in_the_book()] == ["A10"]


def test_a_customer_that_the_new_matrices_lack_keeps_its_legs():
    desk = monday(order(10), order(20), staying=("A20",))
    desk.open(export(1, order(30), order(35, position=None), others=()))
    km = desk.state.day.matrices["Shortest km"]
    # Monday's matrix has the legs to C30. That to C35 is known to neither, and leads through C30.
    assert [km.leg(place, "C20") for place in ("Depot", "C30", "C35")] == [20, 10, 15]
    assert "book.bridged" in kinds(desk)


def test_samples_old_days_and_looks_back_stay_out_of_the_book():
    desk = monday(order(10), staying=("A10",), source=TYPICAL_DAY)
    day = export(0, order(20))
    desk.store.save_day(SavedDay(day=day, plan=plan_of(day, (), day.orders), source=Path("old.xlsx")))
    desk.open(export(0, order(30)), source=sample_week()[0])
    desk.open(road_day(order(40)))
    desk.plan()
    desk.close()
    desk.open(road_day(order(50), settings={"date": dt.date.today() - dt.timedelta(9)}))
    desk.plan("A50")
    assert (kinds(desk), desk.in_the_book()) == ({"book.look_back"}, [])


def test_the_history_counts_what_happened():
    day = export(0, order(10, cash_on_delivery=50), order(20, cash_on_delivery=70))
    told = Closing(failed=frozenset({"A20"}), km={"Van": 130}, cash={"Van": 45})
    found = figures_as_closed(day, plan_of(day, day.orders), told)
    assert (found.delivered_orders, found.failed_orders, found.km, found.cost) == (1, 1, 130, 130)
    assert (found.cash_collected, found.cash_due) == (
        {day.settings.currency: 45},
        {day.settings.currency: 50},
    )


def test_the_sample_week_is_what_its_script_writes():
    script = runpy.run_path(str(SAMPLE_DAYS / "make_week.py"))
    for path, day in zip(sample_week(), script["week"](), strict=True):
        read = read_day(path)
        gone = {row.order_id for row in read.left_out}
        assert read.orders == tuple(each for each in day.orders if each.id not in gone)
