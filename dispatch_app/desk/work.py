"""What the window asks of the other packages. Call these through Tasks, never on the GUI thread.

Those packages take seconds to import, so each is imported on first use. The lock is there because
two threads that import libraries with a common part can meet that part half made.
"""

import threading
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dispatch_app.desk.importing.sources import Sources
from dispatch_app.desk.locks import single_trips, whole_days
from dispatch_app.desk.targets import Place, Way
from dispatch_app.model import Chart, Day, Firm, Objective, Order, Plan, Settings
from dispatch_app.store import SavedDay, Store
from dispatch_app.wording import Fact, say

if TYPE_CHECKING:
    from dispatch_app.desk.importing.reading import Reading
    from dispatch_app.planning import Progress
    from dispatch_app.planning.editing.edits import Quote
    from dispatch_app.planning.rules.calendar import Calendar

_IMPORTING = threading.Lock()


def warm_up() -> None:
    with _IMPORTING:
        from dispatch_app import planning
    planning.warm_up()


def plan_day(
    state: SavedDay,
    objective: Objective,
    effort: str,
    report: Callable[["Progress"], None],
    stop: threading.Event,
) -> Plan:
    with _IMPORTING:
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
    with _IMPORTING:
        from dispatch_app.planning.rules.calendar import Calendar
    return Calendar(settings)


def load_week() -> None:
    """The week needs the planner's calendar."""
    with _IMPORTING:
        import dispatch_app.desk.book.week  # noqa: F401


def firm_of(store: Store) -> Firm:
    """It also loads the workbook's reader, which every dialog that shows master data needs."""
    with _IMPORTING:
        import dispatch_app.workbook  # noqa: F401
    return store.firm()


def first_reading(sources: Sources, store: Store, base: Firm | None) -> "Reading":
    with _IMPORTING:
        from dispatch_app.desk.importing import reading
    return reading.first_reading(sources, store, base)


def stored_mappings(store: Store) -> str:
    """It also loads the reader, which the dialog of mappings needs."""
    with _IMPORTING:
        import dispatch_app.desk.importing.reading  # noqa: F401
    return store.mappings()


def chart_of(day: Day, cost_per_km: float | None = None) -> Chart | None:
    with _IMPORTING:
        from dispatch_app import planning
    return planning.make_or_buy_chart(day, cost_per_km)


def write_blank_workbook(target: Path) -> None:
    with _IMPORTING:
        from dispatch_app import workbook
    workbook.write_blank_workbook(target)


def write_excel(day: Day, plan: Plan, target: Path) -> None:
    with _IMPORTING:
        from dispatch_app.reports import excel
    excel.write_excel(day, plan, target, chart_of(day))


def write_map_page(folder: Path, day: Day, dark: bool) -> Path:
    with _IMPORTING:
        from dispatch_app.reports import maps
    return maps.write_map_page(folder, _first_look(day), dark=dark)


def map_state(day: Day, plan: Plan | None) -> dict[str, Any]:
    with _IMPORTING:
        from dispatch_app.reports import maps
    shown = _first_look(day)
    state = maps.map_state(shown, plan)
    if shown.orders != day.orders:
        state["notes"].insert(0, say(Fact("map.town_centres")))
    return state


def _first_look(day: Day) -> Day:
    """Addresses are looked up with the roads, and until then the map would be empty."""
    if day.matrices or all(order.position for order in day.orders):
        return day
    with _IMPORTING:
        from dispatch_app.roads import pins
    return pins.at_town_centres(day)


def _load_planning() -> None:
    with _IMPORTING:
        import dispatch_app.planning.editing.edits  # noqa: F401
