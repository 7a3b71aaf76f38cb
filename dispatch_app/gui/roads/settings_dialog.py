"""Choosing a route planner, trying it, and building the offline map."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QButtonGroup, QDialog, QGridLayout, QLayout, QRadioButton, QWidget

from dispatch_app.files import WriteError
from dispatch_app.gui.roads.background import Errand, Outcome, ProgressLine
from dispatch_app.gui.roads.settings_form import SettingsForm
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, frame, row
from dispatch_app.model import InputError
from dispatch_app.roads import Job, RoadSettings, RoutePlanner, Service
from dispatch_app.roads.cache import forget_answers
from dispatch_app.roads.corrections import forget_found
from dispatch_app.roads.download import shelf
from dispatch_app.roads.settings import save_settings
from dispatch_app.wording import Fact, Text, mark, say, tr

if TYPE_CHECKING:
    from dispatch_app.gui.roads.download_dialog import DownloadDialog

Result = TypeVar("Result")
WIDTH = 680
_SERVICES = {
    Service.ESTIMATE: mark("Straight lines with a detour. Needs nothing, and is good for a first look."),
    Service.OFFLINE: mark("Real roads and addresses from a free map file. Nothing leaves this computer."),
    Service.MAPY: mark("Real roads and addresses online, with a key. Mapy.com sees the addresses."),
    Service.VALHALLA: mark("Real roads from a server of your choice, which sees the coordinates."),
    Service.OSRM: mark("Likewise, but it gives only the fastest roads."),
}


class SettingsDialog(QDialog):
    saved = Signal(object, str)
    """The route planner, ready for use, and a notice or an empty string."""

    def __init__(self, parent: QWidget, tasks: Tasks, stored: RoadSettings | None, reason: str) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Route planner"))
        self._tasks, self._errand = tasks, Errand(tasks)
        self.services = {service: QRadioButton(say(service.label)) for service in _SERVICES}
        self.form, self.progress, self.outcome = SettingsForm(stored), ProgressLine(), Outcome()
        self.test, self.skip = button(tr("Test")), button(tr("Plan without them"))
        self.cancel = button(tr("Cancel"))
        self.save = button(tr("Save and go on") if reason else tr("Save"), "primary")
        self.save.setDefault(True)
        self.skip.hide()
        self._choices = frame(self._choice_grid(), "card")
        usual = tr("Distances in the workbook always come first. The route planner supplies the rest.")
        heading = column(
            Label(tr("Where should distances come from?"), "title"),
            Label(reason or usual, "muted", wrap=True),
            spacing=4,
        )
        buttons = row(self.test, STRETCH, self.skip, self.cancel, self.save)
        parts = heading, self._choices, self.form, self.progress, self.outcome, STRETCH, buttons
        self.setLayout(column(*parts, spacing=14, margins=(20, 20, 20, 16)))
        self.setMinimumWidth(WIDTH)

        self.test.clicked.connect(self._test)
        self.save.clicked.connect(self._save)
        self.skip.clicked.connect(self.accept)
        self.cancel.clicked.connect(self._cancel)
        self.finished.connect(self._errand.cancel)
        self.form.changed.connect(self.outcome.hide)
        self.form.download.clicked.connect(self.offer_maps)
        self.form.forget.clicked.connect(self._forget)
        self.services[stored.service if stored else Service.ESTIMATE].setChecked(True)

    def offer_to_skip(self) -> None:
        """Add a button that accepts the dialog with nothing saved."""
        self.skip.show()

    def offer_maps(self) -> "DownloadDialog":
        """A map that arrives is built and saved with no further click."""
        from dispatch_app.gui.roads.download_dialog import DownloadDialog

        known = shelf.downloaded(self.form.osm_file.text())
        dialog = DownloadDialog(self, self._tasks, known.region if known else None)
        dialog.arrived.connect(self._take_map)
        dialog.open()
        return dialog

    def _take_map(self, file: str) -> None:
        # Whoever fetches a map wants its roads, and not straight lines across it.
        if self.services[Service.ESTIMATE].isChecked():
            self.services[Service.OFFLINE].setChecked(True)
        self.form.osm_file.setText(file)
        self._save()

    def _choice_grid(self) -> QLayout:
        grid, group = QGridLayout(), QButtonGroup(self)
        grid.setContentsMargins(14, 12, 14, 12)
        grid.setSpacing(10)
        grid.setColumnStretch(1, 1)
        for number, (service, choice) in enumerate(self.services.items()):
            group.addButton(choice)
            choice.setAccessibleDescription(tr(_SERVICES[service]))
            choice.toggled.connect(partial(self._choose, service))
            grid.addWidget(choice, number, 0)
            grid.addWidget(Label(tr(_SERVICES[service]), "muted"), number, 1)
        return grid

    def _choose(self, service: Service, chosen: bool) -> None:
        if not chosen:
            return
        self.form.show_service(service)
        self._show("")

    def _test(self) -> None:
        def attempt(planner: RoutePlanner, key: str, job: Job) -> Fact:
            try:
                return planner.try_out(job)
            finally:
                planner.close()

        self._start(attempt, self._show)

    def _save(self) -> None:
        def prepare(planner: RoutePlanner, key: str, job: Job) -> tuple[RoutePlanner, str]:
            from dispatch_app.roads.keys import save_key

            planner.prepare(job)
            job.wait(0)
            file = save_key(key) if key else None
            save_settings(planner.settings)
            shelf.clear_older(planner.settings.osm_file)
            notice = tr("This computer has no keyring, so the key is kept in {file}.", file=file)
            return planner, notice if file else ""

        def done(result: tuple[RoutePlanner, str]) -> None:
            self.saved.emit(*result)
            self.accept()

        self._start(prepare, done)

    def _forget(self) -> None:
        def forget(job: Job) -> None:
            forget_answers()
            forget_found()

        forgotten = tr(
            "The answers on disk are forgotten, found addresses included. Saved days and the pins that you "
            "have moved stay."
        )
        self._errand.start(forget, lambda _: self._show(forgotten), self._fail)

    def _start(
        self, work: Callable[[RoutePlanner, str, Job], Result], done: Callable[[Result], object]
    ) -> None:
        try:
            settings = self.form.settings()
        except InputError as error:
            self._fail(error)
            return
        key = self.form.key.text().strip() if settings.service is Service.MAPY else ""
        planner = RoutePlanner(settings, key)
        self._errand.start(lambda job: work(planner, key, job), done, self._fail, self.progress.show_progress)
        self.progress.show_progress(tr("One moment"), 0)
        self._show("")

    def _cancel(self) -> None:
        if self._errand.running:
            self._errand.cancel()
            self._show(tr("Cancelled. Nothing was saved."))
        else:
            self.reject()

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError | WriteError):
            self._show("")
            raise error
        self._show(error.said, "problem")

    def _show(self, outcome: Text, look: str = "chosen") -> None:
        busy = self._errand.running
        for widget in (self._choices, self.form, self.test, self.skip, self.save):
            widget.setEnabled(not busy)
        self.progress.setVisible(busy)
        self.outcome.tell(say(outcome), look)
        if layout := self.layout():
            layout.activate()
        width = max(WIDTH, self.width(), self.minimumSizeHint().width())
        self.resize(width, max(self.height() if self.isVisible() else 0, self.heightForWidth(width)))
