"""The folium map. Its page is loaded once for a day; plans and selections reach it through JavaScript."""

import json
import shutil
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt, QTemporaryDir, QUrl, Slot
from PySide6.QtGui import QColor, QDesktopServices
from PySide6.QtWebChannel import QWebChannel
from PySide6.QtWebEngineCore import QWebEnginePage, QWebEngineProfile, QWebEngineSettings
from PySide6.QtWebEngineWidgets import QWebEngineView
from PySide6.QtWidgets import QFrame

from dispatch_app.files import cache_folder
from dispatch_app.gui import work
from dispatch_app.gui.actions import Actions
from dispatch_app.gui.document import Document, Selection
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.theme import Theme
from dispatch_app.gui.widgets import Line, action_button, column, filling, row
from dispatch_app.model import Day, Plan

TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
# The tile server's policy asks for a name that stays the same and is not a browser's.
USER_AGENT = "Dispatch (desktop delivery planner)"
TILE_CACHE_BYTES = 300_000_000


class MapPanel(QFrame):
    def __init__(
        self, document: Document, theme: Theme, tasks: Tasks, actions: Actions, preferences: Preferences
    ) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self._document, self._theme, self._tasks, self._preferences = document, theme, tasks, preferences
        self._street_map = actions.street_map
        self._scratch = QTemporaryDir()
        self._page_file: Path | None = None
        self._state: dict[str, Any] | None = None
        self.loaded = False
        self.note = Line(look="small")
        self.view = QWebEngineView()
        self.view.setAccessibleName("Map")
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.view.setAcceptDrops(False)
        tools = (action_button(actions.street_map), action_button(actions.fit_map))
        layout = column(
            self.view, row(filling(self.note), *tools, margins=(10, 3, 4, 0)), spacing=0, margins=(3,) * 4
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)
        # Children die in the order they came, and a page must go before its profile.
        self.view.setPage(_MapPage(_profile(self), self.view, _Bridge(document, self)))

        self._street_map.setChecked(preferences.tile_server == QUrl(TILES).host())
        self._street_map.toggled.connect(self._switch_street_map)
        actions.fit_map.triggered.connect(lambda: self._call("fit"))
        self.view.loadFinished.connect(self._page_loaded)
        document.day_changed.connect(self._write_page)
        document.plan_changed.connect(self._work_out_state)
        document.selection_changed.connect(self._show_selection)
        theme.changed.connect(self._show_theme)
        self._show_theme()
        self._show_street_map()

    def _write_page(self) -> None:
        self.loaded, self._state = False, None
        if self._page_file:
            shutil.rmtree(self._page_file.parent, ignore_errors=True)
        self._page_file = None
        # Yesterday's map must not stand beside today's orders, even for a moment.
        self.view.page().runJavaScript("document.body?.replaceChildren()")
        if day := self._document.day:
            folder = Path(tempfile.mkdtemp(dir=self._scratch.path()))
            self._tasks.run(
                partial(work.write_map_page, folder, day, self._theme.dark), partial(self._load, day)
            )

    def _load(self, day: Day, page_file: Path) -> None:
        if day is self._document.day:
            self._page_file = page_file
            self.view.load(QUrl.fromLocalFile(page_file))

    def _page_loaded(self, success: bool) -> None:
        self.loaded = success and Path(self.view.url().toLocalFile()) == self._page_file
        self._show_theme()
        self._show_state()

    def _work_out_state(self) -> None:
        day, plan = self._document.day, self._document.plan
        if day:
            self._tasks.run(partial(work.map_state, day, plan), partial(self._take_state, day, plan))

    def _take_state(self, day: Day, plan: Plan | None, state: dict[str, Any]) -> None:
        if day is self._document.day and plan is self._document.plan:
            self._state = state
            self._show_state()

    def _show_state(self) -> None:
        if self._state:
            self._call("show", self._state)
            self._show_street_map()
            self._show_selection()

    def _show_selection(self) -> None:
        selection = self._document.selection
        if selection.order_id is None:
            self._call("selectCircuit", selection.circuit)
        else:
            self._call("select", [selection.order_id])

    def _show_theme(self) -> None:
        self.view.page().setBackgroundColor(QColor(self._theme.colours.surface))
        self._call("setDark", self._theme.dark)

    def _switch_street_map(self, wanted: bool) -> None:
        self._preferences.tile_server = QUrl(TILES).host() if wanted else ""
        self._show_street_map()

    def _show_street_map(self) -> None:
        server = QUrl(TILES).host()
        possible = self._state is not None and not self._state["schematic"]
        shown = possible and self._street_map.isChecked()
        self._street_map.setEnabled(possible)
        self._call("setTiles", TILES if shown else None)
        if shown:
            self.note.setText(f"Streets come from {server}, which sees the area you view.")
        elif self._state and not possible:
            self.note.setText("A street map needs Latitude and Longitude in the Orders sheet.")
        else:
            self.note.setText(f"This map works offline. Street map contacts {server}.")

    def _call(self, method: str, *arguments: object) -> None:
        if self.loaded:
            self.view.page().runJavaScript(f"void dispatchMap.{method}(...{json.dumps(arguments)})")


class _Bridge(QObject):
    """What the page calls; the page has chosen the names."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document

    @Slot(str)
    def ordersClicked(self, order_ids: str) -> None:
        self._document.select(Selection(next(iter(json.loads(order_ids)), None)))

    @Slot(int)
    def circuitClicked(self, index: int) -> None:
        self._document.select(Selection(circuit=index))

    @Slot(str)
    def contextMenuRequested(self, order_ids: str) -> None:
        self.ordersClicked(order_ids)


class _MapPage(QWebEnginePage):
    def __init__(self, profile: QWebEngineProfile, view: QWebEngineView, bridge: QObject) -> None:
        super().__init__(profile, view)
        channel = QWebChannel(self)
        channel.registerObject("bridge", bridge)
        self.setWebChannel(channel)
        attribute = QWebEngineSettings.WebAttribute
        # Allowing tiles forbids files, unless both are asked for.
        self.settings().setAttribute(attribute.LocalContentCanAccessRemoteUrls, True)
        self.settings().setAttribute(attribute.LocalContentCanAccessFileUrls, True)
        self.settings().setAttribute(attribute.NavigateOnDropEnabled, False)

    def acceptNavigationRequest(
        self, url: QUrl | str, kind: QWebEnginePage.NavigationType, main: bool
    ) -> bool:
        """The credit's link opens in the user's browser, and never in place of the map."""
        if kind == QWebEnginePage.NavigationType.NavigationTypeLinkClicked and QUrl(url).scheme() == "https":
            QDesktopServices.openUrl(url)
        return kind == QWebEnginePage.NavigationType.NavigationTypeTyped


def _profile(parent: QObject) -> QWebEngineProfile:
    """Only a profile with a name keeps tiles on disk."""
    profile = QWebEngineProfile("map", parent)
    profile.setPersistentStoragePath(str(cache_folder() / "map" / "storage"))
    profile.setCachePath(str(cache_folder() / "map" / "tiles"))
    profile.setHttpCacheType(QWebEngineProfile.HttpCacheType.DiskHttpCache)
    profile.setHttpCacheMaximumSize(TILE_CACHE_BYTES)
    profile.setPersistentCookiesPolicy(QWebEngineProfile.PersistentCookiesPolicy.NoPersistentCookies)
    profile.setHttpUserAgent(USER_AGENT)
    return profile
