"""The day on the planner's desk. Panels read it and listen to it, and never talk to each other.

Its whole state is one frozen SavedDay. A change is a named step from one state to the next, so undo
and saving need to know nothing about the kinds of change.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from dispatch_app.desk import locks
from dispatch_app.desk.selection import NOTHING, Selection
from dispatch_app.model import Advice, Circuit, Day, Decision, Objective, Order, Plan
from dispatch_app.model.day import Scenery, order_id_of
from dispatch_app.store import SavedDay
from dispatch_app.wording import Fact, say, tr

UNDO_STEPS = 500


@dataclass(frozen=True)
class Step:
    words: Fact
    """A fact, so that it follows the language."""
    before: SavedDay
    after: SavedDay


class Document(QObject):
    opened = Signal()
    """Another day is on the desk, or none. All the other signals follow."""
    day_changed = Signal()
    plan_changed = Signal()
    """Follows every change of state."""
    selection_changed = Signal()
    outdated_changed = Signal()
    scenery_changed = Signal()
    stepped = Signal(str)
    """A change was made, undone or redone; with its words."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.state: SavedDay | None = None
        self.plan_before: Plan | None = None
        """The plan before the last step, to tell what that step cost."""
        self.done: deque[Step] = deque(maxlen=UNDO_STEPS)
        self.undone: list[Step] = []
        self.outdated = False
        """The workbook has been saved since it was read."""
        self.selection = NOTHING
        self.scenery = Scenery()
        self._advice: dict[str, list[Advice]] = {}
        self._circuits: dict[str, int] = {}

    @property
    def day(self) -> Day | None:
        return self.state.day if self.state else None

    @property
    def drawn_day(self) -> Day | None:
        """The day with its road shapes and streets, for maps."""
        return replace(self.state.day, scenery=self.scenery) if self.state else None

    @property
    def plan(self) -> Plan | None:
        return self.state.plan if self.state else None

    @property
    def path(self) -> Path | None:
        return self.state.source if self.state else None

    @property
    def name(self) -> str:
        return self.path.stem if self.path else tr("Typed orders")

    @property
    def objective(self) -> Objective:
        """For the next plan; the present plan knows its own."""
        return (
            (self.state.objective or self.state.day.default_objective)
            if self.state
            else Objective.SHORTEST_KM
        )

    @property
    def is_closed(self) -> bool:
        """Its plan is past, and no longer to be changed."""
        return self.state is not None and self.state.closing is not None

    @property
    def locked(self) -> frozenset[str]:
        return self.state.locked if self.state else frozenset()

    @property
    def locked_circuits(self) -> frozenset[int]:
        return locks.locked_circuits(self.state) if self.state else frozenset()

    @property
    def currency(self) -> str:
        return self.day.settings.currency if self.day else ""

    @property
    def orders(self) -> tuple[Order, ...]:
        return self.day.orders if self.day else ()

    @property
    def broken_rules(self) -> tuple[Fact, ...]:
        return self.plan.broken_rules if self.plan else ()

    @property
    def selected_order(self) -> Order | None:
        return self.order(self.selection.order_id)

    @property
    def selected_circuit(self) -> Circuit | None:
        """The one that is selected, or that carries the selected order."""
        order_id, number = self.selection.order_id, self.selection.circuit
        number = number if order_id is None else self.circuit_of(order_id)
        return self.plan.circuits[number] if self.plan and number is not None else None

    def order(self, order_id: str | None) -> Order | None:
        """The whole order, also for the key of a piece."""
        wanted = order_id and order_id_of(order_id)
        return next((order for order in self.orders if order.id == wanted), None)

    def parts_of(self, order_id: str | None) -> list[Advice]:
        """On each consignment that holds the order or piece; several only for a split order's id."""
        return self._advice.get(order_id or "", [])

    def advice_for(self, order_id: str | None) -> Advice | None:
        """Of a split order, a part that is unplanned matters most."""
        parts = self.parts_of(order_id)
        return min(parts, key=lambda part: part.decision is not Decision.UNPLANNED, default=None)

    def circuit_of(self, order_id: str) -> int | None:
        """The place in the plan of the circuit that carries this order."""
        advice = self.advice_for(order_id)
        return self._circuits.get(advice.consignment.keys[0]) if advice else None

    def open(self, state: SavedDay | None, done: Iterable[Step] = (), undone: Iterable[Step] = ()) -> None:
        """The steps are those of a day that another window had open."""
        self.done, self.undone = deque(done, UNDO_STEPS), list(undone)
        self.plan_before, self.selection, self.outdated, self.scenery = None, NOTHING, False, Scenery()
        self._hold(state)
        self.opened.emit()
        self.day_changed.emit()
        self._announce()

    def change(self, words: Fact, state: SavedDay) -> None:
        """Take a step that can be undone. `words` say what it does, such as `Lock Van 1`."""
        if self.state is not None and state != self.state:
            self.undone = [Step(words, self.state, state)]
            self.redo()

    def undo(self) -> None:
        if self.done:
            self.undone.append(step := self.done.pop())
            self._step_to(step.before, tr("Undone: {step}", step=step.words))

    def redo(self) -> None:
        if self.undone:
            self.done.append(step := self.undone.pop())
            self._step_to(step.after, say(step.words))

    def set_objective(self, objective: Objective) -> None:
        if self.state and objective is not self.objective:
            self.change(
                Fact("step.objective", objective=objective.label), replace(self.state, objective=objective)
            )

    def set_outdated(self, outdated: bool) -> None:
        self.outdated = outdated
        self.outdated_changed.emit()

    def set_scenery(self, scenery: Scenery) -> None:
        self.scenery = scenery
        self.scenery_changed.emit()

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def _step_to(self, state: SavedDay, words: str) -> None:
        day, circuit, self.plan_before = self.day, self.selected_circuit, self.plan
        self._hold(state)
        self.selection = self._selection_after(circuit)
        if state.day is not day:
            self.day_changed.emit()
        self._announce()
        self.stepped.emit(" ".join(words.split()))

    def _selection_after(self, circuit: Circuit | None) -> Selection:
        """Circuits are numbered anew; orders stay what they were."""
        if self.selection.order_id is not None:
            if order := self.selected_order:
                return self.selection if self.parts_of(self.selection.order_id) else Selection(order.id)
            return NOTHING
        labels = [each.label for each in self.plan.circuits] if self.plan else []
        return (
            Selection(circuit=labels.index(circuit.label)) if circuit and circuit.label in labels else NOTHING
        )

    def _announce(self) -> None:
        self.plan_changed.emit()
        self.selection_changed.emit()

    def _hold(self, state: SavedDay | None) -> None:
        self.state = state
        plan = self.plan
        self._advice = {}
        for advice in plan.advice if plan else ():
            for name in {*advice.consignment.keys, *advice.consignment.order_ids}:
                self._advice.setdefault(name, []).append(advice)
        self._circuits = {
            stop.consignment.keys[0]: number
            for number, circuit in enumerate(plan.circuits if plan else ())
            for stop in circuit.stops
        }
