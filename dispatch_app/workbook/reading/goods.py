"""What an order's lines add up to: its load, its items and its needs. The product list fills their gaps."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from dispatch_app.model import Item, Order
from dispatch_app.model.order import Product
from dispatch_app.wording import Fact
from dispatch_app.workbook.fields import AMOUNTS, COLLECTED, LOADS, ORDERS, PRODUCTS, with_values
from dispatch_app.workbook.fields.orders import COLLECTION
from dispatch_app.workbook.mapping import ORDER
from dispatch_app.workbook.reading import amounts, rows
from dispatch_app.workbook.reading.amounts import open_quantity, tidy
from dispatch_app.workbook.reading.lines import Lines, is_item
from dispatch_app.workbook.reading.table import Record, Table, unique
from dispatch_app.workbook.values import names, units, words

NO_LOAD = "no load"
_SIDES = ("Length cm", "Width cm", "Height cm")
_CARRIED = (*LOADS, *COLLECTED)


def read_products(table: Table) -> tuple[Product, ...]:
    """Returns the products that a table lists."""
    records = table.records()
    unique(records, "Item")
    return tuple(with_values(Product(item=""), PRODUCTS, r.values) for r in records if r.require("Item"))


def has_goods(line: Record) -> bool:
    """Returns whether a row has an item or any amount, and so is more than an order's head."""
    return is_item(line) or any(line.values.get(name) for name in (*_CARRIED, "Unit weight kg"))


class Goods:
    """Gives orders their loads, and afterwards asks about the lines and orders for which it found none."""

    def __init__(self, table: Table, products: Iterable[Product]) -> None:
        self._table = table
        self._products = {names.id_key(product.item): product for product in products}
        self._unknown_items: list[Record] = []
        self._unloaded: list[Record] = []
        self._uncounted: list[int] = []
        self._has_any_load = False

    def added(self, order: Order, part: Lines) -> Order:
        """Returns the order with the goods of these lines."""
        per = {name: amounts.per(part, name) for name in AMOUNTS}
        known = {line.row: self._amounts(line, per) for line in part.lines}
        whole = {name: amounts.of_order(part, name) for name in AMOUNTS if per[name] == ORDER}
        totals = {
            name: amounts.total(part, name, {row: of.get(name) for row, of in known.items()})
            for name in AMOUNTS
        }
        for name, amount in whole.items():
            totals[_booked_as(name, part.lines[0])] = amount if amount is not None else totals[name]
        self._has_any_load |= any(totals[name] for name in _CARRIED)
        if all(whole.get(name) is None for name in _CARRIED):
            # An export writes 0 for a weight that it does not know. Our layout and our products mean it.
            is_stated = self._table.mapped.is_ours or all(map(self._product, part.lines))
            is_meant = is_stated or any(totals[name] for name in _CARRIED)
            loaded = {row for row, found in known.items() if is_meant and found.keys() & {*_CARRIED}}
            self._note_gaps(part, loaded)
        items = (
            Item(
                name=line.get("Item") or line.get("Item code", ""),
                quantity=open_quantity(line),
                unit=line.get("Unit", ""),
                kg=0.0 if whole.get("Weight kg") else known[line.row].get("Weight kg", 0.0),
            )
            for line in part.lines
            if is_item(line) and line.get("Stop type") != COLLECTION
        )
        needs = order.needs.union(*(product.needs for product in map(self._product, part.lines) if product))
        return replace(with_values(order, ORDERS, totals), items=tuple(items), needs=needs)

    def ask(self, loads_matter: bool) -> tuple[set[int], float]:
        """Asks about what has no load. It returns the first rows of such orders, and the kg to give each.

        That weight is infinite for orders that the planner holds back.
        """
        table = self._table
        rows.ask_about(table, "no quantity", "doubt.no_quantity", self._uncounted, "Quantity")
        items = tuple(
            dict.fromkeys(line.get("Item") or line.get("Item code") for line in self._unknown_items)
        )
        if not (self._has_any_load or (self._products and items)):
            has_column = table.place.keys() & {*_CARRIED, "Unit weight kg"} and not table.mapped.is_ours
            if loads_matter and (items or (self._unloaded and has_column)):
                cause = Fact("doubt.no_loads_of_items" if items else "doubt.no_loads", items=items)
                table.decide("no loads", cause, [NO_LOAD], lasting=True, items=items)
            elif self._unloaded:
                table.remark(Fact("order.no_weight_column"))
            return set(), 0.0
        column = next((name for name in ("Unit weight kg", *LOADS) if name in table.place), "Item")
        if items:
            cause, concerned = (
                Fact("doubt.unknown_products", items=items),
                [e.row for e in self._unknown_items],
            )
            table.decide("unknown products", cause, [NO_LOAD], concerned, column, items=items)
        if not self._unloaded:
            return set(), 0.0
        cause = Fact("doubt.unloaded", orders=tuple(line.get("Order") for line in self._unloaded))
        concerned = [line.row for line in self._unloaded]
        decided = table.decide(
            "orders with no load", cause, ("on hold", NO_LOAD), concerned, column, typed=ORDERS["Weight kg"]
        )
        return set(concerned), math.inf if decided == "on hold" else decided if isinstance(
            decided, float
        ) else 0.0

    def _product(self, line: Record) -> Product | None:
        keys = (names.id_key(line.get(name, "")) for name in ("Item code", "Item") if self._products)
        return next(filter(None, map(self._products.get, keys)), None)

    def _amounts(self, line: Record, per: dict[str, str]) -> dict[str, float]:
        """Returns the amounts that a line states, or that follow from those of one piece."""
        found = {
            name: amount for name in AMOUNTS if (amount := amounts.of_line(line, name, per[name])) is not None
        }
        count, each = open_quantity(line), self._of_one_piece(line)
        if (
            count is None
            and "Quantity" in line.table.place
            and any(each[n] for n in each.keys() - found.keys())
        ):
            self._uncounted += [] if line.bad else [line.row]
        found = {
            name: tidy(amount * (1 if count is None else count)) for name, amount in each.items()
        } | found
        return {_booked_as(name, line): amount for name, amount in found.items()}

    def _of_one_piece(self, line: Record) -> dict[str, float]:
        product, sides = self._product(line) or Product(item=""), [line.get(name) for name in _SIDES]
        by_unit = units.factor(line.get("Unit", ""), "kg") if open_quantity(line) is not None else None
        per_pallet = 1 if names.is_among(line.get("Unit", ""), words.PALLETS) else product.units_per_pallet
        each = {
            "Weight kg": next(
                (kg for kg in (line.get("Unit weight kg"), by_unit, product.kg) if kg is not None), None
            ),
            "Volume m3": math.prod(sides) / 1e6 if all(sides) else product.m3,
            "Pallets": 1 / per_pallet if per_pallet else None,
            "ADR points": product.adr_points,
        }
        return {name: amount for name, amount in each.items() if amount is not None}

    def _note_gaps(self, part: Lines, loaded: set[int]) -> None:
        lines: Sequence[Record] = part.lines
        if any(line.bad for line in lines) or any(not is_item(e) and e.row in loaded for e in lines):
            return
        unknown = [line for line in lines if line.row not in loaded and line.states("Item", "Item code")]
        self._unknown_items += unknown
        if not unknown and (not loaded or any(is_item(e) and e.row not in loaded for e in lines)):
            self._unloaded.append(lines[0])


def _booked_as(name: str, line: Record) -> str:
    """The load of a collection is taken on at the stop, not at the depot."""
    return COLLECTED[LOADS.index(name)] if name in LOADS and line.get("Stop type") == COLLECTION else name
