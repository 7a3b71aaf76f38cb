"""Why a cell has no value."""

from dispatch_app.wording import Fact, Text
from dispatch_app.workbook.cells import Cell, shown


class BadValue(Exception):
    """A cell cannot be read. Its `fault` is a whole sentence, such as `It is not a number.`"""

    def __init__(self, fault: Text) -> None:
        super().__init__(fault)
        self.fault = fault

    def about(self, name: Text, cell: Cell) -> Fact:
        """Returns the whole cause, for this cell of the field with that name."""
        return Fact("sheet.bad_value", name=name, value=brief(cell), fault=self.fault)


class TwoReadings(BadValue):
    """A cell can be read in two ways, and only a qualifier of its column can choose between them."""

    def __init__(self, fault: Fact, readings: dict[str, Fact]) -> None:
        super().__init__(fault)
        self.readings = readings
        """For each qualifier, such as `decimal comma`, what the cell then says."""


def brief(cell: Cell | None) -> str:
    """Returns a cell's text, short enough to quote in a sentence."""
    value = " ".join(shown(cell).split())
    return value if len(value) <= 60 else f"{value[:57]}…"
