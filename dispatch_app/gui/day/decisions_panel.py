"""Every consignment's decision, with the price of each of its options."""

import math
from collections import Counter

from PySide6.QtWidgets import QWidget

from dispatch_app.desk.views.particulars import had_a_choice, options_of, price_of, waiting_price
from dispatch_app.gui.day.marks import colour_of, mark_icon
from dispatch_app.gui.day.order_table import Cell, Column, OrderTable, Row
from dispatch_app.gui.document import Document
from dispatch_app.gui.widgets.basics import Label, WhenShown, column, row
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.model import Advice, Day, Decision, Option
from dispatch_app.wording import mark, say, text, tr
from dispatch_app.wording.text import dotted

COLUMNS = (
    Column(mark("Customer"), None),
    Column(mark("Decision"), 0.27),
    Column(mark("Circuit"), 0.16, numeric=True),
    Column(mark("Dedicated"), 0.17, numeric=True),
    Column(mark("Carrier"), 0.16, numeric=True),
    Column(mark("Later"), 0.14, numeric=True, rare=True),
)


class DecisionsPanel(QWidget):
    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self._document, self._theme = document, theme
        self.table = OrderTable(document, COLUMNS)
        self.table.setAccessibleName(tr("Decisions"))
        self.summary = Label(look="muted", wrap=True)
        self.setLayout(column(row(self.summary, margins=(10, 10, 10, 2)), self.table, spacing=2))
        self.setFocusProxy(self.table)
        filler = WhenShown(self, self._fill)
        document.plan_changed.connect(filler.refresh)
        theme.changed.connect(filler.refresh)

    def _fill(self) -> None:
        day, plan = self._document.day, self._document.plan
        today = list(filter(had_a_choice, plan.advice)) if plan else []
        self.table.fill([self._row(day, advice) for advice in today] if day else [])
        self.table.horizontalHeader().setVisible(plan is not None)
        if day is None or plan is None:
            self.summary.setText(tr("Click Plan today to see which orders pay on your own vehicles."))
            return
        ways = {(name, advice.decision) for advice in plan.advice for name in advice.consignment.order_ids}
        orders = Counter(decision for _, decision in ways)
        counts = [f"{say(decision.label)}: {orders[decision]}" for decision in Decision if orders[decision]]
        currency = text.currency_sign(day.settings.currency) if day.is_priced else ""
        self.summary.setText(
            dotted(*counts, tr("prices in {currency}", currency=currency) if currency else "")
        )

    def _row(self, day: Day, advice: Advice) -> Row:
        consignment = advice.consignment
        icon = mark_icon(advice.decision, colour_of(self._document, advice))
        about = dotted(
            say(consignment.heading), ", ".join(consignment.order_ids), text.load(consignment.load)
        )
        cells = (
            Cell(say(consignment.heading), tip=about),
            Cell(say(advice.decision.label), icon=icon, tip=advice.reason),
            *(_price(option, decision, day) for decision, option in options_of(advice).items()),
            _waiting(advice, day),
        )
        unplanned = advice.decision is Decision.UNPLANNED
        return Row(consignment.keys, cells, ink=self._theme.colours.bad if unplanned else None)


def _waiting(advice: Advice, day: Day) -> Cell:
    option = advice.by_waiting or Option(None, "")
    words = waiting_price(advice, day, in_column=True)
    return Cell(words, math.inf if option.cost is None else option.cost, tip=option.note)


def _price(option: Option, decision: Decision, day: Day) -> Cell:
    words = price_of(option, decision, day, in_column=True)
    return Cell(words, math.inf if option.cost is None else option.cost, tip=option.note)
