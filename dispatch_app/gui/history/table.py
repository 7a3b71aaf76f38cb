"""The table in which the history lists days or months."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from dispatch_app.gui.widgets.basics import tooltip
from dispatch_app.reports.history.measures import Measure
from dispatch_app.wording import Text


class FigureTable(QTableWidget):
    """Text in the first columns, and figures in the rest."""

    def __init__(self, name: str, words: Sequence[str], measures: Sequence[Measure | str]) -> None:
        super().__init__(0, len(words) + len(measures))
        self._text_columns = len(words)
        self.setAccessibleName(name)
        figures = (each.header if isinstance(each, Measure) else each for each in measures)
        for number, title in enumerate((*words, *figures)):
            self.setHorizontalHeaderItem(number, self._item(number, title))
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        self.horizontalHeader().setHighlightSections(False)

    def put_row(self, row: int, cells: Sequence[str], notes: Sequence[Text]) -> list[QTableWidgetItem]:
        items = [self._item(number, words) for number, words in enumerate(cells)]
        for number, item in enumerate(items):
            item.setToolTip(tooltip(*notes))
            self.setItem(row, number, item)
        return items

    def _item(self, column: int, words: str) -> QTableWidgetItem:
        item = QTableWidgetItem(words)
        side = Qt.AlignmentFlag.AlignLeft if column < self._text_columns else Qt.AlignmentFlag.AlignRight
        item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
        return item
