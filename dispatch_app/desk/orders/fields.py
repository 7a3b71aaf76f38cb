"""An order as the texts of a form, and back. The workbook's table of fields says how each is read."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from dispatch_app.model import Customer, Day, Delivery, Order, Position, Settings, Vehicle, Window
from dispatch_app.model.load import NO_LOAD
from dispatch_app.model.rates import ADR, CASH_ON_DELIVERY
from dispatch_app.wording import Fact, language, text, tr
from dispatch_app.wording.errors import UserError
from dispatch_app.wording.languages import ENGLISH
from dispatch_app.workbook import values
from dispatch_app.workbook.fields import (
    ORDERS,
    WINDOWS,
    Field,
    Kind,
    order_values,
    with_delivery,
    with_values,
)
from dispatch_app.workbook.values import BadValue, names, units
from dispatch_app.workbook.writing import as_cell

DAY = 1440
DATE, DATE_RANGE = "Delivery date", ("Not before", "Not after")
_BY_OWN_CODE = ("Latitude", "Longitude", "Window", "Closed", "Delivery", DATE, *DATE_RANGE)
FORM = {
    name: field
    for name, field in ORDERS.items()
    if name in _BY_OWN_CODE or (field.attribute and field.written and name not in ("Customer", "Country"))
}
RARE = tuple(name for name, field in FORM.items() if field.group)
_RARE_TERMS = [
    f.attribute
    for f in ORDERS.values()
    if f.attribute in Customer.__dataclass_fields__ and (f.group or not f.written)
]
"""Customers that agree in these need the same fields, so one stands for all of them."""


class FieldError(UserError):
    def __init__(self, field: str, problem: Fact) -> None:
        super().__init__(problem)
        self.field = field


def rare_fields(day: Day, customers: Iterable[Customer] = ()) -> list[str]:
    """Returns those that the firm uses, today or for a stored customer. The form shows others on request."""
    alike = {tuple(getattr(each, name) for name in _RARE_TERMS): each for each in customers}
    usual = (Order.of(each, id="") for each in alike.values())
    stated = (order_values(replace(order, windows=())) for order in (*day.orders, *usual))
    used = {name for each in stated for name, value in each.items() if value}
    groups, carriers = {ORDERS[name].group for name in used}, day.tariff.carriers
    implied = {
        "dates": "Days to spare" in used,
        "cash": any(
            each.when == CASH_ON_DELIVERY for carrier in carriers for _, each in carrier.all_surcharges
        ),
        "parcels": any(carrier.per_parcel for carrier in carriers),
        "currency": "cash" in groups and day.settings.exchange_rates,
        "adr": any(c.can_do({ADR.casefold()}, None) for c in carriers) or any(map(_limits_adr, day.vehicles)),
    }
    return [name for name in RARE if (group := FORM[name].group) in groups or implied.get(group)]


def _limits_adr(vehicle: Vehicle) -> bool:
    return vehicle.max_adr_points < math.inf and "max_adr_points" not in vehicle.unstated


def deliveries(day: Day) -> dict[str, str]:
    """Returns the labels of Delivery by their texts. A carrier is named where there are several."""
    carriers = [carrier.name for carrier in day.tariff.carriers]
    named = filter(None, (*(order.carrier for order in day.orders), *(carriers if carriers[1:] else ())))
    return {
        "": tr("Whichever is cheaper"),
        Delivery.OWN.value: tr("Own vehicles only"),
        Delivery.CARRIER.value: tr("Carrier only"),
        **{str(name): tr("Only by {carrier}", carrier=name) for name in sorted(named, key=str)},
    }


def texts_of(order: Order) -> dict[str, str]:
    """Returns the text of each of the form's fields."""
    stated = order_values(replace(order, windows=())) | {"Window": ", ".join(map(_window, order.windows))}
    stated["Closed"] = order.closed and _window(order.closed)
    if any(order.handling):
        stated["Service min"] = None
    return {name: _text(stated.get(name), field) for name, field in FORM.items()}


def order_of(
    customer: str, typed: Mapping[str, str], shown: Order, taken: Collection[str], features: Collection[str]
) -> Order:
    """Returns `shown` with what has been typed over it, or raises FieldError. `taken` are the others' ids."""
    before = texts_of(shown)
    changed: dict[str, Any] = {
        name: (typed[name] or None) if field.offered else read_typed(typed[name], field)
        for name, field in FORM.items()
        if typed[name] != before[name]
    }
    stated = order_values(replace(shown, windows=())) | changed
    order = with_delivery(with_values(shown, ORDERS, changed), stated["Delivery"])
    order = replace(
        _with_dates(order, stated, changed.keys()),
        customer=customer,
        position=_position(stated["Latitude"], stated["Longitude"]),
        windows=_windows(changed["Window"] or ()) if "Window" in changed else shown.windows,
        needs=frozenset(map(names.Spellings(features).add, order.needs)),
    )
    if "Window" in changed:
        order = replace(order, windows_dated=False)
    if "Closed" in changed:
        order = replace(order, closed=_gap(changed["Closed"] or ()))
    if "Service min" in changed:
        order = replace(order, handling=NO_LOAD, service_assumed=changed["Service min"] is None)
    _check(order, taken)
    return order


def with_currency(order: Order, settings: Settings) -> Order:
    """Returns the order with the typed currency as a code, or raises FieldError if that has no rate."""
    code, own = units.currency(order.cash_currency.upper()), units.currency(settings.currency)
    if not order.cash_on_delivery or code in ("", own):
        return replace(order, cash_currency="")
    if own and code not in dict(settings.exchange_rates):
        raise FieldError("Currency", Fact("firm.no_exchange_rate", code=code))
    return replace(order, cash_currency=code)


def read_typed(typed: str, field: Field) -> Any:
    """Reads a number such as `1.234` as the window itself would write it, and raises FieldError.

    English is the exception: it also serves all whose language Dispatch lacks, so there the doubt stays.
    """
    is_local = language() != ENGLISH and set(typed) & set(".,") <= set(text.number(1000.5))
    context = values.Context(
        decimal_mark=text.decimal_mark() if is_local else None, languages=frozenset({language()})
    )
    try:
        return values.read(typed.strip() or None, field, context)
    except BadValue as error:
        raise FieldError(field.name, error.about(field.name, typed.strip())) from None


def free_id(stem: str, taken: Collection[str]) -> str:
    keys = set(map(names.id_key, taken))
    return next(found for n in range(1, len(keys) + 2) if names.id_key(found := f"{stem} {n}") not in keys)


def _text(value: Any, field: Field) -> str:
    if value is None:
        return ""
    if field.kind is Kind.TIME:
        return f"{int(value // 60)}:{int(value % 60):02}"
    if isinstance(value, int | float):
        return f"{value:.12g}".replace(".", text.decimal_mark())
    if field.kind is Kind.DATE:
        return text.date(value)
    return str(value if field.offered else as_cell(value, field))


def _check(order: Order, taken: Collection[str]) -> None:
    if not order.id:
        raise FieldError("Order", Fact("desk.no_order_number"))
    if names.id_key(order.id) in map(names.id_key, taken):
        raise FieldError("Order", Fact("desk.order_number_taken", order=order.id))
    if order.pinned_to and order.delivery is Delivery.CARRIER:
        raise FieldError("Vehicle", Fact("desk.pinned_for_carrier"))
    if any(order.collect) and order.delivery is Delivery.CARRIER:
        raise FieldError("Delivery", Fact("order.carrier_collects", orders=(order.id,)))
    if order.not_before and order.not_after and order.not_after < order.not_before:
        raise FieldError("Not after", Fact("desk.dates_reversed"))
    if order.is_never_open:
        raise FieldError("Opening hours" if order.opening_hours else "Closed", Fact("order.never_open"))


def _with_dates(order: Order, stated: Mapping[str, Any], changed: Collection[str]) -> Order:
    """A day that was typed goes before a span that the form came with."""
    date, first, last = map(stated.get, (DATE, *DATE_RANGE))
    if date and DATE in changed:
        for name, is_outside in zip(DATE_RANGE, (first and date < first, last and last < date), strict=True):
            if is_outside and name in changed:
                raise FieldError(DATE, Fact("order.date_outside", date=date, name=name))
        first = last = date
    first, last = first or date, last or date
    if (first, last) == (order.not_before, order.not_after):
        return order
    return replace(order, not_before=first, not_after=last, days_to_spare=0, chosen_day=None)


def _position(latitude: float | None, longitude: float | None) -> Position | None:
    if (latitude is None) != (longitude is None):
        raise FieldError("Latitude" if latitude is None else "Longitude", Fact("desk.half_a_position"))
    return None if latitude is None or longitude is None else Position(latitude, longitude)


def _windows(typed: tuple[Window, ...]) -> tuple[Window, ...]:
    """An end before its beginning is on the next day."""
    if len(typed) > len(WINDOWS):
        raise FieldError("Window", Fact("desk.too_many_windows"))
    return tuple(Window(opens, closes + DAY * (closes < opens)) for opens, closes in typed)


def _gap(typed: tuple[Window, ...]) -> Window | None:
    if len(typed) > 1 or not all(math.isfinite(end) for window in typed for end in window):
        raise FieldError("Closed", Fact("order.half_a_gap"))
    return next(iter(_windows(typed)), None)


def _window(window: Window) -> str:
    if math.isinf(window.opens) or math.isinf(window.closes):
        return text.windows([window])
    return f"{text.clock(window.opens % DAY)}–{text.clock(window.closes % DAY)}"
