"""The first sheet: the day's totals, its circuits, and what needs the planner's attention."""

from dispatch_app.model import Circuit, Consignment, Day, Plan
from dispatch_app.model.vehicle import LAST_STOP
from dispatch_app.reports import details
from dispatch_app.reports.credits import credits_of
from dispatch_app.reports.excel.columns import cash_columns, handling_columns, load_columns
from dispatch_app.reports.excel.formats import (
    DATE,
    DURATION,
    MONEY,
    SHARE,
    TENTHS,
    TEXT,
    TIME,
    WHOLE,
    clock,
    duration,
)
from dispatch_app.reports.excel.sheet import BOLD, RULE, TITLE, Column, Sheet, Value, priced
from dispatch_app.wording import text, tr, trc

Total = tuple[str, Value, str]
"""A label, its value unless the day has none, and the value's format."""


def write_summary(sheet: Sheet, day: Day, plan: Plan) -> None:
    sheet.widen(1, 30)
    sheet.widen(2, 36)
    sheet.line(tr("Dispatch plan"), TITLE)
    if sheet.caveat:
        sheet.line(sheet.caveat, BOLD)
    if plan.proven_optimal:
        sheet.line(tr("Proven optimal: no plan for these consignments serves more orders or costs less."))
    sheet.row += 1
    for label, value, format in _totals(day, plan):
        if value is not None:
            sheet.put(1, label).border = RULE
            sheet.put(2, value, format, font=BOLD, align="right").border = RULE
            sheet.end_row()
    last_column = 8
    if plan.circuits:
        sheet.heading(tr("Circuits"))
        last_column = sheet.table(_circuit_columns(day), plan.circuits)
    for heading, paragraphs in (
        (tr("Unplanned orders"), [item.warning for item in plan.unplanned]),
        (tr("Warnings"), details.warnings(day, plan)),
        (tr("Remarks"), details.remarks(day, plan)),
    ):
        if paragraphs:
            sheet.heading(heading)
        for words in paragraphs:
            sheet.paragraph(words, 1, last_column)
    for credit in credits_of(day):
        sheet.row += 1
        sheet.paragraph(credit, 1, last_column)


def _costs(day: Day, plan: Plan) -> list[Total]:
    """With no cost per km stated, only the carriers' prices are money."""
    totals, currency = plan.totals, day.settings.currency
    penalties = sum(stop.penalty for circuit in plan.circuits for stop in circuit.stops)
    if not day.is_priced:
        return [(priced(tr("Carrier"), currency), totals.carrier_cost or None, MONEY)]
    return [
        (priced(tr("Total cost"), currency), totals.cost, MONEY),
        (priced(tr("Own vehicles"), currency), totals.cost - totals.carrier_cost - penalties, MONEY),
        (priced(tr("Window penalties"), currency), penalties or None, MONEY),
        (priced(tr("Carrier"), currency), totals.carrier_cost, MONEY),
    ]


def _totals(day: Day, plan: Plan) -> list[Total]:
    totals, later = plan.totals, details.later_orders(plan)
    own = [stop.consignment for circuit in plan.circuits for stop in circuit.stops]
    going = [*own, *(shipment.consignment for shipment in plan.carrier)]
    cash = details.cash_on_delivery(going, day.settings.currency)
    return [
        (tr("Date"), day.date, DATE),
        (tr("Objective"), plan.objective.label, TEXT),
        *_costs(day, plan),
        (tr("Distance km"), totals.km, TENTHS),
        (tr("Driving hours"), duration(totals.driving_min), DURATION),
        (tr("Working hours"), duration(totals.working_min), DURATION),
        (tr("Vehicles used"), totals.vehicles, WHOLE),
        (tr("Load used"), totals.load_share, SHARE),
        (tr("Orders"), len(day.orders) - later, WHOLE),
        (tr("Orders by carrier"), totals.carrier_orders, WHOLE),
        (tr("Orders unplanned"), totals.unplanned_orders, WHOLE),
        (tr("Orders for a later day"), later or None, WHOLE),
        (tr("Orders left out"), len(day.left_out) or None, WHOLE),
        *((priced(text.title("Cash on delivery"), code), amount, MONEY) for code, amount in cash.items()),
    ]


def _consignments(circuit: Circuit) -> list[Consignment]:
    return [stop.consignment for stop in circuit.stops]


def _end_at(circuit: Circuit) -> str:
    return text.title(LAST_STOP) if circuit.end_at == LAST_STOP else circuit.end_at


def _circuit_columns(day: Day) -> list[Column[Circuit]]:
    def breaks(circuit: Circuit) -> str:
        return text.listing(text.clock(rest.start) for rest in circuit.breaks)

    cost: Column[Circuit] = Column(
        priced(tr("Cost"), day.settings.currency), lambda circuit: circuit.cost, MONEY
    )
    return [
        Column(tr("Circuit"), lambda circuit: circuit.label),
        Column(tr("Driver"), lambda circuit: circuit.vehicle.driver),
        Column(trc("time", "Leave"), lambda circuit: clock(circuit.depart), TIME),
        Column(trc("time", "Back"), lambda circuit: clock(circuit.back), TIME),
        Column(text.title("Start at"), lambda circuit: circuit.start_at, optional=True),
        Column(text.title("End at"), _end_at, optional=True),
        Column(tr("Stops"), lambda circuit: len(circuit.stops), WHOLE),
        Column(tr("Distance km"), lambda circuit: circuit.km, TENTHS),
        Column(tr("Driving hours"), lambda circuit: duration(circuit.driving_min), DURATION),
        *load_columns(day, lambda circuit: circuit.load),
        *handling_columns(_consignments),
        Column(
            tr("Load used"), lambda circuit: circuit.peak_load.share_of(circuit.vehicle.capacity), SHARE, True
        ),
        *([cost] if day.is_priced else []),
        *cash_columns(day, _consignments),
        Column(tr("Breaks at"), breaks, optional=True),
        Column(
            tr("Order of stops"),
            lambda circuit: tr("proven optimal") if circuit.proven_optimal else "",
            TEXT,
            True,
        ),
    ]
