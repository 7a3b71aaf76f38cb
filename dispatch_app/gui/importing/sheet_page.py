"""One sheet as it was read: what it holds, what its columns mean, and its cells."""

from collections.abc import Callable, Sequence
from functools import partial

from openpyxl.utils import get_column_letter
from PySide6.QtWidgets import QComboBox, QWidget

from dispatch_app.desk.importing import answers, asking
from dispatch_app.desk.importing.asking import Change
from dispatch_app.desk.importing.reading import Reading
from dispatch_app.gui.importing.column_header import ColumnHeader, MeaningBox
from dispatch_app.gui.widgets.basics import Label, Line, column, filling, row, set_look
from dispatch_app.gui.widgets.grid import Contents, Entry, Grid, Heading, Typed
from dispatch_app.model import MATRIX_SHEETS
from dispatch_app.wording import kind_of, mark, say, text, tr, trn
from dispatch_app.workbook import TABLE_COLUMNS, FoundTable, columns
from dispatch_app.workbook.reading import PreviewRow

Answer = Callable[[Change], None]
MOST_COLUMNS = 100
_SKIPPED = {
    "layout.left_out": mark("You have left this row out."),
    "layout.total": mark("This row only adds up others."),
    "layout.blank": mark("This row has nothing in the columns that are used."),
}
BOX_FRAME = 52
"""What a list needs beside its text."""


class SheetPage(QWidget):
    def __init__(self, reading: Reading, answer: Answer) -> None:
        super().__init__()
        self._reading, self._answer = reading, answer
        self.sheet = ""
        self._rows: tuple[PreviewRow, ...] = ()
        self._columns: list[int] = []
        self.kind, self.header_row = MeaningBox(tr("This sheet holds")), MeaningBox(tr("Headers"))
        for box in (self.kind, self.header_row):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.hint = Line(look="muted")
        self.grid = Grid(tr("Cells of the sheet"))
        self.grid.setTabKeyNavigation(False)
        self.grid.told.connect(self.hint.setText)
        self.header = ColumnHeader(self.grid)
        parts = (Label(tr("This sheet holds")), self.kind, self.header_row, filling(self.hint))
        self.setLayout(column(row(*parts, margins=(10, 0, 10, 0)), self.grid, margins=(1, 8, 1, 6)))
        self.kind.activated.connect(self._choose_kind)
        self.header_row.activated.connect(self._choose_header_row)

    def show_sheet(self, reading: Reading, sheet: str) -> None:
        shape = self.sheet, self._columns
        self._reading, self.sheet, self._table = reading, sheet, (table := reading.table(sheet))
        problems = [problem for problem in reading.survey.problems if problem.sheet == sheet]
        self._problems = {(problem.row, problem.column): problem for problem in reversed(problems)}
        self._rows = table.rows if table else reading.survey.sheets[sheet].corner
        self._columns = self._shown_columns()
        # A column with no header goes by its letter, which is shown anyway.
        titles = {c: t for c, t in table.headers.items() if t != get_column_letter(c)} if table else {}
        headers = [f"{get_column_letter(c)}  {' '.join(titles.get(c, '').split())}" for c in self._columns]
        headings, numbers = [*map(Heading, (tr("Use"), *headers))], [str(each.number) for each in self._rows]
        self.grid.fill(Contents(headings, numbers, self._entry, self._correct, self._use))
        self.header.set_boxes([None, *(self._meaning_box(table, c) for c in self._columns)] if table else [])
        self.grid.setColumnHidden(0, table is None)
        if shape != (sheet, self._columns):
            self.grid.fit_columns(44 if table else 70, 240)
        for number, box in enumerate(self.header.boxes):
            needed = box.fontMetrics().horizontalAdvance(box.currentText()) + BOX_FRAME if box else 0
            self.grid.setColumnWidth(number, max(needed, self.grid.columnWidth(number)))
        self._fill_choices(table)

    def point_at(self, number: int | None, sheet_column: int | None) -> None:
        numbers = [each.number for each in self._rows]
        if numbers and (number in numbers or sheet_column in self._columns):
            across = self._columns.index(sheet_column) + 1 if sheet_column in self._columns else 0
            self.grid.go_to(numbers.index(number) if number in numbers else 0, across)

    def _shown_columns(self) -> list[int]:
        filled = {c for each in self._rows for c in each.cells}
        if self._table:
            filled |= self._table.headers.keys() | self._table.columns.keys()
        return sorted(filled)[:MOST_COLUMNS]

    def _fill_choices(self, table: FoundTable | None) -> None:
        matrices = [kind for kind, sheet in self._reading.survey.matrices if sheet == self.sheet]
        held = [table.kind] if table else matrices
        self.kind.clear()
        _offer(self.kind, (*TABLE_COLUMNS, *MATRIX_SHEETS), held[0] if held else None)
        self._held = self.kind.currentIndex()
        if held[1:]:
            self.kind.setItemText(self.kind.currentIndex(), text.listing(map(columns.title, held)))
        self.header_row.setVisible(table is not None)
        self.header_row.clear()
        if table is None:
            self.hint.setText(tr("Only its first rows and columns are shown."))
            return
        first = [each.number for each in self._reading.survey.sheets[self.sheet].corner]
        for number in sorted({0, table.header_row, *first}):
            words = tr("Headers in row {row}", row=number) if number else tr("No headers")
            self.header_row.addItem(words, number)
        self.header_row.setCurrentIndex(self.header_row.findData(table.header_row))
        unknown = [get_column_letter(c) for c in table.unrecognised]
        self.hint.setText(
            trn(
                "Column {columns:some} is not recognised. Choose what it means, or leave it unused.",
                "Columns {columns:some} are not recognised. Choose what each means, or leave it unused.",
                len(unknown),
                columns=unknown,
            )
            if unknown
            else tr("Double-click a cell to correct it; untick a row to leave it out.")
        )

    def _meaning_box(self, table: FoundTable, sheet_column: int) -> MeaningBox:
        box = MeaningBox(tr("Meaning of column {column}", column=get_column_letter(sheet_column)))
        meaning, names = table.columns.get(sheet_column), TABLE_COLUMNS[table.kind]
        # A tariff's zones are told from their headers, not chosen.
        box.setEnabled(meaning is None or meaning in names)
        _offer(box, names if meaning is None or meaning in names else (meaning,), meaning)
        if sheet_column in table.unrecognised:
            set_look(box, "doubt")
        choose = partial(answers.with_column, table=table, column=sheet_column)
        box.activated.connect(lambda: self._answer(partial(choose, name=box.currentData())))
        return box

    def _entry(self, down: int, across: int) -> Entry:
        line, choices = self._rows[down], self._reading.choices
        if across == 0:
            return self._use_entry(line)
        place = self.sheet, line.number, (sheet_column := self._columns[across - 1])
        typed = line.cells.get(sheet_column, "")
        if line.skipped:
            return Entry(typed, _why_skipped(line), tone="muted", struck=True)
        entry = Entry(typed, editable=True)
        if problem := self._problems.get((line.number, sheet_column)):
            if problem.readings or problem.question:
                return entry._replace(tip=asking.asked(problem, self._reading).words, tone="warn")
            return entry._replace(tip=say(problem.cause), tone="bad")
        if place in choices.cells:
            return entry._replace(tip=tr("Corrected here; the file is unchanged."), tone="good")
        return entry._replace(tone="muted" if self._table and sheet_column not in self._table.columns else "")

    def _use_entry(self, line: PreviewRow) -> Entry:
        key = self.sheet, line.number
        if line.skipped and key not in self._reading.choices.left_out:
            return Entry(tip=_why_skipped(line))
        problem = self._problems.get((line.number, None))
        return Entry(
            tip=say(problem.cause) if problem else "", tone="bad" if problem else "", ticked=not line.skipped
        )

    def _use(self, down: int, used: bool) -> None:
        self._answer(partial(answers.with_rows, rows=[(self.sheet, self._rows[down].number)], used=used))

    def _correct(self, typed: Typed) -> None:
        cells = {
            (self.sheet, self._rows[down].number, self._columns[across - 1]): words
            for (down, across), words in typed.items()
        }
        self._answer(partial(answers.with_cells, typed=cells))

    def _choose_kind(self) -> None:
        if self.kind.currentIndex() != self._held:
            self._answer(partial(answers.with_kind, sheet=self.sheet, kind=self.kind.currentData()))

    def _choose_header_row(self) -> None:
        self._answer(partial(answers.with_header_row, sheet=self.sheet, row=self.header_row.currentData()))


def _why_skipped(line: PreviewRow) -> str:
    sentence = _SKIPPED.get(kind_of(line.skipped) or "")
    return tr(sentence) if sentence else say(line.skipped)


def _offer(box: QComboBox, names: Sequence[str], chosen: str | None) -> None:
    """Shown in the language, and kept by our names."""
    box.addItem(tr("Not used"))
    for name in names:
        box.addItem(columns.title(name), name)
    box.setCurrentIndex(box.findData(chosen) if chosen else 0)
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + BOX_FRAME)
