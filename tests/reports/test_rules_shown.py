"""Collections, dangerous goods, homes and pieces on maps, sheets, phones and in Excel."""

from dataclasses import replace
from html.parser import HTMLParser

import pytest
from openpyxl import load_workbook

from dispatch_app.model import Consignment, Load, Place, Position, Priority, Unplanned
from dispatch_app.model.vehicle import LAST_STOP
from dispatch_app.reports.excel import write_excel
from dispatch_app.reports.map_content import circuit_content
from dispatch_app.reports.maps import map_state
from dispatch_app.reports.navigation import navigation
from dispatch_app.reports.phone_numbers import numbers_to_dial
from dispatch_app.reports.phones import phone_html, write_phone_sheets
from dispatch_app.reports.places import real_places
from dispatch_app.reports.sheets import sheets_html
from tests.reports.days import (
    AWKWARD_NAMES,
    TOWNS,
    VAN,
    awkward_day,
    crowded_day,
    shop_day,
    small_day,
    small_plan,
    stop,
)

HOME = Place(name="Home of A", address="Polní 3, Sezemice", position=Position(50.066, 15.853))


def chemical_day():
    """The van leaves from a home and ends at its last stop, which has two of A7's four pieces."""
    day = shop_day()
    changes = {
        "A1": {"collect": Load(300, 0, 2), "adr_points": 240.0},
        "A3": {"adr_points": 400.0, "priority": Priority.HIGH},
        "A7": {"may_split_into": 4},
    }
    van = replace(VAN, start_at=HOME.name, end_at=LAST_STOP, max_adr_points=1000)
    orders = tuple(replace(each, **changes.get(each.id, {})) for each in day.orders)
    day = replace(day, orders=orders, vehicles=(van,), places=(HOME,))
    plan = small_plan(day)
    pieces = [replace(orders[6], piece=number, load=Load(350)) for number in (1, 2, 3, 4)]
    morning, night = plan.circuits
    night = replace(night, stops=(*night.stops, stop(Consignment(tuple(pieces[:2])), 1500)), end_at=LAST_STOP)
    rest = Unplanned(Consignment(tuple(pieces[2:])), "No room.")
    return day, replace(plan, circuits=(replace(morning, start_at=HOME.name), night), unplanned=(rest,))


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.words = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("href", "src")]

    def handle_data(self, data):
        self.words += data


def test_lines_run_from_the_home_and_stop_at_the_last_stop():
    state = map_state(*chemical_day())
    morning, night = (circuit["legs"] for circuit in state["circuits"])
    assert (morning[0]["points"][0], morning[-1]["points"][1]) == (HOME.position, TOWNS["Depot"])
    assert (night[0]["points"][0], night[-1]["points"][1]) == (TOWNS["Depot"], TOWNS["Svitavy"])
    assert [marker["title"] for marker in state["markers"] if marker["kind"] == "base"] == [HOME.name]


@pytest.mark.parametrize(("end_at", "has_depot"), [("", True), (HOME.name, False), (LAST_STOP, False)])
def test_a_drivers_map_has_the_depot_only_if_the_trip_goes_there(end_at, has_depot):
    day, plan = chemical_day()
    plan = replace(plan, circuits=(replace(plan.circuits[0], end_at=end_at),))
    markers = circuit_content(day, plan, 0, real_places(day))["markers"]
    assert any(marker["kind"] == "depot" for marker in markers) == has_depot


def test_navigation_starts_at_the_home_and_does_not_lead_back_from_the_last_stop():
    day, plan = chemical_day()
    morning, night = (navigation(day, circuit, shortest_roads=True).links for circuit in plan.circuits)
    assert "start=15.85300,50.06600" in morning[-1].url
    assert "destination=49.75600,16.46800" in night[0].url and "end=16.46800,49.75600" in night[1].url


@pytest.mark.parametrize("page", [sheets_html, lambda day, plan: phone_html(day, plan, VAN.name)])
def test_a_driver_is_told_of_each_rule_and_only_where_it_is_used(page):
    told = ["640 of 1,000", "collect 300 kg, 2 pallets", "2 of 4 pieces", "high priority", HOME.name]
    special, plain = Page(page(*chemical_day())).words, Page(page(small_day(), small_plan(small_day()))).words
    assert all(words in special for words in told)
    assert not any(words in plain for words in ["ADR", "To collect", "pieces", "priority"])


def test_excel_has_a_row_for_each_part_of_a_split_order(tmp_path):
    write_excel(*chemical_day(), tmp_path / "plan.xlsx", None)
    header, *rows = load_workbook(tmp_path / "plan.xlsx")["Decisions"].values
    found = [dict(zip(header, row, strict=True)) for row in rows]
    parts = [(row["Weight kg"], row["Decision"]) for row in found if row["Order"] == "A7"]
    assert parts == [(700, "On a circuit"), (700, "Unplanned")]
    assert (found[0]["Collect kg"], found[0]["ADR points"]) == (300, 240)


def test_a_phone_page_calls_and_navigates_to_each_stop():
    day = small_day(phone="+420 601 000 111")
    links = Page(phone_html(day, small_plan(day), VAN.name)).links
    assert "tel:+420601000111" in links
    assert sum(link.startswith("https://www.google.com/maps/dir/") for link in links) == 4


def test_names_stay_text_on_a_phone_and_in_its_file_name(tmp_path):
    day = awkward_day()
    (path,) = write_phone_sheets(day, small_plan(day), tmp_path)
    page = Page(path.read_text(encoding="utf-8"))
    assert path == tmp_path / "2025-03-14 i Van i =2+2.html"
    assert not page.tags & {"script", "i"} and all(name in page.words for name in AWKWARD_NAMES[:4])


def test_vehicles_whose_file_names_clash_each_get_a_file(tmp_path):
    day = small_day()
    plan = small_plan(day)
    vans = (replace(VAN, name="Van/1"), replace(VAN, name="VAN:1"))
    circuits = tuple(replace(c, vehicle=van, trip=1) for c, van in zip(plan.circuits, vans, strict=True))
    paths = write_phone_sheets(day, replace(plan, circuits=circuits), tmp_path)
    assert len({path.name.casefold() for path in paths}) == 2


def test_saving_again_removes_the_page_of_a_vehicle_that_no_longer_goes(tmp_path):
    day, plan = crowded_day(2, 1)
    kept, _ = write_phone_sheets(day, plan, tmp_path)
    others = [tmp_path / "2025-03-14 my notes.html", tmp_path / "2025-03-13 Van 2 Driver A.html"]
    others[0].write_text("<p>Mine</p>")
    others[1].write_bytes(kept.read_bytes())
    write_phone_sheets(day, replace(plan, circuits=plan.circuits[:1]), tmp_path)
    assert set(tmp_path.iterdir()) == {kept, *others}


@pytest.mark.parametrize(
    ("cell", "currency", "country", "dialled"),
    [
        ("601 000 111 (7-15 h)", "CZK", "", ["601000111"]),
        ("601111111.0", "CZK", "", ["601111111"]),
        ("601111111.0", "EUR", "CZ", ["+420601111111"]),
        ("+420 601 000 111; 602 000 222", "CZK", "", ["+420601000111", "602000222"]),
        ("466 123 456 ext. 12", "CZK", "", ["466123456"]),
        ("089/1234567 / 0171/7654321", "EUR", "", ["0891234567", "01717654321"]),
        ("089/1234567 / 0171/7654321", "EUR", "DE", ["+49891234567", "+491717654321"]),
        ("089 1234567 7-15 Uhr", "EUR", "", ["0891234567"]),
        ("0049 (0)30 1234567", "EUR", "", ["+49301234567"]),
        ("0049 (0)30 1234567", "CZK", "", ["+49301234567"]),
        ("+49 (0)30 1234567", "", "", ["+49301234567"]),
        ("601 000 11", "CZK", "", []),
        ("ring 8-12, ext. 204", "CZK", "", []),
    ],
)
def test_numbers_to_dial(cell, currency, country, dialled):
    day = small_day(phone=cell, country=country)
    assert list(numbers_to_dial(day.orders[0], replace(day.settings, currency=currency))) == dialled
