"""Asks about the columns that have no meaning yet: each new one, and any that could change the plan."""

from collections.abc import Sequence
from dataclasses import replace

from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.fields import (
    BY_HEADER,
    CAPACITIES,
    COLLECTED,
    FIELDS,
    LOADS,
    MATRIX,
    REQUIRED,
    Kind,
)
from dispatch_app.workbook.guessing import bare_columns, columns, evidence, headers, lexicon, vocabulary
from dispatch_app.workbook.guessing.evidence import Shape
from dispatch_app.workbook.mapping import NOT_USED, ColumnMapping, MappedSheet, titled
from dispatch_app.workbook.reading import Findings
from dispatch_app.workbook.values import brief, is_number, is_yes, names, numbers, units, weekdays

_PLACED = ("Address", "Street", "Latitude", "Coordinates", "Billing address", "Billing street")
_WEIGHED = ("Weight kg", "Unit weight kg")
_DATED = ("Delivery date", "Not before", "Not after")
_ENOUGH = {
    **dict.fromkeys(("Customer", "Name", "Last name"), ("Customer", "Name", "Billing name", *_PLACED)),
    **dict.fromkeys(("Address", "Street", "Coordinates"), _PLACED),
    **dict.fromkeys(
        ("Town", "Postcode", "Country"), ("Town", "Postcode", "Address", "Latitude", "Coordinates")
    ),
    **dict.fromkeys(_WEIGHED, _WEIGHED),
    **dict.fromkeys(_DATED, _DATED),
    "Latitude": ("Latitude", "Coordinates"),
    "Longitude": ("Longitude", "Coordinates"),
    "Cash on delivery": ("Cash on delivery", "Amount due"),
    "From": ("From", "Window"),
    "Until": ("Until", "Window"),
    "Window": ("From", "Until", "Window"),
    "Start": ("Start", "Shift"),
    "End": ("End", "Shift"),
    "Delivered quantity": ("Delivered quantity", "Open quantity"),
}
"""For a field that a header may mean, those with which the table does not lack it."""
_ONLY_SHOWN = {
    "Phone",
    "Notes",
    "Item",
    "Item code",
    "Unit",
    "Driver",
    "Vehicle",
    "Currency",
    "Order total",
}
_BY_SHAPE = {
    "Orders": {
        Shape.YES_NO: ("Status", "Needs", "Dangerous goods", "Stop type"),
        Shape.WORDS: ("Status", "Stop type", "Needs", "Delivery"),
        Shape.NUMBER: (*LOADS, "Service min"),
        Shape.CLOCK: ("From", "Until"),
        Shape.STAMP: ("Delivery date", "From", "Until"),
        Shape.SPAN: ("Window", "Window 2"),
        Shape.DATE: _DATED,
    },
    "Vehicles": {
        Shape.YES_NO: ("In service", "Features"),
        Shape.WORDS: ("In service", "Features"),
        Shape.NUMBER: (*CAPACITIES, "Count"),
        Shape.CLOCK: ("Start", "End"),
        Shape.STAMP: ("Start", "End"),
        Shape.SPAN: ("Shift",),
    },
}
_MONEY = {"amount", "money"}
_OF_THE_OFFICE = {"clerical", "billing", "phone", "id", "document", "name", "contact", "driver", *_MONEY}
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
        if mapped.kind == "Tariff" and earlier is None:
            mapped.columns[number] = ColumnMapping(field=BY_HEADER)
        elif earlier is None or (earlier.watched and number not in mapped.answered):
            is_new = earlier is None and mapped.confirmed is not None
            offered = by_cells.get(number) or (_suspected(mapped, number, cells) if cells else None)
            if cells and (offered is not None or is_new):
                _ask(mapped, number, offered or _hinted(mapped, number, cells), is_new, findings)
            elif earlier is None:
                mapped.columns[number] = ColumnMapping(watched=len(set(cells)) < 2)
                unused += [number] * bool(cells)
    if unused:
        findings.remark(
            Fact("layout.unused_columns", count=len(unused), columns=mapped.titles(unused)), mapped
        )


def _ask(mapped: MappedSheet, number: int, offered: Sequence[str], is_new: bool, findings: Findings) -> None:
    cells = mapped.cells(number)[:60]
    examples = tuple(dict.fromkeys(map(brief, cells)))[:3]
    cause = Fact(
        "doubt.new_column" if is_new else "doubt.column", header=brief(mapped.label(number)), values=examples
    )
    question = mapped.question(number, (*titled(tuple(dict.fromkeys(offered))[:_MOST_OFFERED]), NOT_USED))
    is_remote = not is_new and not columns.readings(headers.texts(mapped).get(number, ""), mapped.kind, cells)
    findings.refuse(cause, mapped.sheet, mapped.row or None, number, replace(question, is_remote=is_remote))


def _take_by_cells(mapped: MappedSheet) -> dict[int, tuple[str, ...]]:
    """Places orders whose headers do not say where they go. It returns what their other columns may be."""
    worded = {column.field for number, column in mapped.columns.items() if number not in mapped.answered}
    if (
        mapped.kind != "Orders"
        or mapped.confirmed
        or not worded.isdisjoint({"Customer", "Postcode", *_PLACED})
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
    asked = {}
    for number, meant in ((number, meant) for number, meant in open_ones.items() if meant):
        is_only = leading.count(meant[0]) == 1 and meant[0] == found[number][0]
        is_other_half = len(meant) == 1 and meant[0] in ("Latitude", "Longitude")
        if (is_only and meant[0] in ("Address", "Coordinates", "Name")) or is_other_half:
            mapped.columns[number] = ColumnMapping(field=meant[0])
        elif meant[0] in bare_columns.PLACING or (meant[0] == "Town" and "Latitude" not in leading):
            asked[number] = meant
    return asked


def _hinted(mapped: MappedSheet, number: int, cells: Sequence[Cell]) -> list[str]:
    """Returns the fields that the header and the cells suggest, but for those that other columns have."""
    header, shape = headers.texts(mapped).get(number, ""), _shape(cells)
    by_words = [reading.name for reading in columns.readings(header, mapped.kind, cells[:60])]
    by_shape = [*MATRIX] if mapped.kind == "Legs" else _BY_SHAPE.get(mapped.kind, {}).get(shape, ())
    if mapped.kind == "Orders":
        by_shape = (*_by_context(mapped, number, shape, cells), *by_shape)
    table = FIELDS[mapped.kind]
    return [*by_words, *(name for name in by_shape if name not in mapped.names or table[name].repeatable)]


def _by_context(mapped: MappedSheet, number: int, shape: Shape, cells: Sequence[Cell]) -> Sequence[str]:
    """Returns the fields that a column's place among the others, or its cells' unit, speaks for."""
    if shape is Shape.WORDS and 2 * sum(map(weekdays.are_named, cells[:60])) > len(cells[:60]):
        return ("Days",)
    if shape is Shape.YES_NO and len(set(cells)) == 1 and is_number(cells[0]):
        return LOADS
    if shape is Shape.WORDS and _is_unplaced(mapped):
        return ("Name", "Address", "Street", "Town")
    before = mapped.columns.get(number - 1)
    if shape in Shape.NUMBER | Shape.CODE and before and before.field == "Street":
        return ("House number",)
    if "minutes" in lexicon.senses_of(mapped.label(number)):
        return ("Service min",)
    is_money = units.called(numbers.readings(shown(cells[0]))[1], "money")
    return ("Cash on delivery",) if is_money else ()


def _is_unplaced(mapped: MappedSheet) -> bool:
    """Returns whether the orders have no whole address, and no header that names a customer to look up."""
    worded = {column.field for number, column in mapped.columns.items() if number not in mapped.answered}
    has_town = not mapped.names.isdisjoint({"Town", "Postcode"})
    placing = {name for name in _PLACED if has_town or name != "Street"}
    return worded.isdisjoint({"Customer", "Name", "Town", "Postcode"}) and mapped.names.isdisjoint(placing)


def _suspected(mapped: MappedSheet, number: int, cells: Sequence[Cell]) -> list[str] | None:
    """Returns what to offer for a column that could change what goes, when or on what, or else None."""
    header = headers.texts(mapped).get(number, "")
    senses, hinted, shape = lexicon.senses_of(header), _hinted(mapped, number, cells), _shape(cells)
    by_words = [reading.name for reading in columns.readings(header, mapped.kind, cells[:60])]
    if by_words and (_lacks(mapped, by_words[0]) or _contradicts(mapped, number, by_words[0])):
        return hinted
    if mapped.kind not in _BY_SHAPE:
        free = [name for name in FIELDS[mapped.kind] if name not in mapped.names]
        return hinted or free if _may_matter(mapped, senses, shape) else None
    distinct = {names.bare(shown(cell)) for cell in cells}
    if (
        shape is Shape.WORDS
        and mapped.kind == "Orders"
        and not by_words
        and distinct & names.spellings(vocabulary.TELLING)
    ):
        return ["Stop type", *hinted] if "type" in senses else hinted
    if mapped.kind == "Vehicles" and shape is Shape.WORDS:
        if distinct & names.spellings(vocabulary.OUT_OF_SERVICE):
            return hinted
        if len(distinct) > 1 and senses & {"from", "depot", "warehouse"}:
            return ["Start at"]
    if mapped.kind == "Orders" and shape is Shape.WORDS and _is_unplaced(mapped) and not senses:
        return hinted
    if by_words or (senses & _OF_THE_OFFICE and "max" not in senses):
        return None
    if mapped.kind == "Orders" and senses & {"warehouse", "depot", "origin"} and shape is not Shape.YES_NO:
        return ["Warehouse"] if len(distinct) > 1 and shape in Shape.WORDS | Shape.CODE else None
    return hinted if _looks_telling(mapped, header, cells, shape, len(distinct)) else None


def _may_matter(mapped: MappedSheet, senses: frozenset[str], shape: Shape) -> bool:
    """Returns whether an unknown column of one of the firm's smaller tables could change the plan."""
    if not mapped.names.issuperset(REQUIRED[mapped.kind]):
        return True
    if mapped.kind == "Settings" or (mapped.kind == "Legs" and mapped.holds):
        return False
    return shape in Shape.NUMBER | Shape.YES_NO and senses.isdisjoint(_OF_THE_OFFICE - _MONEY | {"cost"})


def _lacks(mapped: MappedSheet, name: str) -> bool:
    if name in _ONLY_SHOWN or name.startswith("Billing"):
        return False
    if name in ("Order", "Quantity"):  # They matter only where an order may have lines.
        return name not in mapped.names and not mapped.names.isdisjoint({"Item", "Item code"})
    has_room_for_more = FIELDS[mapped.kind][name].repeatable and name not in _ENOUGH
    return has_room_for_more or mapped.names.isdisjoint(_ENOUGH.get(name, [name]))


def _contradicts(mapped: MappedSheet, number: int, name: str) -> bool:
    """Returns whether a column that lost its field to another says as surely, and says otherwise."""
    best = columns.readings(headers.texts(mapped)[number], mapped.kind, mapped.cells(number)[:60])[0]
    winner = mapped.column_of(name)
    is_figure = FIELDS[mapped.kind][name].kind not in (Kind.TEXT, Kind.ID) and name not in _ONLY_SHOWN
    if not (best.sure and is_figure and winner) or winner in mapped.answered:
        return False
    is_converted = units.within(mapped.label(number), FIELDS[mapped.kind][name].unit) not in (
        "",
        mapped.columns[winner].unit,
    )
    return not is_converted and any(row.get(number) != row.get(winner) for row in mapped.rows())


def _looks_telling(
    mapped: MappedSheet, header: str, cells: Sequence[Cell], shape: Shape, distinct: int
) -> bool:
    senses = lexicon.senses_of(header) - {""}
    if shape is Shape.YES_NO:
        return any(map(is_yes, cells)) or (
            "delivered" not in senses and bool(senses & {"available", "needs"})
        )
    if shape in Shape.CLOCK | Shape.SPAN:
        return not senses & {"order", "actual"} or bool(senses & {"from", "until"})
    if shape in Shape.DATE | Shape.STAMP:
        is_lacking = mapped.names.isdisjoint(_DATED if mapped.kind == "Orders" else ("Start", "Shift"))
        return is_lacking and shape in _BY_SHAPE[mapped.kind] and not senses & {"order", "actual"}
    if shape is Shape.NUMBER:
        stated = {numbers.readings(shown(cell))[1] for cell in cells[:60]} | {*names.words(header)[1:]}
        has_unit = any(
            units.called(word, ours) for word in stated if len(word) > 1 for ours in ("kg", "m3", "pallets")
        )
        loads = (*LOADS, *COLLECTED, "Unit weight kg", "Item") if mapped.kind == "Orders" else CAPACITIES
        is_limit = mapped.kind == "Vehicles" and "max" in senses
        is_counting = distinct == len(cells) > 2 and bare_columns.is_sequence(cells)
        return (
            is_limit
            or ("minutes" in senses and mapped.kind == "Orders" and "Service min" not in mapped.names)
            or (has_unit and not senses & {"net", "item", "other"})
            or (mapped.names.isdisjoint(loads) and not senses - {"count", "total"} and not is_counting)
        )
    if shape is Shape.WORDS and mapped.kind == "Orders" and distinct > 1:
        is_repeated = (
            distinct <= 4 and len(cells) >= 3 * distinct and all(len(shown(cell)) <= 20 for cell in cells)
        )
        return bool(senses & {"type", "method"} and not senses & {"customer", "item", "address"}) or (
            is_repeated and not senses
        )
    return False


def _shape(cells: Sequence[Cell]) -> Shape:
    return Shape.YES_NO if evidence.is_flag(cells) else evidence.usual_shape(cells[:60])
