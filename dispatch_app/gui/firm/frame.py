"""What the editor and the first-run guide both do around their pages."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QDialog, QFrame, QWidget
from shiboken6 import isValid

from dispatch_app.desk.master_data import clipboard, importing, merging, titles
from dispatch_app.desk.master_data.checking import Remark
from dispatch_app.desk.master_data.draft import Draft
from dispatch_app.desk.master_data.tables import Cells, filled_rows, workbook_kind
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.firm.pages import Page
from dispatch_app.gui.importing.importer import Importer
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import Label, button, column, filling, frame, row, set_look
from dispatch_app.gui.widgets.file_dialogs import documents_folder, openable
from dispatch_app.model import InputError
from dispatch_app.store import ChangedElsewhere, Store
from dispatch_app.wording import say, tr, trn
from dispatch_app.workbook import Survey


class FirmDialog(QDialog):
    changed = Signal()
    """The master data that days use has changed."""

    def __init__(self, store: Store, tasks: Tasks, parent: QWidget | None, title: str, size: QSize) -> None:
        super().__init__(parent)
        dialogs.set_up(self, title, size)
        self._tasks, self.importer = tasks, Importer(store, tasks, self)
        self.draft = Draft(store, self.changed.emit)
        self.pages: dict[str, Page] = {}
        self.notice = self._build_notice()
        QShortcut(QKeySequence.StandardKey.Undo, self).activated.connect(self.undo)
        QShortcut(QKeySequence.StandardKey.Redo, self).activated.connect(self.redo)

    def add_page(self, kind: str, page: Page) -> Page:
        self.pages[kind] = page
        page.table_pasted.connect(partial(self.take_pasted, kind))
        return page

    def turn_to(self, kind: str) -> None:
        raise NotImplementedError

    def remarks(self) -> list[Remark]:
        """Those that the notice tells of, mistakes first."""
        return sorted((r for r in self.draft.remarks if r.kind in self.pages), key=lambda r: not r.is_mistake)

    def show_taken(self, kinds: list[str]) -> None:
        """Turns to what a file has brought to these tables."""
        if kinds:
            self.turn_to(next((kind for kind in kinds if kind != "Settings"), "Settings"))

    def show_remark(self, remark: Remark) -> None:
        self.turn_to(remark.kind)
        self.pages[remark.kind].show_remark(remark)

    def finish_typing(self) -> None:
        for page in self.pages.values():
            page.finish_typing()

    def undo(self) -> None:
        self._step(self.draft.undo)

    def redo(self) -> None:
        self._step(self.draft.redo)

    def reject(self) -> None:
        self.finish_typing()
        close = partial(QDialog.reject, self)
        if self.draft.failure:
            title, words = tr("Your last change is not saved"), self.draft.failure.said
        elif mistakes := self.draft.mistakes:
            kept = tr(
                "What you typed is kept for next time, "
                "but days go on using the master data as it last stood without a mistake."
            )
            title, words = (
                tr("Your changes are not in use yet"),
                f"{titles.placed(mistakes[0], self.draft.tables)}\n\n{kept}",
            )
        else:
            close()
            return
        dialogs.confirm(self, title, words, tr("Close anyway"), close)

    def choose_workbook(self) -> None:
        self.finish_typing()
        dialogs.ask_for_file(
            self, tr("Take master data from a file"), documents_folder(), openable(), self.take_from
        )

    def take_from(self, path: Path) -> None:
        self._read([path], partial(self._offer, path.name))

    def take_pasted(self, kind: str, rows: list[list[str]]) -> None:
        """Takes rows with headers. Those that are not plainly ours go through the import screen first."""

        def take(taken: importing.Taken | None) -> None:
            if taken:
                self._paste(kind, taken)
            else:
                self._read([], partial(self._paste, kind), clipboard.text_of(rows), workbook_kind(kind))

        self._tasks.run(
            partial(importing.from_pasted, kind, rows, self.draft.typed_firm),
            lambda taken: take(taken) if isValid(self) else None,
            on_error=self._refuse,
            status=tr("Reading {files}…", files=tr("Pasted rows")),
        )

    def update_notice(self) -> None:
        failure, remarks = self.draft.failure, self.remarks()
        clash = isinstance(failure, ChangedElsewhere)
        self.notice.setHidden(not failure and not remarks)
        set_look(self.notice, "problem" if failure or (remarks and remarks[0].is_mistake) else "warning")
        self._show.setHidden(bool(failure))
        self._retry.setHidden(not failure)
        self._retry.setText(tr("Keep mine") if clash else tr("Try again"))
        self._yield.setHidden(not clash)
        if failure:
            self.notice_words.setText(tr("Your last change is not saved. {reason}", reason=failure.said))
        elif remarks:
            others = sum(remark.is_mistake == remarks[0].is_mistake for remark in remarks[1:])
            more = trn("(And {count} more.)", "(And {count} more.)", others) if others else ""
            self.notice_words.setText(f"{titles.placed(remarks[0], self.draft.tables)} {more}".rstrip())

    def _step(self, step: Callable[[], None]) -> None:
        """Turns to the table that changes, so that nothing is undone unseen."""
        before = self.draft.tables
        step()
        changed = [kind for kind in self.pages if self.draft.tables.get(kind) != before.get(kind)]
        if len(changed) == 1:
            self.turn_to(changed[0])

    def _build_notice(self) -> QFrame:
        self.notice_words = Label(wrap=True)
        self._show, self._retry = button(tr("Show me"), "link"), button("", "link")
        self._yield = button(tr("Take the other copy’s"), "link")
        self._show.clicked.connect(lambda: self.show_remark(self.remarks()[0]))
        self._retry.clicked.connect(lambda: self.draft.save_again())
        self._yield.clicked.connect(lambda: self.draft.discard())
        parts = (filling(self.notice_words), self._show, self._retry, self._yield)
        return frame(row(*parts, margins=(10, 5, 6, 5)), "problem")

    def _read(
        self, paths: list[Path], then: Callable[[importing.Taken], None], pasted: str = "", into: str = ""
    ) -> None:
        firm = self.draft.typed_firm

        def convert(found: Survey) -> None:
            self._tasks.run(
                partial(importing.taken_from, found, firm),
                lambda taken: then(taken) if isValid(self) else None,
                on_error=self._refuse,
            )

        base = importing.background_of(firm)
        self.importer.start_master_data(paths, convert, base=base, pasted=pasted, pasted_into=into)

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        if isValid(self):
            dialogs.message(self, tr("Nothing was taken"), tr("Nothing has changed."), error.problems).open()

    def _paste(self, kind: str, taken: importing.Taken) -> None:
        """The rows may have turned out to be another table's, and the planner then decides."""
        if kind not in taken.tables:
            self._offer(tr("Pasted rows"), taken)
            return
        notices = [*merging.changed_places(self.draft.tables, taken), *taken.notices]
        self.draft.take(taken)
        count = len(filled_rows(taken.tables[kind]))
        if kind == "Settings":
            pasted = trn("{count} setting was changed.", "{count} settings were changed.", count)
        else:
            pasted = trn(
                "{count} row was pasted, each column under its name.",
                "{count} rows were pasted, each column under its name.",
                count,
            )
        self.pages[kind].tell(" ".join([pasted, *map(say, notices)]))

    def _offer(self, source: str, taken: importing.Taken) -> None:
        boxes = {kind: QCheckBox(_offered(kind, cells)) for kind, cells in taken.tables.items()}
        if places := max((len(matrix.labels) for matrix in taken.matrices.values()), default=0):
            boxes["Distances"] = QCheckBox(
                trn(
                    "Distances: {count} place, replacing any stored",
                    "Distances: {count} places, replacing any stored",
                    places,
                )
            )
        for box in boxes.values():
            box.setChecked(True)

        def take() -> None:
            wanted = {kind for kind, box in boxes.items() if box.isChecked()}
            tables = {kind: cells for kind, cells in taken.tables.items() if kind in wanted}
            matrices = taken.matrices if "Distances" in wanted else {}
            self.draft.take(replace(taken, tables=tables, matrices=matrices))
            self.show_taken([kind for kind in tables if kind in self.pages])

        words = tr("Those you already have are brought up to date, and the others are added.")
        if "Customers" in boxes:
            words += " " + tr("Customers keep the file’s windows, vehicles and notes as their usual ones.")
        notices = [*merging.changed_places(self.draft.tables, taken), *taken.notices]
        dialog = dialogs.message(self, tr("Take from {file}", file=source), words, notices, icon="table")
        dialog.add(column(*boxes.values(), spacing=6, margins=(0, 6, 0, 0)))
        dialogs.lead_with(dialog, tr("Take these"), take)
        dialog.open()


def _offered(kind: str, cells: Cells) -> str:
    table, rows = titles.table_title(kind), len(filled_rows(cells))
    if kind == "Traffic":
        return trn(
            "{table}: {count} row, replacing any stored",
            "{table}: {count} rows, replacing any stored",
            rows,
            table=table,
        )
    return trn("{table}: {count} row", "{table}: {count} rows", rows, table=table)
