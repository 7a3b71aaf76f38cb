"""Opens what outlasts a day: master data, history, backups and the first run.

Their dialogs need the workbook's reader, so they are imported on first use, once a worker has loaded it.
"""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from dispatch_app.desk import work
from dispatch_app.desk.files import TYPICAL_DAY
from dispatch_app.gui.document import Document
from dispatch_app.gui.firm.backups import Backups
from dispatch_app.gui.shell.autosave import Keeper
from dispatch_app.gui.shell.day_files import DayFiles
from dispatch_app.gui.shell.errors import Errors
from dispatch_app.gui.tasks import Tasks
from dispatch_app.store import Firm, Store
from dispatch_app.wording import mark, tr

KEEPS_ITS_DATA = mark(
    "Master data is saved. The open day keeps what it was planned with; Reload (F5) takes the new."
)


class FirmDesk(QObject):
    told = Signal(str)
    orders_wanted = Signal()
    """An empty day has been opened."""

    def __init__(
        self,
        store: Store,
        document: Document,
        keeper: Keeper,
        files: DayFiles,
        tasks: Tasks,
        errors: Errors,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._store, self._document, self._keeper, self._files = store, document, keeper, files
        self._tasks, self._window = tasks, window
        self.backups = Backups(store, tasks, errors, window)
        self.backups.told.connect(self.told)
        self.backups.restored.connect(keeper.reopen_last)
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
        dialog.open()

    def _show_editor(self, _firm: Firm) -> None:
        from dispatch_app.gui.firm.editor import FirmEditor

        dialog = FirmEditor(self._store, self._tasks, self._window)
        dialog.changed.connect(lambda: self.told.emit(tr(KEEPS_ITS_DATA)) if self._document.state else None)
        dialog.open()

    def _show_history(self, _firm: Firm) -> None:
        from dispatch_app.gui.history.dialog import HistoryDialog

        dialog = HistoryDialog(self._store, self._tasks, self._window, self._keeper.day_id)
        dialog.reopen_requested.connect(self._keeper.reopen)
        dialog.open()

    def _open_empty_day(self, firm: Firm) -> None:
        from dispatch_app.desk.firm.master import empty_day

        if firm.is_set_up:
            self._files.begin(empty_day(firm), self.orders_wanted.emit)
        else:
            self._show_first_run(firm)
