"""Master data: what stays the same from day to day."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dispatch_app.model.day import TrafficPeriod
from dispatch_app.model.hours import Window
from dispatch_app.model.matrix import Matrix
from dispatch_app.model.order import Destination, Product
from dispatch_app.model.settings import Settings
from dispatch_app.model.tariff import Tariff
from dispatch_app.model.vehicle import Place, Vehicle


@dataclass(frozen=True, kw_only=True)
class Customer(Destination):
    """One place of one customer. Its terms hold for every order that does not state its own."""

    last_windows: tuple[Window, ...] = ()
    last_notes: str = ""
    """The hours and notes of its latest order that had any. They may have been meant for that order alone,
    so they are only suggested to a planner who types an order."""


@dataclass(frozen=True, kw_only=True)
class Firm:
    """A firm's master data, which serves for whatever a day's files leave unsaid."""

    settings: Settings | None = None
    """Each setting but the date serves where the files do not state it."""
    vehicles: tuple[Vehicle, ...] = ()
    """The fleet, unless the files list one. Then these fill the empty cells of vehicles of the same name."""
    tariff: Tariff = field(default_factory=Tariff)
    traffic: tuple[TrafficPeriod, ...] = ()
    customers: tuple[Customer, ...] = ()
    matrices: Mapping[str, Matrix] = field(default_factory=dict)
    """These are used when the files hold no matrix at all."""
    places: tuple[Place, ...] = ()
    products: tuple[Product, ...] = ()

    @property
    def is_set_up(self) -> bool:
        return bool(self.vehicles)
