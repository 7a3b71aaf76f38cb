"""The tick boxes beside the preview, which choose the parts and the vehicles to print."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from dispatch_app.gui.day.marks import mark_icon
from dispatch_app.gui.widgets.basics import STRETCH, Label, column, menu_text
from dispatch_app.model import Day, Decision, Plan
from dispatch_app.reports.colours import vehicle_colour
from dispatch_app.reports.paper import Contents, Part
from dispatch_app.wording import say, text, tr

VEHICLES_PARTS = frozenset({Part.DRIVERS, Part.LOADING})


class ContentsChoice(QWidget):
    """Offers only what the plan has."""

    changed = Signal()

    def __init__(self, day: Day, plan: Plan) -> None:
        super().__init__()
        has = dict.fromkeys(VEHICLES_PARTS, bool(plan.circuits)) | {Part.HAND_OVER: bool(plan.carrier)}
        self.parts = {part: self._box(part.label) for part in Part if has.get(part, True)}
        self.vehicles: dict[str, QCheckBox] = {}
        for name, vehicle in {each.vehicle.name: each.vehicle for each in plan.circuits}.items():
            self.vehicles[name] = box = self._box(text.dotted(say(name), vehicle.driver))
            box.setIcon(mark_icon(Decision.CIRCUIT, vehicle_colour(day, vehicle)))
        self.all_vehicles = QCheckBox(tr("All vehicles"))
        self.all_vehicles.setChecked(True)
        self.all_vehicles.clicked.connect(self._tick_all)
        fleet = [self.all_vehicles, *self.vehicles.values()] if len(self.vehicles) > 1 else []
        layout = column(Label(tr("What to print"), "muted"), *self.parts.values(), *fleet, STRETCH)
        layout.insertSpacing(len(self.parts) + 1, 12)
        self.setLayout(layout)

    @property
    def contents(self) -> Contents:
        """Has no parts if nothing would be printed."""
        parts = frozenset(part for part, box in self.parts.items() if box.isChecked())
        without = frozenset(name for name, box in self.vehicles.items() if not box.isChecked())
        return Contents(parts if len(without) < len(self.vehicles) else parts - VEHICLES_PARTS, without)

    def _box(self, words: str) -> QCheckBox:
        box = QCheckBox(menu_text(words))
        box.setChecked(True)
        box.clicked.connect(self._follow)
        return box

    def _tick_all(self, ticked: bool) -> None:
        for box in self.vehicles.values():
            box.setChecked(ticked)
        self._follow()

    def _follow(self) -> None:
        self.all_vehicles.setChecked(all(box.isChecked() for box in self.vehicles.values()))
        matters = any(box.isChecked() for part, box in self.parts.items() if part in VEHICLES_PARTS)
        for box in (self.all_vehicles, *self.vehicles.values()):
            box.setEnabled(matters)
        self.changed.emit()
