"""What only the planner can tell about a file's rows and the order book."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from dispatch_app.model import Order
from dispatch_app.store.book.entries import likeness
from dispatch_app.store.book.records import Entry


class Kind(StrEnum):
    """Each with what a yes means."""

    ALIKE = "alike"
    """The row is the open order that it looks like."""
    CHANGED = "changed"
    """The row is that open order, changed."""
    AGAIN = "again"
    """The row is a new order, though it looks like one that has gone."""
    ALTERED = "altered"
    """The row is to be delivered, though another with its number has gone."""
    UNCLOSED = "unclosed"
    """The order did not go on the day that had it planned."""
    REMOVED = "removed"
    """The order that the planner removed is to be delivered after all."""
    STRUCK = "struck"
    """The open order is the one that a row means which is cancelled, delivered or on hold."""
    NEVER_PLANNED = "never_planned"
    """The order from a file that was only opened is to be delivered."""
    ELSEWHERE = "elsewhere"
    """The order leaves another plan for this one."""


HARMLESS = frozenset({Kind.UNCLOSED, Kind.NEVER_PLANNED, Kind.ELSEWHERE})
"""With the likely answer to these, the order stays on exactly one day, whose closing settles it. Any other
doubt can end in an order that is lost or delivered twice, so the planner must answer it."""


@dataclass(frozen=True)
class Doubt:
    kind: Kind
    entry: Entry
    row: Order | None
    likely: bool

    @property
    def key(self) -> str:
        return f"{self.kind} {self.entry.key} {likeness(self.row) if self.row else ''}"

    @property
    def date(self) -> dt.date:
        """That the question speaks of."""
        is_about_the_order = self.kind in (Kind.ALIKE, Kind.CHANGED, Kind.STRUCK)
        return self.entry.since if is_about_the_order else self.entry.date


class Asking:
    """Gives the planner's answers. For a doubt that has none it gives the likely one, and notes the doubt."""

    def __init__(self, answers: Mapping[str, bool], habits: Mapping[str, bool]) -> None:
        self.answers, self._habits = dict(answers), habits
        self.doubts: list[Doubt] = []

    def __call__(self, kind: Kind, entry: Entry, row: Order | None = None, *, likely: bool) -> bool:
        doubt = Doubt(kind, entry, row, likely)
        if (answer := self.answers.get(doubt.key, self._habits.get(kind))) is None:
            self.doubts.append(doubt)
            return likely
        return answer
