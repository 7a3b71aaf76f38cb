"""Iterated local search without windows: stretches are swapped, and reversed if costs are symmetric."""

from typing import NamedTuple

import numpy as np

from dispatch_app.circuit.kernels.dice import leniency, roll
from dispatch_app.circuit.kernels.meter import USED, phase_is_over
from dispatch_app.compiled import inner_kernel, lean_kernel

LONGEST_KICK = 30


class Ring(NamedTuple):
    nodes: np.ndarray
    position: np.ndarray
    cost: np.ndarray
    near: np.ndarray  # each node's likeliest successors
    is_symmetric: bool
    least_gain: float  # less may be rounding


@inner_kernel
def _at(ring: Ring, place: int) -> int:
    size = len(ring.nodes)
    return ring.nodes[place - size if place >= size else place]


@inner_kernel
def _ahead(ring: Ring, origin: int, node: int) -> int:
    distance = ring.position[node] - ring.position[origin]
    return distance + len(ring.nodes) if distance < 0 else distance


@inner_kernel
def _reverse(ring: Ring, first: int, length: int) -> None:
    nodes, size = ring.nodes, len(ring.nodes)
    left, right = first % size, (first + length - 1) % size
    for _ in range(length // 2):
        nodes[left], nodes[right] = nodes[right], nodes[left]
        ring.position[nodes[left]], ring.position[nodes[right]] = left, right
        left, right = (left + 1 if left + 1 < size else 0), (right - 1 if right else size - 1)


@inner_kernel
def _swap(ring: Ring, first: int, one: int, two: int) -> None:
    """Exchange two stretches of these lengths. Any two of the ring's three will do, so take the shortest."""
    three = len(ring.nodes) - one - two
    if one >= max(two, three):
        first, one, two = first + one, two, three
    elif two > three:
        first, one, two = first + one + two, three, one
    for begin, length in ((first, one), (first + one, two), (first, one + two)):
        _reverse(ring, begin, length)


@inner_kernel
def _wake(ring: Ring, queue: np.ndarray, place: int) -> None:
    """Queue both ends of the leg that ends at a place.

    `queue[0]` is a stack of nodes, with its height in the last cell; `queue[1]` marks the nodes on it.
    """
    for offset in range(2):
        node = ring.nodes[(place - offset) % len(ring.nodes)]
        if not queue[1, node]:
            queue[1, node], queue[0, queue[0, -1]] = 1, node
            queue[0, -1] += 1


@inner_kernel
def _gain_by_swap(ring: Ring, queue: np.ndarray, node: int) -> float:
    cost, here = ring.cost, ring.position[node]
    after = _at(ring, here + 1)
    for second in ring.near[node]:
        gain = cost[node, after] - cost[node, second]
        if gain <= 0:
            continue
        first_end, one = _at(ring, ring.position[second] - 1), _ahead(ring, after, second)
        for rest in ring.near[first_end]:
            open_gain, both = (
                gain + cost[first_end, second] - cost[first_end, rest],
                _ahead(ring, after, rest),
            )
            if open_gain > 0 and both > one:
                second_end = _at(ring, ring.position[rest] - 1)
                closed_gain = open_gain + cost[second_end, rest] - cost[second_end, after]
                if closed_gain > ring.least_gain:
                    for offset in (0, one, both):
                        _wake(ring, queue, here + 1 + offset)
                    _swap(ring, here + 1, one, both - one)
                    return closed_gain
    return 0.0


@inner_kernel
def _gain_by_reversal(ring: Ring, queue: np.ndarray, node: int) -> float:
    cost, size = ring.cost, len(ring.nodes)
    for side in range(2):
        beside = _at(ring, ring.position[node] + 2 * side - 1)
        for other in ring.near[node]:
            beyond = _at(ring, ring.position[other] + 2 * side - 1)
            gain = cost[node, beside] + cost[other, beyond] - cost[node, other] - cost[beside, beyond]
            if gain > ring.least_gain:
                first, length = ring.position[node] + side, _ahead(ring, node, other)
                for offset in (0, length):
                    _wake(ring, queue, first + offset)
                if 2 * length > size:
                    first, length = first + length, size - length
                _reverse(ring, first, length)
                return gain
    return 0.0


@inner_kernel
def _kick(ring: Ring, queue: np.ndarray, dice: np.ndarray) -> float:
    """Put three short stretches in the opposite order, which no one move undoes. Returns the cost."""
    size = len(ring.nodes)
    longest, first = min(LONGEST_KICK, (size - 1) // 3), roll(dice, size)
    one, two, three = 1 + roll(dice, longest), 1 + roll(dice, longest), 1 + roll(dice, longest)
    whole, added = one + two + three, 0.0
    for offset in (0, one, one + two, whole):
        added -= ring.cost[_at(ring, first + offset - 1), _at(ring, first + offset)]
        _wake(ring, queue, first + offset)
    for offset, length in ((0, whole), (0, three), (three, two), (three + two, one)):
        _reverse(ring, first + offset, length)
    for offset in (0, three, three + two, whole):
        added += ring.cost[_at(ring, first + offset - 1), _at(ring, first + offset)]
    return added


@inner_kernel
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@lean_kernel
def reshape(
    ring: Ring,
    queue: np.ndarray,
    kept: np.ndarray,
    best: np.ndarray,
    heat: float,
    dice: np.ndarray,
    meter: np.ndarray,
) -> None:
    """Improve the ring for the meter's phase, and leave the best one met in `best`. `kept` is scratch."""
    size = len(ring.nodes)
    for place in range(0, size, 2):
        _wake(ring, queue, place)
    value, kept_value, best_value = 0.0, np.inf, np.inf
    while True:
        while queue[0, -1]:
            queue[0, -1] -= 1
            node = queue[0, queue[0, -1]]
            queue[1, node] = 0
            gain = _gain_by_reversal(ring, queue, node) if ring.is_symmetric else 0.0
            value -= gain if gain else _gain_by_swap(ring, queue, node)
            meter[USED] += 14
        if value < best_value - ring.least_gain:
            best_value = value
            _copy(ring.nodes, best)
        if value <= kept_value + leniency(dice, heat):
            kept_value = value
            _copy(ring.nodes, kept)
        else:
            value = kept_value
            _copy(kept, ring.nodes)
            for place in range(size):
                ring.position[kept[place]] = place
        meter[USED] += 20 + size // 8
        if phase_is_over(meter):
            return
        value += _kick(ring, queue, dice)
