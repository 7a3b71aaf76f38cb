"""Tables and matrices as firms lay them out."""

import datetime as dt
from dataclasses import replace

import pytest

from dispatch_app.workbook import read_day
from tests.workbook.books import DAY, KM, LABELS, MINUTES, grid, quiet, refusal, told, xlsx


def test_sheets_under_any_name_between_scratch_sheets(saved, sheets):
    renamed = {
        "Scratch": [["call the garage"], [1, 2, 3]],
        "List1": sheets["Orders"],
        "Old stuff": [["a", "b"], [4, 5]],
        "Čas": sheets["Shortest min"],
        "List2": sheets["Settings"][1:],
        "List3": sheets["Tariff"],
        "List4": [["Distances in km, shortest connection"], [], *sheets["Shortest km"]],
        "List5": sheets["Vehicles"],
    }
    day = read_day(saved(renamed))
    assert quiet(day) == DAY
    assert 'Sheet "Scratch" is not used' in told(day)


def test_two_sheets_that_look_like_orders(saved, sheets):
    sheets["Monday"] = sheets["Orders"]
    assert 'Sheet "Monday" is not used' in told(read_day(saved()))
    sheets["Tuesday"] = sheets.pop("Orders")
    assert '"Monday" and "Tuesday" each look like Orders' in refusal(saved())


@pytest.mark.parametrize(
    "total",
    [
        ["Total", 3, None, None, "#REF!"],
        [None, "Celkem:", None, None, "=SUM(E4:E7)"],
        [3, "Summe", None, None, 1304.5],
        ["Total (3 orders)", None, "whatever", None, 9],
        [None, None, None, None, 1304.5],
    ],
)
def test_title_empty_rows_repeated_header_and_total(saved, sheets, total):
    header, first, *rest = sheets["Orders"]
    sheets["Orders"] = [
        [None, *row] for row in (["Orders of 4 March"], [], header, first, [], header, *rest, total)
    ]
    day = read_day(saved())
    assert quiet(day) == DAY
    assert "row 9" in told(day)


def test_a_firm_called_total_is_a_customer(saved, sheets):
    labels = ("Depot", "Total", "Sum Ltd", "Beta")
    sheets |= {"Shortest km": grid(KM, labels), "Shortest min": grid(MINUTES, labels)}
    sheets["Orders"] = [
        ["Name", "Customer", "Weight"],
        ["Total", "Beta", 1],
        [None, "Sum Ltd", 2],
        [None, "Total", 3],
    ]
    assert [order.customer for order in read_day(saved()).orders] == ["Beta", "Sum Ltd", "Total"]


@pytest.mark.parametrize(
    "header",
    [
        ["ORDER", " customer ", "name", "Post code", "Weight (kg) ", "from", "UNTIL"],
        ["Číslo objednávky", "Odběratel", "Název", "PSČ", "Hmotnost v kg", "Od", "Do"],
        ["Zákazka", "Zákazník", "Názov", "PSC", "Hmotnosť [kg]", "Čas od", "Čas do"],
        ["Auftrags-Nr.", "Kunde", "Firma", "PLZ", "Gewicht in kg", "von", "bis"],
        ["order_id", "CustomerId", "customer_name", "zip", "weight_kg", "From (hh:mm)", "To"],
    ],
)
def test_headers(saved, sheets, header):
    sheets["Orders"][0] = header
    assert read_day(saved()) == DAY


@pytest.mark.parametrize("units_row", [False, True])
def test_tonnes_are_converted(saved, sheets, units_row):
    rows = sheets["Orders"]
    for row, weight in zip(
        rows, ["Weight" if units_row else "Weight (t)", "0,0505", 1.25, "4 kg"], strict=True
    ):
        row[4] = weight
    if units_row:
        rows.insert(1, [None, None, None, None, "[t]"])
    day = read_day(saved())
    assert quiet(day) == DAY
    assert "is in t, and was converted to kg" in told(day)


def test_merged_headers(saved, sheets):
    sheets["Orders"][0][5:] = ["Time window", None]
    assert read_day(saved(finish=lambda book: book["Orders"].merge_cells("F1:G1"))) == DAY
    sheets["Orders"].insert(1, [None] * 5 + ["from", "to"])
    sheets["Vehicles"][:1] = [["Vehicle", "Capacity", "Cost per km"], [None, "kg"]]
    sheets["Tariff"][:1] = [["Carrier", "Up to kg", "Distance"], [None, None, "up to 50 km", "51 - 100 km"]]

    def finish(book):
        for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:D2", "E1:E2", "F1:G1"):
            book["Orders"].merge_cells(cells)
        for cells in ("A1:A2", "B1:B2", "C1:D1"):
            book["Tariff"].merge_cells(cells)

    assert read_day(saved(finish=finish)) == DAY


def test_a_merged_customer_holds_for_both_rows_and_a_merged_weight_once(saved):
    def finish(book):
        book["Orders"].merge_cells("B2:B3")
        book["Orders"].merge_cells("E2:E3")

    orders = read_day(saved(finish=finish)).orders
    assert [(order.customer, order.load.kg) for order in orders[:2]] == [("7", 50.5), ("7", 0)]


def test_mixed_times_and_windows_past_midnight(saved, sheets):
    ends = [("23:00", dt.time(1)), (0.5, "24:00"), (dt.time(12), 1), ("12.00 h", dt.timedelta(days=1))]
    sheets["Orders"] = [["Customer", "From", "Until"], *(["7", *pair] for pair in ends)]
    windows = [order.windows for order in read_day(saved()).orders]
    assert windows == [((1380, 1500),), *[((720, 1440),)] * 3]


def test_one_among_bare_hours_is_not_midnight(saved, sheets):
    sheets["Orders"][1][5:] = [9, 1]
    assert 'cell G2: Until "1"' in refusal(saved())


def test_a_window_in_one_cell(saved, sheets):
    for row, window in zip(sheets["Orders"], ["Window", "8-12", "8.30 – 14", None], strict=True):
        row[5:] = [window]
    assert read_day(saved()) == DAY


def test_ids_match_whatever_their_case_and_spaces(saved, sheets):
    for row, customer in zip(sheets["Orders"][1:], ["7.0", " ALFA", "beta\u00a0"], strict=True):
        row[1] = customer
    sheets["Shortest min"] = grid(MINUTES, ("DEPOT", 7, "alfa ", "Beta"))
    assert read_day(saved()) == DAY


@pytest.mark.parametrize(("first", "doubtful"), [("50,5", "1.250"), ("50.5", "1,250")])
def test_a_doubtful_number_is_decided_from_its_column(saved, sheets, first, doubtful):
    sheets["Orders"][1][4], sheets["Orders"][2][4] = first, doubtful
    assert read_day(saved()) == DAY


def test_tariff_as_carriers_print_it(saved, sheets):
    sheets["Tariff"] = [
        ["Dopravce", "Hmotnost", "up to 50 km", "do 100 km"],
        ["Post", "0 - 5", "36 Kč", 39],
        [None, "5,1 - 10", "52,50", "-"],
    ]
    assert read_day(saved()) == replace(DAY, settings=replace(DAY.settings, currency="CZK"))


@pytest.mark.parametrize("filler", [None, 0])
@pytest.mark.parametrize("upper", [True, False])
def test_a_triangle_is_mirrored_with_a_notice(saved, sheets, upper, filler):
    half = [[km if (i < j) == upper else filler for j, km in enumerate(row)] for i, row in enumerate(KM)]
    sheets["Shortest km"] = grid(half, corner="i \\ j")
    day = read_day(saved())
    assert quiet(day) == DAY
    assert "one way only" in told(day)


def test_rows_in_another_order_and_one_way_roads(saved, sheets):
    sheets["Shortest km"][1][2] = 11
    sheets["Shortest km"][1:] = sheets["Shortest km"][:0:-1]
    matrix = read_day(saved()).matrices["Shortest km"]
    assert (matrix.leg("Depot", "7"), matrix.leg("7", "Depot")) == (11, 10.5)


@pytest.mark.parametrize("both_ways", [True, False])
def test_a_from_to_list_in_metres_and_seconds(saved, sheets, both_ways):
    del sheets["Shortest km"], sheets["Shortest min"]
    pairs = [(i, j) for i in range(4) for j in range(4) if both_ways or i < j]
    legs = [[LABELS[i], LABELS[j], KM[i][j] * 1000, MINUTES[i][j] * 60] for i, j in pairs]
    sheets["Roads"] = [["From", "To", "Distance (m)", "Time (s)"], *legs]
    assert quiet(read_day(saved())) == DAY


@pytest.mark.parametrize("gap", [None, -1])
def test_a_customer_without_roads_is_no_error(saved, sheets, gap):
    sheets["Shortest km"][3][1:] = [gap] * 4
    matrix = read_day(saved()).matrices["Shortest km"]
    assert (matrix.leg("Alfa", "Depot"), matrix.leg("Depot", "Alfa")) == (None, 20)


@pytest.mark.parametrize("name", ["m", "orders mi", "depot s", "day h", "distances m", "fastest time s"])
def test_a_file_name_never_changes_values(tmp_path, sheets, name):
    assert read_day(xlsx(tmp_path / f"{name}.xlsx", sheets)) == DAY


@pytest.mark.parametrize("caption", ["Plan M", "Distance in m", "Time 8 h"])
def test_a_caption_never_overrules_the_unit_in_a_sheets_name(saved, sheets, caption):
    for name in ("Shortest km", "Shortest min"):
        sheets[name].insert(0, [caption])
    assert read_day(saved()) == DAY


def test_a_slipped_matrix_header_is_refused(saved, sheets):
    del sheets["Shortest km"][0][0]
    assert "column that has no label" in refusal(saved())


def test_a_footnote_under_the_tariff_is_pointed_out(saved, sheets):
    sheets["Tariff"].append(["Prices exclude VAT"])
    day = read_day(saved())
    assert day.tariff == DAY.tariff
    assert 'row 4: The footnote "Prices exclude VAT" changes no price' in told(day)


@pytest.mark.parametrize(
    ("note", "fuel", "toll"),
    [
        ("Palivový příplatek 12 %, mýtné 0,60 Kč/kg. Ceny bez DPH.", 12, 0.6),
        ("Zuzüglich Dieselzuschlag von 8,5%", 8.5, 0),
        ("Prices include a fuel surcharge of 12%", 0, 0),
    ],
)
def test_a_footnote_may_add_fuel_and_toll(saved, sheets, note, fuel, toll):
    sheets["Tariff"].append([note])
    (carrier,) = read_day(saved()).tariff.carriers
    assert (carrier.fuel_percent, carrier.toll_per_kg) == (fuel, toll)


def test_a_mistyped_label_names_each_place_once(saved, sheets):
    sheets["Shortest km"][0][1] = "Dpot"
    assert "missing for Depot and Dpot." in told(read_day(saved()))
