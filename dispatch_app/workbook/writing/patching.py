"""Changes cells and sheets inside an .xlsx file, and leaves every other byte of it alone.

Saving through openpyxl would lose the user's charts and pictures, and the last value of each formula.
"""

import posixpath
import uuid
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from xml.dom import minidom

from openpyxl.utils import range_boundaries

from dispatch_app.workbook.writing.sheet_xml import SheetXml, Spot, Value, cell_name, writable

_TYPES = "[Content_Types].xml"
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"


class Package:
    """minidom is used because it keeps namespace prefixes, which Excel relies on."""

    def __init__(self, path: Path) -> None:
        with zipfile.ZipFile(path) as file:
            self._parts = {name: file.read(name) for name in file.namelist()}
        roots = _named(minidom.parseString(self._parts["_rels/.rels"]), "Relationship")
        book = next(link for link in roots if link.getAttribute("Type").endswith("/officeDocument"))
        self._book = book.getAttribute("Target").lstrip("/")
        self._folder, self._links = posixpath.dirname(self._book), _links_of(self._book)
        self._open = {
            part: minidom.parseString(self._parts[part]) for part in (_TYPES, self._book, self._links)
        }
        self._root: Any = self._open[self._book].documentElement
        # Formulas that read the new cells still hold their old results.
        for settings in _named(self._root, "calcPr"):
            settings.setAttribute("fullCalcOnLoad", "1")

    def __contains__(self, sheet: str) -> bool:
        return self._part_of(sheet) is not None

    def set_cells(
        self, sheet: str, values: Mapping[Spot, Value], like: Mapping[Spot, Spot] | None = None
    ) -> list[Spot]:
        """Returns the cells that keep their formulas instead. A sheet that is not there is added last.

        A cell with no format takes that of the one it is `like`. An Excel Table grows over the new rows and
        columns next to it.
        """
        part = self._part_of(sheet) or self._add_sheet(sheet)
        cells = SheetXml(self._parts[part])
        free = {spot: value for spot, value in values.items() if not cells.has_formula(spot)}
        cells.put(free, like or {})
        self._parts[part] = cells.content()
        for table in self._tables(part):
            _grow(table, free)
        return sorted(values.keys() - free.keys())

    def save(self, path: Path) -> None:
        parts = self._parts | {part: document.toxml("utf-8") for part, document in self._open.items()}
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as file:
            for name, content in parts.items():
                file.writestr(name, content)

    def _tables(self, sheet_part: str) -> Iterator[Any]:
        links = self._parts.get(_links_of(sheet_part))
        for link in _named(minidom.parseString(links), "Relationship") if links else ():
            if link.getAttribute("Type").endswith("/table"):
                part = _target(link, posixpath.dirname(sheet_part))
                yield self._open.setdefault(part, minidom.parseString(self._parts[part])).documentElement

    def _sheets(self) -> Iterator[tuple[Any, Any]]:
        links = {link.getAttribute("Id"): link for link in _named(self._open[self._links], "Relationship")}
        for sheet in _named(self._root, "sheet"):
            yield sheet, links[_link_attribute(sheet).value]

    def _part_of(self, name: str) -> str | None:
        links = (link for sheet, link in self._sheets() if sheet.getAttribute("name").lower() == name.lower())
        return next((_target(link, self._folder) for link in links), None)

    def _add_sheet(self, name: str) -> str:
        sheets, token = list(self._sheets()), f"r{uuid.uuid4().hex[:12]}"
        sheet, link = (_twin(element) for element in sheets[-1])
        sheet.setAttribute("name", name)
        sheet.setAttribute("sheetId", str(1 + max(int(each.getAttribute("sheetId")) for each, _ in sheets)))
        sheet.setAttribute("state", "visible")
        _link_attribute(sheet).value = token
        link.setAttribute("Id", token)
        link.setAttribute("Type", f"{link.getAttribute('Type').rpartition('/')[0]}/worksheet")
        link.setAttribute("Target", f"worksheets/{token}.xml")
        part, kind = _target(link, self._folder), _twin(_named(self._open[_TYPES], "Override")[0])
        kind.setAttribute("PartName", f"/{part}")
        kind.setAttribute("ContentType", _SHEET_TYPE)
        self._parts[part] = f'<worksheet xmlns="{self._root.namespaceURI}"><sheetData/></worksheet>'.encode()
        return part


def _grow(table: Any, written: Mapping[Spot, Value]) -> None:
    """A query's table must match its query, and a row of totals must stay the last."""
    if table.getAttribute("tableType") not in ("", "worksheet"):
        return
    left, top, right, bottom = (edge or 1 for edge in range_boundaries(table.getAttribute("ref")))
    (columns,), totals = _named(table, "tableColumns"), int(table.getAttribute("totalsRowCount") or 0)
    while table.getAttribute("headerRowCount") != "0" and isinstance(
        name := written.get((top, right + 1)), str
    ):
        others = _named(columns, "tableColumn")
        if name.casefold() in {other.getAttribute("name").casefold() for other in others}:
            break
        column = table.ownerDocument.createElementNS(others[0].namespaceURI, others[0].tagName)
        column.setAttribute("id", str(1 + max(int(other.getAttribute("id")) for other in others)))
        column.setAttribute("name", writable(name))
        columns.appendChild(column)
        columns.setAttribute("count", str(len(others) + 1))
        right += 1
    while not totals and any((bottom + 1, number) in written for number in range(left, right + 1)):
        bottom += 1
    for element, last in (
        (table, bottom),
        *((each, bottom - totals) for each in _named(table, "autoFilter")),
    ):
        element.setAttribute("ref", f"{cell_name((top, left))}:{cell_name((last, right))}")


def _links_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _target(link: Any, folder: str) -> str:
    return posixpath.normpath(posixpath.join("/", folder, link.getAttribute("Target"))).lstrip("/")


def _named(node: Any, name: str) -> list[Any]:
    return list(node.getElementsByTagNameNS("*", name))


def _link_attribute(sheet: Any) -> Any:
    return next(each for each in sheet.attributes.values() if each.localName == "id")


def _twin(element: Any) -> Any:
    return element.parentNode.appendChild(element.cloneNode(False))
