"""One pass of the reader over the sources, with the answers so far. No widgets: it runs on a worker."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from dispatch_app.desk.files import is_sample
from dispatch_app.desk.firm.master import base_of
from dispatch_app.desk.importing import answers, remembering
from dispatch_app.desk.importing.sources import Imported, Sources, saved_at
from dispatch_app.model import Day
from dispatch_app.store import Firm, Layout
from dispatch_app.store.store import Layouts
from dispatch_app.wording import Fact
from dispatch_app.workbook import Base, Choices, FoundTable, Problem, Survey, survey


@dataclass(frozen=True, kw_only=True)
class Reading:
    sources: Sources
    base: Base
    choices: Choices
    saved: dict[Path, int | None]
    survey: Survey
    layouts: Layouts
    """As they are stored."""
    recalled: frozenset[str]
    """The layouts whose stored answers are in `choices` already, and may since have been taken back."""
    has_new_meanings: bool = False
    """A column that an older release passed over is now understood."""
    answers_dropped: bool = False
    """A source changed under the planner's corrections."""

    @property
    def needs_the_planner(self) -> bool:
        """An unknown column may be the one with the weights; and no correction is applied unseen."""
        unknown = bool(self.orders and self.orders.unrecognised)
        corrected = replace(self.choices, decimal_marks={}) != answers.afresh(self.choices)
        return self.survey.day is None or unknown or corrected or self.has_new_meanings

    @property
    def needs_a_fleet(self) -> bool:
        """There are orders, but no vehicle in the files or in master data."""
        has_fleet = self.base.vehicles or any(table.kind == "Vehicles" for table in self.survey.tables)
        return bool(self.orders and self.orders.columns) and not has_fleet

    @property
    def has_answers(self) -> bool:
        return self.choices != answers.afresh(self.choices)

    @property
    def questions(self) -> tuple[Problem, ...]:
        """On columns and values first, since their answers may settle the doubtful numbers."""
        return (*self.survey.asked, *self.survey.questions)

    @property
    def faults(self) -> list[Problem]:
        """The problems that are not questions."""
        return [problem for problem in self.survey.problems if not (problem.readings or problem.question)]

    @property
    def notices(self) -> tuple[Fact, ...]:
        """But for those on the layout that an earlier file has brought."""
        layout = self.layouts.get(self.orders.layout if self.orders else "", Layout())
        return remembering.unseen(self.survey.warnings, layout, self._input)

    @property
    def bad_rows(self) -> frozenset[tuple[str, int]]:
        return replace(self.survey, problems=tuple(self.faults)).bad_rows

    @property
    def orders(self) -> FoundTable | None:
        return next((table for table in self.survey.tables if table.kind == "Orders"), None)

    def table(self, sheet: str) -> FoundTable | None:
        return next((table for table in self.survey.tables if table.sheet == sheet), None)

    def again(self, sources: Sources, choices: Choices) -> "Reading":
        """A correction goes by its row, so in a file saved meanwhile it could land on another order."""
        saved = {path: saved_at(path) for path in sources.paths}
        moved = self.sources.pasted not in ("", sources.pasted) or not self.saved.items() <= saved.items()
        kept = answers.without_places(choices) if moved else choices
        reading = _read(sources, self.base, kept, self.layouts, self.recalled)
        return replace(reading, answers_dropped=kept != choices)

    def layouts_to_keep(self) -> Layouts:
        """Those of which the store should now know more."""
        kept = {}
        for table in () if _is_sample(self.sources) else self.survey.tables:
            before = self.layouts.get(table.layout, Layout())
            layout = remembering.settled(table, self.choices, before)
            if table is self.orders:
                layout = remembering.with_seen(layout, self.survey.warnings, self._input)
            if table.header_row and layout not in (before, Layout(offered=layout.offered)):
                kept[table.layout] = layout
        return kept

    def imported(self) -> Imported:
        assert self.survey.day and self.orders
        source = self.survey.sheets[self.orders.sheet].file
        others = tuple(path for path in self.sources.paths if path != source)
        day = replace(self.survey.day, warnings=self.notices)
        read_at = self.saved[source] if source else None
        return Imported(day, source, read_at, others, unnumbered=_unnumbered(day, self.orders))

    @property
    def _input(self) -> str:
        saved = sorted((str(path), at) for path, at in self.saved.items())
        return remembering.fingerprint(f"{saved} {self.sources.pasted}")


def first_reading(sources: Sources, firm: Firm, layouts: Layouts, answered: Reading | None) -> Reading:
    """The answers of the last import are offered again while its files are as they were."""
    if _is_sample(sources):
        return _read(sources, Base(), Choices(), {})
    saved = {path: saved_at(path) for path in sources.paths}
    stored = {key: layout.columns for key, layout in layouts.items()}
    choices = Choices(columns=stored)
    if answered and (answered.sources.pasted, answered.saved) == (sources.pasted, saved):
        choices = replace(answered.choices, columns={**answered.choices.columns, **stored})
    return _read(sources, base_of(firm), choices, layouts)


def _unnumbered(day: Day, table: FoundTable) -> frozenset[str]:
    column = next((column for column, name in table.columns.items() if name == "Order"), 0)
    stated = {row.cells.get(column, "").strip() for row in table.rows}
    bare_rows = {str(row.number) for row in table.rows if not row.cells.get(column, "").strip()}
    ids = {*(order.id for order in day.orders), *(row.order_id for row in day.left_out)} - stated
    return frozenset(each for each in ids if not column or each.split(" (")[0].split(" ")[-1] in bare_rows)


def _is_sample(sources: Sources) -> bool:
    """A sample must be the same day for every firm."""
    return not sources.pasted and all(map(is_sample, sources.paths))


def _read(
    sources: Sources, base: Base, choices: Choices, layouts: Layouts, recalled: frozenset[str] = frozenset()
) -> Reading:
    """Only a reading shows which layouts the sources have, so stored answers may take another."""
    saved = {path: saved_at(path) for path in sources.paths}
    read = partial(survey, *sources.paths, pasted=sources.pasted, base=base)
    found = read(choices=choices)
    known = [table for table in found.tables if table.layout in layouts.keys() - recalled]
    widened = choices
    if (trial := remembering.reopened(choices, known, layouts)) != choices:
        widened = remembering.with_new_meanings(choices, read(choices=trial), layouts)
    final = remembering.recalled(widened, found, known, layouts)
    return Reading(
        sources=sources,
        base=base,
        choices=final,
        saved=saved,
        survey=found if final == choices else read(choices=final),
        layouts=layouts,
        recalled=recalled | {table.layout for table in known},
        has_new_meanings=widened != choices,
    )
