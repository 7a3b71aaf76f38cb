"""What the firm knows of where its customers are: the planner's corrections, and what was found before."""

import datetime as dt
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

from dispatch_app.model import Position
from dispatch_app.model.fetched import Pin
from dispatch_app.roads import spelling, towns
from dispatch_app.roads.geometry import lon_lat
from dispatch_app.roads.job import RoadError
from dispatch_app.roads.provider import Match
from dispatch_app.store import StoreError
from dispatch_app.store import pins as stored
from dispatch_app.wording import Fact

_POSTCODE = re.compile(r"(?<![\d/])(?:\d{3} \d\d|\d\d-\d{3}|\d{4,})(?![\d/])")
_AREAS = "arrondissement bezirk cast district dzielnica ker kerulet obvod okres sektor sector zona zone"
_AREA_WORDS = frozenset(spelling.words(_AREAS))


def corrected(pins: Sequence[Pin]) -> dict[str, Match]:
    """By label. A customer's own correction comes before one that was made for another in the same house."""
    with _store():
        known = stored.kept(stored.CORRECTED, [key for pin in pins for key in (_own(pin), _shared(pin))])
    found = {}
    for pin in pins:
        if position := known.get(_own(pin)):
            found[pin.label] = Match(position)
        elif position := known.get(_shared(pin)):
            # The first release shared those of `Praha 5` too, and did not note whose they were.
            found[pin.label] = Match(position, "" if names_a_house(pin.address) else Fact("pin.shared"))
    return found


def remember(positions: Mapping[Pin, Position]) -> None:
    kept = {_own(pin): position for pin, position in positions.items()}
    kept |= {_shared(pin): position for pin, position in positions.items() if names_a_house(pin.address)}
    with _store():
        stored.keep(stored.CORRECTED, {key: stored.KeptPin(position) for key, position in kept.items()})


def found_before(pins: Sequence[Pin]) -> dict[str, Position]:
    """By label."""
    with _store():
        known = stored.kept(stored.FOUND, map(_own, pins))
    return {pin.label: known[_own(pin)] for pin in pins if _own(pin) in known}


def keep_found(pins: Sequence[Pin], days: int | None) -> None:
    """For so many days, or for good. Failing costs only another look-up."""
    until = None if days is None else dt.date.today() + dt.timedelta(days)
    found = {_own(pin): stored.KeptPin(pin.position, until) for pin in pins if pin.position}
    if found and days != 0:
        with suppress(StoreError):
            stored.keep(stored.FOUND, found)


def forget_found() -> None:
    with _store():
        stored.forget_found()


def names_a_house(address: str) -> bool:
    """Whether it has a street and a number, unlike `530 02 Pardubice` and `Praha 5`."""
    for part in spelling.parts_of(_POSTCODE.sub(",", address)):
        first = next((n for n, word in enumerate(part) if word.isdecimal()), None)
        street = [word for word in part[:first] or part if not word.isdecimal() and len(word) > 1]
        is_area = _AREA_WORDS.intersection(part) or any(
            towns.named(key) for _, key in spelling.runs([street])
        )
        if first is not None and street and not is_area:
            return True
    return False


def _own(pin: Pin) -> str:
    return pin.label + _shared(pin)


def _shared(pin: Pin) -> str:
    """A new address or new coordinates in the workbook outdate what is kept."""
    stated = lon_lat([pin.stated]) if pin.stated else ""
    return "|".join(["", " ".join(spelling.words(pin.address)), spelling.key(pin.postcode), stated])


@contextmanager
def _store() -> Iterator[None]:
    try:
        yield
    except StoreError as error:
        raise RoadError(*error.problems) from error
