"""Frozen data to JSON and back, by cattrs.

Nothing stored names a class, so reading can build only what the caller asked for. A Fact is an object with
its kind, its values and its English, which is shown if a later release can no longer word the fact.
"""

import datetime as dt
import json
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import numpy as np
from cattrs import Converter, ForbiddenExtraKeysError
from cattrs.cols import is_namedtuple
from cattrs.gen import make_dict_structure_fn, make_dict_unstructure_fn
from cattrs.strategies import configure_union_passthrough

from dispatch_app.model import Day, Order
from dispatch_app.store.errors import Damaged, Newer
from dispatch_app.wording import Fact, Text
from dispatch_app.wording.facts import fits_its_sentence, stored_english

T = TypeVar("T")
StandIns = Mapping[type, Callable[[Any], Any]]
"""For days, orders and arrays, by class: gives the text that stands for a value kept elsewhere, or None to
write it in place. When reading, it gives the value for that text."""

_stand_ins: ContextVar[StandIns] = ContextVar("stand_ins")


def encode(value: object, stand_ins: StandIns | None = None) -> bytes:
    token = _stand_ins.set(stand_ins or {})
    try:
        data = _converter.unstructure(value)
    finally:
        _stand_ins.reset(token)
    return json.dumps(data, default=np.generic.item, separators=(",", ":")).encode("ascii")


def decode(kind: type[T], body: bytes, stand_ins: StandIns | None = None) -> T:
    """Raises Damaged, or Newer for a field that this release does not have."""
    token = _stand_ins.set(stand_ins or {})
    try:
        return _converter.structure(json.loads(body), kind)
    except ForbiddenExtraKeysError as error:
        raise Newer(error.extra_fields) from error
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise Damaged(Fact("store.bad_record")) from error
    finally:
        _stand_ins.reset(token)


def _write_text(text: Text) -> Any:
    if not isinstance(text, Fact):
        return text
    values = {name: _write_fact_value(each) for name, each in text.values.items()}
    return {"kind": text.kind, "values": values, "text": str(text)}


def _write_fact_value(value: Any) -> Any:
    if isinstance(value, dt.date):
        return {"date": value.isoformat()[:10]}
    return [*map(_write_fact_value, value)] if isinstance(value, tuple | list) else _write_text(value)


def _read_fact(data: Any) -> Fact:
    """Format 1 stored plain English sentences in place of facts."""
    if isinstance(data, str):
        return stored_english(data)
    fact = Fact(data["kind"], **{name: _read_fact_value(each) for name, each in data["values"].items()})
    return fact if fits_its_sentence(fact) else stored_english(data["text"])


def _read_fact_value(data: Any) -> Any:
    if isinstance(data, list):
        return tuple(map(_read_fact_value, data))
    if not isinstance(data, dict):
        return data
    return dt.date.fromisoformat(data["date"]) if "date" in data else _read_fact(data)


def _named_tuple_reader(kind: Any, converter: Converter) -> Callable[[Any, Any], Any]:
    """A field that was added since the record was saved takes its default, which cattrs' own hook lacks."""
    fields = [(hint, converter.get_structure_hook(hint)) for hint in get_type_hints(kind).values()]

    def read(data: Any, _kind: Any) -> Any:
        if len(data) > len(fields):
            raise Newer(data)
        return kind(*[hook(each, hint) for (hint, hook), each in zip(fields, data, strict=False)])

    return read


def _allow_stand_ins(converter: Converter, kind: type) -> None:
    write: Callable[[Any], Any] = make_dict_unstructure_fn(kind, converter)
    read: Callable[[Any, Any], Any] = make_dict_structure_fn(kind, converter)

    def write_or_name(value: Any) -> Any:
        name = _stand_ins.get()[kind](value) if kind in _stand_ins.get() else None
        return write(value) if name is None else name

    converter.register_unstructure_hook(kind, write_or_name)
    converter.register_structure_hook(
        kind, lambda data, _: _stand_ins.get()[kind](data) if isinstance(data, str) else read(data, kind)
    )


def _ignoring_kind(read: Callable[[Any], Any], data: Any, _kind: Any) -> Any:
    return read(data)


def _make_converter() -> Converter:
    converter = Converter(
        forbid_extra_keys=True, detailed_validation=False, unstruct_collection_overrides={frozenset: sorted}
    )
    configure_union_passthrough(str | float | int | bool | None, converter)
    converter.register_structure_hook_factory(is_namedtuple, _named_tuple_reader)
    plain: dict[Any, tuple[Callable[[Any], Any], Callable[[Any], Any]]] = {
        Fact: (_write_text, _read_fact),
        Text: (_write_text, lambda data: data if isinstance(data, str) else _read_fact(data)),
        dt.date: (dt.date.isoformat, dt.date.fromisoformat),
        Path: (Path.as_posix, Path),
        np.ndarray: (lambda a: _stand_ins.get()[np.ndarray](a), lambda n: _stand_ins.get()[np.ndarray](n)),
    }
    for kind, (write, read) in plain.items():
        converter.register_unstructure_hook(kind, write)
        converter.register_structure_hook(kind, partial(_ignoring_kind, read))
    # Format 2 admitted a fact in any field of text.
    converter.register_structure_hook(str, lambda data, _: data if isinstance(data, str) else data["text"])
    converter.register_structure_hook(StrEnum, lambda data, kind: kind(data))
    for kind in (Order, Day):
        _allow_stand_ins(converter, kind)
    return converter


_converter = _make_converter()
