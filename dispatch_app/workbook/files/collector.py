"""Collects the rows of one file into sheets, and stops at the limits."""

from dispatch_app.wording import Fact
from dispatch_app.workbook import limits
from dispatch_app.workbook.cells import LAST_COLUMN, LAST_ROW, LONG_ROW, Cell, Sheet


class Refusal(Exception):
    """A file cannot be read, for the reason in `why`."""

    def __init__(self, why: Fact) -> None:
        super().__init__(why)
        self.why = why


def check_size(size: int, limit: int, kind: str = "file.too_large") -> None:
    if size > limit:
        raise Refusal(Fact(kind, megabytes=limit // 2**20))


def check_row_count(rows: int) -> None:
    """Refuse more rows than a spreadsheet has, since even empty ones take time."""
    if rows > LAST_ROW:
        raise Refusal(Fact("file.many_rows", most=LAST_ROW))


def is_too_long(rows: int, cells: int) -> bool:
    """Whether a sheet with so many filled rows and cells is cut. A narrow one may be a from-to list."""
    return rows > limits.WIDE_ROWS and cells > limits.LIST_COLUMNS * rows


def too_many_cells(sheet: Sheet) -> Refusal:
    orders, places, cells = limits.ORDERS, limits.MATRIX_PLACES, limits.LOOSE_CELLS
    return Refusal(Fact("file.many_cells", sheet=sheet.name, orders=orders, places=places, cells=cells))


class Collector:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._sheet_cells = self._file_cells = self._loose_cells = 0

    def new_sheet(self, name: str, hidden: bool = False) -> Sheet:
        if len(self.sheets) == limits.SHEETS:
            raise Refusal(Fact("file.many_sheets", most=limits.SHEETS))
        self.sheets.append(Sheet(name, hidden=hidden))
        self._sheet_cells = 0
        return self.sheets[-1]

    def add_row(self, number: int, cells: dict[int, Cell], hidden: bool = False, struck: int = 0) -> None:
        """Give the newest sheet a row's filled cells by column, of which `struck` are struck through."""
        if not cells:
            return
        sheet = self.sheets[-1]
        if number in sheet.rows:
            raise ValueError(f"row {number} comes twice")
        sheet.set_row(number, list(cells), list(cells.values()))
        if hidden:
            sheet.hidden_rows.add(number)
        if 2 * struck > len(cells):
            sheet.struck_rows.add(number)
        self.count_row(len(cells), max(cells))

    def count_row(self, cells: int, last_column: int) -> None:
        """Hold the newest sheet to the limits after a row was set. Its reader stops once it is `cut`."""
        sheet = self.sheets[-1]
        if cells > limits.MATRIX_PLACES + 1 or last_column > LAST_COLUMN:
            width = max(cells, last_column)
            raise Refusal(Fact("file.wide_row", sheet=sheet.name, cells=width, most=limits.MATRIX_PLACES))
        self._sheet_cells += cells
        self._file_cells += cells
        # A short row costs the memory of at least three cells, however few it has.
        self._loose_cells += max(cells, 3) if cells < LONG_ROW else 0
        sheet.cut = is_too_long(len(sheet.rows), self._sheet_cells)
        if (
            self._loose_cells > limits.LOOSE_CELLS
            or self._sheet_cells > limits.SHEET_CELLS
            or self._file_cells > limits.FILE_CELLS
        ):
            raise too_many_cells(sheet)
