"""The day as the arrays that kernels read."""

from typing import Any, NamedTuple

import numpy as np

DEPOT = 0
ROUNDING = 1e-7
"""What sums of minutes or kg may be off by."""

Record = Any
"""One element of a record array, with its fields as attributes."""


def record_type(floats: str = "", integers: str = "", keys: str = "") -> np.dtype:
    kinds = ((floats, np.float64), (keys, np.uint64), (integers, np.int32))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


def records(shape: int | tuple[int, ...], kind: np.dtype) -> np.recarray:
    return np.zeros(shape, kind).view(np.recarray)


# `earliest` and `latest` span all of a stop's slots. `outside_cost` is the price of leaving it off the
# vehicles: the carrier's, or one above any plan's cost. `key` is random, for hashing routes.
STOP = record_type("kg m3 pallets service earliest latest outside_cost", "slot_count", "key")

# When service may start, and from when to when it costs no penalty.
SLOT = record_type("earliest opens closes latest")

# Vehicles of one `kind` are interchangeable; `twin` is the one before of that kind, or -1.
VEHICLE = record_type(
    "kg m3 pallets per_km per_min fixed start end reload break_after break_min",
    "max_trips kind twin",
    "key",
)

PERIOD = record_type("begins ends share")


class Tables(NamedTuple):
    km: np.ndarray
    """From row to column; infinite where there is no road."""
    minutes: np.ndarray
    km_to: np.ndarray
    """The transpose, so that the legs into one stop lie together in memory."""
    minutes_to: np.ndarray
    stops: np.recarray
    slots: np.recarray
    vehicles: np.recarray
    allowed: np.ndarray
    """By stop and vehicle: pins, needs and capacity permit it."""
    neighbours: np.ndarray
    """For each stop those that some vehicle may carry, by nearness."""
    traffic: np.recarray
    """Periods that cover all time."""
    least_pace: float
    """Real minutes for one matrix minute, at the day's best speed."""
    most_pace: float
    last_change: float
    """After this minute no window opens and no speed changes, so leaving later gains nothing."""
    early_cost: float
    late_cost: float
    plain: bool
    """Single hard windows, no traffic and no breaks."""
