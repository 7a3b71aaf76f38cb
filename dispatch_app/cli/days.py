"""What the commands that take a day have in common."""

import argparse
import math
import sys
from collections.abc import Iterable
from pathlib import Path

from dispatch_app.model import Day
from dispatch_app.workbook import read_day


def open_day(path: Path) -> Day:
    day = read_day(path)
    warn(day.warnings)
    return day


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
