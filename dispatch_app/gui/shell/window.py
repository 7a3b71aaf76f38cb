"""The main window: it puts the parts together, and holds no logic of theirs."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QEvent, QMimeData, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from dispatch_app.desk.book.book import Book
from dispatch_app.desk.day.selection import Selection
from dispatch_app.gui.adjusting.commands import EditCommands
from dispatch_app.gui.adjusting.editor import Editor
from dispatch_app.gui.book.bar import BookBar
from dispatch_app.gui.book.controller import OrderBook
from dispatch_app.gui.book.intake import Intake
from dispatch_app.gui.book.navigator import Navigator
from dispatch_app.gui.day.compare_dialog import CompareDialog
from dispatch_app.gui.day.notices import after_warning
from dispatch_app.gui.day.page import DayPage
from dispatch_app.gui.document import Document, Step
from dispatch_app.gui.language import preferred_language
from dispatch_app.gui.orders.entry import OrderEntry
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.roads import RoadsController
from dispatch_app.gui.sheets.dialog import SheetsDialog
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.gui.shell.autosave import Autosaver
from dispatch_app.gui.shell.day_files import DayFiles
from dispatch_app.gui.shell.day_roads import DayRoads
from dispatch_app.gui.shell.doctor_dialog import DoctorDialog
from dispatch_app.gui.shell.errors import Errors
from dispatch_app.gui.shell.firm_desk import FirmDesk
from dispatch_app.gui.shell.help_dialogs import show_about, show_shortcuts
from dispatch_app.gui.shell.menus import fill_menu_bar
from dispatch_app.gui.shell.planner import Planner
from dispatch_app.gui.shell.short_guide import ShortGuide
from dispatch_app.gui.shell.start_page import StartPage
from dispatch_app.gui.shell.status_bar import StatusBar
from dispatch_app.gui.shell.toolbar import Toolbar
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.theme import Appearance, Theme, app_icon
from dispatch_app.store import SavedDay, Store
from dispatch_app.wording import language, text, tr

FIRST_SIZE = QSize(1440, 860)
SMALLEST_SIZE = QSize(1000, 560)
BACKUP_DELAY_MS = 15 * 60_000
"""Copying years of days would slow the morning's first plan."""


class Work(NamedTuple):
    """What one window hands to the next when the language changes."""

    state: SavedDay | None
    day_id: int
    books: dict[str, Book]
    done: list[Step]
    undone: list[Step]
    selection: Selection
    effort: int
    tab: int


class MainWindow(QMainWindow):
    language_chosen = Signal()

    def __init__(self, store: Store | None = None) -> None:
        super().__init__()
        self.store = store = store or Store()
        self.preferences = Preferences()
        self.theme = theme = Theme(self.preferences.choice("appearance", Appearance.SYSTEM), self)
        self.errors = errors = Errors(theme, self)
        self.tasks = tasks = Tasks(errors.report, self)
        self.document = document = Document(store, self)
        self.autosaver = autosaver = Autosaver(store, document, errors, self)
        self.roads = roads = RoadsController(self, theme, tasks)
        document.default_objective = roads.default_objective
        self.planner = planner = Planner(document, roads, tasks, errors.report, self)
        self.editor = editor = Editor(document, planner, tasks, errors, self)
        self.navigator = navigator = Navigator(document, editor, autosaver, errors, self)
        self.commands = Actions(document, planner, theme, self.preferences, self)
        self.book = OrderBook(document, navigator, editor, roads, self.commands, self)
        self.intake = intake = Intake(document, navigator, editor, self.book, self)
        self.files = DayFiles(store, document, intake, editor, roads, tasks, errors, self.preferences, self)
        self.firm = FirmDesk(store, document, navigator, self.files, tasks, errors, self)
        self.order_entry = OrderEntry(store, document, editor, self.files, roads, tasks, self)
        self.edits = EditCommands(document, editor, planner, self.commands, self)
        self.day_roads = DayRoads(document, editor, roads, self.commands, self)

        self.toolbar = Toolbar(document, planner, roads, self.commands)
        self.status = StatusBar(document, tasks, self.files)
        self.start_page = StartPage(self.commands, self.files)
        self.day_page = DayPage(document, planner, autosaver, theme, tasks, self.commands, self.preferences)
        self.day_page.allow_changes(editor, self.edits)
        self.book_bar = BookBar(document, self.book, intake, self.files, theme, self.commands)
        self.day_page.add_bar(self.book_bar)
        self._pages = QStackedWidget()
        self._lay_out()
        self._connect()
        self._show_day()

    def begin(self, path: Path | None = None) -> None:
        """Take up the morning where it was left, once the window is on the screen."""
        self.navigator.reopen_last()
        if path:
            self.files.open(path)
        else:
            self.editor.in_turn(lambda: None if self.document.state else self.firm.welcome())
        self.firm.ask_about_defaults()
        self.roads.offer_renewal()
        self.planner.warm_up()
        if self.store.is_large:
            QTimer.singleShot(BACKUP_DELAY_MS, self, self._back_up)
        else:
            self._back_up()

    def hand_over(self) -> Work:
        """Stop, so that a window in another language can go on."""
        self._stop()
        self.hide()
        document, shown = self.document, self.document.open_day
        steps = list(document.done), document.undone
        choices = self.toolbar.effort.currentIndex(), self.day_page.tabs.currentIndex()
        return Work(
            document.state, shown.id if shown else 0, document.books, *steps, document.selection, *choices
        )

    def take_over(self, work: Work) -> None:
        self.document.books = work.books
        self.document.open(work.state, work.done, work.undone, work.day_id)
        self.document.select(work.selection)
        self.toolbar.effort.setCurrentIndex(work.effort)
        self.day_page.tabs.setCurrentIndex(work.tab)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = _dropped_files(event.mimeData())
        # Were the drop taken as a move, the file manager would delete the workbook.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        if paths:
            self.files.open(*paths)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.editor.in_turn(self.navigator.follow_others)
            self.files.check_for_changes()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.autosaver.may_leave(self.close):
            event.ignore()
            return
        if self.store.is_large:
            self._back_up()
        self._stop()
        super().closeEvent(event)

    def _back_up(self) -> None:
        self.tasks.run(self.store.back_up_daily, must_finish=True)

    def _stop(self) -> None:
        self.preferences.geometry = self.saveGeometry()
        self.planner.abandon()
        self.roads.cancel()
        self.tasks.close()

    def _lay_out(self) -> None:
        self.setWindowIcon(app_icon())
        self.setAcceptDrops(True)
        self.setMinimumSize(SMALLEST_SIZE)
        fill_menu_bar(self.menuBar(), self.commands, self.edits, self.files)
        self.addAction(self.commands.choose_place)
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
        commands, in_turn = self.commands, self.editor.in_turn
        warned = partial(after_warning, self.document, self.errors)
        acts: dict[QAction, Callable[[], object]] = {
            commands.open: self.files.choose,
            commands.new_day: self.firm.new_day,
            commands.paste_day: self.files.paste,
            commands.history: self.firm.show_history,
            commands.edit: self.files.edit,
            commands.reload: self.files.reload,
            commands.review: self.files.review,
            commands.put_away: self.files.close,
            commands.blank: self.files.save_blank,
            commands.export: lambda: in_turn(partial(warned, tr("Export anyway"), self.files.export)),
            commands.sheets: lambda: in_turn(partial(warned, tr("Print anyway"), self._preview_sheets)),
            commands.quit: self.close,
            commands.late_order: self.order_entry.take_late,
            commands.add_order: self.order_entry.add,
            commands.edit_order: self.order_entry.edit,
            commands.plan: lambda: in_turn(partial(self.book.before_planning, self.planner.start)),
            commands.stop: self.planner.stop,
            commands.compare: lambda: in_turn(partial(self.planner.with_roads, self._compare)),
            commands.master_data: self.firm.edit_master_data,
            commands.set_up: self.firm.set_up,
            commands.mappings: self.files.importer.show_mappings,
            commands.back_up: self.firm.backups.back_up,
            commands.restore: self.firm.backups.restore,
            commands.guide: lambda: ShortGuide(self).show(),
            commands.shortcuts: lambda: show_shortcuts(self, commands),
            commands.doctor: lambda: DoctorDialog(self.theme, self.tasks, self).open(),
            commands.about: lambda: show_about(self),
        }
        for action, act in acts.items():
            action.triggered.connect(act)
        for told in (
            self.editor.told,
            self.planner.told,
            self.firm.told,
            self.roads.noticed,
        ):
            told.connect(self.status.tell)
        commands.appearances.triggered.connect(self._choose_appearance)
        commands.languages.triggered.connect(lambda action: in_turn(partial(self._choose_language, action)))
        self.day_page.totals.rate_link.clicked.connect(self.order_entry.type_rates)
        self.edits.shift_wanted.connect(self.order_entry.change_shift)
        self.firm.orders_wanted.connect(self.order_entry.add)
        self.document.opened.connect(self._show_day)

    def _show_day(self) -> None:
        day = self.document.day
        self._pages.setCurrentWidget(self.day_page if day else self.start_page)
        self.toolbar.setVisible(day is not None)
        self.setWindowTitle(f"{text.date(day.date)} – Dispatch" if day else "Dispatch")
        (self.day_page.tabs.currentWidget() if day else self.start_page.open_button).setFocus()

    def _choose_appearance(self, action: QAction) -> None:
        self.theme.choose(Appearance(action.data()))
        self.preferences.set_choice("appearance", self.theme.appearance)

    def _choose_language(self, action: QAction) -> None:
        self.preferences.language = action.data()
        if preferred_language() != language():
            self.language_chosen.emit()

    def _compare(self, state: SavedDay) -> None:
        CompareDialog(self.document, state, self.planner.effort, self.theme, self.tasks, self).open()

    def _preview_sheets(self) -> None:
        if (day := self.document.drawn_day) and (plan := self.document.plan):
            SheetsDialog(
                day, plan, self.theme, self.tasks, self.errors, self.files, self.preferences, self
            ).open()


def _dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
