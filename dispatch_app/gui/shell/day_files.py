"""Opening, reloading and saving workbooks."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QWidget

from dispatch_app.desk import changes, work
from dispatch_app.desk.book import intake
from dispatch_app.desk.files import copy_file, is_sample, write_beside
from dispatch_app.desk.reloading import is_same_day, reloaded
from dispatch_app.gui.adjusting.editor import Editor
from dispatch_app.gui.book.admitting import Admission
from dispatch_app.gui.document import Document
from dispatch_app.gui.importing import Imported, Importer, saved_at
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.roads import RoadsController
from dispatch_app.gui.shell.autosave import Keeper
from dispatch_app.gui.shell.errors import Errors
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.file_dialogs import ask_to_open, ask_to_save, documents_folder
from dispatch_app.model import Day
from dispatch_app.store import Store
from dispatch_app.store.book.records import Booking
from dispatch_app.wording import Fact, tr, trc


class DayFiles(QObject):
    recent_changed = Signal()
    saved = Signal(object)
    told = Signal(str)

    def __init__(
        self,
        store: Store,
        document: Document,
        keeper: Keeper,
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
        self._keeper, self._admission = keeper, Admission(store, tasks, window)
        document.opened.connect(self.importer.cancel)
        document.opened.connect(self._admission.cancel)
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
        """One day, from one file or several. The present day stays until the new one has been read."""
        self.importer.start(paths, self._open_read)

    def paste(self) -> None:
        if (rows := QApplication.clipboard().text()).strip():
            self.importer.start((), self._open_read, pasted=rows, review=True)
        else:
            self._errors.show(
                tr("There is nothing to paste"), tr("Copy the orders first, with their headers.")
            )

    def begin(self, day: Day, then: Callable[[], object] | None = None) -> None:
        """Put a day that comes from no file on the desk."""
        self._begin(Imported(day, None, None, (), unnumbered=frozenset(o.id for o in day.orders)), then)

    def review(self) -> None:
        self.importer.start(self._sources, self._reload_read, review=True)

    def reload(self) -> None:
        """Read the workbook and master data again, and keep the circuits."""
        if self._document.path:
            self.importer.start(self._sources, self._reload_read)
        elif day := self._document.day:
            self._tasks.run(
                partial(work.typed_day, day, self._store),
                lambda fresh: self._take_up(fresh, None) if day is self._document.day else None,
            )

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

    def _begin(self, read: Imported, then: Callable[[], object] | None = None) -> None:
        def show(joined: intake.Joined) -> None:
            state, objective = (
                joined.begun(read.source, read.read_at),
                self._roads.default_objective(joined.day),
            )
            self._document.open(replace(state, objective=objective, other_sources=read.other_sources))
            if then:
                then()

        look_up = partial(intake.for_new_day, day=read.day, unnumbered=read.unnumbered, source=read.source)
        self._admission.start(look_up, show)

    def _read_again(self, read: Imported) -> None:
        state, day_id = self._document.state, self._keeper.day_id
        assert state

        def take_up(joined: intake.Joined) -> None:
            if state is self._document.state:
                self._take_up(joined.day, read.read_at, read.other_sources, joined.booking)

        look_up = partial(
            intake.for_reload, day=read.day, unnumbered=read.unnumbered, state=state, day_id=day_id
        )
        self._admission.start(look_up, take_up)

    def _open_read(self, read: Imported) -> None:
        state = self._document.state
        now = read.source, read.read_at, read.other_sources
        if not (state and read.source and now == (state.source, state.read_at, state.other_sources)):
            self._begin(read)
        elif read.reviewed and not state.closing:
            self._read_again(read)
        else:
            self.told.emit(
                tr(
                    "{file} is already open. To begin it afresh, put the day away first.",
                    file=read.source.name,
                )
            )
        if read.source and not is_sample(read.source):
            self._preferences.remember_file(read.source)
            self.recent_changed.emit()

    def _reload_read(self, read: Imported) -> None:
        state = self._document.state
        # A closed day is past, so whatever its file now holds is another day.
        if not (state and read.source and read.source == state.source) or state.closing:
            self._open_read(read)
        elif is_same_day(state, read.day, read.read_at):
            self._read_again(read)
        else:
            words = tr("{file} now holds another day. The one before is in History.", file=read.source.name)
            self._begin(read, partial(self.told.emit, words))

    def _take_up(
        self, fresh: Day, saved_at: int | None, others: tuple[Path, ...] = (), booking: Booking | None = None
    ) -> None:
        state = self._document.state
        assert state
        before = replace(state, other_sources=others, booking=booking or state.booking)
        after = reloaded(before, fresh, saved_at)
        words = Fact("step.reload", file=before.source.name) if before.source else Fact("step.master_data")
        self._document.set_outdated(False)

        def carry_over(day: Day) -> None:
            self._editor.apply(words, lambda _: changes.with_day(after, day))

        def without_plan() -> None:
            self._document.change(words, changes.with_plan(after, None))

        if after.day is before.day:
            self._document.change(words, replace(before, read_at=saved_at))
            self.told.emit(
                tr("Nothing has changed in {file}. Has it been saved in Excel?", file=before.source.name)
                if before.source
                else tr("Nothing has changed.")
            )
        elif after.plan:
            self._roads.complete(after.day, after.plan.objective, carry_over, without_plan)
        else:
            without_plan()

    def _compare(self, path: Path, saved_at: int | None) -> None:
        if (state := self._document.state) and path == state.source and saved_at is not None:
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
