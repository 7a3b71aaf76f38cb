"""`dispatch mapping` writes how files are read, so that later files of their layouts need no guess."""

import argparse
from pathlib import Path

from dispatch_app.cli.answers import add_answer_arguments
from dispatch_app.cli.days import protect, refuse, surveyed
from dispatch_app.wording import tr
from dispatch_app.workbook import Problem, Survey, load_mapping, save_mapping
from dispatch_app.workbook.fields import title
from dispatch_app.workbook.mapping import Doubt, meanings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    parser.add_argument("--out", type=Path, required=True, metavar="M.json", help=tr("the mapping to write"))
    add_answer_arguments(parser)


def run(args: argparse.Namespace) -> int:
    protect(args.files, args.out)
    found = surveyed(args, *args.files, whole_day=False, suggests=True)
    refuse(args, found, filter(_is_of_the_layout, (*found.questions, *found.faults)))
    earlier = load_mapping(args.mapping) if args.mapping else ()
    replaced = [*(table.confirmed for table in found.tables), *found.passed_over]
    save_mapping(
        (*found.mapping(every_answer=True), *(each for each in earlier if each not in replaced)), args.out
    )
    _print(found)
    return 0


def _is_of_the_layout(problem: Problem) -> bool:
    """What is wrong with one of today's rows does not keep a mapping from being right."""
    if isinstance(problem.question, Doubt):
        return problem.question.lasting
    return bool(problem.question or not problem.row or problem.cause.kind == "layout.no_column")


def _print(found: Survey) -> None:
    for table in found.tables:
        print(f"{table.sheet}: {title(table.kind)}")
        width = max(map(len, table.headers.values()), default=0)
        for number, column in table.meanings.items():
            print(f"  {table.headers.get(number, ''):{width}}  {meanings.written(column)}")
            for value, meant in column.values.items():
                print(f"  {'':{width}}    {value} = {meant}")
        for topic, answer in table.mapping.answers.items():
            print(f"  {topic} = {answer}")
