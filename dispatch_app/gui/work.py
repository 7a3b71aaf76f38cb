"""What the window asks of the other packages. Call these through Tasks, never on the GUI thread.

Those packages take seconds to import, so each is imported on first use. The lock is there because
two threads that import libraries with a common part can meet that part half made.
"""

import threading
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dispatch_app.model import Chart, Day, Objective, Plan

if TYPE_CHECKING:
    from dispatch_app.planning import Progress

_IMPORTING = threading.Lock()


def warm_up() -> None:
    with _IMPORTING:
        from dispatch_app import planning
    planning.warm_up()


def plan_day(
    day: Day, objective: Objective, effort: str, report: Callable[["Progress"], None], stop: threading.Event
) -> Plan:
    with _IMPORTING:
        from dispatch_app import planning
    return planning.plan_day(day, objective, effort=planning.Effort(effort), on_progress=report, stop=stop)


def chart_of(day: Day, cost_per_km: float | None = None) -> Chart | None:
    with _IMPORTING:
        from dispatch_app import planning
    return planning.make_or_buy_chart(day, cost_per_km)


def read_day(path: Path) -> Day:
    with _IMPORTING:
        from dispatch_app import workbook
    return workbook.read_day(path)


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
    return maps.write_map_page(folder, day, dark=dark)


def map_state(day: Day, plan: Plan | None) -> dict[str, Any]:
    with _IMPORTING:
        from dispatch_app.reports import maps
    return maps.map_state(day, plan)
