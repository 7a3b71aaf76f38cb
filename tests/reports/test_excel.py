import datetime as dt
import re
import zipfile
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from dispatch_app.files import WriteError
from dispatch_app.model import Load, Objective, Plan, Shipment
from dispatch_app.model.day import ESTIMATED_MINUTES_NOTE
from dispatch_app.reports.excel import write_excel
from dispatch_app.reports.excel.formats import clock
from dispatch_app.reports.excel.sheet import sheet_names
from dispatch_app.wording import say
from tests.reports.days import (
    AWKWARD_NAMES,
    CHART,
    awkward_day,
    shop_day,
    small_day,
    small_plan,
    with_no_rate,
)


@pytest.fixture
def export(tmp_path):
    def export(day, plan=None, chart=CHART):
        write_excel(day, plan or small_plan(day), tmp_path / "plan.xlsx", chart)
        return load_workbook(tmp_path / "plan.xlsx")

    return export


@pytest.fixture
def book(export):
    return export(small_day())


def records(sheet, header_row=1):
    header, *rows = sheet.iter_rows(min_row=header_row, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def cells(sheet):
    return [cell for row in sheet for cell in row if cell.value is not None]


def words(sheet):
    return " ".join(str(cell.value) for cell in cells(sheet))


def test_sheets_are_ready_to_read_and_print(book):
    assert book.sheetnames == ["Summary", "Stops", "Van 1", "Carrier", "Decisions", "Chart"]
    assert [book[name].freeze_panes for name in book.sheetnames[1:5]] == ["E2", "C5", "C2", "B2"]
    assert book["Van 1"].print_title_rows == "$4:$4"
    assert book["Decisions"].auto_filter.ref.endswith("8")
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in book)


def test_summary_has_totals_unplanned_orders_and_warnings(book):
    totals = {row[0]: row[1] for row in book["Summary"].values}
    assert totals["Date"] == dt.datetime(2025, 3, 14)
    parts = [totals[f"{part} CZK"] for part in ("Own vehicles", "Window penalties", "Carrier")]
    assert (parts, totals["Total cost CZK"]) == ([1295, 15, 220], 1530)
    assert totals["Driving hours"] == dt.timedelta(minutes=170)
    for expected in (
        small_plan(small_day()).unplanned[0].warning,
        "Colour is not used",
        "One order is unplanned",
    ):
        assert say(expected) in words(book["Summary"])
    assert "Van 1, trip 2 is back after the shift ends." in words(book["Summary"])


def test_optimal_is_said_only_where_the_plan_says_so(export):
    day = small_day()
    plan = small_plan(day)
    assert words(export(day, plan)["Summary"]).count("optimal") == 1
    assert words(export(day, replace(plan, proven_optimal=True))["Summary"]).count("optimal") == 2
    unproven = replace(plan, circuits=tuple(replace(c, proven_optimal=False) for c in plan.circuits))
    assert "optimal" not in words(export(day, unproven)["Summary"])


def test_stops_have_real_times_and_numbers(book):
    first, second, early, night = records(book["Stops"])
    assert (first["Orders"], first["Weight kg"], first["Volume m3"], first["Pallets"]) == (
        "A1, A2",
        150,
        0.5,
        1,
    )
    assert [first[end] for end in ("From", "Until", "From 2", "Until 2")] == [
        dt.time(h) for h in (8, 9, 13, 15)
    ]
    assert (second["Needs"], second["From"]) == ("tail lift", None)
    assert (early["Waiting min"], early["Early min"], early["Penalty CZK"]) == (20, 5, 15)
    assert (night["From"], night["Start"]) == (dt.time(23), dt.timedelta(hours=24, minutes=10))


def test_columns_that_the_day_does_not_use_are_left_out(export):
    header = records(export(small_day(load=Load(5), windows=(), needs=frozenset()))["Stops"])[0]
    assert "Weight kg" in header
    assert not {"Volume m3", "Pallets", "From", "Needs", "Late min", "Cash on delivery CZK"} & set(header)


@pytest.mark.parametrize(
    ("minutes", "value"),
    [(0, dt.time(0)), (485.7, dt.time(8, 6)), (1439.6, dt.timedelta(days=1)), (float("inf"), None)],
)
def test_times_are_rounded_as_on_the_driver_sheets(minutes, value):
    assert clock(minutes) == value


def test_a_vehicles_sheet_has_breaks_and_reloading_and_all_its_km(book):
    rows = records(book["Van 1"], header_row=4)
    assert [row["What"] for row in rows] == [
        *("Leave the depot", "Stop 1", "Stop 2", "Break", "Stop 3", "Back at the depot"),
        *("Reload", "Leave the depot", "Stop 1", "Back at the depot"),
    ]
    assert (rows[6]["Start"], rows[6]["Leave"]) == (dt.time(10, 30), dt.time(11))
    assert sum(row["Leg km"] or 0 for row in rows) == 129.5


def test_carrier_list_explains_the_price_and_names_the_window(book):
    (row,) = records(book["Carrier"])
    assert (row["Carrier"], row["Price CZK"]) == ("Parcels", 220)
    assert {"50", "100", "200", "20"} <= set(re.findall(r"\d+", row["Price made up of"]))
    assert row["Window"] == "08:00–10:00"


def test_a_missing_offer_is_never_a_price_of_nought(export):
    day = small_day()
    plan = small_plan(day)
    (row,) = records(
        export(day, replace(plan, carrier=(Shipment(plan.carrier[0].consignment, None),)))["Carrier"]
    )
    assert (row["Carrier"], row["Price CZK"]) == ("Carrier to be arranged", None)


@pytest.mark.parametrize("advised", [True, False])
def test_every_order_appears_once_among_the_decisions(export, advised):
    day = small_day()
    plan = small_plan(day) if advised else replace(small_plan(day), advice=())
    assert [(row["Order"], row["Decision"]) for row in records(export(day, plan)["Decisions"])] == [
        *((id, "On a circuit") for id in ("A1", "A2", "A3", "A4")),
        ("A5", "Dedicated trip"),
        ("A6", "By carrier"),
        ("A7", "Unplanned"),
    ]


def test_the_three_options_stand_side_by_side(book):
    row = records(book["Decisions"])[0]
    assert [row[f"{option} CZK"] for option in ("On a circuit", "Dedicated trip", "By carrier")] == [
        295,
        None,
        220,
    ]
    assert (row["Orders priced together"], row["About the dedicated trip"]) == (2, "no vehicle is free")


def test_chart_has_both_halves_and_the_right_one_is_coloured(book):
    sheet = book["Chart"]
    assert list(sheet.iter_rows(min_row=6, max_row=7, values_only=True)) == [
        ("up to 50 kg", 22, 18, None, "up to 50 kg", 11, 9),
        ("50–100 kg", "no offer", 90, None, "50–100 kg", "no offer", 45),
    ]
    assert [sheet[at].fill.fgColor.rgb[2:] for at in ("F6", "G6", "G7")] == ["A9DFB0", "FFFFFF", "FFEB8A"]


def test_an_empty_day_with_no_tariff_is_exported(export):
    book = export(replace(small_day(), orders=()), Plan(objective=Objective.SHORTEST_KM, circuits=()), None)
    assert book.sheetnames == ["Summary", "Stops", "Carrier", "Decisions"]
    assert records(book["Decisions"]) == []


def test_text_stays_text(export, tmp_path):
    book = export(awkward_day())
    assert [row["Name"] for row in records(book["Decisions"])][1:] == AWKWARD_NAMES
    assert not [cell for sheet in book for cell in cells(sheet) if cell.data_type in ("f", "e")]
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as parts:
        assert not any(b"<f>" in parts.read(name) for name in parts.namelist())


def test_characters_that_excel_cannot_hold_become_spaces(export):
    book = export(small_day(name="a\x00b\x0bc\uffffd\ud800e"))
    assert records(book["Decisions"])[0]["Name"] == "a b c d e"


def test_sheet_names_are_valid_and_unique():
    wanted = ["Van 1/2", "van 1:2", "stops", "'[?]'", "History", "x" * 40, "x" * 41, "🚚" * 20]
    assert sheet_names(wanted, ["Stops"]) == [
        *("Van 1 2", "van 1 2 (2)", "stops (2)", "Vehicle", "History (2)"),
        *("x" * 31, "x" * 27 + " (2)", "🚚" * 15),
    ]


def test_a_path_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(WriteError, match=r"plan\.xlsx"):
        write_excel(small_day(), small_plan(small_day()), tmp_path / "file" / "plan.xlsx", None)


def test_items_are_listed_in_the_order_of_loading(export):
    rows = records(export(shop_day())["Loading list"])
    assert [
        [row[name] for name in ("Goes with", "Stop", "Order", "Item", "Quantity", "Unit")] for row in rows
    ] == [
        ["Van 1", 1, "A1", "Flour", 4, None],
        ["Van 1", 1, "A1", "Aceton 200 l", 1, "sud"],
        ["Van 1", 1, "A2", "Sugar", None, None],
        ["Parcels", None, "A6", "Yeast", 2.5, "kg"],
    ]


def test_cash_on_delivery_is_at_its_stop_and_adds_up_for_today_alone(export):
    book, cash = export(shop_day()), "Cash on delivery CZK"
    assert [row[cash] for row in records(book["Stops"])] == [12480, None, 20.5, None]
    assert [row[cash] for row in records(book["Carrier"])] == [3150]
    assert {row[0]: row[1] for row in book["Summary"].values}[cash] == 15650.5


def test_later_orders_and_rows_left_out_are_named(export):
    book = export(shop_day())
    last = records(book["Decisions"])[-1]
    assert (last["Order"], last["Decision"], last["Delivery date"]) == (
        "A8",
        "On a later day",
        dt.datetime(2025, 3, 17),
    )
    assert [(row["Order"], row["Why"]) for row in records(book["Left out"])] == [
        ("B1", "Cancelled"),
        ("B2", "Collected by the customer"),
    ]
    totals = {row[0]: row[1] for row in book["Summary"].values}
    assert [totals[name] for name in ("Orders", "Orders for a later day", "Orders left out")] == [7, 1, 2]


def test_a_customers_two_places_are_told_apart(export):
    addresses = [row["Address"] for row in records(export(shop_day())["Decisions"])]
    assert addresses[:5] == ["Hlavní 1, Chrudim", "Hlavní 1, Chrudim", None, "Hlavní 1, Holice", None]


def test_a_shipments_distance_is_that_of_its_own_place(export):
    day = small_day()
    moved = replace(day.orders[5], customer="Chrudim", place_label="Jičín")
    (row,) = records(export(replace(day, orders=(*day.orders[:5], moved, day.orders[6])))["Carrier"])
    assert row["Distance km"] == pytest.approx(day.zone_km("Jičín"))


@pytest.mark.parametrize("is_priced", [True, False])
def test_an_invented_rate_is_never_shown_as_money(export, is_priced):
    book = export(small_day() if is_priced else with_no_rate(small_day()))
    everything = " ".join(map(words, book)).split()
    assert [cost in everything for cost in ("1530", "470", "840", "295", "1,310")] == [is_priced] * 5


def test_a_day_with_no_date_is_todays(export):
    day = small_day()
    book = export(replace(day, settings=replace(day.settings, date=None)))
    assert book["Summary"]["B3"].value.date() == dt.date.today()


def test_estimated_minutes_are_marked_once_on_every_sheet(export):
    day = replace(small_day(), estimated_minutes=frozenset({"shortest"}), warnings=(ESTIMATED_MINUTES_NOTE,))
    assert {words(sheet).count(say(ESTIMATED_MINUTES_NOTE)) for sheet in export(day)} == {1}
