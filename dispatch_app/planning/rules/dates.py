"""On which days an order may go, and so which orders belong to the day planned."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import takewhile

from dispatch_app.model import Consignment, Day, Delivery, Fact, Later, Order
from dispatch_app.planning.rules.calendar import ONE_DAY, Calendar, takes_deliveries, works_on
from dispatch_app.planning.rules.offers import offer_for, too_slow
from dispatch_app.planning.rules.schedule import unsuited

FURTHEST = dt.timedelta(62)
"""No more of an order's days are listed, for exports write 31 December 9999 to mean any time."""


def dated(day: Day) -> Day:
    """The day with its date written down, so that adding or taking out orders cannot move it."""
    return day if day.settings.date else on_date(day, day.date)


def on_date(day: Day, date: dt.date) -> Day:
    return replace(day, settings=replace(day.settings, date=date))


class OrderDays:
    """The days on which orders may leave the depot, from the day planned on."""

    def __init__(self, day: Day) -> None:
        self.day, self.today = day, day.date

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.day.settings)

    def possible(self, order: Order) -> Iterator[dt.date]:
        """At least one, in order, whatever day the planner has chosen.

        They are the working days within its dates on which the customer is open and something could carry it.
        Where there is no such day, its dates count for more than the calendar.
        """
        days = self._open_days(order)
        if self._some_days_differ(order):
            open_days = list(days)
            days = iter([date for date in open_days if self._has_transport(order, date)] or open_days[:1])
        yield next(days, self._earliest(order))
        yield from days

    def within_longest_wait(self, order: Order) -> Iterator[dt.date]:
        """Those of its possible days for which planning may hold it back, and always the first."""
        days, most = self.possible(order), self.day.settings.longest_wait_days
        yield (first := next(days))
        since = order.not_before or order.first_read or first
        last = self.calendar.shifted(since, int(most)) if most < math.inf else dt.date.max
        yield from takewhile(lambda date: date <= last, days)

    def has_waited_longest(self, order: Order) -> bool:
        """Whether only the longest wait keeps it from a later day."""
        if not order.not_after or order.chosen_day:
            return False
        return max(self.within_longest_wait(order)) == self.today < self.last(order)

    def first(self, order: Order) -> dt.date:
        return next(self.possible(order))

    def last(self, order: Order) -> dt.date:
        """Its first day, for an order that is overdue or has no dates."""
        return max(self.possible(order))

    def waits_until(self, order: Order) -> dt.date | None:
        """The day chosen for it, or else its first, if that is still to come."""
        if not (order.chosen_day or order.not_before or order.not_after or order.open_days):
            return None
        date = order.chosen_day or self.first(order)
        return date if date > self.today else None

    def is_overdue(self, order: Order) -> bool:
        """A first day that stands alone is also the last, once the firm and the customer have been open."""
        if order.not_after or not order.not_before:
            return order.not_after is not None and order.not_after < self.today
        first = order.not_before
        working = takewhile(lambda date: date - first <= FURTHEST, self.calendar.working_days(first))
        open_days = (date for date in working if takes_deliveries(order, date))
        return next(open_days, order.not_before) < self.today

    def _earliest(self, order: Order) -> dt.date:
        """What must go by carrier leaves before its first day, if it would be late otherwise."""
        first = order.not_before or self.today
        if order.not_after and (transit := self._transit_days(order)):
            latest = self.calendar.after_transit(order.not_after, -transit)
            first = min(first, next(self.calendar.working_days(latest, -ONE_DAY), latest))
        return max(first, self.today)

    def _open_days(self, order: Order) -> Iterator[dt.date]:
        first, transit = self._earliest(order), self._transit_days(order)
        # An overdue order has no last day left, and takes the first on which its customer is open.
        is_overdue = self.is_overdue(order)
        until = None if is_overdue else order.not_after
        if not until and (not order.open_days or (is_overdue and order.delivery is Delivery.CARRIER)):
            return
        last = self.calendar.after_transit(until, -transit) if until else dt.date.max
        days = takewhile(lambda date: date <= last and date - first <= FURTHEST, self._worked_from(first))
        for date in days:
            if takes_deliveries(order, self.calendar.after_transit(date, transit)):
                yield date
                if not until:
                    return

    def _worked_from(self, first: dt.date) -> Iterator[dt.date]:
        if first == self.today and not self.calendar.is_working(first):
            yield first
        yield from self.calendar.working_days(first)

    def _transit_days(self, order: Order) -> int:
        """Of the quickest carrier, for an order that no vehicle may carry."""
        if order.delivery is not Delivery.CARRIER:
            return 0
        return min((carrier.transit_days for carrier in self.day.tariff.named(order.carrier)), default=0)

    def _some_days_differ(self, order: Order) -> bool:
        slow = any(carrier.transit_days for carrier in self.day.tariff.carriers)
        return order.not_after is not None and (slow or self._some_rest)

    @cached_property
    def _some_rest(self) -> bool:
        return any(vehicle.days for vehicle in self.day.vehicles)

    def _has_transport(self, order: Order, date: dt.date) -> bool:
        alone = Consignment((order,))
        if order.delivery is Delivery.CARRIER:
            return True
        if any(works_on(vehicle, date) and not unsuited(vehicle, [alone]) for vehicle in self.day.vehicles):
            return True
        return offer_for(on_date(self.day, date), alone) is not None


def todays_orders(day: Day) -> list[Order]:
    """Those that may go on the day planned. Some of them may yet wait for a cheaper day."""
    days = OrderDays(day)
    return [order for order in day.orders if not days.waits_until(order)]


def later_consignments(day: Day) -> tuple[Later, ...]:
    """Those that may not go on the day planned: by date, then by row."""
    days, waiting = OrderDays(day), defaultdict(list)
    for order in day.orders:
        if date := days.waits_until(order):
            waiting[date, _why_later(order, date), order.place].append(order)
    later = (Later(Consignment(tuple(orders)), date, why) for (date, why, _), orders in waiting.items())
    return tuple(sorted(later, key=lambda each: each.date))


def _why_later(order: Order, date: dt.date) -> Fact:
    if order.chosen_day:
        return Fact("dates.chosen", date=date)
    if date == order.not_before:
        return Fact("reason.delivery_date" if order.not_after == date else "reason.not_before", date=date)
    if order.not_before and order.not_after and date < order.not_before:
        return Fact("dates.leaves_ahead", date=date, last=order.not_after)
    return Fact("dates.first_open_day" if order.open_days else "dates.first_possible_day", date=date)


def date_warnings(day: Day) -> list[Fact]:
    """Of the orders that are overdue, and those that go on a day that does not suit them."""
    days, found = OrderDays(day), defaultdict(list)
    for order in day.orders:
        if later := days.waits_until(order):
            if order.chosen_day and order.not_after and later > order.not_after:
                found[order.not_after, "dates.chosen_too_late"].append(order.id)
            continue
        if days.is_overdue(order):
            found[order.not_after or order.not_before or days.today, "plan.overdue"].append(order.id)
        if order.delivery is not Delivery.CARRIER and not takes_deliveries(order, days.today):
            found[days.today, "dates.customer_closed"].append(order.id)
        if order.delivery is Delivery.CARRIER and too_slow(day, Consignment((order,))):
            found[order.not_after or days.today, "dates.arrives_late"].append(order.id)
    return [
        Fact(kind, count=len(ids), orders=tuple(ids), date=date)
        for (date, kind), ids in sorted(found.items())
    ]
