"""Asks about the columns that have no meaning yet: each new one, and any that could change the plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from dispatch_app.wording import Fact
from dispatch_app.workbook.fields import MATRIX
from dispatch_app.workbook.guessing import bare_columns, headers, lexicon
from dispatch_app.workbook.guessing.open_columns import PLACED, OpenColumn
from dispatch_app.workbook.mapping import NOT_USED, ColumnMapping, MappedSheet, titled
from dispatch_app.workbook.reading import Findings
from dispatch_app.workbook.values import brief

_MOST_OFFERED = 4


def settle(mapped: MappedSheet, findings: Findings) -> None:
    """Gives each column that is still open its plain meaning, leaves it unused, or asks about it."""
    if mapped.kind == "Matrix":
        if not mapped.columns:
            question = mapped.question(0, (*titled(MATRIX), NOT_USED))
            findings.refuse(Fact("doubt.matrix"), mapped.sheet, question=question)
        return
    by_cells = _take_by_cells(mapped)
    unused = []
    for number in sorted({*mapped.spellings, *mapped.filled}):
        earlier, cells = mapped.columns.get(number), mapped.cells(number)
        if earlier is None or (earlier.watched and number not in mapped.answered):
            is_new = earlier is None and mapped.confirmed is not None
            column = OpenColumn(mapped, number) if cells else None
            if column and (is_new or _may_place(number, by_cells) or column.could_matter()):
                _ask(mapped, number, column, by_cells.get(number) or column.offers(), findings)
            elif earlier is None:
                mapped.columns[number] = ColumnMapping(watched=len(set(cells)) < 2)
                unused += [number] * bool(cells)
    if unused:
        findings.remark(
            Fact("layout.unused_columns", count=len(unused), columns=mapped.titles(unused)), mapped
        )


def _ask(
    mapped: MappedSheet, number: int, column: OpenColumn, offered: Sequence[str], findings: Findings
) -> None:
    is_new = number not in mapped.columns and mapped.confirmed is not None
    examples = tuple(dict.fromkeys(map(brief, column.sample)))[:3]
    cause = Fact(
        "doubt.new_column" if is_new else "doubt.column", header=brief(mapped.label(number)), values=examples
    )
    question = mapped.question(number, (*titled(tuple(dict.fromkeys(offered))[:_MOST_OFFERED]), NOT_USED))
    question = replace(question, is_remote=not (is_new or column.readings))
    findings.refuse(cause, mapped.sheet, mapped.row or None, number, question)


def _take_by_cells(mapped: MappedSheet) -> dict[int, tuple[str, ...]]:
    """Places orders whose headers do not say where they go. It returns what their other columns may be."""
    worded = {column.field for number, column in mapped.columns.items() if number not in mapped.answered}
    if (
        mapped.kind != "Orders"
        or mapped.confirmed
        or not worded.isdisjoint({"Customer", "Postcode", *PLACED})
    ):
        return {}
    unknown = [n for n in mapped.filled if not lexicon.senses_of(headers.texts(mapped).get(n, "")) - {""}]
    found = bare_columns.guesses({number: mapped.cells(number)[:60] for number in unknown})
    open_ones = {
        n: tuple(f for f in meant if f not in mapped.names)
        for n, meant in found.items()
        if n not in mapped.columns
    }
    leading = [meant[0] for meant in open_ones.values() if meant]
    for number, meant in ((number, meant) for number, meant in open_ones.items() if meant):
        is_only = leading.count(meant[0]) == 1 and meant[0] == found[number][0]
        is_other_half = len(meant) == 1 and meant[0] in ("Latitude", "Longitude")
        if (is_only and meant[0] in ("Address", "Coordinates", "Name")) or is_other_half:
            mapped.columns[number] = ColumnMapping(field=meant[0])
    return open_ones


def _may_place(number: int, by_cells: Mapping[int, Sequence[str]]) -> bool:
    """Returns whether the cells look like a part of a place. Beside coordinates, a town is not needed."""
    leading = {column: meant[0] for column, meant in by_cells.items() if meant}
    is_town = leading.get(number) == "Town" and "Latitude" not in leading.values()
    return is_town or leading.get(number) in bare_columns.PLACING
