"""The import screen: it shows a reading, takes the planner's answers, and reads again."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QDialog, QTabBar, QWidget
from shiboken6 import isValid

from dispatch_app.desk.importing import labels
from dispatch_app.desk.importing.answers import Change
from dispatch_app.desk.importing.reading import Answers, Reading
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.importing.problem_card import ProblemCard
from dispatch_app.gui.importing.sheet_page import SheetPage
from dispatch_app.gui.importing.side_panel import SidePanel
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import (
    Label,
    Line,
    button,
    column,
    filling,
    frame,
    menu_text,
    row,
    set_look,
)
from dispatch_app.gui.widgets.file_dialogs import ask_to_open, documents_folder
from dispatch_app.model import Firm
from dispatch_app.model.order import Product
from dispatch_app.wording import say, text, tr
from dispatch_app.workbook import Problem

SIZE, SMALL_SIZE = QSize(1326, 700), QSize(980, 400)
ROOM_FOR_PRODUCTS = QSize(0, 200)


class ImportDialog(QDialog):
    """A known layout that only raises a question about some rows or a column gets the small form."""

    settled = Signal(object)
    """With the Reading that the planner has accepted."""
    fleet_wanted = Signal()

    def __init__(
        self, reading: Reading, tasks: Tasks, parent: QWidget | None, *, review: bool = False
    ) -> None:
        super().__init__(parent)
        self.reading, self._tasks = reading, tasks
        self._wanted, self._earlier = reading, list[Answers]()
        """What is to be read next, and the answers before each change."""
        self._busy = False
        self._waiting: Callable[[], None] | None = None
        self._pointed: Problem | None = None
        self._sheets: list[str] = []
        self.is_small = not review and _fits_the_small_form(reading)
        self.title, self.hint = Line(look="title"), Line(look="muted")
        self.result_words, self.rest = Line(look="title"), Label(look="muted", wrap=True)
        self.card, self.tabs, self.page, self.side = ProblemCard(), QTabBar(), SheetPage(), SidePanel()
        self.undo, self._everything = button(tr("Undo"), "link"), button(tr("Show all of the file"), "link")
        self._add, self._paste_rows = button(tr("Add a file…"), "link"), button(tr("Paste rows"), "link")
        self.open_button = button("", "primary")
        has_products = any(getattr(problem.question, "items", ()) for problem in reading.problems)
        small = SMALL_SIZE + ROOM_FOR_PRODUCTS if has_products else SMALL_SIZE
        dialogs.set_up(self, tr("Import"), small if self.is_small else SIZE)
        self._lay_out()
        self._connect()
        self._show()
        (self.focusWidget() or self).setFocus()
        # Only a table that has its size can scroll to a cell.
        QTimer.singleShot(0, self, lambda: self._point_at(self.card.problem))

    def add_files(self, *paths: Path) -> None:
        sources = self._wanted.sources
        self._change(sources=replace(sources, paths=tuple(dict.fromkeys((*sources.paths, *paths)))))

    def use_firm(self, firm: Firm) -> None:
        """Reads again, on master data that has changed meanwhile."""
        if isValid(self):
            self._read(self._wanted.with_firm(firm))

    def accept(self) -> None:
        self.page.grid.finish_typing()
        if self.reading.survey.day and not self._busy:
            super().accept()
            self.settled.emit(self.reading)

    def _lay_out(self) -> None:
        self.tabs.setExpanding(False)
        self.tabs.setDrawBase(False)
        sheet = frame(column(self.tabs, self.page, spacing=0, margins=(1, 2, 1, 1)), "card")
        again, cancel = button(tr("Read again"), "link"), button(tr("Cancel"))
        again.setToolTip(tr("After you have corrected and saved the file itself"))
        again.clicked.connect(lambda: self._read(replace(self._wanted)))
        cancel.clicked.connect(self.reject)
        self.open_button.setDefault(True)
        links = self.undo, self._add, self._paste_rows, again, self._everything
        head = column(row(filling(self.title), *links, spacing=2), self.hint, spacing=0)
        middle = row(sheet, self.side)
        foot = row(
            column(filling(self.result_words), filling(self.rest), spacing=0), cancel, self.open_button
        )
        foot.setStretch(0, 1)
        layout = column(head, self.card, middle, foot, spacing=8, margins=(16, 10, 16, 12))
        layout.setStretchFactor(middle, 1)
        self.setLayout(layout)

    def _connect(self) -> None:
        for part in (self.card, self.page, self.side):
            part.answered.connect(self._answer)
        self.card.products_given.connect(self._add_products)
        self.card.pointed.connect(self._point_at)
        self.card.fleet_wanted.connect(self.fleet_wanted)
        self.side.pointed.connect(self.page.point_at)
        self.tabs.currentChanged.connect(self._show_sheet)
        self.page.grid.told.connect(self._complain)
        self.page.grid.itemDelegate().closeEditor.connect(
            self._take_waiting, Qt.ConnectionType.QueuedConnection
        )
        self.undo.clicked.connect(lambda: self._read(replace(self._wanted, answers=self._earlier.pop())))
        self._everything.clicked.connect(self._show_everything)
        self._add.clicked.connect(self._choose_files)
        self._paste_rows.clicked.connect(self._paste)
        self.open_button.clicked.connect(self.accept)

    def _answer(self, change: Change) -> None:
        self._change(choices=change(self._wanted.choices))

    def _add_products(self, products: tuple[Product, ...]) -> None:
        self._change(products=(*self._wanted.answers.products, *products))

    def _choose_files(self) -> None:
        paths = self.reading.sources.paths
        ask_to_open(self, paths[0].parent if paths else documents_folder(), self.add_files)

    def _paste(self) -> None:
        if (rows := QApplication.clipboard().text()).strip():
            self._change(sources=replace(self._wanted.sources, pasted=rows))
        else:
            self._complain(tr("There is nothing to paste. Copy the rows first, with their headers."))

    def _change(self, **parts: Any) -> None:
        self._earlier.append(self._wanted.answers)
        self._read(replace(self._wanted, answers=self._wanted.answers._replace(**parts)))

    def _read(self, wanted: Reading) -> None:
        """One reading runs at a time, and answers that are given meanwhile go into the next."""
        self._wanted = wanted
        self.undo.setVisible(bool(self._earlier))
        if not self._busy:
            self._busy = True
            self.open_button.setEnabled(False)
            work = partial(replace(wanted, answers=self.reading.answers).again, wanted.answers)
            self._tasks.run(work, partial(self._take, wanted), on_error=self._fail)

    def _fail(self, error: Exception) -> None:
        if isValid(self):
            self._go_back(tr("The last change could not be read."))
        raise error

    def _go_back(self, why: str) -> None:
        if self._earlier[-1:] == [self.reading.answers]:
            self._earlier.pop()
        self._busy, self._wanted = False, self.reading
        self._show()
        self._complain(why)

    def _complain(self, words: str) -> None:
        self.rest.setText(words)
        self.rest.show()
        set_look(self.rest, "fault")

    def _take(self, asked: Reading, reading: Reading) -> None:
        if not isValid(self):
            return
        if self.page.grid.is_editing:
            # Filling the table now would throw away what is being typed.
            self._waiting = partial(self._take, asked, reading)
            return
        self._busy = False
        if asked is not self._wanted:
            self._read(self._wanted)
        elif not reading.survey.sheets:
            why = say(reading.survey.problems[0].message)
            self._go_back(tr("{reason} What is shown is as it was before.", reason=why))
        else:
            if self.reading.has_moved(reading.sources, reading.saved):
                self._earlier.clear()
            self.reading = self._wanted = reading
            if self.is_small and not _fits_the_small_form(reading):
                self._show_everything()
            else:
                self._show()

    def _take_waiting(self) -> None:
        take, self._waiting = self._waiting, None
        if take:
            take()

    def _show_everything(self) -> None:
        centre, self.is_small = self.geometry().center(), False
        self.resize(SIZE.boundedTo(self.screen().availableSize() - dialogs.SCREEN_MARGIN))
        self.move(self.pos() + centre - self.geometry().center())
        self._show()

    def _show(self) -> None:
        reading, is_new = self.reading, bool(self.reading.to_confirm)
        self.title.setText(reading.sources.names)
        self.hint.setText(
            tr("Check the meaning above each column. Once you accept, files like this open at once.")
            if is_new
            else tr("Double-click a cell to correct it, or untick a row to leave it out. No file changes.")
        )
        self.result_words.setText(labels.result(reading))
        set_look(self.result_words, "title" if reading.survey.day else "muted")
        self.rest.setText(labels.the_rest(reading))
        self.rest.setVisible(bool(self.rest.text()))
        set_look(self.rest, "muted")
        opening = tr("Accept and open the day") if is_new else tr("Open the day")
        self.open_button.setText(opening if reading.whole_day else tr("Accept"))
        self.open_button.setEnabled(reading.survey.day is not None)
        self.undo.setVisible(bool(self._earlier))
        self._everything.setVisible(self.is_small)
        for widget in (self.hint, self._add, self._paste_rows):
            widget.setVisible(not self.is_small)
        self._fill_tabs()
        self.card.show_reading(reading)
        if reading.survey.day and self.focusWidget() is not self.page.grid:
            self.open_button.setFocus()

    def _fill_tabs(self) -> None:
        found = self.reading.survey
        self._sheets = [*dict.fromkeys((*(table.sheet for table in found.tables), *found.sheets))]
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for sheet in self._sheets:
            self.tabs.addTab(text.dotted(menu_text(sheet), tr("Not used") * (sheet in found.unused_sheets)))
        first = next((table.sheet for table in self.reading.to_confirm), self._sheets[0])
        self.tabs.setCurrentIndex(
            self._sheets.index(self.page.sheet if self.page.sheet in self._sheets else first)
        )
        self.tabs.blockSignals(False)
        self.tabs.setVisible(len(self._sheets) > 1 and not self.is_small)

    def _show_sheet(self) -> None:
        sheet = self._sheets[self.tabs.currentIndex()]
        self.page.show_sheet(self.reading, sheet, self.card.problem, small=self.is_small)
        if self.is_small:
            self.side.hide()
        else:
            self.side.show_sheet(self.reading, sheet)

    def _point_at(self, problem: Problem | None) -> None:
        """The view stays where the planner is working until another problem comes up."""
        is_another = problem is not None and problem != self._pointed and problem.sheet in self._sheets
        self._pointed = problem if self.isVisible() else None
        if problem and is_another:
            with QSignalBlocker(self.tabs):
                self.tabs.setCurrentIndex(self._sheets.index(problem.sheet))
        self._show_sheet()
        if problem and is_another:
            QTimer.singleShot(0, self, partial(self.page.point_at, problem.row, problem.column))


def _fits_the_small_form(reading: Reading) -> bool:
    """Returns whether all that is open can be settled without the boxes above the columns."""
    return not reading.to_confirm and all(
        reading.table(problem.sheet)
        and (problem.question or problem.cell)
        and problem.cause.kind != "doubt.lost_column"
        for problem in reading.problems
    )
