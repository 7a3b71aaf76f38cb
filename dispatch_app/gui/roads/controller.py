"""All that the window needs of roads. Each call returns at once, and answers on the GUI thread."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QDialog, QWidget

from dispatch_app.gui.roads.background import Errand, ProgressDialog
from dispatch_app.gui.roads.review_dialog import ReviewDialog
from dispatch_app.gui.roads.settings_dialog import SettingsDialog
from dispatch_app.gui.shell.errors import Errors
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.message_dialog import MessageDialog
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.model import Day, InputError, Objective, Plan
from dispatch_app.model.fetched import Pin, Scenery
from dispatch_app.roads import Job, RoadError, RoutePlanner, Service
from dispatch_app.roads.completing import DepotNotPlaced, shared_labels, without_legs
from dispatch_app.roads.doubts import needs_a_look
from dispatch_app.roads.download import shelf
from dispatch_app.roads.pins import AddressesInDoubt
from dispatch_app.roads.provider import SHORTEST
from dispatch_app.roads.settings import load_settings
from dispatch_app.wording import Fact, Text, say, tr, trn

MOST_NAMED = 3


class _Request(NamedTuple):
    day: Day
    objective: Objective
    then: Callable[[Day], object]
    otherwise: Callable[[], object]


class RoadsController(QObject):
    settings_changed = Signal()
    noticed = Signal(str)
    """Something for the status bar."""

    def __init__(self, window: QWidget, theme: Theme, tasks: Tasks) -> None:
        super().__init__(window)
        self._window, self._theme, self._tasks = window, theme, tasks
        self._errors = Errors(theme, window)
        self._planner = RoutePlanner(settings) if (settings := load_settings()) else None
        self._completing, self._decorating = Errand(tasks), Errand(tasks)
        self._reviewed: set[Pin] = set()
        self._done_without: set[Pin] = set()
        self.dialog: QDialog | None = None
        """The one that is open."""

    @property
    def has_route_planner(self) -> bool:
        return self._planner is not None

    def refusal(self, day: Day, objective: Objective) -> Text:
        """Why the objective cannot be chosen; empty if it can."""
        if objective not in day.objectives and not any(
            order.address or order.position for order in day.orders
        ):
            sheets = objective.km_sheet, objective.min_sheet
            missing = tuple(Fact("road.sheet", sheet=sheet) for sheet in sheets if sheet not in day.matrices)
            return Fact("road.needs_sheets", count=len(missing), sheets=missing)
        return self._planner.refusal(day, objective) if self._planner else ""

    def default_objective(self, day: Day) -> Objective:
        return self._planner.default_objective(day) if self._planner else day.default_objective

    def complete(
        self,
        day: Day,
        objective: Objective,
        then: Callable[[Day], object],
        otherwise: Callable[[], object] | None = None,
    ) -> None:
        """Call `then` with the day and all its legs, or `otherwise` after Cancel or a failure."""
        self._complete(_Request(day, objective, then, otherwise or (lambda: None)))

    def add_scenery(self, day: Day, plan: Plan | None, then: Callable[[Day], object]) -> None:
        """Call `then` with an equal day that has streets and road shapes, if there are any to draw."""
        planner = self._planner
        self._decorating.cancel()
        if planner is None or not (plan or planner.settings.osm_file):
            return

        def decorate(job: Job) -> Day:
            if not planner.is_prepared():
                raise RoadError(Fact("road.file_changed"))
            with_streets = planner.with_streets(replace(day, scenery=Scenery()), job)
            return planner.with_shapes(with_streets, plan, job) if plan else with_streets

        def done(decorated: Day) -> None:
            if decorated.scenery != Scenery() or day.scenery.logo:
                then(decorated)

        def failed(error: Exception) -> None:
            if isinstance(error, InputError):
                self.noticed.emit(say(Fact("road.straight_lines", problems=error.problems)))
            else:
                self._errors.report(error)

        self._decorating.start(decorate, done, failed)

    def open_settings(self) -> None:
        self._ask_for_service("")

    def offer_renewal(self) -> None:
        """Now and then, if the map in use was downloaded here and has grown old."""
        if not (self._planner and (old := shelf.due_for_renewal(self._planner.settings.osm_file))):
            return
        words = tr(
            "Your map ({region}) is from {day:date}, and lacks the roads and houses built since. Renewing "
            "it contacts Geofabrik. The old map stays in use until the new one is ready.",
            region=old.region.title,
            day=old.on,
        )
        dialog = MessageDialog(self._window, self._theme.icon("map"), tr("Renew the map?"), words)
        dialog.offer(tr("Renew…"), lambda: self._ask_for_service("").offer_maps().list_regions())
        dialog.open()

    def can_review(self, day: Day) -> bool:
        return self._planner is not None and day.fetched is not None

    def review_addresses(self, day: Day, objective: Objective, then: Callable[[Day], object]) -> None:
        """List every pin, the doubtful ones first. `then` gets the day anew if any was moved."""
        if day.fetched:
            request = _Request(day, objective, then, lambda: None)
            self._review(day.fetched.pins, day.fetched.pins, request, unchanged=lambda: None)

    def cancel(self) -> None:
        self._decorating.cancel()
        if self.dialog:
            self.dialog.reject()

    def _complete(self, request: _Request) -> None:
        day, objective, then, otherwise = request
        if self._planner is None:
            lacking = without_legs(day, objective.roads)
            if (
                objective in day.objectives
                and not shared_labels(day)
                and self._done_without.issuperset(lacking)
            ):
                then(day)
            else:
                self._ask_first(request, lacking)
        elif self._planner.refusal(day, objective):
            advice = tr(
                "{service} gives only the fastest roads. Choose an objective on those roads, or another "
                "route planner.",
                service=self._planner.settings.service.label,
            )
            self._fail(tr("This objective cannot be used"), advice)
            otherwise()
        elif self._planner.has_work(day, objective):
            self._fetch(self._planner, request)
        else:
            then(day)

    def _ask_first(self, request: _Request, lacking: Sequence[Pin]) -> None:
        def do_without() -> None:
            self._done_without.update(lacking)
            self._complete(request)

        def chosen() -> None:
            if self._planner is None and can_do_without:
                do_without()
            else:
                self._complete(request)

        shared = shared_labels(request.day)
        can_do_without = request.objective in request.day.objectives and not shared
        lack = say(shared[0]) if shared else _lack(request.objective, lacking if can_do_without else ())
        advice = tr("Choose where to get them; Dispatch remembers your choice.")
        dialog = self._ask_for_service(f"{lack} {advice}")
        if can_do_without:
            dialog.offer_to_skip()
        dialog.accepted.connect(chosen)
        dialog.rejected.connect(request.otherwise)

    def _ask_for_service(self, reason: str) -> SettingsDialog:
        stored = self._planner.settings if self._planner else None
        dialog = SettingsDialog(self._window, self._tasks, stored, reason)
        dialog.saved.connect(self._adopt)
        self._open(dialog)
        return dialog

    def _adopt(self, planner: RoutePlanner, notice: str) -> None:
        self._decorating.cancel()
        if self._planner:
            self._tasks.run(self._planner.close)
        self._planner = planner
        if notice:
            self.noticed.emit(notice)
        self.settings_changed.emit()

    def _fetch(self, planner: RoutePlanner, request: _Request) -> None:
        dialog = ProgressDialog(
            self._window, tr("Getting distances: {service}", service=planner.settings.service.label)
        )

        def to_look_at(day: Day, placed: Sequence[Pin]) -> list[Pin]:
            lost = {pin.label for pin in without_legs(day, request.objective.roads)}
            is_estimate = planner.settings.service is Service.ESTIMATE
            return [
                pin
                for pin in placed
                if needs_a_look(pin, for_estimate=is_estimate) and (pin.position or pin.label in lost)
            ]

        def done(day: Day) -> None:
            dialog.accept()
            placed = day.fetched.pins if day.fetched else ()
            doubtful = to_look_at(day, placed)
            if self._reviewed.issuperset(doubtful):
                request.then(day)
            else:
                self._review(
                    doubtful, placed, request._replace(day=day), unchanged=partial(request.then, day)
                )

        def failed(error: Exception) -> None:
            dialog.accept()
            if isinstance(error, AddressesInDoubt):
                self._review(to_look_at(request.day, error.pins), error.pins, request, request.otherwise)
            else:
                self._report(error, request)

        dialog.rejected.connect(self._completing.cancel)
        dialog.rejected.connect(request.otherwise)
        self._open(dialog)
        work = partial(planner.complete, request.day, request.objective)
        self._completing.start(work, done, failed, dialog.progress.show_progress)

    def _report(self, error: Exception, request: _Request) -> None:
        if isinstance(error, DepotNotPlaced):
            depot = replace(error.pins[0], doubt=Fact("pin.depot_needed", doubt=error.pins[0].doubt))
            self._review([depot], error.pins, request, unchanged=partial(self._give_up, error, request))
            return
        if isinstance(error, RoadError):
            kept = tr("What has arrived is kept, so trying again goes on from there.")
            self._fail(tr("The distances could not be fetched"), f"{error.said}\n\n{kept}")
        else:
            self._errors.report(error)
        request.otherwise()

    def _give_up(self, error: InputError, request: _Request) -> None:
        self._errors.report(error)
        request.otherwise()

    def _review(
        self, listed: Sequence[Pin], placed: Sequence[Pin], request: _Request, unchanged: Callable[[], object]
    ) -> None:
        if self._planner is None:
            return
        dialog = ReviewDialog(self._window, self._theme, self._tasks, self._planner, listed, placed)

        def finished() -> None:
            self._reviewed.update(pin for pin in listed if pin not in dialog.moved)
            if dialog.moved:
                self._complete(request)
            else:
                unchanged()

        dialog.accepted.connect(finished)
        dialog.rejected.connect(request.otherwise)
        self._open(dialog)

    def _fail(self, title: str, message: str) -> None:
        dialog = MessageDialog(self._window, self._theme.icon("problem", "bad"), title, message)
        dialog.offer(tr("Route planner…"), self.open_settings)
        self._open(dialog)

    def _open(self, dialog: QDialog) -> None:
        def closed() -> None:
            if self.dialog is dialog:
                self.dialog = None

        self.dialog = dialog
        dialog.finished.connect(closed)
        dialog.open()


def _lack(objective: Objective, lacking: Sequence[Pin]) -> str:
    """With no places named, the objective's roads lack altogether."""
    if len(lacking) > MOST_NAMED:
        return trn(
            "The workbook has no distances for {count} place.",
            "The workbook has no distances for {count} places.",
            len(lacking),
        )
    if lacking:
        return tr("The workbook has no distances for {places:and}.", places=[pin.name for pin in lacking])
    if objective.roads == SHORTEST:
        return tr("The workbook has no distances on the shortest roads.")
    return tr("The workbook has no distances on the fastest roads.")
