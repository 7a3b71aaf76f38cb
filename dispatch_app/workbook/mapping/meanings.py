"""A column's meaning as one text, such as `Weight kg, t, per order`. Flags, answers and headers use it."""

from dataclasses import replace
from functools import lru_cache

from dispatch_app.workbook.fields import FIELDS, Field
from dispatch_app.workbook.mapping import model
from dispatch_app.workbook.mapping.model import ColumnMapping
from dispatch_app.workbook.values import names, units

UNUSED = "unused"
QUALIFIERS = {
    **{f"per {per}": ("per", per) for per in (model.PIECE, model.LINE, model.ORDER)},
    "decimal comma": ("decimal_mark", ","),
    "decimal point": ("decimal_mark", "."),
    **{order: ("order", order) for order in (model.DAY_FIRST, model.MONTH_FIRST)},
    **{order: ("order", order) for order in (model.LATITUDE_FIRST, model.LONGITUDE_FIRST)},
}
"""What may follow a field's name, besides a unit, with the attribute that it sets."""


@lru_cache(maxsize=4096)
def parsed(meaning: str | None, kind: str) -> ColumnMapping | None:
    """Returns what this text says of a column in that kind of table, or None if it has no such field."""
    if meaning is None or meaning.strip().lower() == UNUSED:
        return ColumnMapping()
    title, *qualifiers = (part.strip() for part in meaning.split(","))
    name = title if title in FIELDS[kind] else names.known_as(title, FIELDS[kind])
    if name is None:
        return None
    stated = dict(_qualifier(words, FIELDS[kind][name]) for words in qualifiers)
    return None if "" in stated else replace(ColumnMapping(field=name), **stated)  # type: ignore[arg-type]


def written(column: ColumnMapping) -> str:
    """Returns the text that `parsed` turns into this column's field and qualifiers."""
    qualifiers = (words for words, (name, value) in QUALIFIERS.items() if getattr(column, name) == value)
    return ", ".join(filter(None, (column.field, column.unit, *qualifiers))) if column.field else UNUSED


def joined(earlier: ColumnMapping, stated: ColumnMapping) -> ColumnMapping:
    """Returns the column after a new answer. What that leaves unsaid stays, unless the field changes."""
    if earlier.field != stated.field or stated.field is None:
        return stated
    said = {name: value for name, value in vars(stated).items() if value}
    return replace(earlier, **said)


def _qualifier(words: str, field: Field) -> tuple[str, str]:
    if unit := units.called(words, field.unit):
        return "unit", unit
    return QUALIFIERS.get(words.lower(), ("", ""))
