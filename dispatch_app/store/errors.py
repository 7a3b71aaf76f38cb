"""What can go wrong with the store."""

from pathlib import Path

from dispatch_app.wording import Fact
from dispatch_app.wording.errors import UserError


class StoreError(UserError):
    """Nothing was changed."""


class Unusable(StoreError):
    """The file is damaged or newer than this release, so trying again will not help."""


class ChangedElsewhere(StoreError):
    """Another running copy has changed the order book, or the same master data."""


class Flaw(Exception):
    """Found in stored content, by code that does not know which file it is reading."""

    def in_file(self, path: Path) -> Unusable:
        raise NotImplementedError


class Damaged(Flaw):
    """It is not what was written. The argument is the fact that shows it."""

    def in_file(self, path: Path) -> Unusable:
        return Unusable(Fact("store.damaged", file=str(path), sign=self.args[0]))


class Newer(Flaw):
    """It holds something that this release would lose."""

    def in_file(self, path: Path) -> Unusable:
        return Unusable(Fact("store.newer", file=str(path)))


class Foreign(Flaw):
    """It is another program's database."""

    def in_file(self, path: Path) -> Unusable:
        return Unusable(Fact("store.foreign", file=str(path)))
