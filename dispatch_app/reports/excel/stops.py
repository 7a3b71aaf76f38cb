"""The sheet of all stops, and each vehicle's day."""

from dispatch_app.model import Consignment, Day, Plan
from dispatch_app.reports import colours, details
from dispatch_app.reports.excel.columns import (
    about,
    cash_columns,
    contact_columns,
    customer_columns,
    handling_columns,
    load_columns,
)
from dispatch_app.reports.excel.formats import MONEY, TENTHS, TIME, WHOLE, clock
from dispatch_app.reports.excel.sheet import TITLE, Column, Sheet, Value, priced
from dispatch_app.reports.itinerary import Activity, Step, itinerary
from dispatch_app.wording import text, tr, trc, trn


def write_stops(sheet: Sheet, day: Day, plan: Plan) -> None:
    steps = [step for circuit in plan.circuits for step in itinerary(plan, circuit) if step.stop]
    columns: list[Column[Step]] = [
        Column(text.title("Vehicle"), lambda step: step.circuit.vehicle.name),
        Column(tr("Trip"), lambda step: step.circuit.trip, WHOLE),
        Column(trc("noun", "Stop"), lambda step: step.number, WHOLE),
        *customer_columns(_consignment),
        *_time_columns(),
        *_detail_columns(day, steps),
    ]
    sheet.fill_with_table(columns, steps, frozen_columns=4)


def write_vehicle(sheet: Sheet, day: Day, plan: Plan, name: str) -> None:
    """Everything the vehicle does, in order, with its breaks and reloading."""
    circuits = [circuit for circuit in plan.circuits if circuit.vehicle.name == name]
    steps = [step for circuit in circuits for step in itinerary(plan, circuit)]
    currency = day.settings.currency
    cash = details.cash_on_delivery((step.stop.consignment for step in steps if step.stop), currency)
    facts = (
        text.long_date(day.date),
        circuits[0].vehicle.driver,
        trn("{count} stop", "{count} stops", sum(len(circuit.stops) for circuit in circuits)),
        tr("{km:n} km", km=sum(circuit.km for circuit in circuits)),
        text.money(sum(circuit.cost for circuit in circuits), currency) if day.is_priced else "",
        tr("Cash on delivery in all: {amount}", amount=text.amounts(cash)) if cash else "",
    )
    colour = colours.vehicle_colour(day, circuits[0].vehicle)
    sheet.worksheet.sheet_properties.tabColor = colour.lstrip("#")
    sheet.line(name, TITLE)
    sheet.line(text.dotted(*facts))
    sheet.row += 1
    columns: list[Column[Step]] = [
        Column(tr("Trip"), lambda step: step.circuit.trip if circuits[1:] else None, WHOLE, optional=True),
        Column(tr("What"), _what),
        *_time_columns(),
        *customer_columns(_consignment),
        *_detail_columns(day, steps),
    ]
    sheet.keep_header_in_view(frozen_columns=2 if circuits[1:] else 1)
    sheet.table(columns, steps, shaded=lambda step: step.stop is None)


def _what(step: Step) -> str:
    return tr("Stop {number}", number=step.number) if step.stop else step.label


def _consignment(step: Step) -> Consignment | None:
    return step.stop.consignment if step.stop else None


def _time_columns() -> list[Column[Step]]:
    def arrive(step: Step) -> Value:
        if step.stop:
            return clock(step.stop.arrive)
        return clock(step.begins) if step.activity == Activity.RETURN else None

    def start(step: Step) -> Value:
        return None if step.activity in (Activity.LEAVE, Activity.RETURN) else clock(step.begins)

    return [
        Column(trc("time", "Arrive"), arrive, TIME),
        Column(trc("time", "Start"), start, TIME),
        Column(
            trc("time", "Leave"),
            lambda step: None if step.activity == Activity.RETURN else clock(step.ends),
            TIME,
        ),
    ]


def _detail_columns(day: Day, steps: list[Step]) -> list[Column[Step]]:
    def if_any(header: str, field: str, format: str) -> Column[Step]:
        return Column(header, lambda step: round(getattr(step.stop, field, 0), 2) or None, format, True)

    return [
        *_window_columns(steps),
        Column(tr("Waiting min"), lambda step: round(step.waiting_min) or None, WHOLE, optional=True),
        if_any(tr("Early min"), "early_min", TENTHS),
        if_any(tr("Late min"), "late_min", TENTHS),
        if_any(priced(tr("Penalty"), day.settings.currency), "penalty", MONEY),
        Column(tr("Leg km"), lambda step: step.leg_km, TENTHS),
        *load_columns(day, lambda step: step.stop.consignment.load if step.stop else None),
        *handling_columns(lambda step: [step.stop.consignment] if step.stop else []),
        *cash_columns(day, lambda step: [step.stop.consignment] if step.stop else []),
        *contact_columns(_consignment),
    ]


def _window_columns(steps: list[Step]) -> list[Column[Step]]:
    """As many pairs as any stop needs: orders with two windows each can share three."""

    def column(header: str, index: int, end: int) -> Column[Step]:
        def value(consignment: Consignment) -> Value:
            windows = consignment.windows
            return clock(windows[index][end]) if index < len(windows) else None

        return about(_consignment, f"{header} {index + 1}" if index else header, value, TIME, optional=False)

    most = max((len(step.stop.consignment.windows) for step in steps if step.stop), default=0)
    return [
        column(header, index, end)
        for index in range(most)
        for end, header in enumerate((text.title("From"), text.title("Until")))
    ]
