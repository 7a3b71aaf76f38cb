"""Random numbers from a state that each search keeps for itself, so that threads cannot disturb them."""

import numpy as np

from dispatch_app.compiled import inner_kernel


@inner_kernel
def uniform(state: np.ndarray) -> float:
    """From 0 up to, but not including, 1: the top bits of a 64-bit linear congruential generator."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(state[0] >> np.uint64(11)) * 2.0**-53


@inner_kernel
def below(state: np.ndarray, limit: int) -> int:
    return int(uniform(state) * limit)
