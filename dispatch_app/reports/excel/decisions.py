"""The carrier list, the decision on every order, and the rows that are no orders."""

import datetime as dt
from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple

from dispatch_app.model import Advice, Consignment, Day, Decision, Order, Plan, Priority, Shipment
from dispatch_app.model.order import LeftOut
from dispatch_app.planning.rules.offers import make_up
from dispatch_app.reports import colours, details
from dispatch_app.reports.excel.chart import colour_name
from dispatch_app.reports.excel.columns import (
    cash_columns,
    contact_columns,
    customer_columns,
    handling_columns,
    load_columns,
    place_column,
)
from dispatch_app.reports.excel.formats import AS_GIVEN, DAY, MONEY, TENTHS, TEXT, WHOLE
from dispatch_app.reports.excel.sheet import Column, Sheet, Value, priced
from dispatch_app.wording import Text, say, text, tr

CHOSEN = "#dbe7fb"
ALARM = "#fbd9d5"


class Outcome(NamedTuple):
    """What became of one order."""

    order: Order
    consignment: Consignment
    decision: Decision
    goes_with: Text
    reason: Text
    advice: Advice | None
    date: dt.date | None
    """Of an order for a later day."""

    @property
    def part(self) -> Consignment:
        """The order, or those of its pieces that go this way."""
        return Consignment(tuple(each for each in self.consignment.orders if each.id == self.order.id))


def write_carrier_list(sheet: Sheet, day: Day, plan: Plan) -> None:
    def consignment(shipment: Shipment) -> Consignment:
        return shipment.consignment

    def price(shipment: Shipment) -> float | None:
        return shipment.offer.price if shipment.offer else None

    def chargeable_kg(shipment: Shipment) -> float | None:
        offer = shipment.offer
        return offer.chargeable_kg if offer and offer.chargeable_kg > shipment.consignment.load.kg else None

    currency = day.settings.currency
    columns: list[Column[Shipment]] = [
        Column(tr("Carrier"), details.carrier),
        *customer_columns(consignment),
        *load_columns(day, lambda shipment: shipment.consignment.load),
        *handling_columns(lambda shipment: [shipment.consignment]),
        Column(
            text.title("Service"), lambda each: (each.offer and each.offer.service) or None, optional=True
        ),
        Column(tr("Charged as kg"), chargeable_kg, TENTHS, optional=True),
        Column(tr("Distance km"), lambda shipment: day.zone_km(shipment.consignment.place), TENTHS),
        Column(priced(tr("Price"), currency), price, MONEY),
        Column(tr("Price made up of"), lambda shipment: _make_up(day, shipment), widest=60),
        *cash_columns(day, lambda shipment: [shipment.consignment]),
        Column(
            text.title("Window"),
            lambda shipment: details.carrier_windows(shipment.consignment),
            optional=True,
        ),
        *contact_columns(consignment),
    ]
    sheet.fill_with_table(columns, plan.carrier, frozen_columns=2)


def _make_up(day: Day, shipment: Shipment) -> Text:
    if shipment.offer is None:
        return tr("The tariff has no price for it.")
    return make_up(day, shipment.offer, shipment.consignment)


def write_left_out(sheet: Sheet, day: Day, plan: Plan) -> None:
    columns: list[Column[LeftOut]] = [
        Column(text.title("Order"), lambda row: row.order_id),
        Column(text.title("Customer"), lambda row: row.customer, widest=48),
        Column(tr("Why"), lambda row: details.absence(row.why)),
    ]
    sheet.fill_with_table(columns, day.left_out, frozen_columns=1)


def write_decisions(sheet: Sheet, day: Day, plan: Plan) -> None:
    """A row for each order, or each part of a split one. Those that travel together share their figures."""

    def shared_by(outcome: Outcome) -> int | None:
        return len(outcome.consignment.order_ids) if outcome.consignment.order_ids[1:] else None

    def cost(option: str, decision: Decision) -> Column[Outcome]:
        return Column(
            priced(say(decision.label), day.settings.currency),
            _advised(f"{option}.cost"),
            MONEY,
            fill=lambda outcome: CHOSEN if outcome.decision == decision else None,
        )

    def advised(header: str, field: str, format: str = TEXT) -> Column[Outcome]:
        return Column(header, _advised(field), format, optional=True, widest=48)

    costs = [
        cost("on_circuit", Decision.CIRCUIT),
        cost("dedicated", Decision.DEDICATED),
        cost("by_carrier", Decision.CARRIER),
        Column(
            priced(tr("Waiting, estimated"), day.settings.currency),
            lambda outcome: (
                waiting.cost if outcome.advice and (waiting := outcome.advice.by_waiting) else None
            ),
            MONEY,
            optional=True,
            fill=lambda outcome: CHOSEN if outcome.decision == Decision.LATER else None,
        ),
        Column(tr("Orders priced together"), shared_by, WHOLE, optional=True),
    ]
    columns: list[Column[Outcome]] = [
        Column(text.title("Order"), lambda outcome: outcome.order.id),
        Column(text.title("Customer"), lambda outcome: outcome.order.customer),
        Column(text.title("Name"), lambda outcome: outcome.order.name, optional=True, widest=28),
        place_column(day, lambda outcome: outcome.consignment),
        Column(
            tr("Pieces"), lambda outcome: details.pieces(outcome.consignment, outcome.order), optional=True
        ),
        *load_columns(day, lambda outcome: outcome.part.load),
        *handling_columns(lambda outcome: [outcome.part]),
        Column(text.title("Priority"), _priority, optional=True),
        *cash_columns(day, lambda outcome: [outcome.part]),
        Column(tr("Decision"), lambda outcome: outcome.decision.label, fill=_alarm),
        Column(tr("Goes with"), lambda outcome: outcome.goes_with),
        Column(text.title("Delivery date"), lambda outcome: outcome.date, DAY, optional=True),
        *(costs if day.is_priced else []),
        Column(tr("Why"), lambda outcome: outcome.reason, widest=64),
        advised(tr("Detour km"), "on_circuit.extra_km", TENTHS),
        advised(tr("Detour pays up to km"), "max_detour_km", TENTHS),
        advised(tr("Distance km"), "distance_km", TENTHS),
        advised(tr("Dedicated trip pays up to km"), "max_dedicated_km", TENTHS),
        advised(tr("Dedicated trip pays above kg"), "dedicated_above_kg", AS_GIVEN),
        Column(tr("Chart colour"), _chart_colour, optional=True, fill=_chart_fill),
        advised(tr("About the circuit"), "on_circuit.note"),
        advised(tr("About the dedicated trip"), "dedicated.note"),
        advised(tr("About the carrier"), "by_carrier.note"),
    ]
    sheet.fill_with_table(columns, _outcomes(day, plan), frozen_columns=1)


def _advised(field: str) -> Callable[[Outcome], Value]:
    return lambda outcome: attrgetter(field)(outcome.advice) if outcome.advice else None


def _priority(outcome: Outcome) -> str:
    return text.title(Priority.HIGH.value) if outcome.order.priority is Priority.HIGH else ""


def _alarm(outcome: Outcome) -> str | None:
    return ALARM if outcome.decision == Decision.UNPLANNED else None


def _chart_colour(outcome: Outcome) -> str | None:
    return colour_name(outcome.advice.colour) if outcome.advice and outcome.advice.colour else None


def _chart_fill(outcome: Outcome) -> str | None:
    return colours.CHART[outcome.advice.colour] if outcome.advice and outcome.advice.colour else None


def _outcomes(day: Day, plan: Plan) -> list[Outcome]:
    """In the order of the day's workbook, so that the two lists can lie side by side."""
    advice = {key: item for item in plan.advice for key in item.consignment.keys}
    outcomes = []

    def add(
        consignment: Consignment,
        decision: Decision,
        goes_with: Text,
        reason: Text = "",
        date: dt.date | None = None,
    ) -> None:
        for order in details.each_order(consignment):
            item = advice.get(order.key)
            outcomes.append(
                Outcome(order, consignment, decision, goes_with, item.reason if item else reason, item, date)
            )

    for circuit in plan.circuits:
        for stop in circuit.stops:
            add(
                stop.consignment, Decision.CIRCUIT if circuit.stops[1:] else Decision.DEDICATED, circuit.label
            )
    for shipment in plan.carrier:
        add(shipment.consignment, Decision.CARRIER, details.carrier(shipment))
    for unplanned in plan.unplanned:
        add(unplanned.consignment, Decision.UNPLANNED, "", unplanned.reason)
    for later in plan.later:
        add(later.consignment, Decision.LATER, "", later.reason, later.date)
    row = {order.id: number for number, order in enumerate(day.orders)}
    return sorted(outcomes, key=lambda outcome: row[outcome.order.id])
