"""What Dispatch knows about one column of its tables."""

import math
from dataclasses import dataclass
from enum import Enum, auto

ABOVE_ZERO = math.ulp(0.0)
NONE = "none"
"""The word by which a cell states that there is no limit."""


class Kind(Enum):
    """What a field's cells hold, which decides how they are read and written."""

    TEXT = auto()
    ID = auto()
    NUMBER = auto()
    LIMIT = auto()
    """A number, or `none`."""
    WHOLE = auto()
    TIME = auto()
    WINDOWS = auto()
    OPENING_HOURS = auto()
    DATE = auto()
    DATES = auto()
    CHOICE = auto()
    YES_NO = auto()
    WORDS = auto()
    WEEKDAYS = auto()
    REGION = auto()
    POINT = auto()
    BAND = auto()
    VARIES = auto()


NUMERIC = frozenset({Kind.NUMBER, Kind.LIMIT, Kind.WHOLE, Kind.BAND})


class Merging(Enum):
    """How the lines of one order give the order its value of a field."""

    AGREE = auto()
    FIRST = auto()
    GREATEST = auto()
    JOINED = auto()
    SUM = auto()
    """The mapping says whether the amount is that of a piece, a line or the order."""
    APART = auto()
    """The value describes its line alone."""


@dataclass(frozen=True)
class Field:
    """A column of one of our tables. Reading, writing and the forms all work from this entry."""

    name: str
    kind: Kind
    attribute: str = ""
    """Where the model keeps the value, such as `load.kg`. It is empty if code of its own sees to that."""
    note: str = ""
    unit: str = ""
    least: float = 0.0
    most: float = 1e9
    choices: tuple[str, ...] = ()
    width: int = 12
    written: bool = True
    """Whether our own workbooks have this column. Others are only understood in other programs' files."""
    group: str = ""
    """A written day has the columns of a group only if it uses one of them."""
    lines: Merging = Merging.AGREE
    usual: bool = False
    """Whether an order that leaves it empty takes the value of its stored customer."""
    repeatable: bool = False
    """Whether several columns may have this meaning, as the lines of an address do."""

    @property
    def offered(self) -> tuple[str, ...]:
        """The words that a cell may hold; there are none if it may hold anything."""
        return ("yes", "no") if self.kind is Kind.YES_NO else self.choices


def by_name(*fields: Field) -> dict[str, Field]:
    """Returns the fields as a table, in their order."""
    return {field.name: field for field in fields}
