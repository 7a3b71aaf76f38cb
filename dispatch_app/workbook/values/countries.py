"""Countries by their names and codes, and those whose public holidays are known."""

import re
from collections.abc import Collection
from functools import cache

from babel import Locale
from babel.core import get_global

from dispatch_app.wording import Fact
from dispatch_app.workbook.values import names
from dispatch_app.workbook.values.errors import BadValue

_OTHER_NAMES = {
    "CZ": "cze, cr, czech republic, ceska republika, tschechische republik",
    "SK": "svk, sr, slovak republic, slovenska republika",
    "DE": "d, deu, ger, brd, bundesrepublik deutschland",
    "AT": "a, aut, oesterreich",
    "CH": "che",
    "PL": "pol, polska",
    "HU": "h, hun, magyarorszag",
    "NL": "nld, nederland, holland, the netherlands",
    "BE": "b, bel",
    "FR": "f, fra",
    "IT": "i, ita, italia",
    "ES": "e, esp, espana",
    "GB": "uk, gbr, great britain, england, scotland, wales, northern ireland",
    "US": "usa, united states of america",
}


def code_of(name: str) -> str:
    """Two capitals of ISO 3166; empty for a name that is no country's."""
    return _codes().get(names.bare(name), "")


def are_countries(titles: Collection[str]) -> bool:
    """Whether zones so called are countries. A single letter is a zone's, though also a number plate's."""
    return bool(titles) and all(len(title) > 1 and code_of(title) for title in titles)


def holiday_region(typed: str) -> str:
    """`CZ` for `Česko`, `DE-BY` for `de by`, and nothing for `none`. Only `NO` is Norway."""
    if typed != "NO" and names.bare(typed) in names.spellings("no, none, ne, zadne, nein, keine"):
        return ""
    import holidays  # It takes a while to load, and most days do without.

    parted = None if code_of(typed) else re.fullmatch(r"(.+?)[-_/ ]+(\w{1,3})", typed)
    country, part = (code_of(parted[1]), parted[2].upper()) if parted else (code_of(typed), "")
    try:
        parts = holidays.country_holidays(country or "?").subdivisions
    except NotImplementedError:
        raise BadValue(Fact("value.no_holidays")) from None
    if part and part not in parts:
        raise BadValue(Fact("value.no_region", codes=(country, *(f"{country}-{each}" for each in parts))))
    return f"{country}-{part}" if part else country


@cache
def _codes() -> dict[str, str]:
    aliases = get_global("territory_aliases").items()
    found = {
        three.lower(): two[0] for three, two in aliases if re.fullmatch("[A-Z]{3}", three) and len(two) == 1
    }
    for language in ("sk", "de", "cs", "en"):
        for code, name in Locale(language).territories.items():
            if code.isalpha():
                found |= {names.bare(name): code, code.lower(): code}
    return found | {name: code for code, entry in _OTHER_NAMES.items() for name in names.spellings(entry)}
