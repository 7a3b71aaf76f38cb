"""A table's rows as values by our column names."""

import datetime as dt
import math
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from dispatch_app.wording import Fact, Text
from dispatch_app.workbook import asking, limits, names, points, times, values, vocabulary, weekdays
from dispatch_app.workbook.bare_columns import PLACING
from dispatch_app.workbook.cells import Cell, Sheet, reference, shown
from dispatch_app.workbook.choices import Choices
from dispatch_app.workbook.columns import REQUIRED, Column, Kind
from dispatch_app.workbook.findings import BadValue, Findings, brief
from dispatch_app.workbook.headers import Header, Meaning
from dispatch_app.workbook.questions import Question

_MOST_ROWS = {"Orders": limits.ORDERS, "Vehicles": limits.VEHICLES}
_LOADS = ("Weight kg", "Volume m3", "Pallets")
_ADDED_UP = (*_LOADS, "Collect kg", "Collect m3", "Collect pallets", "ADR points")
_POINT = ("Latitude", "Longitude")
_COUNTED = "record, records, rows, zaznam, zaznamy, zaznamu, radku, datensatze, zeilen"
_NUMERIC = (Kind.NUMBER, Kind.WHOLE, Kind.BAND)
_DATED_STATUSES = {"Delivered on": "delivered", "Cancelled on": "cancelled"}
"""A date or a yes in one of these columns says more than Status does."""
# Why a row is skipped: beside the row, and as a notice.
_LEFT_OUT = ("layout.left_out", "layout.row_left_out")
_TOTAL = ("layout.total", "layout.row_total")
_BLANK = ("layout.blank", "layout.row_blank")


@dataclass
class Record:
    """One row. A name is in `values` if its cell is filled and good, and in `bad` if it is not good."""

    table: "Table"
    row: int
    values: dict[str, Any] = field(default_factory=dict)
    bad: set[str] = field(default_factory=set)

    def get(self, name: str, default: Any = None) -> Any:
        return self.values.get(name, default)

    def add(self, name: str, value: Any) -> None:
        """A second text under one name continues the first, as a surname does."""
        joint = "; " if name == "Notes" else " "
        self.values[name] = f"{self.values[name]}{joint}{value}" if name in self.values else value

    def states(self, *column_names: str) -> bool:
        return any(name in self.values or name in self.bad for name in column_names)

    def require(self, name: str) -> Any:
        if not self.states(name):
            self.refuse(name, Fact("layout.empty_cell", name=name))
        return self.get(name)

    def refuse(self, name: str, cause: Fact, question: Question | None = None) -> None:
        column = self.table.place.get(name)
        cell = self.table.rows[self.row].get(column or 0)
        self.table.findings.refuse(cause, self.table.sheet, self.row, column, cell, question=question)

    def warn(self, name: str, notice: Fact) -> None:
        self.table.findings.warn(notice, self.table.sheet, self.row, self.table.place.get(name))

    def cell(self, name: str) -> str:
        return reference(self.row, self.table.place[name])


class Table:
    def __init__(
        self, sheet: Sheet, header: Header, places: names.Spellings, choices: Choices, findings: Findings
    ) -> None:
        self.sheet, self.header, self.choices, self.findings = sheet, header, choices, findings
        self.place: dict[str, int] = {}
        """The column that holds each of our names."""
        self.rows: dict[int, dict[int, Cell]] = {}
        self.skipped: dict[int, Text] = {}
        """Why, by row."""
        self.usable = True
        self._place_columns()
        for name in _POINT if "Coordinates" in self.place else ():
            self.place.setdefault(name, self.place["Coordinates"])
        self._take_rows(places)
        for column, meaning in list(header.meanings.items()):
            if meaning.column.common and column not in header.chosen:
                self._doubt(column, meaning)

    def is_lenient(self, name: str) -> bool:
        """Whether this may be another program's column that merely has one of our titles."""
        column = self.place[name]
        is_common = self.header.meanings[column].column.common
        return is_common and column not in self.header.chosen and not self.header.is_ours

    def _doubt(self, column: int, meaning: Meaning) -> None:
        """Passes over a Priority of 1 to 5 or Days of credit, and in an export also the odd cell."""
        name, context = meaning.column.name, self.context(column, meaning)
        faults = {}
        for row, cells in self.rows.items():
            try:
                values.read(cells.get(column), meaning.column, context)
            except BadValue as bad:
                faults[row] = bad.about(name, cells[column])
        good = len(self._cells([column])) - len(faults)
        if faults and (not good or (self.is_lenient(name) and good < len(faults))):
            row = min(faults)
            self.findings.warn(Fact("layout.column_passed_over", cause=faults[row]), self.sheet, row, column)
            del self.header.meanings[column], self.place[name]
            self.header.chosen.add(column)
        elif faults and self.is_lenient(name):
            for row, cause in faults.items():
                self.findings.warn(Fact("layout.cell_passed_over", cause=cause), self.sheet, row, column)
                self.rows[row] = {c: cell for c, cell in self.rows[row].items() if c != column}

    @property
    def other_columns(self) -> list[int]:
        """Those that hold something, but mean nothing to us and have not been passed over on purpose."""
        filled = {column for cells in self.rows.values() for column in cells}
        return sorted(filled - self.header.meanings.keys() - self.header.chosen)

    def _place_columns(self) -> None:
        header = self.header
        for column, (meaning, factor) in sorted(header.meanings.items()):
            if column in header.parts:
                continue
            first = self.place.setdefault(meaning.name, column)
            if first != column:
                asking.ask_which(self.sheet, header, first, column, self.findings)
                del header.meanings[column]
                header.chosen.add(column)
            elif factor != 1 and not self._is_settled:
                self.findings.warn(names.conversion(factor, meaning.unit), self.sheet, header.row, column)

    @property
    def _is_settled(self) -> bool:
        """Whether the planner has been through this layout's columns before."""
        return self.header.layout in self.choices.columns

    def _take_rows(self, places: names.Spellings) -> None:
        numbers = [row for row in self.sheet.rows if row > self.header.row]
        most = limits.ROWS if "Item" in self.place else _MOST_ROWS.get(self.header.kind, limits.ROWS)
        # Totals and left-out rows do not count, but a sheet far too long is not worth sifting.
        too_long = self.sheet.cut or len(numbers) > 2 * most
        if not too_long:
            self.rows = {row: self.sheet.row(row) for row in numbers}
            self._skip_rows(places)
            self._fill_merged()
        if too_long or len(self.rows) > most:
            self.findings.refuse(Fact("layout.too_many_rows", most=most), self.sheet)
            self.rows, self.usable = {}, False
        if hidden := tuple(row for row in self.rows if row in self.sheet.hidden_rows):
            self.findings.warn(Fact("layout.hidden_rows", rows=hidden), self.sheet)

    def _fill_merged(self) -> None:
        """A cell merged down holds for each of its rows; but a load would then be counted again."""
        loads = {self.place.get(name) for name in (*_ADDED_UP, "Order")}
        for area in self.sheet.merged:
            cell = self.rows.get(area.top, {}).get(area.left)
            if cell is not None and area.bottom > area.top and area.left not in loads:
                for row in range(area.top + 1, min(area.bottom, max(self.rows)) + 1):
                    self.rows.get(row, {}).setdefault(area.left, cell)

    def _skip_rows(self, places: names.Spellings) -> None:
        header_cells = self.sheet.row(self.header.row)
        for row, cells in list(self.rows.items()):
            if (self.sheet.name, row) in self.choices.left_out:
                self._skip(row, *_LEFT_OUT)
            elif cells == header_cells:
                del self.rows[row]
            elif self._is_labelled_total(cells, places) or self._is_count(row, cells):
                self._skip(row, *_TOTAL)
        if self.rows and self._is_bare_total(last := max(self.rows)):
            self._skip(last, *_TOTAL)

    def _skip(self, row: int, why: str, notice: str) -> None:
        content = ", ".join(map(shown, self.rows.pop(row).values()))
        self.skipped[row] = Fact(why)
        self.findings.warn(Fact(notice, content=brief(content)), self.sheet, row)

    def _is_labelled_total(self, cells: dict[int, Cell], places: names.Spellings) -> bool:
        """A word such as `Total` leads the row. A firm may be called so too, and is then a customer."""
        column = next((c for c, cell in cells.items() if not values.is_number(cell)), 0)
        words = names.words(shown(cells.get(column)))
        totals = names.spellings(vocabulary.TOTALS)
        if self.header.kind == "Settings" or not {"".join(words[:1]), "".join(words[:2])} & totals:
            return False
        if column == self.place.get("Item"):
            return False  # Goods may be called so too; `lines` tells them from sums.
        key = self.place.get(REQUIRED[self.header.kind][0]) or self.place.get("Name")
        if column == key and places.find(shown(cells[column])):
            return False
        is_last = cells is next(reversed(self.rows.values()), None)
        if key not in cells or (is_last and self._adds_up(cells)):
            return True
        if "".join(words) not in totals:
            return False
        if column == key:
            return not any(self.place.get(name) in cells for name in ("Order", "Address", "Town", "Postcode"))
        return column == min(cells) and column != self.place.get("Name")

    def _is_count(self, row: int, cells: dict[int, Cell]) -> bool:
        """A report's foot, such as `4 records downloaded` below an empty row."""
        if row - 1 in self.sheet.rows:
            return False
        count, noun, *_ = [*names.words(" ".join(map(shown, cells.values()))), "", ""]
        is_few = count.isdecimal() and len(count) < 6 and int(count) < row
        return is_few and noun in names.spellings(_COUNTED)

    def _is_bare_total(self, row: int) -> bool:
        cells = self.rows[row]
        named = any(
            self.place.get(name) in cells for name in ("Customer", "Name", "Address", "Street", "Item")
        )
        return not named and self._adds_up(cells)

    def _adds_up(self, cells: dict[int, Cell]) -> bool:
        """Whether a load in these cells is the sum of the other rows'."""
        for column in (self.place[name] for name in _LOADS if self.place.get(name) in cells):
            meaning = self.header.meanings[column]
            context = self.context(column, meaning)
            with suppress(BadValue):
                loads = [
                    values.read(row.get(column), meaning.column, context) or 0 for row in self.rows.values()
                ]
                total = values.read(cells[column], meaning.column, context)
                if len(loads) > 2 and total and math.isclose(sum(loads), 2 * total, rel_tol=1e-3):
                    return True
        return False

    def context(self, column: int, meaning: Meaning, clock: times.Habits = times.NO_HABITS) -> values.Context:
        mark = self.choices.decimal_marks.get((self.sheet.name, column), self.choices.decimal_mark)
        if mark is None and meaning.column.kind in _NUMERIC:
            mark = values.decimal_mark(self._cells([column]), meaning.column)
        if meaning.column.kind is Kind.WEEKDAYS:
            return values.Context(languages=weekdays.languages_of(self._cells([column])))
        if meaning.column.kind is Kind.POINT:
            return values.Context(
                longitude_first=points.has_longitude_first(self.header.texts.get(column, ""))
            )
        return values.Context(meaning.factor, mark, clock)

    def _cells(self, columns: list[int]) -> list[Cell]:
        return [cells[column] for cells in self.rows.values() for column in columns if column in cells]

    def value(self, row: int, column: int, meaning: Column, context: values.Context) -> Any:
        """Raises BadValue, once the problem is on record."""
        cell = self.rows.get(row, {}).get(column)
        try:
            value = values.read(cell, meaning, context)
        except BadValue as bad:
            assert cell is not None
            self.findings.refuse_value(meaning.name, bad, self.sheet, row, column, cell)
            raise
        if meaning.kind in _NUMERIC and values.has_doubtful_thousands(cell, meaning, context):
            notice = Fact("layout.thousands", name=meaning.name, value=brief(cell), number=f"{value:.12g}")
            self.findings.warn(notice, self.sheet, row, column)
        return value

    def records(self, day: dt.date | None = None, *, own_columns: bool = False) -> list[Record]:
        """The rows as values. With `own_columns` the caller sees to the columns that we do not know."""
        unused = asking.titles(self.header, self.other_columns)
        if not own_columns:
            self.warn_of_unused(self.other_columns)
        for name in REQUIRED[self.header.kind]:
            if name not in self.place and self.usable:
                cause = (
                    Fact("layout.no_column_among", name=name, columns=unused)
                    if unused
                    else Fact("layout.no_column", name=name)
                )
                if self.header.is_assumed and unused and not self.header.chosen:
                    cause = Fact("layout.unknown_list", columns=unused)
                if not self._is_place_asked():
                    self.findings.refuse(cause, self.sheet, self.header.row or None)
                self.usable = False
        meanings = self.header.meanings if self.usable else {}
        timed = [c for c in meanings if meanings[c].column.kind in (Kind.TIME, Kind.WINDOWS, Kind.DATE)]
        clock = times.habits(self._cells(timed), day)
        contexts = {column: self.context(column, meaning, clock) for column, meaning in meanings.items()}
        records = []
        for row in self.aligned_rows() if self.usable else ():
            record = Record(self, row)
            for column in sorted(meanings.keys() & self.rows[row], key=lambda c: (c in self.header.parts, c)):
                meaning = meanings[column].column
                try:
                    if (value := self.value(row, column, meaning, contexts[column])) is not None:
                        record.add(meaning.name, value)
                except BadValue:
                    record.bad.add("Latitude" if meaning.kind is Kind.POINT else meaning.name)
            record.values |= dict(zip(_POINT, record.values.pop("Coordinates", ()), strict=False))
            for name, status in _DATED_STATUSES.items():
                stated = record.get(name, "")
                is_yes = names.known_as(stated, ["yes"], vocabulary.CHOICES) if stated else None
                if is_yes or any(map(str.isdigit, stated.replace("0", ""))):
                    record.values["Status"] = status
            if record.values or record.bad or own_columns:
                records.append(record)
            else:
                self._skip(row, *_BLANK)
        return records

    def _is_place_asked(self) -> bool:
        """Whether the planner has yet to say if a column holds what its cells suggest."""
        own = (p for p in self.findings.problems if p.sheet == self.sheet.name)
        asked = (p.question for p in own if p.question and p.column in self.header.by_cells)
        return any(PLACING.intersection(question.answers) for question in asked)

    def aligned_rows(self) -> list[int]:
        """In a text file, an unquoted separator moves every later cell of its row one column on."""
        counts = self.sheet.field_counts
        width = counts.get(self.header.row)
        if width is None:
            return list(self.rows)
        usual = Counter(counts.get(row, width) for row in self.rows)
        aligned = []
        for row, cells in self.rows.items():
            if counts.get(row, 0) > width and (max(cells, default=0) > width or len(usual) > 1):
                self.findings.refuse(
                    Fact("layout.long_row", fields=counts[row], width=width), self.sheet, row
                )
                continue
            if counts.get(row, width) < width and usual[width] > 0.8 * len(self.rows):
                notice = Fact("layout.short_row", fields=counts[row], width=width)
                self.findings.warn(notice, self.sheet, row)
            aligned.append(row)
        return aligned

    def warn_of_unused(self, columns: list[int]) -> None:
        asking.tell_of_unused(self.sheet, self.header, columns, self._is_settled, self.findings)


def unique(records: list[Record], name: str) -> None:
    """Refuse each id that an earlier row has."""
    first: dict[str, Record] = {}
    for record in records:
        if (label := record.get(name)) is not None:
            earlier = first.setdefault(names.id_key(label), record)
            if earlier is not record:
                record.refuse(
                    name, Fact("layout.repeated", name=name, value=brief(label), cell=earlier.cell(name))
                )
