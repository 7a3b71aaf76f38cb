"""A Day as the rows of its tables, by the names of their fields. None stands for an empty cell."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dispatch_app.model import Carrier, Day, Load, Order, Settings, Vehicle
from dispatch_app.model.defaults import with_defaults
from dispatch_app.model.order import Absence, LeftOut
from dispatch_app.workbook import fields, tariffs
from dispatch_app.workbook.fields import CAPACITIES, CARRIERS, ESTIMATED_ROADS, WINDOWS

Row = dict[Any, Any]
_MOST_ZONES = 120
"""With more, the grids of a few carriers would be too wide to read back."""


def table_rows(day: Day) -> dict[str, list[Row]]:
    """Returns the rows of each table, such that they read back as this day without a question."""
    carriers = day.tariff.carriers
    marks = {roads: mark for mark, roads in ESTIMATED_ROADS.items() if roads}
    stated = fields.settings_values(day.settings) | {"Estimated roads": marks.get(day.estimated)}
    loads = [load for order in day.orders for load in (order.load, order.collect)]
    used = [any(getattr(load, unit) for load in loads) for unit in Load._fields]
    return {
        "Orders": [
            *(row for order in day.orders for row in _lines(order, day, any(used))),
            *map(_left_out, day.left_out),
        ],
        "Vehicles": [_vehicle(vehicle, day.settings, used) for vehicle in day.vehicles],
        "Places": [fields.place_values(place) for place in day.places],
        "Settings": [
            {"Setting": name, "Value": value} for name, value in stated.items() if value is not None
        ],
        "Tariff": [row for carrier in carriers if fits_a_grid(carrier) for row in _bands(carrier)],
        "Rates": [
            {"Carrier": str(carrier.name)} | tariffs.rate_values(rate)
            for carrier in carriers
            if not fits_a_grid(carrier)
            for rate in (tariffs.long_rates(carrier) if carrier.is_grid else carrier.rates)
        ],
        "Carriers": [row for row in map(_terms, carriers) if any(list(row.values())[1:])],
        "Surcharges": [
            {"Carrier": str(carrier.name)} | fields.values_of(each, fields.SURCHARGES) | {"When": each.when}
            for carrier in carriers
            for each in carrier.surcharges
        ],
        "Zones": [
            {"Carrier": str(carrier.name), "Postcode prefix": prefix, "Zone": zone}
            for carrier in carriers
            for prefix, zone in carrier.postcode_zones.items()
        ],
        "Traffic": [{"From": period.begins, "Speed %": period.speed_share * 100} for period in day.traffic],
    }


def fits_a_grid(carrier: Carrier) -> bool:
    """Returns whether a carrier's prices are written on the sheet Tariff, and not on Rates."""
    return carrier.is_grid and len(set(carrier.postcode_zones.values())) <= _MOST_ZONES


def zones(day: Day) -> list[float | str]:
    """Returns the headers of the tariff's price columns."""
    found: set[float | str] = set()
    for carrier in filter(fits_a_grid, day.tariff.carriers):
        surcharged = {each.when.casefold() for each in carrier.surcharges}
        found |= {rate.zone for rate in carrier.rates}
        found |= {zone for zone in carrier.postcode_zones.values() if zone.casefold() not in surcharged}
    return sorted(found, key=lambda zone: (isinstance(zone, str), zone))


def _lines(order: Order, day: Day, others_have_loads: bool) -> list[Row]:
    """Returns a row for each item, and one for the weight that no item has. The head is on the first."""
    head = fields.order_values(order)
    if order.id:
        head["Service min"] = _service_min(order, day.settings)
    if order.windows_dated:
        head |= _dated_windows(order, head, day.date)
    if not order.items:
        is_empty = others_have_loads and not any((*order.load, *order.collect))
        return [head | {"Weight kg": 0} if is_empty else head]
    lines: list[Row] = [
        {"Item": item.name, "Quantity": item.quantity, "Unit": item.unit, "Weight kg": item.kg}
        for item in order.items
    ]
    listed = math.fsum(item.kg for item in order.items)
    if (rest := round(order.load.kg - listed, 9)) > 0:
        # Beside items that have weights, a single such row could be their sum.
        lines += [{"Weight kg": rest * share} for share in ((0.25, 0.75) if listed else (1,))]
    return [head | lines[0], *({"Order": order.id, "Customer": order.customer} | line for line in lines[1:])]


def _service_min(order: Order, settings: Settings) -> float | None:
    is_usual = (order.service_min, order.handling) == (settings.usual_service_min, settings.handling)
    is_stated = order.service_min and not (order.service_assumed or any(order.handling))
    return None if is_usual and not is_stated else order.service_min + order.handling_min


def _dated_windows(order: Order, head: Row, planned: dt.date) -> Row:
    date = min(max(planned, order.not_before or planned), order.not_after or dt.date.max)
    midnight = dt.datetime.combine(date, dt.time())
    ends = (name for columns in WINDOWS for name in columns if head.get(name) is not None)
    return {name: f"{midnight + dt.timedelta(minutes=head[name]):%Y-%m-%d %H:%M:%S}" for name in ends}


def _left_out(row: LeftOut) -> Row:
    column = "Delivery" if row.why is Absence.COLLECTED else "Status"
    return {"Order": row.order_id, "Customer": row.customer, column: row.why.value}


def _vehicle(vehicle: Vehicle, settings: Settings, used: Sequence[bool]) -> Row:
    in_force = with_defaults(vehicle, settings).defaults
    vehicle = replace(vehicle, defaults=tuple(each for each in vehicle.defaults if each in in_force))
    needed = zip(CAPACITIES, vehicle.capacity, used, strict=True)
    return fields.vehicle_values(vehicle) | {name: capacity for name, capacity, is_used in needed if is_used}


def _bands(carrier: Carrier) -> list[Row]:
    bands: dict[float, Row] = {}
    limits = {rate.up_to_kg for rate in carrier.rates}
    for rate in sorted(carrier.rates, key=lambda rate: rate.up_to_kg):
        row = {"Carrier": str(carrier.name), "Up to kg": tariffs.band_cell(rate.up_to_kg, limits)}
        # A zone's key is a tuple, so that none can be mistaken for the first two columns.
        bands.setdefault(rate.up_to_kg, row)[rate.zone,] = rate.price
    return list(bands.values())


def _terms(carrier: Carrier) -> Row:
    pricing = "per 100 kg" if carrier.per_100_kg and fits_a_grid(carrier) else None
    return {"Carrier": str(carrier.name), "Pricing": pricing} | fields.values_of(carrier, CARRIERS)
