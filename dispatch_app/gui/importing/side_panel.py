"""Lists what is worth a look before accepting: what was made of values and notes, and unused columns."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QScrollArea, QWidget

from dispatch_app.desk.importing import labels
from dispatch_app.desk.importing.mappings import choices_for
from dispatch_app.desk.importing.reading import Reading
from dispatch_app.gui.importing.pickers import Choose, FieldList, Picker, answer_menu, pop_up
from dispatch_app.gui.widgets.basics import STRETCH, Label, Line, button, clear, column, filling, frame, row
from dispatch_app.wording import Text, say, text, tr
from dispatch_app.workbook import FoundTable
from dispatch_app.workbook.fields import FIELDS, title
from dispatch_app.workbook.mapping import NOT_USED, Option, Question, ValueQuestion
from dispatch_app.workbook.reading import Settled
from dispatch_app.workbook.values import brief

WIDTH = 300
EXAMPLES = 3


class SidePanel(QScrollArea):
    answered = Signal(object)
    """With a change of the choices."""
    pointed = Signal(object, object)
    """With the row, if any, and the column to show."""

    def __init__(self) -> None:
        super().__init__()
        self.is_empty = True
        self._list = column(spacing=4)
        content = frame(column(self._list, STRETCH, margins=(10, 0, 8, 8)), "cover")
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedWidth(WIDTH)

    def show_sheet(self, reading: Reading, sheet: str) -> None:
        table = reading.table(sheet)
        settled = [each for each in reading.survey.settled if each.problem.sheet == sheet]
        place, content = self.verticalScrollBar().value(), self.widget()
        clear(self._list)
        sections: dict[str, list[QWidget]] = {}
        for each in settled:
            heading, subject = _subject(each, table)
            sections.setdefault(heading, []).append(self._settled(subject, each))
        if table and table.kind != "Matrix":
            unused = [*self._unused(table)]
            sections[tr("Columns that are not used ({count})", count=len(unused))] = unused
            sections[tr("Where a row says nothing")] = [*self._constants(table)]
        for heading, entries in sections.items():
            if entries:
                label = Label(heading, "strong", wrap=True)
                label.setContentsMargins(0, 10, 0, 0)
                for widget in (label, *entries):
                    self._list.addWidget(widget)
                    widget.show()
        assert content
        content.adjustSize()
        self.verticalScrollBar().setValue(place)
        self.is_empty = not any(sections.values())

    def _choosing(self, question: Question) -> Choose:
        return lambda answer: self.answered.emit(partial(question.answered, answer=answer))

    def _settled(self, subject: Text, settled: Settled) -> QWidget:
        problem, question = settled.problem, settled.problem.question
        assert question

        def offer(parent: QWidget) -> QMenu:
            self.pointed.emit(problem.row, problem.column)
            choose = self._choosing(question)
            return answer_menu([question.options], [settled.answer], choose, parent, question.typed)

        return _entry(subject, labels.answer_title(settled.answer, question.options), offer)

    def _unused(self, table: FoundTable) -> Iterator[QWidget]:
        """An empty column has nothing that could be missed."""
        for number, meant in table.meanings.items():
            cells = (cell for each in table.rows if (cell := each.cells.get(number)))
            if not meant.field and (examples := [*islice(dict.fromkeys(cells), EXAMPLES)]):
                entry = button("", "file")
                entry.setAccessibleName(table.headers[number])
                entry.setStyleSheet("QPushButton { min-height: 30px }")
                lines = Line(table.headers[number], "name"), Line(text.dotted(*map(brief, examples)), "muted")
                entry.setLayout(column(*lines, spacing=0, margins=(2, 2, 2, 2)))
                entry.clicked.connect(lambda _=False, number=number: self.pointed.emit(None, number))
                yield entry

    def _constants(self, table: FoundTable) -> Iterator[QWidget]:
        def offer(name: str, parent: QWidget) -> QMenu:
            offered, typed = choices_for(FIELDS[table.kind][name])
            stated = table.mapping.constants.get(name, "")
            groups = [offered, [Option("", NOT_USED.label)] if stated else []]
            return answer_menu(
                groups, [stated], self._choosing(ValueQuestion(name=name, value="")), parent, typed
            )

        def ask_for_value(name: str) -> None:
            pop_up(offer(name, self.window()), add)

        for name, constant in table.mapping.constants.items():
            words = labels.answer_title(constant, choices_for(FIELDS[table.kind][name])[0])
            yield _entry(title(name), words, partial(offer, name))
        add = button(tr("Set a value for all rows…"), "link")
        add.clicked.connect(
            lambda: pop_up(FieldList(table.kind, ask_for_value, self.window(), may_be_unused=False), add)
        )
        yield frame(row(add, STRETCH))


def _subject(settled: Settled, table: FoundTable | None) -> tuple[str, Text]:
    """Returns the heading under which an answer stands, and what it is about."""
    problem = settled.problem
    if isinstance(problem.question, ValueQuestion) and table and problem.column:
        heading = tr("Values of {header:quoted}", header=table.headers[problem.column])
        return heading, brief(problem.question.value)
    if problem.cause.kind == "doubt.noted_hours":
        return tr("Are these the delivery hours?"), problem.cause.values["note"]
    return tr("Your answers"), problem.cause


def _entry(subject: Text, answer: str, offer: Callable[[QWidget], QMenu]) -> QWidget:
    """The answer stands beside its subject if both are short, and otherwise below it."""
    label, box = Label(subject, wrap=True), Picker(say(subject), answer, offer)
    if box.sizeHint().width() + label.fontMetrics().horizontalAdvance(label.text()) < WIDTH - 50:
        return frame(row(filling(label), box))
    return frame(column(filling(label), filling(box), spacing=2))
