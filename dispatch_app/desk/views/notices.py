"""What is to be told about the open day: what needs the planner, and what is only said."""

import datetime as dt
import hashlib
from collections.abc import Collection, Iterable
from itertools import filterfalse
from typing import NamedTuple

from dispatch_app.model import Day, Plan
from dispatch_app.model.order import Absence
from dispatch_app.wording import Fact, Text, is_remark, kind_of, mark, text, tr

ABSENCES = {
    Absence.CANCELLED: mark("Cancelled"),
    Absence.DELIVERED: mark("Already delivered"),
    Absence.COLLECTED: mark("Collected by the customer"),
    Absence.ON_HOLD: mark("On hold"),
}


class Told(NamedTuple):
    warnings: tuple[Fact, ...] = ()
    remarks: tuple[Fact, ...] = ()


def notices(day: Day, plan: Plan | None, settled: Collection[str] = ()) -> Told:
    """All but broken rules and unplanned orders, which have banners of their own.

    `settled` has what `settled_as` gives for those that the planner wants no more.
    """
    told = dict.fromkeys((*day.warnings, *plan.warnings) if plan else day.warnings)
    elsewhere = {*plan.broken_rules, *(item.warning for item in plan.unplanned)} if plan else set()
    date, gone = day.date, set(settled)
    rest = [notice for notice in told if notice not in elsewhere and settled_as(notice, date) not in gone]
    return Told(tuple(filterfalse(is_remark, rest)), tuple(filter(is_remark, rest)))


def grouped(told: Iterable[Fact]) -> list[list[Fact]]:
    """Notices of one kind together, in the order of their first."""
    groups: dict[Text, list[Fact]] = {}
    for notice in told:
        groups.setdefault(kind_of(notice) or notice, []).append(notice)
    return list(groups.values())


def settled_as(notice: Fact, date: dt.date) -> str:
    """A remark is settled for good with all of its kind; a warning only as it stands, for the day planned."""
    return f"{kind_of(notice)}" if is_remark(notice) else fingerprint(f"{date} {notice}")


def fingerprint(words: str) -> str:
    """The same in every language, and it keeps customers' names out of what is remembered."""
    return hashlib.sha256(words.encode(errors="replace")).hexdigest()[:12]


def left_out(day: Day) -> list[str]:
    """A line for each row of the file that is no order to plan."""
    return [text.dotted(row.order_id, row.customer, tr(ABSENCES[row.why])) for row in day.left_out]
