"""What is wrong or worth knowing about the input, gathered so that all of it is told at once."""

from dataclasses import dataclass, field

from dispatch_app.wording import Fact, Text, text
from dispatch_app.wording.facts import located
from dispatch_app.workbook.cells import Cell, Sheet, reference, shown
from dispatch_app.workbook.questions import Question


class BadValue(Exception):
    """Why a cell has no value; `fault` is a whole sentence such as `It is not a number.`"""

    def __init__(self, fault: Fact, readings: tuple[tuple[str, float], ...] = ()) -> None:
        super().__init__(fault)
        self.fault, self.readings = fault, readings

    def about(self, name: Text, cell: Cell) -> Fact:
        """The whole cause, for this cell of the column that we call `name`."""
        return Fact("sheet.bad_value", name=name, value=brief(cell), fault=self.fault)


@dataclass(frozen=True)
class Problem:
    """Something that stops the day from being read. `str()` gives the whole message in English."""

    cause: Fact
    sheet: str = ""
    row: int | None = None
    column: int | None = None
    value: str = ""
    readings: tuple[tuple[str, float], ...] = ()
    """For a doubtful number such as `1,234`: each decimal mark, and the number it would give."""
    question: Question | None = None
    """What the planner can answer to settle it."""

    @property
    def cell(self) -> str:
        """`D7`; empty when no single cell is at fault."""
        return reference(self.row, self.column) if self.row and self.column else ""

    @property
    def message(self) -> Fact:
        """The cause with its place, as a fact of the cause's kind."""
        if not self.sheet:
            return self.cause
        if self.cell:
            return located(self.cause, Fact("sheet.cell", sheet=self.sheet, cell=self.cell))
        place = Fact("sheet.row", sheet=self.sheet, row=self.row) if self.row else self.sheet
        return located(self.cause, place)

    def __str__(self) -> str:
        return str(self.message)


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Fact] = field(default_factory=list)

    def refuse(
        self,
        cause: Fact,
        sheet: Sheet | None = None,
        row: int | None = None,
        column: int | None = None,
        cell: Cell | None = None,
        *,
        question: Question | None = None,
    ) -> None:
        name = sheet.name if sheet else ""
        self.problems.append(Problem(cause, name, row, column, shown(cell), question=question))

    def refuse_value(
        self, name: Text, bad: BadValue, sheet: Sheet, row: int, column: int, cell: Cell
    ) -> None:
        self.problems.append(
            Problem(bad.about(name, cell), sheet.name, row, column, shown(cell), bad.readings)
        )

    def drop_questions(self) -> None:
        """For a refusal that no answer would lift. They come back once its cause is put right."""
        self.problems[:] = [problem for problem in self.problems if not problem.question]

    def warn(
        self, notice: Fact, sheet: Sheet | None = None, row: int | None = None, column: int | None = None
    ) -> None:
        self.warnings.append(Problem(notice, sheet.name if sheet else "", row, column).message)


def brief(cell: Cell | None) -> str:
    """A cell's text, short enough to quote in a sentence."""
    value = " ".join(shown(cell).split())
    return value if len(value) <= 60 else f"{value[:57]}…"


def quoted(cell: Cell | None) -> str:
    return f'"{brief(cell)}"'


def some(names: list[str], limit: int = 8) -> str:
    """`A, B and C`, or `A, B and 12 more`."""
    return text.listing(names if len(names) <= limit else [*names[:limit], f"{len(names) - limit:,} more"])
