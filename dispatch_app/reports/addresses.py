"""Puts the postcode into an address, where its country writes it."""

import re
from functools import cache

from babel import Locale

from dispatch_app.wording import LANGUAGES

_AFTER_THE_TOWN = frozenset({"AU", "CA", "GB", "IE", "IN", "LV", "MT", "NZ", "US", "ZA"})
_SPACED = frozenset({"CZ", "GR", "SE", "SK"})
_ENDS_IN_A_STATE = re.compile(r"(?:^|[a-z] )[A-Z]{2}$")
_DIGIT = re.compile(r"\d")


def with_postcode(address: str, postcode: str, country: str = "") -> str:
    """Returns `Čáslavská 5, 538 03 Heřmanův Městec` or `1 Mill Lane, Leeds LS1 4AP`.

    An address that holds its postcode stays as it is. Where no town is plain, the postcode comes last.
    """
    if "".join(postcode.split()).casefold() in "".join(address.split()).casefold():
        return address
    if country in _SPACED and len(postcode) == 5 and postcode.isdigit():
        postcode = f"{postcode[:3]} {postcode[3:]}"
    parts = [part.strip() for part in address.split(",") if part.strip()]
    land = [parts.pop()] if parts[1:] and parts[-1].casefold() in _country_names() else []
    # `Praha 5` is a town only after a street that has its own number.
    has_town = parts and (not _DIGIT.search(parts[-1]) or any(map(_DIGIT.search, parts[:-1])))
    if not has_town:
        parts.append(postcode)
    elif _follows_the_town(postcode, parts[-1], country):
        parts[-1] = f"{parts[-1]} {postcode}"
    else:
        parts[-1] = f"{postcode} {parts[-1]}"
    return ", ".join([*parts, *land])


def _follows_the_town(postcode: str, town: str, country: str) -> bool:
    if country:
        return country in _AFTER_THE_TOWN
    return postcode[0].isalpha() or bool(_ENDS_IN_A_STATE.search(town))


@cache
def _country_names() -> frozenset[str]:
    names = (name for code in LANGUAGES for name in Locale(code).territories.values())
    return frozenset(name.casefold() for name in (*names, "Czech Republic", "Česká republika", "ČR"))
