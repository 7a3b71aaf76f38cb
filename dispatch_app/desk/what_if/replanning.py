"""Plans a range of saved days again under each case. It only reads the store."""

import datetime as dt
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from dispatch_app.desk.day import engine
from dispatch_app.desk.day.dates import with_date
from dispatch_app.desk.what_if.cases import Change
from dispatch_app.model import Day, Fact, InputError, Load, Objective, Vehicle
from dispatch_app.reports.history.figures import Figures, Period, figures_of, unreadable_note
from dispatch_app.reports.history.what_if import Case, Comparison
from dispatch_app.store import DayEntry, SavedDay, Store, StoreError


def days_between(store: Store, first: dt.date = dt.date.min, last: dt.date = dt.date.max) -> list[DayEntry]:
    """Those that count in the history, oldest first. Raises InputError if there is none."""
    if entries := [each for each in reversed(store.days()) if each.counted and first <= each.date <= last]:
        return entries
    raise InputError(Fact("what_if.no_days"))


def fleet_of(store: Store, entries: Sequence[DayEntry]) -> dict[str, Vehicle]:
    """By name, each as it was on the last of these days that had it."""
    return {
        vehicle.name: vehicle for _, saved in _read(store, entries) if saved for vehicle in saved.day.vehicles
    }


def compare(
    store: Store,
    entries: Sequence[DayEntry],
    cases: Sequence[Change],
    effort: str,
    stop: threading.Event,
    report: Callable[[int], None] = lambda days_done: None,
) -> Comparison:
    """Once stopped, it holds the days done under every case. Raises InputError if no day can be read."""
    rows: list[list[Period]] = []
    unreadable, foreign, currency = [], 0, None
    unserved: set[tuple[str, str, Load]] = set()
    for number, (entry, saved) in enumerate(_read(store, entries), 1):
        if saved is None or saved.plan is None:
            unreadable.append((entry.date, entry.source))
            continue
        currency = saved.day.settings.currency.casefold() if currency is None else currency
        if saved.day.settings.currency.casefold() != currency:
            foreign += 1
            continue
        day = _as_it_fell_due(saved, entry.date, unserved)
        figures = _planned(day, saved.plan.objective, cases, effort, stop)
        if stop.is_set():
            break
        rows.append([Period(entry.date, each) for each in figures])
        report(number)
    if not rows and not stop.is_set():
        raise InputError(*filter(None, [unreadable_note(unreadable)]))
    notes = (
        Fact("what_if.stopped", done=len(rows), count=len(entries)) if stop.is_set() else None,
        unreadable_note(unreadable),
        Fact("what_if.other_currency", count=foreign) if foreign else None,
    )
    found = (Case(case.title, tuple(row[number] for row in rows)) for number, case in enumerate(cases))
    return Comparison(tuple(found) if rows else (), tuple(filter(None, notes)))


def _read(store: Store, entries: Sequence[DayEntry]) -> Iterator[tuple[DayEntry, SavedDay | None]]:
    for entry in entries:
        try:
            saved = store.read_day(entry.id)
        except StoreError:
            saved = None
        yield entry, saved


def _as_it_fell_due(saved: SavedDay, date: dt.date, unserved: set[tuple[str, str, Load]]) -> Day:
    """An order counts only on the day that it went, or first stayed unplanned. Updates `unserved`."""
    assert saved.plan
    later = {name for item in saved.plan.later for name in item.consignment.order_ids}
    unplanned = {name for item in saved.plan.unplanned for name in item.consignment.order_ids}
    orders = [o for o in saved.day.orders if o.id not in later and (o.id, o.place, o.load) not in unserved]
    unserved.intersection_update(
        (o.id, o.place, o.load) for o in saved.day.orders if o.id in unplanned | later
    )
    unserved.update((o.id, o.place, o.load) for o in orders if o.id in unplanned)
    return replace(with_date(saved.day, date), orders=tuple(replace(o, chosen_day=date) for o in orders))


def _planned(
    day: Day, objective: Objective, cases: Sequence[Change], effort: str, stop: threading.Event
) -> list[Figures]:
    """A case that changes nothing on this day has the very figures of the unchanged one."""
    days, figures = [case.applied(day) for case in cases], list[Figures]()
    for number, changed in enumerate(days):
        if (same := days.index(changed)) < number:
            figures.append(figures[same])
        elif not stop.is_set():
            plan = engine.plan_day(SavedDay(day=changed), objective, effort, lambda progress: None, stop)
            figures.append(figures_of(changed, plan))
        else:
            break
    return figures
