"""What the commands that take a day have in common."""

import argparse
import itertools
import math
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from dispatch_app.cli.answers import DECIMAL_MARKS, UNUSED, add_answer_arguments
from dispatch_app.model import Day, InputError
from dispatch_app.wording import Fact, say, tr
from dispatch_app.workbook import TABLE_COLUMNS, Choices, Problem, Survey, names, survey
from dispatch_app.workbook.questions import ColumnQuestion, Question


def add_day_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("day", type=Path, metavar="DAY.xlsx")
    parser.add_argument(
        "more",
        type=Path,
        nargs="*",
        default=[],
        metavar="FILE",
        help=tr("more of its tables, such as matrices"),
    )
    add_answer_arguments(parser)


def open_day(args: argparse.Namespace, *paths: Path) -> Day:
    found = surveyed(args, *paths)
    if unmet := [*_unmet_answers(args, found)]:
        raise InputError(*unmet, *_refusal(found))
    if found.day is None:
        raise InputError(*_refusal(found))
    warn(found.day.warnings)
    return found.day


def surveyed(args: argparse.Namespace, *paths: Path) -> Survey:
    """--decimal-mark only answers questions: a column that shows its own mark keeps it."""
    values: dict[str, dict[str, str]] = {}
    for name, value, meaning in args.value:
        values.setdefault(name, {})[value] = meaning
    choices = Choices(date=args.date, headers=dict(args.column), values=values)
    found = survey(*paths, choices=choices)
    marks: dict[tuple[str, int], str] = {}
    while args.decimal_mark and (asked := {(q.sheet, q.column or 0) for q in found.questions} - marks.keys()):
        marks |= dict.fromkeys(asked, DECIMAL_MARKS[args.decimal_mark])
        found = survey(*paths, choices=replace(choices, decimal_marks=marks))
    return found


def _unmet_answers(args: argparse.Namespace, found: Survey) -> Iterator[Fact]:
    """A mistyped --column must not pass for an answer."""
    for header, name in args.column if found.tables else ():
        key = names.id_key(header)
        kinds = [table.kind for table in found.tables if key in map(names.id_key, table.headers.values())]
        if not kinds:
            yield Fact("layout.unknown_header", header=header)
        elif name and not any(name in TABLE_COLUMNS[kind] for kind in kinds):
            yield Fact("layout.foreign_meaning", header=header, name=name)


def _refusal(found: Survey) -> Iterator[Fact]:
    """Each problem, and each question once, with the flag that answers it."""
    asked: set[Problem] = set(found.asked)
    for problem in found.problems:
        if problem.question is None or problem in asked:
            yield problem.message
        if problem.question and problem in asked:
            yield Fact("layout.give_flag", flags=_flags(problem.question))
    if found.questions:
        yield Fact("layout.give_mark")


def _flags(question: Question) -> tuple[str, ...]:
    if isinstance(question, ColumnQuestion):
        header = " ".join(question.header.split())
        return tuple(f'--column "{header}={answer}"' for answer in (*question.answers, UNUSED))
    return tuple(f'--value "{question.name}:{question.value}={answer}"' for answer in question.answers)


def protect(inputs: Iterable[Path | None], *targets: Path | None) -> None:
    for source, target in itertools.product(inputs, targets):
        if source and target and source.exists() and target.exists() and target.samefile(source):
            raise InputError(Fact("layout.own_input", file=str(target)))


def warn(warnings: Iterable[Fact]) -> None:
    for warning in warnings:
        print(tr("Warning: {warning}", warning=say(warning)), file=sys.stderr)


def positive_number(word: str) -> float:
    try:
        value = float(word)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(tr("{word:quoted} is not a number above zero", word=word))
    return value
