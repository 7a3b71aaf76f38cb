"""The rows of a carrier's contract, and the index that finds the row for a load."""

import datetime as dt
import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

UNITS = ("kg", "m3", "pallets", "loading metres")
"""What a rate may be charged by, in the order of the fields of Size."""
ALWAYS, CASH_ON_DELIVERY, ADR, WINDOW = "always", "cash on delivery", "ADR", "window"
"""When a surcharge is due, unless it names a zone or a need."""
ROUNDING = 1e-9
_KG_LIMIT = attrgetter("up_to_kg")


class Size(NamedTuple):
    """The measures by which a carrier may charge for a consignment or a parcel."""

    kg: float
    m3: float = 0.0
    pallets: float = 0.0
    loading_metres: float = 0.0


class Rate(NamedTuple):
    """One row of a price list. `zone` is an upper limit in km, or the name of a postcode zone.

    Limits are inclusive, and infinite where there is none.
    """

    up_to_kg: float = math.inf
    zone: float | str = math.inf
    price: float = 0.0
    service: str = ""
    up_to_m3: float = math.inf
    up_to_pallets: float = math.inf
    up_to_loading_metres: float = math.inf
    rate: float = 0.0
    """It is added to the price for each `per` of the `unit` above the amount `above`."""
    per: float = 1.0
    unit: str = "kg"
    above: float = 0.0
    started: bool = False
    """Whether a begun `per` counts whole."""
    minimum: float = 0.0
    maximum: float = math.inf
    valid_from: dt.date | None = None
    valid_until: dt.date | None = None

    @property
    def limits(self) -> Size:
        return Size(self.up_to_kg, self.up_to_m3, self.up_to_pallets, self.up_to_loading_metres)

    @property
    def is_plain(self) -> bool:
        """Whether it is no more than a price for a weight and a zone, as a cell of a grid is."""
        return self[3:] == _PLAIN

    def holds(self, size: Size, date: dt.date | None) -> bool:
        return (
            size.kg <= self.up_to_kg + ROUNDING
            and size.m3 <= self.up_to_m3 + ROUNDING
            and size.pallets <= self.up_to_pallets + ROUNDING
            and size.loading_metres <= self.up_to_loading_metres + ROUNDING
            and is_valid(self, date)
        )

    def measures(self, size: Size) -> bool:
        """Returns whether the load is known in a unit that this row goes by. A flat price goes by weight."""
        named = {unit for unit, limit in zip(UNITS, self.limits, strict=True) if limit < math.inf}
        units = {self.unit} if self.rate and not self.price and not self.minimum else named
        return any(size[UNITS.index(unit)] > 0 for unit in units or {self.unit})

    def base(self, size: Size) -> float:
        """Returns the freight before the minimum and the maximum."""
        if not self.rate:
            return self.price
        amount = max(size[UNITS.index(self.unit)] - self.above, 0.0)
        if self.started:
            return self.price + self.rate * math.ceil(amount / self.per - ROUNDING)
        return self.price + self.rate * amount / self.per

    def freight(self, size: Size) -> float:
        return min(max(self.base(size), self.minimum), self.maximum)


_PLAIN = Rate()[3:]


@dataclass(frozen=True, kw_only=True)
class Surcharge:
    """What a carrier adds to the freight. Surcharges do not compound."""

    name: str = ""
    service: str = ""
    """It is empty for all of the carrier's services."""
    when: str = ALWAYS
    amount: float = 0.0
    per_kg: float = 0.0
    percent: float = 0.0
    percent_of_cash: float = 0.0
    minimum: float = 0.0
    valid_from: dt.date | None = None
    valid_until: dt.date | None = None

    def is_for(self, service: str, date: dt.date | None) -> bool:
        return self.service.casefold() in ("", service.casefold()) and is_valid(self, date)

    def charge(self, freight: float, kg: float, cash: float) -> float:
        shares = freight * self.percent / 100 + cash * self.percent_of_cash / 100
        return max(self.amount + kg * self.per_kg + shares, self.minimum)


def is_valid(row: Rate | Surcharge, date: dt.date | None) -> bool:
    """Returns whether a row holds on this date. With no date, every row does."""
    return date is None or (row.valid_from or date) <= date <= (row.valid_until or date)


class ZoneRates:
    """The rows of one service in one zone, with the least limits first."""

    def __init__(self, rates: Iterable[Rate]) -> None:
        self.rates = sorted(rates, key=_precedence)
        self._heavier: dict[object, tuple[list[float], list[tuple[float, float, Rate]]]] = {}

    def find(self, size: Size, date: dt.date | None) -> Rate | None:
        rates = self.rates
        first = bisect_left(rates, size.kg - ROUNDING, key=_KG_LIMIT)
        return next((rates[n] for n in range(first, len(rates)) if rates[n].holds(size, date)), None)

    def cheapest_heavier(self, rate: Rate, size: Size, date: dt.date | None) -> tuple[Rate, float] | None:
        """Returns the heavier band whose lightest consignment costs least, with that consignment's kg."""
        if (key := (size[1:], date)) not in self._heavier:
            self._heavier[key] = self._cheapest_after_each_limit(size._replace(kg=0.0), date)
        limits, cheapest = self._heavier[key]
        number = bisect_left(limits, rate.up_to_kg)
        return (cheapest[number][2], cheapest[number][1]) if number < len(cheapest) else None

    def _cheapest_after_each_limit(
        self, size: Size, date: dt.date | None
    ) -> tuple[list[float], list[tuple[float, float, Rate]]]:
        holding = (rate for rate in self.rates if rate.holds(size, date))
        bands = [next(same) for _, same in groupby(holding, _KG_LIMIT)]
        cheapest: list[tuple[float, float, Rate]] = []
        for number in range(len(bands) - 1, 0, -1):
            band = bands[number]
            kg = min(bands[number - 1].up_to_kg + 1, band.up_to_kg)
            freight = band.freight(size._replace(kg=kg))
            cheapest.append(cheapest[-1] if cheapest and cheapest[-1][0] < freight else (freight, kg, band))
        return [band.up_to_kg for band in bands], cheapest[::-1]


class ServiceRates:
    """The rows of one service, by zone. A zone's rows are put in order when it is first asked for."""

    def __init__(self, by_zone: dict[float | str, list[Rate]]) -> None:
        self.by_zone = by_zone
        self._ordered: dict[float | str, ZoneRates] = {}

    @cached_property
    def km_limits(self) -> list[float]:
        return sorted(zone for zone in self.by_zone if not isinstance(zone, str))

    def zones(self, name: str | None, km: float | None) -> Iterator[float | str]:
        """Yields the zones that hold for a place: its postcode zone, and then the km limits from the nearest.

        No km limit holds for a place whose distance is unknown, unless the service has no finite one.
        """
        if name is not None and name in self.by_zone:
            yield name
        if km is not None or self.km_limits == [math.inf]:
            first = bisect_left(self.km_limits, km or 0.0)
            yield from (self.km_limits[n] for n in range(first, len(self.km_limits)))

    def rates_in(self, zone: float | str) -> ZoneRates:
        if zone not in self._ordered:
            self._ordered[zone] = ZoneRates(self.by_zone[zone])
        return self._ordered[zone]


def grid_by_zone(cells: Sequence[Rate]) -> dict[float | str, list[Rate]]:
    """Returns a grid's cells by zone. An empty cell of a km zone gets that of the next wider one."""
    by_zone: dict[float | str, list[Rate]] = defaultdict(list)
    for cell in cells:
        by_zone[cell.zone].append(cell)
    wider: dict[float, Rate] = {}
    for km in sorted((zone for zone in by_zone if not isinstance(zone, str)), reverse=True):
        wider |= {cell.up_to_kg: cell for cell in reversed(by_zone[km])}
        by_zone[km] = list(wider.values())
    return dict(by_zone)


def _precedence(rate: Rate) -> tuple[float, ...]:
    """Of two rows with the same limits, the one that began later goes first."""
    begins = rate.valid_from.toordinal() if rate.valid_from else 0
    return rate.up_to_kg, rate.up_to_pallets, rate.up_to_loading_metres, rate.up_to_m3, -begins
