"""The make-or-buy chart of Exnar and Machač: carrier prices as km of the firm's own driving."""

from dataclasses import dataclass
from enum import StrEnum

from dispatch_app.wording import Fact, Text


class Colour(StrEnum):
    """Whether a dedicated trip pays throughout a tariff zone, in part of it, or never."""

    GREEN = "green"
    YELLOW = "yellow"
    WHITE = "white"


@dataclass(frozen=True)
class ChartZone:
    """A column. A postcode zone spans the distances of today's customers in it."""

    label: Fact
    from_km: float
    to_km: float
    postcode_zone: str | None = None
    carrier: Text | None = None
    """Whose postcode zone this is."""


@dataclass(frozen=True)
class ChartBand:
    """A row: more than `above_kg`, up to and including `up_to_kg`."""

    label: Fact
    above_kg: float
    up_to_kg: float


@dataclass(frozen=True)
class ChartCell:
    carrier: Text
    price: float
    max_detour_km: float
    """The chart's left half: how much longer a circuit may get for this price."""
    max_dedicated_km: float
    """The right half, which carries the colour: how far from the depot a dedicated trip may go."""
    colour: Colour


@dataclass(frozen=True)
class Chart:
    cost_per_km: float
    bands: tuple[ChartBand, ...]
    zones: tuple[ChartZone, ...]
    cells: tuple[tuple[ChartCell | None, ...], ...]
    """By band, then by zone; None where no carrier makes an offer."""
