"""What the planner can do on the import screen besides answering a question, each as a change of Choices."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from dispatch_app.model import InputError
from dispatch_app.model.order import Product
from dispatch_app.workbook import Choices, Problem, Survey, values
from dispatch_app.workbook.fields import PRODUCTS, Field, with_values
from dispatch_app.workbook.mapping import NOT_USED, ColumnQuestion

Change = Callable[[Choices], Choices]
_NAMED_AT_ONCE = 5


def with_cells(choices: Choices, typed: Mapping[tuple[str, int, int], str]) -> Choices:
    return replace(choices, cells={**choices.cells, **typed})


def with_rows(choices: Choices, rows: Iterable[tuple[str, int]], *, used: bool) -> Choices:
    left_out = frozenset(choices.left_out)
    return replace(choices, left_out=left_out.difference(rows) if used else left_out.union(rows))


def with_header_row(choices: Choices, sheet: str, row: int) -> Choices:
    return replace(choices, header_rows={**choices.header_rows, sheet: row})


def columns_to_drop(problem: Problem, found: Survey) -> list[ColumnQuestion]:
    """Returns the columns that one click may leave unused, to settle this problem and others like it.

    Those are a few whose headers suggest nothing, or a suggested one of which most cells are faulty.
    """
    asked = (each.question for each in found.questions if each.sheet == problem.sheet)
    remote = [each for each in asked if isinstance(each, ColumnQuestion) and each.is_remote]
    if problem.question in remote:
        return remote[:_NAMED_AT_ONCE] if len(remote) > 1 else []
    table = next((table for table in found.tables if table.sheet == problem.sheet), None)
    if problem.question or not (table and table.is_new and problem.column in table.columns):
        return []
    rows = {each.row for each in found.problems if (each.sheet, each.column) == (table.sheet, problem.column)}
    filled = sum(problem.column in row.cells and not row.skipped for row in table.rows)
    return [table.question(problem.column)] if 2 * len(rows) > filled > 2 else []


def without_columns(choices: Choices, columns: Iterable[ColumnQuestion]) -> Choices:
    for column in columns:
        choices = column.answered(choices, NOT_USED.answer)
    return choices


def typed_value(typed: str, field: Field) -> Any:
    """Returns what the planner has typed as a value of this field. It raises InputError."""
    try:
        return values.read(typed or None, field, values.Context())
    except values.BadValue as bad:
        raise InputError(bad.about(field.name, typed)) from bad


def products_of(rows: Iterable[Sequence[str]]) -> tuple[Product, ...]:
    """Returns a product for each row, in the columns of PRODUCTS, that has more than its item.

    It raises InputError.
    """
    found = []
    for item, *cells in rows:
        typed = zip([*PRODUCTS.values()][1:], cells, strict=True)
        if stated := {field.name: typed_value(cell, field) for field, cell in typed if cell}:
            found.append(with_values(Product(item=item), PRODUCTS, stated))
    return tuple(found)
