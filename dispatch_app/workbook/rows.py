"""A Day as the rows of its tables, by our column names. None stands for an empty cell."""

import math
from typing import Any

from dispatch_app.model import Carrier, Day, Delivery, Order, Settings, Vehicle, WindowRule
from dispatch_app.workbook import orders, settings, tariffs, vehicles
from dispatch_app.workbook.columns import ESTIMATED_ROADS, SETTINGS

Row = dict[Any, Any]


def table_rows(day: Day) -> dict[str, list[Row]]:
    carriers = day.tariff.carriers
    marks = {roads: mark for mark, roads in ESTIMATED_ROADS.items() if roads}
    stated = _settings(day.settings) | {"Estimated roads": marks.get(day.estimated)}
    return {
        "Orders": [_order(order) for order in day.orders],
        "Vehicles": [_vehicle(vehicle) for vehicle in day.vehicles],
        "Settings": [{"Setting": k, "Value": v} for k, v in stated.items() if v is not None],
        "Tariff": [row for carrier in carriers for row in _bands(carrier)],
        "Carriers": [row for row in map(_surcharges, carriers) if any(list(row.values())[1:])],
        "Zones": [
            {"Carrier": carrier.name, "Postcode prefix": prefix, "Zone": zone}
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


def _order(order: Order) -> Row:
    if len(order.windows) > len(orders.WINDOWS):
        raise ValueError(f"Order {order.id} has more windows than a workbook holds.")
    row: Row = {
        "Order": order.id,
        "Customer": order.customer,
        "Name": order.name,
        "Address": order.address,
        "Postcode": order.postcode,
        "Phone": order.phone,
        "Notes": order.notes,
        "Service min": order.service_min or None,
        "Delivery": None if order.delivery is Delivery.ANY else order.delivery,
        "Vehicle": order.pinned_to,
        "Needs": ", ".join(sorted(order.needs)),
    }
    row |= dict(zip(("Latitude", "Longitude"), order.position or (), strict=False))
    row |= {name: amount or None for name, amount in zip(orders.LOADS, order.load, strict=True)}
    for (first, last, _), window in zip(orders.WINDOWS, order.windows, strict=False):
        row |= {first: _finite(window.opens), last: _finite(window.closes)}
    return row


def _vehicle(vehicle: Vehicle) -> Row:
    row: Row = {
        name: _finite(getattr(vehicle, field)) or None for name, field in vehicles.PLAIN_FIELDS.items()
    }
    row |= dict(zip(vehicles.CAPACITIES, map(_finite, vehicle.capacity), strict=True))
    if not (row["Break after min"] and row["Break min"]):
        row["Break after min"] = row["Break min"] = None
    return row | {
        "Vehicle": vehicle.name,
        "Cost per km": vehicle.cost_per_km,
        "Start": vehicle.start,
        "End": _finite(vehicle.end),
        "Features": ", ".join(sorted(vehicle.features)),
    }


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
    }
    return {name: row.get(name) for name in SETTINGS}


def _bands(carrier: Carrier) -> list[Row]:
    bands: dict[float, Row] = {}
    for rate in sorted(carrier.rates, key=lambda rate: rate.up_to_kg):
        # A zone's key is a tuple, so that none can be mistaken for the first two columns.
        bands.setdefault(rate.up_to_kg, {"Carrier": carrier.name, "Up to kg": rate.up_to_kg})[rate.zone,] = (
            rate.price
        )
    return list(bands.values())


def _surcharges(carrier: Carrier) -> Row:
    row: Row = {"Carrier": carrier.name, "Pricing": "per 100 kg" if carrier.per_100_kg else None}
    return row | {name: getattr(carrier, field) or None for name, field in tariffs.SURCHARGES.items()}
