"""The one table that is typed into as a spreadsheet is. It shows `Contents`, and hands them every edit."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QKeyEvent, QKeySequence, QPainter, QPen
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from dispatch_app.desk.master_data import clipboard
from dispatch_app.gui.firm.dialogs import colours_of
from dispatch_app.gui.widgets.basics import tooltip
from dispatch_app.model import InputError
from dispatch_app.wording import Text, say

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
Typed = Mapping[tuple[int, int], str]
"""By row and column, from 0."""
_ROOT = QModelIndex()


class Heading(NamedTuple):
    title: str
    tip: str = ""
    is_figure: bool = False


class Entry(NamedTuple):
    text: str = ""
    tip: str = ""
    tone: str = ""
    """`bad`, `warn` or `good` tints the cell, and `muted` greys its text."""
    struck: bool = False
    editable: bool = False
    ticked: bool | None = None
    """None where there is no box to tick."""


class Contents(NamedTuple):
    headings: Sequence[Heading] = ()
    rows: Sequence[str] = ()
    """Their titles."""
    entry: Callable[[int, int], Entry] = lambda row, column: Entry()
    put: Callable[[Typed], object] = lambda typed: None
    tick: Callable[[int, bool], object] = lambda row, ticked: None
    suggestions: Callable[[int], Sequence[Text]] = lambda column: ()


class Grid(QTableView):
    told = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._model = _Model(self)
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self, self._model))
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setCornerButtonEnabled(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.verticalHeader().setHighlightSections(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 14)
        self.verticalHeader().setStyleSheet("QHeaderView::section { border: none; padding: 0 8px }")
        corners = "QTableCornerButton::section, QAbstractScrollArea::corner"
        self.setStyleSheet(f"{corners} {{ background: transparent; border: none }}")

    @property
    def is_editing(self) -> bool:
        return self.state() is QTableView.State.EditingState

    def fill(self, contents: Contents) -> None:
        """The cursor keeps its place."""
        row, column = self.currentIndex().row(), self.currentIndex().column()
        self._model.hold(contents)
        if not self.currentIndex().isValid():
            self.go_to(min(row, len(contents.rows) - 1), column, scroll=False)

    def fit_columns(self, least: int, most: int) -> None:
        """A title is never cut short."""
        for column in range(self._model.columnCount()):
            cells, title = self.sizeHintForColumn(column) + 8, self.horizontalHeader().sectionSizeHint(column)
            self.setColumnWidth(column, max(least, min(most, cells), title))

    def go_to(self, row: int, column: int, *, scroll: bool = True) -> None:
        self.setAutoScroll(scroll)
        # The view's own setCurrentIndex would add to the selection while Ctrl is held, as it is for pasting.
        only = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(self._model.index(row, column), only)
        self.setAutoScroll(True)
        if scroll:
            self.scrollTo(self.currentIndex())

    def finish_typing(self) -> None:
        if self.is_editing and (editor := self.indexWidget(self.currentIndex())):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def copy(self) -> None:
        if chosen := self.selectedIndexes():
            rows, columns = sorted({i.row() for i in chosen}), sorted({i.column() for i in chosen})
            cells = ([self._model.entry(row, column).text for column in columns] for row in rows)
            QApplication.clipboard().setText(clipboard.text_of(cells))

    def paste(self, corner: tuple[int, int] | None = None) -> None:
        """From this cell on, or else from the selection's first."""
        self.finish_typing()
        corner = corner or min(((i.row(), i.column()) for i in self.selectedIndexes()), default=(0, 0))
        try:
            self.paste_rows(clipboard.rows_of(QApplication.clipboard().text()), *corner)
        except InputError as error:
            self.told.emit(error.said)

    def paste_rows(self, rows: list[list[str]], top: int, left: int) -> None:
        """All or nothing. Raises InputError."""
        free = [
            column for column in range(left, self._model.columnCount()) if not self.isColumnHidden(column)
        ]
        typed = clipboard.spread(rows, top, free, self.takes_typing)
        self._model.put(typed)
        self.go_to(min(top, self._model.rowCount() - 1), left)

    def takes_typing(self, row: int, column: int) -> bool:
        return 0 <= row < self._model.rowCount() and self._model.entry(row, column).editable

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._model.put({(index.row(), index.column()): "" for index in self.selectedIndexes()})
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif not self.is_editing and self.currentIndex().isValid():
            self.activated.emit(self.currentIndex())

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint is QAbstractItemDelegate.EndEditHint.SubmitModelCache:  # That is, Enter.
            self.step_down()

    def step_down(self) -> None:
        current = self.currentIndex()
        self.go_to(min(current.row() + 1, self._model.rowCount() - 1), current.column())


class _Model(QAbstractTableModel):
    def __init__(self, view: Grid) -> None:
        super().__init__(view)
        self._view = view
        self.contents = Contents()
        self._given: dict[tuple[int, int], Entry] = {}
        """What was typed or ticked, shown until the next contents come."""

    def hold(self, contents: Contents) -> None:
        """Rows come and go at the end, since a reset would take the cursor from the typist."""
        before, after = len(self.contents.rows), len(contents.rows)
        end: Callable[[], None] | None = None
        # The view looks at the old rows once more, when their owner no longer has them.
        self.contents = Contents(self.contents.headings, self.contents.rows)
        if contents.headings != self.contents.headings:
            self.beginResetModel()
            end = self.endResetModel
        elif after > before:
            self.beginInsertRows(_ROOT, before, after - 1)
            end = self.endInsertRows
        elif after < before:
            self.beginRemoveRows(_ROOT, after, before - 1)
            end = self.endRemoveRows
        self.contents, self._given = contents, {}
        if end:
            end()
        self._repaint()

    def entry(self, row: int, column: int) -> Entry:
        return self._given.get((row, column)) or self.contents.entry(row, column)

    def put(self, typed: Typed) -> None:
        entries = {at: self.entry(*at) for at in typed}
        typed = {at: text for at, text in typed.items() if entries[at].editable and text != entries[at].text}
        if typed:
            self._given |= {at: entries[at]._replace(text=text) for at, text in typed.items()}
            self._repaint()
            self.contents.put(typed)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.contents.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.contents.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation is Qt.Orientation.Vertical:
            titles = self.contents.rows
            return titles[section] if role == Role.DisplayRole and 0 <= section < len(titles) else None
        if not 0 <= section < self.columnCount():
            return None
        match role:
            case Role.DisplayRole:
                return self.contents.headings[section].title
            case Role.ToolTipRole:
                return tooltip(self.contents.headings[section].tip)
            case Role.TextAlignmentRole:
                return self._side(section) | Qt.AlignmentFlag.AlignTop
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        entry = self.entry(index.row(), index.column()) if index.isValid() else Entry()
        if entry.editable:
            flags |= Qt.ItemFlag.ItemIsEditable
        if entry.ticked is not None:
            flags |= Qt.ItemFlag.ItemIsUserCheckable
        return flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        entry = self.entry(index.row(), index.column())
        match role:
            case Role.DisplayRole:
                return " ".join(entry.text.splitlines())
            case Role.EditRole:
                return entry.text
            case Role.ToolTipRole:
                return tooltip(entry.tip or entry.text)
            case Role.AccessibleDescriptionRole:
                return say(entry.tip)
            case Role.TextAlignmentRole:
                return self._side(index.column()) | Qt.AlignmentFlag.AlignVCenter
            case Role.CheckStateRole if entry.ticked is not None:
                return Qt.CheckState.Checked if entry.ticked else Qt.CheckState.Unchecked
            case Role.ForegroundRole if entry.tone:
                return QColor(getattr(colours_of(self._view), entry.tone))
            case Role.FontRole if entry.struck:
                font = QFont(self._view.font())
                font.setStrikeOut(True)
                return font
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        at = index.row(), index.column()
        if role == Role.CheckStateRole:
            ticked = Qt.CheckState(value) is Qt.CheckState.Checked
            self._given[at] = self.entry(*at)._replace(ticked=ticked)
            self._repaint()
            self.contents.tick(index.row(), ticked)
        else:
            self.put({at: value.strip()})
        return True

    def _side(self, column: int) -> Qt.AlignmentFlag:
        is_figure = self.contents.headings[column].is_figure
        return Qt.AlignmentFlag.AlignRight if is_figure else Qt.AlignmentFlag.AlignLeft

    def _repaint(self) -> None:
        if (last := self.rowCount() - 1) >= 0:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, last)
            self.dataChanged.emit(self.index(0, 0), self.index(last, self.columnCount() - 1))


class _Delegate(QStyledItemDelegate):
    def __init__(self, grid: Grid, model: _Model) -> None:
        super().__init__(grid)
        self._grid, self._model = grid, model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        editor.setStyleSheet("border-radius: 0; padding: 0 3px; min-height: 0")
        if suggestions := self._model.contents.suggestions(index.column()):
            completer = QCompleter([*map(say, suggestions)], editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            editor.setCompleter(completer)
        return editor

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, tone = colours_of(self._grid), self._model.entry(index.row(), index.column()).tone
        plain = QStyleOptionViewItem(option)
        plain.state &= ~(QStyle.StateFlag.State_HasFocus | QStyle.StateFlag.State_MouseOver)
        # Under a style sheet, Qt leaves out a cell's own background.
        if ground := getattr(colours, f"{tone}_ground", None):
            plain.state &= ~QStyle.StateFlag.State_Selected
            painter.fillRect(option.rect, QColor(ground))
        super().paint(painter, plain, index)
        painter.save()
        painter.setPen(QColor(colours.line))
        painter.drawLine(option.rect.topRight(), option.rect.bottomRight())
        if (is_current := index == self._grid.currentIndex()) or tone == "bad":
            painter.setPen(QPen(QColor(colours.accent if is_current else colours.bad), 1))
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))
        painter.restore()
