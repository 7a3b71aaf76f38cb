"""A plan put into words, entry by entry, for the circuits panel."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from dispatch_app.desk.day.selection import Selection
from dispatch_app.desk.views.particulars import cash
from dispatch_app.model import Circuit, Consignment, Day, Decision, Plan, Shipment
from dispatch_app.planning.rules.offers import misses_windows
from dispatch_app.reports import details
from dispatch_app.reports.colours import CARRIER, UNPLANNED, vehicle_colour
from dispatch_app.reports.itinerary import Step, itinerary
from dispatch_app.wording import say, text, tr, trn
from dispatch_app.wording.text import dotted

NOTICEABLE_MIN = 0.5
LATER = "#8a94a6"


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A heading with the entries under it, a stop, or a pause between stops."""

    title: str
    at: float | None = None
    figure: str = ""
    details: tuple[str, ...] = ()
    alert: str = ""
    faults: tuple[str, ...] = ()
    """Broken rules, each on a line of its own."""
    badge: str = ""
    fill: float | None = None
    colour: str = ""
    kind: Decision = Decision.CIRCUIT
    caption: str = ""
    """Written in the mark; an entry with no colour has no mark."""
    order_ids: tuple[str, ...] = ()
    """Of a split order, the keys of these pieces."""
    circuit: int | None = None
    locked: bool = False
    source: Circuit | None = field(default=None, compare=False)
    children: tuple["Entry", ...] = ()

    @property
    def selection(self) -> Selection:
        return Selection(self.order_ids[0] if self.order_ids else None, self.circuit)

    @property
    def words(self) -> str:
        time = "" if self.at is None else text.clock(self.at)
        lines = [
            dotted(time, self.title, self.figure, self.badge, tr("locked") * self.locked),
            self.alert,
            *self.details,
            *self.faults,
        ]
        return "\n".join(filter(None, lines))


def plan_entries(
    day: Day, plan: Plan, locked: frozenset[int], known: Iterable[Entry] = ()
) -> Iterator[Entry]:
    """Unplanned orders come first, where they cannot be missed. `known` entries may be reused.

    `locked` holds places in `plan.circuits`.
    """
    currency = day.settings.currency
    if plan.unplanned:
        yield _unplanned(plan)
    reusable = {entry.circuit: entry for entry in known}
    for number, circuit in enumerate(plan.circuits):
        old, is_locked = reusable.get(number), number in locked
        holds = old and old.source is circuit and (old.locked, bool(old.figure)) == (is_locked, day.is_priced)
        yield old if old and holds else _circuit(day, plan, number, locked)
    if plan.carrier:
        yield Entry(
            title=tr("By carrier"),
            figure=text.money(plan.totals.carrier_cost, currency),
            details=(trn("{count} order", "{count} orders", plan.totals.carrier_orders),),
            colour=CARRIER,
            kind=Decision.CARRIER,
            children=tuple(_shipment(day, shipment) for shipment in plan.carrier),
        )
    if plan.later:
        yield _later(plan)


def _later(plan: Plan) -> Entry:
    children = tuple(
        Entry(
            title=say(item.consignment.heading),
            figure=text.load(item.consignment.load),
            details=(
                dotted(
                    text.long_date(item.date),
                    "" if item.expected_cost is None else tr("waits for a cheaper day"),
                    _orders(item.consignment),
                ),
            ),
            colour=LATER,
            kind=Decision.LATER,
            order_ids=item.consignment.keys,
        )
        for item in sorted(plan.later, key=lambda item: item.date)
    )
    return Entry(
        title=say(Decision.LATER.label),
        details=(trn("{count} order", "{count} orders", sum(len(child.order_ids) for child in children)),),
        colour=LATER,
        kind=Decision.LATER,
        children=children,
    )


def _unplanned(plan: Plan) -> Entry:
    children = tuple(
        Entry(
            title=say(item.consignment.heading),
            figure=text.load(item.consignment.load),
            alert=say(item.reason),
            colour=UNPLANNED,
            kind=Decision.UNPLANNED,
            caption="!",
            order_ids=item.consignment.keys,
        )
        for item in plan.unplanned
    )
    return Entry(
        title=tr("Unplanned"),
        alert=trn(
            "{count} order will not be delivered",
            "{count} orders will not be delivered",
            plan.totals.unplanned_orders,
        ),
        colour=UNPLANNED,
        kind=Decision.UNPLANNED,
        children=children,
    )


def _shipment(day: Day, shipment: Shipment) -> Entry:
    consignment, offer, currency = shipment.consignment, shipment.offer, day.settings.currency
    window = text.windows(consignment.stated_windows) if misses_windows(day, consignment, offer) else ""
    return Entry(
        title=say(consignment.heading),
        figure=text.money(offer.price, currency) if offer else "",
        details=(
            dotted(
                text.load(consignment.load),
                say(offer.carrier if offer else consignment.orders[0].carrier),
                cash(consignment.orders, currency),
                _orders(consignment),
            ),
        ),
        alert=dotted(
            "" if offer else tr("no price in the tariff"),
            tr("window {window} not kept", window=window) if window else "",
        ),
        colour=CARRIER,
        kind=Decision.CARRIER,
        order_ids=consignment.keys,
    )


def _circuit(day: Day, plan: Plan, number: int, locked: frozenset[int]) -> Entry:
    circuit, currency = plan.circuits[number], day.settings.currency
    colour = vehicle_colour(day, circuit.vehicle)
    stops = (
        tr("dedicated trip")
        if len(circuit.stops) == 1
        else trn("{count} stop", "{count} stops", len(circuit.stops))
    )
    hours = f"{text.clock(circuit.depart)}–{text.clock(circuit.back)}"
    driving = tr("{minutes:duration} driving", minutes=circuit.driving_min)
    return Entry(
        title=dotted(say(circuit.label), circuit.vehicle.driver),
        figure=text.money(circuit.cost, currency) if day.is_priced else "",
        details=(dotted(hours, stops, f"{text.number(circuit.km)} km", driving), _load(circuit)),
        faults=tuple(map(say, circuit.violations)),
        badge=tr("sequence proved best") if circuit.proven_optimal else "",
        fill=circuit.peak_load.share_of(circuit.vehicle.capacity),
        colour=colour,
        circuit=number,
        source=circuit,
        locked=number in locked,
        children=tuple(_step(step, colour, currency) for step in itinerary(plan, circuit)),
    )


def _step(step: Step, colour: str, currency: str) -> Entry:
    stop = step.stop
    if stop is None:
        lasting = f", {text.duration(step.ends - step.begins)}" if step.ends > step.begins else ""
        return Entry(title=f"{step.label}{lasting}", at=step.begins)
    consignment = stop.consignment
    window, waiting = text.windows(consignment.windows), step.waiting_min
    detail = dotted(
        tr("pinned") if consignment.pinned_to else "",
        *details.handling(consignment),
        tr("window {window}", window=window) if window else "",
        tr("waits {minutes:duration}", minutes=waiting) if waiting > NOTICEABLE_MIN else "",
        tr("needs {features:and}", features=sorted(consignment.needs)) if consignment.needs else "",
        cash(consignment.orders, currency),
        tr("leaves {time:clock}", time=stop.leave) if stop.leave > stop.start else "",
        _orders(consignment),
    )
    off = dotted(
        tr("{minutes:duration} early", minutes=stop.early_min) if stop.early_min > NOTICEABLE_MIN else "",
        tr("{minutes:duration} late", minutes=stop.late_min) if stop.late_min > NOTICEABLE_MIN else "",
        tr("window missed") * stop.misses_window,
    )
    return Entry(
        title=say(consignment.heading),
        at=stop.start,
        figure=text.load(consignment.load),
        details=(detail,) if detail else (),
        alert=f"{off} ({text.money(stop.penalty, currency)})" if off and stop.penalty else off,
        colour=colour,
        caption=str(step.number),
        order_ids=consignment.keys,
    )


def _orders(consignment: Consignment) -> str:
    count = len(consignment.order_ids)
    if count > 1:
        return trn("{count} order", "{count} orders", count)
    return details.pieces(consignment, consignment.orders[0])


def _load(circuit: Circuit) -> str:
    """`820 of 1,200 kg, 3 of 4 pallets`, when it is fullest."""
    parts = [
        text.amount(amount, unit)
        if math.isinf(limit)
        else tr("{part} of {whole}", part=text.number(amount, 2), whole=text.amount(limit, unit))
        for (unit, amount), limit in zip(
            circuit.peak_load._asdict().items(), circuit.vehicle.capacity, strict=True
        )
        if amount
    ]
    points = details.adr_of(circuit)
    return dotted(", ".join(parts), tr("ADR points: {points}", points=points) if points else "")
