"""The `dispatch` command."""

import argparse
import atexit
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from dispatch_app.cli.parsing import add_language_argument, take_language, translated_argparse
from dispatch_app.wording import mark, set_language, tr
from dispatch_app.wording.errors import UserError
from dispatch_app.wording.languages import ENGLISH

# Each is a module with `add_arguments` and `run`. Only the one that is asked for is imported.
COMMANDS = {
    "plan": mark("plan a day and write it as JSON, Excel or driver sheets"),
    "book": mark("keep the order book: take exports, plan dates and close them"),
    "mapping": mark("write how files are read, to look at, edit and keep"),
    "chart": mark("print a day's make-or-buy chart"),
    "what-if": mark("plan saved days again with another fleet, cost per km or tariff"),
    "matrix": mark("fill a day's matrices from its addresses or coordinates"),
    "solve": mark("find one vehicle's best tour in TSP and TSPTW files"),
    "check": mark("verify a plan against its day, or a tour against its instance"),
    "generate": mark("write a random TSPTW instance with a feasible tour"),
    "doctor": mark("try each part of Dispatch on this computer, and write a report"),
}
BAD_INPUT = 2
INTERRUPTED = 130
OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        _set_up_process()
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # As under a launcher that opens no console.
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A console's code page may lack a customer's letters.
            stream.reconfigure(errors="replace")
    language, words = take_language(sys.argv[1:] if argv is None else argv)
    set_language(language or ENGLISH)
    name = words.pop(0) if words and words[0] in COMMANDS else "window"
    command = importlib.import_module(f"{__name__}.{name.replace('-', '_')}")
    try:
        with translated_argparse():
            parser = _parser(name)
            command.add_arguments(parser)
            add_language_argument(parser)
            args = parser.parse_args(words, argparse.Namespace(language=language))
        set_language(args.language or ENGLISH)  # An abbreviated flag is only found now.
        return command.run(args)
    except UserError as error:
        print(error.said, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def _parser(name: str) -> argparse.ArgumentParser:
    if name in COMMANDS:
        return argparse.ArgumentParser(prog=f"dispatch {name}", description=tr(COMMANDS[name]))
    listing = (f"  {command:10}{tr(purpose)}" for command, purpose in COMMANDS.items())
    return argparse.ArgumentParser(
        prog="dispatch",
        description=tr("Open the Dispatch window."),
        epilog="\n".join([tr("commands (see dispatch COMMAND --help):"), *listing]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )


def _set_up_process() -> None:
    if sys.getfilesystemencoding() != "utf-8":
        _start_again_in_utf8()
    # numba and Qt hold so many objects that each full collection, and the one at exit, is a felt pause.
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def _start_again_in_utf8() -> None:
    """Qt takes every path for UTF-8, and otherwise does not even load from a folder with an accent.

    Python on Windows and macOS always names files in UTF-8, so this happens only on Linux.
    """
    console = {"PYTHONIOENCODING": sys.stdout.encoding} if sys.stdout else {}
    os.execve(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]], os.environ | console)
