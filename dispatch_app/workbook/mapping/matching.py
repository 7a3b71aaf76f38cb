"""Finds the confirmed mapping that belongs to a sheet, by its headers."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from dispatch_app.workbook.cells import Sheet
from dispatch_app.workbook.mapping import grids, headers
from dispatch_app.workbook.mapping.mapped import WHOLE_SHEET, MappedSheet
from dispatch_app.workbook.mapping.model import TableMapping
from dispatch_app.workbook.values import names

_LEAST_LIKENESS = 0.6
"""The share of all the headers of a row and a mapping that both must have, to be one layout."""


class Match(NamedTuple):
    likeness: float
    has_its_name: bool
    mapping: TableMapping
    row: int


def best_match(sheet: Sheet, mappings: Sequence[TableMapping]) -> Match | None:
    """Returns the mapping whose headers a row of this sheet has, or nearly so, and that row."""
    return max(_matches(sheet, mappings), key=lambda match: match[:2], default=None)


def laid_over(sheet: Sheet, mapping: TableMapping, row: int) -> MappedSheet:
    """Returns the sheet with each column that the mapping knows. The others are new."""
    assert mapping.kind
    mapped = MappedSheet(sheet, mapping.kind, row, confirmed=mapping)
    mapped.constants, mapped.answers = dict(mapping.constants), dict(mapping.answers)
    if mapping.kind == "Matrix":
        mapped.row, mapped.label_column = grids.stated_corner(sheet)
        mapped.columns = {WHOLE_SHEET: mapping.columns[""]} if "" in mapping.columns else {}
        return mapped
    known = {names.label_key(header): column for header, column in mapping.columns.items()}
    keys = {number: names.label_key(mapped.label(number)) for number in {*mapped.spellings, *mapped.filled}}
    mapped.columns = {number: known[key] for number, key in sorted(keys.items()) if key in known}
    return mapped


def lost_columns(mapped: MappedSheet) -> dict[str, str]:
    """Returns the header and the field of each used column of the mapping that the sheet no longer has."""
    if mapped.confirmed is None or mapped.kind == "Matrix":
        return {}
    present = {names.label_key(mapped.label(number)) for number in mapped.columns}
    replaced = {mapped.columns[number].field for number in mapped.answered}
    return {
        header: column.field
        for header, column in mapped.confirmed.columns.items()
        if column.field and column.field not in replaced and names.label_key(header) not in present
    }


def _matches(sheet: Sheet, mappings: Sequence[TableMapping]) -> Iterator[Match]:
    rows = (
        [row for row in headers.first_rows(sheet) if sheet.width(row) <= headers.WIDEST] if mappings else []
    )
    keys = {row: _keys(headers.labels(headers.spellings(sheet, row)).values()) for row in rows}
    for mapping in mappings:
        has_its_name = names.bare(mapping.name) == names.bare(sheet.title)
        if mapping.kind == "Matrix":
            if _undated(mapping.name) == _undated(sheet.title) and (has_its_name or grids.corner_of(sheet)):
                yield Match(_LEAST_LIKENESS, has_its_name, mapping, 0)
        elif not mapping.has_header:
            if _is_headless(sheet, mapping):
                yield Match(_LEAST_LIKENESS - 0.1, has_its_name, mapping, 0)
        elif mapping.kind or has_its_name:
            wanted = _keys(mapping.columns)
            for row, found in keys.items():
                if (likeness := len(found & wanted) / len(found | wanted)) >= _LEAST_LIKENESS:
                    yield Match(likeness, has_its_name, mapping, row)


def _is_headless(sheet: Sheet, mapping: TableMapping) -> bool:
    """Without headers, only the name and the number of columns tell a layout."""
    is_as_wide = len(headers.spellings(sheet, 0)) == len(mapping.columns)
    return is_as_wide and _undated(mapping.name) == _undated(sheet.title)


def _keys(labels: Iterable[str]) -> set[str]:
    return set(map(names.label_key, labels))


def _undated(title: str) -> str:
    return re.sub(r"\d{2,}", "", names.bare(title))
