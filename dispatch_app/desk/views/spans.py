"""Each vehicle's day cut into spans of driving, waiting, service, breaks and reloading."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from dispatch_app.model import Circuit, Plan, Stop, Window
from dispatch_app.reports.colours import vehicle_colour
from dispatch_app.store import SavedDay
from dispatch_app.wording import mark

SHORTEST_MIN = 0.05


class Doing(StrEnum):
    """`tr` gives each its name."""

    DRIVING = mark("Driving")
    SERVICE = mark("Service")
    WAITING = mark("Waiting")
    BREAK = mark("Break")
    RELOAD = mark("Reloading")


@dataclass(frozen=True)
class Span:
    doing: Doing
    begins: float
    ends: float
    colour: str
    stop: Stop | None = None
    number: int = 0


@dataclass(frozen=True, kw_only=True)
class Lane:
    """One vehicle."""

    name: str
    circuits: tuple[Circuit, ...] = ()
    spans: tuple[Span, ...] = ()
    locked: bool = False
    taken_out: bool = False

    @property
    def services(self) -> list[Span]:
        return [span for span in self.spans if span.stop]

    @cached_property
    def windowed(self) -> list[tuple[Span, Stop]]:
        """The stops that have a window."""
        return [(span, span.stop) for span in self.spans if span.stop and span.stop.consignment.windows]


def lanes_of(state: SavedDay) -> list[Lane]:
    """Vehicles that go out come first."""
    plan = state.plan
    if plan is None:
        return []
    lanes = [
        Lane(
            name=vehicle.name,
            circuits=tuple(circuit for circuit in plan.circuits if circuit.vehicle.name == vehicle.name),
            spans=tuple(_vehicle_spans(plan, vehicle.name, vehicle_colour(state.day, vehicle))),
            locked=vehicle.name in state.locked,
        )
        for vehicle in state.day.vehicles
    ]
    lanes.sort(key=lambda lane: not lane.circuits)
    return lanes + [Lane(name=vehicle.name, taken_out=True) for vehicle in state.taken_out]


def hours_of(lanes: list[Lane]) -> Window:
    """The stretch of the day to show, in half hours."""
    spans = [span for lane in lanes for span in lane.spans]
    first, last = min((s.begins for s in spans), default=420), max((s.ends for s in spans), default=960)
    return Window(30 * math.floor((first - 5) / 30), 30 * math.ceil((last + 5) / 30))


def _vehicle_spans(plan: Plan, name: str, colour: str) -> Iterator[Span]:
    back = None
    for circuit in plan.circuits:
        if circuit.vehicle.name != name:
            continue
        spans = list(_trip_spans(circuit, colour, back))
        for rest in circuit.breaks:
            pause = Span(Doing.BREAK, rest.start, rest.start + rest.minutes, colour)
            spans = [*(part for span in spans for part in _around(span, pause)), pause]
        yield from sorted(
            (span for span in spans if span.stop or span.ends - span.begins > SHORTEST_MIN),
            key=lambda span: (span.begins, span.ends),
        )
        back = circuit.back


def _trip_spans(circuit: Circuit, colour: str, back_from_last: float | None) -> Iterator[Span]:
    if back_from_last is not None:
        loaded = back_from_last + circuit.vehicle.reload_min
        yield Span(Doing.RELOAD, back_from_last, loaded, colour)
        yield Span(Doing.WAITING, loaded, circuit.depart, colour)
    left = circuit.depart
    for number, stop in enumerate(circuit.stops, 1):
        served = stop.start + stop.consignment.service_min
        yield Span(Doing.DRIVING, left, stop.arrive, colour)
        yield Span(Doing.WAITING, stop.arrive, stop.start, colour)
        yield Span(Doing.SERVICE, stop.start, served, colour, stop, number)
        yield Span(Doing.WAITING, served, stop.leave, colour)
        left = stop.leave
    yield Span(Doing.DRIVING, left, circuit.back, colour)


def _around(span: Span, pause: Span) -> list[Span]:
    """What a break leaves of a span. It never falls in service."""
    if span.stop:
        return [span]
    parts = (
        replace(span, ends=min(span.ends, pause.begins)),
        replace(span, begins=max(span.begins, pause.ends)),
    )
    return [part for part in parts if part.ends > part.begins]
