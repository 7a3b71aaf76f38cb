"""Cells as Excel puts them on the clipboard: parted by tabs, and quoted where one holds a line break."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence

from dispatch_app.model import InputError
from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import trimmed


def rows_of(copied: str) -> list[list[str]]:
    """All of one width. Raises InputError."""
    try:
        rows = list(csv.reader(io.StringIO(copied, newline=""), "excel-tab", strict=True))
    except csv.Error:
        rows = [line.split("\t") for line in copied.splitlines()]
    rows = [[trimmed(cell) for cell in row] for row in rows]
    while rows and not any(rows[-1]):
        rows.pop()
    if not rows:
        raise InputError(Fact("firm.nothing_to_paste"))
    width = max(number for row in rows for number, cell in enumerate(row, 1) if cell)
    return [(row + [""] * width)[:width] for row in rows]


def text_of(rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
    return text.getvalue()


def spread(
    rows: Sequence[Sequence[str]], top: int, columns: Sequence[int], is_editable: Callable[[int, int], bool]
) -> dict[tuple[int, int], str]:
    """The cells by the row and the column that each lands in. Raises InputError unless all can."""
    if len(rows[0]) > len(columns):
        raise InputError(Fact("firm.too_wide_to_paste", count=len(rows[0]), room=len(columns)))
    landed = {(top + down, columns[n]): cell for down, row in enumerate(rows) for n, cell in enumerate(row)}
    if not all(is_editable(*at) for at in landed):
        raise InputError(Fact("firm.no_room_to_paste"))
    return landed
