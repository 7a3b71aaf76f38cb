"""Setting up and running the sweep."""

import math
from typing import NamedTuple

import numpy as np

from dispatch_app.circuit.budget import Budget
from dispatch_app.circuit.kernels.outlook import STAIR, Outlook
from dispatch_app.circuit.kernels.pieces import LABEL
from dispatch_app.circuit.kernels.roads import Network
from dispatch_app.circuit.kernels.sweep import GROUP, Layer, Rules, Workspace, sweep
from dispatch_app.circuit.kernels.tighten import Limits, tighten

SWEEP_BYTES = 900_000_000
BYTES_PER_LEG = 130  # in all the other arrays, which take their room from the sweep's
FRONT_ROOM = 4096


class Outcome(NamedTuple):
    path: np.ndarray | None
    bound: float  # no path is cheaper, unless it reaches the cutoff
    labels: int


def find_limits(network: Network, cutoff: float, budget: Budget) -> Limits | None:
    """What holds for all tours below the cutoff; None if there are none. Void if the budget runs out."""
    size = len(network.service)
    limits = Limits(
        earliest=np.full(size, network.spans["first"][0]),
        latest=np.full(size, network.spans["last"].max()),
        usable=np.isfinite(network.minutes),
        precedes=np.zeros((size, size), bool),
        leg_min=np.empty((size, size)),
        path_min=np.empty((size, size)),
    )
    if not tighten(network, limits, budget.meter):
        return None
    if network.duration_cost > 0 and cutoff < math.inf and not budget.is_spent:
        least_legs = np.where(limits.usable, network.cost, math.inf)[:, 1:].min(axis=0).sum()
        longest = (cutoff - least_legs) / network.duration_cost
        limits.latest[-1] = min(limits.latest[-1], limits.latest[0] + longest)
        if not tighten(network, limits, budget.meter):
            return None
    return limits


def leg_floors(network: Network, limits: Limits) -> np.ndarray:
    """The least each leg can add to the value; infinite for legs that cannot be used."""
    leg_min = np.where(limits.usable, limits.leg_min, 0)
    driving = leg_min - network.service[:, None]
    floors = network.cost + network.driving_cost * driving + network.duration_cost * leg_min
    return np.where(limits.usable, floors, math.inf)


def build_rules(network: Network, limits: Limits) -> Rules:
    deadlines = np.where(limits.precedes.T, math.inf, limits.latest - limits.path_min)
    urgent = np.argsort(deadlines, axis=1, kind="stable")
    return Rules(
        successors=bit_rows(limits.usable),
        predecessors=bit_rows(limits.precedes.T),
        urgent=urgent,
        deadline=np.take_along_axis(deadlines, urgent, axis=1),
        leg_min=limits.leg_min,
        leg_floor=leg_floors(network, limits),
        earliest_return=float(limits.earliest[-1]),
    )


def bit_rows(members: np.ndarray) -> np.ndarray:
    size = members.shape[1]
    padded = np.zeros((len(members), -(-size // 64) * 64), bool)
    padded[:, :size] = members
    return np.packbits(padded, axis=1, bitorder="little").view("<i8").astype(np.int64)


def simple_outlook(leg_floor: np.ndarray) -> Outlook:
    """The bound that costs nothing to find: every stop is entered and left by its cheapest leg."""
    size = len(leg_floor)
    entering, leaving = np.zeros((2, size))
    entering[1:] = np.nan_to_num(leg_floor[:, 1:].min(axis=0), posinf=0)
    leaving[:-1] = np.nan_to_num((leg_floor[:-1] - entering).min(axis=1), posinf=0)
    stairs = np.empty(size, STAIR)
    stairs["until"], stairs["cost"] = math.inf, leaving
    one_each = np.arange(size + 1)
    towns = np.empty((0, 1), np.int64), np.empty(0)
    watched = np.zeros((size, 1), np.int64), np.zeros(size, np.int64)
    return Outlook(entering + leaving, *towns, *watched, one_each, one_each, stairs)


def widest_sweep(size: int) -> int:
    """The width at which a sweep fills its share of memory."""
    per_label = 3 * LABEL.itemsize + 2 * GROUP.itemsize + 16 * (size // 64 + 1) + 48 + 6 * size
    return (SWEEP_BYTES - BYTES_PER_LEG * size * size) // per_label


def run_sweep(
    network: Network, rules: Rules, outlook: Outlook, width: int, cutoff: float, budget: Budget
) -> Outcome:
    size, words = rules.successors.shape
    space = Workspace(
        labels=np.empty(width, LABEL),
        offspring=np.empty(2 * width + FRONT_ROOM, LABEL),
        front=np.empty(FRONT_ROOM, LABEL),
        ranks=np.empty(2 * width + FRONT_ROOM),
        table=np.empty(4 * width + 4, np.int32),
        trail_parent=np.empty(width * size, np.int32),
        trail_node=np.empty(width * size, np.int16),
    )
    layer, spare = (Layer(np.empty(width, GROUP), np.zeros((width, words), np.int64)) for _ in range(2))
    layer.groups[0], layer.served[0, 0] = (outlook.prize[1:].sum(), 0, 1), 1
    path = np.zeros(size, np.int64)
    budget.charge(5000)
    value, dropped, labels = sweep(network, rules, outlook, space, layer, spare, cutoff, path, budget.meter)
    return Outcome(path if value < math.inf else None, min(value, dropped), labels)
