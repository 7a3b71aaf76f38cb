"""Asks what cannot be told from a file: which of its rows are orders that the book knows."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QDialog, QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from dispatch_app.desk.book.matching import Doubt, DoubtKind
from dispatch_app.gui.book.words import summary, told
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, frame, row, scrolling, tooltip
from dispatch_app.wording import mark, tr

MOST_ROWS_SHOWN = 7
WIDTH = 960


QUESTIONS = {
    DoubtKind.OTHER_CUSTOMER: mark(
        "The book has these order numbers for other customers. Tick each row that is the same order. "
        "Without a tick, it is a new one."
    ),
    DoubtKind.OPEN: mark(
        "These rows may be orders that are still in the book. Tick each that is the order beside it. "
        "Without a tick, both are delivered."
    ),
    DoubtKind.SETTLED: mark(
        "These rows may be orders that have gone already. Tick each that is the order beside it, to leave it "
        "out. Without a tick, it is a new order."
    ),
    DoubtKind.ABSENT: mark(
        "These rows are cancelled, delivered or on hold. Tick each that means the order beside it. Without a "
        "tick, that order is still delivered."
    ),
    DoubtKind.OVERDUE: mark(
        "These orders were due over two weeks ago. Tick each that is still to be delivered. Without a tick, "
        "it is cancelled."
    ),
}


class Section(QFrame):
    """The doubts of one kind. None is ticked beforehand, as a wrong answer loses or doubles an order."""

    answered = Signal()

    def __init__(self, kind: DoubtKind, doubts: Sequence[Doubt]) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self.kind, self._doubts = kind, doubts
        self.is_answered = False
        self.rows = QTreeWidget()
        self.rows.setRootIsDecorated(False)
        self.rows.setStyleSheet("QTreeView::item { padding: 4px 2px }")
        every, none = button(tr("Tick all"), "link"), button(tr("Tick none"), "link")
        every.clicked.connect(partial(self.tick_all, ticked=True))
        none.clicked.connect(partial(self.tick_all, ticked=False))
        words = Label(tr(QUESTIONS[kind]), "strong", wrap=True)
        self.setLayout(column(words, self.rows, row(every, none, STRETCH), margins=(12, 10, 12, 8)))
        self._fill()
        self.rows.itemChanged.connect(self._take_answer)

    @property
    def answers(self) -> dict[str, bool]:
        ticks = (item.checkState(0) is Qt.CheckState.Checked for item in self._items)
        return {doubt.topic: tick for doubt, tick in zip(self._doubts, ticks, strict=True)}

    def tick_all(self, _checked: bool = False, *, ticked: bool) -> None:
        for item in self._items:
            item.setCheckState(0, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self._take_answer()

    def _take_answer(self) -> None:
        self.is_answered = True
        self.answered.emit()

    def _fill(self) -> None:
        of_the_book = [tr("In the order book"), tr("What happened last")] if self._doubts[0].known else []
        self.rows.setHeaderLabels([tr("In the file"), *of_the_book])
        self.rows.setAccessibleName(tr("Orders"))
        self._items = []
        for doubt in self._doubts:
            known = [summary(doubt.known.order), told(doubt.known.events[-1])] if doubt.known else []
            item = QTreeWidgetItem(self.rows, cells := [summary(doubt.row), *known])
            item.setCheckState(0, Qt.CheckState.Unchecked)
            for number, words in enumerate(cells):
                item.setToolTip(number, tooltip(words))
            self._items.append(item)
        header = self.rows.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.rows.ensurePolished()
        shown = min(len(self._doubts), MOST_ROWS_SHOWN)
        self.rows.setFixedHeight(header.sizeHint().height() + shown * self.rows.sizeHintForRow(0) + 10)


class DoubtsDialog(QDialog):
    def __init__(self, doubts: Sequence[Doubt], parent: QWidget) -> None:
        super().__init__(parent)
        by_kind = {kind: [doubt for doubt in doubts if doubt.kind is kind] for kind in DoubtKind}
        self.sections = [Section(kind, theirs) for kind, theirs in by_kind.items() if theirs]
        go_on, cancel = button(tr("Go on"), "primary"), button(tr("Cancel"))
        go_on.setDefault(True)
        go_on.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        self._go_on = go_on
        for section in self.sections:
            section.answered.connect(self._allow_going_on)
        self._allow_going_on()
        advice = tr("Dispatch cannot tell this from the file. Tick what applies, or click Tick none.")
        self.setLayout(
            column(
                Label(tr("Which orders are to be delivered?"), "title"),
                Label(advice, "muted"),
                scrolling(frame(column(*self.sections, STRETCH))),
                row(STRETCH, go_on, cancel),
                margins=(16, 14, 16, 12),
            )
        )
        height = 150 + sum(section.rows.maximumHeight() + 110 for section in self.sections)
        dialogs.set_up(self, tr("Order book"), QSize(WIDTH, min(height, 680)))
        (go_on if go_on.isEnabled() else self.sections[0].rows).setFocus()

    def _allow_going_on(self) -> None:
        self._go_on.setEnabled(all(section.is_answered for section in self.sections))

    @property
    def answers(self) -> dict[str, bool]:
        return {key: answer for section in self.sections for key, answer in section.answers.items()}
