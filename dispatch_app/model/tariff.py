"""What external carriers charge."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from dispatch_app.model import postcodes
from dispatch_app.wording import Fact, Text

if TYPE_CHECKING:
    from dispatch_app.model.day import Order

KG_ROUNDING = 1e-9
_TARIFF, _MINIMUM, _TOLL = Fact("price.tariff"), Fact("price.minimum"), Fact("price.toll")
_CASH_ON_DELIVERY = Fact("price.cash_on_delivery")


class Rate(NamedTuple):
    """One cell of a tariff. `zone` is an upper limit in km, or the name of a postcode zone.

    The limit of an open last band or zone is infinite.
    """

    up_to_kg: float
    zone: float | str
    price: float


class PricePart(NamedTuple):
    label: Fact
    amount: float


@dataclass(frozen=True)
class Offer:
    """A carrier's price for one consignment; the parts add up to it."""

    carrier: Text
    rate: Rate
    chargeable_kg: float
    parts: tuple[PricePart, ...]

    @property
    def price(self) -> float:
        return math.fsum(part.amount for part in self.parts)


@dataclass(frozen=True, kw_only=True)
class Carrier:
    name: Text
    rates: tuple[Rate, ...]
    postcode_zones: Mapping[str, str] = field(default_factory=dict)
    """Zone name by postcode prefix or range. A matching one goes before the km zones."""
    per_100_kg: bool = False
    minimum_charge: float = 0.0
    fuel_percent: float = 0.0
    toll_per_kg: float = 0.0
    kg_per_m3: float = 0.0
    cash_on_delivery_fee: float = 0.0
    takes_adr: bool = False
    transit_days: int = 0
    keeps_windows: bool = False

    def postcode_zone(self, postcode: str, country: str = "") -> str | None:
        """The zone of the smallest prefix or range that holds the postcode."""
        zones = self._zones_holding(postcode, country)
        return zones[0] if len(zones) == 1 else None

    def offer(
        self,
        kg: float,
        km: float | None,
        m3: float = 0.0,
        postcode: str = "",
        *,
        country: str = "",
        cash_on_delivery: bool = False,
    ) -> Offer | None:
        """There is none where the postcode zones cannot be applied, as the price could be another."""
        if self.zone_trouble(postcode, country):
            return None
        zone = self.postcode_zone(postcode, country)
        return self.offer_in(km if zone is None else zone, kg, m3, cash_on_delivery=cash_on_delivery)

    def offer_in(
        self, zone: float | str | None, kg: float, m3: float = 0.0, *, cash_on_delivery: bool = False
    ) -> Offer | None:
        """The offer in a postcode zone, or at so many km, which may be unknown."""
        chargeable_kg = max(kg, m3 * self.kg_per_m3)
        covering = [
            rate
            for rate in self.rates
            if chargeable_kg <= rate.up_to_kg + KG_ROUNDING and _covers(rate, zone)
        ]
        if kg <= 0 or not covering or (zone is None and self._has_km_limits):
            return None
        rate = min(covering)
        return Offer(self.name, rate, chargeable_kg, self._parts(rate, chargeable_kg, cash_on_delivery))

    def zone_trouble(self, postcode: str, country: str = "") -> str | None:
        """The kind of notice that is due if the postcode zones cannot be applied."""
        if not self.postcode_zones:
            return None
        zones = self._zones_holding(postcode, country)
        if not postcode and not zones:
            return "price.no_postcode"
        if len(zones) > 1:
            return "price.no_country"
        return None if zones or any(not isinstance(r.zone, str) for r in self.rates) else "price.in_no_zone"

    @cached_property
    def _has_km_limits(self) -> bool:
        return any(not isinstance(rate.zone, str) and rate.zone < math.inf for rate in self.rates)

    @cached_property
    def _known_zones(self) -> dict[tuple[str, str], list[str]]:
        """A published tariff has thousands of areas, and a plan asks for each postcode many times."""
        return {}

    def _zones_holding(self, postcode: str, country: str) -> list[str]:
        """Several only if the postcode has no country, and the zones of several countries hold it."""
        if (postcode, country) not in self._known_zones:
            code = postcodes.read(postcode, country)
            by_country: dict[str, tuple[float, str]] = {}
            for area, zone in self.postcode_zones.items():
                if (closeness := postcodes.closeness(area, code)) is not None:
                    land = "" if code.country else postcodes.country_of(area)
                    by_country[land] = max(by_country.get(land, (0.0, "")), (closeness, zone))
            best = [by_country[""]] if "" in by_country else by_country.values()
            self._known_zones[postcode, country] = sorted({zone for _, zone in best})
        return self._known_zones[postcode, country]

    def _parts(self, rate: Rate, chargeable_kg: float, cash_on_delivery: bool) -> tuple[PricePart, ...]:
        base = rate.price * chargeable_kg / 100 if self.per_100_kg else rate.price
        charged = max(base, self.minimum_charge)
        label = Fact("price.per_100_kg", rate=rate.price) if self.per_100_kg else _TARIFF
        extras = (
            PricePart(_MINIMUM, charged - base),
            PricePart(self._fuel_label, charged * self.fuel_percent / 100),
            PricePart(_TOLL, chargeable_kg * self.toll_per_kg),
            PricePart(_CASH_ON_DELIVERY, self.cash_on_delivery_fee if cash_on_delivery else 0.0),
        )
        return (PricePart(label, base), *(part for part in extras if part.amount))

    @cached_property
    def _fuel_label(self) -> Fact:
        return Fact("price.fuel", percent=self.fuel_percent)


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

    def offer(
        self,
        kg: float,
        km: float | None,
        m3: float = 0.0,
        postcode: str = "",
        *,
        country: str = "",
        cash_on_delivery: bool = False,
        carrier: Text = "",
    ) -> Offer | None:
        """The cheapest offer, or the named carrier's; None beyond the tables, or without a weight."""
        offers = (
            each.offer(kg, km, m3, postcode, country=country, cash_on_delivery=cash_on_delivery)
            for each in self.named(carrier)
        )
        return min(filter(None, offers), key=lambda offer: offer.price, default=None)

    def zone_notices(self, orders: "Iterable[Order]") -> tuple[Fact, ...]:
        """Names those of the orders to which a carrier's postcode zones cannot be applied."""
        troubled: dict[tuple[str, Text], list[str]] = defaultdict(list)
        for order in orders:
            for carrier in self.named(order.carrier):
                if kind := carrier.zone_trouble(order.postcode, order.country):
                    troubled[kind, carrier.name].append(order.id)
        return tuple(
            Fact(kind, carrier=carrier, orders=tuple(ids), count=len(ids))
            for (kind, carrier), ids in troubled.items()
        )


def _covers(rate: Rate, zone: float | str | None) -> bool:
    if isinstance(zone, str) or isinstance(rate.zone, str):
        return rate.zone == zone
    return zone is None or zone <= rate.zone
