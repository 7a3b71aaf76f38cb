"""Orders, vehicles and the rest as values by field name, and back.

An entry's `attribute` does the work. There is code only for what has no one attribute: positions, windows,
dates, the carrier and the shift. None stands for an empty cell.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, replace
from enum import Enum
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar, get_args, get_type_hints

from dispatch_app.model import Delivery, Load, Order, Position, Settings, Vehicle
from dispatch_app.model.defaults import WITH_DEFAULTS
from dispatch_app.model.vehicle import Place
from dispatch_app.workbook.fields import firm
from dispatch_app.workbook.fields.field import Field, Kind
from dispatch_app.workbook.fields.orders import GAP, ORDERS, WINDOWS

T = TypeVar("T")
Values = dict[str, Any]
_POSITION = ("Latitude", "Longitude")


def values_of(thing: Any, table: Mapping[str, Field]) -> Values:
    """Returns the value of each field that has an attribute. It is None where that has its default."""
    found, kind = {}, thing.__class__
    for field in _with_attributes(table):
        value = attrgetter(field.attribute)(thing)
        is_default = value == _default(kind, field.attribute)
        found[field.name] = None if is_default else _as_read(value, field)
    return found


def with_values(thing: T, table: Mapping[str, Field], values: Mapping[str, Any]) -> T:
    """Returns a copy with these values. None restores the default, and a field that is not named stays."""
    source: Any = thing
    changes: dict[str, Any] = {}
    for field in (table[name] for name in values if name in table and table[name].attribute):
        value = _as_kept(values[field.name], type(thing), field)
        name, _, part = field.attribute.partition(".")
        changes[name] = changes.get(name, getattr(thing, name))._replace(**{part: value}) if part else value
    return replace(source, **changes)


def order_values(order: Order) -> Values:
    """Returns all that an order states but its items."""
    if len(order.windows) > len(WINDOWS):
        raise ValueError(f"Order {order.id} has more windows than a workbook holds.")
    values = values_of(order, ORDERS) | _position(order.position, _POSITION)
    values["Delivery"] = order.carrier or (None if order.delivery is Delivery.ANY else order.delivery.value)
    if order.not_before == order.not_after:
        values["Delivery date"] = order.not_before
    else:
        values |= {"Not before": order.not_before, "Not after": order.not_after}
    for (first, last, _), window in zip(WINDOWS, order.windows, strict=False):
        values |= {first: _finite(window.opens), last: _finite(window.closes)}
    values |= dict(zip(GAP, order.closed or (None, None), strict=False))
    return values


def with_delivery(order: Order, delivery: Any) -> Order:
    """Returns the order with this value of the field Delivery, which may be a carrier's name."""
    if not delivery or delivery in tuple(Delivery):
        return replace(order, delivery=Delivery(delivery or Delivery.ANY), carrier="")
    return replace(order, delivery=Delivery.CARRIER, carrier=delivery)


def vehicle_values(vehicle: Vehicle) -> Values:
    """Returns all that a vehicle states. A limit that is `none` on purpose is infinite."""
    values, unstated = values_of(vehicle, firm.VEHICLES), vehicle.unstated
    for field in firm.VEHICLES.values():
        if field.attribute in WITH_DEFAULTS:
            values[field.name] = None if field.attribute in unstated else getattr(vehicle, field.attribute)
    if values["Break min"] == 0:
        values |= {name: math.inf for name in (*firm.BREAK_RULES, "Break min") if values[name] is not None}
    units = zip(firm.CAPACITIES, Load._fields, strict=True)
    return values | {
        **{name: math.inf for name, unit in units if unit in vehicle.unlimited},
        "Cost per km": None if vehicle.rate_assumed else vehicle.cost_per_km,
        "Start": vehicle.start,
        "End": _finite(vehicle.end),
    }


def place_values(place: Place) -> Values:
    """Returns all that a driver's home or a branch states."""
    return values_of(place, firm.PLACES) | _position(place.position, _POSITION)


def settings_values(settings: Settings) -> Values:
    """Returns the settings by their names, with the exchange rates last."""
    values = values_of(settings, firm.SETTINGS)
    values |= _position(settings.depot_position, ("Depot latitude", "Depot longitude"))
    if settings.flexible_share:
        values["Early cost per min"] = settings.early_cost_per_min
        values["Late cost per min"] = settings.late_cost_per_min
    rates = {f"{firm.RATE.name} {code}": rate for code, rate in settings.exchange_rates}
    return {name: values.get(name) for name in firm.SETTINGS} | rates


def _with_attributes(table: Mapping[str, Field]) -> Iterator[Field]:
    return (field for field in table.values() if field.attribute)


def _position(position: Position | None, names: tuple[str, str]) -> Values:
    return dict(zip(names, position or (None, None), strict=True))


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


@cache
def _default(kind: Any, attribute: str) -> Any:
    name, _, part = attribute.partition(".")
    default = kind.__dataclass_fields__[name].default
    return "" if default is MISSING else getattr(default, part) if part else default


@cache
def _enum(kind: Any, attribute: str) -> type[Enum]:
    hint = get_type_hints(kind)[attribute]
    return next(each for each in (hint, *get_args(hint)) if isinstance(each, type) and issubclass(each, Enum))


def _as_read(value: Any, field: Field) -> Any:
    match field.kind:
        case Kind.WORDS:
            return tuple(sorted(value))
        case Kind.YES_NO:
            return "yes" if value else "no"
        case Kind.CHOICE:
            return str(value)
    return value


def _as_kept(value: Any, kind: Any, field: Field) -> Any:
    if value is None:
        return _default(kind, field.attribute)
    match field.kind:
        case Kind.WORDS:
            return frozenset(value)
        case Kind.YES_NO:
            return value == "yes"
        case Kind.CHOICE:
            return _enum(kind, field.attribute)(value)
        case Kind.NUMBER | Kind.LIMIT | Kind.TIME:
            return float(value)
    return value
