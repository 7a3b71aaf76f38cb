"""The dialog in which the planner sees, changes and forgets the stored mappings."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import QDialog, QGridLayout, QListWidget, QScrollArea, QWidget

from dispatch_app.desk.importing import labels
from dispatch_app.desk.importing.keeping import replace_mappings
from dispatch_app.desk.importing.mappings import said_in, with_meaning
from dispatch_app.desk.importing.reading import mappings_in
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.importing.pickers import Choose, Picker, answer_menu, details_picker, meaning_picker
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, filling, frame, row
from dispatch_app.store import Store
from dispatch_app.wording import tr
from dispatch_app.workbook.mapping import Option, TableMapping

SIZE = QSize(820, 600)


class MappingsDialog(QDialog):
    """Nothing is stored before Save."""

    def __init__(self, stored: str, store: Store, tasks: Tasks, parent: QWidget | None) -> None:
        super().__init__(parent)
        dialogs.set_up(self, tr("Mappings"), SIZE)
        self._store, self._tasks, self._stored = store, tasks, mappings_in(stored)
        self._mappings = list(self._stored)
        self.names, self.area, self.forget = QListWidget(), QScrollArea(), button(tr("Forget this mapping"))
        self.names.setAccessibleName(tr("Mappings"))
        self.names.setFixedWidth(230)
        self.names.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.area.setWidgetResizable(True)
        save, cancel = button(tr("Save"), "primary"), button(tr("Cancel"))
        self.names.currentRowChanged.connect(self._show)
        self.forget.clicked.connect(self._forget)
        save.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        words = tr(
            "A mapping says how files with the same headers are read. Changes hold from the next reading."
        )
        middle = row(self.names, frame(column(self.area, margins=(1, 2, 1, 2)), "card"))
        foot = row(self.forget, STRETCH, cancel, save)
        self.setLayout(
            column(Label(words, "muted", wrap=True), middle, foot, spacing=10, margins=(16, 12, 16, 12))
        )
        self.ensurePolished()  # The list measures its rows at once, and must know their padding.
        self.names.addItems([f"{each.name}\n{labels.kind_title(each.kind)}" for each in self._mappings])
        self.names.setCurrentRow(0)
        self._show()

    def accept(self) -> None:
        old = [each for each in self._stored if each not in self._mappings]
        new = [each for each in self._mappings if each not in self._stored]
        self._tasks.run(partial(replace_mappings, self._store, old, new), must_finish=True)
        super().accept()

    def _forget(self) -> None:
        number = self.names.currentRow()
        with QSignalBlocker(self.names):
            self.names.takeItem(number)
        del self._mappings[number]
        self._show()

    def _choosing(self, changed: Callable[[str], TableMapping]) -> Choose:
        def choose(answer: str) -> None:
            self._mappings[self.names.currentRow()], place = (
                changed(answer),
                self.area.verticalScrollBar().value(),
            )
            self._show()
            self.area.verticalScrollBar().setValue(place)

        return choose

    def _show(self) -> None:
        self.forget.setEnabled(bool(self._mappings))
        grid = QGridLayout()
        grid.setColumnStretch(0, 1)
        grid.setVerticalSpacing(4)
        for line, widgets in enumerate(self._lines()):
            for across, widget in enumerate(widgets):
                grid.addWidget(widget, line, across, 1, 1 if across or widgets[1:] else 3)
        if old := self.area.takeWidget():
            old.deleteLater()
        self.area.setWidget(frame(column(grid, STRETCH, margins=(14, 10, 10, 10)), "cover"))

    def _lines(self) -> Iterator[list[QWidget]]:
        if not self._mappings:
            yield [
                Label(tr("There are none yet. One is kept when you accept a new kind of file."), wrap=True)
            ]
            return
        mapping = self._mappings[max(0, self.names.currentRow())]
        if mapping.kind is None:
            yield [Label(tr("Sheets with this name and these headers are not read."), wrap=True)]
            return
        yield [Label(tr("Columns"), "strong")]
        for header, meant in mapping.columns.items():
            choose, name = self._choosing(partial(with_meaning, mapping, header)), header or mapping.name
            field = meaning_picker(name, mapping.kind, meant, choose, "" if meant.field else "unused")
            details = details_picker(name, mapping.kind, meant, choose)
            yield [filling(Label(name, wrap=True)), field, *([details] if details else [])]
        for number, said in enumerate(said_in(mapping)):
            if not number:
                yield [Label(tr("Values and answers"), "strong")]
            groups = [said.offered, [Option("", tr("Forget this answer"))]]
            offer = partial(
                answer_menu, groups, [said.answer], self._choosing(said.changed), typed=said.typed
            )
            answer = Picker(said.subject, labels.answer_title(said.answer, said.offered, said.typed), offer)
            yield [filling(Label(said.subject, wrap=True)), answer]
