"""Draws both halves of the make-or-buy chart, with today's orders in their cells."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from dispatch_app.desk.day.selection import Selection
from dispatch_app.gui.day.marks import draw_mark
from dispatch_app.gui.document import Document
from dispatch_app.gui.widgets.basics import tooltip
from dispatch_app.gui.widgets.theme import SMALL_TEXT, Theme
from dispatch_app.model import Advice, Chart, Colour, Decision
from dispatch_app.model.plan import count_orders
from dispatch_app.reports.colours import CARRIER, UNPLANNED
from dispatch_app.wording import mark, say, text, tr, trn
from dispatch_app.wording.text import dotted

Place = tuple[int, int]
"""Band and zone."""

DETOUR, DEDICATED = HALVES = (0, 1)
TITLES = (mark("Longest detour that pays, km"), mark("Farthest dedicated trip that pays, km"))
MARK_COLOURS = {
    Decision.CIRCUIT: "#2f6fe4",
    Decision.DEDICATED: "#a23bc2",
    Decision.CARRIER: CARRIER,
    Decision.UNPLANNED: UNPLANNED,
}
GAP = 12
MARK = 16
TALLEST_ROW = 44
LISTED_ORDERS = 12
SHORT_NAME = 3
CENTRE = Qt.AlignmentFlag.AlignCenter
FOOT = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class ChartView(QWidget):
    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self.setAccessibleName(tr("Make-or-buy chart"))
        self._document, self._theme = document, theme
        self.chart = Chart(1.0, (), (), ())
        self._headings: list[str] = []
        self._heading_lines = 2
        self.placed: dict[Place, list[Advice]] = {}
        document.plan_changed.connect(self._place_orders)
        document.selection_changed.connect(self.update)

    def show_chart(self, chart: Chart) -> None:
        self.chart, self._headings = chart, _zone_headings(chart)
        self._heading_lines = max((heading.count("\n") + 1 for heading in self._headings), default=2)
        self.updateGeometry()
        self.update()

    def cell_box(self, half: int, band: int, zone: int) -> QRectF:
        zones, left, top = len(self.chart.zones), self._labels_width(), self._heading_height()
        width = (self.width() - 2 - left - GAP) / (2 * zones)
        height = min(TALLEST_ROW, (self.height() - 2 - top) / len(self.chart.bands))
        x, y = left + half * (zones * width + GAP) + zone * width, top + band * height
        return QRectF(QPointF(round(x), round(y)), QPointF(round(x + width), round(y + height)))

    def minimumSizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        figures = [text.number(cell.max_detour_km, 0) for row in self.chart.cells for cell in row if cell]
        cell_width = max(map(metrics.horizontalAdvance, figures), default=0) + MARK + 11
        width = self._labels_width() + GAP + 2 * len(self.chart.zones) * cell_width
        return QSize(
            width, self._heading_height() + len(self.chart.bands) * max(metrics.height() + 3, MARK + 3)
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.chart.bands or not self.chart.zones:
            return
        with QPainter(self) as painter:
            self._draw_headings(painter)
            for half, place in self._cells():
                self._draw_cell(painter, half, place)
            advice = self._document.advice_for(self._document.selection.order_id)
            if advice and advice.chart_cell:
                painter.setPen(QPen(QColor(self._theme.colours.link), 2))
                painter.drawRects([self.cell_box(half, *advice.chart_cell) for half in HALVES])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Each click on a cell selects the next of its orders."""
        place = self._place_at(event.position())
        if here := self.placed.get(place, []) if place else []:
            selected = self._document.advice_for(self._document.selection.order_id)
            following = here.index(selected) + 1 if selected in here else 0
            self._document.select(Selection(here[following % len(here)].consignment.keys[0]))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            place = self._place_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), self._explain(place) if place else "", self)
            return True
        return super().event(event)

    def _place_orders(self) -> None:
        placed = defaultdict(list)
        for advice in self._document.plan.advice if self._document.plan else ():
            if advice.chart_cell and advice.decision in MARK_COLOURS:
                placed[advice.chart_cell].append(advice)
        self.placed = dict(placed)
        self.update()

    def _cells(self) -> Iterator[tuple[int, Place]]:
        return product(HALVES, product(range(len(self.chart.bands)), range(len(self.chart.zones))))

    def _place_at(self, point: QPointF) -> Place | None:
        return next(
            (place for half, place in self._cells() if self.cell_box(half, *place).contains(point)), None
        )

    def _labels_width(self) -> int:
        labels = [tr("Weight"), *(say(band.label) for band in self.chart.bands)]
        return max(map(self.fontMetrics().horizontalAdvance, labels)) + 8

    def _heading_height(self) -> int:
        return (1 + self._heading_lines) * self.fontMetrics().height() + 10

    def _draw_headings(self, painter: QPainter) -> None:
        colours, line = self._theme.colours, self.fontMetrics().height()
        bold, small = self.font(), self.font()
        bold.setWeight(QFont.Weight.DemiBold)
        small.setPointSizeF(small.pointSizeF() * SMALL_TEXT)
        painter.setFont(bold)
        painter.setPen(QColor(colours.text))
        for half in HALVES:
            span = self.cell_box(half, 0, 0).united(self.cell_box(half, 0, len(self.chart.zones) - 1))
            title = _elided(painter, tr(TITLES[half]), span.width())
            painter.drawText(QRectF(span.left(), 0, span.width(), line + 4), CENTRE, title)
        painter.setFont(small)
        painter.setPen(QColor(colours.muted))
        for number, band in enumerate(self.chart.bands):
            box = self.cell_box(DETOUR, number, 0)
            painter.drawText(QRectF(0, box.top(), box.left() - 8, box.height()), RIGHT, say(band.label))
        small.setPointSizeF(small.pointSizeF() * SMALL_TEXT)
        painter.setFont(small)
        for half, (number, heading) in product(HALVES, enumerate(self._headings)):
            box = self.cell_box(half, 0, number)
            words = "\n".join(_elided(painter, part, box.width()) for part in heading.split("\n"))
            painter.drawText(QRectF(box.left(), 0, box.width(), box.top() - 3), FOOT, words)
        painter.setFont(self.font())

    def _draw_cell(self, painter: QPainter, half: int, place: Place) -> None:
        colours, box = self._theme.colours, self.cell_box(half, *place)
        cell = self.chart.cells[place[0]][place[1]]
        if cell and half == DEDICATED:
            painter.fillRect(box, QColor(ground_of(cell.colour, self._theme)))
        painter.setPen(QColor(colours.outline))
        painter.drawRect(box)
        figure = text.number((cell.max_detour_km, cell.max_dedicated_km)[half], 0) if cell else "–"
        painter.setPen(QColor(colours.text if cell else colours.faint))
        painter.drawText(box.adjusted(0, 1, -5, 0), RIGHT, figure)
        room = box.adjusted(3, 1, -7 - painter.fontMetrics().horizontalAdvance(figure.zfill(3)), 0)
        _draw_orders(painter, room, self.placed.get(place, []))

    def _explain(self, place: Place) -> str:
        band, zone = place
        cell, here = self.chart.cells[band][zone], self.placed.get(place, [])
        lines = [dotted(say(self.chart.bands[band].label), say(self.chart.zones[zone].label))]
        if cell:
            currency = self._document.currency
            lines += [
                tr(
                    "{carrier} charges {price:money}.",
                    carrier=cell.carrier,
                    price=cell.price,
                    currency=currency,
                ),
                tr(
                    "That buys a detour of {detour:n} km, or a dedicated trip up to {away:n} km away.",
                    detour=cell.max_detour_km,
                    away=cell.max_dedicated_km,
                ),
            ]
        else:
            lines.append(tr("No carrier makes an offer."))
        for advice in here[:LISTED_ORDERS]:
            consignment = advice.consignment
            lines.append(
                dotted(say(consignment.heading), text.load(consignment.load), say(advice.decision.label))
            )
        rest = len(here) - LISTED_ORDERS
        return tooltip(*lines, trn("and {count} more", "and {count} more", rest) if rest > 0 else "")


def ground_of(colour: Colour, theme: Theme) -> str:
    colours = theme.colours
    return {Colour.GREEN: colours.chart_green, Colour.YELLOW: colours.chart_yellow}.get(
        colour, colours.surface
    )


def _elided(painter: QPainter, words: str, width: float) -> str:
    return painter.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, int(width))


def _zone_headings(chart: Chart) -> list[str]:
    """In short lines. A postcode zone needs its carrier's name only where another has the same zone."""
    names = [zone.postcode_zone for zone in chart.zones]
    headings = []
    for zone, name in zip(chart.zones, names, strict=True):
        if name is None:
            is_open = math.isinf(zone.to_km)
            headings.append(
                tr("over\n{km:n} km", km=zone.from_km) if is_open else tr("up to\n{km:n} km", km=zone.to_km)
            )
        elif names.count(name) == 1 and len(name) > SHORT_NAME:
            headings.append("\n".join(name.split(maxsplit=2)))
        else:
            headings.append(
                "\n".join([say(zone.carrier or "") if names.count(name) > 1 else tr("zone"), name])
            )
    return headings


def _draw_orders(painter: QPainter, room: QRectF, here: list[Advice]) -> None:
    """One mark for each decision, with its number of orders. Crowded marks shrink."""
    counts = {d: n for d in Decision if (n := count_orders(a.consignment for a in here if a.decision is d))}
    for number, (decision, count) in enumerate(counts.items()):
        size = max(9.0, min(MARK, room.width() / len(counts) - 1))
        # Close to its own figure, a mark cannot be taken for the next cell's.
        left = max(room.left(), room.right() - len(counts) * (size + 2))
        box = QRectF(left + number * (size + 1), room.center().y() - size / 2, size, size)
        draw_mark(painter, box, decision, MARK_COLOURS[decision], str(count))
