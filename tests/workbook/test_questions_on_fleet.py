"""What is asked about vehicles and roads, and where each answer leads."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from dispatch_app.model.load import NO_LIMIT
from dispatch_app.workbook import Base, read_day, survey
from tests.workbook.books import DAY, KM, MINUTES, answering, grid, quiet
from tests.workbook.pasted import VAN, rows


def test_a_fleet_that_leaves_something_unsaid(fleet):
    read = fleet("Vehicle|Capacity kg|Cost per km", "Van||5", "Lorry|7500|")
    day = answering(read, "none", "24").day
    assert [(v.capacity, v.cost_per_km, v.rate_assumed) for v in day.vehicles] == [
        (NO_LIMIT, 5, False),
        (NO_LIMIT._replace(kg=7500), 24, False),
    ]
    assert [vehicle.name for vehicle in answering(read, "stays in").day.vehicles] == ["Lorry"]
    assert fleet("Vehicle|Capacity kg|Capacity pallets", "Van|900|none", load="Pallets")().day


def test_a_stored_fleet_is_asked_about_too_unless_it_said_none(fleet):
    van = replace(VAN, capacity=NO_LIMIT._replace(kg=900))
    assert (
        answering(rows("Order|Pallets", "A1|2", base=Base(vehicles=(van,))), "6")
        .day.vehicles[0]
        .capacity.pallets
        == 6
    )
    stored = fleet("Vehicle|Capacity kg|Capacity pallets", "Van|900|none")().day.vehicles
    assert rows("Order|Pallets", "A1|2", base=Base(vehicles=stored))().day


@pytest.mark.parametrize(
    ("header", "cells", "answers", "going"),
    [
        ("status", ("Active", "In Maintenance"), (), ["T1"]),
        ("status", ("Active", "On route"), ("no",), ["T1"]),
        ("is_available", ("true", "false"), (), ["T1"]),
        ("count", ("1", "2"), (), ["T1", "T2 1", "T2 2"]),
        ("MaxOrderCount", ("15", "15"), ("unused",), ["T1", "T2"]),
    ],
)
def test_which_vehicles_go_out(fleet, header, cells, answers, going):
    read = fleet(f"truck|capacity_kg|{header}", f"T1|800|{cells[0]}", f"T2|900|{cells[1]}")
    assert [vehicle.name for vehicle in answering(read, *answers).day.vehicles] == going


def test_a_fleets_units(fleet):
    read = fleet("Vehicle|Payload|Max driving min|max_distance", "Van|1.2|9|150")
    (van,) = answering(read, "Capacity kg, t", "Max driving min, h").day.vehicles
    assert (van.capacity.kg, van.max_driving_min, van.max_km) == (1200, 540, 150)


@pytest.mark.parametrize(
    ("name", "legs", "factor", "unit"), [("km", KM, 1000, "m"), ("min", MINUTES, 60, "s")]
)
def test_a_matrix_that_looks_like_another_unit(saved, sheets, name, legs, factor, unit):
    sheets[f"Shortest {name}"] = grid((np.array(legs) * factor).tolist())
    assert quiet(answering(partial(survey, saved()), f"Shortest {name}, {unit}").day) == DAY


def test_a_leg_of_no_km(saved, sheets):
    sheets["Shortest km"][1][4] = sheets["Shortest km"][4][1] = 0
    read = partial(survey, saved())
    either = (answering(read, answer).day.matrices["Shortest km"] for answer in ("no road", "same place"))
    assert [matrix.leg("Depot", "Beta") for matrix in either] == [None, 0]


def test_two_customers_in_one_house_are_no_question(saved, sheets):
    legs = [[0, 20, 20, 30], [20, 0, 0, 14], [20, 0, 0, 14], [30, 14, 14, 0]]
    sheets |= {"Shortest km": grid(legs), "Shortest min": grid(legs)}
    assert read_day(saved()).matrices["Shortest km"].leg("7", "Alfa") == 0


def test_the_place_called_depot_is_the_depot(saved, sheets):
    del sheets["Settings"]
    sheets |= {name: grid(KM, ("7", "Depot", "Alfa", "Beta")) for name in ("Shortest km", "Shortest min")}
    assert read_day(saved()).settings.depot == "Depot"


def test_a_fleet_column_that_says_which_vehicles_stay_in(fleet):
    read = fleet("Vehicle|Capacity kg|Remark 7", "Van|1200|active", "Lorry|7500|in repair")
    assert [vehicle.name for vehicle in answering(read, "In service").day.vehicles] == ["Van"]
