import datetime as dt
import zipfile
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from dispatch_app.files import WriteError
from dispatch_app.model import Load, Objective, Plan, Shipment
from dispatch_app.reports.excel import write_excel
from dispatch_app.reports.excel.sheet import clock, sheet_names
from tests.reports.days import AWKWARD_NAMES, CHART, awkward_day, small_day, small_plan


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
    for expected in ("A7, for Shop Svitavy: 1,400 kg", "Colour is not used", "One order is unplanned"):
        assert expected in words(book["Summary"])
    assert "Van 1, trip 2: It is back after the shift ends." in words(book["Summary"])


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
    assert not {"Volume m3", "Pallets", "From", "Needs", "Late min"} & set(header)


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
    assert row["Price made up of"] == "Up to 50 kg, up to 100 km: tariff 200 CZK + fuel 10% 20 CZK"
    assert row["Window, not kept by the carrier"] == "08:00–10:00"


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
