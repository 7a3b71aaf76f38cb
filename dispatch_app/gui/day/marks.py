"""The colour and shape that stand for a circuit, the carrier or an unplanned order in every list."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPen, QPixmap, QPolygonF

from dispatch_app.desk.views.entries import LATER
from dispatch_app.gui.document import Document
from dispatch_app.model import Advice, Decision
from dispatch_app.reports.colours import CARRIER, UNPLANNED, vehicle_colour
from dispatch_app.wording import say

RIM = QColor(255, 255, 255, 150)
CORNERS = {
    Decision.LATER: ((-0.4, -0.5), (0.55, 0), (-0.4, 0.5)),
    Decision.CARRIER: ((0, -0.6), (0.6, 0), (0, 0.6), (-0.6, 0)),
    Decision.UNPLANNED: ((0, -0.58), (0.6, 0.5), (-0.6, 0.5)),
}


def colour_of(document: Document, advice: Advice) -> str:
    circuit = document.circuit_of(advice.consignment.keys[0])
    if document.day and document.plan and circuit is not None:
        return vehicle_colour(document.day, document.plan.circuits[circuit].vehicle)
    return {Decision.CARRIER: CARRIER, Decision.LATER: LATER}.get(advice.decision, UNPLANNED)


def goes_by(document: Document, advice: Advice) -> str:
    """`Van 1`, the carrier's name, or `Unplanned`."""
    circuit = document.circuit_of(advice.consignment.keys[0])
    if document.plan and circuit is not None:
        return say(document.plan.circuits[circuit].label)
    if advice.decision is Decision.CARRIER and advice.offer:
        return say(advice.offer.carrier or advice.decision.label)
    return say(advice.decision.label)


def draw_mark(painter: QPainter, box: QRectF, decision: Decision, colour: str, caption: str = "") -> None:
    """The shapes are the map's, so that colour is never the only difference."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(RIM, box.height() / 16))
    painter.setBrush(QColor(colour))
    if corners := CORNERS.get(decision):
        painter.drawPolygon(QPolygonF([box.center() + QPointF(x, y) * box.height() for x, y in corners]))
    else:
        painter.drawEllipse(box)
    if decision is Decision.UNPLANNED:
        box = box.translated(0, box.height() / 9)
    font = painter.font()
    font.setPixelSize(round(box.height() * (0.62 if len(caption) < 2 else 1.04 / len(caption))))
    font.setWeight(QFont.Weight.Bold)
    painter.setFont(font)
    painter.setPen(QColor("white"))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, caption)
    painter.restore()


@cache
def mark_icon(decision: Decision, colour: str) -> QIcon:
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        draw_mark(painter, QRectF(7, 7, 34, 34), decision, colour)
    icon = QIcon(pixmap)
    # Left to itself, Qt tints the icon of a selected row.
    icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon
