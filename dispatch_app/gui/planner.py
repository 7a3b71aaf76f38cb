"""Plan today, in the background."""

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from dispatch_app.gui import work
from dispatch_app.gui.document import Document
from dispatch_app.gui.tasks import Tasks
from dispatch_app.model import Plan

if TYPE_CHECKING:
    from dispatch_app.planning import Progress

EFFORTS = {
    "quick": "A good plan at once",
    "normal": "The right choice for most mornings",
    "thorough": "Searches longest, for the last savings on a big day",
}
REPORT_SECONDS = 0.4
WARMING_UP = "Getting the planner ready. The first start after installing takes a minute or so."


class Planner(QObject):
    state_changed = Signal()
    progressed = Signal(object)

    def __init__(
        self, document: Document, tasks: Tasks, on_error: Callable[[Exception], None], parent: QObject
    ) -> None:
        super().__init__(parent)
        self._document, self._tasks, self._on_error = document, tasks, on_error
        self.effort = "normal"
        self._stop: threading.Event | None = None
        """Belongs to the run in progress, and so tells it from runs that were abandoned."""
        document.day_changed.connect(self.abandon)

    @property
    def running(self) -> bool:
        return self._stop is not None

    @property
    def stopping(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    def warm_up(self) -> None:
        self._tasks.run(work.warm_up, status=WARMING_UP)

    def start(self) -> None:
        day, objective, effort = self._document.day, self._document.objective, self.effort
        if day is None or self.running:
            return
        stop = self._stop = threading.Event()
        last_stage, last_time = ("", True), 0.0

        def search() -> tuple[Plan, bool]:
            return work.plan_day(day, objective, effort, report, stop), stop.is_set()

        def report(progress: "Progress") -> None:
            # Each report repaints the window, which without a graphics card takes time from the search.
            nonlocal last_stage, last_time
            stage, now = (progress.stage, progress.best_cost is None), time.monotonic()
            if stage != last_stage or now - last_time >= REPORT_SECONDS:
                last_stage, last_time = stage, now
                self._tasks.post(partial(self._pass_on, stop, progress))

        def done(result: tuple[Plan, bool]) -> None:
            if self._end(stop):
                self._document.set_plan(result[0], stopped_early=result[1])

        def failed(error: Exception) -> None:
            if self._end(stop):
                self._on_error(error)

        self._tasks.run(search, done, on_error=failed)
        self.state_changed.emit()

    def stop(self) -> None:
        """End the search and keep its best plan."""
        if self._stop:
            self._stop.set()
            self.state_changed.emit()

    def abandon(self) -> None:
        """End the search and keep nothing."""
        if self._stop:
            self._stop.set()
            self._end(self._stop)

    def _pass_on(self, run: threading.Event, progress: "Progress") -> None:
        if run is self._stop:
            self.progressed.emit(progress)

    def _end(self, run: threading.Event) -> bool:
        if run is not self._stop:
            return False
        self._stop = None
        self.state_changed.emit()
        return True
