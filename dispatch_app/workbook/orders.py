"""An order's head: who it is for, where and when it goes, and who may carry it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from dispatch_app.model import Delivery, Order, Position, Vehicle
from dispatch_app.model.day import Priority
from dispatch_app.model.places import fitting, is_located
from dispatch_app.wording import Fact, Text
from dispatch_app.workbook import addresses, names, places, timing
from dispatch_app.workbook.findings import brief
from dispatch_app.workbook.notices import Notices
from dispatch_app.workbook.order_words import Meanings
from dispatch_app.workbook.tables import Record, Table

TELLING = ("Name", "Billing name", "Address", "Street", "Billing address", "Billing street")
LOCATING = ("Latitude", "Postcode", "Town")


class OrderReader:
    """Makes orders of rows, spelling customers, vehicles and features as the rest of the day does."""

    def __init__(
        self,
        labels: Sequence[str],
        vehicles: Sequence[Vehicle],
        usual: Sequence[Order],
        carriers: Sequence[Text] = (),
    ) -> None:
        self.customers = names.Spellings([*labels, *(order.customer for order in usual)])
        self.known = {self.customers.add(label) for label in [*labels, *(order.customer for order in usual)]}
        self.vehicle_names = [vehicle.name for vehicle in vehicles]
        self.vehicles = names.Spellings(self.vehicle_names)
        self.features = names.Spellings(f for vehicle in vehicles for f in sorted(vehicle.features))
        self.usual: dict[str, list[Order]] = defaultdict(list)
        """Each stored customer's usual order, for each of its places."""
        for order in usual:
            customer = self.customers.add(order.customer)
            self.usual[customer].append(replace(order, customer=customer))
        self.meanings, self.notices = Meanings(carriers), Notices()

    def read(
        self, records: Sequence[Record], date: dt.date | None = None, usual_service_min: float = 0.0
    ) -> list[tuple[Record, Order]]:
        """One order for each record that has a customer, as yet without its goods."""
        records = [record for record in records if record.require("Customer") is not None]
        planned, timings = timing.day_planned(
            [timing.stated(record, self.notices) for record in records], date
        )
        stated = addresses.with_zeros([(record, self._placed(record)) for record in records], self.notices)
        found = []
        for (record, placed), when in zip(stated, timings, strict=True):
            usual = self._usual(record, placed)
            has_hours = when.windows or record.states(*timing.WINDOWS[0], *timing.WINDOWS[1])
            order = replace(
                self._with_transport(self._completed(placed, record, usual), record, usual),
                windows=timing.windows_on(planned, when, record, self.notices)
                if has_hours
                else usual.windows,
                service_min=record.get("Service min", usual.service_min or usual_service_min),
                not_before=when.first,
                not_after=when.last,
                days=record.get("Days", usual.days),
                days_to_spare=record.get("Days to spare", usual.days_to_spare),
                priority=Priority(record.get("Priority", usual.priority)),
                may_split_into=record.get("May split into", 1),
            )
            found.append((record, order))
        self.notices.tell()
        return found

    def _customer(self, record: Record) -> str:
        label = record.get("Customer")
        if self.customers.find(label) is None and label.isdigit():
            alike = [known for known in self.known if known.lstrip("0") == label.lstrip("0")]
            if len(alike) == 1:
                record.warn("Customer", Fact("order.customer_taken_as", typed=label, customer=alike[0]))
                return alike[0]
        return self.customers.add(label)

    def _placed(self, record: Record) -> Order:
        """What the row itself says of the place. The billing address is the last resort."""
        order = Order(
            id=record.get("Order", str(record.row)),
            customer=self._customer(record),
            position=places.position(record, "Latitude", "Longitude"),
        )
        address = addresses.delivery(record, self.notices)
        is_stored = any(map(is_located, self.usual.get(order.customer, ())))
        if not (address.text or address.postcode or order.position or is_stored):
            billed = addresses.billing(record, self.notices)
            if billed.text or billed.postcode:
                address = billed
                self.notices.add("order.billing_address", order.id, record)
        return replace(order, address=address.text, postcode=address.postcode, country=address.country)

    def _usual(self, record: Record, order: Order) -> Order:
        stored = self.usual.get(order.customer)
        if not stored:
            return Order(id="", customer=order.customer)
        fits = fitting(order, stored)
        if len(fits) > 1:
            self.notices.add("order.first_place", order.id, record, "Customer")
        if fits:
            return fits[0]
        return replace(stored[0], address="", postcode="", country="", position=None)

    def _completed(self, order: Order, record: Record, usual: Order) -> Order:
        return replace(
            order,
            name=record.get("Name", usual.name or record.get("Billing name", "")),
            address=order.address or usual.address,
            postcode=order.postcode or usual.postcode,
            country=order.country or usual.country,
            position=order.position or usual.position,
            phone=record.get("Phone", usual.phone),
            notes=record.get("Notes", usual.notes),
        )

    def _with_transport(self, order: Order, record: Record, usual: Order) -> Order:
        wants_vehicle = record.get("Vehicle") or record.get("Needs")
        meant = self.meanings.delivery(record)
        if meant is None and not (wants_vehicle and usual.delivery is Delivery.CARRIER):
            meant = usual.carrier or usual.delivery
        carrier = "" if meant is None or meant in tuple(Delivery) else meant
        delivery = Delivery.CARRIER if carrier else Delivery(meant or Delivery.ANY)
        if delivery is not Delivery.CARRIER:
            pinned_to, needs = self._pin(record, usual), record.get("Needs", sorted(usual.needs))
        else:
            pinned_to, needs = None, record.get("Needs", ())
            if record.get("Vehicle"):
                record.refuse("Vehicle", Fact("order.pinned_carrier"))
            if needs:
                self.notices.add("order.carrier_needs", order.id, record, "Needs")
        features = frozenset(map(self.features.add, needs))
        return replace(order, delivery=delivery, carrier=carrier, pinned_to=pinned_to, needs=features)

    def _pin(self, record: Record, usual: Order) -> str | None:
        wanted = record.get("Vehicle", usual.pinned_to)
        found = self.vehicles.find(wanted) if wanted else None
        if wanted and not found and self.vehicle_names:
            if record.states("Vehicle"):
                nearest = names.nearest(wanted, self.vehicle_names)
                record.refuse(
                    "Vehicle", Fact("order.no_such_vehicle", vehicle=brief(wanted), nearest=nearest)
                )
            else:
                self.notices.add("order.usual_vehicle_away", usual.name or usual.customer, record, "Customer")
        return found


def name_customers(table: Table) -> None:
    """Without a Customer column, the name or else the address tells the customers apart."""
    name = next((name for name in (*TELLING, *LOCATING) if name in table.place), None)
    if name and "Customer" not in table.place:
        table.place["Customer"] = table.place[name]
        told_by = "Order" if name in LOCATING else name
        table.findings.warn(Fact("order.customers_by", name=told_by), table.sheet)


def fill_customer(record: Record) -> None:
    """Also for a web shop's guest, who has an address and no customer number."""
    if record.states("Customer"):
        return
    place = record.table.place
    has_no_column = any(place.get(name) == place["Customer"] for name in (*TELLING, *LOCATING))
    address = addresses.line(record)
    if has_no_column or address or record.states("Latitude"):
        # A town or a postcode is no single place, so such an order is a customer of its own.
        alone = record.get("Order") if record.states(*LOCATING) else ""
        if customer := record.get("Name") or record.get("Billing name") or address or alone:
            record.values["Customer"] = " ".join(customer.split())


def check_positions(orders: list[tuple[Record, Order]], depot: Position | None) -> bool:
    """Refuse swapped coordinates. Returns whether it is the depot's that look swapped."""
    positions = [order.position for _, order in orders if order.position]
    if not positions:
        return False
    if depot and len(set(positions)) > 1 and all(places.looks_swapped(place, depot) for place in positions):
        return True
    near = depot or places.centre(positions)
    for record, order in orders:
        if order.position and places.looks_swapped(order.position, near):
            record.refuse("Latitude", places.swapped(order.position))
    return False
