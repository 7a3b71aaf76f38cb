"""Asks a firm that comes from an earlier release, once, about the defaults that have changed."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QWidget

from dispatch_app.gui.firm.frame import FirmDialog
from dispatch_app.gui.firm.usual_page import UsualPage
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import Label, Line, button, column, filling, frame, row
from dispatch_app.store import Store
from dispatch_app.wording import tr


class UpgradeDialog(FirmDialog):
    """Closing it with no answer leaves the new defaults in force."""

    def __init__(self, store: Store, tasks: Tasks, parent: QWidget | None) -> None:
        super().__init__(store, tasks, parent, "Dispatch", QSize(860, 560))
        self.usual, self.fault = UsualPage(self.draft, asks_for_rate=False), Line()
        self.add_page("Usual", self.usual)
        changes = tr(
            "Where you have stated nothing, vehicles now go out again, drivers keep the legal hours, and a "
            "vehicle carries at most 1,000 ADR points. An order with a narrow window goes only to a carrier "
            "that keeps windows. Your saved days stay as they were planned."
        )
        heading = column(
            Label(tr("Check how your days are planned from now on"), "title"),
            Label(changes, wrap=True),
            spacing=8,
            margins=(14, 14, 14, 0),
        )
        done = button(tr("Plan this way"), "primary")
        done.clicked.connect(self._answer)
        later = Label(tr("You can change all this later in Master data."), "muted")
        card = frame(column(heading, self.usual, spacing=0), "card")
        layout = column(
            card, self.notice, row(later, filling(self.fault), done), spacing=10, margins=(14,) * 4
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.draft.watch(self.update_notice)

    def reject(self) -> None:
        QDialog.reject(self)

    def _answer(self) -> None:
        self.fault.setText(fault := self.usual.answer())
        if not fault:
            super().reject()  # It says so first if the answers could not be saved, or are not in use yet.
