"""What is asked about columns and sheets whose meaning is open, and where each answer leads."""

from functools import partial

import pytest

from dispatch_app.model import Delivery
from dispatch_app.workbook import survey
from tests.workbook.books import answering, asked
from tests.workbook.pasted import BASE, orders, rows


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Sonder", ("ano", "ne")),
        ("Ankunft", ("8:00", "9:30")),
        ("Extra", ("40 kg", "2 kg")),
        ("Régime", ("livraison", "collection")),
        ("Okruh", ("alfa", "beta") * 3),
    ],
)
def test_an_unused_column_that_could_change_the_plan(header, cells):
    read = rows(f"Order|Weight kg|{header}", *(f"A{n}|1|{cell}" for n, cell in enumerate(cells)))
    assert asked(read()) == ["doubt.column"]
    assert len(orders(read, "unused")) == len(cells)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Accepts Marketing", ("yes", "no")),
        ("Created at", ("8:00", "9:30")),
        ("Rep", "xy"),
        ("origin", ("Brno",) * 2),
    ],
)
def test_an_unused_column_of_the_offices_is_no_question(header, cells):
    assert len(orders(rows(f"Order|Weight kg|{header}", *(f"A{n}|1|{c}" for n, c in enumerate(cells))))) == 2


def test_flags_for_chilled_and_dangerous_goods():
    first, second = orders(rows("Order|Refrigerated|ADR", "A1|yes|no", "A2|no|yes"))
    assert (first.needs, first.delivery) == ({"Refrigerated"}, Delivery.ANY)
    assert (second.needs, second.delivery) == (set(), Delivery.OWN)


def test_priorities_of_the_firms_own():
    found = orders(rows("Order|Priority", "A1|High", "A2|Low", "A3|VIP"), "high")
    assert [order.priority for order in found] == ["high", "normal", "high"]


def test_a_mistyped_sheet_or_setting_is_not_passed_over(saved, sheets):
    sheets["Settings"].append(["Curency", "CZK"])
    sheets["Trafic"] = [["when", "how fast"], ["7:00", 60]]
    found = answering(partial(survey, saved()), "Traffic", "From", "Speed %", "Currency")
    assert (found.day.settings.currency, found.day.traffic) == ("CZK", ((420, 0.6),))


def test_a_program_s_prefix_does_not_hide_an_address():
    read = partial(survey, pasted="Name\tCT_Street\tCT_Town\nAlfa\tPolní 1\tChrudim", base=BASE)
    assert orders(read)[0].address == "Polní 1, Chrudim"


def test_columns_with_an_unknown_word_are_not_dropped_where_they_matter():
    header = "zetaOrderCode|zetaPriceToPay|Item|Item amount|Unit weight kg|estimated_stay_min"
    read = rows(header, "1|900|Bed|2|30|15", "1|900|Slats|1|5|15")
    answers = ("Order", "Cash on delivery", "Quantity", "Service min", "Cash on delivery, per order")
    (order,) = orders(read, *answers)
    assert (order.cash_on_delivery, order.load.kg, order.service_min) == (900, 65, 15)


def test_addresses_with_no_header_are_put_together_by_the_offered_answers():
    read = partial(survey, pasted="1\tChrudim\tPolní\t28\n2\tKolín\tLipová\t3\n3\tKolín\tÚzká\t7", base=BASE)
    assert orders(read, "Town", "Street", "House number")[0].address == "Polní 28, Chrudim"


def test_a_column_of_weekdays_is_offered_as_the_days():
    read = rows("Order|Zzz", *(f"A{n}|{day}" for n, day in enumerate(["Mon", "Wed"] * 3)))
    assert [order.days for order in orders(read, "Days")][:2] == [{0}, {2}]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Temp", ("2-8°C", "ambient", "ambient")),
        ("UN No", ("1263", "", "")),
        ("Blokace", ("", "kredit", "")),
        ("Typ dokladu", ("Faktura", "Dobropis", "Faktura")),
        ("Část dne", ("ráno", "odpoledne", "ráno")),
        ("EP", (2, 1, 3)),
    ],
)
def test_a_column_that_may_hold_a_rule_is_asked_about(header, cells):
    read = rows(f"Order|Weight kg|{header}", *(f"A{n}|5|{cell}" for n, cell in enumerate(cells)))
    assert asked(read()) == ["doubt.column"]
