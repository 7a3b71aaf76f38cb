"""The main window: it puts the parts together, and holds no logic of theirs."""

from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QSize, Qt
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from dispatch_app.gui.actions import Actions
from dispatch_app.gui.day_files import DayFiles
from dispatch_app.gui.day_page import DayPage
from dispatch_app.gui.document import Document
from dispatch_app.gui.errors import Errors
from dispatch_app.gui.help_dialogs import show_about, show_shortcuts
from dispatch_app.gui.menus import fill_menu_bar
from dispatch_app.gui.planner import Planner
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.sheets_dialog import SheetsDialog
from dispatch_app.gui.start_page import StartPage
from dispatch_app.gui.status_bar import StatusBar
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.theme import Appearance, Theme, app_icon
from dispatch_app.gui.toolbar import Toolbar

FIRST_SIZE = QSize(1440, 860)
SMALLEST_SIZE = QSize(1000, 560)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.preferences = Preferences()
        self.theme = Theme(self.preferences.choice("appearance", Appearance.SYSTEM), self)
        self.errors = Errors(self.theme, self)
        self.tasks = Tasks(self.errors.report, self)
        self.document = Document(self)
        self.planner = Planner(self.document, self.tasks, self.errors.report, self)
        self.files = DayFiles(self.document, self.tasks, self.errors, self.preferences, self)
        self.commands = Actions(self.document, self.planner, self.theme, self)

        self.toolbar = Toolbar(self.document, self.planner, self.commands)
        self.status = StatusBar(self.document, self.tasks, self.files)
        self.start_page = StartPage(self.commands, self.files)
        self.day_page = DayPage(
            self.document, self.planner, self.theme, self.tasks, self.commands, self.preferences
        )
        self._pages = QStackedWidget()
        self._lay_out()
        self._connect()
        self._show_day()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = _dropped_files(event.mimeData())
        # Were the drop taken as a move, the file manager would delete the workbook.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        if len(paths) == 1:
            self.files.open(paths[0])
        elif paths:
            self.errors.show("One day at a time", f"You dropped {len(paths)} files. Drop the one to plan.")

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.files.check_for_changes()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.preferences.geometry = self.saveGeometry()
        self.planner.abandon()
        self.tasks.close()
        super().closeEvent(event)

    def _lay_out(self) -> None:
        self.setWindowIcon(app_icon())
        self.setAcceptDrops(True)
        self.setMinimumSize(SMALLEST_SIZE)
        fill_menu_bar(self.menuBar(), self.commands, self.files)
        self.addToolBar(self.toolbar)
        self.setStatusBar(self.status)
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.day_page)
        self.setCentralWidget(self._pages)
        if not self.restoreGeometry(self.preferences.geometry):
            room = self.screen().availableSize()
            self.resize(FIRST_SIZE.boundedTo(room * 0.95))
            if self.size() != FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _connect(self) -> None:
        commands = self.commands
        for action, act in (
            (commands.open, self.files.choose),
            (commands.edit, self.files.edit),
            (commands.reload, self.files.reload),
            (commands.close_day, self.files.close),
            (commands.blank, self.files.save_blank),
            (commands.export, self.files.export),
            (commands.sheets, self._preview_sheets),
            (commands.quit, self.close),
            (commands.plan, self.planner.start),
            (commands.stop, self.planner.stop),
            (commands.shortcuts, lambda: show_shortcuts(self, commands)),
            (commands.about, lambda: show_about(self)),
        ):
            action.triggered.connect(act)
        commands.appearances.triggered.connect(self._choose_appearance)
        self.document.day_changed.connect(self._show_day)

    def _show_day(self) -> None:
        day, path = self.document.day, self.document.path
        self._pages.setCurrentWidget(self.day_page if day else self.start_page)
        self.toolbar.setVisible(day is not None)
        # Qt reads `[*]` in a title as its mark for unsaved changes.
        self.setWindowTitle(f"{path.name.replace('[*]', '[*][*]')} – Dispatch" if path else "Dispatch")
        (self.day_page.orders if day else self.start_page.open_button).setFocus()

    def _choose_appearance(self, action: QAction) -> None:
        self.theme.choose(Appearance(action.data()))
        self.preferences.set_choice("appearance", self.theme.appearance)

    def _preview_sheets(self) -> None:
        if (day := self.document.day) and (plan := self.document.plan):
            SheetsDialog(
                day, plan, self.theme, self.tasks, self.errors, self.files, self.preferences, self
            ).open()


def _dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
