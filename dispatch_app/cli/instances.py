"""The flags that say which problem an instance file poses. `solve` and `check` share them."""

import argparse
import math
from pathlib import Path

from dispatch_app.circuit import Problem, Solution
from dispatch_app.circuit.formats import read_instance
from dispatch_app.circuit.formats.instance import Flexibility, Goal, Instance, plain
from dispatch_app.circuit.formats.tsptw import Distances
from dispatch_app.model import InputError
from dispatch_app.reports.tour_plot import write_tour_plot

LARGEST_RATE = 1e9


def not_negative(word: str) -> float:
    try:
        value = float(word)
    except ValueError:
        value = math.nan
    if not 0 <= value <= LARGEST_RATE:
        raise argparse.ArgumentTypeError(f"{word!r} is not a number from 0 to {LARGEST_RATE:,.0f}")
    return value


def _svg_file(word: str) -> Path:
    if Path(word).suffix.lower() != ".svg":
        raise argparse.ArgumentTypeError(f"plots are written as SVG, so {word!r} should end in .svg")
    return Path(word)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the problem that an instance poses").add_argument
    add("--objective", choices=[goal.value for goal in Goal], default="travel", help="default: travel")
    add("--wait", action="store_true", help="allow waiting after a stop, for traffic to ease")
    add("--flex", type=not_negative, metavar="F", help="allow service up to F x its width outside a window")
    add("--early", type=not_negative, metavar="A", help="with --flex: the cost of a minute early")
    add("--late", type=not_negative, metavar="B", help="with --flex: the cost of a minute late")
    add(
        "--window-rule",
        choices=["start", "finish"],
        default="start",
        help="whether service must start or finish by the due time (default: start)",
    )
    add(
        "--distances",
        choices=[rounding.value for rounding in Distances],
        default="nearest",
        help="round da Silva-Urrutia distances to whole numbers (default), or cut them after four decimals",
    )
    add = parser.add_argument_group("a picture of the tour").add_argument
    add("--plot", type=_svg_file, metavar="F.svg", help="draw the tour")
    add("--labels", action="store_true", help="with --plot: number the nodes, from 1")
    add("--windows", action="store_true", help="with --plot: show the time windows")


def check_flags(args: argparse.Namespace) -> None:
    if len({value is None for value in (args.flex, args.early, args.late)}) > 1:
        raise InputError("--flex, --early and --late must be given together.")
    if (args.labels or args.windows) and not args.plot:
        raise InputError("--labels and --windows need --plot.")


def pose(path: Path, args: argparse.Namespace) -> tuple[Instance, Problem]:
    instance = read_instance(path, Distances(args.distances))
    flexibility = None if args.flex is None else Flexibility(args.flex, args.early, args.late)
    must_finish = args.window_rule == "finish"
    return instance, instance.problem(
        Goal(args.objective), flexibility, may_wait=args.wait, must_finish=must_finish
    )


def plot(path: Path, instance: Instance, solution: Solution, args: argparse.Namespace) -> None:
    title = f"{path.name}: {args.objective} {plain(solution.value)}, {solution.status}"
    write_tour_plot(args.plot, instance, solution.tour, title, labels=args.labels, windows=args.windows)
