"""Mappings as JSON, for a file that a user may edit and for the store."""

import json
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from dispatch_app import files
from dispatch_app.model import InputError
from dispatch_app.wording import Fact
from dispatch_app.workbook.fields import FIELDS
from dispatch_app.workbook.mapping import meanings, model
from dispatch_app.workbook.mapping.model import ColumnMapping, TableMapping
from dispatch_app.workbook.values import units

FORMAT = 1
_ALLOWED = {
    **{
        name: {v for n, v in meanings.QUALIFIERS.values() if n == name}
        for name in ("per", "decimal_mark", "order")
    },
    "clock": {model.BARE_HOURS, model.WITH_DATES},
}


def to_json(mappings: Iterable[TableMapping]) -> str:
    """Returns the mappings as text, without whatever is empty."""
    tables = [
        _stated(mapping, TableMapping(kind=""))
        | {
            "columns": {
                h: {"field": c.field} | _stated(c, ColumnMapping()) for h, c in mapping.columns.items()
            }
        }
        for mapping in mappings
    ]
    return json.dumps({"format": FORMAT, "tables": tables}, ensure_ascii=False, indent=2) + "\n"


def from_json(text: str | bytes) -> tuple[TableMapping, ...]:
    """Returns the mappings in this text. It raises InputError, which names the entry that is wrong."""
    try:
        content = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(Fact("mapping.not_json", line=error.lineno)) from error
    except (UnicodeError, RecursionError) as error:
        raise InputError(Fact("mapping.not_json", line=1)) from error
    _expect(isinstance(content, dict) and content.get("format") == FORMAT, "format")
    _expect(isinstance(content.get("tables"), list), "tables")
    return tuple(map(_table, content["tables"]))


def save_mapping(mappings: Iterable[TableMapping], path: str | PathLike[str]) -> None:
    """Writes a mapping file. It raises files.WriteError."""
    with files.replacing(Path(path)) as scratch:
        scratch.write_text(to_json(mappings), encoding="utf-8")


def load_mapping(path: str | PathLike[str]) -> tuple[TableMapping, ...]:
    """Returns the mappings that `save_mapping` or `dispatch mapping` wrote. It raises InputError."""
    try:
        return from_json(Path(path).read_bytes())
    except OSError as error:
        raise InputError(Fact("file.failed", file=str(path), error=str(error.strerror or error))) from error
    except InputError as error:
        raise InputError(Fact("mapping.unreadable", file=Path(path).name, why=error.problems[0])) from error


def _stated(thing: object, empty: object) -> dict[str, Any]:
    return {name: value for name, value in vars(thing).items() if value != getattr(empty, name)}


def _table(entry: Any) -> TableMapping:
    _check_shape(entry, TableMapping(kind=""), "tables")
    kind = entry.get("kind", "")
    _expect(kind is None or kind in FIELDS, f"kind: {kind}")
    for name in entry.get("constants", {}):
        _expect(name in FIELDS.get(kind, ()), f"constants: {name}")
    columns = {header: _column(column, header, kind) for header, column in entry.get("columns", {}).items()}
    return TableMapping(**entry | {"columns": columns})


def _column(entry: Any, header: str, kind: str) -> ColumnMapping:
    _check_shape(entry, ColumnMapping(field=""), header)
    column = ColumnMapping(**entry)
    if column.field is not None:
        _expect(column.field in FIELDS.get(kind, ()), f"{header}, field: {column.field}")
        is_unit = units.called(column.unit, FIELDS[kind][column.field].unit) == column.unit
        _expect(not column.unit or is_unit, f"{header}, unit: {column.unit}")
    for name, allowed in _ALLOWED.items():
        _expect(getattr(column, name) in {"", *allowed}, f"{header}, {name}: {getattr(column, name)}")
    return column


def _check_shape(entry: Any, like: object, where: str) -> None:
    """Each key must be an attribute of `like`, with a value of the same type."""
    _expect(isinstance(entry, dict), where)
    for name, value in entry.items():
        is_unused = value is None and name in ("kind", "field")
        _expect(is_unused or type(value) is type(vars(like).get(name)), f"{where}, {name}")
        if isinstance(value, dict) and name != "columns":
            _expect(all(isinstance(each, str) for each in value.values()), f"{where}, {name}")


def _expect(is_right: bool, entry: str) -> None:
    if not is_right:
        raise InputError(Fact("mapping.bad_entry", entry=entry))
