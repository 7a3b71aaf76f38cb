"""`dispatch matrix`, and `dispatch plan` with a route planner."""

import json
import random
import socket
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table
from PySide6.QtPdf import QPdfDocument

from benchmarks.roads import as_typed, houses
from dispatch_app.cli import main
from dispatch_app.model import MATRIX_SHEETS, Matrix, Objective, Vehicle
from dispatch_app.model.day import ESTIMATE_NOTE
from dispatch_app.model.vehicle import Place
from dispatch_app.reports.pdf import prepare_web_engine
from dispatch_app.wording import say
from dispatch_app.workbook import read_day, write_day
from tests.roads.fixtures import *  # noqa: F403
from tests.roads.grid import OFF_THE_MAP, at, day_at, spread
from tests.roads.servers import KEY
from tests.roads.test_xlsx import rewritten

prepare_web_engine()


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Takes the command's words, and gives its exit code, output and messages."""
    monkeypatch.chdir(tmp_path)

    def command(words, *more):
        try:
            code = main([*words.split(), *map(str, more)])
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return command


def pages(path):
    document = QPdfDocument()
    document.load(path)
    return [" ".join(document.getAllText(page).text().split()) for page in range(document.pageCount())]


def test_addresses_become_four_matrices_and_whoever_is_lost_is_named(run, offline):
    day = day_at("bahnhofstr. 5, Gitterdorf", OFF_THE_MAP, "Am See 1, Zürich", depot="Bahnhofstrasse 1, 1234")
    write_day(day, "day.xlsx")
    code, _, messages = run("matrix day.xlsx --provider offline --out out.xlsx --osm", offline)
    done = read_day("out.xlsx")
    assert code == 0 and tuple(done.matrices) == MATRIX_SHEETS and not done.estimated
    assert done.matrices["Shortest km"].leg("Depot", "C1") == pytest.approx(0.8, abs=0.01)
    assert (done.settings.depot_position, done.orders[0].position) == (at(0.5, 0.05), at(4.5, 0.05))
    assert (
        "Shop 2 (customer C2) cannot be reached" in messages
        and "Am See 1, Zürich) cannot be placed" in messages
    )
    cells = list(openpyxl.load_workbook("out.xlsx")["Fastest min"].values)
    assert cells[3:] == [("C2", None, None, 0, None), ("C3", None, None, None, 0)]


def test_the_users_own_sheets_columns_formulas_and_charts_stay(run):
    book = openpyxl.Workbook()
    orders = book.active
    orders.title = "Objednávky"
    orders.append(["Monday"])
    orders.append(["Customer", "Address", "Weight kg", "Invoice"])
    for row in (["<b>&=1", "Chrudim", 5, "F-1"], [], ["B", "Přelouč", 987654, "F-2"]):
        orders.append(row)
    vehicles, settings = book.create_sheet("Vehicles"), book.create_sheet("Settings")
    for row in (["Vehicle", "Capacity kg"], ["Van", 900]):
        vehicles.append(row)
    for row in (["Setting", "Value"], ["Depot address", "Pardubice"], ["Depot longitude", None]):
        settings.append(row)
    chart = BarChart()
    chart.add_data(Reference(orders, 3, 3, 3, 5))
    book.create_sheet("Graphs").add_chart(chart)
    book.save("plain.xlsx")
    with zipfile.ZipFile("plain.xlsx") as plain, zipfile.ZipFile("day.xlsx", "w") as file:
        before = {
            name: plain.read(name).replace(b"<v>987654", b"<f>3+4</f><v>7") for name in plain.namelist()
        }
        for name, content in before.items():
            file.writestr(name, content)

    code, _, messages = run("matrix day.xlsx --provider estimate --out day.xlsx")
    assert code == 0 and "own layout" not in messages
    again = openpyxl.load_workbook("day.xlsx")
    assert again.sheetnames == [*book.sheetnames, *MATRIX_SHEETS]
    rows = list(again["Objednávky"].values)
    assert rows[1] == ("Customer", "Address", "Weight kg", "Invoice", "Latitude", "Longitude")
    assert rows[4][:4] == ("B", "Přelouč", "=3+4", "F-2") and rows[4][4:] == pytest.approx(
        (50.04, 15.56), abs=0.02
    )
    assert read_day("day.xlsx").orders[1].load.kg == 7
    assert again["Shortest km"]["C1"].value == "<b>&=1"
    with zipfile.ZipFile("day.xlsx") as file:
        assert file.read("xl/charts/chart1.xml") == before["xl/charts/chart1.xml"]


def test_a_new_customer_joins_the_workbooks_own_matrices(run, mapy):
    legs = Matrix(("Depot", "Absent", "C1"), 77 * (1 - np.eye(3)))
    write_day(day_at(at(1, 0), at(5, 0), matrices=dict.fromkeys(MATRIX_SHEETS, legs)), "day.xlsx")
    assert run("matrix day.xlsx --provider mapy --out out.xlsx --url", mapy.url)[0] == 0
    km = read_day("out.xlsx").matrices["Shortest km"]
    assert (km.leg("Depot", "C1"), km.leg("Absent", "C1"), km.leg("Depot", "C2")) == (77, 77, 1.2)
    assert len(mapy.legs) == 2 * 4
    with zipfile.ZipFile("out.xlsx") as file:
        assert not any(KEY.encode() in file.read(name) for name in file.namelist())


def book_with(**sheets):
    """A day of two customers, with these sheets of rows."""
    write_day(day_at(at(1, 0), at(5, 0)), "day.xlsx")
    book = openpyxl.load_workbook("day.xlsx")
    for title, rows in sheets.items():
        sheet = book.create_sheet(title.replace("_", " "))
        for row in rows:
            sheet.append(row)
    return book


GRID = [["From", "Depot", "C1"], ["Depot", 0, 600], ["C1", 600, 0]]
FILL = "matrix day.xlsx --provider mapy --out day.xlsx --url"


def test_a_filled_sheet_keeps_its_unit_formulas_formats_and_table(run, mapy):
    book = book_with(Shortest_distance_metres=GRID, Shortest_time_seconds=GRID)
    sheet = book["Shortest distance metres"]
    sheet["C2"].number_format, sheet["C1"].font, sheet["B3"] = "#,##0", Font(bold=True), 987654
    sheet.add_table(Table(displayName="Legs", ref="A1:C3"))
    book.save("day.xlsx")
    formula = "<f>C2</f><v>600"
    rewritten("day.xlsx", lambda ps: ps.update({n: p.replace("<v>987654", formula) for n, p in ps.items()}))
    assert run(FILL, mapy.url)[0] == 0
    sheet = openpyxl.load_workbook("day.xlsx")["Shortest distance metres"]
    assert list(sheet.values)[2:] == [("C1", "=C2", 0, 960), ("C2", 1200, 960, 0)]
    assert sheet["C2"].number_format == sheet["D2"].number_format == "#,##0" and sheet["D1"].font.bold
    table = sheet.tables["Legs"]
    assert table.ref == table.autoFilter.ref == "A1:D4"
    assert table.column_names == [
        "From",
        "Depot",
        "C1",
        "C2",
    ]


def test_a_list_of_legs_gets_new_rows(run, mapy):
    book = book_with(Legs=[["From", "To", "km", "min"], ["Depot", "C1", 7, 8], ["C1", "Depot", 7, 8]])
    book["Legs"].add_table(Table(displayName="Legs", ref="A1:D3"))
    book.save("day.xlsx")
    assert run(FILL, mapy.url)[0] == 0
    assert openpyxl.load_workbook("day.xlsx")["Legs"].tables["Legs"].ref == "A1:D7"
    km = read_day("day.xlsx").matrices["Shortest km"]
    assert (km.leg("Depot", "C1"), km.leg("C2", "Depot")) == (7, 1.2)


def test_a_formula_in_a_gap_stays_and_is_named(run, mapy):
    book_with(Shortest_km=[*GRID[:2], ["C1", 987654, 0]], Shortest_min=GRID).save("day.xlsx")
    formula = "<f>0-1</f><v>-1"
    rewritten("day.xlsx", lambda ps: ps.update({n: p.replace("<v>987654", formula) for n, p in ps.items()}))
    code, _, messages = run(FILL, mapy.url)
    assert code == 0 and "B3" in messages
    assert openpyxl.load_workbook("day.xlsx")["Shortest km"]["B3"].value == "=0-1"


def test_what_cannot_be_updated_is_written_afresh_but_never_over_the_original(run):
    write_day(day_at(at(1, 0)), "day.xlsx")
    Path("tariff.csv").write_text("Carrier,Up to kg,50\nPost,30,6", encoding="utf-8")
    assert run("matrix day.xlsx tariff.csv --provider estimate --out day.xlsx")[0] == 2
    code, _, messages = run("matrix day.xlsx tariff.csv --provider estimate --out out.xlsx")
    assert code == 0 and "has Dispatch's own layout" in messages and read_day("out.xlsx").matrices


def test_a_run_that_failed_halfway_goes_on_where_it_stopped(run, mapy, dispatch_home, tmp_path):
    write_day(day_at(*spread(19)), "day.xlsx")
    mapy.faults = {6: 403}
    code, _, messages = run("matrix day.xlsx --provider mapy --out out.xlsx --url", mapy.url)
    assert code == 2 and "does not allow this key" in messages and not (tmp_path / "out.xlsx").exists()
    assert run("matrix day.xlsx --provider mapy --out out.xlsx --url", mapy.url)[0] == 0
    assert len(mapy.legs) == 2 * 20 * 19
    assert not [path for path in dispatch_home.rglob("*") if path.is_file()]


def test_an_estimate_is_marked_in_every_output_until_real_roads_replace_it(run, mapy, qapp):
    write_day(day_at(at(10, 0), at(5, 5)), "day.xlsx")
    assert say(ESTIMATE_NOTE) in run("matrix day.xlsx --provider estimate --out guess.xlsx")[2]
    code, output, messages = run("plan guess.xlsx --effort quick --xlsx plan.xlsx --sheets plan.pdf")
    assert code == 0 and say(ESTIMATE_NOTE) in output and say(ESTIMATE_NOTE) in messages
    assert all(
        say(ESTIMATE_NOTE) in [row[0] for row in sheet.values]
        for sheet in openpyxl.load_workbook("plan.xlsx")
    )
    assert all("Estimated distances and times" in page for page in pages("plan.pdf"))
    run("matrix guess.xlsx --provider mapy --out real.xlsx --url", mapy.url)
    assert read_day("real.xlsx").matrices["Shortest km"].leg("Depot", "C1") == 2.4
    assert "estimate" not in "".join(run("plan real.xlsx --effort quick")[1:])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("matrix day.xlsx --provider osrm --out o.xlsx", "needs --url"),
        ("matrix day.xlsx --provider offline --out o.xlsx", "needs --osm"),
        ("matrix day.xlsx --provider offline --osm gone.pbf --out o.xlsx", "Python|gone.pbf does not exist"),
        ("matrix day.xlsx --provider estimate --lorry 3,2,8,12 --out o.xlsx", "--lorry needs --provider"),
        ("matrix day.xlsx --provider offline --lorry 350,250,800,12000 --out o.xlsx", "metres and tonnes"),
        ("matrix day.xlsx --provider estimate --detour 0.3 --out o.xlsx", "between 1 and 3"),
        ("matrix day.xlsx --provider estimate --out o.csv", "must end in .xlsx"),
        ("plan day.xlsx", "Add --provider"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(run, words, message):
    write_day(day_at(at(1, 1)), "day.xlsx")
    code, _, messages = run(words)
    assert code == 2 and any(part in messages for part in message.split("|"))


def test_mapy_without_a_key_says_where_to_put_one(run, mapy, monkeypatch):
    monkeypatch.delenv("DISPATCH_MAPY_KEY")
    write_day(day_at(at(1, 1)), "day.xlsx")
    code, _, messages = run("matrix day.xlsx --provider mapy --out out.xlsx --url", mapy.url)
    assert code == 2 and "DISPATCH_MAPY_KEY" in messages and not mapy.paths


def test_sheets_use_a_map_that_is_already_built(run, offline, qapp):
    day = day_at("Gartenweg 3", "Lindenallee 9")
    write_day(replace(day, settings=replace(day.settings, objective=Objective.FASTEST_MIN)), "day.xlsx")
    run("matrix day.xlsx --provider offline --out out.xlsx --osm", offline)
    assert run("plan out.xlsx --effort quick --sheets plan.pdf")[0] == 0
    assert "© OpenStreetMap contributors" in pages("plan.pdf")[0]


@pytest.mark.public_data
def test_40_typed_addresses_become_a_plan_and_sheets_with_no_network(
    run, public_data, town_map, qapp, monkeypatch
):
    source, chance = next((public_data / "osm").glob("*.pbf")), random.Random(40)
    depot, *typed = (
        ", ".join(filter(None, as_typed(house, chance))) for house in chance.sample(houses(source), 41)
    )
    write_day(day_at(*typed, depot=depot), "day.xlsx")
    monkeypatch.setattr(socket.socket, "connect", lambda *address: pytest.fail("The network was used"))
    assert (
        run(
            "plan day.xlsx --effort quick --json plan.json --sheets plan.pdf --provider offline --osm", source
        )[0]
        == 0
    )
    plan = json.loads(Path("plan.json").read_text(encoding="utf-8"))
    assert sum(len(circuit["stops"]) for circuit in plan["circuits"]) == 40
    assert "© OpenStreetMap contributors" in pages("plan.pdf")[0]


def test_a_drivers_home_gets_its_legs_and_its_position_in_the_workbook(run):
    van, home = Vehicle(name="Van", start_at="Home"), Place(name="Home", address="Husova 5, 537 01 Chrudim")
    write_day(day_at(at(1, 1), vehicles=(van,), places=(home,)), "day.xlsx")
    assert run("matrix day.xlsx --provider estimate --out day.xlsx")[0] == 0
    done = read_day("day.xlsx")
    assert done.places[0].position == pytest.approx((49.95, 15.8), abs=0.01)
    assert done.matrices["Shortest km"].leg("Home", "C1") == pytest.approx(1.3 * 57, rel=0.03)


def test_it_works_with_no_standard_error(tmp_path, monkeypatch):
    """As when Windows starts it without a console."""
    write_day(day_at("Xyzzy", at(1, 1)), file := tmp_path / "day.xlsx")
    monkeypatch.setattr("sys.stderr", None)
    assert main(["matrix", str(file), "--provider", "estimate", "--out", str(file)]) == 0
    assert read_day(file).matrices["Shortest km"].leg("Depot", "C2") > 0


def test_the_flags_for_driving_times_and_what_a_service_cannot_take(run, mapy):
    write_day(day_at(at(0, 400)), "day.xlsx")
    command = f"matrix day.xlsx --provider mapy --url {mapy.url} --out out.xlsx"
    code, _, messages = run(command, "--lorry", "3,2,8,12", "--driving-time", 110)
    assert code == 0 and "knows only cars" in messages
    assert read_day("out.xlsx").matrices["Fastest min"].leg("C1", "Depot") == 99
    assert [run(f"{command} {flag}")[0] for flag in ("--dangerous-goods", "--driving-time 5")] == [2, 2]
