"""The next few days as this morning knows them: their vehicles, their orders, and those still to come in."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from dispatch_app.model import Consignment, Day, Objective, Order, Vehicle
from dispatch_app.planning.rules.calendar import ONE_DAY, works_on
from dispatch_app.planning.rules.consignments import form_consignments
from dispatch_app.planning.rules.dates import OrderDays, on_date
from dispatch_app.planning.rules.offers import must_go_by_carrier, offer_for

TODAY = 0
DAYS_WEIGHED = 2
"""Of each consignment's later days. What lies beyond them is weighed on a later morning."""
WEEK = dt.timedelta(7)
BUSY_DEVIATIONS, BUSY_FACTOR = 1.0, 1.15
"""A busy day has so many standard deviations more orders than usual, and at least so many times as many."""


class Demand(NamedTuple):
    """A consignment in a scenario."""

    consignment: Consignment
    prices: dict[int, float]
    """By the days of the horizon on which it may go: the carrier's price, or infinity."""
    days_beyond: int
    """How many more days it has after the horizon."""
    number: int
    """Its place in `Horizon.known`, or that of its model."""
    is_drawn: bool = False
    """It stands in for an order that has not come in yet."""

    def after(self, day: int) -> "Demand":
        return self._replace(prices={later: price for later, price in self.prices.items() if later > day})

    def only_on(self, day: int, price: float) -> "Demand":
        return self._replace(prices={day: price}, days_beyond=0)


class Horizon:
    """`known` begins with today's consignments, and `flexible` numbers those of them that could wait."""

    def __init__(self, day: Day, objective: Objective, later_fleet: Sequence[Vehicle]) -> None:
        self.day, self.objective = day, objective
        self._days = OrderDays(replace(day, vehicles=tuple(later_fleet)))
        todays = form_consignments(day, objective)
        spare = [self._later_days(consignment) for consignment in todays]
        weighed = sorted({date for dates in spare for date in dates[:DAYS_WEIGHED]})
        self.dates = [day.date, *(date for date in weighed if date - weighed[0] < WEEK)]
        self.todays = [self._demand(each, [day.date, *spare[n]], n) for n, each in enumerate(todays)]
        self.flexible = [demand.number for demand in self.todays if len(demand.prices) > 1]
        self.fleet = list(self._fleet(later_fleet))
        self.known = list(self.todays)
        if self.flexible:
            self._add_announced()
            self._models, self._rate = self._arrivals()

    def draw(self, rng: np.random.Generator, first: int, busy: bool = False) -> list[Demand]:
        """Orders that might yet come in for a day, modelled on those that came in for today."""
        rate = self._rate * (max(1 + BUSY_DEVIATIONS / math.sqrt(self._rate), BUSY_FACTOR) if busy else 1)
        expected = max(rate - sum(min(demand.prices) == first for demand in self.known), 0)
        count, drawn = round(expected) if busy else rng.poisson(expected), []
        for index in rng.integers(len(self._models), size=count):
            model, day_count = self._models[index]
            prices = dict.fromkeys(range(first, len(self.dates))[:day_count], model.prices[TODAY])
            drawn.append(Demand(model.consignment, prices, day_count - len(prices), model.number, True))
        return drawn

    @property
    def announced_share(self) -> float:
        """How much of the later days' new orders is known already."""
        return min((len(self.known) - len(self.todays)) / (self._rate * (len(self.dates) - 1)), 1.0)

    @cached_property
    def nearest(self) -> list[np.ndarray]:
        """The km and the minutes from each known consignment to the nearest other, or to the depot."""
        places = [*(demand.consignment.place for demand in self.known), self.day.settings.depot]
        found = []
        for sheet in (self.objective.km_sheet, self.objective.min_sheet):
            legs = self.day.matrices[sheet].between(places)
            np.fill_diagonal(legs, np.nan)
            found.append(np.nan_to_num(np.fmin.reduce(legs, axis=1)))
        return found

    def _later_days(self, consignment: Consignment) -> list[dt.date]:
        """There is nothing to gain for what must go by carrier, and the pieces of an order go on one day."""
        if must_go_by_carrier(consignment) or not all(map(may_have_days_to_spare, consignment.orders)):
            return []
        return [date for date in self._shared_days(consignment) if date > self.day.date]

    def _shared_days(self, consignment: Consignment) -> list[dt.date]:
        own = (
            [o.chosen_day] if o.chosen_day else self._days.within_longest_wait(o) for o in consignment.orders
        )
        return sorted(set.intersection(*map(set, own)))

    def _demand(self, consignment: Consignment, dates: Sequence[dt.date], number: int) -> Demand:
        prices = {day: self._price(consignment, date) for day, date in enumerate(self.dates) if date in dates}
        return Demand(consignment, prices, sum(date > self.dates[-1] for date in dates), number)

    def _price(self, consignment: Consignment, date: dt.date) -> float:
        if offer := offer_for(on_date(self.day, date), consignment):
            return offer.price
        return 0.0 if must_go_by_carrier(consignment) else math.inf

    def _fleet(self, later_fleet: Sequence[Vehicle]) -> Iterator[tuple[int, Vehicle]]:
        """Each vehicle once for each day that it works. Weekdays keep its copies apart in the search."""
        today = self.day.date
        yield from ((TODAY, replace(v, days=frozenset())) for v in self.day.vehicles if works_on(v, today))
        for number, date in islice(enumerate(self.dates), 1, None):
            weekdays = frozenset({today.weekday(), date.weekday()})
            yield from ((number, replace(v, days=weekdays)) for v in later_fleet if works_on(v, date))

    def _add_announced(self) -> None:
        """The orders that have come in and may not go yet."""
        by_first_day: dict[dt.date, list[Order]] = defaultdict(list)
        for order in self.day.orders:
            if (first := self._days.waits_until(order)) and first <= self.dates[-1]:
                by_first_day[first].append(order)
        for first, orders in by_first_day.items():
            then = replace(on_date(self._days.day, first), orders=tuple(orders))
            for consignment in form_consignments(then, self.objective):
                demand = self._demand(consignment, self._shared_days(consignment) or [first], len(self.known))
                if demand.prices:
                    self.known.append(demand)

    def _arrivals(self) -> tuple[list[tuple[Demand, int]], float]:
        """Today's new consignments with their number of days, and how many come in on a day.

        Those that have waited before are no fair sample: they are the light and the far ones.
        """
        today, by_first_day = self.day.date, defaultdict(list)
        for demand in self.todays:
            first = max(order.not_before or today for order in demand.consignment.orders)
            by_first_day[first].append((demand, self._day_count(demand.consignment, first)))
        most = max(by_first_day.values(), key=len)
        return most if 2 * len(by_first_day[today]) < len(most) else by_first_day[today], len(most)

    def _day_count(self, consignment: Consignment, first: dt.date) -> int:
        past = self._days.calendar.working_days(self.day.date - ONE_DAY, -ONE_DAY)
        waited = sum(date >= first for date in islice(past, WEEK.days))
        later = self._later_days(consignment)
        return waited + 1 + len(later) if any(order.not_after for order in consignment.orders) else 1


def may_have_days_to_spare(order: Order) -> bool:
    return order.not_after not in (None, order.not_before) and not order.chosen_day and not order.piece
