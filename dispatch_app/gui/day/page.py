"""The desk for an open day: lists and advice on the left, totals and the map or chart on the right."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QSplitter, QStackedWidget, QTabWidget, QWidget

from dispatch_app.desk.day.selection import NOTHING, Selection
from dispatch_app.gui.adjusting.commands import EditCommands
from dispatch_app.gui.adjusting.dragging import Dragger
from dispatch_app.gui.adjusting.drop_bar import DropBar
from dispatch_app.gui.adjusting.editor import Editor
from dispatch_app.gui.day.advice_panel import AdvicePanel
from dispatch_app.gui.day.chart_panel import ChartPanel
from dispatch_app.gui.day.circuits_panel import CircuitsPanel
from dispatch_app.gui.day.decisions_panel import DecisionsPanel
from dispatch_app.gui.day.notices import Notices
from dispatch_app.gui.day.orders_panel import OrdersPanel
from dispatch_app.gui.day.totals_bar import TotalsBar
from dispatch_app.gui.document import Document
from dispatch_app.gui.map.map_panel import MapPanel
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.gui.shell.autosave import Autosaver
from dispatch_app.gui.shell.planner import Planner
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.timeline.panel import TimelinePanel
from dispatch_app.gui.widgets.basics import action_button, column, frame, row
from dispatch_app.gui.widgets.theme import Theme

LIST_AND_MAP_WIDTHS = (560, 780)
LOWEST_MAP = 200
TIMELINE_SHARE = 0.38
TIMELINE_UNASKED_SHARE = 0.28
"""Both of the window's height."""


class DayPage(QWidget):
    def __init__(
        self,
        document: Document,
        planner: Planner,
        autosaver: Autosaver,
        theme: Theme,
        tasks: Tasks,
        actions: Actions,
        preferences: Preferences,
    ) -> None:
        super().__init__()
        self._document, self._tasks, self._actions, self._preferences = document, tasks, actions, preferences
        self._planned = False
        self.notices = Notices(document, autosaver, theme, preferences)
        self.orders = OrdersPanel(document, theme, actions)
        self.circuits = CircuitsPanel(document, theme)
        self.decisions = DecisionsPanel(document, theme)
        self.advice = AdvicePanel(document, actions)
        self.totals = TotalsBar(document, planner)
        self.map = MapPanel(document, theme, tasks, actions, preferences)
        self.chart = ChartPanel(document, theme, tasks)
        self.tabs, self._pictures = QTabWidget(), QStackedWidget()
        self.timeline = TimelinePanel(document, theme)
        self._map_and_timeline = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=8)
        self.map.setMinimumHeight(LOWEST_MAP)
        self._map_and_timeline.addWidget(self.map)
        self._map_and_timeline.addWidget(self.timeline)
        self._map_and_timeline.setStretchFactor(0, 1)
        self._pictures.addWidget(self._map_and_timeline)
        self.tabs.setCornerWidget(frame(row(action_button(actions.late_order), margins=(0, 2, 6, 0))))
        self.drop_bar = DropBar(self.tabs)
        self._pictures.addWidget(self.chart)
        for panel, action in zip((self.orders, self.circuits, self.decisions), actions.tabs, strict=True):
            self.tabs.addTab(panel, action.iconText())
            action.triggered.connect(partial(self._turn_to, panel))
        self._lay_out()

        self.tabs.currentChanged.connect(self._show_picture)
        self.notices.unplanned_wanted.connect(self._show_unplanned)
        self.notices.outdated.button.clicked.connect(actions.reload.trigger)
        actions.hidden_notices.triggered.connect(self.notices.show_settled)
        actions.find.triggered.connect(self._find)
        actions.deselect.triggered.connect(lambda: document.select(NOTHING))
        actions.timeline.triggered.connect(self._switch_timeline)
        document.opened.connect(self._greet_day)
        document.plan_changed.connect(self._greet_plan)

    def allow_changes(self, editor: Editor, edits: EditCommands) -> None:
        """Let every panel's stops be dragged, and give them their menu."""
        self.dragger = dragger = Dragger(self._document, editor, self._tasks, self)
        tree, lanes = self.circuits.tree, self.timeline.lanes
        dragger.add_zone(self.drop_bar, self.drop_bar, only_while_dragging=True)
        dragger.add_zone(tree.viewport(), self.circuits)
        dragger.add_zone(self.timeline.area.viewport(), self.timeline)
        dragger.add_zone(self.map.view, self.map)
        dragger.add_source(lanes, lanes.order_at)
        self.map.drag_started.connect(dragger.begin)
        for view, order_at in (
            (tree, self.circuits.order_at),
            *((table, table.order_at) for table in (self.orders.table, self.decisions.table)),
        ):
            dragger.add_source(view.viewport(), order_at)
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            view.customContextMenuRequested.connect(
                lambda at, view=view: edits.show_menu(view.viewport().mapToGlobal(at))
            )
        self.orders.table.doubleClicked.connect(self._actions.edit_order.trigger)
        self.circuits.delegate.lock_clicked.connect(edits.switch_lock)
        self.map.menu_wanted.connect(edits.show_menu)
        lanes.menu_wanted.connect(edits.show_menu)
        lanes.vehicle_menu_wanted.connect(edits.show_vehicle_menu)

    def add_bar(self, bar: QWidget) -> None:
        self._lists.insertWidget(self._lists.indexOf(self.notices), bar)

    def _lay_out(self) -> None:
        # Banners come and go with edits. Above the map they would resize it, and so lose its view.
        tabs = frame(column(self.tabs, margins=(1, 1, 1, 5)), "card")
        self._lists = lists = column(self.notices, tabs, self.advice)
        lists.setStretchFactor(tabs, 1)
        self.totals.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        halves = QSplitter(childrenCollapsible=False, handleWidth=8)
        for number, half in enumerate((lists, column(self.totals, self._pictures))):
            halves.addWidget(frame(half))
            halves.setStretchFactor(number, 1)
        halves.setSizes(LIST_AND_MAP_WIDTHS)
        self.setLayout(column(halves, margins=(10, 8, 10, 0)))

    def _turn_to(self, panel: QWidget, _checked: bool = False) -> None:
        self.tabs.setCurrentWidget(panel)
        panel.setFocus()

    def _show_picture(self) -> None:
        self._pictures.setCurrentWidget(
            self.chart if self.tabs.currentWidget() is self.decisions else self._map_and_timeline
        )

    def _find(self) -> None:
        self.tabs.setCurrentWidget(self.orders)
        self.orders.search.setFocus()
        self.orders.search.selectAll()

    def _switch_timeline(self, wanted: bool) -> None:
        self._preferences.shows_timeline = wanted
        self._show_timeline()

    def _offer_timeline(self) -> None:
        """A large fleet's timeline would crowd the map, so it waits until it is asked for."""
        fits = self.timeline.height_for_all_rows() <= TIMELINE_UNASKED_SHARE * self.window().height()
        self._actions.timeline.setChecked(fits and self._preferences.shows_timeline)
        self._show_timeline()

    def _show_timeline(self) -> None:
        shown = self._document.plan is not None and self._actions.timeline.isChecked()
        self.timeline.setVisible(shown)
        if shown:
            height = min(self.timeline.height_for_all_rows(), round(TIMELINE_SHARE * self.window().height()))
            self._map_and_timeline.setSizes([self._pictures.height() - height - 8, height])

    def _greet_day(self) -> None:
        self._planned = False
        self.tabs.setCurrentWidget(self.orders)

    def _greet_plan(self) -> None:
        """A new day opens on its orders, and its first plan on the circuits."""
        planned = self._document.plan is not None
        if not planned:
            self.tabs.setCurrentWidget(self.orders)
        elif not self._planned and self.tabs.currentWidget() is self.orders and not self.orders.search.text():
            self._turn_to(self.circuits)
        if not (planned and self._planned):
            self._offer_timeline()
        self._planned = planned

    def _show_unplanned(self) -> None:
        if (plan := self._document.plan) and plan.unplanned:
            self._turn_to(self.circuits)
            self._document.select(Selection(plan.unplanned[0].consignment.keys[0]))
            self.circuits.tree.scrollToTop()
