"""The place of a map: a browser, or the reason why there is none. Nothing else touches the browser."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Qt, QUrl, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QStackedWidget

from dispatch_app.gui.widgets.basics import STRETCH, Label, column, frame
from dispatch_app.reports import web_engine
from dispatch_app.wording import Fact, tr

if TYPE_CHECKING:
    from dispatch_app.gui.map.browser import Browser


class MapHost(QStackedWidget):
    """Shows one of the pages of reports/maps.py, and calls its scripts."""

    ready = Signal()

    def __init__(self, name: str, bridge: QObject) -> None:
        """The page calls the slots of `bridge`. Two live hosts of one `name` stall the web engine."""
        super().__init__()
        self.loaded = False
        self.browser: Browser | None = None
        self.obstacle: Fact | None = None
        self._file: Path | None = None
        if obstacle := web_engine.obstacle():
            self._explain(obstacle)
        else:
            self._open_browser(name, bridge)

    def show_page(self, file: Path) -> None:
        self.loaded, self._file = False, file
        if self.browser:
            self.browser.load(QUrl.fromLocalFile(file))

    def clear(self) -> None:
        self._run("document.body?.replaceChildren()")
        self.loaded, self._file = False, None

    def set_background(self, colour: str) -> None:
        if self.browser:
            self.browser.page().setBackgroundColor(QColor(colour))

    def call(self, function: str, *arguments: object) -> None:
        """Does nothing until the page is `ready`."""
        if self.loaded:
            self._run(f"void {function}(...{json.dumps(arguments)})")

    def ask(self, function: str, *arguments: object, then: Callable[[Any], object]) -> None:
        """The answer is None until the page is `ready`."""
        if self.browser and self.loaded:
            script = f"JSON.stringify({function}(...{json.dumps(arguments)}))"
            self.browser.page().runJavaScript(script, 0, lambda reply: then(json.loads(reply or "null")))
        else:
            then(None)

    def _run(self, script: str) -> None:
        if self.browser:
            self.browser.page().runJavaScript(script)

    def _open_browser(self, name: str, bridge: QObject) -> None:
        from dispatch_app.gui.map.browser import Browser

        self.browser = Browser(name, bridge)
        self.browser.setAccessibleName(tr("Map"))
        self.browser.loadFinished.connect(self._note_loaded)
        self.browser.renderProcessTerminated.connect(self._note_death)
        self.addWidget(self.browser)

    def _note_loaded(self, success: bool) -> None:
        assert self.browser
        # The page of a date that was only passed through may report its failure after the next has loaded.
        if success and Path(self.browser.url().toLocalFile()) == self._file:
            self.loaded, self.obstacle = True, None
            self.setCurrentWidget(self.browser)
            self.ready.emit()

    def _note_death(self) -> None:
        self.loaded = False
        self._explain(web_engine.note_death())

    def _explain(self, obstacle: Fact) -> None:
        self.obstacle = obstacle
        lines = (
            Label(tr("There is no map"), "title", wrap=True),
            Label(obstacle, wrap=True),
            Label(
                tr("You can plan, export and print as usual. The sheets then have no maps."),
                "muted",
                wrap=True,
            ),
        )
        for line in lines:
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setCurrentIndex(self.addWidget(frame(column(STRETCH, *lines, STRETCH, margins=(24,) * 4))))
