"""The day as the arrays that kernels read.

Node 0 is the depot, the stops follow, and then any other places where vehicles start, reload or end. Nodes
that are not stops are terminals. A route is an array of nodes from its vehicle's start to its end.
"""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from dispatch_app.kernels.compiling import inner_kernel

DEPOT = 0
ROUNDING = 1e-7
"""What sums of minutes or kg may be off by."""
UNKNOWN = -1.0
"""In place of a cost or of minutes."""
DIMENSIONS = 4
"""Of a load: kg, m3, pallets and ADR points. A constant, so that loops unroll and loads lie in records."""

# Plain `njit` is strict about widths of integer, which the annotations do not tell apart.
if TYPE_CHECKING:
    wide = int
else:
    wide = np.int64

Record = Any
"""One element of a record array, with its fields as attributes."""


def record_type(floats: str = "", integers: str = "", keys: str = "", loads: str = "") -> np.dtype:
    kinds: Any = (
        (floats, np.float64),
        (loads, (np.float64, DIMENSIONS)),
        (keys, np.uint64),
        (integers, np.int32),
    )
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


def records(shape: int | tuple[int, ...], kind: np.dtype) -> np.recarray:
    return np.zeros(shape, kind).view(np.recarray)


# `earliest` and `latest` span all of a stop's slots. `outside_cost` is the price of leaving it off the
# vehicles: the carrier's, or one above any plan's cost. `key` is random, for hashing routes. `bulk` is the
# sum of all that it is brought and hands over, which only ranks stops. Its trip leaves no earlier than its
# `release`. It `is_plain` if it has one hard window, or none.
STOP = record_type(
    "bulk service earliest latest release outside_cost", "slot_count is_plain", "key", loads="demand collect"
)

# When service may start, and from when to when it costs no penalty.
SLOT = record_type("earliest opens closes latest")

# From `start` on, the floats are minutes. Vehicles of one `kind` are interchangeable; `twin` is the one
# before of that kind, or -1.
VEHICLE = record_type(
    "per_km per_min fixed max_km "
    "start end reload break_after break_min break_after_work max_driving max_working max_night_working",
    "start_node reload_node end_node max_trips kind twin",
    "key",
    loads="capacity",
)

PERIOD = record_type("begins ends share")


class Tables(NamedTuple):
    km: np.ndarray
    """From row to column; infinite where there is no road."""
    minutes: np.ndarray
    km_to: np.ndarray
    """The transpose, so that the legs into one stop lie together in memory."""
    minutes_to: np.ndarray
    stop_count: int
    stops: np.recarray
    """By node. A terminal is always open, and takes no time."""
    slots: np.recarray
    vehicles: np.recarray
    allowed: np.ndarray
    """By node and vehicle: pins, needs and capacity permit it."""
    neighbours: np.ndarray
    """For each node the stops that some vehicle may carry, by nearness."""
    traffic: np.recarray
    """Periods that cover all time."""
    least_pace: float
    """Real minutes for one matrix minute, at the day's best speed."""
    most_pace: float
    last_change: float
    """After this minute no window opens, no goods get ready and no speed changes, so there is no waiting."""
    early_cost: float
    late_cost: float
    plain: bool
    """Single hard windows and no traffic."""
    has_hours: bool
    """Whether any vehicle has breaks, or a limit on driving or on night work."""
    collects: bool
    """Whether any load grows on the way."""


def route_room(tables: Tables) -> int:
    """The most positions that a route can have: a trip for each stop."""
    return 2 * len(tables.stops) + 2


@inner_kernel
def is_stop(tables: Tables, node: int) -> bool:
    return (node > DEPOT) & (node <= tables.stop_count)


@inner_kernel
def unsigned(index: int) -> int:
    """Spares the hottest loops numba's test for an index that counts from the end."""
    return np.uint32(index)  # type: ignore[return-value]
