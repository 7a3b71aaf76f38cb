"""Suggests how a column is written: its unit, its decimal mark, the order of its dates, and its own words."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from dispatch_app.model import Day
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.fields import FIELDS, MATRIX, NUMERIC, Field, Kind, Merging
from dispatch_app.workbook.guessing import amounts, firm_words, lexicon, plain_units
from dispatch_app.workbook.mapping import Choices, ColumnMapping, MappedSheet, meanings, model
from dispatch_app.workbook.values import names, numbers, times, units, weekdays

_TIMED = (Kind.TIME, Kind.WINDOWS, Kind.DATE, Kind.VARIES)
_MATRIX_ROWS = 100
_MOST_FIGURES = 5_000


def suggest(mapped: MappedSheet, choices: Choices, day: Day | None = None) -> None:
    """Fills in what the cells show beyond doubt. Only an answer changes a confirmed column.

    `day` has the fleet and the carriers, by which the units and the words of orders are judged.
    """
    fresh = mapped.answered if mapped.confirmed else mapped.columns.keys()
    timed = [
        cell for n, c in mapped.columns.items() if _kind(mapped, c) in _TIMED for cell in mapped.cells(n)
    ]
    habits = times.habits(timed if fresh else (), None)
    for number, column in sorted(mapped.columns.items(), key=lambda pair: "min" in (pair[1].field or "")):
        if column.field:
            field, cells = FIELDS[mapped.kind][column.field], _cells(mapped, number)
            if number in fresh:
                own = mapped.own_meaning(number)
                column = meanings.joined(own, column) if own and own.field == column.field else column
                column = meanings.joined(_written_as(mapped, number, field, cells, habits), column)
            if choices.decimal_mark and not column.decimal_mark and any(map(_is_doubtful, cells)):
                column = replace(column, decimal_mark=choices.decimal_mark)
            if number in fresh and not column.unit:
                column = replace(column, unit=_unit(mapped, number, field, _figures(cells, column), day))
            mapped.columns[number] = column
    for number in (n for n in sorted(fresh) if mapped.columns[n].field):
        column = mapped.columns[number]
        field = FIELDS[mapped.kind][column.field or ""]
        per = amounts.per(mapped, number) if field.lines is Merging.SUM and not column.per else column.per
        mapped.columns[number] = replace(
            column, per=per, values={**firm_words.meant(mapped, number, day), **column.values}
        )
    if mapped.kind == "Orders" and not mapped.confirmed:
        mapped.answers = firm_words.hours_in_notes(mapped) | mapped.answers


def _kind(mapped: MappedSheet, column: ColumnMapping) -> Kind | None:
    return FIELDS[mapped.kind][column.field].kind if column.field else None


def _cells(mapped: MappedSheet, number: int) -> list[Cell]:
    if mapped.kind != "Matrix":
        return mapped.cells(number)
    rows = islice((row for row in mapped.sheet.rows if row > mapped.row), _MATRIX_ROWS)
    return [
        cell
        for row in rows
        for c, cell in islice(mapped.sheet.row(row).items(), 400)
        if c > mapped.label_column
    ]


def _written_as(
    mapped: MappedSheet, number: int, field: Field, cells: Sequence[Cell], habits: times.Habits
) -> ColumnMapping:
    column = ColumnMapping(field=field.name)
    if field.kind in (*NUMERIC, Kind.VARIES):
        column = replace(column, decimal_mark=values.decimal_mark(cells, field) or "")
    if _kind(mapped, column) in _TIMED:
        order = {True: model.DAY_FIRST, False: model.MONTH_FIRST, None: ""}[habits.day_first]
        clock = model.WITH_DATES if habits.stamped else model.BARE_HOURS if habits.hours else ""
        return replace(column, order=order, clock=clock if field.kind is Kind.TIME else "")
    if field.kind is Kind.WEEKDAYS and len(languages := weekdays.languages_of(cells)) == 1:
        return replace(column, language=min(languages))
    if field.kind is Kind.OPENING_HOURS:
        languages = weekdays.languages_of(values.opening_hours.named_days(cells))
        return replace(column, language=min(languages) if len(languages) == 1 else "")
    if field.kind is Kind.POINT:
        axes = (
            word.senses & {"latitude", "longitude", "x", "y"}
            for word in lexicon.words_of(mapped.label(number))
        )
        is_turned = bool(next(filter(None, axes), frozenset()) & {"longitude", "x"})
        return replace(column, order=model.LONGITUDE_FIRST if is_turned else "")
    return column


def _is_doubtful(cell: Cell) -> bool:
    ends = values.bands.band_ends(cell)
    return any(isinstance(end, str) and len(set(numbers.readings(end)[0].values())) > 1 for end in ends)


def _figures(cells: Sequence[Cell], column: ColumnMapping) -> list[float]:
    """Returns the positive figures that have no unit of their own, or a sample of a matrix's."""
    found = []
    for cell in cells[:: 1 + len(cells) // _MOST_FIGURES]:
        if isinstance(cell, float):
            found.append(cell)
        elif (read := numbers.readings(shown(cell)))[0] and not read[1]:
            found.append(read[0].get(column.decimal_mark, min(read[0].values())))
    return [figure for figure in found if figure > 0]


def _unit(mapped: MappedSheet, number: int, field: Field, figures: Sequence[float], day: Day | None) -> str:
    header = mapped.label(number)
    if field.name in MATRIX:
        is_other = number and (stated := units.within(header, field.unit)) not in ("", field.unit)
        return (
            stated
            if is_other and len(names.words(header)) > 1
            else plain_units.of_legs(mapped, field, figures)
        )
    words = [word.text for word in lexicon.words_of(header)]
    stated = next(
        filter(None, (units.called(word, field.unit) for word in words[::-1] if words[1:] or len(word) > 1)),
        "",
    )
    if field.unit not in units.MEASURED:
        return (
            stated
            if field.unit in ("money", "north", "east") and (field.unit == "money" or words[1:])
            else ""
        )
    if stated and not (field.kind is Kind.LIMIT and stated == "min"):
        return stated
    return _unit_beside(mapped, number, field) or plain_units.of_column(mapped, number, field, figures, day)


def _unit_beside(mapped: MappedSheet, number: int, field: Field) -> str:
    """`Load 1 value` may have its unit in the cells of `Load 1 type`."""
    stem = [word.text for word in lexicon.words_of(mapped.label(number))]
    for other in (column for column in (number - 1, number + 1) if column in mapped.spellings):
        *same, last = lexicon.words_of(mapped.label(other)) or [lexicon.Word("", frozenset())]
        if last.senses & {"type", "unit"} and [word.text for word in same] in (stem, stem[:-1]):
            stated = {units.within(shown(cell), field.unit) for cell in mapped.cells(other)}
            return stated.pop() if len(stated) == 1 else ""
    return ""
