"""The cells of one sheet inside an .xlsx file. Rows that get no new value are not even parsed.

A DOM of a matrix with a million cells would take gigabytes, so this works on the text.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Mapping
from xml.sax.saxutils import escape

from openpyxl.utils import column_index_from_string, get_column_letter, rows_from_range

Value = str | float | None
Spot = tuple[int, int]
"""A row and a column, from 1."""

_DATA, _ROW, _CELL = (
    re.compile(rf"<(?P<prefix>(?:\w+:)?){name}\b(?P<attributes>[^>]*?)(?:/>|>(?P<body>.*?)</\1{name}>)", re.S)
    for name in ("sheetData", "row", "c")
)
_FORMULA = re.compile(r"<(?:\w+:)?f\b")
_ARRAY = re.compile(r"<(?:\w+:)?f\b(?=[^>]*\bt=[\"'](?:array|dataTable))[^>]*\bref=[\"']([^\"']+)")
# Both state which cells are in use, which readers believe; both are optional.
_DIMENSION = re.compile(r"<(?:\w+:)?dimension\b[^>]*/>")
_PLACING = re.compile(r"\s(?:r|spans)=[\"'][^\"']*[\"']")
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f]|_(?=x00[0-9A-Fa-f]{2}_)")


class SheetXml:
    def __init__(self, content: bytes) -> None:
        whole = _DIMENSION.sub("", content.decode())
        if not (data := _DATA.search(whole)):
            raise ValueError("The sheet has no cells")
        self._around, self._prefix = (whole[: data.start()], whole[data.end() :]), data["prefix"]
        self._rows: dict[int, tuple[str, str]] = {}
        self._opened: dict[int, dict[int, tuple[str, str]]] = {}
        number = 0
        for row in _ROW.finditer(data["body"] or ""):
            number = int(_attribute("r", row["attributes"]) or number + 1)
            self._rows[number] = _PLACING.sub("", row["attributes"]), row["body"] or ""
        # Only the first cell of an array holds its formula.
        self._arrays = set(itertools.chain(*itertools.chain(*map(rows_from_range, _ARRAY.findall(whole)))))

    def has_formula(self, spot: Spot) -> bool:
        return bool(
            _FORMULA.search(self._cell(spot)[1]) or (self._arrays and cell_name(spot) in self._arrays)
        )

    def put(self, values: Mapping[Spot, Value], like: Mapping[Spot, Spot]) -> None:
        """A cell keeps its format. One that has none takes that of the cell which it is `like`."""
        styles: dict[Spot, str] = defaultdict(str)
        for spot in values:
            styles[spot] = self._style(spot) or (self._style(like[spot]) if spot in like else "")
        for (row, column), value in values.items():
            self._rows.setdefault(row, ("", ""))
            self._cells(row)[column] = self._written(value, styles[row, column])

    def content(self) -> bytes:
        p, lines = self._prefix, []
        for row, (attributes, body) in sorted(self._rows.items()):
            cells = (
                f'<{p}c r="{cell_name((row, column))}"{own}>{inside}</{p}c>'
                for column, (own, inside) in sorted(self._opened.get(row, {}).items())
            )
            lines.append(f'<{p}row r="{row}"{attributes}>{"".join(cells) or body}</{p}row>')
        return f"<{p}sheetData>{''.join(lines)}</{p}sheetData>".join(self._around).encode()

    def _cells(self, row: int) -> dict[int, tuple[str, str]]:
        if row not in self._opened:
            cells = self._opened[row] = {}
            column = 0
            for cell in _CELL.finditer(self._rows.get(row, ("", ""))[1]):
                letters = _attribute("r", cell["attributes"]).rstrip("0123456789")
                column = column_index_from_string(letters) if letters else column + 1
                cells[column] = _PLACING.sub("", cell["attributes"]), cell["body"] or ""
        return self._opened[row]

    def _cell(self, spot: Spot) -> tuple[str, str]:
        return self._cells(spot[0]).get(spot[1], ("", ""))

    def _style(self, spot: Spot) -> str:
        attributes = self._cell(spot)[0]
        return attributes and _attribute("s", attributes)

    def _written(self, value: Value, style: str) -> tuple[str, str]:
        p, attributes = self._prefix, f' s="{style}"' if style else ""
        if isinstance(value, str):
            inside = f'<{p}is><{p}t xml:space="preserve">{escape(writable(value))}</{p}t></{p}is>'
            return f'{attributes} t="inlineStr"', inside
        return attributes, "" if value is None else f"<{p}v>{value!r}</{p}v>"


def cell_name(spot: Spot) -> str:
    return f"{get_column_letter(spot[1])}{spot[0]}"


def writable(text: str) -> str:
    """With Excel's escapes for what XML cannot hold."""
    return _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def _attribute(name: str, attributes: str) -> str:
    match = re.search(rf"\s{name}=[\"']([^\"']*)", attributes)
    return match[1] if match else ""
