"""Frozen data to JSON and back.

A dataclass is an object with every field by name, and is read by the type hints of this release. Nothing
stored names a class, so reading can build only what the caller asked for. A Fact is an object with its
kind, its values and its English, which is shown if a later release can no longer word the fact.
"""

import datetime as dt
import json
import types
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from pathlib import Path, PurePath
from typing import Any, TypeVar, Union, cast, get_args, get_origin, get_type_hints

import numpy as np

from dispatch_app.store.errors import Damaged, Newer
from dispatch_app.wording import Fact, Text
from dispatch_app.wording.facts import fits_its_sentence, stored_english

T = TypeVar("T")
StandIns = Mapping[type, Callable[[Any], Any]]
"""By class: gives the text that stands for a value kept elsewhere, or None to write it in place. When
reading, gives the value for that text."""
_Reader = Callable[[Any, StandIns], Any]


def encode(value: object, stand_ins: StandIns | None = None) -> bytes:
    stand_ins = stand_ins or {}

    def plain(item: Any) -> Any:
        kind: Any = type(item)
        if kind is Fact:
            values = {name: _fact_value(each) for name, each in item.values.items()}
            return {"kind": item.kind, "values": values, "text": str(item)}
        if (stand_in := stand_ins.get(kind)) and (text := stand_in(item)) is not None:
            return text
        if names := _field_names(kind):
            return {name: getattr(item, name) for name in names}
        return _plain(item)

    return json.dumps(value, default=plain, separators=(",", ":"), check_circular=False).encode("ascii")


def decode(kind: type[T], body: bytes, stand_ins: StandIns | None = None) -> T:
    """Raises Damaged, or Newer for a field that this release does not have."""
    read = _reader(cast(Any, kind))
    try:
        return read(json.loads(body), stand_ins or {})
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise Damaged(Fact("store.bad_record")) from error


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind)) if is_dataclass(kind) else ()


def _fact_value(value: Any) -> Any:
    if isinstance(value, dt.date):
        return {"date": value.isoformat()[:10]}
    return [_fact_value(each) for each in value] if isinstance(value, tuple | list) else value


def _read_fact(data: Any) -> Fact:
    """Format 1 stored plain English sentences in place of facts."""
    if isinstance(data, str):
        return stored_english(data)
    fact = Fact(data["kind"], **{name: _read_fact_value(each) for name, each in data["values"].items()})
    return fact if fits_its_sentence(fact) else stored_english(_expect(data["text"], str))


def _read_fact_value(data: Any) -> Any:
    if isinstance(data, list):
        return tuple(map(_read_fact_value, data))
    if not isinstance(data, dict):
        return data
    return dt.date.fromisoformat(data["date"]) if "date" in data else _read_fact(data)


def _plain(item: object) -> Any:
    match item:
        case frozenset() | set():
            return sorted(item)
        case dt.date():
            return item.isoformat()
        case PurePath():
            return item.as_posix()
        case Enum():
            return item.value
        case Mapping():
            return dict(item)
        case np.generic():
            return item.item()
    raise TypeError(f"The store has no format for {type(item).__name__}.")


@cache
def _reader(kind: Any) -> _Reader:
    origin, arguments = get_origin(kind), get_args(kind)
    if kind is Fact:
        return lambda data, _: _read_fact(data)
    if kind == Text:
        return lambda data, _: data if type(data) is str else _read_fact(data)
    if origin in (Union, types.UnionType):
        return _union_reader(arguments)
    if origin is tuple and arguments[-1] is not Ellipsis:
        return _row_reader(arguments, lambda *items: items)
    if origin in (tuple, frozenset):
        item = _reader(arguments[0])
        return lambda data, stand_ins: origin([item(each, stand_ins) for each in _expect(data, list)])
    if origin in (Mapping, dict) and arguments[0] in (str, int):
        key, item = arguments[0], _reader(arguments[1])
        return lambda data, stand_ins: {key(name): item(each, stand_ins) for name, each in data.items()}
    if np.ndarray in (kind, origin):
        return lambda data, stand_ins: stand_ins[np.ndarray](data)
    if is_dataclass(kind):
        return _object_reader(kind)
    if hasattr(kind, "_fields"):
        return _row_reader(tuple(get_type_hints(kind).values()), kind)
    return _value_reader(kind)


def _value_reader(kind: Any) -> _Reader:
    if kind is str:
        # Format 2 admitted a fact in any field of text.
        return lambda data, _: data if type(data) is str else _expect(data["text"], str)
    if kind in (bool, int, float):
        # Python lets a whole number stand for a float; it is kept so that it reads back as it was shown.
        allowed = (int, float) if kind is float else kind
        return lambda data, _: _expect(data, allowed)
    if kind in (dt.date, dt.datetime):
        return lambda data, _: kind.fromisoformat(data)
    if kind is Path or (isinstance(kind, type) and issubclass(kind, Enum)):
        return lambda data, _: kind(data)
    raise TypeError(f"The store has no format for {kind}.")


def _expect(data: Any, kind: type | tuple[type, ...]) -> Any:
    if not isinstance(data, kind):
        raise TypeError(f"unexpected {type(data).__name__}")
    return data


def _union_reader(kinds: tuple[Any, ...]) -> _Reader:
    *others, last = [_reader(kind) for kind in kinds if kind is not types.NoneType]
    optional = types.NoneType in kinds

    def read(data: Any, stand_ins: StandIns) -> Any:
        if data is None and optional:
            return None
        for reader in others:
            try:
                return reader(data, stand_ins)
            except (TypeError, ValueError):
                continue
        return last(data, stand_ins)

    return read


def _row_reader(kinds: tuple[Any, ...], build: Callable[..., Any]) -> _Reader:
    readers = [_reader(kind) for kind in kinds]

    def read(data: Any, stand_ins: StandIns) -> Any:
        if len(_expect(data, list)) > len(readers):
            raise Newer(data)
        return build(*[reader(each, stand_ins) for reader, each in zip(readers, data, strict=False)])

    return read


def _object_reader(kind: Any) -> _Reader:
    hints = get_type_hints(kind)
    readers = {name: _reader(hints[name]) for name in _field_names(kind)}

    def read(data: Any, stand_ins: StandIns) -> Any:
        if isinstance(data, str):
            return stand_ins[kind](data)
        if not data.keys() <= readers.keys():
            raise Newer(data.keys() - readers.keys())
        # A field added since the record was saved takes its default.
        return kind(**{name: readers[name](each, stand_ins) for name, each in data.items()})

    return read
