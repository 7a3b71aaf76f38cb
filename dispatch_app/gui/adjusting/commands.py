"""The Edit menu's actions, and the menus of a stop and of a vehicle, which are made of them."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QCursor
from PySide6.QtWidgets import QMenu, QWidget

from dispatch_app.desk.day import locks, targets
from dispatch_app.desk.day.targets import Place, Way
from dispatch_app.gui.adjusting.editor import Editor, lock_words
from dispatch_app.gui.document import Document, Step
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.gui.shell.planner import Planner
from dispatch_app.gui.widgets.basics import fill_menu, menu_text, tooltip
from dispatch_app.model import Day, Plan
from dispatch_app.model.order import order_id_of
from dispatch_app.wording import Fact, Text, say, text, tr, trn
from dispatch_app.wording.text import dotted

LONGEST_WORDS = 60


class EditCommands(QObject):
    shift_wanted = Signal(str)
    """The planner wants another driver or other hours for the vehicle of this name."""

    def __init__(
        self, document: Document, editor: Editor, planner: Planner, actions: Actions, window: QWidget
    ) -> None:
        super().__init__(window)
        self._document, self._editor, self._actions, self._window = document, editor, actions, window
        self.move_menu, self.vehicles_menu = (
            QMenu(tr("&Move to"), window),
            QMenu(tr("Today’s &vehicles"), window),
        )
        self.move_menu.aboutToShow.connect(self._list_places)
        self.vehicles_menu.aboutToShow.connect(self._list_vehicles)
        on_order: dict[QAction, Callable[[str], None]] = {
            actions.best: partial(editor.move, place=targets.BEST),
            actions.own_trip: partial(editor.move, place=targets.OWN_TRIP),
            actions.to_carrier: partial(editor.move, place=targets.CARRIER),
            actions.unplan: partial(editor.move, place=targets.UNPLANNED),
            actions.earlier: partial(editor.shift, by=-1),
            actions.later: partial(editor.shift, by=1),
            actions.pin: self._pin,
            actions.take_off_piece: self._take_off_piece,
            actions.remove_order: lambda key: editor.remove_order(order_id_of(key)),
        }
        for action, act in on_order.items():
            action.triggered.connect(partial(self._with_selected_order, act))
        actions.choose_place.triggered.connect(lambda: self.move_menu.popup(self._menu_spot()))
        actions.lock.triggered.connect(self._lock)
        actions.lock_trip.triggered.connect(self._lock_trip)
        actions.undo.triggered.connect(editor.undo)
        actions.redo.triggered.connect(editor.redo)
        for signal in (document.selection_changed, planner.state_changed):
            signal.connect(self._enable)
        self._enable()

    @property
    def stop_entries(self) -> list[QAction | None]:
        actions = self._actions
        return [
            *(actions.best, self.move_menu.menuAction(), actions.earlier, actions.later),
            *(actions.own_trip, actions.to_carrier, actions.unplan, actions.take_off_piece, None),
            *(actions.pin, actions.lock_trip, actions.lock),
        ]

    def show_menu(self, at: QPoint) -> None:
        """For whatever is selected."""
        actions, circuit = self._actions, self._document.selected_circuit
        if self._document.selected_order:
            moves = [*self.stop_entries, None] if self._document.plan else []
            days = [actions.go_today, actions.choose_day, None] if actions.go_today.isEnabled() else []
            self._pop_up([*moves, *days, actions.edit_order, actions.remove_order]).popup(at)
        elif circuit:
            self.show_vehicle_menu(circuit.vehicle.name, at)
        else:
            self._pop_up([actions.late_order, actions.add_order, None, actions.undo, actions.redo]).popup(at)

    def show_vehicle_menu(self, name: str, at: QPoint) -> None:
        day, plan, menu = self._document.day, self._document.plan, self._pop_up([])
        own = {n: c for n, c in enumerate(plan.circuits if plan else ()) if c.vehicle.name == name}
        for number, circuit in own.items():
            if circuit.vehicle.max_trips > 1:
                words = lock_words(circuit, number not in self._document.locked_circuits)
                self._offer(menu, words, partial(self.switch_lock, number))
        if own:
            locked = name in self._document.locked
            self._offer(
                menu,
                Fact("step.unlock" if locked else "step.lock", vehicle=name),
                partial(self._editor.lock, name, not locked),
            )
        if day and any(vehicle.name == name for vehicle in day.vehicles):
            self._offer_shift(menu, name)
            self._offer(menu, Fact("step.take_out", vehicle=name), partial(self._editor.take_out, name))
        else:
            self._offer(menu, Fact("step.put_back", vehicle=name), partial(self._editor.put_back, name))
        menu.popup(at)

    def switch_lock(self, circuit: int) -> None:
        """Of the trip with this place in the plan. For a vehicle that goes out once, that is its day."""
        if (plan := self._document.plan) and self._editor.can_edit:
            self._editor.lock_trip(plan.circuits[circuit], circuit not in self._document.locked_circuits)

    def _pop_up(self, entries: list[QAction | None]) -> QMenu:
        menu = QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return fill_menu(menu, entries)

    def _menu_spot(self) -> QPoint:
        area = self._window.frameGeometry()
        return QCursor.pos() if area.contains(QCursor.pos()) else area.center()

    def _offer(self, menu: QMenu, words: Text, act: Callable[[], None]) -> QAction:
        action = menu.addAction(menu_text(words))
        action.setEnabled(self._editor.can_edit)
        action.triggered.connect(lambda: act())
        return action

    def _list_places(self) -> None:
        self.move_menu.clear()
        day, plan, key = self._document.day, self._document.plan, self._document.selection.order_id
        if not (day and plan and key):
            return
        for group in (
            _circuits(plan, self._document.locked_circuits),
            _own_trips(day, plan),
            _named((targets.CARRIER, targets.UNPLANNED)),
        ):
            for words, place in group.items():
                self._offer(self.move_menu, words, partial(self._editor.move, key, place))
            self.move_menu.addSeparator()

    def _list_vehicles(self) -> None:
        self.vehicles_menu.clear()
        state = self._document.state
        for vehicle in (*state.day.vehicles, *state.taken_out) if state else ():
            out = state is not None and vehicle in state.taken_out
            act = partial(self._editor.put_back if out else self._editor.take_out, vehicle.name)
            words = Fact("step.put_back" if out else "step.take_out", vehicle=vehicle.name)
            self._offer(self.vehicles_menu, words, act)
        self.vehicles_menu.addSeparator()
        for vehicle in state.day.vehicles if state else ():
            self._offer_shift(self.vehicles_menu, vehicle.name)

    def _offer_shift(self, menu: QMenu, name: str) -> None:
        self._offer(
            menu, tr("Driver and hours of {vehicle}…", vehicle=name), partial(self.shift_wanted.emit, name)
        )

    def _with_selected_order(self, act: Callable[[str], None], _checked: bool = False) -> None:
        if self._document.selected_order and (key := self._document.selection.order_id):
            act(key)

    def _take_off_piece(self, key: str) -> None:
        if pieces := self._pieces_with(key):
            self._editor.take_off_piece(pieces[0])

    def _pieces_with(self, key: str | None) -> list[str]:
        """The keys of the split order's pieces that travel together."""
        advice, order = self._document.advice_for(key), self._document.order(key)
        return (
            [o.key for o in advice.consignment.orders if o.piece and o.id == order.id]
            if advice and order
            else []
        )

    def _lock_trip(self) -> None:
        if (plan := self._document.plan) and (circuit := self._document.selected_circuit):
            self.switch_lock(plan.circuits.index(circuit))

    def _pin(self, order_id: str) -> None:
        order, circuit = self._document.selected_order, self._document.selected_circuit
        self._editor.pin(
            order_id, circuit.vehicle.name if circuit and order and not order.pinned_to else None
        )

    def _lock(self) -> None:
        if circuit := self._document.selected_circuit:
            self._editor.lock(circuit.vehicle.name, circuit.vehicle.name not in self._document.locked)

    def _enable(self) -> None:
        actions, document = self._actions, self._document
        order, circuit, editable = document.selected_order, document.selected_circuit, self._editor.can_edit
        movable = order is not None and self._editor.can_move_order(order.id)
        is_pinned = bool(order and order.pinned_to)
        for allowed, group in (
            (editable, (actions.add_order, actions.late_order, self.vehicles_menu.menuAction())),
            (editable and order, (actions.edit_order, actions.remove_order)),
            (movable, (actions.best, actions.own_trip, actions.to_carrier, actions.unplan)),
            (movable, (actions.choose_place, self.move_menu.menuAction())),
            (movable and circuit, (actions.earlier, actions.later)),
            (editable and order and (circuit or is_pinned), (actions.pin,)),
            (self._editor.can_undo and document.done, (actions.undo,)),
            (self._editor.can_undo and document.undone, (actions.redo,)),
            (editable and circuit, (actions.lock, actions.lock_trip)),
            (movable, (actions.take_off_piece,)),
        ):
            for action in group:
                action.setEnabled(bool(allowed))
        actions.take_off_piece.setVisible(len(self._pieces_with(document.selection.order_id)) > 1)
        actions.lock_trip.setVisible(circuit is not None and circuit.vehicle.max_trips > 1)
        self._name_actions(is_pinned=is_pinned)

    def _name_actions(self, *, is_pinned: bool) -> None:
        actions, document, circuit = self._actions, self._document, self._document.selected_circuit
        pin, lock = tr("&Pin to its vehicle"), tr("Loc&k its vehicle")
        if circuit:
            vehicle, is_locked = menu_text(circuit.vehicle.name), circuit.vehicle.name in document.locked
            pin = tr("&Pin to {vehicle}", vehicle=vehicle)
            lock = tr("Unloc&k {vehicle}" if is_locked else "Loc&k {vehicle}", vehicle=vehicle)
        if circuit and document.state:
            trip_words = lock_words(circuit, not locks.is_locked(document.state, circuit))
            actions.lock_trip.setText(menu_text(trip_words))
        actions.pin.setText(tr("Un&pin") if is_pinned else pin)
        actions.lock.setText(lock)
        _name_step(actions.undo, tr("&Undo"), document.done)
        _name_step(actions.redo, tr("&Redo"), document.undone)


def _name_step(action: QAction, verb: str, steps: Sequence[Step]) -> None:
    step = " ".join(say(steps[-1].words).split()) if steps else ""
    short = step if len(step) <= LONGEST_WORDS else f"{step[:LONGEST_WORDS]}…"
    action.setText(f"{verb}: {menu_text(short)}" if step else verb)
    action.setToolTip(tooltip(verb.replace("&", ""), step))


def _circuits(plan: Plan, locked: frozenset[int]) -> dict[Text, Place]:
    return {
        dotted(
            say(circuit.label),
            trn("{count} stop", "{count} stops", len(circuit.stops)),
            text.load(circuit.load),
            tr("locked") if number in locked else "",
        ): targets.on_circuit(circuit)
        for number, circuit in enumerate(plan.circuits)
    }


def _own_trips(day: Day, plan: Plan) -> dict[Text, Place]:
    """On each vehicle that has a trip to spare."""
    trips = [circuit.vehicle.name for circuit in plan.circuits]
    spare = [vehicle.name for vehicle in day.vehicles if trips.count(vehicle.name) < vehicle.max_trips]
    return _named(Place(Way.OWN_TRIP, name) for name in spare)


def _named(places: Iterable[Place]) -> dict[Text, Place]:
    return {place.words: place for place in places}
