"""Saves every change as it happens, and tries again while it cannot."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from dispatch_app.gui.document import Document
from dispatch_app.gui.shell.errors import Errors
from dispatch_app.store import ChangedElsewhere, Store, StoreError
from dispatch_app.wording import tr

RETRY_MS = 5000


class Autosaver(QObject):
    trouble_changed = Signal()
    overtaken = Signal()
    """Another window or a command has written first, so the last change cannot be saved."""

    def __init__(self, store: Store, document: Document, errors: Errors, parent: QObject) -> None:
        super().__init__(parent)
        self._store, self._document, self._errors = store, document, errors
        self.trouble = ""
        """Why the last change is not saved; empty when it is."""
        self._noted = document.open_day
        self._insisted = False
        self._retry = QTimer(self, singleShot=True, interval=RETRY_MS)
        self._retry.timeout.connect(self.save)
        document.plan_changed.connect(self.save)

    def save(self) -> None:
        try:
            for book in self._document.books.values():
                book.save()
            if (shown := self._document.open_day) != self._noted:
                self._store.note_open(shown)
                self._noted = shown
        except ChangedElsewhere as error:
            self._note_trouble("")
            words = tr("{cause} This window now shows the book as it is.", cause=error.said)
            self._errors.show(tr("Your last change was not made"), words)
            self.overtaken.emit()
        except StoreError as error:
            self._retry.start()
            self._note_trouble(error.said)
        else:
            self._note_trouble("")

    def may_leave(self, leave: Callable[[], object]) -> bool:
        """If the last change cannot be saved, ask first; `leave` is called if the planner insists."""
        if self.trouble:
            self.save()
        if not self.trouble or self._insisted:
            return True

        def insist() -> None:
            self._insisted = True
            leave()

        self._errors.show(tr("Your last changes are not saved"), self.trouble).offer(
            tr("Quit anyway"), insist
        )
        return False

    def _note_trouble(self, trouble: str) -> None:
        if trouble != self.trouble:
            self.trouble = trouble
            self.trouble_changed.emit()
