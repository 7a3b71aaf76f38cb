"""Puts the tables and matrices together into a Day, and checks what concerns several of them."""

from collections.abc import Mapping
from dataclasses import replace

from dispatch_app.model import MATRIX_SHEETS, Day, Matrix, Objective, Settings, Vehicle
from dispatch_app.wording import Fact
from dispatch_app.workbook import doubts, homes, names, orders, places, timing
from dispatch_app.workbook.choices import Base
from dispatch_app.workbook.columns import ESTIMATED_ROADS
from dispatch_app.workbook.findings import Findings, Problem
from dispatch_app.workbook.matrices import with_estimated_minutes
from dispatch_app.workbook.order_table import read_orders
from dispatch_app.workbook.settings import read_record, read_settings, read_traffic
from dispatch_app.workbook.tables import Record, Table
from dispatch_app.workbook.tariffs import read_tariff
from dispatch_app.workbook.vehicles import read_vehicles

_PLACING = {"Address", "Street", "Town", "Postcode", "Latitude", "Coordinates", "Billing address"}


def assemble(
    tables: Mapping[str, Table], matrices: Mapping[str, Matrix], base: Base, findings: Findings
) -> Day:
    """The day as far as it can be read; it holds only if `findings` has no problems."""
    stated = read_record(tables["Settings"]) if "Settings" in tables else None
    settings = replace(base.settings, date=None) if base.settings else Settings(depot="")
    settings = read_settings(stated, settings) if stated else settings
    if "Orders" in tables and (chosen := tables["Orders"].choices.date):
        settings = replace(settings, date=chosen)
    matrices = matrices or base.matrices
    labels = [label for matrix in matrices.values() for label in matrix.labels]
    settings = replace(settings, depot=_depot(settings.depot, labels, stated, findings))
    tariff = read_tariff(tables, base.tariff)
    fleet = tables["Vehicles"].records(settings.date) if "Vehicles" in tables else []
    vehicles = _vehicles(tables.get("Vehicles"), fleet, base, bool(tariff), findings)
    traffic = read_traffic(tables["Traffic"].records(settings.date)) if "Traffic" in tables else ()
    day = Day(
        orders=(),
        vehicles=vehicles,
        settings=settings,
        matrices=matrices,
        tariff=tariff,
        estimated=ESTIMATED_ROADS[stated.get("Estimated roads", "none") if stated else "none"],
        traffic=traffic or base.traffic,
    )
    if "Orders" in tables:
        day = _with_orders(tables["Orders"], day, base, stated)
    else:
        findings.refuse(Fact("setting.no_orders_sheet"))
    own_places = homes.read_places(tables["Places"].records(), day) if "Places" in tables else []
    day = homes.with_homes(day, own_places, fleet, base.places, findings)
    return _with_checked_roads(with_estimated_minutes(day), stated, findings)


def _refuse_setting(name: str, cause: Fact, stated: Record | None, findings: Findings) -> None:
    if stated and stated.states(name):
        stated.refuse(name, cause)
    else:
        findings.refuse(cause)


def _depot(wanted: str, labels: list[str], stated: Record | None, findings: Findings) -> str:
    if not wanted and labels and (called := names.Spellings(labels).find("Depot")) not in (None, labels[0]):
        findings.warn(Fact("setting.depot_first", first=labels[0], other=called))
    if not wanted or not labels:
        return wanted or next(iter(labels), "Depot")
    if found := names.Spellings(labels).find(wanted):
        return found
    cause = Fact("setting.depot_unknown", depot=wanted, first=labels[0])
    _refuse_setting("Depot", cause, stated, findings)
    return wanted


def _vehicles(
    table: Table | None, records: list[Record], base: Base, has_tariff: bool, findings: Findings
) -> tuple[Vehicle, ...]:
    if table is None and not base.vehicles:
        findings.refuse(Fact("setting.no_vehicles_sheet"))
    elif table and table.usable and not table.rows and not base.vehicles:
        findings.refuse(Fact("setting.no_vehicles"), table.sheet)
    if table:
        doubts.of_vehicles(table)
    return read_vehicles(records, base.vehicles, has_tariff) if records else base.vehicles


def _with_orders(table: Table, day: Day, base: Base, stated: Record | None) -> Day:
    found, left_out = read_orders(table, day, base)
    if not table.usable and not any(_may_name_customers(problem) for problem in table.findings.problems):
        table.findings.drop_questions()
    depot = day.settings.depot_position
    if orders.check_positions(found, depot) and depot:
        _refuse_setting("Depot latitude", places.depot_swapped(depot), stated, table.findings)
    day = replace(day, orders=tuple(order for _, order in found), left_out=left_out)
    planned = replace(day, settings=replace(day.settings, date=day.date))
    return replace(day, orders=tuple(timing.with_last_day(order, planned) for order in day.orders))


def _may_name_customers(problem: Problem) -> bool:
    return bool(
        problem.question and {*problem.question.answers} & {"Customer", *orders.TELLING, *orders.LOCATING}
    )


def _with_checked_roads(day: Day, stated: Record | None, findings: Findings) -> Day:
    if not day.matrices:
        # Postcodes without loads are a list of zones sooner than of orders.
        is_placed = any(o.address or o.position or (o.postcode and any(o.load)) for o in day.orders)
        asked = {answer for each in findings.problems if each.question for answer in each.question.answers}
        is_placed = is_placed or ("Weight kg" in asked and any(order.postcode for order in day.orders))
        if day.orders and not is_placed and asked.isdisjoint(_PLACING):
            findings.refuse(Fact("setting.no_roads"))
            findings.drop_questions()
        return day
    for km, minutes in (MATRIX_SHEETS[:2], MATRIX_SHEETS[2:]):
        if (km in day.matrices) != (minutes in day.matrices):
            given, lacking = (km, minutes) if km in day.matrices else (minutes, km)
            report = findings.warn if day.objectives else findings.refuse
            report(Fact("setting.half_a_pair", lacking=lacking, given=given))
    for name, matrix in day.matrices.items():
        if day.settings.depot not in matrix and any(day.settings.depot in m for m in day.matrices.values()):
            findings.refuse(Fact("setting.depot_not_in", depot=day.settings.depot, sheet=name))
    return _with_allowed_objective(day, day.settings.objective, stated, findings)


def _with_allowed_objective(
    day: Day, wanted: Objective | None, stated: Record | None, findings: Findings
) -> Day:
    if wanted is None or wanted in day.objectives or not day.objectives:
        return day
    cause = Fact("setting.objective_needs", objective=wanted.value, km=wanted.km_sheet, min=wanted.min_sheet)
    if stated and stated.states("Objective"):
        allowed = tuple(objective.value for objective in day.objectives)
        stated.refuse("Objective", Fact("setting.objective_refused", cause=cause, allowed=allowed))
        return day
    objective = Objective(f"{day.objectives[0].roads}-{wanted.measure}")
    findings.warn(Fact("setting.objective_changed", cause=cause, objective=objective.value))
    return replace(day, settings=replace(day.settings, objective=objective))
