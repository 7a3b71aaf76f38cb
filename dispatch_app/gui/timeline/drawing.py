"""Where things stand on the timeline, and how they are drawn."""

import math
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainter, QPen

from dispatch_app.desk.views.spans import Doing, Lane, Span
from dispatch_app.gui.widgets.theme import Colours
from dispatch_app.model import Window
from dispatch_app.wording import text, tr

NAME_WIDTH = 104
RIGHT_MARGIN = 18
BAR_TOP, BAR_HEIGHT = 5, 18
WINDOW_STEP = 4
MOST_WINDOW_LINES = 6
DIGIT_WIDTH, NUMBER_MARGIN = 6, 4
STEPPED_HEIGHT = 12
CENTRED = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True)
class Scale:
    hours: Window
    width: int

    def x(self, minutes: float) -> float:
        opens, closes = self.hours
        share = (min(max(minutes, opens), closes) - opens) / (closes - opens)
        return NAME_WIDTH + share * (self.width - NAME_WIDTH - RIGHT_MARGIN)

    @property
    def ticks(self) -> range:
        """Full hours, as many as have room for their labels."""
        opens, closes = self.hours
        step = 60 * math.ceil(48 * (closes - opens) / 60 / max(1, self.width - NAME_WIDTH - RIGHT_MARGIN))
        return range(step * math.ceil(opens / step), int(closes) + 1, step)

    def box(self, span: Span, top: float) -> QRectF:
        left, right = self.x(span.begins), self.x(span.ends)
        narrowest = DIGIT_WIDTH * len(str(span.number)) + NUMBER_MARGIN
        grow = max(0.0, narrowest - right + left) / 2 if span.stop else 0.0
        return QRectF(left - grow, top + BAR_TOP, right - left + 2 * grow, BAR_HEIGHT)

    def stop_boxes(self, lane: Lane, top: float) -> list[tuple[Span, QRectF]]:
        """Each stop stands at its time, wide enough for its number. Those that touch step up and down."""
        boxes = [self.box(span, top) for span in lane.services]
        touches = [False, *(a.right() > b.left() + 1 for a, b in pairwise(boxes)), False]
        is_upper = False
        for number, box in enumerate(boxes):
            if touches[number] or touches[number + 1]:
                is_upper = not (touches[number] and is_upper)
                box.moveTop(box.center().y() - STEPPED_HEIGHT * is_upper)
                box.setHeight(STEPPED_HEIGHT)
        return list(zip(lane.services, boxes, strict=True))


def lane_height(lane: Lane) -> int:
    return 2 * BAR_TOP + BAR_HEIGHT + WINDOW_STEP * min(len(lane.windowed), MOST_WINDOW_LINES)


def draw_span(painter: QPainter, box: QRectF, doing: Doing, colour: QColor, colours: Colours) -> None:
    """Each activity has its own shape, so that colour is never the only difference."""
    middle = box.center().y()
    painter.setPen(Qt.PenStyle.NoPen)
    if doing is Doing.DRIVING:
        painter.fillRect(QRectF(box.left(), middle - 2, box.width(), 4), colour)
    elif doing is Doing.WAITING:
        painter.setPen(QPen(QColor(colours.muted), 2, Qt.PenStyle.DotLine, Qt.PenCapStyle.FlatCap))
        painter.drawLine(QLineF(box.left(), middle, box.right(), middle))
    elif doing is Doing.SERVICE:
        painter.setPen(QPen(QColor(colours.surface), 1))
        painter.setBrush(colour)
        painter.drawRoundedRect(box, 3, 3)
    else:
        ink = QColor(colours.warn if doing is Doing.BREAK else colours.muted)
        painter.setPen(QPen(ink, 1))
        hatched = QBrush(ink, Qt.BrushStyle.BDiagPattern)
        painter.setBrush(QColor(colours.chart_yellow) if doing is Doing.BREAK else hatched)
        painter.drawRect(box.adjusted(0.5, 3.5, -0.5, -3.5))


def draw_window(painter: QPainter, left: float, right: float, y: float, colour: QColor) -> None:
    faded = QColor(colour)
    faded.setAlpha(110)
    painter.fillRect(QRectF(left, y - 1, max(1.0, right - left), 2), faded)


def draw_lane(
    painter: QPainter, lane: Lane, top: float, scale: Scale, colours: Colours, selected: str | None
) -> None:
    if not lane.spans:
        painter.setPen(QColor(colours.muted))
        words = tr("Taken out for the day") if lane.taken_out else tr("Not used")
        painter.drawText(QRectF(NAME_WIDTH + 6, top + BAR_TOP, 300, BAR_HEIGHT), LEFT, words)
    chosen = next((s for s in lane.services if s.stop and s.stop.consignment.holds(selected or "")), None)
    _draw_windows(painter, lane, top, scale, colours, chosen)
    for span in lane.spans:
        if not span.stop:
            draw_span(painter, scale.box(span, top), span.doing, QColor(span.colour), colours)
    for span, box in sorted(scale.stop_boxes(lane, top), key=lambda pair: pair[0] is chosen):
        draw_span(painter, box, span.doing, QColor(span.colour), colours)
        _draw_number(painter, box, span.number)
        if span is chosen:
            painter.setPen(QPen(QColor(colours.text), 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(box.adjusted(-1, -1, 1, 1), 4, 4)


def draw_hours(painter: QPainter, scale: Scale, height: int, colours: Colours) -> None:
    painter.setPen(QColor(colours.muted))
    for minutes in scale.ticks:
        painter.drawText(QRectF(scale.x(minutes) - 24, 0, 48, height), CENTRED, text.clock(minutes % 1440))


def _draw_windows(
    painter: QPainter, lane: Lane, top: float, scale: Scale, colours: Colours, chosen: Span | None
) -> None:
    """A line under the bar for each window, with a dot where service starts: red if that is outside."""
    for number, (span, stop) in enumerate(lane.windowed):
        y = top + BAR_TOP + BAR_HEIGHT + WINDOW_STEP * (number % MOST_WINDOW_LINES + 1)
        windows = stop.consignment.windows
        kept = not (stop.misses_window or stop.early_min or stop.late_min)
        colour = QColor(span.colour if kept else colours.bad)
        for window in windows:
            left, right = scale.x(window.opens), scale.x(window.closes)
            draw_window(painter, left, right, y, colour)
            if span is chosen:
                wash = QColor(colour.red(), colour.green(), colour.blue(), 45)
                painter.fillRect(QRectF(left, top + 2, right - left, y - top - 1), wash)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        radius = 2 if kept else 3.5
        painter.drawEllipse(QPointF(scale.x(stop.start), y), radius, radius)


def _draw_number(painter: QPainter, box: QRectF, number: int) -> None:
    painter.save()
    font = painter.font()
    font.setPixelSize(10 if number < 10 else 9)
    font.setWeight(QFont.Weight.DemiBold)
    painter.setFont(font)
    painter.setPen(QColor("white"))
    painter.drawText(box, CENTRED | Qt.TextFlag.TextDontClip, str(number))
    painter.restore()
