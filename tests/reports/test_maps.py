"""The window's map, in the browser that shows it."""

import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtWebEngineWidgets import QWebEngineView

from dispatch_app.model import Fact, Position, Vehicle
from dispatch_app.model.fetched import PlaceName, RoadShape, Scenery, Street
from dispatch_app.reports.colours import CARRIER, NOT_YET_PLANNED, OWN_FLEET, UNPLANNED, vehicle_colour
from dispatch_app.reports.map_content import printed_day_content
from dispatch_app.reports.maps import map_state, write_map_page
from dispatch_app.reports.places import drawn_places
from dispatch_app.reports.sheets import sheets_html
from dispatch_app.roads.geometry import encode
from dispatch_app.wording import say
from tests.reports.days import AWKWARD_NAMES, TOWNS, awkward_day, crowded_day, shop_day, small_day, small_plan
from tests.reports.pages import PATIENCE, Page


@pytest.fixture
def open_map(qtbot, tmp_path):
    def open_map(day, planned=True):
        view = QWebEngineView()
        views.append(view)
        qtbot.addWidget(view)
        page = Page(qtbot, view)
        view.setPage(page)
        view.resize(800, 600)
        view.show()
        with qtbot.waitSignal(page.loadFinished, timeout=PATIENCE):
            page.load(QUrl.fromLocalFile(str(write_map_page(tmp_path, day))))
        page.wait_for("dispatchMap.bridge !== null && innerHeight > 0")
        if planned:
            page.wait_for("dispatchMap.countVisibleMarkers()")
            page.show_plan(day)
        return page

    views = []
    return open_map


def test_a_plan_is_drawn_with_no_network_and_neighbours_share_a_marker(open_map):
    page = open_map(small_day())
    assert {(*symbol["orders"],): symbol["text"] for symbol in page.symbols()} == {
        (): "",
        ("A1", "A2", "A3"): "1–2",
        ("A4",): "3",
        ("A5",): "1",
        ("A6",): "",
        ("A7",): "",
    }
    assert "Hradec Králové" in page.ask("document.body.innerText")
    assert page.requests.schemes <= {"file", "qrc"}


def numbers_in(label):
    runs = [[*map(int, run.split("–"))] for run in label.split(", ")]
    return [number for run in runs for number in range(run[0], run[-1] + 1)]


@pytest.mark.parametrize(("vehicles", "stops"), [(3, 15), (10, 20)])
def test_crowded_markers_stay_on_their_places_and_the_selected_circuit_has_its_numbers(
    open_map, vehicles, stops
):
    day, plan = crowded_day(vehicles, stops)
    page = open_map(day, planned=False)
    page.show_plan(day, plan)
    for zoom in (7, 9, 11):
        page.ask(f"void dispatchMap.map.setZoom({zoom}, {{animate: false}})")
        for circuit in ("null", 0, 1):
            page.ask(f"dispatchMap.selectCircuit({circuit})")
            symbols = page.symbols()
            assert max(symbol["away"] for symbol in symbols) <= 1
            assert sorted(id for symbol in symbols for id in symbol["orders"]) == [o.id for o in day.orders]
        labels = [symbol["text"] for symbol in symbols if symbol["text"] and "×" not in symbol["text"]]
        assert sorted(number for label in labels for number in numbers_in(label)) == [*range(1, stops + 1)]


def test_no_printed_marker_is_farther_from_its_place_than_its_own_width(open_map, qtbot, tmp_path):
    page, file = open_map(small_day(), planned=False), tmp_path / "sheets.html"
    file.write_text(sheets_html(*crowded_day(3, 15)), encoding="utf-8")
    with qtbot.waitSignal(page.loadFinished, timeout=PATIENCE):
        page.load(QUrl.fromLocalFile(str(file)))
    maps = [page.symbols(f"drawn[{number}]") for number in range(page.ask("drawn.length"))]
    assert [sum(len(symbol["orders"]) for symbol in symbols) for symbols in maps] == [15, 15, 15, 45]
    assert max(symbol["away"] for symbols in maps for symbol in symbols) <= 1


def test_the_legend_and_the_notes_cover_nothing(open_map):
    page = open_map(small_day(position=None))
    ground, *captions = (
        page.ask(f"document.querySelector('.{name}').getBoundingClientRect()")
        for name in ("dispatch-map", "notes", "legend")
    )
    assert all(ground["bottom"] <= box["top"] < box["bottom"] <= 600 for box in captions)


def test_clicks_reach_the_window_and_selection_reaches_the_map(open_map, qtbot):
    page = open_map(small_day())
    page.mouse("click", page.marker("A4"))
    page.mouse("contextmenu", page.marker("A6"))
    for _ in range(2):
        page.mouse("click", "document.querySelector('.legend .vehicle')")
    expected = [("orders", ["A4"]), ("orders", ["A6"]), ("menu", ["A6"]), ("circuit", 0), ("circuit", 1)]
    qtbot.waitUntil(lambda: page.bridge.calls == expected, timeout=PATIENCE)
    assert page.marked("faded") == ["A1", "A2", "A3", "A4", "A6", "A7"]
    page.ask("dispatchMap.select(['A4', 'A7'])")
    assert (page.marked("selected"), page.marked("faded")) == (["A4", "A7"], [])


def test_a_shared_marker_asks_which_stop_is_meant(open_map, qtbot):
    page = open_map(small_day())
    page.mouse("click", page.marker("A1"))
    choices = "[...document.querySelectorAll('.leaflet-popup button')]"
    assert page.ask(f"{choices}.map((node) => node.textContent)") == ["1Shop Chrudim", "2Shop Next door"]
    page.mouse("click", f"{choices}[1]")
    qtbot.waitUntil(lambda: page.bridge.calls == [("orders", ["A3"])], timeout=PATIENCE)


def test_a_lasso_reports_the_orders_inside_it(open_map, qtbot):
    page = open_map(small_day())
    # Its box holds Chrudim too, but the loop does not.
    loop = [(50.2, 15.0), (49.9, 15.1), (50.0, 15.8), (49.9, 16.1), (50.2, 16.1)]
    for event, at in zip(["mousedown", *["mousemove"] * 4, "mouseup"], [*loop, loop[-1]], strict=True):
        point = page.ask(f"dispatchMap.map.latLngToContainerPoint({list(at)})")
        how = f"{{bubbles: true, shiftKey: true, clientX: {point['x']}, clientY: {point['y']}}}"
        page.ask(f"dispatchMap.map.getContainer().dispatchEvent(new MouseEvent('{event}', {how}))")
    qtbot.waitUntil(lambda: page.bridge.calls == [("lasso", ["A4", "A5"])], timeout=PATIENCE)
    assert page.marked("selected") == ["A4", "A5"]


def test_redrawing_keeps_the_users_view_until_fit(open_map):
    page = open_map(small_day())
    fitted = page.boxes()
    page.mouse("click", "document.querySelector('.leaflet-control-zoom-in')")
    page.qtbot.waitUntil(lambda: page.boxes() != fitted, timeout=PATIENCE)
    page.wait_for("!document.querySelector('.leaflet-zoom-anim')")
    page.show_plan(small_day())
    assert page.boxes() != fitted
    page.ask("dispatchMap.fit()")
    assert page.boxes() == fitted


def test_text_stays_text(open_map):
    page = open_map(awkward_day())
    for order_id, name in zip(("A4", "A5", "A6", "A7"), AWKWARD_NAMES[2:], strict=True):
        page.mouse("mouseover", page.marker(order_id))
        assert page.ask("[...document.querySelectorAll('.tip .title')].at(-1).textContent") == name
    page.mouse("mouseover", page.marker("A1"))
    assert (
        page.ask("[...document.querySelectorAll('.tip .name')].map((n) => n.textContent)")
        == AWKWARD_NAMES[:2]
    )
    assert "<i>Van</i>" in page.ask("document.querySelector('.legend').textContent")


def test_a_day_with_no_coordinates_is_labelled_schematic_and_takes_no_street_map(open_map):
    page = open_map(small_day(position=None))
    page.ask("dispatchMap.setTiles({url: 'http://127.0.0.1:9/{z}/{x}/{y}.png'})")
    assert page.ask("dispatchMap.countVisibleMarkers()") >= 5
    assert "Schematic" in page.ask("document.body.innerText")
    assert page.ask("document.querySelectorAll('.leaflet-tile').length") == 0
    assert "Shop Holice" in page.ask("document.body.innerText")


def test_a_street_map_is_fetched_when_asked_for_and_its_failure_is_said(open_map):
    class NoTiles(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_error(503)

        def log_message(self, *arguments):
            pass

    page = open_map(small_day())
    with ThreadingHTTPServer(("127.0.0.1", 0), NoTiles) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        switch_on = (
            f"dispatchMap.setTiles({{url: 'http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png'}})"
        )
        page.ask(switch_on)
        page.wait_for("document.body.innerText.includes('could not be loaded')")
        assert "© OpenStreetMap contributors" in page.ask("document.body.innerText")
        page.ask("void (window.tile = document.querySelector('.leaflet-tile'))")
        page.ask(switch_on)
        assert page.ask("tile.isConnected")
        page.ask("dispatchMap.setTiles(null)")
        server.shutdown()
    assert "could not be loaded" not in page.ask("document.body.innerText")


def test_orders_with_no_coordinates_are_named_and_their_leg_is_marked():
    day = small_day()
    orders = tuple(replace(order, position=None) if order.id == "A3" else order for order in day.orders)
    day = replace(day, orders=orders, settings=replace(day.settings, depot_position=None))
    state = map_state(day, small_plan(day))
    assert state["notes"] == [
        say(Fact("map.no_coordinates", count=1, orders=("A3",))),
        say(Fact("map.no_depot")),
    ]
    (leg,) = state["circuits"][0]["legs"]
    assert leg == {"points": [TOWNS["Chrudim"], TOWNS["Holice"]], "road": "", "skips": True}


def test_before_planning_each_place_of_today_has_one_marker():
    markers = map_state(shop_day(), None)["markers"]
    assert [marker["orders"] for marker in markers] == [
        [],
        ["A1", "A2"],
        ["A3"],
        ["A4"],
        ["A5"],
        ["A6"],
        ["A7"],
    ]


def test_a_vehicle_has_one_colour_on_all_its_trips_whichever_others_go_out():
    day, plan = crowded_day(30, 1)
    colours = {van.name: vehicle_colour(day, van) for van in day.vehicles}
    assert len({*colours.values(), CARRIER, UNPLANNED, NOT_YET_PLANNED, OWN_FLEET}) == 34
    fewer = replace(day, vehicles=(Vehicle(name="Hired"), *day.vehicles[:0:-1]))
    state = map_state(fewer, replace(plan, circuits=(plan.circuits[7], replace(plan.circuits[7], trip=2))))
    assert {each["colour"] for each in (*state["circuits"], *state["markers"][1:])} == {colours["Van 8"]}
    assert len({vehicle_colour(fewer, van) for van in fewer.vehicles}) == 30


def test_roads_streets_and_their_credit_arrive_without_a_reload(open_map):
    day, bend = small_day(), Position(49.99, 15.6)
    page, ends, roads = open_map(day), (TOWNS["Depot"], TOWNS["Chrudim"]), small_plan(day).objective.roads
    other_roads = {"shortest": "fastest", "fastest": "shortest"}[roads]
    scenery = Scenery(
        shapes=(
            RoadShape(roads, *ends, encode([bend])),
            RoadShape(other_roads, *ends, encode([TOWNS["Jičín"]])),
        ),
        shapes_credit="Routes: Somebody",
        streets=(Street("main", "<b>Long</b> Road", encode([Position(50.01, 15.7), Position(50.01, 15.9)])),),
        place_names=(PlaceName("{{Hamlet}}", Position(50.02, 15.75), False),),
    )
    page.show_plan(replace(day, scenery=scenery))
    line = "dispatchMap.drawn[0][1].getLayers()[0]"
    assert page.ask(f"{line}.getLatLngs()[0].map((at) => [at.lat, at.lng])") == [
        *map(list, (ends[0], bend, ends[1]))
    ]
    page.ask(f"void {line}._map.setView([50.01, 15.75], 13, {{animate: false}})")
    words = ("<b>Long</b> Road", "{{Hamlet}}", "© OpenStreetMap contributors", "Routes: Somebody")
    assert all(word in page.ask("document.body.innerText") for word in words)
    page.show_plan(day)
    assert not any(word in page.ask("document.body.innerText") for word in words)


def test_the_view_is_fitted_to_the_circuits_and_a_button_shows_the_far_orders(open_map):
    page = open_map(small_day(), planned=False)
    page.wait_for("dispatchMap.countVisibleMarkers() == 7")
    page.show_plan(small_day())
    assert page.ask("dispatchMap.countVisibleMarkers()") == 5
    page.mouse("click", "document.querySelector('.show-far')")
    page.show_plan(small_day())
    assert page.ask("dispatchMap.countVisibleMarkers()") == 7


def test_a_printed_map_keeps_the_near_orders_and_names_the_far():
    day = small_day()
    near = replace(day.orders[5], position=Position(50.1, 15.5))
    day = replace(day, orders=(*day.orders[:5], near, day.orders[6]))
    content = printed_day_content(day, small_plan(day), drawn_places(day))
    assert [marker["kind"] for marker in content["markers"]][-2:] == ["stop", "carrier"]
    assert content["notes"] == [say(Fact("map.far", count=1, orders=("A7",)))]


def unplaced(**changes):
    day = small_day(position=None, postcode="", **changes)
    return replace(day, matrices={}, settings=replace(day.settings, depot_position=None))


@pytest.mark.parametrize(
    ("day", "note"),
    [
        (unplaced(), Fact("map.awaiting_addresses", count=7)),
        (
            unplaced(address=""),
            Fact("map.no_coordinates", count=7, orders=tuple(f"A{n}" for n in range(1, 8))),
        ),
        (replace(unplaced(), orders=()), Fact("map.no_orders")),
    ],
)
def test_a_map_with_nothing_to_draw_says_what_is_missing(day, note):
    state = map_state(day, None)
    assert (state["markers"], state["notes"][0]) == ([], say(note))


def test_an_empty_maps_note_stands_in_its_middle(open_map):
    box = open_map(unplaced(), planned=False).ask("document.querySelector('.note').getBoundingClientRect()")
    assert (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) == pytest.approx((400, 300), abs=5)
