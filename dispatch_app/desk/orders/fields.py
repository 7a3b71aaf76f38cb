"""An order as the texts of a form, and back. They are read by the workbook's own rules."""

import datetime as dt
import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from dispatch_app.model import Day, Delivery, Load, Order, Position, Window
from dispatch_app.model.day import Priority
from dispatch_app.wording import Fact, Text, language, text, tr
from dispatch_app.wording.errors import UserError
from dispatch_app.wording.languages import ENGLISH
from dispatch_app.workbook import names, values, weekdays
from dispatch_app.workbook.columns import ORDERS, Column, title
from dispatch_app.workbook.findings import BadValue
from dispatch_app.workbook.goods import COLLECTED, LOADS

MOST_WINDOWS = 2
DAY = 1440
DATE, DATE_RANGE = "Delivery date", ("Not before", "Not after")
RARE = ("Cash on delivery", DATE, *DATE_RANGE, "Days", "Priority", *COLLECTED, "ADR points", "May split into")
NAMED = ":"
"""In the text of Delivery, before a carrier's name."""


class FieldError(UserError):
    def __init__(self, field: str, problem: Fact) -> None:
        super().__init__(problem)
        self.field = field


def rare_fields(day: Day, customers: Iterable[Order] = ()) -> list[str]:
    """Those that the firm uses, today or for a stored customer. The form shows the others on request."""
    orders = (*day.orders, *customers)
    used = {name for order in orders for name, words in _rare_texts(order).items() if words}
    carriers = day.tariff.carriers
    if any(order.days_to_spare for order in orders):
        used.add("Not after")
    if any(carrier.cash_on_delivery_fee for carrier in carriers):
        used.add("Cash on delivery")
    if any(c.takes_adr for c in carriers) or any(v.max_adr_points < math.inf for v in day.vehicles):
        used.add("ADR points")
    used = used.union(*(group for group in (DATE_RANGE, COLLECTED) if used.intersection(group)))
    return [name for name in RARE if name in used]


def priorities() -> dict[str, str]:
    """The choices of Priority, by their texts."""
    return {"": title(Priority.NORMAL.value), Priority.HIGH.value: title(Priority.HIGH.value)}


def deliveries(day: Day) -> dict[str, str]:
    """The choices of Delivery, by their texts. A carrier is named where there are several to tell apart."""
    carriers = [carrier.name for carrier in day.tariff.carriers]
    named = [*(order.carrier for order in day.orders), *(carriers if len(carriers) > 1 else ())]
    return {
        Delivery.ANY.value: tr("Whichever is cheaper"),
        Delivery.OWN.value: tr("Own vehicles only"),
        Delivery.CARRIER.value: tr("Carrier only"),
        **{
            _by_carrier(name): tr("Only by {carrier}", carrier=name)
            for name in sorted(filter(None, named), key=str)
        },
    }


def texts_of(order: Order) -> dict[str, str]:
    """By the names of the workbook's columns; all but Customer."""
    latitude, longitude = (
        (_local(repr(float(part))) for part in order.position) if order.position else ("", "")
    )
    return {
        "Order": order.id,
        "Name": order.name,
        "Address": order.address,
        "Postcode": order.postcode,
        "Latitude": latitude,
        "Longitude": longitude,
        "Phone": order.phone,
        "Notes": order.notes,
        **{name: _figure(amount) for name, amount in zip(LOADS, order.load, strict=True)},
        "Window": ", ".join(map(_window, order.windows)),
        "Service min": _figure(order.service_min),
        "Delivery": _by_carrier(order.carrier) if order.carrier else order.delivery.value,
        "Vehicle": order.pinned_to or "",
        "Needs": ", ".join(sorted(order.needs)),
        **_rare_texts(order),
    }


def _rare_texts(order: Order) -> dict[str, str]:
    return {
        "Cash on delivery": _figure(order.cash_on_delivery),
        **{name: text.date(date) if date else "" for name, date in _dates(order).items()},
        "Days": weekdays.written(order.days) if order.days else "",
        **{name: _figure(amount) for name, amount in zip(COLLECTED, order.collect, strict=True)},
        "ADR points": _figure(order.adr_points),
        "Priority": "" if order.priority is Priority.NORMAL else order.priority.value,
        "May split into": str(order.may_split_into) if order.may_split_into > 1 else "",
    }


def order_of(
    customer: str, typed: Mapping[str, str], shown: Order, taken: Collection[str], features: Collection[str]
) -> Order:
    """Raises FieldError. The form was filled from `shown`; `taken` are the other orders' ids."""
    unchanged = texts_of(shown)

    def read(name: str) -> Any:
        return read_typed(typed[name], ORDERS[name], is_ours=typed[name] == unchanged[name])

    delivery, _, carrier = typed["Delivery"].partition(NAMED)
    first, last = map(read, DATE_RANGE)
    if date := read(DATE):
        # A day that was typed goes before a span that the form came with.
        for name, is_outside in zip(DATE_RANGE, (first and date < first, last and last < date), strict=True):
            if is_outside and typed[name] != unchanged[name] and typed[DATE] != unchanged[DATE]:
                raise FieldError(DATE, Fact("order.date_outside", date=date, name=name))
        is_new = typed[DATE] != unchanged[DATE]
        first, last = (date, date) if is_new else (first or date, last or date)
    has_same_dates = (first, last) == (shown.not_before, shown.not_after)
    spelling = {feature.casefold(): feature for feature in features}
    order = replace(
        shown,
        id=read("Order") or "",
        customer=customer,
        name=read("Name") or "",
        address=read("Address") or "",
        postcode=read("Postcode") or "",
        position=_position(read("Latitude"), read("Longitude")),
        phone=read("Phone") or "",
        notes=read("Notes") or "",
        load=Load(*(read(name) or 0.0 for name in LOADS)),
        windows=shown.windows if typed["Window"] == unchanged["Window"] else _windows(read("Window") or ()),
        service_min=read("Service min") or 0.0,
        delivery=Delivery(delivery),
        carrier=carrier,
        cash_on_delivery=read("Cash on delivery") or 0.0,
        not_before=first,
        not_after=last,
        days=read("Days") or frozenset(),
        days_to_spare=shown.days_to_spare if has_same_dates else 0,
        chosen_day=shown.chosen_day if has_same_dates else None,
        collect=Load(*(read(name) or 0.0 for name in COLLECTED)),
        adr_points=read("ADR points") or 0.0,
        priority=Priority(typed["Priority"] or Priority.NORMAL),
        may_split_into=read("May split into") or 1,
        pinned_to=typed["Vehicle"] or None,
        needs=frozenset(spelling.get(need.casefold(), need) for need in read("Needs") or ()),
    )
    _check(order, taken)
    return order


def read_typed(typed: str, column: Column, *, is_ours: bool = False) -> Any:
    """Raises FieldError. A number such as `1.234` is read as the window itself would write it.

    English is the exception: it also serves all whose language Dispatch lacks, so there the doubt stays.
    """
    is_local = language() != ENGLISH and set(typed) & set(".,") <= set(text.number(1000.5))
    context = values.Context(
        decimal_mark=text.decimal_mark() if is_ours or is_local else None, languages=frozenset({language()})
    )
    try:
        return values.read(typed.strip() or None, column, context)
    except BadValue as error:
        raise FieldError(column.name, error.about(column.name, typed.strip())) from None


def free_id(stem: str, taken: Collection[str]) -> str:
    keys = set(map(names.id_key, taken))
    return next(found for n in range(1, len(keys) + 2) if names.id_key(found := f"{stem} {n}") not in keys)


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


def _dates(order: Order) -> dict[str, dt.date | None]:
    first, last = order.not_before, order.not_after
    dates = (first, None, None) if first == last else (None, first, last)
    return dict(zip((DATE, *DATE_RANGE), dates, strict=True))


def _by_carrier(name: Text) -> str:
    return f"{Delivery.CARRIER}{NAMED}{name}"


def _position(latitude: float | None, longitude: float | None) -> Position | None:
    if latitude is not None and longitude is not None:
        return Position(latitude, longitude)
    if latitude is None and longitude is None:
        return None
    raise FieldError("Latitude" if latitude is None else "Longitude", Fact("desk.half_a_position"))


def _windows(typed: tuple[Window, ...]) -> tuple[Window, ...]:
    """An end before its beginning is on the next day."""
    if len(typed) > MOST_WINDOWS:
        raise FieldError("Window", Fact("desk.too_many_windows"))
    return tuple(Window(opens, closes + DAY * (closes < opens)) for opens, closes in typed)


def _window(window: Window) -> str:
    if math.isinf(window.opens) or math.isinf(window.closes):
        return text.windows([window])
    return f"{text.clock(window.opens % DAY)}–{text.clock(window.closes % DAY)}"


def _figure(value: float) -> str:
    return _local(f"{value:.12g}") if value else ""


def _local(digits: str) -> str:
    return digits.replace(".", text.decimal_mark())
