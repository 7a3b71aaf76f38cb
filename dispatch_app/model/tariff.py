"""What external carriers charge."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from dispatch_app.model import postcodes
from dispatch_app.model.rates import (
    ADR,
    ALWAYS,
    CASH_ON_DELIVERY,
    WINDOW,
    Rate,
    ServiceRates,
    Size,
    Surcharge,
    ZoneRates,
    grid_by_zone,
)
from dispatch_app.wording import Fact, Text

_TARIFF, _MINIMUM, _MAXIMUM = Fact("price.tariff"), Fact("price.minimum"), Fact("price.maximum")
_RATE_LABELS = {
    "kg": "price.by_kg",
    "m3": "price.by_m3",
    "pallets": "price.by_pallets",
    "loading metres": "price.by_loading_metres",
}


class Enquiry(NamedTuple):
    """All that a carrier's price for one consignment depends on."""

    kg: float
    km: float | None = None
    m3: float = 0.0
    postcode: str = ""
    country: str = ""
    cash_on_delivery: float = 0.0
    pallets: float = 0.0
    loading_metres: float = 0.0
    parcels: tuple[tuple[int, Size], ...] = ()
    """For each order, the number of its parcels and the size of one. With none, it is a single parcel."""
    extras: frozenset[str] = frozenset()
    """What it asks beyond carriage, in lower case: `adr`, `window`, and its orders' needs."""
    date: dt.date | None = None
    home: str | None = ""
    """The depot's country. It is None if that is unknown and the day's orders go to several countries."""

    @property
    def size(self) -> Size:
        return Size(self.kg, self.m3, self.pallets, self.loading_metres)


class PricePart(NamedTuple):
    label: Fact
    amount: float


@dataclass(frozen=True)
class Offer:
    """A carrier's price for one consignment; the parts add up to it."""

    carrier: Text
    rate: Rate
    """The row that holds for it, or for its heaviest parcel."""
    chargeable_kg: float
    parts: tuple[PricePart, ...]
    parcels: int = 1
    """How many parcels were priced one by one."""

    @property
    def price(self) -> float:
        return math.fsum(part.amount for part in self.parts)

    @property
    def service(self) -> str:
        return self.rate.service


@dataclass(frozen=True, kw_only=True)
class Carrier:
    """One carrier's contract.

    A grid of prices, `per_100_kg` and the four terms after it are a short form. They are turned into rows and
    surcharges before anything is priced, and kept only so that the planner finds them as they were typed.
    """

    name: Text
    rates: tuple[Rate, ...]
    postcode_zones: Mapping[str, str] = field(default_factory=dict)
    """Zone name by postcode prefix or range. A matching one goes before the km zones."""
    is_grid: bool = True
    """Whether its rates are the plain cells of a grid, whose empty cells take the next wider zone's price."""
    per_100_kg: bool = False
    minimum_charge: float = 0.0
    fuel_percent: float = 0.0
    toll_per_kg: float = 0.0
    cash_on_delivery_fee: float = 0.0
    surcharges: tuple[Surcharge, ...] = ()
    kg_per_m3: float = 0.0
    kg_per_pallet: float = 0.0
    kg_per_loading_metre: float = 0.0
    next_band_if_cheaper: bool = False
    per_parcel: bool = False
    country: str = ""
    """The country of the zones that name none. It is empty for the depot's."""
    takes_adr: bool = False
    transit_days: int = 0
    keeps_windows: bool = False

    def offer(self, enquiry: Enquiry) -> Offer | None:
        """There is none where the postcode zones cannot be applied, as the price could be another."""
        return None if self.zone_trouble(enquiry) else self.offer_in(self.postcode_zone(enquiry), enquiry)

    def offer_in(self, zone: str | None, enquiry: Enquiry) -> Offer | None:
        """Returns the cheapest service's offer in this postcode zone, or by km if there is none.

        Only the services that can do most of the extras count.
        """
        able = {name: len(enquiry.extras & self._extras_of(name, enquiry.date)) for name in self.services}
        most = max(able.values(), default=0)
        offers = (self._offer_of(name, zone, enquiry) for name, count in able.items() if count == most)
        return cheapest(offers)

    def can_do(self, extras: Set[str], date: dt.date | None) -> bool:
        """Returns whether one of its services does all of these, which are named as in an Enquiry."""
        return any(extras <= self._extras_of(service, date) for service in self.services or [""])

    def chargeable(self, size: Size) -> Size:
        """Returns the size with the greatest of the weight and of what the other measures count for."""
        kg = (size.m3 * self.kg_per_m3, size.pallets * self.kg_per_pallet)
        return size._replace(kg=max(size.kg, *kg, size.loading_metres * self.kg_per_loading_metre))

    def ran_out(self, date: dt.date) -> dt.date | None:
        """Returns the last day of its prices before this date, if none of them holds on it."""
        if any(first <= date <= last for first, last in self._periods):
            return None
        return max((last for _, last in self._periods if last < date), default=None)

    def postcode_zone(self, enquiry: Enquiry) -> str | None:
        """Returns the priced zone of the smallest prefix or range that holds the postcode."""
        zones = self._zones_at(self._priced_areas, enquiry)
        return zones[0] if len(zones) == 1 else None

    def zone_trouble(self, enquiry: Enquiry) -> str | None:
        """Returns the kind of notice that is due if the postcode zones cannot be applied."""
        if not self.postcode_zones:
            return None
        zones = self._zones_at(self._priced_areas, enquiry)
        if not enquiry.postcode and not zones:
            return "price.no_postcode"
        if len(zones) > 1:
            return "price.no_country"
        if self.needs_country(enquiry):
            return "price.no_zone_country"
        return None if zones or self._has_km_zones else "price.in_no_zone"

    def needs_country(self, enquiry: Enquiry) -> bool:
        """Returns whether the zone of this place depends on the country of the zones, which nobody knows."""
        if enquiry.home is not None or self.country or not enquiry.country:
            return False
        at_home = self.postcode_zone(enquiry._replace(home=enquiry.country))
        return at_home != self.postcode_zone(enquiry)

    @cached_property
    def services(self) -> dict[str, ServiceRates]:
        """Its rows in their long form, by service and zone."""
        if self.is_grid:
            cells = [*map(_per_100_kg, self.rates)] if self.per_100_kg else self.rates
            return {"": ServiceRates(grid_by_zone(cells))} if cells else {}
        found: dict[str, dict[float | str, list[Rate]]] = defaultdict(dict)
        for rate in self.rates:
            found[rate.service].setdefault(rate.zone, []).append(rate)
        return {name: ServiceRates(by_zone) for name, by_zone in found.items()}

    @cached_property
    def kg_limits(self) -> list[float]:
        return sorted({rate.up_to_kg for rate in self.rates})

    @cached_property
    def km_limits(self) -> list[float]:
        return sorted({km for service in self.services.values() for km in service.km_limits})

    @cached_property
    def needs_weight(self) -> bool:
        """Whether none of its prices goes by pallets, volume or loading metres."""
        return self.is_grid or not any(rate.measures(Size(0, 1, 1, 1)) for rate in self.rates)

    @cached_property
    def all_surcharges(self) -> tuple[tuple[Fact, Surcharge], ...]:
        """Its surcharges with their labels, beginning with those of the short form."""
        short = (
            (Fact("price.fuel", percent=self.fuel_percent), Surcharge(percent=self.fuel_percent)),
            (Fact("price.toll"), Surcharge(per_kg=self.toll_per_kg)),
            (
                Fact("price.cash_on_delivery"),
                Surcharge(when=CASH_ON_DELIVERY, amount=self.cash_on_delivery_fee),
            ),
        )
        listed = ((Fact("price.surcharge", name=each.name or each.when), each) for each in self.surcharges)
        return (*((label, each) for label, each in short if each.charge(1, 1, 1)), *listed)

    @property
    def _has_km_zones(self) -> bool:
        return any(service.km_limits for service in self.services.values())

    @cached_property
    def _periods(self) -> set[tuple[dt.date, dt.date]]:
        stated = {(None, None)} if self.is_grid else {(r.valid_from, r.valid_until) for r in self.rates}
        return {(first or dt.date.min, last or dt.date.max) for first, last in stated}

    @cached_property
    def _surcharged_zones(self) -> dict[str, postcodes.Areas]:
        """The zones that have a surcharge and no prices. Such a zone lies within a priced one."""
        named = {each.when.casefold() for each in self.surcharges}
        areas: dict[str, dict[str, str]] = defaultdict(dict)
        for area, zone in self.postcode_zones.items() if named else ():
            if zone.casefold() in named and not any(zone in each.by_zone for each in self.services.values()):
                areas[zone][area] = zone
        return {zone: postcodes.Areas(its) for zone, its in areas.items()}

    @cached_property
    def _priced_areas(self) -> postcodes.Areas:
        apart = self._surcharged_zones
        return postcodes.Areas({area: z for area, z in self.postcode_zones.items() if z not in apart})

    def _zones_at(self, areas: postcodes.Areas, enquiry: Enquiry) -> list[str]:
        country, own = enquiry.country or enquiry.home or "", self.country or enquiry.home
        return areas.zones_at(enquiry.postcode, country, is_home=not country or own in ("", country))

    def _extras_of(self, service: str, date: dt.date | None) -> set[str]:
        stated = {ADR: self.takes_adr, WINDOW: self.keeps_windows}
        listed = (each.when for each in self.surcharges if each.is_for(service, date))
        return {extra.casefold() for extra in (*filter(stated.get, stated), *listed)}

    def _offer_of(self, service: str, zone: str | None, enquiry: Enquiry) -> Offer | None:
        whole = ((1, enquiry.size),)
        lots = sorted(enquiry.parcels or whole, key=lambda lot: lot[1]) if self.per_parcel else whole
        amounts: dict[Fact, float] = defaultdict(float)
        kg = 0.0
        for count, own_size in lots:
            size = self.chargeable(own_size)
            found = self._row(self.services[service], zone, size, enquiry)
            if not found or not found[0].measures(own_size):
                return None
            rate, kg = found[0], kg + count * size.kg
            for label, amount in self._freight(*found, size, enquiry.date):
                amounts[label] += count * amount
        freight = [PricePart(*part) for part in amounts.items()]
        extras = self._surcharges(service, zone, math.fsum(amounts.values()), kg, enquiry)
        return Offer(self.name, rate, kg, (*freight, *extras), sum(count for count, _ in lots))

    def _row(
        self, service: ServiceRates, zone: str | None, size: Size, enquiry: Enquiry
    ) -> tuple[Rate, ZoneRates] | None:
        for each in service.zones(zone, enquiry.km):
            if self.is_grid and zone not in (None, each):  # A grid's postcode zone has its own column alone.
                break
            if rate := service.rates_in(each).find(size, enquiry.date):
                return rate, service.rates_in(each)
        return None

    def _freight(self, rate: Rate, zone: ZoneRates, size: Size, date: dt.date | None) -> Iterator[PricePart]:
        def charged(row: Rate, kg: float) -> float:
            return min(max(row.freight(size._replace(kg=kg)), self.minimum_charge), row.maximum)

        base, freight = rate.base(size), charged(rate, size.kg)
        heavier = zone.cheapest_heavier(rate, size, date) if self.next_band_if_cheaper else None
        if heavier and charged(*heavier) < freight:
            yield PricePart(Fact("price.next_band", kg=heavier[1]), charged(*heavier))
            return
        yield PricePart(_label(rate), base)
        if freight != base:
            yield PricePart(_MINIMUM if freight > base else _MAXIMUM, freight - base)

    def _surcharges(
        self, service: str, zone: str | None, freight: float, kg: float, enquiry: Enquiry
    ) -> Iterator[PricePart]:
        zones = (name for name, areas in self._surcharged_zones.items() if self._zones_at(areas, enquiry))
        cash = CASH_ON_DELIVERY if enquiry.cash_on_delivery else ALWAYS
        due = {ALWAYS, cash, *enquiry.extras, *(name.casefold() for name in (zone or ALWAYS, *zones))}
        for label, each in self.all_surcharges:
            is_due = each.when.casefold() in due and each.is_for(service, enquiry.date)
            if is_due and (amount := each.charge(freight, kg, enquiry.cash_on_delivery)):
                yield PricePart(label, amount)


@dataclass(frozen=True)
class Tariff:
    carriers: tuple[Carrier, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.carriers)

    def named(self, carrier: Text) -> tuple[Carrier, ...]:
        """The carrier of that name, if there is one. With no name, all of them."""
        return tuple(
            each for each in self.carriers if str(carrier).casefold() in ("", str(each.name).casefold())
        )

    def offer(self, enquiry: Enquiry) -> Offer | None:
        """Returns the cheapest offer, or None beyond the tables or for a load that they cannot measure."""
        return cheapest(carrier.offer(enquiry) for carrier in self.carriers)


def cheapest(offers: Iterable[Offer | None]) -> Offer | None:
    return min(filter(None, offers), key=lambda offer: offer.price, default=None)


def _per_100_kg(cell: Rate) -> Rate:
    return Rate(cell.up_to_kg, cell.zone, rate=cell.price, per=100.0)


def _label(rate: Rate) -> Fact:
    if not rate.rate:
        return _TARIFF
    if rate.price or rate.above:
        further = _label(rate._replace(price=0.0, above=0.0))
        return Fact("price.with_rate", price=rate.price, rate=further, above=rate.above)
    if (rate.per, rate.unit) == (100, "kg"):
        return Fact("price.per_100_kg", rate=rate.rate)
    return Fact(_RATE_LABELS[rate.unit], rate=rate.rate, per=rate.per)
