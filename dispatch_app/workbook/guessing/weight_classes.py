"""Recognises a contract in three sheets: postcodes to zones, weights to classes, and prices by both."""

import re
from collections.abc import Iterator, Sequence

from dispatch_app.workbook.cells import Sheet, shown
from dispatch_app.workbook.guessing.price_layout import UPPER, Role, is_bare, noun_of
from dispatch_app.workbook.mapping import Choices, ColumnMapping, MappedSheet
from dispatch_app.workbook.tariffs.weight_classes import CLASS, MINIMUM_CLASS
from dispatch_app.workbook.values import countries, is_number, names

_MOST_CLASSES, _MOST_COLUMNS = 500, 8


def find(sheets: Sequence[Sheet], choices: Choices) -> list[MappedSheet]:
    """Returns the sheets of such a contract. It has a grid for each country, of which one is to be chosen."""
    for classes in filter(None, map(_as_classes, sheets)):
        title = classes.label(classes.column_of(CLASS) or 0)
        grids = [each for each in sheets if each is not classes.sheet and _titles(each).get(1) == title]
        grids = [each for each in grids if each.name in choices.sheets] or grids
        if grids:
            found = [
                classes,
                *(_mapped(grid, "Tariff", {1: CLASS}) for grid in grids),
                *_zones(sheets, grids[0]),
            ]
            for mapped in found:
                mapped.take_meanings(choices)
            return [
                mapped for mapped in found if choices.sheets.get(mapped.sheet.name) in (None, mapped.kind)
            ]
    return []


def _titles(sheet: Sheet) -> dict[int, str]:
    return {column: shown(cell) for column, cell in sheet.row(min(sheet.rows)).items()}


def _mapped(sheet: Sheet, kind: str, fields: dict[int, str | None]) -> MappedSheet:
    return MappedSheet(
        sheet, kind, min(sheet.rows), columns={n: ColumnMapping(field=f) for n, f in fields.items()}
    )


def _as_classes(sheet: Sheet) -> MappedSheet | None:
    if not 1 < len(sheet.rows) <= _MOST_CLASSES or sheet.width(min(sheet.rows)) > _MOST_COLUMNS:
        return None
    titles, last = _titles(sheet), sheet.row(max(sheet.rows))
    upper = next((n for n, title in titles.items() if is_bare(title, UPPER) and is_number(last.get(n))), None)
    coded = [n for n in titles if re.fullmatch(r"[A-Z]{1,3} ?\d+", shown(last.get(n)))]
    if not (upper and coded):
        return None
    least = {n: MINIMUM_CLASS for n in coded[1:] if "min" in names.words(titles[n])}
    return _mapped(
        sheet, "Weight classes", {**dict.fromkeys(titles), upper: "Up to kg", coded[0]: CLASS, **least}
    )


def _zones(sheets: Sequence[Sheet], grid: Sheet) -> Iterator[MappedSheet]:
    """Yields the sheet that has postcodes, and their zones under the name of the grid's country."""
    for sheet in sheets if countries.code_of(grid.title) else ():
        titles = _titles(sheet)
        column = next((n for n, title in titles.items() if title == grid.title), None)
        if column and noun_of(titles.get(1, "")) is Role.POSTCODE:
            mapped = _mapped(sheet, "Zones", {**dict.fromkeys(titles), 1: "Postcode prefix", column: "Zone"})
            mapped.constants["Country"] = grid.title
            mapped.constants["Postcode digits"] = "".join(re.findall(r"\d", titles[1])[:1])
            yield mapped
