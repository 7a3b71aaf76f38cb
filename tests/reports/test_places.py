from dataclasses import replace

import numpy as np
import pytest

from dispatch_app.model import Matrix, Position
from dispatch_app.reports.places import KM_PER_DEGREE, drawn_places
from tests.reports.days import TOWNS, small_day


def test_a_schematic_layout_keeps_the_distances():
    day = small_day(position=None)
    places = drawn_places(day)
    points = np.array(places.positions) * KM_PER_DEGREE
    assert places.schematic
    drawn_km = np.linalg.norm(points[:, None] - points, axis=2)
    assert drawn_km == pytest.approx(day.matrices["Shortest km"].values, abs=0.01)


def test_a_customer_with_no_roads_is_left_out_of_the_layout():
    day = small_day(position=None)
    km = day.matrices["Shortest km"].values.copy()
    km[3, :] = km[:, 3] = km[1, 2] = km[2, 1] = np.nan
    places = drawn_places(replace(day, matrices={"Shortest km": Matrix(tuple(TOWNS), km)}))
    assert set(TOWNS) - set(places.customers) == {"Depot", "Holice"}
    assert np.isfinite(places.positions).all()


@pytest.mark.parametrize(("placed", "schematic"), [(1, True), (4, False)])
def test_coordinates_are_used_when_they_place_half_the_customers(placed, schematic):
    day = small_day()
    orders = (*day.orders[:placed], *(replace(order, position=None) for order in day.orders[placed:]))
    assert drawn_places(replace(day, orders=orders)).schematic == schematic


def test_an_order_borrows_its_customers_coordinates_but_prefers_its_own():
    day = small_day()
    assert drawn_places(day).of([replace(day.orders[0], position=None)]) == TOWNS["Chrudim"]
    assert drawn_places(day).of([replace(day.orders[0], position=Position(1, 2))]) == (1, 2)
