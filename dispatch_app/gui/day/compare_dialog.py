"""The day planned under each objective that its matrices allow, side by side."""

import threading
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QHeaderView, QProgressBar, QTableWidget, QTableWidgetItem, QWidget

from dispatch_app.desk.day import changes, engine
from dispatch_app.desk.day.locks import single_trips
from dispatch_app.desk.views.comparison import figures_for, lowest
from dispatch_app.gui.day.order_table import LEFT, RIGHT
from dispatch_app.gui.document import Document
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import Label, Line, button, column, filling, frame, row
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.model import InputError, Plan
from dispatch_app.model.day import ESTIMATE_NOTE
from dispatch_app.store import SavedDay
from dispatch_app.wording import Fact, say, text, tr

if TYPE_CHECKING:
    from dispatch_app.planning import Progress

WIDTH = 1060
ROW_HEIGHT = 34
STEPS = 20
"""Of the progress bar, for each objective. Each step repaints, which takes time from the search."""


class CompareDialog(QDialog):
    def __init__(
        self, document: Document, state: SavedDay, effort: str, theme: Theme, tasks: Tasks, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Compare objectives"))
        self._document, self._state, self._effort = document, state, effort
        self._theme, self._tasks = theme, tasks
        self._objectives, self._figures = state.day.objectives, figures_for(state.day)
        self.plans: dict[int, Plan] = {}
        """By row. The plan on the desk comes last."""
        titles = [say(objective.label) for objective in self._objectives]
        if self._state.plan:
            self.plans[len(titles)] = self._state.plan
            titles.append(tr("The plan as it is now"))
        self._stop = threading.Event()
        self.table = QTableWidget(len(titles), len(self._figures) + 1)
        self.status, self.keep = Line(look="muted"), button(tr("Keep this plan"), "primary")
        self.progress = QProgressBar(textVisible=False, maximum=STEPS * len(self._objectives))
        self._dress_table(titles)
        self._lay_out()

        self.table.itemSelectionChanged.connect(self._enable)
        self.table.doubleClicked.connect(self.keep.click)
        self.keep.clicked.connect(self._keep)
        self.finished.connect(self._stop.set)
        self.destroyed.connect(self._stop.set)
        self._show_plans()
        self._plan_row(0)

    def _dress_table(self, titles: list[str]) -> None:
        table = self.table
        table.setAccessibleName(tr("Objectives"))
        table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setShowGrid(False)
        table.setTabKeyNavigation(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        headings = [tr("Objective"), *(figure.title for figure in self._figures)]
        for number, heading in enumerate(headings):
            table.setHorizontalHeaderItem(number, _cell(heading, RIGHT if number else LEFT))
        for number, title in enumerate(titles):
            table.setItem(number, 0, _cell(title, LEFT))
        header = table.horizontalHeader()
        header.setHighlightSections(False)
        header.setMinimumSectionSize(76)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        table.setFixedHeight(ROW_HEIGHT * len(titles) + header.sizeHint().height() + 4)

    def _lay_out(self) -> None:
        trips = (
            Fact("name.later_trip", vehicle=c.vehicle.name, trip=c.trip) for c in single_trips(self._state)
        )
        day, locked = self._state.day, sorted([*self._state.locked, *map(say, trips)])
        notes = [
            tr("The lowest figure in each column is green. Km and minutes are those of your own vehicles."),
            tr("Locked, and so the same in each: {vehicles:and}.", vehicles=locked) if locked else "",
            say(ESTIMATE_NOTE) if day.rests_on_estimate() else "",
        ]
        close = button(tr("Close"))
        close.clicked.connect(self.reject)
        self.keep.setDefault(True)
        self.progress.setFixedWidth(140)
        parts = (
            Label(" ".join(filter(None, notes)), "muted", wrap=True),
            frame(column(self.table, margins=(4, 4, 4, 2)), "card"),
            row(self.progress, filling(self.status), close, self.keep, spacing=10),
        )
        self.setLayout(column(*parts, spacing=12, margins=(20, 18, 20, 16)))
        self.resize(WIDTH, self.heightForWidth(WIDTH))

    def _plan_row(self, number: int) -> None:
        if number == len(self._objectives):
            self.progress.hide()
            self.status.setText(tr("Choose a row to keep.") if self.plans else "")
            return
        objective, reached = self._objectives[number], -1

        def report(progress: "Progress") -> None:
            nonlocal reached
            if (step := int(STEPS * (number + progress.share))) > reached:
                reached = step
                self._tasks.post(lambda: None if self._stop.is_set() else self.progress.setValue(step))

        self.status.setText(
            tr(
                "Planning {number} of {total}: {objective}",
                number=number + 1,
                total=len(self._objectives),
                objective=objective.label,
            )
        )
        planning = partial(engine.plan_day, self._state, objective, self._effort, report, self._stop)
        self._tasks.run(planning, partial(self._take, number), on_error=partial(self._take, number))

    def _take(self, number: int, outcome: Plan | Exception) -> None:
        if self._stop.is_set():
            return
        if isinstance(outcome, Plan):
            self.plans[number] = outcome
            self._show_plans()
        elif isinstance(outcome, InputError):
            self.table.setSpan(number, 1, 1, len(self._figures))
            self.table.setItem(number, 1, _cell(outcome.said, LEFT))
        else:
            self.reject()
            raise outcome
        self._plan_row(number + 1)

    def _show_plans(self) -> None:
        colours = self._theme.colours
        for place, figure in enumerate(self._figures, 1):
            best = lowest(figure, self.plans)
            for number, plan in self.plans.items():
                value = figure.of(plan.totals)
                cell = _cell(text.fixed(value, figure.decimals), RIGHT)
                if number in best:
                    _stress(cell, colours.good)
                elif figure.is_fault and value:
                    _stress(cell, colours.bad)
                self.table.setItem(number, place, cell)
        self._enable()

    def _chosen(self) -> Plan | None:
        rows = self.table.selectionModel().selectedRows()
        return self.plans.get(rows[0].row()) if rows else None

    def _enable(self) -> None:
        self.keep.setEnabled(self._chosen() is not None)

    def _keep(self) -> None:
        plan = self._chosen()
        self.accept()
        if plan and plan is not self._state.plan:
            after = changes.with_plan(replace(self._state, objective=plan.objective), plan)
            self._document.change(Fact("step.keep_plan", objective=plan.objective.label), after)


def _cell(words: str, alignment: Qt.AlignmentFlag) -> QTableWidgetItem:
    cell = QTableWidgetItem(words)
    cell.setTextAlignment(alignment)
    return cell


def _stress(cell: QTableWidgetItem, colour: str) -> None:
    font = cell.font()
    font.setBold(True)
    cell.setFont(font)
    cell.setForeground(QColor(colour))
