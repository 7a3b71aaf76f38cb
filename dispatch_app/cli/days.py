"""What the commands that take a day have in common."""

import argparse
import itertools
import math
import sys
from collections.abc import Iterable
from pathlib import Path

from dispatch_app.model import Day, InputError
from dispatch_app.workbook import Choices, Survey, survey

DECIMAL_MARKS = {"point": ".", "comma": ","}


def add_day_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("day", type=Path, metavar="DAY.xlsx")
    parser.add_argument(
        "more", type=Path, nargs="*", default=[], metavar="FILE", help="more of its tables, such as matrices"
    )
    parser.add_argument(
        "--decimal-mark", choices=DECIMAL_MARKS, help="settles a doubtful number such as 1,234"
    )


def open_day(*paths: Path, decimal_mark: str | None = None) -> Day:
    found = surveyed(*paths, decimal_mark=decimal_mark)
    if found.day is None:
        hint = ["Or say which it is, with --decimal-mark comma or --decimal-mark point."]
        raise InputError(*map(str, found.problems), *(hint if found.questions else []))
    warn(found.day.warnings)
    return found.day


def surveyed(*paths: Path, decimal_mark: str | None) -> Survey:
    """The flag only answers questions: a column that shows its own mark keeps it."""
    found = survey(*paths)
    marks: dict[tuple[str, int], str] = {}
    while decimal_mark and (asked := {(q.sheet, q.column or 0) for q in found.questions} - marks.keys()):
        marks |= dict.fromkeys(asked, DECIMAL_MARKS[decimal_mark])
        found = survey(*paths, choices=Choices(decimal_marks=marks))
    return found


def protect(inputs: Iterable[Path | None], *targets: Path | None) -> None:
    for source, target in itertools.product(inputs, targets):
        if source and target and source.exists() and target.exists() and target.samefile(source):
            raise InputError(f"{target} is the day's own workbook or other input; choose another name.")


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def positive_number(word: str) -> float:
    try:
        value = float(word)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"{word!r} is not a number above zero")
    return value
