"""The cheapest plan by trying everything, with times on a grid. Shares no code with the product.

It is exact when the day's times lie on the grid; with traffic it gives an upper bound.
"""

import math
from functools import cache
from itertools import pairwise, permutations, product

GRID_MIN = 10


def cheapest(day, objective):
    """(unplanned orders, money), for a day with one order for each customer."""

    @cache
    def vehicle_cost(number, chosen):
        vehicle, orders = day.vehicles[number], [day.orders[index] for index in chosen]
        return min(
            route_cost(day, objective, vehicle, trips) for trips in _all_trips(orders, vehicle.max_trips)
        )

    best = (math.inf, math.inf)
    outside = [_outside(day, order) for order in day.orders]
    for fates in product(range(-1, len(day.vehicles)), repeat=len(day.orders)):
        loads = [
            tuple(n for n, fate in enumerate(fates) if fate == number) for number in range(len(day.vehicles))
        ]
        cost = sum(vehicle_cost(number, chosen) for number, chosen in enumerate(loads) if chosen)
        prices = [price for price, fate in zip(outside, fates, strict=True) if fate < 0]
        if cost < math.inf:
            best = min(best, (prices.count(None), cost + sum(filter(None, prices))))
    return best


def _outside(day, order):
    km = day.matrices["Shortest km"].leg("Depot", order.customer)
    rates = sorted(
        r for c in day.tariff.carriers for r in c.rates if order.load.kg <= r.up_to_kg and km <= r.zone
    )
    if order.delivery == "carrier":
        return rates[0].price if rates else 0
    return (
        rates[0].price
        if rates and order.delivery == "any" and not order.pinned_to and not order.needs
        else None
    )


def _all_trips(orders, max_trips):
    for sequence in permutations(orders):
        yield [sequence]
        if max_trips > 1:
            yield from ([sequence[:cut], sequence[cut:]] for cut in range(1, len(sequence)))


def route_cost(day, objective, vehicle, trips):
    for trip in trips:
        if any(sum(order.load[unit] for order in trip) > vehicle.capacity[unit] for unit in range(3)):
            return math.inf
        for order in trip:
            if (
                order.delivery == "carrier"
                or order.pinned_to not in (None, vehicle.name)
                or order.needs - vehicle.features
            ):
                return math.inf
    visits = [None, *(order for trip in trips for order in (*trip, None))]
    places = [order.customer if order else "Depot" for order in visits]
    km = sum(day.matrices[objective.km_sheet].leg(*leg) for leg in pairwise(places))
    minutes = [day.matrices[objective.min_sheet].leg(*leg) for leg in pairwise(places)]
    return vehicle.fixed_cost + vehicle.cost_per_km * km + _time_cost(day, vehicle, visits[1:], minutes)


def _time_cost(day, vehicle, visits, minutes):
    """States are (time, driving since the last break), each with its least cost."""
    per_min = vehicle.cost_per_hour / 60
    departures = range(int(vehicle.start), 1000, GRID_MIN) if per_min else [vehicle.start]
    states = {(depart, 0): -per_min * depart for depart in departures}
    for number, (order, leg) in enumerate(zip(visits, minutes, strict=True), 1):
        arrived = {}
        for (now, driven), cost in states.items():
            now, driven = _drive(day, vehicle, now, driven, leg)
            _keep(arrived, (now, driven), cost)
            if order and vehicle.break_min:
                _keep(arrived, (now + vehicle.break_min, 0), cost)
        if order:
            states = _serve(day, order, arrived)
        else:
            reload = vehicle.reload_min * (number < len(visits))
            states = {(now + reload, driven): cost for (now, driven), cost in arrived.items()}
    return min(
        (cost + per_min * now for (now, _), cost in states.items() if now <= vehicle.end + 1e-7),
        default=math.inf,
    )


def _keep(states, state, cost):
    states[state] = min(cost, states.get(state, math.inf))


def _drive(day, vehicle, now, driven, to_go):
    while to_go > 1e-9:
        if driven >= vehicle.break_after_min - 1e-9:
            now, driven = now + vehicle.break_min, 0
        share = [1, *(period.speed_share for period in day.traffic if period.begins <= now + 1e-9)][-1]
        change = min(
            (period.begins for period in day.traffic if period.begins > now + 1e-9), default=math.inf
        )
        step = min(to_go / share, change - now, vehicle.break_after_min - driven)
        now, driven, to_go = now + step, driven + step, to_go - step * share
    return now, driven if vehicle.break_min else 0


def _serve(day, order, arrived):
    served, by_driven = {}, {}
    for (now, driven), cost in sorted(arrived.items()):
        by_driven.setdefault(driven, []).append((now, cost))
    for driven, arrivals in by_driven.items():
        last_opening = max((window.opens for window in order.windows), default=0)
        waits = [
            (start, math.inf) for start in range(int(last_opening), math.ceil(arrivals[0][0]) - 1, -GRID_MIN)
        ]
        paid = best = math.inf
        for start, cost in sorted(arrivals + waits):
            paid = min(paid, cost)
            if (total := paid + _penalty(day.settings, order, start)) < best:
                best = served[start + order.service_min, driven] = total
    return served


def _penalty(settings, order, start):
    best = math.inf if order.windows else 0
    for opens, closes in order.windows:
        early = max(opens - start, 0)
        late = max(start + order.service_min * (settings.window_rule == "finish") - closes, 0)
        if max(early, late) <= settings.flexible_share * (closes - opens) + 1e-7:
            best = min(best, early * settings.early_cost_per_min + late * settings.late_cost_per_min)
    return best
