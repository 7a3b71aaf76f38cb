"""The texts by which the columns under a row are known. They depend on the sheet's shape, not on words."""

import hashlib
import itertools
import re
import unicodedata
from collections import Counter
from functools import lru_cache

from openpyxl.utils import get_column_letter

from dispatch_app.workbook.cells import Sheet, shown
from dispatch_app.workbook.values import names, units

SEARCHED_ROWS = 40
WIDEST = 400
Spellings = dict[int, list[str]]
"""Each column's header. In a header of two rows, the form with the heading above it comes first."""


def first_rows(sheet: Sheet) -> list[int]:
    """Returns the numbers of the filled rows among which a header is looked for."""
    return list(itertools.islice(sheet.rows, SEARCHED_ROWS))


def spellings(sheet: Sheet, row: int) -> Spellings:
    """Returns the headers that end in this row. Row 0 stands for a table that has none."""
    if not row:
        width = max((max(sheet.row(number)) for number in first_rows(sheet)), default=0)
        return {column: [""] for column in range(1, width + 1)}
    found = {column: [shown(cell)] for column, cell in sheet.row(row).items()}
    above = sheet.row(row - 1)
    has_figures = any(re.match(r"[-+]?\d", spelled[0]) for spelled in found.values())
    for area in sheet.merged:
        if has_figures and area.bottom < row:  # Then this is data below the header, not its second row.
            continue
        if area.top == row - 1 and area.left in above and area.right - area.left < WIDEST:
            heading = shown(above[area.left])
            if area.bottom >= row:
                found[area.left] = [heading, heading]
            elif len(above) > 1:  # Alone in its row, it is a title.
                for column in found.keys() & range(area.left, area.right + 1):
                    found[column].insert(0, f"{heading} {found[column][0]}")
    stated = {column: spelled for column, spelled in found.items() if spelled[-1] != "-"}
    if len(above) > 1 and stated and all(units.is_unit(spelled[-1]) for spelled in stated.values()):
        found = stated
        for column in found.keys() & above.keys():
            title, unit = shown(above[column]), found[column][-1]
            found[column][:0] = [title if names.words(title)[-1:] == names.words(unit) else f"{title} {unit}"]
    if any(len(spelled) > 1 for spelled in found.values()):
        found = {column: [shown(cell)] for column, cell in above.items()} | found
    return dict(sorted(found.items()))


def labels(spelled: Spellings) -> dict[int, str]:
    """Returns one text for each column, unlike any other: `Name`, `Name (2)`, or its letter."""
    seen: Counter[str] = Counter()
    found = {}
    for column, (fullest, *_) in spelled.items():
        label = " ".join(fullest.split()) or get_column_letter(column)
        seen[key := names.label_key(label)] += 1
        found[column] = label if seen[key] == 1 else f"{label} ({seen[key]})"
    return found


def fingerprint(kind: str, spelled: Spellings) -> str:
    """Returns the key of `Choices.columns` for these headers. Stores hold such keys, so it never changes."""
    signature = "|".join(f"{column}:{_signed(texts[-1])}" for column, texts in spelled.items())
    return hashlib.sha256(f"{kind}|{signature}".encode()).hexdigest()[:16]


@lru_cache(maxsize=4096)
def _signed(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text[:200].casefold())
    return "".join(re.findall(r"[^\W_]+|[%€$£]", "".join(c for c in letters if not unicodedata.combining(c))))
