"""A mapped sheet's rows as values by field name. Nothing here depends on what another row holds."""

import datetime as dt
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from dispatch_app.wording import Fact, Text
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import Cell, reference, shown
from dispatch_app.workbook.fields import CASH, FIELDS, NUMERIC, REQUIRED, Field, Kind
from dispatch_app.workbook.mapping import (
    ColumnMapping,
    Doubt,
    MappedSheet,
    Option,
    Question,
    ValueQuestion,
    model,
    options,
    titled,
)
from dispatch_app.workbook.reading.exchange import Exchange
from dispatch_app.workbook.reading.findings import Findings
from dispatch_app.workbook.values import (
    BadValue,
    Context,
    Money,
    TwoReadings,
    brief,
    names,
    numbers,
    times,
    units,
)

_POINT = ("Latitude", "Longitude")
_MARKS = {",": "decimal comma", ".": "decimal point"}


@dataclass
class Record:
    """One row. A name is in `values` if its cell is filled and good, and in `bad` if it is not good."""

    table: "Table"
    row: int
    values: dict[str, Any] = field(default_factory=dict)
    bad: set[str] = field(default_factory=set)
    columns: dict[str, int] = field(default_factory=dict)
    """The column from which each value came."""

    def get(self, name: str, default: Any = None) -> Any:
        """Returns the row's value, or else the mapping's constant, or else the default."""
        return self.values[name] if name in self.values else self.table.constants.get(name, default)

    def add(self, column: int, meaning: Field, value: Any) -> None:
        """Takes a cell's value. It adds to that of an earlier column with the same meaning."""
        name = meaning.name
        if name not in self.values or self.is_usual(meaning):
            self.values[name], self.columns[name] = value, column
        elif meaning.kind is Kind.WORDS:
            self.values[name] += value
        elif not meaning.offered and value != self.values[name]:
            self.values[name] += f"{'; ' if name == 'Notes' else ' '}{value}"

    def is_usual(self, meaning: Field) -> bool:
        """Returns whether the value is the field's first choice, such as `open`, which others override."""
        return bool(meaning.offered) and self.values.get(meaning.name) == meaning.offered[0]

    def states(self, *field_names: str) -> bool:
        return any(name in self.values or name in self.bad for name in field_names)

    def require(self, name: str) -> Any:
        if self.get(name) is None and name not in self.bad:
            self.refuse(name, Fact("layout.empty_cell", name=name))
        return self.get(name)

    def refuse(self, name: str, cause: Fact, question: Question | None = None) -> None:
        self.table.findings.refuse(cause, self.table.sheet, self.row, self.table.place.get(name), question)

    def tell(self, name: str, notice: Fact) -> None:
        self.table.findings.tell(notice, self.table.sheet, self.row, self.table.place.get(name))

    def cell(self, name: str) -> str:
        return reference(self.row, self.table.place[name])

    def typed(self, name: str) -> Cell | None:
        """Returns the cell from which this field was read."""
        return self.table.cell(self.row, self.table.place.get(name, 0))


class Table:
    """Reads the cells of one sheet by its mapping. A cell that contradicts the mapping is a problem."""

    def __init__(self, mapped: MappedSheet, findings: Findings) -> None:
        self.mapped, self.findings = mapped, findings
        self.sheet, self.kind = mapped.sheet, mapped.kind
        self.fields = {
            number: FIELDS[self.kind][column.field]
            for number, column in sorted(mapped.columns.items())
            if column.field
        }
        self.place = {meaning.name: number for number, meaning in reversed(self.fields.items())}
        """The first column that holds each field."""
        for name in _POINT if "Coordinates" in self.place else ():
            self.place.setdefault(name, self.place["Coordinates"])
        self.rows: dict[int, dict[int, Cell]] = {}
        """The rows that count, which `rows.take` fills in."""
        self.skipped: dict[int, Fact] = {}
        self.usable = True
        self.exchange: Exchange | None = None
        self.usual_currency = ""
        """The currency that a price list names for all of its money."""
        self.constants = self._read_constants()
        self._asked_values: dict[tuple[int, str], str] = {}
        self._meant = {
            number: {names.label_key(value): meant for value, meant in column.values.items()}
            for number, column in mapped.columns.items()
            if column.values
        }

    def column(self, name: str) -> ColumnMapping:
        """Returns the mapping of the column that holds this field."""
        return self.mapped.columns.get(self.place.get(name, -1), ColumnMapping())

    def cell(self, row: int, column: int) -> Cell | None:
        """Returns a cell, or what the mapping says to read in its place."""
        cell = self.rows.get(row, {}).get(column)
        if cell is None or column not in self._meant:
            return cell
        meant, said = self._meant[column], values.is_yes(cell)
        flag = "" if said is None else "yes" if said else "no"
        replaced = meant.get(names.label_key(shown(cell)), meant.get(flag))
        return cell if replaced is None else replaced or None

    def context(self, number: int, meaning: Field, day: dt.date | None = None) -> Context:
        column = self.mapped.columns.get(number, ColumnMapping())
        day_first = {model.DAY_FIRST: True, model.MONTH_FIRST: False}.get(column.order)
        return Context(
            factor=units.factor(column.unit, meaning.unit) or 1.0,
            decimal_mark=column.decimal_mark or None,
            clock=times.Habits(
                column.clock == model.BARE_HOURS, day, day_first, column.clock == model.WITH_DATES
            ),
            languages=frozenset(filter(None, [column.language])),
            longitude_first=column.order == model.LONGITUDE_FIRST,
        )

    def value(self, row: int, column: int, meaning: Field, context: Context) -> Any:
        """Returns one cell's value. It raises BadValue once the problem or the question is on record."""
        cell = self.cell(row, column)
        try:
            value = values.read(cell, meaning, context)
            if value is not None and meaning.kind in NUMERIC and isinstance(cell, str):
                self._check_mark(cell, column, context)
        except BadValue as bad:
            self._refuse_cell(row, column, meaning, bad)
            raise
        if meaning.offered and value is not None and cell != (own := self.rows[row][column]):
            cause, question = self._asked(column, meaning, own)
            self.findings.settle(cause, self.sheet, row, column, question, value)
        if meaning.unit == "money" and value and self.exchange and meaning.name not in CASH:
            return self.exchange.converted(value, self.currency(value, column), self.mapped, row, column)
        return value

    def currency(self, amount: float, column: int) -> str:
        """Returns the currency that an amount's cell or column names, if any."""
        if isinstance(amount, Money):
            return amount.currency
        stated = self.mapped.columns[column].unit or units.within(self.mapped.label(column), "money")
        return stated or self.usual_currency

    def records(
        self, day: dt.date | None = None, choices: Mapping[str, Sequence[str]] | None = None
    ) -> list[Record]:
        """Returns the rows as values. `choices` adds the firm's own to those of a field."""
        self._require_columns()
        meanings = {
            number: replace(meaning, choices=(*meaning.choices, *(choices or {}).get(meaning.name, ())))
            for number, meaning in self.fields.items()
        }
        contexts = {number: self.context(number, meaning, day) for number, meaning in meanings.items()}
        for number, meaning in meanings.items():
            if contexts[number].factor != 1 and meaning.unit in units.MEASURED:
                theirs, header = self.mapped.columns[number].unit, self.mapped.label(number)
                self.remark(Fact("layout.converted", header=header, theirs=theirs, ours=meaning.unit))
        records = []
        for row in list(self.rows) if self.usable else ():
            record = Record(self, row)
            for number in sorted(meanings.keys() & self.rows[row]):
                self._read_cell(record, number, meanings[number], contexts[number])
            record.values |= dict(zip(_POINT, record.values.pop("Coordinates", ()), strict=False))
            if record.values or record.bad:
                records.append(record)
            else:
                self.skip(row, Fact("layout.blank"))
        return records

    def skip(self, row: int, why: Fact) -> None:
        """Takes a row out of the table, and remarks on it."""
        content = brief(", ".join(map(shown, self.rows.pop(row).values())))
        self.skipped[row] = why
        self.remark(Fact("layout.row_skipped", content=content, why=why), row)

    def withdraw(self, is_excused: Callable[[int, int], bool]) -> None:
        """Takes back the problems of the cells that turn out not to matter."""
        self.findings.problems[:] = [
            each
            for each in self.findings.problems
            if each.sheet != self.sheet.name or each.rows or not is_excused(each.row or 0, each.column or 0)
        ]

    def remark(self, remark: Fact, row: int | None = None) -> None:
        self.findings.remark(remark, self.mapped, row)

    def decide(
        self,
        topic: str,
        cause: Fact,
        answers: Iterable[str | Option],
        rows: Sequence[int] = (),
        name: str = "",
        **more: Any,
    ) -> Any:
        """Returns the answer to a doubt about these rows, or asks it and returns None."""
        offered = tuple(each if isinstance(each, Option) else options(each)[0] for each in answers)
        doubt = Doubt(sheet=self.sheet.name, topic=topic, options=offered, **more)
        return self.findings.decide(doubt, cause, self.mapped, rows, self.place.get(name))

    def is_answered(self, topic: str) -> bool:
        return bool(self.findings.answer(topic, self.mapped))

    def ask_column(
        self, column: int, cause: Fact, qualifiers: Mapping[str, Text], row: int | None = None
    ) -> None:
        """Asks which of these qualifiers the meaning of a column has."""
        name = self.mapped.columns[column].field
        question = self.mapped.question(
            column, (Option(f"{name}, {q}", label) for q, label in qualifiers.items())
        )
        self.findings.refuse(cause, self.sheet, row, column, question)

    def value_question(self, column: int, value: Cell, offered: Iterable[Option]) -> ValueQuestion:
        name = self.fields[column].name
        is_shared = sum(meaning.name == name for meaning in self.fields.values()) > 1
        subject = self.mapped.label(column) if is_shared else name
        spelled = self._asked_values.setdefault((column, names.label_key(shown(value))), shown(value))
        return ValueQuestion(sheet=self.sheet.name, name=subject, value=spelled, options=tuple(offered))

    def _read_cell(self, record: Record, number: int, meaning: Field, context: Context) -> None:
        try:
            if meaning.unit in units.MEASURED:
                context = self._in_its_unit(record.row, number, meaning, context)
            if (value := self.value(record.row, number, meaning, context)) is not None:
                record.add(number, meaning, value)
        except BadValue:
            record.bad.add("Latitude" if meaning.kind is Kind.POINT else meaning.name)

    def _in_its_unit(self, row: int, column: int, meaning: Field, context: Context) -> Context:
        """A bare figure needs a unit, from the row's Weight unit or from the mapping."""
        beside = self.place.get("Weight unit", 0) if meaning.unit == "kg" else 0
        if (stated := self.cell(row, beside)) is not None:
            if factor := units.factor(shown(stated), "kg"):
                return replace(context, factor=factor)
            question = self.value_question(beside, stated, options(*units.of("kg")))
            cause = Fact("doubt.value", header=self.mapped.label(beside), value=brief(stated))
            self.findings.refuse(cause, self.sheet, row, beside, question)
            raise BadValue(cause)
        found, unit = numbers.readings(shown(cell := self.cell(row, column)))
        if self.mapped.columns[column].unit or unit or not any(found.values()):
            return context
        cause = Fact("doubt.unit", header=self.mapped.label(column), value=brief(cell))
        self.ask_column(column, cause, dict(options(*units.of(meaning.unit))), row)
        raise BadValue(cause)

    def _check_mark(self, cell: str, column: int, context: Context) -> None:
        """If the export has changed its decimal mark, its `1.250` can no longer be trusted either."""
        if self.mapped.confirmed and context.decimal_mark and column not in self.mapped.answered:
            found = numbers.readings(cell)[0]
            if found and context.decimal_mark not in found:
                labels = {words: Fact(f"answer.{words.replace(' ', '_')}") for words in _MARKS.values()}
                raise TwoReadings(Fact("value.other_mark"), labels)

    def _refuse_cell(self, row: int, column: int, meaning: Field, bad: BadValue) -> None:
        cell = self.rows[row][column]
        if isinstance(bad, TwoReadings):
            self.ask_column(column, bad.about(meaning.name, cell), bad.readings, row)
        elif meaning.offered and column in self.fields and self.fields[column].name == meaning.name:
            cause, question = self._asked(column, meaning, cell)
            self.findings.refuse(cause, self.sheet, row, column, question)
        else:
            self.findings.refuse(bad.about(meaning.name, cell), self.sheet, row, column)

    def _asked(self, column: int, meaning: Field, cell: Cell) -> tuple[Fact, ValueQuestion]:
        ours = FIELDS[self.kind][meaning.name].offered
        offered = (*options(*ours), *titled(meaning.offered[len(ours) :]))
        cause = Fact("doubt.value", header=self.mapped.label(column), value=brief(cell))
        return cause, self.value_question(column, cell, offered)

    def _read_constants(self) -> dict[str, Any]:
        found = {}
        for name, typed in self.mapped.constants.items():
            try:
                found[name] = values.read(typed or None, FIELDS[self.kind][name], Context())
            except BadValue as bad:
                self.findings.refuse(bad.about(name, typed), self.sheet)
        return {name: value for name, value in found.items() if value is not None}

    def _require_columns(self) -> None:
        for number, meaning in self.fields.items():
            if (first := self.place[meaning.name]) != number and not meaning.repeatable:
                headers = (self.mapped.label(first), self.mapped.label(number))
                keep = Option(meaning.name, Fact("answer.use_column", header=headers[1]))
                drop = Option("unused", Fact("answer.use_column", header=headers[0]))
                cause = Fact("doubt.rival_columns", headers=headers, name=meaning.name)
                question = self.mapped.question(number, (drop, keep))
                self.findings.refuse(cause, self.sheet, self.mapped.row or None, number, question)
                self.usable = False
        for name in REQUIRED[self.kind]:
            if self.usable and name not in self.place.keys() | self.constants.keys():
                self.findings.refuse(Fact("layout.no_column", name=name), self.sheet, self.mapped.row or None)
                self.usable = False


def unique(records: list[Record], name: str) -> None:
    """Refuses each id that an earlier row has."""
    first: dict[str, Record] = {}
    for record in records:
        if (label := record.values.get(name)) is not None:
            earlier = first.setdefault(names.id_key(label), record)
            if earlier is not record:
                cause = Fact("layout.repeated", name=name, value=brief(label), cell=earlier.cell(name))
                record.refuse(name, cause)
