"""For every consignment: its three options priced side by side, and the reason for the decision."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from dispatch_app.model import Advice, Chart, Decision, Fact, Later, Option
from dispatch_app.model.order import Priority
from dispatch_app.model.plan import circuit_label
from dispatch_app.planning.advice import obstacles
from dispatch_app.planning.advice.chart import cell_of, colour_of, dedicated_above_kg, make_or_buy_chart
from dispatch_app.planning.advice.defaults import Defaults
from dispatch_app.planning.advice.groups import Group, groups_on
from dispatch_app.planning.advice.lots import in_lots
from dispatch_app.planning.advice.reasons import Case, reason_for
from dispatch_app.planning.rules.offers import kept_from_carrier, make_up, tariff_price, why_no_offer
from dispatch_app.planning.rules.pieces import in_pieces, is_split
from dispatch_app.planning.rules.schedule import schedule
from dispatch_app.planning.search.insertion import Insertion, Solution
from dispatch_app.planning.search.problem_data import ProblemData, Route, trips_of, without


class Adviser:
    """`excuse` is a sentence that says why a consignment may not be going its cheapest way.

    `closed` gives the number of locked trips of each locked vehicle that may still go out again.
    """

    def __init__(
        self,
        solution: Solution,
        shipped: Collection[int],
        excuse: Fact,
        closed: Mapping[int, int] | None = None,
    ) -> None:
        self._closed = closed or {}
        self.solution, self.data, self.shipped, self.excuse = solution, solution.data, shipped, excuse
        self._defaults = Defaults(solution)
        self.groups: dict[int, Group] = {}
        vehicles = self.data.day.vehicles
        self._may_add_trip = frozenset(
            (number, route)
            for number, route in enumerate(solution.routes)
            if len(trips_of(route)) < vehicles[number].max_trips and number not in solution.locked
        )
        for vehicle, route in enumerate(solution.routes):
            self.groups |= self.data.remember(groups_on, vehicle, route)

    def advice(self, stop: int) -> Advice:
        vehicle = self.solution.vehicle_of(stop)
        if vehicle is None:
            return self._work_out(stop, vehicle)
        # Advice for a stop among others depends only on its route and on who could make another trip.
        situation = (
            vehicle,
            self.solution.routes[vehicle],
            vehicle in self.solution.locked,
            self._may_add_trip,
        )
        known = self.data.remember(_advice_by_stop, situation, self.excuse)
        if stop not in known or known[stop].decision is not Decision.CIRCUIT:
            known[stop] = self._work_out(stop, vehicle)
        return known[stop]

    def _work_out(self, stop: int, vehicle: int | None) -> Advice:
        data = self.data
        if vehicle is None:
            decision = Decision.CARRIER if stop in self.shipped else Decision.UNPLANNED
        else:
            decision = (
                Decision.CIRCUIT
                if len(_trip_with(self.solution.routes[vehicle], stop)) > 1
                else Decision.DEDICATED
            )
        current, joining, own_trip = self.solution.insertions(stop, may_join=decision is not Decision.CIRCUIT)
        joining = current if decision is Decision.CIRCUIT else joining
        own_trip = current if decision is Decision.DEDICATED else own_trip
        on_circuit, dedicated = (
            data.remember(_option, stop, place)
            if place
            else Option(None, self._obstacle(stop, current, alone))
            for place, alone in ((joining, False), (own_trip, True))
        )
        orders = data.consignment(stop).orders
        if vehicle is None and any(is_split(data.day, order) for order in orders):
            on_circuit, _ = in_lots(data, self.solution.routes, in_pieces(data.day, orders))
        is_stranded = decision is Decision.UNPLANNED and not (joining or own_trip)
        gave_way = is_stranded and self._gives_way(stop)
        defaults = self._defaults.in_the_way(stop) if is_stranded else ()
        group = self.groups.get(stop)
        return data.remember(
            _advice, stop, decision, on_circuit, dedicated, group, self.excuse, gave_way, defaults
        )

    def _gives_way(self, stop: int) -> bool:
        """Whether it has no high priority, and would have a place but for the orders that have."""
        others = self._without_high_priority
        return others is not None and not _is_urgent(self.data, stop) and any(others.insertions(stop))

    @cached_property
    def _without_high_priority(self) -> Solution | None:
        urgent = [stop for stop in self.data.stops if _is_urgent(self.data, stop)]
        return Solution(self.data, [without(r, *urgent) for r in self.solution.routes]) if urgent else None

    def _obstacle(self, stop: int, current: Insertion | None, alone: bool) -> Fact:
        if current and current.extra == -math.inf:
            return Fact("obstacle.holds_circuit_together")
        if never := self.data.remember(obstacles.never_served, stop):
            return never
        rest = {
            vehicle: without(route, stop) if stop in route else route
            for vehicle, route in enumerate(self.solution.routes)
            if vehicle not in self.solution.locked or vehicle in self._closed
        }
        return (obstacles.no_trip_of_its_own if alone else obstacles.no_place_on_circuits)(
            self.data, rest, stop, self._closed
        )


def _is_urgent(data: ProblemData, stop: int) -> bool:
    return any(order.priority is Priority.HIGH for order in data.consignment(stop).orders)


def advice_to_wait(later: Later) -> Advice:
    closed = Option(None, later.reason)
    return Advice(
        consignment=later.consignment,
        decision=Decision.LATER,
        reason=later.reason,
        on_circuit=closed,
        dedicated=closed,
        by_carrier=closed,
    )


def _advice_by_stop(data: ProblemData, situation: object, excuse: str) -> dict[int, Advice]:
    """Empty at first; it is remembered for as long as the situation may recur."""
    return {}


def _advice(
    data: ProblemData,
    stop: int,
    decision: Decision,
    on_circuit: Option,
    dedicated: Option,
    group: Group | None,
    excuse: str,
    gave_way: bool,
    defaults: tuple[Fact, ...],
) -> Advice:
    day, consignment = data.day, data.consignment(stop)
    if group:
        on_circuit = replace(on_circuit, note=Fact("reason.in_group", where=on_circuit.note), extra_km=None)
    advice = Advice(
        consignment=consignment,
        decision=decision,
        reason=decision.label,  # The full reason is worked out from this advice.
        on_circuit=on_circuit,
        dedicated=dedicated,
        **data.remember(_carrier_figures, stop),
    )
    forgone = tariff_price(day, consignment) if kept_from_carrier(day, consignment) else None
    return replace(advice, reason=reason_for(Case(day, advice, group, forgone, excuse, gave_way, defaults)))


def _option(data: ProblemData, stop: int, place: Insertion) -> Option:
    vehicle, rest = data.day.vehicles[place.vehicle], without(place.route, stop)
    trip = _trip_with(place.route, stop)
    number, position = trips_of(place.route).index(trip) + 1, trip.index(stop)
    note = circuit_label(vehicle, number)
    if position:
        note = Fact("reason.after", circuit=note, customer=data.consignment(trip[position - 1]).label)
    elif len(trip) > 1:
        note = Fact("reason.first_stop", circuit=note)
    if math.isfinite(place.extra):
        km = data.km(place.vehicle, place.route) - data.km(place.vehicle, rest)
        return Option(place.extra, note, km, vehicle.name)
    # A route that breaks a rule has no best times, so both are driven as early as can be.
    (cost, km), (rest_cost, rest_km) = (
        data.remember(_early_totals, place.vehicle, each) for each in (place.route, rest)
    )
    return Option(cost - rest_cost, note, km - rest_km, vehicle.name)


def _early_totals(data: ProblemData, vehicle: int, route: Route) -> tuple[float, float]:
    day = data.day
    circuits = schedule(day, data.objective, day.vehicles[vehicle], data.trips(route)).circuits
    return sum(circuit.cost for circuit in circuits), sum(circuit.km for circuit in circuits)


def _chart(data: ProblemData) -> Chart | None:
    return make_or_buy_chart(data.day)


def _carrier_figures(data: ProblemData, stop: int) -> dict[str, Any]:
    """The fields of an Advice that do not depend on the plan."""
    day, consignment, offer = data.day, data.consignment(stop), data.offers[stop]
    km, chart = day.zone_km(consignment.place), data.remember(_chart)
    if offer is None:
        return {"by_carrier": Option(None, why_no_offer(day, consignment)), "distance_km": km}
    figures = {
        "by_carrier": Option(offer.price, make_up(day, offer, consignment)),
        "distance_km": km,
        "offer": offer,
    }
    able = [vehicle for vehicle in day.vehicles if obstacles.can_carry(vehicle, consignment)]
    cost_per_km = min((vehicle.cost_per_km for vehicle in able or day.vehicles), default=0.0)
    if chart is None or cost_per_km <= 0 or not day.is_priced:
        return figures
    cell, max_detour_km = cell_of(chart, offer, km), offer.price / cost_per_km
    return figures | {
        "max_detour_km": max_detour_km,
        "max_dedicated_km": max_detour_km / 2,
        "colour": colour_of(max_detour_km / 2, chart.zones[cell[1]]) if cell else None,
        "dedicated_above_kg": None
        if km is None
        else dedicated_above_kg(day, chart, consignment, km, cost_per_km),
        "chart_cell": cell,
    }


def _trip_with(route: Route, stop: int) -> Route:
    return next(trip for trip in trips_of(route) if stop in trip)
