"""What other programs' order lists have shown the reader."""

import math

import pytest

from dispatch_app.model import Delivery, Firm, Position
from dispatch_app.model.places import same_place
from dispatch_app.store import Store
from dispatch_app.wording import kind_of, say, speaking
from dispatch_app.workbook import Base, Choices, read_day, survey, write_day
from tests.workbook.books import DAY, clean, xlsx

BASE = Base(vehicles=DAY.vehicles)


def surveyed(*rows):
    return survey(pasted="\n".join(row.replace("|", "\t") for row in rows), base=BASE)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("GPS", "50.125, 15.5"),
        ("Souřadnice", "50.125N, 15.5E"),
        ("Koordinaten", "50,125 15,5"),
        ("location", "(50.125,15.5)"),
        ("geometry", "POINT (15.5 50.125)"),
        ("lng_lat", "[15.5, 50.125]"),
        ("Coordinates", "E 15.5° N 50.125°"),
        ("Address", "50°7'30\"N 15°30'0\"E"),
    ],
)
def test_both_coordinates_may_share_a_cell(header, cell):
    (order,) = surveyed(f"Order|{header}|Weight kg", f"A1|{cell}|5").day.orders
    assert (order.position, order.address) == (Position(50.125, 15.5), "")


@pytest.mark.parametrize("cell", ["50.125", "95.5, 15.5", "50.1N, 15.5N"])
def test_a_bad_pair_is_refused_in_its_cell(cell):
    found = surveyed("Order|GPS|Weight kg", "A1|50.1, 15.5|5", f"A2|{cell}|5")
    assert [(problem.cell, kind_of(problem.cause)) for problem in found.problems] == [
        ("B3", "sheet.bad_value")
    ]


def test_a_question_comes_without_the_refusal_that_it_would_settle():
    found = surveyed("Customer|Weight kg|x|y", "S1|5|15.5|50.1")
    assert found.problems and all(problem.question for problem in found.problems)


def test_an_actual_delivery_date_and_free_shipping_need_no_question():
    day = surveyed(
        "Order|Address|Shipping method|Actual delivery date",
        "A1|Nová 1|Free shipping|",
        "A2|Nová 2||2025-03-01",
    ).day
    assert [(order.id, order.delivery) for order in day.orders] == [("A1", Delivery.ANY)]
    assert [row.order_id for row in day.left_out] == ["A2"]


def test_a_postcode_alone_places_an_order_with_a_load():
    assert surveyed("Order|Zip|Weight kg", "A1|53002|5").day.orders[0].postcode == "53002"
    assert surveyed("Country|Zip|Shipping price", "CZ|53002|5").day is None


def test_letters_with_a_stroke_do_not_make_another_place():
    one, other = surveyed("Order|Customer|Address", "A1|K|Długa 1, Łódź", "A2|K|Dluga 1, Lodz").day.orders
    assert same_place(one, other)


def test_a_carrier_without_a_name_is_called_so_in_each_language(tmp_path):
    day = read_day(xlsx(tmp_path / "day.xlsx", clean() | {"Tariff": [["Up to kg", 50], [5, 36]]}))
    Store().change_firm(Firm(), Firm(tariff=day.tariff))
    with speaking("cs"):
        assert say(Store().firm().tariff.carriers[0].name) == "Dopravce"
        write_day(day, tmp_path / "czech.xlsx")
    assert read_day(tmp_path / "czech.xlsx").tariff == day.tariff


def test_numbers_padded_with_tabs_do_not_make_the_tab_a_separator(tmp_path):
    rows = (f"A{n},Mill Lane {n},53701\t,{n}\t,Chrudim" for n in range(1, 5))
    (tmp_path / "shop.csv").write_text("\n".join(["Order,Street,Zip,Weight,Town", *rows]))
    orders = read_day(tmp_path / "shop.csv", base=BASE).orders
    assert [(order.postcode, order.load.kg) for order in orders] == [("53701", n) for n in range(1, 5)]


def test_a_sentence_in_brackets_is_no_part_of_a_header():
    found = surveyed("Order|Address|Postcode (the parcel must go to this one)", "A1|Mill Lane 1|53701")
    assert found.day.orders[0].postcode == "53701"


def test_a_bare_number_after_the_street_is_the_house_and_joins_no_orders():
    found = surveyed("Jméno|Ulice|Číslo|Obec", "Novák|Mlýnská|12|Chrudim", "Dvořák|Polní|12|Seč")
    assert [order.address for order in found.day.orders] == ["Mlýnská 12, Chrudim", "Polní 12, Seč"]


def test_a_bare_name_among_the_goods_is_the_items():
    found = surveyed(
        "order_id|customer_name|street|sku|name|qty|unit weight", "A1|Novák|Polní 1|P-2|Paper|3|2"
    )
    (order,) = found.day.orders
    assert (order.name, order.items[0].name) == ("Novák", "Paper")


def test_a_line_of_goods_in_kg_is_no_header_of_a_tariff():
    found = surveyed("ref|placed|party|qty|uom|each|net", *["S1|3/15/2021|Acme|50|kg|28|1400"] * 3)
    assert [table.kind for table in found.tables] == ["Orders"]


def test_a_destination_in_words_is_first_offered_as_the_address():
    (asked,) = surveyed("shipment_id|origin|destination", "S1|Brno|Chrudim").questions
    assert asked.question.answers[:2] == ("Address", "Customer")


def test_how_an_order_goes_is_asked_only_once_it_is_known_to_go():
    rows = "Order\tAddress\tStatus\tShipping method\nA1\tPolní 1\tshipped\tBike\nA2\tPolní 2\topen\town"
    (asked,) = survey(pasted=rows, base=BASE).questions
    gone, goes = (asked.question.answered(Choices(), answer) for answer in ("delivered", "open"))
    assert [order.id for order in read_day(pasted=rows, base=BASE, choices=gone).orders] == ["A2"]
    assert [p.question.value for p in survey(pasted=rows, base=BASE, choices=goes).questions] == ["Bike"]


def test_a_name_given_to_a_second_column_is_taken_from_the_first():
    rows = "Order\tAddress\tDemand\tNet weight\nA1\tPolní 1\t5\t7"
    choices = Choices()
    for asked in survey(pasted=rows, base=BASE).questions:
        choices = asked.question.answered(choices, "Weight kg")
    assert read_day(pasted=rows, base=BASE, choices=choices).orders[0].load.kg == 7


def test_a_shift_may_start_at_midnight_of_a_date(tmp_path):
    (tmp_path / "f.csv").write_text(
        "truck,capacity_kg,shift_start,shift_end\nT1,800,2027-03-02T00:00:00,2027-03-02T09:00:00"
    )
    (truck,) = read_day(tmp_path / "f.csv", pasted="Order\tAddress\nA1\tPolní 1").vehicles
    assert (truck.start, truck.end) == (0, 540)


@pytest.mark.parametrize("cell", ["2. März 2027, 12:30 Uhr CET(UTC+1)", "2027-03-02 12:30 GMT-5"])
def test_a_time_with_a_named_offset_is_the_customers_own(cell):
    (order,) = surveyed("Order|Address|Until", f"A1|Polní 1|{cell}").day.orders
    assert (order.windows[0].closes, str(order.not_after)) == (750, "2027-03-02")


@pytest.mark.parametrize(
    ("lines", "capacity"),
    [
        ("truck_id,max_weight,weight_unit|T1,2.5,t", (2500, math.inf)),
        ("truck_id,type,cbm_per_truck|T1,Box,40", (math.inf, 40)),
    ],
)
def test_a_capacity_may_have_its_unit_beside_it_or_be_per_vehicle(tmp_path, lines, capacity):
    (tmp_path / "f.csv").write_text(lines.replace("|", "\n"))
    (truck,) = read_day(tmp_path / "f.csv", pasted="Order\tAddress\nA1\tPolní 1").vehicles
    assert truck.capacity[:2] == capacity


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [("Delivered", "1", "0"), ("is_cancelled", "true", "false"), ("Storno", "ano", ""), ("On hold", "x", "")],
)
def test_a_flag_leaves_orders_out(header, yes, no):
    rows = f"Order\tAddress\t{header}\nA1\tPolní 1\t{yes}\nA2\tPolní 2\t{no}"
    day = read_day(pasted=rows, base=BASE)
    assert ([order.id for order in day.orders], [gone.order_id for gone in day.left_out]) == (["A2"], ["A1"])
