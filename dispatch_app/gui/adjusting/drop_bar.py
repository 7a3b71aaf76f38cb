"""The places that no list has a row for. The bar covers the tabs while a stop is dragged."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QTabWidget

from dispatch_app.desk.day import targets
from dispatch_app.gui.adjusting.dragging import Answer
from dispatch_app.gui.widgets.basics import Label, row, set_look

TARGETS = (targets.BEST, targets.OWN_TRIP, targets.CARRIER, targets.UNPLANNED)


class DropBar(QFrame):
    def __init__(self, tabs: QTabWidget) -> None:
        super().__init__(tabs)
        self._tabs = tabs
        self.setProperty("look", "cover")
        self.targets = {place: Label(place.words, "target") for place in TARGETS}
        for label in self.targets.values():
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(row(*self.targets.values(), spacing=6, margins=(5, 3, 5, 3)))
        self.hide()

    def showEvent(self, event: QShowEvent) -> None:
        self.setGeometry(0, 0, self._tabs.width(), self._tabs.tabBar().height())
        self.raise_()

    def point_at(self, at: QPoint, order_id: str, answer: Answer) -> None:
        nearest = min(
            self.targets, key=lambda place: abs(self.targets[place].geometry().center().x() - at.x())
        )
        for place, label in self.targets.items():
            set_look(label, "aimed" if place == nearest else "target")
        answer(nearest)

    def point_away(self) -> None:
        for label in self.targets.values():
            set_look(label, "target")
