"""Draws the entries of the circuits panel."""

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    QRectF,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QIcon, QMouseEvent, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget

from dispatch_app.desk.views.entries import Entry
from dispatch_app.gui.day.marks import draw_mark
from dispatch_app.gui.widgets.theme import ICONS, SMALL_TEXT, Colours, Theme
from dispatch_app.wording import text, tr, trn

ENTRY = Qt.ItemDataRole.UserRole
Index = QModelIndex | QPersistentModelIndex
PADDING = 5
MARK = 18
FOLD_WIDTH = 26
LOCK_WIDTH = 34
MOST_FAULTS = 3
GAUGE = QSize(64, 6)


class EntryDelegate(QStyledItemDelegate):
    lock_clicked = Signal(int)

    def __init__(self, theme: Theme, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._theme, self._tree = theme, tree

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        entry: Entry = index.data(ENTRY)
        lines = _lines(entry)
        padding = PADDING + 3 if entry.children else PADDING if entry.colour else PADDING - 3
        return QSize(0, lines * (self._tree.fontMetrics().height() + 2) + 2 * padding)

    def editorEvent(
        self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        """A click on a heading's padlock locks it. One on its arrow, or a double click, folds it."""
        if not isinstance(event, QMouseEvent) or not index.data(ENTRY).children:
            return False
        circuit = index.data(ENTRY).circuit
        if circuit is not None and event.position().x() > option.rect.right() - LOCK_WIDTH:
            if event.type() == QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.LeftButton:
                self.lock_clicked.emit(circuit)
            return True
        on_arrow = event.type() == QEvent.Type.MouseButtonPress and event.position().x() < FOLD_WIDTH
        if folds := on_arrow or event.type() == QEvent.Type.MouseButtonDblClick:
            heading = model.index(index.row(), 0)
            self._tree.setExpanded(heading, not self._tree.isExpanded(heading))
        return folds

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        entry: Entry = index.data(ENTRY)
        colours = self._theme.colours
        painter.save()
        painter.setFont(self._tree.font())
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(colours.selected))
        elif entry.children or option.state & QStyle.StateFlag.State_MouseOver:
            painter.fillRect(option.rect, QColor(colours.hover))
        pen = _EntryPainter(painter, colours, option.rect, entry)
        if entry.circuit is not None:
            pen.padlock(self._theme.icon(*(("locked", "link") if entry.locked else ("unlocked", "faint"))))
        if entry.children:
            pen.heading(unfolded=bool(option.state & QStyle.StateFlag.State_Open))
        else:
            pen.step()
        painter.restore()


class _EntryPainter:
    """Draws one entry line by line. Each thing written takes its room off the present line."""

    def __init__(self, painter: QPainter, colours: Colours, box: QRect, entry: Entry) -> None:
        self._painter, self._colours, self._box, self._entry = painter, colours, box, entry
        self._font = painter.font()
        height = painter.fontMetrics().height() + 2
        lines = _lines(entry)
        self._line = QRect(box.left() + 12, box.top() + (box.height() - lines * height) // 2, 0, height)
        self._line.setRight(box.right() - 10)

    def padlock(self, icon: QIcon) -> None:
        icon.paint(self._painter, QRect(self._line.right() - 16, self._line.center().y() - 9, 18, 18))
        self._line.adjust(0, 0, -24, 0)

    def heading(self, *, unfolded: bool) -> None:
        entry, colours, box = self._entry, self._colours, self._box
        self._painter.fillRect(QRect(box.left(), box.top(), 4, box.height()), QColor(entry.colour))
        self._painter.fillRect(QRect(box.left(), box.bottom(), box.width(), 1), QColor(colours.line))
        arrow = QRect(box.left() + 8, self._line.center().y() - 7, 16, 16)
        QIcon(str(ICONS / ("down.svg" if unfolded else "right.svg"))).paint(self._painter, arrow)
        self._line.setLeft(indent := box.left() + FOLD_WIDTH + 2)
        self._write(entry.figure, colours.text, bold=True, right=True)
        self._write(entry.title, colours.text, bold=True)
        self._write(tr("Locked") * entry.locked, colours.link, small=True)
        self._write(entry.badge and f"✓ {entry.badge}", colours.good, small=True)
        self._small_print(indent)

    def step(self) -> None:
        entry, colours = self._entry, self._colours
        ink = colours.text if entry.colour else colours.muted
        left = self._line.left()
        if entry.at is not None:
            # Times past midnight keep to the column; the heading and the tooltip say "next day".
            self._write(text.clock(entry.at % 1440)[:5], ink)
        self._line.setLeft(left + self._painter.fontMetrics().horizontalAdvance("00:00") + 10)
        if entry.colour:
            box = QRectF(self._line.left(), self._line.center().y() - MARK / 2 + 1, MARK, MARK)
            shrink = 0 if entry.caption else 3
            box.adjust(shrink, shrink, -shrink, -shrink)
            draw_mark(self._painter, box, entry.kind, entry.colour, entry.caption)
        self._line.setLeft(indent := self._line.left() + MARK + 9)
        self._write(entry.figure, colours.muted, right=True)
        self._write(entry.title, ink, small=not entry.colour)
        self._small_print(indent)

    def _small_print(self, indent: int) -> None:
        entry = self._entry
        lines = list(filter(None, entry.details)) or [""]
        for number, detail in enumerate(lines, 1):
            self._line.translate(0, self._line.height())
            self._line.setLeft(indent)
            self._line.setRight(self._box.right() - 10)
            if number == 1:
                self._write(entry.alert, self._colours.bad, small=True)
            if number == len(lines) and entry.fill is not None:
                self._gauge(entry.fill)
            self._write(detail, self._colours.muted, small=True)
        for fault in _faults(entry):
            self._line.translate(0, self._line.height())
            self._line.setLeft(indent)
            self._write(fault, self._colours.bad, small=True)

    def _gauge(self, share: float) -> None:
        track = QRectF(self._line.left(), self._line.center().y() - 2, GAUGE.width(), GAUGE.height())
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setPen(Qt.PenStyle.NoPen)
        for colour, part in ((self._colours.outline, 1.0), (self._entry.colour, min(share, 1.0))):
            self._painter.setBrush(QColor(colour))
            self._painter.drawRoundedRect(track.adjusted(0, 0, -track.width() * (1 - part), 0), 3, 3)
        self._line.setLeft(self._line.left() + GAUGE.width() + 8)

    def _write(
        self, words: str, ink: str, *, bold: bool = False, small: bool = False, right: bool = False
    ) -> None:
        if not words:
            return
        font = QFont(self._font)
        font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
        font.setPointSizeF(font.pointSizeF() * (SMALL_TEXT if small else 1))
        self._painter.setFont(font)
        self._painter.setPen(QColor(ink))
        metrics = self._painter.fontMetrics()
        shown = metrics.elidedText(
            " ".join(words.splitlines()), Qt.TextElideMode.ElideRight, self._line.width()
        )
        side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
        self._painter.drawText(self._line, side | Qt.AlignmentFlag.AlignVCenter, shown)
        taken = metrics.horizontalAdvance(shown) + 10
        self._line.adjust(0 if right else taken, 0, -taken if right else 0, 0)


def _lines(entry: Entry) -> int:
    """The alert shares the first line of details."""
    return 1 + max(sum(map(bool, entry.details)), bool(entry.alert)) + len(_faults(entry))


def _faults(entry: Entry) -> tuple[str, ...]:
    faults, shown = entry.faults, MOST_FAULTS - 1
    return (
        faults
        if len(faults) <= MOST_FAULTS
        else (
            *faults[:shown],
            trn("and {count} more rule broken", "and {count} more rules broken", len(faults) - shown),
        )
    )
