from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import pytest

from dispatch_app.model import Consignment, Fact, Order, Position
from dispatch_app.model.fetched import Fetched, Pin
from dispatch_app.reports.navigation import LONGEST_URL, links_to, navigation, stop_calls
from tests.reports.days import small_day, small_plan, stop


def navigate(*places, shortest_roads=False):
    orders = tuple(Order(id=str(n), customer=str(n), **place) for n, place in enumerate(places))
    stops = tuple(stop(Consignment((order,)), 480) for order in orders)
    circuit = replace(small_plan(small_day()).circuits[0], stops=stops)
    return navigation(replace(small_day(), orders=orders), circuit, shortest_roads=shortest_roads)


def queries(links, service):
    found = (parse_qs(urlsplit(link.url).query) for link in links if link.service == service)
    return [{key: value for key, (value,) in query.items()} for query in found]


def targets(query, separator, last):
    return [*(query["waypoints"].split(separator) if "waypoints" in query else []), query[last]]


@pytest.mark.parametrize("stops", [1, 3, 4, 15, 16, 40])
def test_links_lead_to_every_stop_in_order_within_each_services_limit(stops):
    positions = [Position(-33.5 - n / 100, -170.25) for n in range(stops)]
    links = navigate(*({"position": position} for position in positions)).links

    def route(per_link):
        return [*positions, Position(50.04, 15.78)] if stops % per_link else positions

    google = [targets(query, "|", "destination") for query in queries(links, "Google Maps")]
    assert [target for part in google for target in part] == [f"{lat:.5f},{lon:.5f}" for lat, lon in route(4)]
    assert max(map(len, google)) <= 3 + 1

    mapy = [targets(query, ";", "end") for query in queries(links, "Mapy.com")]
    assert [target for part in mapy for target in part] == [f"{lon:.5f},{lat:.5f}" for lat, lon in route(16)]
    assert max(map(len, mapy)) <= 15 + 1
    starts = [query["start"] for query in queries(links, "Mapy.com")]
    assert starts == ["15.78000,50.04000", *(part[-1] for part in mapy[:-1])]


@pytest.mark.parametrize(("shortest", "route_type"), [(True, "car_short"), (False, "car_fast")])
def test_mapy_takes_the_plans_roads(shortest, route_type):
    links = navigate({"position": Position(50, 15)}, shortest_roads=shortest).links
    assert queries(links, "Mapy.com")[0]["routeType"] == route_type


def test_an_address_stands_in_for_coordinates_and_stays_one_waypoint():
    (link,) = navigate({"address": "Úzká 1 | A&B #2", "postcode": "530 02"}).links
    assert queries([link], "Google Maps")[0]["waypoints"] == "Úzká 1 A&B #2, 530 02"


def test_a_stop_at_its_towns_centre_is_reached_by_its_address():
    day = small_day()
    pin = Pin(
        label="Holice", name="", position=day.orders[3].position, doubt=Fact("pin.only_town", town="Holice")
    )
    day = replace(day, fetched=Fetched(source="", own_matrices={}, pins=(pin,)))
    _, exact, rough = (links_to(call) for call in stop_calls(day, small_plan(day).circuits[0]))
    assert (
        queries(rough, "Google Maps")[0]["destination"]
        == queries(rough, "Waze")[0]["q"]
        == "Hlavní 1, Holice"
    )
    assert queries(exact, "Waze")[0]["ll"] == "49.95120,15.79530"


def test_no_link_drives_past_a_stop_that_it_cannot_name():
    links, left_out = navigate(
        {"address": "A"}, {"postcode": "530 02"}, {"address": "ž" * 500}, {"address": "B"}
    )
    assert [link.caption for link in links] == ["Stop 1", "Stop 4, depot"]
    assert left_out == [2, 3]


def test_long_addresses_make_more_links_not_denser_codes():
    links = navigate(*[{"address": "ž" * 30}] * 4).links
    assert [link.caption for link in links] == ["Stops 1–2", "Stops 3–4"]
    assert all(len(link.url) <= LONGEST_URL for link in links)


def test_stops_with_neither_position_nor_address_get_no_links():
    assert navigate({}, {}).links == []
