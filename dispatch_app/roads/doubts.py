"""How much a doubt about a pin matters, so that the planner looks at the worst first."""

from enum import IntEnum

from dispatch_app.model.fetched import Pin
from dispatch_app.wording import kind_of


class Concern(IntEnum):
    NONE = 0
    NEARBY = 1
    """In the right street, or close to it."""
    CENTRE = 2
    """In the right town or postcode."""
    CHOICE = 3
    """One of several places that fit."""
    CONTRADICTION = 4
    """It may be many km out."""
    LOST = 5


_KINDS = {
    Concern.NEARBY: ("only_street", "other_number", "far_from_road"),
    Concern.CENTRE: ("only_town", "only_postcode"),
    Concern.CONTRADICTION: (
        *("town_elsewhere", "postcode_taken", "outside_postcode", "unknown_postcode"),
        *("far_from_rest", "cut_off"),
    ),
}
_CONCERNS = {f"pin.{kind}": level for level, kinds in _KINDS.items() for kind in kinds}


def concern(pin: Pin) -> Concern:
    if not pin.is_usable:
        return Concern.LOST
    return _CONCERNS.get(kind_of(pin.doubt) or "", Concern.CHOICE) if pin.doubt else Concern.NONE


def is_question(pin: Pin) -> bool:
    """Whether a vehicle could be sent to quite another place. No legs are fetched until that is settled."""
    has_no_legs = kind_of(pin.doubt) in ("pin.cut_off", "pin.timed_out")
    return concern(pin) in (Concern.CHOICE, Concern.CONTRADICTION) and not has_no_legs


def needs_a_look(pin: Pin, *, for_estimate: bool) -> bool:
    """Straight lines are rougher than a town's centre is."""
    return concern(pin) > (Concern.CENTRE if for_estimate else Concern.NONE)
