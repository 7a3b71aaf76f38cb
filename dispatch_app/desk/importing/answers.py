"""What the planner can do on the import screen besides answering a question, each as a change of Choices."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from dispatch_app.model import InputError
from dispatch_app.model.day import Product
from dispatch_app.workbook import Choices, values
from dispatch_app.workbook.fields import PRODUCTS, Field, with_values

Change = Callable[[Choices], Choices]


def with_cells(choices: Choices, typed: Mapping[tuple[str, int, int], str]) -> Choices:
    return replace(choices, cells={**choices.cells, **typed})


def with_rows(choices: Choices, rows: Iterable[tuple[str, int]], *, used: bool) -> Choices:
    left_out = frozenset(choices.left_out)
    return replace(choices, left_out=left_out.difference(rows) if used else left_out.union(rows))


def with_header_row(choices: Choices, sheet: str, row: int) -> Choices:
    return replace(choices, header_rows={**choices.header_rows, sheet: row})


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
