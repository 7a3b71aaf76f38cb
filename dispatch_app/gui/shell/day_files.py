"""Opening, reloading and saving files."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QWidget

from dispatch_app.desk import work
from dispatch_app.desk.book import days
from dispatch_app.desk.book.book import Book
from dispatch_app.desk.day import changes
from dispatch_app.desk.files import copy_file, is_sample, write_beside
from dispatch_app.gui.adjusting.editor import Editor
from dispatch_app.gui.book.intake import Intake
from dispatch_app.gui.document import Document
from dispatch_app.gui.importing import Imported, Importer, saved_at
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.roads import RoadsController
from dispatch_app.gui.shell.errors import Errors
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.file_dialogs import ask_to_open, ask_to_save, documents_folder
from dispatch_app.model import Day
from dispatch_app.store import SavedDay, Store
from dispatch_app.wording import Fact, tr, trc


class DayFiles(QObject):
    recent_changed = Signal()
    saved = Signal(object)
    told = Signal(str)

    def __init__(
        self,
        store: Store,
        document: Document,
        intake: Intake,
        editor: Editor,
        roads: RoadsController,
        tasks: Tasks,
        errors: Errors,
        preferences: Preferences,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._document, self._tasks, self._errors = document, tasks, errors
        self._preferences, self._window = preferences, window
        self.importer = Importer(store, tasks, window)
        self._store, self._editor, self._roads = store, editor, roads
        self._intake = intake
        intake.taken.connect(self.find_roads)
        document.day_changed.connect(self.check_for_changes)

    @property
    def recent(self) -> list[Path]:
        return self._preferences.recent_files

    @property
    def folder(self) -> Path:
        """Where the planner's own files are likely to be."""
        return self.recent[0].parent if self.recent else documents_folder()

    def suggest(self, ending: str) -> Path:
        """A name for something made from the open day."""
        return self.folder / f"{self._document.name} {ending}"

    def forget_recent(self) -> None:
        self._preferences.forget_files()
        self.recent_changed.emit()

    def choose(self) -> None:
        ask_to_open(self._window, self.folder, self.open)

    def open(self, *paths: Path) -> None:
        """Takes the orders of one file, whose other tables may be in further files."""
        self.importer.start(paths, self._take)

    def paste(self) -> None:
        if (rows := QApplication.clipboard().text()).strip():
            self.importer.start((), self._take, pasted=rows, review=True)
        else:
            self._errors.show(
                tr("There is nothing to paste"), tr("Copy the orders first, with their headers.")
            )

    def begin(self, day: Day, then: Callable[[], object] | None = None) -> None:
        """Takes the orders of a day that comes from no file."""
        self._intake.take(Imported(day, None, None, (), unnumbered=frozenset(o.id for o in day.orders)), then)

    def review(self) -> None:
        self.importer.start(self._sources, partial(self._intake.take, again=True), review=True)

    def reload(self) -> None:
        """Reads the date's last file and master data again, and keeps the circuits."""

        def take(read: Imported) -> None:
            self._intake.take(read, again=bool(state and not state.closing))

        def with_master_data(book: Book) -> SavedDay:
            assert state
            book.put_day(after := days.with_present_master_data(book, state))
            return after

        if (state := self._document.state) and state.source:
            self.importer.start(self._sources, take)
        elif state:
            step = partial(self._document.change, Fact("step.master_data"))
            self._editor.on_book(self._document.book.name, with_master_data, step)
            self._editor.in_turn(self.find_roads)

    def find_roads(self) -> None:
        """Adds the roads that the last step calls for. A day with no plan gets them with Plan today."""
        document, state = self._document, self._document.state

        def found(day: Day) -> None:
            if state and day is not state.day:
                self._tasks.run(partial(changes.with_day, state, day), amend)

        def amend(after: SavedDay) -> None:
            if state is document.state:
                document.amend(after)

        if state and state.plan and not state.closing and document.done and document.done[-1].after is state:
            self._roads.complete(state.day, state.plan.objective, found)

    def close(self) -> None:
        self._document.open(None)

    def check_for_changes(self) -> None:
        if path := self._document.path:
            self._tasks.run(partial(saved_at, path), partial(self._compare, path))

    def edit(self) -> None:
        path = self._document.path
        if path and is_sample(path):
            self.save(
                self._window,
                tr("Save your own copy to edit"),
                self.folder / path.name,
                partial(copy_file, path),
                self._adopt,
            )
        elif path:
            self.launch(path)

    def launch(self, path: Path) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            self._errors.show(
                tr("{file} did not open", file=path.name),
                tr("No program on this computer opened {path}.", path=path),
            )

    def save_blank(self) -> None:
        self.save(
            self._window,
            tr("Save a blank workbook"),
            self.folder / f"{tr('New day')}.xlsx",
            work.write_blank_workbook,
        )

    def export(self) -> None:
        day, plan = self._document.day, self._document.plan
        if day and plan:
            self.save(
                self._window,
                tr("Export to Excel"),
                self.suggest(f"{trc('in a file name', 'plan')}.xlsx"),
                partial(work.write_excel, day, plan),
            )

    @property
    def _sources(self) -> list[Path]:
        state = self._document.state
        return [path for path in (state.source, *state.other_sources) if path] if state else []

    def _take(self, read: Imported) -> None:
        self._intake.take(read)
        if read.source and not is_sample(read.source):
            self._preferences.remember_file(read.source)
            self.recent_changed.emit()

    def _compare(self, path: Path, saved_at: int | None) -> None:
        if (
            (state := self._document.state)
            and path == state.source
            and saved_at
            and not self._document.is_closed
        ):
            self._document.set_outdated(saved_at != state.read_at)

    def _adopt(self, copy: Path) -> None:
        self.open(copy)
        self.launch(copy)

    def save(
        self,
        asker: QWidget,
        title: str,
        suggestion: Path,
        write: Callable[[Path], None],
        then: Callable[[Path], object] | None = None,
    ) -> None:
        """Ask where, and write there in the background."""

        def start(target: Path) -> None:
            saving = partial(write_beside, self._sources, write, target)
            self._tasks.run(
                saving,
                then or self.saved.emit,
                status=tr("Saving {file}…", file=target.name),
                must_finish=True,
            )

        ask_to_save(asker, title, suggestion, start)
