"""The window's map, in the browser that shows it."""

import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import combinations

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtWebEngineWidgets import QWebEngineView

from dispatch_app.model import Fact, Objective, Position
from dispatch_app.model.day import (
    ESTIMATE_NOTE,
    ESTIMATED_MINUTES_NOTE,
    PlaceName,
    RoadShape,
    Scenery,
    Street,
)
from dispatch_app.reports.colours import circuit_colour
from dispatch_app.reports.map_content import printed_day_content
from dispatch_app.reports.maps import map_state, write_map_page
from dispatch_app.reports.places import drawn_places
from dispatch_app.roads.geometry import encode
from dispatch_app.wording import say
from tests.reports.days import AWKWARD_NAMES, TOWNS, awkward_day, shop_day, small_day, small_plan
from tests.reports.pages import MARKERS, PATIENCE, Page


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


def test_a_plan_is_drawn_with_no_network_and_no_marker_covers_another(open_map):
    page = open_map(small_day())
    assert page.ask(f"{MARKERS}.map((node) => node.classList[1] + node.textContent)") == [
        *("depot", "stop1", "stop2", "stop3", "stop1", "carrier", "unplanned")
    ]
    assert all(
        max(abs(a["x"] - b["x"]), abs(a["y"] - b["y"])) >= 21 for a, b in combinations(page.boxes(), 2)
    )
    assert page.ask("document.querySelectorAll('.leader').length") == 1
    assert "Hradec Králové" in page.ask("document.body.innerText")
    assert page.requests.schemes <= {"file", "qrc"}


def test_clicks_reach_the_window_and_selection_reaches_the_map(open_map, qtbot):
    page = open_map(small_day())
    page.mouse("click", f"{MARKERS}[1]")
    page.mouse("contextmenu", f"{MARKERS}[5]")
    page.mouse("click", "document.querySelectorAll('.legend .circuit')[1]")
    expected = [("orders", ["A1", "A2"]), ("orders", ["A6"]), ("menu", ["A6"]), ("circuit", 1)]
    qtbot.waitUntil(lambda: page.bridge.calls == expected, timeout=PATIENCE)
    assert page.ask(f"{MARKERS}.map((node) => +node.parentNode.matches('.faded'))") == [0, 1, 1, 1, 0, 1, 1]
    page.ask("dispatchMap.select(['A2', 'A7'])")
    assert page.ask(f"{MARKERS}.map((node) => +node.parentNode.matches('.selected, .faded'))") == [
        0,
        1,
        0,
        0,
        0,
        0,
        1,
    ]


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
    for number, name in enumerate(AWKWARD_NAMES, 1):
        page.mouse("mouseover", f"{MARKERS}[{number}]")
        assert page.ask("[...document.querySelectorAll('.tip .title')].at(-1).textContent") == name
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


def test_every_circuit_has_its_own_colour():
    assert len({circuit_colour(index) for index in range(100)}) == 100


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


def test_a_map_says_when_its_own_roads_are_an_estimate():
    day = replace(small_day(), estimated=frozenset({"fastest"}))
    plan = small_plan(day)
    assert say(ESTIMATE_NOTE) in map_state(day, None)["notes"]
    assert say(ESTIMATE_NOTE) in map_state(day, replace(plan, objective=Objective.FASTEST_KM))["notes"]
    assert say(ESTIMATE_NOTE) not in map_state(day, replace(plan, objective=Objective.SHORTEST_KM))["notes"]


def test_a_map_says_when_its_minutes_are_an_estimate():
    day = replace(small_day(), estimated_minutes=frozenset({"shortest"}))
    assert (
        map_state(day, None)["notes"]
        == map_state(day, small_plan(day))["notes"]
        == [say(ESTIMATED_MINUTES_NOTE)]
    )


def test_the_view_is_fitted_to_the_circuits_and_a_button_shows_the_far_orders(open_map):
    page = open_map(small_day(), planned=False)
    page.wait_for("dispatchMap.countVisibleMarkers() == 7")
    page.show_plan(small_day())
    assert page.ask("dispatchMap.countVisibleMarkers()") == 5
    page.mouse("click", "document.querySelector('.notes button')")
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
