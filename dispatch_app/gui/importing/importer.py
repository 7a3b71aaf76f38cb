"""The window's way to read files and pasted rows. It is light to import: the reader is loaded on a worker."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from dispatch_app.desk import work
from dispatch_app.desk.book.imported import Imported
from dispatch_app.desk.importing.sources import Sources
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.tasks import Tasks
from dispatch_app.model import Firm
from dispatch_app.store import Store
from dispatch_app.wording import tr

if TYPE_CHECKING:
    from dispatch_app.desk.importing.reading import Reading
    from dispatch_app.gui.importing.dialog import ImportDialog
    from dispatch_app.workbook import Survey


class Request(NamedTuple):
    sources: Sources
    then: Callable[["Reading"], object]
    review: bool
    base: Firm | None = None
    """None asks for a whole day, on the stored master data."""
    may_guide: bool = True
    """Whether a firm with no vehicles is still to be led through the first run."""


class Importer(QObject):
    """Reads by the stored mappings, and shows the import screen over `window` where the planner is needed."""

    def __init__(self, store: Store, tasks: Tasks, window: QWidget) -> None:
        super().__init__(window)
        self._store, self._tasks, self._window = store, tasks, window
        self._request: Request | None = None
        self.dialog: ImportDialog | None = None

    def start(
        self,
        paths: Sequence[Path],
        then: Callable[[Imported], object],
        *,
        pasted: str = "",
        review: bool = False,
    ) -> None:
        """Calls `then` with the day, unless the planner gives up. `review` shows even a known layout."""

        self._begin(Request(_sources(paths, pasted), lambda reading: then(reading.imported()), review))

    def start_master_data(
        self,
        paths: Sequence[Path],
        then: Callable[["Survey"], object],
        *,
        base: Firm,
        pasted: str = "",
        pasted_into: str = "",
        review: bool = False,
    ) -> None:
        """Reads with `whole_day=False`, and calls `then` with the Survey, unless the planner gives up.

        That Survey has no problems, so it has a `day`, which includes `base`. Its `tables` say what the
        sources hold. A known layout with no questions comes without the screen, unless `review` is set.
        The mappings are stored here. Master data is not, and that includes `Survey.products` and rates.
        """
        sources = _sources(paths, pasted, pasted_into)
        self._begin(Request(sources, lambda reading: then(reading.survey), review, base))

    def show_mappings(self) -> None:
        """Opens the dialog in which mappings are seen, changed and forgotten."""

        def show(stored: str) -> None:
            from dispatch_app.gui.importing.mappings_dialog import MappingsDialog

            MappingsDialog(stored, self._store, self._tasks, self._window).open()

        self._tasks.run(partial(work.stored_mappings, self._store), show)

    def cancel(self) -> None:
        self._request = None
        if self.dialog:
            self.dialog.reject()

    def _begin(self, request: Request) -> None:
        self.cancel()
        self._request = request
        self._tasks.run(
            partial(work.first_reading, request.sources, self._store, request.base),
            partial(self._decide, request),
            status=tr("Reading {files}…", files=request.sources.names),
        )

    def _decide(self, request: Request, reading: "Reading") -> None:
        if request is not self._request:
            return
        if not reading.survey.sheets:
            self._refuse(request, reading)
        elif reading.needs_a_fleet and request.may_guide:
            again = partial(self._begin, request._replace(may_guide=False))
            self._guide(self._window, lambda: again() if request is self._request else None)
        elif request.review or reading.needs_the_planner:
            self._ask(request, reading)
        else:
            self._take(request, reading, accepted=False)

    def _guide(self, parent: QWidget, then: Callable[[], object]) -> None:
        """A planner who puts it off comes to the screen, where a file of vehicles can be added."""
        from dispatch_app.gui.firm.first_run import FirstRun

        guide = FirstRun(self._store, self._tasks, parent, has_orders=True)
        guide.finished.connect(lambda: then())
        guide.open()

    def _refuse(self, request: Request, reading: "Reading") -> None:
        problems = tuple(each.message for each in reading.survey.problems)
        title = tr("{files} could not be opened", files=request.sources.names)
        dialog = dialogs.message(self._window, title, tr("Nothing has changed."), problems)
        dialog.offer(tr("Try again"), partial(self._begin, request))
        dialog.open()

    def _ask(self, request: Request, reading: "Reading") -> None:
        from dispatch_app.gui.importing.dialog import ImportDialog

        self.dialog = dialog = ImportDialog(reading, self._tasks, self._window, review=request.review)
        take_firm = partial(self._tasks.run, self._store.firm, dialog.use_firm)
        dialog.fleet_wanted.connect(partial(self._guide, dialog, take_firm))
        dialog.finished.connect(self._forget_dialog)
        dialog.settled.connect(partial(self._take, request, accepted=True))
        dialog.open()

    def _forget_dialog(self) -> None:
        self.dialog = None

    def _take(self, request: Request, reading: "Reading", *, accepted: bool) -> None:
        from dispatch_app.desk.importing.keeping import keep

        self._tasks.run(partial(keep, reading, self._store, accepted=accepted), must_finish=True)
        request.then(reading)


def _sources(paths: Sequence[Path], pasted: str, pasted_into: str = "") -> Sources:
    return Sources(tuple(dict.fromkeys(path.absolute() for path in paths)), pasted, pasted_into)
