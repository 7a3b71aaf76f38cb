"""For every consignment: its three options priced side by side, and one sentence on the decision."""

import math
from dataclasses import replace

from dispatch_app.model import Advice, Decision, Option
from dispatch_app.planning import obstacles
from dispatch_app.planning.chart import cell_of, colour_of, dedicated_above_kg, make_or_buy_chart
from dispatch_app.planning.groups import Group, groups_on
from dispatch_app.planning.layout import Layout, Place
from dispatch_app.planning.offers import kept_from_carrier, make_up, tariff_price, why_no_offer
from dispatch_app.planning.sentences import Facts, sentence
from dispatch_app.planning.workload import Route, trips_of, without


class Adviser:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.workload, self.day = layout, layout.workload, layout.workload.day
        self.chart = make_or_buy_chart(self.day)
        self.groups: dict[int, Group] = {}
        for vehicle, route in enumerate(layout.routes):
            self.groups |= groups_on(self.workload, vehicle, route)

    def advice(self, stop: int) -> Advice:
        workload, consignment = self.workload, self.workload.consignment(stop)
        current, joining, own_trip = self.layout.places(stop)
        if current is None:
            decision = Decision.CARRIER if workload.may_ship(stop) else Decision.UNPLANNED
        elif len(_trip_with(current.route, stop)) == 1:
            decision, own_trip = Decision.DEDICATED, current
        else:
            decision, joining = Decision.CIRCUIT, current
        never = None if joining or own_trip else obstacles.never_served(workload, stop)
        rest = [without(route, stop) if stop in route else route for route in self.layout.routes]
        if current and not math.isfinite(current.extra):
            never = "the rest of its circuit needs the road through it"
        advice = Advice(
            consignment=consignment,
            decision=decision,
            reason="",
            on_circuit=self._option(stop, joining)
            if joining
            else Option(None, never or obstacles.no_place_on_circuits(workload, rest, stop)),
            dedicated=self._option(stop, own_trip)
            if own_trip
            else Option(
                None,
                never
                or obstacles.never_served(workload, stop)
                or obstacles.no_trip_of_its_own(workload, rest, stop),
            ),
            by_carrier=self._by_carrier(stop),
            offer=workload.offers[stop],
            distance_km=self.day.zone_km(consignment.customer),
        )
        advice = self._with_chart_figures(advice)
        if group := self.groups.get(stop):
            note = f"{advice.on_circuit.note}, once the trip to its group is paid for"
            advice = replace(advice, on_circuit=replace(advice.on_circuit, note=note, extra_km=None))
        forgone = tariff_price(self.day, consignment) if kept_from_carrier(consignment) else None
        return replace(advice, reason=sentence(Facts(self.day, workload.objective, advice, group, forgone)))

    def _option(self, stop: int, place: Place) -> Option:
        workload, name = self.workload, self.day.vehicles[place.vehicle].name
        trip = _trip_with(place.route, stop)
        number, position = trips_of(place.route).index(trip) + 1, trip.index(stop)
        note = name if number == 1 else f"{name}, trip {number},"
        if len(trip) > 1:
            note += (
                f" after {workload.consignment(trip[position - 1]).label}"
                if position
                else " as its first stop"
            )
        if not math.isfinite(place.extra):
            return Option(0.0, note, 0.0, name)
        return Option(
            place.extra,
            note.rstrip(","),
            workload.km(place.route) - workload.km(without(place.route, stop)),
            name,
        )

    def _by_carrier(self, stop: int) -> Option:
        consignment, offer = self.workload.consignment(stop), self.workload.offers[stop]
        return (
            Option(offer.price, make_up(offer, consignment))
            if offer
            else Option(None, why_no_offer(self.day, consignment))
        )

    def _with_chart_figures(self, advice: Advice) -> Advice:
        consignment, offer, km, vehicles = (
            advice.consignment,
            advice.offer,
            advice.distance_km,
            self.day.vehicles,
        )
        able = [v for v in vehicles if consignment.load.fits(v.capacity) and consignment.needs <= v.features]
        cost_per_km = min((vehicle.cost_per_km for vehicle in able or vehicles), default=0.0)
        if offer is None or self.chart is None or cost_per_km <= 0:
            return advice
        cell, max_detour_km = cell_of(self.chart, offer, km), offer.price / cost_per_km
        return replace(
            advice,
            max_detour_km=max_detour_km,
            max_dedicated_km=max_detour_km / 2,
            colour=colour_of(max_detour_km / 2, self.chart.zones[cell[1]]) if cell else None,
            dedicated_above_kg=None
            if km is None
            else dedicated_above_kg(self.day, consignment, km, cost_per_km),
            chart_cell=cell,
        )


def _trip_with(route: Route, stop: int) -> Route:
    return next(trip for trip in trips_of(route) if stop in trip)
