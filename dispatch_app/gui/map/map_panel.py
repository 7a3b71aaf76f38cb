"""The folium map. Its page is loaded once for a day; plans and selections reach it through JavaScript."""

import json
import shutil
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QPoint, QTemporaryDir, Signal, Slot
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QFrame

from dispatch_app.desk import work
from dispatch_app.desk.day.map_drops import place_under
from dispatch_app.desk.day.selection import Selection
from dispatch_app.gui.adjusting.dragging import Answer
from dispatch_app.gui.document import Document
from dispatch_app.gui.map.host import MapHost
from dispatch_app.gui.map.tile_server import TileServerDialog, chosen_server
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import Line, action_button, column, filling, icon_button, row
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.reports.places import ground_of
from dispatch_app.wording import tr


class MapPanel(QFrame):
    drag_started = Signal(str)
    menu_wanted = Signal(QPoint)
    orders_lassoed = Signal(list)
    """With the keys of the orders inside a loop that was drawn with Shift held."""

    def __init__(
        self, document: Document, theme: Theme, tasks: Tasks, actions: Actions, preferences: Preferences
    ) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self._document, self._theme, self._tasks, self._preferences = document, theme, tasks, preferences
        self._street_map, self._zoom = actions.street_map, actions.zoom_map
        self._scratch = QTemporaryDir()
        self._page_file: Path | None = None
        self._state: dict[str, Any] | None = None
        self._folder: Path | None = None
        self._ground: object = None
        self._newest_request = 0
        self.note = Line(look="small")
        self.view = MapHost("map", _Bridge(document, self))
        tools = (
            *map(action_button, (actions.timeline, actions.street_map)),
            *map(icon_button, (actions.zoom_map, actions.fit_map)),
        )
        layout = column(
            self.view,
            row(filling(self.note), *tools, spacing=4, margins=(10, 3, 4, 0)),
            spacing=0,
            margins=(3,) * 4,
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)
        if not self.view.browser:
            for part in (self.note, *tools[1:]):
                part.hide()
            for action in (actions.street_map, actions.zoom_map, actions.fit_map):
                action.setVisible(False)

        self._server = chosen_server()
        self._street_map.setChecked(preferences.tile_server == self._server.host)
        actions.tile_server.triggered.connect(self._choose_server)
        self._street_map.toggled.connect(self._switch_street_map)
        actions.fit_map.triggered.connect(lambda: self._call("fit"))
        actions.zoom_map.triggered.connect(self._zoom_to_circuit)
        self.view.ready.connect(self._show_theme)
        self.view.ready.connect(self._show_state)
        document.opened.connect(self._write_page)
        document.day_changed.connect(self._renew_page)
        document.scenery_changed.connect(self._work_out_state)
        document.plan_changed.connect(self._work_out_state)
        document.selection_changed.connect(self._show_selection)
        theme.changed.connect(self._show_theme)
        self._show_theme()
        self._show_street_map()
        self._show_selection()

    @property
    def loaded(self) -> bool:
        return self.view.loaded

    def point_at(self, at: QPoint, order_id: str, answer: Answer) -> None:
        plan = self._document.plan

        def found(item: dict[str, Any] | None) -> None:
            if item and plan is not None and plan is self._document.plan:
                answer(place_under(plan, order_id, item["orders"], item["circuit"]))
            else:
                answer(None)

        self.view.ask("stopDragging.pointAt", at.x(), at.y(), then=found)

    def point_away(self) -> None:
        self.view.call("stopDragging.pointAway")

    def _write_page(self) -> None:
        # Yesterday's map must not stand beside today's orders, even for a moment.
        self.view.clear()
        if self._page_file:
            shutil.rmtree(self._page_file.parent, ignore_errors=True)
        self._folder = self._page_file = self._state = None
        if self.view.browser and (day := self._document.day):
            self._folder, self._ground = Path(tempfile.mkdtemp(dir=self._scratch.path())), ground_of(day)
            self._tasks.run(partial(work.write_map_page, self._folder, day, self._theme.dark), self._load)

    def _renew_page(self) -> None:
        if (day := self._document.day) and ground_of(day) != self._ground:
            self._write_page()

    def _load(self, page_file: Path) -> None:
        if page_file.parent == self._folder:
            self._page_file = page_file
            self.view.show_page(page_file)

    def _work_out_state(self) -> None:
        self._newest_request += 1
        if day := self._document.drawn_day:
            drawing = partial(work.map_state, day, self._document.plan)
            self._tasks.run(drawing, partial(self._take_state, self._newest_request))

    def _take_state(self, request: int, state: dict[str, Any]) -> None:
        if request == self._newest_request:
            self._state = state
            self._show_state()

    def _show_state(self) -> None:
        if self._state:
            self._call("show", self._state)
            self.view.call("stopDragging.allow", self._document.plan is not None)
            self._show_street_map()
            self._show_selection()

    def _show_selection(self) -> None:
        selection = self._document.selection
        self._zoom.setEnabled(self._document.selected_circuit is not None)
        if selection.order_id is None:
            self._call("selectCircuit", selection.circuit)
        else:
            keys = [
                key for part in self._document.parts_of(selection.order_id) for key in part.consignment.keys
            ]
            self._call("select", [key for key in keys if selection.is_among([key])] or [selection.order_id])

    def _zoom_to_circuit(self) -> None:
        if (plan := self._document.plan) and (circuit := self._document.selected_circuit):
            self._call("zoomToCircuit", plan.circuits.index(circuit))

    def _show_theme(self) -> None:
        self.view.set_background(self._theme.colours.surface)
        self._call("setDark", self._theme.dark)

    def _choose_server(self) -> None:
        def chosen() -> None:
            self._server = chosen_server()
            # The planner's agreement was to one server only.
            self._street_map.setChecked(self._preferences.tile_server == self._server.host)
            self._show_street_map()

        dialog = TileServerDialog(self.window())
        dialog.accepted.connect(chosen)
        dialog.open()

    def _switch_street_map(self, wanted: bool) -> None:
        self._preferences.tile_server = self._server.host if wanted else ""
        self._show_street_map()

    def _show_street_map(self) -> None:
        server = self._server.host
        possible = self._state is not None and not self._state["schematic"]
        shown = possible and self._street_map.isChecked()
        self._street_map.setEnabled(possible)
        self._call("setTiles", self._server._asdict() if shown else None)
        if shown:
            self.note.setText(tr("Streets come from {server}, which sees the area you view.", server=server))
        elif self._state and not possible:
            self.note.setText(tr("A street map needs the orders’ latitude and longitude."))
        else:
            self.note.setText(tr("This map works offline. Street map contacts {server}.", server=server))

    def _call(self, method: str, *arguments: object) -> None:
        self.view.call(f"dispatchMap.{method}", *arguments)


class _Bridge(QObject):
    """What the page calls; the page has chosen the names."""

    def __init__(self, document: Document, panel: MapPanel) -> None:
        super().__init__(panel)
        self._document, self._panel = document, panel

    @Slot(str)
    def ordersClicked(self, order_ids: str) -> None:
        self._document.select(Selection(next(iter(json.loads(order_ids)), None)))

    @Slot(str)
    def ordersLassoed(self, order_ids: str) -> None:
        self._panel.orders_lassoed.emit(json.loads(order_ids))

    @Slot(int)
    def circuitClicked(self, index: int) -> None:
        self._document.select(Selection(circuit=index))

    @Slot(str)
    def contextMenuRequested(self, order_ids: str) -> None:
        self.ordersClicked(order_ids)
        self._panel.menu_wanted.emit(QCursor.pos())

    @Slot(str)
    def dragStarted(self, order_id: str) -> None:
        self._panel.drag_started.emit(order_id)
