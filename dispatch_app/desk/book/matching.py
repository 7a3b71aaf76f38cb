"""Which rows of a file are orders that the book knows, and what only the planner can tell."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

from dispatch_app.desk.book.book import Book
from dispatch_app.desk.book.closing import GOODS
from dispatch_app.model import Load, Order
from dispatch_app.model.book import BookedOrder, OrderStatus, number_key
from dispatch_app.model.order import Absence

RECENT = dt.timedelta(days=7)
"""A row without a number is compared with the orders that were settled within this time."""
LONG_OVERDUE = dt.timedelta(days=14)
_STATUS_OF = {Absence.CANCELLED: OrderStatus.CANCELLED, Absence.ON_HOLD: OrderStatus.ON_HOLD}


class FileRow(NamedTuple):
    """An order, or a part of one, as a file lists it."""

    order: Order
    number: str
    """Its `number_key`, or nothing if the file gives it no number."""
    absence: Absence | None = None
    """Why it is not to go, if the file says so. Its order then has only a customer and a date."""

    @property
    def status(self) -> OrderStatus:
        return _STATUS_OF.get(self.absence, OrderStatus.DELIVERED) if self.absence else OrderStatus.OPEN


class DoubtKind(StrEnum):
    """A yes means that the row is the order in the book, or for OVERDUE that it is still to go."""

    OTHER_CUSTOMER = "other customer"
    OPEN = "open"
    SETTLED = "settled"
    ABSENT = "absent"
    OVERDUE = "overdue"


class Doubt(NamedTuple):
    kind: DoubtKind
    row: Order
    known: BookedOrder | None

    @property
    def topic(self) -> str:
        """Names the doubt among the answers. A row may raise one doubt after another."""
        return f"{self.row.id} is {self.known.order.id}" if self.known else f"{self.row.id} is due"


class Matching:
    """Pairs a file's rows with the book's. While a doubt has no answer, the pairs are not final."""

    def __init__(
        self, book: Book, rows: Sequence[FileRow], date: dt.date, answers: Mapping[str, bool], digest: str
    ) -> None:
        self._book, self._date, self._answers = book, date, answers
        self._digest = digest
        self.pairs: list[tuple[FileRow, BookedOrder]] = []
        self.merged: list[BookedOrder] = []
        """The open parts of orders whose goods the file now lists under another of their dates."""
        self.renumbered: list[BookedOrder] = []
        """The settled orders whose numbers now mean other orders."""
        self.doubts: list[Doubt] = []
        self.new = self._by_likeness(self._by_number(rows))
        """The rows that the book does not know, in the file's order."""
        self.history = [row for row in self.new if self._is_history(row)]
        """Those of them that are long overdue, and not to go."""

    def _ask(self, kind: DoubtKind, row: FileRow, known: BookedOrder | None) -> bool:
        doubt = Doubt(kind, row.order, known)
        if doubt.topic not in self._answers:
            self.doubts.append(doubt)
        return self._answers.get(doubt.topic, True)

    def _is_history(self, row: FileRow) -> bool:
        is_old = not row.absence and self._date - (row.order.not_after or self._date) > LONG_OVERDUE
        return is_old and not self._ask(DoubtKind.OVERDUE, row, None)

    def _by_number(self, rows: Sequence[FileRow]) -> list[FileRow]:
        listed, known = defaultdict(list), defaultdict(list)
        for row in (row for row in rows if row.number):
            listed[row.number].append(row)
        for booked in self._book.with_numbers(listed.keys()):
            known[booked.number].append(booked)
        for number, all_known in known.items():
            first, latest = listed[number][0], all_known[-1]
            theirs = [
                booked
                for booked in all_known
                if _is_same_customer(first.order, booked) or booked.digest == self._digest != ""
            ]
            if not theirs and self._ask(DoubtKind.OTHER_CUSTOMER, first, latest):
                theirs = [booked for booked in all_known if booked.order.customer == latest.order.customer]
            elif not theirs:
                self.renumbered += [booked for booked in all_known if booked.is_settled]
            self._pair_parts(listed[number], theirs)
        return self._unpaired(rows)

    def _pair_parts(self, rows: list[FileRow], known: list[BookedOrder]) -> None:
        """An order has a part for each delivery date, and a file may move a part or leave it out."""
        left = sorted(known, key=lambda booked: booked.is_settled)
        pairs: list[tuple[FileRow, BookedOrder]] = []
        tests: tuple[Callable[[FileRow, BookedOrder], object], ...] = (
            lambda row, booked: _has_its_date(row, booked) and (row.absence or _has_its_goods(row, booked)),
            lambda row, booked: not row.absence and _has_its_goods(row, booked),
            _has_its_date,
            lambda row, booked: bool(row.absence) and row.status is booked.status,
            lambda row, booked: True,
        )
        for fits in tests:
            for row in [row for row in rows if all(row is not each for each, _ in pairs)]:
                if booked := next((each for each in left if fits(row, each)), None):
                    pairs.append((row, booked))
                    left.remove(booked)
        growth = sum(sum(row.order.load) for row in rows)
        growth -= sum(sum(_as_listed(booked).load) for row, booked in pairs if not row.absence)
        gone = sum(sum(_as_listed(each).load) for each in left if each.status is OrderStatus.DELIVERED)
        if gone and math.isclose(growth, gone):
            # The file has moved a part that is delivered to the date of another, which is no larger for that.
            pairs, growth = [(_with_goods_of(row, booked), booked) for row, booked in pairs], 0
        self.pairs += pairs
        still_open, first = [booked for booked in left if not booked.is_settled], rows[0]
        if all(row.absence and row.status is first.status for row in rows):
            # A status for the order's first part, or for no date, holds for the parts that the file lacks.
            is_of_first = first.status is not OrderStatus.DELIVERED and any(b is known[0] for _, b in pairs)
            if is_of_first or not first.order.not_after:
                self.pairs += [(first, booked) for booked in still_open]
            return
        for booked in still_open:
            if 0 < (size := sum(_as_listed(booked).load)) <= growth + 1e-6:
                self.merged.append(booked)
                growth -= size

    def _by_likeness(self, rows: list[FileRow]) -> list[FileRow]:
        """Rows and orders are compared by customer, goods and dates where one of the two has no number."""
        if not rows:
            return rows
        since, all_numbered = min(self._date, self._book.today) - RECENT, all(row.number for row in rows)
        known = [*self._book.unsettled(), *self._book.settled_since(since, unnumbered_only=all_numbered)]
        # The very same file, read by a corrected mapping, still has each order in the same row.
        own = {b.listed.id: b for b in known if b.listed and not b.number and b.digest == self._digest != ""}
        self.pairs += [(row, own[row.order.id]) for row in rows if row.order.id in own]
        rows, paired = self._unpaired(rows), {booked.key for _, booked in self.pairs}
        theirs = defaultdict(list)
        for booked in (booked for booked in known if booked.key not in paired):
            for name in _names(booked):
                theirs[name].append(booked)

        def candidates(row: FileRow) -> Iterable[BookedOrder]:
            found = theirs.get(number_key(row.order.customer), ())
            return (b for b in found if b.key not in paired and not (row.number and b.number and b.listed))

        alike = {}
        for row in rows:
            if twin := next((each for each in candidates(row) if _is_alike(row, each)), None):
                alike[row] = twin
                paired.add(twin.key)
        of_the_date = sum(booked.first_day == self._date for booked in known)
        is_repeat = 2 * sum(booked.first_day == self._date for booked in alike.values()) > max(1, of_the_date)
        self.pairs += [pair for pair in alike.items() if self._is_same(*pair, is_repeat=is_repeat)]
        out = self._book.planned_before(self._date)
        for row in sorted((row for row in rows if row not in alike), key=lambda row: bool(row.absence)):
            for booked in sorted(candidates(row), key=lambda each: not _has_its_goods(row, each)):
                if self._is_changed(row, booked, is_repeat=is_repeat, has_left=booked.key in out):
                    self.pairs.append((row, booked))
                    paired.add(booked.key)
                    break
        return self._unpaired(rows)

    def _is_same(self, row: FileRow, booked: BookedOrder, *, is_repeat: bool) -> bool:
        """Decides on a row that reads as the order did. A customer may well order the same again."""
        is_dated, is_of_the_date = any(_dates(row.order)), booked.first_day == self._date
        if booked.listed and (row.absence or (is_repeat if is_of_the_date else is_dated)):
            return True
        return self._ask(_kind(row, booked), row, booked)

    def _is_changed(self, row: FileRow, booked: BookedOrder, *, is_repeat: bool, has_left: bool) -> bool:
        """Decides on a row that differs from an order of its customer's."""
        if row.absence:
            return not booked.is_settled and self._ask(DoubtKind.ABSENT, row, booked)
        if not (booked.is_settled or has_left):
            return self._ask(DoubtKind.OPEN, row, booked)
        has_its_date = any(_dates(row.order)) and _has_its_date(row, booked)
        may_be = not booked.listed or has_its_date or (is_repeat and booked.first_day == self._date)
        return may_be and self._ask(DoubtKind.SETTLED, row, booked)

    def _unpaired(self, rows: Sequence[FileRow]) -> list[FileRow]:
        paired = {(row.order.id, row.absence) for row, _ in self.pairs}
        return [row for row in rows if (row.order.id, row.absence) not in paired]


def _kind(row: FileRow, booked: BookedOrder) -> DoubtKind:
    return DoubtKind.ABSENT if row.absence else DoubtKind.SETTLED if booked.is_settled else DoubtKind.OPEN


def _as_listed(booked: BookedOrder) -> Order:
    return booked.listed or booked.order


def _with_goods_of(row: FileRow, booked: BookedOrder) -> FileRow:
    goods = {name: getattr(_as_listed(booked), name) for name in GOODS}
    return row._replace(order=replace(row.order, **goods))


def _names(booked: BookedOrder) -> set[str]:
    """Returns the keys of what a file may call the order's customer."""
    orders = (booked.order, _as_listed(booked))
    return {number_key(name) for order in orders for name in (order.customer, order.name) if name}


def _is_same_customer(order: Order, booked: BookedOrder) -> bool:
    return not (order.customer and booked.order.customer) or number_key(order.customer) in _names(booked)


def _dates(order: Order) -> tuple[dt.date | None, dt.date | None]:
    """A last day that is counted from the customer's days to spare is not the row's own."""
    return order.not_before, None if order.days_to_spare else order.not_after


def _has_its_date(row: FileRow, booked: BookedOrder) -> bool:
    return _dates(row.order) == _dates(_as_listed(booked))


def _has_its_goods(row: FileRow, booked: BookedOrder) -> bool:
    one, other = row.order, _as_listed(booked)
    same_items = not booked.listed or sorted(i.name for i in one.items) == sorted(i.name for i in other.items)
    return same_items and all(map(_is_same_load, (one.load, one.collect), (other.load, other.collect)))


def _is_same_load(one: Load, other: Load) -> bool:
    return one.fits(other) and other.fits(one)


def _is_alike(row: FileRow, booked: BookedOrder) -> bool:
    if row.absence:
        return row.status is booked.status
    return _has_its_goods(row, booked) and _has_its_date(row, booked)
