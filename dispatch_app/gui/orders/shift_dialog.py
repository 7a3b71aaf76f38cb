"""Gives a vehicle another driver or other hours, for one date."""

import datetime as dt
import math

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from dispatch_app.desk.orders.fields import DAY, FieldError, read_typed
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, row
from dispatch_app.model import Vehicle
from dispatch_app.wording import text, tr
from dispatch_app.workbook.fields import VEHICLES, title

WIDTH = 440


class ShiftDialog(QDialog):
    entered = Signal(str, float, float)
    """The driver, the start and the end."""

    def __init__(self, vehicle: Vehicle, usual: Vehicle, date: dt.date, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Driver and hours"))
        self._usual = usual
        self.boxes = {name: QLineEdit() for name in ("Driver", "Start", "End")}
        form = QFormLayout()
        for name, box in self.boxes.items():
            box.setAccessibleName(title(name))
            form.addRow(Label(title(name)), box)
        self.fault = Label(look="fault", wrap=True)
        restore, cancel, keep = (
            button(tr("As usual"), "link"),
            button(tr("Cancel")),
            button(tr("Save"), "primary"),
        )
        keep.setDefault(True)
        restore.setVisible(vehicle != usual)
        about = Label(tr("This holds for {date:long_date} only.", date=date), "muted", wrap=True)
        parts = (Label(vehicle.name, "title"), about, form, self.fault, row(restore, STRETCH, cancel, keep))
        self.setLayout(column(*parts, spacing=10, margins=(20, 18, 20, 16)))
        self.resize(WIDTH, self.heightForWidth(WIDTH))
        self._show(vehicle)
        restore.clicked.connect(lambda: self._show(usual))
        cancel.clicked.connect(self.reject)
        keep.clicked.connect(self._keep)

    def _show(self, vehicle: Vehicle) -> None:
        end = text.clock(vehicle.end % DAY) if math.isfinite(vehicle.end) else ""
        for box, words in zip(
            self.boxes.values(), (vehicle.driver, text.clock(vehicle.start), end), strict=True
        ):
            box.setText(words)

    def _keep(self) -> None:
        try:
            start, end = (read_typed(self.boxes[name].text(), VEHICLES[name]) for name in ("Start", "End"))
        except FieldError as error:
            self.fault.setText(error.said)
            self.boxes[error.field].setFocus()
            return
        start = self._usual.start if start is None else float(start)
        end = math.inf if end is None else float(end) + DAY * (end <= start)
        self.accept()
        self.entered.emit(self.boxes["Driver"].text().strip(), start, end)
