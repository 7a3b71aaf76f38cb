"""A Day as the rows of its tables, by our column names. None stands for an empty cell."""

import math
from typing import Any

from dispatch_app.model import Carrier, Day, Delivery, Order, Settings, Vehicle, WindowRule
from dispatch_app.model.day import MONDAY_TO_FRIDAY, Absence, LeftOut, Place, Priority
from dispatch_app.workbook import goods, settings, tariffs, timing, vehicles, weekdays
from dispatch_app.workbook.columns import ESTIMATED_ROADS, SETTINGS

Row = dict[Any, Any]


def table_rows(day: Day) -> dict[str, list[Row]]:
    carriers = day.tariff.carriers
    marks = {roads: mark for mark, roads in ESTIMATED_ROADS.items() if roads}
    stated = _settings(day.settings) | {"Estimated roads": marks.get(day.estimated)}
    return {
        "Orders": [
            *(row for order in day.orders for row in _lines(order, day.settings.usual_service_min)),
            *map(_left_out, day.left_out),
        ],
        "Vehicles": [_vehicle(vehicle) for vehicle in day.vehicles],
        "Places": [_place(place) for place in day.places],
        "Settings": [{"Setting": k, "Value": v} for k, v in stated.items() if v is not None],
        "Tariff": [row for carrier in carriers for row in _bands(carrier)],
        "Carriers": [row for row in map(_surcharges, carriers) if any(list(row.values())[1:])],
        "Zones": [
            {"Carrier": str(carrier.name), "Postcode prefix": prefix, "Zone": zone}
            for carrier in carriers
            for prefix, zone in carrier.postcode_zones.items()
        ],
        "Traffic": [{"From": period.begins, "Speed %": period.speed_share * 100} for period in day.traffic],
    }


def zones(day: Day) -> list[float | str]:
    """The headers of the tariff's price columns."""
    found = {rate.zone for carrier in day.tariff.carriers for rate in carrier.rates}
    found |= {zone for carrier in day.tariff.carriers for zone in carrier.postcode_zones.values()}
    return sorted(found, key=lambda zone: (isinstance(zone, str), zone))


def _finite(value: Any) -> Any:
    return None if value in (math.inf, -math.inf) else value


def _lines(order: Order, usual_service_min: float) -> list[Row]:
    """A row for each item, and one for the weight that no item has. The head is on the first."""
    head = _order(order)
    if order.id and usual_service_min:
        head["Service min"] = order.service_min
    if not order.items:
        return [head]
    lines: list[Row] = [
        {"Item": item.name, "Quantity": item.quantity, "Unit": item.unit, "Weight kg": item.kg}
        for item in order.items
    ]
    listed = math.fsum(item.kg for item in order.items)
    if (rest := round(order.load.kg - listed, 9)) > 0:
        # A single such row that equals the items would be read as their sum.
        shares = (0.25, 0.75) if math.isclose(rest, listed, rel_tol=1e-3) else (1,)
        lines += [{"Weight kg": rest * share} for share in shares]
    return [head | lines[0], *({"Order": order.id, "Customer": order.customer} | line for line in lines[1:])]


def _left_out(row: LeftOut) -> Row:
    column = "Delivery" if row.why is Absence.COLLECTED else "Status"
    return {"Order": row.order_id, "Customer": row.customer, column: row.why.value}


def _order(order: Order) -> Row:
    if len(order.windows) > len(timing.WINDOWS):
        raise ValueError(f"Order {order.id} has more windows than a workbook holds.")
    row: Row = {
        "Order": order.id,
        "Customer": order.customer,
        "Name": order.name,
        "Address": order.address,
        "Postcode": order.postcode,
        "Country": order.country,
        "Phone": order.phone,
        "Notes": order.notes,
        "Service min": order.service_min or None,
        "Delivery": order.carrier or (None if order.delivery is Delivery.ANY else order.delivery),
        "Cash on delivery": order.cash_on_delivery or None,
        "Vehicle": order.pinned_to,
        "Needs": ", ".join(sorted(order.needs)),
        "Days": weekdays.written(order.days) or None,
        "Days to spare": order.days_to_spare or None,
        "ADR points": order.adr_points or None,
        "Priority": None if order.priority is Priority.NORMAL else order.priority,
        "May split into": order.may_split_into if order.may_split_into > 1 else None,
    }
    row |= dict(zip(("Latitude", "Longitude"), order.position or (), strict=False))
    row |= {name: amount or None for name, amount in zip(goods.LOADS, order.load, strict=True)}
    row |= {name: amount or None for name, amount in zip(goods.COLLECTED, order.collect, strict=True)}
    if order.not_before == order.not_after:
        row["Delivery date"] = order.not_before
    else:
        row |= {"Not before": order.not_before, "Not after": order.not_after}
    for (first, last, _), window in zip(timing.WINDOWS, order.windows, strict=False):
        row |= {first: _finite(window.opens), last: _finite(window.closes)}
    return row


def _vehicle(vehicle: Vehicle) -> Row:
    row: Row = {
        name: _finite(getattr(vehicle, field)) or None for name, field in vehicles.PLAIN_FIELDS.items()
    }
    row |= dict(zip(vehicles.CAPACITIES, map(_finite, vehicle.capacity), strict=True))
    if not (row["Break min"] and any(row[name] for name in vehicles.BREAK_RULES)):
        row |= dict.fromkeys((*vehicles.BREAK_RULES, "Break min"))
    return row | {
        "Vehicle": vehicle.name,
        "Cost per km": None if vehicle.rate_assumed else vehicle.cost_per_km,
        "Start": vehicle.start,
        "End": _finite(vehicle.end),
        "Features": ", ".join(sorted(vehicle.features)),
        "Max ADR points": _finite(vehicle.max_adr_points),
        "Days": weekdays.written(vehicle.days) or None,
    }


def _place(place: Place) -> Row:
    row: Row = {"Place": place.name, "Address": place.address, "Postcode": place.postcode}
    return row | dict(zip(("Latitude", "Longitude"), place.position or (), strict=False))


def _settings(stated: Settings) -> Row:
    row: Row = {name: getattr(stated, field) or None for name, field in settings.PLAIN_FIELDS.items()}
    row |= dict(zip(("Depot latitude", "Depot longitude"), stated.depot_position or (), strict=False))
    if stated.flexible_share:
        row |= {
            "Early cost per min": stated.early_cost_per_min,
            "Late cost per min": stated.late_cost_per_min,
        }
    row |= {
        "Objective": stated.objective,
        "Window rule": None if stated.window_rule is WindowRule.START else stated.window_rule,
        "Wait out traffic": "yes" if stated.wait_out_traffic else None,
        "Working days": None
        if stated.working_days == MONDAY_TO_FRIDAY
        else weekdays.written(stated.working_days),
    }
    return {name: row.get(name) for name in SETTINGS}


def _bands(carrier: Carrier) -> list[Row]:
    bands: dict[float, Row] = {}
    limits = {rate.up_to_kg for rate in carrier.rates}
    for rate in sorted(carrier.rates, key=lambda rate: rate.up_to_kg):
        # A zone's key is a tuple, so that none can be mistaken for the first two columns.
        limit = tariffs.band_cell(rate.up_to_kg, limits)
        bands.setdefault(rate.up_to_kg, {"Carrier": str(carrier.name), "Up to kg": limit})[rate.zone,] = (
            rate.price
        )
    return list(bands.values())


def _surcharges(carrier: Carrier) -> Row:
    row: Row = {"Carrier": str(carrier.name), "Pricing": "per 100 kg" if carrier.per_100_kg else None}
    row["ADR"] = "yes" if carrier.takes_adr else None
    return row | {name: getattr(carrier, field) or None for name, field in tariffs.SURCHARGES.items()}
