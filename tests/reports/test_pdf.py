import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPrintSupport import QPrinter

from dispatch_app.files import WriteError
from dispatch_app.gui.sheets import printing
from dispatch_app.model import Consignment, Item, Objective, Plan, Position
from dispatch_app.model.day import ESTIMATED_MINUTES_NOTE
from dispatch_app.model.fetched import Fetched, Pin, Scenery, Street
from dispatch_app.reports import sheets, web_engine
from dispatch_app.reports.colours import vehicle_colour
from dispatch_app.reports.paper import Contents, Paper, Part
from dispatch_app.reports.pdf import SheetsWriter, write_sheets
from dispatch_app.roads.geometry import encode
from dispatch_app.wording import Fact, say, speaking, text, tr
from tests.reports.days import (
    AWKWARD_NAMES,
    TOWNS,
    awkward_day,
    crowded_day,
    order,
    shop_day,
    small_day,
    small_plan,
    stop,
    with_no_rate,
)

pytestmark = pytest.mark.usefixtures("qapp")


def printed(folder, day, plan=None, paper=Paper.A4):
    write_sheets(day, plan or small_plan(day), folder / "sheets.pdf", paper)
    document = QPdfDocument()
    document.load(str(folder / "sheets.pdf"))
    return document


def pages(document):
    return [" ".join(document.getAllText(page).text().split()) for page in range(document.pageCount())]


def in_order(page, *phrases):
    return re.search(".*".join(map(re.escape, phrases)), page)


def pixels_of(document, page, colour):
    image = document.render(page, QSize(840, 1188)).convertToFormat(QImage.Format.Format_RGBA8888)
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)
    return int((pixels[:, :3] == list(bytes.fromhex(colour[1:]))).all(axis=1).sum())


@pytest.fixture(scope="module")
def document(qapp, tmp_path_factory):
    return printed(tmp_path_factory.mktemp("pdf"), small_day())


def test_each_vehicle_and_list_starts_a_numbered_page(document):
    titles = ["Van 1 · Driver A", "Loading list", "Hand-over list", "The day at a glance"]
    for number, (title, page) in enumerate(zip(titles, pages(document), strict=True), 1):
        assert title in page
        assert f"Page {number} of 4" in page
        assert "Friday 14 March 2025" in page
    assert document.pagePointSize(0).toTuple() == pytest.approx((595, 842), abs=1)


def test_a_long_number_stays_on_one_line(tmp_path):
    plan = small_plan(small_day())
    first, *others = plan.circuits
    stops = (replace(first.stops[0], leg_km=1152.6, misses_window=True), *first.stops[1:])
    plan = replace(plan, circuits=(replace(first, stops=stops, cost=1234567.89), *others))
    morning, *_, overview = pages(printed(tmp_path, small_day(), plan))
    assert "1,152.6" in morning and "window missed" in morning
    assert "1,234,567.89" in overview


def test_the_overview_says_each_broken_rule_once(tmp_path):
    plan = small_plan(small_day())
    first, *others = plan.circuits
    shipped = replace(plan.carrier[0], violations=("Order A6 is pinned",))
    circuits = (replace(first, violations=("Van 1 is too heavy",)), *others)
    plan = replace(plan, circuits=circuits, carrier=(shipped,))
    overview = pages(printed(tmp_path, small_day(), replace(plan, warnings=plan.broken_rules)))[-1]
    assert [overview.count(rule) for rule in ("too heavy", "shift ends", "is pinned")] == [1, 1, 1]


def test_a_driver_sheet_has_every_stop_with_breaks_and_reloading(document):
    sheet, loading = pages(document)[:2]
    morning, night = sheet.split("Trip 2 of 2")
    assert in_order(morning, "Shop Chrudim", "Shop Next door", "Break · 45 min", "Shop Holice", "Back at the")
    for fact in ("Driver A", "A1, A2", "Hlavní 1, Chrudim", "+420 000 000 001", "Ring twice", "13:00–15:00"):
        assert fact in morning
    assert in_order(loading, "Van 1", "A4", "A3", "A1, A2", "Van 1, trip 2", "A5")
    assert in_order(morning, "Stops 1–3, depot", "Google Maps")
    assert in_order(
        night, "after the shift ends", "Reload · 30 min, until 11:00", "00:10", "next day", "Shop Kolín"
    )


def test_the_maps_are_really_drawn(document):
    # The overview has the vehicle's colour only on its map, and in two keys of 70 pixels each.
    assert pixels_of(document, 3, vehicle_colour(small_day(), small_day().vehicles[0])) > 1000


def test_carrier_and_planner_get_their_lists(document):
    hand_over, overview = pages(document)[2:]
    assert in_order(hand_over, "Parcels", "506 01 Jičín", "08:00–10:00", "Not kept by the carrier", "A6")
    assert in_order(overview, "Unplanned orders", "A7", "more than any vehicle carries", "Colour is not used")


def test_a_long_circuit_in_one_street_runs_over_pages_of_letter_paper(tmp_path):
    orders = tuple(
        replace(
            order(f"N{n:02}", "Holice", 5), customer=str(n), name=f"Shop {n:02}", position=Position(50, 15.9)
        )
        for n in range(45)
    )
    day = replace(small_day(), orders=orders)
    stops = tuple(stop(Consignment((order,)), 480) for order in orders)
    plan = Plan(
        objective=Objective.FASTEST_KM, circuits=(replace(small_plan(small_day()).circuits[1], stops=stops),)
    )
    document = printed(tmp_path, day, plan, Paper.LETTER)
    # The PDF reader takes a page of narrow columns for vertical writing, and parts its letters.
    with_stops = [letters for page in pages(document) if "Hlavní1" in (letters := page.replace(" ", ""))]
    assert len(with_stops) > 1
    assert all("CustomerOrders,load" in page for page in with_stops)
    for n in range(45):
        assert any(f"Shop{n:02}Hlavní1,HoliceN{n:02}5kg" in page for page in with_stops)
    assert document.pagePointSize(0).toTuple() == pytest.approx((612, 792), abs=1)


@pytest.mark.parametrize("language", ["en", "de"])
def test_fifteen_stops_with_items_notes_and_close_ups_fit_one_sheet(tmp_path, language):
    items = tuple(Item(name="Kyselina chlorovodíková 31% 25 l", quantity=n, unit="ks") for n in (1, 2, 3))
    day, plan = crowded_day(1, 15, items=items, phone="+420 000 000 001", notes="Ramp at the back")
    street = Street("minor", "Narrow Lane", encode([TOWNS["Depot"], TOWNS["Holice"]]))
    with speaking(language):
        found = pages(printed(tmp_path, replace(day, scenery=Scenery(streets=(street,))), plan))
        sheet = [page for page in found if "Van 1 · " + text.long_date(day.date) in page]
        assert len(sheet) == 2 and tr("Close-up") in sheet[1] and tr("Odometer in") in sheet[1]


def test_stops_at_their_towns_centres_share_one_note(tmp_path):
    day = small_day()
    doubt = Fact("pin.only_town", town="Holice")
    pins = tuple(Pin(label=o.place, name="", position=o.position, doubt=doubt) for o in day.orders)
    sheet = pages(printed(tmp_path, replace(day, fetched=Fetched(source="", own_matrices={}, pins=pins))))[0]
    assert sheet.count("centre") == 1 and "Mapy.com" not in sheet


def test_parts_and_vehicles_are_printed_apart():
    day, plan = crowded_day(2, 1)
    html = sheets.sheets_html(day, plan, Paper.A4, Contents(frozenset({Part.LOADING}), frozenset({"Van 1"})))
    assert html.count("<section") == 1 and "Shop 001" in html and "Shop 000" not in html


@pytest.mark.parametrize("switch", ["", "1"])
def test_printed_on_both_sides_no_two_readers_share_a_sheet(tmp_path, monkeypatch, switch):
    monkeypatch.setenv(web_engine.SWITCH, switch)
    day, plan = crowded_day(2, 20)
    plan = replace(
        plan, circuits=(replace(plan.circuits[0], stops=plan.circuits[0].stops[:2]), plan.circuits[1])
    )
    document, printer = printed(tmp_path, day, plan), QPrinter()
    assert printing._sides(printer, document) == [0, 1, 2, 3, 4]
    monkeypatch.setattr(printer, "duplex", lambda: QPrinter.DuplexMode.DuplexLongSide)
    assert printing._sides(printer, document) == [0, None, 1, 2, 3, None, 4, None]


def test_text_stays_text(tmp_path):
    everything = " ".join(pages(printed(tmp_path, awkward_day())))
    for name in (*AWKWARD_NAMES, "<i>Van</i> · Friday"):
        assert name in everything


def test_with_neither_coordinates_nor_addresses_there_is_a_schematic_and_no_navigation(tmp_path):
    first = pages(printed(tmp_path, small_day(position=None, address="")))[0]
    assert "Schematic layout" in first
    assert "Google Maps" not in first


def test_an_empty_day_prints_its_overview(tmp_path):
    plan = Plan(objective=Objective.SHORTEST_KM, circuits=())
    (page,) = pages(printed(tmp_path, replace(small_day(), orders=()), plan))
    assert "The day at a glance" in page


@pytest.mark.parametrize(
    ("damage", "kind"),
    [
        ("<script>boom()</script>", "printing.script_failed"),
        ("<style>.symbol.depot { display: none; }</style>", "printing.missing_markers"),
        ('<img src="http://127.0.0.1:9/tile.png">', "printing.script_failed"),
    ],
)
def test_a_damaged_page_fails_loudly_and_leaves_the_old_file(tmp_path, monkeypatch, damage, kind):
    html = sheets.sheets_html(small_day(), small_plan(small_day()))
    monkeypatch.setattr(sheets, "sheets_html", lambda *_: html.replace("<body>", f"<body>{damage}"))
    (tmp_path / "sheets.pdf").write_bytes(b"yesterday")
    with pytest.raises(WriteError) as refusal:
        printed(tmp_path, small_day())
    assert refusal.value.problems[0].kind == kind
    assert (tmp_path / "sheets.pdf").read_bytes() == b"yesterday"


def test_the_windows_writer_does_not_block_and_a_new_start_replaces_the_last(qtbot, tmp_path):
    day, writer = small_day(), SheetsWriter()
    with qtbot.waitSignal(writer.finished, timeout=60_000) as finished:
        writer.start(day, small_plan(day), tmp_path / "first.pdf")
        writer.start(day, small_plan(day), tmp_path / "second.pdf")
        assert not list(tmp_path.glob("*.pdf"))
    assert finished.args == list(tmp_path.glob("*.pdf")) == [tmp_path / "second.pdf"]
    with qtbot.waitSignal(writer.failed, timeout=60_000) as failed:
        writer.start(day, small_plan(day), tmp_path / "second.pdf" / "third.pdf")
    assert failed.args[0].kind == "saving.failed"


def test_a_command_prints_with_no_display_and_no_chatter(tmp_path):
    script = (
        "import sys, pathlib; from tests.reports.days import *; from dispatch_app.reports import pdf;"
        "pdf.write_sheets(small_day(), small_plan(small_day()), pathlib.Path(sys.argv[1]))"
    )
    bare = {
        key: value for key, value in os.environ.items() if not key.startswith(("QT", "DISPLAY", "WAYLAND"))
    }
    command = [sys.executable, "-c", script, tmp_path / "sheets.pdf"]
    done = subprocess.run(command, env=bare, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert not re.search("QRhi|GPU|Vulkan|WebEnginePage", done.stderr)
    assert (tmp_path / "sheets.pdf").read_bytes().startswith(b"%PDF")


def test_with_streets_crowded_stops_get_a_close_up_and_a_doubtful_one_a_remark(tmp_path):
    places = [Position(50.06, 15.98), *(Position(49.951 + n / 2000, 15.795) for n in range(4))]
    orders = tuple(
        replace(order(f"A{n}", "Chrudim", 1), customer=f"C{n}", position=p) for n, p in enumerate(places)
    )
    street = Street("minor", "Narrow Lane", encode([Position(49.952, 15.79), Position(49.952, 15.8)]))
    pin = Pin(label="C0", name="", position=places[0], doubt="only the street was found")
    day = replace(
        small_day(),
        orders=orders,
        scenery=Scenery(streets=(street,)),
        fetched=Fetched(source="", own_matrices={}, pins=(pin,)),
    )
    circuit = small_plan(small_day()).circuits[0]
    stops = tuple(replace(circuit.stops[0], consignment=Consignment((each,))) for each in orders)
    plan = Plan(objective=Objective.SHORTEST_KM, circuits=(replace(circuit, stops=stops, breaks=()),))
    words = " ".join(pages(printed(tmp_path, day, plan)))
    assert "Stops 2, 3, 4 and 5" in words and "Narrow Lane" in words
    assert words.count("may be wrong here") == 1


@pytest.fixture(scope="module")
def shop_pages(qapp, tmp_path_factory):
    return pages(printed(tmp_path_factory.mktemp("shop"), shop_day()))


def test_items_and_cash_are_on_the_drivers_sheet(shop_pages):
    stops = " ".join(page for page in shop_pages if "Van 1 · Friday" in page)
    (loading,) = (page for page in shop_pages if "Loading list" in page)
    assert in_order(
        stops, "12,500.50 CZK", "4 × Flour", "A1: 12,480 CZK", "20.50 CZK", "in all: 12,500.50 CZK"
    )
    assert in_order(
        loading, "Hlavní 1, Holice", "Hlavní 1, Chrudim", "4 × Flour", "1 sud Aceton 200 l", "Sugar"
    )
    assert "Hlavní 1, Next door" not in loading


def test_the_carrier_is_told_what_to_collect_and_the_planner_what_does_not_go(shop_pages):
    first = next(number for number, page in enumerate(shop_pages) if "The day at a glance" in page)
    hand_over, overview = shop_pages[first - 1], " ".join(shop_pages[first:])
    assert in_order(hand_over, "3,150 CZK", "2.5 kg Yeast", "3,150 CZK")
    assert in_order(
        overview, "15,650.50 CZK", "Monday 17 March", "A8", "Cancelled", "B1 (Shop Nymburk)", "B2"
    )
    assert not any("A8 " in page for page in shop_pages[:first])


def test_a_firm_with_none_of_these_sees_none(document):
    assert not re.search("Cash|later day|left out|Remarks", " ".join(pages(document)))


def test_an_invented_rate_is_no_money_and_estimated_minutes_are_marked(tmp_path):
    day = replace(with_no_rate(small_day()), estimated_minutes=frozenset({"shortest"}))
    morning, *_, overview = pages(printed(tmp_path, day))
    assert not re.search("Cost|CZK|470|840", overview)
    assert morning.count(say(ESTIMATED_MINUTES_NOTE)) == overview.count(say(ESTIMATED_MINUTES_NOTE)) == 1


@pytest.mark.parametrize(("customer", "heading"), [("K17", "Customer K17"), ("Olše s.r.o.", "Olše s.r.o.")])
def test_only_a_bare_code_is_called_a_customer(customer, heading):
    day = small_day(name="", customer=customer)
    assert f'class="customer">{heading}<' in sheets.sheets_html(day, small_plan(day))
