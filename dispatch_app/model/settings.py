"""The settings that hold for a whole day."""

import datetime as dt
from dataclasses import dataclass
from enum import StrEnum

from dispatch_app.model.load import Load
from dispatch_app.model.objective import Objective
from dispatch_app.model.position import Position

MONDAY_TO_FRIDAY = frozenset(range(5))


class DriversHours(StrEnum):
    """Which breaks and hours hold for a vehicle that states none."""

    EU = "EU"
    NONE = "none"


class WindowRule(StrEnum):
    START = "start"
    FINISH = "finish"


@dataclass(frozen=True, kw_only=True)
class Settings:
    depot: str
    date: dt.date | None = None
    depot_address: str = ""
    depot_position: Position | None = None
    currency: str = ""
    objective: Objective | None = None
    window_rule: WindowRule = WindowRule.START
    flexible_share: float = 0.0
    early_cost_per_min: float = 0.0
    late_cost_per_min: float = 0.0
    wait_out_traffic: bool = False
    usual_service_min: float = 10.0
    service_min_per_pallet: float = 0.0
    service_min_per_100_kg: float = 0.0
    """The reader gives these three to the orders that state no time."""
    drivers_hours: DriversHours = DriversHours.EU
    """The reader gives them to the vehicles that state none."""
    longest_wait_days: float = 5.0
    """How many working days after its first day an order may wait for a cheaper one."""
    working_days: frozenset[int] = MONDAY_TO_FRIDAY
    public_holidays: str = ""
    """Whose holidays the firm keeps, as a code of ISO 3166 such as `CZ` or `DE-BY`; empty for none."""
    closed_days: frozenset[dt.date] = frozenset()
    """The further dates on which the firm does not deliver."""
    exchange_rates: tuple[tuple[str, float], ...] = ()
    """Each foreign currency's code, with what one unit of it is worth in `currency`, in the codes' order."""

    @property
    def handling(self) -> Load:
        """The minutes that each kg, m3 and pallet add to the usual service time."""
        return Load(kg=self.service_min_per_100_kg / 100, pallets=self.service_min_per_pallet)
