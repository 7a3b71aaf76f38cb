"""A circuit as its driver lives it: reloading, leaving, stops, breaks and the return, in order."""

from dataclasses import dataclass
from enum import StrEnum

from dispatch_app.model import Circuit, Plan, Stop
from dispatch_app.model.vehicle import LAST_STOP
from dispatch_app.wording import tr, trc


class Activity(StrEnum):
    RELOAD = "reload"
    LEAVE = "leave"
    STOP = "stop"
    BREAK = "break"
    RETURN = "return"

    @property
    def label(self) -> str:
        return {
            Activity.RELOAD: trc("goods", "Reload"),
            Activity.LEAVE: tr("Leave the depot"),
            Activity.STOP: trc("noun", "Stop"),
            Activity.BREAK: tr("Break"),
            Activity.RETURN: tr("Back at the depot"),
        }[self]


@dataclass(frozen=True)
class Step:
    activity: Activity
    circuit: Circuit
    begins: float
    ends: float
    leg_km: float | None = None
    stop: Stop | None = None
    number: int | None = None

    @property
    def base(self) -> str:
        """Where it leaves or ends, unless that is the depot."""
        bases = {Activity.LEAVE: self.circuit.start_at, Activity.RETURN: self.circuit.end_at}
        return bases.get(self.activity, "")

    @property
    def label(self) -> str:
        if not self.base:
            return self.activity.label
        if self.base == LAST_STOP:
            return tr("The day ends at the last stop")
        return tr("Start: {place}" if self.activity is Activity.LEAVE else "End: {place}", place=self.base)

    @property
    def waiting_min(self) -> float:
        """Time at a stop that is neither service nor a break: for its window, or for traffic to clear."""
        stop = self.stop
        if stop is None:
            return 0.0
        resting = sum(
            max(0.0, min(stop.leave, rest.start + rest.minutes) - max(stop.arrive, rest.start))
            for rest in self.circuit.breaks
        )
        return max(0.0, stop.leave - stop.arrive - stop.consignment.service_min - resting)


def itinerary(plan: Plan, circuit: Circuit) -> list[Step]:
    """A break taken while waiting at a stop comes before that stop."""
    home_km = max(0.0, circuit.km - sum(stop.leg_km for stop in circuit.stops))
    ends_there = circuit.end_at == LAST_STOP
    steps = [
        *_reloading(plan, circuit),
        Step(Activity.LEAVE, circuit, circuit.depart, circuit.depart),
        *(
            Step(Activity.STOP, circuit, stop.start, stop.leave, stop.leg_km, stop, number)
            for number, stop in enumerate(circuit.stops, 1)
        ),
        Step(Activity.RETURN, circuit, circuit.back, circuit.back, None if ends_there else home_km),
    ]
    for rest in circuit.breaks:
        # Its middle places a break safely, where rounding blurs which of two equal times comes first.
        earlier = sum(step.begins < rest.start + rest.minutes / 2 for step in steps)
        steps.insert(earlier, Step(Activity.BREAK, circuit, rest.start, rest.start + rest.minutes))
    return steps


def _reloading(plan: Plan, circuit: Circuit) -> list[Step]:
    return [
        Step(Activity.RELOAD, circuit, before.back, before.back + circuit.vehicle.reload_min)
        for before in plan.circuits
        if (before.vehicle.name, before.trip) == (circuit.vehicle.name, circuit.trip - 1)
    ]
