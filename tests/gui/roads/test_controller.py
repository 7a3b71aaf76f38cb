"""The route planner's dialogs, used as the planner uses them."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from dispatch_app.gui.roads.background import ProgressDialog
from dispatch_app.gui.roads.review_dialog import ReviewDialog
from dispatch_app.gui.roads.settings_dialog import SettingsDialog
from dispatch_app.gui.widgets.message_dialog import MessageDialog
from dispatch_app.model import Matrix, Objective, Vehicle
from dispatch_app.model.vehicle import Place
from dispatch_app.roads import Service, corrections, keys
from dispatch_app.roads.settings import load_settings
from dispatch_app.wording import Fact, say
from tests.gui.roads.morning import PATIENCE, SHORTEST
from tests.marked import clipped, unmarked
from tests.roads.grid import at, day_at, plan_through
from tests.roads.servers import KEY


def own_matrices(*labels):
    return dict.fromkeys(("Shortest km", "Shortest min"), Matrix(labels, 1 - np.eye(len(labels))))


def test_a_whole_day_passes_straight_through(morning):
    desk, day = morning(), day_at(at(1, 1), matrices=own_matrices("Depot", "C1"))
    desk.complete(day)
    assert desk.outcomes[0] is day and desk.roads.dialog is None


def test_a_newcomer_is_asked_once_and_gets_an_estimate(morning):
    desk = morning()
    desk.complete(day_at(at(10, 0)))
    desk.dialog(SettingsDialog).cancel.click()
    assert desk.outcome() == "gave up" and load_settings() is None
    desk.complete(day_at(at(10, 0)))
    desk.dialog(SettingsDialog).save.click()
    day = desk.outcome()
    assert day.matrices["Shortest km"].leg("Depot", "C1") == 2.6 and day.rests_on_estimate(SHORTEST)
    desk.complete(day)
    assert desk.outcomes[0] is day
    tomorrow = morning()
    tomorrow.complete(day_at(at(10, 0)))
    assert tomorrow.outcome() == day


def test_a_new_customer_can_be_left_out_with_no_service(morning):
    desk, day = morning(), day_at(at(1, 1), at(2, 2), matrices=own_matrices("Depot", "C1"))
    desk.complete(day)
    desk.dialog(SettingsDialog).skip.click()
    desk.complete(day)
    assert desk.outcomes == [day, day] and load_settings() is None


def test_objectives_that_cannot_be_had_give_their_reason(morning):
    roads, day = morning("osrm").roads, day_at(at(1, 1))
    assert say(roads.refusal(day, SHORTEST)) == "OSRM gives only the fastest roads"
    assert roads.default_objective(day) is Objective.FASTEST_KM and not roads.refusal(
        day, Objective.FASTEST_MIN
    )
    bare = day_at("", matrices=own_matrices("Depot", "C1"))
    assert not roads.refusal(bare, SHORTEST) and "Fastest km" in say(
        roads.refusal(bare, Objective.FASTEST_MIN)
    )


def test_the_test_button_and_the_key(morning, mapy, vault, monkeypatch, dispatch_home):
    monkeypatch.delenv(keys.VARIABLE)
    desk = morning("mapy", url=mapy.url)
    desk.roads.open_settings()
    dialog = desk.dialog(SettingsDialog)
    assert not dialog.form.keep.isChecked()
    for key, words in (("wrong", "does not know this key"), (KEY, "Mapy.com works")):
        dialog.form.key.setText(key)
        dialog.test.click()
        desk.until(dialog.test.isEnabled)
        assert words in dialog.outcome.text() and not vault.secrets
    with desk.qtbot.waitSignal(desk.roads.settings_changed, timeout=PATIENCE):
        dialog.save.click()
    assert list(vault.secrets.values()) == [KEY]
    assert not any(KEY.encode() in file.read_bytes() for file in dispatch_home.rglob("*.*"))


def test_a_bad_field_is_named_and_nothing_is_saved(morning):
    desk = morning()
    desk.roads.open_settings()
    dialog = desk.dialog(SettingsDialog)
    dialog.form.detour.setText("<b>lots")
    dialog.save.click()
    assert dialog.outcome.text() == 'Detour factor is "<b>lots". Give a number from 1 to 3.'
    assert load_settings() is None


def test_cancel_returns_at_once_and_a_failure_is_told(morning, mapy):
    desk, released = morning("mapy", url=mapy.url), threading.Event()
    mapy.code_for = lambda *ends: not released.wait(60)
    desk.complete(day_at(at(1, 1)))
    desk.until(lambda: mapy.paths)
    desk.dialog(ProgressDialog).cancel.click()
    assert desk.outcomes == ["gave up"]
    released.set()
    desk.until(lambda: desk.tasks.idle)
    mapy.faults[None] = 429
    desk.complete(day_at(at(2, 2)))
    assert "the quota is spent" in desk.dialog(MessageDialog).message.text()
    assert desk.outcomes == ["gave up"] * 2


def test_the_offline_map_is_built_in_the_settings_and_can_be_cancelled(morning, town, town_map):
    desk, day = morning(), day_at("Bahnhofstr. 5, Gitterdorf")
    desk.complete(day)
    dialog = desk.dialog(SettingsDialog)
    dialog.services[Service.OFFLINE].click()
    dialog.form.osm_file.setText(str(town))
    dialog.save.click()
    dialog.cancel.click()
    desk.until(lambda: desk.tasks.idle)
    assert dialog.isVisible() and load_settings() is None
    dialog.save.click()
    day = desk.outcome()
    assert day.matrices["Shortest km"].leg("Depot", "C1") == pytest.approx(0.9, abs=0.01)
    desk.roads.add_scenery(day, plan_through(day, SHORTEST), desk.outcomes.append)
    drawn = desk.outcome()
    assert drawn == day and len(drawn.scenery.shapes) == 2 and drawn.scenery.streets


def test_a_town_centre_is_put_right_by_dragging_and_stays_right(morning, offline):
    desk, day = morning("offline", osm_file=offline), day_at("Nirgendwo 3, Gitterdorf", "Gartenweg 2")
    desk.complete(day)
    dialog = desk.dialog(ReviewDialog)
    assert dialog.list.count() == 1 and "Only the centre of Gitterdorf" in dialog.list.item(0).text()
    desk.until(
        lambda: desk.script(dialog, "!!(window.pinMap?.bridge && document.querySelector('.street-name'))")
    )
    canvas = dialog.map.view.browser.focusProxy()
    grip = canvas.rect().center() - QPoint(0, 25)
    QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=grip)
    for step in range(1, 14):
        QTest.mouseMove(canvas, grip + QPoint(10 * step, 0))
        desk.qtbot.wait(20)
    QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton, pos=grip + QPoint(130, 0))
    desk.until(lambda: dialog.moved)
    dialog.go_on.click()
    done = desk.outcome()
    # At this zoom 130 pixels are one block.
    assert done.orders[0].position == pytest.approx(at(6.5, 5.5), abs=0.0005) and not done.warnings
    tomorrow = morning()
    tomorrow.complete(day)
    assert tomorrow.outcome() == done


def test_a_depot_with_no_address_is_placed_by_hand(morning):
    desk, day = morning("estimate"), day_at(at(10, 0))
    desk.complete(replace(day, settings=replace(day.settings, depot_position=None)))
    dialog = desk.dialog(ReviewDialog)
    QTest.keyClicks(dialog.coordinates, "95, 15")
    dialog.go_on.click()
    assert "latitude and then longitude" in dialog.note.text()
    dialog.coordinates.selectAll()
    QTest.keyClicks(dialog.coordinates, "50.0N, 15,0E")
    dialog.go_on.click()
    assert desk.outcome().matrices["Shortest km"].leg("Depot", "C1") == 2.6


def test_an_estimate_asks_only_about_contradictions_and_lists_them_first(morning):
    desk = morning("estimate")
    desk.complete(day_at("Chrudim", "Husova 1, Kolín"))
    assert desk.outcome().matrices
    desk.complete(day_at("Chrudim", "Lhota", "Lesní 19, Lhota, 517 41"))
    listed = desk.dialog(ReviewDialog).list
    assert [listed.item(n).text().splitlines()[0] for n in range(listed.count())] == ["Shop 3", "Shop 2"]


def test_nothing_is_planned_until_a_town_that_contradicts_its_postcode_is_settled(morning):
    desk, day = morning("estimate"), day_at("Lipova 3, Chrudim, 357 01")
    desk.complete(day)
    desk.dialog(ReviewDialog).reject()
    assert desk.outcome() == "gave up"
    desk.complete(day)
    dialog = desk.dialog(ReviewDialog)
    dialog.go_on.click()
    assert dialog.isVisible() and not desk.outcomes and "Move or confirm" in dialog.note.text()
    dialog.coordinates.selectAll()
    QTest.keyClicks(dialog.coordinates, "49.951, 15.796")
    dialog.go_on.click()
    assert desk.outcome().orders[0].position == (49.951, 15.796)


def test_one_label_for_two_places_is_not_planned_without_a_route_planner(morning):
    told = Fact("order.one_label", customer="C1", first=2, row=3, label="C1 (Kolín)")
    desk = morning()
    desk.complete(replace(day_at(at(1, 0)), matrices=own_matrices("Depot", "C1"), warnings=(told,)))
    desk.dialog(SettingsDialog).reject()
    assert desk.outcome() == "gave up"


def test_a_home_is_reviewed_like_a_customer_beside_mapys_logo(morning, mapy):
    desk, van = morning("mapy", url=mapy.url), Vehicle(name="Van", start_at="Home")
    desk.complete(day_at(at(1, 0), vehicles=(van,), places=(Place(name="Home", address="Xyzzy"),)))
    dialog = desk.dialog(ReviewDialog)
    desk.until(lambda: desk.script(dialog, "!!document.querySelector('a.logo img')?.naturalWidth"))
    QTest.keyClicks(dialog.coordinates, "50, 15")
    dialog.go_on.click()
    assert desk.outcome().matrices["Shortest km"].leg("Home", "C1") == 0.24


def test_vehicles_and_driving_times_are_offered_as_far_as_the_service_takes_them(morning):
    desk = morning("valhalla", url="http://127.0.0.1:1")
    desk.roads.open_settings()
    form = (dialog := desk.dialog(SettingsDialog)).form
    form.is_lorry.click()
    form.dangerous_goods.click()
    form.driving_time.setText("115")
    chosen = {}
    for service in (Service.VALHALLA, Service.OSRM, Service.ESTIMATE):
        dialog.services[service].click()
        stated = form.settings()
        chosen[service] = bool(stated.lorry), stated.dangerous_goods, stated.driving_time_percent
        assert form.dangerous_goods.isVisible() == stated.dangerous_goods
    assert list(chosen.values()) == [(True, True, 115), (True, False, 115), (False, False, 115)]


def dialogs(desk):
    """Each of them, in each of its states."""
    desk.complete(day_at(at(1, 1), at(2, 2), matrices=own_matrices("Depot", "C1")))
    settings = desk.dialog(SettingsDialog)
    for service in Service:
        settings.services[service].click()
        desk.qtbot.wait(50)  # Nested layouts settle over several turns of the event loop.
        yield settings
    settings.form.detour.setText("9")
    settings.save.click()
    yield settings
    settings.form.detour.setText("1,5")
    settings.test.click()
    desk.until(settings.test.isEnabled)
    yield settings
    settings.save.click()
    desk.outcome()
    held = threading.Event()
    with pytest.MonkeyPatch.context() as patch:  # Or the progress would be over before it is looked at.
        patch.setattr(corrections, "found_before", lambda pins: held.wait(60) and {})
        desk.complete(day_at("Chrudim", "Xyzzy", "Lhota, 517 41"))
        yield desk.dialog(ProgressDialog)
        held.set()
    yield desk.dialog(ReviewDialog)


def test_every_text_comes_from_the_catalogues(morning, speak):
    speak("xx")
    names = ["Shop", "Chrudim", "Lhota", "Xyzzy", "Mapy.com", "Valhalla", "OSRM"]
    assert {text for dialog in dialogs(morning()) for text in unmarked(dialog, names)} == set()


@pytest.mark.parametrize("language", ["cs", "de"])
def test_nothing_is_clipped(morning, speak, language):
    speak(language)
    assert [text for dialog in dialogs(morning()) for text in clipped(dialog)] == []
