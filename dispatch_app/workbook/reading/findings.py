"""What is wrong or worth knowing about the input, gathered so that all of it is told at once."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from dispatch_app.wording import Fact, Text
from dispatch_app.wording.facts import located
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import Sheet, reference, shown
from dispatch_app.workbook.mapping import Doubt, MappedSheet, Question
from dispatch_app.workbook.values import BadValue, names


@dataclass(frozen=True)
class Problem:
    """Something that stops the day from being read. `str()` gives the whole message in English."""

    cause: Fact
    sheet: str = ""
    row: int | None = None
    column: int | None = None
    value: str = ""
    question: Question | None = None
    """What the planner can answer to settle it. With none, the file or a cell must be corrected."""
    rows: tuple[int, ...] = ()
    """All the rows concerned, where there are several."""

    @property
    def cell(self) -> str:
        """A reference such as `D7`, which is empty when no single cell is at fault."""
        return reference(self.row, self.column) if self.row and self.column else ""

    @property
    def message(self) -> Fact:
        """The cause with its place, as a fact of the cause's kind."""
        if not self.sheet:
            return self.cause
        if self.cell:
            return located(self.cause, Fact("sheet.cell", sheet=self.sheet, cell=self.cell))
        place: Text = Fact("sheet.row", sheet=self.sheet, row=self.row) if self.row else self.sheet
        return located(self.cause, place)

    def __str__(self) -> str:
        return str(self.message)


class Settled(NamedTuple):
    """A question that did not have to be asked, because a mapping or a choice answers it."""

    problem: Problem
    answer: str


@dataclass
class Findings:
    """Collects the problems and notices of one reading."""

    answers: Mapping[str, str] = field(default_factory=dict)
    """The planner's answers to doubts, by their topics."""
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    """These say something of this day."""
    remarks: list[Problem] = field(default_factory=list)
    """These say how a layout was read, and are made only until it has been confirmed."""
    settled: dict[Question, Settled] = field(default_factory=dict)

    def refuse(
        self,
        cause: Fact,
        sheet: Sheet | None = None,
        row: int | None = None,
        column: int | None = None,
        question: Question | None = None,
    ) -> None:
        self.problems.append(_placed(cause, sheet, row, column, question))

    def tell(
        self, notice: Fact, sheet: Sheet | None = None, row: int | None = None, column: int | None = None
    ) -> None:
        self.notices.append(_placed(notice, sheet, row, column))

    def remark(
        self, remark: Fact, mapped: MappedSheet, row: int | None = None, *, placed: bool = True
    ) -> None:
        if mapped.confirmed is None:
            self.remarks.append(_placed(remark, mapped.sheet if placed else None, row, None))

    def settle(
        self, cause: Fact, sheet: Sheet, row: int, column: int, question: Question, answer: str
    ) -> None:
        if question not in self.settled:
            self.settled[question] = Settled(_placed(cause, sheet, row, column, question), answer)

    def answer(self, topic: str, mapped: MappedSheet) -> str:
        """Returns what the planner has said on this topic, now or in the sheet's mapping."""
        key, given = names.label_key(topic), (*self.answers.items(), *mapped.answers.items())
        return next((said for other, said in given if names.label_key(other) == key), "")

    def decide(
        self,
        doubt: Doubt,
        cause: Fact,
        mapped: MappedSheet,
        rows: Sequence[int] = (),
        column: int | None = None,
    ) -> Any:
        """Returns the answer to a doubt, as an option or a typed value, or else asks and returns None."""
        problem = _placed(cause, mapped.sheet, next(iter(rows), None), column, doubt, tuple(rows))
        answer = self.answer(doubt.topic, mapped)
        decided: Any = next(
            (each for each in doubt.answers if names.id_key(each) == names.id_key(answer)), None
        )
        if decided is None and doubt.typed and answer:
            with suppress(BadValue):
                decided = values.read(answer, doubt.typed, values.Context())
        if decided is None:
            self.problems.append(problem)
            return None
        self.settled.setdefault(doubt, Settled(problem, answer))
        if doubt.lasting:
            mapped.answers[doubt.topic] = answer
        return decided


def _placed(
    cause: Fact,
    sheet: Sheet | None,
    row: int | None,
    column: int | None,
    question: Question | None = None,
    rows: tuple[int, ...] = (),
) -> Problem:
    cell = sheet.cell(row, column) if sheet and row and column else None
    return Problem(cause, sheet.name if sheet else "", row, column, shown(cell), question, rows)
