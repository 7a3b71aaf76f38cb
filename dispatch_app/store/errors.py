"""What can go wrong with the store, in the planner's words."""

from pathlib import Path


class StoreError(Exception):
    """Nothing was changed; the message is for the planner."""


class Unusable(StoreError):
    """The file is damaged or newer than this release, so trying again will not help."""


class ChangedElsewhere(StoreError):
    """Another running copy has changed the same master data."""


class Damaged(Exception):
    """Stored content is not what was written."""


class Newer(Exception):
    """Stored content holds something that this release would lose."""


def damaged(path: Path, cause: object) -> Unusable:
    return Unusable(f"{path} is damaged, or is not a Dispatch store ({cause}). It has been left as it is.")


def newer(path: Path, cause: object) -> Unusable:
    return Unusable(
        f"{path} was saved by a newer release of Dispatch ({cause}). Update Dispatch to open it. "
        "It has been left as it is."
    )
