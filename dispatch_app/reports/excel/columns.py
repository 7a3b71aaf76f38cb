"""The columns that several sheets share."""

import math
from collections.abc import Callable, Iterable
from operator import attrgetter

from dispatch_app.model import Consignment, Day, Load
from dispatch_app.model.cash import cash_of
from dispatch_app.reports import details
from dispatch_app.reports.excel.formats import AS_GIVEN, MONEY, TEXT
from dispatch_app.reports.excel.sheet import Column, Row, Value, priced
from dispatch_app.wording import text, tr

LOAD_HEADERS = {"kg": "Weight kg", "m3": "Volume m3", "pallets": "Pallets"}


def load_columns(day: Day, load_of: Callable[[Row], Load | None]) -> list[Column[Row]]:
    """Weight, and volume and pallets on a day that uses them."""

    def column(unit: str) -> Column[Row]:
        return Column(text.title(LOAD_HEADERS[unit]), lambda row: getattr(load_of(row), unit, None), AS_GIVEN)

    day_load = Load.total(order.load for order in day.orders)
    return [column(unit) for unit in Load._fields if unit == "kg" or getattr(day_load, unit)]


def handling_columns(consignments_of: Callable[[Row], Iterable[Consignment]]) -> list[Column[Row]]:
    """What is collected, and the ADR points. Each is there only if a row has some."""

    def total(title: str, field: str) -> Column[Row]:
        amount = attrgetter(field)
        return Column(
            text.title(title),
            lambda row: math.fsum(map(amount, consignments_of(row))) or None,
            AS_GIVEN,
            True,
        )

    collected = (total(f"Collect {unit}", f"collect.{unit}") for unit in Load._fields)
    return [*collected, total("ADR points", "adr_points")]


def about(
    consignment_of: Callable[[Row], Consignment | None],
    header: str,
    value: Callable[[Consignment], Value],
    format: str = TEXT,
    *,
    optional: bool = True,
) -> Column[Row]:
    """A column of facts about each row's consignment; empty in a row that has none."""
    return Column(header, lambda row: value(c) if (c := consignment_of(row)) else None, format, optional)


def customer_columns(consignment_of: Callable[[Row], Consignment | None]) -> list[Column[Row]]:
    return [
        about(consignment_of, tr("Orders"), lambda found: ", ".join(details.orders(found)), optional=False),
        about(consignment_of, text.title("Customer"), lambda found: found.customer, optional=False),
        about(consignment_of, text.title("Name"), details.given_name),
        about(consignment_of, text.title("Address"), details.address),
    ]


def contact_columns(consignment_of: Callable[[Row], Consignment | None]) -> list[Column[Row]]:
    return [
        about(consignment_of, text.title("Needs"), details.needs),
        about(consignment_of, text.title("Phone"), details.phone),
        about(consignment_of, text.title("Notes"), details.notes),
    ]


def cash_columns(day: Day, consignments_of: Callable[[Row], Iterable[Consignment]]) -> list[Column[Row]]:
    """A column for each currency in which a row has cash, so that a column's sum means something."""
    own = day.settings.currency

    def column(currency: str) -> Column[Row]:
        return Column(
            priced(text.title("Cash on delivery"), currency),
            lambda row: details.cash_on_delivery(consignments_of(row), own).get(currency),
            MONEY,
            optional=True,
        )

    return [column(currency) for currency in cash_of(day.orders, own)]


def place_column(day: Day, consignment_of: Callable[[Row], Consignment]) -> Column[Row]:
    """For a list with no addresses: it gives just those that tell a customer's places apart."""
    namesakes = details.namesake_places(day)
    return about(
        consignment_of,
        text.title("Address"),
        lambda found: details.whereabouts(found) if found.place in namesakes else "",
    )
