"""The history: every saved day, to be reopened, and the figures by month."""

import datetime as dt
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, QSize, Signal
from PySide6.QtWidgets import QBoxLayout, QDialog, QHeaderView, QTabWidget, QWidget
from shiboken6 import isValid

from dispatch_app.files import WriteError
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.history.months_page import MonthsPage
from dispatch_app.gui.history.table import FigureTable
from dispatch_app.gui.history.what_if_dialog import WhatIfDialog
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import Label, Line, button, column, filling, frame, row
from dispatch_app.gui.widgets.file_dialogs import ask_to_save, documents_folder
from dispatch_app.reports.history.excel import write_history
from dispatch_app.reports.history.figures import (
    Figures,
    Period,
    figures_as_closed,
    figures_of,
    unclosed_note,
    unreadable_note,
)
from dispatch_app.reports.history.measures import Measure
from dispatch_app.store import DayEntry, OpenDay, SavedDay, Store, StoreError
from dispatch_app.wording import Text, say, text, tr, trc

_COLUMNS = (Measure.COST, Measure.KM, Measure.LOAD_USED, Measure.CARRIER_SHARE, Measure.SAVING)


class HistoryDialog(QDialog):
    reopen_requested = Signal(object)

    def __init__(
        self, store: Store, tasks: Tasks, parent: QWidget | None, shown: OpenDay | None = None
    ) -> None:
        super().__init__(parent)
        dialogs.set_up(self, tr("History"), QSize(1240, 680))
        self._store, self._tasks, self._shown = store, tasks, shown
        self._entries: list[DayEntry] = []
        self._figures: dict[int, Figures] = {}
        self._unread: set[int] = set()
        headers = [tr("Date"), trc("noun", "File"), tr("Last changed")]
        self.days = FigureTable(tr("Saved days"), headers, [Measure.ORDERS, *_COLUMNS])
        self.days.itemSelectionChanged.connect(self._enable)
        self.days.itemActivated.connect(self._reopen)
        self.months, self.tabs, self._hint = MonthsPage(), QTabWidget(), Label("", "small", wrap=True)
        self.tabs.addTab(frame(column(self.days, self._hint, margins=(14, 6, 14, 10))), tr("Days"))
        self.tabs.addTab(self.months, tr("By month"))
        self.tabs.currentChanged.connect(self._enable)
        card = frame(column(self.tabs, margins=(1, 2, 1, 1)), "card")
        self.unreadable = Label("", "doubt", wrap=True)
        self.unclosed = Label("", "muted", wrap=True)
        parts = self.unreadable, card, self.unclosed, self._build_foot()
        self.setLayout(column(*parts, spacing=10, margins=(14, 14, 14, 12)))
        # The days can be reopened while their figures are being worked out.
        self._attempt(tr("The days cannot be listed"), self._list_days)
        self.days.setFocus()
        self.status.setText(tr("Adding up…"))
        tasks.run(
            partial(store.figures, Figures, _figures),
            self._take_figures,
            on_error=partial(self._report, tr("The figures cannot be worked out")),
        )

    def _build_foot(self) -> QBoxLayout:
        self.status = Line("", "muted")
        self._export, self._delete = button(tr("Export to Excel…")), button(tr("Delete day…"))
        self._open, close = button(tr("Open day"), "primary"), button(tr("Close"))
        self._what_if = button(tr("What if…"))
        self._what_if.clicked.connect(self._show_what_if)
        self._export.clicked.connect(self._ask_where)
        self._delete.clicked.connect(self._confirm_deleting)
        self._open.clicked.connect(self._reopen)
        close.clicked.connect(self.reject)
        return row(self._export, self._what_if, self._delete, filling(self.status), self._open, close)

    def _chosen(self) -> DayEntry | None:
        rows = self.days.selectionModel().selectedRows()
        return self._entries[rows[0].row()] if rows else None

    def _counted(self) -> list[Period]:
        known = self._figures
        return [
            Period(each.date, known[each.id]) for each in self._entries if each.counted and each.id in known
        ]

    def _unreadable_note(self) -> Text:
        """Of the days that would have counted."""
        lost = (entry for entry in self._entries if entry.counted and entry.id in self._unread)
        return unreadable_note((entry.date, entry.source) for entry in lost) or ""

    def _unclosed_note(self) -> Text:
        """Today's plan is still on the road."""
        now = max([dt.date.today(), *(entry.date for entry in self._entries if entry.book == "")])
        return unclosed_note(entry.date for entry in self._entries if entry.is_left_open and entry.date < now)

    def _take_figures(self, figures: dict[int, Figures]) -> None:
        if isValid(self):
            self._figures = figures
            self._unread = {entry.id for entry in self._entries if entry.planned} - figures.keys()
            self.status.setText("")
            self._attempt(tr("The days cannot be listed"), self._list_days)

    def _list_days(self) -> None:
        self._entries, current = self._store.days(), max(0, self.days.currentRow())
        with QSignalBlocker(self.days):
            self.days.setRowCount(len(self._entries))
            for number, entry in enumerate(self._entries):
                self._put_day(number, entry)
            self.days.selectRow(min(current, len(self._entries) - 1))
        self.days.resizeColumnsToContents()
        for number in range(self.days.columnCount()):
            self.days.setColumnWidth(number, self.days.columnWidth(number) + 18)
        self.days.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self._hint.setText(
            tr("Each date has one plan, which counts in the months.")
            if self._entries
            else tr("No days yet. Each date that has orders is saved here as you work.")
        )
        self._add_up()

    def _add_up(self) -> None:
        self.months.show_days(self._counted())
        for label, note in (
            (self.unreadable, self._unreadable_note()),
            (self.unclosed, self._unclosed_note()),
        ):
            label.setText(note)
            label.setVisible(bool(note))
        self._enable()

    def _put_day(self, number: int, entry: DayEntry) -> None:
        figures = self._figures.get(entry.id)
        if figures:
            measured = [measure.words(figures) for measure in _COLUMNS]
        else:
            lack = tr("Cannot be read") if entry.id in self._unread else ""
            measured = [lack if entry.planned else tr("Not planned"), *[""] * (len(_COLUMNS) - 1)]
        source = entry.source.name if entry.source else tr("Typed in")
        saved_at = entry.saved_at.astimezone()
        closed = tr("closed") if entry.closed else tr("not closed") if entry.is_left_open else ""
        closed = tr("not counted") if entry.planned and not entry.counted else closed
        cells = [
            text.date(entry.date),
            tr("{file} (open now)", file=source) if self._is_shown(entry) else source,
            text.dotted(f"{text.date(saved_at.date())} {saved_at:%H:%M}", closed),
            text.number(entry.orders),
            *measured,
        ]
        notes: list[Text] = [str(entry.source or ""), *(figures.caveats if figures else ())]
        self.days.put_row(number, cells, notes)

    def _is_shown(self, entry: DayEntry) -> bool:
        return entry.open_day == self._shown

    def _enable(self) -> None:
        chosen = self._chosen()
        self._open.setEnabled(chosen is not None)
        self._delete.setEnabled(chosen is not None and not self._is_shown(chosen))
        self._export.setEnabled(bool(self._counted()))
        self._what_if.setEnabled(any(entry.counted for entry in self._entries))
        for about_a_day in (self._open, self._delete):
            about_a_day.setHidden(self.tabs.currentWidget() is self.months)

    def _reopen(self) -> None:
        if chosen := self._chosen():
            self.accept()
            self.reopen_requested.emit(chosen.open_day)

    def _show_what_if(self) -> None:
        entries = [entry for entry in reversed(self._entries) if entry.counted]
        WhatIfDialog(self._store, self._tasks, self, entries).open()

    def _confirm_deleting(self) -> None:
        if chosen := self._chosen():

            def delete() -> None:
                self._store.delete_day(chosen.id)
                self._list_days()

            title = tr("Delete the day of {date:date}?", date=chosen.date)
            words = tr("Its plan goes from the history. Its orders stay in the order book as they are.")
            dialogs.confirm(
                self, title, words, tr("Delete"), partial(self._attempt, tr("Nothing was deleted"), delete)
            )

    def _ask_where(self) -> None:
        suggestion = documents_folder() / f"{tr('Dispatch history')}.xlsx"
        ask_to_save(self, tr("Export the history"), suggestion, self._export_to)

    def _export_to(self, target: Path) -> None:
        caveat = " ".join(say(note) for note in (self._unreadable_note(), self._unclosed_note()) if note)
        self._tasks.run(
            partial(write_history, self._counted(), target, caveat),
            lambda _: (
                self.status.setText(tr("Saved as {file}.", file=str(target))) if isValid(self) else None
            ),
            on_error=partial(self._report, tr("The file was not saved")),
            status=tr("Saving {file}…", file=target.name),
            must_finish=True,
        )

    def _attempt(self, failure: str, step: Callable[[], None]) -> None:
        try:
            step()
        except StoreError as error:
            self._report(failure, error)

    def _report(self, failure: str, error: Exception) -> None:
        if not isinstance(error, StoreError | WriteError) or not isValid(self):
            raise error
        dialogs.message(self, failure, error.said).open()


def _figures(saved: SavedDay) -> Figures:
    assert saved.plan
    if saved.closing:
        return figures_as_closed(saved.day, saved.plan, saved.closing)
    return figures_of(saved.day, saved.plan)
