"""The day on the planner's desk. Panels read it and listen to it, and never talk to each other.

Its whole state is one frozen SavedDay. A change is a named step from one state to the next, with the rows
of the order book that it changed, so undo and saving need to know nothing about the kinds of change.
"""

import datetime as dt
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from dispatch_app.desk.book import days, editing
from dispatch_app.desk.book.book import Book, Change
from dispatch_app.desk.day import locks
from dispatch_app.desk.day.selection import NOTHING, Selection
from dispatch_app.model import Advice, Circuit, Day, Decision, Objective, Order, Plan
from dispatch_app.model.fetched import Scenery
from dispatch_app.model.order import order_id_of
from dispatch_app.store import FIRM_BOOK, OpenDay, SavedDay, Store
from dispatch_app.store.book import Rows
from dispatch_app.wording import Fact, say, tr

UNDO_STEPS = 500


@dataclass(frozen=True)
class Step:
    words: Fact
    """A fact, so that it follows the language."""
    before: SavedDay | None
    after: SavedDay | None
    change: Change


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
    booked = Signal(object)
    """The planner has taken a new step; with its change to the book."""

    def __init__(self, store: Store, parent: QObject) -> None:
        super().__init__(parent)
        self.store = store
        self.books: dict[str, Book] = {}
        """The order books that this window has opened, by name."""
        self.default_objective: Callable[[Day], Objective] = lambda day: day.default_objective
        self._day_id = 0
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
        """For files that are made from the day."""
        return str(self.day.date) if self.day else ""

    @property
    def book(self) -> Book:
        """The order book of the day, or else the firm's."""
        return self.book_named((self.state.book if self.state else None) or FIRM_BOOK)

    @property
    def open_day(self) -> OpenDay | None:
        if (state := self.state) is None:
            return None
        return OpenDay(state.book, state.day.date, self._day_id if state.book is None else 0)

    @property
    def unclosed(self) -> list[dt.date]:
        """The earlier dates whose plans are still to be closed."""
        state = self.state
        return days.unclosed_before(self.book, state.day.date) if state and state.book is not None else []

    @property
    def objective(self) -> Objective:
        """For the next plan; the present plan knows its own."""
        if self.state is None:
            return Objective.SHORTEST_KM
        return self.state.objective or self.default_objective(self.state.day)

    @property
    def is_closed(self) -> bool:
        """Whether its plan is past, and no longer to be changed."""
        return self.state is not None and (self.state.closing is not None or self.state.book is None)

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

    def book_named(self, name: str) -> Book:
        if name not in self.books:
            self.books[name] = Book(self.store, name)
        return self.books[name]

    def apply(self, book: str, rows: Rows) -> None:
        """Changes the book. The rows are saved when the next state is announced."""
        self.book_named(book).apply(rows)

    def open(
        self, state: SavedDay | None, done: Iterable[Step] = (), undone: Iterable[Step] = (), day_id: int = 0
    ) -> None:
        """The steps are those of a day that another window had open. A day outside the books needs its id."""
        self.done, self.undone, self._day_id = deque(done, UNDO_STEPS), list(undone), day_id
        self._turn_to(state)

    def change(self, words: Fact, state: SavedDay | None, change: Change | None = None) -> None:
        """Take a step that can be undone. `words` say what it does, such as `Lock Van 1`.

        A use case of the book brings its `change`. Any other step is an edit of the day by hand.
        """
        if change is None:
            if state is None or self.state is None or self.is_closed or state == self.state:
                return
            state, change = self._recorded(state)
        elif state == self.state and not change.after:
            return
        self.undone = [Step(words, self.state, state, change)]
        self.redo()
        self.booked.emit(change)

    def amend(self, state: SavedDay) -> None:
        """Adds to the last step what it has made necessary, such as the roads to a new order."""
        step = self.done.pop()
        state, change = self._recorded(state)
        self.done.append(replace(step, after=state, change=step.change.followed_by(change)))
        self.apply(change.book, change.after)
        self._hold(state)
        self.day_changed.emit()
        self._announce()

    def undo(self) -> None:
        if self.done:
            self.undone.append(step := self.done.pop())
            self.apply(step.change.book, step.change.before)
            self._step_to(step.before, tr("Undone: {step}", step=step.words))

    def redo(self) -> None:
        if self.undone:
            self.done.append(step := self.undone.pop())
            self.apply(step.change.book, step.change.after)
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

    def _recorded(self, state: SavedDay) -> tuple[SavedDay, Change]:
        assert self.state
        draft = self.book.draft()
        return editing.record(draft, self.state, state), draft.change

    def _turn_to(self, state: SavedDay | None) -> None:
        self.plan_before, self.selection, self.outdated, self.scenery = None, NOTHING, False, Scenery()
        self._hold(state)
        self.opened.emit()
        self.day_changed.emit()
        self._announce()

    def _step_to(self, state: SavedDay | None, words: str) -> None:
        now = self.state
        if state and now and (state.book, state.day.date) == (now.book, now.day.date):
            circuit, self.plan_before = self.selected_circuit, self.plan
            self._hold(state)
            self.selection = self._selection_after(circuit)
            if state.day is not now.day:
                self.day_changed.emit()
            self._announce()
        else:
            self._turn_to(state)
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
