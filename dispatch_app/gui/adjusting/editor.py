"""Makes the planner's changes one after another, off the GUI thread, each as one step of undo."""

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from dispatch_app.desk.book.book import Book, Change
from dispatch_app.desk.day import changes, engine, locks
from dispatch_app.desk.day.selection import Selection
from dispatch_app.desk.day.targets import BEST, Place
from dispatch_app.gui.document import Document
from dispatch_app.gui.shell.errors import Errors
from dispatch_app.gui.shell.planner import Planner
from dispatch_app.gui.tasks import Tasks
from dispatch_app.model import Circuit, Day, Decision, InputError, Objective, Order
from dispatch_app.store import SavedDay
from dispatch_app.wording import Fact, Text, tr

T = TypeVar("T")
Edit = Callable[[SavedDay], SavedDay]


def lock_words(circuit: Circuit, lock: bool) -> Fact:
    """The trip is named only where the vehicle may make several."""
    name: Text = circuit.vehicle.name
    if circuit.vehicle.max_trips > 1 or circuit.trip > 1:
        name = Fact("name.later_trip", vehicle=name, trip=circuit.trip)
    return Fact("step.lock" if lock else "step.unlock", vehicle=name)


class Editor(QObject):
    told = Signal(str)

    def __init__(
        self, document: Document, planner: Planner, tasks: Tasks, errors: Errors, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._document, self._planner, self._tasks, self._errors = document, planner, tasks, errors
        self._waiting: deque[Callable[[], None]] = deque()
        self._busy = False
        self._prepared: tuple[Day | None, Objective | None] = (None, None)
        document.plan_changed.connect(self._prepare)

    @property
    def can_undo(self) -> bool:
        return not self._planner.running

    @property
    def can_edit(self) -> bool:
        return self.can_undo and self._document.day is not None and not self._document.is_closed

    @property
    def can_move(self) -> bool:
        return self.can_edit and self._document.plan is not None

    def can_move_order(self, order_id: str) -> bool:
        """An order for a later day stays there until its date is changed."""
        advice = self._document.advice_for(order_id)
        return self.can_move and not (advice and advice.decision is Decision.LATER)

    def undo(self) -> None:
        self.in_turn(self._document.undo)

    def redo(self) -> None:
        self.in_turn(self._document.redo)

    def move(self, order_id: str, place: Place, tried: tuple[SavedDay, SavedDay] | None = None) -> None:
        """`tried` is a state and what this move makes of it, where that has been worked out already."""

        def change(state: SavedDay) -> SavedDay:
            return tried[1] if tried and tried[0] is state else changes.moved(state, order_id, place)

        label = self._label(order_id)
        self.apply(
            Fact("step.move", customer=label, place=place.words),
            change,
            if_same=tr("No better position was found for {customer}.", customer=label)
            if place == BEST
            else tr("The stop for {customer} stays where it is.", customer=label),
        )

    def shift(self, order_id: str, by: int) -> None:
        words = Fact("step.later" if by > 0 else "step.earlier", customer=self._label(order_id))
        self.apply(words, partial(changes.shifted, order_id=order_id, by=by))

    def take_off_piece(self, key: str) -> None:
        words = Fact("step.take_off_piece", customer=self._label(key))
        self.apply(words, partial(changes.piece_taken_off, key=key))

    def pin(self, order_id: str, vehicle: str | None) -> None:
        """The orders that travel with it too, or the stop would split."""
        advice, label = self._document.advice_for(order_id), self._label(order_id)
        order_ids = advice.consignment.order_ids if advice else (order_id,)
        words = Fact("step.pin" if vehicle else "step.unpin", customer=label, vehicle=vehicle)
        self.apply(words, partial(changes.pinned, order_ids=order_ids, vehicle=vehicle))

    def lock(self, vehicle: str, lock: bool) -> None:
        self.apply(
            Fact("step.lock" if lock else "step.unlock", vehicle=vehicle),
            partial(locks.with_vehicle_lock, vehicle=vehicle, lock=lock),
        )

    def lock_trip(self, circuit: Circuit, lock: bool) -> None:
        self.apply(lock_words(circuit, lock), partial(locks.with_trip_lock, circuit=circuit, lock=lock))

    def take_out(self, vehicle: str) -> None:
        pins = sum(order.pinned_to == vehicle for order in self._document.orders)
        words = Fact("step.take_out_pinned" if pins else "step.take_out", vehicle=vehicle, count=pins)
        self.apply(words, partial(changes.taken_out, name=vehicle))

    def put_back(self, vehicle: str) -> None:
        self.apply(Fact("step.put_back", vehicle=vehicle), partial(changes.put_back, name=vehicle))

    def keep_order(self, order: Order, instead_of: str | None = None) -> None:
        words = Fact("step.add" if instead_of is None else "step.edit", order=order.id, customer=order.label)
        self.apply(words, partial(changes.with_order, order=order, instead_of=instead_of), select=order.id)

    def remove_order(self, order_id: str) -> None:
        words = Fact("step.remove", order=order_id, customer=self._label(order_id))
        self.apply(words, partial(changes.without_orders, order_ids={order_id}))

    def apply(self, words: Fact, change: Edit, *, if_same: str = "", select: str | None = None) -> None:
        self.in_turn(partial(self._start, words, change, if_same, select))

    def on_book(self, name: str, use_case: Callable[[Book], T], then: Callable[[T, Change], object]) -> None:
        """Runs a use case on a draft of this order book, and hands `then` its result and what it changed."""

        def start() -> None:
            before, draft = self._document.state, self._document.book_named(name).draft()

            def done(result: T) -> None:
                if before is self._document.state:
                    then(result, draft.change)
                else:  # A search has ended meanwhile, and the draft lacks its plan.
                    self.on_book(name, use_case, then)

            self._run(partial(use_case, draft), done)

        self.in_turn(start)

    def in_turn(self, act: Callable[[], None]) -> None:
        """Keys pressed faster than the changes are made still act in their order."""
        self._waiting.append(act)
        self._go_on()

    def _go_on(self) -> None:
        while self._waiting and not self._busy:
            self._waiting.popleft()()

    def _start(self, words: Fact, change: Edit, if_same: str, select: str | None) -> None:
        before = self._document.state
        if before is None or self._document.is_closed:
            return

        def done(after: SavedDay) -> None:
            if before is not self._document.state:
                self.told.emit(tr("Not done, as the day changed meanwhile: {step}", step=words))
            elif after is not before:
                self._document.change(words, after)
                self._document.select(Selection(select) if select else self._document.selection)
            elif if_same:
                self.told.emit(if_same)

        self._run(partial(change, before), done)

    def _run(self, job: Callable[[], T], done: Callable[[T], None]) -> None:
        def failed(error: Exception) -> None:
            self._waiting.clear()
            if isinstance(error, InputError):
                self._errors.show(tr("That is not possible"), error.said)
            else:
                self._errors.report(error)

        self._busy = True
        self._tasks.run(job, partial(self._end, done), on_error=partial(self._end, failed))

    def _end(self, deliver: Callable[..., None], outcome: object) -> None:
        self._busy = False
        deliver(outcome)
        self._go_on()

    def _prepare(self) -> None:
        """So that the first change is as quick as the rest."""
        day, plan = self._document.day, self._document.plan
        if day and plan and not (day is self._prepared[0] and plan.objective is self._prepared[1]):
            self._prepared = day, plan.objective
            self._tasks.run(partial(engine.prepare, day, plan))

    def _label(self, order_id: str) -> Text:
        order = self._document.order(order_id)
        return order.label if order else order_id
