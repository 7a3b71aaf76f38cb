"""One sheet as its file has it, with what it holds and what each column means above the cells."""

import codecs
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from openpyxl.utils import get_column_letter
from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QHeaderView, QTableView, QWidget

from dispatch_app.desk.importing import answers, labels
from dispatch_app.desk.importing.reading import Reading
from dispatch_app.gui.importing.pickers import Choose, Picker, answer_menu, details_picker, meaning_picker
from dispatch_app.gui.widgets.basics import STRETCH, clear, column, frame, row, set_look
from dispatch_app.gui.widgets.grid import Contents, Entry, Grid, Heading, Typed
from dispatch_app.wording import kind_of, mark, say, tr
from dispatch_app.workbook import Choices, FoundTable, PreviewRow, Problem
from dispatch_app.workbook.fields import MATRIX, TABLES
from dispatch_app.workbook.mapping import NOT_USED, WHOLE_SHEET, Option, SheetQuestion

BOX_HEIGHT, GAP = 28, 3
MOST_COLUMNS = 400
WIDE = 12
"""A table with more columns than this is offered without its unused ones."""
ENCODINGS = {
    "utf-8-sig": mark("Unicode (UTF-8)"),
    "cp1250": mark("Central European (Windows)"),
    "iso8859-2": mark("Central European (ISO)"),
    "cp852": mark("Central European (DOS)"),
    "cp1252": mark("Western (Windows)"),
    "cp1251": mark("Cyrillic (Windows)"),
}
_SKIPPED = {
    "layout.left_out": mark("You have left this row out."),
    "layout.total": mark("This row only adds up others."),
    "layout.blank": mark("This row has nothing in the columns that are used."),
}


class SheetPage(QWidget):
    answered = Signal(object)
    """With a change of the choices."""

    def __init__(self) -> None:
        super().__init__()
        self.sheet = ""
        self._rows: Sequence[PreviewRow] = ()
        self._columns: list[int] = []
        self._concerned: Problem | None = None
        self.grid = Grid(tr("Cells of the sheet"))
        self.grid.setTabKeyNavigation(False)
        self.header = _Header(self.grid)
        self.only_used = QCheckBox(tr("Hide unused columns"))
        self.only_used.clicked.connect(self._hide_columns)
        self._boxes = row(spacing=6)
        self._bar = frame(row(self._boxes, STRETCH, self.only_used, margins=(8, 6, 10, 0)))
        self.setLayout(column(self._bar, self.grid, spacing=6, margins=(1, 0, 1, 6)))

    def show_sheet(self, reading: Reading, sheet: str, concerned: Problem | None, *, small: bool) -> None:
        """Marks what the problem concerns. The `small` form shows only those rows, and has no boxes."""
        shape = self.sheet, self._columns
        self._reading, self.sheet, self._table = reading, sheet, (table := reading.table(sheet))
        self._concerned = concerned if concerned and concerned.sheet == sheet else None
        problems = [problem for problem in reading.survey.problems if problem.sheet == sheet]
        self._problems = {(n, p.column): p for p in reversed(problems) for n in p.rows or (p.row,)}
        self._rows = table.rows if table and table.rows else reading.survey.sheets[sheet].corner
        filled = {number for each in self._rows for number in each.cells}
        self._has_columns = bool(table and table.kind != "Matrix")
        headers = table.headers if table and self._has_columns else {}
        self._columns = sorted(filled | headers.keys())[:MOST_COLUMNS]
        if small and self._concerned:
            asked = self._concerned.question
            alike = [p for p in problems if p.question == asked] if asked else [self._concerned]
            numbers = {number for p in alike for number in p.rows or (p.row,)}
            self._rows = [each for each in self._rows if each.number in numbers] or self._rows
        titles = (headers.get(number) or get_column_letter(number) for number in self._columns)
        headings = [Heading("", tr("Untick a row to leave it out.")), *map(Heading, titles)]
        numbers_shown = [str(each.number) for each in self._rows]
        self.grid.fill(Contents(headings, numbers_shown, self._entry, self._correct, self._use))
        boxed = table if self._has_columns and not small else None
        self.header.set_boxes([[], *(self._column_boxes(boxed, n) for n in self._columns)] if boxed else [])
        if shape != (sheet, self._columns):
            self.grid.fit_columns(40, 200)
        for section, boxes in enumerate(self.header.boxes):
            needed = max((box.sizeHint().width() + 2 * GAP for box in boxes), default=0)
            self.grid.setColumnWidth(section, max(needed, self.grid.columnWidth(section)))
        self._bar.setVisible(not small)
        self.only_used.setVisible(self._has_columns and len(self._columns) > WIDE)
        self._hide_columns()
        self._fill_bar(table)

    def point_at(self, number: int | None, sheet_column: int | None) -> None:
        numbers = [each.number for each in self._rows]
        if numbers and (number in numbers or sheet_column in self._columns):
            across = self._columns.index(sheet_column) + 1 if sheet_column in self._columns else 0
            self.grid.setColumnHidden(across, False)
            self.grid.go_to(numbers.index(number) if number in numbers else 0, across)
            self.grid.scrollTo(self.grid.currentIndex(), QTableView.ScrollHint.PositionAtCenter)

    def _hide_columns(self) -> None:
        hides = self.only_used.isChecked() and not self.only_used.isHidden()
        meant = self._table.meanings if self._table and hides else {}
        self.grid.setColumnHidden(0, not self._has_columns)
        for across, number in enumerate(self._columns, 1):
            self.grid.setColumnHidden(across, number in meant and not meant[number].field)

    def _fill_bar(self, table: FoundTable | None) -> None:
        clear(self._boxes)
        found, sheet = self._reading.survey.sheets[self.sheet], self.sheet
        held = table.columns.get(WHOLE_SHEET, table.kind) if table else None
        kinds = [
            NOT_USED,
            *(Option(kind, labels.kind_title(kind)) for kind in (*TABLES, "Weight classes", "Legs", *MATRIX)),
        ]
        words = tr("Holds: {kind}", kind=labels.kind_title(held))
        choose = self._choosing(SheetQuestion(sheet=sheet).answered)
        self._add_box(tr("What this sheet holds"), words, kinds, held or NOT_USED.answer, choose)
        if table and self._has_columns:
            first = sorted({0, table.header_row, *(each.number for each in found.corner[:20])})
            rows = {n: tr("Headers in row {row}", row=n) if n else tr("No headers") for n in first}
            offered = [Option(str(number), words) for number, words in rows.items()]
            choose = self._choosing(
                lambda choices, answer: answers.with_header_row(choices, sheet, int(answer))
            )
            self._add_box(tr("Headers"), rows[table.header_row], offered, str(table.header_row), choose)
        elif table:
            choose = self._choosing(table.question(WHOLE_SHEET).answered)
            if unit := details_picker(sheet, table.kind, table.meanings.get(WHOLE_SHEET), choose):
                self._boxes.addWidget(unit)
                unit.show()
        if found.encoding and found.file:
            offered = [Option(name, tr(words)) for name, words in ENCODINGS.items()]
            choose = self._choosing(lambda choices, answer: replace(choices, encoding=answer))
            chosen = "utf-8-sig" if found.encoding.startswith("utf-8") else codecs.lookup(found.encoding).name
            self._add_box(tr("Letters of text files"), tr("Letters"), offered, chosen, choose)

    def _add_box(self, name: str, words: str, offered: list[Option], chosen: str, choose: Choose) -> None:
        box = Picker(name, words, partial(answer_menu, [offered], [chosen], choose))
        self._boxes.addWidget(box)
        box.show()

    def _choosing(self, answered: Callable[[Choices, str], Choices]) -> Choose:
        return lambda answer: self.answered.emit(lambda choices: answered(choices, answer))

    def _column_boxes(self, table: FoundTable, number: int) -> list[Picker]:
        if number not in table.headers:
            return []
        meant, header = table.meanings.get(number), table.headers[number]
        choose = self._choosing(table.question(number).answered)
        look = "doubt" if meant is None else "" if meant.field else "unused"
        details = details_picker(header, table.kind, meant, choose)
        asked = (p.question for p in self._problems.values() if p.column == number)
        if details and table.question(number) in asked:
            set_look(details, "doubt")
        return [meaning_picker(header, table.kind, meant, choose, look), *([details] if details else [])]

    def _entry(self, down: int, across: int) -> Entry:
        line, choices, table = self._rows[down], self._reading.choices, self._table
        if across == 0 and line.skipped and (self.sheet, line.number) not in choices.left_out:
            return Entry(tip=_why_skipped(line))
        number = self._columns[across - 1] if across else None
        typed = line.cells.get(number or 0, "")
        entry = Entry(typed, editable=True) if across else Entry(ticked=not line.skipped)
        if line.skipped and across:
            return Entry(
                typed, _why_skipped(line), tone="muted", struck=kind_of(line.skipped) != "tariff.footnote"
            )
        if problem := self._problems.get((line.number, number)) or self._problems.get((line.number, None)):
            return entry._replace(tip=say(problem.cause), tone="warn" if problem.question else "bad")
        if (self.sheet, line.number, number) in choices.cells:
            return entry._replace(tip=tr("Corrected here; the file is unchanged."), tone="good")
        if table and self._has_columns and across and number not in table.columns:
            return entry._replace(tone="muted" if number in table.meanings else "warn")
        return entry

    def _use(self, down: int, used: bool) -> None:
        self.answered.emit(
            partial(answers.with_rows, rows=[(self.sheet, self._rows[down].number)], used=used)
        )

    def _correct(self, typed: Typed) -> None:
        cells = {
            (self.sheet, self._rows[down].number, self._columns[across - 1]): words
            for (down, across), words in typed.items()
        }
        self.answered.emit(partial(answers.with_cells, typed=cells))


class _Header(QHeaderView):
    """A table's header with up to two boxes under each title."""

    def __init__(self, table: QTableView) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self.boxes: Sequence[Sequence[Picker]] = ()
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setResizeContentsPrecision(30)
        table.setHorizontalHeader(self)
        self.sectionResized.connect(self._place)
        self.geometriesChanged.connect(self._place)
        table.horizontalScrollBar().valueChanged.connect(self._place)

    def set_boxes(self, boxes: Sequence[Sequence[Picker]]) -> None:
        for old in chain(*self.boxes):
            old.hide()
            old.deleteLater()
        self.boxes = boxes
        for box in chain(*boxes):
            box.setParent(self.viewport())
        self.geometriesChanged.emit()

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(0, max(map(len, self.boxes), default=0) * (BOX_HEIGHT + GAP + 1))

    def _place(self) -> None:
        top = super().sizeHint().height()
        for section, boxes in enumerate(self.boxes):
            left, width = self.sectionViewportPosition(section) + GAP, self.sectionSize(section) - 2 * GAP
            for line, box in enumerate(boxes):
                box.setGeometry(left, top + line * (BOX_HEIGHT + GAP), width, BOX_HEIGHT)
                box.setVisible(not self.isSectionHidden(section))


def _why_skipped(line: PreviewRow) -> str:
    sentence = _SKIPPED.get(kind_of(line.skipped or "") or "")
    return tr(sentence) if sentence else say(line.skipped or "")
