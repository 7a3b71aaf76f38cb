"""The desk for an open day: lists and advice on the left, totals and the map or chart on the right."""

from functools import partial

from PySide6.QtWidgets import QSizePolicy, QSplitter, QStackedWidget, QTabWidget, QWidget

from dispatch_app.gui.actions import Actions
from dispatch_app.gui.advice_panel import AdvicePanel
from dispatch_app.gui.chart_panel import ChartPanel
from dispatch_app.gui.circuits_panel import CircuitsPanel
from dispatch_app.gui.decisions_panel import DecisionsPanel
from dispatch_app.gui.document import NOTHING, Document, Selection
from dispatch_app.gui.map_panel import MapPanel
from dispatch_app.gui.notices import Notices
from dispatch_app.gui.orders_panel import OrdersPanel
from dispatch_app.gui.planner import Planner
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.theme import Theme
from dispatch_app.gui.totals_bar import TotalsBar
from dispatch_app.gui.widgets import column, frame

LIST_AND_MAP_WIDTHS = (560, 780)


class DayPage(QWidget):
    def __init__(
        self,
        document: Document,
        planner: Planner,
        theme: Theme,
        tasks: Tasks,
        actions: Actions,
        preferences: Preferences,
    ) -> None:
        super().__init__()
        self._document = document
        self._planned = False
        self.notices = Notices(document, theme)
        self.orders = OrdersPanel(document, theme)
        self.circuits = CircuitsPanel(document, theme)
        self.decisions = DecisionsPanel(document, theme)
        self.advice = AdvicePanel(document)
        self.totals = TotalsBar(document, planner)
        self.map = MapPanel(document, theme, tasks, actions, preferences)
        self.chart = ChartPanel(document, theme, tasks)
        self.tabs, self._pictures = QTabWidget(), QStackedWidget()
        self._pictures.addWidget(self.map)
        self._pictures.addWidget(self.chart)
        for panel, action in zip((self.orders, self.circuits, self.decisions), actions.tabs, strict=True):
            self.tabs.addTab(panel, action.iconText())
            action.triggered.connect(partial(self._turn_to, panel))
        self._lay_out()

        self.tabs.currentChanged.connect(self._show_picture)
        self.notices.unplanned_wanted.connect(self._show_unplanned)
        self.notices.outdated.button.clicked.connect(actions.reload.trigger)
        actions.find.triggered.connect(self._find)
        actions.deselect.triggered.connect(lambda: document.select(NOTHING))
        document.plan_changed.connect(self._greet_plan)

    def _lay_out(self) -> None:
        lists = column(frame(column(self.tabs, margins=(1, 1, 1, 5)), "card"), self.advice)
        lists.setStretch(0, 1)
        self.totals.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        halves = QSplitter(childrenCollapsible=False, handleWidth=8)
        for number, half in enumerate((lists, column(self.totals, self._pictures))):
            halves.addWidget(frame(half))
            halves.setStretchFactor(number, 1)
        halves.setSizes(LIST_AND_MAP_WIDTHS)
        page = column(self.notices, halves, margins=(10, 8, 10, 0))
        page.setStretch(1, 1)
        self.setLayout(page)

    def _turn_to(self, panel: QWidget, _checked: bool = False) -> None:
        self.tabs.setCurrentWidget(panel)
        panel.setFocus()

    def _show_picture(self) -> None:
        self._pictures.setCurrentWidget(
            self.chart if self.tabs.currentWidget() is self.decisions else self.map
        )

    def _find(self) -> None:
        self.tabs.setCurrentWidget(self.orders)
        self.orders.search.setFocus()
        self.orders.search.selectAll()

    def _greet_plan(self) -> None:
        """A new day opens on its orders, and its first plan on the circuits."""
        planned = self._document.plan is not None
        if not planned:
            self.tabs.setCurrentWidget(self.orders)
        elif not self._planned and self.tabs.currentWidget() is self.orders and not self.orders.search.text():
            self._turn_to(self.circuits)
        self._planned = planned

    def _show_unplanned(self) -> None:
        if (plan := self._document.plan) and plan.unplanned:
            self._turn_to(self.circuits)
            self._document.select(Selection(plan.unplanned[0].consignment.order_ids[0]))
            self.circuits.tree.scrollToTop()
