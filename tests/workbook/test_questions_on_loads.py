"""What is asked about units, loads and products, and where each answer leads."""

from dataclasses import replace

import pytest

from dispatch_app.model import Load
from dispatch_app.model.order import Product
from tests.workbook.books import answering
from tests.workbook.pasted import BASE, kg, orders, rows


@pytest.mark.parametrize(
    ("header", "cells", "answer", "expected"),
    [
        ("Weight", (2500, 800, 12000), "Weight kg, g", Load(2.5)),
        ("Weight", (0.4, 1.2, 0.75), "Weight kg, t", Load(400)),
        ("Volume", (800, 1200, 90), "Volume m3, l", Load(m3=0.8)),
        ("Weight", (40, 120, 2000), None, Load(40)),
        ("Weight kg", (2500, 8000, 12000), None, Load(2500)),
        ("Weight", ("2500 g", "0.8 t", "12 kg"), None, Load(2.5)),
    ],
)
def test_a_unit_is_asked_for_unless_it_is_stated_or_plain(header, cells, answer, expected):
    read = rows(f"Order|{header}", *(f"A{n}|{cell}" for n, cell in enumerate(cells)))
    assert orders(read, *filter(None, [answer]))[0].load == expected


def test_a_stop_in_seconds_and_american_pounds():
    assert orders(rows("Order|duration", "A1|600", "A2|300"), "Service min, s")[0].service_min == 10
    assert orders(rows("Order|duration (min)", "A1|600"))[0].service_min == 600
    assert kg(rows("Address|Country|Package weight", "1 Main St|USA|100"), "Weight kg, lb") == [45.359237]


LINES = "Order|Item|Quantity"


@pytest.mark.parametrize(
    ("header", "lines", "answers"),
    [
        ("Weight", ["A1|Cement|80|25"], {"per piece": 2000, "per line": 25}),
        ("Weight kg", ["A1|Cement|8|25", "A2|Cement|4|25"], {"per piece": 200, "per line": 25}),
        ("Weight kg", ["A1|Sand|1|700", "A1|Lime|1|700"], {"per order": 700, "per line": 1400}),
        ("Weight kg", ["A1|Sand|1|700", "A1|Lime|1|"], {"per order": 700}),
    ],
)
def test_whose_weight_it_is(header, lines, answers):
    for answer, expected in answers.items():
        assert kg(rows(f"{LINES}|{header}", *lines), f"Weight kg, {answer}")[0] == expected


@pytest.mark.parametrize(
    ("header", "lines", "expected"),
    [
        ("Weight", ["A1|Cement|8|200", "A2|Cement|4|100"], 200),
        ("Weight", ["A1|Cement 25 kg|8|202"], 202),
        ("Total weight", ["A1|Cement|8|200"], 200),
        ("Order weight", ["A1|Sand|1|700", "A1|Lime|2|700"], 700),
    ],
)
def test_the_header_or_the_figures_may_show_whose_weight_it_is(header, lines, expected):
    assert kg(rows(f"{LINES}|{header}", *lines))[0] == expected


def test_only_what_is_still_open_is_loaded():
    lines = ("A1|Cement|100|80|2500", "A1|Lime|5|5|50", "A2|Sand|3|3|60", "A3|Sand|0|0|0")
    day = answering(rows(f"{LINES}|Delivered quantity|Weight kg", *lines)).day
    (order,) = day.orders
    assert (order.load.kg, [(item.name, item.quantity) for item in order.items]) == (500, [("Cement", 20)])
    assert [(row.order_id, row.why) for row in day.left_out] == [("A2", "delivered"), ("A3", "cancelled")]


def test_the_weight_of_a_whole_order_is_not_given_to_each_of_its_parts():
    lines = ("A1|Sand|700|1.3.2027", "A1|Lime|700|2.3.2027")
    assert kg(rows("Order|Item|Order weight|Delivery date", *lines), "300", "400") == [300, 400]


def test_a_head_that_does_not_add_up_its_items():
    read = rows("Order|Item|Weight kg", "A1||40", "A1|Flour|25", "A1|Sugar|10")
    assert [kg(read, answer) for answer in ("40", "35", "75")] == [[40], [35], [75]]


@pytest.mark.parametrize(("answer", "expected"), [("goods", 39), ("sum", 35)])
def test_an_item_that_is_called_like_a_sum(answer, expected):
    assert kg(rows(f"{LINES}|Weight kg", "A1|Flour|1|25", "A1|Salt|1|10", "A1|Total Quartz|1|4"), answer) == [
        expected
    ]


def test_an_order_with_no_load_among_loaded_ones():
    read = rows("Order|Weight kg", "A1|100", "A2|", "A3|0")
    assert [kg(read, answer) for answer in ("no load", "on hold", "40")] == [
        [100, 0, 0],
        [100, 0],
        [100, 40, 0],
    ]
    assert read().bad_rows == {("Pasted rows", 3)}


def test_products_fill_what_lines_leave_empty():
    drum = Product(item="ch-300", kg=285, units_per_pallet=4, adr_points=200, needs=frozenset({"tail lift"}))
    lines = ("Order|SKU|Item|Quantity|Weight kg", "A1|CH-300|Acid|2|", "A2|X|Ch-300|1|280", "A3|Y|Rags|1|")
    (problem,) = rows(*lines, base=replace(BASE, products=(drum,)))().questions
    assert problem.question.items == ("Rags",)
    first, second, third = orders(rows(*lines, base=replace(BASE, products=(drum, Product(item="Y", kg=0)))))
    assert (first.load, first.adr_points, first.needs) == (Load(570, 0, 0.5), 400, {"tail lift"})
    assert (second.load, third.load) == (Load(280, 0, 0.25), Load())


def test_items_with_no_weights_at_all_are_asked_about_once_for_the_layout():
    first = answering(rows(LINES, "A1|Cement|2"), "no load")
    assert rows(LINES, "A2|Lime|5")(mapping=first.mapping()).day.orders[0].load == Load()


def test_three_lengths_give_the_volume():
    read = rows("Order|Quantity|Length (cm)|Width (cm)|Height (mm)", "A1|2|100|50|400")
    assert orders(read)[0].load.m3 == 0.4


def test_pounds_are_asked_about_where_the_coordinates_are_american():
    header = "Order|Latitude|Longitude|Weight"
    assert kg(rows(header, "A1|33.01|-97.20|100"), "Weight kg, lb") == [45.359237]
    assert kg(rows(header, "A1|50.01|15.20|100")) == [100]


def test_an_export_s_weight_of_0_is_no_load():
    assert kg(rows("Order no|Gross weight", "A1|120", "A2|0"), "35") == [120, 35]


def test_a_unit_beside_a_weight_or_a_quantity():
    assert kg(rows("Order|Gewicht|Einheit", "A1|1.2|t", "A2|300|kg")) == [1200, 300]
    loads = [order.load for order in orders(rows("Order|Qty|UoM", "A1|2|PAL", "A2|300|KG"))]
    assert loads == [Load(pallets=2), Load(300)]
