"""What is going on in the background, the last change, and the last file saved."""

from pathlib import Path

from PySide6.QtWidgets import QStatusBar

from dispatch_app.desk.views.effects import effect
from dispatch_app.gui.document import Document
from dispatch_app.gui.shell.day_files import DayFiles
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import Label, Line, button, frame, row
from dispatch_app.wording import say, tr
from dispatch_app.wording.text import dotted

MESSAGE_MS = 20_000


class StatusBar(QStatusBar):
    def __init__(self, document: Document, tasks: Tasks, files: DayFiles) -> None:
        super().__init__()
        self.setSizeGripEnabled(False)
        self._saved: Path | None = None
        self.busy, self.saved, self.open_saved = (
            Label(look="note"),
            Line(look="small"),
            button(tr("Open it"), "link"),
        )
        self.addWidget(frame(row(self.saved, self.open_saved, margins=(10, 0, 0, 0))))
        self.addPermanentWidget(frame(row(self.busy, margins=(0, 0, 10, 0))))
        # A bar that grew with its first message would shift the whole window.
        self.setFixedHeight(self.fontMetrics().height() + 12)

        self.open_saved.clicked.connect(lambda: self._saved and files.launch(self._saved))
        tasks.busy_changed.connect(self._show_busy)
        files.saved.connect(self._show_saved)
        files.told.connect(self.tell)
        document.stepped.connect(lambda words: self.tell(_with_effect(words, document)))
        document.plan_changed.connect(lambda: self._show_saved(None))
        self._show_busy("")
        self._show_saved(None)

    def tell(self, message: str) -> None:
        self.showMessage(say(message), MESSAGE_MS)

    def _show_busy(self, status: str) -> None:
        self.busy.setText(status)
        self.busy.setVisible(bool(status))

    def _show_saved(self, path: Path | None) -> None:
        self._saved = path
        self.clearMessage()
        self.saved.setText(tr("Saved {path}", path=path) if path else "")
        self.open_saved.setVisible(path is not None)


def _with_effect(words: str, document: Document) -> str:
    return dotted(words, effect(document.plan_before, document.plan, document.day))
