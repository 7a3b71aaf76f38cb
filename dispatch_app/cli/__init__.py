"""The `dispatch` command."""

import argparse
import atexit
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence

from dispatch_app.files import WriteError
from dispatch_app.model import InputError

# Each is a module with `add_arguments` and `run`. Only the one that is asked for is imported.
COMMANDS = {
    "plan": "plan a day and write it as JSON, Excel or driver sheets",
    "chart": "print a day's make-or-buy chart",
    "matrix": "fill a day's matrices from its addresses or coordinates",
    "solve": "find one vehicle's best tour in TSP and TSPTW files",
    "check": "verify a plan against its day, or a tour against its instance",
    "generate": "write a random TSPTW instance with a feasible tour",
}
BAD_INPUT = 2
INTERRUPTED = 130
OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        _set_up_process()
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A console's code page may lack a customer's letters.
            stream.reconfigure(errors="replace")
    if words and words[0] in COMMANDS:
        name = words.pop(0)
        parser = argparse.ArgumentParser(prog=f"dispatch {name}", description=COMMANDS[name])
    else:
        name = "window"
        listing = "\n".join(f"  {command:10}{purpose}" for command, purpose in COMMANDS.items())
        parser = argparse.ArgumentParser(
            prog="dispatch",
            description="Open the Dispatch window.",
            epilog=f"commands (see dispatch COMMAND --help):\n{listing}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
    command = importlib.import_module(f"{__name__}.{name}")
    command.add_arguments(parser)
    try:
        return command.run(parser.parse_args(words))
    except (InputError, WriteError) as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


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
