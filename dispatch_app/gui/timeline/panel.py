"""The timeline under the map: its key, its hours and its rows."""

from PySide6.QtCore import QPoint, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QWidget

from dispatch_app.desk.views.spans import Doing, lanes_of
from dispatch_app.gui.adjusting.dragging import Answer
from dispatch_app.gui.document import Document
from dispatch_app.gui.timeline import drawing
from dispatch_app.gui.timeline.lanes import Lanes
from dispatch_app.gui.widgets.basics import STRETCH, WhenShown, column, frame, scroll_at_edge, scrolling
from dispatch_app.gui.widgets.theme import SMALL_TEXT, Theme
from dispatch_app.wording import tr

STRIP_HEIGHT = 22
SAMPLE_WIDTH = 18


class TimelinePanel(QFrame):
    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self._document = document
        self.lanes = Lanes(document, theme)
        self._hours = _Hours(self.lanes, theme)
        self.area = scrolling(frame(column(self.lanes, STRETCH, spacing=0)))
        self.area.setMinimumHeight(30)
        self.setLayout(column(self._hours, self.area, _Key(theme), spacing=0, margins=(1, 2, 1, 2)))
        document.plan_changed.connect(WhenShown(self, self._fill).refresh)
        document.selection_changed.connect(self._reveal_selection)

    def height_for_all_rows(self) -> int:
        state = self._document.state
        return sum(map(drawing.lane_height, lanes_of(state) if state else ())) + 2 * STRIP_HEIGHT + 8

    def point_at(self, at: QPoint, order_id: str, answer: Answer) -> None:
        scroll_at_edge(self.area, at)
        self.lanes.point_at(self.lanes.mapFrom(self.area.viewport(), at), order_id, answer)

    def point_away(self) -> None:
        self.lanes.point_away()

    def _fill(self) -> None:
        self.lanes.fill()
        self._hours.update()

    def _reveal_selection(self) -> None:
        circuit = self._document.selected_circuit
        for lane, box in self.lanes.rows():
            if circuit and lane.name == circuit.vehicle.name:
                self.area.ensureVisible(0, box.center().y(), 0, box.height() // 2)


class _Strip(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.setFixedHeight(STRIP_HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            font = painter.font()
            font.setPointSizeF(font.pointSizeF() * SMALL_TEXT)
            painter.setFont(font)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw(painter)

    def _draw(self, painter: QPainter) -> None:
        raise NotImplementedError


class _Hours(_Strip):
    def __init__(self, lanes: Lanes, theme: Theme) -> None:
        super().__init__(theme)
        self._lanes = lanes

    def _draw(self, painter: QPainter) -> None:
        drawing.draw_hours(painter, self._lanes.scale, self.height(), self._theme.colours)


class _Key(_Strip):
    def _draw(self, painter: QPainter) -> None:
        colours, x = self._theme.colours, 10.0
        ink = QColor(colours.muted)
        for doing in (*Doing, None):
            sample = QRectF(x, 4, SAMPLE_WIDTH, self.height() - 8)
            if doing:
                drawing.draw_span(painter, sample, doing, ink, colours)
            else:
                drawing.draw_window(painter, sample.left(), sample.right(), sample.center().y(), ink)
            words = tr(doing.value) if doing else tr("A stop’s window")
            painter.setPen(ink)
            painter.drawText(QRectF(sample.right() + 5, 0, 200, self.height()), drawing.LEFT, words)
            x = sample.right() + painter.fontMetrics().horizontalAdvance(words) + 20
