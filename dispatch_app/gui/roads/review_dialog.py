"""The list of doubtful addresses. The planner puts one right by dragging its pin."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QBoxLayout, QDialog, QLineEdit, QListWidget, QWidget

from dispatch_app.gui.map.pin_map import PinMap
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, row
from dispatch_app.gui.widgets.theme import Theme
from dispatch_app.model import Position
from dispatch_app.model.fetched import Pin
from dispatch_app.roads import RoadError, RoutePlanner, Service, corrections, towns
from dispatch_app.roads.doubts import Concern, concern, is_question, needs_a_look
from dispatch_app.wording import say, tr, trn
from dispatch_app.wording.errors import UserError
from dispatch_app.wording.text import dotted

LIST_WIDTH = 330
AROUND_TEXT = QSize(90, 18)
"""An item's icon, its padding and the scroll bar."""
_ICONS: dict[Concern, tuple[str, ...]] = {
    Concern.LOST: ("problem", "bad"),
    Concern.CONTRADICTION: ("warning", "warn"),
    Concern.CHOICE: ("search", "warn"),
}
_DEGREES = r"(-?\d+(?:[.,]\d+)?)\s*°?\s*"
_COORDINATES = re.compile(rf"\s*{_DEGREES}([NS]?)[\s,;]+{_DEGREES}([EW]?)\s*", re.IGNORECASE)


class ReviewDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        theme: Theme,
        tasks: Tasks,
        planner: RoutePlanner,
        listed: Sequence[Pin],
        placed: Sequence[Pin],
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Check addresses"))
        self._theme, self._pins = theme, sorted(listed, key=concern, reverse=True)
        self._is_estimate = planner.settings.service is Service.ESTIMATE
        self.moved: dict[Pin, Position] = {}
        """Those that were dragged or confirmed; they are remembered when the dialog is accepted."""
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Addresses"))
        self.list.setWordWrap(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setFixedWidth(LIST_WIDTH)
        self.list.addItems([""] * len(self._pins))
        self.map = PinMap(
            theme, tasks, planner, [pin.position for pin in placed if pin.position and pin.on_road]
        )
        self.coordinates, self.confirm = QLineEdit(), button(tr("This pin is right"))
        self.coordinates.setAccessibleName(tr("Latitude and longitude"))
        self.coordinates.setPlaceholderText(tr("Or paste, such as 50.0386, 15.7792"))
        self.note, self.go_on, cancel = (
            Label(look="muted", wrap=True),
            button(tr("Go on"), "primary"),
            button(tr("Cancel")),
        )
        self._lay_out(row(self.note, cancel, self.go_on))

        self.list.currentRowChanged.connect(self._show_current)
        self.map.moved.connect(lambda *degrees: self._move(Position(*degrees)))
        self.map.failed.connect(self._map_failed)
        self.coordinates.editingFinished.connect(self._take_coordinates)
        self.confirm.clicked.connect(self._confirm)
        self.go_on.clicked.connect(self._remember)
        cancel.clicked.connect(self.reject)
        self.finished.connect(self.map.stop)
        self._show_pins()
        self.list.setCurrentRow(0)
        tasks.run(towns.warm_up)  # Remembering a pin asks whether its address is only a town.

    @property
    def _current(self) -> Pin:
        return self._pins[self.list.currentRow()]

    def _lay_out(self, buttons: QBoxLayout) -> None:
        doubts = sum(needs_a_look(pin, for_estimate=self._is_estimate) for pin in self._pins)
        title = tr("Every address was found")
        if doubts:
            title = trn("{count} place to check", "{count} places to check", doubts)
        advice = tr("Drag a pin to where the driver should stop, or click the map. Dispatch remembers it.")
        heading = column(Label(title, "title"), Label(advice, "muted", wrap=True), spacing=4)
        right = column(self.map, row(Label(tr("Coordinates")), self.coordinates, STRETCH, self.confirm))
        right.setStretch(0, 1)
        self.coordinates.setMinimumWidth(250)
        buttons.setStretch(0, 1)
        layout = column(
            heading, row(self.list, right, spacing=12), buttons, spacing=14, margins=(20, 20, 20, 16)
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.resize(1000, 640)

    def _map_failed(self, error: Exception) -> None:
        cause = error.said if isinstance(error, UserError) else str(error)
        self.note.setText(tr("The map cannot be shown: {error}", error=cause))

    def _show_pins(self) -> None:
        for number, pin in enumerate(self._pins):
            if pin in self.moved:
                state, icon = tr("Placed by you."), self._theme.icon("edit", "good")
            elif pin.doubt:
                state = say(pin.doubt)
                icon = self._theme.icon(*_ICONS.get(concern(pin), ("info",)))
            else:
                state, icon = "", self._theme.icon("map")
            address = dotted(pin.address, "" if pin.postcode in pin.address else pin.postcode)
            lines = say(pin.name), address, state
            item = self.list.item(number)
            item.setText("\n".join(filter(None, lines)))
            item.setIcon(icon)
            # Qt wraps without the style sheet's padding, and then cuts off the last line.
            room = LIST_WIDTH - AROUND_TEXT.width()
            words = self.list.fontMetrics().boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap, item.text())
            item.setSizeHint(QSize(room, words.height() + AROUND_TEXT.height()))
        lost = sum(pin not in self.moved and not pin.is_usable for pin in self._pins)
        note = trn(
            "No vehicle can be sent to {count} place marked in red.",
            "No vehicle can be sent to {count} places marked in red.",
            lost,
        )
        unsettled = len(self._unsettled())
        question = trn(
            "Move or confirm {count} more pin to go on.",
            "Move or confirm {count} more pins to go on.",
            unsettled,
        )
        self.note.setText(" ".join(filter(None, [question if unsettled else "", note if lost else ""])))

    def _unsettled(self) -> list[Pin]:
        return [pin for pin in self._pins if is_question(pin) and pin not in self.moved]

    def _show_current(self) -> None:
        self._show_coordinates()
        self.map.show_pin(self.moved.get(self._current, self._current.position))

    def _show_coordinates(self) -> None:
        position = self.moved.get(self._current, self._current.position)
        self.coordinates.setText(f"{position.latitude:.5f}, {position.longitude:.5f}" if position else "")
        self.confirm.setEnabled(self._current in self.moved or self._current.is_usable)

    def _move(self, position: Position) -> None:
        self.moved[self._current] = Position(round(position.latitude, 6), round(position.longitude, 6))
        self._show_coordinates()
        self._show_pins()

    def _take_coordinates(self) -> bool:
        if not self.coordinates.isModified() or not self.coordinates.text().strip():
            return True
        if position := _position(self.coordinates.text()):
            self._move(position)
            self.map.show_pin(position)
        else:
            self.note.setText(tr("Give latitude and then longitude, in degrees, such as 50.0386, 15.7792."))
        return position is not None

    def _confirm(self) -> None:
        if position := self.moved.get(self._current, self._current.position):
            self._move(position)
        self.list.setCurrentRow(min(self.list.currentRow() + 1, len(self._pins) - 1))

    def _remember(self) -> None:
        if not self._take_coordinates():
            return
        if unsettled := self._unsettled():
            self.list.setCurrentRow(self._pins.index(unsettled[0]))
            self._show_pins()
            return
        try:
            if self.moved:
                corrections.remember(self.moved)
        except RoadError as error:
            self.note.setText(error.said)
        else:
            self.accept()


def _position(typed: str) -> Position | None:
    """As map sites copy them: `50.0386, 15.7792` or `50.0386N, 15.7792E`."""
    if not (match := _COORDINATES.fullmatch(typed)):
        return None
    north, east = (
        float(match[n].replace(",", ".")) * (-1 if match[n + 1].upper() in ("S", "W") else 1) for n in (1, 3)
    )
    return Position(north, east) if abs(north) <= 90 and abs(east) <= 180 and (north or east) else None
