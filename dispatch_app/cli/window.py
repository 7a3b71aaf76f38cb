"""`dispatch [DAY.xlsx]`: the window."""

import argparse
import os
import sys
from importlib.metadata import version
from pathlib import Path

from dispatch_app.model import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("day", nargs="?", type=Path, metavar="DAY.xlsx", help="a day to open")
    parser.add_argument("--version", action="store_true", help="print the version and exit")


def run(args: argparse.Namespace) -> int:
    if args.version:
        print(f"Dispatch {version('dispatch-app')}")
        return 0
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, displays)):
        raise InputError(
            "The window needs a display. Without one, use `dispatch plan DAY.xlsx`; see `dispatch --help`."
        )
    from dispatch_app.gui.app import run_window

    return run_window(args.day)
