"""Adding an order, or editing one."""

from collections.abc import Iterable
from contextlib import suppress

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from dispatch_app.desk.book.customers import LASTING
from dispatch_app.desk.orders.fields import FieldError, free_id
from dispatch_app.gui.orders.form import OrderForm
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, filling, menu_text, row
from dispatch_app.model import Customer, Day, Order
from dispatch_app.wording import mark, tr, trc

WIDTH = 800
OFFERS: dict[tuple[str, ...], str] = {
    ("windows",): mark("Keep these hours for {customer}"),
    ("service_min",): mark("Keep this stop time for {customer}"),
    LASTING: mark("Keep these hours and this stop time for {customer}"),
}


class OrderDialog(QDialog):
    entered = Signal(object)
    kept = Signal(object, object)
    """An order, and those of its fields that are to hold for its customer from now on."""
    another_wanted = Signal()

    def __init__(self, day: Day, customers: Iterable[Customer], order: Order | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Edit an order") if order else tr("Add an order"))
        new = Order(
            id=free_id(trc("before an order number", "New"), [each.id for each in day.orders]), customer=""
        )
        self.form = OrderForm(day, customers, order or new)
        self.fault = Label(look="fault", wrap=True)
        self._before, self.may_keep, self.for_customer = order, True, QCheckBox()
        cancel, another = button(tr("Cancel")), button(tr("Add, and type another"))
        keep = button(tr("Save") if order else tr("Add"), "primary")
        keep.setDefault(True)
        buttons = row(filling(self.fault), cancel, another, keep)
        self.setLayout(
            column(self.form, self.for_customer, STRETCH, buttons, spacing=12, margins=(20, 18, 20, 16))
        )
        another.setVisible(order is None)
        self.resize(WIDTH, self.sizeHint().height())
        self.form.setFocus()
        self.for_customer.hide()
        self.form.changed.connect(self.fault.clear)
        self.form.changed.connect(self._offer_to_keep)
        cancel.clicked.connect(self.reject)
        keep.clicked.connect(self._keep)
        another.clicked.connect(lambda: self.another_wanted.emit() if self._keep() else None)

    def _lasting_edits(self) -> list[str]:
        with suppress(FieldError):
            if (
                self._before
                and self.may_keep
                and (order := self.form.order()).customer == self._before.customer
            ):
                return [name for name in LASTING if getattr(order, name) != getattr(self._before, name)]
        return []

    def _offer_to_keep(self) -> None:
        self.for_customer.setVisible(bool(edits := self._lasting_edits()))
        if self._before and edits:
            words = tr(OFFERS[tuple(edits)], customer=self._before.label)
            self.for_customer.setText(menu_text(words))

    def _keep(self) -> bool:
        try:
            order = self.form.order()
        except FieldError as error:
            self.fault.setText(error.said)
            self.form.boxes[error.field].setFocus()
            return False
        if self.for_customer.isChecked() and (edits := self._lasting_edits()):
            self.kept.emit(order, edits)
        self.accept()
        self.entered.emit(order)
        return True
