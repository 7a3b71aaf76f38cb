"""Lists what is worth a look before accepting: what was made of values and notes, and unused columns."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QMenu, QScrollArea, QWidget

from dispatch_app.desk.importing import labels, prices
from dispatch_app.desk.importing.mappings import choices_for
from dispatch_app.desk.importing.reading import Reading
from dispatch_app.desk.master_data.importing import PRICE_LISTS
from dispatch_app.gui.importing.pickers import Choose, FieldList, Picker, answer_menu, pop_up
from dispatch_app.gui.widgets.basics import STRETCH, Label, Line, button, clear, column, filling, frame, row
from dispatch_app.wording import Text, say, text, tr
from dispatch_app.workbook import FoundTable
from dispatch_app.workbook.fields import FIELDS, TARIFF, title
from dispatch_app.workbook.mapping import NOT_USED, Option, Question, ValueQuestion
from dispatch_app.workbook.reading import Settled
from dispatch_app.workbook.tariffs import basis_option
from dispatch_app.workbook.values import brief, price_basis, units

WIDTH = 300
EXAMPLES = 3
BASIS = "Price is for"


class SidePanel(QFrame):
    answered = Signal(object)
    """With a change of the choices."""
    pointed = Signal(object, object)
    """With the row, if any, and the column to show."""

    def __init__(self) -> None:
        super().__init__()
        self._table: FoundTable | None = None
        self._list, self._area = column(spacing=4), QScrollArea()
        self._area.setWidget(frame(column(self._list, STRETCH, margins=(10, 0, 8, 8)), "cover"))
        self._area.setWidgetResizable(True)
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._add = button(tr("Set a value for all rows…"), "link")
        self._add.clicked.connect(self._add_constant)
        self.setProperty("look", "card")
        self.setFixedWidth(WIDTH)
        self.setLayout(column(self._area, self._add, spacing=2, margins=(1, 2, 1, 6)))

    def show_sheet(self, reading: Reading, sheet: str) -> None:
        table = reading.table(sheet)
        self._table = table = table if table and table.kind != "Matrix" else None
        clear(self._list)
        sections: dict[str, list[QWidget]] = {}
        if table and table.kind in PRICE_LISTS:
            sections = self._of_prices(reading, table)
        elif table:
            sections = {tr("Amounts"): [*self._amounts(table)]}
        for each in (each for each in reading.survey.settled if each.problem.sheet == sheet):
            heading, subject = _subject(each, table)
            sections.setdefault(heading, []).append(self._settled(subject, each))
        sections[tr("Titles and footnotes")] = [
            Label(note, "muted", wrap=True) for note in (table.notes if table else ())
        ]
        remarks = labels.remarks_on(reading, sheet)
        sections[tr("How it is read")] = [Label(remark, "muted", wrap=True) for remark in remarks]
        if table:
            unused = [*self._unused(table)]
            sections[tr("Where a row says nothing")] = [*self._constants(table)]
            sections[tr("Columns that are not used ({count})", count=len(unused))] = unused
        for heading, entries in sections.items():
            if entries:
                label = Label(heading, "strong", wrap=True)
                label.setContentsMargins(0, 10, 0, 0)
                for widget in (label, *entries):
                    self._list.addWidget(widget)
                    widget.show()
        self._add.setVisible(table is not None)
        self.setVisible(table is not None or any(sections.values()))

    def _of_prices(self, reading: Reading, table: FoundTable) -> dict[str, list[QWidget]]:
        day = reading.survey.day
        worked: list[QWidget] = [_example(each) for each in prices.examples(day)] if day else []
        waiting = Label(tr("They appear once everything is settled."), "muted", wrap=True)
        changed = prices.changes(day.tariff, reading.base.tariff) if day else ()
        has_basis = table.kind == "Tariff" and BASIS not in table.columns.values()
        return {
            tr("Check these against the contract"): worked if day else [waiting],
            tr("Compared with the stored prices"): [Label(words, wrap=True) for words in changed],
            tr("Terms"): [self._basis(table)] if has_basis else [],
        }

    def _basis(self, table: FoundTable) -> QWidget:
        offered, stated = tuple(map(basis_option, price_basis.USUAL)), table.mapping.constants.get(BASIS, "")
        choose = self._choosing(ValueQuestion(name=BASIS, value=""))
        offer = partial(answer_menu, [offered], [stated], choose, typed=TARIFF[BASIS])
        return _entry(title(BASIS), labels.answer_title(stated, offered) or tr("As in the examples"), offer)

    def _choosing(self, question: Question) -> Choose:
        return lambda answer: self.answered.emit(partial(question.answered, answer=answer))

    def _settled(self, subject: Text, settled: Settled) -> QWidget:
        problem, question = settled.problem, settled.problem.question
        assert question

        def offer(parent: QWidget) -> QMenu:
            self.pointed.emit(problem.row, problem.column)
            choose = self._choosing(question)
            return answer_menu([question.options], [settled.answer], choose, parent, question.typed)

        return _entry(subject, labels.answer_title(settled.answer, question.options, question.typed), offer)

    def _amounts(self, table: FoundTable) -> Iterator[QWidget]:
        """A wrong unit does the most harm, and its column is often far to the right."""
        for number, meant in table.meanings.items():
            unit = FIELDS[table.kind][meant.field].unit if meant.field else None
            if unit in (*units.MEASURED, "pallets", "money"):
                name = labels.meaning_title(meant)
                if unit in units.MEASURED:
                    name = name.removesuffix(f" {unit}")  # The column's own unit follows.
                yield self._column(table, number, text.dotted(name, labels.details_title(meant, table.kind)))

    def _unused(self, table: FoundTable) -> Iterator[QWidget]:
        """An empty column has nothing that could be missed."""
        for number in (number for number, meant in table.meanings.items() if not meant.field):
            cells = dict.fromkeys(cell for each in table.rows if (cell := each.cells.get(number)))
            if cells:
                yield self._column(table, number, text.dotted(*map(brief, islice(cells, EXAMPLES))))

    def _column(self, table: FoundTable, number: int, words: str) -> QWidget:
        entry, header = button("", "file"), table.headers.get(number, "")
        entry.setAccessibleName(header)
        entry.setStyleSheet("QPushButton { min-height: 26px }")
        entry.setLayout(column(Line(header, "name"), Line(words, "muted"), spacing=0, margins=(0, 2, 0, 2)))
        entry.clicked.connect(lambda: self.pointed.emit(None, number))
        return entry

    def _constants(self, table: FoundTable) -> Iterator[QWidget]:
        for name, constant in table.mapping.constants.items():
            if name == BASIS:
                continue
            words = labels.answer_title(constant, choices_for(FIELDS[table.kind][name])[0])
            yield _entry(title(name), words, partial(self._offer_constant, table, name))

    def _add_constant(self) -> None:
        table, window = self._table, self.window()
        assert table

        def ask_for_value(name: str) -> None:
            pop_up(self._offer_constant(table, name, window), self._add)

        pop_up(FieldList(table.kind, ask_for_value, window, may_be_unused=False), self._add)

    def _offer_constant(self, table: FoundTable, name: str, parent: QWidget) -> QMenu:
        offered, typed = choices_for(FIELDS[table.kind][name])
        stated, choose = (
            table.mapping.constants.get(name, ""),
            self._choosing(ValueQuestion(name=name, value="")),
        )
        return answer_menu(
            [offered, [Option("", NOT_USED.label)] if stated else []], [stated], choose, parent, typed
        )


def _subject(settled: Settled, table: FoundTable | None) -> tuple[str, Text]:
    """Returns the heading under which an answer stands, and what it is about."""
    problem = settled.problem
    if isinstance(problem.question, ValueQuestion) and table and problem.column:
        heading = tr("Values of {header:quoted}", header=table.headers[problem.column])
        return heading, brief(problem.question.value)
    if problem.cause.kind == "doubt.noted_hours":
        return tr("Are these the delivery hours?"), problem.cause.values["note"]
    if problem.cause.kind == "doubt.term":
        return tr("Terms"), problem.cause.values["note"]
    if problem.cause.kind == "doubt.whose_prices":
        return tr("Terms"), title("Carrier")
    return tr("Your answers"), problem.cause


def _example(example: prices.Example) -> QWidget:
    head = row(filling(Label(example.consignment, wrap=True)), Label(example.price, "strong"))
    return frame(column(head, Label(example.make_up, "muted", wrap=True), spacing=0, margins=(0, 2, 0, 4)))


def _entry(subject: Text, answer: str, offer: Callable[[QWidget], QMenu]) -> QWidget:
    """The answer stands beside its subject if both are short, and otherwise below it."""
    label, box = Label(subject, wrap=True), Picker(say(subject), answer, offer)
    if box.sizeHint().width() + label.fontMetrics().horizontalAdvance(label.text()) < WIDTH - 30:
        return frame(row(filling(label), box))
    return frame(column(filling(label), filling(box), spacing=2))
