"""A sortable, searchable table whose rows stand for orders and follow the document's selection."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPoint, QSortFilterProxyModel, Qt
from PySide6.QtGui import QColor, QIcon, QResizeEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QHeaderView, QTableView

from dispatch_app.desk.day.selection import Selection
from dispatch_app.gui.document import Document
from dispatch_app.gui.widgets.basics import tooltip
from dispatch_app.wording import Text, tr
from dispatch_app.wording.folding import folded

ORDER_IDS, SORT_KEY, SEARCH_TEXT = (Qt.ItemDataRole.UserRole + offset for offset in range(3))
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True)
class Column:
    title: str
    """As `mark` gives it."""
    max_share: float | None
    """Of the table's width; the one column with None takes what is left."""
    numeric: bool = False
    rare: bool = False
    """Hidden even while the table has no rows."""


@dataclass(frozen=True)
class Cell:
    text: str
    sort_key: float | None = None
    icon: QIcon | None = None
    tip: Text = ""


@dataclass(frozen=True)
class Row:
    order_ids: tuple[str, ...]
    cells: tuple[Cell, ...]
    ink: str | None = None
    also_found_by: str = ""


class OrderTable(QTableView):
    # The rows are held on Qt's side, so that scrolling needs no Python while a thread is busy with it.

    def __init__(self, document: Document, columns: Sequence[Column]) -> None:
        super().__init__()
        self._document, self._columns = document, columns
        self._following = False
        self._held: list[Row] = []
        self._text_widths: dict[str, int] = {}
        self._wanted_widths = [0] * len(columns)
        self._rows = QStandardItemModel(0, len(columns), self)
        for number, column in enumerate(columns):
            heading = QStandardItem(tr(column.title))
            heading.setTextAlignment(RIGHT if column.numeric else LEFT)
            self._rows.setHorizontalHeaderItem(number, heading)
        self._shown = QSortFilterProxyModel(self)
        self._shown.setSourceModel(self._rows)
        self._shown.setSortRole(SORT_KEY)
        self._shown.setFilterRole(SEARCH_TEXT)
        self.setModel(self._shown)
        self._dress()
        self.selectionModel().selectionChanged.connect(self._announce_selection)
        document.selection_changed.connect(self._follow_selection)

    def fill(self, rows: Iterable[Row]) -> None:
        """Only the cells that differ are made anew: after a change by hand they are few."""
        before, self._held = self._held, list(rows)
        if before == self._held:
            return
        self._following = True
        self._shown.setDynamicSortFilter(False)
        self._rows.setRowCount(len(self._held))
        for number, row in enumerate(self._held):
            old = before[number] if number < len(before) else None
            if row != old:
                self._write_row(number, row, old)
        self._shown.setDynamicSortFilter(True)
        self._shown.invalidate()
        self._following = False
        self._measure_columns()
        self._follow_selection()

    def order_at(self, at: QPoint) -> str | None:
        index = self.indexAt(at)
        return index.siblingAtColumn(0).data(ORDER_IDS)[0] if index.isValid() else None

    def search(self, words: str) -> None:
        """Keep the rows that hold every word, whatever the accents and letter case."""
        self._following = True
        self._shown.setFilterRegularExpression(
            "".join(f"(?=.*{re.escape(w)})" for w in folded(words).split())
        )
        self._following = False
        self._follow_selection()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()
        # The advice panel opens below, and must not cover the row that it speaks of.
        if event.size().height() < event.oldSize().height() and self.selectionModel().hasSelection():
            self.scrollTo(self.currentIndex())

    def _write_row(self, number: int, row: Row, old: Row | None) -> None:
        for place, (cell, column) in enumerate(zip(row.cells, self._columns, strict=True)):
            if old is None or (cell, row.ink) != (old.cells[place], old.ink):
                self._rows.setItem(number, place, _item(cell, column, row.ink))
        first, words = self._rows.item(number, 0), " ".join([*(c.text for c in row.cells), row.also_found_by])
        first.setData(list(row.order_ids), ORDER_IDS)
        first.setData(folded(" ".join(words.split())), SEARCH_TEXT)

    def _dress(self) -> None:
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        for number, column in enumerate(self._columns):
            if column.max_share is None:
                header.setSectionResizeMode(number, QHeaderView.ResizeMode.Stretch)

    def _measure_columns(self) -> None:
        metrics = self.fontMetrics()
        for number, column in enumerate(self._columns):
            cells = [row.cells[number] for row in self._held]
            for words in {cell.text for cell in cells} - self._text_widths.keys():
                self._text_widths[words] = metrics.horizontalAdvance(words)
            widths = [self._text_widths[cell.text] + (0 if cell.icon is None else 22) for cell in cells]
            self._wanted_widths[number] = max([metrics.horizontalAdvance(tr(column.title)), *widths]) + 17
            self.setColumnHidden(number, not any(cell.text for cell in cells) and bool(cells or column.rare))
        self._fit_columns()

    def _fit_columns(self) -> None:
        """A column exceeds its share only when all of them fit whole."""
        room = self.viewport().width()
        all_fit = sum(w for n, w in enumerate(self._wanted_widths) if not self.isColumnHidden(n)) <= room
        for number, column in enumerate(self._columns):
            if column.max_share is not None:
                limit = room if all_fit else round(room * column.max_share)
                self.setColumnWidth(number, min(self._wanted_widths[number], limit))

    def _announce_selection(self) -> None:
        if not self._following:
            rows = self.selectionModel().selectedRows()
            self._document.select(Selection(rows[0].data(ORDER_IDS)[0] if rows else None))

    def _follow_selection(self) -> None:
        wanted = self._document.selection
        number = next((n for n, row in enumerate(self._held) if wanted.is_among(row.order_ids)), -1)
        found = self._shown.mapFromSource(self._rows.index(number, 0))
        self._following = True
        if not found.isValid():
            self.clearSelection()
        else:
            self.setCurrentIndex(found)
            self.scrollTo(found)
        self._following = False


def _item(cell: Cell, column: Column, ink: str | None) -> QStandardItem:
    item = QStandardItem(" ".join(cell.text.splitlines()))
    item.setData(_natural(cell.text) if cell.sort_key is None else float(cell.sort_key), SORT_KEY)
    item.setTextAlignment(RIGHT if column.numeric else LEFT)
    item.setToolTip(tooltip(cell.tip or cell.text))
    if cell.icon:
        item.setIcon(cell.icon)
    if ink:
        item.setForeground(QColor(ink))
    return item


def _natural(text: str) -> str:
    """Sorts `Van 2` before `Van 10`."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), folded(text))
