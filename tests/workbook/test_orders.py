"""Order rows as accounting programs and web shops write them."""

import datetime as dt
import math
import time
from dataclasses import replace
from functools import partial

import pytest

from dispatch_app.model import Delivery, Item, Load, Order, Position, Window
from dispatch_app.wording import is_remark, kind_of
from dispatch_app.workbook import Base, Choices, survey
from tests.workbook.books import DAY, answering

BASE = Base(vehicles=DAY.vehicles, settings=DAY.settings, tariff=DAY.tariff, matrices=DAY.matrices)
MONDAY, TUESDAY, WEDNESDAY = (dt.date(2027, 3, day) for day in (1, 2, 3))


def read(*rows, base=BASE, **choices):
    return survey(pasted="\n".join(rows).replace("|", "\t"), base=base, choices=Choices(**choices))


def orders(*rows, **options):
    found = read(*rows, **options)
    assert found.problems == ()
    return found.day.orders


def told(found):
    return [kind for kind in map(kind_of, found.warnings) if kind and kind.startswith(("order.", "value."))]


def refused(found):
    return [(kind_of(problem.cause), problem.row) for problem in found.problems]


LINES = "Order|Customer|Item|Quantity|Weight kg"


@pytest.mark.parametrize(
    "rows",
    [
        ["A1|Alfa|Flour|1|25", "A1|Alfa|Sugar|1|10", "A2|Beta|Salt|1|5"],
        ["A1|Alfa|Flour|1|25", "A2|Beta|Salt|1|5", "a1|ALFA|Sugar|1|10"],
        ["A1|Alfa|Flour|1|25", "A1||Sugar|1|10", "A2|Beta|Salt|1|5"],
        ["A1|Alfa|Flour|1|25", "||Sugar|1|10", "A2|Beta|Salt|1|5"],
        ["A1|Alfa|||35", "||Flour|1|25", "||Sugar|1|10", "A2|Beta|||5", "||Salt|1|5"],
        ["A1|Alfa|Flour|1|25", "||Sugar|1|10", "|||2|35", "A2|Beta|Salt|1|5", "|||1|5", "|||3|40"],
        ["A1|Alfa|Flour|1|25", "A1|Alfa|Sugar|1|10", "A1|Alfa|Celkem||35", "A2|Beta|Salt|1|5"],
        ["A1|Alfa|Flour|1|25", "A1|Alfa|Sugar|1|10", "A1 Total||||35", "A2|Beta|Salt|1|5", "A2 Total||||5"],
        ["A1|Alfa|Flour|1|25", "A1|Alfa|Sugar|1|10", "|Alfa Ergebnis|||35", "A2|Beta|Salt|1|5"],
    ],
)
def test_lines_make_one_order_and_sums_count_for_nothing(rows):
    first, second = orders(LINES, *rows)
    assert (first.id, first.load, second.id, second.load) == ("A1", Load(35), "A2", Load(5))
    assert first.items == (Item(name="Flour", quantity=1, kg=25), Item(name="Sugar", quantity=1, kg=10))


def test_the_limit_counts_orders_and_not_their_lines(monkeypatch):
    rows = [f"A{number // 700}|Alfa|Item {number}|1|{number}" for number in range(2100)]
    assert len(orders(LINES, *rows)) == 3
    monkeypatch.setattr("dispatch_app.workbook.limits.ORDERS", 2)
    assert refused(read(LINES, *rows)) == [("order.too_many", None)]


def test_a_row_that_lacks_its_customer_is_no_sum_and_no_line():
    assert len(read("Order|Customer|Weight kg", "A1|Alfa|25", "A2|Beta|7", "||7", "A4|7|1").problems) == 1


def test_the_lines_of_a_head_that_was_left_out_do_not_join_the_order_above():
    rows = (LINES, "A1|Alfa|Flour|1|25", "A2|Beta|Salt|1|5", "||Sugar|1|10")
    sheet = read(*rows).tables[0].sheet
    assert [problem.row for problem in read(*rows, left_out={(sheet, 3)}).problems] == [4]


@pytest.mark.parametrize("second", ["A1|Beta|Lane 1|6", "A1|Alfa|Lane 2|6"])
def test_one_number_for_two_places_is_refused(second):
    assert refused(read("Order|Customer|Address|Weight kg", "A1|Alfa|Lane 1|5", second)) == [
        ("order.lines_differ", 3)
    ]


def test_a_row_of_units_may_have_dashes():
    assert orders("Customer|Quantity|Unit weight (kg)", "|-|kg", "Alfa|3|2")[0].load.kg == 6


def test_a_lines_weight():
    header = "Customer|Quantity|Unit|Unit weight kg|Weight kg"
    found = orders(header, "Alfa|3|pcs|0.1|", "Alfa|3|pcs|10|31", "Alfa|1.5|t||")
    assert [order.load.kg for order in found] == [0.3, 31, 1500]


def test_what_does_not_go_is_left_out_whatever_is_wrong_in_it():
    rows = ["A1|Alfa|Nová|Vlastní doprava|5", "A2|Alfa|STORNO||heavy", "A3|Beta|geliefert||1"]
    rows += ["A4|Beta||Osobní odběr|1", "A5|Beta||Post - to the door|1"]
    day = read("Order|Customer|Status|Delivery|Weight kg", *rows).day
    assert [(o.id, o.delivery, o.carrier) for o in day.orders] == [
        ("A1", "own", ""),
        ("A5", "carrier", "Post"),
    ]
    assert [(r.order_id, r.why) for r in day.left_out] == [
        ("A2", "cancelled"),
        ("A3", "delivered"),
        ("A4", "collected"),
    ]


def test_a_status_holds_for_the_lines_below_its_head_but_a_lines_own_for_it_alone():
    rows = ["A1|Alfa|cancelled|Flour|25", "A1|||Sugar|10", "A2|Beta|cancelled|Salt|5", "A2||open|Rice|7"]
    found = read("Order|Customer|Status|Item|Weight kg", *rows)
    assert [(o.id, o.customer, o.load.kg) for o in found.day.orders] == [("A2", "Beta", 7)]
    assert ([row.order_id for row in found.day.left_out], told(found)) == (["A1"], ["order.lines_left_out"])


def test_an_unknown_value_is_asked_about_once():
    rows = ("Customer|Status|Delivery|Weight kg", "Alfa|Shipped||1", "Beta|SHIPPED||1", "7||Blue van|1")
    status, delivery = (problem.question for problem in read(*rows).questions)
    assert (status.value, delivery.answers) == ("Shipped", ("any", "own", "carrier", "collected", "Post"))
    day = read(*rows, values=delivery.answered(status.answered(Choices(), "delivered"), "Post").values).day
    assert ([order.carrier for order in day.orders], len(day.left_out)) == (["Post"], 2)
    assert (
        len(read(*rows, values={"Status": {"shipped": "open"}, "Delivery": {"Blue van": "Gone"}}).questions)
        == 1
    )


def test_the_total_is_collected_only_where_it_is_paid_on_delivery():
    found = read("Customer|Weight kg|Payment|Order total", "Alfa|1|Dobírkou|1 250,50 Kč", "Beta|1|Card|n/a")
    assert [order.cash_on_delivery for order in found.day.orders] == [1250.5, 0]


@pytest.mark.parametrize(
    ("opens", "closes", "first", "last", "windows"),
    [
        ("2027-03-01T08:00:00+01:00", "2027-03-01T12:00:00+01:00", MONDAY, MONDAY, [(480, 720)]),
        ("2027-03-01 08:00:00 -0500", "12:00", MONDAY, MONDAY, [(480, 720)]),
        ("2.3.2027 8:00", "2.3.2027 12:00", TUESDAY, TUESDAY, [(480, 720)]),
        ("2027-03-01 22:00", "2027-03-02 02:00", MONDAY, MONDAY, [(1320, 1560)]),
        ("2027-03-01 08:00", "2027-03-03 12:00", MONDAY, WEDNESDAY, [(480, math.inf)]),
        ("", "2027-03-01 12:00", None, MONDAY, [(-math.inf, 720)]),
        ("", "2027-03-03 12:00", None, WEDNESDAY, []),
        ("2027-02-25 15:00", "", dt.date(2027, 2, 25), None, []),
        ("08:00:00+01:00", "12:00:00+01:00", None, None, [(480, 720)]),
    ],
)
def test_times_with_dates(opens, closes, first, last, windows):
    (order,) = orders("Customer|From|Until", f"Alfa|{opens}|{closes}", date=MONDAY)
    assert (order.not_before, order.not_after, list(order.windows)) == (first, last, windows)
    assert all(type(end) is float for window in order.windows for end in window)


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="The time zone cannot be set here.")
def test_utc_becomes_the_computers_time(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1")
        time.tzset()
        found = read(
            "Customer|Weight kg|From|Delivery date", "Alfa|1|2027-03-01T07:00:00Z|2027-02-28T23:00:00.000Z"
        )
    time.tzset()
    assert (found.day.date, found.day.orders[0].windows) == (MONDAY, (Window(480),))
    assert "order.utc" in told(found)


def test_a_deadline_with_its_hour():
    (order,) = orders("Customer|Not after", "Alfa|2027-03-01 10:30", date=MONDAY)
    assert (order.not_after, order.windows) == (MONDAY, (Window(closes=630),))


def test_the_day_planned():
    header = "Customer|Delivery date"
    assert read(header, "Alfa|2.3.2027", "Beta|2027-03-02").day.date == TUESDAY
    assert read(header, "Alfa|2.3.2027", date=MONDAY).day.date == MONDAY
    today = dt.date.today()
    yesterday, soon, later = (today + dt.timedelta(days=days) for days in (-1, 2, 3))
    assert read(header, f"Alfa|{yesterday}", f"Beta|{soon}").day.date == today
    assert read(header, f"Alfa|{later}", f"Beta|{soon}").day.date == soon
    assert read("Customer|Until", "Alfa|2.3.2027 9:00", "Beta|2.3.2027 11:00").day.date == TUESDAY
    found = orders(header, "Alfa|3/2/2027", "Beta|3/14/2027", "7|00.00.0000", date=MONDAY)
    assert [order.not_before for order in found] == [TUESDAY, dt.date(2027, 3, 14), None]


def test_dates_that_contradict_each_other_are_refused():
    rows = (
        "Customer|Delivery date|Not before|Not after",
        "Alfa||2.3.2027|1.3.2027",
        "Beta|1.3.2027|2.3.2027|",
    )
    assert refused(read(*rows)) == [("order.dates_reversed", 2), ("order.date_outside", 3)]


def test_lines_for_different_dates_go_apart():
    found = orders(
        "Order|Customer|Item|Weight kg|Delivery date", "A1|Alfa|Flour|25|2.3.2027", "A1||Salt|5|1.3.2027"
    )
    assert [(o.id, o.customer, o.load.kg, o.not_before) for o in found] == [
        ("A1", "Alfa", 5, MONDAY),
        ("A1 (2027-03-02)", "Alfa", 25, TUESDAY),
    ]


def test_the_afternoon_is_remarked_on_once():
    found = read("Customer|Weight kg|Window", "Alfa|1|11-1", "Beta|1|11-1", "7|1|22-2")
    assert [order.windows for order in found.day.orders] == [((660, 780),), ((660, 780),), ((1320, 1560),)]
    assert told(found) == ["value.afternoon"]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("Mühlweg|3|Pirna|1796|Deutschland", ("Mühlweg 3, Pirna", "01796", "DE")),
        ("Mühlweg 3|3|Pirna|D-01796|", ("Mühlweg 3, Pirna", "01796", "DE")),
        ("Mill Lane|3|Perth|ph1 5ab|UK", ("3 Mill Lane, Perth", "PH1 5AB", "GB")),
        ("|17|Lhota|537 01|Česká republika", ("Lhota 17", "537 01", "CZ")),
        ("Polní 3||537 01 Chrudim||", ("Polní 3, 537 01 Chrudim", "537 01", "")),
        ("Ring|1.0|Wien|1010|AUT", ("Ring 1, Wien", "1010", "AT")),
    ],
)
def test_an_address_from_its_parts(cells, expected):
    (order,) = orders("Customer|Street|House number|Town|Postcode|Country", f"Alfa|{cells}")
    assert (order.address, order.postcode, order.country) == expected


def test_the_billing_address_is_the_last_resort_and_is_never_mixed_in():
    base = replace(BASE, customers=(Order(id="", customer="7", address="Yard 7"),))
    header = "Customer|Billing address|Billing postcode|Address"
    found = orders(
        header, "Alfa|Ledger 1|11000|Mill 1", "Beta|Ledger 2|12000|", "7|Ledger 3|13000|", base=base
    )
    assert [(o.address, o.postcode) for o in found] == [("Mill 1", ""), ("Ledger 2", "12000"), ("Yard 7", "")]


def test_a_stored_customers_places_lend_only_what_is_their_own():
    shop = Order(id="", customer="K", address="Mill 1", position=Position(50, 15), service_min=5)
    yard = Order(id="", customer="K", address="Quay 9", position=Position(50.2, 15), delivery=Delivery.OWN)
    settings = replace(DAY.settings, usual_service_min=12)
    base = replace(BASE, customers=(shop, yard), matrices={}, settings=settings)
    rows = "Customer\tWeight kg\tAddress\nK\t1\tQUAY 9\nK\t1\tNew 2\nK\t1\t"
    found = answering(partial(survey, pasted=rows, base=base), "K")
    assert [(o.place, o.position, o.service_min) for o in found.day.orders] == [
        ("K (Quay 9)", yard.position, 12),
        ("K (New 2)", None, 5),
        ("K", shop.position, 5),
    ]


def test_two_places_with_one_label_are_named_and_a_row_must_say_which():
    rows = ("Customer|Weight kg|Address", "Alfa|1|Mill 1", "Alfa|1|Quay 9")
    (notice,) = (notice for notice in read(*rows).warnings if kind_of(notice) == "order.one_label")
    assert (notice.values["first"], notice.values["row"], is_remark(notice)) == (2, 3, False)
    assert refused(read(*rows, "Alfa|1|")) == [("order.which_place", 4)]


def test_orders_with_only_a_town_are_not_one_customer():
    found = orders("Order|Town|Weight kg", "A1|Chrudim|1", "A2|Chrudim|1", base=replace(BASE, matrices={}))
    assert [order.place for order in found] == ["A1", "A2"]
