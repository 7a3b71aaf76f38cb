"""How a user's file is written safely."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from dispatch_app.wording import Fact
from dispatch_app.wording.errors import UserError


class WriteError(UserError):
    """A file could not be saved."""


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a scratch path that becomes `target` only once it is on the disk whole. The mode stays."""
    scratch = target.parent / f".{uuid.uuid4().hex}{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        with suppress(OSError):  # There may be no earlier file, and some disks keep no modes.
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except PermissionError as error:
        raise WriteError(Fact("saving.in_use", file=str(target))) from error
    except OSError as error:
        raise WriteError(
            Fact("saving.failed", file=str(target), cause=error.strerror or str(error))
        ) from error
    finally:
        with suppress(OSError):
            scratch.unlink()
