"""One vehicle's day, driven minute by minute."""

import math

from tools.check_plan.day import COLLECTED, LOADS, NIGHT_WORK, SLACK_MIN, Day, Matrix, Row, words

ROUNDING_MIN = 0.002


class Shift:
    """`cost` drives the circuits, and adds what they break to `faults`."""

    def __init__(
        self, day: Day, vehicle: Row, circuits: list[Row], km: Matrix, mins: Matrix, faults: list[str]
    ) -> None:
        self.day, self.vehicle, self.km_of, self.min_of = day, vehicle, km, mins
        self.circuits = sorted(circuits, key=lambda circuit: circuit["depart"])
        self.breaks = sorted(
            (b["start"], b["start"] + b["minutes"]) for c in circuits for b in c.get("breaks", [])
        )
        self.faults = faults
        self.km = self.driving = self.since_break = self.penalty = 0.0
        self.rested_until = -math.inf

    def require(self, holds: bool, fault: str) -> None:
        if not holds:
            self.faults.append(f"{self.vehicle['Vehicle']}: {fault}")

    def drive(self, origin: str, target: str, now: float) -> float:
        """Arrival time; the vehicle stands still during a break."""
        left = self.min_of[origin][target]
        self.km += self.km_of[origin][target]
        while left > 1e-9:
            for begins, ends in self.breaks:
                if begins <= now + 1e-9 and ends > self.rested_until:
                    now, self.rested_until = max(now, ends), ends
                    if ends - begins >= self.vehicle.get("Break min", 0) - SLACK_MIN:
                        self.since_break = 0
            share, change = self.day.speed(now)
            pause = next((begins for begins, _ in self.breaks if begins > now + 1e-9), math.inf)
            if left / share <= pause - now + ROUNDING_MIN:
                pause = math.inf
            step = min(left / share, change - now, pause - now)
            now, left = now + step, left - step * share
            self.driving += step
            self.since_break += step
            limit = self.vehicle.get("Break after min", math.inf)
            self.require(self.since_break <= limit + SLACK_MIN, f"no break by minute {now:.0f}")
        return now

    def serve(self, stop: Row, here: str, now: float) -> tuple[str, float]:
        orders = [self.day.orders[name] for name in stop["orders"]]
        there, start = str(orders[0]["Customer"]), stop["start"]
        service = max(order.get("Service min", 0) for order in orders)
        self.require(self.drive(here, there, now) <= start + SLACK_MIN, f"cannot reach {there} by {start}")
        self.require(stop["leave"] >= start + service - SLACK_MIN, f"leaves {there} too soon")
        for begins, ends in self.breaks:
            overlap = min(ends, start + service) - max(begins, start)
            self.require(overlap <= SLACK_MIN, f"break during service at {there}")
        resting = sum(max(min(ends, stop["leave"]) - max(begins, start), 0) for begins, ends in self.breaks)
        if self.day.settings.get("Wait out traffic") != "yes":
            self.require(stop["leave"] <= start + service + resting + SLACK_MIN, f"lingers at {there}")
        penalties = [self.day.window_penalty(order, start, service) for order in orders]
        self.require(None not in penalties, f"misses the window at {there}")
        self.penalty += max(penalty or 0 for penalty in penalties)
        for order in orders:
            name, own = order["Order"], str(self.vehicle["Vehicle"])
            self.require(str(order["Customer"]) == there, f"{name} is for another customer")
            self.require(order.get("Delivery") != "carrier", f"{name} must go by carrier")
            self.require(str(order.get("Vehicle", own)) == own, f"{name} is pinned to another vehicle")
            lacking = words(order.get("Needs")) - words(self.vehicle.get("Features"))
            self.require(not lacking, f"{name} needs {lacking}")
        return there, stop["leave"]

    def check_load(self, stops: list[Row]) -> None:
        """On leaving the depot, and after every stop."""
        for capacity in LOADS.values():
            off = [self._amount(stop, LOADS, capacity) for stop in stops]
            on = [self._amount(stop, COLLECTED, capacity) for stop in stops]
            most = max(sum(off[k:]) + sum(on[:k]) for k in range(len(stops) + 1))
            self.require(most <= self.vehicle.get(capacity, math.inf) + 1e-6, f"over {capacity}")

    def _amount(self, stop: Row, columns: dict[str, str], capacity: str) -> float:
        return sum(
            self.day.orders[name].get(column, 0) * self.day.share(stop, name)
            for name in stop["orders"]
            for column, limited_by in columns.items()
            if limited_by == capacity
        )

    def check_hours(self, depart: float, back: float) -> None:
        vehicle = self.vehicle
        self.require(self.driving <= vehicle.get("Max driving min", math.inf) + SLACK_MIN, "drives too long")
        self.require(back - depart <= vehicle.get("Max working min", math.inf) + SLACK_MIN, "works too long")
        if depart < 240 - SLACK_MIN or back > 1440 + SLACK_MIN:
            self.require(
                back - depart <= vehicle.get(NIGHT_WORK, math.inf) + SLACK_MIN, "works too long at night"
            )
        limit = vehicle.get("Break after work min", math.inf)
        whole = [b for b in self.breaks if b[1] - b[0] >= vehicle.get("Break min", 0) - SLACK_MIN]
        spells = zip(
            [depart, *(ends for _, ends in whole)], [*(begins for begins, _ in whole), back], strict=True
        )
        self.require(all(b - a <= limit + SLACK_MIN for a, b in spells), "works too long without a break")
        due = (
            self.driving > vehicle.get("Break after min", math.inf) - SLACK_MIN
            or back - depart > limit - SLACK_MIN
        )
        self.require(due or not self.breaks, "takes a break that is not due")

    def cost(self) -> float:
        vehicle, free, depot = self.vehicle, self.vehicle.get("Start", 420), self.day.depot
        self.require(len(self.circuits) <= vehicle.get("Max trips", 1), "too many trips")
        for circuit in self.circuits:
            self.require(circuit["depart"] >= free - SLACK_MIN, "departs too early")
            orders = [self.day.orders[name] for stop in circuit["stops"] for name in stop["orders"]]
            ready = max(order.get("Ready at", 0) for order in orders)
            self.require(circuit["depart"] >= ready - SLACK_MIN, "departs before its goods are ready")
            self.check_load(circuit["stops"])
            here = str(vehicle.get("Start at", depot)) if circuit is self.circuits[0] else depot
            end = str(vehicle.get("End at", depot)) if circuit is self.circuits[-1] else depot
            now = circuit["depart"]
            for stop in circuit["stops"]:
                here, now = self.serve(stop, here, now)
            back = now if end == "last stop" else self.drive(here, end, now)
            self.require(abs(back - circuit["return"]) <= 0.5, f"is back at {back:.1f}, not as stated")
            free = back + vehicle.get("Reload min", 0)
        self.require(back <= vehicle.get("End", math.inf) + SLACK_MIN, "back after the shift ends")
        self.require(self.km <= vehicle.get("Max km", math.inf) + 1e-6, "drives too far")
        self.check_hours(self.circuits[0]["depart"], back)
        hours = (back - self.circuits[0]["depart"]) / 60
        running = vehicle.get("Cost per km", 1) * self.km + vehicle.get("Cost per hour", 0) * hours
        return vehicle.get("Fixed cost", 0) + running + self.penalty
