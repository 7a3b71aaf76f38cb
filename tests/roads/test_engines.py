"""The real Valhalla and OSRM, as servers, and the offline map, on the generated town."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import requests

from benchmarks.valhalla_map import build_tiles
from dispatch_app.model import MATRIX_SHEETS, Objective
from dispatch_app.model.earth import air_km
from dispatch_app.roads import Job, Lorry, RoadError
from dispatch_app.roads.geometry import decode, encode
from dispatch_app.roads.valhalla import Valhalla
from dispatch_app.wording import kind_of, say
from tests.roads.fixtures import HAS_WHEELS
from tests.roads.grid import FARM, ISLAND, OFF_THE_MAP, at, day_at, plan_through, spread
from tests.roads.servers import osrm_server, valhalla_server

ALONG_THE_STREET_KM, BY_THE_BYPASS_KM = 2.0, 1.6 + 2 * 0.2 * 5**0.5


@pytest.fixture(scope="module")
def valhalla_url(town, tmp_path_factory):
    if not HAS_WHEELS:
        pytest.skip("The server is run on Linux only")
    with valhalla_server(build_tiles(town, tmp_path_factory.mktemp("valhalla"))) as url:
        yield url


@pytest.fixture(scope="module")
def osrm_url(town):
    if not HAS_WHEELS:
        pytest.skip("osrm-bindings is installed on Linux with Python 3.12 or newer")
    with osrm_server(town) as url:
        yield url


@pytest.fixture
def engine(request, planner):
    def make(service, **settings):
        if service == "offline":
            return planner(service, osm_file=request.getfixturevalue("offline"), **settings)
        return planner(service, url=request.getfixturevalue(f"{service}_url"), **settings)

    return make


@pytest.fixture
def sent(monkeypatch):
    """The URL of each request that goes out."""
    urls, send = [], requests.Session.send

    def noting(session, request, **options):
        urls.append(request.url)
        return send(session, request, **options)

    monkeypatch.setattr(requests.Session, "send", noting)
    return urls


def length_km(shape):
    return sum(air_km(*step) for step in pairwise(decode(shape.line)))


@pytest.mark.parametrize("service", ["valhalla", "offline"])
def test_the_shortest_road_is_the_street_and_the_fastest_the_bypass(engine, service):
    day = engine(service).complete(day_at(at(10, 0)))
    short_km, short_min, fast_km, fast_min = (day.matrices[name].leg("Depot", "C1") for name in MATRIX_SHEETS)
    assert (short_km, fast_km) == pytest.approx((ALONG_THE_STREET_KM, BY_THE_BYPASS_KM), abs=0.02)
    assert short_min == pytest.approx(4, abs=1)
    assert fast_min == pytest.approx(1.5, abs=0.3)
    assert not day.warnings and not day.estimated


def test_osrm_gives_the_fastest_pair_and_says_why_no_other(engine):
    osrm, day = engine("osrm"), day_at(at(10, 0))
    done = osrm.complete(day)
    assert list(done.matrices) == ["Fastest km", "Fastest min"]
    assert done.matrices["Fastest km"].leg("Depot", "C1") == pytest.approx(BY_THE_BYPASS_KM, abs=0.02)
    assert 1.5 <= done.matrices["Fastest min"].leg("Depot", "C1") <= 2.2
    assert osrm.default_objective(day) is Objective.FASTEST_KM
    with pytest.raises(RoadError, match="OSRM gives only the fastest roads"):
        osrm.complete(day, Objective.SHORTEST_KM)


@pytest.mark.parametrize("service", ["valhalla", "offline"])
def test_a_lorry_goes_round_the_low_bridge(engine, planner, service):
    day, van = day_at(FARM, depot=at(5, 9)), engine(service)
    lorry = planner(**{**vars(van.settings), "lorry": Lorry(height_m=3.8)})
    km = [each.complete(day).matrices["Shortest km"].leg("Depot", "C1") for each in (van, lorry)]
    assert km == pytest.approx([0.8, 2.8], abs=0.02)


@pytest.mark.parametrize("service", ["valhalla", "osrm", "offline"])
def test_the_island_and_a_point_20_km_off_the_map_are_named_and_the_rest_has_legs(engine, service):
    day = engine(service).complete(day_at(at(2, 3), OFF_THE_MAP, ISLAND, at(7, 7)), Objective.FASTEST_KM)
    km = day.matrices["Fastest km"].between(["Depot", "C1", "C4", "C2", "C3"])
    assert (km[:3, :3] + np.eye(3) > 0).all()
    assert np.isnan(km[:3, 3:]).all() and np.isnan(km[3:, :3]).all()
    assert [kind_of(warning) for warning in day.warnings] == ["pin.unreached"] * 2
    assert [kind_of(pin.doubt) for pin in day.fetched.pins[2:4]] == ["pin.off_road", "pin.cut_off"]


@pytest.mark.parametrize("service", ["valhalla", "osrm"])
def test_a_server_with_low_limits_gets_smaller_blocks(engine, service):
    places = [at(n % 5 + 2.5, n // 5 + 4) for n in range(20)]
    day = engine(service).complete(day_at(*places, depot=at(5, 5)), Objective.FASTEST_KM)
    km = day.matrices["Fastest km"]
    assert np.isfinite(km.values).all()
    assert [km.leg("C1", "C5"), km.leg("C20", "C16")] == pytest.approx([0.8, 0.8], abs=0.02)
    assert km.leg("C1", "C20") == pytest.approx(1.4, abs=0.02)


def test_places_too_far_apart_for_a_table_get_their_leg_from_a_route(engine):
    day = day_at(at(5, 14), depot=at(5, -2))
    assert air_km(day.settings.depot_position, day.orders[0].position) > 3
    km = engine("valhalla").complete(day, Objective.SHORTEST_KM).matrices["Shortest km"]
    assert km.leg("Depot", "C1") == pytest.approx(0.8 + 0.447 + 3.8, abs=0.03)


@pytest.mark.parametrize("service", ["valhalla", "osrm"])
def test_a_second_morning_asks_nothing_and_a_new_customer_only_its_own_legs(engine, sent, service):
    first = engine(service).complete(day_at(*spread(6), ISLAND), Objective.FASTEST_MIN)
    sent.clear()
    assert engine(service).complete(day_at(*spread(6), ISLAND), Objective.FASTEST_MIN) == first
    assert not sent
    engine(service).complete(day_at(*spread(6), at(3, 3)), Objective.FASTEST_MIN)
    assert len(sent) == 3  # Its nearest road, its row and its column.


@pytest.mark.parametrize(
    ("service", "objective", "km"),
    [
        ("valhalla", "shortest-km", ALONG_THE_STREET_KM),
        ("valhalla", "fastest-min", BY_THE_BYPASS_KM),
        ("offline", "shortest-km", ALONG_THE_STREET_KM),
        ("osrm", "fastest-min", BY_THE_BYPASS_KM),
    ],
)
def test_shapes_follow_the_roads_of_the_objective(engine, service, objective, km):
    day = day_at(at(10, 0), at(10, 2), at(9, 2), ISLAND, at(8, 2), OFF_THE_MAP, at(7, 2))
    drawn = engine(service).with_shapes(day, plan_through(day, objective))
    lengths = {(shape.origin, shape.target): length_km(shape) for shape in drawn.scenery.shapes}
    assert lengths[at(0, 0), at(10, 0)] == pytest.approx(km, abs=0.02)
    assert lengths[at(10, 0), at(10, 2)] == pytest.approx(0.4, abs=0.02)
    assert (at(7, 2), at(0, 0)) in lengths
    assert not {ISLAND, OFF_THE_MAP} & {end for leg in lengths for end in leg}
    assert drawn == day and "OpenStreetMap" in say(drawn.scenery.shapes_credit)


@pytest.mark.parametrize("service", ["valhalla", "osrm"])
def test_trying_a_server_out(engine, planner, service):
    right = engine(service)
    assert "answers" in say(right.try_out())
    other = "osrm" if service == "valhalla" else "valhalla"
    with pytest.raises(RoadError, match=r"at 127\.0\.0\.1"):
        planner(other, url=right.settings.url).try_out()


def test_a_server_takes_addresses_from_a_map_file_and_otherwise_names_the_customer(engine, planner, offline):
    day, osrm = day_at("Gartenweg 3, Gitterdorf", at(1, 1)), engine("osrm")
    assert "Shop 1 (customer C1, Gartenweg 3, Gitterdorf) cannot be placed" in say(
        osrm.complete(day).warnings[0]
    )
    done = planner(**vars(replace(osrm.settings, osm_file=offline))).complete(day)
    assert done.orders[0].position == at(2.5, 9.05) and not done.warnings


def test_a_servers_shortest_leg_is_never_longer_than_its_fastest():
    ends = [at(0, 0), at(9, 9)]

    def engine(action, request, job):
        is_shortest = request["costing_options"]["auto"].get("shortest")
        km, seconds = ([[12, 8]], [[900, 840]]) if is_shortest else ([[10, 9]], [[600, 480]])
        if action == "route":
            line = encode([ends[0], at(1 if is_shortest else 2, 0), ends[1]])
            return {"trip": {"legs": [{"shape": line, "summary": {"length": km[0][0]}}]}}
        return {"sources_to_targets": {"distances": km, "durations": seconds}}

    server = Valhalla(engine, "Valhalla", "test", None)
    assert server.legs(ends[:1], [ends[1], at(5, 5)], "shortest", Job()).tolist() == [[[10, 10], [8, 14]]]
    assert server.shapes(ends, "shortest", Job()) == [[ends[0], at(2, 0), ends[1]]]
