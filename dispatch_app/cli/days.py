"""What the commands that take a day have in common."""

import argparse
import itertools
import math
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from dispatch_app.cli.answers import DECIMAL_MARKS, add_answer_arguments
from dispatch_app.model import Day, InputError
from dispatch_app.wording import Fact, is_remark, say, tr
from dispatch_app.workbook import Choices, Problem, Survey, load_mapping, survey
from dispatch_app.workbook.fields import FIELDS, MATRIX, NUMERIC
from dispatch_app.workbook.mapping import Doubt, meanings
from dispatch_app.workbook.values import names

_FIELD_NAMES = tuple(dict.fromkeys(name for table in FIELDS.values() for name in table))
_MOST_FLAGS = 8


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
    """Returns the day in these files. It raises InputError with each problem, and each question's flags."""
    found = surveyed(args, *paths)
    refuse(args, found, (*found.questions, *found.faults))
    assert found.day
    warn(found.day.warnings)
    return found.day


def surveyed(
    args: argparse.Namespace, *paths: Path, whole_day: bool = True, suggests: bool = False
) -> Survey:
    """Reads the files by the mapping and the answers that the flags give."""
    mapping = load_mapping(args.mapping) if args.mapping else ()
    return survey(
        *paths,
        choices=choices_of(args),
        mapping=mapping,
        suggests=suggests or not args.mapping,
        whole_day=whole_day,
    )


def refuse(args: argparse.Namespace, found: Survey, problems: Iterable[Problem]) -> None:
    """Raises InputError if there are such problems, or if a flag answers something that the files lack."""
    if told := [*_unmet_answers(args, found), *(fact for problem in problems for fact in _told(problem))]:
        raise InputError(*told)


def choices_of(args: argparse.Namespace) -> Choices:
    headers: dict[str, str] = {}
    for header, meaning in args.column:  # A unit and a decimal mark may come in two flags.
        name, _, qualifiers = meaning.partition(",")
        is_further = qualifiers and names.bare(headers.get(header, "").partition(",")[0]) == names.bare(name)
        headers[header] = f"{headers[header]},{qualifiers}" if is_further else meaning
    values: dict[str, dict[str, str]] = {}
    for subject, meaning in args.value:
        column, _, value = subject.partition(":")
        values.setdefault(names.known_as(column, _FIELD_NAMES) or column, {})[value.strip()] = meaning
    return Choices(
        date=args.date,
        sheets={sheet: _kind_called(kind) for sheet, kind in args.sheet},
        headers=headers,
        values=values,
        answers=dict(args.answer),
        decimal_mark=DECIMAL_MARKS.get(args.decimal_mark),
    )


def _kind_called(word: str) -> str | None:
    kinds = [*FIELDS, *MATRIX]
    if (kind := names.known_as(word, kinds)) or word.lower() == meanings.UNUSED:
        return kind
    raise InputError(Fact("mapping.no_such_table", name=word, nearest=names.nearest(word, kinds)))


def _unmet_answers(args: argparse.Namespace, found: Survey) -> Iterator[Fact]:
    """A mistyped flag must not pass for an answer."""
    kinds: dict[str, list[str]] = {}
    for table in found.tables:
        for header in (*table.headers.values(), *[Path(table.sheet).stem] * (table.kind == "Matrix")):
            kinds.setdefault(names.label_key(header), []).append(table.kind)
    for sheet, _ in args.sheet if found.sheets else ():
        if sheet not in found.sheets:
            yield Fact("mapping.unknown_header", flag="--sheet", header=sheet)
    for header, meaning in args.column:
        if not any(meanings.parsed(meaning, kind) for kind in FIELDS):
            yield Fact("mapping.no_such_field", name=meaning, nearest=names.nearest(meaning, _FIELD_NAMES))
        elif found.tables and names.label_key(header) not in kinds:
            yield Fact("mapping.unknown_header", flag="--column", header=header)
        elif found.tables and not any(
            meanings.parsed(meaning, kind) for kind in kinds[names.label_key(header)]
        ):
            yield Fact("mapping.foreign_meaning", header=header, name=meaning)
    for column in (subject.partition(":")[0] for subject, _ in args.value if found.tables):
        if not names.known_as(column, _FIELD_NAMES) and names.label_key(column) not in kinds:
            yield Fact("mapping.unknown_header", flag="--value", header=column)


def _told(problem: Problem) -> Iterator[Fact]:
    yield problem.message
    if question := problem.question:
        typed = ["NUMBER" if question.typed.kind in NUMERIC else "TEXT"] if question.typed else []
        flags = tuple(map(question.flag, (*question.answers[:_MOST_FLAGS], *typed)))
        marks = (
            mark for mark in DECIMAL_MARKS if any(f"decimal {mark}" in each for each in question.answers)
        )
        flags += tuple(f"--decimal-mark {mark}" for mark in marks)
        yield Fact("mapping.give_cell" if isinstance(question, Doubt) else "mapping.give_flag", flags=flags)


def protect(inputs: Iterable[Path | None], *targets: Path | None) -> None:
    for source, target in itertools.product(inputs, targets):
        if source and target and source.exists() and target.exists() and target.samefile(source):
            raise InputError(Fact("layout.own_input", file=str(target)))


def warn(warnings: Iterable[Fact]) -> None:
    for warning in warnings:
        told = say(warning)
        said = tr("Note: {note}", note=told) if is_remark(warning) else tr("Warning: {warning}", warning=told)
        print(said, file=sys.stderr)


def positive_number(word: str) -> float:
    try:
        value = float(word)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(tr("{word:quoted} is not a number above zero", word=word))
    return value
