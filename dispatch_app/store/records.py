"""What the store keeps. The names of these fields, and of the model's, are the stored format."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from dispatch_app.model import Day, Objective, Order, Plan, Vehicle
from dispatch_app.model.closing import Closing, sent_out

FIRM_BOOK = ""
"""The name of the firm's own order book. The samples have another."""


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
    """A date's orders and its plan. It holds the whole Day, so later master data cannot rewrite the plan.

    Its orders are those that the plan was made for. Until it is closed, they follow the order book.
    """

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
    usual_vehicles: tuple[Vehicle, ...] = ()
    """The vehicles that have another driver or other hours on this date, as they usually are."""
    source: Path | None = None
    """The file that was last taken for this date."""
    read_at: int | None = None
    """When that file had last been saved as it was read, in nanoseconds."""
    other_sources: tuple[Path, ...] = ()
    """The files that were read with it, such as one of matrices."""
    own: frozenset[str] = frozenset()
    """The fields of the Day that its files brought. The others come from master data."""
    borrowed: frozenset[str] = frozenset()
    """The places that its own matrices lack, and whose legs come from earlier ones."""
    book: str | None = None
    """The name of its order book. It is None for a day of an older format that is only kept to be read."""
    keys: Mapping[str, str] = field(default_factory=dict)
    """The book's key for each of its orders, by id."""
    to_place: frozenset[str] = frozenset()
    """The ids of the orders that have come since the plan was made."""
    delivered: frozenset[str] = frozenset()
    """The ids of the orders on its plan that a file has reported as delivered."""
    closing: Closing | None = None

    @property
    def due_orders(self) -> list[Order]:
        """Its orders but for those that belong to a later day."""
        date = self.day.date
        return [order for order in self.day.orders if not order.later_date(date)]

    @property
    def is_planned(self) -> bool:
        """Whether it has a plan that decides on some order."""
        plan = self.plan
        return bool(plan and (plan.circuits or plan.carrier or plan.unplanned or plan.outlooks))

    @property
    def planned_keys(self) -> set[str]:
        """The book's keys of the orders that go out, until the day is closed."""
        return set() if self.closing else {self.keys[o.id] for o in sent_out(self.plan) if o.id in self.keys}


class OpenDay(NamedTuple):
    """Says which day is in the window: a date of a book, or else a day outside the books by its id."""

    book: str | None
    date: dt.date
    id: int = 0


@dataclass(frozen=True, kw_only=True)
class DayEntry:
    """A saved day, as a list shows it."""

    id: int
    date: dt.date
    saved_at: dt.datetime
    source: Path | None
    orders: int
    planned: bool
    counted: bool
    """Whether it belongs in the monthly figures."""
    book: str | None = None
    """The order book that it is in, if any."""
    closed: bool = False

    @property
    def open_day(self) -> OpenDay:
        return OpenDay(self.book, self.date, self.id if self.book is None else 0)

    @property
    def is_left_open(self) -> bool:
        """Whether it counts by its plan, since nobody has said yet what was delivered."""
        return self.counted and self.book is not None and not self.closed
