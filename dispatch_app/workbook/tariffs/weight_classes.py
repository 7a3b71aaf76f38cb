"""A price list whose rows are named by weight classes, with the table that says what each class weighs."""

from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import TARIFF
from dispatch_app.workbook.reading import Table
from dispatch_app.workbook.values import names

CLASS, MINIMUM_CLASS = "Weight class", "Minimum class"


def put_in_limits(grid: Table, classes: Table | None) -> set[int]:
    """Turns the grid's column of classes into one of weights, and returns the rows that hold minimums."""
    if not (column := grid.place.pop(CLASS, None)) or classes is None:
        return set()
    records = classes.records()
    limits = {names.id_key(r.require(CLASS) or ""): r.require("Up to kg") for r in records}
    least = {names.id_key(record.get(MINIMUM_CLASS, "")) for record in records}
    if len(least) > 1:
        records[0].refuse(MINIMUM_CLASS, Fact("tariff.several_minimums"))
    minimums = set()
    for row, cells in grid.rows.items():
        if (key := names.id_key(shown(cells.get(column)))) in limits:
            cells[column] = limits[key] or "-"
        elif key and key in least:
            minimums.add(row)
        elif key:
            grid.findings.refuse(
                Fact("tariff.unknown_class", name=shown(cells.pop(column))), grid.sheet, row, column
            )
    grid.fields[column], grid.place["Up to kg"] = TARIFF["Up to kg"], column
    return minimums
