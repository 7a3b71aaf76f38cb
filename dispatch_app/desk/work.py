"""What the window asks of the reader and the reports, which are slow to import. Call these through Tasks."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from dispatch_app.desk.day.engine import IMPORTING, chart_of
from dispatch_app.desk.importing.sources import Sources
from dispatch_app.model import Day, Firm, Plan
from dispatch_app.store import Store
from dispatch_app.wording import Fact, say

if TYPE_CHECKING:
    from dispatch_app.desk.importing.reading import Reading


def load_week() -> None:
    """The week needs the planner's calendar."""
    with IMPORTING:
        import dispatch_app.desk.book.week  # noqa: F401


def firm_of(store: Store) -> Firm:
    """It also loads the workbook's reader, which every dialog that shows master data needs."""
    with IMPORTING:
        import dispatch_app.workbook  # noqa: F401
    return store.firm()


def first_reading(sources: Sources, store: Store, base: Firm | None) -> "Reading":
    with IMPORTING:
        from dispatch_app.desk.importing import reading
    return reading.first_reading(sources, store, base)


def stored_mappings(store: Store) -> str:
    """It also loads the reader, which the dialog of mappings needs."""
    with IMPORTING:
        import dispatch_app.desk.importing.reading  # noqa: F401
    return store.mappings()


def write_blank_workbook(target: Path) -> None:
    with IMPORTING:
        from dispatch_app import workbook
    workbook.write_blank_workbook(target)


def write_excel(day: Day, plan: Plan, target: Path) -> None:
    with IMPORTING:
        from dispatch_app.reports import excel
    excel.write_excel(day, plan, target, chart_of(day))


def write_map_page(folder: Path, day: Day, dark: bool) -> Path:
    with IMPORTING:
        from dispatch_app.reports import maps
    return maps.write_map_page(folder, _first_look(day), dark=dark)


def map_state(day: Day, plan: Plan | None) -> dict[str, Any]:
    with IMPORTING:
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
    with IMPORTING:
        from dispatch_app.roads import pins
    return pins.at_town_centres(day)
