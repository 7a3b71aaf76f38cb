"""Leads a new firm from nothing to its first orders."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from dispatch_app.desk.book.imported import Imported
from dispatch_app.desk.day.dates import with_date
from dispatch_app.desk.master_data import clipboard
from dispatch_app.desk.master_data.checking import Remark
from dispatch_app.desk.master_data.tables import FIELDS, filled_rows, setting_row
from dispatch_app.gui.firm.frame import FirmDialog
from dispatch_app.gui.firm.pages import MARGINS, Page, TablePage, TariffPage
from dispatch_app.gui.firm.settings_page import SettingsPage
from dispatch_app.gui.firm.usual_page import UsualPage
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import (
    STRETCH,
    Label,
    Line,
    button,
    column,
    filling,
    frame,
    row,
    set_look,
)
from dispatch_app.gui.widgets.theme import app_icon
from dispatch_app.store import Store
from dispatch_app.wording import mark, tr


class Step(NamedTuple):
    name: str
    question: str
    introduction: str = ""


STEPS = {
    "Welcome": Step("", mark("Welcome to Dispatch")),
    "Settings": Step(
        mark("Depot"),
        mark("Where do your vehicles start?"),
        mark("Every circuit begins and ends at the depot."),
    ),
    "Vehicles": Step(
        mark("Vehicles"),
        mark("Which vehicles do you have?"),
        mark(
            "Type one row for each vehicle, or copy your list in Excel and paste it. "
            "For a capacity with no limit, write: none"
        ),
    ),
    "Usual": Step(mark("Costs and times"), mark("What every plan needs to know")),
    "Tariff": Step(
        mark("Carrier"),
        mark("Do you send some goods by carrier?"),
        mark(
            "With its price list, Dispatch tells you for each order whether your own vehicle or the "
            "carrier is cheaper. Type a row for each weight band, or paste the list with its headers. "
            "No carrier? Just go on."
        ),
    ),
    "Customers": Step(
        mark("Customers"),
        mark("Who do you deliver to?"),
        mark(
            "Skip this step if your order files have addresses. Otherwise type or paste each customer with "
            "an address or coordinates; the daily file then needs only the customer and the weight."
        ),
    ),
    "Orders": Step(
        mark("First orders"),
        mark("What goes out today?"),
        mark(
            "Open the file that your order system gives you, or type a customer and a weight for each "
            "order. Then click Plan today in the main window."
        ),
    ),
}
_ABOUT_ORDERS = ("Welcome", "Customers", "Orders")
_FIRST_COLUMNS = {
    "Vehicles": ("Vehicle", "Driver", "Capacity kg", "Capacity pallets", "Cost per km", "Start", "End"),
    "Customers": ("Customer", "Name", "Address", "Latitude", "Longitude", "From", "Until", "Service min"),
    "Orders": ("Customer", "Weight kg", "Pallets", "From", "Until", "Notes"),
}


class FirstRun(FirmDialog):
    open_requested = Signal()
    sample_requested = Signal()
    day_ready = Signal(object)

    def __init__(
        self, store: Store, tasks: Tasks, parent: QWidget | None, *, has_orders: bool = False
    ) -> None:
        """With `has_orders` a file of orders is waiting, so the guide asks only for the rest."""
        super().__init__(store, tasks, parent, tr("Set up Dispatch"), QSize(1180, 640))
        self._steps = [kind for kind in STEPS if not (has_orders and kind in _ABOUT_ORDERS)]
        self.step = self._steps[0]
        self.usual = UsualPage(self.draft)
        self._stack, self._heading, self.lack = QStackedWidget(), Label("", "title"), Line()
        for kind in self._steps:
            self._stack.addWidget(self.add_page(kind, self._page(kind)))
        numbered = enumerate((kind for kind in self._steps if STEPS[kind].name), 1)
        self._marks = {kind: Label(f"{number}   {tr(STEPS[kind].name)}") for number, kind in numbered}
        self._back, self._next = button(tr("Back")), button("", "primary")
        self._open, later = button(tr("Open an order file…")), button(tr("Set up later"))
        self._take = button(tr("Take from a workbook…"))
        self._take.clicked.connect(self.choose_workbook)
        self._back.clicked.connect(lambda: self.turn_to(self._neighbour(-1)))
        self._next.clicked.connect(self.go_on)
        self._open.clicked.connect(self._open_orders)
        later.clicked.connect(self.reject)
        self._lay_out(later)
        self.draft.watch(lambda: self.lack.setText(""))
        self.draft.watch(self.update_notice)
        self.turn_to(self.step)

    def _lay_out(self, later: QWidget) -> None:
        logo = Label()
        logo.setPixmap(app_icon().pixmap(48))
        saved = Label(
            tr("Everything is saved as you go. You can change it later in Master data."), "small", wrap=True
        )
        side = frame(column(logo, *self._marks.values(), STRETCH, saved, spacing=16, margins=(8, 10, 8, 4)))
        side.setFixedWidth(180)
        card = frame(column(row(self._heading, margins=(14, 14, 14, 0)), self._stack, spacing=0), "card")
        main = column(card, self.notice, spacing=10)
        main.setStretch(0, 1)
        self.lack.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        foot = row(later, self._take, filling(self.lack), self._back, self._open, self._next)
        self.setLayout(column(row(side, main), foot, spacing=10, margins=(14, 14, 14, 12)))

    def turn_to(self, kind: str) -> None:
        self.finish_typing()
        self.step = kind
        self._stack.setCurrentWidget(self.pages[kind])
        self._heading.setText(tr(STEPS[kind].question))
        for name, label in self._marks.items():
            set_look(label, "strong" if name == kind else "muted")
        self._back.setHidden(kind == self._steps[0])
        self._next.setHidden(kind == "Welcome")
        self._open.setHidden(kind != "Orders")
        self._take.setHidden(kind not in FIELDS)
        last = tr("Use these orders") if kind == "Orders" else tr("Open the day")
        self._next.setText(last if kind == self._steps[-1] else tr("Next"))
        self.lack.setText("")
        self.update_notice()
        self.pages[kind].setFocus()

    def remarks(self) -> list[Remark]:
        """Of the steps so far; and at the last, also of what only the editor shows."""
        reached = self._steps[: self._steps.index(self.step) + 1]
        is_last = reached == self._steps
        found = [r for r in self.draft.remarks if r.kind in reached or (r.is_mistake and is_last)]
        return sorted(found, key=lambda remark: not remark.is_mistake)

    def show_remark(self, remark: Remark) -> None:
        if remark.kind in self.pages:
            super().show_remark(remark)
        else:
            self.lack.setText(tr("Choose Set up later, and correct this in Master data."))

    def show_taken(self, kinds: list[str]) -> None:
        """The steps keep their order, whatever a file has brought."""
        if self.step == "Welcome":
            self.turn_to("Settings")

    def take_pasted(self, kind: str, rows: list[list[str]]) -> None:
        """Orders with their headers are a day, which is read as a file of them would be."""

        def begin(imported: Imported) -> None:
            self._leave(partial(self.day_ready.emit, with_date(imported.day, imported.day.date)))

        if kind != "Orders":
            super().take_pasted(kind, rows)
        elif self._is_in_order(lambda: self.draft.mistakes):
            self.importer.start([], begin, pasted=clipboard.text_of(rows))

    def go_on(self) -> None:
        if self.step == "Usual" and (fault := self.usual.answer()):
            self.lack.setText(fault)
        elif not self._is_in_order(self.remarks):
            return
        elif lack := self._lack():
            self.lack.setText(lack)
        elif self.step != self._steps[-1]:
            self.turn_to(self._neighbour(1))
        elif self.step != "Orders":
            self.accept()
        else:
            day, orders = self.draft.first_day, self.draft.tables["Orders"]
            self._leave(partial(self.day_ready.emit, day))
            self.draft.set_table("Orders", orders[:1])

    def _open_orders(self) -> None:
        if self._is_in_order(lambda: self.draft.mistakes):
            self._leave(self.open_requested.emit)

    def _is_in_order(self, remarks: Callable[[], list[Remark]]) -> bool:
        self.finish_typing()
        if mistake := next((remark for remark in remarks() if remark.is_mistake), None):
            self.show_remark(mistake)
        return not mistake and not self.draft.failure

    def _lack(self) -> str:
        tables = self.draft.tables
        where = (tables["Settings"][setting_row(name)][1] for name in ("Depot address", "Depot latitude"))
        if self.step == "Settings" and not self.draft.matrices and all(cell == "" for cell in where):
            return tr("Give the depot’s address or its coordinates first.")
        if self.step == "Vehicles" and not filled_rows(tables["Vehicles"]):
            return tr("List at least one vehicle first.")
        if self.step == "Orders" and not self.draft.first_day:
            return tr("Type an order first, or open a file.")
        return ""

    def _neighbour(self, direction: int) -> str:
        return self._steps[self._steps.index(self.step) + direction]

    def _leave(self, then: Callable[[], object]) -> None:
        self.accept()
        then()

    def _page(self, kind: str) -> Page:
        if kind == "Welcome":
            return self._welcome()
        if kind == "Usual":
            return self.usual
        introduction = tr(STEPS[kind].introduction)
        if kind == "Settings":
            return SettingsPage(self.draft, introduction, brief=True)
        if kind == "Tariff":
            return TariffPage(self.draft, introduction)
        return TablePage(self.draft, kind, introduction, _FIRST_COLUMNS[kind])

    def _welcome(self) -> Page:
        words = Label(
            tr(
                "Tell Dispatch once about your depot, vehicles and customers. Then each morning you open "
                "the day’s orders and click Plan today."
            ),
            wrap=True,
        )
        ways = (
            _way(
                tr("Set up step by step"),
                tr("Type it in, or paste it from Excel."),
                lambda: self.turn_to("Settings"),
            ),
            _way(
                tr("Take it from a workbook…"),
                tr("Vehicles, customers, prices and distances, as far as the file has them."),
                self.choose_workbook,
            ),
            _way(
                tr("Open today’s orders…"),
                tr("Dispatch then asks only for what the file does not say."),
                lambda: self._leave(self.open_requested.emit),
            ),
            _way(
                tr("Try a sample day first"),
                tr("See a whole morning before you type anything."),
                lambda: self._leave(self.sample_requested.emit),
            ),
        )
        page = Page()
        page.setLayout(column(words, *ways, STRETCH, spacing=12, margins=MARGINS))
        return page


def _way(title: str, detail: str, act: Callable[[], object]) -> QWidget:
    way = button("", "file")
    way.setAccessibleName(title)
    way.setCursor(Qt.CursorShape.PointingHandCursor)
    way.setStyleSheet("QPushButton { min-height: 50px }")
    way.setLayout(column(Line(title, "name"), Line(detail, "muted"), spacing=0, margins=(14, 10, 14, 10)))
    way.clicked.connect(lambda: act())
    return frame(column(way), "option")
