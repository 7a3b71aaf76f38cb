"""Seeded random problems, and a judge of solutions that shares no code with the kernels."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest

from dispatch_app.circuit import Problem, Slot, Traffic

HORIZON = 90


def random_legs(dice, size, longest=12, missing=0.0):
    """Asymmetric, with zero legs and no regard for the triangle inequality."""
    lengths = [0, *range(longest + 1)]
    legs = [
        [math.nan if dice.random() < missing else dice.choice(lengths) for _ in range(size)]
        for _ in range(size)
    ]
    return np.array(legs, float)


def random_slots(dice, service, horizon, flexible):
    slots = []
    for _ in range(dice.choice([0, 1, 1, 1, 2])):
        opens = dice.randrange(horizon)
        closes = opens + 4 * dice.randrange(horizon // 6)
        if dice.random() < 0.15:
            opens, closes = dice.choice([(-math.inf, closes), (opens, math.inf)])
        slots.append(Slot.of(opens, closes, 0.25 * flexible, service, must_finish=dice.random() < 0.3))
    return tuple(slots)


def random_problem(seed, size, *, traffic=False, horizon=HORIZON * 2 // 3, **fixed):
    """Any mix of terms. Without traffic all times are whole, and so are the best ones."""
    dice = random.Random(seed)
    service = [dice.randrange(4) for _ in range(size)]
    flexible = dice.random() < 0.6
    departure = dice.randrange(4)
    settings = {
        "travel_min": random_legs(dice, size, missing=0.05),
        "leg_cost": random_legs(dice, size) * dice.choice([0, 1, 1, 0.37]),
        "service_min": service,
        "slots": [random_slots(dice, minutes, horizon, flexible) for minutes in service],
        "earliest_departure": departure,
        "latest_departure": departure + dice.choice([0, 10, math.inf]),
        "latest_return": dice.choice([horizon, horizon * 3 // 2]),
        "early_cost": dice.choice([0, 0.5, 2]),
        "late_cost": dice.choice([0.25, 1]),
        "driving_cost": dice.choice([0, 1, 1.5]),
        "duration_cost": dice.choice([0, 0, 0.3, 1]),
        "may_wait": dice.random() < 0.5,
    }
    if traffic:
        changes = sorted(dice.sample(range(horizon), 5))
        speeds = [[dice.choice([0.5, 1, 1, 2]) for _ in range(6)] for _ in range(2)]
        classes = np.array([[dice.randrange(2) for _ in range(size)] for _ in range(size)])
        settings["traffic"] = Traffic(changes, speeds, classes)
    return Problem(**settings | fixed)


def arrival(problem, tail, head, leave):
    minutes = problem.travel_min[tail, head]
    return problem.traffic.arrival(tail, head, leave, minutes) if problem.traffic else leave + minutes


def penalty(problem, node, arrive, start, slack=1e-6):
    """The penalty for starting then, or infinity if the rules forbid it."""
    if start < arrive - slack:
        return math.inf
    if not problem.slots[node]:
        return 0 if problem.may_wait or start <= arrive + slack else math.inf
    return min(
        (
            problem.early_cost * max(0, slot.opens - start) + problem.late_cost * max(0, start - slot.closes)
            for slot in problem.slots[node]
            if slot.earliest - slack <= start <= slot.latest + slack
            and (problem.may_wait or start <= max(arrive, slot.opens) + slack)
        ),
        default=math.inf,
    )


def assert_keeps_the_rules(problem, solution):
    """The stated times can be driven, and add up to the stated value."""
    tour, starts, leaves = solution.tour, solution.starts, solution.leaves
    assert tour[0] == 0
    assert sorted(tour) == list(range(problem.size))
    assert problem.earliest_departure - 1e-6 <= starts[0] == leaves[0] <= problem.latest_departure + 1e-6
    value = 0
    for place, (tail, head) in enumerate(pairwise([*tour, 0])):
        arrive = arrival(problem, tail, head, leaves[place])
        value += problem.leg_cost[tail, head] + problem.driving_cost * (arrive - leaves[place])
        if head:
            value += penalty(problem, head, arrive, starts[place + 1])
            stay = leaves[place + 1] - starts[place + 1] - problem.service_min[head]
            assert -1e-6 <= stay <= (math.inf if problem.may_wait else 1e-6)
    assert arrive == pytest.approx(solution.returns, abs=1e-5)
    assert arrive <= problem.latest_return + 1e-6
    assert value + problem.duration_cost * (arrive - starts[0]) == pytest.approx(solution.value, abs=1e-5)
