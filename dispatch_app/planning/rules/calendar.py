"""When the firm, its vehicles and its carriers work."""

import datetime as dt
from collections.abc import Callable, Container, Iterable, Iterator
from functools import cache
from itertools import islice

from dispatch_app.model import Carrier, Day, Fact, InputError, Order, Settings, Vehicle

ONE_DAY = dt.timedelta(1)


class Calendar:
    """Raises InputError if the settings name public holidays that are not known."""

    def __init__(self, settings: Settings) -> None:
        self._weekdays = settings.working_days or frozenset(range(7))
        self._holidays = public_holidays(settings.public_holidays)
        self._closed_days = settings.closed_days

    def is_working(self, date: dt.date) -> bool:
        return date not in self._closed_days and self._carriers_work(date)

    def _carriers_work(self, date: dt.date) -> bool:
        return date.weekday() in self._weekdays and date not in self._holidays

    def working_days(self, first: dt.date, step: dt.timedelta = ONE_DAY) -> Iterator[dt.date]:
        """From this day on, itself included."""
        return filter(self.is_working, _dates_from(first, step))

    def next_working_day(self, date: dt.date) -> dt.date:
        return self.shifted(date, 1)

    def shifted(self, date: dt.date, days: int) -> dt.date:
        """So many working days later, or earlier if negative."""
        return _shifted(date, days, self.is_working)

    def after_transit(self, date: dt.date, days: int) -> dt.date:
        """So many days in transit later, or earlier if negative. Carriers drive on the firm's closed days."""
        return _shifted(date, days, self._carriers_work)

    def arrival(self, carrier: Carrier, order: Order, leaves: dt.date) -> dt.date:
        """The carrier delivers on the first of the customer's weekdays after its days in transit."""
        date = self.after_transit(leaves, carrier.transit_days)
        return next(each for each in week_from(date) if takes_deliveries(order, each))

    def is_in_time(self, carrier: Carrier, orders: Iterable[Order], leaves: dt.date) -> bool:
        """For an order that is overdue already, every carrier will do."""
        return not carrier.transit_days or all(
            self.arrival(carrier, order, leaves) <= order.not_after
            for order in orders
            if order.not_after and order.not_after >= leaves
        )


def _dates_from(date: dt.date, step: dt.timedelta) -> Iterator[dt.date]:
    while dt.date.min < date < dt.date.max:
        yield date
        date += step


def _shifted(date: dt.date, days: int, counts: Callable[[dt.date], bool]) -> dt.date:
    if not days:
        return date
    step = ONE_DAY if days > 0 else -ONE_DAY
    others = (each for each in _dates_from(date, step) if each != date and counts(each))
    return next(islice(others, abs(days) - 1, None), date)


@cache
def public_holidays(code: str) -> Container[dt.date]:
    """Of a country or a part of one, such as `CZ` or `DE-BY`. Raises InputError if there is none such."""
    if not code:
        return ()
    import holidays  # Most days name none, and need not wait for the import.

    country, _, part = code.upper().partition("-")
    try:
        return holidays.country_holidays(country, subdiv=part or None)
    except NotImplementedError:
        raise InputError(Fact("dates.unknown_holidays", code=code)) from None


def week_from(date: dt.date) -> list[dt.date]:
    first = min(date, dt.date.max - 6 * ONE_DAY)
    return [first + number * ONE_DAY for number in range(7)]


def takes_deliveries(order: Order, date: dt.date) -> bool:
    return not order.open_days or date.weekday() in order.open_days


def works_on(vehicle: Vehicle, date: dt.date) -> bool:
    """On a day that is worked at all. The day planned is one, whatever the calendar says."""
    return not vehicle.days or date.weekday() in vehicle.days


def has_day_off(day: Day, vehicle: Vehicle) -> bool:
    return bool(vehicle.days) and not works_on(vehicle, day.date)
