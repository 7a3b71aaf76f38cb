"""The planner's choice of route planner. It holds no key."""

import json
from dataclasses import asdict, dataclass, fields
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from dispatch_app.files import replacing
from dispatch_app.folders import data_folder
from dispatch_app.roads.provider import FASTEST, SHORTEST
from dispatch_app.wording import Fact, Text

USUAL_KEEP_DAYS = 30
MOST_KEEP_DAYS = 365
DETOUR_RANGE = (1.0, 3.0)
DRIVING_TIME_RANGE = (50.0, 300.0)
HEAVIEST_VAN_T = 3.5


class Service(StrEnum):
    MAPY = "mapy"
    VALHALLA = "valhalla"
    OSRM = "osrm"
    OFFLINE = "offline"
    ESTIMATE = "estimate"

    @property
    def label(self) -> Text:
        names = {"mapy": "Mapy.com", "valhalla": "Valhalla", "osrm": "OSRM"}
        return names.get(self) or Fact("road.offline" if self is Service.OFFLINE else "road.estimate")

    @property
    def roads(self) -> tuple[str, ...]:
        return (FASTEST,) if self is Service.OSRM else (SHORTEST, FASTEST)

    @property
    def usual_keep_days(self) -> int:
        """Mapy.com's terms may forbid keeping its answers, and an estimate is quicker made than read."""
        return 0 if self in (Service.MAPY, Service.ESTIMATE) else USUAL_KEEP_DAYS


class Lorry(NamedTuple):
    """The largest vehicle: the whole fleet shares one set of matrices."""

    height_m: float = 3.5
    width_m: float = 2.5
    length_m: float = 8.0
    weight_t: float = 12.0

    @property
    def is_heavy(self) -> bool:
        """Whether the signs and speed limits for lorries apply to it."""
        return self.weight_t > HEAVIEST_VAN_T

    @property
    def top_speed_kmh(self) -> float:
        return 80.0 if self.is_heavy else 120.0

    @property
    def axle_load_t(self) -> float:
        """The rear axle bears about two thirds. Beyond what the EU allows on one, a lorry has more axles."""
        return min(round(0.65 * self.weight_t, 1), 11.5)


CAR = Lorry(1.6, 1.9, 4.5, 1.5)
"""What drives where no size is given."""
LARGEST_LORRY = Lorry(5.0, 4.0, 30.0, 60.0)


@dataclass(frozen=True, kw_only=True)
class RoadSettings:
    service: Service
    url: str = ""
    osm_file: str = ""
    """Gives the offline map its roads, and any service its base map and, but for Mapy.com, its addresses."""
    lorry: Lorry | None = None
    detour: float = 1.3
    keep_days: int | None = None
    """How long answers stay on disk; None for the service's usual."""
    driving_time_percent: float = 100.0
    """Of the service's minutes: 110 for a firm whose drivers take a tenth longer."""
    dangerous_goods: bool = False
    """Keep off roads that are closed to them, where the service can."""

    @property
    def days_kept(self) -> int:
        return self.service.usual_keep_days if self.keep_days is None else self.keep_days


def roads_folder() -> Path:
    return data_folder() / "roads"


def load_settings() -> RoadSettings | None:
    """None until a service is chosen. A damaged file is no choice either."""
    try:
        stored = json.loads((roads_folder() / "settings.json").read_text(encoding="utf-8"))
        stored = {each.name: stored.get(each.name, each.default) for each in fields(RoadSettings)}
        return RoadSettings(
            service=Service(stored["service"]),
            url=str(stored["url"]),
            osm_file=str(stored["osm_file"]),
            lorry=Lorry(*map(float, stored["lorry"])) if stored["lorry"] else None,
            detour=float(stored["detour"]),
            keep_days=None if stored["keep_days"] is None else int(stored["keep_days"]),
            driving_time_percent=float(stored["driving_time_percent"]),
            dangerous_goods=bool(stored["dangerous_goods"]),
        )
    except (OSError, ValueError, TypeError, AttributeError):
        return None


def save_settings(settings: RoadSettings) -> None:
    with replacing(roads_folder() / "settings.json") as scratch:
        scratch.write_text(json.dumps(asdict(settings), indent=1), encoding="utf-8")
