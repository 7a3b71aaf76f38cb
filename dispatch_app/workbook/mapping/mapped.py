"""A sheet with a mapping laid over its columns."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from openpyxl.utils import get_column_letter

from dispatch_app.wording import Fact
from dispatch_app.workbook import limits
from dispatch_app.workbook.cells import Cell, Sheet
from dispatch_app.workbook.fields import FIELDS, HEADED_PRICES, MATRIX
from dispatch_app.workbook.mapping import headers, meanings
from dispatch_app.workbook.mapping.choices import Choices
from dispatch_app.workbook.mapping.model import ColumnMapping, TableMapping
from dispatch_app.workbook.mapping.questions import ColumnQuestion, Option
from dispatch_app.workbook.values import brief, names

WHOLE_SHEET = 0
"""The column under which a square matrix has its one meaning."""
_SHARED = (
    "Status",
    "Stop type",
    "Needs",
    "Features",
    "In service",
    "Notes",
    *HEADED_PRICES,
    "Fee",
    "Surcharge %",
)
"""A further column with one of these meanings adds to the others, and does not take their place."""


def has_code_page(sheet: Sheet) -> bool:
    """Returns whether a text file's encoding is one that its bytes can only hint at."""
    return sheet.encoding not in ("", "ascii") and not sheet.encoding.startswith("utf")


@dataclass(eq=False)
class MappedSheet:
    """What is known of a sheet while it is being mapped. A column that `columns` lacks is not settled yet."""

    sheet: Sheet
    kind: str
    row: int
    """The last row of its header, or 0 if it has none."""
    label_column: int = 0
    """In a square matrix, the column of the rows' labels, or 0 if they have none."""
    columns: dict[int, ColumnMapping] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)
    confirmed: TableMapping | None = None
    """The mapping by which it is read, if the planner has confirmed this layout before."""
    answered: set[int] = field(default_factory=set)
    """The columns that the planner has given a meaning in this reading."""

    @cached_property
    def spellings(self) -> headers.Spellings:
        if self.kind == "Matrix":
            return {WHOLE_SHEET: [self.sheet.name, self.sheet.title]}
        return headers.spellings(self.sheet, self.row)

    @cached_property
    def layout(self) -> str:
        return headers.fingerprint(self.kind, self.spellings)

    @cached_property
    def filled(self) -> list[int]:
        """The columns that hold anything below the header."""
        if self.kind == "Matrix":
            return [WHOLE_SHEET]
        return sorted({column for cells in self._body for column in cells})[: headers.WIDEST]

    @property
    def names(self) -> set[str]:
        """The fields that its columns have."""
        return {column.field for column in self.columns.values() if column.field}

    @property
    def holds(self) -> set[str]:
        """The tables or matrices of the day that it provides."""
        return self.names & MATRIX.keys() if self.kind in ("Legs", "Matrix") else {self.kind}

    @property
    def is_ours(self) -> bool:
        """Whether it is in Dispatch's own layout, which needs no mapping."""
        if self.kind == "Matrix":
            return bool(names.known_as(self.sheet.title, MATRIX))
        if self.kind == "Tariff":
            return any(names.known_as(label, ["Up to kg"]) for label in self._labels.values())
        ours = {"from", "to", "km", "min"} if self.kind == "Legs" else set()
        return (self.kind == "Settings" and not self.row) or (
            bool(self.row)
            and all(names.bare(label) in ours or self.own_meaning(c) for c, label in self._labels.items())
            and self._labels.keys() >= {*self.filled}
        )

    def label(self, column: int) -> str:
        """Returns what a mapping, a question and a flag call this column."""
        return self._labels.get(column) or get_column_letter(column)

    def titles(self, columns: Iterable[int]) -> tuple[Fact, ...]:
        """Returns columns as the planner finds them: by their header, or else by their letter."""
        return tuple(
            Fact("layout.headed_column", header=brief(self.label(column)))
            if self.has_header(column)
            else Fact("layout.column", letter=self.label(column))
            for column in columns
        )

    def has_header(self, column: int) -> bool:
        return bool(self.spellings.get(column, [""])[0])

    def own_meaning(self, column: int) -> ColumnMapping | None:
        """Returns what the header says, if it is one of our own titles."""
        found = meanings.parsed(self.label(column), self.kind) if self.has_header(column) else None
        return found if found and found.field else None

    def cells(self, column: int) -> list[Cell]:
        """Returns the filled cells of a column, from as many rows as a table may have."""
        return [cells[column] for cells in self._body if column in cells]

    def rows(self) -> list[dict[int, Cell]]:
        return self._body

    def column_of(self, name: str) -> int | None:
        return next((number for number, column in sorted(self.columns.items()) if column.field == name), None)

    def question(self, column: int, options: Iterable[Option] = ()) -> ColumnQuestion:
        return ColumnQuestion(
            sheet=self.sheet.name,
            kind=self.kind,
            layout=self.layout,
            column=column,
            header=self.label(column),
            options=tuple(options),
        )

    def take_meanings(self, choices: Choices) -> None:
        """Gives columns the meanings that the planner has chosen. A field then leaves its other columns."""
        stated = self._meanings_by_header(choices) | {
            column: meant
            for column, meaning in choices.columns.get(self.layout, {}).items()
            if (meant := meanings.parsed(meaning, self.kind))
        }
        taken = {column.field for column in stated.values()} - {None, *_SHARED}
        for number, column in self.columns.items():
            if column.field in taken and number not in stated and not self._is_detail(column, stated):
                self.columns[number] = ColumnMapping()
        for number, column in stated.items():
            self.columns[number] = meanings.joined(self.columns.get(number, column), column)
        self.answered |= stated.keys()

    def take_values(self, choices: Choices) -> None:
        """Takes what the planner has said of values and doubts."""
        given = {names.label_key(name): values for name, values in choices.values.items()}
        for number, column in self.columns.items():
            keys = (names.label_key(column.field or ""), names.label_key(self.label(number)))
            stated = {value: meant for key in keys for value, meant in given.get(key, {}).items() if value}
            if column.field and stated:
                said = set(map(names.label_key, stated))
                kept = {v: meant for v, meant in column.values.items() if names.label_key(v) not in said}
                self.columns[number] = replace(column, values=kept | stated)
        for name in FIELDS[self.kind]:
            if (constant := given.get(names.label_key(name), {}).get("")) is not None:
                self.constants[name] = constant

    def mapping(self) -> TableMapping:
        """Returns all that is settled, as data to keep."""
        numbers = sorted({*self._labels, *self.columns})
        return TableMapping(
            kind=self.kind,
            name=self.confirmed.name if self.confirmed else self.sheet.title,
            has_header=bool(self.row),
            encoding=self.sheet.encoding
            if has_code_page(self.sheet)
            else self.confirmed.encoding
            if self.confirmed
            else "",
            columns={
                self.label(number) if number else "": self.columns.get(number, ColumnMapping(watched=True))
                for number in numbers
            },
            constants={name: constant for name, constant in self.constants.items() if constant},
            answers=dict(self.answers),
        )

    @cached_property
    def _labels(self) -> dict[int, str]:
        return headers.labels(self.spellings)

    @cached_property
    def _body(self) -> list[dict[int, Cell]]:
        header = self.sheet.row(self.row)
        numbers = itertools.islice((row for row in self.sheet.rows if row > self.row), limits.ROWS)
        return [cells for cells in map(self.sheet.row, numbers) if cells != header]

    def _is_detail(self, column: ColumnMapping, stated: dict[int, ColumnMapping]) -> bool:
        """Returns whether the answers only repeat a field that several columns share already."""
        named = (self.columns.get(number) for number, each in stated.items() if each.field == column.field)
        is_repeatable = FIELDS[self.kind][column.field or ""].repeatable
        return is_repeatable and all(earlier and earlier.field == column.field for earlier in named)

    def _meanings_by_header(self, choices: Choices) -> dict[int, ColumnMapping]:
        """An answer that names another table's field is for that table's header of the same text."""
        meant = {names.label_key(text): meanings.parsed(m, self.kind) for text, m in choices.headers.items()}
        found = {}
        lettered = headers.spellings(self.sheet, 0) if any(meant.values()) and self.kind != "Matrix" else {}
        for column in sorted({*self._labels, *lettered}) if any(meant.values()) else ():
            texts = (self.label(column), *(() if self._is_twin(column) else self.spellings.get(column, ())))
            if stated := next(filter(None, (meant.get(names.label_key(t)) for t in texts if t)), None):
                found[column] = stated
        return found

    def _is_twin(self, column: int) -> bool:
        return self.label(column) != " ".join(self.spellings.get(column, [""])[0].split())
