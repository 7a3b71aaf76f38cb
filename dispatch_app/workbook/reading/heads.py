"""An order's head: who it is for, where and when it goes, and who may carry it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from dispatch_app.model import Delivery, Order, Position, Settings, Tariff, Vehicle
from dispatch_app.model.places import Places, described, is_located
from dispatch_app.wording import Fact
from dispatch_app.workbook.fields import GAP, ORDERS, WINDOWS, Merging, values_of, with_delivery, with_values
from dispatch_app.workbook.mapping import Option, titled
from dispatch_app.workbook.reading import addresses, lines, noted_hours, positions, timing
from dispatch_app.workbook.reading.remarks import Remarks
from dispatch_app.workbook.reading.table import Record, Table
from dispatch_app.workbook.values import brief, names

TELLING = ("Name", "Last name", "Billing name", "Address", "Street", "Billing address", "Billing street")
LOCATING = ("Latitude", "Postcode", "Town")
_PLACED = ("Order", "Customer", "Address", "Postcode", "Country", "Vehicle", "Needs", "Currency")
_PLAIN = {
    name: field
    for name, field in ORDERS.items()
    if field.attribute and field.lines is not Merging.SUM and name not in _PLACED
}
"""The fields of a head that go into the order as they are."""


class HeadReader:
    """Makes orders of rows, spelling customers, vehicles and features as the rest of the day does."""

    def __init__(
        self,
        labels: Sequence[str],
        vehicles: Sequence[Vehicle],
        usual: Sequence[Order],
        today: dt.date | None = None,
    ) -> None:
        known = [*labels, *(order.customer for order in usual)]
        self.customers = names.Spellings(known)
        self._by_figures: dict[str, set[str]] = defaultdict(set)
        for label in filter(str.isdigit, known):
            self._by_figures[label.lstrip("0")].add(label)
        self._vehicle_names = [vehicle.name for vehicle in vehicles]
        self._vehicles = names.Spellings(self._vehicle_names)
        self._has_night_shift = any(vehicle.night_shift for vehicle in vehicles)
        self._features = names.Spellings(f for vehicle in vehicles for f in sorted(vehicle.features))
        self.usual: dict[str, list[Order]] = defaultdict(list)
        """Each stored customer's usual order, for each of its places."""
        for order in usual:
            customer = self.customers.add(order.customer)
            self.usual[customer].append(replace(order, customer=customer))
        self._places: dict[str, Places] = {}
        self.remarks = Remarks()
        self.date = self._today = today or dt.date.today()
        """The day planned, once `read` has worked it out."""

    def read(
        self, records: Sequence[Record], settings: Settings, tariff: Tariff
    ) -> list[tuple[Record, Order]]:
        """Returns an order for each record that has a customer, as yet without its goods."""
        records = [record for record in records if record.require("Customer") is not None]
        self.date, timings = timing.day_planned(
            [timing.stated(record) for record in records], settings.date, self._today
        )
        stated = addresses.with_zeros([(record, self._placed(record)) for record in records], tariff)
        has_notes = bool(records) and noted_hours.are_offered(records[0].table.mapped)
        found = []
        for (record, placed), when in zip(stated, timings, strict=True):
            usual = self._usual(record, placed)
            order = self._with_transport(self._completed(placed, record, usual, settings), record, usual)
            if when.windows or record.states(*WINDOWS[0], *WINDOWS[1]):
                windows = timing.windows_on(self.date, when, record)
            else:
                windows = noted_hours.noted(record, record.get("Notes", "").split("; ")) if has_notes else ()
                windows = windows or usual.windows
            order = replace(
                order,
                windows=windows,
                windows_dated=timing.holds_once(when, windows, self._has_night_shift),
                closed=timing.gap(record) if record.states(*GAP) else usual.closed,
                not_before=when.first,
                not_after=when.last,
                first_read=self.date if when.last and not when.first else None,
            )
            timing.check_hours(order, record)
            found.append((record, order))
        self.remarks.make()
        return found

    def _customer(self, record: Record) -> str:
        label = record.get("Customer")
        if (
            self.customers.find(label) is None
            and len(alike := self._by_figures.get(label.lstrip("0"), ())) == 1
        ):
            record.table.remark(Fact("order.customer_taken_as", typed=label, customer=min(alike)))
            return min(alike)
        return self.customers.add(label)

    def _placed(self, record: Record) -> Order:
        """Returns what the row itself says of the place. The billing address is the last resort."""
        order = Order(
            id=record.get("Order", str(record.row)),
            customer=self._customer(record),
            position=positions.position(record, "Latitude", "Longitude"),
        )
        address = addresses.delivery(record)
        if not (address.text or address.postcode or order.position):
            is_stored = any(map(is_located, self.usual.get(order.customer, ())))
            billed = address if is_stored else addresses.billing(record)
            if billed.text or billed.postcode:
                address = billed
                self.remarks.add("order.billing_address", order.id, record)
        return replace(order, address=address.text, postcode=address.postcode, country=address.country)

    def _usual(self, record: Record, order: Order) -> Order:
        if not (stored := self.usual.get(order.customer)):
            return Order(id="", customer=order.customer)
        if order.customer not in self._places:
            self._places[order.customer] = Places(stored)
        fits = self._places[order.customer].fitting(order)
        if len(fits) > 1:
            cause = Fact("doubt.which_place", order=order.id, customer=order.customer)
            offered = (Option(place.place, described(place) or place.place) for place in fits)
            decided = record.table.decide(f"place of {order.id}", cause, offered, [record.row], "Customer")
            return next((place for place in fits if place.place == decided), fits[0])
        return fits[0] if fits else replace(stored[0], address="", postcode="", country="", position=None)

    def _completed(self, order: Order, record: Record, usual: Order, settings: Settings) -> Order:
        known = {
            name: value for name, value in values_of(usual, _PLAIN).items() if ORDERS[name].usual and value
        }
        stated = {name: value for name in _PLAIN if (value := record.get(name)) is not None}
        has_own_name = record.states("Name", "Last name")
        stated["Name"] = lines.name_of(record) if has_own_name else usual.name or lines.name_of(record)
        order = order if "Service min" in known | stated else order.with_usual_service(settings)
        return replace(
            with_values(order, _PLAIN, known | stated),
            address=order.address or usual.address,
            postcode=order.postcode or usual.postcode,
            country=order.country or usual.country,
            position=order.position or usual.position,
        )

    def _with_transport(self, order: Order, record: Record, usual: Order) -> Order:
        is_dangerous = record.get("Dangerous goods") == "yes"
        wants_vehicle = record.get("Vehicle") or record.get("Needs") or is_dangerous
        meant = record.get("Delivery")
        if meant is None and not (wants_vehicle and usual.delivery is Delivery.CARRIER):
            meant = usual.carrier or usual.delivery
        # A flag gives no points, by which a carrier that takes such goods could be told from the others.
        order = with_delivery(
            order, Delivery.OWN if is_dangerous and meant in (None, Delivery.ANY) else meant
        )
        if order.delivery is not Delivery.CARRIER:
            pinned_to, needs = self._pin(record, usual), record.get("Needs", sorted(usual.needs))
        else:
            pinned_to, needs = None, record.get("Needs", ())
            if record.get("Vehicle"):
                record.refuse("Vehicle", Fact("order.pinned_carrier"))
        return replace(order, pinned_to=pinned_to, needs=frozenset(map(self._features.add, needs)))

    def _pin(self, record: Record, usual: Order) -> str | None:
        wanted = record.get("Vehicle", usual.pinned_to)
        found = self._vehicles.find(wanted) if wanted else None
        if wanted and not found and self._vehicle_names:
            if record.states("Vehicle"):
                nearest = names.nearest(wanted, self._vehicle_names)
                offered = (
                    Option("-", Fact("answer.any_vehicle")),
                    *titled(dict.fromkeys([nearest, *self._vehicle_names])),
                )
                question = record.table.value_question(record.table.place["Vehicle"], wanted, offered)
                record.refuse(
                    "Vehicle", Fact("order.no_such_vehicle", vehicle=brief(wanted), nearest=nearest), question
                )
            else:
                record.tell(
                    "Customer", Fact("order.usual_vehicle_away", customers=(usual.name or usual.customer,))
                )
        return found


def name_customers(table: Table) -> None:
    """Lets the name or else the address tell customers apart, in a table that has no column Customer."""
    name = next((name for name in (*TELLING, *LOCATING) if name in table.place), None)
    if name and "Customer" not in table.place:
        table.place["Customer"] = table.place[name]
        table.remark(Fact("order.customers_by", name="Order" if name in LOCATING else name))


def fill_customer(record: Record) -> None:
    """Gives a customer to a row that has none of its own, such as that of a web shop's guest."""
    if record.states("Customer"):
        return
    place = record.table.place
    has_no_column = any(place.get(name) == place.get("Customer") for name in (*TELLING, *LOCATING))
    address = addresses.line(record)
    if has_no_column or address or record.states("Latitude"):
        # A town or a postcode is no single place, so such an order is a customer of its own.
        alone = record.get("Order") if record.states(*LOCATING) else ""
        if customer := lines.name_of(record) or address or alone:
            record.values["Customer"] = " ".join(customer.split())


def check_positions(orders: list[tuple[Record, Order]], depot: Position | None) -> bool:
    """Refuses exchanged coordinates, and returns whether it is the depot's that look so."""
    stated = [order.position for _, order in orders if order.position]
    if not stated:
        return False
    if depot and len(set(stated)) > 1 and all(positions.looks_swapped(place, depot) for place in stated):
        return True
    near = depot or positions.centre(stated)
    for record, order in orders:
        if order.position and positions.looks_swapped(order.position, near):
            record.refuse("Latitude", positions.swapped(order.position))
    return False
