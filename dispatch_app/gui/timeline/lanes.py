"""The timeline's rows, one for each vehicle. Stops can be selected, dragged and dropped here."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QLineF, QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from dispatch_app.desk.day import targets
from dispatch_app.desk.day.selection import NOTHING, Selection
from dispatch_app.desk.day.targets import Place, Way
from dispatch_app.desk.views.spans import Lane, Span, hours_of, lanes_of
from dispatch_app.gui.adjusting.dragging import Answer
from dispatch_app.gui.document import Document
from dispatch_app.gui.timeline import drawing
from dispatch_app.gui.timeline.drawing import BAR_HEIGHT, BAR_TOP, NAME_WIDTH, Scale
from dispatch_app.gui.widgets.basics import tooltip
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.reports import details
from dispatch_app.wording import say, text, tr

REACH = 4
"""How many pixels beside a stop still count as the stop."""
NEW_TRIP_GAP = 24
"""Dropped this many pixels after a vehicle's return, a stop gets a trip of its own."""


class Lanes(QWidget):
    menu_wanted = Signal(QPoint)
    vehicle_menu_wanted = Signal(str, QPoint)

    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self.setAccessibleName(tr("Timeline"))
        self._document, self._theme = document, theme
        self.lanes: list[Lane] = []
        self._hours = hours_of([])
        self._aim: tuple[str, float] | None = None
        document.selection_changed.connect(self.update)

    @property
    def scale(self) -> Scale:
        return Scale(self._hours, self.width())

    def fill(self) -> None:
        self.lanes = lanes_of(self._document.state) if self._document.state else []
        self._hours = hours_of(self.lanes)
        self.setFixedHeight(sum(map(drawing.lane_height, self.lanes)))
        self.update()

    def rows(self) -> Iterator[tuple[Lane, QRect]]:
        top = 0
        for lane in self.lanes:
            yield lane, QRect(0, top, self.width(), height := drawing.lane_height(lane))
            top += height

    def order_at(self, at: QPoint) -> str | None:
        span = self._span_at(at)
        return span.stop.consignment.keys[0] if span and span.stop else None

    def point_at(self, at: QPoint, order_id: str, answer: Answer) -> None:
        lane, _ = self._row_at(at)
        if lane is None or lane.taken_out:
            self.point_away()
            answer(None)
            return
        place, x = self._place_in(lane, at.x(), order_id)
        self._mark((lane.name, x))
        answer(place)

    def point_away(self) -> None:
        self._mark(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        lane, _ = self._row_at(at)
        plan, order_id = self._document.plan, self.order_at(at)
        if order_id is not None:
            self._document.select(Selection(order_id))
        elif plan and lane and lane.circuits:
            circuit = next((c for c in lane.circuits if at.x() <= self.scale.x(c.back)), lane.circuits[-1])
            self._document.select(Selection(circuit=plan.circuits.index(circuit)))
        else:
            self._document.select(NOTHING)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        lane, _ = self._row_at(event.pos())
        if self.order_at(event.pos()) is not None:
            self.menu_wanted.emit(event.globalPos())
        elif lane:
            self.vehicle_menu_wanted.emit(lane.name, event.globalPos())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(*self.words_at(event.pos())), self)
            return True
        return super().event(event)

    def words_at(self, at: QPoint) -> list[str]:
        (lane, _), span = self._row_at(at), self._span_at(at)
        if span is None:
            return [lane.name, *(say(fault) for c in lane.circuits for fault in c.violations)] if lane else []
        hours = f"{text.clock(span.begins)}–{text.clock(span.ends)}"
        window = text.windows(span.stop.consignment.windows) if span.stop else ""
        lines = [
            f"{span.number}. {say(span.stop.consignment.heading)}" if span.stop else "",
            f"{tr(span.doing.value)} {hours}, {text.duration(span.ends - span.begins)}",
            window and tr("Window {window}", window=window),
            text.dotted(*details.handling(span.stop.consignment)) if span.stop else "",
        ]
        return [line for line in lines if line]

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, scale, circuit = self._theme.colours, self.scale, self._document.selected_circuit
        with QPainter(self) as painter:
            for lane, box in self.rows():
                if not box.intersects(event.rect()):
                    continue
                if circuit and circuit.vehicle.name == lane.name:
                    painter.fillRect(box, QColor(colours.hover))
                painter.fillRect(0, box.top(), box.width(), 1, QColor(colours.line))
                for minutes in scale.ticks if lane.spans else ():
                    painter.fillRect(
                        round(scale.x(minutes)), box.top(), 1, box.height(), QColor(colours.line)
                    )
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self._draw_name(painter, lane, box)
                drawing.draw_lane(painter, lane, box.top(), scale, colours, self._document.selection.order_id)
                if self._aim and self._aim[0] == lane.name:
                    painter.setPen(QPen(QColor(colours.text), 3))
                    painter.drawLine(QLineF(self._aim[1], box.top() + 2, self._aim[1], box.bottom() - 1))

    def _draw_name(self, painter: QPainter, lane: Lane, row: QRect) -> None:
        colours, broken = self._theme.colours, any(circuit.violations for circuit in lane.circuits)
        room = QRect(10, row.top() + BAR_TOP, NAME_WIDTH - 16, BAR_HEIGHT)
        for shown, icon, ink in ((broken, "problem", "bad"), (lane.locked, "locked", "text")):
            if shown:
                self._theme.icon(icon, ink).paint(painter, QRect(room.right() - 15, room.top() + 1, 16, 16))
                room.adjust(0, 0, -18, 0)
        painter.setPen(QColor(colours.bad if broken else colours.text if lane.circuits else colours.muted))
        name = self.fontMetrics().elidedText(lane.name, Qt.TextElideMode.ElideMiddle, room.width())
        painter.drawText(QRectF(room), drawing.LEFT, name)

    def _row_at(self, at: QPoint) -> tuple[Lane | None, QRect]:
        return next(((lane, box) for lane, box in self.rows() if box.contains(at)), (None, QRect()))

    def _span_at(self, at: QPoint) -> Span | None:
        lane, row = self._row_at(at)
        if lane is None:
            return None

        def distance(box: QRectF) -> float:
            return max(box.left() - at.x(), at.x() - box.right(), 0)

        near = [pair for pair in self.scale.stop_boxes(lane, row.top()) if distance(pair[1]) <= REACH]
        if near:
            return min(near, key=lambda pair: (not pair[1].contains(at), distance(pair[1])))[0]
        return next((span for span in lane.spans if not distance(self.scale.box(span, 0))), None)

    def _place_in(self, lane: Lane, x: int, order_id: str) -> tuple[Place, float]:
        """The place, and where to mark it. On the name, it is the best one in the first trip."""
        scale = self.scale
        if not lane.circuits or x > scale.x(lane.circuits[-1].back) + NEW_TRIP_GAP:
            return Place(Way.OWN_TRIP, lane.name), max(x, NAME_WIDTH)
        if x < NAME_WIDTH:
            return targets.on_circuit(lane.circuits[0]), 3
        circuit = next((each for each in lane.circuits if x <= scale.x(each.back)), lane.circuits[-1])
        gap = sum(scale.x((stop.start + stop.leave) / 2) < x for stop in circuit.stops)
        left = [circuit.depart, *(stop.leave for stop in circuit.stops)][gap]
        right = [*(stop.start for stop in circuit.stops), circuit.back][gap]
        return targets.in_gap(circuit, gap, order_id), scale.x((left + right) / 2)

    def _mark(self, aim: tuple[str, float] | None) -> None:
        if aim != self._aim:
            self._aim = aim
            self.update()
