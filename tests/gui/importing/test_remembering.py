"""What is settled about a layout, with no window."""

import hashlib
from dataclasses import replace

import pytest

from dispatch_app.desk.importing import asking
from dispatch_app.desk.importing.reading import first_reading
from dispatch_app.desk.importing.sources import Sources
from dispatch_app.model import Firm
from dispatch_app.store import Layout
from dispatch_app.wording import kind_of
from tests.workbook.books import DAY

FIRM = Firm(settings=DAY.settings, vehicles=DAY.vehicles, matrices=DAY.matrices)


def read(rows, layouts=None):
    return first_reading(Sources(pasted=rows.replace(";", "\t")), FIRM, layouts or {}, None)


def answered(reading, option):
    _, change = asking.asked(reading.questions[0], reading).options[option]
    return reading.again(reading.sources, change(reading.choices))


def loads(reading):
    return [order.load.kg for order in reading.imported().day.orders]


@pytest.mark.parametrize(("option", "kg"), [(0, 7), (-1, 0)])
def test_a_doubtful_column_is_asked_about_once(option, kg):
    first = read("Customer;Demand\nAlfa;5")
    assert first.questions[0].question.answers[0] == "Weight kg"
    later = read("Customer;Demand\nBeta;7", answered(first, option).layouts_to_keep())
    assert (later.needs_the_planner, loads(later)) == (False, [kg])


def test_a_values_meaning_holds_only_for_its_layout():
    layouts = answered(read("Customer;Weight;Delivery\nAlfa;5;Z9"), 1).layouts_to_keep()
    assert read("Customer;Weight;Delivery\nBeta;1;z9", layouts).imported().day.orders[0].delivery == "own"
    assert read("Customer;Delivery;Weight\nBeta;Z9;1", layouts).questions


def test_a_remembered_decimal_mark_yields_to_the_cells():
    layouts = answered(read("Customer;Weight\nAlfa;1,234"), 1).layouts_to_keep()
    later = read("Customer;Weight\nAlfa;1,100", layouts)
    assert (later.needs_the_planner, loads(later)) == (False, [1100])
    assert loads(read("Customer;Weight\nAlfa;1,100\nBeta;2,5", layouts)) == [1.1, 2.5]


def test_notices_on_a_layout_come_only_with_its_first_file():
    def kinds(reading):
        return {kind_of(notice) for notice in reading.imported().day.warnings}

    first = read("Customer;Weight (t);Xyz\nAlfa;1;x")
    layouts = first.layouts_to_keep()
    assert kinds(first) == {"layout.converted", "layout.unused_columns"}
    later = read("Customer;Weight (t);Xyz\nBeta;2;x", layouts)
    assert (kinds(later), later.layouts_to_keep()) == (set(), {})


def test_the_released_versions_answers_apply_but_hide_no_column_that_came_later():
    key = hashlib.sha256(b"Orders|1:abc|2:xyz|3:phone|4:status").hexdigest()[:16]
    chosen = {1: "Customer", 2: "Weight kg", 3: None, 4: None}
    layouts = {key: Layout(columns=chosen, offered=frozenset({"Customer", "Weight kg", "Phone"}))}
    rows = "Abc;Xyz;Phone;Status\nAlfa;5;123;new\nBeta;6;456;cancelled"
    first = read(rows, layouts)
    assert first.orders.columns == {1: "Customer", 2: "Weight kg", 4: "Status"}
    assert (first.needs_the_planner, loads(first)) == (True, [5])
    assert not read(rows, first.layouts_to_keep()).needs_the_planner
    assert loads(read(rows, {key: replace(first.layouts_to_keep()[key], columns=chosen)})) == [5, 6]


def test_the_file_that_brought_a_notice_keeps_it_when_read_again():
    rows = "Name;Address;Weight\nAlfa;Mill 1;5"
    first = read(rows)
    layouts = first.layouts_to_keep()
    assert "order.customers_by" in map(kind_of, read(rows, layouts).notices)
    assert "order.customers_by" not in map(kind_of, read(f"{rows}0", layouts).notices)
