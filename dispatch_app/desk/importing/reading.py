"""One pass of the reader over the sources, with the answers so far. No widgets: it runs on a worker."""

import hashlib
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from dispatch_app.desk.book import days
from dispatch_app.desk.book.book import Book
from dispatch_app.desk.book.imported import Imported
from dispatch_app.desk.files import is_sample
from dispatch_app.desk.importing.sources import Sources, saved_at
from dispatch_app.model import Day, Firm
from dispatch_app.model.book import number_key
from dispatch_app.model.order import Product
from dispatch_app.store import FileAnswers, Layout, Store
from dispatch_app.store.store import Layouts
from dispatch_app.wording import tr
from dispatch_app.workbook import Choices, FileCache, FoundTable, PreviewRow, Problem, Survey, survey
from dispatch_app.workbook.mapping import NO_BASE, NO_CHOICES, TableMapping, from_json, meanings
from dispatch_app.workbook.reading import setting_called

NOTHING_READ = Survey(day=None, problems=())


class Answers(NamedTuple):
    """All that the planner has given on the screen. Undo goes back to an earlier one."""

    sources: Sources
    choices: Choices = NO_CHOICES
    products: tuple[Product, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What the reader made of some answers, with all that it needs to read again."""

    answers: Answers
    base: Firm = NO_BASE
    mappings: tuple[TableMapping, ...] = ()
    layouts: Layouts = field(default_factory=dict)
    """The answers of older releases. One of them serves until its layout has a mapping."""
    suggests: bool = True
    """Whether a layout that the mappings lack gets a suggestion. Otherwise it is a problem."""
    whole_day: bool = True
    cache: FileCache = field(default_factory=FileCache)
    was_accepted: bool = False
    """Whether the planner has accepted these very files before."""
    saved: dict[Path, int | None] = field(default_factory=dict)
    survey: Survey = NOTHING_READ
    answers_dropped: bool = False
    """Whether a source changed under the planner's corrections."""

    @property
    def sources(self) -> Sources:
        return self.answers.sources

    @property
    def choices(self) -> Choices:
        return self.answers.choices

    @property
    def is_sample(self) -> bool:
        """A sample must be the same day for every firm, so it neither uses nor changes what is stored."""
        return not self.sources.pasted and all(map(is_sample, self.sources.paths))

    @property
    def to_confirm(self) -> list[FoundTable]:
        """The tables that the planner must see before they are used."""
        return [
            table
            for table in (() if self.is_sample else self.survey.tables)
            if table.is_new
            or (table.kind == "Tariff" and table.confirmed and self._renews_prices)
            or (table.layout in self.layouts and table.layout in self.choices.columns)
            or (table.confirmed and not (table.header_row or table.kind == "Matrix" or self.was_accepted))
        ]

    @property
    def _renews_prices(self) -> bool:
        """Whether it would add or change a stored carrier, whose prices the planner should see."""
        new = self.survey.day.tariff.carriers if self.survey.day and not self.whole_day else ()
        return any(carrier not in self.base.tariff.carriers for carrier in new)

    @property
    def needs_the_planner(self) -> bool:
        return bool(self.survey.problems or self.to_confirm)

    @property
    def needs_a_fleet(self) -> bool:
        """Whether there are orders to plan, but no vehicle in the files or in master data."""
        has_fleet = self.base.vehicles or self.of_kind("Vehicles")
        return bool(self.whole_day and self.orders and self.orders.columns and not has_fleet)

    @property
    def lacks_master_data(self) -> bool:
        """Whether the orders came without the fleet or the roads that an earlier file may have had."""
        return self.needs_a_fleet or any(
            each.cause.kind == "setting.no_roads" for each in self.survey.problems
        )

    @property
    def brings_master_data(self) -> bool:
        """Whether a firm with no fleet has given one in a file that tomorrow's export will come without."""
        fleet, orders, sheets = self.of_kind("Vehicles"), self.orders, self.survey.sheets
        is_apart = fleet and orders and sheets[fleet.sheet].file != sheets[orders.sheet].file
        return bool(is_apart and self.whole_day and not (self.base.vehicles or self.is_sample))

    @property
    def problems(self) -> tuple[Problem, ...]:
        """Questions come first, since their answers may settle the faults."""
        return (*self.survey.questions, *self.survey.faults)

    @property
    def bad_rows(self) -> frozenset[tuple[str, int]]:
        """The rows of orders that have a fault, which no answer to a question would mend."""
        return replace(self.survey, problems=self.survey.faults).bad_rows

    @property
    def orders(self) -> FoundTable | None:
        return self.of_kind("Orders")

    @property
    def digest(self) -> str:
        """A text that changes when one of the sources does."""
        saved = sorted((str(path), at) for path, at in self.saved.items())
        return hashlib.sha256(ascii((saved, self.sources.pasted)).encode()).hexdigest()[:16]

    def of_kind(self, kind: str) -> FoundTable | None:
        return next((table for table in self.survey.tables if table.kind == kind), None)

    def table(self, sheet: str) -> FoundTable | None:
        return next((table for table in self.survey.tables if table.sheet == sheet), None)

    def with_firm(self, firm: Firm) -> "Reading":
        return replace(self, base=firm)

    def has_moved(self, sources: Sources, saved: dict[Path, int | None]) -> bool:
        """Returns whether rows may have moved since this reading, so that a correction could hit another."""
        is_pasted_anew = self.sources.pasted and sources.pasted not in ("", self.sources.pasted)
        return bool(is_pasted_anew) or any(self.saved.get(path, at) != at for path, at in saved.items())

    def again(self, answers: Answers) -> "Reading":
        """Reads with these answers. Those on rows are dropped if the rows may have moved."""
        saved = {path: saved_at(path) for path in answers.sources.paths}
        given = kept = answers.choices
        if self.has_moved(answers.sources, saved):
            kept = replace(given, cells={}, left_out=frozenset(), header_rows={}, answers={})
        changed = replace(self, saved=saved, answers_dropped=kept != given)
        reading = changed._read(answers._replace(choices=kept))
        for table in reading.survey.tables:
            if table.layout in self.layouts and not (table.confirmed or table.layout in kept.columns):
                kept = _recalled(kept, table, self.layouts[table.layout])
        return reading if kept is reading.choices else changed._read(answers._replace(choices=kept))

    def imported(self) -> Imported:
        """Returns the day. The remarks on how it was read are left off, since the screen has shown that."""
        assert self.survey.day and self.orders
        source = self.survey.sheets[self.orders.sheet].file
        others = tuple(path for path in self.sources.paths if path != source)
        remarks = set(self.survey.remarks)
        day = replace(self.survey.day, warnings=tuple(w for w in self.survey.warnings if w not in remarks))
        read_at = self.saved[source] if source else None
        stated = [table for table in self.survey.tables if table.kind in ("Orders", "Settings")]
        cells = [row.cells for table in stated for row in table.rows if table is self.orders or _is_date(row)]
        return Imported(
            day,
            source,
            read_at,
            others,
            unnumbered=_unnumbered(day, self.orders),
            digest=hashlib.sha256(ascii(cells).encode()).hexdigest()[:32],
            layout=self.orders.layout,
        )

    def _read(self, answers: Answers) -> "Reading":
        found = survey(
            *answers.sources.paths,
            pasted=answers.sources.pasted,
            base=replace(self.base, products=(*self.base.products, *answers.products)),
            choices=replace(answers.choices, leaves_overdue=True),
            mapping=self.mappings,
            suggests=self.suggests,
            whole_day=self.whole_day,
            cache=self.cache,
        )
        return replace(self, answers=answers, survey=found)


def first_reading(sources: Sources, store: Store, base: Firm | None = None) -> Reading:
    """Reads a whole day on the firm's master data or, given a `base`, whatever tables the sources hold."""
    saved = {path: saved_at(path) for path in sources.paths}
    reading = Reading(answers=Answers(sources), whole_day=base is None, base=base or NO_BASE, saved=saved)
    if reading.is_sample:
        return reading.again(reading.answers)
    reading = reading if base else reading.with_firm(store.firm())
    given = None if sources.pasted else store.file_answers(reading.digest)
    reading = replace(
        reading, mappings=mappings_in(store.mappings()), layouts=store.layouts(), was_accepted=bool(given)
    )
    stated = Choices(sheets={tr("Pasted rows"): sources.pasted_into}) if sources.pasted_into else NO_CHOICES
    reading = reading.again(Answers(sources, _choices_of(given) if given else stated))
    return with_the_book(reading, Book(store)) if reading.whole_day else reading


def with_the_book(reading: Reading, book: Book) -> Reading:
    """Reads again if the order book has what the files lack: a fleet, roads, or an order's place."""
    if reading.lacks_master_data and (lent := days.lent_master_data(book)).is_set_up:
        reading = reading.with_firm(lent).again(reading.answers)
    vague = (each for each in reading.survey.questions if each.cause.kind == "doubt.which_place")
    asked = {number_key(each.cause.values["order"]): each.question for each in vague}
    choices = reading.choices
    for booked in book.with_numbers(asked.keys()) if asked else ():
        if (question := asked[booked.number]) and booked.order.place in question.answers:
            choices = question.answered(choices, booked.order.place)
    return reading if choices is reading.choices else reading.again(reading.answers._replace(choices=choices))


def mappings_in(stored: str) -> tuple[TableMapping, ...]:
    """Returns the mappings in the text that the store holds."""
    return from_json(stored) if stored else ()


def _choices_of(given: FileAnswers) -> Choices:
    return Choices(
        answers=given.answers,
        cells={(sheet, row, column): typed for sheet, row, column, typed in given.cells},
        left_out=frozenset(given.left_out),
        sheets=given.sheets,
        header_rows=given.header_rows,
        encoding=given.encoding,
    )


def _recalled(choices: Choices, table: FoundTable, layout: Layout) -> Choices:
    """Returns the choices with the answers that an older release kept for this table's headers."""
    meant = dict(layout.columns)
    for column, decimal_mark in layout.decimal_marks.items():
        if (name := meant.get(column, table.columns.get(column))) and (
            stated := meanings.parsed(name, table.kind)
        ):
            meant[column] = meanings.written(replace(stated, decimal_mark=decimal_mark))
    values = {name: {**said, **choices.values.get(name, {})} for name, said in layout.values.items()}
    return replace(
        choices, columns={**choices.columns, table.layout: meant}, values={**choices.values, **values}
    )


def _is_date(row: PreviewRow) -> bool:
    """Returns whether this row of Settings says for which day the orders are."""
    found = setting_called(next(iter(row.cells.values()), ""))
    return found is not None and found[0].name == "Date"


def _unnumbered(day: Day, table: FoundTable) -> frozenset[str]:
    column = next((column for column, name in table.columns.items() if name == "Order"), 0)
    stated = {row.cells.get(column, "").strip() for row in table.rows}
    bare_rows = {str(row.number) for row in table.rows if not row.cells.get(column, "").strip()}
    ids = {*(order.id for order in day.orders), *(row.order_id for row in day.left_out)} - stated
    return frozenset(each for each in ids if not column or each.split(" (")[0].split(" ")[-1] in bare_rows)
