"""Mapy.com against a stand-in, and with it what all web services share."""

import os
import socket
import ssl
import sys
import threading
import time
from dataclasses import replace
from email.utils import formatdate

import keyring
import numpy as np
import pytest
import trustme
from keyring.backends import fail

from dispatch_app.model import InputError, Objective, Position
from dispatch_app.roads import Cancelled, Job, RoadError, cache, corrections, keys, web
from dispatch_app.roads.geometry import decode
from dispatch_app.roads.osrm import Osrm
from dispatch_app.roads.pins import AddressesInDoubt
from dispatch_app.wording import say
from tests.roads.grid import at, day_at, pins_of, plan_through, spread
from tests.roads.servers import KEY, MapyStandIn, hit

SHORTEST = Objective.SHORTEST_KM


@pytest.fixture
def start(planner, mapy):
    return lambda **settings: planner("mapy", url=mapy.url, **settings)


def test_four_matrices_in_km_and_minutes_from_row_to_column(start, mapy):
    day = start().complete(day_at(at(0, 50)))
    legs = {name: (m.leg("Depot", "C1"), m.leg("C1", "Depot")) for name, m in day.matrices.items()}
    assert legs == {
        "Shortest km": (12.1, 12.0),
        "Shortest min": (18.15, 18.0),
        "Fastest km": (15.1, 15.0),
        "Fastest min": (10.067, 10.0),
    }
    assert "starts=15.000000%2C50.000000" in mapy.paths[0]


def test_blocks_have_at_most_100_cells_and_each_leg_is_asked_once(start, mapy):
    day = start().complete(day_at(*spread(24)), SHORTEST)
    assert list(day.matrices) == ["Shortest km", "Shortest min"]
    assert np.isfinite(day.matrices["Shortest km"].values).all()
    assert len(mapy.legs) == len(set(mapy.legs)) == 25 * 24
    assert len(mapy.paths) == 7


def test_negative_codes_never_become_distances(start, mapy):
    mapy.code_for = lambda *ends: -3 * (at(2, 2) in ends)
    day = start().complete(day_at(at(1, 1), at(2, 2), at(0, 2600)))
    for matrix in day.matrices.values():
        assert matrix.leg("Depot", "C1") > 0
        assert {matrix.leg("Depot", "C2"), matrix.leg("C2", "C1"), matrix.leg("Depot", "C3")} == {None}
    assert [(warning.kind, say(warning.values["place"])) for warning in day.warnings] == [
        ("pin.unreached", "Shop 2 (customer C2)"),
        ("pin.unreached", "Shop 3 (customer C3)"),
    ]


@pytest.mark.parametrize("code", [-1, -4])
def test_a_cell_that_failed_for_now_is_asked_again_alone(start, mapy, code):
    mapy.code_for = lambda *ends: code * (len(mapy.paths) == 1 and ends == (at(0, 0), at(1, 1)))
    day = start().complete(day_at(at(1, 1), at(2, 2)), SHORTEST)
    assert day.matrices["Shortest km"].leg("Depot", "C1") == pytest.approx(0.439, abs=0.001)
    assert len(mapy.legs) == 6 + 1


def test_a_cell_that_keeps_failing_is_not_kept_as_having_no_road(start, mapy):
    planner, day = start(), day_at(at(1, 1), at(2, 2))
    mapy.code_for = lambda *ends: -4 * (ends == (at(0, 0), at(1, 1)))
    day = planner.complete(day, SHORTEST)
    assert day.matrices["Shortest km"].leg("Depot", "C1") is None
    assert [(each.kind, each.values["count"]) for each in day.warnings] == [("pin.legs_timed_out", 1)]
    mapy.code_for = lambda *ends: -4 * (at(3, 3) in ends)
    assert (
        planner.complete(day_at(at(1, 1), at(3, 3)), SHORTEST).fetched.pins[2].doubt.kind == "pin.timed_out"
    )
    mapy.code_for = lambda *ends: 0
    day = planner.complete(day, SHORTEST)
    assert day.matrices["Shortest km"].leg("Depot", "C1") > 0 and not day.warnings


@pytest.mark.parametrize(
    ("fault", "words", "requests"),
    [
        (401, "does not know this key", 1),
        (403, "does not allow this key", 1),
        ((403, {"detail": [{"msg": "Out of credits"}]}), "the quota is spent", 1),
        (422, r"refused the request \(HTTP 422\): No, …", 1),
        (429, "the quota is spent", 4),
        ((429, {}, [("Retry-After", "86400")]), "the quota is spent", 1),
        (503, r"has a fault of its own \(HTTP 503\)", 4),
        ("cut", "was cut off", 4),
        ((200, {"matrix": [[{"length": 1, "duration": 1}]]}), "was not understood", 1),
        ((200, ["something else"]), "was not understood", 1),
        ((302, {}, [("Location", "/elsewhere")]), r"HTTP 302", 1),
    ],
)
def test_each_failure_has_its_own_message_and_none_shows_the_key(start, mapy, fault, words, requests):
    mapy.faults[None] = fault
    with pytest.raises(RoadError, match=words) as raised:
        start().complete(day_at(at(1, 1)))
    assert len(mapy.paths) == requests
    assert KEY not in str(raised.value) + "".join(mapy.paths)


def test_no_network(planner, mapy):
    with socket.socket() as deaf, pytest.raises(RoadError, match=r"No connection to Mapy.com at 127\.0"):
        deaf.bind(("127.0.0.1", 0))
        planner("mapy", url=f"http://127.0.0.1:{deaf.getsockname()[1]}").complete(day_at(at(1, 1)))


def test_a_server_that_never_answers(start, mapy, monkeypatch):
    monkeypatch.setattr(web, "TIMEOUTS_S", (5, 0.05))
    released = threading.Event()
    mapy.handle_error = lambda *request: None
    mapy.code_for = lambda *ends: not released.wait(30)
    with pytest.raises(RoadError, match="did not answer in time"):
        start().complete(day_at(at(1, 1)))
    released.set()


def test_passing_faults_are_retried_after_growing_pauses(start, mapy, monkeypatch):
    pauses = []
    monkeypatch.setattr(web, "PAUSES_S", (1, 2, 3))
    monkeypatch.setattr(Job, "wait", lambda job, seconds: pauses.append(seconds))
    mapy.faults = {1: "cut", 2: (429, {}, [("Retry-After", "7")]), 3: 500}
    assert start().complete(day_at(at(1, 1)), SHORTEST).matrices["Shortest km"].leg("C1", "Depot") == 0.339
    assert [pause for pause in pauses if pause >= 1] == [1, 7, 3]


@pytest.mark.parametrize(
    ("wanted", "seconds"), [(lambda: "7", 7), (lambda: formatdate(time.time() + 30), 30)]
)
def test_a_busy_server_is_left_alone_for_as_long_as_it_asks(start, mapy, monkeypatch, wanted, seconds):
    pauses = []
    monkeypatch.setattr(Job, "wait", lambda job, seconds: pauses.append(seconds))
    mapy.faults = {1: (503, {}, [("Retry-After", wanted())]), 2: (503, {}, [("Retry-After", "soon")])}
    start().complete(day_at(at(1, 1)), SHORTEST)
    assert [pause for pause in pauses if pause >= 1] == [pytest.approx(seconds, rel=0.5)]


@pytest.mark.skipif(sys.platform != "linux", reason="Only there can a test name the system's certificates")
def test_an_offices_own_certificate_is_trusted_once_the_system_does(planner, tmp_path, monkeypatch):
    monkeypatch.setenv(keys.VARIABLE, KEY)
    office, context, server = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), MapyStandIn()
    office.issue_cert("127.0.0.1").configure_cert(context)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    url = server.url.replace("http", "https")
    with server:
        with pytest.raises(RoadError, match="No secure connection"):
            planner("mapy", url=url).try_out()
        office.cert_pem.write_to_path(tmp_path / "office.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "office.pem"))
        assert "Mapy.com works" in say(planner("mapy", url=url).try_out())


def test_osrms_tiny_negative_distances_are_zero_and_null_is_no_road(mapy):
    table = {"distances": [[-0.3, None, 900]], "durations": [[-0.1, None, 60]]}
    mapy.faults[None], osrm = (200, table), Osrm(mapy.url)
    osrm._server._session.headers["X-Mapy-Api-Key"] = KEY
    legs = osrm.legs([at(0, 0)], spread(3), "fastest", Job())
    np.testing.assert_array_equal(legs, [[[0, 0], [np.nan, np.nan], [0.9, 1]]])


def test_requests_are_spaced_to_stay_under_30_a_second(start, monkeypatch):
    waits = []
    monkeypatch.setattr(web, "time", type("Clock", (), {"monotonic": staticmethod(lambda: 100.0)}))
    monkeypatch.setattr(Job, "wait", lambda job, seconds: waits.append(seconds))
    start().complete(day_at(at(1, 1)))
    assert 1 / 30 < max(waits) < 1 / 20


def test_nothing_is_fetched_twice_after_a_failure_or_cancel_halfway(start, mapy):
    planner, day, job = start(), day_at(*spread(29)), Job(lambda stage, share: share > 0.7 and job.stop.set())
    mapy.faults = {3: 403}
    with pytest.raises(RoadError):
        planner.complete(day, SHORTEST)
    with pytest.raises(Cancelled):
        planner.complete(day, SHORTEST, job)
    assert 200 < len(mapy.legs) < 30 * 29
    assert np.isfinite(planner.complete(day, SHORTEST).matrices["Shortest km"].values).all()
    assert len(mapy.legs) == 30 * 29


def test_answers_stay_off_the_disk_unless_asked_and_then_grow_old(start, mapy, dispatch_home, monkeypatch):
    mapy.addresses["Husova 5"] = [hit("Husova 5", at(1, 1))]
    day = day_at("Husova 5")
    start().complete(day, SHORTEST)
    assert not dispatch_home.exists()
    for _ in range(2):
        start(keep_days=7).complete(day, SHORTEST)
    assert (mapy.asked("geocode"), mapy.asked("matrix")) == (2, 2)
    corrections.forget_found()
    later = time.time() + 8 * cache.DAY_S
    monkeypatch.setattr(cache, "time", type("Clock", (), {"time": staticmethod(lambda: later)}))
    start(keep_days=7).complete(day, SHORTEST)
    assert (mapy.asked("geocode"), mapy.asked("matrix")) == (3, 3)


def test_a_damaged_cache_is_made_anew(start, mapy, dispatch_home):
    (dispatch_home / "roads").mkdir(parents=True)
    (dispatch_home / "roads" / "cache.sqlite").write_bytes(b"not a database" * 100)
    for _ in range(2):
        start(keep_days=7).complete(day_at(at(1, 1)), SHORTEST)
    assert len(mapy.paths) == 1
    cache.forget_answers()
    start(keep_days=7).complete(day_at(at(1, 1)), SHORTEST)
    assert len(mapy.paths) == 2


@pytest.mark.parametrize(
    ("position", "words"), [(Position(15.0, 50.0), "look swapped"), (Position(0, 0), "the coordinates 0, 0")]
)
def test_swapped_and_zero_coordinates_are_caught_before_any_request(start, mapy, position, words):
    with pytest.raises(InputError, match=f"Order A2 for Shop 2 .*{words}"):
        start().complete(day_at("Husova 5", position))
    assert not mapy.paths


def test_coordinates_that_are_all_swapped_show_against_the_depots_address(start, mapy):
    mapy.addresses["Husova 5"] = [hit("Husova 5", at(1, 1))]
    with pytest.raises(InputError, match=r"(?s)Order A1.*swapped.*Order A2"):
        start().complete(day_at(Position(15.0, 50.0), Position(15.1, 50.1), depot="Husova 5"))
    assert not mapy.asked("matrix")


def test_a_region_is_asked_about_and_its_correction_remembered(start, mapy):
    typed = "Neznámá 5 & {{x}}, Pardubice"
    mapy.addresses[typed] = [hit("Pardubice", at(5, 5), "regional.municipality", "Česko")]
    with pytest.raises(AddressesInDoubt) as asked:
        start().complete(day := day_at(typed), SHORTEST)
    (question,) = asked.value.problems
    assert (question.kind, question.values["doubt"].kind) == ("pin.order_in_doubt", "pin.only_region")
    assert typed in say(question) and "Pardubice, Česko" in say(question)
    corrections.remember({asked.value.pins[1]: at(0, 10)})
    for again in (day, day_at("NEZNAMA 5 & {{x}},Pardubice")):
        done = start().complete(again, SHORTEST)
        assert done.orders[0].position == at(0, 10) and not done.warnings
        assert done.matrices["Shortest km"].leg("C1", "Depot") == 2.4
    assert mapy.asked("geocode") == 1


@pytest.mark.parametrize(
    ("hits", "postcode", "doubt"),
    [
        ([hit("Husova 610/5", at(1, 1), zip="281 61")], "28161", ""),
        ([hit("Husova 5", at(1, 1), zip="537 01")], "28161", "pin.nearest_match"),
        ([hit("Husova 7", at(1, 1))], "", "pin.nearest_match"),
        ([hit("Husova", at(1, 1), "regional.street")], "", "pin.only_street"),
        (
            [hit("Husova 5", at(1, 1)), hit("Husova 5", at(50, 1), location="Chrudim")],
            "",
            "pin.twin",
        ),
        ([], "", "pin.not_found"),
    ],
)
def test_doubtful_matches(start, mapy, hits, postcode, doubt):
    mapy.addresses = {"Husova 5": hits, "Husova 5, 28161": hits}
    day = day_at("Husova 5", at(2, 2))
    day = replace(day, orders=(replace(day.orders[0], postcode=postcode), day.orders[1]))
    found = pins_of(start(), day)[1].doubt
    assert (found and found.kind) == doubt


def test_shapes_are_asked_once_and_a_leg_with_no_route_has_none(start, mapy):
    mapy.code_for = lambda origin, target: -3 * (target == at(0, 0))
    planner, day = start(), day_at(at(3, 4))
    for _ in range(2):
        scenery = planner.with_shapes(day, plan_through(day, "shortest-km")).scenery
        assert [decode(shape.line) for shape in scenery.shapes] == [[at(0, 0), at(0, 4), at(3, 4)]]
    assert "Mapy.com" in say(scenery.shapes_credit)
    assert mapy.asked("routeType=car_short") == len(mapy.paths) == 2


def test_the_key_goes_into_the_keyring_or_else_a_private_file(vault, dispatch_home, monkeypatch):
    assert keys.save_key(" first ") is None
    assert list(vault.secrets.values()) == ["first"] and not dispatch_home.exists()
    keyring.set_keyring(fail.Keyring())
    assert keys.load_key() == ""
    file = keys.save_key("second")
    assert keys.load_key() == "second"
    assert os.name == "nt" or file.stat().st_mode & 0o077 == 0
    keyring.set_keyring(vault)
    keys.save_key("third")
    assert keys.load_key() == "third" and not file.exists()
    monkeypatch.setenv(keys.VARIABLE, "fourth")
    assert keys.load_key() == "fourth"


@pytest.mark.parametrize(("key", "words"), [("", "needs an API key"), ("two\nlines", "Copy it again")])
def test_a_key_that_cannot_be_one_is_never_sent(start, mapy, monkeypatch, key, words):
    monkeypatch.setenv(keys.VARIABLE, key)
    with pytest.raises(RoadError, match=words):
        start().complete(day_at(at(1, 1)))
    assert not mapy.paths


@pytest.mark.parametrize("url", ["", "{own}", "http://", "http://me:pw9@{own}", "http://{own}?key=pw9"])
def test_a_bad_server_address_is_refused_and_not_repeated(mapy, url):
    with pytest.raises(RoadError, match="address") as raised:
        web.Server("Valhalla", url.format(own=mapy.url.removeprefix("http://")))
    assert "pw9" not in str(raised.value)
