"""The master data editor: a tab for each kind."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QTabWidget, QWidget

from dispatch_app.desk.master_data.tables import FIELDS, filled_rows
from dispatch_app.desk.master_data.titles import INTRODUCTIONS, table_title
from dispatch_app.gui.firm.frame import FirmDialog
from dispatch_app.gui.firm.pages import DistancesPage, Page, TablePage, TariffPage
from dispatch_app.gui.firm.settings_page import SettingsPage
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import Line, button, column, filling, frame, row
from dispatch_app.store import Store
from dispatch_app.wording import text, tr, trn
from dispatch_app.workbook.reading import homes

_COUNTED = ("Vehicles", "Customers", "Products")
_RARE = ("Products", "Rates", "Surcharges")


class FirmEditor(FirmDialog):
    def __init__(self, store: Store, tasks: Tasks, parent: QWidget | None) -> None:
        super().__init__(store, tasks, parent, tr("Master data"), QSize(1240, 680))
        self.tabs = QTabWidget()
        for kind in FIELDS:
            self.tabs.addTab(self.add_page(kind, self._page(kind)), table_title(kind))
        self.tabs.addTab(DistancesPage(self.draft), tr("Distances"))
        self.more = QCheckBox(tr("More rules"))
        self.more.setToolTip(
            tr(
                "Working days, exchange rates, drivers’ hours and homes, dangerous goods, products, "
                "carriers’ rates and surcharges, customers’ weekdays and priority. "
                "What you use is always shown."
            )
        )
        self.more.setMinimumWidth(self.more.sizeHint().width() + 8)
        self.more.toggled.connect(self._show_more)
        self.tabs.setCornerWidget(frame(row(self.more, margins=(8, 0, 12, 6))))

        take, close = button(tr("Take from a workbook…")), button(tr("Close"), "primary")
        self._undo, self._redo, self.status = button(tr("Undo")), button(tr("Redo")), Line("", "muted")
        take.clicked.connect(self.choose_workbook)
        close.clicked.connect(self.reject)
        self._undo.clicked.connect(self.undo)
        self._redo.clicked.connect(self.redo)
        card = frame(column(self.tabs, margins=(1, 2, 1, 1)), "card")
        foot = row(take, self._undo, self._redo, filling(self.status), close)
        layout = column(card, self.notice, foot, spacing=10, margins=(14, 14, 14, 12))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.draft.watch(self._follow)
        self.draft.watch(self.update_notice)

    def turn_to(self, kind: str) -> None:
        self.tabs.setCurrentWidget(self.pages[kind])

    def _page(self, kind: str) -> Page:
        introduction = tr(INTRODUCTIONS[kind])
        if kind == "Settings":
            return SettingsPage(self.draft, introduction)
        if kind == "Tariff":
            return TariffPage(self.draft, introduction)
        return TablePage(self.draft, kind, introduction)

    def _show_more(self, shown: bool) -> None:
        for page in self.pages.values():
            page.show_more(shown)
        self._follow()

    def _follow(self) -> None:
        mistakes, vehicles = self.draft.mistakes, self.draft.tables["Vehicles"]
        ends = (cells[vehicles[0].index(name)] for cells in vehicles[1:] for name in homes.ENDS)
        for kind, is_needed in {"Places": any(ends), **dict.fromkeys(_RARE, False)}.items():
            is_shown = is_needed or self.more.isChecked() or len(self.draft.tables[kind]) > 1
            self.tabs.setTabVisible(self.tabs.indexOf(self.pages[kind]), is_shown)
        for number, kind in enumerate(self.pages):
            rows = len(filled_rows(self.draft.tables[kind])) if kind in _COUNTED else 0
            wrong = sum(mistake.kind == kind for mistake in mistakes)
            title = table_title(kind) + (f" ({text.number(rows)})" if rows and not wrong else "")
            to_correct = trn("{count} to correct", "{count} to correct", wrong) if wrong else ""
            self.tabs.setTabText(number, text.dotted(title, to_correct))
        self._undo.setEnabled(self.draft.can_undo)
        self._redo.setEnabled(self.draft.can_redo)
        if mistakes:
            self.status.setText(
                trn(
                    "Your changes apply once you correct {count} mistake.",
                    "Your changes apply once you correct {count} mistakes.",
                    len(mistakes),
                )
            )
        else:
            saved = tr("Every change is saved as you make it. Saved days keep what they were planned with.")
            self.status.setText("" if self.draft.failure else saved)
