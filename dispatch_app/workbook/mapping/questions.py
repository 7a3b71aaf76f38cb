"""What Dispatch asks where it will not guess. An answer makes new Choices to read with."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from dispatch_app.wording import Fact, Text
from dispatch_app.workbook.fields import FIELDS, Field, named
from dispatch_app.workbook.mapping import meanings
from dispatch_app.workbook.mapping.choices import Choices
from dispatch_app.workbook.mapping.meanings import UNUSED
from dispatch_app.workbook.mapping.model import ColumnMapping


class Option(NamedTuple):
    """One answer to a question, as a flag takes it and as a button shows it."""

    answer: str
    label: Text


NOT_USED = Option(UNUSED, Fact("answer.unused"))


def options(*answers: str) -> tuple[Option, ...]:
    """Returns each answer with the label that `wording/sentences/answer.py` has under its name."""
    return tuple(Option(answer, Fact(f"answer.{answer.replace(' ', '_')}")) for answer in answers)


def titled(names: Iterable[str]) -> tuple[Option, ...]:
    """Returns answers that are the names of our tables or fields, or of the firm's own things."""
    return tuple(Option(name, named(name)) for name in names)


@dataclass(frozen=True, kw_only=True)
class Question(ABC):
    """Something that only the planner can settle. No answer is ever chosen beforehand."""

    sheet: str = ""
    options: tuple[Option, ...] = field(default=(), compare=False)
    """The likeliest comes first."""
    typed: Field | None = field(default=None, compare=False)
    """If the planner may also type an answer, this field says how it is read."""

    @property
    def answers(self) -> tuple[str, ...]:
        return tuple(option.answer for option in self.options)

    @abstractmethod
    def answered(self, choices: Choices, answer: str) -> Choices:
        """Returns the choices with this answer."""

    @abstractmethod
    def flag(self, answer: str) -> str:
        """Returns the flag that gives this answer on the command line."""


@dataclass(frozen=True, kw_only=True)
class SheetQuestion(Question):
    """What does this sheet hold?"""

    def answered(self, choices: Choices, answer: str) -> Choices:
        kind = None if answer == UNUSED else answer
        others = {name: held for name, held in choices.sheets.items() if held is None or held != kind}
        return replace(choices, sheets={**others, self.sheet: kind})

    def flag(self, answer: str) -> str:
        return _flag("sheet", self.sheet, answer)


@dataclass(frozen=True, kw_only=True)
class ColumnQuestion(Question):
    """What does this column mean, or in what unit or style is it written? Answers are meanings."""

    kind: str
    layout: str
    column: int
    header: str
    is_remote: bool = False
    """Whether it is asked only for the look of the cells, since the header suggests no field."""

    def answered(self, choices: Choices, answer: str | None) -> Choices:
        given = {
            column: meanings.parsed(meaning, self.kind) or ColumnMapping()
            for column, meaning in {**choices.columns.get(self.layout, {}), -1: answer}.items()
        }
        stated = given.pop(-1)
        if stated.field and not FIELDS[self.kind][stated.field].repeatable:
            rivals = [c for c, other in given.items() if other.field == stated.field and c != self.column]
            given |= dict.fromkeys(rivals, ColumnMapping())
        given[self.column] = meanings.joined(given.get(self.column, stated), stated)
        written = {column: meanings.written(each) for column, each in given.items()}
        return replace(choices, columns={**choices.columns, self.layout: written})

    def flag(self, answer: str) -> str:
        return _flag("column", self.header, answer)


@dataclass(frozen=True, kw_only=True)
class ValueQuestion(Question):
    """What does this value of a column mean?"""

    name: str
    """The column's field, or its header where several columns share that."""
    value: str

    def answered(self, choices: Choices, answer: str) -> Choices:
        given = {**choices.values.get(self.name, {}), self.value: answer}
        return replace(choices, values={**choices.values, self.name: given})

    def flag(self, answer: str) -> str:
        return _flag("value", f"{self.name}:{self.value}", answer)


@dataclass(frozen=True, kw_only=True)
class Doubt(Question):
    """What is to be done about rows or figures that may not be meant as they stand?"""

    topic: str
    """A few English words that stand for the doubt in flags and mappings."""
    lasting: bool = field(default=False, compare=False)
    """Whether the answer is safe for later files of the layout too, so that the window keeps it."""
    items: tuple[str, ...] = field(default=(), compare=False)
    """The products whose weights would settle it."""

    def answered(self, choices: Choices, answer: str) -> Choices:
        return replace(choices, answers={**choices.answers, self.topic: answer})

    def flag(self, answer: str) -> str:
        return _flag("answer", self.topic, answer)


def _flag(name: str, subject: str, answer: str) -> str:
    # Subjects are matched by their letters and figures, so what a shell would act on can be left out.
    plain = " ".join(re.sub(r'["`$\\!]', " ", subject).split())
    return f'--{name} "{plain}={answer}"'
