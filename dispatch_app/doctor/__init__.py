"""Tries each part of Dispatch on this computer, and reports in a form that is safe to pass on.

Each trial runs in a process of its own, since a broken library may crash rather than raise. Trials use
sample and invented data, and never read a key or a saved record.
"""

import json
import locale
import os
import platform
import re
import subprocess
import sys
import time
from collections.abc import Iterable
from enum import StrEnum
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple

from dispatch_app import __version__
from dispatch_app.files import replacing
from dispatch_app.folders import data_folder
from dispatch_app.wording import Fact, language, mark, say, tr

PARTS = {
    "kernels": mark("Planning"),
    "web_engine": mark("Maps"),
    "pdf": mark("Driver sheets"),
    "offline_roads": mark("Offline roads"),
    "store": mark("Saved data"),
    "keyring": mark("Keyring"),
}
LIBRARIES = ("PySide6", "numba", "numpy", "ortools", "osmium", "keyring")
# The first trial may have to compile the kernels.
PATIENCE_SECONDS = 900
KEY_VARIABLE = "DISPATCH_MAPY_KEY"


class Health(StrEnum):
    WORKS = "works"
    LIMITED = "limited"
    """Dispatch gets by without it."""
    BROKEN = "broken"


VERDICTS = {Health.WORKS: mark("works"), Health.LIMITED: mark("limited"), Health.BROKEN: mark("broken")}


class Finding(NamedTuple):
    part: str
    health: Health
    words: str
    seconds: float

    @property
    def line(self) -> str:
        return f"{tr(PARTS[self.part])}: {tr(VERDICTS[self.health])}. {self.words}"


def examine(part: str) -> Finding:
    began = time.monotonic()
    health, words = _trial(part)
    return Finding(part, health, _impersonal(say(words)), time.monotonic() - began)


def write_report(findings: Iterable[Finding], path: Path | None = None) -> Path:
    """Raises WriteError."""
    path = path or data_folder() / "doctor.txt"
    found = ((name, next(iter(metadata.distributions(name=name)), None)) for name in LIBRARIES)
    lines = [
        f"Dispatch {__version__}, {time.strftime('%Y-%m-%d %H:%M')}",
        f"{platform.platform()}, {platform.machine()} × {os.cpu_count()}, {locale.getencoding()}",
        f"Python {platform.python_version()}, {_impersonal(sys.executable)}",
        ", ".join(f"{name} {library.version if library else '–'}" for name, library in found),
        "",
        *(f"{finding.line} ({finding.seconds:.0f} s)" for finding in findings),
    ]
    with replacing(path) as scratch:
        scratch.write_text("\n".join(lines) + "\n", encoding="utf-8", errors="replace")
    return path


def _trial(part: str) -> tuple[Health, Fact]:
    command = [sys.executable, "-X", "utf8", "-m", f"{__name__}.trials", part, language()]
    environment = {name: value for name, value in os.environ.items() if name != KEY_VARIABLE}
    # Files, as a helper process that a crashed web engine leaves behind would keep a pipe open.
    with TemporaryFile() as out, TemporaryFile() as errors:
        streams: dict[str, Any] = {"stdin": subprocess.DEVNULL, "stdout": out, "stderr": errors}
        try:
            code = subprocess.call(command, env=environment, timeout=PATIENCE_SECONDS, **streams)
        except subprocess.TimeoutExpired:
            return Health.BROKEN, Fact("doctor.silent", minutes=PATIENCE_SECONDS / 60)
        answer, complaint = _last_line(out), _last_line(errors)
    try:
        health, words = json.loads(answer)
        return Health(health), words
    except (ValueError, TypeError):
        return Health.BROKEN, Fact("doctor.crashed", code=str(code), cause=complaint or "–")


def _last_line(written: IO[bytes]) -> str:
    written.seek(0)
    return written.read().decode(errors="replace").strip().rpartition("\n")[2]


def _impersonal(words: str) -> str:
    """Without the home folder, which bears the user's name. An error may show it with doubled backslashes."""
    home = Path.home()
    if home == home.parent:
        return words
    return re.sub(r"[\\/]+".join(map(re.escape, re.split(r"[\\/]", str(home)))), "~", words, flags=re.I)
