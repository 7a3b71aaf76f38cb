"""Where the program's files live, and how a user's file is written safely."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs

APP_NAME = "Dispatch"


class WriteError(Exception):
    """A file could not be saved; the message is for the planner."""


def _shipped(folder: str) -> Path:
    # A wheel holds these folders inside the package, a checkout beside it.
    package = Path(__file__).resolve().parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


RESOURCES = _shipped("resources")
SAMPLE_DAYS = _shipped("sample_days")


def data_folder() -> Path:
    """The user's own data and preferences."""
    return Path(os.environ.get("DISPATCH_HOME") or platformdirs.user_data_dir(APP_NAME, appauthor=False))


def cache_folder() -> Path:
    """What can be made again, such as compiled kernels."""
    return Path(platformdirs.user_cache_dir(APP_NAME, appauthor=False))


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a scratch path that becomes `target` only once it is written whole."""
    scratch = target.parent / f".{uuid.uuid4().hex}{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(target)
    except PermissionError as error:
        raise WriteError(
            f"Cannot save {target}: it is open in another program, or the folder is read-only."
        ) from error
    except OSError as error:
        raise WriteError(f"Cannot save {target}: {error.strerror or error}.") from error
    finally:
        with suppress(OSError):
            scratch.unlink()
