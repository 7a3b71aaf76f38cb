"""The answer for one day. Times are minutes from the day's midnight."""

import datetime as dt
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from dispatch_app.model import hours
from dispatch_app.model.chart import Colour
from dispatch_app.model.hours import Window
from dispatch_app.model.load import Load
from dispatch_app.model.objective import Objective
from dispatch_app.model.order import Order
from dispatch_app.model.tariff import Offer
from dispatch_app.model.vehicle import Vehicle
from dispatch_app.wording import Fact, Text


@dataclass(frozen=True)
class Consignment:
    """Orders for one place that travel together."""

    orders: tuple[Order, ...]

    @cached_property
    def order_ids(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(order.id for order in self.orders))

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """What edits take, to mean these pieces of a split order and no others."""
        return tuple(order.key for order in self.orders)

    def holds(self, key: str) -> bool:
        """This order or piece. The id of a split order means any of its pieces."""
        return key in self.keys or key in self.order_ids

    @cached_property
    def pieces(self) -> dict[str, int]:
        """How many pieces it holds of each split order."""
        return dict(Counter(order.id for order in self.orders if order.piece))

    @cached_property
    def customer(self) -> str:
        return self.orders[0].customer

    @cached_property
    def place(self) -> str:
        return self.orders[0].place

    @cached_property
    def label(self) -> Text:
        return self._named.label

    @cached_property
    def heading(self) -> Text:
        return self._named.heading

    @property
    def _named(self) -> Order:
        return next((order for order in self.orders if order.name), self.orders[0])

    @cached_property
    def has_cash(self) -> bool:
        return any(order.cash_on_delivery for order in self.orders)

    @property
    def in_words(self) -> Fact:
        """To begin a sentence with."""
        kind = "name.part" if self.pieces else "name.consignment"
        return Fact(kind, count=len(self.order_ids), orders=self.order_ids, customer=self.label)

    @cached_property
    def postcode(self) -> str:
        return next((order.postcode for order in self.orders if order.postcode), "")

    @cached_property
    def country(self) -> str:
        return next((order.country for order in self.orders if order.country), "")

    @cached_property
    def carrier(self) -> str:
        """The one carrier that may have it, if its orders name one."""
        return next((order.carrier for order in self.orders if order.carrier), "")

    @cached_property
    def load(self) -> Load:
        return Load.total(order.load for order in self.orders)

    @cached_property
    def collect(self) -> Load:
        return Load.total(order.collect for order in self.orders)

    @cached_property
    def adr_points(self) -> float:
        return math.fsum(order.adr_points for order in self.orders)

    @cached_property
    def service_min(self) -> float:
        """The longest time that an order states, or the usual one with the handling of the others' loads."""
        handled = [order for order in self.orders if any(order.handling)]
        usual = max((order.service_min for order in handled), default=0.0)
        handling = sum(order.handling_min for order in handled)
        return max(usual + handling, *(order.service_min for order in self.orders))

    @cached_property
    def ready_at(self) -> float:
        """The earliest departure of the trip that carries it."""
        return max(order.ready_at for order in self.orders)

    @cached_property
    def pinned_to(self) -> str | None:
        return next((order.pinned_to for order in self.orders if order.pinned_to), None)

    @cached_property
    def needs(self) -> frozenset[str]:
        return frozenset().union(*(order.needs for order in self.orders))

    @property
    def stated_windows(self) -> tuple[Window, ...]:
        """Those of all its orders, whether or not they meet."""
        stated = (window for order in self.orders for window in order.open_windows if window != Window())
        return tuple(dict.fromkeys(stated))

    @cached_property
    def windows(self) -> tuple[Window, ...]:
        """When all its orders are welcome; empty when that is all day."""
        shared: tuple[Window, ...] = hours.ALL_DAY
        for order in self.orders:
            shared = hours.shared(shared, order.open_windows or hours.ALL_DAY)
        return tuple(window for window in shared if window != Window())


def count_orders(consignments: Iterable[Consignment]) -> int:
    """A split order counts once, however many of them hold its pieces."""
    return len({order_id for consignment in consignments for order_id in consignment.order_ids})


@dataclass(frozen=True, kw_only=True)
class Stop:
    consignment: Consignment
    arrive: float
    start: float
    leave: float
    leg_km: float
    """From the stop before."""
    early_min: float = 0.0
    late_min: float = 0.0
    penalty: float = 0.0
    misses_window: bool = False
    """Outside its windows and any flexibility. That is a broken rule, and has no minutes or penalty."""


@dataclass(frozen=True)
class Break:
    start: float
    minutes: float


def loads_on_board(trip: Sequence[Consignment]) -> list[Load]:
    """On leaving, and after each stop."""
    loads = [Load.total(consignment.load for consignment in trip)]
    for consignment in trip:
        amounts = zip(loads[-1], consignment.load, consignment.collect, strict=True)
        loads.append(Load(*(on_board - off + on for on_board, off, on in amounts)))
    return loads


def circuit_label(vehicle: Vehicle, trip: int) -> Text:
    return vehicle.name if trip == 1 else Fact("name.later_trip", vehicle=vehicle.name, trip=trip)


@dataclass(frozen=True, kw_only=True)
class Circuit:
    """One trip, as a rule from the depot and back. With one stop it is a dedicated trip."""

    vehicle: Vehicle
    trip: int
    """Which of the vehicle's trips this is, from 1. `vehicle.reload_min` passes before a later one."""
    depart: float
    back: float
    stops: tuple[Stop, ...]
    breaks: tuple[Break, ...] = ()
    km: float
    driving_min: float
    cost: float
    """The first trip bears the fixed cost, and a later one the hours since the trip before."""
    proven_optimal: bool = False
    """No other order of these stops has a lower measure."""
    violations: tuple[Fact, ...] = ()
    """The rules that it breaks, as facts; none in what `plan_day` returns."""
    start_at: str = ""
    end_at: str = ""
    """The vehicle's own on its first and its last trip, and otherwise empty for the depot."""

    @property
    def label(self) -> Text:
        return circuit_label(self.vehicle, self.trip)

    @property
    def load(self) -> Load:
        """On leaving."""
        return Load.total(stop.consignment.load for stop in self.stops)

    @property
    def collected(self) -> Load:
        return Load.total(stop.consignment.collect for stop in self.stops)

    @property
    def peak_load(self) -> Load:
        return Load(*map(max, zip(*loads_on_board([stop.consignment for stop in self.stops]), strict=True)))

    @property
    def adr_points(self) -> float:
        return math.fsum(stop.consignment.adr_points for stop in self.stops)


@dataclass(frozen=True)
class Shipment:
    """A consignment on the carrier list. It has no offer when it must go there and the tariff has none."""

    consignment: Consignment
    offer: Offer | None
    violations: tuple[Fact, ...] = ()
    """Why the carrier should not have it, as facts; none in what `plan_day` returns."""

    @property
    def carrier_name(self) -> Text:
        """Empty if there is no offer and its orders name no carrier."""
        return self.offer.carrier if self.offer else self.consignment.carrier


@dataclass(frozen=True)
class Unplanned:
    consignment: Consignment
    reason: Fact

    @property
    def warning(self) -> Fact:
        return Fact("day.unplanned", consignment=self.consignment.in_words, reason=self.reason)


@dataclass(frozen=True)
class Later:
    """A consignment for a day after the one planned."""

    consignment: Consignment
    date: dt.date
    reason: Fact
    expected_cost: float | None = None
    """An estimate, where it could go today and waits for a cheaper day."""


@dataclass(frozen=True)
class Outlook:
    """What waiting holds for a consignment that may go today and has days to spare."""

    consignment: Consignment
    waits: bool
    date: dt.date
    cost: float | None
    """What it is expected to add to the later days; None if they may have no room for it."""


class Decision(StrEnum):
    CIRCUIT = "circuit"
    DEDICATED = "dedicated"
    CARRIER = "carrier"
    UNPLANNED = "unplanned"
    LATER = "later"

    @property
    def label(self) -> Fact:
        return Fact(f"name.{self}")


@dataclass(frozen=True)
class Option:
    """One way to deliver a consignment with the rest of the plan as it is; no cost where it cannot."""

    cost: float | None
    note: Text
    """A label for where it would ride, or sentences on the price or on what stands in the way."""
    extra_km: float | None = None
    vehicle: str | None = None


@dataclass(frozen=True, kw_only=True)
class Advice:
    """Why a consignment goes the way it does. The chart figures are None without a carrier offer."""

    consignment: Consignment
    decision: Decision
    reason: Fact
    on_circuit: Option
    dedicated: Option
    by_carrier: Option
    offer: Offer | None = None
    distance_km: float | None = None
    max_detour_km: float | None = None
    max_dedicated_km: float | None = None
    colour: Colour | None = None
    dedicated_above_kg: float | None = None
    chart_cell: tuple[int, int] | None = None
    """Band and zone in the day's chart."""
    by_waiting: Option | None = None
    """Only where it has days to spare. The cost is an estimate."""


@dataclass(frozen=True, kw_only=True)
class Totals:
    """Of the day planned alone."""

    cost: float
    carrier_cost: float
    km: float
    driving_min: float
    working_min: float
    """From each vehicle's first departure to its last return."""
    vehicles: int
    load_share: float | None
    """The mean share of its tightest capacity that a circuit fills; None when nothing is limited."""
    carrier_orders: int
    unplanned_orders: int


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Each order or piece is in one of `circuits`, `carrier`, `unplanned` and `later`, and in `advice`."""

    objective: Objective
    circuits: tuple[Circuit, ...]
    """By vehicle, then by trip."""
    carrier: tuple[Shipment, ...] = ()
    unplanned: tuple[Unplanned, ...] = ()
    advice: tuple[Advice, ...] = ()
    proven_optimal: bool = False
    """No plan for these consignments leaves fewer orders unplanned or costs less."""
    warnings: tuple[Fact, ...] = ()
    later: tuple[Later, ...] = ()
    outlooks: tuple[Outlook, ...] = ()
    """Where there are any, a proof covers the orders that go today, and not the choice of them."""

    @property
    def broken_rules(self) -> tuple[Fact, ...]:
        """They are among the warnings too."""
        return tuple(
            fault for items in (self.circuits, self.carrier) for item in items for fault in item.violations
        )

    @property
    def totals(self) -> Totals:
        circuits = self.circuits
        carrier_cost = sum(shipment.offer.price for shipment in self.carrier if shipment.offer)
        first_departure = {circuit.vehicle.name: circuit.depart for circuit in reversed(circuits)}
        last_return = {circuit.vehicle.name: circuit.back for circuit in circuits}
        shares = [s for c in circuits if (s := c.peak_load.share_of(c.vehicle.capacity)) is not None]
        return Totals(
            cost=carrier_cost + sum(circuit.cost for circuit in circuits),
            carrier_cost=carrier_cost,
            km=sum(circuit.km for circuit in circuits),
            driving_min=sum(circuit.driving_min for circuit in circuits),
            working_min=sum(last_return.values()) - sum(first_departure.values()),
            vehicles=len(last_return),
            load_share=sum(shares) / len(shares) if shares else None,
            carrier_orders=count_orders(shipment.consignment for shipment in self.carrier),
            unplanned_orders=count_orders(item.consignment for item in self.unplanned),
        )
