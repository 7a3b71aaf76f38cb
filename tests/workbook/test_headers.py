"""Headers by their words and their cells, and what is asked about the doubtful ones."""

import hashlib
import json
from pathlib import Path

import pytest

from dispatch_app.wording.facts import is_remark, kind_of
from dispatch_app.workbook import Choices, read_day, survey
from dispatch_app.workbook.fields import TABLES, Kind
from dispatch_app.workbook.guessing import columns, lexicon, phrases
from tests.workbook.test_survey import BASE

RELEASED = json.loads(Path(__file__).with_name("released_headers.json").read_text())
FITTING = {
    Kind.NUMBER: "12",
    Kind.LIMIT: "12",
    Kind.WHOLE: "2",
    Kind.TIME: "8:00",
    Kind.WINDOWS: "8:00-12:00",
    Kind.OPENING_HOURS: "8:00-12:00",
    Kind.DATE: "2025-03-04",
    Kind.POINT: "50.0386, 15.7792",
}


def meant(kind, header, cell):
    return columns.recognised(kind, {1: header}, lambda column: [cell]).get(1)


def pasted(*rows):
    return "\n".join(rows).replace("|", "\t")


def orders(*rows, choices=Choices()):  # noqa: B008
    return survey(pasted=pasted(*rows), base=BASE, choices=choices)


def used(found):
    (table,) = found.tables
    return {table.headers[column]: name for column, name in table.columns.items()}


@pytest.mark.parametrize(
    ("header", "cell", "name"),
    [
        ("WindowStart", "8:00", "From"),
        ("tw_end", "12:00", "Until"),
        ("shipToCity", "Brno", "Town"),
        ("CUSTOMER_LATITUDE", "50.1", "Latitude"),
        ("Gewicht [kg] oder Stück", "12", "Weight kg"),
        ("Wunschlieferdatum", "4.3.2025", "Delivery date"),
        ("Požadovaný termín dodání", "4. 3. 2025", "Delivery date"),
        ("Rechnungsadresse", "Weg 1", "Billing address"),
        ("Fakturační PSČ", "530 02", "Billing postcode"),
        ("Lineitem quantity", "2", "Quantity"),
        ("Einzelgewicht", "2", "Unit weight kg"),
        ("Nachnahmebetrag", "20,50", "Cash on delivery"),
        ("Shipping Method", "DPD", "Delivery"),
        ("Delivery", "2025-03-04", "Delivery date"),
        ("Delivery time", "8-12", "Window"),
        ("Shipping", "4.90", None),
        ("Service", "Express", None),
        ("Weight unit", "kg", "Weight unit"),
        ("Order date", "2025-03-04", None),
        ("Datum vystavení", "4.3.2025", None),
        ("Belegdatum", "4.3.2025", None),
        ("Actual delivery date", "2025-03-04", "Delivered on"),
        ("Payment status", "paid", "Status"),
        ("Email address", "a@example.org", None),
        ("pickup_lat", "50.1", None),
        ("Kraj", "Pardubický", None),
        ("Collect kg", "20", "Collect kg"),
    ],
)
def test_an_order_column(header, cell, name):
    assert meant("Orders", header, cell) == name


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("max_capacity_kg", "Capacity kg"),
        ("Nutzlast (t)", "Capacity kg"),
        ("capacityVolume", "Capacity m3"),
        ("Kč/km", "Cost per km"),
        ("fuel_capacity_l", None),
        ("Empty weight kg", None),
    ],
)
def test_a_vehicle_column(header, name):
    assert meant("Vehicles", header, "12") == name


@pytest.mark.parametrize("kind", ["Orders", "Vehicles"])
def test_every_header_that_the_first_release_knew(kind):
    lost = [
        (header, name)
        for name, column in TABLES[kind].items()
        if column.written or name in RELEASED
        for header in RELEASED.get(name, name).split(", ")
        if meant(kind, header, FITTING.get(column.kind, "Word")) != name
    ]
    assert lost == []


def test_phrases_are_made_of_the_lexicons_senses():
    for kind, entries in phrases.TABLES.items():
        for entry in entries:
            assert entry.name in TABLES[kind]
            senses = f"{entry.says} {entry.may} {entry.suggests}".replace(",", "").split()
            assert set(senses) <= lexicon.SENSES.keys()


def test_a_web_shops_name_is_the_order_and_the_delivery_address_goes_first():
    found = orders("Name|Address|Shipping Name|Shipping Street|Weight", "#101|Seat 1|Ida Brook|Mill Lane 1|4")
    assert list(used(found).values()) == ["Order", "Billing address", "Name", "Street", "Weight kg"]


def test_a_name_and_an_address_in_two_columns_are_joined():
    found = orders("Customer|Last name|First name|Address 1|Address 2", "7|Brook|Ida|Mill Lane|12")
    assert [(order.name, order.address) for order in found.day.orders] == [("Ida Brook", "Mill Lane 12")]


@pytest.mark.parametrize(
    ("header", "cell", "answer"),
    [
        ("Demand", "12", "Weight kg"),
        ("Wieght kg", "12", "Weight kg"),
        ("Net weight", "12", "Weight kg"),
        ("demand_units", "12", "Weight kg"),
        ("Date Shipped", "2025-03-04", "Delivered on"),
        ("Crate weight", "12", "Weight kg"),
        ("Datum", "4.3.2025", "Delivery date"),
        ("deadline_min", "18", "Until"),
        ("Gate closes", "12:00", "Until"),
    ],
)
def test_a_column_that_seems_to_state_what_is_lacking_is_asked_about(header, cell, answer):
    rows = (f"Order|Customer|{header}", f"A1|7|{cell}")
    (problem,) = orders(*rows).questions
    assert problem.question.answers[0] == answer
    assert used(orders(*rows, choices=problem.question.answered(Choices(), answer)))[header] == answer
    assert orders(*rows, choices=problem.question.answered(Choices(), None)).day


def test_nothing_is_asked_once_the_table_has_it():
    found = orders("Customer|Weight kg|Net weight|Colour", "7|12|11|red")
    (notice,) = found.day.warnings
    assert (kind_of(notice), notice.values["count"], is_remark(notice)) == ("layout.unused_columns", 2, True)


def test_a_settled_layout_is_not_remarked_on_again():
    rows = ("Customer|Weight t|Colour", "7|1|red")
    first = orders(*rows)
    assert len(first.warnings) == 2
    assert survey(pasted=pasted(*rows), base=BASE, mapping=first.mapping()).warnings == ()


def test_two_weights_are_a_question():
    rows = ("Customer|Hmotnost|Gewicht", "7|1|2")
    (problem,) = orders(*rows).questions
    for answer, kg in (("Weight kg", 2), (None, 1)):
        assert orders(*rows, choices=problem.question.answered(Choices(), answer)).day.orders[0].load.kg == kg


def test_a_capacity_without_a_unit_is_asked_about(saved, sheets):
    sheets["Vehicles"][0][1] = "capacity"
    (problem,) = survey(saved()).questions
    assert problem.question.answers[:3] == ("Capacity kg", "Capacity m3", "Capacity pallets")
    day = read_day(saved(), choices=Choices(headers={"Capacity": "Capacity kg"}))
    assert day.vehicles[0].capacity.kg == 1500


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        (("Order|Vehicle|Driver|Pallets|Start|End", "A1|Van 1|D|2|8:00|9:00"), "Orders"),
        (("Order_ID|Source|Destination|Time|Weight", "A1|Depot|7|12|40"), "Orders"),
        (("label|Address|Weight|allowedVehicles", "A|Lane 1|4|1"), "Orders"),
        (("id|name|capacity_kg|lat|lon", "1|Van|800|50|15"), "Vehicles"),
    ],
)
def test_what_a_list_holds(rows, kind):
    found = orders(*rows)
    assert ([table.kind for table in found.tables], found.matrices) == ([kind], {})


def test_a_column_that_is_not_understood_can_be_pointed_at_its_field():
    found = orders("Order|Partner|Weight", "A1|7|4")
    assert [problem.cause.kind for problem in found.problems] == ["layout.no_column"]
    choices = found.tables[0].question(2).answered(Choices(), "Customer")
    assert orders("Order|Partner|Weight", "A1|7|4", choices=choices).day.orders[0].customer == "7"


def test_a_layout_is_the_one_that_the_first_release_stored():
    (table,) = orders("Zákazník|Ilość łączna|shipToCity", "7|1|Brno").tables
    assert (
        table.layout
        == hashlib.sha256("Orders|1:zakaznik|2:iloscłaczna|3:shiptocity".encode()).hexdigest()[:16]
    )


def test_a_vehicle_with_no_cost_per_km_is_marked(saved, sheets):
    del sheets["Tariff"]
    sheets["Vehicles"][1:] = [["Van 1", 1500], ["Van 2", 800]]
    assert [vehicle.rate_assumed for vehicle in read_day(saved()).vehicles] == [True, True]


def test_a_date_of_cancelling_leaves_the_order_out():
    found = orders("Order|Customer|Status|Cancelled at", "A1|7|open|2025-03-01 10:00", "A2|Alfa|open|")
    assert [order.id for order in found.day.orders] == ["A2"]


def test_the_weights_unit_may_have_a_column_of_its_own():
    found = orders("Customer|Weight|Weight unit", "7|500|g", "Alfa|2|kg")
    assert [order.load.kg for order in found.day.orders] == [0.5, 2]
