"""A page for each kind of master data; the editor and the first-run guide show the same ones."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QLineEdit,
    QPushButton,
    QWidget,
)

from dispatch_app.desk.master_data import edits, titles
from dispatch_app.desk.master_data.checking import Remark
from dispatch_app.desk.master_data.draft import Draft
from dispatch_app.desk.master_data.tables import header_of
from dispatch_app.gui.firm.dialogs import lead_with, message
from dispatch_app.gui.firm.grid import TableGrid
from dispatch_app.gui.widgets.basics import (
    STRETCH,
    Label,
    Line,
    button,
    column,
    filling,
    frame,
    row,
)
from dispatch_app.wording import mark, tr, trn
from dispatch_app.workbook.cells import trimmed

MARGINS = (14, 12, 14, 10)
_FINDERS = {"Customers": mark("Find a customer"), "Products": mark("Find a product")}


class Page(QWidget):
    table_pasted = Signal(object)
    """Rows were pasted with their headers."""

    def tell(self, words: str) -> None:
        """Say what a paste has done."""

    def finish_typing(self) -> None:
        """Take what stands in a cell that is still being edited."""

    def show_remark(self, remark: Remark) -> None:
        """Put the cursor on its cell."""

    def show_more(self, shown: bool) -> None:
        """Show the further rules also where the firm does not use them."""


class TablePage(Page):
    def __init__(
        self, draft: Draft, kind: str, introduction: str, always_shown: tuple[str, ...] = ()
    ) -> None:
        super().__init__()
        self.grid = TableGrid(draft, kind, always_shown)
        self._hint = Line("", "muted")
        self._tools = row(STRETCH, spacing=6)
        self._add_tool(tr("Add row"), self.grid.add_row)
        self._add_tool(tr("Remove rows"), self.grid.remove_rows)
        self._add_tool(tr("Paste from Excel"), self.grid.paste_below)
        if kind in _FINDERS:
            self._tools.addWidget(self._finder(tr(_FINDERS[kind])))
        table = frame(column(self.grid, margins=(1, 1, 1, 1)), "option")
        words = Label(introduction, wrap=True)
        self.setLayout(column(words, self._tools, table, filling(self._hint), spacing=10, margins=MARGINS))
        self.setFocusProxy(self.grid)
        self.grid.told.connect(self.tell)
        self.grid.table_pasted.connect(self.table_pasted)
        self.grid.selectionModel().currentChanged.connect(self._explain_cell)
        draft.watch(self._explain_cell)

    def tell(self, words: str) -> None:
        self._hint.setText(words)

    def finish_typing(self) -> None:
        self.grid.finish_typing()

    def show_remark(self, remark: Remark) -> None:
        self.grid.go_to(max(0, remark.row - 1), max(0, remark.column - 1))
        self.grid.setFocus()

    def show_more(self, shown: bool) -> None:
        self.grid.show_more(shown)

    def _add_tool(self, words: str, act: Callable[[], object]) -> QPushButton:
        tool = button(words)
        tool.clicked.connect(lambda: act())
        self._tools.insertWidget(self._tools.count() - 1, tool)
        return tool

    def _finder(self, words: str) -> QLineEdit:
        finder = QLineEdit(placeholderText=words, clearButtonEnabled=True)
        finder.setFixedWidth(220)
        finder.textEdited.connect(lambda: self.grid.find_next(finder.text(), after_current=False))
        finder.returnPressed.connect(lambda: self.grid.find_next(finder.text(), after_current=True))
        return finder

    def _explain_cell(self) -> None:
        self._hint.setText(self.grid.explanation)


class TariffPage(TablePage):
    def __init__(self, draft: Draft, introduction: str) -> None:
        super().__init__(draft, "Tariff", introduction)
        self._draft = draft
        self._add_tool(tr("Add zone…"), partial(self._ask_for_zone, None))
        self._add_tool(tr("Change zone…"), lambda: self._ask_for_zone(self.grid.currentIndex().column()))
        self.grid.horizontalHeader().sectionDoubleClicked.connect(self._ask_for_zone)

    def _ask_for_zone(self, number: int | None) -> None:
        cells = self._draft.tables["Tariff"]
        if number is not None and number < len(header_of("Tariff")):
            self.grid.told.emit(tr("Click a price in that zone first."))
            return
        if number is None:
            heading, deed, offered = tr("A new zone"), tr("Add"), titles.zone_title(edits.next_zone(cells))
        else:
            heading, deed = tr("Change this zone"), tr("Change")
            offered = titles.column_title("Tariff", number, self._draft.tables)
        words = tr(
            "Its upper limit in km, or the name of a postcode zone. "
            "For a last zone with no limit, write for example > 300 km."
        )
        title, dialog = QLineEdit(offered), message(self, heading, words, icon="table")

        def keep() -> None:
            if typed := trimmed(title.text()):
                self._draft.set_table("Tariff", edits.with_zone(cells, typed, number))

        dialog.add(row(title))
        if number is not None:
            dialog.offer(
                tr("Remove zone"), lambda: self._draft.set_table("Tariff", edits.without_zone(cells, number))
            )
        lead_with(dialog, deed, keep)
        dialog.open()
        title.selectAll()
        title.setFocus()


class DistancesPage(Page):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._summary, self._details = Label("", "strong"), Label("", "muted", wrap=True)
        self._forget = button(tr("Remove the stored distances"))
        self._forget.clicked.connect(lambda: draft.set_matrices({}))
        words = Label(
            tr(
                "Km and minutes between the depot and the customers, taken from the matrices of a workbook. "
                "They serve every day whose file has none."
            ),
            wrap=True,
        )
        parts = (words, self._summary, self._details, row(self._forget, STRETCH), STRETCH)
        self.setLayout(column(*parts, spacing=10, margins=MARGINS))
        draft.watch(self._follow)

    def _follow(self) -> None:
        matrices = self._draft.matrices
        lines = [
            trn(
                "{sheet:title}: {count} place",
                "{sheet:title}: {count} places",
                len(matrix.labels),
                sheet=name,
            )
            for name, matrix in matrices.items()
        ]
        self._summary.setText(tr("Stored distances") if matrices else tr("No distances are stored"))
        self._details.setText("\n".join(lines) or tr("Customers then need an address or coordinates."))
        self._forget.setHidden(not matrices)
