"""The check names each way in which a stated plan can be wrong."""

from dataclasses import replace

import pytest

from dispatch_app.model import Delivery, InputError
from dispatch_app.planning import plan_day
from tests.planning.days import faults, flat_tariff, order, road_day, van

ORDERS = [
    order("A", window=(500, 560), service_min=20, delivery=Delivery.OWN),
    order("B", kg=2000, window=(600, 700)),
    order("C"),
]
DAY = road_day(
    {"A": 100, "B": 150, "C": -200},
    ORDERS,
    [van(kg=2010, end=900, break_after_min=270, break_min=45)],
    flat_tariff(30),
)


def circuit(stated):
    return stated["circuits"][0]


def first_stop(stated):
    return circuit(stated)["stops"][0]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda s: s["carrier"].clear(), "order C appears 0 times"),
        (lambda s: first_stop(s)["orders"].append("C"), "different customers"),
        (lambda s: first_stop(s)["orders"].append("C"), "has 2,020 kg on board but can carry only 2,010 kg"),
        (lambda s: first_stop(s)["orders"].append("Z"), "the day has no order Z"),
        (lambda s: circuit(s).update(vehicle="Bus"), "the day has no vehicle Bus"),
        (lambda s: circuit(s).update(depart=400), "is not ready until 07:00"),
        (lambda s: first_stop(s).update(start=510), "cannot reach customer A by 08:30"),
        (lambda s: first_stop(s).update(start=570, leave=590), "10 min after its window closes"),
        (lambda s: first_stop(s).update(leave=first_stop(s)["start"]), "before 20 min of service are over"),
        (lambda s: first_stop(s).update(leave=first_stop(s)["leave"] + 5), "stays at customer A"),
        (lambda s: circuit(s)["breaks"].clear(), "when a break is due"),
        (
            lambda s: circuit(s)["breaks"].append({"start": first_stop(s)["start"], "minutes": 45}),
            "during service",
        ),
        (lambda s: circuit(s)["stops"][1].update(start=700, leave=700), "is back at"),
        (
            lambda s: s["circuits"].append(circuit(s) | {"stops": [], "breaks": [], "depart": 950}),
            "makes 2 trips",
        ),
        (lambda s: s["carrier"][0].update(price=20), "the tariff gives 30 for order C, not 20"),
        (
            lambda s: s["carrier"].append({"orders": ["A"], "price": 30}),
            "may not go by carrier: its Delivery is own",
        ),
        (lambda s: s["unplanned"].append(s["carrier"].pop()), "unplanned although the carrier would take it"),
        (lambda s: s["totals"].update(km=299), "the total km is 300, not 299"),
    ],
)
def test_a_fault_is_named(change, fault, tmp_path):
    plan = plan_day(DAY)
    assert faults(DAY, plan, tmp_path) == []
    assert any(fault in found for found in faults(DAY, plan, tmp_path, change))


def test_a_break_that_is_not_due_is_a_fault(tmp_path):
    relaxed = replace(DAY, vehicles=(replace(DAY.vehicles[0], break_after_min=400),))
    assert faults(relaxed, plan_day(DAY), tmp_path) == ["Van takes a break that is not due"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda s: first_stop(s).update(start="soon"), r"circuits\[0\].stops\[0\].start should be a number"),
        (lambda s: s.pop("totals"), 'has no "totals"'),
    ],
)
def test_a_malformed_plan_is_refused_with_the_place(change, message, tmp_path):
    with pytest.raises(InputError, match=message):
        faults(DAY, plan_day(DAY), tmp_path, change)
