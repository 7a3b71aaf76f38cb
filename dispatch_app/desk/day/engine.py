"""What a day asks of the planning engine. Call these through Tasks, never on the GUI thread.

The engine takes seconds to import, so it is imported on first use. The lock is there because
two threads that import libraries with a common part can meet that part half made.
"""

import threading
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from dispatch_app.desk.day.locks import single_trips, whole_days
from dispatch_app.desk.day.targets import Place, Way
from dispatch_app.model import Chart, Day, Objective, Order, Plan, Settings
from dispatch_app.store import SavedDay

if TYPE_CHECKING:
    from dispatch_app.planning import Progress
    from dispatch_app.planning.editing.edits import Quote
    from dispatch_app.planning.rules.calendar import Calendar


IMPORTING = threading.Lock()


def warm_up() -> None:
    with IMPORTING:
        from dispatch_app import planning
    planning.warm_up()


def plan_day(
    state: SavedDay,
    objective: Objective,
    effort: str,
    report: Callable[["Progress"], None],
    stop: threading.Event,
) -> Plan:
    with IMPORTING:
        from dispatch_app import planning
    return planning.plan_day(
        state.day,
        objective,
        effort=planning.Effort(effort),
        on_progress=report,
        stop=stop,
        locked=whole_days(state),
        locked_trips=single_trips(state),
    )


def prepare(day: Day, plan: Plan) -> None:
    _load_planning()
    from dispatch_app.planning.editing import edits

    edits.prepare(day, plan)


def move(
    day: Day, plan: Plan, order_id: str, place: Place, locked: frozenset[str], locked_trips: Mapping[str, int]
) -> Plan:
    _load_planning()
    from dispatch_app.planning.editing import edits

    targets: dict[Way, edits.Target] = {
        Way.BEST: edits.BestPosition(),
        Way.CIRCUIT: edits.OnCircuit(place.vehicle or "", place.trip, place.position),
        Way.OWN_TRIP: edits.OwnTrip(place.vehicle),
        Way.CARRIER: edits.ToCarrier(),
        Way.UNPLANNED: edits.LeaveUnplanned(),
    }
    return edits.move(day, plan, order_id, targets[place.way], locked, locked_trips)


def take_off_piece(day: Day, plan: Plan, key: str, locked_trips: Mapping[str, int]) -> Plan:
    _load_planning()
    from dispatch_app.planning.editing import edits

    return edits.take_off_piece(day, plan, key, locked_trips)


def carry_over(day: Day, plan: Plan, locked_trips: Mapping[str, int]) -> Plan:
    _load_planning()
    from dispatch_app.planning.editing import edits

    return edits.carry_over(day, plan, locked_trips)


def quote(
    day: Day, plan: Plan, order: Order, locked: frozenset[str], locked_trips: Mapping[str, int]
) -> "Quote":
    _load_planning()
    from dispatch_app.planning.editing import edits

    return edits.quote(day, plan, order, locked, locked_trips)


def calendar(settings: Settings) -> "Calendar":
    with IMPORTING:
        from dispatch_app.planning.rules.calendar import Calendar
    return Calendar(settings)


def chart_of(day: Day, cost_per_km: float | None = None) -> Chart | None:
    with IMPORTING:
        from dispatch_app import planning
    return planning.make_or_buy_chart(day, cost_per_km)


def _load_planning() -> None:
    with IMPORTING:
        import dispatch_app.planning.editing.edits  # noqa: F401
