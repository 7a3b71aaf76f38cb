"""Takes a file into the book. It adds and updates orders, and what it lacks stays."""

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace

from dispatch_app.desk.book import days, resources
from dispatch_app.desk.book.book import Book
from dispatch_app.desk.book.closing import GOODS, scaled
from dispatch_app.desk.book.imported import Imported
from dispatch_app.desk.book.matching import Doubt, FileRow, Matching
from dispatch_app.desk.day.dates import is_dated
from dispatch_app.model import Delivery, Order
from dispatch_app.model.book import BookedOrder, EventKind, OrderStatus, number_key, whole_id
from dispatch_app.model.order import Absence, LeftOut
from dispatch_app.store import SavedDay
from dispatch_app.wording import Fact, kind_of, tr, trn

_ADDRESS = {"address", "postcode", "country"}
_PLACE = {*_ADDRESS, "position", "place_label"}
# Where the file changes one of a group, it decides them all.
_GROUPS = (
    {"not_before", "not_after", "days_to_spare", "chosen_day"},
    {"delivery", "carrier"},
    {"windows", "windows_dated"},
    {"service_min", "service_assumed", "handling"},
    {*GOODS[:-1]},
)
_EVENTS = {
    OrderStatus.ON_HOLD: EventKind.HELD,
    OrderStatus.CANCELLED: EventKind.CANCELLED,
    OrderStatus.DELIVERED: EventKind.REPORTED_DELIVERED,
}
_BLANK = Order(id="", customer="")


@dataclass(kw_only=True)
class Outcome:
    """What a file did to the book. Each list has the ids of orders."""

    doubts: list[Doubt] = field(default_factory=list)
    """While there are any, the rest is empty, and nothing has changed."""
    taken_before: dt.date | None = None
    """The date for which the same orders were taken already, so that they changed nothing now."""
    new: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    cancelled: list[str] = field(default_factory=list)
    delivered: list[str] = field(default_factory=list)
    held: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """The file lists these as open, though they are delivered or cancelled."""
    missing: list[str] = field(default_factory=list)
    """An earlier version of the same file had these for the date, and they stay."""
    taken_off: list[Fact] = field(default_factory=list)
    """Which orders have left a plan."""

    @property
    def summary(self) -> str:
        """Such as `2 new, 1 changed, 1 cancelled`."""
        counts = (
            (self.new, trn("{count} new", "{count} new", len(self.new))),
            (self.changed, trn("{count} changed", "{count} changed", len(self.changed))),
            (self.cancelled, trn("{count} cancelled", "{count} cancelled", len(self.cancelled))),
            (self.delivered, trn("{count} delivered", "{count} delivered", len(self.delivered))),
            (self.held, trn("{count} on hold", "{count} on hold", len(self.held))),
            (self.left_out, trn("{count} left out", "{count} left out", len(self.left_out))),
        )
        return ", ".join(words for ids, words in counts if ids) or tr("No order has changed")

    @property
    def details(self) -> list[Fact]:
        """A sentence for each kind of change. What may need the planner comes first."""
        names = ("left_out", "missing", "cancelled", "held", "changed", "delivered", "new")
        lists = ((name, tuple(dict.fromkeys(getattr(self, name)))) for name in names)
        before = [Fact("book.taken_before", date=self.taken_before)] if self.taken_before else []
        return [
            *before,
            *self.taken_off,
            *(Fact(f"book.{name}", count=len(ids), orders=ids) for name, ids in lists if ids),
        ]


def date_for(book: Book, read: Imported, shown: dt.date | None) -> dt.date:
    """Returns the date on which a file opens: its own first, unless the firm is past that.

    A file with no dates is for today, or for the later date that is `shown`.
    """
    date, today = read.day.date, book.today
    if not is_dated(read.day):
        date = max(today, shown or today)
    elif date < today and any(
        other > date or (other == date and closed) for other, closed in book.dates().items()
    ):
        date = today
    if date in book.planned():
        date = _next_date_in(book, read, date) or date
    return days.first_unclosed(book, date)


def _next_date_in(book: Book, read: Imported, date: dt.date) -> dt.date | None:
    """Returns a later date if the file is for that one, and only lists some leftovers of this planned one."""
    orders = read.day.orders
    known = {row.number for row in book.with_numbers({number_key(order.id) for order in orders})}
    new = [order.later_date(date) for order in orders if number_key(order.id) not in known]
    leftovers = sum(not order.later_date(date) for order in orders)
    return min(filter(None, new)) if new and all(new) and len(new) >= leftovers else None


def listed_again(book: Book, read: Imported, dates: Iterable[dt.date]) -> list[str]:
    """Returns the ids of the file's open orders that the plans of these dates have sent out."""
    planned = book.planned()
    numbers = {row.number for row in book.with_keys(key for date in dates for key in planned[date]).values()}
    return [o.id for o in read.day.orders if o.id not in read.unnumbered and number_key(o.id) in numbers]


def take(
    book: Book,
    read: Imported,
    date: dt.date,
    answers: Mapping[str, bool] | None = None,
    *,
    again: bool = False,
    as_new: bool = False,
) -> tuple[SavedDay, Outcome]:
    """Takes the file for this date, and returns that date's day. Every plan keeps its circuits.

    A file that was taken before changes no order, unless it is wanted `again`. With `as_new`, the rows of
    orders that are delivered or cancelled are new orders.
    """
    outcome = Outcome(
        taken_before=None if again or as_new or not read.digest else book.taken_for(read.digest)
    )
    if outcome.taken_before not in (None, date):
        return days.open_date(book, date), outcome
    stored = book.day(date)
    assert not (stored and stored.closing)
    if not outcome.taken_before:
        is_reread = bool(
            stored and read.read_at and (stored.source, stored.read_at) == (read.source, read.read_at)
        )
        _Taker(book, read, date, outcome).take(answers or {}, as_new=as_new, is_reread=is_reread)
    if outcome.doubts:
        return stored or days.new_day(book, date), outcome
    for other, keys in book.planned().items():
        if other != date and keys & book.change.after.orders.keys():
            before, after = book.day(other), days.open_date(book, other)
            told = (each for each in after.day.warnings if before and each not in before.day.warnings)
            outcome.taken_off += told
    saved = _with_file(book, stored, read, date)
    told = (each for each in saved.day.warnings if stored and each not in stored.day.warnings)
    outcome.taken_off += (each for each in told if kind_of(each) == "book.taken_off")
    return saved, outcome


def _with_file(book: Book, stored: SavedDay | None, read: Imported, date: dt.date) -> SavedDay:
    before = stored or days.new_day(book, date)
    is_same_file = read.source is not None and read.source == before.source
    saved = resources.with_files(before, read.day, days.firm_of(book), is_same_file=is_same_file)
    has_changed = saved.day is not before.day
    told = saved.day.fetched.warnings if saved.day.fetched else ()
    kept = (w for w in saved.day.warnings if not is_same_file or w in told or kind_of(w) == "book.taken_off")
    left_out = (*(() if is_same_file else saved.day.left_out), *read.day.left_out)
    day = replace(
        saved.day,
        warnings=tuple(dict.fromkeys((*kept, *read.day.warnings))),
        left_out=tuple(dict.fromkeys(left_out)),
    )
    saved = replace(
        saved, day=day, source=read.source, read_at=read.read_at, other_sources=read.other_sources
    )
    # The legs come before the plan is driven again, or its stops would lose their roads.
    if saved.day.matrices and (earlier := stored or days.nearest_day(book, date)):
        orders = days.sync_with_book(book, replace(saved, plan=None)).day.orders
        lent = resources.with_legs_from(replace(saved, day=replace(day, orders=orders)), earlier.day)
        saved = replace(lent, day=replace(lent.day, orders=day.orders))
    book.put_day(saved := days.sync_with_book(book, saved, has_changed=has_changed))
    return saved


class _Taker:
    """Writes a file's rows into the book, and notes in the outcome what each did."""

    def __init__(self, book: Book, read: Imported, date: dt.date, outcome: Outcome) -> None:
        self._book, self._read, self._date, self._outcome = book, read, date, outcome
        self._file = read.source.name if read.source else ""
        self._planned = book.planned_dates()

    def take(self, answers: Mapping[str, bool], *, as_new: bool, is_reread: bool) -> None:
        """A file that `is_reread` has not been saved since, so it yields to what later files have said."""
        book, outcome = self._book, self._outcome
        matching = Matching(book, [*self._rows()], self._date, answers, self._read.digest)
        outcome.doubts = matching.doubts
        if matching.doubts:
            return
        anew = [pair for pair in matching.pairs if as_new and pair[1].is_settled and not pair[0].absence]
        outcome.missing = self._missing(
            {booked.key for _, booked in matching.pairs} | {b.key for b in matching.merged}
        )
        for booked in (*matching.renumbered, *(booked for _, booked in anew)):
            book.put(replace(booked, number=""), booked)
        for row, booked in (pair for pair in matching.pairs if not (anew and pair in anew)):
            if not is_reread or booked.is_settled or booked.digest in ("", self._read.digest):
                book.put(self._updated(row, booked), booked)
        for booked in matching.merged:
            book.remove(booked)
        for row in (*matching.new, *(row for row, _ in anew)):
            self._add(row._replace(absence=Absence.CANCELLED) if row in matching.history else row)
        if self._read.digest:
            book.put_file(self._read.digest, self._date)

    def _rows(self) -> Iterator[FileRow]:
        listed = [(order, None) for order in self._read.day.orders]
        for order, absence in (*listed, *((_stub(row), row.why) for row in self._read.day.left_out)):
            yield FileRow(order, "" if order.id in self._read.unnumbered else number_key(order.id), absence)

    def _add(self, row: FileRow) -> None:
        """A row that is not to go is kept too, so that an older file cannot bring its order back."""
        booked = self._book.add(row.order, self._date, self._file)
        booked = replace(
            booked, number=row.number, listed=row.order, layout=self._read.layout, digest=self._read.digest
        )
        if not row.absence:
            self._book.put(booked, None)
            self._outcome.new.append(row.order.id)
        elif row.number or any(row.order.load):
            self._book.put(self._after(booked, _EVENTS[row.status]), None)

    def _updated(self, row: FileRow, booked: BookedOrder) -> BookedOrder:
        is_by_this_file = (booked.digest, booked.events[-1].note) == (self._read.digest, self._file or None)
        if booked.is_settled and is_by_this_file and row.status is not booked.status:
            booked = self._after(booked, EventKind.REOPENED)  # Its mapping has been corrected.
        if booked.is_settled:
            self._outcome.left_out += [] if row.absence else [booked.order.id]
            return replace(booked, number=row.number or booked.number, listed=booked.listed or row.order)
        if row.absence:
            return booked if row.status is booked.status else self._withdrawn(row, booked)
        return self._changed(row, booked)

    def _withdrawn(self, row: FileRow, booked: BookedOrder) -> BookedOrder:
        """Returns the order as cancelled, on hold, collected or delivered."""
        outcome, on_plan = self._outcome, self._planned.get(booked.key)
        lists = {OrderStatus.CANCELLED: outcome.cancelled, OrderStatus.ON_HOLD: outcome.held}
        lists.get(row.status, outcome.delivered).append(booked.order.id)
        booked = replace(booked, digest=self._read.digest)
        if row.absence is Absence.DELIVERED and on_plan and on_plan <= max(self._book.today, self._date):
            return booked.after(EventKind.REPORTED_DELIVERED, on_plan, self._file)  # It counts for that plan.
        return self._after(
            booked, EventKind.COLLECTED if row.absence is Absence.COLLECTED else _EVENTS[row.status]
        )

    def _changed(self, row: FileRow, booked: BookedOrder) -> BookedOrder:
        read, on_plan = self._read, self._planned.get(booked.key)
        fresh = row.order.read_again(booked.listed or row.order)
        order = _merged(booked, fresh, is_same_layout=booked.layout == read.layout)
        if not on_plan:  # A plan knows its orders by their ids.
            order = replace(order, id=_id_after(booked, fresh))
        number = row.number or (booked.number if booked.listed else "")
        updated = replace(
            booked, order=order, number=number, listed=fresh, layout=read.layout, digest=read.digest
        )
        if order == booked.order and booked.status is OrderStatus.OPEN:
            return updated
        self._outcome.changed.append(order.id)
        if on_plan and on_plan < self._book.today:
            # That plan has been driven, and its closing will tell what came of the order.
            updated = replace(updated, order=replace(order, chosen_day=on_plan))
        return self._after(
            updated, EventKind.CHANGED if booked.status is OrderStatus.OPEN else EventKind.REOPENED
        )

    def _after(self, booked: BookedOrder, kind: EventKind) -> BookedOrder:
        return booked.after(kind, self._book.today, self._file)

    def _missing(self, listed: set[str]) -> list[str]:
        return [
            booked.order.id
            for booked in self._book.unsettled()
            if self._file
            and booked.key not in listed
            and (booked.first_day, booked.events[0].note) == (self._date, self._file)
        ]


def _stub(row: LeftOut) -> Order:
    """Returns the little that is read of a row that is not to go."""
    customer = row.customer_id or row.customer
    name = "" if row.customer == customer else row.customer
    return Order(id=row.order_id, customer=customer, name=name, not_before=row.date, not_after=row.date)


def _id_after(booked: BookedOrder, fresh: Order) -> str:
    """An order keeps its first spelling. A typed one takes the file's number, and a later part its date."""
    own = booked.order.id
    if not booked.listed:
        return fresh.id
    return f"{whole_id(own)} ({fresh.not_after})" if own != whole_id(own) and fresh.not_after else own


def _merged(booked: BookedOrder, fresh: Order, *, is_same_layout: bool) -> Order:
    """What the file has changed wins, and the planner's other edits stay.

    A file of another layout may lack a column, so there an empty value changes nothing.
    """
    old, order = booked.listed or _BLANK, booked.order
    changed = {
        name
        for name in (each.name for each in fields(Order))
        if getattr(old, name) != getattr(fresh, name)
        and (is_same_layout or getattr(fresh, name) != getattr(_BLANK, name))
    } - {"id", "chosen_day", "day_planned"}
    if changed & _ADDRESS:
        changed |= _PLACE
    elif booked.listed and order.place != old.place:
        changed -= _PLACE  # The planner has sent it elsewhere.
    changed = changed.union(*(group for group in _GROUPS if changed & group))
    if "load" in changed and any(event.kind is EventKind.PARTLY_DELIVERED for event in booked.events):
        # A load that has not shrunk is still that of the whole order, and not of its rest.
        whole, rest, now = sum(old.load), sum(order.load), sum(fresh.load)
        fresh = scaled(fresh, (now - whole + rest) / now) if now >= whole > 0 else fresh
    merged = replace(order, **{name: getattr(fresh, name) for name in changed})
    return replace(merged, pinned_to=None) if merged.delivery is Delivery.CARRIER else merged
