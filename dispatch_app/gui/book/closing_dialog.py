"""Closing the day where not all went as planned: what was not delivered and why, the km and the cash."""

from collections.abc import Iterator

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDoubleSpinBox,
    QGridLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from dispatch_app.desk.views.particulars import cash_in_column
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
from dispatch_app.model.closing import Closing, planned_km, sent_out
from dispatch_app.store import SavedDay
from dispatch_app.wording import Text, mark, say, text, tr, trn

MOST_KM, MOST_CASH = 9_999, 999_999_999
REASON, PART = 4, 5
REASONS = (mark("Nobody there"), mark("Refused"), mark("No time left"), mark("Not loaded"), mark("Damaged"))
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Figure(QDoubleSpinBox):
    """Shows what is expected until the planner types something else."""

    def __init__(self, name: str, decimals: int, most: float, expected: float) -> None:
        super().__init__(decimals=decimals, maximum=most)
        self.setAlignment(RIGHT)
        self.setAccessibleName(name)
        self.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
        self.setFixedWidth(104)
        self.setValue(expected)
        self._expected = self.value()

    @property
    def typed(self) -> float | None:
        return None if self.value() == self._expected else self.value()

    def expect(self, expected: float) -> None:
        typed = self.typed
        self.setValue(expected)
        self._expected = self.value()
        self.setValue(expected if typed is None else typed)


class ClosingDialog(QDialog):
    def __init__(self, state: SavedDay, parent: QWidget) -> None:
        super().__init__(parent)
        assert state.plan
        self._plan = state.plan
        dialogs.set_up(self, tr("Close the day"), QSize(1240, 620))
        self.items: dict[str, QTreeWidgetItem] = {}
        """By the key of the order."""
        self.reasons: dict[str, QComboBox] = {}
        self.parts: dict[str, Figure] = {}
        """Both for the orders that are ticked. A part is what was delivered all the same."""
        self._sent = {order.key: order for order in sent_out(state.plan)}
        self.km: dict[str, Figure] = {}
        self.cash: dict[tuple[str, str], Figure] = {}
        """By vehicle and currency."""
        self._currency = state.day.settings.currency
        self.orders, self.outcome = self._list_orders(), Line("", "muted")
        self.close_button, cancel = button(tr("Close the day"), "primary"), button(tr("Cancel"))
        self.close_button.setDefault(True)
        self.close_button.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        advice = tr("Tick what was not delivered, or not whole. What is missing stays in the order book.")
        halves = row(frame(column(self.orders, margins=(4, 4, 4, 4)), "card"), spacing=12)
        halves.setStretch(0, 1)
        if state.plan.circuits:
            halves.addWidget(self._vehicles())
        self.setLayout(
            column(
                Label(tr("Close {date:long_date}", date=state.day.date), "title"),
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
        reasons = {key: words for key, box in self.reasons.items() if (words := box.currentText().strip())}
        parts = {
            key: box.value() / _measure(self._sent[key])[0] for key, box in self.parts.items() if box.value()
        }
        whole = {key for key, box in self.parts.items() if box.value() >= box.maximum()}
        return Closing(
            failed=frozenset(self.parts.keys() - whole),
            reasons={key: words for key, words in reasons.items() if key not in whole},
            parts={key: share for key, share in parts.items() if key not in whole},
            km=km,
            cash=cash,
            foreign_cash=foreign,
        )

    def _list_orders(self) -> QTreeWidget:
        tree = QTreeWidget()
        tree.setRootIsDecorated(False)
        tree.setItemsExpandable(False)
        tree.setAccessibleName(tr("Not delivered"))
        tree.setHeaderLabels(
            [tr("Not delivered"), tr("Order"), tr("kg"), tr("Cash due"), tr("Reason"), tr("Part delivered")]
        )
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
        for number, width in ((REASON, 170), (PART, 120)):
            tree.header().setSectionResizeMode(number, QHeaderView.ResizeMode.Fixed)
            tree.setColumnWidth(number, width)
        for number in (2, 3):
            tree.headerItem().setTextAlignment(number, RIGHT)
        return tree

    def _item(self, group: QTreeWidgetItem, order: Order) -> QTreeWidgetItem:
        name = tr("{order}, piece {piece}", order=order.id, piece=order.piece) if order.piece else order.id
        cash = cash_in_column(order)
        item = QTreeWidgetItem(group, [say(order.heading), name, text.number(order.load.kg), cash])
        item.setCheckState(0, Qt.CheckState.Unchecked)
        item.setToolTip(0, tooltip(order.address))
        for number in (2, 3):
            item.setTextAlignment(number, RIGHT)
        return item

    def _vehicles(self) -> QWidget:
        plan, grid = self._plan, QGridLayout()
        grid.setHorizontalSpacing(12)
        collected = text.dotted(tr("Cash collected"), text.currency_sign(self._currency))
        for number, title in enumerate((tr("Vehicle"), tr("Km driven"), collected)):
            grid.addWidget(Label(title, "strong"), 0, number)
        for name in dict.fromkeys(each.vehicle.name for each in plan.circuits):
            line = grid.rowCount()
            self.km[name] = Figure(tr("Km driven"), 1, MOST_KM, planned_km(plan, name))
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
        own = self._currency
        due = Closing().cash_due(self._plan, vehicle, own)
        for currency in dict.fromkeys([own, *due]):
            box = Figure(tr("Cash collected"), 2, MOST_CASH, due.get(currency, 0.0))
            box.setSuffix("" if currency == own else f" {text.currency_sign(currency)}")
            self.cash[vehicle, currency] = box
            yield box

    def _ask_more(self, key: str) -> None:
        """Gives a ticked order its boxes for the reason and for the part that was delivered."""
        amount, unit = _measure(self._sent[key])
        self.reasons[key] = reason = QComboBox(editable=True)
        reason.setAccessibleName(tr("Reason"))
        reason.setStyleSheet("QComboBox { padding: 1px 6px; min-height: 18px }")
        reason.addItems(["", *map(tr, REASONS)])
        self.parts[key] = part = Figure(tr("Part delivered"), 2 if amount < 10 else 1, amount, 0)
        part.setSuffix(f" {unit}")
        part.valueChanged.connect(self._follow_ticks)
        self.orders.setItemWidget(self.items[key], REASON, reason)
        self.orders.setItemWidget(self.items[key], PART, part)

    def _follow_ticks(self) -> None:
        for key, item in self.items.items():
            is_ticked = item.checkState(0) is Qt.CheckState.Checked
            if is_ticked and key not in self.parts:
                self._ask_more(key)
            elif key in self.parts and not is_ticked:
                del self.parts[key], self.reasons[key]
                self.orders.removeItemWidget(item, REASON)
                self.orders.removeItemWidget(item, PART)
        closing = self.closing
        for (name, currency), box in self.cash.items():
            box.expect(closing.cash_due(self._plan, name, self._currency).get(currency, 0.0))
        self.outcome.setText(outcome(self._plan, closing))


def outcome(plan: Plan, closing: Closing) -> str:
    """Returns how many of the orders and pieces that went out were delivered, in part, and not at all."""
    partly, failed = len(closing.parts), len(closing.failed - closing.parts.keys())
    return text.dotted(
        trn("{count} delivered", "{count} delivered", len(sent_out(plan)) - partly - failed),
        trn("{count} partly delivered", "{count} partly delivered", partly) if partly else "",
        trn("{count} not delivered", "{count} not delivered", failed) if failed else "",
    )


def _measure(order: Order) -> tuple[float, str]:
    """Returns the amount and the unit in which a part of the order is stated."""
    items = order.items
    if len(items) == 1 and items[0].quantity and items[0].unit:
        return items[0].quantity, items[0].unit
    return (order.load.kg, "kg") if order.load.kg else (100, "%")


def _groups(plan: Plan) -> Iterator[tuple[Text, list[Consignment]]]:
    for circuit in plan.circuits:
        yield circuit.label, [stop.consignment for stop in circuit.stops]
    for name in dict.fromkeys(shipment.carrier_name for shipment in plan.carrier):
        yield name or tr("Carrier"), [each.consignment for each in plan.carrier if each.carrier_name == name]
