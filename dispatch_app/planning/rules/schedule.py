"""The rules of a vehicle's day: its trips driven leg by leg into times, breaks, money and violations.

Every circuit of every plan is made here, from the best times that `kernels.timing` found, from the
times that a plan to be checked states, or else at the earliest possible times.

A violation is a fact of the family `rule`. The checker, the edits and the advice all quote it from here.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from dispatch_app.model import Break, Circuit, Consignment, Day, Objective, Stop, Vehicle, WindowRule
from dispatch_app.model.plan import circuit_label
from dispatch_app.model.vehicle import LAST_STOP
from dispatch_app.planning.kernels.hours import MIDNIGHT, NIGHT_ENDS
from dispatch_app.planning.rules.calendar import has_day_off
from dispatch_app.planning.rules.loads import Trip, unsuited
from dispatch_app.planning.rules.windows import ON_TIME, punctuality, shared_slots
from dispatch_app.wording import Fact

SLACK_MIN = 0.005
"""Stated times are rounded to three decimals."""
KM_ROUNDING = 1e-6

_LATE = {  # By whether service must end within the window, and whether that is flexible.
    (False, False): "rule.late",
    (False, True): "rule.late_flexible",
    (True, False): "rule.finishes_late",
    (True, True): "rule.finishes_late_flexible",
}


class TripTimes(NamedTuple):
    depart: float
    starts: Sequence[float]
    leaves: Sequence[float]


class Times(NamedTuple):
    trips: Sequence[TripTimes]
    breaks: Sequence[Break]


@dataclass(frozen=True)
class Schedule:
    circuits: tuple[Circuit, ...]
    violations: tuple[Fact, ...]
    driven_min: float = 0.0
    """At its end, since the last break."""


def times_of(circuits: Sequence[Circuit]) -> Times:
    return Times(
        [TripTimes(c.depart, [s.start for s in c.stops], [s.leave for s in c.stops]) for c in circuits],
        [pause for circuit in circuits for pause in circuit.breaks],
    )


def schedule(
    day: Day, objective: Objective, vehicle: Vehicle, trips: Sequence[Trip], times: Times | None = None
) -> Schedule:
    earliest = _Shift(day, objective, vehicle, times.breaks if times else None).run(trips, times)
    limits = (vehicle.max_working_min, vehicle.max_night_working_min, vehicle.break_after_work_min)
    if times or min(limits) == math.inf or not earliest.violations:
        return earliest
    # Waiting counts as work, so leaving later may keep the hours. So may leaving when the night is over.
    first = earliest.circuits[0].depart
    departures = [first + _useful_delay(day, earliest.circuits)]
    departures += [NIGHT_ENDS] * (vehicle.max_night_working_min < math.inf)
    later = (
        _Shift(day, objective, vehicle, None, departure).run(trips, None)
        for departure in departures
        if departure > first + SLACK_MIN
    )
    return min([earliest, *later], key=lambda each: sorted(map(missed_min, each.violations), reverse=True))


def _useful_delay(day: Day, circuits: Sequence[Circuit]) -> float:
    """How much later the day can begin, at the cost of waiting alone."""
    waited, most = 0.0, math.inf
    for number, circuit in enumerate(circuits):
        if number and circuit.depart <= _release([stop.consignment for stop in circuit.stops]):
            waited += circuit.depart - circuits[number - 1].back - circuit.vehicle.reload_min
        for stop in circuit.stops:
            waited += stop.start - stop.arrive
            slots = shared_slots(stop.consignment, day.settings)
            latest = max((slot.latest for slot in slots if slot.earliest <= stop.start), default=stop.start)
            most = min(most, waited + max(latest - stop.start, 0.0))
    return min(most, waited)


def _release(trip: Trip) -> float:
    return max((consignment.ready_at for consignment in trip), default=0.0)


def missed_min(violation: Fact) -> float:
    """By how much a time is missed; infinite for a rule that no better timing would keep."""
    return float(violation.values.get("missed_min", math.inf))


def _missed_by(minutes: float) -> dict[str, Any]:
    by = Fact("rule.by_minutes", minutes=minutes) if minutes >= 1 else Fact("rule.by_seconds")
    return {"missed_min": minutes, "by": by}


class _Shift:
    """One vehicle on its way. With no stated breaks it takes each at the last moment."""

    def __init__(
        self,
        day: Day,
        objective: Objective,
        vehicle: Vehicle,
        breaks: Sequence[Break] | None,
        not_before: float = 0.0,
    ) -> None:
        self.day, self.vehicle = day, vehicle
        self.km_matrix, self.min_matrix = day.matrices[objective.km_sheet], day.matrices[objective.min_sheet]
        self.stated = breaks is not None
        self.breaks_ahead = sorted(breaks or (), key=lambda pause: pause.start)
        self.breaks: list[Break] = []
        self.violations: list[Fact] = []
        self.trip_number = 1
        self.now = self.began = max(vehicle.start, not_before)
        self.driven = self.driving_min = self.km = 0.0
        self.break_due = math.inf
        """By the hours of work. It is infinite once that break is reported as missed."""

    def run(self, trips: Sequence[Trip], times: Times | None) -> Schedule:
        circuits = [
            self._trip(number, trip, times.trips[number] if times else None, len(trips))
            for number, trip in enumerate(trips)
        ]
        return Schedule(tuple(circuits), tuple(self.violations), self.driven)

    def _trip(self, number: int, trip: Trip, times: TripTimes | None, trip_count: int) -> Circuit:
        vehicle, depot = self.vehicle, self.day.settings.depot
        known_violations, known_breaks, known_driving = (
            len(self.violations),
            len(self.breaks),
            self.driving_min,
        )
        self.trip_number = number + 1
        self.violations += unsuited(vehicle, trip, self.trip_number)
        if not number and has_day_off(self.day, vehicle):
            self._fault("dates.day_off", date=self.day.date)
        if number == vehicle.max_trips:
            self._fault("rule.too_many_trips", vehicle=vehicle.name, trips=trip_count, most=vehicle.max_trips)
        last_back = self.now
        depart = self._depart(number, trip, times)
        start_at = "" if number else vehicle.start_at
        end_at = vehicle.end_at if number == trip_count - 1 else ""
        places = [start_at or depot, *(consignment.place for consignment in trip)]
        places.append(places[-1] if end_at == LAST_STOP else end_at or depot)
        km, minutes = self._legs(places)
        self.km += sum(km)
        stops = []
        for index, consignment in enumerate(trip):
            self._drive(minutes[index])
            stops.append(
                self._serve(consignment, km[index], times and (times.starts[index], times.leaves[index]))
            )
        self._drive(minutes[-1])
        self._work_until(self.now)
        if number == trip_count - 1:
            self._end_shift()
        hours = (self.now - (last_back if number else depart)) / 60
        running = vehicle.cost_per_km * sum(km) + vehicle.cost_per_hour * hours
        return Circuit(
            vehicle=vehicle,
            trip=number + 1,
            depart=depart,
            back=self.now,
            stops=tuple(stops),
            breaks=tuple(self.breaks[known_breaks:]),
            km=sum(km),
            driving_min=self.driving_min - known_driving,
            cost=(0.0 if number else vehicle.fixed_cost) + running + sum(stop.penalty for stop in stops),
            violations=tuple(self.violations[known_violations:]),
            start_at=start_at,
            end_at=end_at,
        )

    def _fault(self, kind: str, **values: Any) -> None:
        values.setdefault("vehicle", circuit_label(self.vehicle, self.trip_number))
        self.violations.append(Fact(kind, **values))

    def _legs(self, places: list[str]) -> tuple[list[float], list[float]]:
        legs = []
        for origin, target in pairwise(places):
            km, minutes = self.km_matrix.leg(origin, target), self.min_matrix.leg(origin, target)
            if km is None or minutes is None:
                self._fault("rule.no_road", origin=origin, target=target)
                km = minutes = 0.0
            legs.append((km, minutes))
        return [km for km, _ in legs], [minutes for _, minutes in legs]

    def _depart(self, number: int, trip: Trip, times: TripTimes | None) -> float:
        reload_min, release = self.vehicle.reload_min if number else 0.0, _release(trip)
        if not times and max(self.now + reload_min, release) > self.break_due + 1e-7:
            self._take(Break(self.now, max(self.vehicle.break_min, release - reload_min - self.now)))
        ready = self.now + reload_min
        self.now = times.depart if times else max(ready, release)
        if not number:
            self.began, self.break_due = self.now, self.now + self.vehicle.break_after_work_min
        if self.now < ready - SLACK_MIN:
            self._fault("rule.not_ready", depart=self.now, ready=ready)
        for consignment in trip:
            if self.now < consignment.ready_at - SLACK_MIN:
                self._fault(
                    "rule.goods_not_ready",
                    customer=consignment.label,
                    depart=self.now,
                    ready=consignment.ready_at,
                )
        return self.now

    def _speed(self) -> tuple[float, float]:
        """The share of the matrix speed now, and the minutes for which it holds."""
        share = 1.0
        for period in self.day.traffic:
            if period.begins > self.now + 1e-9:
                return share, period.begins - self.now
            share = period.speed_share
        return share, math.inf

    def _take(self, pause: Break) -> None:
        self.breaks.append(pause)
        self.now = max(self.now, pause.start + pause.minutes)
        if pause.minutes >= self.vehicle.break_min - SLACK_MIN:
            self._work_until(pause.start)
            self.driven = 0.0
            self.break_due = max(pause.start + pause.minutes, self.began) + self.vehicle.break_after_work_min

    def _work_until(self, time: float) -> None:
        if time > self.break_due + SLACK_MIN:
            self._fault(
                "rule.work_break_overdue", due=self.break_due, limit_min=self.vehicle.break_after_work_min
            )
            self.break_due = math.inf

    def _drive(self, to_go: float) -> None:
        limit = self.vehicle.break_after_min
        while to_go > 1e-9:
            share, holds_for = self._speed()
            until_break = min(limit - self.driven, self.break_due - self.now)
            if self.stated:
                until_break = self.breaks_ahead[0].start - self.now if self.breaks_ahead else math.inf
            if to_go / share <= until_break + 1e-3:
                until_break = math.inf
            if until_break <= 1e-9:
                self._take(
                    self.breaks_ahead.pop(0) if self.stated else Break(self.now, self.vehicle.break_min)
                )
                continue
            minutes = min(to_go / share, holds_for, until_break)
            if self.driven <= limit + SLACK_MIN < self.driven + minutes:
                self._fault("rule.break_overdue", due=self.now + limit - self.driven, limit_min=limit)
            self.now, self.driven, to_go = self.now + minutes, self.driven + minutes, to_go - minutes * share
            self.driving_min += minutes

    def _serve(self, consignment: Consignment, leg_km: float, stated: tuple[float, float] | None) -> Stop:
        arrive, service_min = self.now, consignment.service_min
        start = stated[0] if stated else self._start_rested(consignment)
        leave = stated[1] if stated else start + service_min
        if start < arrive - SLACK_MIN:
            self._fault("rule.cannot_reach", customer=consignment.label, start=start, arrive=arrive)
        if leave < start + service_min - SLACK_MIN:
            self._fault("rule.service_cut_short", customer=consignment.label, service_min=service_min)
        done = start + service_min
        while self.breaks_ahead and self.breaks_ahead[0].start < leave - SLACK_MIN:
            pause = self.breaks_ahead.pop(0)
            if min(pause.start + pause.minutes, start + service_min) - max(pause.start, start) > SLACK_MIN:
                self._fault("rule.break_in_service", customer=consignment.label)
            done += pause.minutes if pause.start >= start - SLACK_MIN else 0.0
            self._take(pause)
        if leave > done + SLACK_MIN and not self.day.settings.wait_out_traffic:
            self._fault("rule.stays", customer=consignment.label)
        self.now = leave if self.now <= leave + SLACK_MIN else self.now
        kept = punctuality(consignment, start, self.day.settings, SLACK_MIN)
        if kept is None:
            self._miss(consignment, start)
        return Stop(
            consignment=consignment,
            arrive=min(arrive, start),
            start=start,
            leave=leave,
            leg_km=leg_km,
            misses_window=kept is None,
            **(kept or ON_TIME)._asdict(),
        )

    def _start_rested(self, consignment: Consignment) -> float:
        """The earliest start of service, after any break that would fall due before it ends."""
        vehicle, service_min = self.vehicle, consignment.service_min
        start = self._earliest_start(consignment)
        while service_min <= vehicle.break_after_work_min and start + service_min > self.break_due + 1e-7:
            self._take(
                Break(max(self.now, min(self.break_due, start - vehicle.break_min)), vehicle.break_min)
            )
            start = self._earliest_start(consignment)
        return start

    def _earliest_start(self, consignment: Consignment) -> float:
        slots = shared_slots(consignment, self.day.settings)
        return min(
            (max(self.now, s.earliest) for s in slots if self.now <= s.latest + 1e-7), default=self.now
        )

    def _miss(self, consignment: Consignment, start: float) -> None:
        settings, name = self.day.settings, consignment.label
        slots = shared_slots(consignment, settings)
        service = consignment.service_min if settings.window_rule is WindowRule.FINISH else 0.0
        if not slots:
            windows = consignment.stated_windows
            self._fault(
                "rule.service_too_long", customer=name, service_min=consignment.service_min, windows=windows
            )
        elif start < (last := max(slots, key=lambda slot: slot.latest)).latest:
            self._fault("rule.outside_windows", customer=name, start=start, windows=consignment.windows)
        else:
            self._fault(
                _LATE[service > 0, last.latest > last.closes],
                customer=name,
                time=start + service,
                limit=last.latest + service,
                **_missed_by(start - last.latest),
            )

    def _end_shift(self) -> None:
        vehicle = self.vehicle
        if (late := self.now - vehicle.end) > SLACK_MIN:
            self._fault("rule.shift_over", back=self.now, end=vehicle.end, **_missed_by(late))
        worked = self.now - self.began
        is_at_night = self.began < NIGHT_ENDS - SLACK_MIN or self.now > MIDNIGHT + SLACK_MIN
        for kind, minutes, most in (
            ("rule.drives_too_long", self.driving_min, vehicle.max_driving_min),
            ("rule.works_too_long_at_night", worked, vehicle.max_night_working_min)
            if is_at_night and vehicle.max_night_working_min < vehicle.max_working_min
            else ("rule.works_too_long", worked, vehicle.max_working_min),
        ):
            if minutes > most + SLACK_MIN:
                over = _missed_by(minutes - most)
                self._fault(kind, vehicle=vehicle.name, minutes=minutes, most_min=most, **over)
        if self.km > vehicle.max_km + KM_ROUNDING:
            self._fault(
                "rule.drives_too_far",
                vehicle=vehicle.name,
                km=self.km,
                most_km=vehicle.max_km,
                over_km=self.km - vehicle.max_km,
            )
        spare_min = min(vehicle.break_after_min - self.driving_min, vehicle.break_after_work_min - worked)
        if (self.breaks or self.breaks_ahead) and spare_min > SLACK_MIN:
            self._fault("rule.break_not_due")
