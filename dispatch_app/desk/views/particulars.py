"""One order and its options in words."""

from collections.abc import Iterable

from dispatch_app.desk.views.effects import signed_km
from dispatch_app.model import Advice, Consignment, Day, Decision, Delivery, Item, Option, Order
from dispatch_app.model.cash import cash_of
from dispatch_app.reports import details
from dispatch_app.wording import text, tr, trn
from dispatch_app.wording.text import dotted

OPTIONS = (Decision.CIRCUIT, Decision.DEDICATED, Decision.CARRIER)


def options_of(advice: Advice) -> dict[Decision, Option]:
    return dict(zip(OPTIONS, (advice.on_circuit, advice.dedicated, advice.by_carrier), strict=True))


def had_a_choice(advice: Advice) -> bool:
    """Not so where it may not go yet."""
    return advice.decision is not Decision.LATER or advice.by_waiting is not None


def price_of(option: Option, decision: Decision, day: Day, *, in_column: bool = False) -> str:
    """Km stand in for a cost that rests on an assumed rate. A column has two decimals and no currency."""
    if option.cost is None:
        return "–"
    if not day.is_priced and decision is not Decision.CARRIER:
        return "–" if option.extra_km is None else signed_km(option.extra_km)
    amount = abs(option.cost)
    price = text.fixed(amount, 2) if in_column else text.money(amount, day.settings.currency)
    # Where a detour is shorter than the direct road, taking a stop along costs less than nothing.
    return tr("saves {price}", price=price) if round(option.cost, 2) < 0 else price


def waiting_price(advice: Advice, day: Day, *, in_column: bool = False) -> str:
    """An estimate, and so with no decimals; empty if the consignment has no days to spare."""
    option = advice.by_waiting
    if option is None:
        return ""
    if option.cost is None or not day.is_priced:
        return "–"
    return f"≈ {text.money(round(option.cost), '' if in_column else day.settings.currency)}"


def facts(order: Order, advice: Advice | None, currency: str) -> str:
    distance = advice.distance_km if advice else None
    return dotted(
        order.id,
        text.load(order.load),
        *details.handling(Consignment((order,))),
        _company(advice) if advice else "",
        "" if distance is None else tr("{km:n} km from the depot", km=distance),
        _dates(order),
        text.windows(order.open_windows),
        cash([order], currency),
        tr("needs {features:and}", features=sorted(order.needs)) if order.needs else "",
        tr("pinned to {vehicle}", vehicle=order.pinned_to) if order.pinned_to else "",
        _delivery(order),
    )


def cash(orders: Iterable[Order], currency: str) -> str:
    amounts = cash_of(orders, currency)
    return tr("cash on delivery {amount}", amount=text.amounts(amounts)) if amounts else ""


def cash_in_column(order: Order) -> str:
    """The amount alone, unless it is in another currency than the day's."""
    return text.money(order.cash_on_delivery, order.cash_currency) if order.cash_on_delivery else ""


def items(order: Order) -> str:
    return "; ".join(map(_item, order.items))


def chart_figures(advice: Advice) -> str:
    if advice.max_detour_km is None or advice.max_dedicated_km is None:
        return ""
    figures = tr(
        "Counting km alone, the carrier’s price buys a detour of {detour:n} km, "
        "or a dedicated trip up to {away:n} km away.",
        detour=advice.max_detour_km,
        away=advice.max_dedicated_km,
    )
    if above := advice.dedicated_above_kg:
        return " ".join([figures, tr("A dedicated trip here pays above {kg:n2} kg.", kg=above)])
    return figures


def late_verdict(advice: Advice, *, possible: bool) -> str:
    """What stands under a late order's three answers."""
    if not possible:
        return tr("Nobody can deliver this order with the plan as it is.")
    if advice.offer is None:
        return tr("Accepting moves no other stop.")
    if advice.dedicated_above_kg is None:
        return tr("Counting km alone, a dedicated trip here pays at no weight in the tariff.")
    if advice.dedicated_above_kg:
        return tr(
            "Counting km alone, a dedicated trip here pays above {kg:n2} kg.", kg=advice.dedicated_above_kg
        )
    return tr("Counting km alone, a dedicated trip here pays at any weight.")


def _company(advice: Advice) -> str:
    others, load = len(advice.consignment.order_ids) - 1, text.load(advice.consignment.load)
    if not others:
        return ""
    return dotted(
        trn("with {count} more order", "with {count} more orders", others),
        tr("{load} in all", load=load) if load else "",
    )


def _dates(order: Order) -> str:
    first, last = order.not_before, order.not_after
    if first and first == last:
        return text.date(first)
    return dotted(
        tr("not before {date:date}", date=first) if first else "",
        tr("not after {date:date}", date=last) if last else "",
    )


def _delivery(order: Order) -> str:
    if order.carrier:
        return tr("only by {carrier}", carrier=order.carrier)
    return {Delivery.OWN: tr("own vehicles only"), Delivery.CARRIER: tr("carrier only")}.get(
        order.delivery, ""
    )


def _item(item: Item) -> str:
    if item.quantity is None:
        return item.name
    return " ".join(filter(None, [text.number(item.quantity, 3), item.unit, "×", item.name]))
