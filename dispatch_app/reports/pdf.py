"""Writes the driver sheets as a PDF: with maps where the web engine starts, and without them elsewhere."""

import sys
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import (
    QCoreApplication,
    QEvent,
    QEventLoop,
    QLoggingCategory,
    QObject,
    QThread,
    QTimer,
    Signal,
)
from PySide6.QtGui import QPageSize
from PySide6.QtWidgets import QApplication

from dispatch_app.files import WriteError, replacing
from dispatch_app.model import Day, Plan
from dispatch_app.reports import web_engine
from dispatch_app.reports.paper import EVERYTHING, Contents, Paper
from dispatch_app.reports.printing.plain import plain_pdf
from dispatch_app.reports.web_engine import prepare_web_engine
from dispatch_app.wording import Fact, language, speaking

if TYPE_CHECKING:
    from dispatch_app.reports.printing.web_page import SheetsPage

POLL_MS = 15
PAGE_SIZES = {Paper.A4: QPageSize.PageSizeId.A4, Paper.LETTER: QPageSize.PageSizeId.Letter}


def write_sheets(day: Day, plan: Plan, path: Path, paper: Paper = Paper.A4) -> Fact | None:
    """Write the PDF and wait for it, on the main thread; no display is needed. Raises WriteError.

    Returns why the sheets have no maps, if they have none.
    """
    if QThread.currentThread() != application().thread():
        raise RuntimeError("write_sheets must be called on the thread of the QApplication.")
    failures: list[Fact] = []
    loop, writer = QEventLoop(), SheetsWriter()
    writer.finished.connect(loop.quit)
    writer.failed.connect(failures.append)
    writer.failed.connect(loop.quit)
    writer.start(day, plan, path, paper)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if writer.cancel():
        failures.append(Fact("printing.closing", file=str(path)))
    # A command has no event loop to delete the page later, and Qt complains at exit if it is left.
    for child in writer.children():
        QCoreApplication.sendPostedEvents(child, QEvent.Type.DeferredDelete)
    if failures:
        raise WriteError(failures[0])
    return writer.why_no_maps


class SheetsWriter(QObject):
    """Writes the PDF without blocking. Each start ends in one signal, unless it is cancelled."""

    finished = Signal(Path)
    failed = Signal(object)
    """With the fact that says why."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.why_no_maps: Fact | None = None
        self._html: Future[str] | None = None
        self._page: SheetsPage | None = None
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._print_when_composed)

    def start(
        self, day: Day, plan: Plan, path: Path, paper: Paper = Paper.A4, contents: Contents = EVERYTHING
    ) -> None:
        """In the language spoken now. This cancels a PDF that is still being made."""
        self.cancel()
        self.why_no_maps = None
        self._path, self._size, self._language = path, QPageSize(PAGE_SIZES[paper]), language()
        self._job = day, plan, paper, contents
        worker = ThreadPoolExecutor(max_workers=1)
        self._html = worker.submit(_html, *self._job, self._language)
        worker.shutdown(wait=False)
        self._poll.start()

    def cancel(self) -> bool:
        """Stop, leaving the file as it was. Returns whether a PDF was being made."""
        self._poll.stop()
        if self._page:
            self._page.abandon()
        was_busy, self._html, self._page = self._html is not None, None, None
        return was_busy

    def _print_when_composed(self) -> None:
        if self._html and self._html.done():
            self._poll.stop()
            self._print(web_engine.obstacle())

    def _print(self, obstacle: Fact | None) -> None:
        assert self._html
        try:
            html = self._html.result()
            if obstacle is None:
                self._load(html)
                return
            from dispatch_app.reports.sheets import plain_sections

            with speaking(self._language):
                pdf = plain_pdf(plain_sections(*self._job), self._size)
        except Exception as error:  # Anything that escaped a slot would leave the caller waiting.
            self._fail(Fact("printing.not_composed", cause=f"{type(error).__name__}: {error}"))
        else:
            self.why_no_maps = Fact("printing.without_maps", why=obstacle)
            self._save(pdf)

    def _load(self, html: str) -> None:
        from dispatch_app.reports.printing.web_page import SheetsPage

        self._page = SheetsPage(self, html, self._size)
        self._page.printed.connect(self._save)
        self._page.broke.connect(self._fail)
        self._page.died.connect(self._print_without_engine)

    def _print_without_engine(self) -> None:
        self._print(web_engine.note_death())

    def _save(self, pdf: bytes) -> None:
        self.cancel()
        try:
            with replacing(self._path) as scratch:
                scratch.write_bytes(pdf)
        except WriteError as error:
            self.failed.emit(error.problems[0])
        else:
            self.finished.emit(self._path)

    def _fail(self, cause: Fact) -> None:
        self.cancel()
        self.failed.emit(cause)


def _html(day: Day, plan: Plan, paper: Paper, contents: Contents, code: str) -> str:
    # The window imports this module as it starts, and folium takes half a second to load.
    from dispatch_app.reports.sheets import sheets_html

    with speaking(code):
        return sheets_html(day, plan, paper, contents)


def application() -> QCoreApplication:
    """The running application, or else one that needs neither a display nor a graphics card."""
    if running := QCoreApplication.instance():
        return running
    prepare_web_engine()
    web_engine.do_without_graphics_card()
    # Qt warns of the graphics card that printing does without. QT_LOGGING_RULES overrides this.
    QLoggingCategory.setFilterRules("default.warning=false\nqt.webenginecontext*=false\nqt.qpa*=false")
    return QApplication(["dispatch", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])
