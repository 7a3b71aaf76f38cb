"""What the planner has settled about a layout: recalled for the next file like it, and kept up to date."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace

from dispatch_app.store import Layout
from dispatch_app.store.store import Layouts
from dispatch_app.wording import Fact
from dispatch_app.wording.facts import FOUND_IN
from dispatch_app.workbook import TABLE_COLUMNS, Choices, FoundTable, Survey
from dispatch_app.workbook.questions import ColumnQuestion

_NAMES = frozenset(name for names in TABLE_COLUMNS.values() for name in names)
ABOUT_THE_LAYOUT = frozenset(
    {
        *("layout.unused_columns", "layout.likely_column", "layout.second_column", "layout.converted"),
        *("layout.read_as", "layout.unused_sheet", "layout.likely_sheet", "order.customers_by", "order.utc"),
    }
)
"""The kinds of notice that every file with the same headers would bring."""


def recalled(choices: Choices, found: Survey, tables: Sequence[FoundTable], layouts: Layouts) -> Choices:
    """With the stored answers for these tables. A decimal mark serves only where the cells leave a doubt."""
    values = {name: dict(meanings) for name, meanings in choices.values.items()}
    marks = dict(choices.decimal_marks)
    doubts = {(doubt.sheet, doubt.column) for doubt in found.questions}
    for table in tables:
        layout = layouts[table.layout]
        for name, meanings in layout.values.items():
            values[name] = {**meanings, **values.get(name, {})}
        stored = {(table.sheet, column): mark for column, mark in layout.decimal_marks.items()}
        marks |= {place: mark for place, mark in stored.items() if place in doubts}
    return replace(choices, values=values, decimal_marks=marks)


def reopened(choices: Choices, tables: Iterable[FoundTable], layouts: Layouts) -> Choices:
    """Without the columns that were passed over when there were fewer names to choose from."""
    used = {
        table.layout: {column: name for column, name in choices.columns.get(table.layout, {}).items() if name}
        for table in tables
        if layouts[table.layout].columns and not layouts[table.layout].offered >= {*TABLE_COLUMNS[table.kind]}
    }
    return replace(choices, columns={**choices.columns, **used})


def with_new_meanings(choices: Choices, trial: Survey, layouts: Layouts) -> Choices:
    """A column stays passed over unless the trial reading gives it a name that was not on offer then."""
    meant = [(table.layout, *pair) for table in trial.tables for pair in table.columns.items()]
    for question in (problem.question for problem in trial.asked):
        if isinstance(question, ColumnQuestion):
            meant.append((question.layout, question.column, question.answers[0]))
    new = {
        (key, column) for key, column, name in meant if key in layouts and name not in layouts[key].offered
    }
    columns = {
        key: {column: name for column, name in chosen.items() if name or (key, column) not in new}
        for key, chosen in choices.columns.items()
    }
    return replace(choices, columns=columns)


def settled(table: FoundTable, choices: Choices, before: Layout) -> Layout:
    """Order columns that the planner saw and left unused are not asked about again."""
    unused = dict.fromkeys(table.unrecognised if table.kind == "Orders" else ())
    marks = {column: mark for (sheet, column), mark in choices.decimal_marks.items() if sheet == table.sheet}
    return replace(
        before,
        columns={**unused, **choices.columns.get(table.layout, {})},
        offered=_NAMES,
        decimal_marks={**before.decimal_marks, **marks},
        values={
            name: meanings for name, meanings in choices.values.items() if name in TABLE_COLUMNS[table.kind]
        },
    )


def with_seen(layout: Layout, notices: Iterable[Fact], source: str) -> Layout:
    shown = {key: source for key in map(_key, notices) if key}
    return replace(layout, seen={**shown, **layout.seen})


def unseen(notices: Iterable[Fact], layout: Layout, source: str) -> tuple[Fact, ...]:
    """The input that a notice first came with keeps it, so that reading it again gives the same day."""
    return tuple(notice for notice in notices if layout.seen.get(_key(notice), source) == source)


def fingerprint(words: str) -> str:
    return hashlib.sha256(words.encode(errors="replace")).hexdigest()[:12]


def _key(notice: Fact) -> str:
    """Without its place, since a text file's sheet is named after the file."""
    if not isinstance(notice, Fact) or notice.kind not in ABOUT_THE_LAYOUT:
        return ""
    values = sorted((name, value) for name, value in notice.values.items() if name != FOUND_IN)
    return fingerprint(f"{notice.kind} {values}")
