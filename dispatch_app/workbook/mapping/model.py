"""A mapping says how to read one layout of table. It is plain data, and no day's values change it."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass

PIECE, LINE, ORDER = "piece", "line", "order"
DAY_FIRST, MONTH_FIRST = "day first", "month first"
LATITUDE_FIRST, LONGITUDE_FIRST = "latitude first", "longitude first"
BARE_HOURS, WITH_DATES = "bare hours", "with dates"


@dataclass(frozen=True, kw_only=True)
class ColumnMapping:
    """How one column is read. What is empty here is not settled, and is asked when it first matters."""

    field: str | None = None
    """The name of our field, or None for a column that is not used."""
    unit: str = ""
    """The unit of its bare figures, such as `t`, `s` or `EUR`."""
    per: str = ""
    """Whether an amount is that of a PIECE, a LINE or the whole ORDER."""
    decimal_mark: str = ""
    order: str = ""
    """Which part of a date or of a pair of coordinates comes first."""
    clock: str = ""
    """BARE_HOURS if a time may be written as `8`, and WITH_DATES if a date alone is a midnight."""
    language: str = ""
    """The language of its weekdays, which settles `So`."""
    values: Mapping[str, str] = dataclasses.field(default_factory=dict)
    """What to read in place of each of the firm's own words."""
    watched: bool = False
    """Whether it is unused only because it has held no more than one value so far."""


@dataclass(frozen=True, kw_only=True)
class TableMapping:
    """How the sheets with one set of headers are read."""

    kind: str | None
    """What they hold, as a key of FIELDS, or None for a sheet that is not used."""
    name: str = ""
    """The title of the sheet or text file on which it was confirmed."""
    has_header: bool = True
    encoding: str = ""
    columns: Mapping[str, ColumnMapping] = dataclasses.field(default_factory=dict)
    """By header text. A column with no header goes by its letter, and a square matrix by the empty text."""
    constants: Mapping[str, str] = dataclasses.field(default_factory=dict)
    """By field, what to read where its cell is empty or its column is absent."""
    answers: Mapping[str, str] = dataclasses.field(default_factory=dict)
    """The planner's answers to doubts about rows, by their topics."""
