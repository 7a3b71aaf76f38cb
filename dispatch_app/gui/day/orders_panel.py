"""The day's orders, with a search box and, once planned, who carries each."""

import datetime as dt
import math

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLineEdit, QWidget

from dispatch_app.desk.day.dates import overdue_since
from dispatch_app.desk.views import particulars
from dispatch_app.desk.views.entries import LATER
from dispatch_app.desk.views.notices import left_out
from dispatch_app.gui.day.marks import colour_of, goes_by, mark_icon
from dispatch_app.gui.day.order_table import Cell, Column, OrderTable, Row
from dispatch_app.gui.document import Document
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.gui.widgets.basics import STRETCH, Label, WhenShown, action_button, button, column, row
from dispatch_app.gui.widgets.message_dialog import MessageDialog
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.model import Advice, Decision, Order
from dispatch_app.wording import mark, say, text, tr, trn
from dispatch_app.wording.text import dotted

COLUMNS = (
    Column(mark("Order"), 0.18),
    Column(mark("Customer"), None),
    Column(mark("kg"), 0.14, numeric=True),
    Column(mark("Cash due"), 0.17, numeric=True, rare=True),
    Column(mark("Window"), 0.21),
    Column(mark("Goes by"), 0.25),
)


class OrdersPanel(QWidget):
    def __init__(self, document: Document, theme: Theme, actions: Actions) -> None:
        super().__init__()
        self._document, self._theme = document, theme
        self.table = OrderTable(document, COLUMNS)
        self.table.setAccessibleName(tr("Orders"))
        self.search = QLineEdit(
            placeholderText=tr("Search orders, customers, addresses"), clearButtonEnabled=True
        )
        glass = QAction(self)
        theme.keep_icon(glass, "search")
        self.search.addAction(glass, QLineEdit.ActionPosition.LeadingPosition)
        self.found, self.left_out = Label(look="muted"), button("", "link")
        self.setLayout(
            column(
                row(self.search, self.found, action_button(actions.add_order), margins=(8, 8, 6, 0)),
                self.table,
                row(self.left_out, STRETCH, margins=(4, 0, 0, 0)),
                spacing=2,
            )
        )

        self.setFocusProxy(self.table)
        self.search.textChanged.connect(self._search)
        self.search.returnPressed.connect(lambda: self.table.selectRow(0))
        self.left_out.clicked.connect(self._list_left_out)
        document.opened.connect(self.search.clear)
        filler = WhenShown(self, self._fill)
        document.plan_changed.connect(filler.refresh)
        document.selection_changed.connect(self._reveal_selection)
        theme.changed.connect(filler.refresh)

    def _fill(self) -> None:
        day = self._document.day
        date, absent = (day.date, len(day.left_out)) if day else (dt.date.today(), 0)
        self.table.fill(self._row(order, date) for order in self._document.orders)
        self.left_out.setText(trn("{count} order left out", "{count} orders left out", absent))
        self.left_out.setVisible(absent > 0)
        self._search()

    def _search(self) -> None:
        self.table.search(self.search.text())
        every, shown = len(self._document.orders), self.table.model().rowCount()
        if self.search.text():
            self.found.setText(
                trn("{shown} of {count} order", "{shown} of {count} orders", every, shown=shown)
            )
        else:
            self.found.setText(trn("{count} order", "{count} orders", every))

    def _reveal_selection(self) -> None:
        """An order picked on the map must not stay hidden behind a search."""
        if self._document.selected_order and not self.table.selectionModel().hasSelection():
            self.search.clear()

    def _list_left_out(self) -> None:
        if day := self._document.day:
            message = tr("These rows of the file are not planned.")
            icon = self._theme.icon("info")
            MessageDialog(self.window(), icon, self.left_out.text(), message, left_out(day)).open()

    def _row(self, order: Order, date: dt.date) -> Row:
        advice, later = self._document.advice_for(order.id), order.later_date(date)
        heading, items = say(order.heading), particulars.items(order)
        last = overdue_since(order, date)
        overdue = tr("Overdue since {date:date}", date=last) if last else ""
        cells = (
            Cell(order.id, icon=self._theme.icon("warning", "bad") if last else None, tip=overdue),
            Cell(heading, tip="\n".join(filter(None, [heading, order.address, items, order.notes]))),
            Cell(text.number(order.load.kg), order.load.kg, tip=text.load(order.load)),
            Cell(
                particulars.cash_in_column(order),
                order.cash_on_delivery,
                tip=particulars.cash([order], self._document.currency),
            ),
            Cell(
                text.windows(order.open_windows), min((w.opens for w in order.open_windows), default=math.inf)
            ),
            _later(later) if later else self._outcome(order, advice),
        )
        details = [order.customer, order.address, order.postcode, order.phone, order.notes, *order.needs]
        unplanned, colours = advice is not None and advice.decision is Decision.UNPLANNED, self._theme.colours
        return Row(
            (order.id,),
            cells,
            ink=colours.bad if unplanned or last else colours.muted if later else None,
            also_found_by=" ".join([*details, items, overdue, say(advice.decision.label) if advice else ""]),
        )

    def _outcome(self, order: Order, advice: Advice | None) -> Cell:
        if advice is None:
            return Cell(say(order.carrier))
        icon = mark_icon(advice.decision, colour_of(self._document, advice))
        ways = dict.fromkeys(goes_by(self._document, part) for part in self._document.parts_of(order.id))
        return Cell(", ".join(ways), icon=icon, tip=advice.reason)


def _later(date: dt.date) -> Cell:
    tip = dotted(say(Decision.LATER.label), text.long_date(date))
    return Cell(text.date(date), icon=mark_icon(Decision.LATER, LATER), tip=tip)
