"""Plan today, in the background."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from dispatch_app.desk.day import engine
from dispatch_app.desk.day.changes import to_plan, with_plan
from dispatch_app.gui.document import Document
from dispatch_app.gui.roads import RoadsController
from dispatch_app.gui.tasks import Tasks
from dispatch_app.model import Day, Plan
from dispatch_app.store import SavedDay
from dispatch_app.wording import Fact, Text, mark, say, tr

if TYPE_CHECKING:
    from dispatch_app.planning import Progress

EFFORTS = {
    "quick": (mark("Quick"), mark("A good plan at once")),
    "normal": (mark("Normal"), mark("The right choice for most mornings")),
    "thorough": (mark("Thorough"), mark("Searches longest, for the last savings on a big day")),
}
REPORT_SECONDS = 0.4
WARMING_UP = mark("Getting the planner ready. The first start after installing takes a minute or so.")


class Planner(QObject):
    state_changed = Signal()
    progressed = Signal(object)
    told = Signal(str)

    def __init__(
        self,
        document: Document,
        roads: RoadsController,
        tasks: Tasks,
        on_error: Callable[[Exception], None],
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self._document, self._tasks, self._on_error = document, tasks, on_error
        self._roads = roads
        self.effort = "normal"
        self._stop: threading.Event | None = None
        """Belongs to the run in progress, and so tells it from runs that were abandoned."""
        document.plan_changed.connect(self.abandon)

    @property
    def running(self) -> bool:
        return self._stop is not None

    @property
    def stopping(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    def warm_up(self) -> None:
        self._tasks.run(engine.warm_up, status=tr(WARMING_UP))

    def start(self) -> None:
        self.with_roads(self._search)

    def with_roads(self, then: Callable[[SavedDay], None]) -> None:
        """Call `then` with the desk's state once its day has all the distances that the objective needs."""
        state = self._document.state
        if state is None or self.running:
            return

        def complete(day: Day) -> None:
            if state is self._document.state:
                then(to_plan(replace(state, day=day)))

        self._roads.complete(state.day, self._document.objective, complete)

    def _search(self, state: SavedDay) -> None:
        objective, effort = self._document.objective, self.effort
        stop = self._stop = threading.Event()
        last_stage: tuple[Text, bool] = ("", True)
        last_time = 0.0

        def search() -> tuple[Plan, bool]:
            return engine.plan_day(state, objective, effort, report, stop), stop.is_set()

        def report(progress: "Progress") -> None:
            # Each report repaints the window, which without a graphics card takes time from the search.
            nonlocal last_stage, last_time
            stage, now = (progress.stage, progress.best_cost is None), time.monotonic()
            if stage != last_stage or now - last_time >= REPORT_SECONDS:
                last_stage, last_time = stage, now
                self._tasks.post(partial(self._pass_on, stop, progress))

        def done(result: tuple[Plan, bool]) -> None:
            if not self._end(stop):
                return
            after = with_plan(state, result[0], stopped_early=result[1])
            if after.plan is None:
                self.told.emit(say(Fact("book.no_orders", date=state.day.date)))
            elif after == self._document.state:
                self.told.emit(tr("Plan today found the same plan again."))
            self._document.change(Fact("step.plan"), after)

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
