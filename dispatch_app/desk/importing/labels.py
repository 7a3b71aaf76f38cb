"""The words in which the import screen shows a result, a column's meaning and the answers on offer."""

from collections.abc import Iterator
from contextlib import suppress

from dispatch_app.desk.importing.answers import typed_value
from dispatch_app.desk.importing.reading import Reading
from dispatch_app.model import Day, InputError, Load
from dispatch_app.wording import Fact, mark, say, text, tr, trn
from dispatch_app.wording.facts import FOUND_IN
from dispatch_app.workbook.fields import FIELDS, NUMERIC, Field, Kind, Merging, title
from dispatch_app.workbook.mapping import ColumnMapping, Option, meanings, options
from dispatch_app.workbook.values import units

FIELD_GROUPS = {
    "Order": mark("Order and customer"),
    "Address": mark("Where it goes"),
    "Billing name": mark("Where the bill goes"),
    "Latitude": mark("Position and phone"),
    "Weight kg": mark("Load"),
    "From": mark("Time windows"),
    "Delivery": mark("How it goes"),
    "Item": mark("Items"),
    "Status": mark("Whether it goes"),
    "Cash on delivery": mark("Money"),
    "Delivery date": mark("Dates"),
    "Collect kg": mark("Goods to take back"),
    "ADR points": mark("Special rules"),
}
"""The headings in the long list of the fields of Orders, each by the first field under it."""
_SHOWN = (
    *("layout.unused_columns", "layout.unused_sheet", "layout.holds", "layout.converted"),
    *("layout.row_skipped", "order.noted_hours", "order.by_line", "tariff.term", "tariff.note"),
)
"""The kinds of remark that would only repeat a box, a tab or a struck row."""
_PER = {"piece": mark("of a piece"), "line": mark("of the row"), "order": mark("of the order")}
_ORDERS_OF_PARTS = {
    Kind.DATE: ("day first", "month first"),
    Kind.POINT: ("latitude first", "longitude first"),
}


def kind_title(kind: str | None) -> str:
    """Returns what a sheet holds, in words."""
    others = {None: tr("Not used"), "Legs": tr("List of legs"), "Matrix": tr("Matrix")}
    return others.get(kind) or title(kind or "")


def meaning_title(column: ColumnMapping | None) -> str:
    """Returns the name of a column's field. None stands for a column that is still a question."""
    return tr("Choose…") if column is None else title(column.field) if column.field else tr("Not used")


def details_on_offer(field: Field) -> list[tuple[Option, ...]]:
    """Returns the groups of qualifiers that a column of this field can have. The rarest comes last."""
    groups = [
        options(*units.of(field.unit)) if field.unit in units.MEASURED else (),
        options(*(f"per {each}" for each in _PER)) if field.lines is Merging.SUM else (),
        options(*_ORDERS_OF_PARTS.get(field.kind, ())),
        options("decimal comma", "decimal point") if field.kind in NUMERIC else (),
        tuple(Option(code, code) for code in units.of("money")) if field.unit == "money" else (),
    ]
    return [group for group in groups if group]


def details_title(column: ColumnMapping, kind: str) -> str:
    """Returns a column's unit and what its amounts are for, or nothing if its field has no such thing."""
    field = FIELDS[kind].get(column.field or "")
    if field is None:
        return ""
    if stated := [*filter(None, (column.unit, tr(_PER[column.per]) if column.per else ""))]:
        return text.dotted(*stated)
    if field.kind in _ORDERS_OF_PARTS:
        return say(options(column.order)[0].label) if column.order else tr("As written")
    if field.unit in units.MEASURED:
        return tr("No unit yet")
    return tr("As written") if field.unit == "money" or field.lines is Merging.SUM else ""


def qualifiers(column: ColumnMapping) -> list[str]:
    """Returns the answers, of those in `details_on_offer`, that hold for this column."""
    return meanings.written(column).split(", ")[1:]


def result(reading: Reading) -> str:
    """Returns the sentence on what has been read, or else on what is still in the way."""
    day, count = reading.survey.day, len(reading.problems)
    if day is None:
        return trn("{count} thing to settle first", "{count} things to settle first", count)
    if not reading.whole_day:
        return tr("Read: {tables}", tables=text.listing([*_other_tables(reading, day)]))
    due = [order for order in day.orders if not order.later_date(day.date)]
    load = Load.total(order.load for order in due)
    if not any(load):
        return trn(
            "{count} order with no load, for {date}",
            "{count} orders with no load, for {date}",
            len(due),
            date=text.long_date(day.date),
        )
    return trn(
        "{count} order, {load}, for {date}",
        "{count} orders, {load}, for {date}",
        len(due),
        load=text.load(Load(round(load.kg) if load.kg > 100 else load.kg, load.m3, load.pallets)),
        date=text.long_date(day.date),
    )


def the_rest(reading: Reading) -> str:
    """Returns what is not in the sentence of the result: orders that do not go, and the other tables."""
    parts = [tr("The rows have changed, so your corrections were dropped.")] * reading.answers_dropped
    if (day := reading.survey.day) and reading.whole_day:
        later, gone = sum(bool(order.later_date(day.date)) for order in day.orders), len(day.left_out)
        if later:
            parts.append(trn("{count} more for a later day", "{count} more for later days", later))
        if gone:
            parts.append(trn("{count} order that does not go", "{count} orders that do not go", gone))
    if rows := len(reading.choices.left_out) + sum(
        row.skipped is not None and (table.sheet, row.number) not in reading.choices.left_out
        for table in reading.survey.tables
        if table.kind == "Orders"
        for row in table.rows
    ):
        parts.append(trn("{count} row left out", "{count} rows left out", rows))
    if day and reading.whole_day and (others := [*_other_tables(reading, day)]):
        parts.append(
            tr("Also read, and kept as master data: {tables}", tables=text.listing(others))
            if reading.brings_master_data
            else tr("Also read: {tables}", tables=text.listing(others))
        )
    return text.dotted(*parts)


def remarks_on(reading: Reading, sheet: str) -> Iterator[Fact]:
    """Yields what the reader says of how it took this sheet, unless the screen shows that in another way."""
    for remark in reading.survey.remarks:
        values = dict(remark.values)
        place = values.pop(FOUND_IN, sheet)
        if remark.kind not in _SHOWN and sheet == (
            place.values["sheet"] if isinstance(place, Fact) else place
        ):
            yield Fact(remark.kind, **values)


def _other_tables(reading: Reading, day: Day) -> Iterator[str]:
    kinds = {table.kind for table in reading.survey.tables}
    for table in reading.survey.tables:
        rows = sum(not row.skipped for row in table.rows)
        if table.kind == "Vehicles":
            yield trn("{count} vehicle", "{count} vehicles", len(day.vehicles) if reading.whole_day else rows)
        elif table.kind == "Tariff" or (table.kind == "Rates" and "Tariff" not in kinds):
            yield trn(
                "the prices of {count} carrier", "the prices of {count} carriers", len(day.tariff.carriers)
            )
        elif table.kind == "Settings":
            yield trn("{count} setting", "{count} settings", rows)
        elif (
            table.kind not in ("Legs", "Matrix")
            and rows
            and (table.kind != "Orders" or not reading.whole_day)
        ):
            yield trn("{count} row of {table}", "{count} rows of {table}", rows, table=title(table.kind))
    if matrices := len(reading.survey.matrices):
        yield trn("{count} matrix", "{count} matrices", matrices)


def answer_title(answer: str, offered: tuple[Option, ...], typed: Field | None = None) -> str:
    """Returns the label of an answer. One that was typed is shown as it is, or as the hours that it names."""
    if typed and typed.kind is Kind.WINDOWS and answer not in dict(offered):
        with suppress(InputError):
            return text.windows(typed_value(answer, typed))
    return say(next((option.label for option in offered if option.answer == answer), answer))
