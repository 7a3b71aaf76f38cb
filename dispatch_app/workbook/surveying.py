"""The way in: files become sheets, each sheet gets its mapping or a suggestion, and the mappings are read."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from dispatch_app.model import Day, Firm, InputError
from dispatch_app.wording import Fact
from dispatch_app.workbook import guessing, limits, reading
from dispatch_app.workbook.assembly import Assembly
from dispatch_app.workbook.cells import Sheet
from dispatch_app.workbook.fields import FIELDS, MATRIX
from dispatch_app.workbook.mapping import (
    NO_BASE,
    NO_CHOICES,
    Choices,
    Doubt,
    MappedSheet,
    TableMapping,
    best_match,
    laid_over,
    lost_columns,
    options,
)
from dispatch_app.workbook.reading import Findings, Problem, Table
from dispatch_app.workbook.results import Survey, found_sheet, found_table
from dispatch_app.workbook.sources import FileCache, open_sheets
from dispatch_app.workbook.values import names

_OF_MEANING = (
    "doubt.sheet",
    "doubt.rival_sheets",
    "doubt.matrix",
    "doubt.column",
    "doubt.new_column",
    "doubt.rival_columns",
)
_OF_LACK = (
    "layout.no_column",
    "setting.no_roads",
    "setting.no_vehicles_sheet",
    "setting.no_orders_sheet",
    "layout.empty_cell",
)


def read_day(
    *paths: str | PathLike[str],
    pasted: str = "",
    base: Firm = NO_BASE,
    choices: Choices = NO_CHOICES,
    mapping: Sequence[TableMapping] = (),
) -> Day:
    """Reads one day from workbooks, text files and pasted rows, which may each hold any of its tables.

    With a `mapping`, a sheet must be in it or in our own layout. One InputError has all the problems.
    """
    found = survey(*paths, pasted=pasted, base=base, choices=choices, mapping=mapping, suggests=not mapping)
    if found.day is None:
        raise InputError(*(problem.message for problem in (*found.questions, *found.faults)))
    return found.day


def survey(
    *paths: str | PathLike[str],
    pasted: str = "",
    base: Firm = NO_BASE,
    choices: Choices = NO_CHOICES,
    mapping: Sequence[TableMapping] = (),
    suggests: bool = True,
    whole_day: bool = True,
    cache: FileCache | None = None,
) -> Survey:
    """Reads as `read_day` does, but returns all that was understood. Bad input raises nothing.

    A screen shows the result, adds the planner's answers to `choices`, and calls this again with one `cache`.
    Unless it `suggests`, a layout that the mapping lacks is a problem. Unless a `whole_day` is wanted, the
    files may lack orders, vehicles or roads.
    """
    findings = Findings(choices.answers)
    sheets = open_sheets(
        [Path(path) for path in paths], pasted, choices, mapping, cache or FileCache(), findings
    )
    if findings.problems:
        return Survey(day=None, problems=tuple(findings.problems))
    sheets = [sheet for sheet in sheets if sheet.rows]
    found, passed_over = _mapped(sheets, choices, mapping, findings, whole_day)
    for mapped in (each for each in found if not (suggests or each.confirmed or each.is_ours)):
        findings.refuse(Fact("mapping.unknown_layout"), mapped.sheet)
    day, tables, assembly = _read(found, base, choices, findings, whole_day=whole_day)
    if whole_day:
        day = assembly.whole(day, has_orders="Orders" in tables)
    problems = _worth_telling(findings.problems, sheets)
    remarks = tuple(dict.fromkeys(remark.message for remark in findings.remarks))
    warnings = (*remarks, *dict.fromkeys(notice.message for notice in findings.notices))
    found.sort(key=lambda mapped: [*FIELDS].index(mapped.kind))
    return Survey(
        day=None if problems else replace(day, warnings=warnings),
        problems=problems,
        warnings=warnings,
        remarks=remarks,
        settled=tuple(findings.settled.values()),
        tables=tuple(found_table(mapped, tables.get(mapped.kind)) for mapped in found),
        sheets={sheet.name: found_sheet(sheet) for sheet in sheets},
        passed_over=passed_over,
        products=assembly.products,
    )


def _mapped(
    sheets: list[Sheet],
    choices: Choices,
    mappings: Sequence[TableMapping],
    findings: Findings,
    whole_day: bool,
) -> tuple[list[MappedSheet], tuple[TableMapping, ...]]:
    """Returns the sheets to read, and a mapping for each that the planner has passed over."""
    confirmed, unknown, passed_over = [], [], []
    for sheet in sheets:
        match, chosen = best_match(sheet, mappings), choices.sheets.get(sheet.name, "")
        if chosen is None:
            passed_over.append(_passed_over(sheet))
        elif match and match.mapping.kind is None and not chosen:
            passed_over.append(match.mapping)
        elif (
            match
            and chosen in ("", match.mapping.kind)
            and choices.header_rows.get(sheet.name, match.row) == match.row
        ):
            confirmed.append(mapped := laid_over(sheet, match.mapping, match.row))
            mapped.take_meanings(choices)
        else:
            unknown.append(sheet)
    found = guessing.find_tables(unknown, confirmed, choices, findings, whole_day)
    # A sheet that lost to one of the planner's choosing must not ask again tomorrow.
    chosen_files = {mapped.sheet.file for mapped in found if mapped.sheet.name in choices.sheets}
    beaten = {*sheets} - {mapped.sheet for mapped in found}
    passed_over += [_passed_over(s) for s in unknown if s in beaten and s.file in chosen_files]
    return found, tuple(passed_over)


def _passed_over(sheet: Sheet) -> TableMapping:
    widest = max(list(sheet.rows)[:10], key=sheet.width)
    return replace(MappedSheet(sheet, "Orders", widest).mapping(), kind=None)


def _read(
    found: list[MappedSheet], base: Firm, choices: Choices, findings: Findings, *, whole_day: bool
) -> tuple[Day, dict[str, Table], Assembly]:
    orders = next((mapped for mapped in found if mapped.kind == "Orders"), None)
    others = [mapped for mapped in found if mapped is not orders]
    for mapped in others:
        if mapped.kind == "Tariff":
            guessing.suggest_prices(mapped, others, base.tariff, findings)
        _complete(mapped, choices, None, findings)
    places = names.Spellings(order.customer for order in base.customers)
    holders = {name: mapped for mapped in others for name in mapped.holds & MATRIX.keys()}
    matrices = reading.read_matrices(holders, places, choices.left_out, findings)
    tables = {
        m.kind: reading.table_of(m, findings, choices.left_out, places)
        for m in others
        if m.kind not in ("Legs", "Matrix")
    }
    assembly = Assembly(tables, matrices, base, choices, findings, whole_day=whole_day)
    if orders:
        _complete(orders, choices, assembly.day, findings)
        most = 0 if whole_day else limits.CUSTOMERS
        tables["Orders"] = reading.table_of(orders, findings, choices.left_out, places, most)
    day = reading.with_checked_zeros(assembly.finished(tables.get("Orders")), holders, findings)
    return day, tables, assembly


def _complete(mapped: MappedSheet, choices: Choices, day: Day | None, findings: Findings) -> None:
    """Settles or asks all that the sheet's mapping leaves open about its columns."""
    if mapped.kind != "Tariff":
        guessing.settle_columns(mapped, findings)
    guessing.suggest_styles(mapped, choices, day)
    mapped.take_values(choices)
    for header, name in lost_columns(mapped).items():
        doubt = Doubt(sheet=mapped.sheet.name, topic=f"lost column {header}", options=options("without it"))
        findings.decide(doubt, Fact("doubt.lost_column", header=header, name=name), mapped)


def _worth_telling(problems: list[Problem], sheets: list[Sheet]) -> tuple[Problem, ...]:
    """Leaves out what may well vanish once the planner has said what a sheet or a column holds."""
    meanings = {problem for problem in problems if problem.cause.kind in _OF_MEANING}
    if meanings:
        problems = [
            p
            for p in problems
            if p in meanings or not (isinstance(p.question, Doubt) or p.cause.kind in _OF_LACK)
        ]
    order = {sheet.name: index for index, sheet in enumerate(sheets)}
    return tuple(
        sorted(dict.fromkeys(problems), key=lambda p: (p not in meanings, order.get(p.sheet, -1), p.row or 0))
    )
