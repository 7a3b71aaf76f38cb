"""The estimate's distances within one town."""

import pytest

from dispatch_app.model import Day, Order, Position, Settings, Vehicle
from dispatch_app.roads.estimate import estimated_legs
from dispatch_app.roads.matrices import table


def legs(planner, *addresses, **settings):
    day = Day(
        orders=tuple(Order(id=f"A{n}", customer=f"C{n}", address=each) for n, each in enumerate(addresses)),
        vehicles=(Vehicle(name="Van"),),
        settings=Settings(depot="Depot", depot_position=Position(50.04, 15.78)),
        matrices={},
    )
    done = planner("estimate", **settings).complete(day)
    return table(done.matrices, "shortest", ["Depot", *(order.place for order in done.orders)])


def test_the_larger_the_town_the_further_apart_are_two_addresses(planner):
    small, middling, large = (
        legs(planner, f"Polní 1, {town}", f"Školní 2, {town}")[1, 2, 0]
        for town in ("538 21 Slatiňany", "537 01 Chrudim", "Praha")
    )
    assert 0.5 < small < 1.5 < middling < 3 and 10 < large < 20


def test_a_round_grows_with_the_root_of_the_number_of_addresses(planner):
    few, many = (legs(planner, *(f"Polní {n + 1}, Chrudim" for n in range(count))) for count in (2, 8))
    assert few[1, 2, 0] == pytest.approx(2 * many[1, 2, 0], abs=0.01)


def test_only_customers_in_one_house_are_no_distance_apart(planner):
    km = legs(planner, "Polní 1, Chrudim", "polni 1, Chrudim", "537 01 Chrudim", "537 01 Chrudim")[..., 0]
    assert km[1, 2] == 0 < km[1, 3] == km[3, 4]


def test_real_roads_can_tell_these_legs_for_estimates(planner):
    assert estimated_legs(legs(planner, "Polní 1, Chrudim", "Školní 2, Chrudim", driving_time_percent=120))[
        1, 2
    ]
