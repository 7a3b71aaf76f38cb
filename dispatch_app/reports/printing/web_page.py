"""Prints the sheets' page with Qt's Chromium, unseen. Import it only where the web engine starts."""

from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QByteArray, QMarginsF, QObject, QTimer, QUrl, Signal
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtWebEngineCore import QWebEnginePage, QWebEngineSettings

from dispatch_app.wording import Fact

PATIENCE_MS = 300_000


class SheetsPage(QWebEnginePage):
    """One printing: load the HTML, check the maps, print."""

    printed = Signal(bytes)
    broke = Signal(object)
    """The page is at fault."""
    died = Signal()
    """The web engine is."""

    def __init__(self, parent: QObject, html: str, size: QPageSize) -> None:
        super().__init__(parent)
        self._size = size
        self._folder = TemporaryDirectory(prefix="dispatch-", ignore_cleanup_errors=True)
        self._abandoned = False
        self.settings().setAttribute(QWebEngineSettings.WebAttribute.PreferCSSMarginsForPrinting, True)
        self.loadFinished.connect(self._check_maps)
        self.renderProcessTerminated.connect(lambda *_: self._give_up())
        QTimer.singleShot(PATIENCE_MS, self, self._give_up)
        # A file, because setHtml takes no more than 2 MB.
        file = Path(self._folder.name) / "sheets.html"
        file.write_text(html, encoding="utf-8", errors="replace")
        self.load(QUrl.fromLocalFile(str(file)))

    def abandon(self) -> None:
        self._abandoned = True
        self._folder.cleanup()
        self.deleteLater()

    def javaScriptConsoleMessage(
        self, level: QWebEnginePage.JavaScriptConsoleMessageLevel, message: str, line: int, source: str
    ) -> None:
        # Chromium prints an empty map, and calls it a success, after a script has failed.
        if level == QWebEnginePage.JavaScriptConsoleMessageLevel.ErrorMessageLevel:
            self._report(Fact("printing.script_failed", message=message))

    def _report(self, cause: Fact) -> None:
        if not self._abandoned:
            self.broke.emit(cause)

    def _give_up(self) -> None:
        if not self._abandoned:
            self.died.emit()

    def _check_maps(self, loaded: bool) -> None:
        if not loaded:
            self._give_up()
        elif not self._abandoned:
            self.runJavaScript("missingMarkers()", 0, self._print)

    def _print(self, missing_markers: object) -> None:
        if not isinstance(missing_markers, int | float):
            self._report(Fact("printing.no_maps"))
        elif missing_markers:
            self._report(Fact("printing.missing_markers", count=int(missing_markers)))
        elif not self._abandoned:
            self.printToPdf(
                self._deliver, QPageLayout(self._size, QPageLayout.Orientation.Portrait, QMarginsF())
            )

    def _deliver(self, pdf: QByteArray) -> None:
        if pdf.isEmpty():
            self._give_up()
        elif not self._abandoned:
            self.printed.emit(pdf.data())
