"""What the store keeps. The names of these fields, and of the model's, are the stored format."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from dispatch_app.model import Day, Matrix, Objective, Order, Plan, Settings, Tariff, TrafficPeriod, Vehicle
from dispatch_app.model.closing import Closing
from dispatch_app.model.day import Place, Product
from dispatch_app.store.book.records import Booking


@dataclass(frozen=True, kw_only=True)
class Firm:
    """Master data: what stays the same from day to day."""

    settings: Settings | None = None
    vehicles: tuple[Vehicle, ...] = ()
    tariff: Tariff = field(default_factory=Tariff)
    traffic: tuple[TrafficPeriod, ...] = ()
    customers: tuple[Order, ...] = ()
    """The usual order for each place of each customer: no id, no load, pinned to its standing circuit."""
    matrices: Mapping[str, Matrix] = field(default_factory=dict)
    places: tuple[Place, ...] = ()
    products: tuple[Product, ...] = ()

    @property
    def is_set_up(self) -> bool:
        return bool(self.vehicles)


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The answers that formats 1 and 2 kept for one set of headers. Columns count from 1.

    It lacks the headers' texts, so it can become a mapping only when such a file is next opened.
    """

    columns: Mapping[int, str | None] = field(default_factory=dict)
    """Our name for a column, or None to pass it over."""
    decimal_marks: Mapping[int, str] = field(default_factory=dict)
    """By column, for doubtful numbers such as `1,234`."""
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By our name for a column, then by one of the firm's own values in it: what that value means."""


@dataclass(frozen=True, kw_only=True)
class FileAnswers:
    """The planner's answers that hold for some files only while those stay as they are."""

    files: str
    """A digest of the files' paths, and of when each was saved."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """By the topic of each doubt."""
    cells: tuple[tuple[str, int, int, str], ...] = ()
    """The sheet, row, column and text of each corrected cell."""
    left_out: tuple[tuple[str, int], ...] = ()
    """The sheet and the number of each row that is left out."""
    sheets: Mapping[str, str] = field(default_factory=dict)
    """What each sheet that the planner chose to use holds."""
    header_rows: Mapping[str, int] = field(default_factory=dict)
    encoding: str | None = None


@dataclass(frozen=True, kw_only=True)
class SavedDay:
    """The planner's desk. It holds the whole Day, so later master data cannot rewrite its plan."""

    day: Day
    plan: Plan | None = None
    objective: Objective | None = None
    """For the next plan."""
    stopped_early: bool = False
    locked: frozenset[str] = frozenset()
    """The names of the vehicles whose circuits stay as they are."""
    locked_trips: Mapping[str, int] = field(default_factory=dict)
    """By vehicle that may still go out again: how many of its first trips stay as they are."""
    taken_out: tuple[Vehicle, ...] = ()
    source: Path | None = None
    read_at: int | None = None
    """When the source had last been saved as it was read, in nanoseconds."""
    other_sources: tuple[Path, ...] = ()
    """The files that were read with it, such as one of matrices."""
    added: frozenset[str] = frozenset()
    """The ids of the orders that were typed in the window, and so are in no file."""
    as_read: tuple[Order, ...] = ()
    """The file's own version of each order that was edited, pinned or removed in the window."""
    date_as_read: dt.date | None = None
    """The day that the files were for, where the window has set the day planned itself."""
    booking: Booking | None = None
    """None for a day outside the order book: a sample, a look back, or one that the first release saved."""
    closing: Closing | None = None


@dataclass(frozen=True, kw_only=True)
class DayEntry:
    """A saved day, as a list shows it."""

    id: int
    date: dt.date
    """Of the deliveries; for a day that states none, the date when it was first saved."""
    saved_at: dt.datetime
    source: Path | None
    orders: int
    planned: bool
    counted: bool
    """Whether it belongs in the monthly figures."""
    book: str | None = None
    """The order book that it is in, if any; empty for the firm's own."""
    closed: bool = False

    @property
    def is_left_open(self) -> bool:
        """Its plan stands for what happened, since nobody has said otherwise."""
        return self.counted and self.book is not None and not self.closed
