"""Tells the planner what went wrong, and logs what nobody expected."""

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from dispatch_app.desk.files import log_error
from dispatch_app.files import WriteError
from dispatch_app.gui.widgets.message_dialog import MessageDialog
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.model import InputError
from dispatch_app.store import StoreError
from dispatch_app.wording import Fact, tr


class Errors(QObject):
    def __init__(self, theme: Theme, window: QWidget) -> None:
        super().__init__(window)
        self._theme, self._window = theme, window
        self._apologising = False

    def report(self, error: BaseException, failure: str = "") -> None:
        if isinstance(error, InputError):
            advice = tr("Correct this in the workbook, save it, and reload it with F5.")
            self.show(tr("This day cannot be planned yet"), advice, error.problems)
        elif isinstance(error, WriteError):
            self.show(failure or tr("The file was not saved"), error.said)
        elif isinstance(error, StoreError):
            self.show(tr("Your saved data cannot be reached"), error.said)
        else:
            self._apologise(error)

    def show(self, title: str, message: str, problems: tuple[Fact, ...] = ()) -> MessageDialog:
        dialog = MessageDialog(self._window, self._theme.icon("problem", "bad"), title, message, problems)
        dialog.open()
        return dialog

    def _apologise(self, error: BaseException) -> None:
        log = log_error(error)
        # A fault in painting comes back with every repaint: one dialog is enough.
        if self._apologising:
            return
        self._apologising = True
        where = (
            tr("The details are in {path}.", path=log)
            if log
            else tr("No log could be written. The error: {error}", error=repr(error))
        )
        dialog = self.show(
            tr("Something went wrong"),
            "\n\n".join([tr("The last step did not finish. Your day and its plan are kept."), where]),
        )
        dialog.finished.connect(self._forgiven)
        if log:
            dialog.offer(tr("Open the log"), lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(log)))

    def _forgiven(self) -> None:
        self._apologising = False
