"""The planner's answers, which a caller adds to the files."""

import datetime as dt
from collections.abc import Mapping, Set
from dataclasses import dataclass, field

from dispatch_app.model import Firm


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The planner's answers for one reading. They go before a mapping, and before any suggestion.

    Sheets go by the names that a Survey gives, and rows and columns count from 1. A column's meaning is the
    name of a field, perhaps with qualifiers as in `Weight kg, t, per order`, or None if it is not used.
    """

    sheets: Mapping[str, str | None] = field(default_factory=dict)
    """What a sheet holds: a kind of table, the name of one of the four matrices, or None to pass it over."""
    header_rows: Mapping[str, int] = field(default_factory=dict)
    """The row of each sheet's headers, or 0 for a table that has none."""
    columns: Mapping[str, Mapping[int, str | None]] = field(default_factory=dict)
    """The meanings of columns, by the fingerprint of their table's headers and then by their numbers."""
    headers: Mapping[str, str | None] = field(default_factory=dict)
    """The meanings of columns by their headers, in whatever table they stand. `columns` goes first."""
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By a field or a header, what to read in place of each value. The empty value is an empty cell."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """The answers to doubts, by their topics."""
    cells: Mapping[tuple[str, int, int], str] = field(default_factory=dict)
    """By sheet, row and column, the text to read in a cell's place. The file is never changed."""
    left_out: Set[tuple[str, int]] = frozenset()
    """The sheet and the number of each row to leave out. They stay listed in the day's warnings."""
    decimal_mark: str | None = None
    """`.` or `,`, for doubtful numbers such as `1,234` in the columns that do not show their own mark."""
    encoding: str | None = None
    """The encoding of text files, by its Python name."""
    date: dt.date | None = None
    """The day to plan. It goes before the setting Date."""
    today: dt.date | None = None
    """The date on which the files came, where that is not the clock's."""
    leaves_overdue: bool = False
    """Whether the caller asks about long overdue orders, as the order book does for new ones only."""


NO_CHOICES = Choices()
NO_BASE = Firm()
