"""Postcodes, ranked doubts, and what is kept about where customers are."""

import datetime as dt
import functools
import json
import re
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from dispatch_app.model import InputError, Objective, Position, Vehicle
from dispatch_app.model.earth import air_km
from dispatch_app.model.fetched import Pin
from dispatch_app.model.vehicle import LAST_STOP, Place
from dispatch_app.roads import Job, RoadError, cache, corrections, pins, postal_areas, spelling, towns
from dispatch_app.roads.locating import Locator
from dispatch_app.roads.pins import AddressesInDoubt
from dispatch_app.store import Store, restore
from dispatch_app.store import pins as stored
from dispatch_app.wording import kind_of, say
from tests.roads.grid import at, day_at, pins_of, plan_through
from tests.roads.servers import hit

SHORTEST = Objective.SHORTEST_KM
PARDUBICE, KOSTELEC = Position(50.04, 15.78), Position(50.12, 16.21)


def with_first(day, **changes):
    return replace(day, orders=(replace(day.orders[0], **changes), *day.orders[1:]))


def found(address, near=None):
    pin = Pin(label="C1", name="", address=address)
    return Locator(None, None, [pin]).find(pin, near, Job())


def pin_of(planner, day):
    return pins_of(planner, day)[1]


@pytest.mark.parametrize(
    ("address", "postcode", "place", "kind"),
    [
        ("Lesní 19, Lhota, 517 41", "", KOSTELEC, "town_elsewhere"),
        ("Lesní 19, Lhota", "51741", KOSTELEC, "town_elsewhere"),
        ("Husova 5, Brno", "517 41", KOSTELEC, "town_elsewhere"),
        ("Horní Lhota 5", "517 41", KOSTELEC, "only_postcode"),
        ("Husova 5, Kostelec", "517 41", KOSTELEC, "only_town"),
        ("Lipová 5", "530 02", PARDUBICE, "only_postcode"),
        ("Praha 5", "", Position(50.09, 14.42), "only_town"),
        ("", "150 00", Position(50.09, 14.42), "only_postcode"),
        ("", "811 01", Position(48.15, 17.11), "only_postcode"),
        ("Hlavná 1, Žilina", "010 01", Position(49.22, 18.74), "only_town"),
        ("", "D-80331", Position(48.14, 11.58), "only_postcode"),
        ("Ring 1, Dresden", "1067", Position(51.05, 13.74), "only_town"),
        ("Markt 2, 15230 Frankfurt", "", Position(52.35, 14.55), "only_town"),
        ("1010 Wien", "", Position(48.21, 16.37), "only_town"),
        ("", "A-4020", Position(48.31, 14.29), "only_postcode"),
        ("", "50-001", Position(51.1, 17.04), "only_postcode"),
    ],
)
def test_the_postcode_places_an_address_with_no_map(planner, address, postcode, place, kind):
    pin = pin_of(planner("estimate"), with_first(day_at(address, depot=PARDUBICE), postcode=postcode))
    assert air_km(pin.position, place) < 10
    assert kind_of(pin.doubt) in (f"pin.{kind}", "pin.far_from_rest" if not address else "")


def test_names_alone_put_polish_postcodes_near_their_listed_positions(monkeypatch):
    """Poland's list has positions, so it can check the way in which the other countries' are worked out."""
    codes, entries = postal_areas._listed("PL")
    names = {code: [entry._replace(position=None) for entry in listed] for code, listed in entries.items()}
    monkeypatch.setattr(postal_areas, "_listed", lambda country: (codes, names))
    monkeypatch.setattr(postal_areas, "_places", functools.cache(postal_areas._places.__wrapped__))
    found = [(postal_areas._area.__wrapped__("PL", code), entries[code][0].position) for code in codes[::50]]
    km = sorted(air_km(area.position, true) if area else 999 for area, true in found)
    assert km[len(km) // 2] < 6 and km[len(km) * 9 // 10] < 15
    assert sum(not (area and area.holds(true)) for area, true in found) < len(found) / 50


# Model-labelled. The list names most of the Czech and Slovak ones after a hamlet, or lacks them.
TOWNS = """284 01 Kutná Hora; 516 01 Rychnov nad Kněžnou; 572 01 Polička; 286 01 Čáslav; 539 01 Hlinsko
580 01 Havlíčkův Brod; 570 01 Litomyšl; 602 00 Brno; 702 00 Ostrava; 301 00 Plzeň; 460 01 Liberec
779 00 Olomouc; 370 01 České Budějovice; 400 01 Ústí nad Labem; 760 01 Zlín; 586 01 Jihlava; 390 01 Tábor
360 01 Karlovy Vary; 397 01 Písek; 669 02 Znojmo; 746 01 Opava; 350 02 Cheb; 339 01 Klatovy; 261 01 Příbram
541 01 Trutnov; 506 01 Jičín; 787 01 Šumperk; 790 01 Jeseník; 256 01 Benešov; 269 01 Rakovník; 434 01 Most
674 01 Třebíč; 755 01 Vsetín; 383 01 Prachatice; 347 01 Tachov; 393 01 Pelhřimov; 276 01 Mělník
040 01 Košice; 080 01 Prešov; 949 01 Nitra; 974 01 Banská Bystrica; 917 01 Trnava; 911 01 Trenčín
058 01 Poprad; 036 01 Martin; 960 01 Zvolen; 071 01 Michalovce; 945 01 Komárno; 984 01 Lučenec
934 01 Levice; 085 01 Bardejov; 066 01 Humenné; 022 01 Čadca; 905 01 Senica; 821 08 Bratislava
10115 Berlin; 04109 Leipzig; 90402 Nürnberg; 94032 Passau; 02826 Görlitz; 95028 Hof; 50667 Köln
24937 Flensburg; 78462 Konstanz; 8010 Graz; 5020 Salzburg; 6020 Innsbruck; 9900 Lienz
3100 St. Pölten; 00-950 Warszawa; 57-300 Kłodzko; 43-400 Cieszyn; 31-042 Kraków; 80-831 Gdańsk"""


def test_a_town_with_its_own_postcode_stays_put_and_the_postcode_alone_is_near_it():
    doubted, km = [], []
    for place in re.split("; |\n", TOWNS):
        code, name = re.fullmatch(r"([\d -]+) (.*)", place).groups()
        centre = towns.named(spelling.key(name))[0].position
        match = found(f"Hlavní 1, {place}", near := Position(centre.latitude + 0.4, centre.longitude))
        assert spelling.key(match.doubt.values["town"]).startswith(spelling.key(name))
        assert match.doubt.kind != "pin.town_elsewhere"
        doubted += [place] * (match.doubt.kind != "pin.only_town")
        if (alone := found(code, near)).doubt.kind == "pin.only_postcode":
            km.append(air_km(alone.position, match.position))
    assert len(doubted) <= 2 and len(km) > 55
    assert sorted(km)[len(km) // 2] < 5 and max(km) < postal_areas.REGION_KM


def test_the_days_other_addresses_tell_which_country_a_postcode_is_in(planner):
    day = planner("estimate").complete(day_at("Kassel", "Göttingen", depot="Industriestr. 1, 37073"))
    assert air_km(day.settings.depot_position, Position(51.53, 9.93)) < 10


def test_an_estimate_asks_about_contradictions_and_only_counts_the_town_centres(planner):
    day = day_at("Chrudim", "Husova 1, Kolín", "Lhota", "Lesní 19, Lhota, 517 41", depot=PARDUBICE)
    with pytest.raises(AddressesInDoubt) as asked:
        planner("estimate").complete(day)
    doubts = [each.values["doubt"].kind for each in asked.value.problems]
    assert doubts == ["pin.namesake", "pin.town_elsewhere"]
    (rest,) = planner("estimate").complete(replace(day, orders=day.orders[:2])).warnings
    assert (rest.kind, rest.values) == ("pin.roughly_placed", {"count": 2})


@pytest.mark.parametrize(
    "address",
    [
        "Lipova 3, Chrudim, 357 01",
        "Lipová 3a, 357 01 Chrudim",
        "Lipova 3 Chrudim 357 01",
        "Lipova, Chrudim, 357 01",
        "Chrudim, Lipova 3, 357 01",
        "3 Lipova, Chrudim, 357 01",
        "Rotava 5, Chrudim, 357 01",
    ],
)
def test_a_street_is_not_taken_for_the_village_of_its_name(address):
    match = found(address, PARDUBICE)
    assert (match.doubt.kind, match.doubt.values["town"]) == ("pin.town_elsewhere", "Chrudim")
    assert found(address.replace("357", "537"), PARDUBICE).doubt.values == {"town": "Chrudim"}


def test_a_street_in_an_unknown_town_is_not_placed():
    assert found("Lipova 3, Xyzzy", PARDUBICE) is None


def test_a_map_files_answer_is_held_against_the_postcode(planner, town):
    service = planner("estimate", osm_file=str(town))
    day = day_at(
        "Gartenweg 2, Gitterdorf, 517 41",
        "Nirgendwo 3, Gitterdorf, 517 41",
        "Lesní 19, 517 41",
        "Gartenweg 2, 1234 Gitterdorf",
    )
    with pytest.raises(AddressesInDoubt) as asked:
        service.complete(day)
    house, vague, absent, right = asked.value.pins[1:]
    assert (house.position, house.doubt.kind) == (at(1.5, 9.05), "pin.outside_postcode")
    assert [vague.doubt.kind, absent.doubt.kind, right.doubt] == [
        "pin.postcode_taken",
        "pin.only_postcode",
        "",
    ]
    assert max(air_km(pin.position, KOSTELEC) for pin in (vague, absent)) < 10


def test_mapys_guess_far_from_the_postcode_is_not_taken(planner, mapy):
    mapy.addresses["Lhota, 517 41"] = [hit("Lhota", Position(50.09, 14.01), "regional.municipality")]
    pin = pin_of(planner("mapy", url=mapy.url), day_at("Lhota, 517 41"))
    assert pin.doubt.kind == "pin.postcode_taken" and air_km(pin.position, KOSTELEC) < 10


@pytest.mark.parametrize(
    ("address", "is_shared"),
    [
        *(
            ("530 02 Pardubice", False),
            ("Praha 5", False),
            ("Chrudim", False),
            ("Pardubice 2, 530 02", False),
        ),
        *(("Praha 5 - Smíchov", False), ("150 00 Praha 5", False), ("10. Bezirk, 1100 Wien", False)),
        *(("50-001 Wrocław", False), ("Husova, 530 02 Pardubice", False), ("Hradec Králové 3", False)),
        *(
            ("Husova 5, 530 02 Pardubice", True),
            ("Plzeňská 1234/3, Praha 5", True),
            ("7 Gartenweg, Kolín", True),
        ),
    ],
)
def test_a_correction_moves_another_customer_only_in_the_same_house(planner, address, is_shared):
    day = day_at(address, address)
    corrections.remember({pins.stated_pins(day)[1]: at(9, 9)})
    first, second = planner("estimate").complete(day).orders
    assert (first.position, second.position == at(9, 9)) == (at(9, 9), is_shared)


def test_two_customers_in_one_house_can_each_have_their_own_ramp(planner):
    day = day_at("Husova 5, Chrudim", "Husova 5, Chrudim")
    for pin, position in zip(pins.stated_pins(day)[1:], (at(1, 1), at(2, 2)), strict=True):
        corrections.remember({pin: position})
    assert [order.position for order in planner("estimate").complete(day).orders] == [at(1, 1), at(2, 2)]


def test_corrections_come_back_with_a_backup_on_another_computer(planner, tmp_path, monkeypatch):
    day = day_at("Chrudim")
    corrections.remember({pins.stated_pins(day)[1]: at(9, 9)})
    Store().back_up(tmp_path / "backup.dispatch")
    monkeypatch.setenv("DISPATCH_HOME", str(tmp_path / "other"))
    assert pin_of(planner("estimate"), day).position != at(9, 9)
    restore(tmp_path / "backup.dispatch")
    assert pin_of(planner("estimate"), day).position == at(9, 9)


@pytest.fixture
def released(dispatch_home):
    """A data folder as the first release left it."""
    (dispatch_home / "roads").mkdir(parents=True)
    shutil.copy(
        Path(__file__).parents[1] / "store" / "formats" / "1.dispatch", dispatch_home / "store.dispatch"
    )
    kept = {"|husova 5 chrudim||": at(1, 1), "C2|chrudim||": at(2, 2), "|praha 5||": at(3, 3)}
    (file := dispatch_home / "roads" / "corrections.json").write_text(json.dumps(kept), encoding="utf-8")
    return file


def test_the_first_releases_corrections_move_into_the_store(planner, released):
    Store()
    released.unlink()
    estimate = planner("estimate")
    day = day_at("Husova 5, Chrudim", "Chrudim", "Praha 5")
    _, *placed = pins_of(estimate, day)
    assert [pin.position for pin in placed] == [at(1, 1), at(2, 2), at(3, 3)]
    assert [kind_of(pin.doubt) for pin in placed] == [None, None, "pin.shared"]
    corrections.remember({placed[2]: at(3, 3)})
    assert not estimate.complete(day).warnings


def test_they_never_overwrite_newer_ones_and_outlast_restoring_that_releases_backup(planner, released):
    day = day_at("Husova 5, Chrudim")
    corrections.remember({pins.stated_pins(day)[1]: at(7, 7)})
    Store()
    assert pin_of(planner("estimate"), day).position == at(7, 7)
    restore(Path(__file__).parents[1] / "store" / "formats" / "1.dispatch")
    assert pin_of(planner("estimate"), day).position == at(1, 1)


def test_a_damaged_store_is_named_rather_than_planning_without_the_corrections(planner, dispatch_home):
    dispatch_home.mkdir()
    (dispatch_home / "store.dispatch").write_bytes(b"not a store" * 100)
    with pytest.raises(RoadError, match=r"store\.dispatch"):
        planner("estimate").complete(day_at("Chrudim"))


def test_a_found_house_stays_with_its_customer_until_the_address_changes_or_it_is_forgotten(planner, town):
    day = day_at("Gartenweg 2, Gitterdorf", "Gitterdorf")
    planner("estimate", osm_file=str(town)).complete(day)
    house, centre = planner("estimate").complete(day).orders
    assert (house.position, centre.position) == (at(1.5, 9.05), None)
    assert pin_of(planner("estimate"), with_first(day, address="Gartenweg 3, Gitterdorf")).position is None
    corrections.forget_found()
    assert pin_of(planner("estimate"), day).position is None


@pytest.mark.parametrize(("days", "known"), [(0, True), (-1, False)])
def test_what_may_be_kept_only_for_a_time_runs_out(days, known):
    stored.keep(stored.FOUND, {"a": stored.KeptPin(at(1, 1), dt.date.today() + dt.timedelta(days))})
    assert bool(stored.kept(stored.FOUND, ["a"])) == known


def test_forgetting_says_so_when_the_cache_is_locked(planner, mapy, dispatch_home, monkeypatch):
    monkeypatch.setattr(cache, "PATIENCE_S", 0.01)
    planner("mapy", url=mapy.url, keep_days=7).complete(day_at(at(1, 1)), SHORTEST)
    with closing(sqlite3.connect(dispatch_home / "roads" / "cache.sqlite")) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(RoadError) as raised:
            cache.forget_answers()
        assert raised.value.problems[0].kind == "road.cache_in_use"
        other.rollback()
        cache.forget_answers()
        assert other.execute("SELECT count(*) FROM legs").fetchone() == (0,)


def day_from_home(home, **changes):
    van = Vehicle(name="Van", **{"start_at": "Home", "end_at": "Home", **changes})
    return day_at(at(5, 0), vehicles=(van,), places=(home, Place(name="Unused", address="Husova 9")))


def test_a_drivers_home_is_found_corrected_and_driven_from(planner, mapy):
    mapy.addresses["Husova 5"] = [hit("Husova 5", at(10, 0))]
    service = planner("mapy", url=mapy.url)
    day = service.complete(day_from_home(Place(name="Home", address="Husova 5")), SHORTEST)
    assert day.matrices["Shortest km"].labels == ("Depot", "C1", "Home") and mapy.asked("geocode") == 1
    assert (day.places[0].position, day.matrices["Shortest km"].leg("Home", "C1")) == (at(10, 0), 1.2)
    assert not service.has_work(day, SHORTEST)
    corrections.remember({day.fetched.pins[2]: at(15, 0)})
    day = service.complete(day, SHORTEST)
    assert day.matrices["Shortest km"].leg("Home", "C1") == 2.4
    plan = plan_through(day, SHORTEST)
    for end, last in (("", [(at(5, 0), at(0, 0))]), ("Home", [(at(5, 0), at(15, 0))]), (LAST_STOP, [])):
        driven = replace(plan, circuits=(replace(plan.circuits[0], start_at="Home", end_at=end),))
        shapes = service.with_shapes(day, driven).scenery.shapes
        assert [(shape.origin, shape.target) for shape in shapes] == [(at(15, 0), at(5, 0)), *last]


def test_a_home_that_cannot_be_placed_is_named(planner):
    day = planner("estimate").complete(day_from_home(Place(name="Home", address="Xyzzy")))
    assert [(each.kind, say(each.values["place"])) for each in day.warnings] == [
        ("pin.unplaced", "Home (Xyzzy)")
    ]
    with pytest.raises(InputError, match="Home lies far from the rest"):
        planner("estimate").complete(day_from_home(Place(name="Home", position=Position(15.0, 50.0))))
