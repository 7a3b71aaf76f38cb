"""The whole plan: every order once, the carrier's prices, the reasons and the totals."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterator

from tools.check_plan.day import COLLECTED, LOADS, Day, Matrix, Row, dates, words
from tools.check_plan.shift import Shift

LIMITS = ("Start at", "End at", "Max driving min", "Max working min", "Break after work min", "Max km")


def check(day: Day, plan: Row) -> tuple[list[str], dict[str, float]]:
    """The faults, and the totals as worked out here."""
    totals = {"km": 0.0, "driving_min": 0.0, "cost": 0.0}
    going = [stop for circuit in plan["circuits"] for stop in circuit["stops"]] + plan["carrier"]
    items = going + plan["unplanned"] + plan.get("later", [])
    if unknown := {name for item in items for name in item["orders"]} - day.orders.keys():
        return [f"unknown orders {sorted(unknown)}"], totals
    faults = [*count_faults(day, items), *date_faults(day, going, plan.get("later", []))]
    roads = plan["objective"].split("-")[0].capitalize()
    km, mins = day.matrix(f"{roads} km"), day.matrix(f"{roads} min")
    by_vehicle = defaultdict(list)
    for circuit in plan["circuits"]:
        by_vehicle[circuit["vehicle"]].append(circuit)
    for name, circuits in by_vehicle.items():
        shift = Shift(day, day.vehicles[name], circuits, km, mins, faults)
        totals["cost"] += shift.cost()
        totals["km"] += shift.km
        totals["driving_min"] += shift.driving
    for shipment in plan["carrier"]:
        price = shipment_price(day, shipment)
        faults += shipment_faults(day, shipment, price)
        totals["cost"] += price or 0
    idle = [vehicle for name, vehicle in day.vehicles.items() if name not in by_vehicle]
    for item in plan["unplanned"]:
        faults += unplanned_faults(day, item, idle, mins)
    for name, value in totals.items():
        if abs(value - plan["totals"][name]) > 0.05 + 1e-4 * value:
            faults.append(f"total {name} is {value:.2f}, not {plan['totals'][name]}")
    totals["unplanned"] = sum(len(item["orders"]) for item in plan["unplanned"])
    return list(dict.fromkeys(faults)), totals


def count_faults(day: Day, items: list[Row]) -> list[str]:
    seen = dict.fromkeys(day.orders, 0.0)
    for item in items:
        for name in item["orders"]:
            seen[name] += day.share(item, name)
    return [f"order {name} appears {times:g} times" for name, times in seen.items() if abs(times - 1) > 1e-9]


def shipment_price(day: Day, shipment: Row) -> float | None:
    parts = [(day.orders[name], day.share(shipment, name)) for name in shipment["orders"]]
    return day.price([order | {"Weight kg": order.get("Weight kg", 0) * share} for order, share in parts])


def shipment_faults(day: Day, shipment: Row, price: float | None) -> Iterator[str]:
    names, stated = shipment["orders"], shipment["price"]
    if (price is None) != (stated is None) or abs((price or 0) - (stated or 0)) > 0.005:
        yield f"{names}: the tariff says {price}, not {stated}"
    if not all(may_buy(day.orders[name], price) for name in names):
        yield f"{names} may not go by carrier"
    if len({day.orders[name]["Customer"] for name in names}) > 1:
        yield f"{names} are for different customers"


def unplanned_faults(day: Day, item: Row, idle: list[Row], mins: Matrix) -> Iterator[str]:
    if not item["reason"]:
        yield f"{item['orders']}: no reason given"
    for name in item["orders"]:
        order = day.orders[name]
        if not has_roads(day, order, mins) or "pieces" in item:
            continue
        if may_buy(order, day.price([order])) or any(surely_serves(day, v, order, mins) for v in idle):
            yield f"{name} is unplanned, but the carrier or an idle vehicle could take it"


def may_buy(order: Row, price: float | None) -> bool:
    delivery = order.get("Delivery", "any")
    free = delivery == "any" and "Vehicle" not in order and "Needs" not in order
    free = free and not any(order.get(name) for name in (*COLLECTED, "ADR points"))
    return delivery == "carrier" or (free and price is not None)


def has_roads(day: Day, order: Row, mins: Matrix) -> bool:
    there = str(order["Customer"])
    legs = (mins[day.depot].get(there), mins.get(there, {}).get(day.depot))
    return all(leg is not None and leg >= 0 for leg in legs)


def surely_serves(day: Day, vehicle: Row, order: Row, mins: Matrix) -> bool:
    """Whether a dedicated trip fits even in the day's worst traffic, with no break."""
    there, name = str(order["Customer"]), str(vehicle["Vehicle"])
    slowest = min([1, *(share for _, share in day.traffic)])
    out, home = mins[day.depot][there] / slowest, mins[there][day.depot] / slowest
    depart = max(vehicle.get("Start", 420), order.get("Ready at", 0))
    leave = max(depart + out, order.get("From", 0)) + order.get("Service min", 0)
    return (
        not any(limit in vehicle for limit in LIMITS)
        and leave <= order.get("Until", math.inf)
        and leave + home <= vehicle.get("End", math.inf)
        and out + home <= vehicle.get("Break after min", math.inf)
        and str(order.get("Vehicle", name)) == name
        and words(order.get("Needs")) <= words(vehicle.get("Features"))
        and all(order.get(load, 0) <= vehicle.get(cap, math.inf) for load, cap in (LOADS | COLLECTED).items())
    )


def date_faults(day: Day, going: list[Row], later: list[Row]) -> Iterator[str]:
    today = day.date
    for name in (name for item in going for name in item["orders"]):
        if (first := dates(day.orders[name])[0]) and first > today:
            yield f"{name} goes before its day"
    for item in later:
        when = dt.datetime.fromisoformat(item["date"])
        for name in item["orders"]:
            first, last = dates(day.orders[name])
            last = last or first
            if not last or not (when > today and (first or when) <= when <= last):
                yield f"{name} may not wait until {item['date']}"
