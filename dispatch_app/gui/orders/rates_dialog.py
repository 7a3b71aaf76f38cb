"""Asks for the cost per km of the vehicles that came without one."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from dispatch_app.desk.orders.fields import FieldError, read_typed
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, frame, row, scrolling, set_look
from dispatch_app.model import Day
from dispatch_app.wording import text, tr
from dispatch_app.workbook.fields import VEHICLES

WIDTH = 460
ROW_HEIGHT = 38
MOST_ROWS = 10


class RatesDialog(QDialog):
    entered = Signal(object)
    """The rates, by vehicle."""

    def __init__(self, day: Day, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Cost per km"))
        self.boxes = {vehicle.name: QLineEdit() for vehicle in day.vehicles if vehicle.rate_assumed}
        form = QFormLayout()
        for name, box in self.boxes.items():
            box.setAccessibleName(name)
            form.addRow(
                Label(name), row(box, Label(f"{text.currency_sign(day.settings.currency)}/km", "muted"))
            )
        rows = scrolling(frame(form))
        rows.setMinimumHeight(ROW_HEIGHT * min(len(self.boxes), MOST_ROWS) + 16)
        about = tr(
            "What does one km cost you, with fuel, tyres and servicing? The rate holds for this day, and is "
            "kept for vehicles that are in your master data."
        )
        self.fault = Label(look="fault", wrap=True)
        cancel, keep = button(tr("Cancel")), button(tr("Save"), "primary")
        keep.setDefault(True)
        card = frame(column(rows, margins=(2, 2, 2, 2)), "card")
        parts = (Label(about, wrap=True), card, self.fault, row(STRETCH, cancel, keep))
        self.setLayout(column(*parts, spacing=10, margins=(20, 18, 20, 16)))
        self.resize(WIDTH, self.heightForWidth(WIDTH))
        next(iter(self.boxes.values())).setFocus()
        cancel.clicked.connect(self.reject)
        keep.clicked.connect(self._keep)

    def _keep(self) -> None:
        rates = {}
        for name, box in self.boxes.items():
            set_look(box, "")
            try:
                rates[name] = read_typed(box.text(), VEHICLES["Cost per km"])
            except FieldError as error:
                self.fault.setText(error.said)
                set_look(box, "wrong")
                box.setFocus()
                return
        self.accept()
        self.entered.emit({name: rate for name, rate in rates.items() if rate is not None})
