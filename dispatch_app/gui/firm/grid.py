"""One table of the draft in the shared grid. An empty row waits at its end."""

from itertools import islice

from PySide6.QtCore import Signal

from dispatch_app.desk.master_data import edits, importing, titles
from dispatch_app.desk.master_data.checking import Remark
from dispatch_app.desk.master_data.draft import Draft
from dispatch_app.desk.master_data.tables import Cell, Cells, Row, column_of, filled_rows, is_rare
from dispatch_app.gui.widgets.grid import Contents, Entry, Grid, Heading, Typed
from dispatch_app.model.vehicle import LAST_STOP
from dispatch_app.wording import Text, say, tr, trn
from dispatch_app.workbook.cells import shown, trimmed
from dispatch_app.workbook.fields import NUMERIC, Field, Kind, title

WIDEST_COLUMN = 260
MEASURED_CELLS = 2000
_FIGURES = {*NUMERIC, Kind.TIME}
_LISTED_IN = {
    "Vehicle": "Vehicles",
    "Customer": "Customers",
    "Carrier": "Tariff",
    "Start at": "Places",
    "End at": "Places",
}


class TableGrid(Grid):
    table_pasted = Signal(object)
    """Rows were pasted with their headers."""

    def __init__(self, draft: Draft, kind: str, always_shown: tuple[str, ...] = ()) -> None:
        """With `always_shown`, any other column appears only once it holds something."""
        super().__init__(titles.table_title(kind))
        self._draft, self._kind, self._always_shown = draft, kind, always_shown
        self._rows_named = self._shows_more = False
        self._remarks: dict[tuple[int, int], Remark] = {}
        self._headings: list[Heading] = []
        self._cells: Cells = ()
        self.horizontalScrollBar().valueChanged.connect(self._name_rows)
        draft.watch(self._follow)
        self.go_to(self.waiting_row, 0, scroll=False)

    @property
    def waiting_row(self) -> int:
        return len(self._cells) - 1

    @property
    def explanation(self) -> Text:
        """Of the cell at the cursor."""
        index = self.currentIndex()
        if not index.isValid():
            return ""
        remark, heading = self._remarks.get((index.row(), index.column())), self._headings[index.column()]
        return remark.words if remark else f"{heading.title}: {heading.tip}"

    def show_more(self, shown: bool) -> None:
        """Also those of the further rules' columns that hold nothing."""
        self.finish_typing()
        self._shows_more = shown
        self._follow()

    def add_row(self) -> None:
        self.finish_typing()
        self.go_to(self.waiting_row, 0)
        self.edit(self.currentIndex())

    def remove_rows(self) -> None:
        numbers = {index.row() + 1 for index in self.selectedIndexes()} & set(range(len(self._cells)))
        if not numbers:
            self.told.emit(tr("Click a row first."))
            return
        self._draft.set_table(self._kind, edits.without_rows(self._cells, numbers))
        self.go_to(min(numbers) - 1, 0)
        self.told.emit(
            trn(
                "{count} row was removed. Ctrl+Z brings it back.",
                "{count} rows were removed. Ctrl+Z brings them back.",
                len(numbers),
            )
        )

    def find_next(self, wanted: str, *, after_current: bool) -> None:
        if found := edits.find(self._cells, wanted, max(0, self.currentIndex().row()) + 1 + after_current):
            self.go_to(found[0] - 1, found[1])
        else:
            self.told.emit(tr("No row has {text:quoted}.", text=wanted))

    def paste_below(self) -> None:
        self.finish_typing()
        self.paste((self.waiting_row, 0))

    def paste_rows(self, rows: list[list[str]], top: int, left: int) -> None:
        """Rows with a header go by its names, wherever the cursor is."""
        if importing.has_headers(self._kind, rows):
            self.table_pasted.emit(rows)
            return
        super().paste_rows(rows, top, left)
        self.told.emit(
            trn(
                "{count} row was pasted. Check that the columns are the right ones.",
                "{count} rows were pasted. Check that the columns are the right ones.",
                len(rows),
            )
        )

    def takes_typing(self, row: int, column: int) -> bool:
        """The table grows to hold what is pasted."""
        return True

    def step_down(self) -> None:
        """A new row is begun at its first cell."""
        super().step_down()
        if self.currentIndex().row() == self.waiting_row:
            self.go_to(self.waiting_row, 0)

    def _follow(self) -> None:
        kind, tables = self._kind, self._draft.tables
        if self._cells is not tables[kind]:
            self._cells, columns = tables[kind], zip(*tables[kind], strict=True)
            self._longest = [_longest(cells[1:]) for cells in columns]
        self._columns: list[Field] = [column_of(kind, shown(name)) for name in self._cells[0]]
        self._headings = [
            Heading(titles.column_title(kind, n, tables), titles.column_note(kind, n), each.kind in _FIGURES)
            for n, each in enumerate(self._columns)
        ]
        own = [remark for remark in self._draft.remarks if remark.kind == kind]
        self._remarks = {(remark.row - 1, max(0, remark.column - 1)): remark for remark in reversed(own)}
        self._show()
        self._fit_columns({remark.column - 1 for remark in own})

    def _show(self) -> None:
        """The first column is repeated beside the row numbers while it is scrolled out of sight."""
        rows = [
            f"{number}  {shown(row[0])[:16]}" if self._rows_named else str(number)
            for number, row in enumerate(self._cells[1:], 1)
        ]
        self.fill(Contents(self._headings, [*rows, "+"], self._entry, self._put, suggestions=self._suggest))

    def _name_rows(self, scrolled: int) -> None:
        if (named := scrolled > self.columnWidth(0)) != self._rows_named:
            self._rows_named = named
            self._show()

    def _entry(self, row: int, column: int) -> Entry:
        if row >= self.waiting_row or column >= len(self._columns):
            return Entry(editable=True)
        entry = Entry(titles.cell_text(self._cells[row + 1][column], self._columns[column]), editable=True)
        if remark := self._remarks.get((row, column)):
            return entry._replace(tip=say(remark.words), tone="bad" if remark.is_mistake else "warn")
        return entry

    def _put(self, typed: Typed) -> None:
        below_header = {(row + 1, column): trimmed(cell) for (row, column), cell in typed.items()}
        self._draft.set_table(self._kind, edits.with_cells(self._cells, below_header))

    def _suggest(self, column: int) -> list[Text]:
        if (listed := _LISTED_IN.get(self._columns[column].name, self._kind)) != self._kind:
            known = dict.fromkeys(shown(row[0]) for row in filled_rows(self._draft.tables[listed]))
            return [*known, *[title(LAST_STOP)] * (self._columns[column].name == "End at")]
        choices = [title(choice) for choice in self._columns[column].offered]
        carriers = self._draft.firm.tariff.carriers if self._columns[column].name == "Delivery" else ()
        return [*choices, *(carrier.name for carrier in carriers)]

    def _fit_columns(self, marked: set[int]) -> None:
        """By the longest text; Qt would measure fewer rows, and slowly."""
        for number, (name, column) in enumerate(zip(self._cells[0], self._columns, strict=True)):
            longest = titles.cell_text(self._longest[number], column)
            is_usual = self._shows_more or not is_rare(column)
            is_wanted = name in self._always_shown if self._always_shown else is_usual
            self.setColumnHidden(number, not (is_wanted or number in marked or longest))
            room = "0" * (6 if column.kind in _FIGURES else min(column.width, 22))
            width = max(
                map(self.fontMetrics().horizontalAdvance, (self._headings[number].title, longest, room))
            )
            self.setColumnWidth(number, min(width + 20, WIDEST_COLUMN))


def _longest(cells: Row) -> Cell:
    filled = islice((cell for cell in cells if cell != ""), MEASURED_CELLS)
    return max({*filled}, key=lambda cell: len(shown(cell)), default="")
