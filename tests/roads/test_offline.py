"""Building the offline map, its addresses and its base map."""

import os
import shutil
import subprocess
from pathlib import Path

import osmium
import pytest

from benchmarks.roads import address_outcomes
from dispatch_app.model.earth import air_km
from dispatch_app.roads import Cancelled, Job, RoadError
from dispatch_app.roads.geometry import decode
from dispatch_app.roads.offline import streets
from dispatch_app.roads.offline.extract import open_extract
from dispatch_app.wording import say
from tests.roads.grid import OFF_THE_MAP, at, day_at


@pytest.fixture(scope="module")
def extract(town, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DISPATCH_HOME", str(tmp_path_factory.mktemp("home")))
        return open_extract(town, Job(), with_graph=False)


@pytest.mark.parametrize(
    ("address", "postcode", "east", "row"),
    [
        ("Bahnhofstrasse 3, 1234 Gitterdorf", "", 2.5, 0),
        ("BAHNHOF STR.3 GITTERDORF", "", 2.5, 0),
        ("Bahnhofstraße 1", "5678", 20.5, 0),
        ("Inselheim, Bahnhofstr 1", "", 20.5, 0),
        ("bahnhofstr. 2 A, gitterdorf", "", 1.7, 0),
        ("Muehlegasse Nr. 4, Gitterdorf, Gitterland", "", 3.5, 1),
        ("Bäckerei Zopf, Muhleg. 4, Giterdorf", "", 3.5, 1),
        ("St. Florinsweg 10 1234", "", 9.5, 2),
        ("nam. Republiky 602/3, Gitterdorf", "12 34", 2.5, 3),
        ("ul. Zizkova 3", "", 2.5, 4),
        ("Žižkova č.p. 605, Gitterdorf", "", 5.5, 4),
        ("7 Mill Rd, Gitterdorf 1234", "", 6.5, 5),
        ("7, Mill Road, Gitterdorf", "", 6.5, 5),
        ("1234, Mill Road 7", "", 6.5, 5),
        ("Kirchpl. 1, Gitterland", "", 0.5, 7),
    ],
)
def test_addresses_as_people_type_them(extract, address, postcode, east, row):
    assert extract.addresses.find(address, postcode, None, Job()) == (at(east, row + 0.05), "")


@pytest.mark.parametrize(
    ("address", "position", "doubt"),
    [
        ("Gitterdorf", at(5.5, 5.5), ("pin.only_town", "Gitterdorf")),
        ("Nirgendwo 3, Gitterdorf", at(5.5, 5.5), ("pin.only_town", "Gitterdorf")),
        ("Gartenweg, Gitterdorf", at(4.5, 9.05), ("pin.only_street", "Gartenweg, Gitterdorf")),
        ("Gartenweg 14", at(9.5, 9.05), ("pin.other_number", "Gartenweg 10, Gitterdorf")),
        ("Schulsrtasse 2, Gitterdorf", at(1.5, 6.05), ("pin.nearest_match", "Schulstrasse 2, Gitterdorf")),
        ("2 Old Mill Road, Gitterdorf", at(1.5, 5.05), ("pin.nearest_match", "Mill Road 2")),
        ("Alte Schulstrasse 2, Gitterdorf", at(1.5, 6.05), ("pin.nearest_match", "Schulstrasse 2")),
        ("Gartenweg 2, 1234 Inselheim", at(1.5, 9.05), ("pin.nearest_match", "Gartenweg 2, Gitterdorf")),
        ("Bahnhofstrasse 1", at(0.5, 0.05), ("pin.twin", "Bahnhofstrasse 1, Inselheim")),
    ],
)
def test_a_doubtful_address_says_what_was_found(extract, address, position, doubt):
    match = extract.addresses.find(address, "", at(0, 0), Job())
    kind, found = doubt
    assert match.doubt.kind == kind and found in say(match.doubt)
    assert air_km(match.position, position) < (0.25 if kind == "pin.only_street" else 0.001)


@pytest.mark.parametrize(
    "address", ["Gartenweg 2, 8000 Zürich", "'; DROP TABLE houses; --", "...", "9" * 5000]
)
def test_an_address_that_is_not_on_the_map_is_not_put_somewhere_else(extract, address):
    assert extract.addresses.find(address, "", at(0, 0), Job()) is None


@pytest.mark.public_data
def test_95_percent_of_500_typed_addresses_are_placed_within_50_m(public_data):
    outcomes = address_outcomes(next((public_data / "osm").glob("*.pbf")), seed=7)
    assert outcomes["within 50 m, sure"] + outcomes["within 50 m, flagged"] >= 475
    assert outcomes["farther, sure"] == 0


def test_the_base_map_has_the_streets_and_names_around_the_day(extract):
    scenery = extract.streets_around((at(0, 0), at(3, 3), OFF_THE_MAP))
    lines = {(street.kind, street.name): decode(street.line) for street in scenery.streets}
    assert lines["motorway", "Bypass"] == [at(0, 0), at(1, -2), at(9, -2), at(10, 0)]
    assert lines["minor", "Gartenweg"] == [at(0, 9), at(10, 9)]
    assert ("minor", "Inselgasse 7") not in lines
    assert [place.name for place in scenery.place_names] == ["Gitterdorf"]
    assert not extract.streets_around((OFF_THE_MAP,)).streets


def test_with_too_many_streets_those_near_the_stops_are_drawn(extract, monkeypatch):
    monkeypatch.setattr(streets, "MOST_POINTS", 100)
    drawn = extract.streets_around((at(2, 9), at(26, 6))).streets
    names = {street.name for street in drawn}
    assert {"Bypass", "Gartenweg", "Inselweg 6"} <= names and "Mühlegasse" not in names
    assert sum(len(decode(street.line)) for street in drawn) <= 100


def test_a_map_is_built_once_and_again_when_its_file_changes(town, town_map, planner, tmp_path):
    file = Path(shutil.copy(town, tmp_path / "mé, město.pbf"))

    def shares():
        seen = []
        planner("offline", osm_file=str(file)).prepare(Job(lambda stage, share: seen.append(share)))
        return seen

    first = shares()
    assert first == sorted(first) and first[0] == 0 and 0.8 < first[-1] <= 1
    assert not shares()
    os.utime(file, (0, 0))
    assert not planner("offline", osm_file=str(file)).is_prepared()
    file.unlink()
    assert planner("offline", osm_file=str(file)).complete(day_at("Gartenweg 1")).objectives


def test_cancel_ends_the_builder_and_leaves_nothing_half_made(town, dispatch_home, monkeypatch):
    started, job = [], Job()

    class Noted(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            started.append(self)
            job.stop.set()

    monkeypatch.setattr(subprocess, "Popen", Noted)
    with pytest.raises(Cancelled):
        open_extract(town, job, with_graph=False)
    assert started[0].returncode not in (None, 0)
    assert not list((dispatch_home / "roads" / "maps").iterdir())


def test_bad_files_are_named(town, tmp_path):
    (tmp_path / "cut.pbf").write_bytes(town.read_bytes()[:-200])
    osmium.SimpleWriter(str(tmp_path / "empty.pbf")).close()
    for name, words in (("cut", "made from cut.pbf"), ("empty", "has no roads"), ("gone", "does not exist")):
        with pytest.raises(RoadError, match=words):
            open_extract(tmp_path / f"{name}.pbf", Job(), with_graph=False)


def as_the_first_release_left_it(home):
    graph = next(home.glob("roads/maps/*/graph-*"))
    graph.unlink()
    (graph.parent / "tiles" / "2").mkdir(parents=True)
    return graph


def test_the_first_releases_map_is_rebuilt_and_so_is_a_damaged_one(offline, planner, dispatch_home):
    graph = as_the_first_release_left_it(dispatch_home)
    assert not planner("offline", osm_file=offline).is_prepared()
    assert planner("offline", osm_file=offline).complete(day_at(at(1, 0))).objectives
    assert graph.is_file() and not (graph.parent / "tiles").exists()
    graph.write_bytes(graph.read_bytes()[:5000])
    assert planner("offline", osm_file=offline).complete(day_at(at(2, 0))).objectives


def test_the_first_releases_map_is_asked_for_if_its_file_is_gone(town, planner, dispatch_home, tmp_path):
    file = Path(shutil.copy(town, tmp_path / "Łódź Ελλάδα.pbf"))
    planner("offline", osm_file=str(file)).prepare()
    as_the_first_release_left_it(dispatch_home)
    file.unlink()
    with pytest.raises(RoadError, match=file.name) as refused:
        planner("offline", osm_file=str(file)).prepare()
    assert refused.value.problems[0].kind == "road.needs_file_again"
    found = planner("estimate", osm_file=str(file)).complete(day_at("Gartenweg 3, Gitterdorf"))
    assert found.orders[0].position == at(2.5, 9.05)
