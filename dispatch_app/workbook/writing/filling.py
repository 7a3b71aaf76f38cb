"""Writes what a route planner added to a day into a copy of the workbook that the day came from."""

import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from xml.parsers.expat import ExpatError

import numpy as np

from dispatch_app.files import replacing
from dispatch_app.model import Day, InputError, Matrix, Order, Position
from dispatch_app.wording import LANGUAGES, Fact, speaking, text
from dispatch_app.workbook import files
from dispatch_app.workbook.cells import Sheet
from dispatch_app.workbook.fields import MATRIX, SETTINGS
from dispatch_app.workbook.mapping import grids
from dispatch_app.workbook.reading import setting_called
from dispatch_app.workbook.results import FoundTable, Survey
from dispatch_app.workbook.values import BadValue, names, units
from dispatch_app.workbook.writing import rows
from dispatch_app.workbook.writing.matrix_cells import Changes, MatrixLayout
from dispatch_app.workbook.writing.patching import Package
from dispatch_app.workbook.writing.sheet_xml import Value, cell_name
from dispatch_app.workbook.writing.workbooks import write_day

_CANNOT_PATCH = zipfile.BadZipFile, ExpatError, BadValue, LookupError, StopIteration, ValueError
# Of a minute: a cell that is formatted as a time may be read to the second.
_TOLERANCE = 0.01


def write_filled(
    sources: Sequence[Path], day: Day, done: Day, target: Path, read: Callable[[Path], Survey]
) -> list[Fact]:
    """`day` is what `read` made of the sources, and `done` the same with its roads. Returns the warnings.

    What cannot be updated in its own layout is written afresh, but never over the original.
    """
    source = sources[0]
    with replacing(target) as scratch:
        if len(sources) == 1 and source.suffix.lower() == ".xlsx":
            with suppress(*_CANNOT_PATCH):
                kept = _patch(source, read(source), day, done, scratch)
                if (again := read(scratch).day) and (kept or _is_same(again, done)):
                    return kept
        if target.exists() and target.samefile(source):
            raise InputError(Fact("filling.not_in_place", file=str(source)))
        write_day(done, scratch)
    return [Fact("filling.own_layout", file=str(target), source=source.name)]


def stated_matrices(day: Day) -> dict[str, Matrix]:
    """Estimated minutes are left out: in a sheet they would pass for real ones."""
    estimated = {f"{roads.capitalize()} min" for roads in day.estimated_minutes}
    return {name: matrix for name, matrix in day.matrices.items() if name not in estimated}


def _patch(source: Path, found: Survey, day: Day, done: Day, target: Path) -> list[Fact]:
    """Returns a warning for each sheet on which formulas stand in the way."""
    package, tables = Package(source), {table.kind: table for table in found.tables}
    sheets = {sheet.name: Changes(sheet) for sheet in files.read_file(source)}

    def blank(name: str) -> Changes:
        title = next((title for title in _titles(name) if title in package), text.title(name))
        if any(each.sheet.rows for own, each in sheets.items() if own.lower() == title.lower()):
            raise LookupError(f"The sheet {title} holds something else")
        return sheets.setdefault(title, Changes(Sheet(title)))

    _add_positions(
        sheets[tables["Orders"].sheet], tables["Orders"], _moved_orders(tables["Orders"], day, done)
    )
    if places := tables.get("Places"):
        _add_positions(sheets[places.sheet], places, _moved_places(places, day, done))
    if (settings := _changed_settings(day, done)) and "Settings" in tables:
        _add_settings(sheets[tables["Settings"].sheet], tables["Settings"], settings)
    elif settings:
        lines = enumerate([("Setting", "Value"), *settings.items()], 1)
        blank("Settings").cells |= {(row, n): cell for row, line in lines for n, cell in enumerate(line, 1)}
    holders, given = found.matrices, stated_matrices(day)
    for name, matrix in stated_matrices(done).items():
        if name not in holders:
            blank(name).add_legs(MatrixLayout(1.0, 1, 1), None, matrix)
        elif matrix != given.get(name):
            changes = sheets[holders[name].sheet]
            changes.add_legs(_layout(holders[name], name, changes.sheet), given.get(name), matrix)
    warnings = []
    for title, changes in sheets.items():
        if changes.cells and (kept := package.set_cells(title, changes.cells, changes.like)):
            cells = tuple(map(cell_name, kept))
            warnings.append(Fact("filling.formulas_kept", sheet=title, cells=cells, count=len(cells)))
    package.save(target)
    return warnings


def _layout(table: FoundTable, name: str, sheet: Sheet) -> MatrixLayout:
    columns = {field: number for number, field in table.columns.items()}
    factor = units.factor(table.meanings[columns[name]].unit, MATRIX[name].unit) or 1.0
    if table.kind == "Legs":
        return MatrixLayout(
            factor, table.header_row, columns["Origin"], columns["Destination"], columns[name]
        )
    if not all(corner := grids.stated_corner(sheet)):
        raise LookupError("A matrix without labels cannot be extended")
    return MatrixLayout(factor, *corner)


def _titles(name: str) -> Iterator[str]:
    for code in LANGUAGES:
        with speaking(code):
            title = text.title(name)
        yield title


def _is_same(again: Day, done: Day) -> bool:
    def tables(day: Day) -> Day:
        return replace(day, warnings=(), fetched=None, matrices={}, estimated_minutes=frozenset())

    return tables(again) == tables(done) and all(
        name in again.matrices
        and np.allclose(again.matrices[name].between(legs.labels), legs.values, 0, _TOLERANCE, equal_nan=True)
        for name, legs in stated_matrices(done).items()
    )


def _moved_orders(table: FoundTable, day: Day, done: Day) -> dict[int, Position]:
    before = {order.id: order.position for order in day.orders}
    return {
        row: order.position
        for row, order in _order_rows(table, done.orders).items()
        if order.position and order.position != before[order.id]
    }


def _moved_places(table: FoundTable, day: Day, done: Day) -> dict[int, Position]:
    moved = {names.id_key(place.name): place.position for place in done.places if place not in day.places}
    column = next((column for column, name in table.columns.items() if name == "Place"), 0)
    found = ((row.number, moved.get(names.id_key(row.cells.get(column, "")))) for row in table.rows)
    return {number: position for number, position in found if position}


def _add_positions(changes: Changes, table: FoundTable, moved: Mapping[int, Position]) -> None:
    columns = {name: column for column, name in table.columns.items()}
    last = edge = changes.last_column
    for axis, name in enumerate(("Latitude", "Longitude") if moved else ()):
        if name not in columns:
            columns[name] = last = last + 1
            changes.put((table.header_row, last), text.title(name), (table.header_row, edge))
        changes.cells |= {(row, columns[name]): position[axis] for row, position in moved.items()}


def _order_rows(table: FoundTable, orders: Sequence[Order]) -> dict[int, Order]:
    """An order of several lines is in each row that bears its id."""
    used = [row for row in table.rows if not row.skipped]
    ids = next((column for column, name in table.columns.items() if name == "Order"), 0)
    by_id = {names.id_key(order.id): order for order in orders}
    found = {row.number: by_id[key] for row in used if (key := names.id_key(row.cells.get(ids, ""))) in by_id}
    if len({order.id for order in found.values()}) == len(orders):
        return found
    return {row.number: order for row, order in zip(used, orders, strict=True)}


def _changed_settings(day: Day, done: Day) -> dict[str, Value]:
    before, after = (
        {row["Setting"]: row.get("Value") for row in rows.table_rows(each)["Settings"]}
        for each in (day, done)
    )
    return {name: after.get(name) for name in SETTINGS if after.get(name) != before.get(name)}


def _add_settings(changes: Changes, table: FoundTable, changed: Mapping[str, Value]) -> None:
    columns = {name: column for column, name in table.columns.items()}
    theirs = table.meanings[columns["Setting"]].values
    titles = ((row.cells.get(columns["Setting"], ""), row) for row in table.rows)
    meanings = ((setting_called(theirs.get(title, title)), row) for title, row in titles)
    places = {known[0].name: row.number for known, row in meanings if known}
    last = changes.last_row
    for name, value in changed.items():
        if name not in places:
            places[name] = last = last + 1
            changes.put((last, columns["Setting"]), text.title(name))
        changes.put((places[name], columns["Value"]), value)
