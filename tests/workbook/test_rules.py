"""What a day must satisfy, and the messages when it does not."""

import pytest

from dispatch_app.model import Enquiry
from dispatch_app.wording import kind_of
from dispatch_app.workbook import read_day, survey
from tests.workbook.books import refusal, told


def problems(path):
    """Each one's kind, or that of its fault where a cell cannot be read, and its place."""
    causes = [(getattr(p.cause, "values", {}).get("fault", p.cause), p) for p in survey(path).problems]
    return [(kind_of(cause), p.sheet, p.cell) for cause, p in causes]


def add(rows, **columns):
    for name, cells in columns.items():
        width = len(rows[0])
        for row, cell in zip(rows, [name.replace("_", " "), *cells], strict=False):
            row += [None] * (width - len(row)) + [cell]


def test_all_problems_come_at_once(saved, sheets):
    sheets["Orders"] = [
        ["Customer", "Weight kg"],
        *(["7", kg] for kg in range(1, 6)),
        ["7", "heavy"],
        *(["7", kg] for kg in range(6, 10)),
        ["7", -3],
    ]
    sheets["Vehicles"][1][1] = "big"
    assert problems(saved()) == [
        ("value.not_a_number", "Orders", "B7"),
        ("value.negative", "Orders", "B12"),
        ("value.not_a_number", "Vehicles", "B2"),
    ]


@pytest.mark.parametrize("name", ["Orders", "Vehicles", "Shortest km"])
def test_a_missing_sheet_is_named(saved, sheets, name):
    del sheets[name]
    assert f"The sheet {name} is missing" in refusal(saved())


@pytest.mark.parametrize(
    ("sheet", "row", "column", "cell", "message"),
    [
        ("Orders", 2, 0, "a1", "Orders, cell B3: This row and row 2 are lines of order A1"),
        ("Orders", 2, 1, None, "Orders, cell B3: Customer is missing."),
        ("Orders", 0, 2, "Hmotnost", 'Orders, cell C1: What does the column "Hmotnost" mean?'),
        ("Vehicles", 1, 2, None, "Vehicles, cell C2: Van 1 has no Cost per km"),
        ("Settings", 1, 1, "Prague", 'Settings, cell B2: The depot "Prague" is not in the matrices'),
        ("Tariff", 2, 1, 5, "Tariff, cell C3: Post already has a price"),
        ("Tariff", 0, 3, "Zone 2", 'Tariff, cell D1: The zone "Zone 2" is neither'),
        ("Shortest km", 0, 3, "7", 'Shortest km, cell D1: The label "7" appears twice.'),
    ],
)
def test_one_wrong_cell(saved, sheets, sheet, row, column, cell, message):
    sheets[sheet][row][column] = cell
    assert message in refusal(saved())


@pytest.mark.parametrize(
    ("sheet", "columns", "message"),
    [
        (
            "Orders",
            {"Vehicle": ["Van 11"]},
            'cell H2: There is no vehicle "Van 11". The nearest name is Van 1.',
        ),
        ("Orders", {"Vehicle": ["Van 1"], "Delivery": ["carrier"]}, "cell H2: Vehicle cannot apply"),
        ("Orders", {"Latitude": [0], "Longitude": [0]}, "cell H2: The coordinates are 0, 0"),
        ("Orders", {"Latitude": [50]}, "Latitude is given, but Longitude is not"),
        ("Orders", {"Lat": [50, 15.8, 50.2], "Lon": [15.7, 50.1, 16]}, "cell H3: This place lies far"),
        ("Vehicles", {"Max_trips": [1.5]}, "must be a whole number"),
    ],
)
def test_columns_that_do_not_fit_together(saved, sheets, sheet, columns, message):
    add(sheets[sheet], **columns)
    assert message in refusal(saved())


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Break_after_min": [270]}, "cell D2: Van 1 has Break after min but no Break min"),
        ({"Break_after_work_min": [360]}, "cell D2: Van 1 has Break after work min but no Break min"),
        ({"Break_min": [45]}, "cell D2: Van 1 has Break min but no Break after min"),
    ],
)
def test_half_a_break_is_refused_where_no_legal_hours_complete_it(saved, sheets, columns, message):
    add(sheets["Vehicles"], **columns)
    sheets["Settings"].append(["Drivers' hours", "none"])
    assert message in refusal(saved())


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            [["Flexible share", 0.2], ["Late cost per min", 2]],
            "cell B4: With a Flexible share, Early cost per min must",
        ),
        ([["Objective", "fastest-min"]], 'cell B4: The objective "fastest-min" needs the sheets Fastest km'),
        (
            [["Window rule", "soon"]],
            'cell B4: Window rule "soon" cannot be read. It must be start or finish.',
        ),
        ([["Depot", "7"]], "cell A4: Depot is already set in row 2."),
        ([["Depot latitude", 15.8], ["Depot longitude", 50]], "cell B4: The depot lies far from the rest"),
    ],
)
def test_wrong_settings(saved, sheets, rows, message):
    add(sheets["Orders"], Latitude=[50, 50.1], Longitude=[15.7, 16])
    sheets["Settings"] += rows
    assert message in refusal(saved())


def test_an_order_with_needs_may_still_be_sent_by_carrier(saved, sheets):
    add(sheets["Orders"], Needs=["ADR"], Delivery=["carrier"])
    day = read_day(saved())
    assert (day.orders[0].delivery, day.orders[0].needs) == ("carrier", {"ADR"})


def test_defaults(saved, sheets):
    del sheets["Settings"]
    sheets["Orders"] = [["Order", "Customer"], [None, "7"], [3, "Alfa"], [None, "Beta"], [4, "Beta"]]
    day = read_day(saved())
    assert [order.id for order in day.orders] == ["2", "3", "row 4", "4"]
    assert (day.settings.depot, day.vehicles[0].start) == ("Depot", 420)


def test_a_night_shift_and_one_spelling_of_features(saved, sheets):
    add(sheets["Vehicles"], Start=["22:00"], End=["6:00"], Features=["Tail lift, ADR"])
    add(sheets["Orders"], Needs=["tail LIFT; adr"], Vehicle=["van1"])
    day = read_day(saved())
    assert (day.vehicles[0].start, day.vehicles[0].end) == (1320, 1800)
    assert (day.orders[0].needs, day.orders[0].pinned_to) == ({"Tail lift", "ADR"}, "Van 1")


def test_an_unknown_customer_is_kept_and_named(saved, sheets):
    sheets["Orders"][3][1] = "Gama"
    day = read_day(saved())
    assert day.orders[2].customer == "Gama"
    assert '"Gama" (B4)' in told(day)


def test_no_matrices_needs_addresses(saved, sheets):
    del sheets["Shortest km"], sheets["Shortest min"], sheets["Settings"]
    for row in sheets["Orders"][1:]:
        row[3] = None  # A postcode would place the order.
    assert "Shortest km and Shortest min" in refusal(saved())
    add(sheets["Orders"], Street=["Vzorová 1"], City=["Chrudim"])
    day = read_day(saved())
    assert (day.matrices, day.settings.depot, day.orders[0].address) == ({}, "Depot", "Vzorová 1, Chrudim")


def test_surcharges_and_postcode_zones(saved, sheets):
    sheets["Tariff"] = [["Carrier", "Up to kg", 100, "East"], ["Post", 500, 400, 200]]
    sheets["Carriers"] = [
        ["Carrier", "Pricing", "Minimum charge", "Fuel %", "Toll per kg", "Kg per m3"],
        ["POST", "Per 100 kg", 150, "10%", 0.5, 250],
    ]
    sheets["Zones"] = [["Carrier", "Postcode prefix", "Zone"], ["Post", 53, "East"]]
    tariff = read_day(saved()).tariff
    assert tariff.offer(Enquiry(10, 20, postcode="530 02")).price == pytest.approx(150 * 1.1 + 5)
    assert tariff.offer(Enquiry(10, 20, m3=1, postcode="110 00")).price == pytest.approx(1000 * 1.1 + 125)
    sheets["Zones"] += [["Post", 11, "West"], ["Pots", 12, "East"]]
    message = refusal(saved())
    assert 'cell C3: The tariff has no prices for the zone "West"' in message
    assert 'cell A4: The tariff has no carrier "Pots"' in message
