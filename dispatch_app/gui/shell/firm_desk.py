"""Opens what outlasts a day: master data, history, backups and the first run.

Their dialogs need the workbook's reader, so they are imported on first use, once a worker has loaded it.
"""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from dispatch_app.desk import work
from dispatch_app.desk.files import TYPICAL_DAY
from dispatch_app.gui.book.navigator import Navigator
from dispatch_app.gui.document import Document
from dispatch_app.gui.firm.backups import Backups
from dispatch_app.gui.shell.day_files import DayFiles
from dispatch_app.gui.shell.errors import Errors
from dispatch_app.gui.tasks import Tasks
from dispatch_app.model import Firm
from dispatch_app.store import FIRM_BOOK, Store
from dispatch_app.wording import Fact, mark, tr

KEEPS_ITS_DATA = mark(
    "Master data is saved. The open day keeps what it was planned with; Reload (F5) takes the new."
)


class FirmDesk(QObject):
    told = Signal(str)
    orders_wanted = Signal()
    """Today is shown, for its orders to be typed."""

    def __init__(
        self,
        store: Store,
        document: Document,
        navigator: Navigator,
        files: DayFiles,
        tasks: Tasks,
        errors: Errors,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._store, self._document, self._navigator, self._files = store, document, navigator, files
        self._tasks, self._window = tasks, window
        self.backups = Backups(store, tasks, errors, window)
        self.backups.told.connect(self.told)
        self.backups.restored.connect(navigator.reopen_last)
        self.backups.restored.connect(self.ask_about_defaults)

    def welcome(self) -> None:
        """Lead a firm that has neither master data nor days through its first run."""

        def is_new() -> bool:
            return not (self._store.days() or self._store.firm().is_set_up)

        self._tasks.run(is_new, lambda new: self.set_up() if new and not self._document.state else None)

    def ask_about_defaults(self) -> None:
        """Ask a firm that comes from an earlier release, once, about the defaults that have changed."""
        self._tasks.run(
            self._store.is_upgraded, lambda is_due: self._with_firm(self._show_upgrade) if is_due else None
        )

    def set_up(self) -> None:
        self._with_firm(self._show_first_run)

    def edit_master_data(self) -> None:
        self._with_firm(self._show_editor)

    def show_history(self) -> None:
        self._with_firm(self._show_history)

    def new_day(self) -> None:
        self._with_firm(self._open_empty_day)

    def _with_firm(self, then: Callable[[Firm], None]) -> None:
        self._tasks.run(partial(work.firm_of, self._store), then)

    def _show_first_run(self, _firm: Firm) -> None:
        from dispatch_app.gui.firm.first_run import FirstRun

        dialog = FirstRun(self._store, self._tasks, self._window)
        dialog.open_requested.connect(self._files.choose)
        dialog.sample_requested.connect(lambda: self._files.open(TYPICAL_DAY))
        dialog.day_ready.connect(self._files.begin)
        dialog.open()

    def _show_upgrade(self, _firm: Firm) -> None:
        from dispatch_app.gui.firm.upgrade import UpgradeDialog

        dialog = UpgradeDialog(self._store, self._tasks, self._window)
        dialog.finished.connect(lambda: self._tasks.run(self._store.end_upgrade, lambda _: None))
        dialog.finished.connect(self._follow_master_data)
        dialog.open()

    def _show_editor(self, _firm: Firm) -> None:
        from dispatch_app.gui.firm.editor import FirmEditor

        dialog = FirmEditor(self._store, self._tasks, self._window)
        dialog.changed.connect(lambda: self.told.emit(tr(KEEPS_ITS_DATA)) if self._document.plan else None)
        dialog.finished.connect(self._follow_master_data)
        dialog.open()

    def _follow_master_data(self) -> None:
        """A date with no plan takes the new master data at once."""
        if (shown := self._document.open_day) and shown.book == FIRM_BOOK and not self._document.plan:
            self._navigator.change(Fact("step.master_data"), lambda _book: None)

    def _show_history(self, _firm: Firm) -> None:
        from dispatch_app.gui.history.dialog import HistoryDialog

        dialog = HistoryDialog(self._store, self._tasks, self._window, self._document.open_day)
        dialog.reopen_requested.connect(self._navigator.open)
        dialog.finished.connect(self._navigator.follow_others)
        dialog.open()

    def _open_empty_day(self, firm: Firm) -> None:
        if firm.is_set_up:
            self._navigator.go_to_today(partial(self._navigator.go_to_unclosed, self.orders_wanted.emit))
        else:
            self._show_first_run(firm)
