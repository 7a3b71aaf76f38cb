"""The postcodes that a row of a Zones table or of a published tariff stands for."""

import re
from collections import Counter

from dispatch_app.model import postcodes
from dispatch_app.wording import Fact
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.reading import Table
from dispatch_app.workbook.values import BadValue, brief, countries, names

KEY = re.compile(
    r"(?:(?P<carrier>.+)[-_ ](?=[A-Z]{2}[-_ ]))?"
    r"(?P<area>(?:[A-Z]{1,2}[-_ ]?)?\d[\d -]*|[A-Z]{2}[-_][A-Z][A-Z\d]{0,8})"
)
"""Postcodes with their country, and perhaps their carrier: `HAULO-CZ-11`, `GB-AB`."""
_ANY = ("", "*")
_WORLD = "worldwide, world, rest of world, rest of the world, svet, cely svet, welt, weltweit"
_ANYWHERE = f"all, any, other, default, row, ostatni, alle, ubrige, {_WORLD}"
_ZONE = re.compile(r"^(?:\w*z[oó]n[aey]s?|p[aá]smo)[ _-]*(?=\w)", re.IGNORECASE)
_WHOLE_POSTCODE = 5
_MANY_PREFIXES = 20


class Areas:
    """Reads the postcodes and countries of each row as the areas of a zone."""

    def __init__(self, table: Table) -> None:
        self._table, self._place = table, table.place
        self._column = table.place.get("Postcode prefix") or table.place.get("Postcode key")
        self._width = table.constants.get("Postcode digits") or self._usual_width()
        self._doubt_ranges()

    def of(self, row: int) -> list[str] | None:
        """Its prefixes and ranges; none if it holds everywhere. None once a problem is on record."""
        try:
            columns = self._place.get("First postcode"), self._column, self._place.get("Country")
            first, last, country = (self._text(row, column) for column in columns)
        except BadValue:
            return None
        country = country or self._table.constants.get("Country", "")
        if "Postcode key" in self._place and (key := KEY.fullmatch(last)):
            last = key["area"].replace("_", "-")
        if first not in _ANY and first != last:
            width = max(len(first), len(last)) if (first + last).isdigit() else 0
            last = f"{first.zfill(width)}-{last.zfill(width)}" if last else first
        areas = [] if last in _ANY else listed(last)
        if not all(map(postcodes.is_area, areas)):
            self._refuse(row, self._column, "tariff.no_area")
            return None
        if country in _ANY or names.bare(country) in names.spellings(_ANYWHERE):
            return areas
        if not all(codes := _country_codes(country)):
            self._refuse(row, self._place.get("Country"), "tariff.no_country")
            return None
        return [a if postcodes.country_of(a) else f"{code}-{a}" for code in codes for a in areas or ["*"]]

    def _text(self, row: int, column: int | None) -> str:
        if column is None or (cell := self._table.rows[row].get(column)) is None:
            return ""
        try:
            typed = values.label(cell)
        except BadValue as bad:
            self._table.findings.refuse(bad.about("Postcode", cell), self._table.sheet, row, column)
            raise
        return typed.zfill(self._width) if typed.isdigit() else typed

    def _doubt_ranges(self) -> None:
        """A range of whole postcodes ends on a round one. Two that do not may be a journey's ends."""
        columns = self._place.get("First postcode", 0), self._column or 0
        pairs = {tuple(shown(cells.get(column)) for column in columns) for cells in self._table.rows.values()}
        ends = [last for first, last in pairs if first not in (*_ANY, last) and len(last) >= _WHOLE_POSTCODE]
        if sum(last.endswith(("9", "00")) for last in ends) < len(ends) / 3:
            first, last = (self._table.mapped.label(column) for column in columns)
            cause = Fact("doubt.postcode_ranges", first=first, last=last)
            self._table.decide("two postcodes", cause, ["ranges"], lasting=True)

    def _usual_width(self) -> int:
        """Where a spreadsheet has dropped leading zeros, how long the codes were; otherwise 0."""
        columns = [column for column in (self._place.get("First postcode"), self._column) if column]
        codes = [shown(cells.get(column)) for cells in self._table.rows.values() for column in columns]
        codes = [code for code in codes if code.isdigit()]
        count, width = max(((n, width) for width, n in Counter(map(len, codes)).items()), default=(0, 0))
        short = [code for code in codes if len(code) < width]
        if width >= _WHOLE_POSTCODE or len(columns) > 1:
            is_lost = all(len(code) == width - 1 or not int(code) for code in short)
        else:  # `1` before `11` may be meant as the rest of 1, but not at the head of a long sorted list.
            is_lost = count >= _MANY_PREFIXES and codes == sorted(codes, key=int)
        if not (short and is_lost) or any(len(code) > width or code[0] == "0" != code for code in codes):
            return 0
        notice = Fact("tariff.lost_zeros", typed=short[-1], read=short[-1].zfill(width))
        self._table.remark(notice)
        return width

    def _refuse(self, row: int, column: int | None, kind: str) -> None:
        cell = self._table.rows[row].get(column or 0)
        self._table.findings.refuse(Fact(kind, value=brief(cell)), self._table.sheet, row, column)


def listed(text: str) -> list[str]:
    """`50, 53-55` gives both. In `PH19-26, 30` the letters hold for both."""
    areas, letters = [], ""
    for area in filter(None, map(str.strip, re.split(r"[,;/\n]", text))):
        areas.append(letters + area if area[0].isdigit() else area)
        if start := re.match(r"[A-Za-z]+[- ]?(?=\d)", area):
            letters = start[0]
    return areas


def zone_key(name: str) -> str:
    """`Zone 01` on one sheet is `1` on the other."""
    return re.sub(r"^z?0*(?=\d+$)", "", names.id_key(_ZONE.sub("", name)))


def is_world(zone: str) -> bool:
    return names.bare(zone) in names.spellings(_WORLD)


def whole_country(name: str) -> list[str]:
    return [f"{countries.code_of(name)}-*"]


def _country_codes(text: str) -> list[str]:
    """Of one country, or of a list such as `AT BE FR`. A name that is no country's gives an empty code."""
    is_codes = re.fullmatch(r"[A-Z]{2,3}(?: [A-Z]{2,3})+", text)
    parts = [text] if countries.code_of(text) else re.split(r" " if is_codes else r" ?[,;/|] ?", text)
    return [part.upper() if re.fullmatch("[A-Za-z]{2}", part) else countries.code_of(part) for part in parts]
