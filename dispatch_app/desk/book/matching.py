"""Which rows of a file are orders that the book knows already."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from dispatch_app.desk.book.doubts import Asking, Kind
from dispatch_app.model import Day, Order
from dispatch_app.store.book.entries import likeness, stated_dates
from dispatch_app.store.book.records import Entry, Fate

_COUNTED = re.compile(r"(\D*)([0-9]{1,4})")


class Match(NamedTuple):
    entry: Entry
    goes: bool
    """False where the file still lists an order that has been dealt with."""


class Matching:
    def __init__(
        self,
        day: Day,
        unnumbered: Collection[str],
        entries: Sequence[Entry],
        recent: Collection[str],
        date: dt.date,
        ask: Asking,
    ) -> None:
        rows = day.orders
        self._rows, self._recent, self._date, self._ask = rows, recent, date, ask
        self._entries = [entry for entry in entries if entry.likeness]
        self._looks = {row.id: likeness(row) for row in rows}
        # Where a number has been used twice, the order that is still to go comes last, and wins.
        by_age = sorted(self._entries, key=lambda entry: (entry.order is not None, entry.since))
        self._by_number = {entry.number: entry for entry in by_age if entry.number}
        ids = {*self._looks, *(row.order_id for row in day.left_out)}.difference(unnumbered)
        self.counts_from_one = _count_from_one(ids)
        self.numbered = frozenset(() if self._are_reused([row for row in rows if row.id in ids]) else ids)
        """The ids that mean one order on every day."""
        self.redone = self._redone_days()
        """The days of this date that the file is a new version of."""
        self.matches: dict[str, Match] = {}
        """By the row's id. Any other row is a new order."""
        self._judged: set[str] = set()
        self._used: set[str] = set()
        self._match_numbers()
        self._match_looks()
        self._match_customers()

    def _are_reused(self, rows: Sequence[Order]) -> bool:
        known = [(row, entry) for row in rows if (entry := self._by_number.get(row.id))]
        steady = sum(entry.likeness == self._looks[row.id] for row, entry in known)
        renewed = sum(
            entry.customer != row.customer or (not entry.order and entry.likeness != self._looks[row.id])
            for row, entry in known
        )
        if not self.counts_from_one:
            return renewed > max(1, steady)
        numbers = {entry.likeness: entry.number for entry in self._entries if entry.number}
        has_moved = any(numbers.get(self._looks[row.id], row.id) != row.id for row in rows)
        return bool(renewed or has_moved or (known and 2 * steady <= len(known)))

    def _redone_days(self) -> set[int]:
        asked = Counter(self._looks.values())
        held: dict[int, Counter[str]] = defaultdict(Counter)
        for entry in self._entries:
            has_other_number = entry.number and self.numbered and entry.number not in self.numbered
            if entry.date == self._date and not entry.is_closed and not has_other_number:
                held[entry.day_id][entry.likeness] += 1
        return {day_id for day_id, looks in held.items() if 2 * (looks & asked).total() > len(self._rows)}

    def _match_numbers(self) -> None:
        known = [
            (row, entry)
            for row in self._rows
            if row.id in self.numbered and (entry := self._by_number.get(row.id))
        ]
        # A standing list of customers is the same file every day, numbers and all.
        is_repeated = len(known) == len(self._rows) and all(
            _has_gone(entry) and not any(stated_dates(row)) for row, entry in known
        )
        for row, entry in known:
            if row.customer != entry.customer:
                is_same = entry.order and self._ask(Kind.CHANGED, entry, row, likely=False)
                self._note(row, entry, goes=True if is_same else None)
            elif entry.order or entry.fate in (Fate.CANCELLED, Fate.ON_HOLD):
                self._note(row, entry, goes=True)
            elif entry.fate is Fate.REMOVED:
                self._note(row, entry, goes=self._returns(row, entry))
            elif entry.likeness != self._looks[row.id]:
                self._note(
                    row, entry, goes=None if self._ask(Kind.ALTERED, entry, row, likely=True) else False
                )
            elif entry.is_relisted:
                self._note(row, entry, goes=False)
            elif is_repeated:
                self._note(row, entry, goes=None if self._ask(Kind.AGAIN, entry, row, likely=True) else False)
            else:
                is_unsure = entry.fate is Fate.OUT
                self._note(row, entry, goes=is_unsure and self._ask(Kind.UNCLOSED, entry, row, likely=False))

    def _match_looks(self) -> None:
        alike = defaultdict(list)
        for known in sorted(self._entries, key=lambda entry: entry.order is None):
            if known.order or (
                known.key in self._recent and known.fate not in (Fate.CANCELLED, Fate.ON_HOLD)
            ):
                alike[known.likeness].append(known)
        for row in self._unjudged():
            if not (entry := self._first_for(row, alike[self._looks[row.id]])):
                continue
            if entry.order:
                is_same = entry.day_id in self.redone or self._ask(Kind.ALIKE, entry, row, likely=True)
                self._note(row, entry, goes=True if is_same else None)
            elif entry.fate is Fate.REMOVED:
                self._note(row, entry, goes=self._returns(row, entry))
            else:
                is_new = self._ask(Kind.AGAIN, entry, row, likely=not any(stated_dates(row)))
                self._note(row, entry, goes=None if is_new else False)

    def _match_customers(self) -> None:
        """Each of a customer's open orders is offered until the planner says yes to one."""
        theirs = defaultdict(list)
        for entry in self._entries:
            if entry.fate is Fate.OPEN and entry.order and (entry.since < self._date or entry.is_closed):
                theirs[entry.customer].append(entry)
        for row in self._unjudged():
            for entry in theirs[row.customer]:
                if self._may_be(row, entry) and self._ask(Kind.CHANGED, entry, row, likely=False):
                    self._note(row, entry, goes=True)
                    break

    def _returns(self, row: Order, entry: Entry) -> bool:
        """Whether an order that the planner removed is planned, now that a file lists it again."""
        if entry.date == self._date or entry.likeness != self._looks[row.id]:
            return True
        return not (entry.is_relisted and entry.number) and self._ask(Kind.REMOVED, entry, row, likely=True)

    def _unjudged(self) -> list[Order]:
        return [row for row in self._rows if row.id not in self._judged]

    def _first_for(self, row: Order, entries: Sequence[Entry]) -> Entry | None:
        return next((entry for entry in entries if self._may_be(row, entry)), None)

    def _may_be(self, row: Order, entry: Entry) -> bool:
        """Two numbers that can be trusted tell two orders apart, however alike they look."""
        return entry.key not in self._used and not (entry.number and row.id in self.numbered)

    def _note(self, row: Order, entry: Entry, *, goes: bool | None) -> None:
        """None says that the row is another order."""
        self._judged.add(row.id)
        self._used.add(entry.key)
        if goes is not None:
            self.matches[row.id] = Match(entry, goes)


def _count_from_one(ids: Collection[str]) -> bool:
    """As `A1` to `A20` do. Such ids may well begin anew in each file, so the least sign of that is enough."""
    found = [match for each in ids if (match := _COUNTED.fullmatch(each))]
    numbers = [int(match[2]) for match in found]
    is_one_run = len(found) == len(ids) and len({match[1] for match in found}) == 1
    return is_one_run and min(numbers) <= 2 and max(numbers) <= 2 * len(ids) + 2


def _has_gone(entry: Entry) -> bool:
    return entry.order is None and entry.fate in (Fate.OUT, Fate.DELIVERED)
