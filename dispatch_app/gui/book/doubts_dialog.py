"""Asks what cannot be told from a file: which of its rows are orders that the book knows."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from dispatch_app.desk.book.doubts import HARMLESS, Doubt, Kind
from dispatch_app.gui.book.words import summary
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, frame, row, scrolling, tooltip
from dispatch_app.wording import mark, text, tr

MOST_ROWS_SHOWN = 7
WIDTH = 960


class Question(NamedTuple):
    words: str
    date: str
    """The header of the column of dates."""


_SINCE, _WENT = mark("In the book since"), mark("Planned for")
QUESTIONS = {
    Kind.ALIKE: Question(
        mark(
            "These rows look like orders that are still in the book. Tick each that is the same order. "
            "Without a tick, both are delivered."
        ),
        _SINCE,
    ),
    Kind.CHANGED: Question(
        mark(
            "These rows may be changes to orders that are still in the book. Tick each that replaces the "
            "order beside it. Without a tick, both are delivered."
        ),
        _SINCE,
    ),
    Kind.AGAIN: Question(
        mark(
            "These rows look like orders that have gone already. Tick each that is a new order. Without a "
            "tick, it is left out."
        ),
        _WENT,
    ),
    Kind.ALTERED: Question(
        mark(
            "Orders with these numbers have gone already, but their rows have changed since. Tick each that "
            "is to be delivered."
        ),
        _WENT,
    ),
    Kind.UNCLOSED: Question(
        mark(
            "These orders were planned on a day that is not closed, and the file still lists them. Tick each "
            "that was not delivered, to plan it again."
        ),
        _WENT,
    ),
    Kind.REMOVED: Question(
        mark("You removed these orders, and the file lists them again. Tick each that is to be delivered."),
        mark("Removed from"),
    ),
    Kind.STRUCK: Question(
        mark(
            "The file has a row that is cancelled, delivered or on hold for each of these customers. Tick "
            "each order that it means, so that it is not planned."
        ),
        _SINCE,
    ),
    Kind.NEVER_PLANNED: Question(
        mark("These orders come from a day that was never planned. Tick each that is still to be delivered."),
        _SINCE,
    ),
    Kind.ELSEWHERE: Question(
        mark(
            "These orders from the book are on another plan already. Tick each that is to go with this one."
        ),
        _WENT,
    ),
}


class Section(QFrame):
    """The doubts of one kind. Nothing is ticked beforehand where a wrong answer would do harm."""

    answered = Signal()

    def __init__(self, kind: Kind, doubts: Sequence[Doubt]) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self.kind, self._doubts = kind, doubts
        self.is_answered = kind in HARMLESS
        self.rows = QTreeWidget()
        self.rows.setRootIsDecorated(False)
        self.rows.setStyleSheet("QTreeView::item { padding: 4px 2px }")
        self.always = QCheckBox(tr("Always answer this way"))
        self.always.setToolTip(tooltip(tr("The week view can bring the question back.")))
        every, none = button(tr("Tick all"), "link"), button(tr("Tick none"), "link")
        every.clicked.connect(partial(self.tick_all, ticked=True))
        none.clicked.connect(partial(self.tick_all, ticked=False))
        words = Label(tr(QUESTIONS[kind].words), "strong", wrap=True)
        self.setLayout(
            column(words, self.rows, row(every, none, STRETCH, self.always), margins=(12, 10, 12, 8))
        )
        self._fill()
        self.rows.itemChanged.connect(self._take_answer)
        self._allow_habit()

    @property
    def answers(self) -> dict[str, bool]:
        ticks = (item.checkState(0) is Qt.CheckState.Checked for item in self._items)
        return {doubt.key: tick for doubt, tick in zip(self._doubts, ticks, strict=True)}

    def tick_all(self, _checked: bool = False, *, ticked: bool) -> None:
        for item in self._items:
            item.setCheckState(0, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self._take_answer()

    def _take_answer(self) -> None:
        self.is_answered = True
        self._allow_habit()
        self.answered.emit()

    def _fill(self) -> None:
        first = self._doubts[0]
        sides = [tr("In the file")] * bool(first.row) + [tr("In the order book")] * bool(first.entry.order)
        self.rows.setHeaderLabels([*sides, tr(QUESTIONS[self.kind].date)])
        self.rows.setAccessibleName(tr("Orders"))
        self._items = []
        for doubt in self._doubts:
            cells = [summary(order) for order in (doubt.row, doubt.entry.order) if order]
            item = QTreeWidgetItem(self.rows, [*cells, text.date(doubt.date)])
            is_ticked = doubt.likely and self.kind in HARMLESS
            item.setCheckState(0, Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)
            for number, words in enumerate(cells):
                item.setToolTip(number, tooltip(words))
            self._items.append(item)
        header = self.rows.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(len(sides), QHeaderView.ResizeMode.ResizeToContents)
        self.rows.ensurePolished()
        shown = min(len(self._doubts), MOST_ROWS_SHOWN)
        self.rows.setFixedHeight(header.sizeHint().height() + shown * self.rows.sizeHintForRow(0) + 10)

    def _allow_habit(self) -> None:
        self.always.setEnabled(self.is_answered and len(set(self.answers.values())) == 1)


class DoubtsDialog(QDialog):
    def __init__(self, doubts: Sequence[Doubt], parent: QWidget) -> None:
        super().__init__(parent)
        by_kind = {kind: [doubt for doubt in doubts if doubt.kind is kind] for kind in Kind}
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

    @property
    def habits(self) -> dict[str, bool]:
        lasting = (each for each in self.sections if each.always.isEnabled() and each.always.isChecked())
        return {section.kind.value: all(section.answers.values()) for section in lasting}
