"""Weeks in which an order is easily lost or doubled. Those that need the window are in tests/gui."""

import datetime as dt
from dataclasses import replace
from functools import partial

import pytest

from dispatch_app.desk.book import closing, days, resources
from dispatch_app.desk.day import changes, locks
from dispatch_app.model import Customer, InputError, Load, Order
from dispatch_app.model.closing import Closing
from dispatch_app.workbook import write_day
from tests.desk.book.office import FRI, MON, THU, TUE, WED, going
from tests.gui.days import order, road_day

SPLIT = "Order,Customer,Weight kg,Delivery date,May split into"


def circuits(saved):
    return [(c.vehicle.name, [stop.consignment.order_ids for stop in c.stops]) for c in saved.plan.circuits]


def test_orders_that_move_on_from_an_unclosed_day_and_fail_there_go_once(office):
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{MON},", f"3,C30,100,{MON},")
    office.plan()
    office.today = TUE
    office.take(f"1,C10,100,{TUE},", f"2,C20,100,{TUE},", f"4,C40,100,{TUE},")
    assert [each.id for each in office.day().day.orders] == ["4"]
    office.close("1", "2", date=MON)
    assert office.finish() == {"1": 100, "2": 100, "4": 100}
    assert office.counted() == {MON: 1, TUE: 3}


def test_delivered_orders_with_corrected_weights_are_left_out_and_named(office):
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{MON},")
    office.finish()
    outcome = office.take(f"1,C10,104,{TUE},", f"2,C20,96,{MON},", f"3,C30,50,{TUE},")
    assert (outcome.left_out, outcome.summary) == (["1", "2"], "1 new, 2 left out")
    assert office.plan() == {"3": 50}


def test_reopening_monday_after_tuesday_brings_nothing_back(office):
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{MON},", f"3,C30,100,{TUE},")
    office.finish("2")
    office.take(f"3,C30,100,{TUE},cancelled")
    assert office.finish() == {"2": 100}
    assert going(office.do(lambda book: closing.take_back(book, MON))) == {"1": 100}
    assert office.plan(WED) == {}
    office.close(date=MON)
    assert office.counted() == {MON: 1, TUE: 1}


@pytest.mark.parametrize("lines", [[MON, WED], [MON], [""]])
def test_an_order_for_two_dates_is_cancelled_whole(office, lines):
    office.take(f"1,C10,100,{MON},", f"1,C10,200,{WED},")
    office.take(*(f"1,C10,100,{date},cancelled" for date in lines))
    assert [status for *_, status in office.listed()] == ["cancelled", "cancelled"]
    assert office.plan(WED) == {}


def test_one_line_of_an_order_for_two_dates_is_cancelled(office):
    office.take(f"1,C10,100,{MON},", f"1,C10,200,{WED},")
    office.take(f"1,C10,100,{MON},", f"1,C10,200,{WED},cancelled")
    assert office.plan(WED) == {"1": 100}


@pytest.mark.parametrize("first_line", [[f"1,C10,100,{MON},"], []])
def test_a_second_line_goes_on_its_new_date_only(office, first_line):
    office.take(f"1,C10,100,{MON},", f"1,C10,200,{TUE},")
    office.finish()
    office.take(*first_line, f"1,C10,200,{THU},")
    assert (office.plan(TUE), office.plan(THU)) == ({}, {f"1 ({THU})": 200})


def test_two_lines_that_come_to_share_a_date_go_once(office):
    office.take(f"1,C10,100,{MON},", f"1,C10,200,{TUE},")
    office.take(f"1,C10,100,{MON},", f"1,C10,200,{MON},")
    assert (office.finish(), office.plan()) == ({"1": 300}, {})


@pytest.mark.parametrize("is_closed", [True, False])
def test_the_rest_goes_once_when_the_file_has_the_first_line_delivered(office, is_closed):
    office.take(f"1,C10,100,{MON},", f"1,C10,200,{TUE},")
    office.plan()
    if is_closed:
        office.close()
    office.today = TUE
    office.take(f"1,C10,100,{MON},delivered", f"1,C10,200,{TUE},")
    assert [*office.finish().values()] == [200]
    assert (office.plan(), office.counted()) == ({}, {MON: 1, TUE: 1})


def test_a_day_that_was_opened_early_follows_the_book(office):
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{TUE},", f"3,C30,100,{TUE},")
    assert office.plan(TUE).keys() >= {"2", "3"}
    office.plan(MON)
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{TUE},cancelled", f"3,C30,100,{TUE},")
    office.set_weight("3", 150)
    assert going(office.day(TUE)) == {"3": 150}


def test_a_file_with_one_corrected_row_leaves_the_others(office):
    office.take(*(f"{n},C{n}0,100,{WED}," for n in range(1, 6)), name="orders.csv")
    outcome = office.take(f"1,C10,120,{WED},", name="orders.csv")
    assert (outcome.summary, outcome.missing) == ("1 changed", ["2", "3", "4", "5"])
    assert office.plan(WED) == {"1": 120, "2": 100, "3": 100, "4": 100, "5": 100}


def test_an_order_that_is_cancelled_in_the_afternoon_leaves_the_plan(office):
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{MON},")
    office.plan()
    outcome = office.take(f"2,C20,100,{MON},cancelled")
    assert str(outcome.details[0]) == "1 order has been taken off the plan for 1 Mar 2027: 2."
    assert going(office.book.day(MON)) == {"1": 100}


def test_an_afternoon_file_with_deliveries_leaves_the_plan_whole(office):
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{MON},")
    office.plan()
    office.take(f"1,C10,100,{MON},delivered", f"2,C20,100,{MON},")
    assert going(office.day()) == {"1": 100, "2": 100}
    assert office.plan() == {"2": 100}


def test_mondays_file_changes_nothing_on_wednesday(office):
    monday = (f"1,C10,100,{MON},", f"2,C20,100,{WED},", f"3,C30,100,{WED},")
    office.take(*monday)
    office.finish()
    office.take(f"2,C20,100,{WED},cancelled", f"3,C30,130,{WED},")
    office.today, before = WED, office.listed()
    assert office.take(*monday, name="a copy.csv").taken_before == MON
    assert (office.listed(), office.opened_on, office.plan()) == (before, WED, {"3": 130})


@pytest.mark.parametrize(("failed", "left"), [((1, 2), 1800), ((2,), 900)])
def test_a_split_order_that_fails_and_comes_again_is_not_doubled(office, failed, left):
    office.take(f"1,C10,1800,{MON},2", header=SPLIT)
    office.plan()
    keys = frozenset(Order(id="1", customer="", piece=piece).key for piece in failed)
    office.do(lambda book: closing.close(book, MON, Closing(failed=keys)))
    office.today = TUE
    office.take(f"1,C10,1800,{TUE},2", header=SPLIT)
    assert office.finish() == {"1": left}
    assert office.counted() == {MON: 0, TUE: 1}


def test_a_typed_order_is_left_out_when_an_export_has_its_number(office):
    office.edit(lambda state: changes.with_order(state, order(10, id="7001")))
    office.finish()
    assert office.take(f"7001,C10,100,{TUE},", f"7002,C20,50,{TUE},").left_out == ["7001"]
    assert office.plan() == {"7002": 50}


def test_a_late_order_is_asked_about_once_when_an_export_gives_it_a_number(office):
    office.edit(lambda state: changes.with_order(state, order(10, id="Late 1")))
    office.finish()
    export = office.file(f"7001,C10,100,{TUE},", f"7002,C20,50,{TUE},")
    (doubt,) = office.open(export).doubts
    assert office.open(export, answers={doubt.topic: True}).left_out == ["Late 1"]
    office.take(f"7001,C10,100,{TUE},")
    assert office.plan() == {"7002": 50}


@pytest.mark.parametrize(("first", "again"), [("SO-5002", "so-5002"), ("005002", "5002"), ("A 7", "a7")])
def test_a_respelt_number_is_one_order(office, first, again):
    office.take(f"{first},C10,100,{TUE},")
    office.take(f"{again},C10,110,{TUE},")
    assert office.listed() == [(first, 110, "open")]
    office.take(f"{again},C10,110,{TUE},cancelled")
    assert office.listed() == [(first, 110, "cancelled")]


def test_an_order_that_failed_with_the_clock_a_year_ahead_stays_open(office):
    office.today = MON + dt.timedelta(364)
    office.take("1,C10,100,,", "2,C20,100,,")
    office.finish("2")
    office.today = TUE
    assert office.plan() == {"2": 100}


def test_a_second_export_leaves_the_plan_and_todays_vehicles(office):
    rows = [f"{n},C{n}0,100,{MON}," for n in range(1, 5)]
    office.take(*rows)
    office.edit(lambda state: changes.taken_out(state, "Van 1"))
    office.edit(lambda state: changes.with_shift(state, "Van 2", "Eva", 480, 900))
    office.plan()
    before = office.edit(lambda state: locks.with_vehicle_lock(state, "Van 2", lock=True))
    assert office.take(*rows, f"5,C50,100,{MON},").summary == "1 new"
    after = office.day()
    assert (circuits(after), after.to_place, after.locked) == (circuits(before), {"5"}, {"Van 2"})
    assert [(v.name, v.driver, v.start) for v in after.day.vehicles] == [("Van 2", "Eva", 480)]
    assert [(v.name, v.driver) for v in office.day(TUE).day.vehicles] == [("Van 1", ""), ("Van 2", "")]
    assert office.counted() == {MON: 4}


def test_two_more_orders_join_the_day_and_move_nothing_else(office):
    office.take(f"1,C10,400,{MON},", f"2,C30,400,{MON},")
    office.plan()
    ((van, stops),) = circuits(office.day())
    office.take(f"3,C20,100,{MON},", f"4,C40,900,{MON},")
    placed = office.edit(changes.with_new_orders_placed)
    assert going(placed).keys() == {"1", "2", "3", "4"} and not (placed.to_place or placed.plan.broken_rules)
    assert [stop for stop in dict(circuits(placed))[van] if stop != ("3",)] == stops
    assert [entry.date for entry in office.store.days()] == [MON]


def test_a_file_for_next_week_opens_on_its_first_date(office):
    office.today = MON - dt.timedelta(2)
    office.take(*(f"{n},C{n}0,100,{date}," for n, date in enumerate((MON, TUE, WED, THU), 1)))
    assert office.opened_on == MON
    assert office.plan(office.today) == {}
    assert [entry.date for entry in office.store.days()] == [MON]


def test_no_order_counts_as_delivered_until_its_day_is_closed(office):
    office.take(f"1,C10,100,{MON},")
    office.plan()
    office.today = TUE
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{TUE},")
    assert (office.plan(), office.listed()[0]) == ({"2": 100}, ("1", 100, "open"))
    office.close("1", date=MON)
    assert office.day().to_place == {"1"}


def test_a_waiting_customer_that_the_new_matrices_lack_gets_no_made_up_leg(office, tmp_path):
    def workbook(date, *orders):
        write_day(road_day(*orders, settings={"date": date}), path := tmp_path / f"{date}.xlsx")
        return path

    office.open(workbook(MON, order(10), order(20, not_before=TUE)))
    office.finish()
    office.open(workbook(TUE, order(10, id="B"), order(30)))
    km = (saved := office.day()).day.matrices["Shortest km"]
    assert (km.leg("Depot", "C20"), km.leg("C10", "C20"), km.leg("C30", "C20")) == (20, 10, None)
    assert [each.customer for each in resources.lacking_legs(saved)] == ["C20"]


def test_what_a_closed_day_left_open_is_on_any_later_date(office):
    office.take(*(f"{n},C{n}0,100,{THU}," for n in range(1, 7)), f"7,C70,100,{THU},")
    office.plan(THU)
    office.close(*"123456", date=THU)
    office.take(f"8,C80,100,{FRI},", f"9,C90,100,{FRI + dt.timedelta(3)},")
    assert [each.id for each in office.day(FRI).due_orders] == [*"1234568"]


def test_the_planners_edit_stays_until_the_file_changes_the_same_field(office):
    office.take(f"1,C10,100,{TUE},")
    office.set_weight("1", 150)
    office.take(f"1,C10,100,{WED},")
    assert (office.plan(TUE), office.listed()) == ({}, [("1", 150, "open")])
    office.take(f"1,C10,120,{WED},")
    office.take("1,C10,130", header="Order,Customer,Weight kg")
    assert (office.plan(TUE), office.plan(WED)) == ({}, {"1": 130})


def test_an_order_on_hold_waits_for_a_file_that_releases_it(office):
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{MON},")
    assert office.take(f"1,C10,100,{MON},on hold", f"3,C30,70,{MON},on hold").held == ["1"]
    assert office.finish() == {"2": 100}
    office.take(f"1,C10,100,{MON},", f"3,C30,70,{TUE},")
    assert office.plan() == {"1": 100, "3": 70}


def test_a_part_that_was_delivered_is_not_sent_again(office):
    office.take(f"1,C10,100,{MON},")
    office.plan()
    told = Closing(failed=frozenset("1"), parts={"1": 0.6}, reasons={"1": "No room"})
    office.do(lambda book: closing.close(book, MON, told))
    assert office.book.all_orders()[0].events[-1] == ("partly delivered", MON, "No room")
    assert going(office.do(lambda book: closing.take_back(book, MON))) == {"1": 100}
    office.undo()
    office.today = TUE
    for listed, left in ((100, 40), (110, 50), (45, 45)):
        office.take(f"1,C10,{listed},{TUE},")
        assert office.plan() == {"1": pytest.approx(left)}


def test_a_reopened_order_goes_again_and_counts_once(office):
    office.take(f"1,C10,100,{MON},")
    office.finish()
    office.do(lambda book: closing.reopen_order(book, book.all_orders()[0].key))
    assert (office.finish(), office.counted()) == ({"1": 100}, {MON: 0, TUE: 1})


def test_a_day_is_closed_once(office):
    office.take(f"1,C10,100,{MON},")
    office.plan()
    office.close("1")
    with pytest.raises(InputError, match="closed already"):
        office.close()


def test_a_number_that_comes_for_another_customer_is_a_question(office):
    office.take(f"1,C10,100,{MON},")
    office.finish()
    export = office.file(f"1,C20,70,{TUE},")
    (doubt,) = office.open(export).doubts
    assert office.listed() == [("1", 100, "delivered")]
    office.open(export, answers={doubt.topic: False})
    assert office.plan() == {"1": 70}


def test_a_standing_list_is_taken_as_new_orders_on_request(office):
    standing = office.file("1,C10,100,,")
    office.open(standing)
    office.finish()
    assert office.open(standing).taken_before == MON
    assert office.open(standing, as_new=True).new == ["1"]
    assert office.finish() == {"1": 100}


def test_only_a_new_order_is_asked_about_for_being_long_overdue(office):
    office.take(f"1,C10,5000,{MON},")
    office.finish()
    office.today = later = MON + dt.timedelta(21)
    export = office.file(f"1,C10,5000,{MON},", f"2,C20,100,{MON},", f"3,C30,100,{later},")
    (doubt,) = office.open(export).doubts
    office.open(export, answers={doubt.topic: False})
    assert office.listed() == [("1", 5000, "open"), ("2", 100, "cancelled"), ("3", 100, "open")]


def test_a_date_with_no_plan_follows_master_data_and_a_planned_one_does_not(office):
    office.take(f"1,C10,100,{MON},")
    office.take(f"2,C10,100,{TUE},")
    office.plan()
    firm = office.store.firm()
    office.store.change_firm(firm, replace(firm, vehicles=(replace(firm.vehicles[0], capacity=Load(9)),)))
    assert [len(office.day(date).day.vehicles) for date in (MON, TUE)] == [2, 1]


def test_days_to_spare_count_from_the_first_file_that_had_the_order(office):
    firm = office.store.firm()
    office.store.change_firm(firm, replace(firm, customers=(Customer(customer="C10", days_to_spare=2),)))
    office.take("1,C10,5,,")
    office.today = TUE
    office.take("1,C10,9,,")
    assert [(each.load.kg, each.not_after) for each in office.day().day.orders] == [(9, WED)]


def test_reading_a_file_again_does_not_undo_what_a_later_one_has_said(office):
    monday = office.file(f"1,C10,100,{MON},", f"2,C20,100,{WED},")
    office.open(monday)
    office.take(f"2,C20,130,{WED},")
    office.open(monday, again=True)
    assert office.listed() == [("1", 100, "open"), ("2", 130, "open")]


def test_a_file_that_lists_a_planned_days_leftover_opens_on_its_own_date(office):
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{MON},")
    office.plan()
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{MON},", f"3,C30,100,{TUE},")
    assert office.opened_on == MON
    office.take(f"1,C10,100,{MON},", f"4,C40,100,{TUE},", f"5,C50,100,{TUE},")
    assert office.opened_on == TUE


def test_looking_at_a_date_writes_nothing(office):
    office.take(f"1,C10,100,{MON},", f"2,C20,100,{TUE},")
    office.plan()
    office.take(f"3,C30,100,{TUE},")
    for _ in range(2):
        for date in (MON, TUE, WED):
            office.do(partial(days.open_date, date=date))
    assert not any(step.after for step in office.steps[-3:])


def test_a_day_whose_orders_a_file_has_all_delivered_can_be_closed(office):
    office.take(f"1,C10,100,{MON},")
    office.plan()
    office.today = TUE
    office.take(f"1,C10,100,{MON},delivered")
    office.close(date=MON)
    assert (office.counted(), office.book.planned()) == ({MON: 1}, {})


def test_lines_that_share_a_date_for_a_while_are_not_lost(office):
    for second in (TUE, MON, WED):
        office.take(f"1,C10,100,{MON},", f"1,C10,200,{second},")
    assert office.listed() == [("1", 100, "open"), (f"1 ({WED})", 200, "open")]


def test_a_delivered_line_that_moves_to_the_date_of_the_rest_does_not_go_again(office):
    office.take(f"1,C10,100,{MON},", f"1,C10,200,{TUE},")
    office.finish()
    office.take(f"1,C10,100,{TUE},", f"1,C10,200,{TUE},")
    assert [*office.plan().values()] == [200]


def test_a_late_order_stays_on_the_plan_when_an_export_gives_it_a_number(office):
    office.edit(lambda state: changes.with_order(state, order(10, id="Late 1")))
    office.plan()
    office.take(f"7001,C10,110,{MON},", answers={"7001 is Late 1": True})
    assert going(office.day()) == {"Late 1": 110}
