"""On the road of tests/gui/days.py a km costs 1, so every figure here can be checked by hand."""

import random
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from dispatch_app.desk.day import targets
from dispatch_app.desk.day.selection import Selection
from dispatch_app.desk.day.targets import Place, Way
from dispatch_app.desk.views.spans import lanes_of
from dispatch_app.gui.sheets.dialog import SheetsDialog
from dispatch_app.model import Load, Window
from dispatch_app.planning.editing import edits
from dispatch_app.wording import say
from tests.gui.days import TARIFF, TWO_VANS, VAN, order, road_day

PLANNED = {"Van 1": ["A10", "A20", "A30"]}


@pytest.fixture
def desk(start, workbook):
    """Three stops on Van 1, 60 km in all; Van 2 is dearer and stays at home."""
    desk = start()
    vans = TWO_VANS[0], replace(TWO_VANS[1], fixed_cost=5)
    first = order(10, windows=(Window(420, 440),), service_min=10)
    orders = first, order(20, service_min=10, windows=(Window(420, 600),)), order(30, service_min=10)
    desk.plan(workbook(road_day(*orders, vehicles=vans, tariff=TARIFF)))
    desk.window.editor.move("A20", Place(Way.CIRCUIT, "Van 1", 1, 1))
    desk.settle()
    assert desk.circuits() == PLANNED
    return desk


def test_a_stop_is_dragged_within_its_circuit_and_priced_before_the_drop(desk):
    desk.take(desk.in_list("C10"))
    desk.hover(desk.in_list("C30", 0.8))
    tag = desk.page.dragger.tag
    assert tag.place.text() == "To: Van 1, stop 3"
    assert "C10" in tag.fault.text()
    assert desk.circuits() == PLANNED
    desk.let_go(desk.in_list("C30", 0.8))
    assert desk.circuits() == {"Van 1": ["A20", "A30", "A10"]}
    assert not tag.isVisible()
    assert desk.document.selection == Selection("A10")


def test_a_stop_is_dragged_to_the_carrier_and_back_to_its_best_position(desk):
    desk.take(desk.in_list("C30"))
    desk.hover(desk.on_drop_bar(targets.CARRIER))
    assert desk.page.dragger.tag.effect.text() == "+50 · −20 km"
    desk.let_go(desk.on_drop_bar(targets.CARRIER))
    assert desk.circuits() == {"Van 1": ["A10", "A20"], "carrier": ["A30"]}
    assert (desk.total("Cost"), desk.page.totals.change.text()) == ("110", "+50 · −20 km")
    assert desk.window.status.currentMessage() == "Move customer C30 to: Carrier · +50 · −20 km"
    desk.hit("Ctrl+B")
    assert (desk.total("Cost"), desk.page.totals.change.text()) == ("60", "−50 · +20 km")


def test_a_stop_is_dragged_on_the_timeline_to_an_idle_vehicle(desk):
    stop = desk.document.plan.circuits[0].stops[2]
    desk.take(desk.on_timeline("Van 1", stop.start + 5))
    desk.let_go(desk.on_timeline("Van 2", stop.start))
    assert desk.circuits() == {"Van 1": ["A10", "A20"], "Van 2": ["A30"]}
    assert desk.total("Cost") == "105"


def test_escape_and_a_drop_on_nothing_leave_the_plan_alone(desk):
    state = desk.document.state
    desk.take(desk.in_list("C30"))
    desk.hover(target := desk.on_drop_bar(targets.CARRIER))
    QTest.keyClick(desk.window.windowHandle(), Qt.Key.Key_Escape)
    desk.let_go(target)
    desk.take(desk.in_list("C30"))
    desk.let_go(QPoint(700, 50))
    assert desk.document.state is state
    assert QApplication.overrideCursor() is None


def marker(desk, number):
    """Where the map shows this stop, in the window."""
    script = (
        "[...document.querySelectorAll('.leaflet-marker-pane .symbol')]"
        f".find(node => node.textContent == '{number}')?.getBoundingClientRect()"
    )
    desk.wait(lambda: desk.on_map("dispatchMap.bridge !== null") and desk.on_map(script))
    desk.qtbot.wait(300)  # The map fits itself to the room that the timeline leaves.
    box = desk.on_map(script)
    centre = QPoint(round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2))
    return desk.page.map.view.mapTo(desk.window, centre)


def test_a_stop_is_dragged_on_the_map_which_keeps_its_page(desk):
    desk.on_map("window.sameVisit = true")
    third, first = marker(desk, 3), marker(desk, 1)
    desk.take(third)
    desk.let_go(first)
    desk.qtbot.waitUntil(lambda: desk.circuits() == {"Van 1": ["A10", "A30", "A20"]}, timeout=20_000)
    assert desk.on_map("window.sameVisit")


def test_keys_pressed_in_a_rush_all_count_and_are_undone_one_by_one(desk):
    desk.document.select(Selection("A30"))
    for _ in range(3):
        desk.key(Qt.Key.Key_Up, Qt.KeyboardModifier.AltModifier)
    desk.settle()
    assert desk.circuits() == {"Van 1": ["A30", "A10", "A20"]}
    desk.hit("Ctrl+Z")
    assert desk.circuits() == {"Van 1": ["A10", "A30", "A20"]}
    while desk.window.commands.undo.isEnabled():
        desk.hit("Ctrl+Z")
    assert desk.document.plan is None
    while desk.window.commands.redo.isEnabled():
        desk.hit("Ctrl+Y")
    assert desk.circuits() == {"Van 1": ["A30", "A10", "A20"]}


def test_a_stop_is_moved_by_menu(desk):
    desk.pick("A30")
    desk.press(desk.page.advice, "Move to…")
    desk.pick_from_menu("A trip of its own on Van 2")
    assert desk.circuits() == {"Van 1": ["A10", "A20"], "Van 2": ["A30"]}
    viewport = desk.page.orders.table.viewport()
    QApplication.sendEvent(
        viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, QPoint(9, 9), QPoint(9, 9))
    )
    desk.pick_from_menu("Leave unplanned")
    assert desk.circuits()["unplanned"] == ["A30"]
    assert desk.page.notices.unplanned.isVisible()


def test_a_broken_rule_is_flagged_on_screen_and_before_it_goes_out(desk):
    desk.document.select(Selection("A10"))
    map_size = desk.page.map.size()
    desk.hit("Alt+Down")
    assert desk.page.map.size() == map_size
    banner = desk.page.notices.broken
    assert (banner.isVisible(), banner.headline.text()) == (True, "1 rule broken")
    assert "C10" in banner.detail.text()
    assert banner.detail.text().rstrip(".") in desk.entries()[0]
    (flagged,) = (entry for entry in desk.entries() if "window missed" in entry)
    assert "C10" in flagged
    assert not desk.page.notices.warnings.isVisible()
    for keys, anyway, kind in [
        ("Ctrl+E", "Export anyway", QFileDialog),
        ("Ctrl+P", "Print anyway", SheetsDialog),
    ]:
        desk.hit(keys)
        assert ([*map(say, desk.shown().items)], desk.dialogs(kind)) == ([banner.detail.text()], [])
        desk.press(desk.shown(), anyway)
        desk.shown(kind).reject()
    desk.hit("Ctrl+Z")
    assert not banner.isVisible()


def test_a_pinned_order_sent_by_carrier_is_a_broken_rule_and_no_saving(desk):
    desk.document.select(Selection("A30"))
    desk.hit("Ctrl+I")
    desk.hit("Ctrl+K")
    (rule,) = desk.document.broken_rules
    assert say(rule).startswith("Order A30 for customer C30 should not go by carrier")
    assert (desk.page.notices.broken.isVisible(), desk.page.notices.warnings.isVisible()) == (True, False)
    assert desk.page.totals.change.property("look") == "note"


def test_plan_today_leaves_a_locked_circuit_and_a_pin_alone(desk):
    desk.document.select(Selection("A20"))
    desk.hit("Ctrl+D")
    by_hand = {"Van 1": ["A10", "A30"], "Van 2": ["A20"]}
    assert desk.circuits() == by_hand
    padlock = desk.in_list("Van 2", 0.2) + QPoint(desk.page.circuits.tree.viewport().width() - 168, 0)
    QTest.mouseClick(desk.window.windowHandle(), Qt.MouseButton.LeftButton, pos=padlock)
    desk.settle()
    desk.plan()
    assert (desk.circuits(), desk.document.locked) == (by_hand, {"Van 2"})

    desk.document.select(Selection("A20"))
    desk.hit("Ctrl+Shift+L")
    desk.hit("Ctrl+I")
    desk.plan()
    assert (list(desk.circuits()), desk.document.locked) == (["Van 2"], set())


def test_a_vehicle_is_taken_out_for_the_day_and_put_back(desk):
    desk.document.select(Selection("A20"))
    desk.hit("Ctrl+I")
    desk.window.edits.show_vehicle_menu("Van 1", QPoint())
    desk.pick_from_menu("Take Van 1 out")
    assert desk.circuits() == {"unplanned": ["A10", "A20", "A30"]}
    assert "unpin its 1 order" in desk.window.status.currentMessage()
    desk.plan()
    assert list(desk.circuits()) == ["Van 2"]
    desk.window.edits.vehicles_menu.popup(QPoint())
    desk.pick_from_menu("Put Van 1 back")
    desk.plan()
    assert list(desk.circuits()) == ["Van 1"]


def test_random_changes_and_undos_keep_every_order_once_on_screen_and_in_the_store(desk):
    chance, editor, document = random.Random(6), desk.window.editor, desk.document
    spots = [
        targets.BEST,
        targets.CARRIER,
        targets.UNPLANNED,
        Place(Way.OWN_TRIP, "Van 2"),
        Place(Way.CIRCUIT, "Van 1", 1, 0),
    ]
    ids = ["A10", "A20", "A30"]
    acts = [
        *[lambda: editor.move(chance.choice(ids), chance.choice(spots))] * 4,
        lambda: editor.shift(chance.choice(ids), chance.choice([-1, 1])),
        lambda: editor.lock("Van 1", chance.random() < 0.5),
        lambda: (editor.put_back if document.state.taken_out else editor.take_out)("Van 2"),
        lambda: editor.undo() if len(document.done) > 1 else None,
        editor.redo,
    ]
    for _ in range(60):
        chance.choice(acts)()
        desk.settle()
        for refusal in desk.dialogs():
            assert refusal.title.text() == "That is not possible"
            refusal.reject()
        assert sorted(each for group in desk.circuits().values() for each in group) == ids
        listed = [e for e in desk.entries() if "100 kg" in e and "Customer" in e.partition("\n")[0]]
        assert len(listed) == 3
        assert document.plan.totals == edits.carry_over(replace(document.day), document.plan).totals
    assert desk.saved() == document.state


def test_the_timeline_accounts_for_every_minute(start, workbook):
    van = replace(VAN, max_trips=2, reload_min=25, break_after_min=100, break_min=45, start=420)
    first = order(10, load=Load(450), windows=(Window(430, 430),), service_min=5)
    second = order(20, load=Load(450), windows=(Window(460, 470),), service_min=5)
    far = order(50, load=Load(900), windows=(Window(500, 560),), service_min=10)
    desk = start()
    desk.plan(workbook(road_day(first, second, far, vehicles=(van,))))
    (lane,) = lanes_of(desk.document.state)
    assert [(span.doing, round(span.begins), round(span.ends)) for span in lane.spans] == [
        ("Driving", 420, 430), ("Service", 430, 435), ("Driving", 435, 445), ("Waiting", 445, 460),
        ("Service", 460, 465), ("Driving", 465, 485), ("Reloading", 485, 510), ("Driving", 510, 560),
        ("Service", 560, 570), ("Driving", 570, 580), ("Break", 580, 625), ("Driving", 625, 665),
    ]  # fmt: skip
    lanes = desk.page.timeline.lanes
    at = lanes.mapFrom(desk.window, desk.on_timeline("Van", 462))
    assert lanes.words_at(at) == ["2. Customer C20", "Service 07:40–07:45, 5 min", "Window 07:40–07:50"]
    desk.click(lanes, at)
    assert desk.document.selection == Selection("A20")
    desk.hit("Ctrl+T")
    assert not lanes.isVisible()
