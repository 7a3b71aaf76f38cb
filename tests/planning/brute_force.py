"""The cheapest plan by trying everything, with times on a grid. Shares no code with the product.

It is exact when the day's times lie on the grid; with traffic it gives an upper bound. A break is taken by
the roadside when it is due, or on arriving anywhere.
"""

import math
from functools import cache
from itertools import combinations, pairwise, permutations, product
from typing import NamedTuple

GRID_MIN = 10
RESTING = -1


def cheapest(day, objective):
    """(unplanned orders of high priority, all unplanned orders, money). Each customer has one order."""

    @cache
    def vehicle_cost(number, chosen):
        vehicle, orders = day.vehicles[number], [day.orders[index] for index in chosen]
        return min(
            route_cost(day, objective, vehicle, trips) for trips in _all_trips(orders, vehicle.max_trips)
        )

    best = (math.inf, math.inf, math.inf)
    outside = [_outside(day, order) for order in day.orders]
    for fates in product(range(-1, len(day.vehicles)), repeat=len(day.orders)):
        loads = [
            tuple(n for n, fate in enumerate(fates) if fate == number) for number in range(len(day.vehicles))
        ]
        cost = sum(vehicle_cost(number, chosen) for number, chosen in enumerate(loads) if chosen)
        prices = [price for price, fate in zip(outside, fates, strict=True) if fate < 0]
        left = (
            order
            for order, price, fate in zip(day.orders, outside, fates, strict=True)
            if fate < 0 and price is None
        )
        if cost < math.inf:
            high = sum(order.priority == "high" for order in left)
            best = min(best, (high, prices.count(None), cost + sum(filter(None, prices))))
    return best


def _outside(day, order):
    km = day.matrices["Shortest km"].leg("Depot", order.customer)
    rates = sorted(
        r for c in day.tariff.carriers for r in c.rates if order.load.kg <= r.up_to_kg and km <= r.zone
    )
    if order.delivery == "carrier":
        return rates[0].price if rates else 0
    is_special = order.pinned_to or order.needs or order.adr_points or any(order.collect)
    return rates[0].price if rates and order.delivery == "any" and not is_special else None


def _all_trips(orders, max_trips):
    for sequence in permutations(orders):
        for reloads in range(min(max_trips, len(sequence))):
            for cuts in combinations(range(1, len(sequence)), reloads):
                yield [sequence[begin:end] for begin, end in pairwise((0, *cuts, None))]


def _fits(vehicle, trip):
    return sum(order.adr_points for order in trip) <= vehicle.max_adr_points and all(
        sum(order.collect[unit] for order in trip[:served]) + sum(order.load[unit] for order in trip[served:])
        <= vehicle.capacity[unit]
        for served in range(len(trip) + 1)
        for unit in range(3)
    )


def route_cost(day, objective, vehicle, trips):
    for trip in trips:
        if not _fits(vehicle, trip):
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
    places[0], places[-1] = vehicle.start_at or "Depot", vehicle.end_at or "Depot"
    if vehicle.end_at == "last stop":
        places[-1] = places[-2]
    km = sum(day.matrices[objective.km_sheet].leg(*leg) for leg in pairwise(places))
    if km > vehicle.max_km:
        return math.inf
    minutes = [day.matrices[objective.min_sheet].leg(*leg) for leg in pairwise(places)]
    releases = [max(order.ready_at for order in trip) for trip in trips]
    time_cost = _time_cost(day, vehicle, visits[1:], minutes, iter(releases))
    return vehicle.fixed_cost + vehicle.cost_per_km * km + time_cost


class Driver(NamedTuple):
    may_drive: float
    """Until the next break."""
    may_drive_today: float
    rests_by: float
    home_by: float


def _time_cost(day, vehicle, visits, minutes, releases):
    """States are (time, driver), each with its least cost."""
    per_min = vehicle.cost_per_hour / 60
    hours = min(vehicle.break_after_work_min, vehicle.max_working_min, vehicle.max_driving_min)
    first, may_wait = (
        max(vehicle.start, next(releases)),
        per_min or min(hours, vehicle.max_night_working_min) < math.inf,
    )
    departures = range(int(first), int(vehicle.start) + 580, GRID_MIN) if may_wait else [first]
    states = {(depart, _leaving(vehicle, depart)): -per_min * depart for depart in departures}
    for number, (order, leg) in enumerate(zip(visits, minutes, strict=True), 1):
        arrived = {}
        for state, cost in states.items():
            now, driver = _drive(day, vehicle, *state, leg)
            if driver.may_drive_today < -1e-7 or now > driver.home_by + 1e-7:
                continue
            _keep(arrived, (now, driver), cost)
            if vehicle.break_min and number < len(visits):
                resting = driver._replace(may_drive=vehicle.break_after_min, rests_by=RESTING)
                _keep(arrived, (now + vehicle.break_min, resting), cost)
        stay = order.service_min if order else vehicle.reload_min * (number < len(visits))
        states = {}
        goods_in = next(releases, 0) - stay if not order else 0
        for (start, driver), cost in (_starts(day, order, arrived) if order else arrived).items():
            start = max(start, goods_in)
            if driver.rests_by == RESTING:
                driver = driver._replace(rests_by=start + vehicle.break_after_work_min)
            if start + stay <= driver.rests_by + 1e-7:
                _keep(states, (start + stay, driver), cost)
    return min((cost + per_min * now for (now, _), cost in states.items()), default=math.inf)


def _leaving(vehicle, now):
    home_by = min(vehicle.end, now + vehicle.max_working_min)
    if now < 240 or now + vehicle.max_night_working_min > 1440:
        home_by = min(home_by, now + vehicle.max_night_working_min)
    else:
        home_by = min(home_by, 1440 if vehicle.max_night_working_min < math.inf else math.inf)
    return Driver(
        vehicle.break_after_min, vehicle.max_driving_min, now + vehicle.break_after_work_min, home_by
    )


def _keep(states, state, cost):
    states[state] = min(cost, states.get(state, math.inf))


def _drive(day, vehicle, now, driver, to_go):
    may_drive, may_drive_today, rests_by, home_by = driver
    while to_go > 1e-9:
        if min(may_drive, rests_by - now) <= 1e-9:
            now += vehicle.break_min
            may_drive, rests_by = vehicle.break_after_min, now + vehicle.break_after_work_min
        share = [1, *(period.speed_share for period in day.traffic if period.begins <= now + 1e-9)][-1]
        change = min(
            (period.begins for period in day.traffic if period.begins > now + 1e-9), default=math.inf
        )
        step = min(to_go / share, change - now, may_drive, rests_by - now)
        now, to_go = now + step, to_go - step * share
        may_drive, may_drive_today = may_drive - step, may_drive_today - step
    return now, Driver(may_drive, may_drive_today, rests_by, home_by)


def _starts(day, order, arrived):
    starts, by_driver = {}, {}
    for (now, driver), cost in sorted(arrived.items()):
        by_driver.setdefault(driver, []).append((now, cost))
    for driver, arrivals in by_driver.items():
        last_opening = max((window.opens for window in order.windows), default=0)
        waits = [
            (start, math.inf) for start in range(int(last_opening), math.ceil(arrivals[0][0]) - 1, -GRID_MIN)
        ]
        paid = best = math.inf
        for start, cost in sorted(arrivals + waits):
            paid = min(paid, cost)
            if (total := paid + _penalty(day.settings, order, start)) < best:
                starts[start, driver] = total
                # A break that ends later puts off the next one, so then a dearer start may pay.
                best = math.inf if driver.rests_by == RESTING else total
    return starts


def _penalty(settings, order, start):
    best = math.inf if order.windows else 0
    for opens, closes in order.windows:
        early = max(opens - start, 0)
        late = max(start + order.service_min * (settings.window_rule == "finish") - closes, 0)
        if max(early, late) <= settings.flexible_share * (closes - opens) + 1e-7:
            best = min(best, early * settings.early_cost_per_min + late * settings.late_cost_per_min)
    return best
