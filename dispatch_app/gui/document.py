"""The day on the planner's desk. Panels read it and listen to it, and never talk to each other."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from dispatch_app.model import Advice, Day, Objective, Order, Plan


@dataclass(frozen=True)
class Selection:
    """An order, a whole circuit by its place in the plan, or nothing."""

    order_id: str | None = None
    circuit: int | None = None


NOTHING = Selection()


class Document(QObject):
    day_changed = Signal()
    plan_changed = Signal()
    """Also follows each `day_changed`, since a new day has no plan."""
    objective_changed = Signal()
    selection_changed = Signal()
    outdated_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self.day: Day | None = None
        self.plan: Plan | None = None
        self.stopped_early = False
        self.outdated = False
        """The workbook has been saved since it was read."""
        self.objective = Objective.SHORTEST_KM
        """For the next plan; the present plan knows its own."""
        self.selection = NOTHING
        self._advice: dict[str, Advice] = {}
        self._circuits: dict[str, int] = {}

    @property
    def currency(self) -> str:
        return self.day.settings.currency if self.day else ""

    @property
    def orders(self) -> tuple[Order, ...]:
        return self.day.orders if self.day else ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(w for part in (self.day, self.plan) if part for w in part.warnings))

    @property
    def selected_order(self) -> Order | None:
        return next((order for order in self.orders if order.id == self.selection.order_id), None)

    def advice_for(self, order_id: str | None) -> Advice | None:
        return None if order_id is None else self._advice.get(order_id)

    def circuit_of(self, order_id: str) -> int | None:
        """The place in the plan of the circuit that carries this order."""
        return self._circuits.get(order_id)

    def set_day(self, day: Day | None, path: Path | None) -> None:
        if day and not self._keeps_objective(day, path):
            self.objective = day.default_objective
        self.day, self.path, self.selection, self.outdated = day, path, NOTHING, False
        self._hold(None, stopped_early=False)
        self.day_changed.emit()
        self.objective_changed.emit()
        self.plan_changed.emit()
        self.selection_changed.emit()

    def set_plan(self, plan: Plan, *, stopped_early: bool = False) -> None:
        self._hold(plan, stopped_early)
        # Circuits are numbered anew; orders stay what they were.
        self.selection = Selection(self.selection.order_id)
        self.plan_changed.emit()
        self.selection_changed.emit()

    def set_objective(self, objective: Objective) -> None:
        self.objective = objective
        self.objective_changed.emit()

    def set_outdated(self, outdated: bool) -> None:
        self.outdated = outdated
        self.outdated_changed.emit()

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def _keeps_objective(self, day: Day, path: Path | None) -> bool:
        """The planner's choice outlives a reload, unless the workbook now asks for another."""
        same_wish = self.day is not None and self.day.settings.objective == day.settings.objective
        return path == self.path and same_wish and self.objective in day.objectives

    def _hold(self, plan: Plan | None, stopped_early: bool) -> None:
        self.plan, self.stopped_early = plan, stopped_early
        self._advice = {
            order_id: advice
            for advice in (plan.advice if plan else ())
            for order_id in advice.consignment.order_ids
        }
        self._circuits = {
            order_id: number
            for number, circuit in enumerate(plan.circuits if plan else ())
            for stop in circuit.stops
            for order_id in stop.consignment.order_ids
        }
