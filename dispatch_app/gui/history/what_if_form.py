"""The days and the changes that a what-if is to try."""

import datetime as dt
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QComboBox, QLineEdit, QWidget
from shiboken6 import isValid

from dispatch_app.desk.orders.fields import read_typed
from dispatch_app.desk.what_if import cases
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import STRETCH, Label, Line, button, choice, column, filling, row
from dispatch_app.gui.widgets.file_dialogs import documents_folder, openable
from dispatch_app.model import Fact, InputError, Vehicle
from dispatch_app.wording import text, tr
from dispatch_app.workbook.fields import VEHICLES

WIDTH = 330
USUAL_PERIOD = dt.timedelta(31)


class WhatIfForm(QWidget):
    failed = Signal(Exception)

    def __init__(self, dates: Sequence[dt.date], tasks: Tasks) -> None:
        """The dates are in order of time."""
        super().__init__()
        self._dates, self._tasks = dates, tasks
        self._fleet: Mapping[str, Vehicle] = {}
        self._tariff: cases.OtherTariff | None = None
        self.first, self.last = choice(tr("First day")), choice(tr("Last day"))
        for box in (self.first, self.last):
            box.addItems([text.date(date) for date in dates])
        self.first.setCurrentIndex(sum(dates[-1] - date >= USUAL_PERIOD for date in dates))
        self.last.setCurrentIndex(len(dates) - 1)
        self.fewer, self.more = choice(tr("A vehicle fewer")), choice(tr("One more vehicle like"))
        self.rated, self.rate = choice(tr("Another cost per km")), QLineEdit()
        self.rate.setAccessibleName(tr("Cost per km"))
        self.rate.setFixedWidth(80)
        self._file, self._tariff_button = Line(look="muted"), button("")
        self._tariff_button.clicked.connect(self._choose_or_drop_tariff)
        self.together = QCheckBox(tr("Also all changes together"))
        self.setFixedWidth(WIDTH)
        self.setLayout(self._laid_out())
        self.offer({})
        self.take_tariff(None)

    def _laid_out(self) -> QBoxLayout:
        def named(box: QComboBox, *beside: QWidget) -> QBoxLayout:
            return column(Label(box.accessibleName(), "small"), row(filling(box), *beside), spacing=3)

        tariff = row(filling(self._file), self._tariff_button)
        return column(
            row(named(self.first), named(self.last)),
            named(self.fewer),
            named(self.more),
            named(self.rated, self.rate),
            column(Label(tr("Another tariff"), "small"), tariff, spacing=3),
            self.together,
            STRETCH,
            spacing=14,
        )

    def offer(self, fleet: Mapping[str, Vehicle]) -> None:
        self._fleet = fleet
        for box in (self.fewer, self.more, self.rated):
            box.clear()
            box.addItem(tr("All vehicles") if box is self.rated else tr("No change"), "")
            for name in fleet:
                box.addItem(name, name)

    def period(self) -> list[dt.date]:
        return sorted(self._dates[box.currentIndex()] for box in (self.first, self.last))

    def chosen_cases(self) -> list[cases.Change]:
        """Raises InputError if there is nothing to try, and FieldError if the rate is no number."""
        changes: list[cases.Change] = []
        if name := self.fewer.currentData():
            changes.append(cases.VehicleFewer(name))
        if name := self.more.currentData():
            changes.append(cases.VehicleMore(self._fleet[name]))
        if self.rate.text().strip():
            rate = read_typed(self.rate.text(), VEHICLES["Cost per km"])
            changes.append(cases.OtherRate(rate, self.rated.currentData()))
        if self._tariff:
            changes.append(self._tariff)
        if not changes:
            raise InputError(Fact("what_if.no_change"))
        return cases.cases_of(changes, self.together.isChecked())

    def read_tariff(self, path: Path) -> None:
        self._tasks.run(
            partial(cases.tariff_in, path),
            lambda tariff: self.take_tariff(tariff) if isValid(self) else None,
            on_error=lambda error: self.failed.emit(error) if isValid(self) else None,
        )

    def take_tariff(self, tariff: cases.OtherTariff | None) -> None:
        self._tariff = tariff
        self._file.setText(tariff.file if tariff else tr("No change"))
        self._tariff_button.setText(tr("Remove") if tariff else tr("Choose a file…"))

    def _choose_or_drop_tariff(self) -> None:
        if self._tariff:
            self.take_tariff(None)
        else:
            dialogs.ask_for_file(self, tr("Another tariff"), documents_folder(), openable(), self.read_tariff)
