"""The sample days, saving beside a day's own files, and the log of unexpected errors."""

import datetime as dt
import platform
import shutil
import traceback
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from dispatch_app.files import WriteError, replacing
from dispatch_app.folders import SAMPLE_DAYS, data_folder
from dispatch_app.store import FIRM_BOOK
from dispatch_app.wording import Fact

TYPICAL_DAY = SAMPLE_DAYS / "pardubice-20-orders.xlsx"
SAMPLE_WEEK = SAMPLE_DAYS / "week"
SAMPLE_BOOK = "sample"
LOG_LIMIT_BYTES = 500_000


def sample_days() -> list[Path]:
    return sorted(SAMPLE_DAYS.glob("[!~.]*.xlsx"))


def is_sample(path: Path) -> bool:
    return path.parent in (SAMPLE_DAYS, SAMPLE_WEEK)


def sample_week() -> list[Path]:
    """An export for each morning, from Monday on."""
    return sorted(SAMPLE_WEEK.glob("[!~.]*.xlsx"))


def next_sample(path: Path | None) -> Path | None:
    return dict(pairwise(sample_week())).get(path) if path else None


def book_for(path: Path | None) -> str:
    """Returns the name of the order book that a file feeds. No sample comes into the firm's own."""
    return SAMPLE_BOOK if path and is_sample(path) else FIRM_BOOK


def starts_afresh(path: Path | None) -> bool:
    """Returns whether this file empties the samples' book, as all samples do but the week's later days."""
    return book_for(path) == SAMPLE_BOOK and path not in sample_week()[1:]


def write_beside(sources: list[Path], write: Callable[[Path], None], target: Path) -> Path:
    """Never over a file that the day was read from. The first of them has the orders."""
    for source in sources:
        with suppress(OSError):
            if target.samefile(source):
                has_orders = source == sources[0]
                raise WriteError(
                    Fact("desk.holds_orders" if has_orders else "desk.holds_part", file=target.name)
                )
    write(target)
    return target


def copy_file(source: Path, target: Path) -> None:
    with replacing(target) as scratch:
        shutil.copyfile(source, scratch)


def log_error(error: BaseException) -> Path | None:
    """The log's path; None if it could not be written."""
    path = data_folder() / "errors.log"
    heading = (
        f"{dt.datetime.now():%Y-%m-%d %H:%M:%S}, Python {platform.python_version()}, {platform.system()}"
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > LOG_LIMIT_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{heading}\n{''.join(traceback.format_exception(error))}\n")
    except OSError:
        return None
    return path
