"""A file meets the order book: its rows update the orders that are known, and the open ones join the day."""

import datetime as dt
import secrets
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from dispatch_app.desk.book import carrying
from dispatch_app.desk.book.distances import with_legs
from dispatch_app.desk.book.doubts import Asking, Doubt, Kind
from dispatch_app.desk.book.matching import Matching
from dispatch_app.desk.dates import has_dates, on_date, with_date
from dispatch_app.desk.files import book_for, sample_week
from dispatch_app.model import Day, Settings
from dispatch_app.model.day import Absence, LeftOut
from dispatch_app.store import Firm, SavedDay, Store
from dispatch_app.store.book.entries import date_of
from dispatch_app.store.book.reading import Extract
from dispatch_app.store.book.records import Booking, Entry, Fate, Taken
from dispatch_app.wording import Fact

_CAUTION = (Absence.ON_HOLD, Absence.CANCELLED, Absence.DELIVERED, Absence.COLLECTED)
_ABSENCES = {Fate.OUT: Absence.DELIVERED, Fate.DELIVERED: Absence.DELIVERED, Fate.ON_HOLD: Absence.ON_HOLD}


class Joined(NamedTuple):
    day: Day
    booking: Booking | None
    doubts: tuple[Doubt, ...] = ()
    """Each has been given its likely answer."""

    def begun(self, source: Path | None, read_at: int | None = None) -> SavedDay:
        """As a new day on the desk."""
        typed = frozenset(order.id for order in self.day.orders if source is None)
        state = SavedDay(day=self.day, source=source, read_at=read_at, added=typed, booking=self.booking)
        # Orders for several dates are planned for today, which must not move on at midnight.
        return on_date(state, self.day.date) if has_dates(self.day) else state


@dataclass(frozen=True, kw_only=True)
class Intake:
    """A day as it was read, with all that the store knows of its orders."""

    day: Day
    unnumbered: frozenset[str] = frozenset()
    """The ids that the reader made up."""
    booking: Booking | None = None
    date: dt.date = dt.date.min
    extract: Extract = field(default_factory=Extract)
    habits: Mapping[str, bool] = field(default_factory=dict)
    donors: tuple[Day, ...] = ()
    """Of distances."""
    typed: frozenset[str] = frozenset()
    """The ids of the orders that were typed into the day."""

    def joined(self, answers: Mapping[str, bool] | None = None) -> Joined:
        if self.booking is None:
            return Joined(self.day, None)
        ask = Asking({**self.booking.answers, **(answers or {})}, self.habits)
        entries, recent = self.extract.entries, self.extract.recent
        matching = Matching(self.day, self.unnumbered, entries, recent, self.date, ask)
        taken = [
            Taken(entry=match.entry, row=row, order_id=row.id)
            if match.goes
            else Taken(entry=match.entry, row=row, fate=Fate.RELISTED)
            for row in self.day.orders
            if (match := matching.matches.get(row.id))
        ]
        taken += self._unlisted({each.entry.key for each in taken}, matching, ask)
        # An order that is planned whole again takes its pieces back.
        whole = {each.entry.key for each in taken if not each.fate}
        taken = [each for each in taken if each.entry.piece_of not in whole]
        taken += [Taken(entry=entry, fate=Fate.REMOVED) for entry in entries if entry.piece_of in whole]
        booking = replace(
            self.booking,
            listed=frozenset(row.id for row in self.day.orders),
            numbered=matching.numbered,
            taken=tuple(self._named(taken)),
            answers=ask.answers,
        )
        return Joined(self._day_with(booking.taken), booking, tuple(ask.doubts))

    def _unlisted(self, matched: Collection[str], matching: Matching, ask: Asking) -> Iterator[Taken]:
        """What becomes of the entries that no row asks for."""

        whole = {entry.key for entry in self.extract.entries if entry.order}
        for entry in self.extract.entries:
            if entry.key in matched or entry.fate not in (Fate.OPEN, Fate.OUT, Fate.ON_HOLD):
                continue
            why = self._absence(entry, matching, ask)
            if fate := _fate_by_row(entry, why):
                yield Taken(entry=entry, fate=fate)
            elif why is Absence.ON_HOLD or entry.order is None or entry.since > self.date:
                continue
            elif entry.day_id in matching.redone:
                if entry.since < self.date or not entry.listed:
                    yield Taken(entry=entry)
                elif entry.fate is Fate.OPEN:
                    is_held = any(row.customer in _names(entry) for row in rows_on_hold(self.day))
                    yield Taken(entry=entry, fate=Fate.ON_HOLD if is_held else Fate.CANCELLED)
            elif entry.fate is Fate.OUT:
                may_move = entry.since < self.date and entry.piece_of not in whole
                if may_move and ask(Kind.ELSEWHERE, entry, likely=entry.date > self.date):
                    yield Taken(entry=entry)
            elif is_handed_on(entry, self.date):
                goes = not entry.never_planned or ask(Kind.NEVER_PLANNED, entry, likely=True)
                yield Taken(entry=entry, fate=None if goes else Fate.REMOVED)

    def _absence(self, entry: Entry, matching: Matching, ask: Asking) -> Absence | None:
        """Why the file leaves this entry out, if one of the rows that it leaves out means the entry."""
        meant: list[Absence] = []
        for row in self.day.left_out:
            has_its_number = row.order_id == entry.number
            if entry.number and row.order_id in matching.numbered and not matching.counts_from_one:
                is_meant = has_its_number
            else:
                may_be = entry.fate is Fate.OPEN and entry.since < self.date and not meant
                may_be = may_be and row.customer in _names(entry)
                is_meant = may_be and ask(Kind.STRUCK, entry, likely=has_its_number)
            if is_meant:
                meant.append(row.why)
        # Where its rows differ, the answer that sends nothing and calls nothing delivered goes first.
        return min(meant, key=_CAUTION.index, default=None)

    def _named(self, taken: Sequence[Taken]) -> Iterator[Taken]:
        used = {*self.typed, *(row.id for row in self.day.orders)}
        for each in taken:
            if each.entry.order and not (each.order_id or each.fate):
                each = replace(each, order_id=carrying.free_id(each.entry.order, each.entry.since, used))
                used.add(each.order_id)
            yield each

    def _day_with(self, taken: Sequence[Taken]) -> Day:
        day = self.day
        gone = [each for each in taken if each.row and each.fate]
        orders = {row.id: row for row in day.orders}
        for each in taken:
            if each.order_id:
                orders[each.order_id] = replace(
                    carrying.carried(each.entry, each.row, self.date), id=each.order_id
                )
            elif each.row:
                del orders[each.row.id]
        day = replace(
            day,
            orders=tuple(carrying.fitted(orders.values(), day)) if taken else day.orders,
            left_out=(*day.left_out, *map(left_out, gone)),
            warnings=(*day.warnings, *self._notices(taken)),
        )
        if has_dates(day) and day.orders != self.day.orders:
            day = with_date(day, self.date)
        brought = {each.order_id for each in taken if not each.row}
        return with_legs(day, [order for order in day.orders if order.id in brought], self.donors)

    def _notices(self, taken: Sequence[Taken]) -> Iterator[Fact]:
        named: dict[str, list[str]] = defaultdict(list)
        for each in taken:
            if kind := self._news_of(each):
                order = each.row or each.entry.order
                named[kind].append(each.order_id or (order.id if order else each.entry.number))
        yield from (Fact(kind, count=len(ids), orders=tuple(ids)) for kind, ids in named.items())
        yield from (Fact("book.unreadable", date=date) for date in self.extract.unreadable)

    def _news_of(self, taken: Taken) -> str | None:
        is_older = taken.entry.since < self.date
        if taken.order_id:
            return "book.carried" if is_older else None
        if taken.row:
            return "book.relisted"
        if taken.fate is Fate.REMOVED or not taken.entry.order:
            return None
        if taken.fate is Fate.ON_HOLD:
            return "book.held"
        has_a_row = any(row.order_id == taken.entry.number for row in self.day.left_out)
        return "book.struck" if is_older or has_a_row else "book.dropped"


def _names(entry: Entry) -> set[str]:
    return {entry.customer, entry.order.name if entry.order else ""} - {""}


def _fate_by_row(entry: Entry, why: Absence | None) -> Fate | None:
    """What a row that is left out makes of its entry; None if it leaves the entry as it is."""
    if why is Absence.CANCELLED:
        return Fate.CANCELLED
    # Of an order that is out, the closing of its day will tell; and a piece is no whole order.
    if why is None or entry.fate is Fate.OUT or not entry.likeness:
        return None
    return Fate.ON_HOLD if why is Absence.ON_HOLD else Fate.DELIVERED


def rows_on_hold(day: Day) -> list[LeftOut]:
    return [row for row in day.left_out if row.why is Absence.ON_HOLD]


def is_handed_on(entry: Entry, date: dt.date) -> bool:
    """Whether an open entry belongs on a day of this date. A second file of one date is a day of its own."""
    return entry.since < date or (entry.since == date and (entry.is_closed or entry.date > date))


def left_out(taken: Taken) -> LeftOut:
    assert taken.row
    why = _ABSENCES.get(taken.entry.fate, Absence.CANCELLED)
    return LeftOut(taken.row.id, taken.row.name or taken.row.customer, why)


def for_new_day(store: Store, day: Day, unnumbered: frozenset[str], source: Path | None) -> Intake:
    """A day that lies before another, which has come already, is a look back and stays out of the book."""
    if (book := book_for(source)) is None:
        return Intake(day=day)
    if book and source == sample_week()[0]:
        store.forget_book(book)
    date, today = day.date, dt.date.today()
    if any(each.book == book and each.planned and date < each.date <= today for each in store.days()):
        return Intake(day=replace(day, warnings=(*day.warnings, Fact("book.look_back"))))
    return _intake(store, day, unnumbered, Booking(book=book, token=new_token(), date=date), date, None)


def for_reload(
    store: Store, day: Day, unnumbered: frozenset[str], state: SavedDay, day_id: int | None
) -> Intake:
    """The day's own orders are left to the reload, and those that it took up are offered as they came."""
    booking = state.booking
    if booking is None:
        look_back = [notice for notice in state.day.warnings if notice == Fact("book.look_back")]
        return Intake(day=replace(day, warnings=(*day.warnings, *look_back)))
    intake = _intake(store, day, unnumbered, booking, date_of(state), day_id)
    came = {each.entry.key: each.entry for each in booking.taken}
    others = {
        e.key: e for e in intake.extract.entries if e.key in came or not e.key.startswith(booking.token)
    }
    held = {each.entry.key: each.entry for each in booking.taken if each.fate is not Fate.RELISTED}
    extract = replace(intake.extract, entries=tuple((came | others | held).values()))
    return replace(intake, extract=extract, donors=(*intake.donors, state.day), typed=state.added)


def new_token() -> str:
    return secrets.token_urlsafe(6)


def from_the_book(extract: Extract) -> Extract:
    """With each order as its day stated it."""
    entries = (carrying.as_stated(entry, extract.days.get(entry.day_id)) for entry in extract.entries)
    return replace(extract, entries=tuple(entries))


def donors_for(store: Store, extract: Extract, book: str) -> tuple[Day, ...]:
    firm = store.firm() if extract.days and not book else Firm()
    settings = firm.settings or Settings(depot="")
    master_data = Day(orders=firm.customers, vehicles=(), settings=settings, matrices=firm.matrices)
    return (*extract.days.values(), master_data)


def _intake(
    store: Store, day: Day, unnumbered: frozenset[str], booking: Booking, date: dt.date, day_id: int | None
) -> Intake:
    ids = {*(order.id for order in day.orders), *(row.order_id for row in day.left_out)}
    extract = store.order_book(booking.book, date, numbers=ids - unnumbered, but_for=day_id)
    return Intake(
        day=day,
        unnumbered=unnumbered,
        booking=booking,
        date=date,
        extract=from_the_book(extract),
        habits={} if booking.book else store.habits(),
        donors=donors_for(store, extract, booking.book),
    )
