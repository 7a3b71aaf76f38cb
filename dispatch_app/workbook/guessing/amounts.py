"""Suggests whether a column's amounts are those of lines or of whole orders, where that is plain."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.fields import CASH
from dispatch_app.workbook.guessing import lexicon
from dispatch_app.workbook.mapping import LINE, ORDER, MappedSheet
from dispatch_app.workbook.values import names, numbers

Row = dict[int, Cell]
_PACK = re.compile(r"(\d+(?:[.,]\d+)?) ?(?:kg|l)\b", re.IGNORECASE)
_DENSITIES = (0.6, 2.0)
"""A pack weighs between so many times the kg or litres in its name."""


def per(mapped: MappedSheet, column: int) -> str:
    """Returns LINE or ORDER where the header and the figures leave no doubt, and otherwise nothing."""
    senses, name = lexicon.senses_of(mapped.label(column)), mapped.columns[column].field
    seen = Counter(_patterns(mapped, column))
    if "order" in senses and "item" not in senses:
        return "" if seen["differing"] else ORDER
    if seen["differing"] < 3 * seen["repeated"] or (seen["once"] and not seen["differing"]):
        return ""
    if name in CASH:
        return LINE if seen["differing"] and not seen["repeated"] else ""
    is_stated = column in mapped.answered or mapped.own_meaning(column) or "total" in senses
    by_line = _grows_with_quantity(mapped, column)
    if by_line is None:
        has_counts = any(_figure(row, mapped.column_of("Quantity")) not in (None, 1) for row in mapped.rows())
        by_line = bool(
            is_stated or "Unit weight kg" in mapped.names or (seen["differing"] and not has_counts)
        )
    return LINE if by_line or column in mapped.answered else ""


def _figure(row: Row, column: int | None) -> float | None:
    found = numbers.readings(shown(row.get(column or 0)))[0]
    return min(found.values()) or None if found else None


def _patterns(mapped: MappedSheet, column: int) -> Iterator[str]:
    """Yields how the amount stands on the lines of each order that has several."""
    key, goods = (
        mapped.column_of("Order"),
        [mapped.column_of(name) for name in ("Item", "Item code", "Quantity")],
    )
    orders, order = defaultdict(list), ""
    for row in mapped.rows() if key else ():
        order = names.id_key(shown(row.get(key or 0))) or order
        if any(number in row for number in goods) or not any(goods):
            orders[order].append(row)
    for lines in orders.values():
        distinct = {tuple(sorted(row.items())): row for row in lines}.values()
        amounts = [amount for row in distinct if (amount := _figure(row, column))]
        if len(amounts) > 1:
            yield "differing" if len(set(amounts)) > 1 else "repeated"
        elif amounts and any(
            row.keys().isdisjoint({column, mapped.column_of("Unit weight kg") or column}) for row in distinct
        ):
            yield "once"


def _grows_with_quantity(mapped: MappedSheet, column: int) -> bool | None:
    """Returns whether the figures show the amounts to be of whole lines, or None if they show nothing."""
    item, quantity = mapped.column_of("Item") or mapped.column_of("Item code"), mapped.column_of("Quantity")
    votes: Counter[bool] = Counter()
    first: dict[str, tuple[float, float]] = {}
    for row in mapped.rows() if item and quantity else ():
        called, count, amount = shown(row.get(item or 0)), _figure(row, quantity), _figure(row, column)
        if not (called and count and amount):
            continue
        first_count, first_amount = first.setdefault(called, (count, amount))
        if count != first_count:
            votes[True] += math.isclose(amount / count, first_amount / first_count, rel_tol=0.05)
            votes[False] += amount == first_amount
        elif count > 1 and mapped.columns[column].field == "Weight kg" and (pack := _PACK.search(called)):
            size = float(pack[1].replace(",", "."))
            as_line, as_piece = (
                _DENSITIES[0] * size <= each <= _DENSITIES[1] * size for each in (amount / count, amount)
            )
            votes[as_line] += as_line != as_piece
    return None if not votes.total() else votes[True] > 3 * votes[False]
