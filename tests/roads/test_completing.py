"""What is asked for, and what stays, when a day is completed."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from dispatch_app.model import Carrier, InputError, Matrix, Objective, Position, Rate, Tariff
from dispatch_app.model.places import labelled
from dispatch_app.roads import Lorry, RoadSettings, Service, blocks
from dispatch_app.roads.geometry import decode, encode, simplified
from dispatch_app.roads.provider import Limits
from dispatch_app.roads.settings import load_settings, save_settings
from dispatch_app.workbook.reading import with_estimated_minutes
from tests.roads.grid import at, day_at, spread
from tests.roads.servers import hit

SHORTEST, FASTEST = Objective.SHORTEST_KM, Objective.FASTEST_KM


def own(*labels):
    legs = Matrix(labels, 77 * (1 - np.eye(len(labels))))
    return {"Shortest km": legs, "Shortest min": legs}


@pytest.fixture
def service(planner, mapy):
    return planner("mapy", url=mapy.url)


def test_a_day_with_its_own_matrices_asks_nothing(service, mapy):
    day = day_at("Husova 5", at(2, 2), matrices=own("Depot", "C1", "C2"))
    assert service.complete(day, SHORTEST) is day
    assert not mapy.paths


def test_only_the_new_customers_legs_are_asked_for(service, mapy):
    day = service.complete(day_at(*spread(3), matrices=own("Depot", "Absent", "C2", "C1")), SHORTEST)
    km = day.matrices["Shortest km"]
    assert km.labels == ("Depot", "Absent", "C2", "C1", "C3")
    assert (km.leg("Depot", "C1"), km.leg("Absent", "C2"), km.leg("C3", "Absent")) == (77, 77, None)
    assert (km.leg("Depot", "C3"), km.leg("C3", "C2")) == (0.6, 0.24)
    assert len(mapy.legs) == 6 and all(at(2.5, 0) in leg for leg in mapy.legs)
    assert not service.has_work(day, SHORTEST) and service.has_work(day, FASTEST)


def test_the_other_roads_wait_until_they_are_wanted(service, mapy):
    day = service.complete(day_at(*spread(3)), SHORTEST)
    assert {kind for kind, *_ in mapy.legs} == {"car_short"}
    assert service.complete(day, FASTEST).objectives == tuple(Objective)
    assert len(mapy.legs) == 2 * 12


def test_a_tariffs_zones_come_from_the_shortest_roads_whatever_the_objective(service, mapy):
    tariff = Tariff((Carrier(name="Post", rates=(Rate(up_to_kg=50, zone=100.0, price=9),)),))
    day = service.complete(day_at(at(50, 0), at(1, 1), tariff=tariff), FASTEST)
    assert day.zone_km("C1") == 12.0
    assert sum(kind == "car_short" for kind, *_ in mapy.legs) == 2
    assert np.isfinite(service.complete(day, SHORTEST).matrices["Shortest km"].values).all()


def test_a_completed_day_needs_only_a_late_orders_legs_even_after_a_restart(service, planner, mapy):
    day = service.complete(day_at(*spread(3)), SHORTEST)
    mapy.legs.clear()
    late = replace(day, orders=(*day.orders, day_at(*spread(4)).orders[3]))
    assert (
        planner("mapy", url=mapy.url).complete(late, SHORTEST).matrices["Shortest km"].leg("C4", "C3") == 0.24
    )
    assert len(mapy.legs) == 8


def test_a_changed_address_is_looked_up_again_and_gets_new_legs(planner):
    estimate = planner("estimate")
    day = estimate.complete(day_at("Husova 5, Chrudim", depot="Pardubice"), SHORTEST)
    moved = replace(day, orders=(replace(day.orders[0], address="Husova 5, Hradec Kralove"),))
    after = estimate.complete(moved, SHORTEST)
    km = [each.matrices["Shortest km"].leg("Depot", "C1") for each in (day, after)]
    assert km == pytest.approx([1.3 * 10, 1.3 * 19], rel=0.1)
    assert after.fetched.pins[1].doubt.values == {"town": "Hradec Králové"}


def test_a_doubt_from_the_cache_is_still_a_fact(planner, mapy):
    mapy.addresses["Husova 5"], day = [hit("Husova", at(1, 1), "regional.street")], day_at("Husova 5")
    doubts = [
        planner("mapy", url=mapy.url, keep_days=1).complete(day).fetched.pins[1].doubt for _ in range(2)
    ]
    assert [doubt.kind for doubt in doubts] == ["pin.only_street"] * 2 and mapy.asked("geocode") == 1


def test_a_customers_second_place_joins_matrices_that_know_only_the_first(service):
    day = day_at(at(1, 0), at(5, 0), matrices=own("Depot", "C1"))
    first, second = labelled([replace(order, customer="C1") for order in day.orders])
    km = service.complete(replace(day, orders=(first, second)), SHORTEST).matrices["Shortest km"]
    assert [km.leg("Depot", first.place), km.leg("Depot", second.place)] == [77, 1.2]
    assert km.leg(first.place, second.place) == 0.96


def test_real_minutes_replace_those_estimated_from_the_workbooks_km(planner, service):
    day = with_estimated_minutes(
        day_at(at(5, 0), matrices={"Shortest km": own("Depot", "C1")["Shortest km"]})
    )
    assert planner("estimate").complete(day, SHORTEST) is day
    done = service.complete(day, SHORTEST)
    assert not done.estimated_minutes and not service.has_work(done, SHORTEST)
    assert done.matrices["Shortest km"].leg("Depot", "C1") == 77
    assert 0 < done.matrices["Shortest min"].leg("Depot", "C1") < 10


def test_customers_at_one_place_are_asked_for_once(service, mapy):
    day = service.complete(day_at(at(5, 0), at(5, 0)), SHORTEST)
    assert day.matrices["Shortest km"].values.tolist() == [[0, 1.2, 1.2], [1.2, 0, 0], [1.2, 0, 0]]
    assert len(mapy.legs) == 2


def test_a_depot_with_no_place_is_refused_unless_the_day_has_matrices(service):
    day = day_at(at(1, 1), at(2, 2))
    day = replace(day, settings=replace(day.settings, depot_position=None))
    with pytest.raises(InputError, match=r"The depot cannot be placed.*Depot address"):
        service.complete(day, SHORTEST)
    done = service.complete(replace(day, matrices=own("Depot", "C1")), SHORTEST)
    assert done.matrices["Shortest km"].leg("C1", "C2") > 0
    assert done.warnings[-1].kind == "pin.own_legs_only"


def test_an_estimate_marks_only_the_roads_it_touched(planner):
    estimate, day = planner("estimate", detour=1.5), day_at(at(0, 100), matrices=own("Depot", "C1"))
    assert not estimate.complete(day, SHORTEST).estimated
    done = estimate.complete(day)
    assert (done.rests_on_estimate(SHORTEST), done.rests_on_estimate(FASTEST)) == (False, True)
    assert done.matrices["Fastest km"].leg("Depot", "C1") == 30
    assert done.matrices["Fastest min"].leg("Depot", "C1") == pytest.approx(10 + 25 / 65 * 60, abs=0.001)


@pytest.mark.parametrize("through_a_workbook", [False, True])
def test_real_roads_replace_estimates_but_not_the_workbooks_own_legs(planner, service, through_a_workbook):
    day = planner("estimate").complete(day_at(at(1, 0), at(5, 0), matrices=own("Depot", "C1")), SHORTEST)
    done = service.complete(replace(day, fetched=None) if through_a_workbook else day, SHORTEST)
    km = done.matrices["Shortest km"]
    assert (km.leg("Depot", "C1"), km.leg("Depot", "C2")) == (77, 1.2)
    assert day.estimated and not done.estimated


def test_settings_come_back_and_a_damaged_file_is_no_choice(dispatch_home):
    assert load_settings() is None
    save_settings(chosen := RoadSettings(service=Service.VALHALLA, url="u", lorry=Lorry(), keep_days=3))
    assert load_settings() == chosen
    for damage in ("{", "[]", '{"service": "other"}', "{}"):
        (dispatch_home / "roads" / "settings.json").write_text(damage, encoding="utf-8")
        assert load_settings() is None


@given(st.integers(1, 14).flatmap(lambda n: arrays(bool, (n, n))), st.integers(1, 40), st.booleans())
def test_blocks_cover_what_is_missing_and_a_paid_leg_exactly_once(missing, cells, metered):
    np.fill_diagonal(missing, False)
    asked = np.zeros(missing.shape, dtype=int)
    for block in blocks.cover(missing, Limits(cells, 2, metered)):
        assert 0 < block.size <= cells
        asked[block.cells] += 1
    np.fill_diagonal(asked, 0)
    assert (asked == missing).all() if metered else (asked >= missing).all()


def test_polylines_match_the_formats_published_example_at_a_tenth_of_its_scale():
    line = [Position(3.85, -12.02), Position(4.07, -12.095), Position(4.3252, -12.6453)]
    assert encode(line) == "_p~iF~ps|U_ulLnnqC_mqNvxq`@"
    assert decode(encode(line)) == line


def test_simplifying_keeps_corners_and_dead_ends():
    line = [at(0, 0), at(1, 0.001), at(2, 0), at(2, 3), at(2, 1)]
    assert simplified(line, 2) == [at(0, 0), at(2, 0), at(2, 3), at(2, 1)]
