"""The customers that the planner can name when typing an order, and their places."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from dispatch_app.model import Customer, Day, Order
from dispatch_app.model.order import Destination
from dispatch_app.model.places import described, fitting, labelled, same_place
from dispatch_app.workbook.reading import with_last_day
from dispatch_app.workbook.values import names


class Customers:
    """Each place's usual order: from master data, else from today's orders, else a bare matrix label."""

    def __init__(self, day: Day, stored: Iterable[Customer]) -> None:
        self._day = day
        self._labels = [label for matrix in day.matrices.values() for label in matrix.labels]
        today = {order.place: _lasting(order) for order in reversed(day.orders)}
        of_today, stored = {order.customer for order in day.orders}, list(stored)
        # A firm has thousands of customers, and only today's can have other labels today.
        met = labelled([each for each in stored if each.customer in of_today], today.values(), self._labels)
        self._stored = (*met, *(each for each in stored if each.customer not in of_today))
        usual: dict[str, Customer] = today | {each.place: each for each in self._stored}
        for each in met:
            seen = today.get(each.place, each)
            usual[each.place] = replace(
                each,
                name=each.name or seen.name,
                address=seen.address or each.address,
                position=seen.position or each.position,
            )
        for label in set(self._labels) - {day.settings.depot, *usual}:
            usual[label] = Customer(customer=label)
        self._places = Counter(each.customer for each in usual.values())
        self._by_entry = {self.entry(each): each for each in usual.values()}
        self._by_id = {names.id_key(each.customer): self._whichever_place(each) for each in usual.values()}

    @property
    def entries(self) -> list[str]:
        return sorted(self._by_entry, key=str.casefold)

    def entry(self, order: Destination) -> str:
        """As the list shows it: with its address, where the customer has several."""
        name = " ".join(order.name.split())
        customer = f"{name} ({order.customer})" if name and name != order.customer else order.customer
        where = described(order) if self._places[order.customer] > 1 else ""
        return f"{customer} · {where}" if where else customer

    def find(self, typed: str) -> Order | None:
        """By its entry in the list, its id, or a whole name that no other has; never by a guess."""
        found = self._by_entry.get(typed) or self._by_id.get(names.id_key(" ".join(typed.split())))
        if not found and (wanted := names.bare(typed)):
            named = self._by_name.get(wanted, ())
            found = named[0] if len(named) == 1 else None
        if not found:
            return None
        is_pinned = any(vehicle.name == found.pinned_to for vehicle in self._day.vehicles)
        return usual_order(found if is_pinned else replace(found, pinned_to=None))

    @cached_property
    def _by_name(self) -> dict[str, list[Customer]]:
        found = defaultdict(list)
        for each in self._by_id.values():
            found[names.bare(each.name)].append(each)
        return found

    def is_in_doubt(self, order: Order) -> bool:
        """Whether it may go to more than one of its customer's places."""
        return len(fitting(order, self._by_entry.values())) > 1

    def placed(self, order: Order, before: Order) -> Order:
        """With the label of its place. `before` is the order as it was until it was edited."""
        if _whereabouts(order) == _whereabouts(before):
            return replace(order, place_label=before.place_label)
        others = [other for other in self._day.orders if other.id != before.id]
        # The workbook's own legs lead to the old place, so the new one needs a label of its own.
        own = self._day.fetched.own_matrices if self._day.fetched else self._day.matrices
        has_moved = not same_place(order, before) and not (
            order.position and order.position == before.position
        )
        has_own_legs = any(before.place in matrix for matrix in own.values())
        if has_moved and has_own_legs:
            others.append(before)
        stored = (
            each for each in self._stored if has_own_legs or not before.customer or each.place != before.place
        )
        return labelled([order], [*others, *stored], self._labels)[0]

    def _whichever_place(self, order: Customer) -> Customer:
        """Naming a customer does not choose among its places."""
        return (
            Customer(customer=order.customer, name=order.name) if self._places[order.customer] > 1 else order
        )


def usual_order(customer: Customer) -> Order:
    """Returns the order that a form begins with. Where master data has no hours or notes, it has the last."""
    windows, notes = customer.windows or customer.last_windows, customer.notes or customer.last_notes
    return Order.of(customer, id="", windows=windows, notes=notes)


def for_goods_of(usual: Order, order: Order, day: Day) -> Order:
    """A place's usual order, with all that belongs to this order's goods."""
    found = replace(
        usual,
        id=order.id,
        load=order.load,
        items=order.items,
        cash_on_delivery=order.cash_on_delivery,
        cash_currency=order.cash_currency,
        not_before=order.not_before,
        not_after=None if order.days_to_spare else order.not_after,
        chosen_day=order.chosen_day,
        collect=order.collect,
        adr_points=order.adr_points,
        may_split_into=order.may_split_into,
        ready_at=order.ready_at,
    )
    if not usual.service_min:
        found = found.with_usual_service(day.settings)
    return with_last_day(found, day)


def _whereabouts(order: Order) -> object:
    return order.customer, order.address, order.postcode, order.position


def _lasting(order: Order) -> Customer:
    """What an order tells of its place, and not of its goods."""
    return Customer(
        customer=order.customer,
        name=order.name,
        address=order.address,
        postcode=order.postcode,
        country=order.country,
        position=order.position,
        place_label=order.place_label,
        phone=order.phone,
        windows=order.windows,
        days=order.days,
        opening_hours=order.opening_hours,
        closed=order.closed,
        service_min=0.0 if order.service_assumed else order.service_min,
    )
