"""The make-or-buy chart with its legend and the choice of a cost per km."""

from collections import defaultdict
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPixmap
from PySide6.QtWidgets import QFrame, QGridLayout, QStackedLayout

from dispatch_app.desk.day import engine
from dispatch_app.gui.day.chart_view import DETOUR, MARK_COLOURS, ChartView, ground_of
from dispatch_app.gui.day.marks import mark_icon
from dispatch_app.gui.document import Document
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import (
    STRETCH,
    Label,
    Line,
    choice,
    column,
    filling,
    frame,
    row,
    scrolling,
)
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.model import Chart, Colour, Day, Decision
from dispatch_app.model.plan import count_orders
from dispatch_app.wording import mark, text, tr, trn

MEANINGS = {
    Colour.GREEN: mark("A dedicated trip always pays"),
    Colour.YELLOW: mark("It pays up to the km shown"),
    Colour.WHITE: mark("It never pays"),
}
NO_TARIFF = mark(
    "This day has no carrier prices to compare with.\n"
    "Add a Tariff sheet to the workbook to see when your own vehicles are cheaper."
)
NAMED_VEHICLES = 2


class ChartPanel(QFrame):
    def __init__(self, document: Document, theme: Theme, tasks: Tasks) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self._document, self._theme, self._tasks = document, theme, tasks
        self.view = ChartView(document, theme)
        self.cost_per_km = choice(tr("Cost per km"))
        self.cost_per_km.setMaximumWidth(360)
        self.cost_per_km.setSizeAdjustPolicy(self.cost_per_km.SizeAdjustPolicy.AdjustToContents)
        self.outside = Line(look="small")
        self.outside.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.hint = Label(look="muted", wrap=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._swatches = {colour: Label() for colour in Colour}
        heading = row(Label(tr("Own driving costs")), self.cost_per_km, filling(self.outside))
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.hint)
        self._scroller = scrolling(self.view)
        self._pages.addWidget(frame(column(heading, self._scroller, self._legend(), margins=(12, 8, 12, 8))))

        self.cost_per_km.activated.connect(self._compute)
        document.day_changed.connect(self._offer_costs)
        document.plan_changed.connect(self._count_outside)
        document.selection_changed.connect(self._reveal_selection)
        theme.changed.connect(self._draw_swatches)
        self._draw_swatches()

    def _legend(self) -> QGridLayout:
        colours, marks = row(spacing=5), row(spacing=5)
        for colour, swatch in self._swatches.items():
            colours.addLayout(
                row(swatch, Line(tr(MEANINGS[colour]), "small"), spacing=5, margins=(0, 0, 12, 0))
            )
        for decision, ink in MARK_COLOURS.items():
            shape = Label()
            shape.setPixmap(mark_icon(decision, ink).pixmap(16))
            marks.addLayout(row(shape, Line(decision.label, "small"), spacing=5, margins=(0, 0, 12, 0)))
        legend = QGridLayout()
        legend.setVerticalSpacing(3)
        for number, (title, keys) in enumerate(((tr("Colours"), colours), (tr("Today’s orders"), marks))):
            legend.addWidget(Label(title, "small"), number, 0)
            legend.addLayout(row(keys, STRETCH), number, 1)
        return legend

    def _draw_swatches(self) -> None:
        for colour, swatch in self._swatches.items():
            pixmap = QPixmap(64, 48)
            pixmap.fill(QColor(self._theme.colours.outline))
            with QPainter(pixmap) as painter:
                painter.fillRect(4, 4, 56, 40, QColor(ground_of(colour, self._theme)))
            pixmap.setDevicePixelRatio(4)
            swatch.setPixmap(pixmap)

    def _offer_costs(self) -> None:
        day = self._document.day
        names = defaultdict(list)
        for vehicle in day.vehicles if day else ():
            if not vehicle.rate_assumed:
                names[vehicle.cost_per_km].append(vehicle.name)
        self.cost_per_km.clear()
        for cost in sorted(filter(None, names)):
            whose, currency = text.some(names[cost], NAMED_VEHICLES), self._document.currency
            words = tr("{cost:money} per km: {vehicles}", cost=cost, currency=currency, vehicles=whose)
            self.cost_per_km.addItem(words, cost)
        self._say(tr("Working out the chart…"))
        self._compute()

    def _compute(self) -> None:
        day, cost = self._document.day, self.cost_per_km.currentData()
        if day is None or not day.tariff:
            self._say(tr(NO_TARIFF))
        elif cost is None:
            self._say(tr("The chart needs a vehicle whose Cost per km is above zero."))
        else:
            self._tasks.run(partial(engine.chart_of, day, cost), partial(self._show, day, cost))

    def _show(self, day: Day, cost: float, chart: Chart | None) -> None:
        if day is not self._document.day or cost != self.cost_per_km.currentData():
            return
        if chart is None:
            self._say(tr(NO_TARIFF))
        else:
            self.view.show_chart(chart)
            self._pages.setCurrentIndex(1)

    def _reveal_selection(self) -> None:
        advice = self._document.advice_for(self._document.selection.order_id)
        if advice and advice.chart_cell and self.view.isVisible():
            centre = self.view.cell_box(DETOUR, *advice.chart_cell).center().toPoint()
            self._scroller.ensureVisible(centre.x(), centre.y())

    def _say(self, hint: str) -> None:
        self.hint.setText(hint)
        self._pages.setCurrentIndex(0)

    def _count_outside(self) -> None:
        advice = self._document.plan.advice if self._document.plan else ()
        today = (each for each in advice if each.decision is not Decision.LATER)
        count = count_orders(each.consignment for each in today if each.chart_cell is None)
        words = trn(
            "Not on the chart: {count} order with no offer",
            "Not on the chart: {count} orders with no offer",
            count,
        )
        self.outside.setText(words if count else "")
