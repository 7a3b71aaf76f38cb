"""A table's header with a list under each title, to say what the column means."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QStyledItemDelegate, QTableView

BOX_HEIGHT = 30
GAP = 3


class MeaningBox(QComboBox):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setItemDelegate(QStyledItemDelegate(self))
        self.setMaxVisibleItems(16)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past must not change an answer."""
        event.ignore()


class ColumnHeader(QHeaderView):
    def __init__(self, table: QTableView) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self.boxes: Sequence[QComboBox | None] = ()
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setResizeContentsPrecision(30)
        table.setHorizontalHeader(self)
        self.sectionResized.connect(self._place)
        self.geometriesChanged.connect(self._place)
        table.horizontalScrollBar().valueChanged.connect(self._place)

    def set_boxes(self, boxes: Sequence[QComboBox | None]) -> None:
        for old in filter(None, self.boxes):
            old.hide()
            old.deleteLater()
        self.boxes = boxes
        for box in filter(None, boxes):
            box.setParent(self.viewport())
            box.show()
        self.geometriesChanged.emit()

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(0, BOX_HEIGHT + GAP if any(self.boxes) else 0)

    def _place(self) -> None:
        top = self.sizeHint().height() - BOX_HEIGHT - 2 * GAP
        for section, box in enumerate(self.boxes):
            if box:
                left = self.sectionViewportPosition(section) + GAP
                box.setGeometry(left, top, self.sectionSize(section) - 2 * GAP, BOX_HEIGHT)
