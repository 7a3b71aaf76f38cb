"""Which rows of a sheet count: not its totals, nor those that the planner leaves out."""

import math
from collections import Counter
from collections.abc import Set
from contextlib import suppress

from dispatch_app.wording import Fact
from dispatch_app.workbook import limits, values
from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.fields import AMOUNTS, LOADS, REQUIRED
from dispatch_app.workbook.mapping import MappedSheet
from dispatch_app.workbook.reading.findings import Findings
from dispatch_app.workbook.reading.table import Table
from dispatch_app.workbook.values import BadValue, brief, names, words

READ, SKIP = "read", "skip"
LEFT_OUT, TOTAL = Fact("layout.left_out"), Fact("layout.total")
_MOST_ROWS = {
    "Orders": limits.ORDERS,
    "Vehicles": limits.VEHICLES,
    "Products": math.inf,
    "Rates": limits.RATES,
}
_LOCATING = ("Address", "Street", "Town", "Postcode", "Latitude")


def table_of(
    mapped: MappedSheet,
    findings: Findings,
    left_out: Set[tuple[str, int]] = frozenset(),
    places: names.Spellings | None = None,
    most: float = 0,
) -> Table:
    """Returns the sheet as a table of the rows that count. A firm among `places` may be called Total.

    `most` allows another number of rows than its kind has as a rule.
    """
    table, sheet = Table(mapped, findings), mapped.sheet
    numbers = [row for row in sheet.rows if row > mapped.row]
    has_lines = table.kind == "Orders" and table.place.keys() & {"Item", "Item code"}
    most = most or (limits.ROWS if has_lines else _MOST_ROWS.get(table.kind, limits.ROWS))
    # Totals and left-out rows do not count, but a sheet far too long is not worth sifting.
    too_long = sheet.cut or len(numbers) > 2 * most
    if not too_long:
        header = sheet.row(mapped.row)
        table.rows = {row: cells for row in numbers if (cells := sheet.row(row)) != header}
        leave_out(table, [row for row in table.rows if (sheet.name, row) in left_out])
        _skip_totals(table, places or names.Spellings())
        ask_about(table, "hidden rows", "doubt.hidden_rows", sorted(sheet.hidden_rows & table.rows.keys()))
        ask_about(table, "struck rows", "doubt.struck_rows", sorted(sheet.struck_rows & table.rows.keys()))
        _check_widths(table)
        _fill_merged(table)
    if too_long or len(table.rows) > most:
        findings.refuse(Fact("layout.too_many_rows", most=min(most, len(numbers))), sheet)
        table.rows, table.usable = {}, False
    return table


def ask_about(table: Table, topic: str, kind: str, rows: list[int], name: str = "", **values: object) -> bool:
    """Asks whether these rows count, and returns whether the answer has taken them out of the table."""
    cause = Fact(kind, rows=tuple(map(str, rows)), count=len(rows), **values)
    if is_skipped := bool(rows) and table.decide(topic, cause, (SKIP, READ), rows, name) == SKIP:
        leave_out(table, rows)
    return is_skipped


def leave_out(table: Table, rows: list[int]) -> None:
    """Takes rows out at the planner's word. Each is named in the day's notices, so none is lost unseen."""
    for row in rows:
        content = brief(", ".join(map(shown, table.rows.pop(row).values())))
        table.skipped[row] = LEFT_OUT
        table.findings.tell(Fact("layout.row_left_out", content=content), table.sheet, row)


def _fill_merged(table: Table) -> None:
    """A cell merged down holds for each of its rows, but an amount counts once."""
    amounts = {table.place.get(name) for name in (*AMOUNTS, "Cash on delivery")}
    last = max(table.rows, default=0)
    for area in table.sheet.merged:
        cell = table.rows.get(area.top, {}).get(area.left)
        if cell is not None and area.left != table.place.get("Order"):
            for row in range(area.top + 1, min(area.bottom, last) + 1):
                table.rows.get(row, {}).setdefault(area.left, 0.0 if area.left in amounts else cell)


def _skip_totals(table: Table, places: names.Spellings) -> None:
    unsure = []
    for row, cells in list(table.rows.items()) if table.kind != "Settings" else ():
        is_total = _is_count(table, row) or _is_labelled_total(table, cells, places)
        if is_total or (is_total is None and _adds_up(table, cells)):
            table.skip(row, TOTAL)
        elif is_total is None:
            unsure.append(row)
    ask_about(table, "totals", "doubt.totals", unsure)


def _is_labelled_total(table: Table, cells: dict[int, Cell], places: names.Spellings) -> bool | None:
    """Returns whether a word such as `Total` leads a row of sums, or None if a firm may be called so."""
    column = next((c for c, cell in cells.items() if not values.is_number(cell)), 0)
    said, totals = names.words(shown(cells.get(column))), names.spellings(words.TOTALS)
    if column == table.place.get("Item") or not {"".join(said[:1]), "".join(said[:2])} & totals:
        return False  # Goods may be called so too, and `lines` tells them from sums.
    key = table.place.get(REQUIRED[table.kind][0]) or table.place.get("Name")
    is_located = _is_addressed(table, cells) or table.place.get("Order") in cells.keys() - {column}
    if key not in cells:
        return not (is_located and "".join(said) not in totals)
    if places.find(shown(cells[key])) and (column == key or column == table.place.get("Name")):
        return False
    if "".join(said) in totals and (column == min(cells) if column != key else not is_located):
        return column != table.place.get("Name") or column == key
    return False if is_located and ("".join(said) not in totals or _is_addressed(table, cells)) else None


def _is_addressed(table: Table, cells: dict[int, Cell]) -> bool:
    filled = [cells.get(table.place.get(name, 0)) for name in _LOCATING]
    return any(cell and not names.is_among(shown(cell), words.TOTALS) for cell in filled)


def _is_count(table: Table, row: int) -> bool:
    """Returns whether this is a report's foot, such as `4 records downloaded` below an empty row."""
    if row - 1 in table.sheet.rows:
        return False
    count, noun, *_ = [*names.words(" ".join(map(shown, table.rows[row].values()))), "", ""]
    return count.isdecimal() and len(count) < 6 and int(count) < row and names.is_among(noun, words.COUNTED)


def _adds_up(table: Table, cells: dict[int, Cell]) -> bool:
    """Returns whether a load in these cells is the sum of the other rows' loads."""
    for column in (table.place[name] for name in LOADS if table.place.get(name) in cells):
        meaning = table.fields[column]
        context = table.context(column, meaning)
        with suppress(BadValue):
            loads = [values.read(row.get(column), meaning, context) or 0 for row in table.rows.values()]
            total = values.read(cells[column], meaning, context)
            if len(loads) > 2 and total and math.isclose(sum(loads), 2 * total, rel_tol=1e-3):
                return True
    return False


def _check_widths(table: Table) -> None:
    """In a text file, an unquoted separator moves every later cell of its row one column on."""
    counts = table.sheet.field_counts
    if (width := counts.get(table.mapped.row)) is None:
        return
    usual = Counter(counts.get(row, width) for row in table.rows)
    for row, cells in list(table.rows.items()):
        if counts.get(row, 0) > width and (max(cells, default=0) > width or len(usual) > 1):
            table.findings.refuse(Fact("layout.long_row", fields=counts[row], width=width), table.sheet, row)
            table.skipped[row] = table.findings.problems[-1].cause
            del table.rows[row]
    if usual[width] > 0.8 * len(table.rows) and table.kind != "Tariff":
        ask_about(
            table, "short rows", "doubt.short_rows", [r for r in table.rows if counts.get(r, width) < width]
        )
