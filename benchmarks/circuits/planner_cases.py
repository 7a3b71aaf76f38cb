"""Circuits like those of a day's plan: towns, one-way detours, a few wide windows and a shift end."""

import random
import time
from collections.abc import Iterator
from statistics import median

import numpy as np

from dispatch_app.circuit import Problem, Slot, Status, Traffic, solve
from dispatch_app.circuit.formats.instance import straight_lines

KINDS = ("no windows", "some windows", "flexible, hourly cost", "rush hour")
STOPS = (5, 10, 15, 20, 25, 40)
CASES = 6
STEPS = 2e7
SHIFT_START = 420
RUSH_HOURS = Traffic.uniform([(450, 0.6), (540, 1), (900, 0.7), (1050, 1)])


def planner_case(kind: str, stops: int, seed: int) -> Problem:
    dice, size = random.Random(seed), stops + 1
    towns = [(dice.uniform(-25, 25), dice.uniform(-25, 25)) for _ in range(6)]
    points = np.array([[dice.gauss(centre, 4) for centre in dice.choice(towns)] for _ in range(size)])
    detours = np.array([[dice.uniform(1.2, 1.35) for _ in range(size)] for _ in range(size)])
    km = straight_lines(points) * detours
    order = [0]
    while len(order) < size:  # The fleet search hands over a fair tour; here each leg is among the shortest.
        left = [node for node in range(size) if node not in order]
        order.append(min(left, key=lambda node: km[order[-1], node] * dice.uniform(1, 2)))
    km = km[np.ix_(order, order)]
    minutes, service = km + 2 * np.sqrt(km), [0, *(dice.choice([5, 8, 10]) for _ in range(stops))]
    traffic = RUSH_HOURS if kind == "rush hour" else Traffic.uniform([])
    starts = [float(SHIFT_START)]
    for node in range(size):
        starts.append(traffic.arrival(0, 0, starts[-1] + service[node], minutes[node, (node + 1) % size]))
    share = 0.1 * (kind == "flexible, hourly cost")
    slots: list[tuple[Slot, ...]] = [()] * size
    for node in dice.sample(range(1, size), 0 if kind == "no windows" else stops // 3):
        width = dice.choice([120, 180, 240])
        opens = starts[node] - width * dice.random()
        slots[node] = (Slot.of(opens, opens + width, share),)
    return Problem(
        travel_min=minutes,
        leg_cost=km * (kind != "rush hour"),
        service_min=service,
        slots=slots,
        earliest_departure=SHIFT_START,
        latest_return=starts[-1] + 60,
        early_cost=0.5,
        late_cost=1,
        duration_cost=0.5 if share else 0,
        driving_cost=float(kind == "rush hour"),
        traffic=traffic,
    )


def planner_table() -> Iterator[str]:
    """For each kind and size: how many are proved within a plan's budget of steps, and the median time."""
    yield f"| Proved of {CASES}, median ms | {' | '.join(f'{stops} stops' for stops in STOPS)} |"
    yield "|---" * (1 + len(STOPS)) + "|"
    for kind in KINDS:
        yield f"| {kind} | {' | '.join(_cell(kind, stops) for stops in STOPS)} |"


def _cell(kind: str, stops: int) -> str:
    proved, times = 0, []
    for seed in range(CASES):
        problem, began = planner_case(kind, stops, seed), time.perf_counter()
        proved += solve(problem, steps=STEPS, start=range(stops + 1)).status in (
            Status.OPTIMAL,
            Status.INFEASIBLE,
        )
        times.append(1000 * (time.perf_counter() - began))
    return f"{proved}, {median(times):.{1 if median(times) < 10 else 0}f}"
