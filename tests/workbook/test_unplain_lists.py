"""Lists that do not say what they hold."""

import pytest

from dispatch_app.model import Position, Window
from dispatch_app.wording import kind_of
from dispatch_app.workbook import Base, Choices, survey
from tests.workbook.books import DAY

BASE = Base(vehicles=DAY.vehicles)
ORDERS = "Order,Address,Weight kg\nA1,Mill Lane 1,5"
BARE = (
    "1|Alfa|Dlouhá 1|Brno|602 00|49.19512|16.60684|8:00|12:00|40",
    "2|Beta|Krátká 7a|Kuřim|664 34|49.29851|16.53144|9:00|11:00|45",
    "3|Gama|Nová 12/3|Brno|612 00|49.22345|16.59345|8:00|15:00|7",
)


def surveyed(*rows, files=(), **choices):
    pasted = "\n".join(rows).replace("|", "\t")
    return survey(*files, pasted=pasted, base=BASE, choices=Choices(**choices))


def agreed(*rows):
    """With each question given its first answer, one at a time as in the dialog."""
    found, choices = surveyed(*rows), Choices()
    while found.questions:
        question = found.questions[0].question
        choices = question.answered(choices, question.answers[0])
        found = surveyed(*rows, columns=choices.columns, values=choices.values, answers=choices.answers)
    return found.day


def kinds(found):
    return [kind_of(problem.cause) for problem in found.problems]


def written(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return [folder / f"{name}.csv" for name in texts]


def test_a_list_with_no_header_is_asked_about():
    assert set(kinds(surveyed(*BARE))) == {"doubt.column"}
    _, order, _ = agreed(*BARE).orders
    assert (order.id, order.name, order.address, order.postcode) == (
        "2",
        "Beta",
        "Krátká 7a, Kuřim",
        "664 34",
    )
    assert (order.position, order.windows) == (Position(49.29851, 16.53144), (Window(540, 660),))
    assert order.load.kg == 45


def test_a_first_row_of_words_is_not_lost_as_a_header():
    day = agreed("Alfa|Mill Lane 1", "Beta|High Street 22", "Gama|Old Road 3")
    assert [order.name for order in day.orders] == ["Alfa", "Beta", "Gama"]


def test_a_column_with_no_header_is_answered_by_its_letter():
    rows = ("16.60684|49.19512", "16.53144|49.29851")
    assert [problem.question.header for problem in surveyed(*rows).questions] == ["A", "B"]
    found = surveyed(*rows, headers={"A": "Longitude"})
    assert found.day.orders[0].position == Position(49.19512, 16.60684)
    assert found.tables[0].headers == {1: "A", 2: "B"}


def test_headers_in_another_language_are_asked_about():
    day = agreed("Név|Cím|Súly", "Alfa|Kossuth utca 1, Eger|4", "Beta|Dobó tér 12, Eger|9")
    assert [(order.name, order.load.kg) for order in day.orders] == [("Alfa", 4), ("Beta", 9)]


def test_only_some_columns_may_have_a_header():
    day = agreed("Delivered|Plums||", "yes|Alfa|40|Mill Lane 1", "no|Beta|7|Old Road 3")
    assert ([order.address for order in day.orders], len(day.left_out)) == (["Old Road 3"], 1)


@pytest.mark.parametrize("rows", [("ID|Vehicle|Year", "B1|Electric|2023"), ("AUS|act|9|0.46", "AUS|nsw|8|0")])
def test_another_list_gives_no_day(rows):
    assert surveyed(*rows).day is None


@pytest.mark.parametrize("zones", [("Zone 1", "Zone 2", "Zone 3"), ("A", "B", "C")])
def test_zones_that_are_only_named_get_one_next_step(tmp_path, zones):
    files = written(tmp_path, orders=ORDERS, post=f"Weight,{','.join(zones)}\n5,10,20,30\n10,15,25,35")
    assert kinds(surveyed(files=files)) == ["tariff.named_zones"]
    listed = (f"{prefix}|{zone}" for prefix, zone in zip(("10", "20", "30"), zones, strict=True))
    (carrier,) = surveyed("Postcode prefix|Zone", *listed, files=files).day.tariff.carriers
    assert (carrier.postcode_zones["30"], len(carrier.rates)) == (zones[2], 6)


def test_a_lettered_zone_is_not_passed_over_beside_one_in_km(tmp_path):
    files = written(tmp_path, orders=ORDERS, tariff="Up to kg,50,100,Zone C\n5,10,20,30\n10,15,25,35")
    assert kinds(surveyed(files=files)) == ["tariff.unknown_zone"]


def test_zones_numbered_from_two_are_doubted_as_km(tmp_path):
    files = written(tmp_path, orders=ORDERS, rates="Weight,2,3,4\n5,10,20,30\n10,15,25,35")
    assert kinds(surveyed(files=files)) == ["doubt.numbered_zones"]


@pytest.mark.parametrize(
    ("header", "gone", "stays"),
    [
        ("State", "Cancelled", "Ready"),
        ("date_fulfilled", "2025-03-01", ""),
    ],
)
def test_a_column_that_may_end_orders_is_asked_about(header, gone, stays):
    rows = (f"Order|Address|{header}", f"A1|Mill Lane 1|{gone}", f"A2|Old Road 3|{stays}")
    assert surveyed(*rows).day is None
    assert [order.id for order in agreed(*rows).orders] == ["A2"]


def test_a_state_of_a_country_is_no_status():
    assert surveyed("Order|Address|State", "A1|1 Main St|Ohio").problems == ()


@pytest.mark.parametrize("headers", ["order_start_time|order_end_time", "completeAfter|completeBefore"])
def test_a_window_in_other_words_is_asked_about(headers):
    (order,) = agreed(f"Address|{headers}", "Mill Lane 1|2025-03-04T9:00:00|2025-03-04T11:00:00").orders
    assert order.windows == (Window(540, 660),)


def test_a_reports_foot_is_no_order():
    found = surveyed(
        "No|User|Name|Address", "801|al|Alfa|Mill Lane 1", "", "1|record(s) downloaded|from|16:41"
    )
    assert [order.name for order in found.day.orders] == ["Alfa"]


@pytest.mark.parametrize(
    ("headers", "cells", "address"),
    [
        (
            "ship-address-1|ship-address-2|ship-address-3",
            "Unit 4|Mill Park|Old Road",
            "Unit 4 Mill Park Old Road",
        ),
        ("Delivery Address|Delivery Address/Street", "Alfa, Bob|Old Road 3", "Old Road 3"),
        ("SEND_STREET|RECV_STREET|RECV_HOUSENUMBER", "Weg|Ring|4", "Ring 4"),
    ],
)
def test_the_street_is_found(headers, cells, address):
    assert surveyed(f"Order|{headers}", f"A1|{cells}").day.orders[0].address == address


@pytest.mark.parametrize(
    ("headers", "quantity"), [("Item #|Item Number", None), ("quantity-purchased|quantity-to-ship", 2)]
)
def test_the_quantity_is_what_is_to_go(headers, quantity):
    (order,) = surveyed(f"Address|Item name|Unit weight kg|{headers}", "Mill Lane 1|Tea|1|3|2").day.orders
    assert [(item.name, item.quantity) for item in order.items] == [("Tea", quantity)]


def test_an_answered_column_takes_its_unit_from_its_type(tmp_path):
    rows = ("Vehicle|Cost per km|loadLimit1Type|loadLimit1Value", "Van|5|weight_lbs|2000")
    found = surveyed(
        *rows, files=written(tmp_path, orders=ORDERS), headers={"loadLimit1Value": "Capacity kg"}
    )
    assert found.day.vehicles[0].capacity.kg == pytest.approx(907.18, abs=0.01)


def test_a_name_of_hashed_numbers_is_the_order():
    rows = ("#1001|delivered|Tea|Leeds", "#1001||Rice|", "#1002|open|Tea|York", "#1002||Rice|")
    (order,) = agreed("Name|Status|Lineitem name|Shipping City", *rows).orders
    assert (order.id, order.address, len(order.items)) == ("#1002", "York", 2)


def test_a_worldwide_zone_needs_no_postcodes(tmp_path):
    rates = "zone,country,max weight,rate\nHome,CZ,5,10\nWorldwide,,5,40"
    (carrier,) = surveyed(files=written(tmp_path, orders=ORDERS, post=rates)).day.tariff.carriers
    assert {rate.zone: rate.price for rate in carrier.rates} == {"Home": 10, float("inf"): 40}
