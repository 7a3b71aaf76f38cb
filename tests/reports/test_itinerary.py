from dataclasses import replace

import pytest

from dispatch_app.model import Break
from dispatch_app.reports.itinerary import Activity, itinerary
from tests.reports.days import small_day, small_plan


def steps_with(rest):
    plan = small_plan(small_day())
    return itinerary(plan, replace(plan.circuits[0], breaks=(rest,)))


@pytest.mark.parametrize(("start", "place"), [(470, 1), (490 - 1e-9, 2), (585, 3), (610, 4)])
def test_a_break_stands_where_it_is_taken(start, place):
    assert steps_with(Break(start, 5))[place].activity == Activity.BREAK


def test_a_break_taken_while_waiting_is_not_counted_as_waiting():
    (third,) = (step for step in steps_with(Break(575, 15)) if step.number == 3)
    assert third.waiting_min == 5
