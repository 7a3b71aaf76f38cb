"""The table in which the planner gives the weights of the products that Dispatch does not know."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from dispatch_app.desk.importing.answers import products_of, typed_value
from dispatch_app.gui.widgets.basics import Label, column
from dispatch_app.gui.widgets.grid import Contents, Entry, Grid, Heading, Typed
from dispatch_app.model import InputError
from dispatch_app.model.order import Product
from dispatch_app.wording import tr
from dispatch_app.workbook.fields import PRODUCTS, title
from dispatch_app.workbook.values import names

ROWS_IN_VIEW = 6
_FIELDS = tuple(PRODUCTS.values())


class ProductsTable(QWidget):
    def __init__(self, items: Sequence[str], give: Callable[[tuple[Product, ...]], object]) -> None:
        super().__init__()
        self._give = give
        self._rows = [[item, *[""] * (len(_FIELDS) - 1)] for item in items]
        self.grid, self.fault = _Grid(items), Label(look="fault", wrap=True)
        self.grid.told.connect(self._complain)
        self.grid.verticalHeader().hide()
        self.setFocusProxy(self.grid)
        self.fault.hide()
        self._fill()
        self.grid.fit_columns(110, 360)
        self.grid.horizontalHeader().setStretchLastSection(True)
        line = self.grid.verticalHeader().defaultSectionSize()
        self.grid.setFixedHeight(line * (min(len(items), ROWS_IN_VIEW) + 1))
        self.grid.go_to(0, 1)
        self.setLayout(column(self.grid, self.fault, spacing=4))

    def use(self) -> None:
        """Hands on the products that have been filled in. The others are asked about again."""
        self.grid.finish_typing()
        try:
            if products := products_of(self._rows):
                self._give(products)
            else:
                self._complain(tr("Type a weight first."))
        except InputError as error:
            self._complain(error.said)

    def _complain(self, words: str) -> None:
        self.fault.setText(words)
        self.fault.show()

    def _fill(self) -> None:
        headings = [Heading(title(field.name), tr(field.note)) for field in _FIELDS]
        self.grid.fill(Contents(headings, [""] * len(self._rows), self._entry, self._put))

    def _entry(self, down: int, across: int) -> Entry:
        typed = self._rows[down][across]
        try:
            typed_value(typed, _FIELDS[across])
        except InputError as error:
            return Entry(typed, error.said, "bad", editable=across > 0)
        return Entry(typed, editable=across > 0)

    def _put(self, typed: Typed) -> None:
        for (down, across), words in typed.items():
            self._rows[down][across] = words
        self.fault.hide()
        self._fill()


class _Grid(Grid):
    def __init__(self, items: Sequence[str]) -> None:
        super().__init__(title("Products"))
        self._places = {names.id_key(item): down for down, item in enumerate(items)}

    def paste_rows(self, rows: list[list[str]], top: int, left: int) -> None:
        """Rows that begin with the items' names go to those items, whatever their order."""
        named = {self._places.get(names.id_key(cells[0])): cells[1:] for cells in rows if cells[1:]}
        if named.keys() <= {None}:
            super().paste_rows(rows, top, max(left, 1))
        for down, cells in named.items():
            if down is not None:
                super().paste_rows([cells], down, 1)
