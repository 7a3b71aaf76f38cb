"""Vehicles, and the places at which they start and end. Times are minutes from the day's midnight."""

import math
from dataclasses import dataclass, field

from dispatch_app.model.hours import DAY_MIN, Window
from dispatch_app.model.load import NO_LIMIT, Load
from dispatch_app.model.position import Position

LAST_STOP = "last stop"
"""As a vehicle's `end_at`: its day ends where its last service does."""
_EVENING_MIN, _NIGHT_SHIFT_MIN = 18 * 60, 12 * 60


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """It holds the values in force. The reader puts in those of `model.defaults` for the empty cells."""

    name: str
    driver: str = ""
    capacity: Load = NO_LIMIT
    cost_per_km: float = 1.0
    cost_per_hour: float = 0.0
    fixed_cost: float = 0.0
    start: float = 420.0
    end: float = math.inf
    max_trips: int = 1
    reload_min: float = 0.0
    break_after_min: float = math.inf
    break_min: float = 0.0
    features: frozenset[str] = frozenset()
    colour_number: int | None = field(default=None, compare=False)
    """Which of the vehicles' colours it has. The first Day that holds it gives it one, which it keeps."""
    rate_assumed: bool = False
    """Nobody stated a cost per km. The plan then counts km, and its cost is no money."""
    break_after_work_min: float = math.inf
    max_driving_min: float = math.inf
    max_working_min: float = math.inf
    max_adr_points: float = math.inf
    start_at: str = ""
    end_at: str = ""
    """Matrix labels, or empty for the depot. `end_at` may be LAST_STOP."""
    days: frozenset[int] = frozenset()
    """The weekdays on which it works, with 0 for Monday; empty for every working day."""
    max_km: float = math.inf
    """How far it may drive in the whole day."""
    unlimited: frozenset[str] = field(default=frozenset(), compare=False)
    """The fields of Load for which `none` was stated, so that the infinite capacity is no oversight."""
    max_night_working_min: float = math.inf
    """The limit on the working day if any of it falls between 00:00 and 04:00, of this night or the next."""
    defaults: tuple[tuple[str, float], ...] = ()
    """Each attribute whose cell was empty, with the value that it was given."""

    def __post_init__(self) -> None:
        """A value that has been changed since is stated. A stated working day holds at night too."""
        changed = {name for name, value in self.defaults if getattr(self, name, value) != value}
        if changed:
            object.__setattr__(self, "defaults", tuple(d for d in self.defaults if d[0] not in changed))
        if "max_working_min" in changed:
            object.__setattr__(self, "max_night_working_min", math.inf)

    @property
    def unstated(self) -> frozenset[str]:
        """The attributes that hold a default, and so show as empty cells."""
        return frozenset(name for name, _ in self.defaults)

    @property
    def night_shift(self) -> Window | None:
        """Its shift, if that passes midnight. One that starts in the evening and has no end does."""
        has_no_end = self.end == math.inf and self.start >= _EVENING_MIN
        end = self.start + _NIGHT_SHIFT_MIN if has_no_end else self.end
        return Window(self.start, end) if DAY_MIN < end < math.inf else None


@dataclass(frozen=True, kw_only=True)
class Place:
    """A driver's home or a branch. Its name is its label in the matrices."""

    name: str
    address: str = ""
    postcode: str = ""
    position: Position | None = None
