"""`dispatch plan`."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from dispatch_app.cli import matrix
from dispatch_app.cli.days import add_day_arguments, open_day, positive_number, protect, warn
from dispatch_app.cli.summary import summary
from dispatch_app.model import Circuit, Day, Fact, InputError, Objective, Plan
from dispatch_app.planning import Effort, make_or_buy_chart, plan_day
from dispatch_app.reports.plan_json import write_plan_json
from dispatch_app.roads.completing import shared_labels
from dispatch_app.wording import tr


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser)
    add_planning_arguments(parser)


def add_planning_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--objective", choices=[*map(str, Objective)], help=tr("default: the day's own"))
    parser.add_argument("--effort", choices=[*map(str, Effort)], default="normal", help=tr("default: normal"))
    parser.add_argument("--seconds", type=positive_number, metavar="S", help=tr("search this long instead"))
    parser.add_argument("--seed", type=int, default=0, metavar="N", help=tr("another seed tries other plans"))
    parser.add_argument("--json", type=Path, metavar="F", help=tr("write the plan as JSON"))
    parser.add_argument("--xlsx", type=Path, metavar="F", help=tr("write the Excel export"))
    parser.add_argument("--sheets", type=Path, metavar="F.pdf", help=tr("write the driver sheets"))
    parser.add_argument(
        "--for-phones", type=Path, metavar="FOLDER", help=tr("write a page for each driver’s phone")
    )
    parser.add_argument(
        "--paper", choices=["a4", "letter"], default="a4", help=tr("for the sheets; default: a4")
    )
    matrix.add_provider_arguments(parser, required=False)


def run(args: argparse.Namespace) -> int:
    day = open_day(args, args.day, *args.more)
    protect([args.day, *args.more, args.osm, args.mapping], args.json, args.xlsx, args.sheets)
    write(args, *planned(args, day, Objective(args.objective) if args.objective else None, str(args.day)))
    return 0


def planned(
    args: argparse.Namespace,
    day: Day,
    objective: Objective | None,
    name: str,
    locked: Sequence[Circuit] = (),
    locked_trips: Sequence[Circuit] = (),
) -> tuple[Day, Plan]:
    """Returns the day with all its roads, and its plan. `name` is what a message calls the day."""
    with matrix.route_planner(args) as planner:
        if planner:
            objective = objective or planner.default_objective(day)
            day = matrix.completed(planner, day, objective)
        elif not day.matrices:
            raise InputError(Fact("command.no_matrices", file=name))
        elif unlabelled := shared_labels(day):
            raise InputError(*unlabelled)
        plan = plan_day(
            day,
            objective,
            effort=args.effort,
            seconds=args.seconds,
            seed=args.seed,
            locked=locked,
            locked_trips=locked_trips,
        )
        if args.sheets:
            day = matrix.with_scenery(planner, day, plan)
    return day, plan


def write(args: argparse.Namespace, day: Day, plan: Plan) -> None:
    """Prints the plan, and writes the files that the flags ask for."""
    warn(warning for warning in plan.warnings if warning not in day.warnings)
    print(*summary(day, plan), sep="\n")
    if args.json:
        write_plan_json(plan, args.json)
    if args.xlsx:
        from dispatch_app.reports.excel import write_excel

        write_excel(day, plan, args.xlsx, make_or_buy_chart(day))
    if args.for_phones:
        from dispatch_app.reports.phones import write_phone_sheets

        write_phone_sheets(day, plan, args.for_phones)
    if args.sheets:
        from dispatch_app.reports.pdf import Paper, write_sheets

        if why_no_maps := write_sheets(day, plan, args.sheets, Paper(args.paper)):
            warn([why_no_maps])
