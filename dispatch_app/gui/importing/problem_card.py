"""Puts the reader's questions and faults to the planner one at a time, each with its ways out."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QPushButton, QTableView, QWidget

from dispatch_app.desk.importing import answers
from dispatch_app.desk.importing.reading import Reading
from dispatch_app.gui.importing.pickers import FieldList, Picker, TypedAnswer, answer_menu
from dispatch_app.gui.importing.products_table import ProductsTable
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, filling, menu_text, row, set_look
from dispatch_app.wording import say, tr, trn
from dispatch_app.workbook import Problem
from dispatch_app.workbook.mapping import ColumnQuestion, Doubt, Question
from dispatch_app.workbook.values import brief

MOST_BUTTONS = 6
"""Further answers, such as the names of many carriers, go into a list."""
_OF_MEANING = ("doubt.column", "doubt.new_column")
_OF_THE_FLEET = ("setting.no_vehicles_sheet",)


class ProblemCard(QFrame):
    answered = Signal(object)
    """With a change of the choices."""
    products_given = Signal(object)
    pointed = Signal(object)
    """With the problem that is now shown, or None."""
    fleet_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._reading: Reading | None = None
        self._number = 0
        self.problem: Problem | None = None
        self.words, self._count, self._ways = Label("", "strong", wrap=True), Label(look="muted"), QWidget()
        self._next = button(tr("Next"), "link")
        self._next.clicked.connect(lambda: self._turn_to(self._number + 1))
        head = row(filling(self.words), self._count, self._next)
        self._layout = column(head, self._ways, spacing=6, margins=(12, 8, 8, 10))
        self.setLayout(self._layout)

    def show_reading(self, reading: Reading) -> None:
        """A problem that is still there stays in view."""
        self._reading, problems = reading, reading.problems
        self._turn_to(problems.index(self.problem) if self.problem in problems else 0)

    def _turn_to(self, number: int) -> None:
        assert self._reading
        problems, before = self._reading.problems, self.problem
        self._number = number % max(1, len(problems))
        self.problem = problem = problems[self._number] if problems else None
        self.setVisible(problem is not None)
        self._count.setText(tr("{number} of {count}", number=self._number + 1, count=len(problems)))
        for widget in (self._count, self._next):
            widget.setVisible(len(problems) > 1)
        # The weights typed so far must outlast an answer that is given elsewhere on the screen.
        if problem and not (problem == before and self._ways.findChild(ProductsTable)):
            set_look(self, "warning" if problem.question else "problem")
            self.words.setText(problem.cause if problem.question else problem.message)
            self._offer(problem, self._reading)
        self.pointed.emit(problem)

    def _offer(self, problem: Problem, reading: Reading) -> None:
        question, table = problem.question, None
        ways = [*(self._answers(problem, question) if question else self._remedies(problem, reading))]
        if isinstance(question, Doubt) and question.items:
            self.words.setText(
                trn(
                    "What does this product weigh? Dispatch keeps the answer.",
                    "What do these {count} products weigh? Type the weights, or paste them from Excel. "
                    "Dispatch keeps them.",
                    len(question.items),
                )
            )
            table = ProductsTable(question.items, self.products_given.emit)
            ways.insert(0, _button(tr("Use these weights"), table.use))
        lines = column(*([table] if table else []), row(*ways, STRETCH, spacing=6), spacing=6)
        if dropped := answers.columns_to_drop(problem, reading.survey):
            headers = tuple(brief(each.header) for each in dropped)
            link = button(menu_text(tr("Do not use {headers:quoted_and}", headers=headers)), "link")
            link.clicked.connect(
                lambda: self.answered.emit(partial(answers.without_columns, columns=dropped))
            )
            lines.addLayout(row(link, STRETCH))
        old, self._ways = self._ways, QWidget()
        self._ways.setLayout(lines)
        self._ways.setVisible(False)
        self._layout.replaceWidget(old, self._ways)
        self._ways.setVisible(bool(ways))
        old.hide()
        old.deleteLater()
        # A planner who is correcting cells keeps the cursor there.
        is_in_the_cells = self.window().isVisible() and isinstance(self.window().focusWidget(), QTableView)
        if (typing := table or self._ways.findChild(TypedAnswer)) and not is_in_the_cells:
            typing.setFocus()

    def _answers(self, problem: Problem, question: Question) -> Iterator[QWidget]:
        def choose(answer: str) -> None:
            self.answered.emit(partial(question.answered, answer=answer))

        if problem.cause.kind == "doubt.rival_sheets" and self._reading:
            # Each of the sheets has a question of its own, and one click on the right sheet settles them all.
            for rival in (
                p.question for p in self._reading.problems if p.question and p.cause == problem.cause
            ):
                change = partial(rival.answered, answer=rival.answers[0])
                yield _button(say(rival.options[0].label), partial(self.answered.emit, change))
            return
        shown = question.options[: None if len(question.options) <= MOST_BUTTONS else MOST_BUTTONS - 1]
        for option in shown:
            yield _button(say(option.label), partial(choose, option.answer))
        if rest := question.options[len(shown) :]:
            yield Picker(tr("Other answers"), tr("Other answers"), partial(answer_menu, [rest], (), choose))
        if isinstance(question, ColumnQuestion) and problem.cause.kind in _OF_MEANING:
            words = tr("Something else")
            yield Picker(words, words, partial(FieldList, question.kind, choose, may_be_unused=False))
        if question.typed:
            yield TypedAnswer(question.typed, choose)

    def _remedies(self, problem: Problem, reading: Reading) -> Iterator[QWidget]:
        def leave_out(rows: frozenset[tuple[str, int]]) -> None:
            self.answered.emit(partial(answers.with_rows, rows=rows, used=False))

        if problem.cell:
            place = problem.sheet, problem.row or 0, problem.column or 0
            box = TypedAnswer(
                None,
                lambda typed: self.answered.emit(partial(answers.with_cells, typed={place: typed})),
                tr("Correct the cell"),
            )
            box.edit.setText(problem.value)
            yield box
        table, bad = reading.table(problem.sheet), reading.bad_rows
        if table and problem.row and any(each.number == problem.row for each in table.rows):
            yield _button(
                tr("Leave out this row"), partial(leave_out, frozenset({(table.sheet, problem.row)}))
            )
        if len(bad) > 1:
            words = trn(
                "Leave out {count} row with problems", "Leave out {count} rows with problems", len(bad)
            )
            yield _button(words, partial(leave_out, bad))
        if problem.cause.kind in _OF_THE_FLEET:
            yield _button(tr("Type the vehicles…"), self.fleet_wanted.emit)


def _button(words: str, act: Callable[[], object]) -> QPushButton:
    made = button(menu_text(words))
    made.clicked.connect(lambda: act())
    return made
