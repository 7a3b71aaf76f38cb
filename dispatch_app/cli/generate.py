"""`dispatch generate`: a random feasible TSPTW instance in both formats, with its tour."""

import argparse
from pathlib import Path

from dispatch_app.circuit.formats.tours import tour_text
from dispatch_app.circuit.formats.tsptw import coordinate_text, matrix_text
from dispatch_app.circuit.generator import generate
from dispatch_app.circuit.problem import MOST_NODES
from dispatch_app.files import replacing
from dispatch_app.model import InputError

LARGEST = 1_000_000
LENGTHS = {
    "--window-min": (10, "the narrowest time window"),
    "--window-max": (30, "the widest time window"),
    "--service-min": (0, "the shortest service"),
    "--service-max": (10, "the longest service"),
    "--x-max": (100, "the width of the area"),
    "--y-max": (100, "the height of the area"),
}


def _length(word: str) -> int:
    if not (word.isdecimal() and int(word) <= LARGEST):
        raise argparse.ArgumentTypeError(f"{word!r} is not a whole number from 0 to {LARGEST:,}")
    return int(word)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    files = "writes LIB_NAME.txt, DSU_NAME.txt and NAME_init.sol; it may begin with a folder"
    parser.add_argument("name", type=Path, metavar="NAME", help=files)
    parser.add_argument("--size", type=int, required=True, metavar="N", help="nodes, the depot included")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    for flag, (default, meaning) in LENGTHS.items():
        parser.add_argument(
            flag, type=_length, default=default, metavar="N", help=f"{meaning} (default: {default})"
        )


def run(args: argparse.Namespace) -> int:
    _check(args)
    window, service = (args.window_min, args.window_max), (args.service_min, args.service_max)
    made = generate(args.size, args.seed, window, service, (args.x_max, args.y_max))
    name = args.name.name
    contents = {
        f"LIB_{name}.txt": matrix_text(made.distances, made.windows, made.service),
        f"DSU_{name}.txt": coordinate_text(name, made.points, made.windows, made.service),
        f"{name}_init.sol": tour_text(made.tour, made.length),
    }
    for file, content in contents.items():
        with replacing(args.name.with_name(file)) as scratch:
            scratch.write_text(content, encoding="utf-8")
        print(args.name.with_name(file))
    return 0


def _check(args: argparse.Namespace) -> None:
    rules = {
        "NAME must end in a name for the instance.": args.name.name not in ("", ".."),
        f"--size must be from 2 to {MOST_NODES}.": 2 <= args.size <= MOST_NODES,
        "--window-min must not be above --window-max.": args.window_min <= args.window_max,
        "--service-min must not be above --service-max.": args.service_min <= args.service_max,
        "--service-min must not be above --window-max.": args.service_min <= args.window_max,
    }
    if broken := [rule for rule, holds in rules.items() if not holds]:
        raise InputError(*broken)
