"""What a stored mapping says beyond its columns, as rows that the planner can change without the file."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from dispatch_app.wording import mark, tr
from dispatch_app.workbook.fields import FIELDS, ORDERS, VEHICLES, Field, title
from dispatch_app.workbook.mapping import ColumnMapping, Option, TableMapping, meanings, options

# For each topic of a lasting answer: what it is about, and the answers that need no file to be offered.
_TOPICS = {
    "hours in (.*)": (mark("Hours in the note {name:quoted}"), ("no window",)),
    "hours (.*)": (mark("The hours {name}"), ("exchanged", "overnight")),
    "small hours": (mark("Hours such as 1-3"), ("afternoon", "night")),
    "times in dates": (mark("A time of day in the delivery date"), ("around", "by", "any time")),
    "note (.*)": (mark("The note {name:quoted}"), ("open", "cancelled", "on hold", "collected")),
    "item (.*)": (mark("The item {name:quoted}"), ("collected", "open")),
    "item (.*)$": (mark("The item {name:quoted}"), ("sum", "goods")),
    "no loads": (mark("Orders with no load"), ("no load",)),
    "short postcodes": (mark("Postcodes that lack a leading zero"), ("add zero", "foreign")),
    "carrier (.*)": (mark("Whether {name:quoted} is a known carrier"), ("same carrier", "another carrier")),
    "pricing of (.*)": (mark("What a price of {name} is for"), ("flat", "per 100 kg")),
    "prices of 0": (mark("Prices of 0"), ("no price", "free")),
    "fuel below 1": (mark("A fuel surcharge below 1"), ()),
    "surcharges": (mark("Surcharges that cannot be applied"), ("without them",)),
    "numbered zones": (mark("Numbered zones"), ("zones in km",)),
    "two postcodes": (mark("Two columns of postcodes"), ("ranges",)),
}  # fmt: skip


class Said(NamedTuple):
    """One thing that a mapping says of a value, of empty cells or of a doubt."""

    subject: str
    answer: str
    offered: tuple[Option, ...]
    typed: Field | None
    changed: Callable[[str], TableMapping]
    """It returns the mapping with another answer, or without this one for the empty text."""


def with_meaning(mapping: TableMapping, header: str, meaning: str) -> TableMapping:
    """Returns the mapping with this meaning for a column. The field leaves its former column."""
    assert mapping.kind
    stated, columns = meanings.parsed(meaning, mapping.kind) or ColumnMapping(), dict(mapping.columns)
    if stated.field and not FIELDS[mapping.kind][stated.field].repeatable:
        columns = {h: ColumnMapping() if c.field == stated.field else c for h, c in columns.items()}
    return replace(mapping, columns=columns | {header: meanings.joined(mapping.columns[header], stated)})


def said_in(mapping: TableMapping) -> Iterator[Said]:
    """Yields the meanings of values, the constants, and the answers to doubts."""
    fields = FIELDS.get(mapping.kind or "", {})
    for header, column in mapping.columns.items():
        for value, meant in column.values.items() if column.field else ():
            subject = tr("{value:quoted} in the column {header:quoted}", value=value, header=header)
            change = partial(_with_value, mapping, header, value)
            yield Said(subject, meant, *choices_for(fields[column.field or ""]), change)
    for name, constant in mapping.constants.items():
        subject = tr("{field}, where a row has none", field=title(name))
        yield Said(subject, constant, *choices_for(fields[name]), partial(_with, mapping, "constants", name))
    for topic, answer in mapping.answers.items():
        subject, offered, typed = _about(topic, answer)
        yield Said(subject, answer, offered, typed, partial(_with, mapping, "answers", topic))


def choices_for(field: Field) -> tuple[tuple[Option, ...], Field | None]:
    """Returns the values of a field that can be offered, or else the field by which a typed one is read."""
    return options(*field.offered), None if field.offered else field


def _about(topic: str, answer: str) -> tuple[str, tuple[Option, ...], Field | None]:
    name, _, vehicle = topic.partition(" of ")
    if name in VEHICLES:
        offered = options(*(each for each in ("none", "stays in") if each == answer))
        return tr("{field} ({vehicle})", field=title(name), vehicle=vehicle), offered, VEHICLES[name]
    found = [(match, *about) for pattern, about in _TOPICS.items() if (match := re.fullmatch(pattern, topic))]
    if not found:
        return topic, (), None
    is_note = topic.startswith("hours in ")
    match, subject, answers = next((each for each in found if is_note or answer in each[2]), found[0])
    return tr(subject, name="".join(match.groups())), options(*answers), ORDERS["Window"] if is_note else None


def _with_value(mapping: TableMapping, header: str, value: str, meant: str) -> TableMapping:
    column = mapping.columns[header]
    values = {
        other: said for other, said in {**column.values, value: meant}.items() if said or other != value
    }
    return replace(mapping, columns={**mapping.columns, header: replace(column, values=values)})


def _with(mapping: TableMapping, part: str, key: str, answer: str) -> TableMapping:
    kept = {other: said for other, said in {**getattr(mapping, part), key: answer}.items() if said}
    return replace(mapping, constants=kept) if part == "constants" else replace(mapping, answers=kept)
