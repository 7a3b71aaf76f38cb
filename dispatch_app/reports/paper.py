"""What the planner chooses for printing: the paper, the parts and the vehicles."""

from dataclasses import dataclass
from enum import StrEnum

from dispatch_app.wording import tr


class Paper(StrEnum):
    A4 = "a4"
    LETTER = "letter"


class Part(StrEnum):
    DRIVERS = "drivers"
    LOADING = "loading"
    HAND_OVER = "hand-over"
    OVERVIEW = "overview"

    @property
    def label(self) -> str:
        return {
            Part.DRIVERS: tr("Driver sheets"),
            Part.LOADING: tr("Loading list"),
            Part.HAND_OVER: tr("Hand-over list"),
            Part.OVERVIEW: tr("The day at a glance"),
        }[self]


@dataclass(frozen=True)
class Contents:
    parts: frozenset[Part] = frozenset(Part)
    without_vehicles: frozenset[str] = frozenset()
    """These get no driver sheet, and are not on the loading list."""


EVERYTHING = Contents()
