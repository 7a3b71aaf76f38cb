"""What is asked about which rows go, when and where to, and where each answer leads."""

import datetime as dt
import math
from functools import partial

import pytest
from openpyxl.styles import Font

from dispatch_app.model import Delivery, Position, Window
from dispatch_app.workbook import Base, Choices, survey
from tests.workbook.books import DAY, answering, quiet
from tests.workbook.pasted import MONDAY, VAN, kg, orders, rows


@pytest.mark.parametrize(
    ("header", "cells", "answers"),
    [
        ("is_depot", ("1", "0"), ()),
        ("Type", ("depot", "stop"), ("Stop type",)),
        ("Name", ("Main depot", "Bus depot"), ("depot",)),
    ],
)
def test_a_row_for_the_depot_says_where_it_is(header, cells, answers):
    lines = (
        f"Order|{header}|Address|Lat|Lon|kg",
        f"0|{cells[0]}|Yard 1|50.1|15.5|0",
        f"1|{cells[1]}||50.2|15.5|4",
    )
    day = answering(rows(*lines, base=Base(vehicles=(VAN,))), *answers).day
    assert ([order.id for order in day.orders], day.settings.depot_position) == (["1"], Position(50.1, 15.5))


@pytest.mark.parametrize(
    ("header", "cells", "answers"),
    [
        ("job_type", ("delivery", "pickup"), ("Stop type", "collection")),
        ("Pickup", ("no", "yes"), ("collection",)),
    ],
)
def test_a_pickup_may_be_ours_or_the_customers(header, cells, answers):
    read = rows(f"Order|Weight kg|{header}", f"A1|5|{cells[0]}", f"A2|7|{cells[1]}")
    assert [(order.load.kg, order.collect.kg) for order in orders(read, *answers)] == [(5, 0), (0, 7)]
    assert [order.id for order in orders(read, *answers[:-1], "collected")] == ["A1"]


@pytest.mark.parametrize(
    ("header", "stays", "goes", "answers"),
    [
        ("Financial Status", "paid", "refunded", ()),
        ("Lineitem fulfillment status", "pending", "fulfilled", ("delivered",)),
        ("Stage", "Ready", "Cancelled", ("Status",)),
        ("Freigabe", "ja", "nein", ("Status", "open", "on hold")),
        ("origin", "Brno", "Jihlava", ("Warehouse", "ours", "other")),
        ("Item", "Cement", "Osobní odběr", ("collected",)),
    ],
)
def test_a_further_column_may_keep_an_order_from_going(header, stays, goes, answers):
    read = rows(f"Order|Status|Weight kg|{header}", f"A1|open|1|{stays}", f"A2|open|1|{goes}")
    assert [order.id for order in orders(read, *answers)] == ["A1"]


def test_a_status_on_the_head_goes_before_that_of_a_line():
    header = "Name|Financial Status|Lineitem name|Lineitem fulfillment status|Weight kg|Shipping Address"
    lines = (
        "#1|refunded|Tea|pending|1|Polní 1",
        "#1||Rice|pending|2|",
        "#2|paid|Tea|delivered|3|Nová 2",
        "#2||Rice|pending|4|",
    )
    assert [(order.id, order.load.kg) for order in orders(rows(header, *lines))] == [("#2", 4)]


@pytest.mark.parametrize(
    "mark",
    [
        lambda book: setattr(book["Orders"].row_dimensions[3], "hidden", True),
        lambda book: [setattr(cell, "font", Font(strike=True)) for cell in book["Orders"][3]],
    ],
)
def test_a_hidden_or_struck_row_is_asked_about_in_each_file(saved, mark):
    read = partial(survey, saved(finish=mark))
    assert quiet(answering(read, "read").day) == DAY
    skipped = answering(read, "skip")
    assert skipped.day.orders == DAY.orders[::2]
    assert read(mapping=skipped.mapping()).day is None
    assert read(mapping=skipped.mapping(every_answer=True)).day.orders == DAY.orders[::2]


def test_a_row_that_stands_twice():
    read = rows("Order|Weight kg", "A1|700", "A2|5", "A1|700")
    assert (kg(read, "skip"), kg(read, "read")) == ([700, 5], [1400, 5])


def test_an_order_that_is_long_overdue():
    read = rows("Order|Delivery date", "A1|15.2.2027", "A2|14.2.2027")
    skipped, kept = (
        answering(read, answer, choices=Choices(date=MONDAY)).day for answer in ("skip", "deliver")
    )
    assert ([o.id for o in skipped.orders], [row.order_id for row in skipped.left_out]) == (["A1"], ["A2"])
    assert len(kept.orders) == 2


@pytest.mark.parametrize(
    ("header", "cells", "answer", "windows"),
    [
        ("Window", "1-3", "afternoon", [(780, 900)]),
        ("From|Until", "2|4", "night", [(120, 240)]),
        ("Window", "01:00-03:00", None, [(60, 180)]),
        ("From|Until", "0:00|0:00", None, []),
        ("From|Until", "14:00|9:00", "exchanged", [(540, 840)]),
        ("From|Until", "14:00|9:00", "overnight", [(840, 1980)]),
        ("Delivery date", "2027-03-01 14:00", "around", [(810, 870)]),
        ("Delivery date", "2027-03-01 14:00", "by", [(-math.inf, 840)]),
        ("Delivery date", "2027-03-01 14:00", "any time", []),
        ("Notes", "rampa vzadu, 7-11 h", None, [(420, 660)]),
        ("Notes", "Anlieferung nur bis 12 Uhr", None, [(-math.inf, 720)]),
        ("Notes", "open 8-12, 13-16", None, [(480, 720), (780, 960)]),
        ("Notes", "call before 10:00", "no window", []),
        ("Notes", "zavřeno 12-13 h", "8-12, 13-16", [(480, 720), (780, 960)]),
        ("Notes", "back door until 11:30", "-11:30", [(-math.inf, 690)]),
        ("Notes", "2-3 pallets, gate 12, tel. 601-111-222, from 4 March", None, []),
    ],
)
def test_doubtful_hours(header, cells, answer, windows):
    (order,) = orders(rows(f"Order|{header}", f"A1|{cells}"), *filter(None, [answer]))
    assert list(order.windows) == [Window(*window) for window in windows]


def test_short_postcodes_and_unknown_countries():
    read = rows("Order|Postcode", "A1|1067", "A2|53002")
    assert [orders(read, answer)[0].postcode for answer in ("add zero", "foreign")] == ["01067", "1067"]
    assert orders(rows("Order|Country", "A1|Böhmen"), "CZ")[0].country == "CZ"


def test_a_date_that_may_have_its_month_first():
    read = rows("Order|Delivery date", "A1|3/4/2027")
    assert orders(read, "Delivery date, month first")[0].not_before == dt.date(2027, 3, 4)


def test_a_note_that_may_call_an_order_off():
    read = rows("Order|Notes", "A1|STORNO - nevozit", "A2|osobní odběr možný", "A3|ring twice")
    day = answering(read, "cancelled", "open").day
    assert [order.id for order in day.orders] == ["A2", "A3"]
    assert [(row.order_id, row.why) for row in day.left_out] == [("A1", "cancelled")]


def test_an_order_sent_by_carrier_keeps_that_and_its_collection_is_named():
    day = answering(rows("Order|Weight kg|Collect kg|Delivery", "A1|5|20|carrier")).day
    assert day.orders[0].delivery is Delivery.CARRIER
    assert "order.carrier_collects" in [warning.kind for warning in day.warnings]
