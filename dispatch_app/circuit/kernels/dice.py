"""Random numbers whose state belongs to one search, so that searches in threads repeat exactly."""

import numpy as np

from dispatch_app.compiled import inner_kernel


def new_dice() -> np.ndarray:
    return np.ones(1, np.uint64)


@inner_kernel
def roll(dice: np.ndarray, sides: int) -> int:
    """A number below `sides`, from the high bits of a linear congruential generator."""
    dice[0] = dice[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return (int(np.int64(dice[0] >> np.uint64(33))) * sides) >> 31


@inner_kernel
def leniency(dice: np.ndarray, temperature: float) -> float:
    """How much worse a move may be and still be taken."""
    return -temperature * np.log((1 + roll(dice, 1 << 20)) / (1 << 20))
