"""What if: saved days planned again with changes, side by side with the unchanged ones."""

import threading
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QHeaderView, QProgressBar, QWidget
from shiboken6 import isValid

from dispatch_app.desk.what_if import replanning
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.history.case_bars import CaseBars
from dispatch_app.gui.history.table import FigureTable
from dispatch_app.gui.history.what_if_form import WhatIfForm
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import Label, Line, button, column, filling, frame, row
from dispatch_app.gui.widgets.file_dialogs import ask_to_save, documents_folder
from dispatch_app.reports.history.what_if import Comparison, headers, write_comparison
from dispatch_app.store import DayEntry, Store
from dispatch_app.wording import say, tr
from dispatch_app.wording.errors import UserError

EFFORT = "quick"
DAYS_FOR_THE_FLEET = 30
"""The vehicles on offer are those of so many of the latest days."""


class WhatIfDialog(QDialog):
    def __init__(
        self, store: Store, tasks: Tasks, parent: QWidget | None, entries: Sequence[DayEntry]
    ) -> None:
        """There is at least one entry, and the oldest is first."""
        super().__init__(parent)
        dialogs.set_up(self, tr("What if"), QSize(1240, 640))
        self._store, self._tasks, self._entries = store, tasks, entries
        self._stop = threading.Event()
        self.comparison: Comparison | None = None
        self.form = WhatIfForm(sorted({entry.date for entry in entries}), tasks)
        self.table, self.bars = FigureTable(tr("What if"), headers()[:1], headers()[1:]), CaseBars()
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setMinimumSectionSize(80)
        self.heading, self.notes = Label("", "strong", wrap=True), Label("", "small", wrap=True)
        self.status, self.progress = Line("", "muted"), QProgressBar(textVisible=False)
        self.progress.setFixedWidth(140)
        self._export, self._halt = button(tr("Export to Excel…")), button(tr("Stop"))
        self._start, close = button(tr("Plan again"), "primary"), button(tr("Close"))
        results = column(
            self.heading, self.table, self.bars, self.notes, spacing=10, margins=(14, 12, 14, 12)
        )
        results.setStretch(2, 1)
        foot = row(self._export, self.progress, filling(self.status), self._halt, self._start, close)
        top = row(self.form, filling(frame(results, "card")), spacing=16)
        self.setLayout(column(top, foot, spacing=10, margins=(16, 14, 14, 12)))

        self._start.setDefault(True)
        self._start.clicked.connect(self._compare)
        self._export.clicked.connect(self._ask_where)
        close.clicked.connect(self.reject)
        self.form.failed.connect(partial(self._report, tr("The tariff was not read")))
        for ending in (self._halt.clicked, self.finished, self.destroyed):
            ending.connect(self._stop.set)
        self._show(None)
        tasks.run(
            partial(replanning.fleet_of, store, entries[-DAYS_FOR_THE_FLEET:]),
            lambda fleet: self.form.offer(fleet) if isValid(self) else None,
        )

    def _compare(self) -> None:
        try:
            cases = self.form.chosen_cases()
        except UserError as error:
            self.status.setText(error.said)
            return
        first, last = self.form.period()
        entries = [entry for entry in self._entries if first <= entry.date <= last]
        self._stop.clear()
        self._set_running(True)
        self.progress.setMaximum(len(entries))
        self._advance(0)

        def report(days_done: int) -> None:
            self._tasks.post(partial(self._advance, days_done))

        self._tasks.run(
            partial(replanning.compare, self._store, entries, cases, EFFORT, self._stop, report),
            self._show,
            on_error=self._give_up,
        )

    def _advance(self, days_done: int) -> None:
        if isValid(self):
            days = self.progress.maximum()
            self.progress.setValue(days_done)
            self.status.setText(
                tr("Planning day {number} of {total}…", number=min(days_done + 1, days), total=days)
            )

    def _set_running(self, running: bool) -> None:
        self.form.setEnabled(not running)
        self._start.setVisible(not running)
        self._export.setEnabled(not running and self.comparison is not None)
        for widget in (self._halt, self.progress):
            widget.setVisible(running)
        self.status.setText("")

    def _show(self, comparison: Comparison | None) -> None:
        if not isValid(self):
            return
        self.comparison = comparison = comparison if comparison and comparison.cases else None
        self._set_running(False)
        self.table.setVisible(comparison is not None)
        self.bars.show_cases(comparison.cases if comparison else ())
        if comparison:
            self.heading.setText(comparison.period)
            self.notes.setText(" ".join(map(say, comparison.notes)))
            self._list(comparison)
        else:
            self.heading.setText(tr("Choose the days and what to change, and click Plan again."))
            self.notes.setText(tr("The days are also planned again as they were. No saved day is changed."))

    def _list(self, comparison: Comparison) -> None:
        table, unchanged = self.table, comparison.cases[0].figures
        table.setRowCount(len(comparison.cases))
        for number, (case, cells) in enumerate(zip(comparison.cases, comparison.words(), strict=True)):
            unserved = table.put_row(number, cells, [say(case.title)])[-1]
            if case.figures.unplanned_orders > unchanged.unplanned_orders:
                unserved.setForeground(QColor(dialogs.colours_of(self).bad))
        table.setFixedHeight(
            table.verticalHeader().length() + table.horizontalHeader().sizeHint().height() + 4
        )

    def _give_up(self, error: Exception) -> None:
        self._show(None)
        self._report(tr("The days were not planned again"), error)

    def _ask_where(self) -> None:
        ask_to_save(self, tr("Export to Excel"), documents_folder() / f"{tr('What if')}.xlsx", self.export_to)

    def export_to(self, target: Path) -> None:
        assert self.comparison
        saved = tr("Saved as {file}.", file=str(target))
        self._tasks.run(
            partial(write_comparison, self.comparison, target),
            lambda _: self.status.setText(saved) if isValid(self) else None,
            on_error=partial(self._report, tr("The file was not saved")),
            must_finish=True,
        )

    def _report(self, failure: str, error: Exception) -> None:
        if not isinstance(error, UserError) or not isValid(self):
            raise error
        dialogs.message(self, failure, error.said).open()
