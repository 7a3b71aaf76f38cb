"""Closing the day where not all went as planned: what was not delivered, the real km and the cash."""

from collections.abc import Iterator

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDoubleSpinBox,
    QGridLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from dispatch_app.desk.book.closing import Proposal
from dispatch_app.desk.particulars import cash_in_column
from dispatch_app.gui.firm import dialogs
from dispatch_app.gui.widgets.basics import (
    STRETCH,
    Label,
    Line,
    button,
    column,
    filling,
    frame,
    row,
    scrolling,
    tooltip,
)
from dispatch_app.model import Consignment, Order, Plan
from dispatch_app.model.closing import Closing, planned_km
from dispatch_app.store.book.entries import date_of
from dispatch_app.wording import Text, say, text, tr, trn

MOST_KM, MOST_CASH = 9_999, 999_999_999
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Figure(QDoubleSpinBox):
    """Shows what is expected until the planner types something else."""

    def __init__(self, name: str, decimals: int, most: float, expected: float, typed: float | None) -> None:
        super().__init__(decimals=decimals, maximum=most)
        self.setAlignment(RIGHT)
        self.setAccessibleName(name)
        self.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
        self.setFixedWidth(104)
        self.setValue(expected)
        self._expected = self.value()
        self.setValue(expected if typed is None else typed)

    @property
    def typed(self) -> float | None:
        return None if self.value() == self._expected else self.value()

    def expect(self, expected: float) -> None:
        typed = self.typed
        self.setValue(expected)
        self._expected = self.value()
        self.setValue(expected if typed is None else typed)


class ClosingDialog(QDialog):
    def __init__(self, proposal: Proposal, parent: QWidget) -> None:
        super().__init__(parent)
        state = proposal.state
        assert state.plan
        self._plan, self._proposal = state.plan, proposal
        dialogs.set_up(self, tr("Close the day"), QSize(1040, 620))
        self.items: dict[str, QTreeWidgetItem] = {}
        """By the key of the order."""
        self.km: dict[str, Figure] = {}
        self.cash: dict[tuple[str, str], Figure] = {}
        """By vehicle and currency."""
        self._currency = state.day.settings.currency
        self.orders, self.outcome = self._list_orders(), Line("", "muted")
        self.close_button, cancel = button(tr("Close the day"), "primary"), button(tr("Cancel"))
        self.close_button.setDefault(True)
        self.close_button.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        advice = (
            tr("Tick what was not delivered. It returns to the order book, with what waits or is unplanned.")
            if state.booking
            else tr("Tick what was not delivered. This day is outside the order book, so nothing returns.")
        )
        halves = row(frame(column(self.orders, margins=(4, 4, 4, 4)), "card"), spacing=12)
        halves.setStretch(0, 1)
        if state.plan.circuits:
            halves.addWidget(self._vehicles())
        self.setLayout(
            column(
                Label(tr("Close {date:long_date}", date=date_of(state)), "title"),
                Label(advice, "muted", wrap=True),
                halves,
                row(filling(self.outcome), self.close_button, cancel),
                margins=(16, 14, 16, 12),
            )
        )
        self.orders.itemChanged.connect(self._follow_ticks)
        self._follow_ticks()
        self.orders.setFocus()

    @property
    def closing(self) -> Closing:
        km = {name: box.typed for name, box in self.km.items() if box.typed is not None}
        cash: dict[str, float] = {}
        foreign: dict[str, dict[str, float]] = {}
        for (name, currency), box in self.cash.items():
            if box.typed is not None and currency == self._currency:
                cash[name] = box.typed
            elif box.typed is not None:
                foreign.setdefault(name, {})[currency] = box.typed
        ticked = (key for key, item in self.items.items() if item.checkState(0) is Qt.CheckState.Checked)
        return Closing(failed=frozenset(ticked), km=km, cash=cash, foreign_cash=foreign)

    def _list_orders(self) -> QTreeWidget:
        tree = QTreeWidget()
        tree.setRootIsDecorated(False)
        tree.setItemsExpandable(False)
        tree.setAccessibleName(tr("Not delivered"))
        tree.setHeaderLabels([tr("Not delivered"), tr("Order"), tr("kg"), tr("Cash due")])
        tree.setStyleSheet("QTreeView::item { padding: 4px 2px }")
        bold = tree.font()
        bold.setBold(True)
        for name, consignments in _groups(self._plan):
            group = QTreeWidgetItem(tree, [say(name)])
            group.setFont(0, bold)
            group.setFlags(group.flags() | Qt.ItemFlag.ItemIsAutoTristate)
            for order in (order for each in consignments for order in each.orders):
                self.items[order.key] = self._item(group, order)
        tree.expandAll()
        tree.setColumnHidden(3, not any(item.text(3) for item in self.items.values()))
        tree.header().setStretchLastSection(False)
        tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for number in (2, 3):
            tree.headerItem().setTextAlignment(number, RIGHT)
        return tree

    def _item(self, group: QTreeWidgetItem, order: Order) -> QTreeWidgetItem:
        name = tr("{order}, piece {piece}", order=order.id, piece=order.piece) if order.piece else order.id
        cash = cash_in_column(order)
        item = QTreeWidgetItem(group, [say(order.heading), name, text.number(order.load.kg), cash])
        is_elsewhere = order.key in self._proposal.delivered_elsewhere
        failed = is_elsewhere or order.key in self._proposal.closing.failed
        item.setCheckState(0, Qt.CheckState.Checked if failed else Qt.CheckState.Unchecked)
        item.setToolTip(0, tooltip(tr("Another day has delivered it.") if is_elsewhere else order.address))
        item.setDisabled(is_elsewhere)
        for number in (2, 3):
            item.setTextAlignment(number, RIGHT)
        return item

    def _vehicles(self) -> QWidget:
        plan, closing, grid = self._plan, self._proposal.closing, QGridLayout()
        grid.setHorizontalSpacing(12)
        collected = text.dotted(tr("Cash collected"), text.currency_sign(self._currency))
        for number, title in enumerate((tr("Vehicle"), tr("Km driven"), collected)):
            grid.addWidget(Label(title, "strong"), 0, number)
        for name in dict.fromkeys(each.vehicle.name for each in plan.circuits):
            line = grid.rowCount()
            self.km[name] = Figure(tr("Km driven"), 1, MOST_KM, planned_km(plan, name), closing.km.get(name))
            grid.addWidget(Line(name), line, 0)
            grid.addWidget(self.km[name], line, 1)
            for number, box in enumerate(self._cash_boxes(name)):
                grid.addWidget(box, line + number, 2)
        grid.setColumnStretch(0, 1)
        hint = Label(
            tr("These are the plan’s figures. Type over those that were different."), "small", wrap=True
        )
        card = frame(column(scrolling(frame(column(grid, hint, STRETCH))), margins=(12, 10, 8, 8)), "card")
        card.setFixedWidth(400)
        return card

    def _cash_boxes(self, vehicle: str) -> Iterator[Figure]:
        """One for the day's currency, and one for each other in which the vehicle's orders have cash."""
        closing, own = self._proposal.closing, self._currency
        due, typed = closing.cash_due(self._plan, vehicle, own), closing.cash_typed(vehicle, own)
        for currency in dict.fromkeys([own, *Closing().cash_due(self._plan, vehicle, own)]):
            box = Figure(tr("Cash collected"), 2, MOST_CASH, due.get(currency, 0.0), typed.get(currency))
            box.setSuffix("" if currency == own else f" {text.currency_sign(currency)}")
            self.cash[vehicle, currency] = box
            yield box

    def _follow_ticks(self) -> None:
        closing = self.closing
        for (name, currency), box in self.cash.items():
            box.expect(closing.cash_due(self._plan, name, self._currency).get(currency, 0.0))
        self.outcome.setText(outcome(len(self.items) - len(closing.failed), len(closing.failed)))


def outcome(delivered: int, failed: int) -> str:
    return text.dotted(
        trn("{count} delivered", "{count} delivered", delivered),
        trn("{count} not delivered", "{count} not delivered", failed) if failed else "",
    )


def _groups(plan: Plan) -> Iterator[tuple[Text, list[Consignment]]]:
    for circuit in plan.circuits:
        yield circuit.label, [stop.consignment for stop in circuit.stops]
    for name in dict.fromkeys(shipment.carrier_name for shipment in plan.carrier):
        yield name or tr("Carrier"), [each.consignment for each in plan.carrier if each.carrier_name == name]
