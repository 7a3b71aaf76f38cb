"""Postcodes as countries write them, and the prefixes and ranges by which tariffs group them."""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

_FOUR_DIGITS = "AT AU BE BG CH CY DK HU LI LU LV MK NL NO NZ SI ZA"
_FIVE_DIGITS = "BA CZ DE EE ES FI FR GR HR IT LT MC ME MX PL RS SE SK TR UA US"
_DIGITS = (
    dict.fromkeys(_FOUR_DIGITS.split(), 4)
    | dict.fromkeys(_FIVE_DIGITS.split(), 5)
    | {"RO": 6, "IN": 6, "PT": 7}
)
"""How many digits a country's postcodes have."""
_NEVER_FROM_ZERO = frozenset({"AT", "BE", "BG", "CH", "CY", "CZ", "HU", "IN", "LI", "NL", "PT", "SE", "SI"})
_OTHER_CODES = {
    "A": "AT",
    "B": "BE",
    "D": "DE",
    "E": "ES",
    "F": "FR",
    "H": "HU",
    "I": "IT",
    "L": "LU",
    "UK": "GB",
}
"""The car plates' letters, which older addresses put before a postcode."""
_COUNTRIES = {code: code for code in (*_DIGITS, "GB", "IE", "CA")} | _OTHER_CODES

_COUNTRY_FIRST = re.compile(r"([A-Z]{2}|[A-Z](?= ?-))(?: ?- ?| |(?=\d))(\w.*)?")
_BRITISH = re.compile(r"([A-Z]{1,2})(\d\d?)([A-Z]?) ?(\d[A-Z]{2})?")
_BRITISH_START = re.compile(r"([A-Z]{1,2}) ?(?:(\d\d?)([A-Z]?)(?: (\d[A-Z]{0,2})|(\d[A-Z]{1,2}))?)?")
_BRITISH_RANGE = re.compile(r"([A-Z]{1,2}) ?(\d\d?)-(?:\1 ?)?(\d\d?)")
_DASH = re.compile(r"\s*(?:[-–—…]|\.{2,3}|\s(?:TO|BIS|AŽ|AZ|DO)\s)\s*")
_WILDCARD = re.compile(r"[*?]+|(?<=\d)[ X]*X(?![A-Z0-9])")
_IN_ADDRESS = re.compile(
    r"""(?<![\w/.-])(?:
        (?i:[A-Z]{1,2}\d[A-Z\d]?\ ?\d[A-Z]{2} | [A-Z]\d[A-Z]\ ?\d[A-Z]\d)  # Britain; Canada
      | (?:[A-Z]{1,2}-)? (?:\d{5}(?:-\d{4})? | \d{3}\ \d\d | \d\d-\d{3}(?=\ [^\W\d]) | \d{4}-\d{3})
      | [A-Z]{1,2}-\d{4}
      | \d{4}\ ?[A-Z]{2}(?=\ +[^\W\d]|,|$)  # The Netherlands
      | (?P<short>\d{4}|\d{6})(?=\ +[^\W\d]{2})  # Also a house number, so only before a town
    )(?![\w/])""",
    re.VERBOSE,
)
_STREET = re.compile(
    r"[^,]*\b(?:st|street|ave?|avenue|rd|road|dr|drive|blvd|boulevard|ln|lane|way|hwy|highway|pkwy|parkway"
    r"|ct|court|pl|place|rue|route|chemin)\b",
    re.IGNORECASE,
)


class Postcode(NamedTuple):
    code: str
    country: str = ""
    """Two capitals of ISO 3166, where known."""


def read(text: str, country: str = "") -> Postcode:
    """`D-1067` is 01067 in DE: without the country's code, and with the zero that a spreadsheet dropped."""
    code = _tidy(text)
    if not _BRITISH.fullmatch(code):
        named, code = _without_country(code)
        country = named or country
    lost = _DIGITS.get(country, 0) - len(code)
    if code.isdigit() and 0 < lost <= 2 and country not in _NEVER_FROM_ZERO:
        code = "0" * lost + code
    return Postcode(code, country)


def find(address: str, country: str = "") -> Postcode | None:
    """The postcode within an address. A house number is not taken for one."""
    address = " ".join(address.split())
    for match in reversed(list(_IN_ADDRESS.finditer(address))):
        before, after = address[: match.start()].rstrip(), address[match.end() :]
        begins_a_part = not before or before[-1] in ",;"
        if match[0].isdigit() and begins_a_part and _STREET.match(after):
            continue
        if match["short"] and not (begins_a_part or before[-1].isdigit()):
            continue
        found = read(match[0], country)
        digits = _DIGITS.get(found.country)
        if not match["short"] or digits == len(found.code) or (digits is None and before):
            return found
    return None


def closeness(area: str, postcode: Postcode) -> float | None:
    """How closely a prefix or a range fits a postcode: more for a smaller area, None if it lies outside.

    `DE-*` is a whole country.
    """
    country, first, last = _span(area)
    if country and not first and _tidy_area(area).endswith("-"):
        return 0.5 if postcode.country == country or (postcode.code and not postcode.country) else None
    if not postcode.code:
        return None
    if (british := _BRITISH.fullmatch(postcode.code)) and postcode.country in ("", "GB"):
        return _british_closeness(_tidy_area(area), british)
    if country and postcode.country not in ("", country):
        return None
    code = _bare(read(postcode.code, country).code)
    if first != last and code.isdigit() and len(code) == len(first) - 1 >= 3:
        code = f"0{code}"  # A range of whole postcodes shows how long they are.
    if len(code) < len(first) or not first <= code[: len(first)] <= last:
        return None
    width = int(last) - int(first) + 1 if (first + last).isdigit() else 1
    return 10.0 ** len(first) / width + (0.5 if country else 0)


class Areas:
    """Finds the zone of a postcode among thousands of prefixes and ranges, by the digits they begin with."""

    def __init__(self, zones: Mapping[str, str]) -> None:
        self._by_start: dict[str, list[tuple[str, str]]] = defaultdict(list)
        self._known: dict[tuple[str, str, bool], list[str]] = {}
        for area, zone in zones.items():
            _, first, last = _span(area)
            shared = "".join(
                a for a, _ in takewhile(lambda pair: pair[0] == pair[1], zip(first, last, strict=True))
            )
            is_british = _BRITISH_START.fullmatch(tidy := _tidy_area(area)) or _BRITISH_RANGE.fullmatch(tidy)
            self._by_start[shared if shared.isdigit() and not is_british else ""].append((area, zone))

    def zones_at(self, postcode: str, country: str, *, is_home: bool) -> list[str]:
        """Returns the zone of the smallest area that holds the postcode; with no country, one for each.

        The areas that name no country count only if it `is_home`.
        """
        if (key := (postcode, country, is_home)) not in self._known:
            code = read(postcode, country)
            padded = ["0" * zeros + _bare(code.code) for zeros in range(3)]
            starts = {each[:length] for each in padded for length in range(len(each) + 1)}
            by_country: dict[str, tuple[float, str]] = {}
            for area, zone in (each for start in starts for each in self._by_start.get(start, ())):
                is_abroad = not (is_home or country_of(area) or _BRITISH.fullmatch(code.code))
                if not is_abroad and (close := closeness(area, code)) is not None:
                    land = "" if code.country else country_of(area)
                    by_country[land] = max(by_country.get(land, (0.0, "")), (close, zone))
            best = [by_country[""]] if "" in by_country else by_country.values()
            self._known[key] = sorted({zone for _, zone in best})
        return self._known[key]


def country_of(area: str) -> str:
    """The country that a prefix or a range names, as in `DE-01`. `DE1` is Derby."""
    return "" if _BRITISH_START.fullmatch(_tidy_area(area)) else _span(area)[0]


def is_area(text: str) -> bool:
    """Whether it is one prefix or one range, and the range runs upwards."""
    country, first, last = _span(text)
    if country and not first:
        return True
    if british := _BRITISH_RANGE.fullmatch(_tidy_area(text)):
        return int(british[2]) <= int(british[3])
    return first.isascii() and first.isalnum() and first <= last and len(first) <= 9


def _tidy(text: str) -> str:
    return " ".join(text.upper().split())


def _tidy_area(area: str) -> str:
    return _DASH.sub("-", _WILDCARD.sub("", _tidy(area))).strip()


def _bare(code: str) -> str:
    return code.replace(" ", "").replace("-", "")


def _without_country(code: str) -> tuple[str, str]:
    match = _COUNTRY_FIRST.fullmatch(code)
    if match and (match[1] in _COUNTRIES or code[2:3] == "-"):
        return _COUNTRIES.get(match[1], match[1]), match[2] or ""
    return "", code


@lru_cache(maxsize=65_536)
def _span(area: str) -> tuple[str, str, str]:
    """An area's country, and its first and last prefix. `50-53` is a range; `50-5` begins a Polish code."""
    country, rest = _without_country(_tidy_area(area))
    parts = [part.removeprefix(country) for part in rest.split("-") if part != country]
    half = len(parts) // 2
    first, last = _bare("".join(parts[:half])), _bare("".join(parts[half:]))
    if len(parts) == 2 and first.isdigit() and len(first) == 4 == len(last) - 1:
        first = f"0{first}"
    if len(parts) % 2 or len(first) != len(last):
        first = last = _bare(rest)
    return country, first, last


def _british_closeness(area: str, postcode: re.Match[str]) -> float | None:
    """Area, district and sector count as wholes: B is not BA, and PH1 is not PH15."""
    area = re.sub(r"^(?:GB|UK)[- ]", "", area)
    letters, district, subdistrict, inward = postcode.groups("")
    if span := _BRITISH_RANGE.fullmatch(area):
        first, last = int(span[2]), int(span[3])
        return 1 + 1 / (last - first + 2) if span[1] == letters and first <= int(district) <= last else None
    if not (start := _BRITISH_START.fullmatch(area)) or start[1] != letters:
        return None
    sector = start[4] or start[5] or ""
    if start[2] not in (None, district) or start[3] not in (None, "", subdistrict):
        return None
    return 1 + bool(start[2]) + bool(start[3]) + len(sector) if inward.startswith(sector) else None
