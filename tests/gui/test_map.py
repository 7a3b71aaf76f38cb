import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PySide6.QtCore import Qt

from dispatch_app.desk import work
from dispatch_app.desk.day.selection import NOTHING, Selection
from dispatch_app.folders import RESOURCES
from dispatch_app.gui.map import tile_server
from dispatch_app.model import Delivery, Settings
from dispatch_app.wording import Fact, say
from tests.gui.days import order, road_day
from tests.gui.desk import PAPER_DAY
from tests.marked import unmarked

SELECTED = "[...document.querySelectorAll('.leaflet-marker-pane .selected')].map(node => node.textContent)"
STOPS = "[...document.querySelectorAll('.leaflet-marker-pane .symbol')]"
TILES_DRAWN = "document.querySelectorAll('.leaflet-tile-loaded').length"


@pytest.fixture
def tile_requests(monkeypatch):
    requests = []

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append((self.path, self.headers["User-Agent"]))
            tile = (RESOURCES / "icons" / "app.svg").read_bytes()
            self.send_response(200)
            self.send_header("Content-Type", "image/svg+xml")
            self.send_header("Content-Length", str(len(tile)))
            self.send_header("Cache-Control", "max-age=604800")
            self.end_headers()
            self.wfile.write(tile)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        monkeypatch.setattr(
            tile_server, "USUAL_URL", f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        )
        yield requests
        server.shutdown()


def test_selection_is_linked_both_ways_without_reloading(desk, workbook):
    desk.open(workbook(road_day(order(10), order(20), order(30))))
    desk.on_map("window.sameVisit = true")
    stops = [stop.consignment.order_ids[0] for stop in desk.plan().circuits[0].stops]
    desk.wait(lambda: desk.on_map("dispatchMap.countVisibleMarkers()") == 4)

    desk.pick(stops[1])
    assert desk.on_map(SELECTED) == ["2"]

    desk.wait(lambda: desk.on_map("dispatchMap.bridge !== null"))
    desk.on_map(f"{STOPS}.find(node => node.textContent == '3').click()")
    desk.wait(lambda: desk.document.selection == Selection(stops[2]))
    assert desk.page.orders.table.selectionModel().selectedRows()[0].data() == stops[2]
    assert f"Customer C{stops[2][1:]}" in desk.page.circuits.tree.selectedItems()[0].text(0)
    assert desk.page.advice.facts.text().startswith(stops[2])

    desk.key(Qt.Key.Key_Escape)
    assert (desk.document.selection, desk.on_map(SELECTED)) == (NOTHING, [])
    assert desk.on_map("window.sameVisit")


def test_a_circuit_is_selected_in_the_list_and_folds(desk, workbook):
    desk.plan(workbook(road_day(order(10), order(20))))
    tree = desk.page.circuits.tree
    heading = tree.topLevelItem(0)
    desk.click(tree.viewport(), tree.visualItemRect(heading).center())
    assert desk.document.selection == Selection(circuit=0)
    desk.click(tree.viewport(), tree.visualItemRect(heading).adjusted(14, 14, 0, 0).topLeft())
    assert not heading.isExpanded()
    desk.pick("A20")
    assert heading.isExpanded()


def test_the_map_zooms_to_the_selected_circuit(desk, workbook):
    desk.plan(workbook(road_day(order(10), order(20), order(90, delivery=Delivery.CARRIER))))
    desk.wait(lambda: desk.on_map("document.querySelector('.show-far') !== null"))
    desk.document.select(Selection("A10"))

    def zooming_leaves_the_far_order_out():  # The page takes its own size in its own time.
        desk.on_map("document.querySelector('.show-far').click()")
        before = desk.on_map("dispatchMap.countVisibleMarkers()")
        desk.hit("Ctrl+9")
        return (before, desk.on_map("dispatchMap.countVisibleMarkers()")) == (4, 3)

    desk.wait(zooming_leaves_the_far_order_out)


def test_streets_are_asked_for_only_after_a_click_and_then_remembered(tile_requests, start, workbook):
    path, desk = workbook(road_day(order(10), order(20))), start()
    desk.open(path)
    desk.wait(lambda: desk.on_map("dispatchMap.countVisibleMarkers()") == 3)
    assert tile_requests == []
    assert "127.0.0.1" in desk.page.map.note.text()

    desk.press(desk.page.map, "Street map")
    desk.wait(lambda: desk.on_map(TILES_DRAWN))
    assert {agent for _, agent in tile_requests} == {"Dispatch (desktop delivery planner)"}
    assert "OpenStreetMap" in desk.on_map("document.body.innerText")

    desk = start()
    desk.open(path)
    desk.wait(lambda: desk.on_map(TILES_DRAWN))


def test_another_tile_server_needs_its_own_click_and_gets_its_credit(tile_requests, desk, workbook):
    desk.open(workbook(road_day(order(10), order(20))))
    desk.window.preferences.tile_server = "the one before"
    desk.window.commands.tile_server.trigger()
    dialog = desk.window.findChild(tile_server.TileServerDialog)
    own = tile_server.USUAL_URL.replace("{z}", "own/{z}")
    for wrong in (own.replace("{x}", "{key}"), own.replace("http://", ""), own.replace("//", "//me:pw@")):
        dialog.url.setText(wrong)
        dialog.save.click()
        assert dialog.note.isVisible() and desk.window.preferences.own_tiles == ("", "")
    dialog.url.setText(own)
    dialog.credit.setText("<b>Tiles, Ltd</b>")
    dialog.save.click()
    assert not desk.window.commands.street_map.isChecked() and not tile_requests
    desk.press(desk.page.map, "Street map")
    desk.wait(lambda: desk.on_map(TILES_DRAWN))
    assert all(path.startswith("/own/") for path, _ in tile_requests)
    assert "<b>Tiles, Ltd</b>" in desk.on_map("document.body.innerText")
    link = "document.querySelector('.leaflet-control-attribution a').href"
    assert desk.on_map(link) == "https://www.openstreetmap.org/copyright"


def test_a_schematic_map_offers_no_streets(tile_requests, desk):
    desk.open(PAPER_DAY)
    assert "Schematic" in desk.on_map("document.body.innerText")
    assert not desk.window.commands.street_map.isEnabled()


def test_the_panel_has_no_unmarked_text(speak, start, workbook):
    path = workbook(road_day(order(10)))
    speak("xx")
    desk = start()
    desk.open(path)
    desk.wait(lambda: desk.page.map.loaded)
    assert unmarked(desk.page.map) == []


def test_addresses_stand_at_their_towns_before_the_first_plan(desk):
    towns = {10: "Polní 3, 537 01 Chrudim", 20: "Husova 12, Jaroměř", 30: "Nowhere 1"}
    orders = [order(km, address=address, position=None) for km, address in towns.items()]
    settings = Settings(depot="Depot", depot_address="Husova 10, Pardubice")
    desk.begin(replace(road_day(*orders), settings=settings, matrices={}))
    state = work.map_state(desk.document.day, None)
    assert [round(marker["at"][0], 1) for marker in state["markers"]] == [50.0, 50.0, 50.4]
    assert state["notes"] == [say(Fact("map.town_centres")), say(Fact("map.awaiting_addresses", count=1))]
    assert not any(each.position for each in desk.document.day.orders)
