"""Opening, reloading and saving workbooks."""

import shutil
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from dispatch_app.files import SAMPLE_DAYS, WriteError, replacing
from dispatch_app.gui import work
from dispatch_app.gui.document import Document
from dispatch_app.gui.errors import Errors
from dispatch_app.gui.file_dialogs import ask_to_open, ask_to_save, documents_folder
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.tasks import Tasks
from dispatch_app.model import Day, InputError


class DayFiles(QObject):
    recent_changed = Signal()
    saved = Signal(object)
    told = Signal(str)

    def __init__(
        self, document: Document, tasks: Tasks, errors: Errors, preferences: Preferences, window: QWidget
    ) -> None:
        super().__init__(window)
        self._document, self._tasks, self._errors = document, tasks, errors
        self._preferences, self._window = preferences, window
        self._latest_request = 0
        self._read_at: int | None = None

    @property
    def recent(self) -> list[Path]:
        return self._preferences.recent_files

    @property
    def folder(self) -> Path:
        """Where the planner's own files are likely to be."""
        return self.recent[0].parent if self.recent else documents_folder()

    def suggest(self, ending: str) -> Path:
        """A name for something made from the open day."""
        return self.folder / f"{self._document.path.stem if self._document.path else 'Day'} {ending}"

    def forget_recent(self) -> None:
        self._preferences.forget_files()
        self.recent_changed.emit()

    def choose(self) -> None:
        ask_to_open(self._window, self.folder, self.open)

    def open(self, path: Path) -> None:
        """The present day stays until the new one has been read without a fault."""
        path = path.absolute()
        self._latest_request += 1
        self._tasks.run(
            partial(_read, path),
            partial(self._opened, self._latest_request, path),
            on_error=partial(self._refused, path),
            status=f"Reading {path.name}…",
        )

    def reload(self) -> None:
        if self._document.path:
            self.open(self._document.path)

    def close(self) -> None:
        self._latest_request += 1
        self._document.set_day(None, None)

    def check_for_changes(self) -> None:
        if path := self._document.path:
            self._tasks.run(partial(_saved_at, path), partial(self._compare, path))

    def edit(self) -> None:
        path = self._document.path
        if path and _is_sample(path):
            self.save(
                self._window,
                "Save your own copy to edit",
                self.folder / path.name,
                partial(_copy, path),
                self._adopt,
            )
        elif path:
            self.launch(path)

    def launch(self, path: Path) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            self._errors.show(f"{path.name} did not open", f"No program on this computer opened {path}.")

    def save_blank(self) -> None:
        self.save(
            self._window, "Save a blank workbook", self.folder / "New day.xlsx", work.write_blank_workbook
        )

    def export(self) -> None:
        day, plan = self._document.day, self._document.plan
        if day and plan:
            self.save(
                self._window,
                "Export to Excel",
                self.suggest("plan.xlsx"),
                partial(work.write_excel, day, plan),
            )

    def _opened(self, request: int, path: Path, result: tuple[Day, int | None]) -> None:
        if request != self._latest_request:
            return
        day, self._read_at = result
        if path == self._document.path and day == self._document.day:
            self._document.set_outdated(False)
            self.told.emit(f"Nothing has changed in {path.name}. Has it been saved in Excel?")
        else:
            self._document.set_day(day, path)
        if not _is_sample(path):
            self._preferences.remember_file(path)
            self.recent_changed.emit()

    def _refused(self, path: Path, error: Exception) -> None:
        if not isinstance(error, InputError):
            self._errors.report(error)
            return
        kept = " The day that is open stays as it was." if self._document.day else ""
        advice = f"Correct what is listed, save the workbook and try again.{kept}"
        dialog = self._errors.show(f"{path.name} could not be opened", advice, error.problems)
        dialog.offer("Try again", partial(self.open, path))

    def _compare(self, path: Path, saved_at: int | None) -> None:
        if path == self._document.path and saved_at is not None:
            self._document.set_outdated(saved_at != self._read_at)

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
            saving = partial(_write_beside, self._document.path, write, target)
            self._tasks.run(
                saving, then or self.saved.emit, status=f"Saving {target.name}…", must_finish=True
            )

        ask_to_save(asker, title, suggestion, start)


def sample_days() -> list[Path]:
    return sorted(SAMPLE_DAYS.glob("[!~.]*.xlsx"))


def _is_sample(path: Path) -> bool:
    return path.parent == SAMPLE_DAYS


def _saved_at(path: Path) -> int | None:
    with suppress(OSError):
        return path.stat().st_mtime_ns
    return None


def _read(path: Path) -> tuple[Day, int | None]:
    saved_at = _saved_at(path)
    return work.read_day(path), saved_at


def _write_beside(workbook: Path | None, write: Callable[[Path], None], target: Path) -> Path:
    with suppress(OSError):
        if workbook and target.samefile(workbook):
            raise WriteError(
                f"{target.name} holds the day’s orders, which would be lost. Choose another name."
            )
    write(target)
    return target


def _copy(source: Path, target: Path) -> None:
    with replacing(target) as scratch:
        shutil.copyfile(source, scratch)
